"""Read a user's SymPy polynomial into exact coefficients in the coordinates x_w."""

import re
import warnings
from functools import lru_cache
from math import prod
from typing import Any

import sympy

from generator.algebra.gates import pauli_matrices
from generator.algebra.polynomials import Polynomial
from generator.algebra.sizes import check_positive
from generator.algebra.symbolic import check_products, check_symbols
from generator.algebra.words import Monomial, word_index
from generator.errors import InputError, InputWarning, caller_level, excerpt

_X_NAME = re.compile(r"x_\{?([IXYZ]+)\}?")
_RHO_NAME = re.compile(r"rho_\{?(?:(\d+)[_,](\d+)|(\d)(\d))\}?")


def _infer_qubits(names: list[str]) -> int:
    lengths = {len(match[1]) for name in names if (match := _X_NAME.fullmatch(name))}
    if len(lengths) != 1:
        raise InputError(
            "the variables x_w differ in length"
            if lengths
            else "pass n: the polynomial has no x_w to give the number of qubits"
        )
    return lengths.pop()


def _linear_form(name: str, n: int) -> dict[int, Any] | None:
    """Return a variable as {position in x: coefficient}, or None for a parameter."""
    if match := _X_NAME.fullmatch(name):
        if len(match[1]) != n:
            raise InputError(f"{name} names no Pauli string on {n} qubits")
        return {word_index(match[1]): sympy.S.One}
    if match := _RHO_NAME.fullmatch(name):
        i, j = (int(group) for group in match.groups() if group)
        if max(i, j) >= 2 ** check_symbols(n):
            raise InputError(f"{name} is outside a density matrix on {n} qubits")
        form = {0: sympy.S.One}
        for place in range(n - 1, -1, -1):
            bits = i >> place & 1, j >> place & 1
            form = {
                4 * k + digit: c * matrix[bits] / 2
                for k, c in form.items()
                for digit, matrix in enumerate(pauli_matrices())
                if matrix[bits]
            }
        return form
    if name.startswith(("x_", "rho")):
        raise InputError(f"{excerpt(name)} is spelled like neither x_XZ nor rho_0_3")
    return None


@lru_cache(maxsize=1 << 12)
def is_zero(coefficient: Any) -> bool:
    """Return True if a SymPy coefficient equals zero, even if it is not simplified."""
    if coefficient.is_Rational:
        return bool(coefficient == 0)
    if (known := coefficient.equals(0)) is None:
        raise InputError(
            f"SymPy cannot tell whether {excerpt(str(coefficient))} is zero; simplify "
            "the coefficients first"
        )
    return bool(known)


def without_floats(expression: Any) -> Any:
    """Replace each float by the fraction that it prints as, to keep ranks exact."""
    floats = expression.atoms(sympy.Float)
    return expression.xreplace({f: sympy.Rational(str(f)) for f in floats})


def _warn_of_constants(names: list[str], n: int, has_coordinates: bool) -> None:
    """Warn if symbols that count as constants may have been meant as coordinates."""
    mistyped = [k for k in names if re.fullmatch(rf"(?:[xX]_?)?[IXYZ]{{{n}}}", k)]
    if mistyped or (names and not has_coordinates):
        name = excerpt((mistyped or names)[0])
        cause = f"no symbol is a coordinate, so {name} counts as a constant"
        if has_coordinates:
            cause = f"the symbol {name} is no coordinate, so it counts as a constant"
        warnings.warn(
            f"{cause}; coordinates have names such as x_{'X' * min(n, 8)} or rho_0_1, "
            "and pauli_symbols and density_symbols give them",
            InputWarning,
            stacklevel=caller_level(),
        )


def read_expression(expression: Any, n: int | None) -> tuple[int, dict[Monomial, Any]]:
    """Return the number of qubits of a polynomial and its coefficients in the x_w.

    Symbols are recognised by name. All but x_w and rho_i_j count as constants.
    """
    if isinstance(expression, Polynomial):
        return expression.n, {m: sympy.Integer(c) for m, c in expression.terms}
    try:
        expression = sympy.sympify(expression, strict=True).as_expr()
    except (sympy.SympifyError, AttributeError):
        kind = type(expression).__name__
        raise InputError(f"expected a SymPy expression, not a {kind}") from None
    expression = without_floats(expression)
    symbols = sorted(expression.free_symbols, key=str)
    n = _infer_qubits(list(map(str, symbols))) if n is None else check_positive("n", n)
    forms = {s: form for s in symbols if (form := _linear_form(str(s), n))}
    _warn_of_constants([str(s) for s in symbols if s not in forms], n, bool(forms))
    if not forms:
        return n, {} if is_zero(expression) else {(): expression}
    try:
        _, polynomial = sympy.sring(expression, *forms)
    except (sympy.PolynomialError, sympy.polys.polyerrors.BasePolynomialError):
        raise InputError(
            "the expression is not a polynomial in x_w or rho_ij"
        ) from None
    terms = {
        tuple(s for s, power in zip(forms, powers) for _ in range(power)): c
        for powers, c in polynomial.items()
    }
    products = sum(prod(len(forms[s]) for s in factors) for factors in terms)
    if n > 2:  # with fewer qubits like terms collect early, and the loop below checks
        check_products(products, "changing to the x_w")

    # Sums run in a SymPy domain, which is far quicker than in expressions.
    domain = polynomial.ring.domain
    if any(len(form) > 1 for form in forms.values()):
        domain = domain.unify(sympy.QQ_I)
    linear = {
        s: [(k, domain.from_sympy(c)) for k, c in f.items()] for s, f in forms.items()
    }
    total: dict[Monomial, Any] = {}
    for factors, coefficient in terms.items():
        partial: dict[Monomial, Any] = {
            (): domain.convert_from(coefficient, polynomial.ring.domain)
        }
        for symbol in factors:
            check_products(len(partial) * len(terms), "changing to the x_w")
            longer: dict[Monomial, Any] = {}
            for monomial, c in partial.items():
                for k, weight in linear[symbol]:
                    key = tuple(sorted((*monomial, k)))
                    longer[key] = longer.get(key, domain.zero) + c * weight
            partial = longer
        for monomial, c in partial.items():
            total[monomial] = total.get(monomial, domain.zero) + c
    exact = {m: sympy.expand(domain.to_sympy(c)) for m, c in total.items() if c}
    return n, {m: c for m, c in exact.items() if not is_zero(c)}
