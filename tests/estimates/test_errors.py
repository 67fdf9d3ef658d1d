"""The errors match the spread of seeded simulations. The benchmarks run many more."""

import warnings

import numpy as np
import pytest

import generator as lc
from generator.estimates.draws import Draws
from tests import oracles
from tests.estimates import simulation
from tests.estimates.calibration import calibrate, states


@pytest.mark.parametrize("name", ["pure", "mixed", "GHZ", "maximally mixed"])
def test_coverage_at_100_shots(rng, name):
    found = calibrate(
        states(rng, 2)[name],
        lambda table: simulation.sample(rng, table, 100),
        runs=100,
        select=["00/11", "11/11", "011/101", "123/123", "1111/1111", "1122/1212"],
    )
    # A hundred runs know a coverage to 0.03, and a spread to a tenth or so.
    assert found.coverage.mean() >= 0.9 and found.coverage.min() >= 0.85
    assert 0.8 <= np.median(found.ratios) <= 1.8
    assert found.ratios.min() >= 0.7
    # The stabilizers of GHZ never vary, but the counts cannot show that they never do.
    assert found.ratios.max() <= 2.2 or name == "GHZ"


def test_errors_of_high_degree_do_not_collapse_on_pure_noise(rng):
    found = calibrate(
        np.eye(2) / 2,
        lambda table: simulation.sample(rng, table, 100),
        runs=30,
        select=["11112222", "111112223", "111122223333"],
    )
    assert found.coverage.min() >= 0.9


@pytest.mark.parametrize(("draws", "shots_each"), [(400, 1), (100, 8)])
def test_errors_count_the_draw_of_the_settings(rng, draws, shots_each):
    # With the settings taken as given, these errors would be a fraction of the spread.
    found = calibrate(
        np.diag([1.0] + [0] * 7),
        lambda table: simulation.shadows(rng, table, draws, shots_each),
        runs=60,
        select=["11/00/00", "11/11/00"],
        random=True,
    )
    assert found.coverage.mean() >= 0.88
    assert 0.8 <= found.ratios.min() <= found.ratios.max() <= 1.3


def test_errors_and_covariance_are_those_of_the_binomial():
    means, shots = np.array([0.8, 0.4, -0.2]), 10_000
    counts = {
        letter: {"0": round(shots * (1 + x) / 2), "1": round(shots * (1 - x) / 2)}
        for letter, x in zip("XYZ", means)
    }
    gradients = np.array([2 * means, 4 * means**3])  # of the sums of x**2 and x**4
    expected = gradients * (1 - means**2) / shots @ gradients.T
    found = lc.estimate(counts, select=["11", "1111"])
    assert found.covariance == pytest.approx(expected, rel=0.005)
    assert list(found.errors.values()) == pytest.approx(
        np.diag(found.covariance) ** 0.5
    )

    purity, magic = (1 + np.sum(means**power) for power in (2, 4))
    slopes = np.array([[-1 / purity, 0], [1 / purity, -1 / magic]]) / np.log(2)
    found = lc.estimate(counts, quantity=["purity", "magic"])
    assert list(found.values)[1::2] == ["renyi_entropy", "stabilizer_entropy"]
    assert found.values["stabilizer_entropy"] == pytest.approx(
        -np.log2(magic / purity), abs=1e-3
    )
    entropies = slopes @ expected @ slopes.T
    assert found.covariance[1::2, 1::2] == pytest.approx(entropies, rel=0.005)


def test_readout_correction_widens_the_error(rng):
    table = simulation.table(np.array([0.6, 0.8]), readout=[(0.2, 0.1)])
    found = calibrate(
        oracles.projector(np.array([0.6, 0.8])),
        lambda _: simulation.sample(rng, table, 400),
        runs=80,
        select=["11", "1111"],
        readout=(0.2, 0.1),
    )
    assert found.coverage.min() >= 0.88
    assert 0.8 <= found.ratios.min() <= found.ratios.max() <= 1.25


@pytest.mark.parametrize(
    ("draws", "shots_each", "per"),
    [(30, 1, "shot"), (5000, 1, "shot"), (40, 2, "setting"), (5, 100, "setting")],
)
def test_the_counts_show_how_the_settings_were_drawn(rng, draws, shots_each, per):
    table = simulation.table(np.eye(16) / 16)
    for _ in range(10):
        counts = simulation.shadows(rng, table, draws, shots_each)
        assert Draws(lc.measurements(counts), None).per == per


def test_unequal_shots_for_each_draw_show_too(rng):
    table = simulation.table(np.eye(16) / 16)
    shots = rng.integers(15, 25, size=81) * (rng.random(81) < 0.5)
    found = lc.estimate(simulation.sample(rng, table, shots), 2, on=[0], random=True)
    assert "each setting was drawn at random, for all of its shots" in found.notes


def test_a_few_repeats_show_where_chance_would_give_none():
    counts = {"X" * 12: {"0" * 12: 3}, "Y" * 12: {"0" * 12: 2}, "Z" * 12: {"1" * 12: 1}}
    assert Draws(lc.measurements(counts), None).per == "setting"


def test_an_open_kind_of_draw_is_a_warning():
    counts = {"XZ": {"00": 2}, "ZZ": {"01": 1, "11": 1}}
    with pytest.warns(lc.InputWarning, match=r"multiple of 2 shots.*drawn_per='shot'"):
        guessed = lc.estimate(counts, select=["00/11"], random=True)
    told = lc.estimate(counts, select=["00/11"], random=True, drawn_per="shot")
    # All four shots fit IZ: 9 (0**2 - 4) / (4 * 3).
    assert guessed.values == told.values == {"00/11": -3}


@pytest.mark.parametrize("kind", ["one letter is likelier", "two qubits agree"])
def test_settings_that_are_not_uniform_are_a_warning(rng, kind):
    recipes = rng.choice(3, size=(600, 5), p=[0.25, 0.25, 0.5])
    if kind == "two qubits agree":
        recipes = rng.integers(3, size=(600, 4))[:, [0, 0, 1, 2, 3]]
    data = lc.measurements(bits=rng.integers(2, size=(600, 5)), recipes=recipes)
    with pytest.warns(lc.InputWarning, match=r"favour some letters.*drop `random=True"):
        lc.estimate(data, 2, on=[0, 1], random=True)


@pytest.mark.parametrize("label", ["11", "1111", "123/123", "1111/1111"])
@pytest.mark.parametrize("shots", [4, 100])
@pytest.mark.parametrize("kind", ["all agree", "all even"])
def test_an_error_is_never_zero(label, shots, kind):
    n = label.count("/") + 1
    outcomes = simulation.all_outcomes(n)[: 1 if kind == "all agree" else None]
    tally = dict.fromkeys(outcomes, shots // len(outcomes))
    with warnings.catch_warnings(action="ignore"):  # no state gives such counts
        counts = dict.fromkeys(simulation.all_settings(n), tally)
        found = lc.estimate(counts, select=[label])
    low, high = found.intervals[label]
    assert found.errors[label] > shots**-2 and low < found.values[label] < high


def test_an_error_allows_for_one_other_outcome():
    counts = {"X": {"0": 50, "1": 50}, "Y": {"0": 50, "1": 50}, "Z": {"0": 100}}
    # One shot in 100 takes the mean of Z to 0.98, and its fourth power to 0.92.
    assert lc.estimate(counts, select=["1111"]).errors["1111"] == pytest.approx(0.08)


def test_the_noise_of_many_strings_is_not_counted_twice(rng):
    # Each of 243 squares of a mean of 20 fair coins has the variance 2 / (20 * 19).
    counts = simulation.sample(rng, simulation.table(np.eye(32) / 32), 20)
    [error] = lc.estimate(counts, select=["11/11/11/11/11"]).errors.values()
    assert 1 <= error / (243 * 2 / 380) ** 0.5 < 1.25


def test_a_form_that_no_shots_fit_has_no_error():
    counts = {setting: {"00": 1} for setting in ("XX", "XY", "YY")}
    with pytest.warns(lc.InputWarning, match="no error and no interval for '11/11'"):
        found = lc.estimate(counts, 2, random=True)
    assert found.too_thin == ("11/11",) and found.values["11/11"] == 0
    assert np.isnan([found.errors["11/11"], *found.intervals["11/11"]]).all()
    assert found.errors["11/00"] > 0 == found.errors["00/00"]
