"""Print values a block at a time, since the text of millions would fill the memory."""

import json
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

from generator.algebra.rings.all_states import Ring
from generator.reports import tables

BLOCK = 100_000  # values; in LaTeX, each block is a table of its own


def _blocks(values: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """Yield the values in order, in blocks. No values give one empty block."""
    items = iter(values.items())
    for _ in range(0, max(len(values), 1), BLOCK):
        yield dict(islice(items, BLOCK))


def print_json(head: Mapping[str, Any], values: Mapping[str, Any], exact: bool) -> None:
    """Print one JSON object: ``head``, then the values, as strings if ``exact``."""
    print(json.dumps(head).removesuffix("}") + ', "values": {', end="")
    for k, block in enumerate(_blocks(values)):
        shown = {label: str(v) for label, v in block.items()} if exact else block
        print(", " * (k > 0) + json.dumps(shown)[1:-1], end="")
    print("}}")


def print_csv(values: Mapping[str, Any]) -> None:
    for k, block in enumerate(_blocks(values)):
        text = tables.csv_values(block)
        print(text.partition("\n")[2] if k else text)  # the heading comes once


def print_latex(values: Mapping[str, Any], ring: Ring) -> None:
    for block in _blocks(values):
        print(tables.latex_values(block, ring), end="")


def print_text(values: Mapping[str, Any]) -> None:
    left = max(map(len, ["label", *values]))
    right = max(len(tables.text_number(value)) for value in ["value", *values.values()])
    print(f"{'label':<{left}}  {'value':>{right}}")
    for block in _blocks(values):
        rows = ((label, tables.text_number(value)) for label, value in block.items())
        print("".join(f"{a:<{left}}  {b:>{right}}\n" for a, b in rows), end="")
