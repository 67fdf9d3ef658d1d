"""The index order of Pauli words: base 4, with qubit 0 as the leading digit."""

from functools import lru_cache

from generator.errors import InputError, excerpt

LETTERS = "IXYZ"
TO_LETTERS = str.maketrans("0123", LETTERS)
_TO_DIGITS = str.maketrans(LETTERS, "0123")

Monomial = tuple[int, ...]  # positions in x, sorted, and repeated for a power


def shift(qubit: int, n: int) -> int:
    """Return the position of a qubit's two bits in the index of a word."""
    return 2 * (n - 1 - qubit)


@lru_cache(maxsize=1 << 16)
def word(index: int, n: int) -> str:
    """Return the Pauli word of ``x[index]``.

    >>> word(6, 2)
    'XY'
    """
    return "".join(LETTERS[index >> shift(qubit, n) & 3] for qubit in range(n))


def word_index(letters: str) -> int:
    """Return the position of a Pauli word in ``x``.

    >>> word_index("XY")
    6
    """
    return int(letters.translate(_TO_DIGITS), 4)


def reordered(order: tuple[int, ...], index: int) -> int:
    """Return the position of a word once each qubit i has the letter of ``order[i]``.

    >>> word(reordered((1, 0), word_index("XY")), 2)
    'YX'
    """
    letters = word(index, len(order))
    return word_index("".join([letters[qubit] for qubit in order]))


def check_word(letters: str) -> str:
    """Return a Pauli word. Raise InputError unless it is made of I, X, Y and Z."""
    if not letters or letters.strip(LETTERS):
        raise InputError(f"{excerpt(letters)} is not a Pauli string of I, X, Y and Z")
    return letters


def pauli_entries(index: int, n: int) -> list[tuple[int, int, int]]:
    """Return the non-zero entries of a Pauli word, as (row, column, power of i)."""
    entries = [(0, 0, 0)]
    for qubit in range(n):
        digit = index >> shift(qubit, n) & 3
        flips, powers = digit in (1, 2), ((0, 0), (0, 0), (3, 1), (0, 2))[digit]
        entries = [
            (2 * row + bit, 2 * column + (bit ^ flips), (power + powers[bit]) % 4)
            for row, column, power in entries
            for bit in (0, 1)
        ]
    return entries
