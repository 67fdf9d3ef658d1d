"""A table whose header names its columns, in any order and with others beside them."""

from collections.abc import Sequence

from generator.errors import InputError
from generator.readers.names import phrase_role, plain_name
from generator.readers.notes import noted
from generator.readers.options import KINDS, Options
from generator.readers.records.assembly import record_state
from generator.readers.records.record import Field
from generator.readers.remarks import meaning_doubts
from generator.readers.source import HEADED, Format, Source
from generator.readers.syntax.comments import commented
from generator.readers.syntax.headers import (
    BIT_COLUMN,
    UNCERTAINTY,
    Header,
    find_header,
    has_bit_columns,
)
from generator.readers.syntax.text import Line
from generator.readers.syntax.titles import titled
from generator.readers.syntax.words import is_word
from generator.states.dense import State


def _joined(lines: Sequence[Line]) -> list[Line]:
    """Return the rows, joining the lines of any quoted cell that spans several."""
    rows: list[list[Line]] = []
    quoted = False
    for line in lines:
        if not quoted:
            rows.append([])
        rows[-1].append(line)
        quoted ^= line.text.count('"') % 2 == 1
    if quoted:
        raise InputError(f"{rows[-1][0]} opens a quote that is not closed")
    return [Line(row[0].number, " ".join(text for _, text in row)) for row in rows]


def _columns(header: Header) -> list[Field]:
    rows = [header.cells(line.text) for line in header.rows]
    for line, row in zip(header.rows, rows):
        # A line loses the tabs at its end, and with them any empty cells.
        row += [""] * (len(header.names) - len(row)) * ("\t" in header.line.text)
        if len(row) != len(header.names):
            raise InputError(
                f"line {line.number} has {len(row)} entries, but {header.line} names "
                f"{len(header.names)}"
            )
    lines = [line.number for line in header.rows]
    fields = []
    for name, cells in zip(header.names, zip(*rows)):
        values = list(cells)
        if (role := phrase_role(name)) == "value":
            values = [UNCERTAINTY.sub("", cell) for cell in cells]
            fields += [Field("column", "\xb1", "error", True)] * (values != list(cells))
        fields.append(Field("column", name, role, values, lines=lines))
    return fields


def _with_halves(fields: list[Field]) -> list[Field]:
    """Join the columns x0, x1, ... and z0, z1, ... into a check matrix's halves."""
    halves: dict[str, dict[int, Field]] = {"x": {}, "z": {}}
    others = []
    for each in fields:
        if not (bit := BIT_COLUMN.fullmatch(plain_name(each.name))):
            others.append(each)
        elif halves[bit[1]].setdefault(int(bit[2] or 0), each) is not each:
            raise InputError(f"{each} is there twice")
    numbers = sorted(halves["x"])
    if numbers != sorted(halves["z"]) or numbers[-1] - numbers[0] >= len(numbers):
        raise InputError("its columns of X and of Z do not both count the qubits")
    for letter, columns in halves.items():
        rows = list(map(" ".join, zip(*(columns[k].cells for k in numbers))))
        others.append(
            Field("column", letter, f"{letter} half", rows, "", fields[0].lines)
        )
    return others


def _state(header: Header, options: Options) -> State:
    fields = _columns(header := header._replace(rows=_joined(header.rows)))
    first_row = [each.cells[0] for each in fields if each.is_list]
    if has_bit_columns(header.names, first_row):
        fields = _with_halves(fields)
    elif len(header.rows) == 1 and all(map(is_word, header.names)):
        fields = [
            Field("column", "header", "words", header.names),
            Field("column", "row", "value", first_row),
        ]
    # A column of names or remarks may say that a row is something else.
    texts = (
        (f"line {line}", "logicals" if phrase_role(cell) == "logical" else cell)
        for each in fields
        if each.role == "harmless"
        for line, cell in zip(each.lines, each.cells)
    )
    doubts = [doubt for place, text in texts for doubt in meaning_doubts(place, text)]
    return noted(record_state(fields, options), doubts[:1])


def _read(source: Source, options: Options) -> list[State]:
    header = find_header(source.lines, source.comment_lines)
    assert header  # it is what marked the file
    states = titled(header.titles, options, lambda: [_state(header, options)])
    return commented(source, header.rows, options, states, used=[header.line])


FORMAT = Format(
    name="a table with a header",
    kinds=tuple(kind for kind in KINDS if kind != "circuit"),
    resemblance=lambda s: HEADED * bool(find_header(s.lines, s.comment_lines)),
    read=_read,
    suffixes=(".csv", ".tsv"),
)
