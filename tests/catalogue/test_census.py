"""The census, against published counts and against brute force."""

import gc
import json
from collections import Counter
from itertools import combinations, permutations

import networkx as nx
import pytest

from generator import (
    build_basis,
    census,
    compare,
    evaluate,
    read_states,
    separating_invariants,
)
from generator.catalogue import graphs, listing
from tests import oracles

# OEIS A094927, and A090899 for the connected ones.
STATES = [(1, 1), (2, 1), (3, 1), (6, 2), (11, 4), (26, 11), (59, 26), (182, 101)]


@pytest.mark.parametrize("n", range(1, 9))
def test_published_counts_of_states(n):
    classes = census(n).classes
    assert (len(classes), sum(each.connected for each in classes)) == STATES[n - 1]


def test_published_codes(small_codes):
    def facts(order, enumerator):
        return order, tuple(enumerator)

    for n, k in {(code["n"], code["k"]) for code in small_codes}:
        ours = (
            facts(c.automorphisms, c.weight_enumerator) for c in census(n, k).classes
        )
        theirs = (
            facts(code["automorphisms"], code["weight_enumerator"])
            for code in small_codes
            if (code["n"], code["k"]) == (n, k)
        )
        assert Counter(ours) == Counter(theirs)


def moved(code, order):
    return ["".join(word[i] for i in order) for word in code]


@pytest.mark.parametrize("k", range(5))
def test_four_qubits_by_brute_force(k):
    classes = census(4, k).classes
    for each in classes:
        group = oracles.unsigned_group(each.generators)
        weights = Counter(4 - word.count(0) for word in group)
        assert len(group) == 2 ** (4 - k)
        assert each.weight_enumerator == tuple(weights[w] for w in range(5))
        assert each.automorphisms == oracles.automorphism_count(each.generators)
    for a, b in combinations(classes, 2):
        if a.weight_enumerator == b.weight_enumerator:
            images = (moved(b.generators, order) for order in permutations(range(4)))
            assert not any(oracles.codes_equivalent(a.generators, c) for c in images)


def test_the_graphs_have_the_fewest_edges_on_six_qubits():
    classes = census(6).classes
    atlas = [oracles.graph_generators(g) for g in nx.graph_atlas_g() if len(g) == 6]
    for each in classes:  # the atlas ascends in the number of edges
        alike = (
            code
            for code in atlas
            if tuple(evaluate(code, 2, symmetric=True).values())
            == each.weight_enumerator
        )
        first = next(
            code for code in alike if compare(code, each.generators, permute=True)
        )
        assert "".join(each.generators).count("Z") == "".join(first).count("Z")


@pytest.mark.parametrize("fault", ["missing", "twice", "order"])
def test_a_wrong_census_prints_nothing(cli, monkeypatch, fault):
    def spoilt(n, progress):
        found = graphs.state_classes(n, progress)
        return {"missing": found[1:], "twice": found + found[:1]}.get(fault, found)

    monkeypatch.setattr(listing, "state_classes", spoilt)
    if fault == "order":
        monkeypatch.setattr(listing, "automorphism_order", lambda _: 48)
    result = cli("census --n 4")
    assert (result.status, result.out) == (3, "") and "mass formula" in result.err


@pytest.mark.exhaustive
@pytest.mark.parametrize(
    ("n", "labelled", "symmetric"),
    [(2, 2, 2), (3, 2, 2), (4, 2, 3), (7, 2, 3), (9, 3, 4)],
)
def test_degrees(cli, n, labelled, symmetric):
    data = json.loads(cli(f"census --n {n} --degrees --json").out)
    assert data["degrees"] == {"labelled": labelled, "symmetric": symmetric}
    for name, pair in data["pairs"].items():
        witness, kind = pair["witness"], {"symmetric": name == "symmetric"}
        a, b = (evaluate(s, witness["degree"] - 1, **kind) for s in pair["states"])
        assert a == b and witness["degree"] == data["degrees"][name]
        values = [
            evaluate(s, select=[witness["label"]], **kind) for s in pair["states"]
        ]
        assert [each[witness["label"]] for each in values] == witness["values"]
        assert len(set(witness["values"])) == 2
        if n <= 4:
            x = (oracles.coordinates(oracles.code_density(s)) for s in pair["states"])
            truth = [oracles.value(witness["label"], each, **kind) for each in x]
            assert truth == pytest.approx(witness["values"])


def test_the_degrees_leave_no_cycles_in_memory():
    """The command line seldom looks for them, so each would stay for the whole run."""
    census(5, degrees=True)  # imports leave some
    gc.collect()
    gc.disable()
    try:
        census(5, degrees=True)
        assert gc.collect() == 0
    finally:
        gc.enable()


def test_the_hardest_pair_of_nine_qubits_gets_a_short_invariant():
    pair = [
        oracles.graph_generators(nx.from_graph6_bytes(graph))
        for graph in (b"Hs`B@hn", b"Hs`@`XM")
    ]
    found = separating_invariants(pair, permute=True)
    assert not found.unresolved and found.values[0] != found.values[1]
    # The least label that parts them has 88 million terms.
    assert build_basis(select=found.labels, symmetric=True).monomials < 20_000_000


@pytest.mark.parametrize(
    "size", ["--n 1", "--n 2 --k 2", "--n 4 --k 2", "--n 5 --degrees"]
)
def test_the_lines_are_read_back(cli, tmp_path, size):
    data = json.loads(cli("census --json", size).out)["classes"]
    (tmp_path / "lines").write_text(cli("census", size).out)
    (tmp_path / "json").write_text(cli("census --json", size).out)
    assert read_states("lines", lines=True) == read_states("json")
    result = cli("classify lines --lines --permute --json -q")
    assert json.loads(result.out)["classes"] == [[k] for k in range(len(data))]
    assert not result.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--n 0", "at least 1"),
        ("--n 3 --k 4", "from 0 to n"),
        ("--n 3 --k -1", "from 0 to n"),
        ("--n 3 --k 1 --degrees", "k = 0"),
        ("--n 12", "estimated 1,"),
        ("--n 9 --k 1", "limit is n = 8"),
        (f"--n {10**400}", "--no-limit"),
    ],
    ids=range(7),
)
def test_refusals(cli, arguments, cause):
    result = cli("census", arguments)
    assert (result.status, result.out) == (2, "") and cause in result.err
