"""A line with the number of qubits, then one shot a line: ``Z 1 Y -1 X 1``."""

import re

import numpy as np

from generator.algebra.sizes import plural
from generator.errors import InputError, excerpt
from generator.readers.counts.lines import Block, Body, Head, title_notes
from generator.readers.counts.rows import digits, each_cell
from generator.readers.syntax.text import Line
from generator.states.measured import Digits, Measurements

_GAPS = ' \t,;"'
_GAP = f"[{_GAPS}]"
_PAIR = rf"[XYZxyz]{_GAP}++[+-]?+1(?:{_GAP}++|$)"
_SHOT = re.compile(rf"{_GAP}*+(?:{_PAIR})++")
_OPENING = re.compile(rf"{_GAP}*[A-Za-z]{_GAP}+[+-]?[01](?:{_GAP}|$)")
_SIZE = re.compile(rf"{_GAP}*(?:n *= *)?([1-9][0-9]{{0,8}}){_GAP}*")
_NO_GAPS = str.maketrans("xyz", "XYZ", _GAPS + "+")


def first_lines(head: Head) -> tuple[Line | None, Line] | None:
    """The line with the size, if there is one, and the first shot."""
    above = None
    for line in head.lines:
        size = above if above and _SIZE.fullmatch(above.text) else None
        # With no size above it, Z 1 may be an expectation value.
        if _OPENING.match(line.text) and (size or _qubits(line.text) > 1):
            return size, line
        above = line
    return None


def _size(line: Line) -> int:
    return int(re.sub(r"\D", "", line.text))


def _qubits(text: str) -> int:
    return len(re.findall(rf"\b[XYZxyz]{_GAP}+[+-]?[01]\b", text))


def opens_shots(head: Head) -> bool:
    """Whether there is a line with the size, and a shot of that size below it."""
    size, first = first_lines(head) or (None, None)
    if not size or not first or not _SHOT.fullmatch(first.text):
        return False
    return _size(size) == _qubits(first.text)


def _check_shot(text: str, n: int) -> None:
    if not _SHOT.fullmatch(text):
        rest = text[found.end() :] if (found := _SHOT.match(text)) else text
        raise InputError(
            f"{excerpt(rest, 24)} is not X, Y or Z with the eigenvalue 1 or -1"
        )
    if (size := text.count("1")) != n:
        raise InputError(f"the shot has {plural(size, 'qubit')}, and not {n}")


def _shots(block: Block, n: int) -> Digits:
    """A row for each shot, with the basis and the bit of each qubit in turn."""
    each_cell(lambda text: _check_shot(text, n), block.texts, block.place)
    text = "".join(block.texts).translate(_NO_GAPS)
    return digits(text.replace("1", "0").replace("-0", "1"), 2 * n)


def read(text: str, head: Head, size: Line | None, first: Line) -> Measurements:
    notes = list(title_notes(head.above((size or first).number)))
    n = _size(size) if size else _qubits(first.text)
    body = Body(text, first.number - 1, size.text if size else "")
    shots = np.concatenate([_shots(block, n) for block in body])
    counts = np.ones(len(shots), dtype=np.int64)
    notes += body.notes()
    return Measurements(shots[:, ::2], shots[:, 1::2], counts, "shot lines", (*notes,))
