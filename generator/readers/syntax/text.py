"""Decode the bytes of a file, and split the text into lines of data and comments."""

import codecs
import csv
import re
from itertools import islice
from typing import NamedTuple

from generator.errors import excerpt
from generator.readers.foreign import own_errors

COMMENT_MARKS = "#%/`\\"  # a line with none of these has no comment

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PLAIN = {
    **dict.fromkeys([0x2212, *range(0x2010, 0x2015)], "-"),  # minus signs and dashes
    **dict.fromkeys([0xA0, 0x2007, 0x2009, 0x202F, 0x3000], " "),
    **dict.fromkeys([0x2018, 0x2019], "'"),
    **dict.fromkeys([0x201C, 0x201D], '"'),
    **dict.fromkeys([0xFEFF, 0x200B, 0x1A], ""),  # invisible marks
    0x1D456: "i",  # the italic i of typeset mathematics
    **{0x2080 + k: str(k) for k in range(10)},  # subscripts
    **{k: chr(k - 0xFEE0) for k in range(0xFF01, 0xFF5F)},  # full-width forms
}
# A Markdown fence is a whole line, since graph6 uses backticks too.
# A spreadsheet's #DIV/0! or #N/A is a bad entry, not the start of a comment.
# Julia writes the fraction 1/2 as 1//2.
_COMMENT = re.compile(
    r"#(?!N/A|[A-Z/0]+[!?])|%|(?<!\d)//|//(?!\d)|^```\w{0,12}\s*$|\\caption\b"
)
# A percent sign is no comment where it belongs to a number or to a column's name.
_PERCENT = re.compile(
    r"""(?<=[\d\\(\[_])%  # 5%, \% and value (%)
    | (?<=[\d.]\ )%(?=\ *(?:[-+.\d\xb1,;\t"')\]}]|$|[IXYZ]+\d*\W+\d.*%))  # 5 %
    | (?:(?<=[a-z])|(?<=[a-z]\ ))%(?=\ *(?:[,;\t]|$))  # value %
    """,
    re.VERBOSE,
)
_MAX_MARKS = 5000  # looked at on one line: a row of 4,096 percentages has fewer
_COLOUR = re.compile(r"\x1b\[[\d;]*m")  # copied from a terminal
_PROMPT = re.compile(
    r"(?:>>>|\.\.\.:?|\w{3,6}>|sage:|(?:In|Out) ?\[\d+\][:=]+)(?:\s+|$)"
)


class Line(NamedTuple):
    """A line that holds something, and its number in the file."""

    number: int
    text: str

    def __str__(self) -> str:
        return f"line {self.number} ({excerpt(self.text)})"


def decode(data: bytes) -> str | None:
    """Return the text of a file, or None if the file is binary.

    What is not UTF-8, UTF-16 or UTF-32 is read as cp1252. Older code pages differ from
    that only outside ASCII, which matters only in comments.
    """
    if b"\0\0\0\0\0\0\0\0" in data[:4096] or data.startswith(b"\x93NUMPY"):
        return None
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    high, low = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if (
        encoding == "utf-8" and max(high, low) > len(data[:4096]) / 8
    ):  # UTF-16 without its mark
        encoding = "utf-16-be" if high > low else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    return None if re.search(r"[\x00-\x08]", text) else text


def plain_lines(text: str) -> list[str]:
    """Return every line, with typographic characters replaced by plain ones."""
    plain = text if text.isascii() and "\x1a" not in text else text.translate(_PLAIN)
    plain = _COLOUR.sub("", plain) if "\x1b" in plain else plain
    return plain.replace("\r\n", "\n").replace("\r", "\n").split("\n")


def _comment_start(line: str) -> int | None:
    if not any(c in line for c in COMMENT_MARKS):
        return None
    for mark in islice(_COMMENT.finditer(line), _MAX_MARKS):
        place = mark.start()
        quoted = line.count('"', 0, place) % 2 and '"' in line[place:]
        if not quoted and not _PERCENT.match(line, place):
            return place
    return None


def split_comments(text: str) -> tuple[list[Line], list[Line]]:
    """Return the lines of data, and the comments without their marks such as #."""
    lines, comments = [], []
    for number, line in enumerate(plain_lines(text), start=1):
        if (start := _comment_start(line)) is not None:
            line, comment = line[:start], line[start:].strip(" \t#%/")
            if comment and not comment.startswith("```"):
                comments.append(Line(number, comment))
        if line.strip().strip(' \t,;"') and not re.fullmatch(r'"?sep=."?\s*', line):
            lines.append(Line(number, line.strip()))
    return lines, comments


def data_lines(text: str) -> list[Line]:
    """Return the lines without comments, except those blank or only separators."""
    return split_comments(text)[0]


def cells(text: str) -> list[str]:
    """Return the words of a line, split at spaces, separators, quotes and brackets."""
    return re.findall(r"""[^\s,;'"()\[\]{}|]+""", text)


def without_prompt(text: str) -> str:
    """Return a line without the prompt of Python, Julia, GAP or a notebook."""
    return text[prompt.end() :] if (prompt := _PROMPT.match(text)) else text


def numberings(count: int) -> tuple[list[str], list[str]]:
    """Return ``count`` row numbers as text, counted from 0 and counted from 1."""
    numerals = list(map(str, range(count + 1)))
    return numerals[:-1], numerals[1:]


def csv_cells(text: str, delimiter: str) -> list[str]:
    """Return the cells of one line of CSV, which may be in quotes."""
    with own_errors("its quotes do not make CSV"):
        [found] = csv.reader([text], delimiter=delimiter, skipinitialspace=True)
    return found
