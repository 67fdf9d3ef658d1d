"""Generated files of quantities: their values, their style, and their proofs."""

import ctypes
import json
import random
import subprocess
import sys
from collections import Counter
from fractions import Fraction

import black
import numpy as np
import pytest
import sympy

from generator import (
    InputError,
    InputWarning,
    LimitError,
    NotInvariantError,
    VerificationError,
    check,
    decompose,
    generate,
    read_json,
    render,
    verify,
)
from generator.checking.files import Checker
from generator.formulas.named import NAMED
from tests import oracles
from tests.checking.editing import edits
from tests.emit.running import library, pointer
from tests.formulas import matrices

ALL = "python,c,latex,json"
OWN = {
    "witness": "det(pt(rho, 1))",
    "mixed_1": "1/3 - tr(rho(0)^2)*tr(rho**2)/7 + 0.25*p_1111_0000",
}


def own_values(rho):
    first, x = matrices.reduced(rho, [0]).own, oracles.coordinates(rho)
    purities = matrices.moment(first, 2) * matrices.moment(rho, 2)
    mixed = 1 / 3 - purities / 7 + oracles.value("1111/0000", x) / 4
    return [matrices.named("det_pt", rho)["det_pt"], mixed]


def c_values(path, labels, x):
    """The values from evaluate, from each function, and from the batch if any."""
    c, out = library(path, "gcc", "-march=native"), np.empty((11, len(labels)))
    c.lc_evaluate(pointer(x), pointer(out[0]))
    for k, label in enumerate(labels):
        function = c[f"lc_q_{label}"]
        function.restype = ctypes.c_double
        out[1, k] = function(pointer(x))
    if not hasattr(c, "lc_evaluate_batch"):
        return out[:2]
    states = np.tile(x, (9, 1))
    c.lc_evaluate_batch(ctypes.c_size_t(9), pointer(states), pointer(out[2:]))
    return out


def json_values(path, rho):
    entries, x = json.loads(path.read_text())["invariants"], oracles.coordinates(rho)
    yield [matrices.sum_value({k: c for c, k in e["forms"]}, rho) for e in entries]
    yield [sum(Fraction(c) * np.prod(x[m]) for c, m in e["terms"]) for e in entries]


@pytest.mark.parametrize("name", NAMED)
def test_named_quantities(tmp_path, rng, load, need, name):
    need("gcc")
    n, cut = NAMED[name].qubits or 3, {"cut": [0, 2]} if name == "pt_moments" else {}
    n = 2 if name == "moments" else n
    made = generate(n, quantity=name, **cut, formats=ALL, name="lc", out=tmp_path)
    rho = oracles.random_density(rng, n)
    expected = matrices.named(name, rho, **cut)
    assert load(tmp_path / "lc.py").invariants(rho) == pytest.approx(expected)
    routes = [*c_values(tmp_path / "lc.c", list(expected), oracles.coordinates(rho))]
    for values in [*routes, *json_values(tmp_path / "lc.json", rho)]:
        assert list(values) == pytest.approx(list(expected.values()))
    assert {each.labels for each in check(made.paths)} == {tuple(expected)}
    group = "the local Cliffords only" if name == "magic" else "all local unitaries"
    for path in made.paths:
        prose = " ".join(k.strip('#%*",') for k in path.read_text().split())
        assert f"invariant under {group}." in " ".join(prose.split())


def test_the_moments_of_four_qubits(tmp_path, rng, load):
    """The square of a trace stays one product, in place of 32,896 monomials."""
    [path] = generate(
        4, quantity="pt_moments", cut=[2, 3], formats="python", out=tmp_path
    ).paths
    rho = oracles.random_density(rng, 4)
    expected = matrices.named("pt_moments", rho, cut=[2, 3])
    assert load(path).invariants(rho) == pytest.approx(expected)
    assert path.read_text().count(" * ") < 30_000


@pytest.mark.parametrize(
    "options", [{}, {"bare": True}, {"optimize": False}, {"line_length": 60}]
)
@pytest.mark.parametrize("large", [False, True])
def test_each_kind_of_file(tmp_path, rng, load, need, monkeypatch, options, large):
    need("gcc")
    if large:
        monkeypatch.setattr("generator.promises.EXACT_MONOMIALS", 0)
        monkeypatch.setattr("generator.lowering.plan.WHOLE_MONOMIALS", 0)
    made = generate(2, define=OWN, **options, name="lc", out=tmp_path)
    module, rho = load(tmp_path / "lc.py"), oracles.random_density(rng, 2)
    x, expected = oracles.coordinates(rho), pytest.approx(own_values(rho))
    assert tuple(OWN) == module.LABELS
    assert module.evaluate(x) == expected
    assert [module.q_witness(x), module.q_mixed_1(x)] == expected
    for values in c_values(tmp_path / "lc.c", list(OWN), x):
        assert list(values) == expected
    if "bare" not in options:
        assert list(module.invariants_batch(np.array([rho] * 3))[2]) == expected
        assert (module.DEGREES, module.DEGREE) == ((4, 4), 4)
    assert check(made.paths)[0].exact != large
    text = made.paths[0].read_text()
    mode = black.Mode(line_length=options.get("line_length", 88))
    assert black.format_str(text, mode=mode) == text


def test_integers_fractions_and_symbols_stay_exact(tmp_path, load):
    module = load(generate(2, define=OWN, out=tmp_path).paths[0])
    bell = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 1]
    for x in (bell, list(map(Fraction, bell)), np.array(bell)):
        values = module.evaluate(x)
        assert values == [Fraction(-1, 16), Fraction(1, 3) - Fraction(1, 14)]
        assert {type(each) for each in values} == {Fraction}
    p = sympy.Symbol("p")
    werner = module.q_witness([1, *(p * each for each in bell[1:])])
    assert sympy.expand(werner - (1 + p) ** 3 * (1 - 3 * p) / 256) == 0


@pytest.mark.parametrize(("n", "degree"), [(1, 6), (2, 4), (3, 3)])
def test_random_formulas(tmp_path, rng, load, n, degree):
    formulas, define, expected = matrices.RandomFormulas(random.Random(n), n), {}, {}
    rho = oracles.random_density(rng, n)
    for k in range(30):
        text, value = formulas.number(degree)
        if any(decompose(f"re({text})", n=n)):
            define[f"f{k}"], expected[f"f{k}"] = f"re({text})", np.real(value(rho))
    made = generate(n, define=define, formats=ALL, out=tmp_path)
    assert len(expected) > 15
    assert load(made.paths[0]).invariants(rho) == pytest.approx(expected)


def test_the_style_of_the_python(tmp_path, root):
    long = {"a" * 40: "0.1234567890123456789*" + "*".join(["tr(rho(0))"] * 12) + "-1/7"}
    for bare in (False, True):
        options = {"formats": "python", "bare": bare, "out": tmp_path}
        generate(2, define=OWN | long, name=f"own_{bare}".lower(), **options)
    for command in (
        ["black", "--check", "-q", "."],
        ["ruff", "check", "--config", root / "pyproject.toml", "."],
        ["mypy", "--strict", "own_false.py"],
    ):
        subprocess.run([sys.executable, "-m", *command], cwd=tmp_path, check=True)


def test_c_after_clang_format(tmp_path, need):
    need("clang-format")
    long = {"q": " - ".join(f"{k}*tr(rho**2)/3*det(rho(0))" for k in range(20))}
    paths = generate(2, define=OWN | long, formats="c", out=tmp_path).paths
    subprocess.run(["clang-format", "-i", *paths], check=True)
    assert check(paths)[1].labels == (*OWN, "q")


@pytest.mark.parametrize(
    ("file", "old", "new", "error"),
    [
        ("lc.py", '"witness=det(pt(rho, 1))"', '"witness=det(rho)"', VerificationError),
        ("lc.py", "- witness = det(pt(rho, 1))", "- witness = 1", VerificationError),
        ("lc.py", '"""det(pt(rho, 1))', '"""det(rho)', VerificationError),
        ("lc.py", "all local unitaries.", "everything.", VerificationError),
        ("lc.py", ", 768)", ", 769)", VerificationError),
        ("lc.py", "    4,\n)", "    3,\n)", VerificationError),
        ("lc.py", ", 768)", ", 0)", InputError),
        ("lc.py", "value / whole", "value // whole", InputError),
        ("lc.py", '=det(pt(rho, 1))"', '=x_XX"', InputError),
        ("lc.c", "/ 768.0", "/ 767.0", VerificationError),
        ("lc.c", "/ 768.0", "* (1 / 768)", InputError),
        ("lc.c", "/* 1/3 - tr(rho(0)^2)*tr(rho**2)", "/* 1/3", VerificationError),
        ("lc.tex", r"\rho^{T_{1}}", r"\rho", VerificationError),
        ("lc.tex", r"\tfrac{1}{256}", r"\tfrac{1}{255}", VerificationError),
        (
            "lc.tex",
            "by the local Cliffords only",
            "by all local unitaries",
            VerificationError,
        ),
        ("lc.tex", r"\mathtt{mixed\_1}", r"\mathtt{mixed_1}", InputError),
        ("lc.tex", "of 2 qubits", "of 3 qubits", VerificationError),
        ("lc.json", '"unitary": false', '"unitary": true', VerificationError),
        ("lc.json", '"1/256"', '"1/255"', VerificationError),
    ],
)
def test_check_holds_a_file_to_its_formulas(tmp_path, file, old, new, error):
    generate(2, define=OWN, formats=ALL, name="lc", out=tmp_path)
    text = (tmp_path / file).read_text()
    assert old in text
    (tmp_path / file).write_text(text.replace(old, new, 1))
    with pytest.raises(error):
        check(tmp_path / file)


def test_every_edit_that_changes_a_value_is_caught(tmp_path, rng, load):
    made = generate(2, define=OWN, formats=ALL, name="lc", out=tmp_path)
    rho, checker, verdicts = oracles.random_density(rng, 2), Checker(), Counter()
    x = oracles.coordinates(rho)
    for path in made.paths:
        original = path.read_text()
        for kind, text in list(edits(path, random.Random(31), 6)):
            path.write_text(text)
            try:
                checker.check(path)
            except (InputError, VerificationError):
                verdicts["caught"] += 1
                continue
            if path.suffix == ".py":
                assert load(path).evaluate(x) == pytest.approx(own_values(rho)), kind
            else:  # only a line that was set twice, or a version, can go unnoticed
                assert kind in ("repeated line", "lost line", "number"), (path, kind)
            verdicts["harmless"] += 1
        path.write_text(original)
    assert verdicts["caught"] > 10 * verdicts["harmless"]


def test_stored_files_of_version_5_open(root, tmp_path):
    path = root / "tests" / "data" / "version_5.json"
    found = read_json(path)
    assert found.labels == check(path)[0].labels
    assert found.labels == ("entropy", "pt_moment_2", "pt_moment_3", "p3_ppt")
    entropy = found.invariants[0]
    assert entropy.formula == "1 - tr(rho(0)**2)" and entropy.unitary
    assert entropy.coefficients == {"": 1, "00/00": -0.5, "11/00": -0.5}
    assert "def q_p3_ppt" in render(verify(found))["lc_n2_quantities.py"]
    (tmp_path / "edited.json").write_text(path.read_text().replace('"-1/2"', '"1/2"'))
    with pytest.raises(InputError, match="entropy is wrong"):
        read_json(tmp_path / "edited.json")


def test_stored_formulas_meet_the_limits_of_typed_ones(root, tmp_path, monkeypatch):
    path = root / "tests" / "data" / "version_5.json"
    huge = path.read_text().replace("tr(rho(0)**2)", "tr(rho**40)")
    (tmp_path / "huge.json").write_text(huge)
    with pytest.raises(InputError, match=r"entropy.*limit"):
        read_json(tmp_path / "huge.json")
    monkeypatch.setattr("generator.formulas.building.MAX_CODED", 5)
    with pytest.raises(InputError, match="no_limit=True` lifts the limit"):
        read_json(path)
    assert read_json(path, no_limit=True).labels[0] == "entropy"


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"define": {"q": "x_XX"}}, NotInvariantError, "q is not an invariant: H on"),
        ({"define": {"q": "tr(rho)"}}, InputError, "give `n="),
        ({"n": 1, "define": {"q": "p_11 - u_aa + 2"}}, InputError, "q: it is always 2"),
        ({"n": 1, "define": {"q": "1e-40*p_11"}}, LimitError, "over 25 digits"),
        ({"n": 1, "quantity": "magic", "unitary": True}, InputError, "drop `unitary"),
        ({"n": 2, "quantity": "purity", "r": 2}, InputError, "not both"),
        ({"n": 2, "quantity": "purity", "form": "compact"}, InputError, "closed forms"),
        ({"n": 2, "quantity": "purity", "symmetric": True}, InputError, "write sym"),
        ({"n": 6, "quantity": "pt_moments", "cut": 1}, LimitError, "in their code"),
        ({"n": 6, "define": {"q": "tr(rho**2)**2"}}, LimitError, "multiplied out"),
        ({"n": 10, "quantity": "sectors"}, LimitError, "in their code"),
        ({"n": 10**6, "quantity": "sectors"}, LimitError, "n up to 15"),
    ],
)
def test_refusals(tmp_path, options, error, cause):
    with pytest.raises(error, match=cause):
        generate(**options, out=tmp_path)
    assert not list(tmp_path.iterdir())


def test_a_name_is_never_taken_for_the_encoding_of_the_file(tmp_path, load):
    paths = generate(1, define={"encoding": "det(rho)"}, out=tmp_path).paths
    assert load(paths[0]).q_encoding([1, 0, 0, 0]) == Fraction(1, 4)


def test_c_that_compiles_slowly_gets_a_warning(tmp_path, monkeypatch):
    monkeypatch.setattr("generator.emit.choices._QUICK_OPERATIONS", 100)
    generate(2, define=OWN, formats="python", out=tmp_path)
    with pytest.warns(InputWarning, match="function of witness has .* with -O0"):
        generate(2, define=OWN, formats="c", out=tmp_path)


def test_the_command_says_what_it_leaves_out(cli):
    assert "tangle is not a polynomial, so the files" in cli("--quantity tangle").err
