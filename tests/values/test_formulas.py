"""Named quantities and a user's own on states, against plain matrices."""

import json
from fractions import Fraction

import numpy as np
import pytest
import sympy

from generator import (
    InputError,
    InputWarning,
    LimitError,
    NotInvariantError,
    decompose,
    density_symbols,
    evaluate,
    expand,
    pauli_symbols,
)
from generator.formulas.named import NAMED
from tests import oracles, unitary_oracles
from tests.formulas import matrices

SIZES = {"det_pt": 2, "tangle": 3, "kempe": 3}
W = "(|001> + |010> + |100>)/sqrt(3)"


@pytest.mark.filterwarnings("ignore:the state is mixed")
@pytest.mark.parametrize("name", NAMED)
def test_named_quantities(rng, name):
    n = SIZES.get(name, 4)
    cut = {"cut": [3, 1]} if name == "pt_moments" else {}
    code = oracles.random_code(rng, n, n - 1)
    dense = oracles.random_density(rng, n)
    for state, rho, exact in (
        (dense, dense, False),
        (code, oracles.code_density(code), False),
        (code, oracles.code_density(code), True),
    ):
        found = evaluate(state, quantity=name, exact=exact, **cut)
        expected = matrices.named(name, rho, **cut)
        assert list(found)[: len(expected)] == list(expected)
        own = {key: float(found[key]) for key in expected}
        assert own == pytest.approx(expected, abs=1e-14)


def test_the_tangle_is_cayleys_hyperdeterminant(rng):
    for _ in range(20):
        psi = oracles.random_vector(rng, 3)
        expected = matrices.hyperdeterminant_tangle(psi)
        assert evaluate(psi, quantity="tangle")["tangle"] == pytest.approx(expected)
    assert evaluate(oracles.ghz(3), quantity="tangle")["tangle"] == 1
    t = sympy.Symbol("t", real=True)
    ghz = [sympy.cos(t), *[0] * 6, sympy.sin(t)]
    tangle = evaluate(ghz, quantity="tangle")["tangle"]
    assert float(tangle.subs(t, 0.3)) == pytest.approx(np.sin(0.6) ** 2)


def test_published_values_of_w():
    found = evaluate(W, quantity=["tangle", "kempe", "sectors"], exact=True)
    assert list(map(str, found.values())) == ["0", "0", "2/9", "1", "1/3", "3", "11/3"]


def test_rounding_makes_no_state_entangled(rng):
    for _ in range(30):
        pair = np.kron(oracles.random_vector(rng, 1), oracles.random_vector(rng, 1))
        found = evaluate(pair, quantity=["det_pt", "pt_moments"])
        assert found["det_pt"] == found["p3_ppt"] == 0
        w = unitary_oracles.random_local_unitary(3, rng) @ oracles.w_state(3)
        assert evaluate(w, quantity="tangle")["tangle"] == 0


def test_small_values_are_kept():
    for p in (1 / 3 - 1e-11, 1 / 3 + 1e-11):
        found = evaluate(oracles.werner(p), quantity="det_pt")["det_pt"]
        assert found == pytest.approx((1 + p) ** 3 * (1 - 3 * p) / 256, rel=1e-3, abs=0)
    found = evaluate(np.eye(64) / 64, define={"d": "det(rho)", "m": "tr(rho**100)"})
    assert found == pytest.approx({"d": 64.0**-64, "m": 64.0**-99}, rel=1e-9, abs=0)
    tiny = evaluate([1, 0], define={"purity": "1e-30*tr(rho**2)"}, nonzero=True)
    assert tiny == pytest.approx({"purity": 1e-30}, rel=1e-9, abs=0)


def test_the_tangle_of_a_mixed_state_warns(rng):
    w = oracles.projector(oracles.w_state(3))
    noisy = oracles.pseudo_pure(oracles.code_density(oracles.ghz(3)), 0.999)
    for state, options in (
        (noisy, {}),
        (oracles.printed(oracles.pseudo_pure(w, 0.9), ".2f"), {}),
        (["ZZI", "IZZ"], {}),
        (np.eye(8) / 8, {"exact": True}),
        (oracles.ghz(4), {"on": [0, 1, 2]}),
    ):
        with pytest.warns(InputWarning, match="mixed.* not the convex roof") as caught:
            evaluate(state, quantity="tangle", **options)
        assert caught[0].filename == __file__
    printed = oracles.printed(oracles.projector(oracles.random_vector(rng, 3)), ".4f")
    assert evaluate(printed, quantity="tangle")["tangle"] > 0  # with no warning


def test_the_cut_counts_as_the_state_does_and_a_formula_as_on_does(rng):
    rho = oracles.random_density(rng, 4)
    part = matrices.reduced(rho, [0, 2, 3]).own
    found = evaluate(
        rho, quantity="pt_moments", cut=[2], on=[2, 3, 0], define={"q": "tr(rho(1)^2)"}
    )
    expected = matrices.named("pt_moments", part, cut=[1])
    expected["q"] = matrices.moment(matrices.reduced(rho, [3]).own, 2)
    assert found == pytest.approx(expected)


def test_a_large_code():
    found = evaluate(oracles.ghz(80), quantity="sectors")
    assert (found["sector_2"], found["sector_3"]) == (80 * 79 // 2, 0)
    assert found["sector_80"] == 2**79 + 1
    text = {"q": "det(pt(rho(3, 70), 70)) + tr(rho(1, 2, 50)**3)"}
    assert evaluate(oracles.ghz(80), define=text) == {"q": 0.25}
    assert evaluate(oracles.ghz(80), define=text, exact=True) == {"q": Fraction(1, 4)}
    with pytest.raises(LimitError, match=r"a matrix on 80 qubits.*`on="):
        evaluate(oracles.ghz(80), quantity="moments")


def test_moments_of_eight_qubits_need_no_forms(rng):
    rho = oracles.random_density(rng, 8)
    expected = {f"moment_{k}": matrices.moment(rho, k) for k in (2, 3, 4)}
    assert evaluate(rho, quantity="moments") == pytest.approx(expected)


def test_too_many_large_products_are_refused():
    with pytest.raises(LimitError, match="products of matrices on 12 qubits"):
        evaluate(oracles.ghz(12), define={"q": "tr(rho**127) + tr(flip(rho)**127)"})


def test_each_kind_of_definition(rng):
    rho = oracles.random_density(rng, 2)
    entries, x = density_symbols(2), pauli_symbols(2)
    found = decompose("1 - tr(rho**2)", n=2)
    define = {
        "text": "1 - tr(rho^2)",
        "entries": 1 - (entries * entries).trace(),
        "coordinates": 1 - 0.25 * sum(each**2 for each in x),
        "forms": found,
        "plain": dict(found),
        "diagrams": decompose("1 - tr(rho**2)", n=2, unitary=True),
        "symbols": found.to_sympy(),
    }
    expected = dict.fromkeys(define, 1 - matrices.moment(rho, 2))
    assert evaluate(rho, define=define) == pytest.approx(expected)
    own = evaluate(rho, define={"q": expand("123/123")})["q"]
    assert own == pytest.approx(oracles.value("123/123", oracles.coordinates(rho)))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"define": "q=tr(rho)"}, "takes a dict"),
        ({"define": decompose("p_11_11_11")}, "takes a dict"),
        ({"define": {}}, "is empty"),
        ({"define": {"=cmd()": "1"}}, "cannot name a quantity"),
        ({"define": {"a*/b": "1"}}, "cannot name a quantity"),
        ({"define": {"q\n": "1"}}, "cannot name a quantity"),
        ({"define": {"aa": "1"}}, "label of a diagram"),
        ({"define": {"q": None}}, "q: expected a SymPy expression"),
        ({"define": {"q": {"11/11/11": sympy.sqrt(2)}}}, "no rational number"),
        ({"define": {"q": {"11) + (1": 1}}}, "no label"),
        ({"define": {"q": sympy.Symbol("a") * pauli_symbols(3)[0]}}, "'a' is no rat"),
        ({"define": {"kempe": "1"}, "quantity": "kempe"}, "needs another name"),
        ({"define": {"q": "1"}, "r": 2}, "give `define=` or `r=`, not both"),
        ({"define": {"q": "1"}, "cut": [1]}, "cut=` goes with"),
        ({"r": 2, "cut": [1]}, "cut=` goes with"),
        ({"quantity": "pt_moments"}, r"as in `cut=\[1, 2\]"),
        ({"quantity": "pt_moments", "cut": [3]}, "cut=` names qubit 3"),
        ({"quantity": "pt_moments", "cut": [0, 1, 2]}, "all the qubits"),
        ({"quantity": "pt_moments", "cut": 1, "on": [0, 2]}, "on=` does not keep"),
        ({"quantity": "pt_moments", "on": [0]}, "at least two qubits"),
        (
            {"quantity": "det_pt"},
            "2 qubits, not of 3 qubits; choose 2 .*evaluate.on=.*n=2",
        ),
        ({"quantity": "tangle", "on": [0, 1]}, "3 qubits, not of 2 qubits$"),
        ({"define": {"q": "p_1111_0000_0000"}, "unitary": True}, "T on qubit 0"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(InputError, match=cause):
        evaluate(oracles.ghz(3), **options)


def test_a_refusal_names_the_quantity_the_gate_and_the_qubit():
    with pytest.raises(NotInvariantError, match=r"^mine is not an invariant") as caught:
        evaluate([1, 0, 0, 0], define={"mine": "x_IX**2 + x_IZ**2"})
    assert (caught.value.gate, caught.value.qubit) == ("S", 1)


def test_the_command(cli, tmp_path):
    (tmp_path / "s").write_text("XXI\nZZI\nIIZ")
    flags = "evaluate s --on 1,0 --cut 0 --quantity pt_moments --define w_1=det(rho)"
    values = {"w_1": 0, "pt_moment_2": 1, "pt_moment_3": 0.25, "p3_ppt": 0.75}
    head = {"n": 2, "on": [1, 0], "cut": [0]}
    assert json.loads(cli(flags, "--json").out) == head | {"values": values}
    assert cli(flags, "--csv").out.split()[1] == '"w_1",0.0'
    assert r"\texttt{w\_1} & $0$" in cli(flags, "--latex").out
    assert "twice" in cli(flags, "w_1=1").err
    assert "NAME=FORMULA" in cli(flags, "tr(rho)").err


@pytest.mark.parametrize("command", ["", "evaluate ", "estimate "])
def test_the_help_lists_each_quantity_with_its_source(cli, capsys, command):
    with pytest.raises(SystemExit):
        cli(f"{command}--help")
    text = " ".join(capsys.readouterr().out.split())
    for name, each in NAMED.items():
        assert f"{name} {each.meaning} ({each.source})" in text


def test_what_floats_cannot_give_is_not_passed_off_as_zero():
    define = {"q": "1e17*tr(rho) + tr(rho**2) - 1e17"}
    with pytest.warns(InputWarning, match="large terms cancel in q.*`exact=True"):
        evaluate([0.6, 0.8], define=define)
    assert evaluate([0.6, 0.8], define=define, exact=True) == {"q": 1}
    state = np.diag([0.9, *[0.1 / 127] * 127])
    with pytest.raises(LimitError, match="q: a determinant is too small for a float"):
        evaluate(state, define={"q": "det(rho)"})


def test_traces_within_traces_take_no_longer_than_side_by_side():
    text = "1"
    for _ in range(40):
        text = f"tr({text}*rho(0)*rho(1)*rho(2))"
    assert evaluate(oracles.ghz(3), define={"q": text})["q"] == pytest.approx(1)
