"""Relations and rewriting, against values, published counts and Macaulay2."""

import subprocess
from collections import Counter
from math import gcd, prod

import numpy as np
import pytest
import sympy

from generator import (
    InputError,
    LimitError,
    NotInvariantError,
    decompose,
    enumerate_labels,
    evaluate,
    expand,
    fundamental_forms,
    pauli_symbols,
    relations,
)
from tests import oracles, unitary_oracles

TANGLE_SQUARED = "8*(tr(rho(0,1)*flip(rho(0,1)))**2 - tr((rho(0,1)*flip(rho(0,1)))**2))"


def points_for(rng, n, pure):
    if pure:
        return oracles.pure_points(rng, n, 3)
    return rng.integers(-9, 10, (3, 4**n)).astype(object)


def value(terms, points):
    """A sum of products of labels, at each point."""
    labels = {label for product in terms for label in product}
    known = {label: unitary_oracles.label_at(label, points) for label in labels}
    return sum(
        (c * prod(known[label] for label in product) for product, c in terms.items()),
        np.zeros(len(points), dtype=object),
    )


@pytest.mark.parametrize("unitary", [False, True])
@pytest.mark.parametrize(("n", "r"), [(1, "1-9"), (2, "1-5"), (3, 4)])
def test_each_dropped_label_is_written_in_the_kept_ones(rng, n, r, unitary):
    kept = list(enumerate_labels(n, r, pure=True, unitary=unitary))
    dropped = [k for k in enumerate_labels(n, r, unitary=unitary) if k not in kept]
    found = relations(n, r, pure=True, unitary=unitary)
    assert [next(iter(each)) for each in found] == [(label,) for label in dropped]
    points = points_for(rng, n, True)
    for each in found:
        (first,), *others = each
        assert all(label in kept and label < first for (label,) in others)
        assert gcd(*each.values()) == 1 and each[first,] > 0
        assert not value(each, points).any()


def test_28_forms_vanish_on_three_pure_qubits():
    assert sum(len(each) == 1 for each in relations(3, 4, pure=True)) == 28


@pytest.mark.parametrize(
    ("n", "top", "options", "counts"),
    [
        (1, 24, {}, {18: 1}),
        (1, 24, {"pure": True}, {18: 1}),
        (2, 9, {}, {8: 1}),
        (2, 10, {"unitary": True}, {8: 1, 10: 3}),
        (3, 14, {"unitary": True, "pure": True}, {12: 1}),
    ],
)
def test_the_relations_of_the_specification(rng, n, top, options, counts):
    found = relations(n, range(1, top + 1), fundamental=True, **options)
    assert Counter(each.degree for each in found) == counts
    generators = {k.label for k in fundamental_forms(n, "1-9", **options)}
    points = points_for(rng, n, "pure" in options)
    for each in found:
        assert {label for product in each for label in product} <= generators
        assert gcd(*each.values()) == 1 and not value(each, points).any()
    last = relations(n, max(counts), fundamental=True, **options)
    assert last == found[-counts[max(counts)] :]


def polynomial_text(label, zero):
    terms = expand(label).terms if label.islower() else oracles.terms(label).items()
    return "+".join(
        f"({c})" + "".join(f"*x_{k}" for k in monomial)
        for monomial, c in terms
        if zero.isdisjoint(monomial)
    )


@pytest.mark.exhaustive
@pytest.mark.parametrize(
    ("n", "top", "options"),
    [
        (1, 20, {"fundamental": True}),
        (1, 20, {"fundamental": True, "pure": True}),
        (2, 11, {"fundamental": True, "unitary": True}),
        (2, 4, {"pure": True}),
    ],
)
def test_macaulay2_finds_the_same_ideal(need, tmp_path, n, top, options):
    """It takes each degree's kernel from the polynomials, and then a least set."""
    need("M2")
    generators = "fundamental" in options
    kind = {key: True for key in options if key != "fundamental"}
    if generators:
        labels = [k.label for k in fundamental_forms(n, "1-9", **kind)]
        degrees = range(1, top + 1)
    else:
        labels, degrees = list(enumerate_labels(n, top)), [top]
    # Rotations can make T diagonal.
    zero = {6, 7, 9, 11, 13, 14} if "unitary" in options else set()
    if "unitary" in options:
        labels = labels[1:]  # the trace is a variable of its own, and in no relation
    ours = [
        "+".join(
            f"({c})" + "".join(f"*y_{labels.index(k)}" for k in product)
            for product, c in each.items()
        )
        for each in relations(n, degrees, **options)
    ]
    # Pure states are cut out by the minors of rho, so the field must have an i.
    entries = ("{1,0},{0,1}", "{0,1},{1,0}", "{0,-i},{i,0}", "{1,0},{0,-1}")
    paulis = "{" + ",".join("matrix{" + each + "}" for each in entries) + "}"
    words = "P" if n == 1 else "flatten table(P, P, (a, b) -> a ** b)"
    script = f"""
        K = ZZ/32009; i = first select(apply(32009, k -> k_K), k -> k^2 == -1);
        R = K[x_0 .. x_{4**n - 1}]; P = apply({paulis}, m -> m ** R); W = {words};
        rho = sum(#W, k -> x_k * W#k);
        Q = {"R / minors(2, rho)" if "pure" in options else "R"};
        invariants = {{{",".join(polynomial_text(k, zero) for k in labels)}}};
        S = K[y_0 .. y_{len(labels) - 1},
            Degrees => {{{",".join(str(len(k.split("/")[0])) for k in labels)}}}];
        f = map(Q, S, invariants);
        theirs = ideal flatten apply({{{",".join(map(str, degrees))}}}, d -> (
            B := basis(d, S);
            if numcols B < 2 then {{0_S}} else
            flatten entries (B * gens ker lift(last coefficients f B, K))));
        ours = ideal({",".join(ours)});
        within = (I, J) -> gens I % gb(J, DegreeLimit => {top}) == 0;
        print(within(ours, theirs) and within(theirs, ours), numcols mingens theirs);
    """
    (tmp_path / "check.m2").write_text(script)
    printed = subprocess.check_output(["M2", "--script", "check.m2"], cwd=tmp_path)
    assert printed.decode().strip() == f"(true, {len(ours)})"


@pytest.mark.parametrize("fundamental", [False, True])
@pytest.mark.parametrize("pure", [False, True])
@pytest.mark.parametrize(
    ("formula", "n", "unitary"),
    [
        ("2 - tr(rho**5)/3 + p_1111*det(rho)", 1, False),
        ("det(pt(rho, 1)) + tr(rho(0)**3)", 2, True),
        ("p_0123_1023**2 - 5*p_1122_1212", 2, False),
        (TANGLE_SQUARED, 3, True),
        ("tr(rho(0, 2)**3)*tr(rho(1)) + p_011_101_123", 3, False),
    ],
)
def test_a_decomposition_has_the_value_of_its_formula(
    rng, formula, n, unitary, pure, fundamental
):
    options = {"unitary": unitary, "pure": pure}
    found = decompose(formula, n=n, fundamental=fundamental, **options)
    terms = found if fundamental else {(k,) * bool(k): c for k, c in found.items()}
    labels = {label for product in terms for label in product}
    degrees = {len(label.partition("/")[0]) for label in labels}
    listed = fundamental_forms if fundamental else enumerate_labels
    assert labels <= set(map(str, listed(n, degrees, **options)))
    psi = oracles.random_vector(rng, n)
    rho = oracles.projector(psi) if pure else oracles.random_density(rng, n)
    expected = evaluate(rho, define={"a": formula})["a"]  # by products of matrices
    floats = {product: float(c) for product, c in terms.items()}
    assert value(floats, oracles.coordinates(rho)[None]) == pytest.approx([expected])
    assert evaluate(rho, define={"a": found})["a"] == pytest.approx(expected)


def test_the_first_term_of_a_relation_is_never_used():
    [relation] = relations(2, 8, fundamental=True, unitary=True)
    first, *others = relation
    assert first == ("0aaa/a0aa",) * 2
    found = decompose("u_0aaa_a0aa**2", fundamental=True, unitary=True)
    assert found == {product: -relation[product] for product in others}
    assert decompose(relation.to_sympy(), fundamental=True, unitary=True) == {}
    assert decompose("u_aa_aa*u_00_aa**2", fundamental=True, unitary=True) == {
        ("00/aa", "00/aa", "aa/aa"): 1
    }


def test_a_formula_on_few_qubits_out_of_many():
    two = decompose("det(rho)", n=2, fundamental=True)
    many = decompose("det(rho(3, 17))", n=20, fundamental=True)

    def cut(label):
        return "/".join(label.split("/")[k] for k in (3, 17))

    assert {tuple(map(cut, product)): c for product, c in many.items()} == two


def test_symbols_and_roots_in_the_coefficients():
    (i, x, y, z), t = pauli_symbols(1), sympy.Symbol("t")
    one, length = sympy.cos(t) ** 2 + sympy.sin(t) ** 2, x**2 + y**2 + z**2
    expression = (t + sympy.sqrt(2)) * length**2 + (one - 1) * expand("1111").to_sympy()
    found = decompose(expression + t * i, fundamental=True, unitary=True)
    assert found == {("0",): t, ("aa", "aa"): t + sympy.sqrt(2)}
    assert decompose(t * (length - i**2), pure=True) == {}


def test_refusals():
    with pytest.raises(InputError, match="pure=True` for their identities"):
        relations(2, 8)
    with pytest.raises(LimitError, match="up to degree 11 on 2 qubits"):
        relations(2, 12, fundamental=True)
    with pytest.raises(LimitError, match="up to degree 6 on 3 qubits"):
        relations(3, 7, pure=True, unitary=True)
    with pytest.raises(LimitError, match="up to 8 qubits"):
        decompose("tr(rho(0)**2)", n=9, pure=True)
    with pytest.raises(NotInvariantError, match="T on qubit 0"):
        decompose("p_1111", pure=True, unitary=True)
    with pytest.raises(InputError, match="amplitudes are not read"):
        decompose(expand("11").to_sympy(variables="psi"), n=1, pure=True)
