from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from generator import LimitError, as_state, classify, evaluate, separating_invariants
from generator.equivalence import rules
from tests import oracles


# From htstabilizer's tables, and OEIS A094927.
@pytest.mark.parametrize(
    ("n", "plain", "permuted"),
    [(1, 1, 1), (2, 2, 2), (3, 5, 3), (4, 18, 6), (5, 93, 11)],
)
def test_all_labelled_graphs(n, plain, permuted):
    states = [as_state(graph) for graph in oracles.labelled_graphs(n)]
    classes = classify(states)
    assert (len(classes), len(classify(states, permute=True))) == (plain, permuted)
    assert sorted(k for members in classes for k in members) == list(range(len(states)))
    assert classes == sorted(map(sorted, classes))


# OEIS A094927 and A090899.
@pytest.mark.parametrize(("n", "count", "connected"), [(6, 26, 11), (7, 59, 26)])
def test_the_atlas_of_graphs(n, count, connected):
    graphs = [graph for graph in nx.graph_atlas_g() if len(graph) == n]
    classes = classify(graphs, permute=True)
    assert len(classes) == count
    assert sum(nx.is_connected(graphs[members[0]]) for members in classes) == connected


def test_published_codes_stay_apart_and_join_their_copies(rng, small_codes):
    codes = [code["generators"] for code in small_codes]
    copies = [oracles.scramble(rng, code, permute=True) for code in codes]
    expected = [[k, k + len(codes)] for k in range(len(codes))]
    assert classify(codes + copies, permute=True) == expected
    assert (
        classify(codes + list(map(oracles.code_density, copies)), permute=True)
        == expected
    )
    five = [code["generators"] for code in small_codes if code["n"] == 5]
    separation = separating_invariants(five, permute=True)
    assert not separation.unresolved and len(set(separation.values)) == len(five)


def test_mixed_kinds_and_sizes(rng):
    psi = oracles.random_vector(rng, 2)
    image = oracles.random_local_clifford(rng, 2) @ psi
    states = [
        psi,
        ["XX", "ZZ"],
        ["X"],
        [0.707, 0, 0, 0.707],
        oracles.projector(image),
        nx.path_graph(2),
    ]
    assert classify(states) == [[0, 4], [1, 3, 5], [2]]
    assert classify([]) == []


def check_separation(states, **options):
    separation = separating_invariants(states, **options)
    assert not separation.unresolved
    rows = [
        list(
            evaluate(
                s, select=separation.labels, symmetric=separation.symmetric
            ).values()
        )
        for s in states
    ]
    for row, stated in zip(rows, separation.values):
        assert row == pytest.approx(stated)
    assert all(a != pytest.approx(b) for a, b in combinations(rows, 2))
    return separation.labels


def test_separation_pads_low_degrees():
    assert check_separation([[0.6, 0.8], ["X"], [[0.5, 0], [0, 0.5]]]) == (
        "0011",
        "1111",
    )


def test_many_states_that_lie_within_a_few_tolerances():
    rng = np.random.default_rng(3)
    vectors = [oracles.random_vector(rng, 2) for _ in range(50)]
    separation = separating_invariants(vectors, tol=0.02)
    assert not separation.unresolved
    rows = np.array(separation.values)
    x = oracles.coordinates(oracles.projector(vectors[0]))
    assert rows[0] == pytest.approx([oracles.value(k, x) for k in separation.labels])
    assert all(np.abs(u - v).max() > 1e-6 for u, v in combinations(rows, 2))


def test_equivalent_states_get_no_search_for_a_witness(rng, monkeypatch):
    monkeypatch.delattr(rules, "find_witness")
    psi = oracles.random_vector(rng, 3)
    copies = [oracles.scramble_dense(rng, psi, False) for _ in range(6)]
    unresolved = separating_invariants(copies, tol=0.01).unresolved
    assert unresolved == tuple(combinations(range(6), 2))


def test_many_failed_searches_are_refused(rng, monkeypatch):
    monkeypatch.setattr(rules, "find_witness", lambda *_, **__: None)
    monkeypatch.setattr("generator.equivalence.separation.MAX_DEGREE", 1)
    monkeypatch.setattr("generator.equivalence.separation.MAX_FAILURES", 10)
    vectors = [oracles.random_vector(rng, 3) for _ in range(6)]
    assert len(separating_invariants(vectors[:5]).unresolved) == 10
    with pytest.raises(LimitError, match=r"11 pairs.*`tol=`.*`no_limit=True`"):
        separating_invariants(vectors)
    assert len(separating_invariants(vectors, no_limit=True).unresolved) == 15


def test_separation_of_large_codes():
    graphs = [nx.path_graph(30), nx.star_graph(29), nx.cycle_graph(30)]
    assert len(check_separation(graphs)) <= 3


def test_equivalent_states_stay_unresolved():
    assert separating_invariants([["X"], ["Z"]]).unresolved == ((0, 1),)
