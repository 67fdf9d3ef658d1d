"""Give the elements of one piece of Q short coordinates, by a random linear map.

The map has a few more outputs than the piece has dimensions. An element of Q is
determined by its parts whose words are in ``WORDS``. On each such part, the map is a
product of a linear form on the coinvariants of block a, a linear form on those of b,
and a matrix on those of T.

A linear map can only lower a rank. So if the rank of the images reaches the dimension
of the piece, the elements span the piece, whichever map was drawn. A map that loses a
dimension is detected by ``Quotient.leftover``. That is very rare, since the images of
one linear form on a or b under the group span all the linear forms of its degree and
word.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from generator.algebra.two_qubits.modular import Field, Residues
from generator.algebra.two_qubits.monomials import (
    BLOCKS,
    Integers,
    Monomials,
    T,
    image_keys,
    row_signs,
)

# A term relabels the left and the right factor on qubit 0, and then both on qubit 1.
_LEFT_0, _RIGHT_0, _LEFT_1, _RIGHT_1 = np.indices((6, 6, 6, 6)).reshape(4, -1)
_OF_LEFT, _OF_RIGHT = 6 * _LEFT_0 + _LEFT_1, 6 * _RIGHT_0 + _RIGHT_1
_IN_A, _IN_B = 6 * _LEFT_0 + _RIGHT_0, 6 * _LEFT_1 + _RIGHT_1


class Factor(NamedTuple):
    """A map on one block: the keys of the monomials of one word, and their images."""

    keys: Integers
    images: Residues


def _weights(qubit: int, form: Factor, left: Monomials, right: Monomials) -> Residues:
    """Return the signed values of one qubit's linear form on products left * right.

    A product has 36 values: 6 relabellings of its left factor times 6 of its right.
    """
    own = slice(None, None, 6) if qubit == 0 else slice(6)
    f, h = (image_keys(each, BLOCKS[qubit])[:, own] for each in (left, right))
    wanted = f[:, :, None] + h[:, None, :]
    places = np.searchsorted(form.keys, wanted).clip(max=len(form.keys) - 1)
    signs = row_signs(left, qubit)[:, :, None] * row_signs(right, qubit)[:, None, :]
    weights = np.where(form.keys[places] == wanted, signs * form.images[places, 0], 0)
    if not left.any():  # the relabellings of 1 would only repeat each term
        weights[:, 1:] = 0
    return weights.reshape(-1, 36)


class Coordinates(NamedTuple):
    """The random linear map, held as its factors on a, b and T for each word."""

    field: Field
    words: Sequence[Sequence[Factor]]

    @property
    def width(self) -> int:
        """How many numbers an image has."""
        return sum(t.images.shape[1] for _, _, t in self.words)

    def of_products(self, left: Monomials, right: Monomials) -> Residues:
        """Return the images of products of invariants, one in each row.

        Row k is for the invariant of ``left[k]`` times that of ``right[k]``. Here a
        monomial's invariant is its signed sum over all 36 relabellings. So an entry
        sums at most 36**2 products of residues, which a double holds exactly.
        """
        f, h = image_keys(left, T), image_keys(right, T)
        columns = []
        for on_a, on_b, on_t in self.words:
            a, b = _weights(0, on_a, left, right), _weights(1, on_b, left, right)
            nonzero = np.flatnonzero((a != 0)[:, :, None] & (b != 0)[:, None, :])
            row, term = np.divmod(nonzero, 36**2)
            weights = self.field.reduce(a[row, _IN_A[term]] * b[row, _IN_B[term]])
            in_t = f[row, _OF_LEFT[term]] + h[row, _OF_RIGHT[term]]
            starts = np.searchsorted(row, np.arange(len(left) + 1))
            terms = weights, np.searchsorted(on_t.keys, in_t), starts
            sums = csr_array(terms, shape=(len(left), len(on_t.keys))) @ on_t.images
            columns.append(self.field.reduce(sums))
        return np.hstack(columns)

    def of_forms(self, forms: Monomials) -> Residues:
        """Return the image of each monomial's invariant, one in each row."""
        return self.of_products(0 * forms, forms)
