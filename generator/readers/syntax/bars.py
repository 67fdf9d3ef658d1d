"""Read the bars in the rows of a check matrix: X | Z, or X | Z | sign."""

import re
from collections.abc import Sequence

from generator.errors import InputError
from generator.readers.signs import Signs, read_signs
from generator.readers.syntax.rows import tidy
from generator.readers.syntax.text import Line, cells

_SIGN = r"([+-]1?|[012])"
_EDGE = r"[\s,;\[\]()|]*+"
_PLACES = (
    re.compile(rf"\|[\s,;]*{_SIGN}(?={_EDGE}$)"),
    re.compile(rf"^{_EDGE}{_SIGN}[\s,;]*\|"),
)
_LEADING = re.compile(r"^\[*([+-])(?=\s|[01]{2})")


def has_bars(lines: Sequence[Line]) -> bool:
    """Return True if any row has a bar that does not open a ket."""
    return any(re.search(r"\|(?![01]+[>\u27e9])", line.text) for line in lines)


def _widths(text: str) -> list[int]:
    """Return the number of entries in each of the parts that bars separate."""
    parts = filter(None, map(cells, tidy(text).split("|")))
    return [len(p) if (bits := "".join(p)).strip("01") else len(bits) for p in parts]


def _sign(line: Line) -> tuple[str, Line] | None:
    """Return the sign of a row and the row without it, or None if it has no sign."""
    third = line.text.count("|") > 1 and len(_widths(line.text)) == 3
    for place in _PLACES if third else [_LEADING]:
        if found := place.search(line.text):
            outside = re.sub(r"[^\[\]()]", "", found[0])
            rest = line.text[: found.start()] + outside + line.text[found.end() :]
            if len(set(_widths(rest))) == 1:
                return found[1], Line(line.number, rest)
    return None


def without_signs(lines: Sequence[Line]) -> tuple[list[Line], Signs | None]:
    """Return the rows without their signs, and the signs or None.

    Raise InputError if the bars do not divide a row into equal halves X and Z.
    """
    signed = [_sign(line) if "|" in line.text else None for line in lines]
    signs = None
    if any(signed):
        for line, found in zip(lines, signed):
            if not found and cells(line.text):
                raise InputError(f"{line} has no sign, as other rows do")
        texts = [found[0] for found in signed if found]
        signs = read_signs(texts, "the column of sign bits")
        lines = [found[1] if found else line for line, found in zip(lines, signed)]
    for line in lines:
        # One line may hold several rows, and a table may have a bar at every cell.
        several = re.search(r"\|.*\].*\||^[^|]*\[.*\|.*;.*\|", line.text)
        widths = [] if several or "|" not in line.text else _widths(line.text)
        if len(set(widths)) > 1 or (len(widths) > 2 and max(widths) > 1):
            raise InputError(
                f"the bars of {line} do not divide it as X | Z, or as X | Z | sign"
            )
    return list(lines), signs
