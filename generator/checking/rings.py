"""Two arithmetics in which to follow a formula: on polynomials, and at a random point.

Each coordinate of the point is one of 2**60 integers, and nothing is rounded or
reduced. By the Schwartz-Zippel lemma, two different polynomials of degree d or less
agree there with a chance of at most d / 2**60.
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import prod
from operator import itemgetter, mul
from random import SystemRandom
from typing import Any, Protocol

from generator.algebra.polynomials import Polynomial
from generator.algebra.words import Monomial
from generator.checking.faults import UnreadableError
from generator.memo import Memo

POINT_BITS = 60

# No invariant comes near these. They keep repeated squaring from filling the memory.
_MAX_DEGREE = 512
_MAX_PRODUCTS = 1_000_000
_MAX_BITS = POINT_BITS * _MAX_DEGREE

Number = int | Fraction
_Terms = dict[Monomial, Number]


def _too_large() -> UnreadableError:
    return UnreadableError("a formula grows far larger than any invariant")


class Ring(Protocol):
    """Values that are equal when the polynomials that they stand for are."""

    def number(self, value: Number) -> Any:
        """A constant."""

    def variable(self, position: int) -> Any:
        """One of the coordinates."""

    def sum_of_products(self, terms: Iterable[Iterable[Any]]) -> Any:
        """Multiply the values of each term, and add up."""

    def value(self, polynomial: Polynomial, moves: Mapping[int, int] | None) -> Any:
        """A homogeneous polynomial, with each x[k] replaced by x[moves[k]]."""


class Exact:
    """A value is a dict from monomial to coefficient."""

    def number(self, value: Number) -> _Terms:
        return {(): value} if value else {}

    def variable(self, position: int) -> _Terms:
        return {(position,): 1}

    def sum_of_products(self, terms: Iterable[Iterable[_Terms]]) -> _Terms:
        total: _Terms = {}
        for factors in terms:
            # Most factors are single terms, which need not be multiplied out.
            shared: Monomial = ()
            scale: Number = 1
            product = _ONE
            for factor in factors:
                if len(factor) == 1:
                    [(monomial, coefficient)] = factor.items()
                    shared, scale = shared + monomial, scale * coefficient
                else:
                    product = factor if product is _ONE else _times(product, factor)
            if len(shared) > _MAX_DEGREE or scale.numerator.bit_length() > _MAX_BITS:
                raise _too_large()
            for monomial, coefficient in product.items():
                if shared:
                    monomial = tuple(sorted(monomial + shared))
                total[monomial] = total.get(monomial, 0) + scale * coefficient
        if not all(total.values()):
            return {monomial: c for monomial, c in total.items() if c}
        return total

    def value(self, polynomial: Polynomial, moves: Mapping[int, int] | None) -> _Terms:
        if moves is None:
            return dict(polynomial.terms)
        moved = ((map(moves.__getitem__, m), c) for m, c in polynomial.terms)
        return dict(Polynomial.collect(polynomial.n, moved).terms)


_ONE: _Terms = {(): 1}


def _times(left: _Terms, right: _Terms) -> _Terms:
    if len(left) * len(right) > _MAX_PRODUCTS:
        raise _too_large()
    product: _Terms = {}
    for a, c in left.items():
        for b, d in right.items():
            monomial = tuple(sorted(a + b))
            if len(monomial) > _MAX_DEGREE:
                raise _too_large()
            product[monomial] = product.get(monomial, 0) + c * d
    return product


class AtRandom:
    """A value is a number. The point comes from the system, so no file can know it."""

    def __init__(self) -> None:
        source = SystemRandom()
        self._point: Memo[int, int] = Memo(lambda _: source.getrandbits(POINT_BITS))

    def number(self, value: Number) -> Number:
        return value

    def variable(self, position: int) -> Number:
        return self._point[position]

    def sum_of_products(self, terms: Iterable[Iterable[Any]]) -> Any:
        total = sum(map(prod, terms))
        if total.numerator.bit_length() > _MAX_BITS:
            raise _too_large()
        return total

    def value(self, polynomial: Polynomial, moves: Mapping[int, int] | None) -> Number:
        point = self._point
        if moves is not None:
            point = Memo(lambda k: self._point[moves[k]])
        products: Iterable[int] = map(itemgetter(1), polynomial.terms)
        for column in zip(*map(itemgetter(0), polynomial.terms), strict=True):
            products = map(mul, products, map(point.__getitem__, column))
        return sum(products)
