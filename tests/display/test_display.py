"""Results show themselves briefly at any size, and their mathematics is right."""

import dataclasses
import re
import subprocess
from fractions import Fraction
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
import pytest
import sympy

import generator as lc
from generator import paper
from generator.algebra.fields import unchecked
from tests import oracles

FIVE = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]
BELL, PRODUCT = ["XX", "ZZ"], ["ZI", "IZ"]
HUGE = 123456 * 10**5000 + 654321
HOSTILE = "5% of $x_1^2 & {a} #3 \\end{array} ~ <b>|`q` --\N{GREEK SMALL LETTER RHO}\n"
# Each of these is known to amsmath, to MathJax and to KaTeX.
PORTABLE = """
    approx backslash bar begin bigl bigr cdot cdots displaystyle end frac ge grave hline
    infty langle ldots le left mapsto mathrm mathtt ne omega operatorname qquad quad
    rangle rho right sim subseteq sum text tilde times to underbrace varepsilon vdots
    vphantom wedge
""".split()  # noqa: SIM905


@cache
def small():
    basis, group = lc.build_basis(1, 1), lc.symmetries(["XX"])
    verdict, census = lc.compare(BELL, PRODUCT), lc.census(2, degrees=True)
    shots = lc.measurements({letter: {"0": 20} for letter in "XYZ"})
    return [
        *(shots, lc.estimate(shots, 1)),
        *(basis, basis.invariants[0], lc.verify(basis), lc.Generated(basis, ["a.py"])),
        *(lc.Form.parse("11"), lc.canonicalise("123/213"), lc.expand("123/123")),
        lc.Diagram.parse("aabb/abab"),
        *(lc.molien_series(1), lc.Checked("a.py", ["11"], True)),
        lc.molien_series(2, unitary=True),
        *(lc.as_state(FIVE), lc.as_state([0.6, 0.8]), verdict, verdict.witness),
        *(lc.separating_invariants([BELL, PRODUCT]), lc.symmetries(["Z"])),
        *(group.generators[0], group.logical_basis),
        *(lc.census(1), census.classes[0], census.symmetric),
        *(paper.dimension_bounds(3, 3), paper.growth(1), paper.clifford_actions()[7]),
        *(paper.orbits(3)[1], paper.support_sets("00/11"), paper.trace_formula("123")),
    ]


@cache
def large():
    """The largest are put together by hand, as finding them would take long."""
    n, strings = 1024, tuple("+" + each for each in oracles.ghz(1024))
    label, basis = "/".join(["11"] * n), lc.build_basis(select=["1122/1122/1122"])
    many = unchecked(lc.Basis, **vars(basis) | {"invariants": basis.invariants * 33944})
    logicals = unchecked(lc.Logicals, x=strings, z=strings)
    moves = {"gates": ("HSH",) * n, "permutation": tuple(range(n))[::-1]}
    symmetry = unchecked(lc.Symmetry, **moves, logical=logicals)
    witness = lc.Witness(label, 2, (HUGE, -HUGE), False, False)
    group = {"generators": (symmetry,) * n, "logical_basis": logicals}
    return [
        *(many, basis.invariants[0], lc.Generated(many, [Path("a" * 999)] * 9)),
        lc.verify(lc.build_basis(2, "1-4", symmetric=True, form="compact")),
        lc.build_basis(select=["/".join(["112233"] * 6)]).invariants[0],
        *(lc.Form(("11" * 500,) * n), lc.canonicalise(label), lc.molien_series(3)),
        lc.expand("00/" * 1023 + "11"),
        lc.Polynomial(1, [((), -1), ((1,) * 999, HUGE)]),
        unchecked(lc.StabilizerState, n=n, generators=strings, source="", notes=()),
        lc.StabilizerState(1, [], HOSTILE, (HOSTILE * 99,) * 99),
        lc.as_state(oracles.random_vector(np.random.default_rng(1), 7)),
        *(witness, lc.Comparison(equivalent=False, tolerance=0, witness=witness)),
        lc.Comparison(equivalent=False, tolerance=0, reason=HOSTILE * 99),
        lc.Comparison(equivalent=True, tolerance=1e-9, distance=1e-10, **moves),
        lc.Separation([label] * 9, [[k] * 9 for k in range(99)], True, [(0, 1)] * 99),
        *(logicals, symmetry, lc.census(5, degrees=True)),
        unchecked(lc.Symmetries, order=HUGE, complete=False, **group),
        *(paper.Bounds(Fraction(HUGE, 7), HUGE, HUGE), paper.growth(6)),
        paper.support_sets("/".join(["11" * 9] * 99)),
        paper.trace_formula(label),
        lc.Measurements([[1] * n] * 99, [[0] * n] * 99, [9] * 99, HOSTILE * 99),
    ]


def formulas():
    results = small() + large()
    return [each._repr_latex_() for each in results if hasattr(each, "_repr_latex_")]


def plain(result):
    """The lines of a formula, less what only lays them out."""
    text = result._repr_latex_().removeprefix(r"$\begin{array}{l}")
    text = re.sub(r"\\\\ \\displaystyle \\quad \{\}", "", text)
    text = re.sub(r"\\(mathtt|text)\{([^{}]*)\}", r"\2", text)
    text = re.sub(r"\\(displaystyle|big[lr]|q?quad|[,;]|end\{array\}\$)", " ", text)
    return [" ".join(line.split()) for line in text.split(r"\\")]


def expression(math):
    math = re.sub(r"_\{(\w+)\}", r"_\1", math).replace("^", "**")
    math = math.replace("{", "(").replace("}", ")")
    return sympy.sympify(re.sub(r"(?<=[\w)]) *(?=\()|(?<=[\w)]) +(?=\w)", "*", math))


def test_every_public_class_is_sampled():
    values = [
        getattr(module, name) for module in (lc, paper) for name in module.__all__
    ]
    assert set(map(type, small())) == set(filter(dataclasses.is_dataclass, values))
    without = {type(each) for each in small() if not hasattr(each, "_repr_latex_")}
    assert without == {lc.Checked, lc.Generated}


def test_a_short_repr_is_that_of_a_plain_dataclass(monkeypatch):
    for result in small():
        # Even the least Verified is a few letters too long to be shown whole.
        room = 520 if isinstance(result, lc.Verified) else 500
        monkeypatch.setattr("generator.display.reprs.MAX_LENGTH", room)
        shown = [each.name for each in dataclasses.fields(result) if each.repr]
        twin = dataclasses.make_dataclass(type(result).__name__, shown)
        assert repr(result) == repr(twin(*(getattr(result, name) for name in shown)))


def test_large_results_stay_short_and_say_what_is_missing():
    texts = list(map(repr, large()))
    assert max(map(len, texts)) <= 500 and max(map(len, formulas())) <= 4000
    for part in (
        "<Basis of 33,944 selected local Clifford invariants of degree 4 on 3 qubits",
        "Symmetries(order=123456...654321 (5,006 digits), generators=(",
        "StabilizerState(n=1024, generators=('+XXX",
        "... 1,021 more), source=''",
    ):
        assert part in "".join(texts)
    bound = r"|G| \ge \underbrace{123456\ldots 654321}_{5006\text{ digits}}"
    assert bound in "".join(formulas())


@pytest.mark.parametrize("value", [10**600 - 1, 10**600, -(7**999), 10**601 - 10**580])
def test_the_ends_of_a_long_integer(value):
    digits = str(abs(value))
    ends = f"{'-' * (value < 0)}{digits[:6]}...{digits[-6:]} ({len(digits)} digits)"
    assert ends in repr(lc.Witness("11", 2, (value, 0), False, False))


def test_formulas_are_portable(need, tmp_path):
    for math in formulas():
        assert set(re.findall(r"\\([a-zA-Z]+|\*)", math)) <= set(PORTABLE)
        assert math.isascii() and len(re.findall(r"(?<!\\)\$", math)) == 2
        assert not re.search(r"\\text\{[^}]*([\\$%&#_^~]|--)", math)
    need("pdflatex")
    (tmp_path / "all.tex").write_text(
        r"\documentclass{article}\usepackage{amsmath}\begin{document}"
        + "\n\n".join(formulas())
        + r"\end{document}"
    )
    command = ["pdflatex", "-halt-on-error", "-draftmode", "all.tex"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, input=b"")
    assert result.returncode == 0, result.stdout[-500:]


@pytest.mark.parametrize("label", ["0", "011", "111112223", "123/213", "0123/0132"])
def test_polynomials_against_the_definition(label):
    names = [sympy.Symbol(f"x_{w}") for w in oracles.words(label.count("/") + 1)]
    [invariant] = lc.build_basis(select=[label]).invariants
    for math in (plain(invariant.polynomial)[0], plain(invariant)[1].lstrip("= ")):
        assert sympy.expand(expression(math) - oracles.value(label, names)) == 0


def test_any_coefficients_and_a_sum_that_is_cut():
    polynomial = lc.Polynomial(1, [((), -4), ((1,), 2), ((2, 2), -6)])
    assert plain(polynomial) == ["2 ( - 2 + x_{X} - 3 x_{Y}^{2} )"]
    assert plain(lc.Polynomial(1, [((3,), -1)])) == ["- x_{Z}"]
    assert plain(lc.expand("123")) == ["0"]
    [line] = plain(lc.expand("1122/1122/1122"))
    assert line.endswith(
        rf"\cdots [{len(oracles.terms('1122/1122/1122'))} terms in all]"
    )


def test_the_series_of_two_qubits():
    first, above, below = (line.split("=")[-1] for line in plain(lc.molien_series(2)))
    start = expression(first.removesuffix(r"+ \cdots"))
    t = sympy.Symbol("t")
    assert sympy.Poly(start).all_coeffs()[::-1] == [
        1,
        *(len(lc.build_basis(2, r, form="compact").labels) for r in range(1, 7)),
    ]
    assert sympy.rem(expression(above) - start * expression(below), t**7) == 0


def test_a_dense_state_adds_up_to_its_matrix(rng):
    rho = oracles.random_density(rng, 2)
    line = plain(lc.as_state(rho))[1]
    assert line.startswith(r"\rho \approx \frac{1}{4} ( II ")
    terms = re.findall(r"([+-]) ([\d.]+) (\w\w)", line)
    total = np.eye(4) + sum(float(s + c) * oracles.pauli(w) for s, c, w in terms)
    assert np.abs(total / 4 - rho).max() < 1e-6


def test_a_stabilizer_state_keeps_its_signs():
    strings = re.findall(r"\{([+-])\}(\w+)", plain(lc.as_state(["-XX", "ZZ"]))[1])
    shown = oracles.code_density(list(map("".join, strings)))
    assert np.allclose(shown, oracles.projector(np.array([1, 0, 0, -1]) / 2**0.5))
    wide = lc.StabilizerState(50, ["-" + "IYZ".ljust(50, "I")])
    assert r"{-}Y_{1} Z_{2}" in wide._repr_latex_()


def test_the_gates_shown_map_one_state_to_the_other(rng):
    rho = oracles.random_density(rng, 3)
    turned = oracles.conjugate(oracles.random_local_clifford(rng, 3), rho)
    sigma = oracles.move(turned, [1, 2, 0])
    _, gates, moves = plain(lc.compare(rho, sigma, permute=True))
    words = {int(qubit): w for w, qubit in re.findall(r"\((\w+)\)_\{(\d)\}", gates)}
    unitary = oracles.kron(oracles.unitary(words.get(k, "")) for k in range(3))
    places = [int(j) for _, j in sorted(re.findall(r"(\d) \\to (\d)", moves))]
    assert np.allclose(oracles.move(oracles.conjugate(unitary, rho), places), sigma)


def test_logical_images_against_matrices():
    group = lc.symmetries(FIVE)
    code, basis = oracles.code_density(FIVE), group.logical_basis
    x, z = oracles.pauli(basis.x[0]), oracles.pauli(basis.z[0])
    logical = {"X": x, "Y": 1j * x @ z, "Z": z}
    [symmetry] = group.generators
    unitary = oracles.kron(map(oracles.unitary, symmetry.gates))
    images = re.findall(r"bar (.)_\{0\} \\mapsto \{(.)\}(.)", plain(symmetry)[-1])
    assert len(images) == 2
    for letter, sign, image in images:
        moved = oracles.conjugate(unitary, logical[letter])
        assert np.allclose(moved @ code, int(sign + "1") * logical[image] @ code)


def test_clifford_actions_as_products_of_matrices():
    for action, letter in product(paper.clifford_actions()[1:], "XYZ"):
        [line] = plain(action)
        factors = [oracles.GATES[g] for g in re.findall("[HS]", line)]
        unitary = np.linalg.multi_dot([np.eye(2), *factors])
        image = re.search(rf"{letter} \\mapsto (-?.)", line)[1]
        assert np.allclose(
            oracles.conjugate(unitary, oracles.pauli(letter)), oracles.pauli(image)
        )


def test_close_values_look_different():
    witness = lc.Witness("11", 2, (0.5, 0.5 + 1e-13), False, False)
    assert r"= 0.5 \ne 0.5000000000001 =" in plain(witness)[0]
