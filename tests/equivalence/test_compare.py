from math import inf

import networkx as nx
import numpy as np
import pytest
import stim

from generator import VerificationError, as_state, compare, evaluate
from generator.codes import relabellings
from generator.costs.budget import Budget
from generator.equivalence.operation import Operation
from generator.equivalence.witnesses import code_pair
from tests import oracles

DIGITS = str.maketrans("IXYZ", "0123")


def check_witness(result, a, b):
    found = result.witness
    assert not result.equivalent and found.values[0] != found.values[1]
    again = [
        evaluate(s, select=[found.label], symmetric=found.symmetric) for s in (a, b)
    ]
    assert [values[found.label] for values in again] == list(found.values)


def check_matrices(result, rho, sigma, tolerance=1e-9):
    assert result.equivalent
    u = oracles.kron(map(oracles.unitary, result.gates))
    assert (
        np.abs(
            oracles.move(oracles.conjugate(u, rho), result.permutation) - sigma
        ).max()
        < tolerance
    )


def check_generators(result, a, b):
    assert result.equivalent
    circuit = result.to_stim()
    moved = [stim.PauliString(each).after(circuit) for each in a]
    reduced = [
        stim.Tableau.from_stabilizers(
            side, allow_underconstrained=True, allow_redundant=True
        )
        for side in (moved, moved + [stim.PauliString(each) for each in b])
    ]
    assert reduced[0] == reduced[1]


@pytest.mark.parametrize("permute", [False, True])
def test_small_codes_against_all_gates(rng, permute):
    verdicts = set()
    for _ in range(30):
        n = int(rng.integers(2, 4))
        k = int(rng.integers(1, n + 1))
        a, b = (oracles.random_code(rng, n, k, depth=rng.integers(5)) for _ in "ab")
        rho, sigma = oracles.code_density(a), oracles.code_density(b)
        truth = oracles.equivalent(rho, sigma, permute)
        verdicts.add(truth)
        for pair in ((a, b), (rho, b), (rho, sigma)):
            result = compare(*pair, permute=permute)
            if truth:
                check_matrices(result, rho, sigma)
            else:
                check_witness(result, *pair)
    assert verdicts == {False, True}


@pytest.mark.parametrize("guessing", [False, True])
def test_larger_codes_against_all_relabellings(rng, monkeypatch, guessing):
    if guessing:  # the routes that large codes take
        monkeypatch.setattr(code_pair, "QUICK_ENTRIES", 0)
        monkeypatch.setattr("generator.equivalence.witnesses.guesses.TRIES", 1)
        monkeypatch.setattr("generator.codes.relabellings.ENUMERATED", 0)
    for _ in range(60):
        n, k = int(rng.integers(4, 6)), int(rng.integers(1, 5))
        a = oracles.random_code(rng, n, k, depth=rng.integers(12))
        b = oracles.scramble(rng, a, permute=rng.random() < 0.7)
        if oracles.codes_equivalent(a, b):
            check_generators(compare(a, b), a, b)
        else:
            check_witness(compare(a, b), a, b)
        check_generators(compare(a, b, permute=True), a, b)


FAMILIES = {
    "two edges": oracles.graph_generators(nx.Graph([(0, 1), (2, 3)])),
    "matching": oracles.graph_generators(nx.Graph([(i, i + 30) for i in range(30)])),
    "ghz": oracles.ghz(100),
    "random graph": oracles.graph_generators(nx.gnp_random_graph(100, 0.5, seed=1)),
    "tree": oracles.graph_generators(nx.random_labeled_tree(80, seed=1)),
    "repetition": oracles.ghz(100)[1:],
    "iceberg": ["X" * 100, "Z" * 100],
    "toric": oracles.toric(7),
    "shor": oracles.shor(10),
}


@pytest.mark.parametrize("name", FAMILIES)
def test_large_families(rng, name):
    a = oracles.scramble(rng, FAMILIES[name], permute=True)
    b = oracles.scramble(rng, a)
    check_generators(compare(a, b), a, b)
    gate = stim.Circuit("CX 0 1\nH 1\nCX 1 2\nS 2\nCX 2 0\nH 0\nCX 0 3")
    c = [str(stim.PauliString(each).after(gate)) for each in b]
    check_witness(compare(a, c), a, c)


def test_codes_of_different_sizes(rng):
    a = oracles.random_code(rng, 40, 40)
    check_witness(compare(a[:-1], a), a[:-1], a)


def test_equal_low_degrees_are_not_equivalence():
    # The Petersen graph and its image under the swap of its two cycles have the same
    # cut ranks, and so the same degree 2 (Fon-Der-Flaass's example).
    a = nx.petersen_graph()
    b = nx.empty_graph(10)
    b.add_edges_from(((u + 5) % 10, (v + 5) % 10) for u, v in a.edges)
    assert evaluate(a, 2) == evaluate(b, 2)
    result = compare(a, b)
    check_witness(result, a, b)
    assert result.witness.degree > 2 and compare(a, b, permute=True)


def test_magic_first_shows_at_degree_4():
    t_state = np.array([1, np.exp(1j * np.pi / 4)]) / np.sqrt(2)
    found = compare(t_state, ["X"]).witness
    assert (found.label, found.degree, found.lowest) == ("1111", 4, True)
    assert found.values == pytest.approx((0.5, 1))


def test_a_mirror_image_first_shows_at_degree_9(rng):
    psi = oracles.random_vector(rng, 1)
    assert compare(psi, psi.conj()).witness.label == "111112223"


@pytest.mark.parametrize("permute", [False, True])
@pytest.mark.parametrize("n", [1, 2, 3, 6])
def test_dense_states(rng, n, permute):
    for rho in (
        oracles.random_density(rng, n),
        oracles.projector(oracles.random_vector(rng, n)),
    ):
        order = rng.permutation(n) if permute else range(n)
        sigma = oracles.move(
            oracles.conjugate(oracles.random_local_clifford(rng, n), rho), order
        )
        check_matrices(compare(rho, sigma, permute=permute), rho, sigma)
        turned = oracles.conjugate(oracles.random_local_unitary(rng, n), sigma)
        result = compare(rho, turned, permute=permute)
        check_witness(result, rho, turned)
        assert result.witness.degree == 4


def test_states_that_differ_only_in_signs(rng):
    full = [oracles.pauli(word) for word in oracles.words(2) if "I" not in word]
    verdicts = set()
    for _ in range(20):
        rho, sigma = (
            np.eye(4) / 4 + np.tensordot(rng.choice([-1, 1], 9), full, 1) / 64
            for _ in "ab"
        )
        verdicts.add(truth := oracles.equivalent(rho, sigma))
        assert compare(rho, sigma).equivalent == truth
    assert verdicts == {False, True}


def test_a_sign_that_no_marginal_shows():
    x, y, z = (oracles.pauli(letter * 8) for letter in "XYZ")
    a, b = (np.eye(256) / 256 + (x + sign * y + z) / 1024 for sign in (1, -1))
    found = compare(a, b).witness
    assert found.label == "/".join(["123"] * 8)
    assert found.values == pytest.approx((6 / 64, -6 / 64))


def test_bouchets_shortcut_against_the_complete_search(rng):
    verdicts = set()
    for seed in range(150):
        a = oracles.graph_generators(nx.random_labeled_tree(9, seed=seed))
        swap = stim.Circuit("SWAP 0 1")
        b = [stim.PauliString(each).after(swap) for each in oracles.scramble(rng, a)]
        rows = ["".join(row) for row in zip(*(g.translate(DIGITS) for g in a))]
        truth = (
            relabellings.find_relabelling(rows, as_state(b).group, Budget(inf))
            is not None
        )
        verdicts.add(truth)
        assert compare(a, b).equivalent == truth
    assert verdicts == {False, True}


def test_maximally_mixed_marginals(rng):
    rho = oracles.code_density(oracles.random_code(rng, 7, 2, depth=60))
    sigma = oracles.move(
        oracles.conjugate(oracles.random_local_clifford(rng, 7), rho),
        rng.permutation(7),
    )
    check_matrices(compare(rho, sigma, permute=True), rho, sigma)


def test_the_tolerance_follows_the_input(rng):
    psi = oracles.random_vector(rng, 3)
    image = oracles.random_local_clifford(rng, 3) @ psi
    for coarse in (image.round(3), image.round(6), image.astype(np.complex64)):
        check_matrices(
            compare(psi, coarse), oracles.projector(psi), oracles.projector(image)
        )
    near = as_state(image + 1e-7 * oracles.random_vector(rng, 3), normalize=True)
    check_witness(compare(psi, near), psi, near)
    assert compare(psi, near, tol=1e-5)
    assert not compare([0.6, 0.8], [0.707, 0.707])


@pytest.mark.parametrize(
    "state", [[1, 1e-3], [1, 1e-8], [1, 1e-20], [[1, 1e-4], [1e-4, 0]], "1 1e-3"]
)
def test_round_numbers_do_not_widen_the_tolerance(state):
    assert compare(state, ["Z"]).tolerance < 0.03
    assert not compare(state, [np.cos(np.pi / 8), np.sin(np.pi / 8)])


def test_a_witness_must_beat_the_tolerance():
    a, b = (
        np.array([[p, 0.3 - 0.2j], [0.3 + 0.2j, 1 - p]]) for p in (0.6, 0.6 + 6e-10)
    )
    result = compare(a, b, tol=1e-9)
    assert not result and result.witness is None and "complete search" in result.reason


def test_permutations_of_large_states(rng):
    a = FAMILIES["random graph"]
    assert compare(a, oracles.scramble(rng, a), permute=True)
    b = oracles.scramble(rng, FAMILIES["matching"], permute=True)
    check_generators(
        compare(FAMILIES["matching"], b, permute=True), FAMILIES["matching"], b
    )
    path, star = (
        oracles.graph_generators(g) for g in (nx.path_graph(40), nx.star_graph(39))
    )
    check_witness(compare(path, star, permute=True), path, star)


def test_wrong_gates_are_never_reported(monkeypatch):
    monkeypatch.setattr(
        "generator.equivalence.comparison.find_operation",
        lambda *_, **__: Operation(("",), (0,)),
    )
    with pytest.raises(VerificationError):
        compare(["X"], ["-X"])
