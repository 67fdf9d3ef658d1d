"""The span of some invariants of one degree, found from their values."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import islice
from typing import Any

from flint import fmpz_mat

from generator.algebra.ranks import independent_columns
from generator.algebra.spans.points import Points, Product, Values
from generator.errors import VerificationError
from generator.progress import Progress

_BATCH = 1000  # columns in one elimination

Terms = dict[Product, Fraction]  # a polynomial in invariants, with no zero terms


class Span:
    """Keeps each product that is independent of those before it, at ``count`` points.

    A single invariant is a product with one factor.
    """

    def __init__(self, points: Points, count: int) -> None:
        self.points, self._count = points, count
        self.kept: list[Product] = []
        self._columns: list[list[int]] = []

    def __len__(self) -> int:
        return len(self.kept)

    def values(self, product: Product) -> Values:
        """Return the values of a product at this span's points."""
        return self.points.of_product(product, self._count)

    def _beside_kept(self, others: Iterable[Values]) -> list[list[int]]:
        return self._columns + [each[: self._count].tolist() for each in others]

    def extend(self, products: Sequence[Product]) -> None:
        """Keep each of these products that is independent of all those before it."""
        if products:
            every = [*self.kept, *products]
            columns = self._beside_kept(map(self.values, products))
            pivots = independent_columns(fmpz_mat(columns).transpose())
            self.kept = [every[k] for k in pivots]
            self._columns = [columns[k] for k in pivots]

    def fill(self, labels: Iterable[str], rank: int, progress: Progress) -> None:
        """Extend the span by labels, until it has the given rank or they run out."""
        stream, taken = iter(progress(labels, desc="choosing labels")), 0
        while len(self) < rank:
            # Later diagrams cost far more, so the stream is not read far ahead.
            size = max(rank - len(self), min(taken // 4, _BATCH))
            if not (batch := [(label,) for label in islice(stream, size)]):
                return
            self.extend(batch)
            taken += len(batch)

    def solve(self, invariants: Iterable[Values]) -> Iterator[Terms]:
        """Write invariants of the span in the kept products, given their values."""
        stream = iter(invariants)
        while batch := list(islice(stream, _BATCH)):
            matrix = fmpz_mat(self._beside_kept(batch)).transpose()
            echelon, denominator, rank = matrix.rref()
            if rank != len(self):
                raise VerificationError("an invariant lies outside the span of a basis")
            columns: list[list[Any]] = echelon.transpose().tolist()[rank:]
            for column in columns:
                yield {
                    product: Fraction(int(c), int(denominator))
                    for product, c in zip(self.kept, column)
                    if c
                }
