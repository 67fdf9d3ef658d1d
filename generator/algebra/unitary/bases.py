"""The basis of local unitary invariants, and their generators.

Diagrams span the invariants, but are not independent. So the least labels are taken in
ascending order, and each is kept if it is independent of those before it, as a
combination of forms. The generators must also be independent of the products of lower
degrees. Diagrams with different supports share no form, so the ranks split into blocks.

A zero column is a factor of the trace. So the basis of a degree is that of the degree
below, times the trace, with a *core* of diagrams that have no such column.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain

from generator.algebra.characters import rotation_mean
from generator.algebra.degrees import spell_degrees
from generator.algebra.diagrams import LETTERS, SAME_AS_FORMS, Diagram, Rows, supports
from generator.algebra.dimensions import Dimensions
from generator.algebra.ranks import independent
from generator.algebra.sizes import spell
from generator.algebra.unitary.classes import least_diagrams
from generator.algebra.unitary.sums import (
    Combination,
    averaged,
    images,
    summed,
)
from generator.errors import LimitError, TooCostlyError, VerificationError
from generator.log import as_detail, explain
from generator.memo import Memo
from generator.progress import Progress
from generator.spelling import option

# The highest degree whose diagrams are chosen within a minute, by the number of qubits.
# On more qubits that is ``SAME_AS_FORMS``, where no choice is needed.
MAX_DEGREES = {1: 27, 2: 11, 3: 6, 4: 5, 5: 4}
_QUICK_DEGREES = {1: 19, 2: 8, 3: 5, 4: 4}  # those chosen within a second


def block_of(rows: Rows, *, symmetric: bool) -> object:
    """Return the key of a diagram's block. Diagrams of two blocks share no form."""
    if symmetric:  # a product of symmetric sums keeps only the total weight
        return sum(len(row) - row.count("0") for row in rows)
    return tuple(sorted(supports(rows)))


def _times(first: Rows, second: Rows) -> Rows:
    """Return the rows of a product, with the second factor's letters in capitals."""
    return tuple([a + b.upper() for a, b in zip(first, second)])


class _Search:
    """The cores and generators of one number of qubits, each found once."""

    def __init__(self, n: int, symmetric: bool, progress: Progress) -> None:
        self._n, self._symmetric, self._progress = n, symmetric, progress
        self.cores: Memo[int, list[Rows]] = Memo(lambda r: self._choose(r, []))
        self.generators: Memo[int, list[Rows]] = Memo(self._generators)

    def _vector(self, terms: Sequence[Rows]) -> Combination:
        forms = summed(terms)
        return averaged(forms) if self._symmetric else forms

    def _choose(self, r: int, products: list[list[Rows]]) -> list[Rows]:
        """Return the least diagrams that complete the span of ``products``.

        Only diagrams of degree r with no zero column are considered.
        """
        sums: defaultdict[object, list[list[Rows]]] = defaultdict(list)
        blocks: defaultdict[object, list[Rows]] = defaultdict(list)
        for terms in products:
            sums[block_of(terms[0], symmetric=self._symmetric)].append(terms)
        for rows in least_diagrams(self._n, r):
            if any(row[0] != "0" for row in rows):  # a zero column would come first
                blocks[block_of(rows, symmetric=self._symmetric)].append(rows)
        chosen, rank = [], 0
        for key, block in self._progress(blocks.items(), desc=f"ranks of degree {r}"):
            known = len(sums[key])
            every = chain(sums[key], ([rows] for rows in block))
            pivots = independent(list(map(self._vector, every)))
            chosen += [block[k - known] for k in pivots if k >= known]
            rank += len(pivots)
        self._require_complete(r, rank)
        return sorted(chosen)

    @as_detail()
    def _require_complete(self, r: int, rank: int) -> None:
        dimensions = Dimensions(rotation_mean, self._symmetric)
        below, count = dimensions.at(self._n, r - 1), dimensions.at(self._n, r)
        if below + rank != count:
            raise VerificationError(
                f"the diagrams of degree {r} have the rank {below + rank}, but the "
                f"dimension is {count}"
            )

    def _images(self, rows: Rows) -> list[Rows]:
        if not self._symmetric:
            return [rows]
        return [each.rows for each in images(Diagram(rows), no_limit=True)]

    def _generators(self, r: int) -> list[Rows]:
        if r == 1:
            return [("0",) * self._n]
        # Each product has a generator of at most half its degree. The mean over the
        # permutations makes the other factor symmetric.
        products = [
            [_times(image, other) for image in self._images(generator)]
            for low in range(2, r // 2 + 1)
            for generator in self.generators[low]
            for other in self.cores[r - low]
        ]
        return self._choose(r, products)

    def basis(self, r: int) -> list[Rows]:
        """Return the whole basis of degree r, in ascending order."""
        cores = chain([("",) * self._n], *(self.cores[k] for k in range(2, r + 1)))
        return sorted(tuple([row.rjust(r, "0") for row in rows]) for rows in cores)


def last_quick_degree(n: int) -> int:
    """Return the highest degree whose diagrams on n qubits take a second or less."""
    return _QUICK_DEGREES.get(n, SAME_AS_FORMS)


def check_reach(n: int, r: int, no_limit: bool) -> None:
    """Refuse whole degrees up to r if choosing their diagrams would take too long."""
    if r > 2 * len(LETTERS):
        raise LimitError(f"a row of degree {spell(r)} needs more letters than a to z")
    if r > (last := MAX_DEGREES.get(n, SAME_AS_FORMS)) and not no_limit:
        raise TooCostlyError(
            f"choosing the diagrams at n = {spell(n)}, r = {r} is past the limit of "
            f"degree {last} at that n; give single labels, get the dimension "
            f"alone with `dimension(n, r, unitary=True)`, or pass {option('no_limit')}"
        )


def choose_diagrams(
    n: int,
    degrees: Sequence[int],
    symmetric: bool,
    no_limit: bool,
    progress: Progress,
    *,
    fundamental: bool = False,
) -> list[Diagram]:
    """Return the basis or the generators of some degrees, by degree and label.

    The degrees must be in ascending order.
    """
    check_reach(n, degrees[-1], no_limit)
    explain(
        f"listing the least diagrams of degree {spell_degrees(degrees)}, and keeping "
        "those that raise the exact rank of the ones before them"
        + " and of the products of lower degrees" * fundamental
    )
    search = _Search(n, symmetric, progress)
    return [
        Diagram(rows)
        for r in degrees
        for rows in (search.generators[r] if fundamental else search.basis(r))
    ]
