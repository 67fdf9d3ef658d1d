"""Exact linear algebra modulo a prime, in doubles, so that BLAS does the products.

No product loses a bit. A residue is an integer below 2**20 in size, so a product of two
is below 2**40, and a sum of up to 2**12 such products, with one more residue, is below
2**53. A double holds every such integer. So each partial sum is exact, in whatever
order BLAS adds, and whether or not it fuses a product with a sum.
"""

from dataclasses import dataclass
from fractions import Fraction
from math import isqrt, lcm
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

PRIME = 2_097_133  # the second greatest below 2**21, which leaves room for rounding
MAX_TERMS = 2**12
_FEW_ROWS = 16  # up to this many rows, a loop is faster than splitting them in two

Residues = NDArray[np.float64]
Places = NDArray[np.intp]


class Echelon(NamedTuple):
    """A reduced echelon form: the identity at ``pivots``, and ``rest`` at ``free``."""

    pivots: Places
    free: Places
    rest: Residues

    @staticmethod
    def empty(columns: int) -> "Echelon":
        """Return the echelon form of a matrix with no rows."""
        return Echelon(np.arange(0), np.arange(columns), np.zeros((0, columns)))


@dataclass(frozen=True)
class Field:
    """The integers modulo an odd prime that is at most ``PRIME``."""

    prime: int = PRIME

    def reduce(self, integers: Residues) -> Residues:
        """Take the nearest multiple of the prime off each entry, in place.

        Rounding may pick the second nearest. The result is then still congruent, and
        at most 3 past half the prime. A multiple of the prime always gives zero.
        """
        multiples = integers * (1 / self.prime)
        np.rint(multiples, out=multiples)
        multiples *= self.prime
        integers -= multiples
        return integers

    def product(self, left: Residues, right: Residues) -> Residues:
        """Return the product of two matrices, modulo the prime."""
        return self.reduce(self._congruent_product(left, right))

    def _congruent_product(self, left: Residues, right: Residues) -> Residues:
        total = left[:, :MAX_TERMS] @ right[:MAX_TERMS]
        for start in range(MAX_TERMS, len(right), MAX_TERMS):
            part = slice(start, start + MAX_TERMS)
            total = self.reduce(total) + left[:, part] @ right[part]
        return total

    def remainders(self, rows: Residues, known: Echelon) -> Residues:
        """Clear the pivot columns of rows by ``known``, and return the free columns."""
        left = rows.take(known.free, axis=1)
        cleared = self._congruent_product(rows.take(known.pivots, axis=1), known.rest)
        return self.reduce(np.subtract(left, cleared, out=left))

    def extended(self, known: Echelon, rows: Residues) -> Echelon:
        """Return the echelon form of ``known`` together with more rows."""
        new = self.echelon(self.remainders(rows, known))
        if not len(new.pivots):
            return known
        return Echelon(
            np.concatenate([known.pivots, known.free[new.pivots]]),
            known.free[new.free],
            np.concatenate([self.remainders(known.rest, new), new.rest]),
        )

    def echelon(self, rows: Residues) -> Echelon:
        """Return the reduced echelon form of a matrix.

        The rows are split in two recursively, so most of the work is matrix products.

        >>> Field(7).echelon(np.array([[0.0, 2, 1], [0, 1, -3]])).rest
        array([[ 0., -3.]])
        """
        rows = rows[rows.any(axis=1)]
        if len(rows) <= _FEW_ROWS:
            return self._row_by_row(rows)
        half = min(len(rows) // 2, max(rows.shape[1], _FEW_ROWS))
        return self.extended(self.echelon(rows[:half]), rows[half:])

    def _row_by_row(self, rows: Residues) -> Echelon:
        # Each step adds one product to an entry, so only its factors need reducing.
        kept, pivots = [], []
        for place, row in enumerate(rows):
            pivot = self.reduce(row).astype(bool).argmax()
            if row[pivot]:
                unit = self.reduce(row * pow(int(row[pivot]), -1, self.prime))
                rows -= np.outer(self.reduce(rows[:, pivot].copy()), unit)
                rows[place] = unit
                kept.append(place)
                pivots.append(pivot)
        free = np.delete(np.arange(rows.shape[1]), pivots)
        rest = self.reduce(rows[kept].take(free, axis=1))
        return Echelon(np.array(pivots, np.intp), free, rest)

    def column_basis(self, matrix: Residues) -> Residues:
        """Return a basis of the column space, in reduced column echelon form."""
        pivots, free, rest = self.echelon(np.ascontiguousarray(matrix.T))
        basis = np.zeros((len(matrix), len(pivots)))
        basis[pivots, np.arange(len(pivots))] = 1
        basis[free] = rest.T
        return basis

    def small_multiple(self, residues: Residues) -> NDArray[np.int64] | None:
        """Read residues as small fractions, and return them with denominators cleared.

        Return None if the common denominator reaches the prime. The result is a guess,
        for the caller to check over the integers.

        >>> Field(101).small_multiple(np.array([1.0, -50, 34]))  # 1, 1/2 and 1/3
        array([6, 3, 2])
        """
        small, scale = isqrt(self.prime // 2), 1
        for residue in np.unique(residues):
            fraction = Fraction(int(residue), self.prime).limit_denominator(small)
            scale = lcm(scale, fraction.denominator)
            if scale >= self.prime:
                return None
        return self.reduce(residues * scale).astype(np.int64)
