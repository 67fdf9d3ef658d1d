r"""Compare stabilizer groups by their symmetric invariants, by counting subgroups.

On a stabilizer code, an invariant of degree r counts certain r-tuples of stabilizers
whose product is I (see ``values.histogram``). Such a tuple spans a subgroup with at
most r - 1 generators. Two subgroups are in one *class* if local Cliffords and a
permutation of the qubits turn one into the other, and they are then spanned by equally
many tuples of each kind. So it is enough to count the subgroups in each class. That is
far less work: a subgroup with r - 1 generators has 168 ordered bases at degree 4, and
20,160 at degree 5.

To name a class, write a basis of a subgroup, and its product, as the r columns of a
matrix. Each qubit has a row, and the *orbit* of a row is the set of its images under
the permutations of X, Y and Z. The name is the sorted list of the rows' orbit numbers.

For example, the GHZ state has seven subgroups with one generator. They fall into two
classes: three are like ZZI, and four are like XXX.

>>> ghz = Group.span(3, [int(digits, 4) for digits in ("111", "330", "033")])
>>> dict(subgroup_counts(ghz, r=2))
{b'\x00\x01\x01': 3, b'\x01\x01\x01': 4}
"""

from collections import Counter
from collections.abc import Hashable, Iterator
from functools import cache
from itertools import combinations, permutations, product

import numpy as np
from numpy.typing import NDArray

from generator.algebra.sizes import orbit_count
from generator.catalogue.codes import least_weight_generators
from generator.equivalence.stabilizer.labelling import small_code_key
from generator.states.gf2 import all_sums, independent, kernel
from generator.states.group import Group, support
from generator.values.histogram import head_orbits

_Numbers = NDArray[np.int64]


def _echelon_bases(dimension: int, size: int) -> Iterator[list[_Numbers]]:
    """Yield the reduced echelon bases of the subspaces with ``size`` basis vectors.

    There is one list for each set of pivots, and it holds the possible vectors for each
    row. Picking one vector for each row, in all ways, gives every such subspace of
    GF(2)**dimension exactly once.
    """
    for pivots in combinations(range(dimension), size):
        mask = sum(1 << pivot for pivot in pivots)
        rows = (np.arange(1 << pivot, 2 << pivot) for pivot in pivots)
        yield [row[row & mask == row[0]] for row in rows]


@cache
def _changes_of_basis(r: int) -> list[_Numbers]:
    """Return the permutation of row orbits for each change of basis of r - 1 words."""
    orbits, sums = head_orbits(r), np.zeros((1, 4 ** (r - 1)), dtype=np.int64)
    for place in range(r - 1):
        sums = np.vstack([sums, sums ^ np.arange(len(orbits)) >> 2 * place & 3])
    moves = []
    for masks in permutations(range(1, len(sums)), r - 1):
        if len(independent(masks)) == len(masks):
            move = np.zeros(orbit_count(r), dtype=np.int64)
            move[orbits] = orbits[4 ** np.arange(r - 1) @ sums[list(masks)]]
            moves.append(move)
    return moves


def _sum_by_key(keys: _Numbers, counts: _Numbers) -> tuple[_Numbers, _Numbers]:
    """Return the distinct keys, and the sum of the counts of each."""
    distinct, places = np.unique(keys, return_inverse=True)
    totals = np.zeros(len(distinct), dtype=np.int64)
    np.add.at(totals, places, counts)
    return distinct, totals


def subgroup_counts(group: Group, r: int) -> Counter[bytes]:
    """Count the subgroups with r - 1 generators in each class, for r ≤ 4.

    Every basis of a subgroup is tried, and a fixed order picks one to name the class.
    So a class has the same name in every group on n qubits.
    """
    # A basis is packed into an integer key, in base n + 1. Digit k of the key is the
    # number of rows in orbit k, and the least key over all bases names the class.
    base, letters = group.n + 1, group.elements()
    powers = np.array([base**orbit for orbit in range(orbit_count(r))], dtype=np.int64)
    key_of_row = powers[head_orbits(r)].reshape((4,) * (r - 1))
    found = []
    for choices in _echelon_bases(len(group.basis), r - 1):
        keys = np.zeros(list(map(len, choices)), dtype=np.int64)
        for qubit in letters:
            term = key_of_row
            for axis, words in reversed(list(enumerate(choices))):
                term = term.take(qubit[words], axis=axis)
            keys += term
        found.append(np.stack(np.unique(keys, return_counts=True)))
    if not found:
        return Counter()
    keys, counts = _sum_by_key(*np.hstack(found))
    digits = keys[:, None] // powers % base
    for move in _changes_of_basis(r):
        np.minimum(keys, digits @ powers[move], out=keys)
    keys, counts = _sum_by_key(keys, counts)
    orbits = np.arange(len(powers), dtype=np.uint8)
    rows = (orbits.repeat(key // powers % base).tobytes() for key in keys)
    return Counter(dict(zip(rows, counts.tolist())))


def _subgroups_on(group: Group, size: int, m: int) -> Iterator[Group]:
    """Yield the subgroups with ``size`` generators that act on exactly m qubits."""
    n = group.n
    for qubits in combinations(range(n), m):
        inside = sum(4**qubit for qubit in qubits)
        basis = kernel((word & ~(3 * inside), word) for word in group.basis)
        words = all_sums(basis)
        for choices in _echelon_bases(len(basis), size):
            for picks in product(*choices):
                union = 0
                for k in picks:
                    union |= words[k]
                if support(union, n) == inside:
                    yield Group.span(n, (words[k] for k in picks))


class LowWeightSubgroups:
    """Counts the subgroups with r - 1 generators that act on exactly m qubits.

    Past r = 4 a subgroup has too many bases to try them all, as ``subgroup_counts``
    does. Here ``small_code_key`` finds the class, and the first member that is met
    gives it its name. So only counts from the same instance can be compared.
    """

    def __init__(self, r: int, m: int) -> None:
        self._r, self._m = r, m
        self._rows: dict[Hashable, bytes] = {}  # the name of each class met so far

    def counts(self, group: Group) -> Counter[bytes]:
        """Return the number of these subgroups of ``group`` in each class."""
        return Counter(map(self._name, _subgroups_on(group, self._r - 1, self._m)))

    def _name(self, group: Group) -> bytes:
        """Return the name of a subgroup's class, as sorted orbit numbers."""
        if (key := small_code_key(group)) not in self._rows:
            heads = np.zeros(group.n, dtype=np.intp)
            for word in least_weight_generators(group):
                heads = 4 * heads + np.fromiter(map("IXYZ".index, word), np.intp)
            self._rows[key] = np.sort(head_orbits(self._r)[heads]).tobytes()
        return self._rows[key]
