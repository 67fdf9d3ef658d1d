"""Read entries that are labelled by a basis state: a bit string, a ket or a number."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from generator.errors import InputError
from generator.readers.arrays import Table, dense_state
from generator.readers.limits import check_shape
from generator.readers.measurements import check_not_counts, may_be_counts
from generator.readers.notes import Guess, noted
from generator.readers.options import Options
from generator.spelling import reading_option
from generator.states.dense import DenseState, check_dense_qubits
from generator.states.precision import Array, Rounding

# Qiskit separates its registers by spaces, and also writes outcomes in hexadecimal.
BASIS_LABEL = re.compile(r"\|?[01][01 ]*[>\u27e9]?|[0-9]{1,9}|0x[0-9a-f]+")
_BITS = re.compile(r"\|?([01][01 ]*)[>\u27e9]?:?")
_WHOLE = re.compile(r"[0-9]{1,18}(\.0*)?|[0-9]\.[0-9]+e[+-]?[0-9]{1,2}")
NUMPY_KEYS = "its keys are as Qiskit's to_dict makes them"


class Positions(NamedTuple):
    """The index of each entry in a vector, and the ``size`` of that vector."""

    places: list[int]
    size: int
    notes: tuple[str, ...] = ()


def bit_strings(labels: Sequence[str]) -> list[str] | None:
    """Return the labels as plain bit strings, or None unless all are bit strings."""
    found = [m[1].replace(" ", "") for each in labels if (m := _BITS.fullmatch(each))]
    return found if len(found) == len(labels) else None


def _with_zeros_again(bits: list[str], options: Options) -> Positions:
    """Return the positions of bit strings that have lost their leading zeros."""
    n = options.at_least(max(map(len, bits)))
    note = f"its bit strings are padded with leading zeros to {n} bits"
    if len(set(bits)) < 2 ** check_dense_qubits(n):
        note = Guess(
            f"{note}; {reading_option('qubits')} gives their length. If they are "
            "decimal numbers, name their column `index`"
        )
    return Positions([int(each, 2) for each in bits], 2**n, (note,))


def positions(labels: Sequence[str], name: str, options: Options) -> Positions:
    """Return the positions that labels stand for. ``name`` is their column or key."""
    if bits := bit_strings(labels):
        lengths = set(map(len, bits))
        binary = re.search("(?i)basis|bit|outcome|ket|state", name)
        bare = not any(re.match(r"0[01]|\|", label) for label in labels)
        if len(lengths) == 1 and not (bare and options.qubits not in (None, *lengths)):
            size = 2 ** check_dense_qubits(len(bits[0]))
            return Positions([int(each, 2) for each in bits], size)
        if not bare:
            raise InputError("its bit strings differ in length")
        if binary:
            return _with_zeros_again(bits, options)
    if not all(_WHOLE.fullmatch(each) and float(each).is_integer() for each in labels):
        raise InputError("its index is neither whole numbers nor bit strings")
    numbers = [int(float(each)) for each in labels]
    size = (
        2 ** check_dense_qubits(options.qubits) if options.qubits else len(set(numbers))
    )
    first = options.first_number(min(numbers), max(numbers), size)
    if first is None or max(numbers) - first >= size:
        raise InputError(
            f"its index runs from {min(numbers)} to {max(numbers)} in {len(numbers)} "
            f"rows; {reading_option('qubits')} and {reading_option('count_from')} say "
            "which entries are left out"
        )
    return Positions([k - first for k in numbers], size)


def scattered(
    table: Table, places: Sequence[tuple[int, ...]], shape: Sequence[int]
) -> Table:
    """Return an array of ``shape`` with the entries at ``places``, and 0 elsewhere."""
    check_shape(shape)
    if len(set(places)) < len(places):
        last = {place: k for k, place in enumerate(places)}
        again = next(last[p] for k, p in enumerate(places) if last[p] != k)
        raise InputError(f"{table.names[again]} gives an entry for the second time")

    def scatter(entries: Array) -> Array:
        array = np.zeros(shape, dtype=entries.dtype)
        array[tuple(zip(*places))] = entries
        return array

    shown = table.shown
    if isinstance(shown, Rounding):
        shown = replace(shown, entries=scatter(np.asarray(shown.entries)))
    return replace(table.mapped(scatter), shown=shown)


def labelled_vector(
    labels: Sequence[str], table: Table, options: Options
) -> DenseState:
    """Return the state with the given amplitude for each label, and 0 elsewhere."""
    check_not_counts(table.values, options)
    places, size, notes = positions(labels, "", options)
    vector = scattered(table, [(k,) for k in places], (size,))
    state = dense_state(vector, options)
    if options.normalize and options.kind is None and may_be_counts(table.values, 0):
        notes += (Guess("it is rescaled as amplitudes, though it may be counts"),)
    return noted(state, notes)
