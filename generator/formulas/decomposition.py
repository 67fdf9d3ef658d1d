"""A user's own polynomial, written in the basis."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any

from generator.algebra.diagrams import Rows, code_name
from generator.algebra.notation import symbol, unbroken
from generator.algebra.rings.choice import ring_of
from generator.algebra.rings.groups import Group
from generator.algebra.selection import Coefficients
from generator.algebra.sizes import check_positive
from generator.algebra.unitary.solving import in_diagrams
from generator.display import latex
from generator.errors import InputError
from generator.formulas.formula import Formula
from generator.formulas.invariance import (
    NotInvariantError,
    is_zero,
    require_invariant,
    turned_qubit,
)
from generator.formulas.rings import as_forms, by_degree, label_of
from generator.formulas.syntax import VARIABLE, qubits_in
from generator.progress import Progress, silent
from generator.spelling import option


class Decomposition(Coefficients):
    """A dict from each label to its exact coefficient, as ``decompose`` returns it.

    ``unitary`` says that the labels are diagrams. It can be given to ``define=``.
    """

    unitary = False

    @property
    def _group(self) -> Group:
        return ring_of(unitary=self.unitary).group

    def to_sympy(self) -> Any:
        """Return the sum in SymPy, with a symbol such as ``p_11`` for each invariant.

        >>> decompose("tr(rho**2)", n=1).to_sympy()
        (p_00 + p_11)/2
        """
        import sympy

        letter = self._group.letter
        terms = (
            c * sympy.Symbol(code_name(letter, label)) if label else c
            for label, c in self.items()
        )
        return sympy.factor_terms(sympy.Add(*terms), clear=True)

    def _repr_latex_(self) -> str:
        pieces = latex_terms(self)
        more = latex.more_terms(len(self))
        return latex.formula(*latex.flow(map(unbroken, pieces), len(self), more=more))


def latex_terms(coefficients: Decomposition) -> Iterator[str]:
    """Yield the terms of a sum in math mode, each but the first with its sign."""
    import sympy

    if not coefficients:
        yield "0"
    for k, (label, c) in enumerate(coefficients.items()):
        negative = c.could_extract_minus_sign()
        size = -c if negative else c
        number = f"({sympy.latex(size)})" if size.is_Add else sympy.latex(size)
        name = symbol(coefficients._group.read(label)) if label else ""
        body = name if label and size == 1 else f"{number} {name}".strip()
        yield ("- " if negative else "+ " * (k > 0)) + body


def variable_letters(expression: Any) -> set[str]:
    """Return which of x, p and u begin the symbols of a SymPy polynomial.

    The set is empty unless a formula could name all those symbols.
    """
    names = [str(each) for each in getattr(expression, "free_symbols", ())]
    if hasattr(expression, "as_expr") and all(map(VARIABLE.fullmatch, names)):
        return {name[0] for name in names}
    return set()


def as_text(expression: Any) -> str:
    """Return a SymPy polynomial in names such as p_11 as a formula."""
    from generator.algebra.expressions import without_floats

    return str(without_floats(expression.as_expr()))


def size_of(texts: Iterable[str], n: int | None) -> int:
    """Return n, or else the number of qubits that a name in some formulas shows."""
    if n is None and (n := next(filter(None, map(qubits_in, texts)), None)) is None:
        raise InputError(f"give {option('n', ...)}, the number of qubits")
    return check_positive("n", n)


def _forms_of(
    expression: Any, n: int | None, unitary: bool, no_limit: bool
) -> Mapping[Rows, Any]:
    """Return the coefficients on the forms, once they are known to be invariant."""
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


def decompose(
    expression: Any,
    *,
    n: int | None = None,
    unitary: bool = False,
    no_limit: bool = False,
    progress: Progress = silent,
) -> Decomposition:
    """Write an invariant polynomial in the basis.

    Parameters
    ----------
    expression
        A formula such as ``"tr(rho(0, 1)**3)"``, a ``Polynomial``, or a SymPy
        polynomial in ``pauli_symbols`` or ``density_symbols``. Other symbols in that
        count as constants.
    n
        The number of qubits, which is needed only if no name such as x_XZ gives it.
    unitary
        Write it in the basis of local unitary invariants, whose labels are diagrams.
    no_limit
        Lift the limits on time and memory.
    progress
        Wraps long loops, as ``tqdm.tqdm`` does.

    Returns
    -------
    Decomposition
        A dict of the exact non-zero coefficients, by label, in SymPy's numbers. Degrees
        may be mixed, and a constant term has the empty label.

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
    >>> decompose(rho[0, 0], n=1)
    Traceback (most recent call last):
    generator.formulas.invariance.NotInvariantError: ... H on qubit 0 changes it
    """
    # Beside an x_w, a symbol such as p_1 is a constant and names no invariant.
    if (letters := variable_letters(expression)) and "x" not in letters:
        expression = as_text(expression)
    forms = _forms_of(expression, n, unitary, no_limit)
    if unitary:
        forms = in_diagrams(forms, is_zero, no_limit, progress)
    from sympy import Rational

    found = Decomposition(
        (label_of(rows), Rational(c) if isinstance(c, Fraction) else c)
        for rows, c in by_degree(forms).items()
    )
    found.unitary = bool(unitary)
    return found
