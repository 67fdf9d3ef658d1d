"""Whatever is offered as an invariant must be one."""

from contextlib import suppress

import networkx as nx
import numpy as np
import pytest

from generator import (
    Form,
    InputError,
    UndecidedError,
    VerificationError,
    compare,
    evaluate,
)
from generator.algebra.symmetric import images
from generator.codes import relabellings
from generator.costs import dense as dense_costs
from generator.costs import witnesses as costs
from generator.equivalence.stabilizer import graphs as stabilizer_graphs
from generator.equivalence.stabilizer import parts
from generator.equivalence.witnesses.code_pair import CodePair
from generator.equivalence.witnesses.dense_pair import DensePair
from generator.equivalence.witnesses.difference import DegreeResult, Difference
from generator.values import histogram
from tests import oracles

CANCELLING = "000/011/101/123"


def test_a_cancelled_sum_cannot_be_held(rng):
    swapped = oracles.terms("000/101/011/123")
    assert swapped == {m: -c for m, c in oracles.terms(CANCELLING).items()}
    with pytest.raises(InputError, match="cancels"):
        images(Form.parse(CANCELLING))
    with pytest.raises(InputError, match="is zero"):
        images(Form.parse("000/123"))
    for state in (oracles.random_vector(rng, 4), oracles.ghz(4)):
        with pytest.raises(InputError, match="cancels"):
            evaluate(state, select=[CANCELLING], symmetric=True)


@pytest.mark.parametrize("symmetric", [False, True])
def test_an_accepted_label_has_one_value_on_scrambled_copies(rng, symmetric):
    accepted = 0
    for _ in range(300):
        n, r = int(rng.integers(1, 5)), int(rng.integers(2, 6))
        label = "/".join(rng.choice(oracles.admissible_rows(r), n))
        if rng.integers(3):
            state = oracles.physical_state(rng, n)
            copy = oracles.scramble_dense(rng, state, symmetric)
        else:
            state = oracles.random_code(rng, n, int(rng.integers(1, n + 1)))
            copy = oracles.scramble(rng, state, symmetric)
        with suppress(InputError):
            values = evaluate(state, select=[label], symmetric=symmetric)
            accepted += 1
            again = evaluate(copy, select=[label], symmetric=symmetric)
            assert again == pytest.approx(values, abs=1e-10)
    assert accepted > 150


@pytest.mark.parametrize("state", [["XI", "IZ"], [0.6, 0.8, 0, 0]])
def test_a_false_witness_is_never_reported(monkeypatch, state):
    false = DegreeResult(Difference(Form.parse("00/11"), (7, 8)), equal=False)
    for pair in (CodePair, DensePair):
        monkeypatch.setattr(pair, "in_degree", lambda *_: false)
    with pytest.raises(VerificationError, match="no invariant"):
        compare(state, ["XX"])


def test_no_state_differs_from_its_permuted_self_under_low_limits(
    rng, monkeypatch, no_whole_degrees
):
    for module, name in [
        (dense_costs, "SEARCH"),
        (stabilizer_graphs, "MAX_GRAPH_LETTERS"),
        (parts, "MAX_GRAPH_LETTERS"),
        (histogram, "MAX_ENTRIES"),
        (relabellings, "ENUMERATED"),
    ]:
        monkeypatch.setattr(module, name, 1)
    no_whole_degrees()
    monkeypatch.setattr(costs, "SEARCH", costs.SEARCH / 100)
    for n in (3, 4, 4, 5):
        psi, code = oracles.random_vector(rng, n), oracles.random_code(rng, n, n - 1)
        reversal = psi.reshape((2,) * n).transpose().ravel()
        for pair in ((psi, reversal), (code, oracles.scramble(rng, code, True))):
            with suppress(UndecidedError):
                assert compare(*pair, permute=True)


def test_a_large_vector_is_equivalent_to_its_reversal(rng):
    psi = oracles.random_vector(rng, 11)
    result = compare(psi, np.reshape(psi, (2,) * 11).transpose().ravel(), permute=True)
    assert result.permutation == tuple(range(10, -1, -1))


@pytest.mark.parametrize("whole_degrees", [True, False])
@pytest.mark.parametrize("permute", [False, True])
def test_arithmetic_dust_is_no_witness(rng, no_whole_degrees, permute, whole_degrees):
    """Degrees up to 3 agree under local unitaries, also where one state gives 0."""
    if not whole_degrees:
        no_whole_degrees()
    for n in (2, 3, 3, 4):
        zeros = np.eye(2**n)[0]
        turned = oracles.random_local_unitary(rng, n) @ zeros
        for pair in ((zeros, turned), (turned, zeros)):
            witness = compare(*pair, permute=permute).witness
            assert (witness.degree, witness.lowest) == (4, whole_degrees)


def test_a_witness_past_the_whole_degrees():
    w = oracles.w_state(4)
    dephased = w * np.exp(0.03j * (np.arange(16) == 1))
    witness = compare(w, dephased, tol=0.01, permute=True).witness
    assert (witness.degree, witness.lowest) == (6, False)
    for psi, value in zip((w, dephased), witness.values):
        x = oracles.coordinates(oracles.projector(psi))
        assert value == pytest.approx(oracles.value(witness.label, x, True))


def test_a_spent_budget_leaves_the_verdict(no_witness_search):
    for a, b in (([1, 0, 0, 0], [0.6, 0, 0, 0.8]), (["XX", "ZZ"], ["ZI", "IZ"])):
        result = compare(a, b, permute=True)
        assert not result and result.witness is None and result.reason


def test_two_codes_get_a_witness_whatever_was_spent(no_witness_search):
    graphs = nx.path_graph(4), nx.star_graph(3)
    codes = [oracles.graph_generators(graph) for graph in graphs]
    witness = compare(*codes).witness
    points = (oracles.coordinates(oracles.code_density(code)).round() for code in codes)
    assert witness.values == tuple(oracles.value(witness.label, x) for x in points)
    assert not witness.lowest


def stabilizers_of_weight(graph, weight):
    """A product of generators is X on their vertices, and Z on odd neighbourhoods."""
    rows = nx.to_numpy_array(graph, dtype=int) @ 2 ** np.arange(len(graph))
    x = z = np.zeros(1, dtype=np.uint32)
    for vertex, row in enumerate(rows.tolist()):
        few = np.bitwise_count(x) < weight
        x, z = np.append(x, x[few] | 2**vertex), np.append(z, z[few] ^ row)
    return np.count_nonzero(np.bitwise_count(x | z) == weight)


@pytest.mark.exhaustive
def test_two_chang_graphs_differ_at_weight_nine(monkeypatch):
    monkeypatch.setattr(costs, "TUPLES", 1)  # they take seconds, and show nothing
    graphs = oracles.chang_graphs()[1:]
    codes = [oracles.graph_generators(graph) for graph in graphs]
    witness = compare(*codes, permute=True).witness
    assert witness.label == "/".join(["00"] * 19 + ["11"] * 9) and witness.lowest
    assert witness.values == tuple(stabilizers_of_weight(g, 9) for g in graphs)
    again = evaluate(codes[0], select=[witness.label], symmetric=True)
    assert again == {witness.label: witness.values[0]}


@pytest.mark.parametrize("trellis", [True, False])
def test_the_weight_enumerator_is_the_last_resort(monkeypatch, trellis):
    monkeypatch.setattr("generator.codes.weights.QUICK_PATHS", 0)
    if trellis:
        monkeypatch.setattr(histogram, "MAX_ENTRIES", 0)
    monkeypatch.setattr("generator.equivalence.witnesses.search.TUPLE_DEGREE", 1)
    monkeypatch.setattr("generator.equivalence.witnesses.search.SYMMETRIC_QUBITS", 0)
    graphs = nx.cycle_graph(8), nx.circulant_graph(8, [1, 4])
    witness = compare(*map(oracles.graph_generators, graphs), permute=True).witness
    assert witness.label.count("11") == 3
    assert witness.values == tuple(stabilizers_of_weight(g, 3) for g in graphs)
