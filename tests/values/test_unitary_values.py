"""Local unitary invariants on states, against ``numpy.einsum`` on real matrices."""

import json
from itertools import product
from pathlib import Path
from string import ascii_lowercase

import numpy as np
import pytest
import sympy

from generator import Diagram, InputError, LimitError, as_state, evaluate
from generator.values import contractions, rounding
from generator.values.rounding import error_bounds, without_dust
from tests import oracles
from tests import unitary_oracles as truth
from tests.unitary_oracles import invariant_at as expected

PAIRS = "".join(letter * 2 for letter in ascii_lowercase)


def chain(k):
    """The label of Tr (T T^t)^k."""
    return f"{PAIRS[: 2 * k]}/{PAIRS[1 : 2 * k]}a"


def random_label(rng, n, r):
    def row(k):
        letters = (PAIRS[: k - k % 2] + "a" * (k % 2)).ljust(r, "0")
        return "".join(rng.permutation(list(letters)))

    return "/".join(map(row, rng.choice([0, *range(2, r + 1), r, r], n)))


def integers(count):
    return np.random.default_rng(0).integers(-40, 40, count)


@pytest.fixture(params=["contractions", "forms"])
def either_route(request, monkeypatch):
    for module in (contractions, rounding):
        wins = request.param == "contractions"
        monkeypatch.setattr(module, "contraction_wins", lambda _, wins=wins: wins)


@pytest.mark.usefixtures("either_route")
@pytest.mark.parametrize("symmetric", [False, True])
def test_diagrams_in_any_order(rng, symmetric):
    zeros = 0
    for n, r in ((1, 6), (2, 5), (2, 7), (3, 4), (3, 5), (4, 4)):
        rho = oracles.random_density(rng, n)
        state, x = as_state(rho), oracles.coordinates(rho)
        for label in (random_label(rng, n, r) for _ in range(8)):
            if expected(label, integers(4**n), symmetric) == 0:
                zeros += 1
                with pytest.raises(InputError, match="is zero"):
                    evaluate(state, select=[label], symmetric=symmetric)
            else:
                found = evaluate(state, select=[label], symmetric=symmetric)
                value = expected(label, x, symmetric)
                assert found == {label: pytest.approx(value, rel=1e-9, abs=0)}
    assert 0 < zeros < 24


@pytest.mark.parametrize(
    ("n", "top", "options", "count"),
    [
        (2, 5, {}, 1 + 4 + 6 + 16 + 23),
        (2, 6, {"fundamental": True}, 1 + 3 + 2 + 4 + 1 + 4),
        (3, 3, {}, 1 + 8 + 24),
        (3, 3, {"symmetric": True}, 1 + 4 + 9),
    ],
)
def test_whole_degrees(rng, n, top, options, count):
    code = oracles.random_code(rng, n, n)
    rho, u = oracles.random_density(rng, n), truth.random_local_unitary(n, rng)
    for state, matrix in ((oracles.conjugate(u, rho), rho), (code, None)):
        x = oracles.coordinates(oracles.code_density(code) if matrix is None else rho)
        values = evaluate(state, range(1, top + 1), unitary=True, **options)
        symmetric = "symmetric" in options
        assert len(values) == count
        assert values == pytest.approx({k: expected(k, x, symmetric) for k in values})
        assert set(map(type, values.values())) == {int if matrix is None else float}


@pytest.mark.parametrize("symmetric", [False, True])
def test_codes_and_exact_states(rng, symmetric):
    labels = ["aabb/abab/abba", "aabb/00aa/0000", "aaabb/ababa/0aa00", "0aaa/a0aa/aa00"]
    for state in (oracles.ghz(3), ["XXI", "ZZI", "IIY"], ["XYZ", "ZZI"]):
        x = oracles.coordinates(oracles.code_density(state))
        values = {k: round(expected(k, x, symmetric)) for k in labels}
        assert evaluate(state, select=labels, symmetric=symmetric) == values
    psi = np.array([1, 2, 0, 2j, 4, 0, 0, 0]) / 5
    x = oracles.coordinates(oracles.projector(psi))
    text = "(|000> + 2|001> + 2i|011> + 4|100>)/5"
    found = evaluate(text, select=labels, symmetric=symmetric, exact=True)
    assert all(value.is_Rational for value in found.values())
    assert {k: float(v) for k, v in found.items()} == pytest.approx(
        {k: expected(k, x, symmetric) for k in labels}
    )


def test_symbols():
    p = sympy.Symbol("p", real=True)
    singlet = sympy.Matrix([0, 1, -1, 0])
    werner = p * singlet * singlet.T / 2 + (1 - p) * sympy.eye(4) / 4  # T = -p
    found = evaluate(werner, "2-4", unitary=True, fundamental=True, nonzero=True)
    assert found == {"aa/aa": 3 * p**2, "aaa/aaa": -6 * p**3, "aabb/abab": 3 * p**4}


def test_a_large_code():
    # Each pair of qubits of GHZ has T = diag(0, 0, 1).
    label, ghz = "aabb/abab" + "/0000" * 58, oracles.ghz(60)
    assert evaluate(ghz, select=[label]) == {label: 1}
    assert evaluate(ghz, select=[label], symmetric=True) == {label: 60 * 59 // 2}
    whole = evaluate(oracles.ghz(16), 2, unitary=True, nonzero=True)
    assert len(whole) == 2**15 and whole["aa/aa" + "/00" * 14] == 1


def test_a_high_degree_keeps_its_value_and_no_more(rng):
    u = truth.random_local_unitary(2, rng)
    bell = oracles.conjugate(u, oracles.code_density(["XX", "ZZ"]))
    with_vector = "aabb/a0a0"  # its Bloch vectors are 0, but for rounding
    values = evaluate(bell, select=[chain(26), with_vector, "1111/1111"])
    assert values[chain(26)] == pytest.approx(3) and values[with_vector] != 0
    assert without_dust(as_state(bell), values, symmetric=False)[with_vector] == 0
    kept = evaluate(bell, select=list(values), nonzero=True)
    assert list(kept) == ["1111/1111", chain(26)]


@pytest.mark.usefixtures("either_route")
@pytest.mark.parametrize("symmetric", [False, True])
def test_bounds_hold_at_the_corners(rng, symmetric):
    labels = ["aaabb/ababa", "0aaa/a0aa", "aabb/abab", "0aabab/0a0aa0"]
    states = oracles.random_density(rng, 2), oracles.code_density(["XX", "ZZ"])
    corners = np.array([(0, *signs) for signs in product((-1, 1), repeat=15)])[::37]
    for rho, label, error in product(states, labels, (1e-6, 0.1)):
        x = oracles.coordinates(rho)
        bound = error_bounds(as_state(rho), error, symmetric=symmetric)
        moved = expected(label, x + error * corners, symmetric)
        most = np.abs(moved - expected(label, x, symmetric)).max()
        assert most <= bound(Diagram.parse(label)) < 1000 * error


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"select": ["11/11"], "unitary": True}, "label of a local Clifford"),
        ({"select": ["aaa/000"]}, "is zero"),
        (
            {"select": ["aa/aa"], "fundamental": True},
            "goes with `r=`, not with `select=",
        ),
        ({"quantity": "purity", "fundamental": True}, "not with `quantity="),
        ({"quantity": "magic", "unitary": True}, "not a local unitary invariant"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(InputError, match=cause):
        evaluate([1, 0, 0, 0], **options)


def test_limits(monkeypatch):
    dense, label = [1, 0, 0, 0], chain(5)
    for state, options in ((["XX", "ZZ"], {}), (dense, {"exact": True})):
        with pytest.raises(LimitError, match=r"is a sum of [\d,]+ forms"):
            evaluate(state, select=[chain(10)], **options)
    rows = "aabb/abab/abba/0aaa/a0aa/aa0a/aaa0/aa00/a0a0/0a0a"
    with pytest.raises(LimitError, match=r"has at least \d,\d{3},\d{3} images"):
        evaluate(oracles.ghz(10), select=[rows], symmetric=True)
    with pytest.raises(LimitError, match="choosing the diagrams"):
        evaluate(dense, 20, unitary=True)
    for name, cause in (
        ("values.contractions.MAX_NUMBERS", "holds"),
        ("costs.values.MAX_CONTRACTIONS", "contracting the diagrams needs"),
    ):
        with monkeypatch.context() as patch:
            patch.setattr(f"generator.{name}", 10)
            with pytest.raises(LimitError, match=cause):
                evaluate(dense, select=[label])
            assert evaluate(dense, select=[label], no_limit=True) == {label: 1}


def test_the_command_says_which_group(cli):
    Path("bell").write_text("XX,ZZ")
    found = cli("evaluate bell --r 4 --unitary --fundamental --nonzero --json").out
    head = {"n": 2, "r": 4, "fundamental": True, "unitary": True}
    assert json.loads(found) == head | {"values": {"aabb/abab": 3}}
    for labels, group, heading in (
        ("u_aa_aa 00/00", "unitary", "Diagram"),
        ("00/00 --unitary --symmetric", "unitary", "Symmetric diagram"),
        ("aa/aa 11/11", "Clifford and local unitary", "Label"),
        ("00/00 11/11", "Clifford", "Form"),
    ):
        command = f"evaluate bell --select {labels}"
        latex, head = cli(command, "--latex").out, json.loads(
            cli(command, "--json").out
        )
        assert f"of local {group} invariants" in latex and f"\n{heading} &" in latex
        assert head.get("unitary", False) == (group == "unitary")
        for text in (latex, cli(command).err):
            assert ("Levi-Civita" in text) == ("aa" in labels)
