"""Small tables for standard output, as text and as LaTeX."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from generator.algebra.rings.all_states import Ring
from generator.algebra.rings.groups import CLIFFORD
from generator.formulas.named import PURITIES

_IN_WORDS = {key for keys in PURITIES.values() for key in keys}
_PAGE_DIGITS = 66  # digits that fit on a line of LaTeX's article class
PAGE_ROWS = 30  # the most rows in one tabular, which cannot break across pages


def text_table(rows: Sequence[Sequence[str]], align: str) -> str:
    """Lay out rows in columns; ``align`` has a ``<`` or ``>`` for each."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    line = "  ".join(f"{{:{a}{width}}}" for a, width in zip(align, widths))
    return "\n".join([line.format(*row).rstrip() for row in rows])


def text_number(value: Any) -> str:
    """Format an exact number in full, and a float to ten significant digits."""
    return f"{value + 0.0:.10g}" if isinstance(value, float) else str(value)


def csv_values(values: Mapping[str, Any]) -> str:
    """Return labels and values as CSV in full precision, with quotes around text."""
    lines = (
        f'"{k}",{v!r}' if isinstance(v, int | float) else f'"{k}","{v}"'
        for k, v in values.items()
    )
    return "\n".join(["label,value", *lines])


def _latex_formula(value: Any) -> str:
    from sympy import latex, log

    top, bottom = value.as_numer_denom()
    if isinstance(top, log) and bottom == log(2):  # an entropy
        return rf"\log_2({_latex_formula(top.args[0])})"
    if len(str(value)) <= 24:
        return str(latex(value))
    # A long one is set on the line, where it can break.
    top, bottom = (f"({latex(v)})" if v.is_Add else latex(v) for v in (top, bottom))
    text = top if bottom == "1" else rf"{top}/\allowbreak {bottom}"
    return re.sub(r"(\d{8})(?=\d)", r"\1\\allowbreak ", text)


def latex_number(value: Any) -> str:
    """Format a number for math mode: a float to six digits, and any other exactly."""
    from generator.display.latex import full_number  # so that `count` starts without it

    if not isinstance(value, int | float):
        return latex_number(int(value)) if value.is_Integer else _latex_formula(value)
    return full_number(value)


def _width(cell: str) -> float:
    """Estimate the width of a cell with its padding, in digits."""
    thin = cell.count(r"\,")
    return len(cell) - 1.6 * thin - cell.count("$") + 2.4


def latex_panels(
    corner: str,
    heads: Sequence[str],
    rows: Sequence[tuple[str, Sequence[str]]],
    *,
    comment: str,
) -> str:
    """Return a LaTeX table, split into several if it is too wide or long for a page."""
    from generator.templating import fill

    stub = max(_width(name) for name in ("0000", *(name for name, _ in rows)))
    panels: list[list[int]] = []
    used = float("inf")
    for k, head in enumerate(heads):
        width = max(_width(head), *(_width(cells[k]) for _, cells in rows))
        if used + width > _PAGE_DIGITS:
            panels.append([])
            used = stub
        panels[-1].append(k)
        used += width
    return fill(
        "latex/panels.tex.j2",
        comment=comment,
        corner=corner,
        heads=heads,
        panels=[
            (columns, rows[k : k + PAGE_ROWS])
            for columns in panels
            for k in range(0, len(rows), PAGE_ROWS)
        ],
    )


def latex_dimensions(
    heads: Sequence[str],
    rows: Mapping[int, Sequence[int]],
    ring: Ring,
    *,
    fundamental: bool,
) -> str:
    """Return the table of ``count --latex``, with a row for each number of qubits."""
    counted = "Numbers of the fundamental" if fundamental else "Dimensions of the"
    return latex_panels(
        r"$n \backslash r$",
        heads,
        [(str(n), [f"${latex_number(d)}$" for d in row]) for n, row in rows.items()],
        comment=f"{counted} {ring.name} invariants of degree r on "
        f"{'pure states of ' * ring.pure}n qubits.",
    )


def key_heading(keys: Collection[str], ring: Ring) -> str:
    """Return the heading for a column of labels or of names of quantities."""
    from generator.values.long_labels import is_label  # `count` starts without it

    if keys and not any(map(is_label, keys)):
        return "Quantity"
    kind = "label" if ring.group == CLIFFORD and legend(keys) else ring.group.noun
    return ("symmetric " * ring.symmetric + kind).capitalize()


def legend(keys: Collection[str]) -> list[str]:
    """Return a list with the note that explains diagrams, if any key is a diagram."""
    from generator.values.legend import LEGEND, is_diagram  # `count` starts without it

    return [LEGEND] * any(map(is_diagram, keys))


def spoken_key(key: str) -> str:
    """Return the name of a purity or an entropy in words, and other keys unchanged."""
    if key not in _IN_WORDS:
        return key
    return key.replace("_", " ").capitalize().replace("Renyi", "R\xe9nyi")


def latex_key(key: str) -> str:
    """Format a label, or the name of a quantity, for LaTeX."""
    from generator.algebra.notation import label_text

    if key in _IN_WORDS:
        return spoken_key(key).replace("\xe9", r"\'e")
    return label_text(key).replace("_", r"\_")


def latex_values(values: Mapping[str, Any], ring: Ring) -> str:
    """Return the table of ``evaluate --latex``."""
    from generator.templating import fill

    # A long integer may break between its groups of digits.
    rows = [
        (latex_key(label), latex_number(value).replace(r"\,", r"\,\allowbreak "))
        for label, value in values.items()
    ]
    heading = key_heading(values, ring)
    narrow = all(len(k) + len(text_number(v)) <= 36 for k, v in values.items())
    digits = max((len(label) for label in values), default=0)
    # Its text, in digits, gives a value's width well enough: long ones wrap.
    length = max((len(text_number(value)) for value in values.values()), default=0)
    return fill(
        "latex/values.tex.j2",
        rows=rows,
        heading=heading,
        group=ring.group,
        remarks=legend(values),
        fractions=any(r"\frac" in value for _, value in rows),
        short=narrow and len(rows) <= PAGE_ROWS,
        widest_label=rf"\texttt{{{'0' * min(max(digits, len(heading)), 80)}}}",
        widest_value="0" * min(5 + length * 4 // 3, 80),
    )


def latex_separation(
    labels: Sequence[str],
    values: Sequence[Sequence[int | float]],
    sizes: Sequence[int],
    *,
    symmetric: bool,
) -> str:
    """Return the table of ``classify --latex``, and a key to its columns."""
    from generator.algebra.notation import symbol

    names = [f"f_{{{k}}}" for k in range(len(labels))]
    table = latex_panels(
        "Class",
        ["Size", *(f"${name}$" for name in names)],
        [
            (str(k), [str(size), *(f"${latex_number(value)}$" for value in row)])
            for k, (size, row) in enumerate(zip(sizes, values))
        ],
        comment="Invariants that tell the classes apart.",
    )
    key = ",\n".join(
        f"${name} = {symbol(label, symmetric=symmetric)}$"
        for name, label in zip(names, labels)
    )
    return table + f"\n\\medskip\n{{\\raggedright\\noindent\n{key}.\\par}}\n" * bool(
        key
    )
