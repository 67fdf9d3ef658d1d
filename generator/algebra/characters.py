"""The traces of a group's elements, from which the dimensions follow.

A gate on one qubit rotates the Bloch sphere by some angle t. Its k-th power has the
trace 2 cos(kt/2) on the two amplitudes, and the square of that on (I, X, Y, Z).
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from math import comb, factorial, gcd, isqrt, lcm, prod
from operator import mul

from generator.progress import Progress

Cycles = tuple[int, ...]  # the lengths of the cycles of a permutation
# A function of (cycles, power). It averages, over the gates g on one qubit, the product
# of (tr g**k)**power for all k in cycles. Traces are taken on the amplitudes.
Mean = Callable[[Cycles, int], int]

# The rotations of the cube: the angle in twelfths of a turn, and how many there are.
_CLASSES = ((0, 1), (3, 6), (4, 8), (6, 9))
# The traces on (I, X, Y, Z), by the angle, for two turns.
_TRACES = {
    angle + turn: trace
    for angle, trace in {0: 4, 3: 2, 4: 1, 6: 0, 8: 1, 9: 2}.items()
    for turn in (0, 12)
}
# A trace on the amplitudes can be sqrt(2). So it is held as its square with its sign,
# which is an integer and multiplies as the trace does.
_SIGNED_SQUARES = {angle: -t if 6 < angle < 18 else t for angle, t in _TRACES.items()}


def _root(signed_square: int) -> int:
    return isqrt(signed_square) if signed_square >= 0 else -isqrt(-signed_square)


@lru_cache(maxsize=1 << 16)
def cube_mean(cycles: Cycles, power: int) -> int:
    """Return the ``Mean`` over the 24 rotations of the cube, which Cliffords make."""
    total = 0
    for angle, size in _CLASSES:
        signed_square = prod([_SIGNED_SQUARES[angle * k % 24] for k in cycles])
        total += size * _root(signed_square**power)
    return total // 24


@lru_cache(maxsize=1 << 16)
def rotation_mean(cycles: Cycles, power: int) -> int:
    """Return the ``Mean`` over all rotations."""
    # By Weyl's formula, it is the middle coefficient of the product of the 1 + z**k,
    # less the next. One integer holds that polynomial, with room for each coefficient.
    bits = power * len(cycles) + 1
    packed = 1
    for k in cycles * power:
        packed += packed << k * bits
    middle, mask = packed >> power * sum(cycles) // 2 * bits, (1 << bits) - 1
    return (middle & mask) - (middle >> bits & mask)


def symmetric_powers(traces: list[int], top: int, surd: int = 1) -> list[int]:
    """Return a matrix's traces on the symmetric powers 0 to ``top``.

    They follow by Newton's identities from ``traces``, which holds tr g, tr g**2, ...,
    for one period or at least up to ``top``. The traces of odd powers, in ``traces``
    and in the result, are in units of the square root of ``surd``.
    """
    period = len(traces)
    # An even degree multiplies odd powers with each other, and so two square roots.
    by_parity = [t * (1 if k % 2 else surd) for k, t in enumerate(traces)], traces
    values = [1]
    # sums[k] adds up the values found so far that lie k + 1 back, modulo the period.
    sums = [0] * period
    for degree in range(1, top + 1):
        sums.insert(0, sums.pop() + values[-1])
        values.append(sum(map(mul, by_parity[degree % 2], sums)) // degree)
    return values


def group_period(n: int, symmetric: bool) -> int:
    """Return a multiple of the order of every element of the group."""
    return 12 * lcm(*range(1, n + 1)) if symmetric else 12


def group_traces(
    n: int, length: int, symmetric: bool, table: Mapping[int, int] = _TRACES
) -> Counter[tuple[int, ...]]:
    """Count the group's elements by their traces (tr g, ..., tr g**length) on x.

    Pass ``_SIGNED_SQUARES`` as ``table`` to count by the traces on the amplitudes, each
    held as its square with its sign.
    """
    groups = [Counter({(1,) * length: 1})]
    for size in range(1, n + 1):
        group: Counter[tuple[int, ...]] = Counter()
        # The last qubit lies on a cycle of qubits, whose gates multiply to one class.
        for cycle in range(1, size + 1 if symmetric else 2):
            ways = comb(size - 1, cycle - 1) * factorial(cycle - 1) * 24 ** (cycle - 1)
            for angle, count in _CLASSES:
                traces = [
                    table[angle * (k // gcd(k, cycle)) % 24] ** gcd(k, cycle)
                    for k in range(1, length + 1)
                ]
                for rest, weight in groups[size - cycle].items():
                    group[tuple(map(mul, rest, traces))] += weight * ways * count
        groups.append(group)
    return groups[n]


def pure_molien_sums(
    n: int, degrees: Sequence[int], symmetric: bool, progress: Progress
) -> list[int]:
    """Return the dimensions on pure states of the local Clifford group, by degree.

    An invariant has degree r in the amplitudes and in their conjugates. So each element
    of the group adds the square of its trace on the r-th symmetric power.
    """
    top = max(degrees)
    length = min(top, 2 * group_period(n, symmetric))
    group = group_traces(n, length, symmetric, _SIGNED_SQUARES)
    totals = [0] * len(degrees)
    for squares, weight in progress(group.items(), desc="summing"):
        surd = 1 if all(_root(s) ** 2 == abs(s) for s in squares) else 2
        traces = [_root(s if k % 2 else s // surd) for k, s in enumerate(squares)]
        powers = symmetric_powers(traces, top, surd)
        for k, r in enumerate(degrees):
            totals[k] += weight * powers[r] ** 2 * surd ** (r % 2)
    return [total // group.total() for total in totals]
