"""Find the orders of the qubits in which two states have blocks of the same sizes.

A *block* holds the coordinates with X, Y or Z on some qubits, its *support*, and I on
the others. No rotation changes the root mean square of a block, which is here its
*size*. If each coordinate changes by at most e, so does the size. So if two sizes
differ by more than the tolerance, no rotations fit.
"""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from generator.costs import rotations as costs
from generator.costs.budget import Budget
from generator.equivalence.dense.search import sort_by_weight
from generator.equivalence.dense.tolerance import LEAST
from generator.states.dense import DenseState, Floats
from generator.states.precision import Array
from generator.values.signed_sums import fold_supports

Places = tuple[int, ...]  # for each qubit of the first state, its place in the second


class Order(NamedTuple):
    """A whole or partial permutation: the ``places`` of the first few qubits.

    With the qubits in those places, no rotations meet a tolerance below ``mismatch``.
    """

    mismatch: float
    places: Places


def block_sizes(state: DenseState) -> Floats:
    """Return the size of each block, with an axis of length 2 for each qubit."""
    entries = 3.0 ** np.bitwise_count(np.arange(2**state.n))
    means = fold_supports(state.x**2, state.n) / entries
    return np.asarray(np.sqrt(means).reshape((2,) * state.n))


def in_order(x: Array, places: Places) -> Array:
    """Reorder coordinates or amplitudes, so that qubit ``places[i]`` comes i-th."""
    width = 2 if np.iscomplexobj(x) else 4
    return x.reshape((width,) * len(places)).transpose(places).ravel()


def _table(sizes: Floats, first: Places) -> Floats:
    """Return the sizes in a form that no order of the other qubits changes."""
    others = [k for k in range(sizes.ndim) if k not in first]
    table = sizes.transpose(*first, *others).reshape(2 ** len(first), -1)
    return sort_by_weight(table.copy())


def size_profile(sizes: Floats, permute: bool) -> Floats:
    """Return the sizes in a form that equivalent states share."""
    return _table(sizes, ()) if permute else sizes


def mismatches(ours: Floats, theirs: Floats) -> Floats:
    """Return the differences of sizes, less what our own rounding could explain."""
    return np.maximum(np.abs(ours - theirs) - LEAST / 2, 0)


def least_mismatch(ours: Floats, theirs: Floats, permute: bool) -> float:
    """Return a lower bound on the mismatch of every order of the qubits."""
    profiles = size_profile(ours, permute), size_profile(theirs, permute)
    return float(mismatches(*profiles).max())


def orders(
    ours: Floats, theirs: Floats, tolerance: float, permute: bool, budget: Budget
) -> Iterator[Order]:
    """Yield each order that the sizes allow, and each partial one that they rule out.

    For each qubit, the place with the least mismatch comes first. Ties go to the given
    order, and are otherwise broken at random. The branches then take turns to yield, so
    a choice that is wrong although its sizes agree does not hold up the others.
    """
    n, random = ours.ndim, np.random.default_rng(0)  # so that a result can be repeated
    tables = [_table(ours, tuple(range(k))) for k in range(n + 1)]

    def measured(places: Places) -> Order:
        budget.spend(costs.order(n))
        gaps = mismatches(tables[len(places)], _table(theirs, places))
        return Order(float(gaps.max()), places)

    def rank(order: Order) -> tuple[float, bool, float]:
        moves = order.places != tuple(range(len(order.places)))
        return order.mismatch, moves, random.random()

    def extend(order: Order) -> Iterator[Order]:
        if order.mismatch > tolerance or len(order.places) == n:
            yield order
            return
        free = [k for k in range(n) if k not in order.places]
        longer = sorted((measured((*order.places, k)) for k in free), key=rank)
        branches = deque(map(extend, longer))
        while branches:
            if found := next(branch := branches.popleft(), None):
                yield found
                branches.append(branch)

    return extend(measured(() if permute else tuple(range(n))))
