"""``compare`` under local unitaries on three qubits or more, against real matrices."""

import re
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from generator import DenseState, InputWarning, UndecidedError, compare, evaluate
from generator.costs import rotations as costs
from generator.costs import witnesses as witness_costs
from generator.equivalence.unitary import fitting, guesses, starts, witnesses
from generator.equivalence.unitary.verdict import under_theorem
from generator.equivalence.unitary.wiring import Link, diagrams_of
from tests import families, oracles, unitary_oracles
from tests.equivalence.test_unitary import check_witness, matrix, verdict
from tests.families import in_random_frames

# Graphs on nine vertices whose symmetric invariants agree up to degree 3.
NINE = [nx.from_graph6_bytes(each) for each in (b"Hs`B@hn", b"Hs`@`XM")]


@pytest.fixture
def impatient(monkeypatch):
    """Shorten the searches that an undecided pair goes through to their ends."""
    monkeypatch.setattr(costs, "SEARCH", costs.SEARCH / 40)
    monkeypatch.setattr(costs, "GUESSES", costs.GUESSES / 40)


def assert_equivalent(a, b, within=1e-11, **options):
    result = compare(a, b, unitary=True, **options)
    assert families.misfit(a, b, result.unitaries, result.permutation) < within
    return result


def assert_witnessed(a, b, degree, permute=False):
    result = compare(a, b, unitary=True, permute=permute)
    witness = result.witness
    assert (witness.degree, witness.symmetric) == (degree, permute)
    for state, value in zip((a, b), witness.values):
        x = oracles.coordinates(oracles.density(state))
        expected = unitary_oracles.invariant_at(witness.label, x, permute)
        assert value == pytest.approx(expected, rel=1e-9, abs=1e-16)
        found = evaluate(state, select=[witness.label], symmetric=permute)
        assert found == {witness.label: value}
    assert witness.values[0] != pytest.approx(witness.values[1], abs=1e-16)
    return witness


@pytest.mark.parametrize("permute", [False, True])
@pytest.mark.parametrize("n", range(3, 9))
def test_degenerate_families_in_random_frames(rng, n, permute):
    for state in families.degenerate(rng, n).values():
        a, b = in_random_frames(rng, state), in_random_frames(rng, state, permute)
        assert_equivalent(a, b, permute=permute)


@pytest.mark.parametrize("size", [1e-3, 1e-6, 1e-9])
def test_nearly_degenerate_families(rng, size):
    for state in families.degenerate(rng, 4).values():
        state = families.perturbed(rng, state, size)
        pair = in_random_frames(rng, state), in_random_frames(rng, state)
        assert_equivalent(*pair, within=1e-9)


def test_one_t_gate_is_found_as_it_is():
    ghz = families.degenerate(np.random.default_rng(0), 3)["GHZ"]
    t_gate = np.diag([1, np.exp(1j * np.pi / 4)])
    result = assert_equivalent(ghz, np.kron(t_gate, np.eye(4)) @ ghz)
    assert abs(np.vdot(t_gate, result.unitaries[0])) == pytest.approx(2, abs=1e-14)
    assert np.allclose(result.rotations[1:], np.eye(3), atol=1e-14)


@pytest.mark.parametrize("n", [3, 5, 8])
def test_the_frames_alone_fit_generic_states(rng, monkeypatch, n):
    monkeypatch.setattr(starts.Starts, "at_random", lambda *_: ())
    monkeypatch.setattr(starts, "_ROUNDS", 0)
    for state in (oracles.random_vector(rng, n), oracles.random_density(rng, n)):
        assert_equivalent(state, in_random_frames(rng, state, True), permute=True)


def test_a_vector_against_a_matrix_and_against_a_code(rng):
    ring = oracles.graph_generators(nx.cycle_graph(5))
    psi = in_random_frames(rng, families.hypergraph(5, nx.cycle_graph(5).edges))
    assert_equivalent(psi, oracles.code_density(ring))
    result = compare(ring, psi, unitary=True)
    rho = oracles.code_density(ring)
    assert families.misfit(rho, psi, result.unitaries, range(5)) < 1e-12


def test_a_generic_state_with_no_vectors(rng):
    rho, flip = oracles.random_density(rng, 7), oracles.pauli("Y" * 7)
    rho = (rho + flip @ rho.conj() @ flip) / 2  # no block of odd weight is left
    assert_equivalent(rho, in_random_frames(rng, rho))


def test_a_faint_part_that_breaks_the_symmetry(rng):
    ring = oracles.projector(families.hypergraph(6, nx.cycle_graph(6).edges))
    rho = families.correlated(6, (-1, -1, -1)) * (1 - 1e-6) + 1e-6 * ring
    assert_equivalent(in_random_frames(rng, rho), in_random_frames(rng, rho))


def test_sweeps_finish_the_fit_of_a_large_matrix(rng, monkeypatch):
    monkeypatch.setattr(fitting, "_NEWTON_ENTRIES", 0)
    monkeypatch.setattr(starts, "_REFINED_QUBITS", 0)
    rho = families.correlated(4, (0.5, 0.3, 0.1))
    assert_equivalent(in_random_frames(rng, rho), in_random_frames(rng, rho))


@pytest.mark.parametrize(
    ("n", "pure", "permute", "degree"),
    [(3, True, False, 6), (3, True, True, 6), (3, False, True, 4), (4, True, False, 3)],
)
def test_a_state_and_its_conjugate(rng, n, pure, permute, degree):
    state = (oracles.random_vector if pure else oracles.random_density)(rng, n)
    other = in_random_frames(rng, state.conj(), permute)
    assert assert_witnessed(state, other, degree, permute).lowest


@pytest.mark.parametrize("permute", [False, True])
def test_a_large_state_and_its_conjugate(rng, permute):
    psi = oracles.random_vector(rng, 9)
    other = in_random_frames(rng, psi.conj(), permute)
    witness = compare(psi, other, unitary=True, permute=permute).witness
    u, v = witness.values
    assert u == pytest.approx(-v) and abs(u) > 1e-9 and witness.degree <= 4
    again = evaluate(psi.conj(), select=[witness.label], symmetric=permute)
    assert again[witness.label] == pytest.approx(v)


def test_a_tree_shows_what_no_marginal_does(rng, monkeypatch):
    monkeypatch.setattr(witnesses, "_by_degrees", lambda *_: (None, 2, 2))
    monkeypatch.setattr(guesses, "_LAST_GUESS", 0)
    x = oracles.coordinates(families.noisy(oracles.random_density(rng, 4), 0.2))
    y = x.copy()
    y.reshape(4, 4, 4, 4)[1:, 1:, 1:, 1:] *= -1
    # The whole block, with a Bloch vector on each of its four legs.
    assert not assert_witnessed(matrix(x), in_random_frames(rng, matrix(y)), 5).lowest


@pytest.mark.parametrize("permute", [False, True])
def test_a_loop_shows_what_no_tree_can(rng, permute):
    # These have one purity on every set of qubits, and no vectors.
    a, b = (families.correlated(5, each) for each in ((0.3, 0.4, 0), (0.5, 0, 0)))
    assert_witnessed(in_random_frames(rng, a), in_random_frames(rng, b), 4, permute)


def test_two_epsilons_in_a_row_are_written_in_deltas(rng):
    # Vectors of qubit 0, from its correlations with each of three other qubits' own.
    links = [Link(0, (0, 1, 2)), Link(0, (3, 4, 5))]
    links += [Link(1 + k, (k, 3 + k)) for k in range(3)]
    x = rng.normal(size=(4,) * 4)
    first, second, third = x[1:, 1:, 0, 0], x[1:, 0, 1:, 0], x[1:, 0, 0, 1:]
    tensor = np.einsum("ijk,ia,jb,kc", unitary_oracles.EPSILON, first, second, third)
    terms = [
        unitary_oracles.diagram_at(str(k), x.ravel()) for k in diagrams_of(links, 4)
    ]
    assert np.dot(terms, [1, -1, -1, 1, 1, -1]) == pytest.approx((tensor**2).sum())


@pytest.mark.parametrize("odd", [0, 3])
def test_orders_whose_sizes_agree_but_no_more(rng, odd):
    # Of the 384 orders that keep the pairs, only those that keep the odd one fit.
    a = families.werner_pairs(8, np.roll([-0.3, 0.3, 0.3, 0.3], odd))
    b = in_random_frames(rng, families.werner_pairs(8, [0.3, 0.3, -0.3, 0.3]))
    places = assert_equivalent(a, b, permute=True).permutation
    assert set(places[2 * odd : 2 * odd + 2]) == {4, 5}


def test_no_order_fits_though_no_symmetric_witness_is_in_reach(rng, impatient):
    # One Bloch vector is long in the first state, and two are shorter in the second.
    a, b = ((0.5, 0, 0), (0.3, 0.4, 0))
    a, b = (oracles.kron([matrix([1, 0, 0, z]) for z in k]) for k in (a, b))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(witnesses, "_by_degrees", lambda *_: (None, 2, 2))
        patch.setattr(guesses, "_LAST_GUESS", 0)
        result = compare(a, b, unitary=True, permute=True)
    assert not result and result.witness is None and "every allowed" in result.reason


def test_a_failed_search_is_no_proof(rng, monkeypatch, impatient):
    monkeypatch.setattr(starts, "_ROUNDS", 0)
    ring = families.hypergraph(5, nx.cycle_graph(5).edges)
    a, b = in_random_frames(rng, ring), in_random_frames(rng, ring)
    with pytest.raises(UndecidedError, match="neither search is complete; `no_limit"):
        compare(a, b, unitary=True)


@pytest.mark.exhaustive
@pytest.mark.parametrize("share", [0, 0.5, 1])
def test_the_largest_errors_in_either_frame_never_give_a_no(rng, impatient, share):
    states = families.degenerate(rng, 3)
    for name in ("noisy product", "noisy W", "noisy GHZ", "Werner"):
        points = (
            oracles.coordinates(in_random_frames(rng, states[name])) for _ in "ab"
        )
        a, b = (
            DenseState(3, x + np.r_[0, rng.choice([-error, error], 63)], 0, "a table")
            for x, error in zip(points, (share * 1e-6, (1 - share) * 1e-6))
        )
        assert verdict(a, b, tol=1.001e-6) is not False
        assert verdict(a, b, tol=2e-7) is not True


def test_undecided_names_a_tolerance_for_each_verdict(rng, impatient):
    # The invariants of a product state move only with the square of this change.
    a = families.dicke(3, 0)
    b = in_random_frames(rng, families.normalised(a + 1e-6 * families.dicke(3, 3)))
    b = families.noisy(b, 1 - 1e-11)
    with pytest.raises(UndecidedError, match="miss the tolerance 1e-10") as error:
        compare(a, b, unitary=True)
    enough, too_little = map(float, re.findall(r"tol=([\d.e-]+)", str(error.value)))
    assert 1e-7 < enough < 3e-6
    assert_equivalent(a, b, within=1e-5, tol=enough)
    check_witness(compare(a, b, unitary=True, tol=too_little), oracles.projector(a), b)


@pytest.mark.parametrize("seed", [3, 5])
def test_a_witness_is_not_lost_in_the_rounding_of_its_values(monkeypatch, seed):
    monkeypatch.setattr(costs, "GUESSES", 10 * costs.GUESSES)
    # Here the first diagrams that differ do so by less than their forms can show.
    rng, state = np.random.default_rng(seed), families.dicke(3, 0)
    for size in (1e-6, 1e-8):
        a = in_random_frames(rng, state)
        b = in_random_frames(rng, families.perturbed(rng, state, size))
        u, v = compare(a, b, unitary=True).witness.values
        assert abs(u) < 1e-3 * abs(v)  # a diagram with an epsilon is 0 on a product


def test_rounded_text_needs_no_tolerance(rng, cli, tmp_path):
    state = families.dicke(4, 2)
    for name in "ab":
        text = oracles.printed(in_random_frames(rng, state), ".4f")
        (tmp_path / name).write_text(text)
    run = cli("compare a b --unitary")
    assert run.status == 0 and float(re.search(r"distance (.*),", run.out)[1]) > 1e-5


def test_a_rounded_array_in_other_frames_is_warned_of(rng):
    rho = oracles.random_density(rng, 3)
    short = in_random_frames(rng, rho).round(6)
    short[0, 0] += 1 - np.trace(short)
    with pytest.warns(InputWarning, match="6 decimals.*makes them equiv") as caught:
        assert not compare(rho, short, unitary=True)
    tol = float(re.search(r"tol=([\d.e-]+)", str(caught[0].message))[1])
    assert_equivalent(rho, short, within=1e-4, tol=tol)


@pytest.mark.parametrize("permute", [False, True])
@pytest.mark.parametrize("n", [19, 20])
def test_the_theorem_is_the_reason_up_to_19_qubits(n, permute):
    star, ring = oracles.ghz(n), oracles.graph_generators(nx.cycle_graph(n))
    result = compare(star, ring, unitary=True, permute=permute)
    assert not result and result.witness.degree == 2
    assert ("2502.06566" in str(result.reason)) == (n == 19)


def test_the_theorem_stops_at_19_qubits_and_at_codes(no_witness_search):
    for n, expected in ((19, False), (20, None)):
        pair = [nx.disjoint_union(k, nx.empty_graph(n - 9)) for k in NINE]
        assert verdict(*pair, permute=True) is expected
    codes = [[word + "I" for word in oracles.graph_generators(k)] for k in NINE]
    with pytest.raises(UndecidedError, match="only for stabilizer states on up to 19"):
        compare(*codes, unitary=True, permute=True)


def test_the_theorem_on_dense_states():
    x = oracles.coordinates(oracles.code_density(oracles.ghz(4)))
    assert under_theorem(DenseState(4, x, 0, "a table"), 1e-10)
    assert not under_theorem(DenseState(4, x, 0, "a table"), 1e-3)
    x[np.flatnonzero(x)[-1]] *= -1
    assert not under_theorem(DenseState(4, x, 0, "a table"), 1e-10)


def test_the_counterexample_on_27_qubits_is_not_called_inequivalent(monkeypatch):
    # N. Tsimakuridze and O. Guehne, arXiv:1611.06938: six vertices, one more for each
    # set of four or five of them, and in the second graph all edges between the six.
    sets = [*combinations(range(6), 4), *combinations(range(6), 5)]
    first = nx.empty_graph(27)
    first.add_edges_from((k, 6 + j) for j, each in enumerate(sets) for k in each)
    second = nx.compose(first, nx.complete_graph(6))
    # After H, each further qubit holds a parity. T gates on them give the phases of the
    # fifteen CZ gates, but for one phase gate on each of the six.
    x = families.bits(6)
    eighths = sum(x[:, each].sum(axis=1) % 2 for each in sets) - 15 * x.sum(axis=1)
    edges = sum(x[:, j] * x[:, k] for j, k in combinations(range(6), 2))
    assert not ((eighths - 4 * edges) % 8).any()

    monkeypatch.setattr(witness_costs, "SEARCH", witness_costs.SEARCH / 12)
    assert not compare(first, second)
    with pytest.raises(
        UndecidedError, match=r"agree up to degree|no local unitary"
    ) as error:
        compare(first, second, unitary=True)
    assert "only for stabilizer states on up to 19 qubits" in str(error.value)
