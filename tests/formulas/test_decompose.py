"""Formulas in forms and in diagrams, against plain matrices."""

import json
import pickle
import random
from collections import Counter

import numpy as np
import pytest
import sympy

from generator import (
    InputError,
    InputWarning,
    LimitError,
    NotInvariantError,
    build_basis,
    decompose,
    density_symbols,
    enumerate_labels,
    evaluate,
    expand,
    pauli_symbols,
)
from tests import oracles
from tests.formulas import matrices
from tests.formulas.matrices import RandomFormulas, sum_value


def gate_on(gate, qubit, n):
    own = np.diag([1, np.exp(1j * np.pi / 4)]) if gate == "T" else oracles.unitary(gate)
    return oracles.kron([own if k == qubit else np.eye(2) for k in range(n)])


@pytest.mark.parametrize(("n", "degree"), [(1, 6), (2, 4), (3, 3)])
@pytest.mark.parametrize("free", [False, True])
def test_random_formulas(rng, n, degree, free):
    """Each is written out rightly, or refused for a reason that matrices confirm."""
    formulas, seen = RandomFormulas(random.Random(n), n, free), Counter()
    for _ in range(80):
        (text, value), rho = formulas.number(degree), oracles.random_density(rng, n)
        try:
            found = decompose(text, n=n)
        except NotInvariantError as error:
            rho = 1.3 * rho  # the trace is a variable like the others
            turned = oracles.conjugate(gate_on(error.gate, error.qubit, n), rho)
            assert free and abs(value(turned) - value(rho)) > 1e-12, text
            seen["changed"] += 1
            continue
        except InputError as error:
            assert "complex" in str(error) and abs(np.imag(value(rho))) > 1e-12, text
            text, found = f"im({text})", None
            expected = np.imag(value(rho))
            if free:
                continue
            found = decompose(text, n=n)
        else:
            expected = value(rho)
        seen["read"] += 1
        expected = pytest.approx(expected, abs=1e-11)
        assert sum_value(found, rho) == expected, text
        assert evaluate(rho, define={"q": text})["q"] == expected, text
        if not free:
            assert sum_value(decompose(text, n=n, unitary=True), rho) == expected, text
    assert seen["read"] > 20 and (seen["changed"] > 3) == free


@pytest.mark.parametrize("k", [3, 4])
def test_moments_of_the_partial_transpose_of_four_qubits(rng, k):
    rho = oracles.random_density(rng, 4)
    expected = matrices.moment(matrices.transposed(rho, [1, 3]), k)
    for unitary in (False, True):
        found = decompose(f"tr(pt(rho, 1, 3)**{k})", n=4, unitary=unitary)
        assert set(found) <= set(enumerate_labels(4, k, unitary=unitary))
        values = evaluate(rho, select=list(found))
        total = sum(float(c) * values[label] for label, c in found.items())
        assert total == pytest.approx(expected)


def test_the_trace_of_three_pairs_is_real_and_one_with_the_whole_state_is_not(rng):
    rho = oracles.random_density(rng, 3)
    ab, bc, ac = (matrices.reduced(rho, k).whole for k in ([0, 1], [1, 2], [0, 2]))
    assert abs(np.trace(ab @ bc @ ac).imag) < 1e-16
    assert decompose("im(tr(rho(0,1)*rho(1,2)*rho(0,2)))", n=3) == {}
    found = decompose("im(tr(rho(0,1)*rho(1,2)*rho))", n=3)
    assert found and sum_value(found, rho) == pytest.approx(
        np.trace(ab @ bc @ rho).imag
    )


def test_text_agrees_with_sympy_in_the_entries():
    rho = density_symbols(2)
    assert decompose("det(rho)", n=2) == decompose(rho.det(), n=2)


def test_a_few_qubits_out_of_many():
    found = decompose("tr(rho(3, 150)**4)", n=200, unitary=True)
    pair = decompose("tr(rho**4)", n=2, unitary=True)
    rows = [label.split("/") for label in found]
    assert {f"{own[3]}/{own[150]}": c for own, c in zip(rows, found.values())} == pair


@pytest.mark.parametrize("n", [2, 10])
def test_the_gate_is_named_at_any_size(n):
    for text in ("tr(rho*pt(rho, 1))", f"x_IZ{'I' * (n - 2)}*tr(rho**3)"):
        with pytest.raises(NotInvariantError, match="on qubit 1 changes it"):
            decompose(text, n=n)


def test_what_is_too_large_to_decide_is_not_called_changed():
    with pytest.raises(LimitError, match=r"on qubit 0.* undecided.*no_limit=True"):
        decompose("tr(rho*pt(rho, 0)) - tr(pt(rho, 0)*rho)", n=12)
    with pytest.raises(LimitError, match=r"at column 1, .*write re\(...\)"):
        decompose("tr(rho(0, 1)*rho(1, 2)*rho**2*flip(rho))", n=12)


def test_only_the_cliffords_keep_a_sum_of_fourth_powers():
    x = pauli_symbols(2)
    for polynomial in ("p_0000_1111", sum(each**4 for each in x[1:4])):
        with pytest.raises(NotInvariantError, match="T on qubit 1") as caught:
            decompose(polynomial, unitary=True)
        assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
    assert decompose("p_1111 + p_1122", unitary=True) == {"aabb": 1}


def test_diagrams_with_symbols_as_coefficients():
    a = sympy.Symbol("a")
    first, second = (expand(k).to_sympy() for k in ("aabb/abab", "aabb/aabb"))
    found = decompose(a * first + sympy.sqrt(2) * second, unitary=True)
    assert found == {"aabb/aabb": sympy.sqrt(2), "aabb/abab": a}


def test_the_result_in_sympy_goes_back_in():
    found = decompose("1 - tr(rho(1)**2)", n=2, unitary=True)
    u, v = sympy.symbols("u_00_00 u_00_aa")
    assert sympy.expand(found.to_sympy()) == 1 - u / 2 - v / 2
    assert decompose(found.to_sympy(), unitary=True) == found
    assert r"- \frac{1}{2} u^{00/aa}" in found._repr_latex_()
    assert pickle.loads(pickle.dumps(found)).to_sympy() == found.to_sympy()


def test_a_selection_warns_that_it_drops_the_coefficients():
    found = decompose("1 - tr(rho**2)", n=1)
    with pytest.warns(InputWarning, match="drops its coefficients.*`define=") as caught:
        assert build_basis(select=found).labels == ("00", "11")
    assert caught[0].filename == __file__
    with pytest.warns(InputWarning, match="define="):
        evaluate([1, 0], select=found)
    # The way out that it names also works where there is a constant term.
    assert "[label for label in decompose(...) if label]" in str(caught[0].message)
    assert build_basis(select=[k for k in found if k]).labels == ("00", "11")


def test_a_mistyped_symbol_gets_a_warning():
    xx, a = sympy.symbols("XX a")
    with pytest.warns(InputWarning, match="no symbol is a coordinate.*'XX'.* x_XX"):
        assert decompose(xx**2, n=2) == {"": xx**2}
    with pytest.warns(InputWarning, match="no symbol is a coordinate"):
        decompose(a, n=2)
    with pytest.warns(InputWarning, match="'XX' is no coordinate"):
        decompose(pauli_symbols(2)[0] * xx)
    assert decompose(pauli_symbols(2)[0] * a) == {"0/0": a}


def test_the_command(cli, rng):
    rho = oracles.random_density(rng, 3)
    expected = pytest.approx(matrices.moment(matrices.reduced(rho, [0, 1]).own, 3))
    out = cli("decompose tr(rho(0,1)**3) --n 3 --unitary").out
    assert "u_aaa_aaa_000" in out
    assert evaluate(rho, define={"q": out})["q"] == expected
    terms = json.loads(cli("decompose tr(rho(0,1)**3) --n 3 --json").out)["terms"]
    assert sum_value({label: c for c, [label] in terms}, rho) == expected
    terms = json.loads(cli("decompose -p_11/4+1 --json").out)["terms"]
    assert terms == [["1", []], ["-1/4", ["11"]]]
    assert cli("decompose p_11-p_11").out == "0\n"
    refused = cli("decompose tr(rho)")
    assert refused.status == 2 and "give --n" in refused.err
