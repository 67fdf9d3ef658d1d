"""Shots in arrays: bits with PennyLane's recipes, or with a unitary for each qubit."""

from collections.abc import Iterable, Iterator, Mapping
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from generator.algebra.sizes import plural
from generator.errors import InputError
from generator.readers.counts.rows import EITHER, sign_doubts
from generator.readers.foreign import own_errors
from generator.readers.notes import Guess
from generator.readers.remarks import listed, notes_beside_counts
from generator.states.measured import Digits, Measurements, with_notes, with_rows
from generator.states.rotations import after_unitaries

# A matrix wider than this, and over ten times as wide as tall, is surely transposed.
_WIDE = 128
_LAYOUTS = {2: "a row for each shot and a column for each qubit"}
_LAYOUTS |= {3: "the shape (settings, shots, n)", 4: "the shape (settings, n, 2, 2)"}


def _array(value: Any, name: str, axes: int) -> NDArray[Any]:
    with own_errors(f"{name} is no {'matrix' if axes == 2 else 'array'}"):
        array = np.asarray(value)
    if array.dtype.kind not in "biuf" + "c" * (axes == 4) or np.ma.is_masked(value):
        raise InputError(f"{name} must hold plain numbers, with none missing")
    if array.ndim != axes or not array.size:
        needed = _LAYOUTS[axes]
        raise InputError(f"{name} has the shape {array.shape}, but needs {needed}")
    return array


def _check(array: NDArray[Any], name: str, allowed: Iterable[int], advice: str) -> None:
    if (wrong := ~np.any([array == each for each in allowed], axis=0)).any():
        place = np.unravel_index(wrong.argmax(), wrong.shape)
        raise InputError(f"{name}{list(map(int, place))} is {array[place]}; {advice}")


def _bits(array: NDArray[Any], advice: str = "") -> tuple[Digits, list[str]]:
    zero, one = (1, -1) if array.min() == -1 else (0, 1)
    _check(array, "bits", (zero, one), advice or EITHER)
    return (array == one).view(np.uint8), sign_doubts(array)


def _shape_doubts(shots: int, n: int) -> Iterator[str]:
    found = f"bits and recipes give {plural(shots, 'shot')} of {plural(n, 'qubit')}"
    if n > max(_WIDE, 10 * shots):
        raise InputError(f"{found}; transpose them, to have {_LAYOUTS[2]}")
    if n > shots:
        yield Guess(f"{found}; if each row is a qubit, transpose them")


def read(bits: Any, recipes: Any) -> Measurements:
    bits, recipes = _array(bits, "bits", 2), _array(recipes, "recipes", 2)
    if bits.shape != recipes.shape:
        raise InputError(
            f"bits has the shape {bits.shape} and recipes {recipes.shape}, but both "
            f"need {_LAYOUTS[2]}"
        )
    doubts, swapped = list(_shape_doubts(*bits.shape)), bits.max() == 2 > recipes.max()
    outcomes, notes = _bits(bits, "bits and recipes seem to be swapped" * int(swapped))
    _check(recipes, "recipes", range(3), "a recipe is 0, 1 or 2, for X, Y or Z")
    bases, counts = recipes.astype(np.uint8) + 1, np.ones(len(bits), dtype=np.int64)
    return Measurements(bases, outcomes, counts, "classical shadow", (*doubts, *notes))


def _read_rotated(bits: Any, unitaries: Any) -> Measurements:
    outcomes, notes = _bits(_array(bits, "bits", 3))
    matrices = _array(unitaries, "unitaries", 4)
    return with_notes(after_unitaries(outcomes, matrices, "rotated qubits"), notes)


def _read_random_meas(results: Any, settings: Any) -> Measurements:
    """Read the arrays of RandomMeas.jl, where |0> is 1 and |1> is 0 (early on, 2)."""
    results = _array(results, "measurement_results", 3)
    allowed = (1, 2) if results.max() == 2 else (0, 1)
    _check(results, "measurement_results", allowed, "they are 0 and 1, or 1 and 2")
    note = "the result 1 is read as |0>, as RandomMeas.jl writes it"
    return with_notes(_read_rotated(results != 1, settings), [note])


_READERS = {
    ("bits", "recipes"): read,
    ("bits", "unitaries"): _read_rotated,
    ("measurement_results", "measurement_settings"): _read_random_meas,
}
NAMES = frozenset(name for pair in _READERS for name in pair)


def read_named(arrays: Mapping[Any, Any], what: str) -> Measurements | None:
    """Return the shots in named arrays, or None if no known pair of names is there."""
    for names, reader in _READERS.items():
        if all(name in arrays for name in names):
            data = reader(*(arrays[name] for name in names))
            others = {str(key): arrays[key] for key in arrays if key not in names}
            return with_notes(data, notes_beside_counts(what, others, data.n))
    return None


def read_pennylane(shadow: Any) -> Measurements:
    """Read a ``ClassicalShadow``. Numbered wires are sorted, and named ones are not."""
    data = read(shadow.bits, shadow.recipes)
    wires = list(shadow.wire_map)  # the wire of each column
    if len(set(wires)) != data.n or len(wires) != data.n:
        raise InputError(f"its wire_map {listed(wires)} does not name {data.n} wires")
    order = list(range(data.n))
    if wires == order:
        return data
    if all(isinstance(wire, Integral) for wire in wires):
        order.sort(key=wires.__getitem__)
    note = f"the qubits, from 0 on, are the wires {listed([wires[k] for k in order])}"
    data = with_rows(data, data.bases[:, order], data.outcomes[:, order], data.counts)
    return with_notes(data, [note])


def is_pair(value: Any) -> bool:
    """Return True if a value is the pair (bits, recipes) that a QNode returns."""
    if not isinstance(value, tuple | list | np.ndarray):
        return False
    if getattr(value, "ndim", 3) != 3 or len(value) != 2:
        return False
    if not all(isinstance(each, np.ndarray) and each.ndim == 2 for each in value):
        return False
    # With no recipe 2, or with few rows, it may be a tensor or two halves of a code.
    whole = all(each.dtype.kind in "iuf" and each.size > 4 for each in value)
    return whole and sorted(each.max() for each in value) == [1, 2]
