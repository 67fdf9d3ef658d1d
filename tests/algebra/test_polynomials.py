from collections import Counter
from dataclasses import fields, replace
from itertools import combinations_with_replacement, product

import numpy as np
import pytest
import sympy
from flint import fmpz_mat

from generator import (
    LimitError,
    NotInvariantError,
    Polynomial,
    VerificationError,
    build_basis,
    decompose,
    density_symbols,
    enumerate_labels,
    expand,
    index_form,
    pauli_symbols,
    verify,
    verify_polynomial,
)
from generator.algebra import verification
from generator.algebra.fields import unchecked
from tests import oracles


@pytest.mark.parametrize(("n", "r"), [(1, 9), (2, 4), (2, 5), (3, 3), (3, 4)])
def test_invariant_under_real_matrices(rng, n, r):
    rho = oracles.random_density(rng, n)
    images = [
        oracles.conjugate(oracles.random_local_clifford(rng, n), rho) for _ in range(3)
    ]
    x, *others = map(oracles.coordinates, [rho, *images])
    for invariant in build_basis(n, r).invariants:
        p = invariant.polynomial
        assert dict(p.terms) == oracles.terms(invariant.label)
        assert len(p) == invariant.monomials
        assert [p(y) for y in others] == pytest.approx([p(x)] * 3, abs=1e-12)


@pytest.mark.parametrize(("n", "r"), [(1, 4), (1, 9), (2, 3), (2, 4), (3, 2)])
def test_basis_spans_the_average_over_the_whole_group(n, r):
    actions = [
        np.rint(
            [
                oracles.coordinates(oracles.conjugate(u, p)) / 2
                for p in oracles.PAULIS.values()
            ]
        )
        for u in oracles.cliffords()
    ]
    group = (oracles.kron(each) for each in product(actions, repeat=n))
    images, signs = map(np.array, zip(*((abs(g).argmax(1), g.sum(1)) for g in group)))
    assert len({(*i, *s) for i, s in zip(images, signs)}) == 24**n
    averages, seen = [], set()
    for monomial in combinations_with_replacement(range(4**n), r):
        if monomial not in seen:
            moved = zip(*np.sort(images[:, monomial]).T.tolist())
            total = Counter()
            for image, sign in zip(moved, signs[:, monomial].prod(1).tolist()):
                total[image] += sign
            averages.append(total)
            seen.update(total)
    ours = [dict(expand(label).terms) for label in enumerate_labels(n, r)]

    def rank(polynomials):
        monomials = set().union(*polynomials)
        return fmpz_mat(
            [[int(p.get(m, 0)) for m in monomials] for p in polynomials]
        ).rank()

    assert rank(averages) == rank(ours) == rank(averages + ours) == len(ours)


@pytest.mark.parametrize(
    ("n", "r", "count"), [(3, 3, 541), (3, 4, 9928), (3, 5, 132_049), (4, 4, 648_640)]
)
def test_reference_monomial_counts(n, r, count):
    basis = build_basis(n, r)
    assert (basis.monomials, basis.expanded) == (count, count <= 20_000)


def test_the_determinant():
    x = sympy.Matrix(4, 4, pauli_symbols(2))
    assert expand("123/123").to_sympy() == sympy.expand(6 * x[1:, 1:].det())


@pytest.mark.parametrize(
    "label", ["0111112223", "011/123", "123/213", "1122/0123", "00"]
)
def test_text_and_entries_agree_with_the_definition(rng, label):
    p = expand(label)
    assert sympy.expand(sympy.sympify(str(p)) - p.to_sympy()) == 0
    rho = oracles.random_density(rng, p.n)
    number = p.to_sympy(variables="rho").xreplace(
        dict(zip(density_symbols(p.n), rho.ravel()))
    )
    assert complex(number) == pytest.approx(
        oracles.value(label, oracles.coordinates(rho)), abs=1e-11
    )


@pytest.mark.parametrize(
    "label", [*enumerate_labels(2, 4), "112233/011123", "213/123/101"]
)
def test_index_form_read_literally(rng, label):
    x = rng.normal(size=4 ** len(label.split("/")))
    total = oracles.index_form_value(index_form(label), x)
    assert total == pytest.approx(oracles.value(label, x))


@pytest.mark.parametrize(
    "label", ["011/101/123", "123/011/123", "0011/1122", "0123/1023"]
)
def test_symmetric_expansion(label):
    assert dict(expand(label, symmetric=True).terms) == oracles.symmetric_terms(label)


def test_huge_expansions_are_refused():
    with pytest.raises(LimitError, match="monomials"):
        expand("/".join(["1122"] * 20))
    with pytest.raises(LimitError, match="products"):
        expand("/".join(["1122"] * 5)).to_sympy(variables="rho")


def passes(polynomial, **options):
    try:
        verify_polynomial(polynomial, **options)
    except VerificationError:
        return False
    return True


def test_the_papers_unsigned_polynomials_are_rejected():
    labels = map("/".join, product(["000", "011", "101", "110", "123"], repeat=3))
    classes = set(map(oracles.least_label, labels))
    unsigned = [
        Polynomial.collect(3, oracles.terms(k, signed=False).items()) for k in classes
    ]
    assert (len(unsigned), sum(map(passes, unsigned))) == (37, 15)


def test_any_one_flipped_sign_is_rejected():
    p = expand("011/101/123")
    assert passes(p) and not passes(p, symmetric=True)
    for k, (monomial, c) in enumerate(p.terms):
        assert not passes(
            replace(p, terms=(*p.terms[:k], (monomial, -c), *p.terms[k + 1 :]))
        )


def damaged(right, **changes):
    """What a fault in the package could make, and no constructor would."""
    values = {each.name: getattr(right, each.name) for each in fields(right)}
    return unchecked(type(right), **values | changes)


@pytest.mark.parametrize("form", ["expanded", "compact"])
def test_a_damaged_basis_is_rejected(form):
    basis = build_basis(3, 3, form=form)
    first, second, *rest = basis.invariants
    for invariants, cause in [
        ((first, *rest), "dimension is 24"),
        ((first, first, *rest), "overlaps"),
    ]:
        with pytest.raises(VerificationError, match=cause):
            verify(damaged(basis, invariants=invariants))
    with pytest.raises(VerificationError, match="swapping"):
        verify(damaged(basis, invariants=(second,), symmetric=True))


def test_a_polynomial_under_the_wrong_label_is_rejected():
    basis = build_basis(select=["011/011"])
    wrong = damaged(basis.invariants[0], polynomial=expand("011/101"))
    with pytest.raises(VerificationError, match="not that of its form"):
        verify(replace(basis, invariants=(wrong,)))


def test_the_row_proof_rejects_unsigned_rows(monkeypatch):
    signed = verification.row_images
    monkeypatch.setattr(
        verification, "row_images", lambda row: [(k, 1) for k, _ in signed(row)]
    )
    with pytest.raises(VerificationError, match="signed sum of the row 123"):
        verify(build_basis(2, 3, form="compact"))


def test_decompose_knows_a_coefficient_in_any_spelling():
    (i, x, y, z), root, t = pauli_symbols(1), sympy.sqrt(2), sympy.Symbol("t")
    one = sympy.cos(t) ** 2 + sympy.sin(t) ** 2
    found = decompose(x**2 / (1 + root) + (root - 1) * (y**2 + z**2))
    assert list(found) == ["11"] and float(found["11"]) == pytest.approx(2**0.5 - 1)
    assert list(decompose(one * x**2 + y**2 + z**2 + (one - 1) * i * x)) == ["11"]
    with pytest.raises(NotInvariantError):
        decompose(x**2 / (1 + root) + (root - 1 + root / 10**30) * (y**2 + z**2))
