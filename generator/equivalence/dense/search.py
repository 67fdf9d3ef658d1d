"""Search for a local Clifford operation between two dense states.

Up to a phase, a one-qubit Clifford gate is one of the 6 permutations of X, Y, Z and
then a Pauli gate. On the 4**n Pauli coordinates, the permutations move entries about,
and the Pauli gates only change signs. So the 24**n operations are never tried one by
one. The 6**n permutations are searched depth first, a qubit at a time, and the Pauli
gates are a linear system (``signs.py``). If the qubits may be permuted, each step also
chooses which qubit comes next.

Three tests cut a branch, the cheapest first:

1. The absolute values, or *sizes*, of the coordinates must agree on a sample of the
   Pauli strings on the qubits placed so far.
2. The *profiles* must agree. For each Pauli string on the placed qubits and each
   support on the others, a profile holds the largest and the mean size of the
   coordinates, which no later gate can change. It sees the whole state, so maximally
   mixed marginals do not stall the search.
3. Some Pauli gate must put the signs of the whole marginal right.

A largest value, a mean and a sorted list move no further than their entries do. So no
test drops an operation within the tolerance, and an empty search proves that there is
none.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import permutations
from math import inf

import numpy as np
from numpy.typing import NDArray

from generator.algebra.gates import word_action
from generator.costs import dense as costs
from generator.costs.budget import Budget
from generator.costs.units import Cost
from generator.equivalence.dense.signs import find_flips
from generator.equivalence.operation import Operation, gates_for
from generator.states.dense import DenseState, Floats
from generator.values.signed_sums import fold_supports

SAMPLE_SIZE = 4096  # Pauli strings of a marginal that a first, quick test looks at
_CACHED_VALUES = 30_000_000  # bounds the memory of each kind of table
_LARGEST_CACHED = 4**11  # entries of one table

_WORDS = [gates_for((0, *images)) for images in permutations((1, 2, 3))]

_Order = tuple[int, ...]
_Table = Callable[[DenseState, _Order], Floats]


def sort_by_weight(table: Floats) -> Floats:
    """Sort, within each row, the entries whose supports have the same weight.

    The table has a column for each support, and is changed in place and returned.
    Sorting two tables in this way increases neither the largest difference between them
    nor their Euclidean distance.
    """
    weights = np.bitwise_count(np.arange(table.shape[1]))
    for weight in range(1, weights[-1]):
        table[:, weights == weight] = np.sort(table[:, weights == weight], axis=1)
    return table


def _folded(
    values: Floats, n: int, order: _Order, combine: np.ufunc, permute: bool
) -> Floats:
    """Return a table with a row for each Pauli string on the qubits in ``order``.

    It has a column for each support on the other qubits, and ``combine`` merges the
    values with that support.
    """
    axes = [*order, *(i for i in range(n) if i not in order)]
    values = values.reshape((4,) * n).transpose(axes).ravel()
    table = fold_supports(values, n, combine, keep=len(order))
    table = table.reshape(4 ** len(order), -1)
    return sort_by_weight(table) if permute else table


def profile(state: DenseState, order: _Order, permute: bool) -> Floats:
    """Return a table that no gates on the qubits outside ``order`` can change.

    There is a row for each Pauli string on ``order``. It holds the largest and the mean
    size for each support on the other qubits.
    """
    largest, total = (
        _folded(np.abs(state.x), state.n, order, combine, permute)
        for combine in (np.maximum, np.add)
    )
    weights = np.bitwise_count(np.arange(total.shape[1]))
    return np.hstack([largest, total / 3.0**weights])


def _sources(word: str) -> list[int]:
    """Return, for each digit, the digit that the gate sends to it."""
    return sorted(range(4), key=word_action(word).__getitem__)


class _Search:
    """The depth-first search, which gives the first state's qubits a place each.

    In the methods, ``order`` lists the qubits placed so far. For each Pauli string on
    their places, ``words`` holds its preimage under the gates chosen, and ``signs`` the
    sign that those gates give it.
    """

    def __init__(
        self,
        states: tuple[DenseState, DenseState],
        tolerance: float,
        radius: float,
        permute: bool,
        budget: Budget,
    ) -> None:
        (self._a, self._b), self._n = states, states[0].n
        self._tolerance, self._radius = min(tolerance, radius), radius
        self._permute, self._budget = permute, budget
        self._marginal = self._cached(self._make_marginal)
        self._profile = self._cached(self._make_profile)
        self._lengths = self._cached(self._make_lengths)

    def _cached(self, make: _Table) -> _Table:
        """Wrap ``make`` in a cache of recent tables, which skips very large ones."""
        recent = lru_cache(max(4, _CACHED_VALUES // 4**self._n))(make)

        def table(state: DenseState, order: _Order) -> Floats:
            small = 2 ** (self._n + len(order)) <= _LARGEST_CACHED
            return recent(state, order) if small else make(state, order)

        return table

    def _spend(self, cost: Cost) -> None:
        self._budget.spend(costs.STEP + cost)

    def _make_marginal(self, state: DenseState, order: _Order) -> Floats:
        self._spend(costs.COPIED * 4 ** len(order))
        kept = tuple(slice(None) if i in order else 0 for i in range(self._n))
        marginal = state.x.reshape((4,) * self._n)[kept]
        return marginal.transpose(np.argsort(np.argsort(order))).ravel()

    def _make_profile(self, state: DenseState, order: _Order) -> Floats:
        self._spend(costs.PROFILE + costs.PROFILED * 4**self._n)
        return profile(state, order, self._permute)

    def _make_lengths(self, state: DenseState, order: _Order) -> Floats:
        """Return a table like a profile, of the Euclidean length for each support."""
        self._spend(costs.LENGTHS + costs.MEASURED * 4**self._n)
        return np.sqrt(_folded(state.x**2, self._n, order, np.add, self._permute))

    def profiles_agree(self, order: _Order, words: NDArray[np.intp]) -> bool:
        """Return False if the profiles rule out the gates chosen so far."""
        places = tuple(range(len(order)))
        ours, theirs = self._profile(self._a, order), self._profile(self._b, places)
        self._spend(costs.COPIED * ours.size)
        ours = ours[words]
        ours -= theirs
        if max(ours.max(), -ours.min()) > self._tolerance + 1e-14:
            return False
        if self._radius == inf:
            return True
        ours, theirs = self._lengths(self._a, order), self._lengths(self._b, places)
        return bool(np.linalg.norm(ours[words] - theirs) <= self._radius + 1e-14)

    def _next_gates(
        self, order: _Order, words: NDArray[np.intp]
    ) -> Iterator[tuple[int, str]]:
        """Yield each qubit and gate for the next place that pass the sample test."""
        sample = slice(None, None, len(words) // SAMPLE_SIZE | 1)
        places = tuple(range(len(order) + 1))
        theirs = np.abs(self._marginal(self._b, places).reshape(-1, 4)[sample])
        free = [i for i in range(self._n) if i not in order]
        for qubit in free if self._permute else free[:1]:
            ours = self._marginal(self._a, (*order, qubit)).reshape(-1, 4)
            ours = np.abs(ours[words[sample]])
            self._spend(costs.SAMPLED * ours.size)
            for word in _WORDS:
                if np.abs(ours[:, _sources(word)] - theirs).max() <= self._tolerance:
                    yield qubit, word

    def extend(
        self,
        order: _Order,
        gates: tuple[str, ...],
        words: NDArray[np.intp],
        signs: NDArray[np.int8],
    ) -> Iterator[Operation]:
        """Yield the operations that begin with these gates."""
        weighing = 0 if self._radius == inf else costs.WEIGHED * len(order)
        self._spend(len(words) * (costs.SIGNED + weighing))
        flips = find_flips(
            self._marginal(self._a, order)[words] * signs,
            self._marginal(self._b, tuple(range(len(order)))),
            self._tolerance,
            self._radius,
        )
        if flips is None:
            return
        if len(order) == self._n:
            places = tuple(order.index(i) for i in range(self._n))
            yield Operation(tuple(gates[k] for k in places), places).flip_signs(flips)
            return
        choices = list(self._next_gates(order, words))
        for qubit, word in choices:
            sources = _sources(word)
            longer = np.add.outer(4 * words, sources).ravel()
            # A profile costs a pass over the whole state, so use it only when there are
            # several choices. On the last qubit it shows no more than the signs do.
            plain = len(choices) == 1 or len(order) + 1 == self._n
            if plain or self.profiles_agree((*order, qubit), longer):
                own = np.array([word_action(word)[d][1] for d in sources], np.int8)
                yield from self.extend(
                    (*order, qubit),
                    (*gates, word),
                    longer,
                    np.outer(signs, own).ravel(),
                )


def search(
    a: DenseState,
    b: DenseState,
    tolerance: float,
    *,
    radius: float = inf,
    permute: bool,
    budget: Budget,
) -> Operation | None:
    """Return an operation that maps a to b within the tolerance, or None.

    No coordinate may differ by more than ``tolerance``, and the Euclidean distance
    between the two vectors of coordinates may not exceed ``radius``.
    """
    walk = _Search((a, b), tolerance, radius, permute, budget)
    words = np.zeros(1, dtype=np.intp)
    try:
        if not walk.profiles_agree((), words):
            return None
        return next(walk.extend((), (), words, np.ones(1, np.int8)), None)
    finally:
        vars(walk).clear()  # its caches refer back to it, and would outlive the search
