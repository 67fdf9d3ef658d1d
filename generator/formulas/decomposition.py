"""The public function ``decompose``, which writes a user's polynomial in the basis."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from generator.algebra.diagrams import Rows
from generator.algebra.rings.all_states import Ring
from generator.algebra.rings.choice import ring_of
from generator.algebra.sizes import check_positive
from generator.algebra.unitary.solving import in_diagrams
from generator.errors import InputError
from generator.formulas.formula import Formula
from generator.formulas.invariance import (
    NotInvariantError,
    is_zero,
    require_invariant,
    turned_qubit,
)
from generator.formulas.rings import as_forms, by_degree, collect, label_of
from generator.formulas.sums import Decomposition, Key
from generator.formulas.syntax import VARIABLE, qubits_in
from generator.progress import Progress, silent
from generator.spelling import option


def variable_letters(expression: Any) -> set[str]:
    """Return which of x, p and u begin the symbols of a SymPy polynomial.

    Return the empty set unless every symbol has a name that a formula could use.
    """
    names = [str(each) for each in getattr(expression, "free_symbols", ())]
    if hasattr(expression, "as_expr") and all(map(VARIABLE.fullmatch, names)):
        return {name[0] for name in names}
    return set()


def as_text(expression: Any) -> str:
    """Return the formula text of a SymPy polynomial in symbols such as p_11."""
    from generator.algebra.expressions import without_floats

    return str(without_floats(expression.as_expr()))


def size_of(texts: Iterable[str], n: int | None) -> int:
    """Return n. If it is None, read it from a name such as x_XZ in the formulas."""
    if n is None and (n := next(filter(None, map(qubits_in, texts)), None)) is None:
        raise InputError(f"give {option('n', ...)}, the number of qubits")
    return check_positive("n", n)


def _forms_of(
    expression: Any, n: int | None, unitary: bool, no_limit: bool
) -> Mapping[Rows, Any]:
    """Return a polynomial's coefficients on the forms. Refuse it if not invariant."""
    if isinstance(expression, str):
        formula = Formula(expression, size_of([expression], n), no_limit=no_limit)
        if unitary:
            formula.require_unitary()
        return formula.forms
    from generator.algebra.expressions import read_expression

    n, terms = read_expression(expression, n)
    require_invariant(terms, n)
    forms = as_forms(terms, n)
    if unitary and (qubit := turned_qubit(forms, no_limit)) is not None:
        raise NotInvariantError("T", qubit)
    return forms


def _rational_parts(forms: Mapping[Rows, Any]) -> dict[Any, dict[Rows, Fraction]]:
    """Split a sum of forms by the symbols and roots that its coefficients hold."""
    import sympy

    parts: defaultdict[Any, dict[Rows, Fraction]] = defaultdict(dict)
    for rows, coefficient in forms.items():
        if not (coefficient := sympy.sympify(coefficient)).is_Rational:
            coefficient = sympy.expand(sympy.simplify(coefficient))
        for factor, c in coefficient.as_coefficients_dict().items():
            parts[factor][rows] = Fraction(c.p, c.q)
    return parts


def _by_values(
    forms: Mapping[Rows, Any],
    ring: Ring,
    fundamental: bool,
    no_limit: bool,
    progress: Progress,
) -> dict[Key, Any]:
    """Return the coefficients on the pure basis, or on the products of generators."""
    from generator.algebra.relations import Rewriter  # loads NumPy
    from generator.algebra.spans.products import in_order

    rewrite = Rewriter(ring, fundamental, no_limit, progress)
    total = collect(
        (product, factor * c)
        for factor, part in _rational_parts(forms).items()
        for product, c in rewrite(part).items()
    )
    return {k if fundamental else "".join(k): total[k] for k in in_order(total)}


def decompose(
    expression: Any,
    *,
    n: int | None = None,
    unitary: bool = False,
    pure: bool = False,
    fundamental: bool = False,
    no_limit: bool = False,
    progress: Progress = silent,
) -> Decomposition:
    """Write an invariant polynomial in the basis.

    Parameters
    ----------
    expression
        A formula such as ``"tr(rho(0, 1)**3)"``, a ``Polynomial``, or a SymPy
        polynomial in ``pauli_symbols`` or ``density_symbols``. Any other symbols in a
        SymPy polynomial count as constants.
    n
        The number of qubits, which is needed only if no name such as x_XZ gives it.
    unitary
        Write it in the basis of local unitary invariants, whose labels are diagrams.
    pure
        Write it in the pure basis. The two sides then agree on pure states only.
    fundamental
        Write it as a polynomial in the generators. If a relation links some products,
        the one that comes last in lexicographic order is never used.
    no_limit
        Lift the limits on time and memory.
    progress
        Wraps long loops, as ``tqdm.tqdm`` does.

    Returns
    -------
    Decomposition
        A dict of the exact non-zero coefficients, by label, in SymPy's numbers. Degrees
        may be mixed, and a constant term has the empty label. With ``fundamental``, the
        keys are tuples of labels.

    Raises
    ------
    NotInvariantError
        If H or S on some qubit changes the polynomial, or with ``unitary`` if T does.

    Examples
    --------
    >>> decompose("det(rho)", n=1)
    {'00': 1/4, '11': -1/4}
    >>> from generator import density_symbols
    >>> rho = density_symbols(1)
    >>> decompose((rho * rho).trace(), n=1, unitary=True)
    {'00': 1/2, 'aa': 1/2}
    >>> decompose("tr(rho**3)", n=1, fundamental=True)
    {('0', '0', '0'): 1/4, ('0', '11'): 3/4}
    >>> decompose("tr(rho**3)", n=1, pure=True)
    {'000': 1}
    >>> decompose(rho[0, 0], n=1)
    Traceback (most recent call last):
    generator.formulas.invariance.NotInvariantError: ... H on qubit 0 changes it
    """
    symbols = map(str, getattr(expression, "free_symbols", ()))
    if pure and any(re.fullmatch("psi_[0-9]+", name) for name in symbols):
        raise InputError(
            "amplitudes are not read; write psi_i*conjugate(psi_j) as rho_i_j, in a "
            "polynomial that is invariant on all states"
        )
    # Beside an x_w, a symbol such as p_1 is a constant and names no invariant.
    if (letters := variable_letters(expression)) and "x" not in letters:
        expression = as_text(expression)
    forms = _forms_of(expression, n, unitary, no_limit)
    if pure or fundamental:
        ring = ring_of(unitary=unitary, pure=pure)
        found = Decomposition(_by_values(forms, ring, fundamental, no_limit, progress))
    else:
        from sympy import Rational

        if unitary:
            forms = in_diagrams(forms, is_zero, no_limit, progress)
        found = Decomposition(
            (label_of(rows), Rational(c) if isinstance(c, Fraction) else c)
            for rows, c in by_degree(forms).items()
        )
    found.unitary = bool(unitary)
    return found
