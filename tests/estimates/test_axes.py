"""Measurements along random axes."""

import warnings
from itertools import combinations_with_replacement, permutations
from math import prod

import numpy as np
import pytest

import generator as lc
from generator import InputError, InputWarning
from tests import oracles
from tests.estimates import brute_force, simulation
from tests.estimates.calibration import calibrate, states


def estimated(arrays, *request, **options):
    return lc.estimate(lc.measurements(**arrays), *request, random=True, **options)


def snapshots(arrays, readout=(0, 0)):
    """For each setting, the coordinates of the mean of 3 U^+ |b><b| U - I."""
    e0, e1 = readout
    found = []
    for bits, unitaries in zip(arrays["bits"], arrays["unitaries"]):
        axes = [u.conj().T @ oracles.PAULIS["Z"] @ u for u in unitaries]
        signs = (1 - 2 * bits - e1 + e0) / (1 - e0 - e1)
        matrices = [
            oracles.kron((np.eye(2) + 3 * z * axis) / 2 for z, axis in zip(shot, axes))
            for shot in signs
        ]
        found.append(
            dict(
                zip(oracles.words(len(axes)), oracles.coordinates(np.mean(matrices, 0)))
            )
        )
    return found


def over_distinct_settings(each, label):
    tuples = list(permutations(each, len(label.split("/")[0])))
    return sum(
        coefficient * prod(x[string] for x, string in zip(chosen, strings))
        for strings, coefficient in brute_force.monomials(label)
        for chosen in tuples
    ) / len(tuples)


@pytest.mark.parametrize(
    ("label", "shots"),
    [
        ("11/11", 1),
        ("011/101", 3),
        ("123/123", 2),
        ("1111/0011", 2),
        ("011/101/123", 2),
    ],
)
def test_values_are_those_of_the_definition(rng, label, shots):
    rho = oracles.random_density(rng, label.count("/") + 1)
    arrays = simulation.random_axes(rng, rho, 6, shots)
    found = estimated(arrays, select=[label], readout=(0.1, 0.2))
    expected = over_distinct_settings(snapshots(arrays, (0.1, 0.2)), label)
    assert found.values[label] == pytest.approx(expected)
    assert (found.shots, found.settings) == (6 * shots, 6)


def test_many_shots_a_setting_give_the_formula_of_brydges(rng):
    arrays = simulation.random_axes(rng, oracles.random_vector(rng, 2), 20, 40)
    found = estimated(arrays, quantity="purity")
    assert found.values["purity"] == pytest.approx(simulation.brydges(arrays["bits"]))


def test_the_mix_of_pairs_has_no_bias(rng):
    # Three orthogonal axes have the second moments of the sphere, so we can list all.
    rho, [[turn]] = oracles.random_density(rng, 1), simulation.haar_unitaries(rng, 1, 1)
    kinds = []  # of one setting with two shots: its unitary, its bits and its chance
    for unitary in (simulation.EIGENBRAS[letter] @ turn for letter in "XYZ"):
        p, q = np.diag(unitary @ rho @ unitary.conj().T).real
        pairs = ([[0], [0]], p * p), ([[0], [1]], 2 * p * q), ([[1], [1]], q * q)
        kinds += [([unitary], bits, chance / 3) for bits, chance in pairs]
    mean = 0
    for chosen in combinations_with_replacement(range(9), 3):
        unitaries, bits, chances = zip(*(kinds[k] for k in chosen))
        with warnings.catch_warnings(action="ignore"):  # of repeats, and of all ones
            found = estimated({"bits": bits, "unitaries": unitaries}, select=["11"])
        mean += len(set(permutations(chosen))) * prod(chances) * found.values["11"]
    assert mean == pytest.approx(oracles.value("11", oracles.coordinates(rho)))


def test_few_shots_a_setting_beat_the_formula_of_brydges(rng):
    rho = oracles.random_density(rng, 2)
    runs = [simulation.random_axes(rng, rho, 200, 2) for _ in range(40)]
    ours = [estimated(each, quantity="purity").values["purity"] for each in runs]
    assert np.std(ours) < 0.8 * np.std([simulation.brydges(r["bits"]) for r in runs])
    assert abs(np.mean(ours) - np.trace(rho @ rho).real) < 3 * np.std(ours) / 40**0.5


def test_the_intervals_hold(rng):
    rho = states(rng, 2)["GHZ"]
    found = calibrate(
        rho,
        lambda _: lc.measurements(**simulation.random_axes(rng, rho, 40, 30)),
        runs=60,
        select=["11/11", "123/123"],
        random=True,
    )
    assert found.held.min() >= 0.9 and 0.75 < found.ratios.min() < 1.3


@pytest.fixture
def rho(rng):
    return oracles.projector(oracles.random_vector(rng, 3))


@pytest.fixture
def arrays(rng, rho):
    return simulation.random_axes(rng, rho, 30, 5)


def test_other_requests(rng, rho):
    arrays = simulation.random_axes(rng, rho, 2000, 5)
    for request in (
        {"r": 3, "on": [2, 0]},
        {"r": 3, "unitary": True},
        {"r": 3, "symmetric": True},
        {"quantity": "magic"},
    ):
        distances = estimated(arrays, target=rho, **request).distances
        assert max(map(abs, distances.values())) < 4


@pytest.mark.parametrize("written", [lambda k: 2 - k, lambda k: k])
def test_the_files_of_random_meas(tmp_path, arrays, written):
    np.savez(tmp_path / "own.npz", **arrays)
    np.savez(
        tmp_path / "theirs.npz",
        **{"N": 3, "NU": 30, "NM": 5},
        measurement_results=written(arrays["bits"] + 1),
        measurement_settings=arrays["unitaries"],
    )
    own, theirs = (lc.measurements(tmp_path / f"{k}.npz") for k in ("own", "theirs"))
    assert (own.outcomes == arrays["bits"].reshape(-1, 3)).all()
    assert (own.outcomes == theirs.outcomes).all() and (own.axes == theirs.axes).all()


def test_the_order_of_the_qubits(arrays):
    turned = {
        "bits": arrays["bits"][:, :, ::-1],
        "unitaries": arrays["unitaries"][:, ::-1],
    }
    assert estimated(turned, 3, endian="little").values == estimated(arrays, 3).values


def test_unitaries_that_choose_among_paulis_give_settings(rng):
    bras = simulation.EIGENBRAS
    unitaries = np.array([[bras["X"], bras["Y"][::-1], bras["Z"]]])
    data = lc.measurements(bits=[[[0, 0, 1]]], unitaries=unitaries)
    assert data.axes is None
    assert (data.bases.tolist(), data.outcomes.tolist()) == ([[1, 2, 3]], [[0, 1, 1]])


def test_axes_that_are_not_uniform_are_a_warning(rng):
    unitaries = simulation.haar_unitaries(rng, 300, 2)
    angles = np.pi / 2 * rng.random(300)  # uniform in the angle, and not in its cosine
    cos, sin = np.cos(angles), np.sin(angles)
    tilted = unitaries.copy()
    tilted[:, 1] = np.moveaxis(np.array([[cos, sin], [-sin, cos]]), 2, 0)
    for given, fault in (
        (tilted, "qubit 1 favour some directions"),
        (unitaries[:, [0, 0]], "qubits 0 and 1 follow each other"),
        (np.repeat(unitaries[:100], 3, axis=0), "most settings repeat"),
    ):
        with pytest.warns(InputWarning, match=fault):
            estimated(
                {"bits": rng.integers(2, size=(300, 1, 2)), "unitaries": given}, 2
            )


def test_axes_that_do_not_belong_to_the_outcomes_are_warned_of(rng):
    psi = oracles.random_vector(rng, 3)
    bits, unitaries = simulation.random_axes(rng, psi, 500, 30).values()
    turned = {"bits": bits[:, :, ::-1], "unitaries": unitaries}
    for wrong in (turned, {"bits": bits, "unitaries": unitaries.conj().swapaxes(2, 3)}):
        with pytest.warns(InputWarning, match="do not follow the given axes"):
            estimated(wrong, 2)
    mended = estimated(turned, quantity="purity", reversed_outcomes=True)
    assert abs(mended.values["purity"] - 1) < 3 * mended.errors["purity"]


def test_what_is_refused(arrays):
    bits, unitaries = arrays.values()
    with pytest.raises(InputError, match=r"other axes .* pass `random=True"):
        lc.estimate(lc.measurements(**arrays), 2)
    for wrong, cause in (
        ({"unitaries": unitaries * 1.1}, "qubit 0 in setting 0 is not unitary"),
        ({"unitaries": unitaries * np.nan}, "not unitary"),
        ({"bits": bits.swapaxes(0, 1)}, r"need the shape \(5, 3, 2, 2\)"),
        ({"bits": bits[:, 0]}, r"needs the shape \(settings, shots, n\)"),
        ({"bits": bits + 1}, "is 2; give either"),
        ({"bits": bits[:3], "unitaries": unitaries[:3]}, "at least 4 settings"),
    ):
        with pytest.raises(InputError, match=cause):
            estimated(arrays | wrong, 3)
