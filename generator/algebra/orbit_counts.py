"""List the symmetric basis of a low degree on many qubits.

The *orbit* of a row is the set of its relabellings. If the qubits may be permuted, a
form is determined by its *counts*: how many of its rows lie in each orbit. A least
label has the least row of each orbit, in ascending order. So its counts, compared
lexicographically, are the greatest that any order of the columns gives. The same holds
for its first k rows. The search therefore adds one row at a time, and tests each in a
few steps, whatever n is.
"""

from collections.abc import Iterator
from functools import cache
from itertools import permutations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from generator.algebra.forms import row_images
from generator.algebra.orbits import orbit_rows

_BLOCK = 4096  # forms extended at a time

Orbits = NDArray[np.uint8]  # numbers of orbits, which follow ``orbit_rows``
_Counts = NDArray[Any]  # a row for each form and a column for each orbit


@cache
def column_moves(r: int) -> list[tuple[Orbits, NDArray[np.bool_]]]:
    """Return how the permutations of r columns act on the orbits of rows.

    Each distinct action is two arrays: the image of each orbit, and whether the orbit
    is negated.
    """
    rows = orbit_rows(r)
    places = {
        image: (k, sign < 0)
        for k, row in enumerate(rows)
        for image, sign in row_images(row)
    }
    moves = {
        tuple(places["".join([row[j] for j in order])] for row in rows)
        for order in permutations(range(r))
    }
    tables = (np.array(move, dtype=np.uint8).T for move in sorted(moves))
    return [(images.copy(), negated != 0) for images, negated in tables]


def spell_labels(orbits: Orbits, r: int) -> list[str]:
    """Return the label of each form, given as a row of orbit numbers."""
    rows = orbit_rows(r)
    characters = np.array([list(f"{row}/".encode()) for row in rows], dtype=np.uint8)
    text = characters[orbits]
    text[:, -1, -1] = ord("\n")
    return text.tobytes().decode().split()


def _keys(counts: _Counts) -> NDArray[np.bytes_]:
    """Return a byte string for each row of counts, which sorts as that row does."""
    width = counts.shape[1] * counts.itemsize
    return np.ascontiguousarray(counts).view(f"S{width}").ravel()


def _longer(counts: _Counts, r: int, *, last: bool) -> _Counts:
    """Add one row to each form in all ways, and return the forms that are least.

    If it is the ``last`` row, forms whose invariant is zero are dropped too.
    """
    orbits = np.arange(counts.shape[1])
    highest = ((counts != 0) * orbits).max(axis=1)
    parents, added = np.nonzero(orbits >= highest[:, None])
    counts = counts[parents]
    counts[np.arange(len(counts)), added] += 1
    for images, negated in column_moves(r):
        own, moved = _keys(counts), _keys(counts.take(np.argsort(images), axis=1))
        kept = own >= moved
        if last:
            fixed = np.flatnonzero(own == moved)
            kept[fixed] = counts[fixed][:, negated].sum(axis=1) % 2 == 0
        counts = counts[kept]
    return counts


def symmetric_labels(n: int, r: int) -> Iterator[str]:
    """Yield the labels of the symmetric basis of degree r, in ascending order."""
    orbits = np.arange(len(orbit_rows(r)), dtype=np.uint8)
    kind = np.min_scalar_type(n).newbyteorder(">")
    stack = [(0, np.zeros((1, len(orbits)), dtype=kind))]
    while stack:
        rows, counts = stack.pop()
        if rows == n:
            listed = np.tile(orbits, len(counts)).repeat(counts.ravel().astype(np.intp))
            yield from spell_labels(listed.reshape(-1, n), r)
        else:
            longer = _longer(counts, r, last=rows + 1 == n)
            starts = reversed(range(0, len(longer), _BLOCK))
            stack += [(rows + 1, longer[k : k + _BLOCK]) for k in starts]
