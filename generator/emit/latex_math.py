"""A whole polynomial in LaTeX, in paragraphs that a page can hold."""

from generator.algebra.notation import chunks, monomials_math
from generator.algebra.polynomials import Polynomial

TERMS_A_PARAGRAPH = 600  # TeX holds a whole paragraph in memory


def polynomial_math(polynomial: Polynomial) -> list[str]:
    """Return a non-zero invariant in math mode, as one or more paragraphs.

    Each term has its own line of source, and TeX may break a line before each sign.
    """
    content, common, rest = polynomial.factored()
    outside, *inside = monomials_math([common, *(m for m, _ in rest.terms)], rest.n)
    front = f"{content if content > 1 else ''} {outside}".strip()
    terms = [
        (r"\allowbreak+ " if c > 0 else r"\allowbreak- ")
        + f"{abs(c)} " * (abs(c) > 1)
        + text
        for (_, c), text in zip(rest.terms, inside)
    ]
    first = terms[0].removeprefix(r"\allowbreak").removeprefix("+ ")
    if len(terms) == 1:
        return [first + front]
    terms[0] = rf"{front} \bigl({first}" if front else first
    terms[-1] += r"\bigr)" if front else ""
    paragraphs = ["\n".join(chunk) for chunk in chunks(terms, TERMS_A_PARAGRAPH)]
    return paragraphs[:1] + ["{}" + paragraph for paragraph in paragraphs[1:]]
