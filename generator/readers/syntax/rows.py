"""Tables of numbers as NumPy, MATLAB, Mathematica and spreadsheets write them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from math import isqrt

import numpy as np

from generator.errors import InputError, excerpt
from generator.readers.arrays import Table
from generator.readers.syntax.calls import CONTAINERS
from generator.readers.syntax.entries import REAL, parse_number
from generator.readers.syntax.text import Line, csv_cells, without_prompt
from generator.states.precision import Array, Digits

_WRAPPERS = re.compile(
    rf"\b(?:[a-z]{{1,8}}\.)?(?:{CONTAINERS})(?=[(\[])|(?:, ?)?\bdtype=[\w.]+"
)
_BITS = {"true": "1", "false": "0", "0*z(2)": "0", "z(2)^0": "1"}  # as NumPy and GAP
_BIT = re.compile(r"(?:np\.|\b)(true|false)_?\b|(0\*z\(2\)|z\(2\)\^0)")
_DOT = re.compile(r"(?<![^\s|\[])[.\N{DOT OPERATOR}](?![^\s|\]])")  # a zero
_PAIR = re.compile(r"\(([^(),]+),([^(),]+)\)")
# The spaces inside "1 + 2 i" do not separate two entries.
_SPACED_SIGN = re.compile(r"(?<=[\w.>)]) +([+-]) +(?=[\w.<(-])")
_SPACED_UNIT = re.compile(r"(?<=[0-9.]) +(?=(?:[ij]|im)\b)")
_PERCENT = re.compile(r"^([+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]+)) ?%$")
_PADDED_IMAGINARY = re.compile(rf"(?<=[0-9.]) +(?=[+-]{REAL}j)")


Row = tuple[int, list[str]]  # a line's number and the cells on it


@dataclass(frozen=True)
class Rows:
    """The cells of a text. If ``side`` is set, they are the (re, im) pairs of a matrix.

    That matrix has ``side`` rows and columns.
    """

    rows: list[Row]
    side: int | None = None


def tidy(text: str) -> str:
    """Return a line in lower case, without prompts and wrappers such as ``array``."""
    text = without_prompt(text).lower().replace("*^", "e").replace("//", "/")
    text = text.replace(" %", "%")
    if any(letter in text for letter in "acdfpstz="):
        text = _WRAPPERS.sub("", text)
        text = re.sub(r"^[^\W\d]\w*\s*:?=\s*(?=[\[{(]|$)", "", text)
        text = _BIT.sub(lambda bit: _BITS[bit[1] or bit[2]], text)
        text = re.sub(r"(?<=[\d.])f(?=-?\d)", "e", text)  # Julia's single precision
        for _ in range(4):
            text = re.sub(r"(sqrt|exp|cos|sin)\[([^\[\]]*)\]", r"\1(\2)", text)
    if not text.isascii() or not text.strip(" \t1.|[]"):
        text = _DOT.sub("0", text)
    return text


def split_cells(text: str, decimal_comma: bool) -> list[str]:
    """Return the cells of one row. With ``decimal_comma``, commas do not split it."""
    delimiter = (
        ";" if ";" in text else "," if "," in text and not decimal_comma else None
    )
    # The plain tests spare a large file the slower patterns.
    if "+ " in text or "- " in text:
        text = _SPACED_SIGN.sub(r"\1", text)
    if delimiter and " " in text.replace(f"{delimiter} ", ""):
        text = _PADDED_IMAGINARY.sub("", _SPACED_UNIT.sub("", text))
    if delimiter is None:
        found = re.sub("[\"']", "", text).split()
    elif '"' in text:
        found = csv_cells(text, delimiter)
    else:
        found = text.split(delimiter)
    found = [cell.strip(" \t'").replace(",", ".") for cell in found]
    while found and not found[-1]:
        found.pop()
    return found


def number_cell(value: object) -> str:
    """Return a single value as the text of a cell that ``parse_rows`` takes."""
    text = str(value).lower()
    if not text.strip("0123456789.+-ej"):
        return text
    text = _SPACED_UNIT.sub("", _SPACED_SIGN.sub(r"\1", tidy(text)))
    return _PADDED_IMAGINARY.sub("", text).strip(" '").replace(",", ".")


def _check_one_array(text: str) -> None:
    """Refuse a nested list that closes while more rows follow."""
    depth, nested = 0, False
    for bracket in re.findall(r"[\[\]{}]", text):
        if nested and not depth:
            raise InputError(
                "it holds more than one array; head them as real and imag, or as Hx "
                "and Hz"
            )
        depth += 1 if bracket in "[{" else -1
        nested = nested or depth > 1


def _bracketed(lines: Sequence[Line]) -> Iterator[Row]:
    """Yield the rows of nested lists, which may wrap, or of a MATLAB matrix."""
    text = "\n".join(line.text for line in lines)
    # Parentheses without a comma belong to an entry, as in (1+i)/2, and not to a row.
    for _ in range(4):
        text = re.sub(r"\(([^(),\[\]]*)\)", r"<\1>", text)
    # NumPy pads all but its widest entry, as in "0.5 +0.j", and gives every entry a j.
    joined = _PADDED_IMAGINARY.sub("", text)
    if re.search(rf"[0-9.][+-]{REAL}j", text) and not re.search(
        r"[0-9.][\s\]]", joined
    ):
        text = joined
    opened, closed = (sum(map(text.count, marks)) for marks in ("[{(", "]})"))
    if opened != closed:
        raise InputError("its brackets do not match, so it may be cut short")
    _check_one_array(text)
    groups = list(re.finditer(r"[\[{(]([^\[\]{}()]*)[\]})]", text))
    if stray := re.search(
        r"[^\[\]{}(),;\s]+", re.sub(r"[\[{(][^\[\]{}()]*[\]})]", "", text)
    ):
        raise InputError(f"{excerpt(stray[0])} stands outside the rows")
    line = position = 0
    for group in groups:
        line += text.count("\n", position, group.start())
        position = group.start()
        # Inside one pair of brackets, MATLAB ends a row at a semicolon or a new line,
        # while NumPy merely wraps a long vector.
        body = group[1]
        rows = [
            split_cells(row, False) for row in re.split("[;\n]", body) if row.strip()
        ]
        square = len(groups) == 1 and all(len(row) == len(rows) for row in rows)
        if ";" not in body and (not square or re.search(r"j|,\s*\n", body)):
            rows = [[cell for row in rows for cell in row]]
        yield from ((lines[line].number, row) for row in rows)


def _packed_bits(lines: Sequence[Line]) -> bool:
    """Return True if bits are written with no separators, as in 1001|0110."""
    if not all(re.fullmatch(r"[01|\s]+", line.text) for line in lines):
        return False
    words = [line.text.split() for line in lines]
    return any(
        "|" in line.text or re.search(r"\b0[01]", line.text) for line in lines
    ) or all(len(row) == 1 and len(row[0]) > 1 for row in words)


def _without_bar(text: str) -> str:
    """Make the bar of [X | Z] an ordinary separator."""
    if "|" not in text or re.search(r"\|[01]+[>\u27e9]", text):
        return text
    # Inside brackets, a semicolon ends a row.
    separators = "," if "[" in text else ",;"
    separator = next((c for c in separators if c in text), " ")
    return re.sub(r"[\s,;]*\|[\s,;]*", separator, text)


def _side(lines: Sequence[Line], count: int) -> int | None:
    """Return the side of the square matrix that ``count`` pairs form, or None."""
    side = isqrt(count)
    text = "".join("".join(line.text.split()) for line in lines)
    if side < 2 or side**2 != count:
        return None
    if not re.match(r"[\[{]|\([\[(]", text):  # as C++ and Fortran print them
        return (
            side if [len(_PAIR.findall(t)) for _, t in lines] == [side] * side else None
        )
    # In nested lists, each row is a list of pairs.
    shape = re.sub(r"[\[{(][^\[\]{}()]*[\]})]", "p", text)
    rows = re.findall(r"[\[{(]([p,]+)[\]})]", shape)
    return side if [row.count("p") for row in rows] == [side] * side else None


def split_rows(lines: Sequence[Line], *, decimal_comma: bool) -> Rows:
    """Split lines into rows of cells, in any of the supported layouts."""
    lines = [Line(number, tidied) for number, text in lines if (tidied := tidy(text))]
    if not lines:
        raise InputError("it holds no numbers")
    for line in lines:
        if "..." in line.text or re.search("[\u2026\u22ee\u22ef]", line.text):
            raise InputError(f"{line} is shortened: the dots are not a number")
    packed = _packed_bits(lines)
    lines = [Line(number, _without_bar(text)) for number, text in lines]
    opening = r"[\[{]|\(\s*([\[(]|$)|\([^()]*,"
    side = None
    if packed:
        rows = [(number, re.findall("[01]", text)) for number, text in lines]
    elif re.match(opening, lines[0].text) and not decimal_comma:
        rows = list(_bracketed(lines))
        if all(len(row) == 2 for _, row in rows):
            side = _side(lines, len(rows))
    else:
        rows = [(number, split_cells(text, decimal_comma)) for number, text in lines]
    if not rows or not rows[0][1]:
        raise InputError("it holds no numbers")
    return Rows(rows, side)


def _exact_rows(rows: Sequence[Row]) -> Array:
    from generator.readers.syntax.exact_entries import exact_number

    number = cache(exact_number)
    return np.array([list(map(number, row)) for _, row in rows], dtype=object)


def parse_rows(rows: Sequence[Row], place: str = "line") -> Table:
    """Read cells as numbers, and name the place of anything that is not one."""
    written = " ".join(" ".join(row) for _, row in rows)
    if "%" in written:
        rows = [(k, [_PERCENT.sub(r"\1e-2", c) for c in row]) for k, row in rows]
        written = " ".join(" ".join(row) for _, row in rows)
    values = []
    for number, row in rows:
        parsed = [parse_number(cell) for cell in row]
        if None in parsed:
            k = parsed.index(None)
            typed = row[k].replace("<", "(").replace(">", ")")
            entry = f", entry {k + 1}" * (len(row) > 1)
            raise InputError(
                f"{place} {number}{entry}: {excerpt(typed)} is not a number, such as "
                "0.5, 1/2 or 0.6-0.8i"
            )
        if len(row) != len(rows[0][1]):
            raise InputError(
                f"{place} {number} has {len(row)} entries, but {place} {rows[0][0]} "
                f"has {len(rows[0][1])}"
            )
        values.append(np.array(parsed, dtype=complex))
        if not np.isfinite(values[-1]).all():
            k = int(np.argmin(np.isfinite(values[-1])))
            entry = f", entry {k + 1}" * (len(row) > 1)
            raise InputError(f"{place} {number}{entry} is NaN or infinite")
    sample = written[:1_000_000].rpartition(" ")[0] if len(written) > 10**6 else written
    return Table(
        np.array(values),
        [f"{place} {number}" for number, _ in rows],
        shown=Digits.shown(sample),
        integers=not re.search(r"[^0-9 +]", written),
        written=lambda: _exact_rows(rows),
    )
