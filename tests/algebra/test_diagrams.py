"""Diagrams one at a time, against sums over all values of their indices."""

import random
from collections import Counter
from itertools import permutations, product

import numpy as np
import pytest
from sympy import LeviCivita

from generator import (
    Diagram,
    InputError,
    LimitError,
    enumerate_labels,
    expand,
    fundamental_forms,
    index_form,
)
from generator.algebra.diagrams import parse_label
from generator.algebra.unitary import sums
from generator.algebra.unitary.bases import choose_diagrams
from generator.algebra.unitary.classes import least_diagram, least_diagrams
from generator.algebra.unitary.contraction import contraction
from generator.progress import silent

EPSILON = np.array([int(LeviCivita(*k)) for k in product(range(3), repeat=3)])


def random_rows(rng, n, r):
    def row():
        size = rng.choice([0, *range(2, r + 1), r, r])
        letters = rng.sample("abcdqz", size // 2)
        cells = (letters * 2 + letters[: size % 2] + ["0"] * r)[:r]
        return "".join(rng.sample(cells, r))

    return tuple(row() for _ in range(n))


def cases(sizes, count):
    rng = random.Random(20)
    return [random_rows(rng, n, r) for n, r in sizes for _ in range(count)]


def row_terms(row):
    """Every filling of a row with digits, and its product of deltas and epsilon."""
    for digits in product(*([0] if k == "0" else [1, 2, 3] for k in row)):
        weight = 1
        for letter in set(row) - {"0"}:
            a, b, *c = [d - 1 for d, k in zip(digits, row) if k == letter]
            weight *= int(EPSILON[9 * a + 3 * b + c[0]]) if c else a == b
        if weight:
            yield digits, weight


def by_brute_force(rows):
    terms = Counter()
    for choice in product(*map(row_terms, rows)):
        matrix, weights = zip(*choice)
        monomial = sorted(int("".join(map(str, column)), 4) for column in zip(*matrix))
        terms[tuple(monomial)] += int(np.prod(weights))
    return tuple(sorted(term for term in terms.items() if term[1]))


def renamed(row):
    names = dict(zip(dict.fromkeys(row.replace("0", "")), "abcdef"))
    return "".join(names.get(k, "0") for k in row)


def least_by_brute_force(rows):
    return min(
        tuple(renamed("".join(row[j] for j in order)) for row in rows)
        for order in permutations(range(len(rows[0])))
    )


SMALL = cases([(1, 6), (2, 4), (2, 5), (2, 6), (3, 4), (3, 5), (4, 3)], 8)


def test_the_expansion_is_the_sum_over_all_indices():
    for rows in SMALL:
        assert expand(Diagram(rows)).terms == by_brute_force(rows), rows


def test_the_least_label_and_its_sign():
    for rows in SMALL:
        least, sign = least_diagram(rows)
        assert least == least_by_brute_force(rows), rows
        signed = tuple((m, sign * c) for m, c in by_brute_force(least) if sign)
        assert signed == by_brute_force(rows), rows


@pytest.mark.parametrize(("n", "r"), [(1, 7), (2, 5), (3, 3)])
def test_every_class_is_listed_once_unless_it_is_zero(n, r):
    every = {renamed("".join(row)) for row in product("0abc", repeat=r)}
    rows = [
        row
        for row in every
        if sorted(Counter(row.replace("0", "")).values())[:-1].count(3) == 0
        and all(row.count(k) in (2, 3) for k in row if k != "0")
    ]
    starts = {
        least_by_brute_force((row,))[0] for row in rows if list(row) == sorted(row)
    }
    classes = set(map(least_by_brute_force, product(starts, *[rows] * (n - 1))))
    listed = list(least_diagrams(n, r))
    assert listed == sorted(classes.intersection(listed))
    assert not any(map(by_brute_force, classes.difference(listed)))


def test_a_symmetric_sum_has_each_different_polynomial_once():
    for rows in [*cases([(2, 6), (3, 4), (3, 5)], 8), ("aabb", "abab", "0000")]:
        total = Counter()
        different = set(map(by_brute_force, set(permutations(rows))))
        for terms in different:
            total.update(dict(terms))
        expected = tuple(sorted(term for term in total.items() if term[1]))
        diagram = Diagram(rows)
        assert expand(diagram, symmetric=True).terms == expected, rows
        assert bool(sums.zero_reason(diagram, symmetric=True)) == (not expected)
        by_forms = Counter()
        for c, form in sums.as_symmetric_forms(diagram):
            by_forms.update({m: c * k for m, k in expand(form, symmetric=True).terms})
        assert by_forms == dict(expected), rows
        if expected:
            assert sums.diagram_image_count(diagram) == len(different)


def contracted(rows, x):
    plan, values = contraction(rows), {}
    for support in plan.supports:
        cut = tuple(slice(1, 4) if k == "P" else 0 for k in support)
        values[support] = x.reshape([4] * len(rows))[cut]
    for k, step in enumerate(plan.steps):
        inputs = ",".join([step.left_indices, step.right_indices, *step.epsilons])
        tensors = [EPSILON.reshape(3, 3, 3)] * len(step.epsilons)
        values[k] = np.einsum(
            f"{inputs}->{step.result}", values[step.left], values[step.right], *tensors
        )
    return values[plan.results[0]]


def test_the_steps_of_a_contraction_give_the_invariant():
    rng = np.random.default_rng(20)
    for rows in SMALL:
        x = rng.integers(-9, 10, 4 ** len(rows))
        expected = sum(c * x[list(m)].prod() for m, c in by_brute_force(rows))
        assert contracted(rows, x) == expected, rows


def test_the_trace_of_a_square_is_one_matrix_product_and_one_inner_product():
    plan = contraction(("aabb", "abab"))
    assert [step.terms for step in plan.steps] == [27, 9]


def test_patterns_are_counted_without_listing_them():
    for row in ("00", "aa", "aaa", "abab", "aabbb", "abcabc", "abcdabcda", "abcd" * 2):
        assert sums.pattern_count((row,)) == len(sums.row_patterns(row))


@pytest.mark.parametrize("symmetric", [False, True])
def test_low_degrees_are_the_forms_in_letters(symmetric):
    options = {"symmetric": symmetric, "no_limit": False, "progress": silent}
    searched = choose_diagrams(4, [1, 2, 3], **options)
    listed = enumerate_labels(4, "1-3", symmetric=symmetric, unitary=True)
    assert list(listed) == list(map(str, searched))
    searched = choose_diagrams(4, [1, 2, 3], fundamental=True, **options)
    assert fundamental_forms(4, "1-3", symmetric=symmetric, unitary=True) == searched


def test_index_forms_of_the_specification():
    assert index_form("aabb/abab") == "sum x_ac x_ad x_bc x_bd"
    assert index_form("aaa/aaa") == index_form("123/123")
    assert index_form("00/aa") == index_form("00/11")
    assert index_form("baaba") == "sum eps_abc x_d^2 x_a x_b x_c"


@pytest.mark.parametrize(
    ("label", "cause"),
    [
        ("ab", "twice"),
        ("aaaa", "twice"),
        ("aaabbb", "one of them three"),
        ("aa/0aa", "differ in length"),
        ("aa/", "differ in length"),
        ("aa/11", "or a diagram in 0 and letters"),
        ("AA", "bad label"),
    ],
)
def test_bad_labels(label, cause):
    with pytest.raises(InputError, match=cause):
        parse_label(label)


@pytest.mark.parametrize(("n", "r"), [(2, 12), (3, 8), (7, 4), (1, 40), (10**9, 4)])
def test_large_searches_are_refused(n, r):
    with pytest.raises(LimitError, match="no_limit=True"):
        enumerate_labels(n, r, unitary=True)
