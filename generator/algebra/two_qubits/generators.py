"""The search for the generators, a piece at a time. docs/mathematics.md has the proof.

An invariant in the ideal of one block's invariants is a sum of products, unless it lies
in that block alone. So a piece of two blocks or three has as many generators as it has
in the finite algebra Q (``quotient``), and only finitely many pieces have any.

Ranks modulo a prime show that most pieces have none, as a rank over the rationals is no
lower. The others are settled over the rationals (``exact``), so the prime decides only
how long that takes.
"""

from collections.abc import Collection, Iterator

import numpy as np

from generator.algebra.forms import Form
from generator.algebra.two_qubits import exact
from generator.algebra.two_qubits.modular import PRIME, Field
from generator.algebra.two_qubits.monomials import (
    Listing,
    Monomials,
    Piece,
    as_form,
    image_keys,
    in_one_block,
    rough_dimension,
    swapped,
)
from generator.algebra.two_qubits.quotient import Quotient
from generator.progress import Progress, silent


class Search:
    """Finds the generators of some degrees, and those that their products need.

    A piece with about ``few_forms`` forms or fewer goes straight to exact ranks.
    """

    def __init__(self, few_forms: float, prime: int = PRIME) -> None:
        self._few_forms, self._field, self.listing = few_forms, Field(prime), Listing()
        self.quotient = Quotient(self._field, self.listing)
        self._found: dict[Piece, Monomials] = {}

    def bound(self, progress: Progress = silent) -> int:
        """Return a degree above which there is no generator."""
        return sum(block.top(progress) for block in self.quotient.blocks)

    def pieces(self, r: int) -> Iterator[Piece]:
        """Yield the pieces of degree r that may hold a generator.

        Of a piece and its *mirror image*, which has the qubits swapped, only one is
        given.
        """
        top = self.quotient.blocks[0].top()
        for i in range(min(r, top) + 1):
            for j in range(min(r - i, i) + 1):
                yield i, j, r - i - j
        if r == top + 1:  # a block's own generators may come just after its top
            yield r, 0, 0

    def _lower(self, piece: Piece) -> dict[Piece, Monomials]:
        """Return the known generators that can be the smaller factor in a piece.

        Each key is the piece in which the other factor lies.
        """
        i, j, k = piece
        return {
            (i - a, j - b, k - c): generators
            for (a, b, c), generators in self._found.items()
            if a <= i and b <= j and c <= k and 2 * (a + b + c) <= i + j + k
        }

    def _settle(self, piece: Piece) -> None:
        """Find the generators of a piece and of its mirror image."""
        lower, leftover, r = self._lower(piece), None, sum(piece)
        if rough_dimension(piece) <= self._few_forms:
            may_have_any = len(self.listing.forms(piece)) > 0
        elif in_one_block(piece):
            may_have_any = self.quotient.blocks[piece.index(r)].generators(r) > 0
        else:
            leftover = self.quotient.leftover(piece, lower)
            may_have_any = leftover.size > 0
        if not may_have_any:
            return
        forms = self.listing.forms(piece)
        products = exact.all_products(piece, lower, self.listing)
        # The mirror image has the same products, but its labels come in another order.
        i, j, k = piece
        mirror_order = np.argsort(image_keys(swapped(forms)).min(axis=1))
        for own, order in ({(j, i, k): mirror_order} | {piece: slice(None)}).items():
            within = None if leftover is None else leftover[order]
            places = exact.least_generators(products[:, order], within, self._field)
            if not places:
                return
            self._found[own] = self.listing.forms(own)[places]

    def generators(
        self, degrees: Collection[int], progress: Progress = silent
    ) -> dict[int, list[Form]]:
        """Return the generators of these degrees, and of all up to half the highest."""
        wanted = sorted({*range(1, max(degrees) // 2 + 1), *degrees})
        pieces = [piece for r in wanted for piece in self.pieces(r)]
        for piece in progress(pieces, desc="ranks"):
            self._settle(piece)
        forms: dict[int, list[Form]] = {r: [] for r in wanted}
        for piece, generators in self._found.items():
            forms[sum(piece)] += map(as_form, generators)
        if 1 in forms:
            forms[1].append(Form(("0", "0")))  # the trace is in no block
        return {r: sorted(some) for r, some in forms.items()}
