"""Detect input that looks rounded, although its norm or trace does not show it.

An array whose norm or trace is 1 is taken to be exact to its dtype. But rounding can
leave the trace at 1, as it may have done here:

>>> from generator import as_state
>>> state = as_state(np.array([[0.731, 0.123], [0.123, 0.269]]))
>>> state.suspicion.cause
'the values all stop at 3 decimals'

A ``Suspicion`` records such a sign of rounding, and the error that the rounding would
have caused. There are two signs: all the numbers stop after a few decimals, or they are
held in double precision but all fit single precision.

A suspicion never changes a verdict. When two states are found to be inequivalent, it
lets the comparison warn that rounding could explain the difference.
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

# A function that bounds the error of a Pauli coordinate, given the input's rounding.
ErrorFor = Callable[[Rounding], float]


@dataclass(frozen=True)
class Suspicion:
    """A sign that an input was rounded, with bounds on the errors if it was.

    ``cause`` describes the sign, for use in a warning. ``error`` bounds the error of a
    Pauli coordinate, and ``entry`` that of an entry of the density matrix.
    """

    cause: str
    error: float
    entry: float


def _as_single(values: Array) -> Array | None:
    """Return the array in single precision if it seems to come from that, or None."""
    if dtype_rounding(values).relative >= SINGLE or values.dtype.kind not in "fc":
        return None
    for part in (values.flat[:64], values):  # the first entries rule out most arrays
        with np.errstate(over="ignore"):
            narrow = part.astype(np.complex64 if part.dtype.kind == "c" else np.float32)
        if not np.array_equal(narrow, part):
            return None
    # Short binary fractions, as in stabilizer states, fit single precision even when
    # they are exact, so they are no sign of rounding.
    return narrow if (narrow * 2.0**16 != np.rint(narrow * 2.0**16)).any() else None


def suspect(values: Array, size: float, error_for: ErrorFor) -> Suspicion | None:
    """Return a ``Suspicion`` if the values look rounded, or else None.

    ``values`` is a vector, a density matrix or a list of expectation values, and
    ``size`` is its norm or trace.
    """
    single = _as_single(values)
    values = values if single is None else single
    if places := stop(values, size):
        rounding = rounded_at(places, values)
        error = entry = error_for(rounding)
        if values.ndim == 2:
            dtype_error = error_for(Rounding(0.0, rounding.relative))
            # The real and the imaginary part are each off by up to half a last digit.
            digit_error = 10.0**-places / 2**0.5 / size
            entry = digit_error + dtype_error
            # In a positive matrix, the rows that were rounded to zero can hold only the
            # trace that the other rows lack. So each nonzero row counts three times:
            # for its own error, that of its column, and its part in that trace.
            rows = np.count_nonzero(values.any(axis=1))
            error = min(error, 3 * rows * digit_error + abs(1 - 1 / size) + dtype_error)
        return Suspicion(f"the values all stop at {places} decimals", error, entry)
    if single is not None:
        error = error_for(dtype_rounding(single))
        return Suspicion("the values all fit single precision", error, error)
    return None


def suspect_matrix(
    values: Array, x: Array, trace: float, error_for: ErrorFor
) -> Suspicion | None:
    """Return a ``Suspicion`` if a density matrix looks rounded, or else None.

    Besides the entries, this looks at the Pauli coordinates ``x``. They still show the
    rounding if Clifford gates were applied after it.
    """
    narrow = dtype_rounding(values).relative >= SINGLE
    places = stop_of_coordinates(x.astype(np.float32) if narrow else x, trace)
    if places and places < (stop(values, trace) or inf):
        error = error_for(rounded_at(places, values))
        cause = f"the Pauli coordinates all stop at {places} decimals"
        return Suspicion(cause, error, error)
    return suspect(values, trace, error_for)
