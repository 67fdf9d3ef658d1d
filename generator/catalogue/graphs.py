"""Find one graph for each class of stabilizer states.

Measuring any Pauli letter on any qubit of a connected state leaves a state on the other
qubits. Up to local Cliffords, the whole state is the graph of that smaller state with
one more vertex, on which the measured letter is Z. So adding a vertex in all ways, to a
graph of each smaller class, reaches every connected class.

To save work, each letter on each qubit gets a score that is the same for equivalent
states. Since any letter may be the measured one, it is enough to keep the graphs in
which the Z of the new vertex has the least score.
"""

from collections.abc import Hashable, Iterator
from heapq import heappop, heappush

import numpy as np

from generator.equivalence.stabilizer.labelling import small_code_key
from generator.progress import Progress
from generator.states.gf2 import bits
from generator.states.group import Group

_EXPANSIONS = 40  # graphs whose local complements are tried for one with fewer edges

Graph = tuple[int, ...]  # bit j of entry i is the edge between i and j


def words_of(graph: Graph) -> list[str]:
    """Return the generators of the graph state, as Pauli strings."""
    return [
        "".join("X" if i == j else "IZ"[row >> j & 1] for j in range(len(graph)))
        for i, row in enumerate(graph)
    ]


def _group(graph: Graph) -> Group:
    # Reading the bits in base 4 numbers the qubits backwards, which changes no class.
    words = (3 * int(f"{row:b}", 4) + 4**i for i, row in enumerate(graph))
    return Group.span(len(graph), words)


def edge_count(graph: Graph) -> int:
    """Return the number of edges of a graph."""
    return sum(map(int.bit_count, graph)) // 2


def _thinned(graph: Graph) -> Graph:
    """Return an equivalent graph with few edges, by trying local complements."""
    best, seen = (edge_count(graph), graph), {graph}
    heap = [best]
    for _ in range(_EXPANSIONS):
        if not heap or best[0] < len(graph):  # no connected graph has fewer than a tree
            break
        _, current = heappop(heap)
        for near in current:
            rows = list(current)
            for i in bits(near):
                rows[i] ^= near ^ 1 << i
            if (other := tuple(rows)) not in seen:
                seen.add(other)
                heappush(heap, entry := (edge_count(other), other))
                best = min(best, entry)
    return best[1]


def _neighbourhoods(graph: Graph) -> list[int]:
    """Return the sets of neighbours that give a new vertex's Z the least score.

    Each set is a bit mask. The score of a letter on a qubit is a sum over the
    stabilizers that have the letter there, and each term depends only on the
    stabilizer's weight.
    """
    n = len(graph)
    x = np.arange(2**n, dtype=np.uint16)  # each word's X bits; also each neighbourhood
    z = np.zeros(1, dtype=np.uint16)
    for row in graph:
        z = np.concatenate([z, z ^ np.uint16(row)])
    # Whole numbers this small add up exactly, in any order.
    worth = np.array([pow(7, 11 + w, 2**31 - 1) for w in range(n + 2)], dtype=float)
    odd = np.bitwise_count(x[:, None] & x) & 1  # by neighbourhood and word
    without = worth[np.bitwise_count(x | z) + odd]  # the new vertex has Z if odd, or I
    having = worth[np.bitwise_count(x | z ^ x[:, None]) + 1]  # it has Y if odd, or X
    x_bits, z_bits = (each[:, None] >> np.arange(n) & 1 for each in (x, z))
    letters = np.hstack([x_bits + 2 * z_bits == k for k in range(4)]).astype(float)
    plain, moved = ((each @ letters).reshape(-1, 4, n) for each in (without, having))
    # With the new generator, each neighbour's Z bit is flipped.
    old = plain + np.where(x_bits[:, None], moved[:, [2, 3, 0, 1]], moved)
    new_z, new_y = (np.einsum("ij,ij->i", each, odd) for each in (without, having))
    others = [old[:, 1:].min(axis=(1, 2)), new_y, having.sum(axis=1) - new_y]
    return list(np.flatnonzero(new_z <= np.min(others, axis=0)).tolist())


def _connected(smaller: list[Graph], progress: Progress) -> list[Graph]:
    """Return a graph for each connected class with one vertex more than ``smaller``."""
    n = len(smaller[0])
    found: dict[Hashable, Graph] = {}
    for graph in progress(smaller, desc=f"{n + 1} qubits"):
        for near in _neighbourhoods(graph):
            larger = (
                *(row | (near >> i & 1) << n for i, row in enumerate(graph)),
                near,
            )
            if len((group := _group(larger)).components) == 1:
                key = small_code_key(group)
                found[key] = min(found.get(key, larger), larger, key=edge_count)
    return list(map(_thinned, progress(found.values(), desc="fewer edges")))


def _unions(parts: list[Graph], n: int, start: int = 0) -> Iterator[Graph]:
    """Yield each disjoint union of ``parts`` that has n vertices.

    The parts must be sorted by size, and each may be used several times.
    """
    if n == 0:
        yield ()
    for k in range(start, len(parts)):
        if len(parts[k]) > n:
            break
        for rest in _unions(parts, n - len(parts[k]), k):
            yield (*rest, *(row << len(rest) for row in parts[k]))


def state_classes(n: int, progress: Progress) -> list[Graph]:
    """Return a graph with few edges for each class of stabilizer states on n qubits."""
    parts: list[Graph] = [(0,)]
    for size in range(1, n):
        parts += _connected(list(_unions(parts, size)), progress)
    return list(_unions(parts, n))
