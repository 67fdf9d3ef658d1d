"""The results of ``decompose`` and ``relations``, as LaTeX to paste into a paper."""

from generator.algebra.notation import chunks
from generator.emit.latex_math import TERMS_A_PARAGRAPH
from generator.formulas.sums import Relation, latex_equation
from generator.formulas.syntax import parse
from generator.formulas.typesetting import typeset
from generator.templating import fill


def paragraphs(terms: list[str]) -> list[str]:
    """Split a sum into paragraphs that TeX can hold, and can break between terms."""
    parts = chunks(terms, TERMS_A_PARAGRAPH)
    first, *others = ("\n\\allowbreak ".join(each) for each in parts)
    return [first, *("{}" + each for each in others)]


def latex_sum(formula: str, n: int, terms: list[str]) -> str:
    """Return the equation of a formula and its sum of invariants. It needs amsmath."""
    first, *others = paragraphs(terms)
    lines = [rf"{typeset(parse(formula, n), n)} =\allowbreak {first}", *others]
    return fill(
        "latex/show.tex.j2", lines=lines, traces=False, left_out=False, variables=None
    ).rstrip()


def latex_relations(summary: str, relations: list[Relation]) -> str:
    """Return LaTeX with one equation for each relation."""
    equations = [paragraphs(latex_equation(each)) for each in relations]
    return fill("latex/relations.tex.j2", summary=summary, equations=equations).rstrip()
