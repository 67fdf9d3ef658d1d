"""Matrices over GF(4), as Magma, GAP and papers write them: 1 is X, and w is Z."""

import re
from dataclasses import replace

import numpy as np

from generator.errors import InputError, excerpt
from generator.readers.choice import only_state, outcomes
from generator.readers.options import Options
from generator.readers.paulis import from_bits
from generator.readers.source import Format, Source
from generator.readers.syntax.comments import commented
from generator.readers.syntax.prose import is_prose
from generator.readers.syntax.text import Line
from generator.readers.syntax.titles import split_titles, titled
from generator.states.dense import State

_ROOT = r"[wa\u03c9\u03b1]|omega|\$\.1|[A-Z]\.1|Z\(4\)|Z\(2\^2\)|z(?=\^)"
_ENTRIES = {  # each has the bits x + 2 z
    0: r"0|[.\N{DOT OPERATOR}]|0\*Z\(2\)",
    1: r"1|Z\(2\)\^0",
    2: rf"(?:{_ROOT})(?:\^1)?",
    3: rf"(?:{_ROOT})(?:\^?2|\xb2|\u0304|\u0305|\+1|bar)|1\+(?:{_ROOT})",
}
_GAP_LEGEND = re.compile(r"z = Z\((4|2\^2)\)")


def _cells(text: str) -> list[str]:
    text = re.sub(r"^\((.*)\)$", r"\1", text.strip()).replace(" + ", "+")
    return re.findall(r"[^\s,;\"]+", text)


def _entry(cell: str) -> int | None:
    return next((k for k, each in _ENTRIES.items() if re.fullmatch(each, cell)), None)


def _entries(text: str) -> list[int | None]:
    return [_entry(cell) for cell in _cells(re.sub(r"[\[\]]", " ", text))[:64]]


def _is_row(text: str) -> bool:
    entries = _entries(text)
    return 2 * entries.count(None) < len(entries)


def _resemblance(source: Source) -> float:
    root = r"[w\u03c9\u03b1]|\ba +[a01]\b|[01] +a\b|omega|[$A-Z]\.1|Z\(|z\^"
    if not re.search(root, "\n".join(source.sample)):
        return 0
    rooted = source.share(lambda t: _is_row(t) and not {2, 3}.isdisjoint(_entries(t)))
    return 1.01 * source.share(_is_row) if rooted else 0  # ahead of plain numbers


def _rows(lines: list[Line]) -> tuple[list[list[int]], list[str]]:
    text = "\n".join(line.text for line in lines)
    if "[" in text:  # a row in brackets may wrap over lines
        if stray := re.search(r"[^\[\],;\s]+", re.sub(r"\[[^\[\]]*\]", "", text)):
            raise InputError(f"{excerpt(stray[0])} stands outside the rows")
        if text.count("[") != text.count("]"):
            raise InputError("its brackets do not match, so it may be cut short")
        bodies = re.findall(r"\[([^\[\]]*)\]", text)
        bodies = re.split("[;\n]", bodies[0]) if len(bodies) == 1 else bodies
        named = [
            (f"row {k + 1}", body) for k, body in enumerate(filter(str.strip, bodies))
        ]
    else:
        named = [(f"line {number}", body) for number, body in lines]
    if not named:
        raise InputError("it holds no rows")
    rows: list[list[int]] = []
    for name, body in named:
        rows.append([])
        for cell in _cells(body):
            if (entry := _entry(cell)) is None:
                raise InputError(f"{name}: {excerpt(cell)} is not 0, 1, w or w^2")
            rows[-1].append(entry)
        if len(rows[-1]) != len(rows[0]):
            raise InputError(f"{name} has {len(rows[-1])} entries, not {len(rows[0])}")
    return rows, [name for name, _ in named]


def _state(lines: list[Line], options: Options) -> State:
    rows, names = _rows(lines)
    x, z = np.array(rows, dtype=int) & 1, np.array(rows, dtype=int) >> 1
    # The rows of a linear code span it over GF(4), and w (x + w z) = z + w (x + z).
    both = np.vstack([x, z]), np.vstack([z, x ^ z])
    times_w = [f"w times {name}" for name in names]
    readings = [
        ("additive", lambda: from_bits(x, z, names, options)),
        ("linear", lambda: from_bits(*both, names + times_w, options)),
    ]
    remark = " (if w times each row belongs to the code too)"
    return only_state(outcomes(readings, options), remark)


def _read(source: Source, options: Options) -> list[State]:
    lines = [line for line in source.lines if not _GAP_LEGEND.fullmatch(line.text)]
    titles, data = split_titles(
        lines,
        lambda text, _: is_prose(text)
        and "nn" not in "".join("n-"[e is None] for e in _entries(text)),
    )
    said = set(re.findall("additive|linear", " ".join(t for _, t in titles).lower()))
    if options.kind not in ("additive", "linear"):
        # Magma calls an additive code "GF(2)-Additive", and the other kind "Linear".
        options = replace(options, kind=said.pop() if len(said) == 1 else None)
    states = titled(titles, options, lambda: [_state(data, options)])
    return commented(source, data, options, states)


FORMAT = Format(
    name="a matrix over GF(4)",
    kinds=("additive", "linear", "check-matrix"),
    resemblance=_resemblance,
    read=_read,
    named_rows=True,
)
