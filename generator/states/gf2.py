"""Linear algebra over GF(2). A vector is an integer, and a sum is an XOR.

``Elimination`` is the package's one Gaussian elimination. Each vector that goes into it
carries a *tag*, a second vector that takes part in every sum but is never a pivot, like
the right-hand side of an augmented matrix. The choice of tag gives each use:

- the tag 0: a basis of the span;
- the bit k for the k-th vector: which vectors depend on earlier ones, and how;
- a vector as the tag of its image: the kernel of a linear map;
- a parity as the tag of a mask: the solution of a system of equations.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Tagged = tuple[int, int]  # a vector and its tag
Equation = tuple[int, int]  # a mask, and the parity of the bits that it picks


def bits(mask: int) -> Iterator[int]:
    """Yield the positions of the set bits, the highest first."""
    while mask:
        top = mask.bit_length() - 1
        yield top
        mask ^= 1 << top


def dot(a: int, b: int) -> int:
    """Return the scalar product of two vectors, modulo 2."""
    return (a & b).bit_count() & 1


def all_sums(vectors: Iterable[int]) -> list[int]:
    """Return the sums of all subsets. Entry k has vector j if bit j of k is set."""
    sums = [0]
    for vector in vectors:
        sums += [vector ^ other for other in sums]
    return sums


def overlapping(masks: Iterable[int]) -> list[int]:
    """Merge masks that overlap, directly or through others, and return the unions."""
    unions: list[int] = []
    for mask in masks:
        apart = []
        for union in unions:
            if union & mask:
                mask |= union
            else:
                apart.append(union)
        unions = [*apart, mask]
    return unions


class Elimination:
    """The span of some tagged vectors, in echelon form. More can be added later.

    ``rows`` are held by their pivot, which is their highest bit. ``relations`` are the
    tags that were left when a vector became 0, in the order of those vectors.

    >>> span = Elimination([(0b110, 1), (0b011, 2), (0b101, 4)])
    >>> span.relations, 0b101 in span, span.reduced()
    ([7], True, {2: (5, 3), 1: (3, 2)})
    """

    def __init__(self, tagged: Iterable[Tagged] = ()) -> None:
        self.rows: dict[int, Tagged] = {}
        self.relations: list[int] = []
        self.extend(tagged)

    def _residue(self, vector: int, tag: int) -> Tagged:
        """Add rows to a vector and its tag until its highest bit is not a pivot."""
        find = self.rows.get
        while row := find(vector.bit_length() - 1):
            vector ^= row[0]
            tag ^= row[1]
        return vector, tag

    def __contains__(self, vector: int) -> bool:
        return not self._residue(vector, 0)[0]

    def extend(self, tagged: Iterable[Tagged]) -> None:
        """Add vectors to the span."""
        for vector, tag in tagged:
            if vector:  # in a sparse system most are 0, and are spared the call
                vector, tag = self._residue(vector, tag)
            if vector:
                self.rows[vector.bit_length() - 1] = vector, tag
            else:
                self.relations.append(tag)

    def absorb(self, vectors: NDArray[np.intp]) -> NDArray[np.intp]:
        """Add an array of vectors with the tag 0. Return those outside the old span.

        This is fast enough for millions of vectors. Adding a row makes a vector smaller
        exactly when it clears the row's pivot, so ``np.minimum`` does the elimination.
        """
        rest = vectors
        for pivot in sorted(self.rows, reverse=True):
            rest = np.minimum(rest, rest ^ self.rows[pivot][0])
        new: NDArray[np.intp] = vectors[rest != 0]
        while row := int(rest.max(initial=0)):
            self.extend([(row, 0)])
            rest = np.minimum(rest, rest ^ row)
        return new

    def reduced(self) -> dict[int, Tagged]:
        """Return the rows in reduced echelon form, the highest pivot first."""
        rows: dict[int, Tagged] = {}
        lower = 0  # the pivots of the rows that are done
        for pivot in sorted(self.rows):
            vector, tag = self.rows[pivot]
            while left := vector & lower:
                row = rows[left.bit_length() - 1]
                vector ^= row[0]
                tag ^= row[1]
            rows[pivot] = vector, tag
            lower |= 1 << pivot
        return dict(reversed(rows.items()))


def reduced_basis(vectors: Iterable[int]) -> list[int]:
    """Return the reduced echelon basis of the span, in descending order.

    Vectors with the same span give the same basis.
    """
    rows = Elimination((vector, 0) for vector in vectors).reduced()
    return [vector for vector, _ in rows.values()]


def independent(vectors: Sequence[int]) -> list[int]:
    """Return the vectors that are not sums of earlier ones."""
    rows = Elimination((vector, 1 << k) for k, vector in enumerate(vectors)).rows
    return [vectors[tag.bit_length() - 1] for _, tag in rows.values()]


def kernel(images: Iterable[Tagged]) -> list[int]:
    """Return a basis of a linear map's kernel, given pairs (image, basis vector)."""
    return Elimination(images).relations


def solve(equations: Iterable[Equation]) -> int | None:
    """Return a vector that satisfies all the equations, or None if there is none."""
    system = Elimination(equations)
    if any(system.relations):  # some equations add up to 0 = 1
        return None
    return sum(parity << pivot for pivot, (_, parity) in system.reduced().items())


def symplectic_pairs(
    vectors: Iterable[int], dual: Callable[[int], int]
) -> list[tuple[int, int]]:
    """Return a symplectic basis: pairs (x, z) that anticommute only within a pair.

    Vectors u and v anticommute if ``dot(u, dual(v))`` is 1. Earlier vectors are used
    first, and the part of the span that commutes with everything is left out.
    """
    left, pairs = list(vectors), []
    while left:
        against_x = dual(x := left.pop(0))
        partner = next((k for k, v in enumerate(left) if dot(v, against_x)), None)
        if partner is not None:
            against_z = dual(z := left.pop(partner))
            left = [v ^ (x * dot(v, against_z)) ^ (z * dot(v, against_x)) for v in left]
            pairs.append((x, z))
    return pairs


class Affine(NamedTuple):
    """The vectors that are an offset plus a sum of basis vectors."""

    offset: int
    basis: list[int]

    @staticmethod
    def preimage(target: int, images: Sequence[Tagged]) -> "Affine | None":
        """Return the vectors that a linear map sends to ``target``, or None.

        The map is given as for ``kernel``.
        """
        span = Elimination(images)
        rest, offset = span._residue(target, 0)
        return None if rest else Affine(offset, span.relations)

    def meeting(self, equations: Iterable[Equation]) -> "Affine | None":
        """Return the subset that satisfies the equations, or None if it is empty."""
        offset, basis = self
        for mask, parity in equations:
            moving = [v for v in basis if dot(v, mask)]
            if dot(offset, mask) != parity:
                if not moving:
                    return None
                offset ^= moving[0]
            if moving:
                still = [v for v in basis if not dot(v, mask)]
                basis = still + [v ^ moving[0] for v in moving[1:]]
        return Affine(offset, basis)
