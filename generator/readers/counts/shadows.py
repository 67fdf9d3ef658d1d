"""The bits and recipes of a classical shadow, as PennyLane lays them out."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from generator.algebra.sizes import plural
from generator.errors import InputError
from generator.readers.counts.cells import NOT_BITS
from generator.readers.counts.remarks import sign_doubts
from generator.readers.foreign import own_errors
from generator.readers.notes import Guess
from generator.states.measured import Digits, Measurements

NAMES = ("bits", "recipes")

# So wide a matrix, with a tenth as many rows, surely has a row for each qubit.
_WIDE = 128
_LAYOUT = "a row for each shot and a column for each qubit"


def _matrix(value: Any, name: str) -> NDArray[Any]:
    with own_errors(f"{name} is no matrix"):
        array = np.asarray(value)
    if array.dtype.kind not in "biuf" or np.ma.is_masked(value):
        raise InputError(f"{name} must hold plain numbers, with none missing")
    if array.ndim != 2 or not array.size:
        raise InputError(f"{name} has the shape {array.shape}, but needs {_LAYOUT}")
    return array


def _digits(array: NDArray[Any], name: str, most: int, advice: str) -> Digits:
    wrong = array != 0
    for digit in range(1, most + 1):
        wrong &= array != digit
    if wrong.any():
        shot, qubit = np.unravel_index(wrong.argmax(), wrong.shape)
        raise InputError(f"{name}[{shot}, {qubit}] is {array[shot, qubit]}; {advice}")
    return array.astype(np.uint8, copy=False)


def _shape_doubts(shots: int, n: int) -> Iterator[str]:
    found = f"bits and recipes give {plural(shots, 'shot')} of {plural(n, 'qubit')}"
    if n > max(_WIDE, 10 * shots):
        raise InputError(f"{found}; transpose them, to have {_LAYOUT}")
    if n > shots:
        yield Guess(f"{found}; if each row is a qubit, transpose them")


def read(bits: Any, recipes: Any) -> Measurements:
    bits, recipes = _matrix(bits, "bits"), _matrix(recipes, "recipes")
    if bits.shape != recipes.shape:
        raise InputError(
            f"bits has the shape {bits.shape} and recipes {recipes.shape}, but both "
            f"need {_LAYOUT}"
        )
    notes = list(_shape_doubts(*bits.shape))
    advice = NOT_BITS if bits.min() == -1 else "a bit is 0 or 1"
    if bits.max() == 2 and recipes.max() < 2:
        advice = "bits and recipes seem to be swapped"
    outcomes = _digits(bits, "bits", 1, advice)
    bases = _digits(recipes, "recipes", 2, "a recipe is 0, 1 or 2, for X, Y or Z") + 1
    notes += sign_doubts(outcomes)
    counts = np.ones(len(bases), dtype=np.int64)
    return Measurements(bases, outcomes, counts, "classical shadow", tuple(notes))


def is_pair(value: Any) -> bool:
    """Whether a value is bits and recipes in one, as a QNode returns them."""
    if not isinstance(value, tuple | list | np.ndarray):
        return False
    if getattr(value, "ndim", 3) != 3 or len(value) != 2:
        return False
    if not all(isinstance(each, np.ndarray) and each.ndim == 2 for each in value):
        return False
    # With no recipe 2, or with few rows, it may be a tensor or two halves of a code.
    whole = all(each.dtype.kind in "iu" and each.size > 4 for each in value)
    return whole and sorted(int(each.max()) for each in value) == [1, 2]
