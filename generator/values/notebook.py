"""Estimated values as the lines that a notebook shows."""

from collections.abc import Mapping
from itertools import islice

from generator.display import latex, uncertainty
from generator.display.reprs import elided
from generator.values import long_labels


def _name(name: long_labels.Name) -> str:
    if long_labels.is_label(name.key):
        return latex.typed(name.key) + latex.text(elided(name.place, long_labels.LONG))
    return latex.text(elided(name.key, long_labels.LONG))


def estimate_lines(
    columns: Mapping[str, Mapping[str, float] | None], undefined: Mapping[str, str]
) -> list[str]:
    """The first rows of a table, and why any of them is undefined.

    The columns are the values, the errors, the target and the distances, by their
    heads. The last two may be None.
    """
    given = {head: column for head, column in columns.items() if column is not None}
    values = next(iter(given.values()))
    keys = list(islice(values, latex.MAX_ROWS))
    rows, reasons = [], []
    for key, name in zip(keys, long_labels.names(keys)):
        cells = uncertainty.cells(*(column[key] for column in given.values()))
        rows.append([_name(name), *map(uncertainty.as_math, cells)])
        if key in undefined:
            reasons += latex.paragraph(f"{name} is undefined: {undefined[key]}")
    heads = [latex.text(head) for head in ("label", *given)]
    table = latex.table(heads, rows, len(values), "l" + "r" * len(given))
    return [table, *reasons[: latex.MAX_LINES]]
