"""An array is exact, but a "no" that its rounding could explain comes with a warning.

The settings of pytest turn any warning that a test does not expect into an error.
"""

import re
import warnings
from dataclasses import replace

import numpy as np
import pytest

from generator import (
    DenseState,
    InputWarning,
    as_state,
    classify,
    compare,
    separating_invariants,
)
from generator.costs import dense as costs
from generator.equivalence import comparison
from tests import oracles

THIRDS = np.diag([2, 1]) / 3


@pytest.fixture
def no_witness(monkeypatch):
    """Seeking one for states this close takes seconds, and changes no verdict."""
    monkeypatch.setattr(comparison, "find_witness", lambda *_, **__: None)


def named_tolerance(caught):
    [warning] = caught
    return float(re.search(r"`tol=(\S+)`", str(warning.message))[1])


def rounded_with_trace_one(rng, n, places):
    """A state and its rounded copy, whose trace does not give the rounding away."""
    while True:
        rho = oracles.random_density(rng, n)
        if abs(np.trace(rho.round(places)) - 1) < 1e-14:
            return rho, rho.round(places)


def expectations(rho, places):
    values = oracles.coordinates(rho).round(places)
    return dict(zip(oracles.words(oracles.qubits(rho)), values))


def significant(rho, digits):
    cut = np.vectorize(lambda value: float(f"{value:.{digits}g}"))
    return cut(rho.real) + 1j * cut(rho.imag)


def test_the_verdict_stands_and_the_warning_points_at_the_caller():
    with pytest.warns(InputWarning, match="first state.* 6 decimals") as caught:
        result = compare(THIRDS.round(6), THIRDS)
    assert not result and result.tolerance == 1e-10 and caught[0].filename == __file__
    assert named_tolerance(caught) == pytest.approx(2 * (0.666667 - 2 / 3), rel=0.02)
    assert not compare(THIRDS.round(6), THIRDS, tol=1e-9)
    assert not compare(as_state(THIRDS.round(6), exact=True), THIRDS)


COPIES = {
    "matrix": lambda rho, places, rng: rho.round(places),
    "single": lambda rho, places, rng: rho.astype(np.complex64).round(places),
    "widened": lambda rho, places, rng: rho.astype(np.complex64).astype(complex),
    "digits": lambda rho, places, rng: significant(rho, places),
    "dict": lambda rho, places, rng: expectations(rho, places),
    "text": lambda rho, places, rng: oracles.printed(rho.round(places), ".18e"),
    "rescaled": lambda rho, places, rng: as_state(
        (3 * rho).round(places), normalize=True
    ),
    "by hand": lambda rho, places, rng: DenseState(
        oracles.qubits(rho), oracles.coordinates(rho).round(places), 0, "mine"
    ),
    "gates after": lambda rho, places, rng: as_state(
        oracles.scramble_dense(rng, rho.round(places)), normalize=True
    ),
}


@pytest.mark.parametrize("kind", COPIES)
def test_no_rounded_copy_differs_in_silence(rng, no_witness, kind):
    warned = 0
    for _ in range(12):
        n, places = int(rng.integers(2, 4)), int(rng.integers(4, 9))
        permute = bool(rng.integers(2))
        rho, _ = rounded_with_trace_one(rng, n, places)
        if kind == "widened":  # the trace has to survive this rounding too
            diagonal = np.round(np.diagonal(rho).real * 2**20) / 2**20
            diagonal[0] += 1 - diagonal.sum()
            np.fill_diagonal(rho, diagonal)
        copy = as_state(COPIES[kind](rho, places, rng))
        image = oracles.scramble_dense(rng, rho, permute)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            same = compare(image, copy, permute=permute)
        assert bool(same) != bool(caught)
        if caught:
            warned += 1
            assert compare(image, copy, permute=permute, tol=named_tolerance(caught))
        # No gates change the purity, and this mixing moves it far beyond any rounding.
        other = oracles.pseudo_pure(image, 1 - max(3000 * 10.0**-places, 1e-3))
        assert not compare(other, copy, permute=permute)
    assert warned


def test_a_vector_whose_norm_stays_one():
    angle = np.arccos(0.352)
    with pytest.warns(InputWarning, match="3 decimals"):
        assert not compare([0.352, 0.936], [np.cos(angle + 3e-4), np.sin(angle + 3e-4)])
    assert not compare([0.352, 0.936], [np.cos(angle + 3e-3), np.sin(angle + 3e-3)])


def test_short_numbers_are_meant():
    assert not compare(np.diag([0.75, 0.25]), np.diag([0.75 + 1e-7, 0.25 - 1e-7]))
    assert not compare(oracles.werner(0.321), oracles.werner(0.322))


def test_against_a_stabilizer_state(no_witness):
    words = ["XIII", "IXII", "IIXI", "IIIX"]
    rho = oracles.code_density(words)  # every entry is 0.0625
    short = rho.round(3) + np.diag([0.001, 0] * 8)  # ties may be broken either way
    with pytest.warns(InputWarning, match="second state") as caught:
        assert not compare(["ZIII", "IYII", "IIXI", "IIIZ"], short)
    assert compare(words, short, tol=named_tolerance(caught))


def test_each_entry_has_only_its_own_error(rng, no_witness):
    rho, short = rounded_with_trace_one(rng, 4, 6)
    rho[0, 1], rho[1, 0] = short[0, 1] + 2e-6, short[1, 0] + 2e-6
    assert not compare(oracles.scramble_dense(rng, rho), short)


def test_large_sparse_matrices_get_no_wide_tolerance():
    ghz = np.zeros((512, 512))
    ghz[[0, -1], [0, -1]], ghz[[0, -1], [-1, 0]] = 0.5, 0.499
    assert as_state(ghz).suspicion.error < 0.01


def test_an_unfinished_search_is_not_silent(monkeypatch):
    monkeypatch.setattr(costs, "WARNING_SHARE", 1e-9)
    with pytest.warns(InputWarning, match="no quick search") as caught:
        assert not compare(THIRDS, THIRDS.round(4))
    assert compare(THIRDS, THIRDS.round(4), tol=named_tolerance(caught))


def test_library_objects_and_the_order_of_qubits(rng, no_witness):
    from qiskit.quantum_info import DensityMatrix
    from qutip import Qobj

    rho, short = rounded_with_trace_one(rng, 2, 5)
    for copy in (Qobj(short), DensityMatrix(oracles.move(short, [1, 0]))):
        with pytest.warns(InputWarning, match="5 decimals"):
            assert not compare(rho, copy)
    assert replace(as_state(short), x=oracles.coordinates(rho)).suspicion is None


def test_classify_warns_once_with_a_tolerance_for_all(rng):
    a, short_a = rounded_with_trace_one(rng, 2, 4)
    b, short_b = rounded_with_trace_one(rng, 3, 7)
    c, short_c = rounded_with_trace_one(rng, 2, 4)
    states = [short_a, b, a, oracles.move(short_b, [2, 0, 1]), short_c, ["XX", "ZZ"], a]
    with pytest.warns(InputWarning, match=r"states 0 and 2 .*also 1 and 3\)") as caught:
        assert len(classify(states, permute=True)) == 6
    assert caught[0].filename == __file__
    joined = classify(states, permute=True, tol=named_tolerance(caught))
    assert joined == [[0, 2, 6], [1, 3], [4], [5]]
    assert classify([short_a, short_b, c]) == [[0], [1], [2]]


def test_single_precision_counts_as_rounded_if_its_trace_shows_it():
    short = (np.diag([1, 1, 1, 0]) / 3).astype(np.float32).round(4)
    assert compare(short, np.diag([1, 1, 1, 0]) / 3)


def test_the_commands_warn(cli, tmp_path):
    np.save(tmp_path / "a", THIRDS)
    np.save(tmp_path / "b", THIRDS.round(5))
    for command, status in (("compare", 1), ("classify", 0)):
        result = cli(command, "a.npy b.npy --json --quiet")
        assert result.status == status and result.err.count("warning") == 1
        tol = re.search(r"--tol \S+", result.err)[0]
        again = cli(command, "a.npy b.npy --json --quiet", tol)
        assert (again.status, again.err) == (0, "") and '"distance"' in again.out


def test_separating_a_rounded_copy_warns():
    rho = np.diag([2, 1]) / 3
    with pytest.warns(InputWarning, match="6 decimals"):
        assert separating_invariants([rho, rho.round(6)]).labels
