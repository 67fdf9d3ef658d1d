"""Counts that no state could give."""

import numpy as np
import pytest

import generator as lc
from generator import InputWarning
from tests import oracles
from tests.estimates import simulation


@pytest.fixture
def counts(rng):
    rho = 0.9 * oracles.code_density(["XX", "ZZ"]) + np.eye(4) / 40
    return simulation.sample(rng, simulation.table(rho), 500)


@pytest.mark.parametrize(
    "request_", [{"quantity": "purity"}, {"r": 3}, {"select": ["11"], "on": [1]}]
)
def test_outcomes_that_were_not_measured(counts, request_):
    lost = {s: t if s == "ZZ" else {"00": t["00"]} for s, t in counts.items()}
    with pytest.warns(InputWarning) as caught:
        lc.estimate(lost, **request_)
    [message] = [str(each.message) for each in caught]  # drift is not blamed too
    assert "no state could give" in message and "may not have been measured" in message


def test_one_qubit_among_mixed_ones(rng):
    recipes, bits = rng.integers(3, size=(3000, 9)), rng.integers(2, size=(3000, 9))
    bits[:, 7] = 0
    with pytest.warns(InputWarning, match="purity of qubit 7 at 2, far above 1"):
        lc.estimate(lc.measurements(bits=bits, recipes=recipes), 2, on=[1, 7, 8])


def test_more_qubits_than_a_group_holds(rng):
    recipes, bits = rng.integers(3, size=(60_000, 7)), rng.integers(2, size=(60_000, 7))
    bits[:, 0] = bits[:, 1:].sum(axis=1) % 2  # the same parity in every setting
    with pytest.warns(InputWarning, match=r"qubits 0, .* and 6 at 17\.\d, far above 1"):
        lc.estimate(lc.measurements(bits=bits, recipes=recipes), quantity="purity")


def test_too_strong_a_correction(counts):
    with pytest.warns(InputWarning, match="readout=` corrects too much"):
        lc.estimate(counts, 2, readout=(0.1, 0.1))


def test_counts_that_were_lost(counts):
    with pytest.warns(InputWarning, match="below 0, .* stands for one shot"):
        lc.estimate({s: dict.fromkeys(t, 1) for s, t in counts.items()}, 2)


def test_random_axes_whose_shots_are_copies(rng):
    arrays = simulation.random_axes(rng, np.eye(4) / 4, 50, 1)
    arrays["bits"] = np.repeat(arrays["bits"], 20, axis=1)
    with pytest.warns(InputWarning, match="no state could give"):
        lc.estimate(lc.measurements(**arrays), 3, random=True)


@pytest.mark.parametrize("shots", [2, 10, 10**4, 10**13])
def test_honest_counts_at_the_edges_are_quiet(rng, shots):
    for n in (1, 2, 3):
        for state in (oracles.random_vector(rng, n), np.eye(2**n)[0], np.eye(2**n)):
            counts = simulation.sample(rng, simulation.table(state), shots)
            assert lc.estimate(counts, quantity="purity").values["purity"] < 3**n
