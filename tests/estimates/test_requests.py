"""Choosing qubits and quantities, targets, and what is refused."""

from math import inf, isnan

import numpy as np
import pytest

import generator as lc
from generator import InputError, LimitError
from tests import oracles
from tests.estimates import brute_force, simulation

pytestmark = pytest.mark.usefixtures("few_resamples")


@pytest.fixture
def rho(rng):
    return oracles.random_density(rng, 3)


@pytest.fixture
def counts(rng, rho):
    return simulation.sample(rng, simulation.table(rho), 30)


@pytest.fixture
def hundred(rng):
    size = 300, 100
    return {"bits": rng.integers(2, size=size), "recipes": rng.integers(3, size=size)}


def cut_down(counts, qubits):
    return brute_force.counts_of(
        tuple("".join(text[q] for q in qubits) for text in shot)
        for shot in brute_force.shots_of(counts)
    )


def test_on_keeps_qubits_in_order_with_their_own_readout(counts):
    readout = [(0.01, 0.02), (0.3, 0.3), (0.1, 0.0)]
    found = lc.estimate(counts, "2-3", on=[2, 0], readout=readout)
    alone = lc.estimate(cut_down(counts, [2, 0]), "2-3", readout=readout[::-2])
    assert (found.n, found.shots, found.settings) == (2, 810, 9)
    assert (found.values, found.errors) == (alone.values, alone.errors)


@pytest.mark.parametrize("random", [False, True])
def test_a_few_qubits_out_of_a_hundred(hundred, random):
    data, qubits = lc.measurements(**hundred), [7, 98]
    alone = lc.measurements(**{k: v[:, qubits] for k, v in hundred.items()})
    expected = lc.estimate(alone, select=["011/101"], random=random).values["011/101"]
    rows = ["000"] * 100
    rows[7], rows[98] = "011", "101"
    for options in (
        {"select": ["/".join(rows)]},
        {"select": ["011/101"], "on": qubits},
    ):
        [value] = lc.estimate(data, **options, random=random).values.values()
        assert value == pytest.approx(expected)


def test_a_symmetric_form_on_many_qubits(hundred):
    data = lc.measurements(**{k: v[:, :20] for k, v in hundred.items()})
    z, total = 1 - 2 * hundred["bits"][:, :20], 0
    for basis in range(3):
        fit = hundred["recipes"][:, :20] == basis
        k, sums = fit.sum(axis=0), (fit * z).sum(axis=0)
        total += ((sums**2 - k) / (k * (k - 1))).sum()
    found = lc.estimate(data, select=["00/" * 19 + "11"], symmetric=True)
    assert list(found.values.values()) == pytest.approx([total])


def test_quantities_are_sums_of_powers(rng):
    table = simulation.table(oracles.random_vector(rng, 2))
    counts = simulation.sample(rng, table, 4)
    shots = brute_force.shots_of(counts)
    purity, magic = (
        sum(
            np.divide(*brute_force.tuple_sums(shots, [w] * r))
            for w in oracles.words(2)[1:]
        )
        / 4
        + 1 / 4
        for r in (2, 4)
    )
    found = lc.estimate(counts, quantity=["magic", "purity"])
    assert found.values == pytest.approx(
        {
            "stabilizer_purity": magic,
            "stabilizer_entropy": -np.log2(magic / purity),
            "purity": purity,
            "renyi_entropy": -np.log2(purity),
        }
    )


def test_an_entropy_without_a_positive_purity_is_undefined():
    counts = {letter: {"0": 1, "1": 1} for letter in "XYZ"}  # each x**2 comes out as -1
    found = lc.estimate(counts, quantity="purity", target=["Z"])
    assert found.values["purity"] == -1
    assert isnan(found.values["renyi_entropy"]) and isnan(found.errors["renyi_entropy"])
    assert "purity is -1, which has no logarithm" in found.undefined["renyi_entropy"]
    assert isnan(found.distances["renyi_entropy"])


def test_a_target_needs_no_frame(rng, rho, counts):
    turned = oracles.conjugate(oracles.random_local_clifford(rng, 3), rho)
    found, x = lc.estimate(counts, 3, target=turned), oracles.coordinates(rho)
    assert found.target == pytest.approx({k: oracles.value(k, x) for k in found.values})
    label = list(found.values)[-1]
    gap = found.values[label] - found.target[label]
    assert found.distances[label] == pytest.approx(gap / found.errors[label])
    assert max(map(abs, found.distances.values())) < 4


def test_a_target_holds_all_the_qubits_or_those_kept(counts):
    for target in (["ZII", "IXX", "IZZ"], ["IZ"]):
        found = lc.estimate(counts, 2, on=[2, 0], target=target)
        assert found.target == {"00/00": 1, "00/11": 1, "11/00": 0, "11/11": 0}
    with pytest.raises(
        InputError, match=r"has 1 qubit, .* have 3, of which on= keeps 2"
    ):
        lc.estimate(counts, 2, on=[2, 0], target=["Z"])


def test_a_distance_without_an_error():
    counts = {letter: {"0": 5} for letter in "XYZ"}
    assert lc.estimate(counts, 2, target=["Z"]).distances == {"00": 0, "11": inf}


@pytest.mark.parametrize(
    ("lost", "label", "message"),
    [
        (["XYZ"], "11/11/11", "XYZ, which was never measured; the setting XYZ would"),
        (
            ["XXZ", "XYZ", "XZZ"],
            "11/00/11",
            "XIZ, .* the setting XXZ, XYZ or XZZ would",
        ),
        (
            simulation.all_settings(3)[9:18],
            "11/00/00",
            r"YII, .* any setting Y\?\?, with",
        ),
    ],
)
def test_a_missing_string_is_named(counts, lost, label, message):
    left = {setting: counts[setting] for setting in counts if setting not in lost}
    with pytest.raises(InputError, match=f"{message}.*random=True"):
        lc.estimate(left, select=[label])


def test_a_missing_string_is_named_on_the_qubits_of_the_file(counts, hundred):
    counts["XYZ"] = {"000": 3}
    with pytest.raises(
        InputError, match="4 shots of XYZ, but it was measured in only 3"
    ):
        lc.estimate(counts, quantity="magic", on=[2, 0, 1])
    hundred["recipes"][:, 41] %= 2
    with pytest.raises(InputError, match="needs Z41, which was never measured"):
        lc.estimate(lc.measurements(**hundred), 2, on=[41, 3])


def test_strings_that_share_too_few_shots_are_named():
    counts = {setting: {"00": 1} for setting in ("XX", "YY", "ZZ", "XY", "YZ", "ZX")}
    with pytest.raises(InputError, match=r"among [XYZI, ]+, but they share too few"):
        lc.estimate(counts, select=["0011/1100"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "give r="),
        ({"r": 2, "quantity": "purity"}, "not both"),
        ({"r": 2, "on": [3]}, "names qubit 3"),
        ({"select": ["11/11"]}, "has 2 rows, but n is 3"),
        ({"select": ["123/000/000"]}, "is zero"),
        ({"r": 2, "readout": 0.01}, "takes pairs"),
        ({"r": 2, "readout": [(0, 0)] * 2, "on": [0, 1]}, "2 pairs, .* have 3 qubits"),
        ({"r": 2, "readout": (0.98, 0.97)}, "add up to less than 1"),
        ({"r": 2, "readout": (-0.1, 0)}, "not negative"),
        ({"r": 2, "readout": (float("nan"), 0)}, "pair nan"),
        ({"r": 2, "drawn_per": "shot"}, "goes with random=True"),
        ({"r": 2, "random": True, "drawn_per": "run"}, "shot or setting, not 'run'"),
        ({"r": 2, "plot": "figure.doc"}, "doc"),
    ],
)
def test_bad_requests(counts, options, message):
    with pytest.raises(InputError, match=message):
        lc.estimate(counts, **options)


def test_too_few_draws():
    with pytest.raises(InputError, match="1 shot in 1 setting are too few"):
        lc.estimate({"X": {"0": 1}}, 2, random=True)
    with pytest.raises(InputError, match="too few for a value and an error"):
        lc.estimate({"X": {"0": 9}}, 2, random=True, drawn_per="setting")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"r": 2}, "acts on 100 qubits"),
        ({"quantity": "purity", "no_limit": True}, "acts on 100 qubits"),
        ({"quantity": "purity", "on": range(12)}, "16,777,216 terms"),
        ({"r": 13, "on": [0]}, "has degree 13"),
        ({"r": 12, "on": [0, 1]}, "min, past the limit"),
        ({"r": 5, "on": range(4)}, "57,846 invariants"),
        ({"select": ["00/" * 97 + "11/11/11"], "symmetric": True}, "161,700 forms"),
        ({"r": 8, "on": [0], "random": True, "drawn_per": "setting"}, "is 6, not 8"),
    ],
)
def test_limits_come_before_any_table(monkeypatch, hundred, options, message):
    monkeypatch.delattr("generator.estimates.estimator.Layout")
    with pytest.raises(LimitError, match=message):
        lc.estimate(lc.measurements(**hundred), **options)


def test_no_limit_lifts_the_limit_on_tables(monkeypatch, counts):
    expected = lc.estimate(counts, 2).values
    monkeypatch.setattr("generator.estimates.estimator.MAX_ENTRIES", 100)
    with pytest.raises(LimitError, match=r"entries in its tables.*no_limit=True"):
        lc.estimate(counts, 2)
    assert lc.estimate(counts, 2, no_limit=True).values == expected
