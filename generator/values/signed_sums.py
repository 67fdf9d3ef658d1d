"""Evaluate forms on a dense state, by signed sums in NumPy.

An invariant is a sum over the relabellings of its form, up to 6**n of them. Each term
is a sign times the product of the coordinates at the relabelled columns.

Degree 2 needs no table: its invariants are the sums of squares on each support.
"""

from functools import cached_property, reduce
from operator import imul
from typing import Any

import numpy as np

from generator.algebra.forms import Form
from generator.algebra.term_tables import (
    BLOCK_ENTRIES,
    CACHED_ROWS,
    small_table,
    term_blocks,
)
from generator.states.dense import Floats

ROUNDING = 1e-13  # the error of a sum of floats, relative to the sum of |terms|


def fold_supports(
    values: Floats, n: int, combine: Any = np.add, *, keep: int = 0
) -> Floats:
    """Combine X, Y and Z on each qubit after the first ``keep``: 4 values become 2."""
    for qubit in range(keep, n):
        i, x, y, z = values.reshape(-1, 4, 4 ** (n - 1 - qubit)).transpose(1, 0, 2)
        values = np.stack([i, combine(combine(x, y), z)], axis=1)
    return values.ravel()


class SignedSums:
    """Evaluates forms at one point x.

    With a ``margin``, every sign is +1 and the point is |x| + margin. That is formed a
    piece at a time, since a copy of 4**12 coordinates is large.
    """

    def __init__(self, x: Floats, n: int, *, margin: float | None = None) -> None:
        self._x, self._n, self._margin = x, n, margin
        self._signed = margin is None

    def _point(self, part: Floats) -> Floats:
        return part if self._margin is None else np.abs(part) + self._margin

    @cached_property
    def degree_two(self) -> Floats:
        """The values of all forms of degree 2, in the order of their labels."""
        return fold_supports(self._point(self._x) ** 2, self._n)

    def __call__(self, form: Form) -> float:
        if form.r == 2:
            pattern = "".join("0" if row == "00" else "1" for row in form.rows)
            return float(self.degree_two[int(pattern, 2)])
        if form.n > CACHED_ROWS:
            return self._by_halves(form)
        positions, signs = small_table(form.rows)
        terms = self._point(self._x.take(positions)).prod(axis=0)
        return float((terms * signs if self._signed else terms).sum())

    def _by_halves(self, form: Form) -> float:
        """Evaluate a form with many rows, treating x as a matrix.

        The form's first rows pick rows of that matrix, and its last rows pick columns.
        That avoids a table of each term's positions, which would take most of the time.
        """
        matrix = self._x.reshape(-1, 4**CACHED_ROWS)
        tails, right = small_table(form.rows[-CACHED_ROWS:])
        step = max(1, BLOCK_ENTRIES // (8 * max(len(right), matrix.shape[1])))
        total = 0.0
        for heads, left in term_blocks(form.rows[:-CACHED_ROWS]):
            for k in range(0, len(left), step):
                factors = (
                    self._point(matrix[head]).take(tail, axis=1)
                    for head, tail in zip(heads[:, k : k + step], tails)
                )
                terms = reduce(imul, factors)
                if self._signed:
                    total += float(left[k : k + step] @ terms @ right)
                else:
                    total += float(terms.sum())
        return total
