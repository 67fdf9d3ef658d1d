"""Small tables for standard output, as text and as LaTeX."""

from collections.abc import Mapping, Sequence

_COLUMN_DIGITS = 44  # what one column of a two-column page holds
_PAGE_DIGITS = 66


def text_table(rows: Sequence[Sequence[str]], align: str) -> str:
    """Lay out rows in columns; ``align`` has a ``<`` or ``>`` for each."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    line = "  ".join(f"{{:{a}{width}}}" for a, width in zip(align, widths))
    return "\n".join([line.format(*row).rstrip() for row in rows])


def latex_number(value: int | float) -> str:
    """A number in math mode. Integers are exact, and floats have six digits."""
    if isinstance(value, int):
        return f"{value:,}".replace(",", r"\,") if abs(value) >= 10**4 else str(value)
    mantissa, _, exponent = f"{value:.6g}".partition("e")
    return rf"{mantissa} \times 10^{{{int(exponent)}}}" if exponent else mantissa


def _width(cell: str) -> float:
    """About how many digits wide a cell is, with its padding."""
    thin = cell.count(r"\,")
    return len(cell) - 1.6 * thin - cell.count("$") + 2.4


def latex_panels(
    corner: str,
    heads: Sequence[str],
    rows: Sequence[tuple[str, Sequence[str]]],
    *,
    comment: str,
) -> str:
    """A table of numbers, continued in further panels where it would be too wide."""
    from generator.emit.templating import fill

    stub = min(max(_width(name) for name, _ in rows), _COLUMN_DIGITS / 2)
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
        rows=rows,
        panels=panels,
        environment="tabular" if len(rows) <= 30 else "longtable",
    )


def latex_dimensions(
    qubits: Sequence[int],
    degrees: Sequence[int],
    counts: Mapping[tuple[int, int], int],
    *,
    symmetric: bool,
    unitary: bool,
) -> str:
    """The table of ``count --latex``."""
    group = f"local {'unitary' if unitary else 'Clifford'}"
    return latex_panels(
        r"$n \backslash r$",
        [str(r) for r in degrees],
        [
            (str(n), [f"${latex_number(counts[n, r])}$" for r in degrees])
            for n in qubits
        ],
        comment=f"Dimensions of the {'symmetric ' * symmetric}{group} invariants of "
        "degree r on n qubits.",
    )
