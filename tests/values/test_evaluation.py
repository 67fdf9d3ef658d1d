from math import comb

import networkx as nx
import numpy as np
import pytest

from generator import LimitError, as_state, enumerate_labels, evaluate
from generator.codes import relabellings
from generator.costs.budget import Budget
from generator.states.dense import to_dense
from generator.values import histogram
from tests import oracles


@pytest.mark.parametrize(
    ("n", "r", "symmetric"),
    [
        (1, 9, False),
        (3, 1, False),
        (3, 2, False),
        (3, 4, False),
        (3, 2, True),
        (3, 4, True),
    ],
)
def test_dense_states(rng, n, r, symmetric):
    rho = oracles.random_density(rng, n)
    x = oracles.coordinates(rho)
    expected = {
        k: oracles.value(k, x, symmetric)
        for k in enumerate_labels(n, r, symmetric=symmetric)
    }
    values = evaluate(rho, r, symmetric=symmetric)
    assert list(values) == list(expected) and values == pytest.approx(
        expected, abs=1e-12
    )


def test_a_dense_form_summed_in_blocks(rng, monkeypatch):
    monkeypatch.setattr("generator.values.signed_sums.BLOCK_ENTRIES", 1)
    monkeypatch.setattr("generator.algebra.term_tables.BLOCK_ENTRIES", 1)
    psi = oracles.random_vector(rng, 6)
    label = "0213/1122/0000/3003/2222/1023"
    expected = oracles.value(label, oracles.coordinates(oracles.projector(psi)))
    assert evaluate(psi, select=[label])[label] == pytest.approx(expected)


@pytest.mark.parametrize("symmetric", [False, True])
@pytest.mark.parametrize(
    "entries", [histogram.MAX_ENTRIES, 0], ids=["histogram", "systems"]
)
@pytest.mark.parametrize(("n", "r"), [(1, 7), (2, 6), (3, 1), (3, 4), (4, 3), (5, 2)])
def test_codes_agree_with_their_matrices(rng, monkeypatch, n, r, entries, symmetric):
    monkeypatch.setattr(histogram, "MAX_ENTRIES", entries)
    for k in range(1, n + 1):
        code = oracles.random_code(rng, n, k, depth=2 * k)
        rho = oracles.code_density(code)
        assert np.allclose(to_dense(as_state(code)).x, oracles.coordinates(rho))
        exact, dense = (evaluate(s, r, symmetric=symmetric) for s in (code, rho))
        assert list(exact) == list(dense) and exact == pytest.approx(dense, abs=1e-9)
        assert {type(value) for value in exact.values()} == {int}
        nonzero = [label for label, value in exact.items() if value]
        for state in (code, rho):
            assert (
                list(evaluate(state, r, symmetric=symmetric, nonzero=True)) == nonzero
            )


@pytest.mark.parametrize("enumerated", [0, 2, 16])
def test_selected_forms_by_branching(rng, monkeypatch, enumerated):
    monkeypatch.setattr("generator.codes.relabellings.ENUMERATED", enumerated)
    monkeypatch.setattr(histogram, "MAX_ENTRIES", 0)
    for _ in range(60):
        n = int(rng.integers(2, 7))
        code = oracles.random_code(rng, n, n - rng.integers(2), depth=rng.integers(8))
        group = sorted(oracles.unsigned_group(code))
        columns = np.array(group)[rng.integers(len(group), size=rng.integers(1, 4))]
        rows = np.vstack([columns, np.bitwise_xor.reduce(columns)]).T
        label = "/".join("".join(map(str, row)) for row in rows)
        dense = evaluate(oracles.code_density(code), select=[label])
        assert evaluate(oracles.scramble(rng, code), select=[label]) == pytest.approx(
            dense
        )


@pytest.mark.parametrize("n", [32, 64, 100])
def test_ghz_is_exact(rng, n):
    code = oracles.scramble(rng, oracles.ghz(n), permute=True)
    full, pair = "/".join(["11"] * n), "/".join(["11"] * 2 + ["00"] * (n - 2))
    assert evaluate(code, select=[full, pair]) == {full: 2 ** (n - 1) + 1, pair: 1}
    weights = [
        comb(n, w) * (w % 2 == 0) + 2 ** (n - 1) * (w == n) for w in range(n + 1)
    ]
    assert list(evaluate(code, 2, symmetric=True).values()) == weights
    # A triple has an all-Z word in one place, and either of the others is free.
    odd = "/".join(["123"] * n)
    assert evaluate(code, select=[odd]) == {odd: 3 * 2 ** (n - 1) * (-1) ** (n // 2)}


def test_a_small_code_on_many_qubits():
    values = evaluate(["X" * 100, "Z" * 100], 3, nonzero=True)
    assert values == {
        "/".join([row] * 100): v for row, v in (("000", 1), ("011", 3), ("123", 6))
    }


def test_a_search_past_its_limit_gives_the_size(rng):
    code = oracles.graph_generators(nx.gnp_random_graph(60, 0.5, seed=1))
    with pytest.raises(LimitError, match=r"2\^60 solutions"):
        relabellings.count_relabellings(["11"] * 60, as_state(code).group, Budget(1))
    with pytest.raises(LimitError, match="trellis"):
        evaluate(code, 2, symmetric=True)


def test_published_weight_enumerators(small_codes):
    assert len(small_codes) > 100
    for code in small_codes:
        for state in (code["generators"], oracles.code_density(code["generators"])):
            values = evaluate(state, 2, symmetric=True)
            assert list(values.values()) == pytest.approx(code["weight_enumerator"])
