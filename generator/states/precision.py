"""How far the numbers of a dense state can be trusted, judged from the numbers."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

_DOUBLE = 1e-13  # relative error allowed to a computation in each precision
_SINGLE = 1e-6
_MIN_DIGITS = 3  # fewer mean round numbers: the 1 of (1, 0.001) is not 1 +- 0.5
_MAX_DIGITS = 12
_SAMPLE = 1 << 16


def _is_whole(values: Array) -> bool:
    return bool(np.all(np.abs(values - np.rint(values)) <= 1e-15 * np.abs(values)))


def _exponents(sizes: Array) -> Array:
    return np.asarray(np.floor(np.log10(sizes) + 1e-14))


def entry_errors(
    values: Array, *, normalised: bool, decimals: int
) -> tuple[Array | float, float]:
    """A bound on each entry's rounding, and a relative error of the whole.

    ``decimals`` is how many a file wrote for every entry, trailing zeros included.
    ``normalised`` says that the norm or trace is exactly 1 as given; short or binary
    fractions are then taken as meant, as in 0.6, 0.8 or 0.125.
    """
    parts = np.abs(np.concatenate([values.real.ravel(), values.imag.ravel()]))
    parts = parts[parts > 1e-200][:_SAMPLE].astype(np.float64)
    if not len(parts) or parts.max() > 1e100:
        return 0.0, _DOUBLE
    # A trace of 1 says nothing about the rounding of entries off the diagonal.
    pinned = values.ndim == 1 or np.array_equal(values, np.diag(np.diagonal(values)))
    digits = range(_MAX_DIGITS + 1)
    needed = next((d for d in digits if _is_whole(parts * 10.0**d)), None)
    if needed is not None:
        short = max(decimals, needed) <= (2 if pinned else 1)
        binary = decimals <= needed and _is_whole(parts * 2.0**needed)
        if max(decimals, needed) == 0 or (normalised and (short or binary)):
            return 0.0, _DOUBLE

    # Some formats fix the decimals and some the significant digits; allow for either.
    exponents = _exponents(parts)
    mantissas = parts / 10.0**exponents
    significant = next((d + 1 for d in digits if _is_whole(mantissas * 10.0**d)), None)
    if significant is None:
        narrow = parts[parts < 1e38]
        single = np.array_equal(narrow.astype(np.float32), narrow)
        return 0.0, _SINGLE if single else _DOUBLE
    if decimals:
        significant = max(significant, decimals + int(exponents.max()) + 1)
    if significant < _MIN_DIGITS:
        if normalised and pinned:
            return 0.0, _DOUBLE
        significant = _MIN_DIGITS
    floor = 0.0 if needed is None else 0.5 * 10.0 ** -max(decimals, needed)

    def error(part: Array) -> Array:
        sizes = np.maximum(np.abs(part), 1e-200)
        last_digit = 10.0 ** (_exponents(sizes) + 1 - significant)
        return np.asarray(np.maximum(last_digit / 2, floor))

    errors = error(values.real)
    if values.imag.any():
        errors = np.hypot(errors, error(values.imag))
    # Up to nine digits may be single precision, printed in full.
    return errors, _SINGLE if significant <= 9 else _DOUBLE
