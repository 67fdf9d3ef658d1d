"""The finite algebra Q: the invariants in the product of the blocks' coinvariants.

Characters give the dimension of each piece. Products of lower generators are drawn at
random until their rank reaches it, which shows that the piece has no generator, or
until they stop raising it.
"""

from collections.abc import Mapping
from functools import cache

import numpy as np

from generator.algebra.two_qubits.blocks import WORDS, Coinvariants
from generator.algebra.two_qubits.coordinates import Coordinates, Factor
from generator.algebra.two_qubits.modular import Echelon, Field, Residues
from generator.algebra.two_qubits.monomials import (
    BLOCKS,
    IMAGES,
    ONE,
    Listing,
    Monomials,
    Piece,
    block_words,
    in_one_block,
    piece_signs,
    products,
    rough_dimension,
)
from generator.errors import VerificationError

_BATCH = 2000  # products at a time, which bounds the memory
_SPARE = 20  # products drawn beyond those that a rank needs
_SPARE_COLUMNS = 3  # so that a map keeps every dimension, and shows one too many

# Pairs of lists. A pair stands for each invariant of one list times each of the other.
Factors = list[tuple[Monomials, Monomials]]


class Quotient:
    """The algebra Q over a prime field."""

    def __init__(self, field: Field, listing: Listing) -> None:
        self.field, self._listing = field, listing
        self.blocks = [Coinvariants(block, field, listing) for block in BLOCKS]
        self._random = np.random.default_rng(0)  # the seed affects only the time
        self._linear_form = cache(self._draw_map)
        self._spanning = cache(self._list_spanning)

    def _dimension_by_word(self, piece: Piece, word: int) -> int:
        """Return the part of a piece's dimension that comes from one of ``WORDS``.

        It is the mean character over the relabellings that fix the word.
        """
        traces = map(Coinvariants.traces, self.blocks, piece, block_words(word))
        character = np.prod([piece_signs(piece), *traces], axis=0)
        return int(character.sum() // np.sum(IMAGES[:, word] == word))

    def dimension(self, piece: Piece) -> int:
        """Return the dimension of a piece of Q, computed from characters."""
        return sum(self._dimension_by_word(piece, word) for word in WORDS)

    def _list_spanning(self, piece: Piece) -> Monomials:
        """Return monomials whose invariants span a piece of Q."""
        found = [ONE[:0]]
        for word in WORDS if self.dimension(piece) else ():
            a, b, t = map(Coinvariants.basis, self.blocks, piece, block_words(word))
            found.append(products(products(a, b), t))
        return np.concatenate(found)

    def _draw_map(self, block: int, degree: int, word: int, width: int = 1) -> Factor:
        _, known, table = self.blocks[block].part(degree, word)
        if table.shape[1] <= width:
            return Factor(known, table)
        matrix = self._random.integers(
            self.field.prime // 2, size=(table.shape[1], width)
        )
        return Factor(known, self.field.product(table, matrix.astype(float)))

    def _coordinates(self, piece: Piece) -> Coordinates:
        words = []
        for word in WORDS:
            if size := self._dimension_by_word(piece, word):
                a, b, t = zip(range(3), piece, block_words(word))
                on_t = self._draw_map(*t, width=size + _SPARE_COLUMNS)
                words.append((self._linear_form(*a), self._linear_form(*b), on_t))
        return Coordinates(self.field, words)

    def _draw(self, factors: Factors, count: int) -> tuple[Monomials, Monomials]:
        """Draw ``count`` random products, and return their left and right factors."""
        draw = self._random.integers
        counts = np.bincount(draw(len(factors), size=count), minlength=len(factors))
        left, right = (
            np.concatenate(
                [some[draw(len(some), size=k)] for some, k in zip(side, counts) if k]
            )
            for side in zip(*factors)
        )
        return left, right

    def _span(self, piece: Piece, factors: Factors, images: Coordinates) -> Echelon:
        """Return the echelon form of the images of random products.

        Products are drawn until they span the piece, or stop raising the rank.
        """
        known, dimension = Echelon.empty(images.width), self.dimension(piece)
        # Giving up leads to work that grows with the number of forms, so a piece with
        # more forms gets more draws.
        patience, idle = _SPARE + rough_dimension(piece) // 8, 0
        while factors and idle < patience and (rank := len(known.pivots)) < dimension:
            count = min(max(dimension - rank, idle) + _SPARE, _BATCH)
            rows = images.of_products(*self._draw(factors, count))
            known = self.field.extended(known, rows)
            idle = idle + count if len(known.pivots) == rank else 0
        return known

    def leftover(self, piece: Piece, lower: Mapping[Piece, Monomials]) -> Residues:
        """Return the forms of a piece, modulo random products of lower generators.

        The result has a row for each form, and a column for each dimension that those
        products leave. If they leave none it is empty, and the piece has no generator.
        """
        dimension = self.dimension(piece)
        if not dimension:
            return np.zeros((0, 0))
        factors = [
            (generators, self._spanning(rest))
            for rest, generators in lower.items()
            # A block's own generators are zero in Q.
            if not in_one_block(np.subtract(piece, rest)) and len(self._spanning(rest))
        ]
        images = self._coordinates(piece)
        known = self._span(piece, factors, images)
        left = np.zeros((0, 0))
        if len(known.pivots) < dimension:
            forms = self._listing.forms(piece)
            rows = [
                self.field.remainders(images.of_forms(some), known)
                for some in np.split(forms, range(_BATCH, len(forms), _BATCH))
            ]
            left = self.field.column_basis(np.concatenate(rows))
        if (rank := len(known.pivots) + left.shape[1]) != dimension:
            raise VerificationError(
                f"the piece of degrees {piece} has rank {rank} modulo "
                f"{self.field.prime}, but dimension {dimension} by characters"
            )
        return left
