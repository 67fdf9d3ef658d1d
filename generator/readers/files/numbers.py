"""Rows of numbers: a vector, a density matrix, a graph or a check matrix."""

import re
from collections.abc import Sequence
from dataclasses import replace

from generator.errors import InputError
from generator.readers.arrays import Table, dense_state
from generator.readers.notes import Guess, noted
from generator.readers.options import Options
from generator.readers.paulis import from_check_matrix
from generator.readers.readings import KINDS, is_bits, is_whole, table_state
from generator.readers.remarks import meaning_doubts
from generator.readers.source import Format, Source
from generator.readers.syntax.bars import has_bars, without_signs
from generator.readers.syntax.calls import without_call
from generator.readers.syntax.commas import either_comma
from generator.readers.syntax.comments import commented
from generator.readers.syntax.first_lines import (
    LABEL,
    as_row,
    holds_row,
    is_title,
    looks_like_numbers,
)
from generator.readers.syntax.gaps import gap_doubts
from generator.readers.syntax.headers import header_cells
from generator.readers.syntax.row_labels import by_basis, without_labels
from generator.readers.syntax.rows import parse_rows, split_rows, tidy
from generator.readers.syntax.text import Line
from generator.readers.syntax.titles import Suspect, parts, split_titles, titled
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
    if options.allows("vector") and (vector := by_basis(rows, options)):
        return vector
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
    state = noted(table_state(table, options, name), gap_doubts(table, rows, options))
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
            f"the columns of {titles[-1]} are read as re,im; name them re,im to be sure"
        )
        return noted(state, [Guess(guess)])
    return state


def _state(
    source: Source, titles: list[Line], lines: list[Line], options: Options
) -> State:
    if has_bars(lines) and options.allows("check-matrix"):
        lines, signs = without_signs(lines)
        return from_check_matrix(_matrix_of(lines, titles), options, signs=signs)
    return either_comma(
        lines, lambda comma: _bare_state(lines, titles, source.name, options, comma)
    )


def _states(
    source: Source, titles: list[Line], data: list[Line], options: Options
) -> list[State]:
    def read() -> list[State]:
        return [_state(source, titles, each, options) for each in parts(data, options)]

    first, *rest = commented(source, data, options, titled(titles, options, read))
    name = re.match(r"[^\W\d][^=:\[]{0,80}(?=[=:])", data[0].text)
    doubts = meaning_doubts(f"line {data[0].number}", name[0] if name else "")
    return [noted(first, doubts), *rest]


def _matrix_of(lines: Sequence[Line], titles: Sequence[Line] = ()) -> Table:
    rows = split_rows(lines, decimal_comma=False).rows
    return parse_rows(without_labels(rows, titles))


def _read_lines(source: Source, lines: list[Line], options: Options) -> list[State]:
    titles, data = split_titles(lines, is_title)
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
            f"the numbers of {titles[-1]} are read as data; if it is a title, put # "
            "before it"
        )
        states = _states(source, titles[:-1], [as_row(titles[-1]), *data], options)
        return [noted(states[0], [guess]), *states[1:]]
    return _states(source, titles, data, options)


def _read(source: Source, options: Options) -> list[State]:
    unwrapped = [without_call(each, options) for each in parts(source.lines, options)]
    first, *rest = _read_lines(
        source, [k for each, _ in unwrapped for k in each], options
    )
    return [noted(first, (note for _, notes in unwrapped for note in notes)), *rest]


def _matrix(source: Source) -> Table:
    lines, notes = without_call(source.lines, Options())
    titles, data = split_titles(lines, is_title)
    if titles and holds_row(titles[-1], data[0]):
        data.insert(0, as_row(titles.pop()))
    for title in titles:
        if isinstance(title, Suspect):
            raise InputError(f"{title} may be a title or data; put # before a title")
    if has_bars(data):
        raise InputError("one half of a CSS code has no bar in its rows")
    return replace(_matrix_of(data, titles), notes=tuple(notes))


FORMAT = Format(
    name="numbers",
    kinds=KINDS,
    resemblance=lambda source: source.share(looks_like_numbers),
    read=_read,
    suffixes=(".csv", ".tsv", ".dat"),
    by_line=True,
    named_rows=True,
    matrix=_matrix,
)
