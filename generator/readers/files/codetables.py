"""A quantum code as codetables.de shows it: its construction, and then its matrix."""

import re

from generator.errors import InputError
from generator.readers.notes import Guess, noted
from generator.readers.options import Options
from generator.readers.paulis import from_check_matrix
from generator.readers.remarks import meaning_doubts
from generator.readers.source import MARKED, Format, Source
from generator.readers.syntax.rows import parse_rows
from generator.states.dense import State

_CODE = re.compile(r"\[\[ *(\d{1,9}), *(\d{1,9})(?:, *\d+)? *\]\] quantum code")
_HEADING = re.compile(r"(?i)stabilizer matrix:?")
_ROW = re.compile(r"\[([01\s]+)\|([01\s]+)\]")


def _resemblance(source: Source) -> float:
    head = (source.text or "")[:20_000]
    return MARKED * bool(_CODE.search(head) and _HEADING.search(head))


def _read(source: Source, options: Options) -> list[State]:
    lines = source.lines
    starts = [k for k, line in enumerate(lines) if _HEADING.fullmatch(line.text)]
    if len(starts) != 1:
        raise InputError("it needs the line 'stabilizer matrix:' once")
    above = " ".join(line.text for line in lines[: starts[0]])
    if set(re.findall(r"quantum code over GF\(([^)]*)\)", above)) - {"2^2", "4"}:
        raise InputError("it is no code on qubits, which would be over GF(2^2)")
    rows = []
    doubts: list[Guess] = []
    for line in lines[starts[0] + 1 :]:
        if row := _ROW.fullmatch(line.text):
            x, z = (re.findall("[01]", half) for half in row.groups())
            rows.append((line.number, x + z))
        elif not re.match(r"[A-Za-z][a-z]{2}", line.text) or "|" in line.text:
            raise InputError(f"{line} is not a row such as [1 0|0 1]")
        else:  # the page ends in its date and its author
            doubts += meaning_doubts(f"line {line.number}", line.text)
    if not rows or not (stated := _CODE.findall(above)):
        raise InputError("it needs a code's parameters, and then its matrix")
    state = from_check_matrix(parse_rows(rows), options)
    n, k = map(int, stated[-1])  # the last step of the construction gives the code
    if (state.n, len(state.generators)) != (n, n - k):
        raise InputError(
            f"it is headed [[{n},{k}]], but its matrix gives "
            f"[[{state.n},{state.n - len(state.generators)}]]"
        )
    # The construction is free text, which may wrap in the middle of a list.
    odd = (line for line in lines[: starts[0]] if not re.search("[a-z]", line.text))
    doubts += (Guess(f"{line} is skipped as part of the construction") for line in odd)
    return [noted(state, doubts)]


FORMAT = Format(
    name="a code from codetables.de",
    kinds=("check-matrix", "stabilizers"),
    resemblance=_resemblance,
    read=_read,
)
