"""Bound the rounding errors in the numbers of a dense state.

At first an array is assumed to be exact to its dtype, and a text to be rounded at the
digits that it shows. If the norm or trace is further from 1 than that allows, the
number of digits is inferred from the values instead.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from generator.states.decimals import stop

Array = NDArray[Any]

# The relative error allowed to a computation in each precision.
DOUBLE, SINGLE, HALF = 1e-13, 1e-6, 1e-3
_HALF_UNDERFLOW = 2.0**-25  # float16 holds small entries only to this much
_MAX_DIGITS = 12
_SAMPLE = 1 << 12
_DECIMAL = re.compile(r"(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:e([+-]?[0-9]{1,4}))?")


@dataclass(frozen=True)
class Digits:
    """The most decimal places, and the most significant digits, that a text shows."""

    decimals: int = 0
    significant: int = 0
    fixed: bool = False  # all entries show equally many decimals
    imaginary: bool = False  # it writes imaginary parts, if only zeros

    @staticmethod
    def shown(text: str) -> "Digits":
        """Count the digits of the lower-case numbers in a text.

        >>> Digits.shown("-0.81 5.20e-02")
        Digits(decimals=4, significant=3, fixed=False, imaginary=False)
        """
        found = [each for each in set(_DECIMAL.findall(text)) if each[1] or each[2]]
        places = {len(tail) - int(power or 0) for _, tail, power in found}
        lengths = (len((head + tail).lstrip("0")) for head, tail, _ in found)
        return Digits(
            max(places | {0}),
            max(lengths, default=0),
            fixed=len(places) == 1 and "e" not in text,
            imaginary="i" in text or "j" in text,
        )


@dataclass(frozen=True)
class Rounding:
    """A bound on the error of each entry, and a relative error of the whole."""

    entries: Array | float
    relative: float


# What a text shows of its precision: its digits, or the bound that those give after a
# reader has computed with them. None for an array.
Shown = Digits | Rounding | None


def dtype_rounding(values: Array) -> Rounding:
    """Return the rounding that the array's dtype alone explains."""
    bits = np.finfo(values.dtype).bits if values.dtype.kind in "fc" else 64
    if bits == 16:
        return Rounding(_HALF_UNDERFLOW, HALF)
    return Rounding(0.0, SINGLE if bits == 32 else DOUBLE)


def rounded_at(places: int, values: Array) -> Rounding:
    """Return the errors of rounding real and imaginary parts to ``places`` decimals."""
    half_unit = 0.5 * 10.0**-places * (2**0.5 if values.imag.any() else 1)
    return Rounding(half_unit, dtype_rounding(values).relative)


def _is_whole(values: Array) -> bool:
    return bool(np.all(np.abs(values - np.rint(values)) <= 1e-15 * np.abs(values)))


def _decimals(parts: Array) -> int | None:
    """Return the fewest decimals that give all the numbers, or None if over 12."""
    for places in range(_MAX_DIGITS + 1):
        scale = 10.0**places
        if _is_whole(parts[:_SAMPLE] * scale) and _is_whole(parts * scale):
            return places
    return None


def _exponents(sizes: Array) -> Array:
    return np.asarray(np.floor(np.log10(sizes) + 1e-14))


def _is_meant_exactly(values: Array, parts: Array, needed: int, shown: int) -> bool:
    """Return True if normalised numbers look exact: short (0.6) or binary (0.125)."""
    # A trace of 1 says nothing about the rounding of entries off the diagonal.
    pinned = values.ndim == 1 or np.array_equal(values, np.diag(np.diagonal(values)))
    short = max(shown, needed) <= (2 if pinned else 1)
    return short or (shown <= needed and _is_whole(parts * 2.0**needed))


def _digit_rounding(values: Array, shown: Digits, size: float) -> Rounding:
    """Return the rounding of decimal numbers, which is half a unit of the last digit.

    The last digit is the last that the text shows or that the values need.
    """
    parts = np.abs(np.concatenate([values.real.ravel(), values.imag.ravel()]))
    parts = parts[parts > 1e-200].astype(np.float64)
    needed = _decimals(parts)
    if needed is not None and (
        max(shown.decimals, needed) == 0
        or (
            abs(size - 1) < 1e-14
            and _is_meant_exactly(values, parts, needed, shown.decimals)
        )
    ):
        return Rounding(0.0, DOUBLE)
    if (tail := _decimals(parts / 10.0 ** _exponents(parts))) is None:
        narrow = parts[parts < 1e38]
        single = np.array_equal(narrow.astype(np.float32), narrow)
        return Rounding(0.0, SINGLE if single else DOUBLE)

    # Some formats fix the decimals and some the significant digits; allow for either.
    significant = max(tail + 1, shown.significant)
    floor = 0.0 if needed is None else 0.5 * 10.0 ** -max(shown.decimals, needed)

    def error(part: Array) -> Array:
        sizes = np.maximum(np.abs(part, dtype=np.float64), 1e-200)
        # Among round numbers, the 1 of (1, 0.001) is 1.00 and not 1 +- 0.5.
        round_number = (sizes >= 1) & (significant == 1 or abs(size - 1) < 0.05)
        digits = np.where(round_number & (sizes % 1 == 0), 3, 0).clip(significant)
        return np.asarray(np.maximum(5 * 10.0 ** (_exponents(sizes) - digits), floor))

    errors = error(values.real)
    if shown.imaginary or values.imag.any():
        errors = np.hypot(errors, error(values.imag))
    # Up to nine digits may be single precision, printed in full.
    return Rounding(errors, SINGLE if significant <= 9 else DOUBLE)


def roundings(values: Array, shown: Shown, size: float) -> Iterator[Rounding]:
    """Yield the rounding that an input shows, then those that its values suggest.

    ``shown`` is None unless it is text, and ``size`` is its norm or trace.
    """
    if isinstance(shown, Rounding):
        yield shown
        return
    if shown is None:
        yield dtype_rounding(values)
    else:
        yield _digit_rounding(values, shown, size)
    if shown is None or not shown.fixed:
        yield _digit_rounding(values, Digits(), size)
    # Single precision, or a few gates, leave dust after the last digit.
    if shown is None and (places := stop(values, size)):
        yield rounded_at(places, values)
