"""Format estimated values as LaTeX, for a notebook."""

from collections.abc import Mapping, Sequence
from itertools import islice

from generator.display import latex, uncertainty
from generator.display.reprs import elided
from generator.values import long_labels


def _name(name: long_labels.Name) -> str:
    if long_labels.is_label(name.key):
        return latex.typed(name.key) + latex.text(elided(name.place, long_labels.LONG))
    return latex.text(elided(name.key, long_labels.LONG))


def estimate_lines(
    heads: Sequence[str],
    numbers: Mapping[str, uncertainty.Row],
    remarks: Mapping[str, str],
) -> list[str]:
    """Return a table of the first estimates, followed by the remarks on them."""
    keys = list(islice(numbers, latex.MAX_ROWS))
    rows, reasons = [], []
    for key, name in zip(keys, long_labels.names(keys)):
        cells = uncertainty.cells(numbers[key])
        rows.append([_name(name), *map(uncertainty.as_math, cells)])
        if key in remarks:
            reasons += latex.paragraph(f"{name} {remarks[key]}")
    shown = [latex.text(head) for head in ("label", *heads)]
    table = latex.table(shown, rows, len(numbers), "l" + "r" * len(heads))
    return [table, *reasons[: latex.MAX_LINES]]
