"""``classify`` and ``separating_invariants`` under local unitaries."""

import json
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from generator import InputWarning, UndecidedError, classify, separating_invariants
from tests import families, oracles, unitary_oracles
from tests.equivalence.test_unitary_many import NINE
from tests.families import in_random_frames


def distinct_states(rng):
    psi = oracles.random_vector(rng, 3)
    ghz = families.normalised(families.dicke(3, 0) + families.dicke(3, 3))
    werner = families.werner_pairs(3, [0.3])
    return [
        *(psi, psi.conj(), ghz, families.dicke(3, 1), families.noisy(ghz, 0.5)),
        *(werner, families.werner_pairs(3, [-0.3])),
    ]


@pytest.mark.parametrize("permute", [False, True])
def test_classes_in_random_frames(rng, permute):
    kinds = distinct_states(rng)
    states = [in_random_frames(rng, each, permute) for each in kinds * 3]
    expected = [[k, k + 7, k + 14] for k in range(7)]
    expected[2].append(21)
    classes = classify([*states, oracles.ghz(3)], unitary=True, permute=permute)
    assert classes == expected
    assert len(classify(states, permute=permute)) == 21


def test_the_order_of_the_qubits_counts_unless_they_may_move(rng):
    rho = oracles.random_density(rng, 4)
    states = [rho, in_random_frames(rng, oracles.move(rho, (1, 2, 3, 0)))]
    assert classify(states, unitary=True) == [[0], [1]]
    assert classify(states, unitary=True, permute=True) == [[0, 1]]


@pytest.mark.parametrize(("permute", "count"), [(False, 18), (True, 6)])
def test_graph_states_fall_into_their_published_classes(permute, count):
    graphs = list(oracles.labelled_graphs(4))
    assert len(classify(graphs, unitary=True, permute=permute)) == count


@pytest.mark.parametrize("permute", [False, True])
def test_codes_and_large_states(rng, permute):
    ring = oracles.graph_generators(nx.cycle_graph(24))
    kinds = [ring, oracles.ghz(24), ring[1:], ["XXXX", "ZZZZ"], ["XXII", "ZZII"]]
    codes = [oracles.scramble(rng, each, permute) for each in kinds * 2]
    classes = classify(codes, unitary=True, permute=permute)
    assert classes == [[k, k + 5] for k in range(5)]


def test_classes_that_only_cliffords_part_stay_open(no_witness_search):
    assert classify(NINE, unitary=True, permute=True) == [[0], [1]]
    pair = [nx.disjoint_union(each, nx.empty_graph(11)) for each in NINE]
    with pytest.raises(UndecidedError, match=r"^undecided for states 0 and 1") as error:
        classify(pair, unitary=True, permute=True)
    assert error.value.pairs == [(0, 1)]


def test_one_warning_where_rounding_may_have_split_a_class(rng):
    rho = oracles.random_density(rng, 3)
    short = in_random_frames(rng, rho).round(6)
    short[0, 0] += 1 - np.trace(short)
    with pytest.warns(InputWarning, match="why states 0 and 1 differ") as caught:
        assert classify([rho, short], unitary=True) == [[0], [1]]
    assert len(caught) == 1


@pytest.mark.exhaustive
@pytest.mark.parametrize("permute", [False, True])
def test_diagrams_tell_the_classes_apart(rng, permute):
    kinds = distinct_states(rng)
    separation = separating_invariants(kinds, unitary=True, permute=permute)
    assert not separation.unresolved and replace(separation) == separation
    assert "u^{" in separation._repr_latex_()
    assert len({tuple(np.round(row, 9)) for row in separation.values}) == len(kinds)
    for state, row in zip(kinds, separation.values):
        x = oracles.coordinates(oracles.density(in_random_frames(rng, state, permute)))
        values = [
            unitary_oracles.invariant_at(k, x, permute) for k in separation.labels
        ]
        assert row == pytest.approx(values, abs=1e-12)


def test_the_command(cli, rng):
    w = families.dicke(3, 1)
    for name, state in zip("abc", (w, in_random_frames(rng, w), families.dicke(3, 0))):
        np.save(name, state)
    data = json.loads(cli("classify a.npy b.npy c.npy --unitary --json").out)
    assert data["classes"] == [[0, 1], [2]] and data["distance"] < 1e-13
    assert "aa" in cli("classify a.npy b.npy c.npy --unitary --labels").out
    assert "u^{" in cli("classify a.npy b.npy c.npy --unitary --latex").out
