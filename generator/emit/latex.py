"""The LaTeX back end."""

import re
from collections.abc import Iterator

from generator.algebra.basis import Basis
from generator.algebra.notation import index_form_math, label_text, symbol, unbroken
from generator.emit.banner import Job
from generator.emit.latex_math import polynomial_math
from generator.progress import Progress
from generator.templating import latex_frames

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
    """Yield the rows of a ``tabular``, which has no use for places to break."""
    for _, label, formula, count in rows:
        # Long conditions break after a phantom sum, and end in a thin space.
        formula = formula.replace(r"\vphantom{\sum}", "").replace(r"\,\pen", r"\pen")
        yield f"\\texttt{{{label}}} & ${unbroken(formula)}$ & {count} \\\\\n"


def _expansions(basis: Basis) -> Iterator[str]:
    for invariant in () if basis.unitary else basis:
        if invariant.polynomial is not None:
            first, *others = polynomial_math(invariant.polynomial)
            name = symbol(invariant.label, symmetric=basis.symmetric)
            yield f"\n\\invariant{{{name}}}{{{first}}}\n"
            yield from (f"\\continued{{{paragraph}}}\n" for paragraph in others)


def render_latex(job: Job, progress: Progress) -> dict[str, str]:
    """Return a whole document, and its table as a fragment for ``\\input``."""
    basis = job.basis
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
    # Less the control words, a letter is at most about two thirds of an em wide.
    longest = max((formula for _, _, formula, _ in rows), key=len)
    letters = len(re.sub(r"\\(?:[a-zA-Z]+\d*|\*) ?|[_^{}]", "", longest))
    document, table = latex_frames(
        basis,
        job.name,
        rows="".join(_flowing_rows(rows)),
        plain_rows="".join(_plain_rows(rows)) if job.bare else None,
        expansions="".join(_expansions(basis)),
        index_ems=8 + letters * 2 // 3,
    )
    banner = "".join(f"% {line}".rstrip() + "\n" for line in job.banner("latex"))
    return {
        f"{job.name}.tex": banner + document,
        f"{job.name}_table.tex": banner + table,
    }
