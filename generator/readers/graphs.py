"""Graph states from edges, adjacency matrices and the graphs of other libraries."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from numbers import Number
from typing import Any

import numpy as np

from generator.errors import InputError, excerpt
from generator.readers.arrays import Table
from generator.readers.notes import Guess, noted
from generator.readers.options import Options, check_qubits
from generator.readers.remarks import attribute_notes
from generator.spelling import reading_option
from generator.states.stabilizer import StabilizerState, from_generators

Edge = tuple[int, int]


def graph_state(
    size: int, edges: Iterable[Sequence[int]], options: Options
) -> StabilizerState:
    """Return the graph state with these edges, on the vertices 0 to ``size - 1``."""
    n = options.at_least(size)
    rows = [["I"] * k + ["X"] + ["I"] * (n - 1 - k) for k in range(n)]
    for u, v in edges:
        rows[u][v] = rows[v][u] = "Z"
    state = from_generators(n, ["+" + "".join(row) for row in rows])
    return replace(state, source="graph state")


def weight_guesses(weights: Iterable[object]) -> list[Guess]:
    """Return a warning if any edge has a weight other than 1."""
    if any(each != 1 and isinstance(each, Number) for each in weights):
        return [Guess("the weights are ignored: every edge counts as one CZ gate")]
    return []


def from_edges(
    edges: Sequence[Edge],
    names: Sequence[str],
    options: Options,
    size: int | None = None,
) -> StabilizerState:
    """Read numbered edges. ``size`` is the number of vertices, if the file gives it."""
    for (u, v), name in zip(edges, names):
        if u == v:
            raise InputError(f"{name} joins a vertex to itself")
    if not edges:
        return graph_state(size or 0, [], options)
    lowest, highest = min(map(min, edges)), max(map(max, edges))
    shown = options.first_number(lowest, highest, size or options.qubits)
    first = 1 if shown is None else shown
    needed = check_qubits(highest + 1 - first)
    if size is not None and needed > size:
        raise InputError(f"it counts {size} vertices, but its edges need {needed}")
    state = graph_state(
        size or needed, ((u - first, v - first) for u, v in edges), options
    )
    if len(set(edges)) < len(edges):
        u, v = Counter(edges).most_common(1)[0][0]
        twice = f"the edge {u}-{v} is listed again, and counts as one CZ gate"
        state = noted(state, [Guess(twice)])
    text = "the edge list has no vertex 0, so it is counted from 1"
    guess = Guess(f"{text}; {reading_option('count_from')} settles it")
    return noted(
        state,
        [guess] if shown is None else [text] * (options.count_from is None and first),
    )


def from_adjacency(table: Table, options: Options) -> StabilizerState:
    """Read a symmetric matrix of bits with a zero diagonal."""
    size = check_qubits(len(table.values))
    if len(unequal := np.argwhere(table.values != table.values.T)):
        i, j = unequal[0]
        raise InputError(
            f"{table.names[i]}, column {j + 1} has no mirror entry, but an adjacency "
            "matrix must be symmetric"
        )
    return graph_state(size, np.argwhere(table.values).tolist(), options)


def _in_order(vertices: list[Any]) -> list[Any]:
    """Return the vertices sorted, by their value if they are all numerals."""
    if all(
        isinstance(v, str) and re.fullmatch(r"[+-]?[0-9]{1,18}", v) for v in vertices
    ):
        return sorted(vertices, key=int)
    try:
        return sorted(vertices)
    except TypeError:
        raise InputError(
            "the vertices cannot be sorted, so give them numbers"
        ) from None


def from_named_graph(
    vertices: Iterable[Hashable],
    edges: Iterable[tuple[Hashable, Hashable, object]],
    options: Options,
) -> StabilizerState:
    """Return the graph state whose qubits are the vertices in sorted order.

    Each edge is (u, v, weight). A weight other than 1 is ignored, with a warning.
    """
    given, edges = list(vertices), list(edges)
    check_qubits(len(given))
    order = _in_order(given)
    places = {vertex: k for k, vertex in enumerate(order)}
    for u, v, _ in edges:
        if u == v:
            raise InputError(f"vertex {u} has a loop, which a graph state cannot")
    pairs = [(places[u], places[v]) for u, v, _ in edges]
    if len(set(map(frozenset, pairs))) < len(pairs):
        raise InputError("a graph state needs a simple graph, with no edge twice")
    guesses = weight_guesses(weight for _, _, weight in edges)
    if order != given:
        shown = excerpt(", ".join(map(str, order)), 32)
        guesses.append(
            Guess(
                f"the qubits are the vertices in sorted order ({shown}), which is not "
                "the order in which they were added"
            )
        )
    return noted(graph_state(len(order), pairs, options), guesses)


def from_networkx(graph: Any, options: Options) -> StabilizerState:
    """Return the graph state of a NetworkX graph."""
    if graph.is_directed() or graph.is_multigraph():
        raise InputError("a graph state needs a simple undirected graph")
    state = from_named_graph(graph, graph.edges(data="weight"), options)
    holders = [graph.graph, *graph.nodes.values(), *graph.edges.values()]
    attributes = (item for each in holders for item in each.items())
    return noted(state, attribute_notes(attributes, options))
