"""The table of ``census --latex``."""

from collections.abc import Mapping, Sequence
from typing import Any

from generator.algebra.notation import in_powers, signed_terms, symbol
from generator.reports.tables import latex_number
from generator.templating import fill


def _code(generators: Sequence[str], state: bool) -> str:
    """Format a state as the edges of its graph, and another code as its generators."""
    if not state:
        return " ".join(rf"\texttt{{{word}}}" for word in generators)
    edges = [
        rf"\mbox{{{i}--{j}}}"
        for i, word in enumerate(generators)
        for j, letter in enumerate(word)
        if letter == "Z" and i < j
    ]
    return ", ".join(edges) or "none"


def _enumerator(counts: Sequence[int]) -> str:
    terms = signed_terms(in_powers(counts, "z"), times="")
    return f"${' '.join(terms)}$"


def latex_census(data: Mapping[str, Any]) -> str:
    """Return a table with a row for each class, given what ``census --json`` prints."""
    state = data["k"] == 0
    rows = [
        (
            _code(each["generators"], state),
            latex_number(each["automorphisms"]),
            _enumerator(each["weight_enumerator"]),
        )
        for each in data["classes"]
    ]
    pairs = [
        {
            "name": name,
            "graphs": [_code(code, True) for code in pair["states"]],
            "symbol": symbol(pair["witness"]["label"], symmetric=name == "symmetric"),
            **pair["witness"],
        }
        for name, pair in data.get("pairs", {}).items()
        if pair
    ]
    return fill(
        "latex/census.tex.j2",
        n=data["n"],
        k=data["k"],
        rows=rows,
        widest=max((order for _, order, _ in rows), key=len),
        pairs=pairs,
    )
