"""The entropies that follow from estimated purities.

Their errors are to first order. Their intervals come from the ends of those of the
purities, since a logarithm is far from linear where a purity is near 0.
"""

from collections.abc import Mapping, Sequence
from functools import partial, reduce
from math import log, log2, nan
from typing import NamedTuple

import numpy as np

from generator.states.dense import Floats
from generator.values.purities import ENTROPIES


class Entry(NamedTuple):
    """One value, with its row of deviations and the two ends of its interval."""

    value: float
    deviations: Floats
    ends: Floats


class Findings(NamedTuple):
    """The fields of ``Estimates`` that the entropies change."""

    entries: dict[str, Entry]
    undefined: dict[str, str]
    notes: list[str]


def _logarithm(purity: Entry, sign: int, n: int) -> Entry:
    """Return ``sign`` times log2 of a purity, with its deviations and its interval.

    If the purity's interval reaches 0, its low end is replaced by 2**-n, the least
    purity of a state, or by the estimate if that is lower.
    """
    low, high = purity.ends
    low = min(0.5**n, purity.value) if low <= 0 else low
    return Entry(
        sign * log2(purity.value) + 0.0,
        sign * purity.deviations / (purity.value * log(2)),
        np.array([sign * log2(end) for end in (low, high)[::sign]]),
    )


def _sum(first: Entry, second: Entry, z: float) -> Entry:
    """Return the sum of two logarithms, whose intervals reach about z errors or more.

    The errors of the two purities largely cancel in their ratio. What their ends have
    beyond z errors need not cancel, so that is added in quadrature.
    """
    value, deviations = first.value + second.value, first.deviations + second.deviations
    beyond = [
        np.abs(each.ends - each.value) - z * np.linalg.norm(each.deviations)
        for each in (first, second)
    ]
    reach = np.hypot(z * np.linalg.norm(deviations), np.hypot(*beyond))
    return Entry(value, deviations, value + reach * [-1, 1])


def with_entropies(
    purities: Mapping[str, Entry], keys: Sequence[str], n: int, z: float
) -> Findings:
    """Return some estimates on n qubits, and with them the entropies among ``keys``."""
    entries = dict(purities)
    undefined, notes = {}, []
    for key in filter(ENTROPIES.__contains__, keys):
        parts = {part: purities[part] for part in ENTROPIES[key]}
        if low := [part for part, each in parts.items() if each.value <= 0]:
            entries[key] = Entry(nan, parts[low[0]].deviations * nan, np.full(2, nan))
            undefined[key] = (
                f"the estimate of {low[0]} is {parts[low[0]].value:.2g}, which has no "
                "logarithm; an unbiased estimate from few shots need not be positive"
            )
            continue
        logarithms = [
            _logarithm(p, sign, n) for p, sign in zip(parts.values(), (-1, 1))
        ]
        entries[key] = reduce(partial(_sum, z=z), logarithms)
        notes += [
            f"the interval of {part} reaches 0, so that of {key} is cut off where "
            f"{part} has the least value that a state allows"
            for part, each in parts.items()
            if each.ends[0] <= 0
        ]
    return Findings(entries, undefined, notes)
