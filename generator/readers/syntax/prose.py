"""Telling a line of prose from a row or a header that is damaged."""

import re

from generator.readers.names import key_role, phrase_role
from generator.readers.remarks import CODE_PARAMETERS, SIZE
from generator.readers.syntax.text import cells, without_prompt

MAX_LENGTH = 2000

_PAULI = re.compile(r"[+-]?(?:[IXYZ_]{2,}|(?:[XYZ]\d+\*?)+)")
_NUMBER = re.compile(r"[+-]?\.?\d[\d.+\-eij%]*")
_MISSING = re.compile(r"(?i)nan|n/?a|null|none|missing|[?-]+")
_COLUMN_LABEL = re.compile(r"[a-z]|[a-z]+_?\d+|[01]+[>\u27e9]?")  # x, q0, 01>
_PROPER_NAME = re.compile(r"[A-Z][\w-]{2,}")
_CAPTION = re.compile(r"(?i)(table|fig\w*|example|run|experiment|sample)\b")
_OPENING = re.compile(r"[\w.]*[\s=(\[{]*")  # what may follow "code =" on its line
_OF_COLUMNS = {"re", "im", "abs", "phase", "value", "error", "index"}


def is_rule(text: str) -> bool:
    """Return True if a line only underlines a title."""
    return bool(re.fullmatch(r"[-=*~\u2500-\u257f]{3,}", text))


def is_prose(text: str) -> bool:
    """Return True if at least a third of a line is words, or if it is an underline."""
    if len(text) > MAX_LENGTH:
        return False
    found = cells(CODE_PARAMETERS.sub("", text))
    words = [c for c in found if re.search(r"[^\W\d]", c) and not _PAULI.fullmatch(c)]
    words = [c for c in words if not _NUMBER.fullmatch(c)]
    return 3 * len(words) >= len(found) > 0 or is_rule(text)


def is_lost_row(text: str) -> bool:
    """Return True if a line holds only marks of missing values, such as NaN."""
    return all(map(_MISSING.fullmatch, cells(text)))


def is_like_header(text: str, row: str) -> bool:
    """Return True if a line has a name for each cell of a row, and one is known."""
    names = cells(text.rstrip(":="))
    roles = set(map(phrase_role, names)) & _OF_COLUMNS
    if len(names) != len(cells(row)) or len(names) < 2:
        return False
    if any(c in text and c in row for c in ",;\t"):
        return bool(roles)
    return text.islower() and bool(roles - {"index"})


def _pattern(cell: str) -> str:
    """Return "X" for a Pauli string, and otherwise the cell with each number as 0."""
    if re.fullmatch(r"[+-]?[IXYZ][IXYZ_\d*]*", cell):
        return "X"
    return "0" if _NUMBER.fullmatch(cell) else re.sub(r"\d+", "0", cell)


def is_like_row(text: str, row: str) -> bool:
    """Return True if a line has as many cells as a row, and half or more are alike."""
    own, below = (cells(re.sub("[:=]", " ", each)) for each in (text, row))
    if len(own) != len(below) or not own or SIZE.fullmatch(text):
        return False
    if len(own) == 1:
        unknown = not (key_role(own[0]) or phrase_role(own[0]) or text[-1] in ":=")
        return unknown and len(own[0].lstrip("+-")) == len(below[0].lstrip("+-"))
    if len(own) == 2 and _pattern(below[1]) == "X" and (own[0] + below[0]).islower():
        return True  # two names, and only one of them before a Pauli string
    return 2 * sum(_pattern(a) == _pattern(b) for a, b in zip(own, below)) >= len(own)


def is_plain_title(text: str) -> bool:
    """Return True if a line is surely not data: a sentence, a name or column labels."""
    text = without_prompt(text)
    name, _, value = re.sub(r"\([^()=:]*\)", "", text).replace("=", ":").partition(":")
    if text.endswith(tuple(":=([{")) and _OPENING.fullmatch(value.strip()):
        return True
    if value:
        known = key_role(name) in ("harmless", "size", "k", "counts")
        return known or bool(_CAPTION.match(name))
    found = [cell for cell in cells(name) if cell != "-"]
    if any(map(_MISSING.fullmatch, found)):
        return False
    if len(found) == 1:
        return bool(key_role(name) or phrase_role(name) or _PROPER_NAME.fullmatch(name))
    if found and all(map(_COLUMN_LABEL.fullmatch, found)):
        return True
    spelt = any(not word.isupper() for word in re.findall(r"[^\W\d_]{3,}", name))
    return spelt and is_prose(text) and not re.search(r"[{}^#]", name)
