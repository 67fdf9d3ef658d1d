"""Monomials of two qubits as rows of exponents, and what the relabellings do to them.

Column w holds the exponent of ``x[w]``. The variables other than the trace fall into
three *blocks* that the group keeps apart: a (the strings PI), b (IP) and T (PP). A
*piece* is the polynomials of one degree in each block.

A monomial's *word* is the product of its Pauli strings, without the phase. The Pauli
gates fix the monomials whose word is II, which are the admissible ones, and average all
others to zero. That leaves the 6 x 6 relabellings of the two rows.
"""

from collections.abc import Collection
from functools import cache
from math import comb

import numpy as np
from numpy.typing import NDArray

from generator.algebra.forms import RELABELLINGS, Form

Integers = NDArray[np.int64]
Monomials = NDArray[np.int8]
Block = tuple[int, ...]
Piece = tuple[int, int, int]

A, B, T = (4, 8, 12), (1, 2, 3), (5, 6, 7, 9, 10, 11, 13, 14, 15)
BLOCKS = A, B, T
ONE = np.zeros((1, 16), np.int8)
VARIABLES = np.eye(16, dtype=np.int8)

_DIGITS = np.array([[int(digit) for digit in image] for image, _ in RELABELLINGS])
_SIGNS = np.array([sign for _, sign in RELABELLINGS])
# Row 6g + h has the image of each variable, under g on qubit 0 and h on qubit 1.
IMAGES = (4 * _DIGITS[:, None, :, None] + _DIGITS[None, :, None, :]).reshape(36, 16)

# Within a piece, a label comes earlier if its first row has more 1s, then if it has
# more 2s, and then if it has more of each variable in turn. The four variables that are
# left out here follow from the rest. Each count is one digit of a key, in base 32.
_COUNTED = [(4, 5, 6, 7), (8, 9, 10, 11), *zip((1, 2, 4, 5, 6, 8, 9, 10, 13, 14))]
_WEIGHTS = np.array(
    [
        -sum(32**place for place, some in enumerate(_COUNTED[::-1]) if w in some)
        for w in range(16)
    ],
    np.int64,
)


def keys(monomials: Monomials) -> Integers:
    """Return an integer *key* for each monomial.

    The key of a product is the sum of the keys. Within a piece, keys sort as labels do.
    """
    return monomials @ _WEIGHTS


def image_keys(monomials: Monomials, block: Block = A + B + T) -> Integers:
    """Return the keys of the 36 images of each monomial, or of its part in a block."""
    return np.asarray(monomials[:, block] @ _WEIGHTS[IMAGES[:, block].T])


def relabelled(monomials: Monomials, images: Integers) -> Monomials:
    """Return the monomials with ``x[images[w]]`` in place of each ``x[w]``."""
    return monomials[:, np.argsort(images)]


def swapped(monomials: Monomials) -> Monomials:
    """Return the monomials with the two qubits exchanged."""
    return relabelled(monomials, np.arange(16).reshape(4, 4).T.ravel())


def row_signs(monomials: Monomials, qubit: int) -> Integers:
    """Return the signs of one row's six relabellings, for each admissible monomial."""
    odd = monomials[:, (A, B)[qubit] + T].sum(axis=1) % 2
    return np.where(odd[:, None], _SIGNS, 1)


def image_signs(monomials: Monomials) -> Integers:
    """Return the signs of the 36 images of each admissible monomial."""
    signs = row_signs(monomials, 0)[:, :, None] * row_signs(monomials, 1)[:, None, :]
    return signs.reshape(-1, 36)


def piece_signs(piece: Piece) -> Integers:
    """Return the signs of the 36 images, which all monomials of a piece share."""
    powers = VARIABLES[[block[0] for block in BLOCKS]].T @ np.array(piece, np.int8)
    return image_signs(powers[None]).ravel()


def words(monomials: Monomials) -> Integers:
    """Return the word of each monomial, as a position in ``x``."""
    odd = monomials % 2 * np.arange(16, dtype=np.int8)
    return np.asarray(np.bitwise_xor.reduce(odd, axis=1), np.int64)


def block_words(word: int) -> tuple[int, int, int]:
    """Return the words in a, b and T of an admissible monomial, given its word in T."""
    return word & 12, word & 3, word


def products(left: Monomials, right: Monomials) -> Monomials:
    """Return the product of each monomial in ``left`` with each in ``right``."""
    return (left[:, None] + right[None]).reshape(-1, 16)


def _of_degree(block: Block, degree: int) -> Monomials:
    # Each monomial grows only by the variables from its last one on, so none repeats.
    ending_by = [ONE] * len(block)
    for _ in range(degree):
        grown = [some + VARIABLES[w] for some, w in zip(ending_by, block)]
        whole = np.concatenate(grown)
        ending_by = [whole[:stop] for stop in np.cumsum([len(g) for g in grown])]
    return ending_by[-1]


class Listing:
    """Lists monomials and forms, and caches the lists."""

    def __init__(self) -> None:
        self.by_word = cache(self._by_word)
        self.forms = cache(self._forms)

    def _by_word(self, block: Block, degree: int) -> list[Monomials]:
        """Return a block's monomials of a degree, split by word and sorted by key."""
        monomials = _of_degree(block, degree)
        monomials = monomials[np.argsort(keys(monomials))]
        own = words(monomials)
        return [monomials[own == word] for word in range(16)]

    def _forms(self, piece: Piece) -> Monomials:
        """Return the basis of a piece, as canonical monomials sorted by label."""
        lists = list(map(self.by_word, BLOCKS, piece))
        found = []
        for word in range(16):
            a, b, t = (each[own] for each, own in zip(lists, block_words(word)))
            some = products(products(a, b), t)
            counts = some.reshape(-1, 4, 4)[:, 1:].sum(axis=2, dtype=np.int8)
            some = some[(np.diff(counts) <= 0).all(axis=1)]  # spares most of the keys
            images = image_keys(some)
            least = images[:, 0] == images.min(axis=1)
            fixing = images[least] == images[least, :1]
            found.append(some[least][fixing @ piece_signs(piece) != 0])
        forms = np.concatenate(found)
        return forms[np.argsort(keys(forms))]


def in_one_block(degrees: Collection[int]) -> bool:
    """Return True if a piece has the variables of one block only."""
    return max(degrees) == sum(degrees)


def rough_dimension(piece: Piece) -> int:
    """Estimate the number of forms of a piece, as one for every 576 monomials."""
    i, j, k = piece
    return comb(i + 2, 2) * comb(j + 2, 2) * comb(k + 8, 8) // 576


def as_form(monomial: Monomials) -> Form:
    """Return the Form of a monomial that is given as a row of exponents."""
    return Form.from_columns(np.repeat(np.arange(16), monomial).tolist(), 2)
