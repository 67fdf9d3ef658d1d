"""The results of ``decompose`` and ``relations``, as LaTeX to paste into a paper."""

from generator.algebra.notation import chunks
from generator.emit.latex_math import TERMS_A_PARAGRAPH
from generator.formulas.sums import Relation, latex_equation
from generator.formulas.syntax import parse
from generator.formulas.typesetting import typeset
from generator.templating import fill


def paragraphs(terms: list[str]) -> list[str]:
    """A sum in paragraphs that TeX can hold, with a place to break before each term."""
    parts = chunks(terms, TERMS_A_PARAGRAPH)
    first, *others = ("\n\\allowbreak ".join(each) for each in parts)
    return [first, *("{}" + each for each in others)]


def latex_sum(formula: str, n: int, terms: list[str]) -> str:
    """A formula and its sum of invariants. It needs amsmath."""
    first, *others = paragraphs(terms)
    lines = [rf"{typeset(parse(formula, n), n)} =\allowbreak {first}", *others]
    return fill(
        "latex/show.tex.j2", lines=lines, traces=False, left_out=False, variables=None
    ).rstrip()


def latex_relations(summary: str, relations: list[Relation]) -> str:
    """Some relations, each as an equation of its own."""
    equations = [paragraphs(latex_equation(each)) for each in relations]
    return fill("latex/relations.tex.j2", summary=summary, equations=equations).rstrip()
