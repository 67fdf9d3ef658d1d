"""The traces of a group's elements, from which the dimensions follow.

A gate on one qubit rotates the Bloch sphere by some angle t. Its k-th power has the
trace 2 + 2 cos kt on (I, X, Y, Z).
"""

from collections import Counter
from collections.abc import Callable
from functools import lru_cache
from math import comb, factorial, gcd, lcm, prod
from operator import mul

Cycles = tuple[int, ...]  # the lengths of the cycles of a permutation
# The mean over one qubit's group of the product of tr g**k, for each length k.
Mean = Callable[[Cycles], int]

# The rotations of the cube: the angle in twelfths of a turn, and how many there are.
_CLASSES = ((0, 1), (3, 6), (4, 8), (6, 9))
_TRACES = {0: 4, 3: 2, 4: 1, 6: 0, 8: 1, 9: 2}


@lru_cache(maxsize=1 << 16)
def cube_mean(cycles: Cycles) -> int:
    """Return the ``Mean`` over the 24 rotations of the cube, which Cliffords make."""
    total = sum(
        size * prod(_TRACES[angle * k % 12] for k in cycles) for angle, size in _CLASSES
    )
    return total // 24


@lru_cache(maxsize=1 << 16)
def rotation_mean(cycles: Cycles) -> int:
    """Return the ``Mean`` over all rotations."""
    # Over SO(3) the mean is c[0] - c[1] of the product of (2 + z**k + z**-k). One
    # integer holds that polynomial, with room for coefficients up to 4**len(cycles).
    bits = 2 * len(cycles) + 1
    packed = 1
    for k in cycles:
        packed += (packed << k * bits + 1) + (packed << 2 * k * bits)
    middle, mask = packed >> sum(cycles) * bits, (1 << bits) - 1
    return (middle & mask) - (middle >> bits & mask)


def symmetric_powers(traces: list[int], top: int) -> list[int]:
    """A matrix's traces on the symmetric powers 0 to ``top``, by Newton's identities.

    ``traces`` holds tr g, tr g**2, ..., for one period or at least up to ``top``.
    """
    period = len(traces)
    values = [1]
    # sums[k] adds up the values found so far that lie k + 1 back, modulo the period.
    sums = [0] * period
    for degree in range(1, top + 1):
        sums.insert(0, sums.pop() + values[-1])
        values.append(sum(map(mul, traces, sums)) // degree)
    return values


def group_period(n: int, symmetric: bool) -> int:
    """A multiple of the order of every element of the group."""
    return 12 * lcm(*range(1, n + 1)) if symmetric else 12


def group_traces(n: int, length: int, symmetric: bool) -> Counter[tuple[int, ...]]:
    """Count the group's elements by their traces (tr g, ..., tr g**length) on x."""
    groups = [Counter({(1,) * length: 1})]
    for size in range(1, n + 1):
        group: Counter[tuple[int, ...]] = Counter()
        # The last qubit lies on a cycle of qubits, whose gates multiply to one class.
        for cycle in range(1, size + 1 if symmetric else 2):
            ways = comb(size - 1, cycle - 1) * factorial(cycle - 1) * 24 ** (cycle - 1)
            for angle, count in _CLASSES:
                traces = [
                    _TRACES[angle * (k // gcd(k, cycle)) % 12] ** gcd(k, cycle)
                    for k in range(1, length + 1)
                ]
                for rest, weight in groups[size - cycle].items():
                    group[tuple(map(mul, rest, traces))] += weight * ways * count
        groups.append(group)
    return groups[n]
