"""Rewrite a polynomial in the Pauli coordinates in the amplitudes of a pure state.

On |psi><psi|, each x_w is a sum of products of an amplitude and a conjugate amplitude.
The coefficients of that sum are all real or all imaginary, so the expansion needs only
integer polynomials.
"""

from collections.abc import Sequence
from functools import cache
from itertools import groupby
from math import comb
from typing import Any

from generator.algebra.sizes import spell
from generator.algebra.words import Monomial, pauli_entries, word
from generator.errors import LimitError

MAX_PRODUCTS = 100_000_000
MAX_TERMS = 200_000  # of the result, which SymPy has to hold
# A term holds an exponent for each amplitude, so on more qubits it counts as several.
_PLAIN_QUBITS = 4

_Terms = Sequence[tuple[Monomial, int]]


def _check_size(n: int, polynomial: _Terms) -> None:
    def products(r: int) -> int:
        return int(min(2 ** (n * r), r * 2**n * comb(2**n + r - 1, r) ** 2))

    count = sum(products(len(monomial)) for monomial, _ in polynomial)
    count <<= max(n - _PLAIN_QUBITS, 0)
    if count > MAX_PRODUCTS:
        raise LimitError(
            f"the polynomial in the amplitudes takes {spell(count)} products, over the "
            f"limit of {MAX_PRODUCTS:,}; every form of degree 6 on three qubits or of "
            "degree 4 on four is within it"
        )


def _factors(powers: Sequence[Any]) -> Monomial:
    return tuple([k for k, power in enumerate(powers) if power for _ in range(power)])


def in_amplitudes(n: int, polynomial: _Terms) -> dict[tuple[Monomial, int], int]:
    """Return the polynomial in amplitudes, as {(monomial, power of i): integer}.

    Variable k is the amplitude psi_k, and variable 2**n + k is its conjugate.

    >>> in_amplitudes(1, [((2,), 1)])  # x_Y
    {((0, 3), 1): 1, ((1, 2), 1): -1}
    """
    from flint import fmpz_mpoly_ctx

    _check_size(n, polynomial)
    context = fmpz_mpoly_ctx.get(("v", 2 ** (n + 1)), "lex")
    variables, zero = context.gens(), context.constant(0)

    @cache
    def coordinate(index: int) -> Any:
        """Return x_w in amplitudes, divided by i if w has an odd number of Y."""
        return sum(
            (-1) ** (power // 2) * variables[2**n + row] * variables[column]
            for row, column, power in pauli_entries(index, n)
        )

    def by_horner(terms: _Terms) -> Any:
        total = zero
        for head, run in groupby(terms, lambda term: term[0][:1]):
            if head:
                total += coordinate(*head) * by_horner([(m[1:], c) for m, c in run])
            else:
                total += sum(c for _, c in run)
        return total

    by_phase: list[list[tuple[Monomial, int]]] = [[], []]
    for monomial, c in polynomial:
        imaginary = sum(word(index, n).count("Y") % 2 for index in monomial)
        by_phase[imaginary % 2].append((monomial, (-1) ** (imaginary // 2) * c))
    parts = list(map(by_horner, by_phase))
    if (count := sum(map(len, parts))) > MAX_TERMS:
        raise LimitError(
            f"the polynomial in the amplitudes has {count:,} terms, over the limit of "
            f"{MAX_TERMS:,}"
        )
    # Terms are read one at a time: all their exponents at once would take gigabytes.
    return {
        (_factors(part.monomial(k)), odd): int(part.coefficient(k))
        for odd, part in enumerate(parts)
        for k in range(len(part))
    }
