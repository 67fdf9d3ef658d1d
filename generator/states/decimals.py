"""The decimal place at which an array's entries stop, if they do.

Such an array may have been rounded, or may be meant as it stands. Nothing here decides
which: the place only says how large the error would be.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

LEAST_DECIMALS = 3  # shorter numbers, such as 0.6 and 0.25, are taken to be meant
_MOST_DECIMALS = 12
_DUST = 1e-14  # what a few operations in double precision leave
_SAMPLE = 64  # entries that are tried first, and that settle nearly every array
_HANDFUL = 3  # sizes in a Bloch vector, or in a mixture of Bell states

Array = NDArray[Any]


def _sizes(values: Array) -> Array:
    parts = np.abs(np.concatenate([values.real, values.imag]), dtype=np.float64)
    return np.asarray(parts[parts > 1e-200])


def _places(sizes: Array, slack: float) -> int | None:
    """The fewest decimals that spell some numbers, if the slack lets that show."""
    scales = 10.0 ** np.arange(_MOST_DECIMALS + 1)
    scales = scales[scales * slack < 0.25]  # at finer places any number would pass

    def are_whole(scaled: Array, scale: Any) -> Any:
        return (np.abs(scaled - np.rint(scaled)) <= slack * scale).all(axis=0)

    for places in np.flatnonzero(are_whole(np.outer(sizes[:_SAMPLE], scales), scales)):
        if are_whole(sizes * scales[places], scales[places]):
            return int(places)
    return None


def _places_of_largest(sizes: Array, relative: float) -> int | None:
    """Where the largest numbers stop, if none has more significant digits than they."""
    exponents = np.floor(np.log10(sizes) + relative)
    mantissas, top = sizes / 10.0**exponents, exponents.max(initial=-np.inf)
    tail = _places(mantissas, 10 * relative)
    if tail is None or tail + 1 < LEAST_DECIMALS:
        return None
    largest = _places(mantissas[exponents == top], 10 * relative)
    return tail - int(top) if largest == tail else None


def stop(values: Array, size: float) -> int | None:
    """The decimals that the entries need, if those are ``LEAST_DECIMALS`` or more.

    ``size`` is the norm or the trace. Under a fixed number of significant digits, the
    largest entries count.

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
    """Where a matrix's Pauli coordinates stop, if too many do for that to be meant.

    Gates move the place at which the entries of a rounded matrix stop, but not this.
    """
    places = stop(x[1:] * trace, trace)
    if places is None:
        return None
    sizes = np.unique(np.abs(x[1:] * trace).round(places))
    return places if np.count_nonzero(sizes) > _HANDFUL else None
