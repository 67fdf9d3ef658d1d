"""The entropies that follow from estimated purities, with errors to first order."""

from collections.abc import Sequence
from math import log, log2, nan
from typing import NamedTuple

import numpy as np

from generator.states.dense import Floats
from generator.values.quantities import ENTROPIES, quantity_keys

_CLEAR = 3  # errors above 0; a logarithm is far from linear below that


class Quantities(NamedTuple):
    """The fields of ``Estimates`` that the entropies change."""

    values: dict[str, float]
    deviations: Floats
    undefined: dict[str, str]
    notes: list[str]


def with_entropies(
    purities: dict[str, float], deviations: Floats, names: Sequence[str]
) -> Quantities:
    """The keys of some named quantities, from the purities that they need."""
    values, rows = dict(purities), dict(zip(purities, deviations))
    keys, undefined, notes = quantity_keys(names), {}, []
    for key in filter(ENTROPIES.__contains__, keys):
        parts = dict(zip(ENTROPIES[key], (-1, 1)))  # the sign of each logarithm
        errors = {part: float(np.linalg.norm(rows[part])) for part in parts}
        if low := [part for part in parts if values[part] <= 0]:
            values[key], rows[key] = nan, np.full(deviations.shape[1], nan)
            undefined[key] = (
                f"the estimate of {low[0]} is {values[low[0]]:.2g}, which has no "
                "logarithm; an unbiased estimate from few shots need not be positive"
            )
            continue
        values[key] = sum(k * log2(values[part]) for part, k in parts.items()) + 0.0
        rows[key] = sum(k * rows[p] / (values[p] * log(2)) for p, k in parts.items())
        notes += [
            f"{part} is within {_CLEAR} errors of 0, so {key} may be far more than its "
            "error off"
            for part in parts
            if values[part] < _CLEAR * errors[part]
        ]
    chosen = {key: values[key] for key in keys}
    return Quantities(chosen, np.array([rows[key] for key in keys]), undefined, notes)
