"""Each public constructor gives a right object, or raises ``InputError``."""

import inspect
import json
from dataclasses import fields, replace
from fractions import Fraction
from functools import cache
from itertools import product

import numpy as np
import pytest

import generator as lc
from generator import Form, InputError, Polynomial, paper
from tests import oracles

# These are tested with the searches that make them.
ELSEWHERE = {"Logicals", "Separation", "Symmetries", "Symmetry", "Witness"}
ELSEWHERE |= {"Decomposition", "Relation"}  # dicts, which may hold any coefficients

RIGHT = {
    "Basis": lambda: lc.build_basis(2, "2-3", symmetric=True),
    "Bounds": lambda: paper.dimension_bounds(2, 3),
    "Canonical": lambda: lc.canonicalise("123/213"),
    "Census": lambda: lc.census(4, degrees=True),
    "Checked": lambda: lc.Checked("a.py", ["00", "11"], True),
    "CliffordAction": lambda: paper.clifford_actions()[1],
    "CodeClass": lambda: lc.census(2).classes[1],
    "Comparison": lambda: lc.compare(["XX", "ZZ"], ["XZ", "ZX"]),
    "Degree": lambda: right("Census").symmetric,
    "DenseState": lambda: lc.as_state([0.6, 0.8], exact=True),
    "Diagram": lambda: lc.Diagram.parse("0aa/a0a"),
    "Estimates": lambda: lc.estimate(right("Measurements"), 2, target=["Z"]),
    "Form": lambda: Form.parse("011/101"),
    "Generated": lambda: lc.Generated(right("Basis"), ["a.py"]),
    "Growth": lambda: paper.growth(1),
    "Invariant": lambda: right("Basis").invariants[1],  # 00/11 plus 11/00
    "Measurements": lambda: lc.Measurements(
        [[1], [2], [3]], [[0], [1], [0]], [2, 3, 4]
    ),
    "Orbit": lambda: paper.orbits(3)[1],
    "Polynomial": lambda: lc.expand("011"),
    "Series": lambda: lc.molien_series(1),
    "StabilizerState": lambda: lc.as_state(["XX", "ZZ"]),
    "SupportSets": lambda: paper.support_sets("011/123/101"),
    "TraceFormula": lambda: paper.trace_formula("011/123"),
    "Verified": lambda: lc.verify(right("Basis")),
}


@cache
def right(name):
    return RIGHT[name]()


def public_classes():
    values = {k: getattr(module, k) for module in (lc, paper) for k in module.__all__}
    return {
        name
        for name, value in values.items()
        if inspect.isclass(value) and not issubclass(value, Exception)
    }


# Values of the right type that are false, each with a part of its message.
FALSE = [
    ("Basis", {"n": 3}, "2 rows, but n is 3"),
    ("Basis", {"n": 16, "invariants": ()}, "n up to 15"),
    ("Basis", {"r": 4}, "highest degree is 3"),
    ("Basis", {"degrees": ()}, "has degree 2"),
    ("Basis", {"symmetric": False}, "must have 1 summand"),
    ("Basis", {"fundamental": True}, "'00/00' is not one of them"),
    ("Basis", {"fundamental": True, "invariants": ()}, "is missing"),
    ("Basis", {"fundamental": True, "selected": True}, "not fundamental"),
    ("Bounds", {"dimension": 10**6}, "dimension <= upper"),
    ("Canonical", {"form": "123/213"}, "least form '123/123'"),
    ("Canonical", {"sign": 0}, "1 or -1"),
    ("Canonical", {"automorphisms": 3}, "6 automorphisms"),
    ("Census", {"k": 1}, r"\[\[4, 1\]\]"),
    ("Census", {"labelled": lc.Degree(1)}, "must be 2"),
    ("Checked", {"labels": ["00", "12"]}, "not admissible"),
    ("CliffordAction", {"signs": (1, 1, 1)}, r"must be \(1, -1, 1\)"),
    ("CliffordAction", {"gates": "T"}, "H and S"),
    ("CliffordAction", {"gates": "HHH"}, "longer"),
    ("CodeClass", {"generators": ["XI", "ZI"]}, "anticommute"),
    ("CodeClass", {"generators": ["XX", "XX"]}, "independent"),
    ("CodeClass", {"weight_enumerator": (1, 2, 1)}, r"must be \(1, 0, 3\)"),
    ("CodeClass", {"automorphisms": 1}, "must be 12"),
    ("Comparison", {"permutation": (0, 0)}, "each qubit"),
    ("Comparison", {"gates": ("X", "")}, "H and S"),
    ("Comparison", {"equivalent": False}, "no gates"),
    ("Comparison", {"distance": 0.5}, "distance <= tolerance"),
    ("Degree", {"degree": 4}, "must be 3"),
    ("Degree", {"witness": None}, "must be 1"),
    ("DenseState", {"x": [1, 1, 1, 1]}, "eigenvalue"),
    ("Diagram", {"rows": "aa"}, "Diagram.parse"),
    ("Diagram", {"rows": ("aaabbb",)}, "one of them three times"),
    ("Estimates", {"deviations": [[0.1]]}, "one row for each value"),
    ("Estimates", {"errors": {"00": 0, "11": 1}}, "those of the deviations"),
    ("Estimates", {"target": {"11": 1}}, "the same keys"),
    ("Estimates", {"undefined": {"11": "no reason"}}, "whose value is NaN"),
    ("Measurements", {"bases": [[1], [0], [3]]}, r"bases\[1, 0\] is 0"),
    ("Measurements", {"outcomes": [[1], [-1], [1]]}, "not from 0 to 1"),
    ("Measurements", {"counts": [1, 2]}, "do not fit together"),
    ("Measurements", {"counts": [0, 0, 0]}, "no shots"),
    ("Measurements", {"counts": [10**15] * 3}, "more shots than the limit"),
    ("Form", {"rows": "00"}, "Form.parse"),
    ("Form", {"rows": (0, 0)}, "a string"),
    ("Form", {"rows": {"00", "11"}}, "a tuple"),
    ("Generated", {"paths": "a.py"}, "a tuple"),
    ("Growth", {"degree": 4}, r"4\^n - 1"),
    ("Growth", {"coefficient": Fraction(1, 6)}, "coefficient"),
    ("Invariant", {"polynomial": lc.expand("00/11")}, "not that of its form"),
    ("Invariant", {"summands": [(1, "00/11"), (-1, "11/00")]}, "summands"),
    ("Invariant", {"summands": [(1, "11/00")]}, "summands"),
    ("Invariant", {"monomials": 3}, "must be 6"),
    ("Invariant", {"form": "123"}, "is zero"),
    ("Orbit", {"row": "022"}, "must be '011'"),
    ("Orbit", {"zeros": {1}}, "zeros"),
    ("Polynomial", {"terms": [((4,), 1)]}, "not 4"),
    ("Polynomial", {"terms": [((-1,), 1)]}, "not -1"),
    ("Polynomial", {"terms": [((1,), 0.5)]}, "whole number"),
    ("Series", {"numerator": (1,)}, "not the Molien series"),
    ("Series", {"n": 2}, "not the Molien series"),
    ("Series", {"denominator": [(0, 1)]}, "at least 1"),
    ("StabilizerState", {"generators": ["XX", "ZI"]}, "anticommute"),
    ("SupportSets", {"single": [{0}, {2}, {1}]}, "qubit 1"),
    ("SupportSets", {"pair": {}}, "each pair"),
    ("TraceFormula", {"phase": 0}, "1 or 3"),
    ("TraceFormula", {"n": 1}, "below n"),
    ("TraceFormula", {"supports": [{0}, {1}, {1}]}, "just one"),
    ("Verified", {"statements": ["All is well."]}, "statements"),
]


def test_no_public_class_is_left_out():
    assert public_classes() - ELSEWHERE == set(RIGHT) == {name for name, *_ in FALSE}


@pytest.mark.parametrize("name", RIGHT)
def test_a_right_object_can_be_made_again(name):
    made = right(name)
    values = {each.name: getattr(made, each.name) for each in fields(made)}
    lists = {k: list(v) if isinstance(v, tuple) else v for k, v in values.items()}
    again = type(made)(**lists)
    assert type(made).__name__ == name
    for field, value in values.items():
        np.testing.assert_equal(getattr(again, field), value)
        assert type(getattr(again, field)) is type(value)


@pytest.mark.parametrize("name", RIGHT)
def test_each_field_is_checked(name):
    for each in fields(right(name)):
        with pytest.raises(InputError, match=rf"\b{each.name}\b"):
            replace(right(name), **{each.name: object()})


@pytest.mark.parametrize(("name", "change", "cause"), FALSE)
def test_a_false_field_is_refused(name, change, cause):
    with pytest.raises(InputError, match=cause):
        replace(right(name), **change)


def test_a_polynomial_is_put_in_order():
    terms = [([2, 1], 1), ((3,), 0), ((1, 2), np.int64(-3)), ((0,), 1)]
    made = Polynomial(1, terms)
    assert made.terms == (((0,), 1), ((1, 2), -2))
    assert str(made) == "x_I - 2*x_X*x_Y" and made == Polynomial.collect(1, iter(terms))


def test_columns_stay_within_their_qubits():
    assert Form.from_columns(np.array([6, 6]), 2) == Form(["11", "22"])
    for columns in ([5, 5], [-1, -1], [1.0, 1.0]):
        with pytest.raises(InputError, match="column"):
            Form.from_columns(columns, 1)


def test_an_invariant_made_from_the_definition_is_written():
    terms = oracles.terms("123/123")
    polynomial = Polynomial(2, terms.items())
    invariant = lc.Invariant("123/123", [(1, "123/123")], len(terms), polynomial)
    basis = lc.Basis(n=2, r=3, invariants=[invariant], selected=True)
    assert "p_123_123" in lc.render(lc.verify(basis))["lc_n2_r3.py"]


def test_verified_cannot_vouch_for_half_a_basis():
    basis = lc.build_basis(2, 3)
    half = replace(basis, invariants=basis.invariants[:3])
    claims = [k.replace("number 6", "number 3") for k in lc.verify(basis).statements]
    with pytest.raises(InputError, match="the dimension is 6"):
        lc.Verified(half, claims)


def test_a_basis_is_expanded_throughout_or_not_at_all():
    first, second = lc.build_basis(1, 2).invariants
    with pytest.raises(InputError, match="or none"):
        lc.Basis(n=1, r=2, invariants=[first, replace(second, polynomial=None)])


def test_a_census_is_complete_and_its_degrees_are_proved():
    census = right("Census")
    first, *rest = census.classes
    for change, cause in [
        ({"classes": rest}, "mass formula"),
        ({"classes": [first, first, *rest]}, "in one class"),
        ({"labelled": census.symmetric}, "labelled witness"),
    ]:
        with pytest.raises(InputError, match=cause):
            replace(census, **change)
    with pytest.raises(InputError, match="witness"):
        replace(census.symmetric, states=[first.generators, rest[0].generators])


def test_the_same_series_over_another_denominator():
    # (1 + t**9) / (1 - t**6) is (1 - t**3 + t**6) / (1 - t**3).
    series = lc.Series(1, [1, 0, 0, -1, 0, 0, 1], [(1, 1), (2, 1), (3, 1), (4, 1)])
    assert series.dimensions(9) == [1, 1, 2, 2, 4, 4, 7, 7, 11, 12]


@pytest.mark.parametrize("r", [1, 2, 3, 4])
def test_the_results_of_every_small_form_are_accepted(r):
    rows = oracles.admissible_rows(r)
    for pair in list(product(rows, repeat=2))[:: 1 if r < 4 else 17]:
        label = "/".join(pair)
        results = [paper.support_sets(label), lc.canonicalise(label)]
        results += [lc.canonicalise(label, symmetric=True)]
        results += [paper.trace_formula(label)] if r in (2, 3) else []
        assert list(map(replace, results)) == results


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("[6, [5, 10, 15]]", "[7, [5, 10, 15]]", "not that of its form"),
        ('"fundamental": false', '"fundamental": true', "not the fundamental"),
        ('"selected": false', '"selected": "no"', "True or False"),
    ],
)
def test_a_damaged_json_file_gives_no_basis(root, tmp_path, old, new, cause):
    text = json.dumps(json.loads((root / "tests/data/version_1.json").read_text()))
    assert old in text
    (tmp_path / "a.json").write_text(text.replace(old, new))
    with pytest.raises(InputError, match=cause):
        lc.read_json(tmp_path / "a.json")
