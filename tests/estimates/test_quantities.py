"""Quantities from counts, against plain matrices."""

import json
from itertools import product

import numpy as np
import pytest

from generator import InputError, InputWarning, LimitError, estimate
from generator.estimates import quantities
from tests import oracles
from tests.estimates import simulation
from tests.formulas import matrices


def counts_of(rng, rho, shots, settings=None):
    return simulation.sample(rng, simulation.table(rho, settings), shots)


def test_a_product_of_traces_has_no_bias_at_all():
    """The mean is taken over every outcome of four shots in each setting."""
    x = {"X": 0.3, "Y": -0.5, "Z": 0.6}
    rho = (np.eye(2) + sum(v * oracles.pauli(k) for k, v in x.items())) / 2
    mean, ways = 0.0, [1, 4, 6, 4, 1]
    for zeros in product(range(5), repeat=3):
        counts = {k: {"0": m, "1": 4 - m} for k, m in zip(x, zeros)}
        chance = np.prod(
            [
                ways[m] * ((1 + v) / 2) ** m * ((1 - v) / 2) ** (4 - m)
                for v, m in zip(x.values(), zeros)
            ]
        )
        found = estimate(counts, define={"q": "1 - tr(rho**2)**2 + tr(rho**3)"})
        mean += chance * found.values["q"]
    expected = 1 - matrices.moment(rho, 2) ** 2 + matrices.moment(rho, 3)
    assert mean == pytest.approx(expected)


@pytest.mark.parametrize(
    ("n", "names"),
    [(2, ["det_pt", "moments", "pt_moments"]), (3, ["sectors", "kempe", "tangle"])],
)
def test_named_quantities_and_their_target(rng, n, names):
    rho = oracles.projector(oracles.random_vector(rng, n))
    found = estimate(counts_of(rng, rho, 100_000), quantity=names, target=rho)
    expected = {k: v for name in names for k, v in matrices.named(name, rho).items()}
    if "tangle" in names:
        expected["tangle"] = expected["tangle_squared"] ** 0.5
    assert found.target == pytest.approx(expected, abs=1e-12)
    assert found.values == pytest.approx(expected, abs=0.02)
    assert max(map(abs, found.distances.values())) < 4


def test_some_qubits_out_of_many(rng):
    rho = oracles.random_density(rng, 3)
    padded = {
        f"Z{s[0]}{'Z' * 20}{s[1:]}": {
            f"0{o[0]}{'0' * 20}{o[1:]}": k for o, k in c.items()
        }
        for s, c in counts_of(rng, rho, 50_000).items()
    }
    define = {"q": "det(pt(rho(1, 23), 1))"}
    found = estimate(padded, define=define)
    pair = matrices.reduced(rho, [0, 2]).own
    expected = matrices.named("det_pt", pair)["det_pt"]
    assert abs(found.values["q"] - expected) < 4 * found.errors["q"] < 1e-3
    found = estimate(padded, quantity="pt_moments", on=[23, 1, 22], cut=[22])
    for key, value in matrices.named("pt_moments", rho, cut=[1]).items():
        assert abs(found.values[key] - value) < 4 * found.errors[key] < 0.01


def test_a_formula_that_is_constant_on_states_has_no_error(rng):
    counts = counts_of(rng, oracles.werner(0.5), 50)
    found = estimate(counts, define={"q": "tr(rho)*tr(rho**2) - tr(rho**2) + tr(rho)"})
    assert (found.values, found.intervals) == ({"q": 1}, {"q": (1, 1)})


def test_a_product_that_is_too_long_comes_from_its_factors(rng, monkeypatch):
    rho = oracles.pseudo_pure(oracles.projector(oracles.random_vector(rng, 2)), 0.7)
    runs = [counts_of(rng, rho, 20) for _ in range(120)]
    whole = [estimate(each, quantity="pt_moments").values["p3_ppt"] for each in runs]
    monkeypatch.setattr(quantities, "MULTIPLIED_TERMS", 0)
    found = [estimate(each, quantity="pt_moments") for each in runs]
    assert "too long to multiply out" in found[0].notes[-1]
    truth = matrices.named("pt_moments", rho)["p3_ppt"]
    held = [
        low <= truth <= high for low, high in (k.intervals["p3_ppt"] for k in found)
    ]
    assert np.mean(held) > 0.93
    # Against the unbiased value of the same counts, a bias shows with little noise.
    squared = [k.values["pt_moment_2"] ** 2 - k.values["pt_moment_3"] for k in found]
    bias = np.mean([k.values["p3_ppt"] for k in found]) - np.mean(whole)
    assert abs(bias) < (np.mean(squared) - np.mean(whole)) / 4


def test_the_tangle_of_w_has_an_interval_from_0(rng):
    rho, signs = oracles.projector(oracles.w_state(3)), set()
    for _ in range(10):
        found = estimate(counts_of(rng, rho, 200), quantity="tangle")
        low, high = found.intervals["tangle"]
        assert 0 <= low <= found.values["tangle"] < high < 0.8
        signs.add((found.values["tangle_squared"] < 0, found.values["tangle"] == 0))
    assert signs == {(True, True), (False, False)}


def test_the_tangle_warns_unless_the_state_may_be_pure(rng):
    ghz = oracles.code_density(oracles.ghz(3))
    with pytest.warns(InputWarning, match="is mixed, with the purity 0.* convex roof"):
        estimate(counts_of(rng, oracles.pseudo_pure(ghz, 0.8), 500), quantity="tangle")
    few = [a + b + "Z" for a, b in product("XYZ", repeat=2)]
    with pytest.warns(InputWarning, match="do not show that the state is pure"):
        estimate(counts_of(rng, ghz, 500, few), quantity="tangle")


def test_a_users_purity_is_not_held_to_the_range_of_ours(rng):
    counts = counts_of(rng, oracles.werner(0.9), 1000)
    assert estimate(counts, define={"purity": "9*tr(rho**2)"}).values["purity"] > 7
    with pytest.raises(InputError, match="needs another name"):
        estimate(counts, define={"purity": "tr(rho**2)"}, quantity="magic")


def test_refusals_name_the_quantity(rng):
    with pytest.raises(InputError, match="in 'det_pt' needs"):
        estimate(counts_of(rng, oracles.werner(0.9), 50, ["XX"]), quantity="det_pt")
    with pytest.raises(LimitError, match="moment_3: writing the formula out"):
        estimate({"Z" * 10: {"0" * 10: 9}}, quantity="moments")


def test_the_command(cli, tmp_path, rng):
    (tmp_path / "c.json").write_text(
        json.dumps(counts_of(rng, oracles.werner(0.8), 999))
    )
    flags = "estimate c.json --quantity pt_moments --cut 1 --define w_1=det(pt(rho,1))"
    found = json.loads(cli(flags, "--target c.json --json").out)
    assert found["intervals"]["w_1"][1] < 0 < found["intervals"]["p3_ppt"][0]
    assert found["target"] == found["values"]
    out = cli(flags, "--latex").out
    assert "Quantity" in out and r"\texttt{w\_1}" in out


def test_the_sectors_of_many_qubits_are_refused_before_any_is_written_out():
    with pytest.raises(LimitError, match="sector_15 acts on 15 qubits"):
        estimate({"Z" * 22: {"0" * 22: 9}}, quantity="sectors")
