"""Draw some stabilizers as a hypergraph, which grows as more of them are found.

The first n points are the qubits. The letter d of qubit q, with X, Y, Z as 1, 2, 3, is
the point n + 3 q + d - 1. A stabilizer is an edge through the points of its letters.
``blocks`` adds further points. The *tier* of a point is its level of concatenation,
which is 0 for the qubits and their letters.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from generator.equivalence.stabilizer.contraction import Node
from generator.equivalence.stabilizer.hypergraph import Hypergraph, Points


def names_and_colours(nodes: Sequence[Node]) -> tuple[tuple[str, ...], list[int]]:
    """Return the nodes' distinct names, and the colours of the qubits and letters."""
    names = tuple(sorted({node.name for node in nodes}))
    numbers = {name: 4 + k for k, name in enumerate(names)}  # the marks are less
    colours = [numbers[node.name] for node in nodes]
    return names, colours + [mark for node in nodes for mark in node.marks[1:]]


@dataclass(frozen=True)
class Drawing:
    """The colour and the tier of each point, and tables with a row for each edge."""

    n: int
    names: tuple[str, ...]
    colours: tuple[int, ...]
    tiers: tuple[int, ...]
    tables: tuple[Points, ...] = ()

    @staticmethod
    def of_qubits(nodes: Sequence[Node]) -> "Drawing":
        """Return a drawing of a core's qubits and letters, with no stabilizers."""
        names, colours = names_and_colours(nodes)
        return Drawing(len(nodes), names, tuple(colours), (0,) * len(colours))

    def with_tier(self, kinds: Sequence[int]) -> "Drawing":
        """Return a copy with a new tier of points, one colour for each kind."""
        first, tier = max(self.colours) + 1, self.tiers[-1] + 1
        colours = self.colours + tuple(first + kind for kind in kinds)
        return replace(self, colours=colours, tiers=self.tiers + (tier,) * len(kinds))

    def with_edges(self, tables: Sequence[Points]) -> "Drawing":
        """Return a copy with more edges."""
        return replace(self, tables=(*self.tables, *tables))

    def with_stabilizers(self, words: NDArray[np.uint8]) -> "Drawing":
        """Return a copy with an edge for each stabilizer, given as a row of digits."""
        weights, tables = np.count_nonzero(words, axis=1), []
        for weight in np.unique(weights).tolist():
            rows, qubits = np.nonzero(own := words[weights == weight])
            points = self.n + 3 * qubits + own[rows, qubits] - 1
            tables.append(points.reshape(-1, weight))
        return self.with_edges(tables)

    def hypergraph(self, *, fix_qubits: bool = False) -> Hypergraph:
        """Return the hypergraph, with an edge that joins each qubit to its letters.

        Unused letters are left out. ``fix_qubits`` gives each qubit a colour of its
        own.
        """
        n, colours, tiers = self.n, np.array(self.colours), np.array(self.tiers)
        if fix_qubits:
            colours[:n] = colours.max() + 1 + np.arange(n)
        used = np.arange(len(colours)) < n
        for table in self.tables:
            used[table] = True
        links = np.column_stack([np.arange(n), np.arange(n, 4 * n).reshape(n, 3)])
        sizes, tables = used[links].sum(axis=1), list(self.tables)
        for size in np.unique(sizes).tolist():
            own = links[sizes == size]
            tables.append(own[used[own]].reshape(-1, size))
        numbers = np.cumsum(used) - 1
        return Hypergraph(colours[used], tiers[used], (numbers[t] for t in tables))
