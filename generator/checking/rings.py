"""Two ways to evaluate a file's formulas: as polynomials, or at a random point.

Each coordinate of the point is one of 2**60 integers, and nothing is rounded or
reduced. By the Schwartz-Zippel lemma, two different polynomials of degree d or less
agree there with a chance of at most d / 2**60.

``Exact`` and ``AtRandom`` have the same methods, and their values support ``+``, ``*``
and a unary ``-``. The method ``value`` evaluates a homogeneous polynomial, with each
x[k] replaced by x[moves[k]]. The method ``normal`` puts a value into a form that can be
compared with ``==``.
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from operator import itemgetter, mul
from random import SystemRandom
from typing import Any

from generator.algebra.polynomials import Polynomial, collected
from generator.algebra.words import Monomial
from generator.checking.faults import UnreadableError
from generator.memo import Memo
from generator.promises import POINT_BITS

# No invariant comes near these. They keep repeated squaring from filling the memory.
_MAX_FACTORS = 10_000_000  # in all the terms of an exact value
_MAX_BITS = 1000 * POINT_BITS
_FEW_TERMS = 100  # of a product, for which collecting would not pay

Number = int | Fraction


def _too_large() -> UnreadableError:
    return UnreadableError("a formula grows far larger than any invariant")


class Terms:
    """A polynomial whose like terms are not yet collected, nor its factors sorted.

    A sum only points to its ``earlier`` terms, so a long one takes linear time.
    """

    __slots__ = ("_earlier", "_terms", "count", "factors")

    def __init__(
        self,
        terms: list[tuple[Monomial, Any]],
        factors: int,
        earlier: "Terms | None" = None,
    ) -> None:
        self._terms, self._earlier = terms, earlier
        self.factors = factors  # the most in one term, numbers included
        self.count: int = len(terms) + (earlier.count if earlier else 0)

    def listed(self) -> list[tuple[Monomial, Any]]:
        """Return all the (monomial, coefficient) pairs as one list."""
        if self._earlier:
            terms, part = list(self._terms), self
            while part._earlier:
                part = part._earlier
                terms += part._terms
            self._terms, self._earlier = terms, None
        return self._terms

    def __add__(self, other: "Terms") -> "Terms":
        factors = max(self.factors, other.factors)
        if (self.count + other.count) * factors > _MAX_FACTORS:
            raise _too_large()
        return Terms(other.listed(), factors, self)

    def collected(self) -> "Terms":
        """Return the same polynomial, with like terms added up."""
        return Terms(list(collected(self.listed())), self.factors)

    def __mul__(self, other: "Terms") -> "Terms":
        if min(self.count, other.count) > 1 and self.count * other.count > _FEW_TERMS:
            # A chain of contractions would treble its like terms at each step.
            return self.collected()._times(other.collected())
        return self._times(other)

    def _times(self, other: "Terms") -> "Terms":
        factors = self.factors + other.factors
        if self.count * other.count * factors > _MAX_FACTORS:
            raise _too_large()
        left, right = self.listed(), other.listed()
        return Terms([(a + b, c * d) for a, c in left for b, d in right], factors)

    def __neg__(self) -> "Terms":
        return Terms([(monomial, -c) for monomial, c in self.listed()], self.factors)


class Exact:
    """Evaluates formulas exactly, as polynomials that are held in ``Terms``."""

    def number(self, value: Number) -> Any:
        return Terms([((), value)], 1)

    def variable(self, position: int) -> Terms:
        return Terms([((position,), 1)], 1)

    def value(self, polynomial: Polynomial, moves: Mapping[int, int] | None) -> Terms:
        terms = list(polynomial.terms)
        if moves is not None:
            terms = [(tuple(map(moves.__getitem__, m)), c) for m, c in terms]
        return Terms(terms, len(terms[0][0]))

    def require_small(self, value: Any) -> None:
        if value.factors * POINT_BITS > _MAX_BITS:
            raise _too_large()

    def normal(self, value: Any) -> object:
        return collected(value.listed())


class AtRandom:
    """Evaluates formulas as numbers, at one random point.

    The point comes from the operating system, so no file can be written to fit it.
    """

    def __init__(self) -> None:
        source = SystemRandom()
        self._point: Memo[int, int] = Memo(lambda _: source.getrandbits(POINT_BITS))

    def number(self, value: Number) -> Any:
        return value

    def variable(self, position: int) -> Number:
        return self._point[position]

    def value(self, polynomial: Polynomial, moves: Mapping[int, int] | None) -> Number:
        point = self._point
        if moves is not None:
            point = Memo(lambda k: self._point[moves[k]])
        products: Iterable[int] = map(itemgetter(1), polynomial.terms)
        for column in zip(*map(itemgetter(0), polynomial.terms), strict=True):
            products = map(mul, products, map(point.__getitem__, column))
        return sum(products)

    def require_small(self, value: Any) -> None:
        if value.numerator.bit_length() + value.denominator.bit_length() > _MAX_BITS:
            raise _too_large()

    def normal(self, value: Any) -> object:
        return value


Ring = Exact | AtRandom
