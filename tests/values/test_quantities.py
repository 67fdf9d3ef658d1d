"""Named quantities and reduced states, against real matrices."""

import json
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest
import sympy

from generator import InputError, LimitError, StabilizerState, as_state, evaluate
from generator.states.marginals import marginal
from tests import oracles

BOTH = ["purity", "magic"]


def traced(rho, kept):
    """The partial trace, with the qubits in the order given."""
    n = oracles.qubits(rho)
    columns = [n + q if q in kept else q for q in range(n)]
    result = [*kept, *(n + q for q in kept)]
    tensor = np.einsum(rho.reshape((2,) * 2 * n), [*range(n), *columns], result)
    return tensor.reshape(2 ** len(kept), -1)


def quantities(rho):
    purity = np.trace(rho @ rho).real
    fourths = np.sum(oracles.coordinates(rho) ** 4) / len(rho)
    return {
        "purity": purity,
        "renyi_entropy": -np.log2(purity),
        "stabilizer_purity": fourths,
        "stabilizer_entropy": -np.log2(fourths / purity),
    }


@pytest.mark.parametrize("on", [[2], [2, 0], [1, 2, 0], [0, 1, 2]])
def test_dense_states(rng, on):
    rho = oracles.random_density(rng, 3)
    part = traced(rho, on)
    assert evaluate(rho, quantity=BOTH, on=on) == pytest.approx(quantities(part))
    x = oracles.coordinates(part)
    for label, value in evaluate(rho, 3, on=on).items():
        assert value == pytest.approx(oracles.value(label, x))


@pytest.mark.parametrize("k", [2, 3, 4])
def test_the_marginals_of_codes_keep_their_signs(rng, k):
    generators = oracles.random_code(rng, 4, k, depth=3)
    rho, state = oracles.code_density(generators), as_state(generators)
    for on in [[1], *permutations(range(4), 2), [3, 0, 2], [3, 1, 0, 2]]:
        part, code = traced(rho, on), marginal(state, on)
        own = oracles.code_density(["I" * len(on), *code.generators])
        assert own == pytest.approx(part)
        assert evaluate(state, quantity=BOTH, on=on) == pytest.approx(quantities(part))


def test_a_marginal_keeps_the_sparse_checks_that_lie_in_it():
    code = marginal(as_state(oracles.ghz(6)), [3, 2, 1, 5])
    assert {int("3300", 4), int("0330", 4)} <= set(code.checks)
    assert not any(map(code.group.reduce, code.checks))


def test_the_rounding_of_a_state_bounds_that_of_its_marginal(rng):
    rho = oracles.random_density(rng, 3)
    part = marginal(as_state(oracles.printed(rho, ".4f")), [2, 0])
    gap = np.abs(part.x - oracles.coordinates(traced(rho, [2, 0]))).max()
    assert 1e-6 < gap <= part.error < 0.01


def test_negative_eigenvalues_may_add_up_in_a_marginal():
    values = evaluate(np.diag([0.7, 0.7, -0.2, -0.2]), quantity="purity", on=[0])
    assert values["purity"] == pytest.approx(1.4**2 + 0.4**2)


def test_the_least_purities_of_codes():
    values = evaluate(StabilizerState(1024, []), quantity=BOTH)
    least = Fraction(1, 2**1024)
    assert list(values.values()) == [least, 1024, least, 0]
    larger = StabilizerState(1100, [])
    with pytest.raises(LimitError, match=r"2\^-1100.*exact=True"):
        evaluate(larger, quantity="purity")
    assert evaluate(larger, quantity="purity", exact=True)["renyi_entropy"] == 1100


def test_half_of_a_large_state():
    values = evaluate(oracles.ghz(200), quantity="purity", on=range(0, 200, 2))
    assert values == {"purity": 0.5, "renyi_entropy": 1}


def test_exact_values_and_symbols():
    w = "(|001> + |010> + |100>)/sqrt(3)"
    values = evaluate(w, quantity=BOTH, on=[1, 2], exact=True)
    expected = quantities(traced(oracles.projector(oracles.w_state(3)), [1, 2]))
    assert {k: float(v) for k, v in values.items()} == pytest.approx(expected)
    assert values["purity"] == sympy.Rational(5, 9)
    assert not any(value.has(sympy.Float) for value in values.values())

    t = sympy.Symbol("t", real=True)
    psi = [0, sympy.cos(t), sympy.sin(t), 0]
    values = evaluate(psi, quantity=BOTH, on=[1])
    rho = oracles.projector(np.array([0, np.cos(0.3), np.sin(0.3), 0]))
    at_a_point = {k: float(v.subs(t, 0.3)) for k, v in values.items()}
    assert at_a_point == pytest.approx(quantities(traced(rho, [1])))


def test_a_pure_state_shows_no_dust(cli, tmp_path, rng):
    for n in (1, 2, 3, 5, 7):
        psi = oracles.random_vector(rng, n)
        np.save(tmp_path / "psi.npy", psi)
        lines = cli("evaluate psi.npy --quantity purity").out.splitlines()
        assert lines[2].split() == ["renyi_entropy", "0"]
        assert "renyi_entropy" not in evaluate(psi, quantity=BOTH, nonzero=True)


def test_a_small_entropy_is_no_dust(cli, tmp_path):
    np.save(tmp_path / "rho.npy", np.diag([1 - 1e-13, 1e-13]))
    shown = cli("evaluate rho.npy --kind density --quantity purity").out.split()[-1]
    assert float(shown) == pytest.approx(2e-13 / np.log(2), rel=0.01, abs=0)


def test_the_formats(cli, tmp_path):
    (tmp_path / "s").write_text("XXII\nZZII\nIIZI\nIIIX")
    out = cli("evaluate s --quantity purity --on 3,1-2 --symmetric --json").out
    values = {"purity": 0.5, "renyi_entropy": 1}
    assert json.loads(out) == {"n": 3, "on": [3, 1, 2], "values": values}
    out = cli("evaluate s --r 2 --on 2,0 --nonzero --json").out
    assert json.loads(out)["values"] == {"00/00": 1, "11/00": 1}
    out = cli("evaluate s --quantity magic --csv").out
    assert out.split()[1:] == ['"stabilizer_purity",1.0', '"stabilizer_entropy",0.0']
    out = cli("evaluate s --quantity purity --on 0 --exact --latex").out
    assert r"Purity & $\frac{1}{2}$" in out and r"R\'enyi entropy & $1$" in out
    (tmp_path / "t").write_text("(|0> + exp(i pi/4)|1>)/sqrt(2)")
    out = cli("evaluate t --quantity magic --exact --latex").out
    assert r"Stabilizer entropy & $\log_2(\frac{4}{3})$" in out


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--r 2 --on 0,1,0", "--on names qubit 0 twice"),
        ("--r 2 --on 0-1 --on 1", "--on names qubit 1 twice"),
        ("--r 2 --on 1-2", "qubit 2, but the input has 2 qubits, counted from 0"),
        ("--r 2 --on -1", "qubit -1"),
        ("--r 2 --on 0,", "is no number or range"),
        ("--r 2 --quantity purity", "give --quantity or --r, not both"),
        ("--select 11/11 --quantity magic", "give --quantity or --select, not both"),
        ("--quantity purty", "did you mean purity?"),
    ],
)
def test_bad_flags(cli, tmp_path, flags, message):
    (tmp_path / "bell").write_text("XX,ZZ")
    result = cli(f"evaluate bell {flags}")
    assert result.status == 2 and message in result.err


@pytest.mark.parametrize("on", [[], [0.0], "01", {0, 1}, [True, False], range(10**12)])
def test_bad_qubits(on):
    with pytest.raises(InputError, match=r"^`on=` "):
        evaluate(["XX", "ZZ"], 2, on=on)


@pytest.mark.parametrize("quantity", [[], "entropy", 2, [["purity"]]])
def test_bad_quantities(quantity):
    with pytest.raises(InputError, match=r"^`quantity=` takes purity, magic, "):
        evaluate(["XX", "ZZ"], quantity=quantity)


def test_the_advice_for_the_concurrence_gives_its_square():
    psi = [0.6, 0, 0, 0.8]
    with pytest.raises(InputError, match="not a polynomial") as caught:
        evaluate(psi, quantity="concurrence")
    square = evaluate(psi, define={"c": str(caught.value).split()[-1]})["c"]
    assert square == pytest.approx((2 * 0.6 * 0.8) ** 2)
