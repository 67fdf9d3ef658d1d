"""Evaluate a whole degree on a stabilizer group, by counting tuples of stabilizers.

On a stabilizer code, each term of an invariant is 0 unless its r Pauli strings are all
stabilizers, and then its sign is the form's own. So a value counts the r-tuples of
stabilizers, with product I, whose rows lie in the form's orbits. One pass over all the
tuples, which notes the orbit of each row, gives every value of the degree at once.
"""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from math import factorial, prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from generator.algebra.forms import Form, row_images, row_phase
from generator.algebra.orbit_counts import column_moves, spell_labels
from generator.algebra.orbits import orbit_rows
from generator.algebra.sizes import orbit_count
from generator.algebra.symmetric import image_count
from generator.errors import TooCostlyError
from generator.spelling import option
from generator.states.group import Group

METHOD = "a histogram of the group's tuples"
MAX_DEGREE = 6  # the 187 orbits still fit a byte, and the 720 column orders a loop
MAX_ENTRIES = 500_000_000
MAX_ENTRIES_LIFTED = 10**12  # the limit even with no_limit, as no memory holds more
_SPELT = 1 << 22  # rows of labels that are made at a time

_Orbits = NDArray[np.uint8]  # a row for each qubit and a column for each tuple


def histogram_entries(group: Group, r: int) -> float:
    """Estimate the size of a ``Histogram``, to compare with ``MAX_ENTRIES``."""
    tuple_bits = len(group.basis) * (r - 1)
    if r > MAX_DEGREE or tuple_bits > 60:
        return float("inf")
    # A tuple has a byte for each qubit and 8 for its key, unless that key is too long
    # for NumPy and becomes a Python integer.
    return float(2**tuple_bits * (group.n + 8) * (1 if _fits(group.n, r) else 30))


def _fits(n: int, r: int) -> bool:
    return bool(orbit_count(r) ** n < 2**63)


def _sort_columns(orbits: _Orbits) -> None:
    """Sort each column of the array, in place."""
    n, count = orbits.shape
    # Swapping whole rows beats NumPy's sort only on many short columns.
    if n > 32 or count < 10 * n**2:
        orbits.sort(axis=0, kind="stable")
        return
    for step in range(n):  # odd-even transposition sort, which needs n steps
        upper, lower = orbits[step % 2 : -1 : 2], orbits[step % 2 + 1 :: 2]
        least = np.minimum(upper, lower)
        np.maximum(upper, lower, out=lower)
        upper[:] = least


@cache
def orbit_numbers(r: int) -> dict[str, int]:
    """Map each admissible row to the number of its orbit.

    The orbits are numbered in ascending order of their least rows.
    """
    return {
        image: k for k, row in enumerate(orbit_rows(r)) for image, _ in row_images(row)
    }


@cache
def head_orbits(r: int) -> _Orbits:
    """Return the orbit number of each row, indexed by its first r - 1 digits.

    Those digits are read in base 4. They fix the last one, since a row XORs to 0.
    """
    numbers = orbit_numbers(r)
    return np.array([numbers[row] for row in sorted(numbers)], dtype=np.uint8)


@cache
def _moves(r: int) -> list[_Orbits]:
    """Return the distinct ways in which reordering the columns permutes the orbits.

    The identity is left out.
    """
    moves = {tuple(images.tolist()) for images, _ in column_moves(r)}
    return [np.array(move, dtype=np.uint8) for move in sorted(moves)[1:]]


def _tuple_orbits(group: Group, r: int) -> _Orbits:
    """Return the orbit number of each qubit's row in each tuple of stabilizers."""
    if r == 1:  # the one tuple is I, however large the group
        return np.zeros((group.n, 1), dtype=np.uint8)
    orbits = np.empty((group.n, 2 ** (len(group.basis) * (r - 1))), dtype=np.uint8)
    for qubit, digits in enumerate(group.digits_by_qubit()):
        heads = digits.astype(np.uint16)
        for _ in range(r - 2):
            heads = np.add.outer(4 * heads, digits).ravel()
        orbits[qubit] = head_orbits(r)[heads]
    return orbits


def symmetric_value(form: Form, tuples: int) -> int:
    """Return the value of a form's symmetric invariant, from a count of tuples.

    ``tuples`` counts those whose rows have the form's orbits, in any order.
    """
    # Each distinct image is met equally often among the orders of the rows.
    orbits = Counter(orbit_numbers(form.r)[row] for row in form.rows)
    repeats = prod(map(factorial, orbits.values()))
    count = tuples * image_count(form) * repeats // factorial(form.n)
    return -count if form.phase else count


class Histogram:
    """Counts the r-tuples of stabilizers with product I, by the orbits of their rows.

    With ``symmetric`` the order of the rows is forgotten.
    """

    def __init__(self, group: Group, r: int, *, symmetric: bool) -> None:
        self._n, self._r, self._symmetric = group.n, r, symmetric
        orbits = _tuple_orbits(group, r)
        if symmetric:
            _sort_columns(orbits)
        self._keys, self._counts = np.unique(self._pack(orbits), return_counts=True)

    def _pack(self, orbits: _Orbits) -> NDArray[Any]:
        """Return one integer key for each column. The keys sort as the labels do."""
        kind = np.int64 if _fits(self._n, self._r) else object
        keys = np.zeros(orbits.shape[1], dtype=kind)
        for row in orbits:
            keys *= orbit_count(self._r)
            keys += row
        return keys

    def _unpack(self, keys: NDArray[Any]) -> _Orbits:
        orbits = np.empty((self._n, len(keys)), dtype=np.uint8)
        for row in orbits[::-1]:
            row[:] = keys % orbit_count(self._r)
            keys = keys // orbit_count(self._r)
        return orbits

    def value(self, form: Form) -> int:
        """Return the value of a form, or with ``symmetric`` the sum of its images."""
        orbits = [orbit_numbers(self._r)[row] for row in form.rows]
        column = np.array(sorted(orbits) if self._symmetric else orbits, dtype=np.uint8)
        key = self._pack(column[:, None])[0]
        place = np.searchsorted(self._keys, key)
        if place == len(self._keys) or self._keys[place] != key:
            return 0
        count = int(self._counts[place])
        if self._symmetric:
            return symmetric_value(form, count)
        return -count if form.phase else count

    def _least(self) -> tuple[_Orbits, NDArray[np.int64]]:
        """Return the row orbits of the canonical forms, and their absolute values."""
        keys, counts, orbits = self._keys, self._counts, self._unpack(self._keys)
        # The column orders that fix each row, and those that fix the rows as a set.
        fixing, mixing = np.ones((2, len(keys)), dtype=np.uint16)
        for move in _moves(self._r):
            moved = move[orbits]
            if self._symmetric:
                fixing += (moved == orbits).all(axis=0)
                _sort_columns(moved)
            images = self._pack(moved)
            mixing += self._symmetric & (images == keys)
            least = np.asarray(keys <= images, dtype=bool)
            keys, counts, orbits = keys[least], counts[least], orbits[:, least]
            fixing, mixing = fixing[least], mixing[least]
        # Of the distinct orders of the rows, mixing / fixing give each image.
        return orbits, counts * fixing // mixing

    def nonzero(self, limit: int | None) -> Iterator[tuple[str, int]]:
        """Yield (label, value) for each non-zero basis element, by ascending label."""
        orbits, sizes = self._least()
        if limit is not None and len(sizes) > limit:
            raise TooCostlyError(
                f"{len(sizes):,} invariants are non-zero, over the limit of {limit:,}; "
                f"use {option('symmetric')} or {option('select', ...)}, or pass "
                f"{option('no_limit')}"
            )
        phases = np.array(list(map(row_phase, orbit_rows(self._r))), dtype=np.uint8)
        step = max(_SPELT // self._n, 1)
        for start in range(0, len(sizes), step):
            block, own = orbits[:, start : start + step], sizes[start : start + step]
            values = np.where(phases[block].sum(axis=0) % 4, -own, own)
            yield from zip(spell_labels(block.T, self._r), values.tolist())
