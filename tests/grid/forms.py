"""Facts about forms, by brute force and by characters."""

from collections import Counter
from fractions import Fraction
from functools import cache, reduce
from itertools import permutations
from math import factorial, gcd, prod

import numpy as np
from sympy.utilities.iterables import partitions

from tests import oracles


@cache
def least_row(row):
    return min(image for [image], _ in oracles.matrices(row))


def _column_orders(rows):
    """The least relabelling of each row, for each order of the columns."""
    for order in permutations(range(len(rows[0]))):
        moved = {row: least_row("".join(row[j] for j in order)) for row in set(rows)}
        yield [moved[row] for row in rows]


def least_label(rows, symmetric):
    if len(rows) > 3:
        return "/".join(min(map(sorted if symmetric else list, _column_orders(rows))))
    orders = permutations(rows) if symmetric else [rows]
    return min(oracles.least_label("/".join(order)) for order in orders)


def image_share(rows):
    """Of the distinct orders of some rows, the share that are distinct polynomials."""
    own, moved = [least_row(row) for row in rows], list(_column_orders(rows))
    same = sum(sorted(each) == sorted(own) for each in moved)
    return Fraction(moved.count(own), same)


def tuples_for_each_unit(rows, symmetric):
    """How many tuples of a code's words, in any order, each 1 of a value stands for."""
    orders = {
        tuple(sorted(each) if symmetric else each) for each in _column_orders(rows)
    }
    return len(orders) / image_share(rows) if symmetric else len(orders)


def phase(rows):
    """The scalar that the Pauli words of the columns multiply to."""
    letters = list(oracles.PAULIS.values())
    return prod(
        complex(reduce(np.matmul, [letters[int(d)] for d in row])[0, 0]) ** (times % 4)
        for row, times in Counter(rows).items()
    )


def _character(cycles):
    """The mean of a product of traces over the 24 rotations of the cube."""
    angles = {0: 1, 90: 6, 120: 8, 180: 9}
    total = sum(
        count * prod(round(2 + 2 * np.cos(np.radians(angle * k))) for k in cycles)
        for angle, count in angles.items()
    )
    return total // 24


def dimension(n, r, symmetric):
    if n == 1:  # from (1 + t^9) / ((1 - t)(1 - t^2)(1 - t^4)(1 - t^6))
        series = [int(k in (0, 9)) for k in range(r + 1)]
        for step in (1, 2, 4, 6):
            for k in range(step, r + 1):
                series[k] += series[k - step]
        return series[r]
    total = Fraction(0)
    for parts in partitions(r):
        cycles = list(Counter(parts).elements())
        value = _character(cycles) ** n
        if symmetric:  # the trace on the n-th symmetric power, by Newton's identities
            traces = [
                _character([c // gcd(c, k) for c in cycles for _ in range(gcd(c, k))])
                for k in range(1, n + 1)
            ]
            powers = [1]
            for m in range(1, n + 1):
                powers.append(sum(t * h for t, h in zip(traces, powers[::-1])) // m)
            value = powers[n]
        total += Fraction(value, prod(k**m * factorial(m) for k, m in parts.items()))
    return total
