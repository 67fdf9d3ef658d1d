"""Telling the first row of a table of numbers from a title above it."""

import re

from generator.errors import InputError
from generator.readers.remarks import CODE_PARAMETERS
from generator.readers.syntax.calls import CALL
from generator.readers.syntax.entries import parse_number
from generator.readers.syntax.rows import tidy
from generator.readers.syntax.text import Line, cells

_NUMBER_FIRST = re.compile(
    r"""[\s"'(\[{,;]*(?:[+-] ?)?\(*"""
    r"(\.?\d|sqrt|\u221a|(exp|cos|sin)\(|e\^|(nan|inf|[ij])\b)"
)
_KET_FIRST = re.compile(r"""["']?\|[01]+[>\u27e9]["']?[\s,;:]+[^\s,;|]*\d""")
# A name before a bracket may be a call, such as diag([...]), so it is no label.
LABEL = re.compile(r"[^\W\d].{0,120}?(?:[:=]\s*(?=[-+.\d\[{(])|\s(?=[\[{]))")


def looks_like_numbers(text: str) -> bool:
    bare = CALL.sub("", text, count=1)
    rest = bare[label.end() :] if (label := LABEL.match(bare)) else bare
    return bool(
        _NUMBER_FIRST.match(tidy(text))
        or _NUMBER_FIRST.match(rest)
        or _KET_FIRST.match(text)
    )


def is_title(text: str, following: str) -> bool:
    """Return True if a leading line is prose, and not data with a typo in it."""
    if _KET_FIRST.match(text):
        return False
    if not (text := tidy(text)):  # a name alone, as in "rho ="
        return True
    if not re.search(r"[^\W\d]", text):
        return bool(re.match(r'[\s,;"]*\|[01]+[>\u27e9]', text))
    if re.match(r"i[\s,;]+j\b|\d+[ -](qubit|vert|node|edge)", text):
        return True
    if CODE_PARAMETERS.match(text) and re.search("[a-z]{3}", text):
        return True
    if _NUMBER_FIRST.match(text):
        return False
    numbers = [parse_number(cell) is not None for cell in cells(text)]
    if not any(numbers) or LABEL.match(text):
        return True
    # A row with one spoilt entry still has the shape of the next row.
    same_shape = any(text.count(c) == following.count(c) > 0 for c in ",;\t")
    spoilt = 2 * sum(numbers) > len(numbers) or (
        same_shape and len(numbers) - sum(numbers) == 1
    )
    return not spoilt and bool(re.search(r"[^\W\d]{3}", text))


def holds_row(title: Line, below: Line) -> bool:
    """Return True if a title has a run of numbers as long as the row below it."""
    text = (
        CODE_PARAMETERS.sub(" code ", tidy(title.text))
        .replace(":", " ")
        .replace("=", " ")
    )
    row = cells(tidy(below.text[:2000]))
    if row and all(re.fullmatch("[01]{2,}", cell) for cell in row):
        return bool(re.search(rf"(?<![\d.])[01]{{{len(row[0])}}}", text))
    marks = "".join("-n"[parse_number(cell) is not None] for cell in cells(text))
    opened = sum(map(text.count, "[{(")) > sum(map(text.count, "]})"))
    return "n" * (1 if opened else max(len(row), 1)) in marks and not re.match(
        r"i\W+j", text
    )


def as_row(title: Line) -> Line:
    """Return the row after a title's label. Raise InputError if it has no label."""
    if not (label := LABEL.match(title.text)):
        raise InputError(f"{title} may be a title or data; put # before a title")
    return Line(title.number, title.text[label.end() :])
