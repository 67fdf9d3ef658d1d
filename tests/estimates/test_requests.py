"""Choosing qubits and quantities, targets, and what is refused."""

import re
from math import isnan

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
    assert max(map(abs, found.distances.values())) < 4


def test_a_target_holds_all_the_qubits_or_those_kept(counts):
    for target in (["ZII", "IXX", "IZZ"], ["IZ"]):
        found = lc.estimate(counts, 2, on=[2, 0], target=target)
        assert found.target == {"00/00": 1, "00/11": 1, "11/00": 0, "11/11": 0}
    with pytest.raises(
        InputError, match=r"has 1 qubit, .* have 3, of which `on=` keeps 2"
    ):
        lc.estimate(counts, 2, on=[2, 0], target=["Z"])


@pytest.mark.parametrize(
    ("lost", "label", "message"),
    [
        (["XYZ"], "11/11/11", "XYZ, which was never measured.* the setting XYZ$"),
        (["XXZ", "XYZ", "XZZ"], "11/00/11", "XIZ, .* 2 shots of the setting XZZ$"),
        (["XXZ", "ZYX"], "11/11/11", "random=True.* these 2 settings: XXZ, ZYX$"),
    ],
)
def test_a_missing_string_is_named(counts, lost, label, message):
    left = {setting: counts[setting] for setting in counts if setting not in lost}
    with pytest.raises(InputError, match=message):
        lc.estimate(left, select=[label])


@pytest.mark.parametrize(
    "request_",
    [
        {"r": "2-3"},
        {"quantity": "magic", "on": [2, 0]},
        {"select": ["0011/1100/0000", "11/00/11"]},
        {"select": ["00/11/11"], "symmetric": True},
        {"r": 3, "unitary": True, "on": [1, 2]},
    ],
)
def test_the_settings_of_a_refusal_do_for_the_whole_request(rng, rho, request_):
    table = simulation.table(rho)
    for share in (0.1, 0.4):
        shots = rng.integers(1, 3, 27) * (rng.random(27) < share)
        counts = simulation.sample(rng, table, shots) | {"ZZZ": {"000": 1}}
        with pytest.raises(InputError) as refusal:
            lc.estimate(counts, **request_)
        least, listed = re.search(r"at least (\d+) (.*)", str(refusal.value)).groups()
        more = {setting: table[setting] for setting in re.findall("[XYZ]{3}", listed)}
        both = (counts, simulation.sample(rng, more, int(least)))
        joined = brute_force.counts_of(s for c in both for s in brute_force.shots_of(c))
        assert lc.estimate(joined, **request_).values
        assert len(more) <= 9 or "on" not in request_


def test_too_many_missing_settings_are_not_listed():
    with pytest.raises(InputError, match=r"takes over 243 more settings$"):
        lc.estimate({"Z" * 6: {"0" * 6: 9}}, quantity="purity")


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
        ({}, "give `r="),
        ({"r": 2, "quantity": "purity"}, "not both"),
        ({"r": 2, "on": [3]}, "names qubit 3"),
        ({"select": ["11/11"]}, "has 2 rows, but n is 3"),
        ({"select": ["123/000/000"]}, "is zero"),
        ({"r": 2, "readout": 0.01}, "takes pairs"),
        ({"r": 2, "readout": [(0, 0)] * 2, "on": [0, 1]}, "2 pairs, .* have 3 qubits"),
        ({"r": 2, "readout": (0.98, 0.97)}, "add up to less than 1"),
        ({"r": 2, "readout": (-0.1, 0)}, "must not be negative"),
        ({"r": 2, "readout": (float("nan"), 0)}, "pair nan"),
        ({"r": 2, "drawn_per": "shot"}, "goes with `random=True"),
        ({"r": 2, "random": True, "drawn_per": "run"}, "shot or setting, not 'run'"),
        ({"r": 2, "level": 95}, "level=` is a chance .* and not '95'"),
        ({"r": 2, "level": float("nan")}, "level=` is a chance"),
        ({"r": 2, "plus_y": "D"}, "R or L, not 'D'"),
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
    monkeypatch.delattr("generator.estimates.pauli_sums.Layout")
    with pytest.raises(LimitError, match=message):
        lc.estimate(lc.measurements(**hundred), **options)


def test_no_limit_lifts_the_limit_on_tables(monkeypatch, counts):
    expected = lc.estimate(counts, 2).values
    monkeypatch.setattr("generator.estimates.request.MAX_ENTRIES", 100)
    with pytest.raises(LimitError, match=r"entries in its tables.*no_limit=True"):
        lc.estimate(counts, 2)
    assert lc.estimate(counts, 2, no_limit=True).values == expected
