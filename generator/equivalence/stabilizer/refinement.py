"""Tell the points of a hypergraph apart by their surroundings.

The points of one colour form a cell. In each round an edge is described by the colours
of its points, and a point by the descriptions of its edges, and cells split where those
differ. No step depends on how the points are numbered, so an isomorphism respects the
result. This is the colour refinement of all practical tests of graph isomorphism. The
*trace* of a refinement records the number of cells, and a hash of them, in each round.

Refinement fails on a combinatorial design. The 17,296 codewords of weight 12 in the
quadratic-residue code of length 48 cover every five positions equally often, so nothing
splits until five points have been singled out, in one of some 4,000 inequivalent ways.
So when a dense hypergraph stops splitting, we also count the rarest kinds of edge
through each *pair* of points. That needs one point fewer, and leaves 90 ways.

Descriptions are 64-bit hashes. A collision could leave a cell unsplit, and so slow a
search down, but cannot change its answer.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from generator.costs import permutations as costs
from generator.costs.budget import Budget
from generator.equivalence.stabilizer.hypergraph import Hypergraph, Points

RARE_EDGES = 500  # the most edges that take part in the counts for pairs of points

Hashes = NDArray[np.uint64]
Trace = list[tuple[int, int]]  # for each round, the number of cells and a hash of them


@dataclass(frozen=True)
class Colouring:
    """The colours of the points, and the trace of the refinement that gave them.

    A point's colour is the number of points in the cells before its own.
    """

    colours: Points
    trace: Trace

    @property
    def discrete(self) -> bool:
        """True if each point has a colour of its own."""
        return self.trace[-1][0] == len(self.colours)

    @property
    def sizes(self) -> Points:
        """For each point, the size of its cell."""
        return np.bincount(self.colours)[self.colours]

    def begins_with(self, trace: Trace) -> bool:
        """Return True if this colouring's trace starts with the given trace."""
        return trace == self.trace[: len(trace)]


def _mixed(values: Hashes) -> Hashes:
    """Return a hash of each value, so that sums of different values rarely agree."""
    for _ in range(2):
        values = values * np.uint64(0x9E3779B97F4A7C15)  # odd, so no two values merge
        values ^= values >> np.uint64(29)
    return values


def _ranked(keys: Hashes) -> tuple[Points, int]:
    """Return each key's count of smaller keys, and the number of distinct keys."""
    order = np.argsort(keys)
    ordered, starts = keys[order], np.arange(len(keys))
    repeats = ordered[1:] == ordered[:-1]
    starts[1:][repeats] = 0
    ranks = np.empty_like(starts)
    ranks[order] = np.maximum.accumulate(starts)
    return ranks, len(keys) - int(np.count_nonzero(repeats))


class Refiner:
    """Refines colourings of one hypergraph, and counts the work."""

    def __init__(
        self, graph: Hypergraph, budget: Budget, *, pairs: bool = True
    ) -> None:
        self._graph, self._budget = graph, budget
        self._hashes = _mixed(np.arange(1, graph.points + 1, dtype=np.uint64))
        self._colour_bits = np.uint64(graph.points.bit_length())
        dense = graph.points**2 <= graph.incidences
        self._by_pairs = pairs and dense

    def start(self) -> Colouring:
        """Return the refinement of the hypergraph's own colours."""
        colours, cells = _ranked(self._graph.colours.astype(np.uint64))
        found = self._refined(colours, cells, lambda _: True)
        assert found
        return found

    def single_out(self, colouring: Colouring, point: int) -> Colouring:
        """Give a point a colour of its own, and refine."""
        found = self.single_out_if(colouring, point, lambda _: True)
        assert found
        return found

    def single_out_if(
        self, colouring: Colouring, point: int, wanted: Callable[[Trace], bool]
    ) -> Colouring | None:
        """Do as ``single_out``, but return None once ``wanted`` rejects the trace."""
        colours = colouring.colours + (colouring.colours == colouring.colours[point])
        colours[point] -= 1
        return self._refined(colours, colouring.trace[-1][0] + 1, wanted)

    def misfits(self, images: Points) -> Points:
        """Return the points at which hashes show that a permutation breaks an edge."""
        graph = self._graph
        self._budget.spend(costs.refinement_round(graph.points, graph.incidences))
        moved = graph.point_sums(_mixed(graph.edge_sums(self._hashes[images])))
        return np.flatnonzero(moved != self._unmoved[images])

    @cached_property
    def _unmoved(self) -> Hashes:
        return self._graph.point_sums(_mixed(self._graph.edge_sums(self._hashes)))

    def _refined(
        self, colours: Points, cells: int, wanted: Callable[[Trace], bool]
    ) -> Colouring | None:
        graph, trace = self._graph, Trace()
        while True:
            self._budget.spend(costs.refinement_round(graph.points, graph.incidences))
            of_points = self._hashes[colours]
            of_edges = _mixed(graph.edge_sums(of_points))
            colours, count, summary = self._split(colours, graph.point_sums(of_edges))
            if self._by_pairs and cells == count < graph.points:
                by_pairs = self._pair_sums(of_points, of_edges)
                colours, count, more = self._split(colours, by_pairs)
                summary ^= more
            trace.append((count, summary))
            if not wanted(trace):
                return None
            if count == cells:
                return Colouring(colours, trace)
            cells = count

    def _split(self, colours: Points, hashes: Hashes) -> tuple[Points, int, int]:
        """Split cells by hashes. Return the colours, their count, and a hash of all."""
        # The old colour fills the high bits, so that cells split in place.
        keys = colours.astype(np.uint64) << (np.uint64(64) - self._colour_bits)
        keys |= hashes >> self._colour_bits
        return *_ranked(keys), int(_mixed(keys).sum())

    def _pair_sums(self, of_points: Hashes, of_edges: Hashes) -> Hashes:
        """Return for each point a hash of the rare edges that it shares with others."""
        graph = self._graph
        kinds, counts = np.unique(of_edges, return_counts=True)
        # Whole kinds are taken, the rarest first, so the choice is an invariant one.
        rarest = np.argsort(counts, kind="stable")
        taken = kinds[rarest[np.cumsum(counts[rarest]) <= RARE_EDGES]]
        edges = np.flatnonzero(np.isin(of_edges, taken))
        self._budget.spend(costs.pair_counts(graph.points, len(of_edges), len(edges)))
        matrix = graph.incidence_matrix(edges)
        # With weights of 24 bits, every sum is exact in floating point.
        shared = (matrix.T * (of_edges[edges] >> np.uint64(40))) @ matrix
        return np.asarray(_mixed(shared.astype(np.uint64) + of_points).sum(axis=1))
