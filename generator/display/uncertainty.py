"""Format an estimate with only the digits that its standard error supports."""

from decimal import Decimal
from fractions import Fraction
from math import ceil, copysign, floor, inf, isfinite, isinf, isnan, nan
from typing import NamedTuple

UNDEFINED = "undefined"
_DUST = 1e-12  # a relative error that rounding in double precision could explain
_PLAIN = range(-4, 6)  # the powers of ten that need no exponent
_DIGITS, _EXACT_DIGITS = 6, 10  # digits shown if the error is unknown, and if it is 0


def supported_error(value: float, error: float) -> float:
    """Return the error, or 0 if it is no larger than the rounding of the value."""
    return 0.0 if error <= _DUST * abs(value) else error


def supported_distance(value: float, error: float, distance: float) -> float:
    """Return the distance from a target, in standard errors, as it should be shown.

    It is NaN if the error is not finite. A nonzero distance becomes infinite if the
    error is no larger than the rounding of the value.
    """
    if not isfinite(error) or isnan(distance):
        return nan
    if distance and not supported_error(value, error):
        return copysign(inf, distance)
    return distance


def _general(value: float, digits: int) -> str:
    return f"{value + 0.0:.{digits}g}"


def _to_the_place(
    value: float, error: float, ends: tuple[float, ...] = ()
) -> list[str]:
    """Format a value, its error and any interval ends to the error's second digit."""
    unit = Decimal(f"{error:.1e}")
    # Whole numbers of the last place: a user's decimal context cannot touch those.
    place = unit.adjusted() - 1
    size = Fraction(10) ** place
    counts = [round(Fraction(value) / size), round(Fraction(unit) / size)]
    counts += [way(Fraction(end) / size) for way, end in zip((floor, ceil), ends)]
    power = place + len(str(max(map(abs, counts[:2])))) - 1
    shift, suffix = (0, "") if power in _PLAIN else (power, f"e{power:+03}")
    return [f"{Decimal(f'{count}e{place - shift}'):f}{suffix}" for count in counts]


def value_and_error(value: float, error: float) -> tuple[str, str]:
    """Format the value and the error, both to the error's second significant digit.

    >>> value_and_error(0.51234, 0.0996), value_and_error(-1e-5, 0.02)
    (('0.51', '0.10'), ('0.000', '0.020'))
    >>> value_and_error(12345678.0, 23456.0), value_and_error(1 / 3, 0.0)
    (('1.2346e+07', '0.0023e+07'), ('0.3333333333', '0'))
    """
    if isnan(value):
        return UNDEFINED, ""
    if not isfinite(error) or isinf(value):
        return _general(value, _DIGITS), UNDEFINED
    if not supported_error(value, error):
        return _general(value, _EXACT_DIGITS), "0"
    shown = _to_the_place(value, error)
    return shown[0], shown[1]


def interval_text(value: float, error: float, low: float, high: float) -> list[str]:
    """Format the ends of an interval, rounded outwards to the value's last place.

    >>> interval_text(0.51234, 0.0996, 0.318, 0.741)
    ['0.31', '0.75']
    """
    if isnan(value):
        return ["", ""]
    if not all(map(isfinite, (value, error, low, high))):
        return [UNDEFINED, UNDEFINED]
    if not supported_error(value, error):
        return [_general(end, _EXACT_DIGITS) for end in (low, high)]
    return _to_the_place(value, error, (low, high))[2:]


def percent(level: float) -> str:
    """Format a probability as a percentage.

    >>> percent(0.95), percent(0.6827)
    ('95%', '68.27%')
    """
    return f"{100 * level:g}%"


def target_text(target: float, error: float) -> str:
    """Format an exact value with at least the digits of an estimate with this error.

    >>> target_text(11 / 3, 0.02), target_text(11 / 3, 2e-7), target_text(3e-17, 0.02)
    ('3.66667', '3.66666667', '0')
    """
    # A tiny target is a rounding error, unless the estimate can nearly resolve it.
    if abs(target) < _DUST and not 0 < error < 10**_DIGITS * abs(target):
        return "0"
    if not isfinite(error) or not isfinite(target):
        return _general(target, _DIGITS)
    if not supported_error(target, error):
        return _general(target, _EXACT_DIGITS)
    needed = Decimal(target).adjusted() - Decimal(error).adjusted() + 2
    return _general(target, max(needed, _DIGITS))


def distance_text(distance: float) -> str:
    """Format a distance in standard errors, with its sign.

    >>> [distance_text(each) for each in (1.26, -0.04, -123456.0, inf)]
    ['+1.3', '0.0', '-1.2e+05', '+inf']
    """
    if isnan(distance):
        return ""
    if abs(distance) < 0.05:
        return "0.0"
    return f"{distance:+.1f}" if abs(distance) < 1e4 else f"{distance:+.1e}"


class Row(NamedTuple):
    """The numbers of one estimate. Those that its table does not have are None."""

    value: float
    error: float
    low: float
    high: float
    target: float | None = None
    target_error: float | None = None
    distance: float | None = None


def cells(row: Row) -> list[str]:
    """Return the numbers of a row as the cells of a table."""
    value, error = row[:2]
    shown = [*value_and_error(value, error), *interval_text(*row[:4])]
    if row.target is None or row.distance is None:
        return shown
    if row.target_error is None:
        shown.append(target_text(row.target, supported_error(value, error)))
    else:
        shown += value_and_error(row.target, row.target_error)
    return [*shown, distance_text(supported_distance(value, error, row.distance))]


def as_math(cell: str) -> str:
    r"""Convert a cell from ``cells`` to LaTeX, for math mode.

    >>> print(as_math("-1.20e-07"), as_math("+inf"), as_math("undefined"))
    -1.20 \times 10^{-7} +\infty \mathrm{undefined}
    """
    if cell == UNDEFINED:
        return rf"\mathrm{{{cell}}}"
    mantissa, _, exponent = cell.replace("inf", r"\infty").partition("e")
    return rf"{mantissa} \times 10^{{{int(exponent)}}}" if exponent else mantissa
