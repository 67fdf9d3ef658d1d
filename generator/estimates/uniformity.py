"""Whether settings that are said to be random favour some letters.

If they were drawn uniformly, the number of shots of a setting has nothing to do with
its letters. An analysis of variance tests that: it asks how much of the spread of those
numbers, over all possible settings, is explained by single qubits and by neighbours.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from generator.estimates.draws import Draws
from generator.spelling import option
from generator.states.measured import Digits, Measurements

_FALSE_ALARMS = 1e-5  # nominally; with few draws the true rate is higher
_MANY = 1e9  # degrees of freedom that are as good as any more


def not_uniform(data: Measurements, draws: Draws, qubits: Sequence[int]) -> str | None:
    """A warning if the settings on these qubits do not look uniformly drawn."""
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
