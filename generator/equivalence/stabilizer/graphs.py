"""Find the canonical form and the automorphisms of the graph of some stabilizers.

The isomorphisms of a ``Drawing`` are the local Cliffords and permutations that map its
stabilizers to its stabilizers. H. Sayginel and others find logical gates from such
automorphisms (arXiv:2409.18175).

bliss, through igraph, is quick, but cannot be stopped: it took 45 s on the [[47,1,11]]
code. So it gets only the graphs on a few qubits, as in the census, those whose search
tree is small even without any pruning, and very sparse ones, for which it was made. All
others go to ``canonical_search``, which counts its work.

T. Junttila and P. Kaski, "Engineering an efficient canonical labeling tool for large
and sparse graphs", ALENEX 2007.
"""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, cached_property
from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray

from generator.attempts import attempt
from generator.costs import permutations as costs
from generator.costs.budget import Budget
from generator.costs.units import Cost, spell_cost
from generator.equivalence.stabilizer.canonical_search import (
    Canonical,
    canonical_search,
    unpruned_nodes,
)
from generator.equivalence.stabilizer.contraction import Node
from generator.equivalence.stabilizer.drawing import Drawing, names_and_colours
from generator.equivalence.stabilizer.hypergraph import Hypergraph, Points
from generator.equivalence.stabilizer.refinement import Refiner
from generator.errors import TooCostlyError
from generator.log import explain
from generator.progress import Progress

MAX_GRAPH_LETTERS = 1_500_000  # which take about 100 MB
# With at most so many letters for each point, bliss prunes well however large its tree.
# That is experience, and no bound: sparse graphs can be built to defeat any search.
SPARSE_LETTERS = 4

_Ends = tuple[Points, Points]  # the two vertices of each edge
_EDGE_COLOUR = 3  # between those of the letters and those of the qubits


class CodeGraph(ABC):
    """A graph of stabilizers. Any of its properties may raise ``TooCostlyError``."""

    @property
    @abstractmethod
    def outline(self) -> Hashable:
        """A value that isomorphic graphs share, and that needs no search."""

    @property
    @abstractmethod
    def key(self) -> Hashable:
        """A value that just the isomorphic graphs share. It may vary by version."""

    @property
    @abstractmethod
    def order(self) -> list[int]:
        """The qubits in canonical order."""

    @property
    @abstractmethod
    def permutations(self) -> tuple[int, list[list[int]]]:
        """The order and generators of the automorphisms' action on the qubits."""

    def places_in(self, other: "CodeGraph") -> list[int] | None:
        """Return where an isomorphism sends each qubit, or None if there is none."""
        if self.outline != other.outline or self.key != other.key:
            return None
        return [place for _, place in sorted(zip(self.order, other.order))]


@contextmanager
def _interruptible() -> Iterator[None]:
    try:
        yield
    except SystemError as error:  # how igraph may pass on a Ctrl-C
        if isinstance(error.__cause__, KeyboardInterrupt):
            raise error.__cause__ from None
        raise


@cache
def _lists_sources() -> bool:
    """Return True if igraph lists the old vertex for each new one, as from 1.0 on."""
    import igraph

    graph = igraph.Graph(3, vertex_attrs={"old": [0, 1, 2]})
    return bool(graph.permute_vertices([1, 2, 0]).vs["old"] == [1, 2, 0])


class BlissGraph(CodeGraph):
    """A coloured graph that bliss searches. Its first n vertices are the qubits."""

    def __init__(
        self, n: int, names: tuple[str, ...], colours: list[int], ends: _Ends
    ) -> None:
        self._n, self._names, self._colours, self._ends = n, names, colours, ends

    @staticmethod
    def of_stabilizers(nodes: Sequence[Node], words: NDArray[np.uint8]) -> "BlissGraph":
        """Return a graph with a vertex for each qubit, letter and stabilizer."""
        n, (rows, qubits) = len(nodes), np.nonzero(words)
        letters = n + 3 * qubits + words[rows, qubits] - 1
        ends = (
            np.concatenate([np.arange(3 * n) // 3, letters]),
            np.concatenate([np.arange(n, 4 * n), 4 * n + rows]),
        )
        names, colours = names_and_colours(nodes)
        return BlissGraph(n, names, colours + [_EDGE_COLOUR] * len(words), ends)

    @staticmethod
    def of_hypergraph(drawing: Drawing, graph: Hypergraph) -> "BlissGraph":
        """Return a graph with a vertex for each point and each edge of a hypergraph."""
        points, edges = graph.pairs()
        colours = graph.colours.tolist() + [_EDGE_COLOUR] * (int(edges.max()) + 1)
        ends = points, graph.points + edges
        return BlissGraph(drawing.n, drawing.names, colours, ends)

    def _graph(self) -> Any:
        import igraph

        return igraph.Graph(len(self._colours), zip(*(e.tolist() for e in self._ends)))

    @cached_property
    def _canonical(self) -> tuple[Hashable, list[int]]:
        with _interruptible():
            given = np.array(self._graph().canonical_permutation(color=self._colours))
        inverse = np.argsort(given)
        sources, places = (given, inverse) if _lists_sources() else (inverse, given)
        edges = np.sort(places[self._ends[0]] * len(places) + places[self._ends[1]])
        colours = np.array(self._colours, dtype=np.int16)[sources]
        key = self._names, colours.tobytes(), edges.tobytes()
        return key, sources[sources < self._n].tolist()

    @property
    def outline(self) -> Hashable:
        return len(self._ends[0])

    @property
    def key(self) -> Hashable:
        return self._canonical[0]

    @property
    def order(self) -> list[int]:
        return self._canonical[1]

    @cached_property
    def permutations(self) -> tuple[int, list[list[int]]]:
        graph, n = self._graph(), self._n
        unused = max(self._colours) + 1
        fixed = [*range(unused, unused + n), *self._colours[n:]]
        with _interruptible():
            order = graph.count_automorphisms(color=self._colours)
            order //= graph.count_automorphisms(color=fixed)
            found = graph.automorphism_group(color=self._colours) if order > 1 else []
        return order, _on_qubits(n, [each[:n] for each in found])


def _on_qubits(n: int, generators: list[list[int]]) -> list[list[int]]:
    """Return the distinct permutations of the qubits, without the identity."""
    moves = dict.fromkeys(map(tuple, generators))
    return [list(each) for each in moves if each != tuple(range(n))]


class BudgetedGraph(CodeGraph):
    """A graph whose searches have a budget. One that fails is not tried again."""

    def __init__(self, drawing: Drawing, allowance: Cost, progress: Progress) -> None:
        size = sum(table.size for table in drawing.tables)
        if size > MAX_GRAPH_LETTERS and allowance < inf:
            raise TooCostlyError(f"their graph has over {MAX_GRAPH_LETTERS:,} letters")
        self._drawing, self._allowance, self._progress = drawing, allowance, progress
        self._failed = False

    def _search(self, graph: Hypergraph) -> Canonical:
        allowance = self._allowance
        if self._bliss_cost < inf:  # it is not worth spending more than bliss would
            allowance = min(allowance, max(self._bliss_cost, costs.QUICK_GRAPH_SEARCH))
        if not self._failed:
            budget = Budget(allowance, desc="graph", progress=self._progress)
            with attempt("searching a graph"):
                found = canonical_search(graph, budget)
                explain(
                    f"searched a graph of {graph.incidences:,} letters, with about "
                    f"{spell_cost(budget.spent)} of work"
                )
                return found
        self._failed = True
        raise TooCostlyError(
            "the graph of the low-weight stabilizers needs more than "
            f"{spell_cost(allowance)} of work"
        )

    @cached_property
    def _bliss_cost(self) -> Cost:
        """The estimated time of bliss on this graph, or inf if it might be long."""
        if self._graph.incidences <= SPARSE_LETTERS * self._graph.points:
            return costs.QUICK_GRAPH_SEARCH
        node = costs.bliss_node(self._graph.incidences)
        nodes = unpruned_nodes(self._graph, costs.MAX_BLISS_SEARCH / node)
        return nodes * node

    @cached_property
    def _bliss(self) -> BlissGraph:
        explain("bliss takes the graph, as it is sparse or its search tree is small")
        return BlissGraph.of_hypergraph(self._drawing, self._graph)

    def places_in(self, other: CodeGraph) -> list[int] | None:
        assert isinstance(other, BudgetedGraph)
        try:
            return super().places_in(other)
        except TooCostlyError:
            # The two searches have different canonical forms, so both must use bliss.
            if max(self._bliss_cost, other._bliss_cost) == inf:
                raise
        return self._bliss.places_in(other._bliss)

    @cached_property
    def _graph(self) -> Hypergraph:
        return self._drawing.hypergraph()

    @cached_property
    def _canonical(self) -> Canonical:
        return self._search(self._graph)

    @cached_property
    def outline(self) -> Hashable:
        # Refinement has at most a round for each point, so it needs no limit.
        return tuple(Refiner(self._graph, Budget(inf)).start().trace)

    @cached_property
    def key(self) -> Hashable:
        return self._drawing.names, *self._graph.certificate(self._canonical.labels)

    @property
    def order(self) -> list[int]:
        return list(np.argsort(self._canonical.labels[: self._drawing.n]).tolist())

    @cached_property
    def permutations(self) -> tuple[int, list[list[int]]]:
        try:
            n, whole = self._drawing.n, self._canonical
            places = [[each.get(k, k) for k in range(n)] for each in whole.generators]
            if not (generators := _on_qubits(n, places)):
                return 1, []
            local = self._search(self._drawing.hypergraph(fix_qubits=True))
            return whole.order // local.order, generators
        except TooCostlyError:
            if self._bliss_cost == inf:
                raise
        return self._bliss.permutations
