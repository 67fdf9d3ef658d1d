"""The Molien series as text and as LaTeX."""

import re

from generator.algebra.notation import binomials, in_powers, signed_terms
from generator.algebra.series import Series, latex_name

_LINE = 40  # characters as printed; fits one column of a two-column page


def series_text(series: Series) -> str:
    """Return the series as one line that SymPy, Sage and Python can read."""
    numerator = " ".join(signed_terms(in_powers(series.numerator, "t", "**{}"), "*"))
    return f"({numerator})/({'*'.join(binomials(series.denominator, '**{}'))})"


def series_latex(series: Series) -> str:
    """Return the series as LaTeX for amsmath. A long numerator gets its own lines."""
    terms = list(signed_terms(in_powers(series.numerator, "t")))
    name, denominator = latex_name(series), "".join(binomials(series.denominator))
    if len(" ".join(terms)) <= _LINE:
        return rf"\[ {name} = \frac{{{' '.join(terms)}}}{{{denominator}}} \]"
    # TeX breaks the numerator by width. A coefficient longer than a line breaks too.
    broken = [
        r"\allowbreak " + re.sub(r"(\d{30})(?=\d)", r"\1\\penalty5000{}", term)
        for term in terms
    ]
    return "\n".join(
        [
            rf"\[ {name} = N(t) / D(t) \]",
            r"{\par\raggedright\binoppenalty=10000\hangindent=2em\noindent",
            "$D(t) = " + denominator.replace("(", r"\allowbreak(") + r"$\par",
            r"\hangindent=2em\noindent$N(t) =",
            *broken,
            r"$\par}",
        ]
    )
