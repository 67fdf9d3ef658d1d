"""Rows of numbers: a vector, a density matrix, a graph or a check matrix."""

import re
from collections.abc import Sequence
from dataclasses import replace

from generator.errors import InputError
from generator.readers.arrays import Table, dense_state
from generator.readers.notes import Guess, noted
from generator.readers.options import Options
from generator.readers.readings import KINDS, is_bits, is_whole, table_state
from generator.readers.source import Format, Source
from generator.readers.syntax.commas import either_comma, may_be_decimal
from generator.readers.syntax.first_lines import (
    LABEL,
    as_row,
    holds_row,
    is_title,
    looks_like_numbers,
)
from generator.readers.syntax.headers import (
    Header,
    headed_state,
    header_cells,
    read_header,
)
from generator.readers.syntax.row_labels import by_basis, without_labels
from generator.readers.syntax.rows import parse_rows, split_rows, tidy
from generator.readers.syntax.text import Line
from generator.readers.syntax.titles import (
    commented,
    parts,
    split_titles,
    titled,
)
from generator.states.dense import DenseState, State


def _bare_state(
    lines: Sequence[Line],
    titles: Sequence[Line],
    name: str,
    options: Options,
    comma: bool,
) -> State:
    found = split_rows(lines, decimal_comma=comma)
    rows = without_labels(found.rows, titles)
    if options.allows("vector") and (vector := by_basis(rows)):
        return dense_state(vector, options)
    table = parse_rows(rows)
    side = found.side
    edges = is_whole(table) and not is_bits(table)
    if side and options.allows("density") and not (edges or table.values.imag.any()):
        return dense_state(
            table.paired().mapped(lambda a: a.reshape(side, side)), options
        )
    prose = " ".join(title.text for title in titles).lower()
    if re.search(r"\bre(al)?\b.*\bim(ag\w*)?\b", prose) and not table.values.imag.any():
        if table.values.shape[1] == 2 and options.allows("vector"):
            return dense_state(table.paired(), options)
        if not getattr(table.shown, "imaginary", False):
            raise InputError("its title names imaginary parts, but not their columns")
    state = table_state(table, options, name)
    paired = (
        isinstance(state, DenseState)
        and state.source == "state vector"
        and table.values.shape[1] == 2 < table.values.size
    )
    if (
        paired
        and titles
        and len(header_cells(titles[-1].text)) == 2
        and re.search(r"[,;\t]|\bim|phase", titles[-1].text.lower())
    ):
        guess = (
            f"the columns of {titles[-1]} are read as re,im; head them so to be sure"
        )
        return noted(state, [Guess(guess)])
    return state


def _header(source: Source, titles: list[Line], data: list[Line]) -> Header | None:
    """The header: the last title, or a comment above the data as NumPy writes it."""
    if data[0].text[0] in "[{":
        return None
    start = titles[-1].number if titles else 0
    comments = [c for c in source.comment_lines if start < c.number < data[0].number]
    for line in [*reversed(comments), *titles[-1:]]:
        header = read_header(line) if len(line.text) < 200 else None
        # Prose can have such words in it too, so it must have no others.
        delimited = line in titles and re.search("[,;\t]", line.text)
        if header and (all(header.roles) or delimited):
            first = (split_rows(data[:1], decimal_comma=c) for c in (False, True))
            widths = [len(each.rows[0][1]) for each in first]
            if len(header.roles) in widths:
                return header
            # Words such as "re im" may also stand over entries that hold both.
            whole = re.search(r"[ij(]", data[0].text.lower()) or widths[0] > len(
                header.roles
            )
            return header if delimited and all(header.roles) and not whole else None
    return None


def _states(
    source: Source, titles: list[Line], data: list[Line], options: Options
) -> list[State]:
    if not options.lines and (header := _header(source, titles, data)):
        comma = "," not in header.line.text and may_be_decimal(
            "\n".join(t for _, t in data)
        )
        rest = [line for line in titles if line != header.line]
        return titled(
            rest,
            options,
            lambda: [
                headed_state(
                    header, split_rows(data, decimal_comma=comma).rows, options
                )
            ],
        )

    def read(lines: list[Line]) -> State:
        barred = any(re.search(r"\|(?![01]+[>\u27e9])", line.text) for line in lines)
        own = (
            replace(options, kind=options.kind or "check-matrix") if barred else options
        )
        return either_comma(
            lines, lambda comma: _bare_state(lines, titles, source.name, own, comma)
        )

    return titled(titles, options, lambda: list(map(read, parts(data, options))))


def _matrix_of(lines: Sequence[Line], titles: Sequence[Line] = ()) -> Table:
    rows = split_rows(lines, decimal_comma=False).rows
    return parse_rows(without_labels(rows, titles))


def _read_lines(source: Source, options: Options) -> list[State]:
    titles, data = split_titles(source.lines, is_title)
    if LABEL.match(tidy(data[0].text[:2000])) and is_title(data[0].text[:2000], ""):
        data[0] = as_row(data[0])
    elif titles and holds_row(titles[-1], data[0]):
        # The size of a dense state shows whether a row is missing. Other kinds do not.
        try:
            states = _states(source, titles, data, options)
        except InputError:
            if not LABEL.match(titles[-1].text) and not is_whole(_matrix_of(data)):
                raise
        else:
            if isinstance(states[0], DenseState) and not options.lines:
                return states
        guess = Guess(
            f"the numbers of {titles[-1]} are read as data; # would hide them"
        )
        states = _states(source, titles[:-1], [as_row(titles[-1]), *data], options)
        return [noted(states[0], [guess]), *states[1:]]
    return _states(source, titles, data, options)


def _read(source: Source, options: Options) -> list[State]:
    return commented(source.comments, options, _read_lines(source, options))


def _matrix(source: Source) -> Table:
    titles, data = split_titles(source.lines, is_title)
    if titles and holds_row(titles[-1], data[0]):
        data.insert(0, as_row(titles.pop()))
    return _matrix_of(data, titles)


FORMAT = Format(
    name="numbers",
    kinds=KINDS,
    resemblance=lambda source: source.share(looks_like_numbers),
    read=_read,
    suffixes=(".csv", ".tsv", ".dat"),
    by_line=True,
    matrix=_matrix,
)
