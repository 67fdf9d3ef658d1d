"""Rounding may leave a verdict open, but must never make it wrong."""

import json
import re

import numpy as np
import pytest

from generator import (
    InputError,
    InputWarning,
    UndecidedError,
    as_state,
    classify,
    compare,
)
from generator.costs import dense as dense_costs
from generator.equivalence.witnesses import dense_pair
from tests import oracles

BELL = oracles.code_density(["XX", "ZZ"])
ZEROS = oracles.code_density(["ZI", "IZ"])


def verdict(a, b, **options):
    try:
        return compare(a, b, **options).equivalent
    except UndecidedError:
        return None


def test_round_arrays_are_exact():
    result = compare(oracles.werner(0.32).round(2), oracles.werner(0.36).round(2))
    assert not result and result.tolerance == 1e-10
    assert result.witness.values == pytest.approx((3 * 0.32**2, 3 * 0.36**2))
    ghz = np.zeros((128, 128))
    ghz[[0, -1], [0, -1]], ghz[[0, -1], [-1, 0]] = 0.5, 0.45
    assert not compare(ghz, np.eye(128)[0])
    states = [oracles.werner(p / 25).round(2) for p in range(26)]
    assert classify(states) == [[k] for k in range(26)]


@pytest.mark.parametrize("purity", [1e-4, 1e-6, 1e-8])
def test_pseudo_pure_states(rng, purity):
    bell, zeros = (oracles.pseudo_pure(rho, purity) for rho in (BELL, ZEROS))
    found = compare(bell, zeros).witness
    assert found.values == pytest.approx((3 * purity**2, purity**2), rel=1e-6, abs=0)
    assert compare(bell, oracles.scramble_dense(rng, bell))


def test_unrelated_states_to_three_decimals(rng):
    a, b = (oracles.random_vector(rng, 8) for _ in "ab")
    assert not verdict(oracles.printed(a, ".3f"), oracles.printed(b, ".3f"))
    assert compare(a, oracles.printed(oracles.scramble_dense(rng, a), ".3f"))


@pytest.mark.parametrize(
    ("text", "original"),
    [
        ("-0.81 -0.57 -0.052 -0.13", [-0.8135, -0.5652, -0.0523, -0.1266]),
        (oracles.printed(np.diag([0.063, 0.062] * 8), "g"), np.eye(16) / 16),
        (oracles.printed(np.diag([0.063] * 16), "g"), np.eye(16) / 16),
    ],
)
def test_two_digits_are_never_called_different_from_their_original(text, original):
    original = np.array(original)
    original /= np.linalg.norm(original) if original.ndim == 1 else 1
    assert verdict(text, original) is not False


def test_half_precision(rng):
    psi = oracles.random_vector(rng, 3).real
    psi /= np.linalg.norm(psi)
    for state in (psi, oracles.projector(psi)):
        result = compare(state.astype(np.float16), state)
        assert result and 1e-6 < result.distance < result.tolerance < 0.01


def test_an_undecided_pair_names_a_tolerance_for_each_verdict():
    a, b = (oracles.printed(oracles.werner(p), ".2f") for p in (0.32, 0.36))
    with pytest.raises(UndecidedError, match="within 2%") as caught:
        compare(a, b)
    wide, narrow = map(float, re.findall(r"tol=([\d.e-]+)", str(caught.value)))
    assert compare(a, b, tol=wide).distance == pytest.approx(0.04)
    assert not compare(a, b, tol=narrow) and narrow > 0.02


def test_the_search_goes_on_past_gates_that_only_the_tolerance_allows(rng):
    # Every gate is within the tolerance of these, and only a few within 2%.
    for _ in range(10):
        rho = oracles.pseudo_pure(oracles.random_density(rng, 3), 1e-11)
        image = oracles.scramble_dense(rng, rho, permute=True)
        assert compare(rho, image, permute=True).distance < 1e-14


def test_the_maximally_mixed_state(rng):
    mixed = np.eye(8) / 8
    assert compare(
        mixed, oracles.conjugate(oracles.random_local_unitary(rng, 3), mixed)
    )


def test_exact_states_do_not_merge_through_a_rounded_one():
    a, b = ([np.cos(t), np.sin(t)] for t in (0.3, 0.3003))
    with pytest.warns(InputWarning, match="state 0 .* several classes"):
        assert classify(["0.955 0.296", a, b]) == [[0, 2], [1]]
    assert classify([np.eye(2) / 2, ["X"], ["I"]], tol=1.5) == [[0, 1], [2]]


def test_lowest_needs_the_lower_degrees_to_agree():
    t_state = oracles.projector(np.array([1, np.exp(1j * np.pi / 4)]) / np.sqrt(2))
    for purity, lowest in ((1, True), (1 - 1e-6, False)):
        found = compare(oracles.pseudo_pure(t_state, purity), ["X"], tol=1e-3).witness
        assert (found.degree, found.lowest) == (4, lowest)


def test_the_commands_print_distance_and_tolerance(cli, tmp_path):
    psi = np.array([np.cos(0.3), np.sin(0.3)])
    (tmp_path / "a").write_text("0.955 0.296")
    np.savetxt(tmp_path / "b", psi)
    rho = oracles.projector([0.955, 0.296]) / (0.955**2 + 0.296**2)
    gap = np.abs(oracles.coordinates(rho - oracles.projector(psi))).max()
    for command in ("compare", "classify"):
        data = json.loads(cli(command, "a b --json").out)
        assert data["distance"] == pytest.approx(gap) and gap < data["tolerance"]
        assert f"(distance {gap:.2g}, tolerance " in cli(command, "a b").out


def test_a_tolerance_is_a_number():
    with pytest.raises(InputError, match="tolerance"):
        compare([1, 0], [1, 0], tol="0.1")


def rounded(rng, state):
    style = rng.choice([".3f", ".4f", ".2g", ".3g", ".2e", ".6f", "single", "array"])
    if style == "single":
        return state.astype(np.complex64)
    return state if style == "array" else oracles.printed(state, style)


@pytest.mark.parametrize("low_limits", [False, True])
def test_no_state_differs_from_its_scrambled_and_rounded_self(
    rng, monkeypatch, low_limits
):
    if low_limits:
        monkeypatch.setattr(dense_costs, "SEARCH", 1)
        monkeypatch.setattr(dense_pair, "QUICK_DEGREES", {1: 6, 2: 4, 3: 3})
        monkeypatch.setattr("generator.equivalence.witnesses.guesses.DRAWS", 1)
    verdicts = []
    for _ in range(25 if low_limits else 200):
        state = oracles.physical_state(rng, int(rng.integers(1, 4)))
        permute = bool(rng.integers(2))
        image = oracles.scramble_dense(rng, state, permute)
        copy = rounded(rng, image)
        read = as_state(copy, kind=("vector", "density")[state.ndim - 1])
        # Short text that is normalised by chance is taken as exact, as documented.
        if read.error > 1e-10 or not isinstance(copy, str):
            verdicts.append(verdict(state, read, permute=permute))
    assert False not in verdicts
    assert low_limits or verdicts.count(True) > 0.7 * len(verdicts)


def test_distant_states_are_never_equivalent_by_default(rng):
    distant = 0
    for _ in range(150):
        n = int(rng.integers(1, 3))
        pair = [oracles.physical_state(rng, n) for _ in "ab"]
        states = [
            as_state(rounded(rng, s), kind=("vector", "density")[s.ndim - 1])
            for s in pair
        ]
        paulis = [oracles.pauli(word) / 2**n for word in oracles.words(n)]
        if oracles.least_gap(*(np.tensordot(s.x, paulis, 1) for s in states)) > 0.021:
            distant += 1
            assert not verdict(*states)
    assert distant > 100


@pytest.mark.exhaustive
def test_the_largest_dense_size_is_decided(rng):
    state = as_state(oracles.random_vector(rng, 12))
    assert compare(state, state).gates == ("",) * 12
