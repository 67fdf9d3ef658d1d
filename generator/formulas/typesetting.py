"""A formula in LaTeX, with just the brackets that keep the shape of its tree."""

from collections.abc import Iterable
from decimal import Context
from itertools import pairwise

from generator.algebra.notation import LATEX_TIMES, chunks, symbol
from generator.algebra.words import word
from generator.formulas.syntax import MAX_DIGITS
from generator.formulas.tree import Node

_OPERATORS = {
    "tr": r"\operatorname{Tr}",
    "det": r"\det",
    "flip": r"\operatorname{flip}",
    "re": r"\operatorname{Re}",
    "im": r"\operatorname{Im}",
}
_BREAK = r"\allowbreak "


def _listed(qubits: Iterable[int]) -> str:
    return ",".join(map(str, qubits))


def _decimal(node: Node) -> str:
    """Return a number in full. It was typed as a decimal, so its digits end."""
    value = Context(prec=2 * MAX_DIGITS).divide(*node.value.as_integer_ratio())
    return _BREAK.join(map(str, chunks(f"{value:f}", 20)))


def _within(node: Node, n: int, *loose: str) -> str:
    """Return an operand, in brackets if it is of a kind that binds too loosely."""
    text = typeset(node, n)
    return f"({text})" if node.kind in loose else text


def _sum(node: Node, n: int) -> str:
    text = _within(node.operand, n, "sum")
    for term in node.operands[1:]:
        sign, term = ("-", term.operand) if term.kind == "negative" else ("+", term)
        text += rf" \allowbreak{sign} {_within(term, n, 'sum', 'negative')}"
    return text


def _product(node: Node, n: int) -> str:
    text = _within(node.operand, n, "sum", "product")
    for before, factor in pairwise(node.operands):
        divides = factor.kind == "inverse"
        own = factor.operand if divides else factor
        piece = _within(own, n, "sum", "product", "negative")
        # Side by side, 1/2 x would read as 1/(2x), and 2 3 as 23.
        needs_dot = piece[0].isdigit() or before.kind == "inverse"
        text += "/" if divides else rf" \cdot {_BREAK}" if needs_dot else LATEX_TIMES
        text += piece
    return text


def typeset(node: Node, n: int) -> str:
    r"""Return a formula on n qubits in math mode.

    >>> from generator.formulas.syntax import parse
    >>> print(typeset(parse("tr(pt(rho(0, 1), 1)**3)/2", 3), 3))
    \operatorname{Tr}((\rho_{0,1}^{T_{1}})^{3})/2
    """
    match node.kind:
        case "number":
            return _decimal(node)
        case "coordinate":
            return f"x_{{{word(node.value, n)}}}"
        case "label" | "sym":
            return symbol(node.value, symmetric=node.kind == "sym")
        case "rho":
            return r"\rho" + f"_{{{_listed(node.value)}}}" * (len(node.value) < n)
        case "sum":
            return _sum(node, n)
        case "product":
            return _product(node, n)
        case "negative":
            return "-" + _within(node.operand, n, "sum", "product", "negative")
        case "power":
            loose = "sum", "product", "negative", "power", "pt", "label", "sym"
            base = _within(node.operand, n, *loose, *_OPERATORS)
            return f"{base}^{{{node.value}}}"
        case "pt":
            inner = typeset(node.operand, n)
            inner = inner if node.operand.kind == "rho" else f"[{inner}]"
            return f"{inner}^{{T_{{{_listed(node.value)}}}}}"
    return f"{_OPERATORS[node.kind]}({typeset(node.operand, n)})"
