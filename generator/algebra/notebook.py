"""Write invariants and sums as a few lines of LaTeX, for display in a notebook."""

from collections.abc import Iterable, Sequence
from itertools import takewhile

from generator.algebra.diagrams import Labelled, initial, is_trace_power
from generator.algebra.notation import (
    factors_of,
    in_powers,
    index_form_math,
    monomials_math,
    signed_terms,
    symbol,
    unbroken,
)
from generator.algebra.words import Monomial
from generator.display import latex

INDEX_RANGE = r"(a, b, \ldots = X, Y, Z)"
_LABEL_LETTERS = 48  # of a label that can stand in a superscript
_MONOMIAL_LETTERS = 120


def _is_short(form: Labelled) -> bool:
    return form.n * (form.r + 1) <= _LABEL_LETTERS


def invariant_name(form: Labelled, *, symmetric: bool) -> str:
    """Return the symbol of an invariant, with M in place of a long label."""
    if _is_short(form):
        return unbroken(symbol(form, symmetric=symmetric))
    return r"\bar " * symmetric + initial(form) + "^{M}"


def index_line(form: Labelled, *, symmetric: bool) -> str:
    """Return as much of an invariant's index form as fits on one line."""
    if not _is_short(form):
        return r"\cdots"
    factors = factors_of(index_form_math(form, symmetric=symmetric))
    return latex.flow(factors, len(factors), more=r"\cdots", lines=1)[0]


def definition(form: Labelled, *, symmetric: bool, start: str = "") -> list[str]:
    """Return lines with an invariant's symbol and its index form.

    If the label is long, the lines list its non-zero rows instead.
    """
    start += invariant_name(form, symmetric=symmetric)
    if _is_short(form):
        factors = factors_of(index_form_math(form, symmetric=symmetric))
        end = "" if is_trace_power(form.label) else rf" \qquad {INDEX_RANGE}"
        return latex.flow(
            factors, len(factors), start=f"{start} =", more=r"\cdots", end=end
        )
    rows = [(qubit, row) for qubit, row in enumerate(form.rows) if row.strip("0")]
    start += latex.text(f", where M is {form.n} by {form.r}")
    return latex.listing(
        (f"M_{{{qubit}}} = {latex.typed(row)}" for qubit, row in rows),
        len(rows),
        start=start + latex.text(" with the non-zero rows " if rows else " and zero"),
        lines=3,
    )


def sum_lines(
    terms: Iterable[tuple[int, str]],
    count: int,
    *,
    start: str = "",
    end: str = "",
    lines: int = latex.MAX_LINES,
) -> list[str]:
    """Return lines that show as many terms of a sum as fit.

    A term is a coefficient and the text that it multiplies. ``count`` is the number of
    non-zero terms in the whole sum.
    """
    more = latex.more_terms(count)
    pieces = signed_terms(terms, r"\,", latex.number)
    return latex.flow(pieces, count, start=start, more=more, end=end, lines=lines)


def power_lines(
    coefficients: Sequence[int],
    variable: str,
    *,
    start: str = "",
    lines: int = latex.MAX_LINES,
) -> list[str]:
    """Return lines that show a polynomial in one variable, constant term first."""
    count = len(coefficients) - coefficients.count(0)
    return sum_lines(in_powers(coefficients, variable), count, start=start, lines=lines)


def fits_a_line(monomial: Monomial, n: int) -> bool:
    """Return True if a monomial is narrow enough to show on one line."""
    return len(set(monomial)) * (n + 1) <= _MONOMIAL_LETTERS


def spelt_terms(
    terms: Iterable[tuple[Monomial, int]], n: int
) -> Iterable[tuple[int, str]]:
    """Yield (coefficient, LaTeX) for each term, until a monomial is too wide."""
    for monomial, c in takewhile(lambda term: fits_a_line(term[0], n), terms):
        yield c, unbroken(monomials_math([monomial], n)[0])
