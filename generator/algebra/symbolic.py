"""Polynomials as SymPy expressions, in the x_w, the entries of rho or amplitudes."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from math import comb, prod
from typing import Any

import sympy

from generator.algebra.amplitudes import in_amplitudes
from generator.algebra.sizes import check_positive, spell
from generator.algebra.words import Monomial, pauli_entries, word
from generator.errors import InputError, LimitError

MAX_SYMBOL_QUBITS = 8
MAX_PRODUCTS = 3_000_000

Terms = Sequence[tuple[Monomial, Any]]
# A key is a product of numbered variables, and 1 if a factor i is left over.
Expansion = dict[tuple[Monomial, int], Any]


def check_symbols(n: int) -> int:
    """Return n. Raise LimitError if its 4**n symbols are too many to make."""
    if check_positive("n", n) > MAX_SYMBOL_QUBITS:
        raise LimitError(
            f"{spell(n)} qubits need 4^{n} symbols; the limit is {MAX_SYMBOL_QUBITS}"
        )
    return n


@lru_cache(maxsize=1 << 16)
def x_symbol(index: int, n: int) -> Any:
    """Return the SymPy symbol of ``x[index]``."""
    return sympy.Symbol(f"x_{word(index, n)}")


def pauli_symbols(n: int) -> tuple[Any, ...]:
    """Return the Pauli coordinates x_w = Tr(rho sigma_w) as SymPy symbols.

    Parameters
    ----------
    n
        The number of qubits, up to 8.

    Returns
    -------
    tuple of sympy.Symbol
        The 4**n symbols, in the order of ``x``.

    Examples
    --------
    >>> pauli_symbols(1)
    (x_I, x_X, x_Y, x_Z)
    """
    return tuple(x_symbol(k, n) for k in range(4 ** check_symbols(n)))


def density_symbols(n: int) -> Any:
    """Return a density matrix of SymPy symbols.

    Parameters
    ----------
    n
        The number of qubits, up to 8.

    Returns
    -------
    sympy.Matrix
        The 2**n by 2**n matrix of the symbols rho_i_j.

    Examples
    --------
    >>> density_symbols(1).tolist()
    [[rho_0_0, rho_0_1], [rho_1_0, rho_1_1]]
    """
    size = 2 ** check_symbols(n)
    return sympy.Matrix(size, size, lambda i, j: sympy.Symbol(f"rho_{i}_{j}"))


def check_products(count: int, what: str) -> None:
    """Raise LimitError if an expansion needs more than ``MAX_PRODUCTS`` products."""
    if count > MAX_PRODUCTS:
        raise LimitError(
            f"{what} takes {spell(count)} products, over the limit of {MAX_PRODUCTS:,}"
        )


def _in_entries(n: int, polynomial: Terms) -> Expansion:
    products = sum(_products(monomial, n) for monomial, _ in polynomial)
    check_products(products, "the polynomial in the entries of rho")
    total: Counter[tuple[Monomial, int]] = Counter()
    for monomial, coefficient in polynomial:
        terms: Counter[tuple[Monomial, int]] = Counter({((), 0): coefficient})
        for index in monomial:
            longer: Counter[tuple[Monomial, int]] = Counter()
            for row, column, power in pauli_entries(index, n):
                entry = column << n | row  # x_w is the sum of rho_ji * sigma_ij
                for (factors, odd), c in terms.items():
                    turn = odd + power
                    key = tuple(sorted((*factors, entry))), turn & 1
                    longer[key] += -c if turn & 2 else c
            terms = longer
        total.update(terms)
    return {key: c for key, c in total.items() if c}


def _products(monomial: Monomial, n: int) -> int:
    """Return an estimate of the products needed to write a monomial in the rho_i_j."""
    size = prod(comb(2**n + power - 1, power) for power in Counter(monomial).values())
    return int(min(size * len(monomial) * 2**n, 2 ** (n * len(monomial))))


def expansion(n: int, polynomial: Terms, variables: str) -> Expansion:
    """Return the terms of a polynomial in the variables x, rho or psi."""
    if variables == "rho":
        return _in_entries(n, polynomial)
    if variables == "psi":
        return in_amplitudes(check_symbols(n), polynomial)
    if variables != "x":
        raise InputError(f"variables must be 'x', 'rho' or 'psi', not {variables!r}")
    return {(monomial, 0): c for monomial, c in polynomial}


@lru_cache(maxsize=1 << 16)
def _variable(index: int, n: int, variables: str) -> Any:
    if variables == "x":
        return x_symbol(index, n)
    high, low = divmod(index, 2**n)
    if variables == "rho":
        return sympy.Symbol(f"rho_{high}_{low}")
    amplitude = sympy.Symbol(f"psi_{low}")
    return sympy.conjugate(amplitude) if high else amplitude


def as_expression(n: int, terms: Expansion, variables: str) -> Any:
    """Return the terms from ``expansion`` as a SymPy expression."""
    return sympy.Add(
        *(
            sympy.Mul(c * sympy.I**odd, *(_variable(k, n, variables) for k in factors))
            for (factors, odd), c in terms.items()
        )
    )


def to_sympy(n: int, polynomial: Terms, variables: str) -> Any:
    """Return a polynomial as an expanded SymPy expression in x, rho or psi."""
    return as_expression(n, expansion(n, polynomial, variables), variables)
