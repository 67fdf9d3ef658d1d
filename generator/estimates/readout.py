"""Correct each shot for known readout errors."""

from typing import Any

import numpy as np

from generator.algebra.sizes import plural
from generator.errors import InputError
from generator.spelling import option
from generator.states.dense import Floats


def _pairs(readout: Any, n: int) -> Floats:
    name = option("readout", ...)
    try:
        pairs = np.atleast_2d(np.array(readout, dtype=float))
    except (TypeError, ValueError):
        pairs = np.empty(0)
    if pairs.ndim != 2 or pairs.shape[1] != 2:
        raise InputError(
            f"{name} takes pairs, as in {option('readout', [0.01, 0.03])}: the chances "
            "of reading 0 as 1, and 1 as 0"
        )
    if len(pairs) not in (1, n):
        raise InputError(
            f"{name} has {len(pairs)} pairs, but the measurements have "
            f"{plural(n, 'qubit')}; give one pair for all, or one for each"
        )
    for e0, e1 in pairs:
        if not (e0 >= 0 and e1 >= 0 and e0 + e1 < 1):
            raise InputError(
                f"{name} has the pair {e0:g}, {e1:g}, but the two chances of a wrong "
                "reading must not be negative, and must add up to less than 1"
            )
    return np.broadcast_to(pairs, (n, 2))


def outcome_values(readout: Any, n: int) -> Floats:
    """Return, for each qubit, the numbers to use for its outcomes 0 and 1.

    They replace +1 and -1, so that their mean is the mean without readout errors.

    >>> outcome_values(None, 1), outcome_values((0, 0.5), 1)
    (array([[ 1., -1.]]), array([[ 1., -3.]]))
    """
    e0, e1 = _pairs((0, 0) if readout is None else readout, n).T[:, :, None]
    return np.asarray((np.array([1, -1]) - e1 + e0) / (1 - e0 - e1))
