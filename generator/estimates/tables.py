"""The sums over all shots that the blocks need, tabulated a qubit at a time.

A block's product in one shot is a product over the qubits. Each qubit is ignored, or
else its basis must be a given letter and its outcome is raised to a power. A *pattern*
lists those powers, and its *table* has a sum for each choice of the letters.

The counts are turned into all the tables at once, as in a fast Fourier transform. After
k steps the first k qubits are summed over and the others are still raw, and patterns
that begin alike have shared their work. Each step is a sparse matrix, so only what was
observed takes any room, and the same matrices serve every resampling of the counts.
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from scipy.sparse import csc_array

from generator.states.dense import Floats
from generator.states.measured import Digits, Indices

IGNORED = -1
MAX_QUBITS = 14  # a key has three bits for each, and 21 left for its pattern

Pattern = tuple[int, ...]  # for each qubit a power, or IGNORED


def _beginnings(patterns: Sequence[Pattern], length: int) -> list[Pattern]:
    return sorted({pattern[:length] for pattern in patterns})


def _packed(digits: Digits, bits: int) -> Indices:
    keys = np.zeros(len(digits), dtype=np.int64)
    for column in digits.T:
        keys = keys << bits | column
    return keys


def _by_columns(
    weights: Floats, rows: Indices, ends: Indices, height: int
) -> csc_array:
    """Return the sparse matrix whose column k has the entries ends[k] to ends[k+1]."""
    indices = rows.astype(np.int32), ends.astype(np.int32)
    return csc_array((weights, *indices), shape=(height, len(ends) - 1))


def most_entries(patterns: Sequence[Pattern], rows: int) -> int:
    """Return a bound on the sparse matrices' entries, for ``rows`` rows of counts."""
    m, total = len(patterns[0]), 0
    raw = 6 if any(power > 0 for pattern in patterns for power in pattern) else 3
    for k in range(m):
        for start in _beginnings(patterns, k + 1):
            letters = k - start[:k].count(IGNORED)
            total += min(rows, 3**letters * raw ** (m - k))
    return total


class Tables:
    """The tables of some patterns, as a linear map from the weights of the rows.

    ``values`` holds, for each qubit, the numbers that its outcomes 0 and 1 stand for.
    A partial sum has a key of three fields: the beginning of its pattern, the outcomes
    that are still raw, and its letters as the position of a Pauli string.
    """

    def __init__(
        self,
        patterns: Sequence[Pattern],
        bases: Digits,
        outcomes: Digits,
        values: Floats,
    ) -> None:
        self._m = m = bases.shape[1]
        keys = _packed(bases, 2)
        if any(power > 0 for pattern in patterns for power in pattern):
            keys |= _packed(outcomes, 1) << 2 * m
        keys, cells = np.unique(keys, return_inverse=True)
        # Thousands of small sets of qubits may each hold one of these for every row.
        self._cells = cells.astype(np.min_scalar_type(len(keys)))
        self._steps: list[csc_array] = []
        starts: list[Pattern] = [()]
        for qubit in range(m):
            longer = _beginnings(patterns, qubit + 1)
            keys = self._add_step(keys, qubit, starts, longer, values[qubit])
            starts = longer
        self._keys, self._numbers = keys, {each: k for k, each in enumerate(starts)}

    def _add_step(
        self,
        keys: Indices,
        qubit: int,
        starts: list[Pattern],
        longer: list[Pattern],
        values: Floats,
    ) -> Indices:
        """Sum over one more qubit, and give the new keys."""
        m, place = self._m, self._m - 1 - qubit
        branches = Counter(each[:-1] for each in longer)
        counts = np.array([branches[start] for start in starts])
        # Each key is repeated for every way in which its pattern goes on.
        start = keys >> 3 * m
        ends = np.concatenate([[0], np.cumsum(counts[start])])
        first = (np.cumsum(counts) - counts)[start]
        branch = np.repeat(first - ends[:-1], counts[start]) + np.arange(ends[-1])
        keys = np.repeat(keys & (1 << 3 * m) - 1, counts[start])

        powers = np.array([each[-1] for each in longer])
        outcome = keys >> 2 * m + place & 1
        weights = (values ** powers.clip(0)[:, None])[branch, outcome]
        cleared = 1 << 2 * m + place | np.where(powers == IGNORED, 3 << 2 * place, 0)
        keys = branch << 3 * m | keys & ~cleared[branch]
        keys, rows = np.unique(keys, return_inverse=True)
        self._steps.append(_by_columns(weights, rows, ends, len(keys)))
        return keys

    def __len__(self) -> int:
        return len(self._keys) + 1  # the last sum is 0, for all that no shot fits

    @property
    def widest(self) -> int:
        """The most partial sums that are held at a time."""
        return int(max(max(step.shape) for step in self._steps))

    @property
    def entries(self) -> int:
        """The number of multiplications for one set of weights."""
        return len(self._cells) + sum(int(step.nnz) for step in self._steps)

    def places(self, pattern: Pattern, words: Indices) -> Indices:
        """Return the index of a pattern's sum for each Pauli string in ``words``."""
        keys = self._numbers[pattern] << 3 * self._m | words
        found = np.searchsorted(self._keys, keys)
        missing = self._keys.take(found, mode="clip") != keys
        return np.where(missing, len(self._keys), found)

    def __call__(self, weights: Floats) -> Floats:
        """Return all the sums, with a column for each column of weights."""
        rows, cells = len(self._cells), self._steps[0].shape[1]
        gather = _by_columns(np.ones(rows), self._cells, np.arange(rows + 1), cells)
        for step in (gather, *self._steps):
            weights = step @ weights
        return np.vstack([weights, np.zeros(weights.shape[1])])
