"""A line with the number of qubits, then one shot a line: ``Z 1 Y -1 X 1``."""

import re

from generator.algebra.sizes import plural
from generator.errors import InputError, excerpt
from generator.readers.counts.lines import Body, Head, title_notes
from generator.readers.counts.rows import Rows, each_cell
from generator.readers.syntax.text import Line
from generator.states.measured import Measurements

_GAPS = ' \t,;"'
_GAP = f"[{_GAPS}]"
_PAIR = rf"[XYZxyz]{_GAP}++[+-]?+1(?:{_GAP}++|$)"
_SHOT = re.compile(rf"{_GAP}*+(?:{_PAIR})++")
_OPENING = re.compile(rf"{_GAP}*[A-Za-z]{_GAP}+[+-]?[01](?:{_GAP}|$)")
_SIZE = re.compile(rf"{_GAP}*(?:n *= *)?([1-9][0-9]{{0,8}}){_GAP}*")
_NO_GAPS = str.maketrans("xyz", "XYZ", _GAPS + "+")


def first_lines(head: Head) -> tuple[Line | None, Line] | None:
    """Return the line that gives n (or None) and the first shot; None if no shot."""
    above = None
    for line in head.lines:
        size = above if above and _SIZE.fullmatch(above.text) else None
        # With no size above it, Z 1 may be an expectation value.
        if _OPENING.match(line.text) and (size or _qubits(line.text) > 1):
            return size, line
        above = line
    return None


def _qubits(text: str) -> int:
    return len(re.findall(rf"\b[XYZxyz]{_GAP}+[+-]?[01]\b", text))


def _check_shot(text: str, n: int) -> None:
    if not _SHOT.fullmatch(text):
        rest = text[found.end() :] if (found := _SHOT.match(text)) else text
        raise InputError(
            f"{excerpt(rest, 24)} is not X, Y or Z with the eigenvalue 1 or -1"
        )
    if (size := text.count("1")) != n:
        raise InputError(f"the shot has {plural(size, 'qubit')}, and not {n}")


def read(text: str, head: Head, size: Line | None, first: Line) -> Measurements:
    notes, rows = list(title_notes(head.above((size or first).number))), Rows()
    n = int(re.sub(r"\D", "", size.text)) if size else _qubits(first.text)
    for block in (body := Body(text, first.number - 1, size.text if size else "")):
        each_cell(lambda text: _check_shot(text, n), block.texts, block.place)
        bare = "\n".join(block.texts).translate(_NO_GAPS)
        shots = bare.replace("1", "0").replace("-0", "1").split()
        rows.add([s[::2] for s in shots], [s[1::2] for s in shots], None, block.place)
    return rows.measurements("shot lines", [*notes, *body.notes()])
