"""The generated Python and C, run as their users run them."""

import ast
import ctypes
import platform
import re
import shutil
import subprocess
import sys
from fractions import Fraction
from functools import partial
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
import sympy

from generator import enumerate_labels, expand, generate, pauli_symbols
from tests import oracles
from tests.emit.running import STRICT, expected, library, pointer

BUILDS = {
    "gcc": ("gcc", "-O2", "-march=native"),
    "clang": ("clang", "-O1"),
    "portable": ("gcc", "-DLC_NO_VECTORS"),
}
CASES = {
    "trivial": {"n": 1, "r": 1},
    "high": {"n": 1, "r": 15},
    "two": {"n": 2, "r": 6},
    "three": {"n": 3, "r": 3},
    "symmetric": {"n": 3, "r": 4, "symmetric": True},
    "fundamental": {"n": 2, "r": 4, "fundamental": True},
    "mixed": {"n": 2, "r": "1-5", "fundamental": True},
    "mixed_one": {"n": 1, "r": [9, 1, 4]},
    "mixed_symmetric": {"n": 3, "r": range(1, 4), "symmetric": True},
    "mixed_wide": {
        "select": [
            "1122/0011/0000/1212/1221",
            "11/00/11/11/00",
            "0/0/0/0/0",
            "123/011/101/123/000",
        ]
    },
    "four": {"n": 4, "r": 3},
    "five": {"n": 5, "r": 2},
    "selected": {
        "select": ["0213/1122/0000/3003/2222/1023", "0213/1122/0000/3003/0101/0000"]
    },
    "wide": {"select": ["0011/0000/0000/1212/0000/0000/0000/0123/1203"]},
    "no_vectors": {"select": ["11/11/11/11/11/11/11", "00/00/00/00/00/00/11"]},
    "long": {
        "select": [
            "/".join(["0" * 50 + "1111122230", "01" * 30, *["0" * 60] * 2, "3" * 60])
        ]
    },
}
# Compilers and linters pay by the line, so they get parts of the largest expansions.
# The first keeps several kernels, and the second too many variables for vectors.
PARTS = {
    **CASES,
    "symmetric": {
        "select": list(enumerate_labels(3, 4, symmetric=True))[2::3],
        "symmetric": True,
    },
    "no_vectors": {
        "select": [
            "11/11/11/11/11/11/00",
            "00/00/11/11/11/11/11",
            "11/00/00/11/11/11/11",
            "00/00/00/00/00/00/11",
        ]
    },
}
FORMS = {"expanded": PARTS, "compact": CASES}


@pytest.fixture(
    scope="module", params=[(k, f) for k in CASES for f in FORMS], ids="-".join
)
def built(request, tmp_path_factory):
    case, form = request.param
    out = tmp_path_factory.mktemp(case)
    return generate(**FORMS[form][case], form=form, name="lc", formats="c", out=out)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("case", CASES)
def test_python_is_exact(tmp_path, load, rng, case, form):
    made = generate(**CASES[case], form=form, formats="python", out=tmp_path)
    basis, module = made.basis, load(made.paths[0])
    assert (basis.n, basis.r, basis.labels) == (
        module.N_QUBITS,
        module.DEGREE,
        module.LABELS,
    )
    assert tuple(len(k.split("/")[0]) for k in basis.labels) == module.DEGREES
    x = rng.integers(-99, 99, size=4**basis.n)
    values = expected(basis, x.tolist())
    assert module.evaluate(x.tolist()) == module.evaluate(x) == values
    assert [
        getattr(module, "p_" + k.replace("/", "_"))(x) for k in basis.labels
    ] == values
    with pytest.raises(ValueError, match="coordinates"):
        module.evaluate([*x, 0])


@pytest.mark.parametrize(
    "build",
    [pytest.param(k, marks=[pytest.mark.exhaustive] * (k != "gcc")) for k in BUILDS],
)
def test_c_matches_the_definition(built, need, rng, build):
    compiler, *flags = BUILDS[build]
    need(compiler)
    basis, c = built.basis, library(built.paths[1], compiler, *flags)
    count = len(basis.labels)
    x = rng.uniform(0.5, 1.5, size=(19, 4**basis.n)) * rng.choice(
        [-1, 1], size=(19, 4**basis.n)
    )
    values = np.array(expected(basis, x.T)).T
    close = {"rtol": 1e-9, "atol": 1e-12 * np.abs(values).max()}
    for states in (0, 1, 7, 8, 19):
        out = np.full((20, count), 777.0)
        c.lc_evaluate_batch(ctypes.c_size_t(states), pointer(x), pointer(out))
        np.testing.assert_allclose(out[:states], values[:states], **close)
        assert (out[states:] == 777).all()
    c.lc_evaluate(pointer(x[3]), pointer(out))
    np.testing.assert_allclose(out[0], values[3], **close)
    named = [getattr(c, "lc_p_" + label.replace("/", "_")) for label in basis.labels]
    for function in (c.lc_invariant, *named):
        function.restype = ctypes.c_double
    *indexed, past = (
        c.lc_invariant(ctypes.c_size_t(k), pointer(x)) for k in range(count + 1)
    )
    np.testing.assert_allclose(
        [indexed, [f(pointer(x)) for f in named]], values[[0, 0]], **close
    )
    assert np.isnan(past)
    labels = (ctypes.c_char_p * count).in_dll(c, "lc_labels")
    assert tuple(label.decode() for label in labels) == basis.labels


@pytest.mark.exhaustive
def test_python_is_lint_clean_and_typed(tmp_path, root, monkeypatch):
    # Only C needs the whole of this one, to fill its lanes.
    four = {"select": [k for k in enumerate_labels(4, 3) if k[-3:] in ("000", "123")]}
    write = partial(generate, formats="python", out=tmp_path)
    for case, options in {**PARTS, "four": four}.items():
        write(**CASES[case], form="compact", name=f"{case}_compact")
        write(**options, form="expanded", name=f"{case}_expanded")
        write(**options, bare=True, name=case, out=tmp_path / "bare")
    write(2, 4, form="compact", optimize=True, name="scheduled")
    monkeypatch.setattr("generator.lowering.plan.WHOLE_MONOMIALS", 0)
    write(2, 5, name="routines")
    write(2, 4, form="compact", optimize=True, name="compact_routines")
    for tool in (
        ["black", "--check", "-q"],
        ["ruff", "check", "--isolated"],
        ["ruff", "check", "--config", root / "pyproject.toml"],
        ["mypy", "--strict", "--exclude", "bare"],
    ):
        result = subprocess.run(
            [sys.executable, "-m", *tool, "."],
            cwd=tmp_path,
            capture_output=True,
            text=True,
        )
        assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.parametrize("form", ["expanded", "compact"])
def test_python_takes_every_kind_of_number(tmp_path, load, rng, form):
    result = generate(2, 4, form=form, formats="python", out=tmp_path)
    module, basis = load(result.paths[0]), result.basis
    fractions = [Fraction(int(k), 7) for k in rng.integers(-9, 9, size=16)]
    assert module.evaluate(fractions) == expected(basis, fractions)
    symbolic = [sympy.expand(each) for each in module.evaluate(pauli_symbols(2))]
    assert symbolic == expected(basis, pauli_symbols(2))
    assert symbolic == [each.to_sympy() for each in map(expand, basis.labels)]
    batch = rng.normal(size=(16, 2, 3)) + 1j * rng.normal(size=(16, 2, 3))
    before = batch.copy()
    for x in (batch, list(batch)):
        assert np.allclose(module.evaluate(x), expected(basis, before))
    assert (batch == before).all()


@pytest.mark.parametrize("form", ["expanded", "compact"])
def test_python_needs_no_package(tmp_path, form):
    generate(2, 2, form=form, formats="python", out=tmp_path)
    script = "import lc_n2_r2 as m; print(m.invariants([1, 0, 0, 0]),"
    script += "m.p_11_00.__doc__[:10])"
    output = subprocess.check_output(
        [sys.executable, "-S", "-E", "-c", script], cwd=tmp_path, text=True
    )
    assert output == "{'00/00': 1, '00/11': 1, '11/00': 1, '11/11': 1} sum x_aI^2\n"


@pytest.mark.parametrize("form", ["expanded", "compact"])
def test_the_oldest_python_that_is_stated(tmp_path, form):
    text = (
        generate(2, 3, form=form, formats="python", out=tmp_path).paths[0].read_text()
    )
    assert "Python 3.8 or later" in text
    ast.parse(text, feature_version=(3, 8))
    kept = sorted(Path.home().glob(".pyenv/versions/3.8.*/bin/python"))
    python = kept[-1] if kept else shutil.which("python3.8")
    if python is None:
        pytest.skip("needs Python 3.8")
    script = "from lc_n2_r3 import *; print(invariants([1, 0, 0, 1])['123/123'])"
    assert subprocess.check_output([python, "-c", script], cwd=tmp_path) == b"-48\n"


@pytest.mark.parametrize("form", ["expanded", "compact"])
def test_the_mathematics_comes_first(tmp_path, load, form):
    paths = generate(2, 3, form=form, formats="python,c", out=tmp_path).paths
    python, c = paths[0].read_text(), paths[2].read_text()
    before = python[: python.index("sum eps_abc eps_def x_ad x_be x_cf")]
    assert set(re.findall(r"^(?:def|class) (..)", before, re.MULTILINE)) <= {"p_"}
    assert "#if" not in c[: c.index('"123/123"')]
    module = load(paths[0])
    named = {"p_" + label.replace("/", "_") for label in enumerate_labels(2, 3)}
    assert named | {"evaluate", "LABELS"} < set(module.__all__) < set(vars(module))


@pytest.mark.parametrize("n", [1, 2, 4])
def test_pauli_coordinates(tmp_path, load, need, rng, n):
    paths = generate(n, 1, name="lc", formats="python,c", out=tmp_path).paths
    module = load(paths[0])
    rho, psi = oracles.random_density(rng, n), oracles.random_vector(rng, n)
    for state in (rho, rho.tolist(), rho.astype(np.complex64), sympy.Matrix(rho)):
        assert np.allclose(
            module.pauli_coordinates(state), oracles.coordinates(rho), atol=1e-6
        )
    for state in (psi, psi.tolist(), psi[:, None]):
        assert np.allclose(
            module.pauli_coordinates(state), oracles.coordinates(oracles.projector(psi))
        )
    for bad in (
        psi[1:],
        rho[:, 1:].T,
        rho * 1j,
        rho * np.nan,
        3,
        "01",
        [],
        np.ones((2**n,) * 3),
    ):
        with pytest.raises(ValueError, match=r"state|Hermitian"):
            module.pauli_coordinates(bad)


@pytest.mark.parametrize("n", [1, 2, 3, 5])
@pytest.mark.parametrize("build", BUILDS)
def test_c_coordinates(tmp_path, need, rng, n, build):
    need(BUILDS[build][0])
    c = library(
        generate(n, 1, name="lc", formats="c", out=tmp_path).paths[1], *BUILDS[build]
    )
    rho, psi = oracles.random_density(rng, n), oracles.random_vector(rng, n)
    skew = 1j * oracles.random_density(rng, n)
    x = np.full(4**n + 2, 777.0)
    for function, state, truth in (
        (c.lc_pauli_coordinates, rho + skew, rho),
        (c.lc_vector_coordinates, 2 * psi, 4 * oracles.projector(psi)),
    ):
        function(pointer(state), pointer(x[1:]))  # so that x is not aligned
        assert np.allclose(x, [777, *oracles.coordinates(truth), 777])


@pytest.mark.parametrize("compiler", ["gcc", "clang"])
def test_one_state_in_the_lanes_of_a_vector(tmp_path, need, rng, compiler):
    need(compiler)
    # Every other label has 1 and 2 swapped in its last row, which negates an odd one.
    swap = str.maketrans("12", "21")
    labels = [
        label[:-4] + label[-4:].translate(swap) if k % 2 else label
        for k, label in enumerate(enumerate_labels(3, 4))
    ]
    result = generate(select=labels, name="lc", formats="c", out=tmp_path)
    assert "lc_picks" in result.paths[1].read_text()
    x, out = rng.normal(size=64), np.empty(len(labels))
    c = library(result.paths[1], compiler, "-march=native")
    c.lc_evaluate(pointer(x), pointer(out))
    assert np.allclose(out, expected(result.basis, x))


@pytest.mark.parametrize("form", ["expanded", "compact"])
def test_32_bit_builds(tmp_path, need, form):
    need("gcc")
    generate(2, "1-6", form=form, name="lc", formats="c", out=tmp_path)
    command = ["gcc", "-m32", "-ffreestanding", "-std=c99", *STRICT, "-c", "lc.c"]
    if platform.machine() != "x86_64":
        pytest.skip("-m32 is for x86")
    for flags in ([], ["-msse2"], ["-msse2", "-mfpmath=sse"]):
        subprocess.run([*command, *flags], cwd=tmp_path, check=True)


@pytest.mark.exhaustive
@pytest.mark.parametrize("n", [3, 4, 5])
def test_one_plan_serves_the_orders_of_the_qubits(
    tmp_path, load, need, rng, monkeypatch, n
):
    need("gcc")
    monkeypatch.setattr("generator.lowering.plan.WHOLE_MONOMIALS", 0)
    # Part of a basis, with some signs changed, and one polynomial under two labels.
    labels = list(enumerate_labels(n, 4 if n == 3 else 3))[: {5: 150}.get(n)]
    labels = [k.replace("123", "213", 1) if rng.random() < 0.5 else k for k in labels]
    labels = [*labels[3:], "/".join(["1" * (4 if n == 3 else 2) + "0" * (n > 3)] * n)]
    labels[-1] = labels[-1].replace("1", "3")
    result = generate(select=labels, name="lc", formats="python,c", out=tmp_path)
    x, out = rng.integers(-9, 9, size=4**n) + 0.0, np.empty((2, len(labels)))
    values, module = expected(result.basis, x), load(result.paths[0])
    assert module.evaluate(x) == values
    assert [getattr(module, "p_" + k.replace("/", "_"))(x) for k in labels] == values
    c = library(result.paths[2], "gcc", "-march=native")
    c.lc_evaluate(pointer(x), pointer(out[0]))
    c.lc_evaluate_batch(ctypes.c_size_t(1), pointer(x), pointer(out[1]))
    assert out.tolist() == [values] * 2


def test_the_stated_costs_are_those_of_the_text(tmp_path):
    paths = generate(2, "1-6", fundamental=True, formats="python,c", out=tmp_path).paths
    python, c = r'"""\n(.*?)\n\n\n', r"\*/\n(?:double|#define).*?\n(.*?)\n\n"
    for path, body in ((paths[0], python), (paths[2], c)):
        counts = r"([\d,]+) multiplications?, ([\d,]+) additions?[.,].*?"
        source = path.read_text().replace("[None] * ", "")
        found = re.findall(counts + body, source, re.DOTALL)
        assert len(found) == 86 + 1
        for *stated, text in found:
            counted = [text.count(" * "), text.count(" + ") + text.count(" - ")]
            assert [int(each.replace(",", "")) for each in stated] == counted


@pytest.mark.parametrize("form", ["expanded", "compact"])
def test_results_share_no_memory(tmp_path, load, form):
    # The last two are one polynomial.
    labels = ["0/0", "011/101", "101/011"]
    made = generate(select=labels, form=form, formats="python", out=tmp_path)
    module, x = load(made.paths[0]), np.ones((16, 5))
    for given in (x, list(x)):
        arrays = [x, module.p_0_0(given), *module.evaluate(given)]
        assert not any(np.shares_memory(a, b) for a, b in combinations(arrays, 2))


MAIN = """
#include <complex>
#include <cstdio>
#include <vector>
#include "lc_n1_r9.h"
#include "lc_n5_r2.h"
int main() {
    std::vector<double> x(3 * 1024, 1.0), a(3 * LC_N1_R9_COUNT), b(3 * LC_N5_R2_COUNT);
    lc_n1_r9_evaluate_batch(3, x.data(), a.data());
    lc_n5_r2_evaluate_batch(3, x.data(), b.data());
    std::printf("%g %s %g", a[1], lc_n5_r2_labels[31], b.back());
}
"""


@pytest.mark.parametrize(("cc", "cxx"), [("gcc", "g++"), ("clang", "clang++")])
def test_two_files_link_into_one_cpp_program(tmp_path, need, cc, cxx):
    need(cxx)
    generate(1, 9, formats="c", out=tmp_path)
    generate(5, 2, formats="c", form="compact", out=tmp_path)
    (tmp_path / "main.cpp").write_text(MAIN)
    stems = ["lc_n1_r9", "lc_n5_r2"]
    sources, objects = ([stem + ending for stem in stems] for ending in (".c", ".o"))
    checks = ["-fsanitize=address,undefined", "-fno-sanitize-recover"] * (
        cc == "gcc" and sys.platform == "linux"
    )
    subprocess.run(
        [cc, "-std=c99", *STRICT, *checks, "-c", *sources], cwd=tmp_path, check=True
    )
    for inputs in (objects, ["-x", "c++", *sources]):
        subprocess.run(
            [cxx, *STRICT, *checks, "main.cpp", *inputs], cwd=tmp_path, check=True
        )
        output = subprocess.check_output(
            [tmp_path / "a.out"], text=True, env={"ASAN_OPTIONS": "detect_leaks=0"}
        )
        assert output == "3 11/11/11/11/11 243"


@pytest.mark.parametrize(("n", "r"), [(4, 4), (5, 4), (15, 4), (15, 128)])
def test_the_compact_stack_is_bounded(tmp_path, need, n, r):
    need("gcc")
    generate(
        select=["/".join(["1" * r] * n)],
        form="compact",
        name="lc",
        formats="c",
        out=tmp_path,
    )
    command = ["gcc", "-O2", "-march=native", "-fstack-usage", "-c", "lc.c"]
    subprocess.run(command, cwd=tmp_path, check=True)
    frames = [
        int(line.split()[1]) for line in (tmp_path / "lc.su").read_text().splitlines()
    ]
    assert sum(frames) < 40 * 1024
