"""Finding the header of a table: a line of names that fits the rows below it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from generator.readers.names import phrase_role, plain_name
from generator.readers.syntax.entries import parse_number
from generator.readers.syntax.prose import is_prose
from generator.readers.syntax.rows import number_cell, split_cells
from generator.readers.syntax.text import Line, csv_cells, numberings
from generator.readers.syntax.titles import MAX_TITLES
from generator.readers.syntax.words import is_word, one_word

BIT_COLUMN = re.compile(r"([xz]) ?(\d{1,9})?")
UNCERTAINTY = re.compile(r"\s*(?:\xb1|\+/-|\+-)\s*[\d.e+%-]+$")

_MAX_LENGTH = 20_000  # of a header: two names for each of 1,024 qubits
_OF_WORDS = {"stabilizers", "words", "hx", "hz"}
_OF_ENTRIES = {"re", "im", "abs", "value", "probability", "counts"}
_MAY_REPEAT = ("", "harmless", "index", "error", "bit")
_ENOUGH = [{"re"}, {"value"}, {"abs", "phase"}, {"probability", "phase"}]
_ENOUGH += [{"source", "target"}, {"row", "column"}, {"x half", "z half"}]
# With nothing better beside them, these show that the table is no state.
_TOO_LITTLE = {"counts", "outcome", "probability", "im", "phase", "abs"}
_LONE_NAME = re.compile(r"(?i)probabilit(y|ies)|probs?|counts|index|im(ag)?|phase")


class Header(NamedTuple):
    """A line of column names, and the lines above and below it."""

    line: Line
    names: list[str]
    titles: Sequence[Line]
    rows: Sequence[Line]

    def cells(self, text: str) -> list[str]:
        """Return the cells of a row, without empty ones past the last column."""
        width, head = len(self.names), self.line.text
        if re.fullmatch(r"\([^()]*[,;][^()]*\),?", text):
            text = text.rstrip(",")[1:-1]
        decimal = "," not in head and not re.search(r"(?<!\d),|,(?!\d)", text)
        delimiter = next((c for c in ";\t," if c in text and c in head), None)
        delimiter = delimiter or next((c for c in ";," if c in text), None)
        if delimiter == "," and decimal and len(text.split()) == width:
            delimiter = None
        found = _delimited(text, delimiter) if delimiter else text.split()
        if not delimiter and len(found) > width:  # as in 0.6 + 0.8i
            found = split_cells(text, True)
        while len(found) > width and not found[-1]:
            found.pop()
        return found


def _delimited(text: str, delimiter: str) -> list[str]:
    return [cell.strip(" \t'") for cell in csv_cells(text, delimiter)]


def header_cells(text: str) -> list[str]:
    """Return the names in a header line."""
    if delimiter := next((c for c in ";\t," if c in text), None):
        found = [cell.strip(" \t\"'") for cell in text.split(delimiter)]
    else:
        joined = re.sub(r" +(?=[(\[%]|parts?\b)", "_", text)
        found = [cell.strip("\"'") for cell in joined.split()]
    return found[: max((k + 1 for k, cell in enumerate(found) if cell), default=0)]


def _is_number(cell: str) -> bool:
    value = parse_number(number_cell(UNCERTAINTY.sub("", cell)))
    return value is not None and bool(cell.strip("I"))  # I and II are Pauli strings


def _is_data(cell: str) -> bool:
    return _is_number(cell) or is_word(cell)


def has_bit_columns(names: Sequence[str], row: Sequence[str]) -> bool:
    """Return True if columns such as x0, x1, z0, z1, or just x and z, hold bits."""
    named = [(BIT_COLUMN.fullmatch(plain_name(n)), c) for n, c in zip(names, row)]
    bits = [m[1] for m, cell in named if m and re.fullmatch(r"[01][01 ]*", cell)]
    return bits.count("x") == bits.count("z") == sum(bool(m) for m, _ in named) / 2 > 0


def _fits(roles: list[str], row: list[str]) -> bool:
    """Return True if a row's cells suit the roles, and those make a known table."""
    numbers = [_is_number(cell) for cell in row]
    words = [not number and is_word(one_word(c)) for number, c in zip(numbers, row)]
    for role, word, number in zip(roles, words, numbers):
        if (role in _OF_WORDS and not word) or (role in _OF_ENTRIES and not number):
            return False
    if all(words):  # a list of Pauli strings under a title, unless the others are named
        return bool(_OF_WORDS & set(roles) and {"harmless", "logical"} & set(roles))
    return (
        any(role in _OF_WORDS for role in roles)
        or any(each <= set(roles) for each in _ENOUGH)
        or (all(roles) and bool(_TOO_LITTLE & set(roles)))
    )


def _are_names(header: Header, roles: list[str], is_comment: bool) -> bool:
    """Return True if a line names columns, and is not prose with such words in it."""
    text, row = header.line.text, header.rows[0].text
    if re.search(r"\b[IXYZ]{2,}\b|(?:^|[,;\t])\s*[-+.]?\d", text):
        return False
    if not is_comment and any(c in text and c in row for c in ",;\t"):
        return True
    telling = [role.replace("value", "re") for role in roles if role not in _MAY_REPEAT]
    worded = _OF_WORDS & set(roles) and sum(map(bool, roles)) > 1 and "bit" not in roles
    return len(set(telling)) == len(telling) and bool(all(roles) or worded)


def _header(
    line: Line, titles: Sequence[Line], rows: Sequence[Line], is_comment: bool
) -> Header | None:
    if len(line.text) > _MAX_LENGTH or rows[0].text[0] in "[{":
        return None
    header = Header(line, names := header_cells(line.text), titles, rows)
    if len(names) == 1:  # a title, unless it is just that word
        return header if _LONE_NAME.fullmatch(names[0]) and not is_comment else None
    sample = [header.cells(row.text[:_MAX_LENGTH]) for row in rows[:3]]
    wider = max(map(len, sample)) == len(names) + 1
    firsts = [row[0] for row in sample if row and wider]
    if firsts in numberings(len(sample)):
        header = header._replace(names=(names := ["", *names]))  # as pandas and R do
    whole = [row for row in sample if len(row) == len(names)]
    roles = [
        "bit" if BIT_COLUMN.fullmatch(plain_name(n)) else phrase_role(n) for n in names
    ]
    named = _are_names(header, roles, is_comment)
    if named and any(has_bit_columns(names, row) for row in whole):
        return header
    if all(map(is_word, names)):  # one row of expectation values
        alone = len(rows) == len(whole) == 1 and not is_comment
        return header if alone and all(map(_is_number, whole[0])) else None
    if named and any(_fits(roles, row) for row in whole):
        return header
    # Rows that are too short or too damaged to fit are refused, and not read some other
    # way. But words such as "re im" may also stand over entries that hold both.
    plain = not re.search("[ij(]", rows[0].text.lower()) and len(sample[0]) <= len(
        names
    )
    delimited = not is_comment and re.search("[,;\t]", line.text)
    numeric = (
        all(roles) and _is_number(sample[0][0]) and _fits(roles, ["0"] * len(roles))
    )
    return header if named and delimited and plain and numeric else None


def find_header(lines: Sequence[Line], comments: Sequence[Line]) -> Header | None:
    """Return the header, or None. It is the last title, or a comment above the data."""
    found = None
    for k, first in enumerate(lines[: MAX_TITLES + 1]):
        if k:
            found = _header(lines[k - 1], lines[: k - 1], lines[k:], False) or found
            if not is_prose(lines[k - 1].text):
                break
        start = lines[k - 1].number if k else 0
        between = [each for each in comments if start < each.number < first.number]
        for comment in between[-MAX_TITLES:]:
            found = _header(comment, lines[:k], lines[k:], True) or found
        if found and any(map(_is_data, found.cells(first.text[:_MAX_LENGTH]))):
            break
    return found
