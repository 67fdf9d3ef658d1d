"""Find the local symmetries of a code, and split a CSS code into its two halves.

Both use the local maps that take the stabilizer group into itself, which are closed
under sums and products. The invertible ones are the code's local symmetries. A
projection e among them splits the group into its images under e and under I + e, and
that finds the X and the Z stabilizers of a CSS code in any local basis. Every such map
u gives a projection, u**6.
"""

import random
from functools import reduce
from itertools import combinations, groupby
from operator import add, xor

from generator.codes.local_maps import LocalMap
from generator.codes.map_spaces import maps_keeping
from generator.states.gf2 import reduced_basis
from generator.states.group import Group, digit_matrix

_SPLIT_TRIES = 12


def alphabet(group: Group) -> list[tuple[int, int]]:
    """Return the pairs (qubit, non-zero digit) that occur in the group's words."""
    table = digit_matrix(group.basis, group.n).T
    kinds = (set(column.tolist()) - {0} for column in table)
    return [
        (qubit, digit)
        for qubit, found in enumerate(kinds)
        for digit in (found if len(found) < 2 else (1, 2, 3))
    ]


def halves(group: Group) -> list[Group]:
    """Split a CSS code, in any local basis, into its X and its Z subgroup.

    Each word of the group is a product of one word from each half, and both factors lie
    inside its support. If the random search finds no split, the list holds only the
    whole group.
    """
    space, chance, best = maps_keeping(group), random.Random(0), [group]
    basis, identity = space.points.basis, LocalMap.identity(group.n)
    for _ in range(_SPLIT_TRIES if len(basis) > 1 else 0):
        point = reduce(xor, (v for v in basis if chance.getrandbits(1)), 0)
        first = space.map_at(point).idempotent()
        parts = [first.image_of(group), (first + identity).image_of(group)]
        best = min(best, parts, key=lambda found: max(len(alphabet(g)) for g in found))
        if max(len(alphabet(part)) for part in best) <= group.n:
            break
    return [part for part in best if part.basis] or [group]


def local_automorphisms(group: Group) -> tuple[int, list[LocalMap]]:
    """Return the number of invertible local maps that keep a group, and generators.

    The maps that are I on the first qubits form a chain of subgroups. Any solution u
    that is invertible up to some qubit gives the unit u e + I - e, with e = u**6, which
    agrees with it that far. So each index of the chain is read off a single qubit.
    """
    space, identity = maps_keeping(group), LocalMap.identity(group.n)

    def first_qubit(point: int) -> int:
        return group.n - 1 - (point.bit_length() - 1) // 4

    order, generators = 1, []
    for qubit, points in groupby(reduced_basis(space.points.basis), key=first_qubit):
        own = list(map(space.map_at, points))
        subsets = (
            s for size in range(1, len(own) + 1) for s in combinations(own, size)
        )
        shifted = (reduce(add, subset, identity) for subset in subsets)
        steps = [u for u in shifted if u.is_invertible_on(qubit)]
        order *= 1 + len(steps)
        # One element generates a group of order 2 or 3, and any three one of order 6.
        for u in steps[: 1 if len(steps) < 3 else 3]:
            e = u.idempotent()
            generators.append(u @ e + identity + e)
    return order, generators
