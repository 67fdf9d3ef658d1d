"""Test whether settings that are said to be random favour some letters or directions.

If Pauli settings were drawn uniformly, the number of shots of a setting has nothing to
do with its letters. An analysis of variance tests that: it asks how much of the spread
of those numbers, over all possible settings, is explained by single qubits and by
neighbours. Axes are tested for the second moments that the estimates rely on.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from generator.algebra.sizes import named_qubits
from generator.estimates.draws import Draws
from generator.spelling import option
from generator.states.dense import Floats
from generator.states.measured import Digits, Measurements

_FALSE_ALARMS = 1e-5  # nominally; with few draws the true rate is higher
_MANY = 1e9  # degrees of freedom that are as good as any more


def not_uniform(data: Measurements, draws: Draws, qubits: Sequence[int]) -> str | None:
    """Return a warning if the settings of ``qubits`` do not look uniform, or None."""
    from scipy.special import fdtrc  # so that given settings start without it

    letters = [data.bases[draws.places, qubit] - 1 for qubit in qubits]

    def excess(kinds: Digits, count: int) -> float:
        shots = np.bincount(kinds, weights=draws.totals, minlength=count)
        return float(count * ((shots - draws.shots / count) ** 2).sum())

    # All sums of squares here are multiplied by the number of possible settings.
    singles = [excess(each, 3) for each in letters]
    explained, freedom = sum(singles), 2 * len(letters)
    if data.n > 2:  # on two qubits, the pair would leave nothing to compare with
        for (a, b), own in zip(pairwise(letters), pairwise(singles)):
            explained = explained + excess(3 * a + b, 9) - sum(own)
            freedom += 4
    possible = float(draws.possible)
    whole = possible * float((draws.totals**2.0).sum()) - float(draws.shots) ** 2
    if (left := possible - 1 - freedom) <= 0 or whole <= 0:
        return None
    ratio = explained / freedom / (max(whole - explained, 1e-12 * whole) / left)
    if fdtrc(freedom, min(left, _MANY), ratio) > _FALSE_ALARMS:
        return None
    return (
        "the settings favour some letters, so they were hardly drawn uniformly at "
        f"random, and the estimates may be biased; drop {option('random')} to take "
        "them as they are"
    )


def axes_not_uniform(axes: Floats, qubits: Sequence[int]) -> str | None:
    """Return a warning unless the axes of ``qubits`` look uniform and independent."""
    from scipy.special import chdtrc

    count, own = len(axes), axes[:, list(qubits)]
    # The mean of n n^T is I / 3. Bingham's statistic has 5 degrees of freedom.
    tensors = own[..., None] * own[..., None, :] - np.eye(3) / 3
    singles = 15 / 2 * count * np.square(tensors.mean(axis=0)).sum(axis=(1, 2))
    # For independent qubits, (n . n')**2 - 1/3 has the mean 0 and the variance 4/45.
    overlaps = (tensors[:, 1:] * tensors[:, :-1]).sum(axis=(2, 3))
    pairs = 45 / 4 * count * overlaps.mean(axis=0) ** 2
    if 2 * len(np.unique(axes.reshape(count, -1), axis=0)) <= count:
        fault = "most settings repeat another, so their shots belong under one setting"
    elif chdtrc(5, singles.max()) * len(singles) < _FALSE_ALARMS:
        fault = f"the axes of qubit {qubits[singles.argmax()]} favour some directions"
    elif len(pairs) and chdtrc(1, pairs.max()) * len(pairs) < _FALSE_ALARMS:
        k = int(pairs.argmax())
        fault = f"the axes of {named_qubits(qubits[k : k + 2])} follow each other"
    else:
        return None
    return (
        f"{fault}; the estimates may be biased, since they need each axis of each "
        "setting to be drawn uniformly and on its own"
    )
