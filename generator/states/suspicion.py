"""The rounding that an input may have had, though its norm or trace shows none.

It never changes a verdict. It lets a comparison warn where it could explain a "no".
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf

import numpy as np

from generator.states.decimals import stop, stop_of_coordinates
from generator.states.precision import (
    SINGLE,
    Array,
    Rounding,
    dtype_rounding,
    rounded_at,
)

# The error that some rounding of an input leaves in a Pauli coordinate.
ErrorFor = Callable[[Rounding], float]


@dataclass(frozen=True)
class Suspicion:
    """What suggests rounding, and how far that could have moved a Pauli coordinate.

    ``entry`` is how far it could have moved an entry of the density matrix.
    """

    cause: str
    error: float
    entry: float


def _as_single(values: Array) -> Array | None:
    """The array in single precision, if it looks as though it was widened from that."""
    if dtype_rounding(values).relative >= SINGLE or values.dtype.kind not in "fc":
        return None
    for part in (values.flat[:64], values):  # nearly all arrays fail at once
        with np.errstate(over="ignore"):
            narrow = part.astype(np.complex64 if part.dtype.kind == "c" else np.float32)
        if not np.array_equal(narrow, part):
            return None
    # Binary fractions, as in stabilizer states, fit any precision.
    return narrow if (narrow * 2.0**16 != np.rint(narrow * 2.0**16)).any() else None


def suspect(values: Array, size: float, error_for: ErrorFor) -> Suspicion | None:
    """Look at a vector, a matrix or expectation values, of norm or trace ``size``."""
    single = _as_single(values)
    values = values if single is None else single
    if places := stop(values, size):
        rounding = rounded_at(places, values)
        error = entry = error_for(rounding)
        if values.ndim == 2:
            rest = error_for(Rounding(0.0, rounding.relative))
            own = 10.0**-places / 2**0.5 / size  # half a unit in both parts
            entry = own + rest
            # Rows of zeros hide little in a state: only the trace that the others lack.
            # So each other row counts for itself, its mirror image, and that trace.
            rows = np.count_nonzero(values.any(axis=1))
            error = min(error, 3 * rows * own + abs(1 - 1 / size) + rest)
        return Suspicion(f"the values all stop at {places} decimals", error, entry)
    if single is not None:
        error = error_for(dtype_rounding(single))
        return Suspicion("the values all fit single precision", error, error)
    return None


def suspect_matrix(
    values: Array, x: Array, trace: float, error_for: ErrorFor
) -> Suspicion | None:
    """As ``suspect``, and for a matrix that was rounded before some gates acted."""
    narrow = dtype_rounding(values).relative >= SINGLE
    places = stop_of_coordinates(x.astype(np.float32) if narrow else x, trace)
    if places and places < (stop(values, trace) or inf):
        error = error_for(rounded_at(places, values))
        cause = f"the Pauli coordinates all stop at {places} decimals"
        return Suspicion(cause, error, error)
    return suspect(values, trace, error_for)
