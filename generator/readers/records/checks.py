"""Codes from named matrices of bits: Hx and Hz, the halves X and Z, or the whole."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from generator.errors import InputError
from generator.readers.arrays import Table
from generator.readers.limits import check_shape
from generator.readers.notes import Guess, noted
from generator.readers.options import Options, check_qubits
from generator.readers.paulis import check_bits, from_bits, from_check_matrix, from_css
from generator.readers.records.record import Field, Record
from generator.readers.records.words import holds_words, signs_beside
from generator.spelling import reading_option
from generator.states.dense import State

_HALVES = "if they are the halves of [X | Z], name them x_part and z_part"
_WHOLE = re.compile(r"[0-9]{1,18}(\.0*)?")  # NumPy's floats write 1.0


def _whole_rows(field: Field) -> list[list[int]]:
    rows = []
    given = field.value if isinstance(field.value, list) else field.value.tolist()
    for k, row in enumerate(given):
        packed = isinstance(row, str) and re.fullmatch("[01 ]+", row)
        cells = re.findall("[01]", row) if packed else row
        if isinstance(cells, list):
            cells = [
                str(int(each) if isinstance(each, bool) else each) for each in cells
            ]
        if not isinstance(cells, list) or not all(map(_WHOLE.fullmatch, cells)):
            raise InputError(f"{field.place(k)} is not a list of whole numbers")
        rows.append([int(each.partition(".")[0]) for each in cells])
    return rows


def _bits(field: Field) -> Table:
    if isinstance(field.value, np.ndarray):
        table = Table.of(field.value)
    elif len(set(map(len, rows := _whole_rows(field)))) == 1:
        table = Table.of(np.array(rows))
    else:
        raise InputError(f"{field} is not rows of equal length")
    if field.lines:
        table = replace(table, names=list(map(field.place, range(len(field.lines)))))
    check_bits(table, str(field))
    return table


def _from_supports(
    x: list[Any], z: list[Any], size: int | None, options: Options
) -> State:
    """Read checks that are lists of the qubits which they act on."""
    qubits = [q for row in x + z for q in row]
    stated = size or options.qubits
    shown = options.first_number(min(qubits, default=0), max(qubits, default=0), stated)
    first = (0 if stated else 1) if shown is None else shown
    guesses = []
    if shown is None and not stated:
        guesses.append(
            "no check names a qubit 0, so they are counted from 1; "
            f"{reading_option('count_from')} settles it"
        )
    if set(qubits) == {0, 1} and set(map(len, x + z)) == {2} and size in (None, 2):
        guesses.append("its checks are read as lists of qubits, not as rows of bits")
    needed = check_qubits(max(qubits, default=-1) + 1 - first)
    check_shape(shape := (len(x + z), options.at_least(max(needed, size or 0))))
    bits = np.zeros(shape, dtype=np.uint8)
    for k, row in enumerate(x + z):
        bits[k, [q - first for q in row]] = 1
    hx, hz = Table.of(bits[: len(x)]), Table.of(bits[len(x) :])
    return noted(from_css(hx, hz, replace(options, endian="big")), map(Guess, guesses))


def _css(hx: Field, hz: Field, size: int | None, options: Options) -> State:
    if isinstance(hx.value, np.ndarray) and isinstance(hz.value, np.ndarray):
        return from_css(Table.of(hx.value), Table.of(hz.value), options)
    x, z = _whole_rows(hx), _whole_rows(hz)
    distinct = all(len(set(row)) == len(row) for row in x + z)
    binary = {q for row in x + z for q in row} <= {0, 1}
    if not binary or len(set(map(len, x + z))) != 1 or (distinct and hx.what == "key"):
        if not distinct:
            raise InputError(
                "its checks are neither rows of bits nor lists of distinct qubits"
            )
        return _from_supports(x, z, size, options)
    bits = np.array(x + z)
    code = from_css(Table.of(bits[: len(x)]), Table.of(bits[len(x) :]), options)
    # A row of zeros is no check, but is usual in a half of [X | Z].
    halves = len(x) == len(z) and not bits.any(axis=1).all() and len(hx.name) == 1
    return noted(
        code, [Guess(f"{hx} and {hz} are read as a CSS code; {_HALVES}")] * halves
    )


def _halves(record: Record, x: Field, z: Field, options: Options) -> State:
    a, b = _bits(x), _bits(z)
    if a.values.shape != b.values.shape:
        raise InputError(f"{x} and {z} differ in shape")
    signs = signs_beside(record, x, len(a.values))
    return from_bits(a.values, b.values, a.names, options, signs)


def _pair(record: Record, *roles: str) -> list[Field]:
    found = [record.lists(role) for role in roles]
    if any(len(each) != 1 or holds_words(each[0]) for each in found):
        return []
    record.use(*(fields := [each[0] for each in found]))
    return fields


def checks_content(record: Record, size: int | None, options: Options) -> State | None:
    """Return the code that a record's matrices of bits give, or None if it has none."""
    if halves := _pair(record, "x half", "z half"):
        return _halves(record, halves[0], halves[1], options)
    if pair := _pair(record, "hx", "hz"):
        try:
            return _css(pair[0], pair[1], size, options)
        except InputError as error:
            if "anticommute" in str(error) and len(pair[0].value) == len(pair[1].value):
                error.args = (f"{error}; {_HALVES}",)
            raise
    if any(map(holds_words, record.lists("stabilizers"))):
        return None
    if whole := _pair(record, "bits") or _pair(record, "stabilizers"):
        table = _bits(whole[0])
        signs = signs_beside(record, whole[0], len(table.values))
        interleaved = options.kind == "interleaved"
        code = from_check_matrix(table, options, interleaved=interleaved, signs=signs)
        kind = reading_option("kind", "check-matrix")
        guess = Guess(f"{whole[0]} is read as [X | Z]; {kind} settles it")
        plain = whole[0].role == "bits" and "parity" not in whole[0].name.lower()
        return noted(code, [] if plain or options.kind else [guess])
    return None
