"""Groups of Pauli strings without their signs.

In the code, a *word* is such a string held as an integer, its index in ``x``: one digit
in base 4 for each qubit, qubit 0 first, with 0, 1, 2, 3 for I, X, Y, Z. The digits of a
product are the XOR of the digits, so a word is also a vector over GF(2).
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray

from generator.states.gf2 import bits, overlapping, reduced_basis

_HEX_TO_DIGITS = {ord(f"{k:x}"): f"{k >> 2}{k & 3}" for k in range(16)}


def digits(word: int, n: int) -> str:
    """Return a word's n digits in base 4, qubit 0 first."""
    return f"{word:x}".translate(_HEX_TO_DIGITS).zfill(n)[-n:]


@cache
def low_bits(n: int) -> int:
    """Return the mask of the low bit of each of n digits, which is the word X...X."""
    return ((1 << 2 * n) - 1) // 3


def support(word: int, n: int) -> int:
    """Return the word that has X wherever the given word is not I."""
    return (word | word >> 1) & low_bits(n)


def weight(word: int, n: int) -> int:
    """Return the number of letters other than I in a word."""
    return support(word, n).bit_count()


def digit_matrix(words: Sequence[int], n: int) -> NDArray[np.uint8]:
    """Return a matrix with a row of n digits for each word."""
    text = "".join([digits(word, n) for word in words])
    codes = np.frombuffer(text.encode(), dtype=np.uint8).reshape(len(words), n)
    return codes & np.uint8(3)


def from_digit_matrix(matrix: NDArray[np.uint8]) -> list[int]:
    """Return the word of each row of digits. This undoes ``digit_matrix``."""
    return [int(row.tobytes(), 4) for row in matrix + np.uint8(ord("0"))]


def restricted(words: Iterable[int], n: int, qubits: Sequence[int]) -> list[int]:
    """Return the words with only the letters on ``qubits``, in the order given."""
    pick = itemgetter(*qubits)
    return [int("".join(pick(digits(word, n))), 4) for word in words]


@dataclass(frozen=True)
class Group:
    """A subspace of the words on n qubits. Equal subspaces have equal bases."""

    n: int
    basis: tuple[int, ...]

    @staticmethod
    def span(n: int, words: Iterable[int]) -> "Group":
        return Group(n, tuple(reduced_basis(words)))

    @cached_property
    def _pivots(self) -> tuple[int, dict[int, int]]:
        rows = {word.bit_length() - 1: word for word in self.basis}
        return sum(1 << top for top in rows), rows

    @cached_property
    def pivot_qubits(self) -> tuple[int, ...]:
        """The first qubit on which each basis word acts. Local Cliffords keep these."""
        return tuple(self.n - 1 - (word.bit_length() - 1) // 2 for word in self.basis)

    def reduce(self, word: int) -> int:
        """Return a word modulo the group. This is linear, and 0 just on the group."""
        mask, rows = self._pivots
        for top in bits(word & mask):
            word ^= rows[top]
        return word

    def on(self, qubits: Sequence[int]) -> "Group":
        """Return the group restricted to ``qubits``, in the order given."""
        mask = sum(3 << 2 * (self.n - 1 - qubit) for qubit in set(qubits))
        words = (word for word in self.basis if word & mask)
        return Group.span(len(qubits), restricted(words, self.n, qubits))

    @cached_property
    def components(self) -> list[tuple[int, ...]]:
        """The finest sets of qubits over which the group is a product."""
        masks = [support(word, self.n) for word in self.basis]
        unions = overlapping(masks + [4**i for i in range(self.n)])
        return sorted(tuple(self.n - 1 - b // 2 for b in bits(each)) for each in unions)

    def digits_by_qubit(self) -> Iterator[NDArray[np.uint8]]:
        """Yield the rows of ``elements`` one at a time, to save memory."""
        for own in digit_matrix(self.basis, self.n).T:
            row = np.zeros(2 ** len(own), dtype=np.uint8)
            for k, digit in enumerate(own):
                row[2**k : 2 ** (k + 1)] = row[: 2**k] ^ digit
            yield row

    def elements(self) -> NDArray[np.uint8]:
        """Return all the group's words as columns of digits, with a row for each qubit.

        Column k is the product of the basis words j for which bit j of k is set.
        """
        table = np.zeros((self.n, 2 ** len(self.basis)), dtype=np.uint8)
        for k, word in enumerate(self.basis):
            column = np.frombuffer(digits(word, self.n).encode(), dtype=np.uint8) & 3
            table[:, 2**k : 2 ** (k + 1)] = table[:, : 2**k] ^ column[:, None]
        return table
