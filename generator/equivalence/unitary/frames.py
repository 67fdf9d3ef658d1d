"""Build a frame for each qubit out of vectors that rotate with that qubit.

A *block* is the tensor of the coordinates that have X, Y or Z on some qubits and I on
the others. The block of one qubit is its Bloch vector, which turns with that qubit. So
does any block that is contracted with such vectors on all its other qubits, and so does
the cross product of two of them. A vector is therefore a recipe, which can be followed
on any state.

Two independent vectors and their cross product are a *frame* of a qubit. Rotations from
one state to another must take each frame to its partner, so frames show where to start
a fit. A coordinate in the frames is an invariant, whose diagram is shaped like a tree.
If each qubit has a frame and all those coordinates agree, the states are equivalent.

See B. Kraus, *Local unitary equivalence of multipartite pure states* (arXiv:0909.5152).
"""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from generator.algebra.diagrams import Diagram
from generator.equivalence.unitary.fitting import nearest_rotations
from generator.equivalence.unitary.orders import Places, in_order
from generator.equivalence.unitary.rotations import with_identity
from generator.equivalence.unitary.wiring import Link, diagrams_of
from generator.states.dense import DenseState, Floats
from generator.states.matrices import on_each_qubit

_NOISE = 1e-13  # a vector or a difference this small may be our own rounding error
_TREES = 3  # of each degree, those that differ most are tried


class Vector(NamedTuple):
    """A block contracted with vectors on other qubits, or a cross product of two."""

    qubit: int
    parts: tuple["Vector", ...]
    degree: int

    @property
    def is_cross(self) -> bool:
        """Return True if it is the cross product of two vectors of its own qubit."""
        return any(part.qubit == self.qubit for part in self.parts)


Frames = list[list[Vector]]  # for each qubit no vector, or one, or three


def _unit(vector: Floats) -> Floats:
    return np.asarray(vector / (np.linalg.norm(vector) or 1))


def _direction(x: Floats, vector: Vector) -> Floats:
    """Follow a recipe on a state, and return the unit vector, or else zero."""
    parts = [_direction(x, part) for part in vector.parts]
    if vector.is_cross:
        return _unit(np.cross(parts[0], parts[1]))
    readers = {part.qubit: row[None] for part, row in zip(vector.parts, parts)}
    readers[vector.qubit] = np.eye(3)
    block = x[tuple(slice(1, 4) if k in readers else 0 for k in range(x.ndim))]
    return _unit(on_each_qubit(block, [readers[k] for k in sorted(readers)]))


def _directions(
    state: DenseState, frames: Frames, places: Places | None = None
) -> list[Floats]:
    """Return for each qubit a matrix whose rows are the directions of its vectors.

    With ``places``, the state's qubit ``places[i]`` counts as qubit i.
    """
    x = state.x.reshape((4,) * state.n).transpose(places or range(state.n))
    return [np.reshape([_direction(x, k) for k in own], (-1, 3)) for own in frames]


def _readers(directions: Sequence[Floats]) -> list[Floats]:
    """Return for each qubit the matrix that takes (I, X, Y, Z) to I and its frame."""
    return list(map(with_identity, directions))


def _degrees(frames: Frames) -> np.ndarray:
    """Return the degree of each coordinate in some frames, with an axis for each."""
    degrees = np.ones((), np.int32)
    for frame in frames:
        own = np.array([0, *(vector.degree for vector in frame)], np.int32)
        degrees = np.add.outer(degrees, own)
    return degrees


def _parts(frames: Frames, entry: int) -> tuple[Vector, ...]:
    """Return the vectors that one coordinate in the frames is contracted with."""
    picks = np.unravel_index(entry, [1 + len(frame) for frame in frames])
    return tuple(frame[k - 1] for frame, k in zip(frames, picks) if k)


def _grown(
    state: DenseState, frames: Frames, directions: list[Floats], qubit: int
) -> list[Vector]:
    """Return a qubit's vectors with a new one added, if the frames so far give one.

    A second vector comes with the cross product, which completes the frame.
    """
    if len(own := frames[qubit]) == 3:
        return own
    readers, others = _readers(directions), frames.copy()
    readers[qubit], others[qubit] = np.eye(4)[1:], []
    candidates = on_each_qubit(state.x, readers).reshape([*map(len, readers)])
    candidates = np.moveaxis(candidates, qubit, -1).reshape(-1, 3)
    candidates -= candidates @ directions[qubit].T @ directions[qubit]
    if (sizes := np.linalg.norm(candidates, axis=1)).max() <= _NOISE:
        return own
    # A low degree makes a small witness, but a short vector is sensitive to errors.
    degrees = np.where(sizes >= sizes.max() / 10, _degrees(others).ravel(), np.inf)
    entry = int(np.argmax(sizes * (degrees == degrees.min())))
    new = Vector(qubit, _parts(others, entry), int(degrees[entry]))
    if not own:
        return [new]
    return [*own, new, Vector(qubit, (*own, new), own[0].degree + new.degree)]


def find_frames(state: DenseState) -> Frames:
    """Return as much of a frame for each qubit as the state has."""
    frames: Frames = [[] for _ in range(state.n)]
    while True:
        directions = _directions(state, frames)
        grown = [_grown(state, frames, directions, k) for k in range(state.n)]
        if grown == frames:
            return frames
        frames = grown


def aligning_rotations(
    a: DenseState, b: DenseState, frames: Frames, places: Places
) -> Floats:
    """Return the least rotations that take the vectors of one state to the other's."""
    overlaps = []
    for pair in zip(_directions(a, frames), _directions(b, frames, places)):
        if len(pair[0]) == 3:
            for rows in pair:  # the second vector may lie nearly along the first
                rows[1] = np.cross(rows[2], rows[0])
            overlaps.append(pair[1].T @ pair[0])
        else:  # a slight pull towards the identity settles what is left open
            overlaps.append(pair[1].T @ pair[0] + 1e-9 * np.eye(3))
    return nearest_rotations(np.array(overlaps))


def _tree(root: tuple[Vector, ...], n: int) -> Iterator[Diagram]:
    """Yield the diagrams of a block that is contracted with vectors on all its legs."""
    links: list[Link] = []
    numbers = count()

    def column(parts: tuple[Vector, ...]) -> int:
        number = next(numbers)
        for part in parts:
            factors = part.parts if part.is_cross else (part,)
            ends = [column(factor.parts) for factor in factors]
            links.append(Link(part.qubit, (number, *ends)))
        return number

    column(root)
    return diagrams_of(links, n)


def tree_diagrams(
    a: DenseState, b: DenseState, frames: Frames, places: Places
) -> Iterator[Diagram]:
    """Yield the diagrams of coordinates in the frames that differ, by rising degree."""
    readers = _readers(_directions(b, frames, places))
    gaps = on_each_qubit(in_order(b.x, places), readers)
    gaps -= on_each_qubit(a.x, _readers(_directions(a, frames)))
    degrees, differing = _degrees(frames).ravel(), np.abs(gaps, out=gaps) > _NOISE
    while differing.any():
        lowest = degrees.min(where=differing, initial=degrees.max())
        chosen = np.flatnonzero(differing & (degrees == lowest))
        differing[chosen] = False
        for entry in chosen[np.argsort(-gaps[chosen])[:_TREES]].tolist():
            yield from _tree(_parts(frames, entry), a.n)
