from itertools import permutations, product
from math import factorial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from generator import Form, InputError, canonicalise, enumerate_labels, is_normal_form
from tests import oracles


@st.composite
def labels(draw, qubits=4, degree=6):
    rows = st.sampled_from(oracles.admissible_rows(draw(st.integers(1, degree))))
    return "/".join(draw(st.lists(rows, min_size=1, max_size=qubits)))


def all_labels(n, r):
    return ["/".join(rows) for rows in product(oracles.admissible_rows(r), repeat=n)]


@given(labels())
def test_canonical_form_is_least_and_has_the_right_sign(label):
    result = canonicalise(label)
    assert result.form.label == oracles.least_label(label)
    assert is_normal_form(result.form)
    own, least = oracles.terms(label), oracles.terms(result.form.label)
    assert own == {m: result.sign * c for m, c in least.items()}
    assert (result.sign == 0) == (not own)
    assert {abs(c) for c in own.values()} <= {result.automorphisms}


@given(labels(qubits=3, degree=5))
def test_symmetric_canonical_form(label):
    result = canonicalise(label, symmetric=True)
    orders = map("/".join, permutations(label.split("/")))
    assert result.form.label == min(map(oracles.least_label, orders))
    own, least = map(oracles.symmetric_terms, (label, result.form.label))
    assert own == {m: result.sign * c for m, c in least.items()}
    assert (result.sign == 0) == (not own)


@given(labels(qubits=9, degree=7), st.randoms())
def test_a_class_has_one_canonical_form(label, random):
    rows = label.split("/")
    order = random.sample(range(len(rows[0])), len(rows[0]))
    maps = [["0", *random.sample("123", 3)] for _ in rows]
    moved = ["".join(m[int(row[j])] for j in order) for m, row in zip(maps, rows)]
    assert canonicalise("/".join(moved)).form == canonicalise(label).form


def test_independent_symmetries_do_not_multiply_the_search():
    rows = ["000" * (k // 2) + "123" + "000" * (11 - k // 2) for k in range(24)]
    result = canonicalise("/".join(rows))
    assert (result.sign, result.automorphisms) == (1, factorial(3) ** 12)


@pytest.mark.parametrize(("n", "r"), [(1, 7), (2, 4), (2, 5), (3, 3)])
def test_enumeration_matches_brute_force(n, r):
    sorted_columns = (
        label
        for label in all_labels(n, r)
        if (columns := list(zip(*label.split("/")))) == sorted(columns)
    )
    classes = sorted(set(map(oracles.least_label, sorted_columns)))
    assert list(enumerate_labels(n, r)) == list(filter(oracles.terms, classes))


@pytest.mark.parametrize(("n", "r"), [(2, 5), (3, 3), (3, 4)])
def test_symmetric_enumeration_matches_brute_force(n, r):
    least = {}
    for label in enumerate_labels(n, r):
        least.setdefault(frozenset(oracles.symmetric_terms(label)), label)
    least.pop(frozenset(), None)
    assert list(enumerate_labels(n, r, symmetric=True)) == sorted(least.values())


def test_enumeration_is_a_stream():
    assert next(enumerate_labels(12, 6)) == "/".join(["000000"] * 12)


def test_definition_4_leaves_several_forms_in_a_class():
    normal = list(filter(is_normal_form, all_labels(3, 3)))
    assert (len(normal), len(set(map(oracles.least_label, normal)))) == (55, 37)


def test_example_2_shares_its_class():
    example = "00011112233/01211123322/12301230312"
    other = "00011112233/01211122233/12301231203"
    assert is_normal_form(example) and is_normal_form(other)
    assert oracles.least_label(example) == oracles.least_label(other)
    assert canonicalise(example).form == canonicalise(other).form


@pytest.mark.parametrize(
    ("label", "cause"),
    [
        ("", "digits 0 to 3"),
        ("014", "digits 0 to 3"),
        ("0a0", "digits 0 to 3"),
        ("11\n", "digits 0 to 3"),
        ("11/", "differ in length"),
        ("011/11", "differ in length"),
        ("011/012", "row 1 is not admissible"),
        (11, "string"),
    ],
)
def test_bad_labels(label, cause):
    with pytest.raises(InputError, match=cause):
        Form.parse(label)
