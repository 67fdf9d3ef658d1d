"""Generated local unitary invariants, run as their users run them."""

import ast
import ctypes
import json
import re
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
import sympy

from generator import expand, generate, pauli_symbols, read_json, verify
from tests import oracles
from tests.emit.running import STRICT, expected, library, pointer
from tests.unitary_oracles import diagram_value, random_local_unitary

CASES = {
    "trace": {"select": ["0", "000"]},
    "generators": {"n": 2, "r": "1-7", "fundamental": True},
    "three": {"n": 3, "r": 4},
    "symmetric": {"n": 3, "r": "2-3", "symmetric": True},
    "selected": {
        "select": ["aaabbccdd/0ab0a0cbc", "zyzy/abba", "00/00", "00aaabb/ab0acbc"]
    },
    "long": {
        "select": [
            "/".join(["aaa"] * 4 + ["0aa", "a0a", "000"]),
            "/".join(["0" * 12 + "aa"] * 3 + ["aa" + "0" * 12] * 4),
        ]
    },
}
# Expanded files grow with the number of products, so they get the smaller cases.
SMALL = ("trace", "generators", "symmetric", "selected")
KINDS = [(case, "compact") for case in CASES]
KINDS += [(case, form) for case in SMALL for form in ("expanded", "bare")]
KINDS += [("long", "expanded")]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("unitary")


@pytest.fixture(scope="module")
def files(folder):
    return {
        (case, form): generate(
            **CASES[case],
            unitary=True,
            bare=form == "bare",
            form=form.replace("bare", "auto"),
            name="lu",
            formats="python,c",
            out=folder / f"{case}_{form}",
        )
        for case, form in KINDS
    }


def name_of(label):
    return "u_" + label.replace("/", "_")


@pytest.mark.parametrize("kind", KINDS, ids=str)
def test_python_and_c_give_the_definition_exactly(files, load, need, rng, kind):
    made = files[kind]
    basis, module = made.basis, load(made.paths[0])
    x = rng.integers(-5, 6, size=4**basis.n)
    values = expected(basis, x)
    assert basis.labels == module.LABELS and module.evaluate(x.tolist()) == values
    assert [getattr(module, name_of(k))(x) for k in basis.labels] == values
    assert set(map(name_of, basis.labels)) < set(module.__all__) < set(vars(module))

    need("gcc")
    c, x = library(made.paths[2], "gcc"), x.astype(float)
    out = np.empty((2, len(basis)))
    c.lu_evaluate(pointer(x), pointer(out))
    assert out[0].tolist() == values
    function = getattr(c, f"lu_{name_of(basis.labels[-1])}")
    function.restype = ctypes.c_double
    assert function(pointer(x)) == values[-1]
    if kind[1] != "bare":
        stack = np.array([-x, x])
        c.lu_evaluate_batch(ctypes.c_size_t(2), pointer(stack), pointer(out))
        assert out[1].tolist() == values


def test_random_unitaries_leave_the_gallery_unchanged(root, load, rng):
    module = load(root / "generated" / "lu_n2_r1to9_fundamental.py")
    rho = oracles.random_density(rng, 2)
    unitaries = [random_local_unitary(2, rng) for _ in range(4)]
    found = module.invariants_batch([u @ rho @ u.conj().T for u in unitaries])
    values = [diagram_value(label, rho) for label in module.LABELS]
    assert len(values) == 21
    np.testing.assert_allclose(found, [values] * 4, rtol=1e-8)


def test_every_kind_of_number(tmp_path, load, rng):
    made = generate(2, "1-4", unitary=True, formats="python", out=tmp_path)
    module, basis = load(made.paths[0]), made.basis
    x = rng.integers(-9, 9, size=16)
    sevenths = module.evaluate([Fraction(int(k), 7) for k in x])
    assert [v * 7**r for v, r in zip(sevenths, module.DEGREES)] == expected(basis, x)
    symbolic = [sympy.expand(each) for each in module.evaluate(pauli_symbols(2))]
    assert symbolic == [expand(each.form).to_sympy() for each in basis]
    batch = rng.normal(size=(16, 3))
    values = module.evaluate(batch)
    assert np.allclose(values, np.transpose([expected(basis, k) for k in batch.T]))
    assert not any(np.shares_memory(value, batch) for value in values)


def test_the_code_contracts_and_states_its_true_cost(tmp_path, load):
    class Counting(int):
        products = 0

        def __mul__(self, other):
            Counting.products += 1
            return self

        def __add__(self, other):
            return self

        __radd__ = __sub__ = __add__

    made = generate(select=["aabb/abab", "aaa/aaa"], formats="python", out=tmp_path)
    module, text = load(made.paths[0]), made.paths[0].read_text()
    assert made.paths[0].name == "lu_n2_r3to4.py"
    assert '_contract("ab,ac->bc", x_PP, x_PP)' in text
    assert "x_XX" not in text[: text.index("def evaluate")]
    for function, products in (module.u_aabb_abab, 27 + 9), (module.u_aaa_aaa, 36 + 9):
        Counting.products = 0
        function([Counting()] * 16)
        assert Counting.products == products
        assert f": {products} multiplications" in function.__doc__


def test_a_bare_function_stands_alone(files, rng):
    made = files["generators", "bare"]
    x = rng.integers(-9, 9, size=16)
    tree = ast.parse(made.paths[0].read_text())
    functions = [k for k in tree.body if getattr(k, "name", "").startswith("u_")]
    for function, value in zip(functions, expected(made.basis, x), strict=True):
        names = {}
        exec(ast.unparse(function), names)
        assert names[function.name](x) == value


def test_the_python_is_lint_clean_and_typed(files, folder, root):
    for (case, form), made in files.items():
        text = made.paths[0].read_text()
        ast.parse(text, feature_version=(3, 8))
        (folder / f"{case}_{form}.py").write_text(text)
    # Linters pay by the line, and these have every kind of line.
    paths = [
        "long_compact.py",
        "symmetric_compact.py",
        "selected_bare.py",
        "symmetric_bare.py",
    ]
    for tool in (
        ["black", "--check", "-q", *paths],
        ["ruff", "check", "--config", root / "pyproject.toml", *paths],
        ["mypy", "--strict", "long_compact.py"],
    ):
        result = subprocess.run(
            [sys.executable, "-m", *tool], cwd=folder, capture_output=True, text=True
        )
        assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.parametrize("compiler", ["g++", "clang"])
def test_both_groups_compile_in_one_unit(files, root, need, tmp_path, compiler):
    need(compiler)
    sources = [
        root / "generated" / "lu_n2_r1to9_fundamental.c",
        root / "generated" / "lc_n2_r3.c",
        files["long", "compact"].paths[2],
    ]
    (tmp_path / "all.c").write_text("".join(f'#include "{k}"\n' for k in sources))
    command = [compiler, *STRICT, "-Wshadow", "-fsyntax-only", tmp_path / "all.c"]
    result = subprocess.run(command, capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")


def require_json_values(path, x):
    basis = verify(read_json(path)).basis
    entries = json.loads(path.read_text())["invariants"]
    for entry, value in zip(entries, expected(basis, x), strict=True):
        assert sum(c * oracles.value(k, x) for c, k in entry["forms"]) == value
        if basis.expanded:
            assert sum(c * x[m].prod() for c, m in entry["terms"]) == value
    return basis


@pytest.mark.parametrize("form", ["expanded", "compact"])
def test_json_holds_the_forms_and_opens_again(tmp_path, rng, form):
    options = {"unitary": True, "symmetric": True, "form": form, "formats": "json"}
    made = generate(2, 4, **options, out=tmp_path)
    assert require_json_values(made.paths[0], rng.integers(-9, 9, 16)) == made.basis
    data = json.loads(made.paths[0].read_text())
    assert (data["schema_version"], data["degrees"], data["unitary"]) == (3, [4], True)
    assert data["invariants"][1]["diagrams"] == ["0000/00aa", "00aa/0000"]


def test_stored_files_of_version_3_open(cli, root, rng):
    path = root / "tests" / "data" / "version_3.json"
    basis = require_json_values(path, rng.integers(-9, 9, 16))
    assert basis.labels[-3:] == ("0aaa/a0aa", "aabb/0a0a", "aabb/abab")
    assert cli("check", path).status == 0


def test_latex_has_the_index_forms_and_no_monomials(root):
    text = (root / "generated" / "lu_n2_r1to9_fundamental.tex").read_text()
    assert r"{$\sum x_{ac}\* x_{ad}\* x_{bc}\* x_{bd}$}" in text
    assert not re.search(r"x_\{[XYZ]", text) and "Local unitary invariants" in text
