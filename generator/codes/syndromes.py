"""List the low-weight Pauli strings that commute with some sparse checks.

Start from a string's first letter. If the letters so far anticommute with a check, then
one of the string's other letters must *mend* that by anticommuting with the check too,
and a sparse check leaves few choices. So the search for weight w visits about n c**w
strings, for checks of weight c. It finds every commuting string that has no smaller one
inside it, and all the others are products of disjoint such strings. The caller keeps
those that are stabilizers.

This is the search for irreducible clusters of Dumer, Kovalev and Pryadko, "Distance
verification for classical and quantum LDPC codes" (arXiv:1611.07164). Here whole blocks
of partial strings grow at once, in NumPy.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from generator.codes.information_sets import Packed, pack
from generator.costs import codes as costs
from generator.costs.budget import Budget
from generator.states.group import digit_matrix, support, weight

_BLOCK = 1 << 16  # partial words made at a time

_Letters = NDArray[np.intp]  # a row of positions in the alphabet for each partial word


class Mender:
    """Searches for words whose letters, pairs (qubit, digit), are in ``alphabet``."""

    def __init__(
        self, n: int, alphabet: Sequence[tuple[int, int]], checks: Sequence[int]
    ) -> None:
        self._n = n
        self._words = [digit << 2 * (n - 1 - qubit) for qubit, digit in alphabet]
        qubits, digits = np.array(alphabet).T
        met = digit_matrix(checks, n)[:, qubits]
        clashes = (met != 0) & (met != digits)
        clashes = clashes[clashes.any(axis=1)]
        clashes = clashes[np.argsort(clashes.sum(axis=1), kind="stable")]
        masks = (np.packbits(column, bitorder="little") for column in clashes.T)
        # One more letter, before all qubits, pads the lists and is never taken.
        syndromes = [int.from_bytes(mask.tobytes(), "little") for mask in masks] + [0]
        self._syndromes = pack(syndromes, max(len(clashes), 1))
        self._qubits = np.append(qubits, -1)
        self._reach = int(clashes.sum(axis=0).max())  # checks that one letter can mend
        width = int(clashes.sum(axis=1).max(initial=1))
        self._menders = np.full((len(clashes), width), len(alphabet))
        for row, clash in zip(self._menders, clashes):
            row[: clash.sum()] = np.flatnonzero(clash)

    def _grow(
        self, letters: _Letters, syndromes: Packed, more: int, budget: Budget
    ) -> Iterator[_Letters]:
        done = ~syndromes.any(axis=0)
        if done.any():
            yield letters[done]
            letters, syndromes = letters[~done], syndromes[:, ~done]
        step = max(_BLOCK // self._menders.shape[1], 1)
        for start in range(0, len(letters) if more else 0, step):
            own, old = letters[start : start + step], syndromes[:, start : start + step]
            piece = (old != 0).argmax(axis=0)
            bits = old[piece, np.arange(len(own))]
            trailing_zeros = np.bitwise_count(~bits & (bits - np.uint64(1)))
            first = 64 * piece + trailing_zeros  # the first check that is violated
            choices = self._menders[first]
            budget.spend(costs.syndromes(choices.size, len(old)))
            rows, columns = np.nonzero(self._qubits[choices] > self._qubits[own[:, :1]])
            added = choices[rows, columns]
            new = old.take(rows, axis=1) ^ self._syndromes.take(added, axis=1)
            violated = np.bitwise_count(new).sum(axis=0, dtype=np.uint16)
            kept = np.flatnonzero(violated <= self._reach * (more - 1))
            budget.spend(costs.extending(len(kept), own.shape[1]))
            earlier, added = own[rows[kept]], added[kept]
            free = (self._qubits[earlier] != self._qubits[added][:, None]).all(axis=1)
            longer = np.column_stack([earlier, added])[free]
            yield from self._grow(longer, new[:, kept[free]], more - 1, budget)

    def words(self, most: int, budget: Budget) -> set[int]:
        """Return all words of weight 1 to ``most`` that commute with the checks."""
        firsts, n = np.arange(len(self._words))[:, None], self._n
        least: set[int] = set()
        for block in self._grow(firsts, self._syndromes[:, :-1], most - 1, budget):
            budget.spend(costs.STRING * len(block))
            least.update(sum(self._words[k] for k in row) for row in block.tolist())
        pieces = sorted((weight(word, n), 3 * support(word, n), word) for word in least)
        found, queue = set(least), list(least)
        for word in queue:
            room = most - weight(word, n)
            fitting = pieces[: bisect_left(pieces, (room + 1,))]
            budget.spend(costs.disjoint_products(len(fitting)))
            fresh = {
                word | other for _, mask, other in fitting if not word & mask
            } - found
            found |= fresh
            queue += fresh
        return found
