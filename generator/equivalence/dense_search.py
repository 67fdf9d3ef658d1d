"""The search for a local Clifford operation between two dense states.

A gate is a permutation of X, Y, Z and then a Pauli, which only changes signs. The
6**n permutations are searched a qubit at a time, and the Paulis are a linear system.
Pruning uses the sizes of all coordinates, not only those of the marginal, so maximally
mixed marginals do not stall it. No pruning drops an operation within the tolerance.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from generator.algebra.errors import LimitError
from generator.algebra.gates import word_action
from generator.equivalence.operation import Operation, gates_for, solve_flips
from generator.states.dense import DenseState, Floats
from generator.states.dense_values import fold_supports

MAX_STEPS = 4_000_000_000
_CACHED_VALUES = 30_000_000

_WORDS = [gates_for((0, *images)) for images in permutations((1, 2, 3))]


def _flips(a: Floats, b: Floats, tolerance: float) -> int | None:
    """The sign changes of a Pauli that bring ``a`` within the tolerance of ``b``."""
    same, opposite = np.abs(a - b) <= tolerance, np.abs(a + b) <= tolerance
    if not (same | opposite).all():
        return None
    words = np.flatnonzero(same != opposite)
    rows = 2 * words + opposite[words]  # a word's bits, then the parity it asks for
    independent = []
    while len(rows := rows[rows != 0]):
        row = int(rows[0])
        if row == 1:
            return None
        independent.append((row >> 1, row & 1))
        rows ^= (rows >> row.bit_length() - 1 & 1) * row
    return solve_flips(independent)


def profile(state: DenseState, order: tuple[int, ...], permute: bool) -> Floats:
    """Sizes of coordinates that gates on the qubits outside ``order`` cannot change.

    There is a row for each word on ``order``. It holds the largest and the mean size
    for each support on the other qubits, or with ``permute`` for each weight.
    """
    n, fixed = state.n, len(order)
    axes = [*order, *(i for i in range(n) if i not in order)]
    sizes = np.abs(state.x).reshape((4,) * n).transpose(axes).ravel()
    largest, total = (
        fold_supports(sizes, n, combine, keep=fixed).reshape(4**fixed, -1)
        for combine in (np.maximum, np.add)
    )
    weights = np.bitwise_count(np.arange(2 ** (n - fixed)))
    mean = total / 3.0**weights
    if not permute:
        return np.hstack([largest, mean])
    # Sorting moves no entry further from its partner than the largest distance was.
    groups = [weights == weight for weight in range(n - fixed + 1)]
    return np.hstack(
        [np.sort(part[:, g], axis=1) for part in (largest, mean) for g in groups]
    )


class _Search:
    def __init__(
        self, a: DenseState, b: DenseState, tolerance: float, permute: bool
    ) -> None:
        self._a, self._b, self._n = a, b, a.n
        self._tolerance, self._permute = tolerance, permute
        self._steps = MAX_STEPS
        self._source = lru_cache(max(2, _CACHED_VALUES // 4**a.n))(self._source_view)
        self._targets: dict[int, tuple[Floats, Floats]] = {}

    def _spend(self, size: int) -> None:
        self._steps -= 20_000 + 4 * size
        if self._steps < 0:
            raise LimitError(f"the search passed its limit of {MAX_STEPS:,} steps")

    def _view(self, state: DenseState, order: tuple[int, ...]) -> tuple[Floats, Floats]:
        """The profile of some qubits, and their marginal."""
        self._spend(100_000 + 3 * 4**self._n)
        kept = tuple(slice(None) if i in order else 0 for i in range(self._n))
        marginal = state.x.reshape((4,) * self._n)[kept]
        marginal = marginal.transpose(np.argsort(np.argsort(order))).ravel()
        return profile(state, order, self._permute), marginal

    def _source_view(self, order: tuple[int, ...]) -> tuple[Floats, Floats]:
        return self._view(self._a, order)

    def _matches(
        self, order: tuple[int, ...], words: NDArray[np.intp], signs: Floats
    ) -> int | None:
        """The Pauli that completes these gates on the marginal; None to prune."""
        depth = len(order)
        if depth not in self._targets:
            self._targets[depth] = self._view(self._b, tuple(range(depth)))
        (ours, marginal), (theirs, target) = self._source(order), self._targets[depth]
        self._spend(ours.size)
        if np.abs(ours[words] - theirs).max() > self._tolerance + 1e-14:
            return None
        self._spend(8 * len(words))
        return _flips(marginal[words] * signs, target, self._tolerance)

    def extend(
        self,
        order: tuple[int, ...],
        gates: tuple[str, ...],
        words: NDArray[np.intp],
        signs: Floats,
    ) -> Iterator[Operation]:
        """``order`` fills the first places; ``words`` lists each word's preimage."""
        if (flips := self._matches(order, words, signs)) is None:
            return
        if len(order) == self._n:
            places = tuple(order.index(i) for i in range(self._n))
            yield Operation(tuple(gates[k] for k in places), places).flip_signs(flips)
            return
        free = [i for i in range(self._n) if i not in order]
        for qubit in free if self._permute else free[:1]:
            for word in _WORDS:
                action = word_action(word)
                sources = sorted(range(4), key=action.__getitem__)
                yield from self.extend(
                    (*order, qubit),
                    (*gates, word),
                    np.add.outer(4 * words, sources).ravel(),
                    np.outer(signs, [action[d][1] for d in sources]).ravel(),
                )


def search(
    a: DenseState, b: DenseState, tolerance: float, *, permute: bool
) -> Operation | None:
    """An operation after which no coordinate differs by more than the tolerance."""
    start = np.zeros(1, dtype=np.intp), np.ones(1)
    return next(_Search(a, b, tolerance, permute).extend((), (), *start), None)
