"""Every partial result that might be worth computing, with the ways to compute it.

A partial result is identified by its value at one point of large random integers. So
two that are equal, or opposite, count as one, whichever networks they came from. A
chance match could not reach a file, because the text is checked at another point.

A *piece* is a group of entries of a tensor that are computed together. A *recipe* gives
all the entries of a tensor from two other tensors. A *way* is the part of a recipe that
computes one piece. The module ``networks`` defines networks and legs.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from math import prod
from random import Random
from typing import ClassVar, NamedTuple

from generator.algebra.words import shift
from generator.memo import Memo
from generator.passes.search.networks import (
    Network,
    Table,
    freed,
    halves,
    is_connected,
    orbits_of_entries,
    product_table,
    shape,
    splits,
    tidied,
)
from generator.program.graph import IndexSum

_POINT_BITS = 48
_MOST_LEGS = 6  # of a part, unless a single factor has more
_MOST_INDICES = 12  # in one product, whose table has up to 3 to that power entries
_MOST_HALVES = 512  # past that, one network alone would use up the work
_Entries = tuple[tuple[int, int], ...]  # the number and the value of each
ONE = [1]  # the second operand of a recipe that only adds


class OutOfWorkError(Exception):
    """The search has used up its budget of steps."""


class Recipe(NamedTuple):
    """How the entries of a tensor come from the entries of two others."""

    table: Table
    left: list[int]
    right: list[int]

    def entries(self) -> list[int]:
        """Compute all the entries."""
        left, right = self.left, self.right
        return [sum([s * left[i] * right[j] for s, i, j in row]) for row in self.table]

    def products(self, entry: int) -> dict[tuple[int, int], int]:
        """Return the products in an entry, as {(u, v): coefficient} with 0 < u <= v."""
        found: dict[tuple[int, int], int] = {}
        for sign, i, j in self.table[entry]:
            u, v = self.left[i], self.right[j]
            if u and v:
                if u < 0:
                    u, sign = -u, -sign
                if v < 0:
                    v, sign = -v, -sign
                pair = (u, v) if u < v else (v, u)
                found[pair] = found.get(pair, 0) + sign
        return {pair: c for pair, c in found.items() if c}


class Way(NamedTuple):
    """A way to compute a piece: some entries of a recipe, and the pieces they read."""

    operations: int
    operands: tuple["Piece", ...]
    recipe: Recipe = Recipe([], ONE, ONE)
    entries: _Entries = ()


@dataclass(eq=False, slots=True)
class Piece:
    """The different entries in one orbit of a tensor, which are computed together.

    A way reads only pieces that come earlier in ``order``, so no choice is circular.
    """

    LAST: ClassVar[int] = 1 << 30  # a degree that comes after any real one

    order: tuple[int, int, int]  # the degree, minus the number of entries, and its age
    ways: dict[tuple["Piece", ...], Way] = field(default_factory=dict)


class Catalogue:
    """Collects the pieces of networks on n qubits, for at most ``work`` steps."""

    def __init__(self, n: int, work: int) -> None:
        self._n, self.work_left = n, work
        source = Random(0)
        self.point: Memo[int, int] = Memo(lambda _: source.getrandbits(_POINT_BITS))
        self.pieces: dict[int, Piece] = {}  # by each entry's absolute value
        self._entries: dict[Network, list[int]] = {}
        self._failed: dict[Network, int] = {}
        self._tidied: Memo[Network, Network] = Memo(lambda each: tidied(each, n))
        self._explored: list[tuple[Network, list[int]]] = []

    def _spend(self, steps: int) -> None:
        self.work_left -= steps
        if self.work_left < 0:
            raise OutOfWorkError

    def _coordinates(self, network: Network) -> list[int]:
        self._spend(3 ** len(network.legs))
        places = [0]
        for index in network.legs:
            bits = shift(index % self._n, self._n)
            places = [place | digit << bits for place in places for digit in (1, 2, 3)]
        return [self.point[place] for place in places]

    def _recipes(self, network: Network, most_legs: int) -> Iterator[Recipe]:
        """Yield the recipes for a network, the smallest products first."""
        self._spend(20 * len(halves(network)))
        shapes = [(k, shape(k, network.legs)) for k in splits(network, most_legs)]
        sized = [(len(set().union(*s[0])), k) for k, (_, s) in enumerate(shapes)]
        for size, k in sorted(each for each in sized if each[0] <= _MOST_INDICES):
            split, arguments = shapes[k]
            left = self._entries_of(split.left, most_legs)
            right = left and self._entries_of(split.right, most_legs)
            if left and right:
                self._spend(3**size)
                yield Recipe(product_table(*arguments), left, right)
        # Freeing the indices of tensors too would take twice as long, and gain little.
        for pair in network.unequal * (not network.legs and is_connected(network)):
            both = [self._entries_of(k, most_legs) for k in freed(network, pair)]
            if both[0] and both[1]:
                yield Recipe([[(1, 0, 0), (-1, 1, 0)]], both[0] + both[1], ONE)

    def _orbits(self, network: Network, entries: list[int]) -> list[_Entries]:
        """Group the non-zero entries by orbit, keeping one of each absolute value."""
        qubits = tuple([index % self._n for index in network.legs])
        return [
            tuple({abs(entries[k]): (k, entries[k]) for k in orbit}.values())
            for orbit in orbits_of_entries(qubits)
            if entries[orbit[0]]
        ]

    def _way(self, recipe: Recipe, entries: _Entries) -> Way:
        products = recipe.products(entries[0][0])
        read = [self.pieces.get(factor) for pair in products for factor in pair]
        scalings = len(set(map(abs, products.values()))) - 1
        per_term = 1 if recipe.right is ONE else 2
        count = (per_term * len(products) - 1 + scalings) * len(entries)
        return Way(count, tuple(filter(None, dict.fromkeys(read))), recipe, entries)

    def _add_way(self, recipe: Recipe, entries: _Entries, degree: int) -> None:
        way, sizes = self._way(recipe, entries), [abs(value) for _, value in entries]
        if sizes[0] not in self.pieces:
            rank = max([(degree, -len(sizes)), *(k.order[:2] for k in way.operands)])
            self.pieces |= dict.fromkeys(sizes, Piece((*rank, len(self.pieces))))
        piece = self.pieces[sizes[0]]
        if all(each.order < piece.order for each in way.operands):
            known = piece.ways.get(way.operands)
            if known is None or way.operations < known.operations:
                piece.ways[way.operands] = way

    def _explore(self, network: Network, most_legs: int) -> list[int] | None:
        if len(network.columns) == 1:
            return self._coordinates(network)
        more = self._recipes(network, most_legs)
        if (first := next(more, None)) is None:
            return None
        entries = first.entries()
        if all(abs(value) in self.pieces for value in entries if value):
            return entries
        recipes = [first, *more]
        for orbit in self._orbits(network, entries):
            for recipe in recipes:
                self._add_way(recipe, orbit, len(network.columns))
        self._explored.append((network, entries))
        return entries

    def _entries_of(self, network: Network, most_legs: int) -> list[int] | None:
        """Return a network's entries, or None if some part would need more legs."""
        network = self._tidied[network]
        if network not in self._entries and self._failed.get(network, -1) < most_legs:
            if entries := self._explore(network, most_legs):
                self._entries[network] = entries
            else:
                self._failed[network] = most_legs
        return self._entries.get(network)

    def value(self, node: IndexSum) -> int | None:
        """Explore an index sum. Return its value, or None if it is too large."""
        if prod(k + 1 for k in Counter(node.columns).values()) > 2 * _MOST_HALVES:
            return None
        network = Network(node.columns, node.epsilons, node.unequal, ())
        # More legs allow far more splits, so only a network that needs them gets them.
        fewest = max(2, *map(len, node.columns))
        for most_legs in range(fewest, max(fewest, _MOST_LEGS) + 1):
            if entries := self._entries_of(network, most_legs):
                return entries[0]
        return None

    def add_sums_over_legs(self) -> None:
        """Add a way for each piece that is the sum of a larger tensor over one leg."""
        while self._explored:
            network, entries = self._explored.pop()
            legs = tuple(range(len(network.legs)))
            for k in legs:
                table = product_table((legs[:k] + legs[k + 1 :], legs, ()), ())
                recipe = Recipe(table, entries, ONE)
                rest = network._replace(legs=network.legs[:k] + network.legs[k + 1 :])
                for orbit in self._orbits(rest, recipe.entries()):
                    if abs(orbit[0][1]) in self.pieces:
                        self._add_way(recipe, orbit, len(network.columns))
