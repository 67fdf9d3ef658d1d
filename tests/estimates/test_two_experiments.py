"""A target that is itself measured."""

import json
from math import hypot

import numpy as np
import pytest

import generator as lc
from generator import InputError
from tests import oracles
from tests.estimates import brute_force, simulation


@pytest.fixture
def rho(rng):
    return oracles.projector(oracles.random_vector(rng, 2))


def measured(rng, rho, shots=200):
    return simulation.sample(rng, simulation.table(rho), shots)


def test_one_state_in_two_frames_agrees_and_another_does_not(rng, rho):
    turned = oracles.conjugate(oracles.random_local_clifford(rng, 2), rho)
    labels = ["11/00", "11/11", "011/101", "123/123", "1111/1111"]

    def distances(other):
        found = lc.estimate(
            measured(rng, rho), select=labels, target=measured(rng, other)
        )
        return list(found.distances.values())

    same = np.array([distances(turned) for _ in range(40)])
    assert np.mean(np.abs(same) < 1.96) > 0.9 and 0.7 < same.std() < 1.2
    assert max(map(abs, distances(0.7 * rho + 0.3 * np.eye(4) / 4))) > 5


def test_both_errors_count(rng, rho):
    first, second = measured(rng, rho, 10**6), measured(rng, rho, 10**5)
    a, b = (lc.estimate(each, select=["11/11"]) for each in (first, second))
    gap = a.values["11/11"] - b.values["11/11"]
    expected = gap / hypot(a.errors["11/11"], b.errors["11/11"])
    for target in (second, lc.measurements(second), b):
        found = lc.estimate(first, select=["11/11"], target=target)
        assert found.distances["11/11"] == pytest.approx(expected, rel=0.02)
        assert found.measured_target.errors == b.errors


def test_a_file_and_random_axes(rng, rho, tmp_path):
    (path := tmp_path / "a.json").write_text(json.dumps(measured(rng, rho)))
    axes = lc.measurements(**simulation.random_axes(rng, rho, 200, 20))
    for target in (path, str(path)):
        found = lc.estimate(axes, quantity="purity", random=True, target=target)
        assert (
            found.measured_target.settings == 9 and abs(found.distances["purity"]) < 3
        )


def test_a_target_may_hold_just_the_kept_qubits(rng, rho):
    counts, readout = measured(rng, rho, 20), [(0.2, 0.1), (0.0, 0.05)]
    shots = brute_force.shots_of(counts)
    alone = brute_force.counts_of((s[1], o[1]) for s, o in shots)
    found = lc.estimate(counts, 2, on=[1], readout=readout, target=alone)
    assert found.target == found.values
    assert "readout=` is taken to hold" in found.measured_target.notes[0]


def test_a_fault_of_the_target_is_named_as_such(rng, rho):
    counts = measured(rng, rho)
    for target, cause in (
        ({"XX": {"00": 5}}, "the target: '00/11' needs"),
        ({"X": {"0": 5}}, "the target has 1 qubit"),
        (lc.estimate(counts, 3), "another request or level"),
        (lc.estimate(counts, 2, level=0.9), "another request or level"),
    ):
        with pytest.raises(InputError, match=cause):
            lc.estimate(counts, 2, target=target)
