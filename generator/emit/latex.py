"""Write invariants as a LaTeX document and a table."""

import re
from collections.abc import Iterator
from fractions import Fraction

from generator.algebra.basis import Basis
from generator.algebra.notation import (
    chunks,
    index_form_math,
    label_text,
    signed_terms,
    symbol,
    unbroken,
)
from generator.algebra.quantities import Quantities, Quantity
from generator.emit.banner import Job
from generator.emit.latex_math import TERMS_A_PARAGRAPH, polynomial_math
from generator.formulas.syntax import parse
from generator.formulas.typesetting import typeset
from generator.progress import Progress
from generator.templating import latex_frames, quantity_frames

_Row = tuple[int, str, str, str]  # the degree, the label, the index form and the count


def _flowing_rows(rows: list[_Row]) -> Iterator[str]:
    """Yield the rows of the table that breaks across pages, grouped by degree."""
    several, last = rows[0][0] != rows[-1][0], None
    for degree, label, formula, count in rows:
        if several and degree != last:
            yield f"\\lcGroup{{Degree {degree}}}\n"
        yield f"\\lcRow{{{label_text(label)}}}{{${formula}$}}{{{count}}}\n"
        last = degree


def _plain_rows(rows: list[_Row]) -> Iterator[str]:
    """Yield the rows of a plain ``tabular``, without line-break commands."""
    for _, label, formula, count in rows:
        # Long conditions break after a phantom sum, and end in a thin space.
        formula = formula.replace(r"\vphantom{\sum}", "").replace(r"\,\pen", r"\pen")
        yield f"\\texttt{{{label}}} & ${unbroken(formula)}$ & {count} \\\\\n"


def _expansions(basis: Basis) -> Iterator[str]:
    for invariant in () if basis.ring.group.contracts else basis:
        if invariant.polynomial is not None:
            first, *others = polynomial_math(invariant.polynomial)
            name = symbol(invariant.label, symmetric=basis.symmetric)
            yield f"\n\\invariant{{{name}}}{{{first}}}\n"
            yield from (f"\\continued{{{paragraph}}}\n" for paragraph in others)


def _fraction(size: Fraction) -> str:
    top, bottom = size.as_integer_ratio()
    return str(top) if bottom == 1 else rf"\tfrac{{{top}}}{{{bottom}}}"


def _equation(quantity: Quantity, n: int) -> Iterator[str]:
    """Yield the paragraphs of a quantity: its formula, its sum, and its group."""
    name, formula = quantity.label.replace("_", r"\_"), parse(quantity.formula, n)
    start = r"\medskip\noindent\hspace*{-2em}"
    yield rf"{start}$\mathtt{{{name}}} =\allowbreak {typeset(formula, n)}$"
    named = ((c, label and symbol(label)) for label, c in quantity.coefficients.items())
    first, *others = signed_terms(named, r"\,", _fraction)
    terms = [f" = {first}", *(rf"\allowbreak{term}" for term in others)]
    for some in chunks(terms, TERMS_A_PARAGRAPH):
        yield r"\noindent${}" + "\n".join(some) + "$"
    yield rf"\noindent It is unchanged by {quantity.group}."


def _texts(job: Job, progress: Progress) -> tuple[str, str]:
    basis = job.basis
    if isinstance(basis, Quantities):
        lines = (line for each in basis for line in _equation(each, basis.n))
        return quantity_frames(basis, "".join(f"{line}\\par\n" for line in lines))
    rows = [
        (
            invariant.form.r,
            invariant.label,
            index_form_math(invariant.form, symmetric=basis.symmetric),
            f"{invariant.monomials:,}",
        )
        for invariant in progress(basis.invariants, desc="LaTeX")
    ]
    rows.sort(key=lambda row: row[0])
    # Once the control words are removed, a letter is at most about 2/3 em wide.
    longest = max((formula for _, _, formula, _ in rows), key=len)
    letters = len(re.sub(r"\\(?:[a-zA-Z]+\d*|\*) ?|[_^{}]", "", longest))
    return latex_frames(
        basis,
        job.name,
        rows="".join(_flowing_rows(rows)),
        plain_rows="".join(_plain_rows(rows)) if job.bare else None,
        expansions="".join(_expansions(basis)),
        index_ems=8 + letters * 2 // 3,
    )


def render_latex(job: Job, progress: Progress) -> dict[str, str]:
    """Return a whole document, and its table as a fragment for ``\\input``.

    For quantities, their equations take the place of the table.
    """
    document, table = _texts(job, progress)
    banner = "".join(f"% {line}".rstrip() + "\n" for line in job.banner("latex"))
    return {
        f"{job.name}.tex": banner + document,
        f"{job.name}_table.tex": banner + table,
    }
