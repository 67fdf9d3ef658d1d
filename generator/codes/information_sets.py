"""Low-weight stabilizers by information sets: the method of Brouwer and Zimmermann.

An information set is a set of qubits whose letters fix a stabilizer. Row reduction with
the pivots on those qubits gives generators that each have one letter there, so the
stabilizers with t letters on the set are the products of t generators, and can be
listed. If m such sets are disjoint, a stabilizer of weight w has at most w / m letters
on one of them. So small t suffice, and the list is complete.

The sets of a real code overlap a little, and ``Cover`` allows for that. The method
suits any code, sparse or not, and its cost is known before it starts. M. Grassl
describes it in "Searching for linear codes with large minimum distance" (2006).
"""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from itertools import combinations, product
from math import comb
from operator import xor

import numpy as np
from numpy.typing import NDArray

from generator.costs import codes as costs
from generator.costs.budget import Budget
from generator.costs.units import Cost
from generator.states.gf2 import Elimination
from generator.states.group import Group, digit_matrix, from_digit_matrix

_STORED = 1 << 17  # sums held at a time
_ORDERS = 6  # orders of the qubits that are tried, to find nearly disjoint sets
_LARGE = 100  # on more qubits than this, only one order is tried
_MOST_SETS = 8
_TYPICAL_WEIGHT = 12  # covers are compared by their work at this weight
_LOW = np.uint64(0x5555555555555555)
_X_FIRST = np.array([0, 2, 1, 3], dtype=np.uint8)  # a digit with its two bits swapped

Packed = NDArray[np.uint64]  # a word in each column, 32 qubits to a row


def pack(words: Sequence[int], length: int) -> Packed:
    """Return an array with a column of 64-bit pieces for each ``length``-bit word."""
    size = (length + 63) // 64
    data = b"".join(word.to_bytes(8 * size, "little") for word in words)
    return np.frombuffer(data, "<u8").reshape(len(words), size).T.copy()


def unpack(packed: Packed) -> list[int]:
    """Return the columns of an array as integers. This undoes ``pack``."""
    columns = np.ascontiguousarray(packed.T, dtype="<u8")
    return [int.from_bytes(column.tobytes(), "little") for column in columns]


def piece_weights(pieces: Packed) -> NDArray[np.uint8]:
    """Return the number of letters other than I in each 64-bit piece."""
    return np.asarray(np.bitwise_count((pieces | pieces >> np.uint64(1)) & _LOW))


@lru_cache(maxsize=4096)
def _count(ones: int, threes: int, letters: int) -> int:
    ways = (comb(ones, letters - k) * comb(threes, k) for k in range(letters + 1))
    return int(sum(each * 3**k for k, each in enumerate(ways)))


@dataclass(frozen=True)
class InformationSet:
    """An information set of a group, with the generators that belong to it.

    ``options`` maps each qubit of the set to the 1 or 3 words that are zero at the
    pivots of all its other qubits.
    """

    n: int
    options: dict[int, list[int]]

    @staticmethod
    def of(group: Group, order: Sequence[int]) -> "InformationSet":
        """Return the information set whose qubits come earliest in ``order``."""
        # With the qubits written in that order, the pivots fall on the earliest ones.
        n, letters = group.n, digit_matrix(group.basis, group.n)
        reordered = from_digit_matrix(_X_FIRST[letters[:, order]])
        options: dict[int, list[int]] = {}
        for pivot, (_, row) in (
            Elimination(zip(reordered, group.basis)).reduced().items()
        ):
            qubit = order[n - 1 - pivot // 2]
            own = options.setdefault(qubit, [])
            own += [row, *(row ^ other for other in own)]
        return InformationSet(group.n, options)

    @cached_property
    def _sizes(self) -> Counter[int]:
        return Counter(map(len, self.options.values()))

    def count(self, letters: int) -> int:
        """Return the number of words with that many letters on the set."""
        return _count(self._sizes[1], self._sizes[3], letters)

    @cached_property
    def _packed(self) -> list[Packed]:
        whole = pack(
            [word for own in self.options.values() for word in own], 2 * self.n
        )
        return np.hsplit(whole, np.cumsum(list(map(len, self.options.values())))[:-1])

    def _sums(self, letters: int) -> Iterator[tuple[Packed, Packed]]:
        """Yield all words with that many letters on the set, in batches.

        A batch is a block of words, and one more word to XOR with each of them.
        """
        packed = self._packed
        zero = 0 * packed[0][:, :1]
        # The stored sums go by their last qubit: the first ends[k] use only k qubits.
        stored, ends, depth = zero, [1] * (len(packed) + 1), 0
        while depth < letters and self.count(depth + 1) <= _STORED:
            blocks = [
                (own[:, :, None] ^ stored[:, None, :end]).reshape(len(zero), -1)
                for own, end in zip(packed, ends)
            ]
            ends = np.cumsum([0, *(block.shape[1] for block in blocks)]).tolist()
            stored, depth = np.hstack(blocks), depth + 1

        # Each choice of the other letters is on later qubits than the stored ones.
        for chosen in combinations(range(depth, len(packed)), letters - depth):
            block = stored[:, : ends[chosen[0]]] if chosen else stored
            for words in product(*(packed[k].T for k in chosen)):
                yield block, reduce(xor, words, zero[:, 0])[:, None]

    def up_to(self, letters: int, most: int, budget: Budget) -> Iterator[Packed]:
        """Yield blocks of the words with that many letters on the set.

        Only words of total weight up to ``most`` are kept.
        """
        for block, word in self._sums(letters):
            kept: slice | NDArray[np.intp] = slice(None)
            weights = np.zeros(block.shape[1], dtype=np.uint16)
            for piece, added in zip(block, word):
                budget.spend(costs.weighing(len(weights)))
                weights += piece_weights(piece[kept] ^ added)
                # Most words are soon too heavy, and their other pieces are skipped.
                if 4 * np.count_nonzero(keep := weights <= most) < len(keep):
                    left = np.flatnonzero(keep)
                    kept = left if isinstance(kept, slice) else kept[left]
                    weights = weights[left]
                    if not len(left):
                        break
            if (keep := weights <= most).any():
                yield block[:, kept][:, keep] ^ word


def _cover(group: Group, order: list[int]) -> list[tuple[InformationSet, int]]:
    """Return information sets that overlap little, preferring unused qubits.

    Each set comes with the number of qubits that it shares with earlier sets.
    """
    sets: list[tuple[InformationSet, int]] = []
    used: set[int] = set()
    while len(sets) < _MOST_SETS:
        found = InformationSet.of(group, sorted(order, key=used.__contains__))
        shared = len(found.options.keys() & used)
        if sets and 2 * shared >= len(found.options):
            break
        sets.append((found, shared))
        used |= found.options.keys()
    return sets


class Cover:
    """Nearly disjoint information sets, which together find all low-weight words."""

    def __init__(self, group: Group, budget: Budget) -> None:
        chance, qubits = random.Random(0), range(group.n)
        tries = _ORDERS if group.n <= _LARGE else 1
        # A cover has about three sets.
        budget.spend(tries * 3 * costs.information_set(len(group.basis), group.n))
        covers = (_cover(group, chance.sample(qubits, group.n)) for _ in range(tries))
        self._sets = min(covers, key=lambda sets: self._plan(sets, _TYPICAL_WEIGHT)[0])
        self._n = group.n

    @staticmethod
    def _plan(
        sets: list[tuple[InformationSet, int]], most: int
    ) -> tuple[int, list[int]]:
        """Return the number of words to try, and the most letters for each set.

        A word that is missed has over t letters on a set, of which only ``shared`` can
        be counted on earlier sets too. Those bounds must add up to more than ``most``.
        """
        depths = [shared - 1 for _, shared in sets]

        def work(k: int, depth: int) -> int:
            return sum(map(sets[k][0].count, range(depth + 1))) * (depth >= sets[k][1])

        for _ in range(most + 1):
            k = min(range(len(sets)), key=lambda k: work(k, depths[k] + 1))
            depths[k] += 1
            if depths[k] >= len(sets[k][0].options):  # that is the whole group
                depths = [depth * (j == k) - (j != k) for j, depth in enumerate(depths)]
                break
        depths = [d if d >= shared else -1 for d, (_, shared) in zip(depths, sets)]
        return sum(work(k, depth) for k, depth in enumerate(depths)), depths

    def cost(self, most: int) -> Cost:
        """Estimate the cost of calling ``words``."""
        return costs.information_sets(self._plan(self._sets, most)[0], self._n)

    def words(self, most: int, budget: Budget) -> Iterator[list[int]]:
        """Yield all words of weight 1 to ``most``, in batches that may overlap."""
        for (each, _), depth in zip(self._sets, self._plan(self._sets, most)[1]):
            for letters in range(1, depth + 1):
                for block in each.up_to(letters, most, budget):
                    budget.spend(costs.STRING * block.shape[1])
                    yield unpack(block)
