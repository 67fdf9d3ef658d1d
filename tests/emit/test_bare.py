"""``--bare``: a page to paste from."""

import ast
import re
import subprocess

import numpy as np
import pytest

from generator import InputError, build_basis, generate, render, verify
from tests import oracles
from tests.emit.running import expected, library, pointer

CASES = [
    {"n": 1, "r": "1,9"},
    {"n": 2, "r": "1-7", "fundamental": True},
    {"n": 3, "r": 3, "symmetric": True},
    {"select": ["123/011/213/101/110", "0/0/0/0/0"]},
]


@pytest.fixture(params=CASES, ids=str, scope="module")
def built(request, tmp_path_factory):
    options = {"name": "lc", "formats": "python,c", "bare": True}
    return generate(**request.param, **options, out=tmp_path_factory.mktemp("bare"))


def test_each_function_works_when_pasted_alone(built, rng):
    basis = built.basis
    x = rng.integers(-99, 99, size=4**basis.n).tolist()
    values = expected(basis, x)
    wanted = {"p_" + k.replace("/", "_"): v for k, v in zip(basis.labels, values)}
    wanted["evaluate"] = values
    tree = ast.parse(built.paths[0].read_text(), feature_version=(3, 8))
    functions = [node for node in tree.body if isinstance(node, ast.FunctionDef)]
    assert [node.name for node in functions] == [*wanted, "pauli_coordinates"]
    for node in functions[:-1]:
        pasted = {}
        exec(compile(ast.Module([node], []), "pasted", "exec"), pasted)
        assert pasted[node.name](x) == wanted[node.name]
        with pytest.raises((AssertionError, ValueError)):
            pasted[node.name](x * 4)


def test_coordinates_in_python(built, load, rng):
    module, n = load(built.paths[0]), built.basis.n
    rho, psi = oracles.random_density(rng, n), oracles.random_vector(rng, n)
    for state, matrix in ((rho, rho), (psi.tolist(), oracles.projector(psi))):
        assert np.allclose(module.pauli_coordinates(state), oracles.coordinates(matrix))
    for bad in (dict(enumerate(psi)), psi[1:], rho[:, 1:], 1j * rho, np.nan * psi):
        with pytest.raises(ValueError, match="the state"):
            module.pauli_coordinates(bad)


def test_the_c(built, need, rng):
    need("gcc")
    basis, c = built.basis, library(built.paths[2], "gcc")
    rho = oracles.random_density(rng, basis.n)
    given = rho + 1j * oracles.random_density(rng, basis.n)
    x, out = np.empty(4**basis.n), np.empty(len(basis.labels))
    c.lc_pauli_coordinates(pointer(given), pointer(x))
    c.lc_evaluate(pointer(x), pointer(out))
    assert np.allclose(x, oracles.coordinates(rho))
    assert np.allclose(out, expected(basis, x))
    declared = re.findall(r"(\w+)\(const", built.paths[1].read_text())
    assert len(declared) == len(basis.labels) + 2
    assert all(hasattr(c, name) for name in declared)


def test_bare_files_are_expanded_at_any_size(cli, monkeypatch):
    monkeypatch.setattr("generator.algebra.building.AUTO_MONOMIALS", 0)
    assert "expanded" in cli("--n 2 --r 3 --bare").err
    refused = cli("--n 2 --r 3 --bare --form compact")
    assert refused.status == 2 and "--form expanded" in refused.err
    with pytest.raises(InputError, match="expanded"):
        render(verify(build_basis(2, 3, form="compact")), bare=True)


@pytest.mark.parametrize(
    "options",
    [
        {"n": 2, "r": "1-4", "symmetric": True},
        {"n": 2, "r": 4, "unitary": True},
        {"select": ["/".join(["1122"] * 4)]},
    ],
    ids=str,
)
def test_the_table_is_a_plain_tabular(tmp_path, need, options):
    need("pdflatex")
    made = generate(**options, bare=True, formats="latex", name="lc", out=tmp_path)
    table = re.sub(r"(?m)^%.*\n", "", made.paths[1].read_text())
    assert table.startswith(r"\begin{tabular}") and table.endswith("\\end{tabular}\n")
    plain = "begin end hline texttt sum ne varepsilon mathrm"
    assert set(re.findall(r"\\([a-zA-Z*]+)", table)) <= set(plain.split())
    assert re.findall(r"\\texttt\{(.*?)\}", table) == list(made.basis.labels)
    paper = r"\documentclass{article}\begin{document}\input{lc_table}\end{document}"
    (tmp_path / "paper.tex").write_text(paper)
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "paper"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)


def test_the_advice_for_too_many_monomials_can_be_followed(cli, monkeypatch):
    monkeypatch.setattr("generator.algebra.building.MAX_MONOMIALS", 100)
    refusal = cli("--n 3 --r 3 --bare")
    assert refusal.status == 2 and "compact" not in refusal.err
    assert re.findall(r"--[a-z-]+", refusal.err) == ["--bare", "--select", "--no-limit"]
    for flags in ("", "--bare --select 011/101/000", "--bare --no-limit"):
        assert cli(f"--n 3 --r 3 {flags}".strip()).status == 0
