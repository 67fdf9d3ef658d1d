"""Find the canonical labelling and the automorphisms of a hypergraph, within a budget.

This is the search of nauty and bliss. Those cannot be told to stop after so much work,
nor say how far they are, which is the only reason to have one here.

First the colours of the points are refined (``refinement`` defines this, and *cells*
and *traces*). While a cell has several points, each in turn is singled out with a
colour of its own, and the colours are refined again. That makes a tree, in whose leaves
every point has its own colour, or label. The leaf with the greatest traces along its
path is the canonical one. Two things prune the tree:

- A node whose trace is less than the best path's cannot lead to the canonical leaf. It
  is dropped, unless it looks like the first path and so may show an automorphism.
- An automorphism that maps one node to another makes their subtrees alike. So only one
  point of each orbit is singled out. The order of the group is the product of the sizes
  of the orbits along the first path.

Hashes only steer the search. Each automorphism is checked edge by edge, and the
canonical form holds the whole relabelled hypergraph.

B. D. McKay and A. Piperno, "Practical graph isomorphism, II", J. Symbolic Computation
60, 94 (2014).
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from math import inf

import numpy as np

from generator.costs import permutations as costs
from generator.costs.budget import Budget
from generator.equivalence.stabilizer.hypergraph import Hypergraph, Points, keeps_edges
from generator.equivalence.stabilizer.refinement import Colouring, Refiner, Trace

Moves = dict[int, int]  # where some points go; the others stay


@dataclass(frozen=True)
class Canonical:
    """Each point's canonical label, and the order and generators of the group."""

    labels: Points
    order: int
    generators: list[Moves]


class _Orbits:
    """The orbits of the permutations added so far, as a forest."""

    def __init__(self) -> None:
        self._parents: dict[int, int] = {}

    def root(self, point: int) -> int:
        """Return the representative of a point's orbit."""
        path = []
        while point in self._parents:
            path.append(point)
            point = self._parents[point]
        for each in path:
            self._parents[each] = point
        return point

    def add(self, moves: Moves) -> bool:
        """Merge the orbits that a permutation connects. Return True if any merged."""
        before = len(self._parents)
        for point, image in moves.items():
            if (low := self.root(point)) != (high := self.root(image)):
                self._parents[high] = low
        return len(self._parents) > before


@dataclass
class _Node:
    """A colouring, after some points have been singled out."""

    colouring: Colouring
    fixed: frozenset[int]
    cell: list[int]  # the points to single out next
    like_first: bool = True  # its traces so far are those of the first path
    against_best: int = 0  # -1, 0 or 1, as its traces compare with the best path's
    untried: Iterator[int] = field(init=False)
    tried: list[int] = field(default_factory=list)
    orbits: _Orbits = field(default_factory=_Orbits)
    known: int = 0  # how many of the automorphisms found were considered for `orbits`

    def __post_init__(self) -> None:
        self.untried = iter(self.cell)


class _Search:
    def __init__(self, graph: Hypergraph, budget: Budget) -> None:
        self._graph, self._budget = graph, budget
        self._refiner = Refiner(graph, budget)
        self._found: list[Moves] = []
        self._generators: list[Moves] = []
        # Every automorphism found fixes the unfinished part of the first path, so the
        # nodes of that path can share their orbits.
        self._orbits = _Orbits()
        self._path = [self._node(self._refiner.start(), frozenset())]
        while not (node := self._path[-1]).colouring.discrete:
            node.tried.append(point := next(node.untried))
            colouring = self._refiner.single_out(node.colouring, point)
            self._path.append(self._node(colouring, node.fixed | {point}))
        self._first, self._best = self._path.copy(), self._path.copy()

    def run(self) -> Canonical:
        """Go through the tree, depth first, from the first leaf."""
        order = 1
        while self._path:
            node = self._path[-1]
            if (point := self._next_point(node)) is not None:
                self._visit(node, point)
                continue
            if node.tried and self._on(self._first, node):
                roots = list(map(self._orbits.root, node.cell))
                order *= roots.count(self._orbits.root(node.tried[0]))
            self._path.pop()
        return Canonical(self._best[-1].colouring.colours, order, self._generators)

    def _node(self, colouring: Colouring, fixed: frozenset[int]) -> _Node:
        """Return the node of a colouring, and choose the cell to split next.

        That is the largest cell of the highest tier, as a large cell splits the most.
        """
        if colouring.discrete:
            return _Node(colouring, fixed, [])
        colours, sizes = colouring.colours, colouring.sizes
        self._budget.spend(costs.search_node(self._graph.points))
        ranks = (sizes > 1) * (self._graph.tiers * self._graph.points + sizes)
        colour = colours[ranks == ranks.max()].min()
        return _Node(colouring, fixed, np.flatnonzero(colours == colour).tolist())

    @staticmethod
    def _on(path: list[_Node], node: _Node) -> bool:
        return len(node.fixed) < len(path) and path[len(node.fixed)] is node

    def _next_point(self, node: _Node) -> int | None:
        """Return a point of the node's cell from an untried orbit, or None."""
        orbits = self._orbits if self._on(self._first, node) else node.orbits
        if node.tried and orbits is node.orbits:
            for moves in self._found[node.known :]:
                self._budget.spend(costs.ORBIT_POINT * len(moves))
                if node.fixed.isdisjoint(moves):
                    orbits.add(moves)
            node.known = len(self._found)
        self._budget.spend(costs.ORBIT_POINT * len(node.tried))
        tried = set(map(orbits.root, node.tried))
        for point in node.untried:
            self._budget.spend(costs.ORBIT_POINT)
            if orbits.root(point) not in tried:
                node.tried.append(point)
                return point
        return None

    def _child(self, node: _Node, point: int) -> _Node | None:
        """Return the node that singles out a point, or None if its trace prunes it."""
        depth = len(self._path)
        first = self._first[depth].colouring.trace if node.like_first else []
        best = self._best[depth].colouring.trace if node.against_best == 0 else []

        def against_best(trace: Trace) -> int:
            rival = best[: len(trace)]
            return node.against_best or (trace > rival) - (trace < rival)

        def wanted(trace: Trace) -> bool:
            return trace == first[: len(trace)] or against_best(trace) >= 0

        if not (found := self._refiner.single_out_if(node.colouring, point, wanted)):
            return None
        child = self._node(found, node.fixed | {point})
        child.like_first = found.trace == first
        child.against_best = against_best(found.trace)
        return child

    def _visit(self, node: _Node, point: int) -> None:
        if (child := self._child(node, point)) is None:
            return
        depth, leaf = len(self._path), child.colouring.discrete
        for rival in self._rivals(child):
            # An automorphism found where the paths part saves searching the subtree.
            if (leaf or self._on(rival, node)) and self._maps(rival[depth], child):
                while not self._on(rival, self._path[-1]):
                    self._path.pop()
                return
        self._path.append(child)
        if leaf and self._beats_best(child):
            self._best = self._path.copy()
            for each in self._best:
                each.against_best = 0

    def _rivals(self, node: _Node) -> Iterable[list[_Node]]:
        """Yield the first path and the best path, if they have the node's traces."""
        if node.like_first:
            yield self._first
        if node.against_best == 0 and self._best[-1] is not self._first[-1]:
            yield self._best

    def _beats_best(self, leaf: _Node) -> bool:
        if leaf.against_best:
            return leaf.against_best > 0
        # Equal traces with no automorphism: two hashes have collided.
        ours, best = (each.colouring.colours for each in (leaf, self._best[-1]))
        self._budget.spend(2 * costs.EDGE_CHECK * self._graph.incidences)
        return self._graph.certificate(ours) > self._graph.certificate(best)

    def _maps(self, source: _Node, target: _Node) -> bool:
        """Return True if a quick search finds an automorphism between two nodes.

        It splits only the cells at which a guess goes wrong, and so leaves the rest of
        a large hypergraph alone. Unless the nodes are leaves, a failure proves nothing.
        """
        refiner, left, right = self._refiner, source.colouring, target.colouring
        while (images := _paired_off(left.colours, right.colours)) is not None:
            if not (misfits := refiner.misfits(images)).size:
                return self._record(images)
            sizes = left.sizes[misfits]
            if sizes.max() == 1:
                break
            point = int(misfits[sizes.argmax()])
            left = refiner.single_out(left, point)
            finer = refiner.single_out_if(right, images[point], left.begins_with)
            if finer is None:
                break
            right = finer
        return False

    def _record(self, images: Points) -> bool:
        """Record a permutation and return True, if it maps the edges to edges."""
        moved = images != np.arange(len(images))
        tables = self._graph.edges_at(moved)
        self._budget.spend(costs.EDGE_CHECK * sum(table.size for table in tables))
        if not keeps_edges(images, tables):
            return False
        moves = dict(zip(np.flatnonzero(moved).tolist(), images[moved].tolist()))
        self._budget.spend(costs.ORBIT_POINT * len(moves))
        self._found.append(moves)
        if self._orbits.add(moves):  # or else the generators so far will do
            self._generators.append(moves)
        return True


def _paired_off(left: Points, right: Points) -> Points | None:
    """Return a permutation that takes one colouring to another, or None.

    It moves only the points whose colours differ.
    """
    moved, images = np.flatnonzero(left != right), np.arange(len(left))
    sources = moved[np.argsort(left[moved], kind="stable")]
    images[sources] = moved[np.argsort(right[moved], kind="stable")]
    return images if np.array_equal(left, right[images]) else None


def canonical_search(graph: Hypergraph, budget: Budget) -> Canonical:
    """Return the canonical labelling and the group, or raise ``TooCostlyError``."""
    return _Search(graph, budget).run()


def unpruned_nodes(graph: Hypergraph, most: float) -> float:
    """Estimate the number of nodes of the unpruned tree. Return inf above ``most``.

    The estimate assumes that all paths branch as the first one does. The refinement
    does not count edges through pairs of points.
    """
    refiner = Refiner(graph, Budget(inf), pairs=False)
    colouring, width, nodes = refiner.start(), 1, 1
    while not colouring.discrete:
        sizes = colouring.sizes
        width *= int(sizes.max())
        if (nodes := nodes + width) > most:
            return inf
        colouring = refiner.single_out(colouring, int(sizes.argmax()))
    return nodes
