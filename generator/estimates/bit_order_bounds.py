"""Bound the probability that a group of shots differs from the rest by chance.

A shot is *even* or *odd* if the product of its outcomes is +1 or -1. A *group* holds
the shots with one setting of the qubits under suspicion, and a *stratum* those with one
setting of the qubits whose outcomes are multiplied.

Suppose that the chance of an odd shot depends on the stratum alone. Given the sizes of
the groups and the number of odd shots in a stratum, the number that fall to one group
is hypergeometric, whatever that chance is. The test adds these numbers up over the
strata, as Mantel and Haenszel's does, but takes no normal approximation, which fails
where cells are sparse.

The generating polynomial of a hypergeometric law has only real roots. So the sum is
distributed as a constant plus the heads of independent, unequal coins, as many as the
sum has room to move. Two bounds hold for such coins at any size, and the better counts:

- Bennett's uses the variance. It is sharp for small deviations and for rare events.
- Hoeffding's uses the number of coins. It is sharp where a few shots all agree.
"""

from dataclasses import dataclass
from math import log, sqrt

import numpy as np

from generator.states.dense import Floats


@dataclass(frozen=True)
class Outlier:
    """The group that differs most from the rest, with the mean signs of both.

    Chance gives any group of any table a ``surprise`` above s with a probability of at
    most exp(-s). The sign of an odd shot is -1.
    """

    surprise: float
    table: int
    group: int
    mean: float
    mean_of_rest: float
    standard_errors: float


def _divergence(seen: Floats, excess: Floats) -> Floats:
    """Return seen * log(seen / (seen - excess)), or 0 where nothing was seen."""
    share = np.divide(excess, seen, out=np.zeros_like(seen), where=seen > 0)
    return -seen * np.log1p(-np.minimum(share, np.nextafter(1, 0)))


def outlier(even: Floats, odd: Floats) -> Outlier | None:
    """Return the most surprising group, or None if no two groups can be compared.

    The counts have the axes table, stratum and group.

    >>> found = outlier(np.array([[[20.0, 0.0]]]), np.array([[[0.0, 20.0]]]))
    >>> found.group, found.mean, found.mean_of_rest, round(found.surprise, 1)
    (0, 1.0, -1.0, 12.5)
    """
    all_even, all_odd = even.sum(axis=2, keepdims=True), odd.sum(axis=2, keepdims=True)
    rest_even, rest_odd = all_even - even, all_odd - odd
    size, rest = even + odd, rest_even + rest_odd
    total = np.maximum(all_even + all_odd, 2)  # a smaller stratum adds 0 to each sum
    spread = all_even * all_odd / (total**2 * (total - 1))
    variances = (size * rest * spread).sum(axis=1)
    tested = variances > 0
    if not tested.any():
        return None

    def summed(counts: Floats) -> Floats:
        return np.asarray(counts.sum(axis=1)[tested])

    variance = variances[tested]
    excess = summed((odd * rest_even - even * rest_odd) / total)  # of odd shots
    heads = summed(np.minimum(odd, rest_even))  # how far the odd shots could fall
    tails = summed(np.minimum(even, rest_odd))  # and how far they could rise
    gap = np.abs(excess)
    bennett = (variance + gap) * np.log1p(gap / variance) - gap
    hoeffding = _divergence(heads, excess) + _divergence(tails, -excess)
    exponents = np.maximum(bennett, hoeffding)
    best = int(exponents.argmax())
    table, group = np.argwhere(tested)[best].tolist()

    # Both means weigh the strata as the test does, so they differ the way it found.
    place = (table, slice(None), group)
    scale = total[table, :, 0]
    weight = (size[place] * rest[place] / scale).sum()
    return Outlier(
        surprise=float(exponents[best]) - log(2 * len(exponents)),  # either direction
        table=table,
        group=group,
        mean=float(((even - odd)[place] * rest[place] / scale).sum() / weight),
        mean_of_rest=float(
            ((rest_even - rest_odd)[place] * size[place] / scale).sum() / weight
        ),
        standard_errors=float(gap[best]) / sqrt(variance[best]),
    )
