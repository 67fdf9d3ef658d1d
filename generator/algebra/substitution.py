"""Test exactly whether a signed permutation of the variables changes a polynomial.

Each variable gets a prime of its own, so the product of a monomial's primes names the
monomial, in whatever order its factors stand. A substitution swaps the primes and signs
them. So its effect on a monomial is one product of integers, with nothing to sort.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import repeat, zip_longest
from operator import eq, mul, neg
from typing import Any

from generator.algebra.gates import GATES, gate_action
from generator.algebra.words import Monomial, shift
from generator.memo import Memo

_NO_FACTOR = -1  # pads a monomial of lower degree than the others


class Substitutions:
    """The substitutions that H and S make on each of n qubits.

    With ``swaps``, those that swap neighbouring qubits are included.
    """

    def __init__(self, n: int, *, swaps: bool = False) -> None:
        from sympy import sieve

        self._n = n
        primes = iter(sieve)
        self._primes = self._table(lambda _: int(next(primes)))
        self._images = {
            (gate, qubit): self._table(partial(self._conjugated, gate, qubit))
            for qubit in range(n)
            for gate in GATES
        }
        for qubit in range(n - 1) if swaps else ():
            self._images["swap", qubit] = self._table(partial(self._swapped, qubit))

    @staticmethod
    def _table(code: Callable[[int], int]) -> Memo[int, int]:
        table = Memo(code)
        table[_NO_FACTOR] = 1
        return table

    def _conjugated(self, gate: str, qubit: int, variable: int) -> int:
        place = shift(qubit, self._n)
        digit = variable >> place & 3
        image, sign = gate_action(gate)[digit]
        return sign * self._primes[variable + ((image - digit) << place)]

    def _swapped(self, qubit: int, variable: int) -> int:
        high, low = shift(qubit, self._n), shift(qubit + 1, self._n)
        change = (variable >> low & 3) - (variable >> high & 3)
        return self._primes[variable + (change << high) - (change << low)]

    def breaking(
        self, terms: Mapping[Monomial, Any], equal: Callable[[Any, Any], bool] = eq
    ) -> tuple[str, int] | None:
        """Return the first (gate, qubit) that changes a polynomial, or None.

        The gate is "H", "S" or "swap".
        """
        columns = list(zip_longest(*terms, fillvalue=_NO_FACTOR))

        def codes(table: Memo[int, int]) -> Iterator[int]:
            products: Iterator[int] = repeat(1, len(terms))
            for column in columns:
                products = map(mul, products, map(table.__getitem__, column))
            return products

        own, values = list(codes(self._primes)), terms.values()
        coefficients = dict(zip(own, values))
        coefficients.update(zip(map(neg, own), map(neg, values)))
        for name, table in self._images.items():
            found = map(coefficients.get, codes(table), repeat(0))
            if not all(map(equal, found, values)):
                return name
        return None
