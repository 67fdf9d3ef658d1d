"""Counting, or finding, the invertible maps in a space of local maps.

The value of a form on a stabilizer group counts the invertible maps that put its
columns in the group, and two codes are equivalent if there is one. ``map_spaces`` gives
all the maps that do so, by linear algebra. To be invertible is a quadratic condition on
each qubit, and is settled here as in a constraint solver:

1. Propagate. The space allows each qubit a few values. If the invertible ones among
   them all meet a linear equation, add it. If all are invertible, forget the qubit.
2. Split. Qubits that no basis vector joins are independent, and their counts multiply.
3. Enumerate a small part, with one bit of a long integer for each of its points.
4. Otherwise branch on the value of one qubit, and remember each part's count.

That can take exponential time, so it runs on a budget. For a connected *state* there is
a polynomial way, ``bouchet_maps``, from A. Bouchet, "An efficient algorithm to
recognize locally equivalent graphs", Combinatorica 11 (1991).
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, combinations
from typing import NamedTuple

from generator.codes.local_maps import LocalMap
from generator.codes.map_spaces import MapSpace, maps_into
from generator.costs import codes as costs
from generator.costs.budget import Budget
from generator.errors import TooCostlyError
from generator.states.gf2 import (
    Affine,
    Elimination,
    Equation,
    all_sums,
    bits,
    dot,
    overlapping,
)
from generator.states.group import Group

ENUMERATED = 16  # up to this dimension, every map of a space is tried, one bit a map

# By the rank of a qubit's row: the hexadecimal digits that are invertible on it.
_INVERTIBLE = (
    frozenset({0}),
    frozenset({1, 2, 3}),
    frozenset(x + 4 * y for x in (1, 2, 3) for y in (1, 2, 3) if x != y),
)


def _each_qubit(n: int) -> int:
    """Return the integer with a 1 in each of its n hexadecimal digits."""
    return int((16**n - 1) // 15)


class _Choices(NamedTuple):
    """The invertible values that a space allows one qubit."""

    values: list[int]
    free: bool  # whether it allows no others
    implied: list[Equation]  # equations that hold for them, but not for the space


@cache
def _choices(rank: int, offset: int, directions: frozenset[str]) -> _Choices:
    points = {offset}
    for direction in directions:
        points |= {point ^ int(direction, 16) for point in points}
    values = sorted(points & _INVERTIBLE[rank])
    implied = []
    for mask in range(1, 16):
        parities = {dot(value, mask) for value in values}
        if len(parities) == 1 and len({dot(point, mask) for point in points}) == 2:
            implied.append((mask, parities.pop()))
    return _Choices(values, len(values) == len(points), implied)


@cache
def _truth_tables(dimension: int) -> list[int]:
    """Return, for each coordinate, a bit mask of the points where it is 1."""
    full = (1 << 2**dimension) - 1
    tables, table = [], full
    for k in reversed(range(dimension)):
        table = (table ^ (table << 2**k)) & full
        tables.append(table ^ full)
    return tables[::-1]


class _Search:
    """Counts the invertible points of a space, on the qubits of the mask ``active``.

    ``solve``, ``_branch`` and ``_enumerate`` return the count and one such point. With
    ``first_only``, the count only tells whether there is one. Without ``first_only``,
    the point has no meaning.
    """

    def __init__(self, ranks: Sequence[int], first_only: bool, budget: Budget) -> None:
        self._ranks = ranks[::-1]  # by the place of a qubit's digit, the lowest first
        self._first_only, self._budget = first_only, budget
        self._counts: dict[tuple[int, ...], int] = {}
        self._ones = _each_qubit(len(ranks))

    def _choices(self, space: Affine, active: int) -> dict[int, _Choices]:
        n, places = len(self._ranks), [bit // 4 for bit in bits(active & self._ones)]
        self._budget.spend(costs.propagation(len(space.basis), len(places), n))
        texts = [f"{v:0{n}x}"[::-1] for v in space.basis]
        return {
            place: _choices(
                self._ranks[place],
                (space.offset >> 4 * place) & 15,
                frozenset([text[place] for text in texts]),
            )
            for place in places
        }

    def _propagate(self, space: Affine, active: int) -> tuple[Affine, int] | None:
        """Return the smaller space and the qubits still undecided after step 1.

        Return None if it shows that no point is invertible.
        """
        while True:
            equations = []
            for place, (values, free, implied) in self._choices(space, active).items():
                if not values:
                    return None
                if free:
                    active ^= 15 << 4 * place
                equations += [(mask << 4 * place, parity) for mask, parity in implied]
            if not equations:
                return space, active
            self._budget.spend(costs.imposing(len(equations), len(space.basis)))
            if (smaller := space.meeting(equations)) is None:
                return None
            space = smaller

    def _qubits_of(self, point: int) -> int:
        """Return a mask of the hexadecimal digits of a point that are not 0."""
        return 15 * ((point | point >> 1 | point >> 2 | point >> 3) & self._ones)

    def solve(self, space: Affine, active: int) -> tuple[int, int]:
        if (left := self._propagate(space, active)) is None:
            return 0, 0
        (offset, basis), active = left
        self._budget.spend(costs.splitting(len(basis)))
        span = Elimination((v & active, v) for v in basis)
        rows = span.reduced()
        count = 1 << len(span.relations)  # those vectors move only forgotten qubits
        parts = overlapping(self._qubits_of(rows[pivot][0]) for pivot in span.rows)
        for part in sorted(parts, key=int.bit_count):
            own = [whole for v, whole in reversed(rows.values()) if v & part]
            key = (offset & part, *(v & part for v in own))
            if key in self._counts and not (self._first_only and self._counts[key]):
                ways = self._counts[key]
            else:
                method = self._enumerate if len(own) <= ENUMERATED else self._branch
                ways, offset = method(Affine(offset, own), part)
                self._counts[key] = ways
            if not ways:
                return 0, 0
            count *= ways
        return count, offset

    def _branch(self, space: Affine, active: int) -> tuple[int, int]:
        choices = self._choices(space, active)
        fewest = min(len(each.values) for each in choices.values())
        # Of the qubits with fewest values take the middle one, to cut a chain in two.
        tight = [place for place, each in choices.items() if len(each.values) == fewest]
        place = tight[len(tight) // 2]
        count, example = 0, space.offset
        for value in choices[place].values:
            fixed = space.meeting(
                (1 << (4 * place + k), (value >> k) & 1) for k in range(4)
            )
            assert fixed is not None
            ways, point = self.solve(fixed, active)
            if ways:
                count, example = count + ways, point
                if self._first_only:
                    break
        return count, example

    def _enumerate(self, space: Affine, active: int) -> tuple[int, int]:
        offset, basis = space
        self._budget.spend(costs.enumeration(len(basis), active.bit_count() // 4))
        good = full = (1 << 2 ** len(basis)) - 1
        tables = _truth_tables(len(basis))
        for start in bits(active & self._ones):
            entries = []  # of this qubit's matrix, each at all points at once
            for bit in range(start, start + 4):
                entry = full if (offset >> bit) & 1 else 0
                for v, table in zip(basis, tables):
                    if (v >> bit) & 1:
                        entry ^= table
                entries.append(entry)
            a, b, c, d = entries
            good &= (a | b) if self._ranks[start // 4] == 1 else (a & d) ^ (b & c)
            if not good:
                return 0, offset
        for k in bits(good.bit_length() - 1):
            offset ^= basis[k]
        return good.bit_count(), offset


def _search(space: MapSpace, first_only: bool, budget: Budget) -> tuple[int, int]:
    search = _Search(space.ranks, first_only, budget)
    try:
        return search.solve(space.points, 15 * _each_qubit(len(space.rows)))
    except (TooCostlyError, RecursionError):
        raise TooCostlyError(
            f"the linear system has 2^{len(space.points.basis)} solutions, too many to "
            f"sift for invertible ones within {budget}"
        ) from None


def find_invertible(space: MapSpace, budget: Budget) -> LocalMap | None:
    """Return a map of the space that is invertible on every qubit, or None."""
    count, point = _search(space, True, budget)
    return space.map_at(point) if count else None


def find_relabelling(
    rows: Sequence[str], group: Group, budget: Budget
) -> LocalMap | None:
    """Return an invertible map that puts all columns of rows in a group, or None."""
    return find_invertible(maps_into(rows, group), budget)


def count_relabellings(rows: Sequence[str], group: Group, budget: Budget) -> int:
    """Return how many distinct relabellings of rows have all columns in a group."""
    return _search(maps_into(rows, group), False, budget)[0]


def bouchet_maps(space: MapSpace) -> Iterator[LocalMap]:
    """Yield invertible maps between two connected states: at least one, if any exist.

    Bouchet showed that if such a space has dimension above 4 and holds an invertible
    map, then any basis has a vector, or a sum of two, that is invertible.
    """
    basis, ones = space.points.basis, _each_qubit(len(space.rows))
    candidates: Iterable[int]
    if len(basis) <= 4:
        candidates = all_sums(basis)[1:]
    else:
        candidates = chain(basis, (u ^ v for u, v in combinations(basis, 2)))
    for v in candidates:
        determinants = (v & (v >> 3)) ^ ((v >> 1) & (v >> 2))
        if determinants & ones == ones:
            yield space.map_at(v)
