"""Invariants and sums as the few lines of LaTeX that a notebook shows."""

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
    """The symbol of an invariant, with M in place of a long label."""
    if _is_short(form):
        return unbroken(symbol(form, symmetric=symmetric))
    return r"\bar " * symmetric + initial(form) + "^{M}"


def index_line(form: Labelled, *, symmetric: bool) -> str:
    """As much of the index form as fits one line."""
    if not _is_short(form):
        return r"\cdots"
    factors = factors_of(index_form_math(form, symmetric=symmetric))
    return latex.flow(factors, len(factors), more=r"\cdots", lines=1)[0]


def definition(form: Labelled, *, symmetric: bool, start: str = "") -> list[str]:
    """An invariant's symbol with its index form, or else with the rows of its form."""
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
    """The first of ``count`` non-zero terms, each a coefficient and its factor."""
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
    """A polynomial in one variable, from the constant up."""
    count = len(coefficients) - coefficients.count(0)
    return sum_lines(in_powers(coefficients, variable), count, start=start, lines=lines)


def fits_a_line(monomial: Monomial, n: int) -> bool:
    """Whether a monomial is narrow enough to show."""
    return len(set(monomial)) * (n + 1) <= _MONOMIAL_LETTERS


def spelt_terms(
    terms: Iterable[tuple[Monomial, int]], n: int
) -> Iterable[tuple[int, str]]:
    """Each coefficient with its monomial, up to the first that is too wide."""
    for monomial, c in takewhile(lambda term: fits_a_line(term[0], n), terms):
        yield c, unbroken(monomials_math([monomial], n)[0])
