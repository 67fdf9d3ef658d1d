"""Reading a formula: what it means, and what is refused, with its place."""

import random
import re
from fractions import Fraction

import pytest

from generator import InputError, LimitError, NotInvariantError, decompose, evaluate
from generator.formulas.syntax import parse, tidy
from tests import oracles
from tests.formulas.matrices import RandomFormulas


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2^3*2 + 1", 17),
        ("-2**2", -4),
        ("2**3**2", 512),
        ("2**-2", Fraction(1, 4)),
        ("1/4*2", Fraction(1, 2)),
        ("1 - 2 - 3", -4),
        ("8/2/2", 2),
        ("0.1 + .2", Fraction(3, 10)),
        ("1e-3 - -+1.", Fraction(1001, 1000)),
        ("007", 7),
        ("(1 +\n 2)\t* 3", 9),
    ],
)
def test_numbers_are_exact_and_bind_as_usual(text, value):
    assert decompose(text, n=1) == {"": value}


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("trr(rho)", 1, r"unknown name; did you mean tr\?"),
        ("1 + Trace(rho)", 5, r"did you mean tr\?"),
        ("tr(roh)", 4, r"did you mean rho\?"),
        ("tr(rho_01)", 4, r"did you mean rho\(0, 1\)\?"),
        ("XX**2", 1, r"did you mean x_XX\?"),
        ("x_xz", 1, r"did you mean x_XZ\?"),
        ("P_11_11", 1, r"did you mean p_11_11\?"),
        ("tr(rho - I)", 10, r"rho\*\*0 is the identity"),
        ("sqrt(2)", 1, "a polynomial with rational numbers"),
        ("tr(rho(0, 2))", 11, "qubit 2 is out of range; the state has 2 qubits"),
        ("tr(pt(rho, 5))", 12, "qubit 5 is out of range"),
        ("tr(rho(-1))", 8, "the number of a qubit belongs here"),
        ("tr(rho())", 8, "the number of a qubit belongs here"),
        ("tr(rho(0, 0))", 11, "named twice"),
        ("tr(pt(rho(1), 0))", 15, "the matrix has no qubit 0; it acts on qubit 1"),
        ("tr(pt(rho))", 10, "pt needs the qubits"),
        ("2*x_XYZ", 3, "on 3 qubits, but the state has 2"),
        ("p_11", 1, "on 1 qubit, but the state has 2"),
        ("p_12_11", 1, "not admissible"),
        ("p_123_000", 1, "is zero"),
        ("u_ab_aa", 1, "each letter must stand twice"),
        ("rho*rho", 1, "this is a matrix"),
        ("tr(rho + 1)", 10, "a number and a matrix cannot be added"),
        ("tr(x_XX)", 4, "tr takes a matrix, not a number"),
        ("re(rho)", 4, "re takes a number, not a matrix"),
        ("1/tr(rho)", 3, "divides only by a number"),
        ("tr(rho)/(1 - 1)", 10, "divides by zero"),
        ("tr(rho**0.5)", 9, "must be a whole number"),
        ("2**tr(rho)", 4, "must be a whole number"),
        ("tr(rho**-1)", 9, "negative exponent"),
        ("0**-1", 4, "negative exponent"),
        ("2 tr(rho)", 3, r"a \* or another operator is missing"),
        ("1j", 2, r"a \* or another operator is missing"),
        ("tr(rho, rho)", 7, "takes one argument"),
        ("tr(2 rho)", 6, r"a \* or another operator is missing"),
        ("tr[rho]", 3, "round brackets"),
        ("tr rho", 4, "round brackets"),
        ("tr(rho(0 1))", 10, "a comma or a closing bracket"),
        ("sym(p_00_11 p_11_00)", 13, "sym takes one name"),
        ("tr(rho))", 8, "does not belong"),
        ("tr(rho @ rho)", 8, "takes one argument"),
        ("sym(tr(rho))", 5, "sym takes one name"),
        ("tr(\N{GREEK SMALL LETTER RHO})", 4, "unknown sign"),
        ("1 */ 2", 4, "is missing"),
        ("tr(rho(0)*rho*rho(1)*rho**3)", 1, "this is complex"),
    ],
)
def test_a_refusal_names_its_place(text, column, cause):
    with pytest.raises(InputError, match=f"^at column {column}, .*{cause}"):
        decompose(text, n=2)


def test_the_place_of_a_complex_value_is_the_trace_that_makes_it():
    real, other = "tr(rho(0,1)*rho(1,2)*rho(0,2))", "tr(rho(0,1)*rho(1,2)*rho)"
    with pytest.raises(InputError, match=f"at column {len(real) + 4}, "):
        decompose(f"{real} + {other}", n=3)


@pytest.mark.parametrize("text", ["", " ", "tr(rho", "tr(", "1 +"])
def test_a_formula_that_ends_early(text):
    with pytest.raises(InputError, match=r"^at the end of|is empty"):
        decompose(text, n=2)


@pytest.mark.parametrize(
    "text",
    [
        "tr(rho**9**9**9)",
        "tr(rho**129)",
        "tr((((rho**0 + rho**0)**99)**99)**99)",
        "1e9999",
        "1e999999999999",
        "9" * 5000,
        "(10**150*tr(rho))**100",
        "(" * 10_000 + "1" + ")" * 10_000,
        "-" * 10_000 + "1",
        "2" + "**2" * 10_000,
        "1+" * 600_000 + "1",
        "det(det(det(det(rho)*rho)*rho)*rho)",
        "tr(rho**30)",
    ],
    ids=lambda text: text[:20],
)
def test_what_would_grow_without_bound_is_refused(text):
    with pytest.raises(LimitError, match="limit"):
        decompose(text, n=2)


def test_a_sum_of_many_thousand_terms():
    assert decompose(" + ".join(["p_11/2"] * 8000), n=1) == {"11": 4000}


def test_text_is_never_run(tmp_path):
    path = tmp_path / "made"
    for text in (f"open({str(path)!r}, 'w')", "__import__('os')", "rho.__class__"):
        with pytest.raises(InputError, match="at column"):
            decompose(text, n=1)
    assert not path.exists()


PIECES = [
    *("rho", "tr(", "det(", "pt(", "flip(", "re(", "im(", "sym(", "x_XZ", "x_", "p_"),
    *("p_11_00", "u_aa_aa", "**", "*/", "/*", '"""', "0.5", "1e", "99", "\n", "\0"),
    *"()+-*/^,012 .\\%$#{}_'",
    *"\N{MINUS SIGN}\N{SUPERSCRIPT TWO}\N{ARABIC-INDIC DIGIT ONE}",
]


def test_damaged_formulas_are_read_or_refused():
    source = random.Random(31)
    state = oracles.werner(0.5)
    outcomes = {"read": 0, "refused": 0}
    for _ in range(3000):
        text, _ = RandomFormulas(source, 2).number(3)
        for _ in range(source.randint(1, 2)):
            start = source.randint(0, len(text))
            end = start + source.choice([0, 0, 1, 3])
            text = text[:start] + source.choice(["", *PIECES]) + text[end:]
        try:
            evaluate(state, define={"q": text})
        except InputError as error:
            placed = re.match("q: (at column|at the end|the formula is)", str(error))
            assert placed or isinstance(error, LimitError | NotInvariantError), text
            assert "\n" not in str(error)
            outcomes["refused"] += 1
            continue
        outcomes["read"] += 1
        # What goes into files means the same, and can end no comment or string.
        assert parse(tidy(text), 2) == parse(text, 2)
        assert re.fullmatch(r"[\w ()+*/^,.-]+", tidy(text), re.ASCII)
        assert not re.search(r"\*/|/\*|\* | \*|/ | /", tidy(text))
    assert min(outcomes.values()) > 50
