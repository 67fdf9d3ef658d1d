import itertools
from itertools import pairwise
from math import comb

import pytest
import sympy
from flint import fmpz_mat

from generator import (
    InputError,
    LimitError,
    Polynomial,
    Series,
    dimension,
    enumerate_labels,
    fundamental_forms,
    molien_series,
)
from generator.algebra import molien_weyl
from generator.algebra.rings.choice import ring_of
from tests import oracles

PLAIN = {
    1: [1, 2, 2, 4, 4, 7, 7, 11, 12],
    2: [1, 4, 6, 23, 42, 144, 341, 983],
    3: [1, 8, 24, 206, 1264, 11581],
    4: [1, 16, 110, 2477, 57846, 1786022],
    5: [1, 32, 532, 33944, 2890024],
}
UNITARY = {
    1: [1, 2, 2, 3, 3, 4],
    2: [1, 4, 6, 16, 23, 52],
    3: [1, 8, 24, 148, 649],
    4: [1, 16, 110, 1776],
}
SYMMETRIC = {
    1: PLAIN[1],
    2: [1, 3, 5, 16, 28, 86],
    3: [1, 4, 9, 58, 264],
    4: [1, 5, 17, 204],
    5: [1, 6, 27, 658],
}
FUNDAMENTAL = {
    1: [1, 1, 0, 1, 0, 1, 0, 0, 1],
    2: [1, 3, 2, 11, 13, 56],
    3: [1, 7, 16, 154],
    4: [1, 15, 94],
}


def cells(table):
    return [(n, r, d) for n, row in table.items() for r, d in enumerate(row, start=1)]


@pytest.mark.parametrize(
    ("symmetric", "n", "r", "count"),
    [(False, *cell) for cell in cells(PLAIN)]
    + [(True, *cell) for cell in cells(SYMMETRIC)],
)
def test_reference_counts(symmetric, n, r, count):
    assert dimension(n, r, symmetric=symmetric) == count
    sums = ring_of(symmetric=symmetric).dimensions
    assert sums.by_molien(n, r) == sums.by_partitions(n, r) == count
    assert sum(1 for _ in enumerate_labels(n, r, symmetric=symmetric)) == count


def test_labels_ascend_when_the_cache_overflows(monkeypatch):
    monkeypatch.setattr("generator.algebra.enumeration._CACHED_ROWS", 50)
    labels = list(enumerate_labels(3, 5))
    assert len(labels) == 1264 and all(a < b for a, b in pairwise(labels))


@pytest.mark.parametrize(("n", "r", "count"), cells(UNITARY))
def test_unitary_counts(n, r, count):
    assert dimension(n, r, unitary=True) == count


def test_closed_forms_at_large_sizes():
    assert dimension(1000, 2) == 2**1000
    assert dimension(1000, 2, symmetric=True) == 1001
    assert (
        dimension(200, 3) == (5**200 + 3 * 3**200 + 2 * 2**200) // 6 - (3**200 - 1) // 2
    )
    assert dimension(1, 30, unitary=True) == 16
    assert dimension(5, 3, symmetric=True, unitary=True) == 27  # by Theorem 7


@pytest.mark.parametrize(
    ("n", "r"), [(0, 3), (3, -1), (2.5, 2), (10**9, 3), (3, 10**400)]
)
def test_bad_sizes(n, r):
    with pytest.raises(InputError):
        dimension(n, r)


def test_series_for_one_qubit():
    t = sympy.Symbol("t")
    known = (1 + t**9) / ((1 - t) * (1 - t**2) * (1 - t**4) * (1 - t**6))
    assert molien_series(1).to_sympy() == known


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_series_gives_the_dimensions(n):
    values = molien_series(n).dimensions(500)
    assert values[: len(PLAIN[n]) + 1] == [1, *PLAIN[n]]
    assert values[20] == ring_of().dimensions.by_partitions(n, 20)
    assert values[500] == dimension(n, 500) < comb(4**n + 499, 500)


def test_the_known_unitary_series():
    t = sympy.Symbol("t")
    assert molien_series(1, unitary=True).to_sympy() == 1 / ((1 - t) * (1 - t**2))
    # The degrees of the secondary and the primary invariants; see docs/results.md.
    above = sum(t**d for d in (0, 4, 5, 6, 6, 6, 7, 7, 8, 8, 9, 9, 9, 10, 11, 15))
    below = sympy.prod(1 - t**d for d in (1, 2, 2, 2, 3, 3, 4, 4, 4, 6))
    assert molien_series(2, unitary=True).to_sympy() == above / below


@pytest.mark.parametrize("n", [1, 2])
def test_the_unitary_series_gives_the_dimensions(n):
    expected = [dimension(n, r, unitary=True) for r in range(1, 25)]
    assert molien_series(n, unitary=True).dimensions(24) == [1, *expected]


@pytest.mark.parametrize("n", range(1, molien_weyl.MAX_UNITARY_QUBITS + 1))
def test_the_period_that_the_unitary_series_rests_on(n):
    weights = [[1, *w] for w in itertools.product((-1, 0, 1), repeat=n)]
    simplices = itertools.combinations(weights, n + 1)
    volumes = {int(fmpz_mat(list(rows)).det()) for rows in simplices} - {0}
    assert {molien_weyl.PERIOD % volume for volume in volumes} == {0}
    # Past the 168 degrees that were used.
    values = molien_series(n, unitary=True).dimensions(200)
    assert values == molien_weyl.unitary_dimensions(n, 201)


def test_a_series_knows_its_group():
    unitary, clifford = molien_series(2, unitary=True), molien_series(2)
    assert Series(2, unitary.numerator, unitary.denominator, unitary=True) == unitary
    assert Series(2, clifford.numerator, clifford.denominator) == clifford
    with pytest.raises(InputError, match="n = 2 of the local Clifford group"):
        Series(2, unitary.numerator, unitary.denominator)
    with pytest.raises(InputError, match="n = 2 of the local unitary group"):
        Series(2, clifford.numerator, clifford.denominator, unitary=True)
    assert r"F_{2}^{\mathrm{LU}}(t) = " in unitary._repr_latex_()
    assert "F_{2}(t) = " in clifford._repr_latex_()
    with pytest.raises(LimitError, match=r"dimension\(n, r, unitary=True\)"):
        molien_series(3, unitary=True)


@pytest.mark.parametrize(("n", "r", "count"), cells(FUNDAMENTAL))
def test_fundamental_counts(n, r, count):
    assert len(fundamental_forms(n, r)) == count


@pytest.mark.parametrize(
    ("n", "r", "symmetric"),
    [(1, 12, False), (2, 5, False), (2, 6, False), (2, 6, True), (3, 4, True)],
)
def test_fundamental_labels_are_the_least_that_complete_the_products(n, r, symmetric):
    terms = oracles.symmetric_terms if symmetric else oracles.terms
    basis = {
        k: {
            label: terms(label) for label in enumerate_labels(n, k, symmetric=symmetric)
        }
        for k in range(1, r + 1)
    }
    leading = [min(p) for p in basis[r].values()]
    rows = []
    for k in range(1, r // 2 + 1):
        for f in basis[k].values():
            for g in basis[r - k].values():
                pairs = ((u + v, a * b) for u, a in f.items() for v, b in g.items())
                product = dict(Polynomial.collect(n, pairs).terms)
                rows.append([product.get(m, 0) for m in leading])
    expected, rank = [], fmpz_mat(rows).rank()
    for label, p in basis[r].items():
        rows.append([p.get(m, 0) for m in leading])
        if fmpz_mat(rows).rank() > rank:
            expected.append(label)
            rank += 1
    assert [f.label for f in fundamental_forms(n, r, symmetric=symmetric)] == expected


def test_work_out_of_reach_is_refused():
    with pytest.raises(LimitError, match="1,786,022"):
        fundamental_forms(4, 6)
    with pytest.raises(LimitError, match="products"):
        fundamental_forms(2, 13, symmetric=True)
    with pytest.raises(LimitError, match="limit of 5 qubits"):
        molien_series(9)
