"""Polynomials and square roots of estimates, with their errors and intervals."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from math import prod, sqrt

import numpy as np

from generator.estimates.entropies import Entry

Polynomial = Sequence[tuple[float, Sequence[str]]]  # each a number times some estimates


def of_estimates(polynomial: Polynomial, found: Mapping[str, Entry], z: float) -> Entry:
    """Return a polynomial in some estimates, corrected for its bias to second order.

    The mean of a product of two estimates is the true product plus their covariance.
    The interval reaches z errors to first order. It is widened by what each factor's
    own interval has beyond z errors, and by the curvature within those intervals.
    """

    def without(factors: Sequence[str], *places: int) -> float:
        return prod(found[k].value for j, k in enumerate(factors) if j not in places)

    def reach(name: str) -> np.ndarray:
        return np.abs(found[name].ends - found[name].value)

    value, curvature, slopes = 0.0, 0.0, dict.fromkeys(found, 0.0)
    for c, factors in polynomial:
        value += c * without(factors)
        for j, name in enumerate(factors):
            slopes[name] += c * without(factors, j)
        for (j, first), (k, second) in combinations(enumerate(factors), 2):
            rest = c * without(factors, j, k)
            value -= rest * float(found[first].deviations @ found[second].deviations)
            curvature += abs(rest) * reach(first).max() * reach(second).max()
    used = {name: slopes[name] for _, factors in polynomial for name in factors}
    deviations = np.sum([slope * found[k].deviations for k, slope in used.items()], 0)
    whole = np.full(2, z * np.linalg.norm(deviations) + curvature)
    for name, slope in used.items():
        beyond = (reach(name) - z * np.linalg.norm(found[name].deviations)).clip(min=0)
        whole += abs(slope) * (beyond if slope > 0 else beyond[::-1])
    if np.isnan(value):  # a factor has no error, so the bias is unknown
        value = sum(c * without(factors) for c, factors in polynomial)
    return Entry(value, deviations, value + whole * [-1, 1])


def square_root(square: Entry) -> Entry:
    """Return the square root of an estimate.

    A negative estimate is first moved up to 0, with its interval. The root's slope is
    infinite at 0, so the errors are scaled by its mean slope across the interval.
    """
    value = max(square.value, 0.0)
    ends = np.sqrt((square.ends + (value - square.value)).clip(min=0))
    slope = 1 / ends.sum() if ends.sum() else 0.0
    return Entry(sqrt(value), slope * square.deviations, ends)
