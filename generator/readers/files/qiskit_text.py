"""What Qiskit prints. The name of a class shows that qubit 0 comes last."""

import re
from dataclasses import replace

from generator.errors import InputError
from generator.readers.arrays import check_qubit_factors, dense_state
from generator.readers.circuits import from_images
from generator.readers.options import Options
from generator.readers.readings import is_bits
from generator.readers.source import Format, Source
from generator.readers.syntax.rows import parse_rows, split_rows
from generator.readers.syntax.text import Line
from generator.readers.syntax.titles import from_mark, parts, titled
from generator.readers.syntax.word_lists import read_words
from generator.states.dense import State

_MARK = re.compile(
    r"""\b(?:(Statevector|DensityMatrix)\((?=\s*(?:\[|(?:np\.)?array|$))"""
    r"""|(Clifford): Stabilizer|(Clifford)\((?=array)"""
    r"""|(?:StabilizerState|PauliList|Pauli|from_stabilizer_list|\w+_from_stabilizers)"""
    r"""\((?=\s*(?:[\["']|StabilizerTable|$)))"""
)
_DIMS = re.compile(r"\bdims=\(([0-9, ]{1,200})\)")
_CLIFFORD = re.compile(r"Clifford:Stabilizer=\[([^\]]*)\],Destabilizer=\[([^\]]*)\]")


def _inside(lines: list[Line], mark: re.Match[str]) -> list[Line]:
    """Return the lines without the class's name, the text before it, and ``dims``."""
    if not re.fullmatch(r"(.*[>:]\s|\w+\s*=\s*)?[\w.]*", lines[0].text[: mark.start()]):
        raise InputError(f"{lines[0]} has more in it than one {mark[0].rstrip('(')}")
    first = Line(lines[0].number, "(" + lines[0].text[mark.end() :])
    return [Line(number, _DIMS.sub("", text)) for number, text in [first, *lines[1:]]]


def _dense(lines: list[Line], mark: re.Match[str], options: Options) -> State:
    for dims in _DIMS.findall(" ".join(line.text for line in lines[-3:])):
        check_qubit_factors([int(size) for size in re.findall("[0-9]+", dims)])
    table = parse_rows(split_rows(_inside(lines, mark), decimal_comma=False).rows)
    return dense_state(table, replace(options, kind=None))


def _clifford(lines: list[Line], mark: re.Match[str], options: Options) -> State:
    if mark[3]:  # the destabilizers and then the stabilizers, as bits [X | Z | sign]
        table = parse_rows(split_rows(_inside(lines, mark), decimal_comma=False).rows)
        n = len(table.values) // 2
        if table.values.shape != (2 * n, 2 * n + 1) or not is_bits(table):
            raise InputError("a Clifford's array is 2n rows of 2n + 1 bits")
        words = [
            "+-"[row[-1]] + "".join("IXZY"[x + 2 * z] for x, z in zip(row[:n], row[n:]))
            for row in table.values.real.astype(int)
        ]
        return from_images(words[:n], words[n:], options)
    found = _CLIFFORD.fullmatch("".join("".join(line.text.split()) for line in lines))
    if not found or re.search(r"""[^-+IXYZ,'"]""", found[1] + found[2]):
        raise InputError(f"{lines[0]} is not a Clifford as Qiskit prints it")
    zs, xs = (re.findall("([+-]?)([IXYZ]+)", part) for part in found.groups())
    xs, zs = ([sign + letters[::-1] for sign, letters in each] for each in (xs, zs))
    return from_images(xs, zs, options)


def _state(lines: list[Line], options: Options) -> State:
    if not (mark := _MARK.search(lines[0].text[:2000])):
        raise InputError(f"{lines[0]} names no class of Qiskit, as the lines above do")
    if mark[1]:
        return _dense(lines, mark, options)
    if mark[2] or mark[3]:
        return _clifford(lines, mark, options)
    return read_words(lines, replace(options, lines=False))[0]


def _read(source: Source, options: Options) -> list[State]:
    options = replace(options, endian="little")
    lines = source.lines
    start = next(k for k, line in enumerate(lines) if _MARK.search(line.text[:2000]))
    if start and lines[start - 1].text.endswith(("[", "(")):  # a list of Paulis opens
        opening = Line(lines[start].number, lines[start - 1].text + lines[start].text)
        lines = [*lines[: start - 1], opening, *lines[start + 1 :]]
    titles, data = from_mark(lines, _MARK.search)
    return titled(
        titles, options, lambda: [_state(p, options) for p in parts(data, options)]
    )


FORMAT = Format(
    name="an object as Qiskit prints it",
    kinds=("stabilizers", "vector", "density"),
    resemblance=lambda source: source.marked(_MARK.search),
    read=_read,
    by_line=True,
)
