"""Find the number of decimal places that the entries of an array use.

An array whose entries all stop after a few decimals may have been rounded, or may be
exact. This module does not decide which. The number of places only says how large the
rounding error would be.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

LEAST_DECIMALS = 3  # shorter numbers, such as 0.6 and 0.25, are taken to be exact
_MOST_DECIMALS = 12
_DUST = 1e-14  # the relative error of a few operations in double precision
_SAMPLE = 64  # entries that are tried first; they rule out nearly every array
_HANDFUL = 3  # distinct magnitudes in a Bloch vector or a mixture of Bell states

Array = NDArray[Any]


def _sizes(values: Array) -> Array:
    parts = np.abs(np.concatenate([values.real, values.imag]), dtype=np.float64)
    return np.asarray(parts[parts > 1e-200])


def _places(sizes: Array, slack: float) -> int | None:
    """Return the fewest decimals that give all numbers within ``slack``, or None."""
    scales = 10.0 ** np.arange(_MOST_DECIMALS + 1)
    scales = scales[scales * slack < 0.25]  # at finer places any number would pass

    def are_whole(scaled: Array, scale: Any) -> Any:
        return (np.abs(scaled - np.rint(scaled)) <= slack * scale).all(axis=0)

    for places in np.flatnonzero(are_whole(np.outer(sizes[:_SAMPLE], scales), scales)):
        if are_whole(sizes * scales[places], scales[places]):
            return int(places)
    return None


def _places_of_largest(sizes: Array, relative: float) -> int | None:
    """Return the decimals of the largest numbers, if the significant digits are fixed.

    The result is None if smaller numbers have more significant digits than the largest,
    or if the digits are too few or too many to suggest rounding.
    """
    exponents = np.floor(np.log10(sizes) + relative)
    mantissas, top = sizes / 10.0**exponents, exponents.max(initial=-np.inf)
    tail = _places(mantissas, 10 * relative)
    if tail is None or tail + 1 < LEAST_DECIMALS:
        return None
    largest = _places(mantissas[exponents == top], 10 * relative)
    return tail - int(top) if largest == tail else None


def stop(values: Array, size: float) -> int | None:
    """Return the number of decimals after which all the entries stop, or None.

    Fewer than ``LEAST_DECIMALS`` also give None. ``size`` is the norm or the trace. If
    the entries have a fixed number of significant digits, the result is the number of
    decimals of the largest entries.

    >>> stop(np.array([0.7301, 0.05j]), 1), stop(np.array([0.731, 0.00123]), 1)
    (4, 3)
    >>> stop(np.array([0.6, 0.8]), 1), stop(np.array([1, 2]) / 3, 1)
    (None, None)
    """
    entries = values.ravel()
    relative = _DUST
    if entries.dtype.kind in "fc":
        relative = max(relative, float(np.finfo(entries.dtype).eps))
    sizes = _sizes(entries[:_SAMPLE])
    mantissas = sizes / 10.0 ** np.floor(np.log10(sizes))
    if (
        _places(sizes, relative * size) is None
        and _places(mantissas, 10 * relative) is None
    ):
        return None
    sizes = _sizes(entries)
    places = _places_of_largest(sizes, relative) or _places(sizes, relative * size)
    return places if places and places >= LEAST_DECIMALS else None


def stop_of_coordinates(x: Array, trace: float) -> int | None:
    """Return the number of decimals after which all Pauli coordinates stop, or None.

    Coordinates with only a few distinct magnitudes are taken to be exact, and give
    None. Clifford gates can change the number of decimals in the entries of a rounded
    matrix, but they only permute its coordinates and change their signs.
    """
    places = stop(x[1:] * trace, trace)
    if places is None:
        return None
    sizes = np.unique(np.abs(x[1:] * trace).round(places))
    return places if np.count_nonzero(sizes) > _HANDFUL else None
