"""One block's polynomials, modulo the ideal of its invariants of positive degree.

These *coinvariants* have finite dimension, and are built a degree at a time. A new
degree is spanned by each variable times the basis of the degree before. The relations
are u (v s) = v (u s), for s in the basis two degrees down, and then the invariants that
are still not zero. Those are as many as the block has generators of that degree.

Everything splits by word. Cycling X, Y, Z on each qubit takes any word to one of four,
and carries no sign, so only those four are computed.
"""

from itertools import combinations, count
from typing import NamedTuple

import numpy as np

from generator.algebra.two_qubits.modular import Field, Residues
from generator.algebra.two_qubits.monomials import (
    IMAGES,
    ONE,
    VARIABLES,
    Block,
    Integers,
    Listing,
    Monomials,
    image_keys,
    image_signs,
    keys,
    relabelled,
)
from generator.progress import Progress, silent

WORDS = (0, 1, 4, 5)  # II, IX, XI and XX
_CYCLES = IMAGES.reshape(6, 6, 16)[:3, :3].reshape(9, 16)
_TO_WORDS = [next(c for c in _CYCLES if c[word] in WORDS) for word in range(16)]


class Part(NamedTuple):
    """The coinvariants of one degree and one word.

    ``keys`` lists all the monomials, and ``table`` has a row for each, with its
    coordinates in ``basis``.
    """

    basis: Monomials
    keys: Integers
    table: Residues

    def coordinates(self, wanted: Integers) -> Residues:
        """Return the coordinates of the monomials that have the given keys."""
        return self.table[np.searchsorted(self.keys, wanted)]


class Coinvariants:
    """The coinvariants of a block over a prime field, built as far as they are used."""

    def __init__(self, block: Block, field: Field, listing: Listing) -> None:
        self._block, self._field, self._listing = block, field, listing
        self._nothing = Part(ONE[:0], keys(ONE[:0]), np.zeros((0, 0)))
        constants = Part(ONE, keys(ONE), np.ones((1, 1)))
        self._parts = [dict.fromkeys(WORDS, self._nothing) | {0: constants}]
        self._generators = [0]
        self._traces: dict[tuple[int, int], Integers] = {}

    def _reaches(self, degree: int) -> bool:
        """Build up to a degree and return True. Return False if a lower one is zero."""
        while len(self._parts) <= degree and self.dimension(len(self._parts) - 1):
            self._grow()
        return degree < len(self._parts)

    def part(self, degree: int, word: int) -> Part:
        """Return the part of a degree and a word, which must be one of ``WORDS``."""
        return self._parts[degree][word] if self._reaches(degree) else self._nothing

    def basis(self, degree: int, word: int) -> Monomials:
        """Return the basis monomials of a degree and any of the 16 words."""
        cycle = _TO_WORDS[word]
        return relabelled(self.part(degree, cycle[word]).basis, np.argsort(cycle))

    def dimension(self, degree: int) -> int:
        """Return the dimension of a degree, summed over all 16 words."""
        return sum(len(self.basis(degree, word)) for word in range(16))

    def generators(self, degree: int) -> int:
        """Return how many generators of a degree the block has, modulo the prime."""
        return self._generators[degree] if self._reaches(degree) else 0

    def top(self, progress: Progress = silent) -> int:
        """Return the highest degree in which the coinvariants are not zero."""
        degrees = progress(count(), desc="coinvariants")
        return next(degree for degree in degrees if not self.dimension(degree + 1))

    def traces(self, degree: int, word: int) -> Integers:
        """Return the trace of each of the 36 relabellings on a part, ignoring signs.

        It is 0 for those that move the word. A trace is an integer no larger than the
        dimension, which is below half the prime, so its residue is the trace itself.
        """
        if (degree, word) not in self._traces:
            part, fixing = self.part(degree, word), IMAGES[:, word] == word
            assert 2 * len(part.basis) < self._field.prime
            images = np.searchsorted(part.keys, image_keys(part.basis)[:, fixing])
            diagonals = part.table[images, np.arange(len(images))[:, None]]
            self._traces[degree, word] = np.zeros(36, np.int64)
            self._traces[degree, word][fixing] = self._field.reduce(diagonals.sum(0))
        return self._traces[degree, word]

    def _coordinates(self, monomials: Monomials, degree: int, word: int) -> Residues:
        cycle = _TO_WORDS[word]
        part = self.part(degree, cycle[word])
        return part.coordinates(keys(relabelled(monomials, cycle)))

    def _grow(self) -> None:
        parts = {word: self._multiplied(len(self._parts), word) for word in WORDS}
        basis, own, table = parts[0]
        images = np.searchsorted(own, image_keys(basis))
        terms = (s[:, None] * table[m] for s, m in zip(image_signs(basis).T, images.T))
        invariants = self._field.echelon(self._field.reduce(np.asarray(sum(terms))))
        table = self._field.remainders(table, invariants)
        self._parts.append(parts | {0: Part(basis[invariants.free], own, table)})
        self._generators.append(len(invariants.pivots))

    def _multiplied(self, degree: int, word: int) -> Part:
        """Return a new degree's part, modulo the invariants of lower degrees only."""
        field, below = self._field, degree - 1
        multiples = {u: self.basis(below, word ^ u) + VARIABLES[u] for u in self._block}
        spanning = np.concatenate(list(multiples.values()))
        own, first = np.unique(keys(spanning), return_index=True)
        places = {u: np.searchsorted(own, keys(some)) for u, some in multiples.items()}
        # Relations remove the first columns. If those are the high powers, the bases of
        # all words are alike, and many of their multiples coincide.
        order = np.argsort(-np.square(spanning[first], dtype=int).sum(1), kind="stable")
        # `spanned` has the spanning monomials in terms of those that are still left.
        basis, spanned = spanning[first[order]], np.eye(len(own))[:, order]

        def times(u: int, monomials: Monomials) -> Residues:
            lower = self._coordinates(monomials, below, word ^ u)
            return field.product(lower, spanned[places[u]])

        for u, v in combinations(self._block, 2) if below else ():
            s = self.basis(below - 1, word ^ u ^ v)
            # Nothing is learnt where both u s and v s are in the basis.
            both = keys(s + VARIABLES[u] + VARIABLES[v])
            s = s[~(np.isin(both, own[places[u]]) & np.isin(both, own[places[v]]))]
            differences = times(u, s + VARIABLES[v]) - times(v, s + VARIABLES[u])
            relations = field.echelon(field.reduce(differences))
            if len(relations.pivots):
                basis = basis[relations.free]
                spanned = field.remainders(spanned, relations)

        monomials = self._listing.by_word(self._block, degree)[word]
        table = np.empty((len(monomials), len(basis)))
        factors = monomials.astype(bool).argmax(axis=1)
        for u in self._block:
            table[factors == u] = times(u, monomials[factors == u] - VARIABLES[u])
        return Part(basis, keys(monomials), table)
