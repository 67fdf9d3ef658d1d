"""Find how close rotations can bring two states of two qubits, by branch and bound.

Closeness is here the Euclidean length of the difference of the coordinates, which is
the same in every frame. Once qubit 0 is rotated by R, the best rotation of qubit 1
solves a Procrustes problem. So the length is a function f(R) of three angles.

Turn qubit 0 of the first state about some axis, and let qubit 1 follow so as to undo
all that it can. The state then moves at a constant speed, and f changes no faster. So f
at the centre of a cell of rotations bounds f on all of it. Cells that cannot beat the
best fit so far are dropped, and the others are halved.

A nearly symmetric state has one or three *slow* axes, about which that speed is small.
(Two slow axes make the third slow.) So we write R as a *spin* about the slowest axis
and then a *tilt* of that axis, and halve the range of whichever can change f more.
Equal singular values, parallel Bloch vectors and the like then need no special cases.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from generator.attempts import attempt
from generator.costs import rotations as costs
from generator.costs.budget import Budget
from generator.equivalence.dense.tolerance import LEAST
from generator.equivalence.unitary.fitting import (
    DUST,
    about,
    descent,
    least_largest,
    lengths,
    rotated,
    scattered,
    velocities,
)
from generator.states.dense import Floats

CELL_QUBITS = 2  # the most qubits that this search handles
_STARTS = 48  # starting points for minimising the largest difference in a coordinate
_SHARPNESS = 0.97  # the search ends when its bound is this share of its best fit

# A cell is its centre: a tilt about X and Y, a spin about Z, and a flip about X by 0 or
# by pi. The flip keeps tilts within a hemisphere, where they describe R in one way.
_WHOLE = np.array([[0, 0, 0, 0], [0, 0, 0, np.pi]])
_TILTS = np.array([[i, j, 0, 0] for i, j in product((-1, 1), repeat=2)])
_SPINS = np.array([[0, 0, -1, 0], [0, 0, 1, 0]])


class Level(NamedTuple):
    """What the search knows after one halving of the cells.

    No rotations give a distance below ``floor``, and the ``best`` ones found give the
    distance ``length``. ``rivals`` has the centres of the cells that may hold better
    ones.
    """

    floor: float
    best: Floats
    length: float
    rivals: Floats
    room: float  # how far f in a cell can lie below f at its centre


def _axes(x: Floats) -> tuple[Floats, Floats]:
    """Return the speeds for qubit 0, fastest first, and their axes as matrix rows."""
    own, other = np.hsplit(velocities(x[None], 2)[0], 2)
    left = own - other @ np.linalg.lstsq(other, own)[0]
    _, speeds, axes = np.linalg.svd(left)
    return speeds + DUST, axes * np.sign(np.linalg.det(axes))


def _procrustes(ours: Floats, theirs: Floats) -> Floats:
    """Return for each matrix the rotation that takes its rows nearest ``theirs``."""
    u, _, v = np.linalg.svd(theirs.T @ ours)
    for frame in (u.mT, v):
        frame[:, 2] *= np.sign(np.linalg.det(frame))[:, None]
    # The product loses what is below 1e-8 across its first axis. So the angle about
    # that axis comes from the parts across it, as complex numbers.
    p, q = (each[..., 1] + 1j * each[..., 2] for each in (ours @ v.mT, theirs @ u))
    angles = np.angle((q * p.conj()).sum(axis=1))
    return np.asarray(u @ about(np.outer(angles, [1, 0, 0])) @ v)


def _centres(x: Floats, y: Floats, cells: Floats, axes: Floats) -> Floats:
    """Return the rotation at each cell's centre, paired with the best for qubit 1."""
    tilt, spin = about(cells[:, :3] * [1, 1, 0]), about(cells[:, :3] * [0, 0, 1])
    first = tilt @ about(np.outer(cells[:, 3], [1, 0, 0])) @ spin @ axes
    pairs = np.stack([first, np.broadcast_to(np.eye(3), first.shape)], axis=1)
    images = rotated(x, pairs).reshape(-1, 4, 4)
    pairs[:, 1] = _procrustes(images[:, :, 1:], y.reshape(4, 4)[:, 1:])
    return pairs


def _levels(x: Floats, y: Floats, budget: Budget) -> Iterator[Level]:
    (fast, _, slow), axes = _axes(x)
    cells, tilt, spin, floor = _WHOLE, np.pi / 2, np.pi, 0.0
    # Where many rotations fit, those near the identity are the ones to show.
    *_, (best, length) = descent(x, y, np.array([np.eye(3)] * 2))
    while len(cells):
        budget.spend(costs.LEVEL + costs.CELL * len(cells))
        pairs = _centres(x, y, cells, axes)
        left = lengths(x, y, pairs)
        if left.min() < length - DUST:
            *_, (best, length) = descent(x, y, pairs[left.argmin()])
        by_tilt, by_spin = fast * tilt * 2**0.5, slow * spin
        room, goal = by_tilt + by_spin, _SHARPNESS * length - LEAST / 2
        floor = max(floor, min(left.min() - room, goal) - LEAST)
        kept = (left - room < goal) & (goal > 0)
        yield Level(float(floor), best, length, pairs[kept], room)
        if by_tilt > by_spin:
            moves = _TILTS * (tilt := tilt / 2)
        else:
            moves = _SPINS * (spin := spin / 2)
        cells = (cells[kept, None] + moves).reshape(-1, 4)


def levels(x: Floats, y: Floats, budget: Budget) -> Iterator[Level]:
    """Yield a ``Level`` for the rotations from x to y after each halving of cells."""
    if _axes(x)[0].prod() <= _axes(y)[0].prod():
        yield from _levels(x, y, budget)
    else:  # the slower state needs fewer cells, and the distance is symmetric
        for level in _levels(y, x, budget):
            yield level._replace(best=level.best.mT, rivals=level.rivals.mT)


def complete_fits(x: Floats, y: Floats) -> Iterator[tuple[float, Floats]]:
    """Yield ever better rotations, each with a tolerance below which none can fit.

    If each of the 4**n - 1 coordinates is within a tolerance t, the Euclidean distance
    is at most t sqrt(4**n - 1). The best fit in least squares may still be too far off
    in one coordinate, so the last fits minimise the largest difference instead.
    """
    n, root = len(x).bit_length() // 2, (len(x) - 1) ** 0.5
    if n == 1:  # add a second, maximally mixed qubit
        x, y = np.kron([x, y], [1, 0, 0, 0])
    starts = np.empty((0, 2, 3, 3))
    with attempt("the search over all rotations"):
        for level in levels(x, y, Budget(costs.SEARCH)):
            yield level.floor / root, level.best[:n]
            # Other fits that are nearly as short may have a smaller largest difference.
            starts = level.rivals if level.room >= level.length else starts
    starts = np.concatenate([level.best[None], starts])
    chosen = np.linspace(0, len(starts) - 1, _STARTS).round().astype(int)
    starts = np.concatenate([starts[:1], scattered(x, starts[chosen], level.length)])
    for pair in least_largest(x, y, starts):
        yield level.floor / root, pair[:n]
