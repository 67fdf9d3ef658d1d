"""The confidence level: the probability that an interval holds the true value."""

from numbers import Real
from statistics import NormalDist
from typing import Any

from generator.errors import InputError, excerpt
from generator.spelling import option

LEVEL = 0.95
LOWEST, HIGHEST = 0.5, 0.9999


def check_level(level: Any) -> float:
    """Return the level as a float. Raise InputError if it is out of range."""
    if not isinstance(level, Real) or not LOWEST <= float(level) <= HIGHEST:
        raise InputError(
            f"{option('level', ...)} is a chance from {LOWEST} to {HIGHEST}, such as "
            f"{LEVEL}, and not {excerpt(str(level))}"
        )
    return float(level)


def errors_at(level: float) -> float:
    """Return the half-width of a Gaussian interval at this level, in standard errors.

    >>> round(errors_at(0.95), 2)
    1.96
    """
    return NormalDist().inv_cdf((1 + level) / 2)
