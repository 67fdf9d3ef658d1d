"""Split a table of measurements into its header and cells, for ``columns`` to read."""

import csv
import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from generator.errors import InputError, excerpt
from generator.readers.counts.columns import Columns, are_known
from generator.readers.counts.lines import Block, Body, Head, title_notes
from generator.readers.counts.rows import Rows, each_cell
from generator.readers.foreign import own_errors
from generator.readers.names import column_role
from generator.readers.syntax.text import Line, numberings
from generator.states.measured import Measurements

_DELIMITERS = ";\t,| "
_TOTAL = re.compile(r"(?i)\W*(?:grand )?(?:totals?|sum)\W+(\d[\d,.' ;\t|]*)\W*")


class Header(NamedTuple):
    """The line that names the columns."""

    line: Line
    names: list[str]
    delimiter: str


def _split(texts: Sequence[str], delimiter: str) -> list[list[str]]:
    if delimiter == " ":
        texts = [text.replace("\t", " ") for text in texts]
    with own_errors("its quotes do not make CSV"):
        rows = list(csv.reader(texts, delimiter=delimiter, skipinitialspace=True))
    if len(rows) != len(texts):
        raise InputError("a quote is not closed")
    return rows


def _header(line: Line, row: str) -> Header | None:
    # The delimiter that the first row has too comes first.
    for delimiter in sorted(_DELIMITERS, key=lambda each: each not in row):
        names = [name.strip(" \t'") for name in _split([line.text], delimiter)[0]]
        # A title may have such words too, but no row of as many cells stands below it.
        fits = len(row.split()) == len(names) and row[-1:].isdigit()
        sure = fits or delimiter != " " or "outcome" in map(column_role, names)
        if sure and len(names) > 1 and are_known(names, row):
            return Header(line, names, delimiter)
    return None


def find_header(head: Head) -> Header | None:
    """Return the header, or None. It may be a comment, as NumPy writes it."""
    for line in (*head.lines, *reversed(head.comments)):
        below = head.below(line.number)
        if header := _header(line, below[0].text if below else ""):
            return header
    return None


def _all_names(header: Header, head: Head) -> list[str]:
    """Return the column names, with "" for an index or empty column that has none."""
    names = header.names
    texts = [line.text for line in head.below(header.line.number)[:3]]
    rows = [_split([text], header.delimiter)[0] for text in texts]
    if not rows or len(rows[0]) <= len(names):
        return names
    if not any(rows[0][len(names) :]):
        return names + [""] * (len(rows[0]) - len(names))
    index = [row[0] for row in rows]
    counted = "count" in map(column_role, names) and "".join(index).isdecimal()
    return ["", *names] if counted or index in numberings(len(rows)) else names


def _columns(block: Block, delimiter: str, width: int) -> list[Sequence[str]]:
    """Return the cells of each column. A row may lack its last cells if empty."""
    text = delimiter.join(block.texts)
    even = {line.count(delimiter) for line in block.texts} == {width - 1}
    if even and '"' not in text and delimiter * 2 not in text:
        cells = text.split(delimiter)  # as CSV would, with no list for each row
        return [cells[k::width] for k in range(width)]
    try:
        rows = _split(block.texts, delimiter)
    except InputError:  # an open quote swallows the line below, so find where
        each_cell(lambda text: _split([text, ""], delimiter), block.texts, block.place)
        raise
    if max(map(len, rows), default=0) > width:
        k = next(k for k, row in enumerate(rows) if len(row) > width)
        raise InputError(
            f"{block.place(k)}: {excerpt(block.texts[k])} has {len(rows[k])} cells, "
            f"but the header has {width}"
        )
    columns: list[Sequence[str]] = list(zip_longest(*rows, fillvalue=""))
    return columns + [[""] * len(rows)] * (width - len(columns))


def _plain_count(cell: str, delimiter: str) -> str:
    """Remove thousands separators from a count, and make a decimal comma a point."""
    grouped = re.fullmatch(r"[1-9]\d{0,2}([ ',._])\d{3}(\1\d{3})*", cell.strip())
    if not grouped:
        return cell if delimiter == "," else cell.replace(",", ".")
    if grouped[1] in ".," and not grouped[2] and grouped[1] != delimiter:
        raise InputError(
            f"the {grouped[1]!r} in the count {excerpt(cell)} may mark thousands or "
            "decimals; write the count in digits alone"
        )
    return cell.replace(grouped[1], "")


def _counts(cells: Sequence[str], block: Block, delimiter: str) -> Sequence[str]:
    if "".join(cells).isdecimal():
        return cells
    return each_cell(lambda cell: _plain_count(cell, delimiter), cells, block.place)


def read(text: str, head: Head, header: Header) -> Measurements:
    notes = list(title_notes(head.above(header.line.number)))
    names, delimiter = _all_names(header, head), header.delimiter
    columns = Columns(names, rows := Rows(in_table=True))
    for block in (body := Body(text, header.line.number, header.line.text)):
        if total := _TOTAL.fullmatch(block.texts[-1]):
            last = Line(block.numbers.pop(), block.texts.pop())
        cells = _columns(block, delimiter, len(names))
        for k in columns.counted:
            cells[k] = _counts(cells[k], block, delimiter)
        columns.add(cells, block.place)
        sums = total[1].split(delimiter, len(columns.counted) - 1) if total else []
        digits = [re.sub(r"\D", "", each)[:20] for each in sums]
        if total and sum(map(int, filter(None, digits))) != rows.shots:
            raise InputError(f"{last} is not the sum of the counts, {rows.shots:,}")
    return columns.measurements("table", [*notes, *body.notes()])
