"""--permute and symmetries past the sizes at which a group can be listed."""

import gzip
import json
from itertools import combinations
from math import factorial, inf

import networkx as nx
import numpy as np
import pytest
import stim
from sympy.combinatorics import Permutation, PermutationGroup

from generator import (
    InputError,
    UndecidedError,
    as_state,
    classify,
    compare,
    evaluate,
    symmetries,
)
from generator.codes import low_weight
from generator.costs import permutations as costs
from generator.costs.codes import MAX_LOW_WEIGHT
from generator.equivalence.stabilizer import limits, parts
from generator.equivalence.stabilizer.stages import Stages
from generator.errors import TooCostlyError
from tests import oracles

FIVE = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]
ROUTES = ["listing", "stages", "mending", "cosets"]


def graph(g):
    return oracles.graph_generators(g)


def canonical(strings):
    tableau = stim.Tableau.from_stabilizers(
        strings, allow_redundant=True, allow_underconstrained=True
    )
    rank = len(as_state([str(each) for each in strings]).generators)
    return tableau, rank


def check_maps(circuit, a, b):
    """Stim's word that a circuit sends each generator of a into the group of b."""
    tableau, rank = canonical([stim.PauliString(each) for each in b])
    inverse = tableau.inverse()
    for each in a:
        image = str(inverse(stim.PauliString(each).after(circuit)))
        assert (
            image[0] == "+"
            and not image[1:].strip("_Z")
            and "Z" not in image[1 + rank :]
        )


def generated_order(group, n):
    """The order of the action on the 3 n letters, by SymPy."""
    moves = [Permutation(3 * n - 1)]
    for each in group.generators:
        tableau = stim.Tableau.from_circuit(each.to_stim())
        images = (
            output(q)
            for q in range(n)
            for output in (tableau.x_output, tableau.y_output, tableau.z_output)
        )
        places = ((image, image.pauli_indices()[0]) for image in images)
        moves.append(Permutation([3 * q + image[q] - 1 for image, q in places]))
    return PermutationGroup(moves).order()


@pytest.fixture(params=ROUTES)
def route(request, monkeypatch):
    """Force small codes down the routes of large ones."""
    low_weight._facts.cache_clear()
    if request.param != "listing":
        monkeypatch.setattr("generator.equivalence.stabilizer.parts.MAX_LISTED", 0)
        monkeypatch.setattr(parts.Part, "given", None)
    if request.param == "mending":
        monkeypatch.setattr("generator.costs.codes.QUICK_INFORMATION_SETS", -1)
        monkeypatch.setattr(low_weight.Cover, "cost", lambda *_: MAX_LOW_WEIGHT / 2)
    if request.param == "cosets":  # only the lowest weight is in reach
        fresh = Stages._fresh

        def first_only(stages, code, source, span, weight):
            if span.basis:
                raise TooCostlyError
            return fresh(stages, code, source, span, weight)

        monkeypatch.setattr(Stages, "_fresh", first_only)
        monkeypatch.setattr(costs, "MAX_COSETS", inf)


def test_orders_against_brute_force(rng, route):
    for _ in range(40):
        n = int(rng.integers(1, 6))
        k = int(rng.integers(1, n + 1))
        code = oracles.random_code(rng, n, k, depth=rng.integers(14))
        for permute in (False, True):
            group = symmetries(code, permute=permute)
            count = oracles.automorphism_count(code, permute)
            assert (group.order, group.complete) == (count, True)
            assert generated_order(group, n) == count
            for each in group.generators:
                check_maps(each.to_stim(), code, code)


@pytest.mark.exhaustive
def test_published_classes_and_orders(rng, route, small_codes):
    codes = [oracles.shuffled(rng, each["generators"], True) for each in small_codes]
    orders = [symmetries(code, permute=True).order for code in codes]
    assert orders == [each["automorphisms"] for each in small_codes]
    both = codes + [each["generators"] for each in small_codes]
    assert classify(both, permute=True) == [
        [k, k + len(codes)] for k in range(len(codes))
    ]


@pytest.fixture(scope="module")
def seven_qubits():
    """Graph states in disguise, and their classes."""
    rng = np.random.default_rng(20040410)
    graphs = [g for g in nx.graph_atlas_g() if len(g) == 7 and nx.is_connected(g)]
    states = [oracles.shuffled(rng, graph(g), True) for g in graphs[::2]]
    with pytest.MonkeyPatch.context() as patch:  # the exhaustive route
        patch.setattr("generator.equivalence.stabilizer.parts.MAX_LISTED", 22)
        return states, classify(states, permute=True)


def test_the_classes_of_seven_qubits(seven_qubits, route):
    states, classes = seven_qubits
    assert len(classes) <= 26
    chosen = [members[:2] for members in classes]
    found = classify([states[k] for members in chosen for k in members], permute=True)
    assert list(map(len, found)) == list(map(len, chosen))


LARGE = {
    "surface": oracles.surface(7),
    "colour": oracles.colour(9),
    "toric": oracles.toric(6),
    "gross": oracles.gross(),
    "ring": graph(nx.cycle_graph(75)),
    "cluster": graph(nx.grid_2d_graph(8, 9)),
    "ghz": oracles.ghz(90),
    "repetition": oracles.ghz(90)[1:],
    "shor": oracles.shor(9),
    "tree": graph(nx.random_labeled_tree(70, seed=2)),
    "random": graph(nx.gnp_random_graph(32, 0.5, seed=1)),
    "rings": graph(nx.disjoint_union_all(map(nx.cycle_graph, (25, 26, 25, 5)))),
}


@pytest.mark.parametrize("name", LARGE)
def test_large_copies(rng, name):
    for dense in (False, True):
        a, b = (oracles.shuffled(rng, LARGE[name], dense) for _ in range(2))
        check_maps(compare(a, b, permute=True).to_stim(), a, b)


@pytest.mark.parametrize(
    ("a", "b", "degree"),
    [
        (graph(nx.cycle_graph(80)), graph(nx.path_graph(80)), 2),
        (
            oracles.toric(6),
            oracles.bicycle(4, 9, [(0, 0), (1, 0)], [(0, 0), (0, 1)]),
            None,
        ),
        (*(graph(nx.random_regular_graph(4, 60, seed=k)) for k in (0, 1)), None),
        (*(graph(nx.from_graph6_bytes(g)) for g in (b"Hs`B@hn", b"Hs`@`XM")), 4),
    ],
    ids=["ring", "tori", "regular", "nine"],
)
def test_different_codes(rng, a, b, degree):
    a, b = (oracles.shuffled(rng, code, True) for code in (a, b))
    result = compare(a, b, permute=True)
    assert not result and (result.witness or not degree)
    if found := result.witness:
        low_weight._facts.cache_clear()
        again = [evaluate(s, select=[found.label], symmetric=True) for s in (a, b)]
        assert tuple(each[found.label] for each in again) == found.values
        assert found.values[0] != found.values[1] and degree in (None, found.degree)


@pytest.mark.parametrize(
    ("code", "order"),
    [
        (["XXXX", "ZZZZ"], 144),
        (FIVE, 360),
        (oracles.colour(3), 1008),
        (oracles.gross(6), 864),
        (oracles.gross(), 288),
        (oracles.ghz(30), 2**29 * factorial(30)),
        (graph(nx.cycle_graph(41)), 82),
    ],
    ids=range(7),
)
def test_known_orders(rng, code, order):
    """The first five are from autqec, arXiv:2409.18175."""
    for copy in (code, oracles.shuffled(rng, code, dense=True)):
        group = symmetries(copy, permute=True)
        assert (group.order, group.complete) == (order, True)
    assert generated_order(group, len(group.generators[0].gates)) == order


def test_logical_gates_against_real_matrices(rng):
    def matrix(word):
        return stim.PauliString(word).to_unitary_matrix(endian="big")

    for code in (FIVE, ["XXXX", "-ZZZZ"], oracles.shuffled(rng, ["XXXX", "ZZII"])):
        group, rho = symmetries(code, permute=True), oracles.code_density(code)
        x, z = ([matrix(w) for w in h] for h in vars(group.logical_basis).values())
        for (j, u), (k, v) in combinations(enumerate(x + z), 2):
            assert abs(u @ v - (-1) ** (k - j == len(x)) * v @ u).max() < 1e-6
        for each in group.generators:
            gates = oracles.kron(map(oracles.unitary, each.gates))
            for before, word in zip(x + z, each.logical.x + each.logical.z):
                after = rho * (-1) ** (word[0] == "-")
                for letter, u, v in zip(word[1:], x, z):
                    after = {"X": u, "Y": 1j * u @ v, "Z": v, "I": u @ u}[
                        letter
                    ] @ after
                image = oracles.move(
                    oracles.conjugate(gates, before @ rho), each.permutation
                )
                assert abs(image - after).max() < 1e-6


def test_the_command(cli, tmp_path):
    (tmp_path / "steane").write_text("\n".join(oracles.colour(3)))
    data = json.loads(cli("symmetries steane --json").out)
    assert (data["order"], data["complete"]) == (6, True)
    assert [set(data["logical_basis"][h][0]) for h in "xz"] == [set("+IX"), set("+IZ")]
    blocks = cli("symmetries steane --permute --stim").out.split("\n\n")
    assert blocks[0].startswith("# order 1008")
    for block in blocks[1:]:
        check_maps(stim.Circuit(block), oracles.colour(3), oracles.colour(3))
    with pytest.raises(InputError, match="dense"):
        symmetries([0.6, 0.8])


@pytest.mark.exhaustive
def test_what_stays_open_is_named(cli, rng, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_LOW_WEIGHT", 3000)
    low_weight._facts.cache_clear()
    ring = graph(nx.cycle_graph(31))
    codes = [
        oracles.shuffled(rng, code, True) for code in (ring, oracles.ghz(31), ring)
    ]
    for name, code in zip("abc", codes):
        (tmp_path / name).write_text("\n".join(code))
    result = cli("compare a c --permute")
    assert result.status == 2 and "--no-limit" in result.err
    result = cli("classify a b c --permute --json")
    assert (result.status, json.loads(result.out)["undecided"]) == (2, [[0, 2]])
    with pytest.raises(UndecidedError, match="states 0 and 2") as error:
        classify(codes, permute=True)
    assert (error.value.classes, error.value.pairs) == ([[0], [1], [2]], [(0, 2)])
    low_weight._facts.cache_clear()
    result = cli("symmetries a --permute")
    assert "at least" in result.out and "lower bound" in result.err
    assert cli("compare a c --permute --no-limit").status == 0
    assert cli("symmetries a --permute --no-limit").out.startswith("order 62,")


def test_two_copies_in_the_qldpc_challenge(root):
    path = root.parent / "shared" / "data" / "ldpc-codes.jsonl.gz"
    if not path.exists():
        pytest.skip("the qldpc-challenge codes are not part of the project")
    named = {
        c["name"]: c
        for c in map(json.loads, gzip.decompress(path.read_bytes()).splitlines())
    }
    a, b = (
        oracles.css(390, *named[f"390-82-{d}"]["checks"].values()) for d in (31, 32)
    )
    check_maps(compare(a, b, permute=True).to_stim(), a, b)
