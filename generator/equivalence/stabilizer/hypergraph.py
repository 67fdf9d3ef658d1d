"""Represent a hypergraph: coloured points, and sets of points that are called edges."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.intp]


def _spelt(edges: Points) -> bytes:
    """Return edges of one size as bytes, whatever the order of edges and points."""
    rows = np.ascontiguousarray(np.sort(edges, axis=1), dtype=">u4")
    return np.sort(rows.view(f"V{4 * rows.shape[1]}").ravel()).tobytes()


class Hypergraph:
    """Coloured points, and edges that are given as rows of points in ``tables``.

    Every point must be in some edge. A search singles out the points of a higher tier
    first, and points of one colour must have the same tier.
    """

    def __init__(
        self, colours: Points, tiers: Points, tables: Iterable[Points]
    ) -> None:
        self.colours, self.tiers = colours, tiers
        by_size: dict[int, list[Points]] = {}
        for table in tables:
            by_size.setdefault(table.shape[1], []).append(table)
        self._tables = [np.vstack(by_size[size]) for size in sorted(by_size)]
        self._sizes = np.concatenate(
            [np.full(len(t), t.shape[1]) for t in self._tables]
        )

        # An incidence is a point in an edge. They are listed by edge, and by point.
        self._points = np.concatenate([table.ravel() for table in self._tables])
        self._edge_starts = np.cumsum(self._sizes) - self._sizes
        by_point = np.argsort(self._points, kind="stable")
        self._edges = np.repeat(np.arange(len(self._sizes)), self._sizes)[by_point]
        degrees = np.bincount(self._points, minlength=len(colours))
        assert degrees.all()
        self._point_starts = np.cumsum(degrees) - degrees
        self.points, self.incidences = len(colours), len(self._points)

    def pairs(self) -> tuple[Points, Points]:
        """Return two arrays, with the point and the edge of each incidence."""
        return self._points, np.repeat(np.arange(len(self._sizes)), self._sizes)

    def edge_sums(self, of_points: NDArray[np.uint64]) -> NDArray[np.uint64]:
        """Return for each edge the sum of the values of its points, modulo 2**64."""
        return np.add.reduceat(of_points.take(self._points), self._edge_starts)

    def point_sums(self, of_edges: NDArray[np.uint64]) -> NDArray[np.uint64]:
        """Return for each point the sum of the values of its edges, modulo 2**64."""
        return np.add.reduceat(of_edges.take(self._edges), self._point_starts)

    def incidence_matrix(self, edges: Points) -> NDArray[np.float64]:
        """Return a matrix with a row for each given edge, with 1 at its points."""
        sizes = self._sizes[edges]
        rows = np.repeat(np.arange(len(edges)), sizes)
        within = np.arange(len(rows)) - (np.cumsum(sizes) - sizes)[rows]
        matrix = np.zeros((len(edges), self.points))
        matrix[rows, self._points[self._edge_starts[edges][rows] + within]] = 1
        return matrix

    def edges_at(self, chosen: NDArray[np.bool_]) -> list[Points]:
        """Return tables of the edges that hold any of the chosen points."""
        met = np.logical_or.reduceat(chosen.take(self._points), self._edge_starts)
        ends = np.cumsum([len(table) for table in self._tables])
        return [table[own] for table, own in zip(self._tables, np.split(met, ends))]

    def certificate(self, labels: Points) -> tuple[bytes, ...]:
        """Return a full description of the hypergraph, with the points relabelled."""
        sizes = np.array([table.shape[1] for table in self._tables])
        colours = self.colours[np.argsort(labels)]
        edges = (_spelt(labels[table]) for table in self._tables)
        return sizes.tobytes(), colours.tobytes(), *edges


def keeps_edges(images: Points, tables: Iterable[Points]) -> bool:
    """Return True if a permutation of the points maps each table of edges to itself."""
    return all(_spelt(images[table]) == _spelt(table) for table in tables)
