"""The search with a budget, against bliss and against published orders."""

import logging
from itertools import combinations, product
from math import factorial, inf

import igraph
import networkx as nx
import numpy as np
import pytest
from sympy.combinatorics import Permutation, PermutationGroup

from generator import UndecidedError, classify, compare, symmetries
from generator.costs import permutations as costs
from generator.costs.budget import Budget
from generator.equivalence import rules
from generator.equivalence.stabilizer import refinement
from generator.equivalence.stabilizer.canonical_search import canonical_search
from generator.equivalence.stabilizer.hypergraph import Hypergraph
from tests import oracles
from tests.equivalence.families import quadratic_residue, reed_muller


def searched(rng, graph):
    """The certificate and the group of a copy with its vertices shuffled."""
    n = len(graph)
    edges = rng.permutation(n)[list(nx.convert_node_labels_to_integers(graph).edges)]
    hypergraph = Hypergraph(np.zeros(n, int), np.zeros(n, int), [edges])
    found = canonical_search(hypergraph, Budget(inf))
    moves = [[each.get(k, k) for k in range(n)] for each in found.generators]
    for each in map(np.array, moves):
        assert set(map(frozenset, each[edges])) == set(map(frozenset, edges))
    group = PermutationGroup([Permutation(n - 1), *map(Permutation, moves)])
    assert group.order() == found.order
    return hypergraph.certificate(found.labels), found.order


def switched(edges):
    """The line graph of K8, with its edges and gaps exchanged across a cut."""
    graph = nx.line_graph(nx.complete_graph(8))
    for u, v in product(edges, set(graph) - set(edges)):
        (graph.remove_edge if graph.has_edge(u, v) else graph.add_edge)(u, v)
    return graph


def test_the_strongly_regular_graphs_on_28_vertices(rng):
    """T(8) and the three Chang graphs, which refinement cannot tell apart."""
    cuts = {
        factorial(8): [],
        384: [(0, 1), (2, 3), (4, 5), (6, 7)],
        360: [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (5, 6), (6, 7), (3, 7)],
        96: [(0, 7), *((i, i + 1) for i in range(7))],
    }
    certificates = set()
    for order, cut in cuts.items():
        first, second = (searched(rng, switched(cut)) for _ in range(2))
        assert first == second and first[1] == order
        certificates.add(first[0])
    assert len(certificates) == 4


@pytest.mark.parametrize("collisions", [False, True])
def test_unions_of_regular_graphs_against_bliss(rng, monkeypatch, collisions):
    if collisions:
        mixed = refinement._mixed
        monkeypatch.setattr(
            refinement, "_mixed", lambda v: (mixed(v) % np.uint64(5)) << np.uint64(57)
        )
    results = []
    for _ in range(25):
        sizes = rng.choice([[4, 6], [10, 0]] if collisions else [[6, 6, 8], [8, 8, 4]])
        graph = nx.disjoint_union_all(
            nx.random_regular_graph(3, int(size), seed=int(rng.integers(1000)))
            for size in sizes
            if size
        )
        certificate, order = searched(rng, graph)
        peer = igraph.Graph(list(graph.edges))
        assert order == peer.count_automorphisms()
        assert searched(rng, graph)[0] == certificate
        results.append((certificate, peer))
    for (ours, a), (theirs, b) in combinations(results, 2):
        assert (ours == theirs) == a.isomorphic(b)


@pytest.mark.parametrize(
    ("code", "order"),
    [
        (quadratic_residue(23, extended=True), 244_823_040),  # M24
        (quadratic_residue(31, extended=True), 14_880),  # PSL(2, 31)
        (reed_muller(5, 2, 2), 319_979_520),  # AGL(5, 2)
        (quadratic_residue(47, extended=True), 51_888),  # PSL(2, 47)
        (["X" * 60, "Z" * 60], factorial(60)),
    ],
    ids=["Golay", "QR 32", "Reed-Muller", "QR 48", "iceberg"],
)
def test_self_dual_css_codes(rng, code, order):
    """Each has its classical group, times six gates that act on all qubits."""
    group = symmetries(oracles.shuffled(rng, code, dense=True), permute=True)
    assert (group.order, group.complete) == (6 * order, True)


def test_a_search_that_is_cut_short_gives_no_verdict(rng, monkeypatch):
    monkeypatch.setattr(costs, "MAX_GRAPH_SEARCH", 1)
    monkeypatch.setattr(costs, "MAX_TRIAL_SEARCH", 1)
    monkeypatch.setattr(costs, "MAX_BLISS_SEARCH", 1)
    monkeypatch.setattr("generator.equivalence.stabilizer.graphs.SPARSE_LETTERS", 0)
    monkeypatch.setattr(rules, "find_witness", lambda *_, **__: None)
    ring = oracles.graph_generators(nx.cycle_graph(17))
    a, b = (oracles.shuffled(rng, ring, dense=True) for _ in range(2))
    assert not symmetries(a, permute=True).complete
    with pytest.raises(UndecidedError, match="graph"):
        classify([a, b], permute=True)
    assert symmetries(a, permute=True, no_limit=True).order == 34
    assert classify([a, b], permute=True, no_limit=True) == [[0, 1]]
    assert compare(a, b, permute=True, no_limit=True)


def test_bliss_takes_over_where_its_tree_is_small(rng, monkeypatch, caplog):
    monkeypatch.setattr(costs, "MAX_GRAPH_SEARCH", 1)
    graphs = nx.cycle_graph(17), nx.cycle_graph(17), nx.circulant_graph(17, [1, 2])
    codes = [oracles.shuffled(rng, oracles.graph_generators(g), True) for g in graphs]
    with caplog.at_level(logging.INFO, "generator"):
        group = symmetries(codes[0], permute=True)
    assert (group.order, group.complete) == (34, True) and "bliss" in caplog.text
    assert classify(codes, permute=True) == [[0, 1], [2]]


def test_bliss_takes_a_sparse_graph_however_large_its_tree(rng, monkeypatch):
    for limit in ("MAX_GRAPH_SEARCH", "MAX_TRIAL_SEARCH", "MAX_BLISS_SEARCH"):
        monkeypatch.setattr(costs, limit, 1)
    ring = oracles.shuffled(rng, oracles.graph_generators(nx.cycle_graph(31)))
    group = symmetries(ring, permute=True)
    assert (group.order, group.complete) == (62, True)


def test_the_search_shows_progress():
    shown = []

    def progress(items, desc, total=None):
        for item in items:
            shown.append((desc, total))
            yield item

    symmetries(["X" * 20, "Z" * 20], permute=True, progress=progress)
    assert ("graph", 100) in shown
