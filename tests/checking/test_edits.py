"""The read-back can fail: edits to files, and faults in the writer."""

import random
import re
from collections import Counter
from dataclasses import replace

import pytest

from generator import InputError, VerificationError, generate
from generator.algebra import invariant, notation
from generator.checking.files import Checker
from generator.emit import c, functions, json_file, latex, python, statements
from generator.lowering import plan
from generator.passes import scheduling
from generator.passes.search import catalogue
from generator.program.routines import Routine
from tests.checking.editing import edits, values
from tests.emit.running import expected

ALL = "python,c,latex,json"
CASES = {
    "expanded": {"n": 2, "r": "1-5", "fundamental": True},
    "at random": {"n": 3, "r": 3},
    "lanes": {"n": 3, "r": 3, "formats": "c"},
    "routines": {"n": 2, "r": "4-5", "formats": "python,c"},
    "compact with a schedule": {"n": 2, "r": 4, "form": "compact", "optimize": True},
    "bare": {"n": 2, "r": "3-4", "bare": True, "formats": "python,c"},
    "compact": {"n": 2, "r": "3-4", "form": "compact"},
    "symmetric": {"n": 3, "r": "3-4", "form": "compact", "symmetric": True},
    "unitary": {"n": 2, "r": "1-5", "unitary": True, "fundamental": True},
    "unitary sums": {
        "n": 3,
        "r": 3,
        "unitary": True,
        "symmetric": True,
        "form": "compact",
    },
    "unitary and bare": {"select": ["0aaa/a0aa"], "bare": True, "formats": "python,c"},
}


def treat_as_large(monkeypatch):
    monkeypatch.setattr("generator.promises.EXACT_MONOMIALS", 0)
    monkeypatch.setattr("generator.lowering.plan.WHOLE_MONOMIALS", 0)


@pytest.mark.exhaustive
@pytest.mark.parametrize("case", CASES)
def test_every_edit_that_changes_a_value_is_caught(tmp_path, monkeypatch, need, case):
    need("gcc")
    if case in ("at random", "routines"):
        treat_as_large(monkeypatch)
    if case == "lanes":
        monkeypatch.setattr("generator.passes.lanes._WORTHWHILE", 9)
    made = generate(**{"formats": ALL, **CASES[case]}, name="lc", out=tmp_path)
    rng, checker, verdicts = random.Random(case), Checker(), Counter()
    x = [rng.randrange(2, 30) for _ in range(4**made.basis.n)]
    truth = expected(made.basis, x)
    for path in made.paths:
        original = path.read_text()
        assert checker.check(path).labels == made.basis.labels
        assert all(v == truth for v in values(path, x, made.basis))
        for kind, text in list(edits(path, rng, 4)):
            path.write_text(text)
            try:
                checker.check(path)
            except (InputError, VerificationError) as error:
                verdicts[type(error)] += 1
            else:
                verdicts["harmless"] += 1
                assert all(v == truth for v in values(path, x, made.basis)), kind
        path.write_text(original)
    assert verdicts[VerificationError] > 20 > verdicts["harmless"]


@pytest.mark.parametrize("large", [False, True])
@pytest.mark.parametrize(
    ("file", "old", "new", "label"),
    [
        (".py", "    return 6 * t0", "    return 5 * t0", "123/123"),
        (".py", "t0 = t0 - x_XY", "t0 = t0 + x_XY", "123/123"),
        (".py", "    return x_II * t0", "    return x_II * t1", "011/011"),
        (".py", "x_ZI = x[12]", "x_ZI = x[13]", "011/000"),
        (".py", "x_ZI = x[12]", "x_ZI = x[16]", "011/000"),
        (".py", "eps_abc eps_def", "eps_bac eps_def", "123/123"),
        (".py", '    "011/101",', '    "011/110",', "011/101"),
        (".c", '"000/000",', '"000/000\n",', "000/000"),
        (".c", "return 6.0 * t0", "return 6.5 * t0", "123/123"),
        (".c", "] = 6.0 * t", "] = 3.0 * t", "123/123"),
        (".c", "p[0] = x[0] * x[0] * x[0]", "p[0] = x[0] * x[0] * x[1]", "000/000"),
        (".c", "    lc_p_011_011,", "    lc_p_011_101,", "011/011"),
        (".c", "sum x_II x_Ia^2", "sum x_II x_aI^2", "000/011"),
        (".tex", r"\allowbreak- x_{XX}", r"\allowbreak+ x_{XX}", "123/123"),
        (".tex", r"\allowbreak- x_{XX}", r"\allowbreak- 2 x_{XX}", "123/123"),
        (".tex", r"{6 \bigl(", r"{3 \bigl(", "123/123"),
        ("_table.tex", r"\varepsilon_{def}", r"\varepsilon_{dfe}", "123/123"),
        ("_table.tex", r"\* \varepsilon_{def}", "", "123/123"),
        ("_table.tex", r"\sum x_{Ib}", r"\sum_{a\ne b}\penalty700 x_{Ib}", "011/101"),
        ("_table.tex", r"\sum x_{Ib}", "x_{Ib}", "011/101"),
        ("_table.tex", "x_{cf}$}{6}", "x_{cf}$}{9}", "123/123"),
        (".json", "[-6, [5, 11, 14]]", "[6, [5, 11, 14]]", "123/123"),
        (".json", '[1, "123/123"]', '[-1, "123/123"]', "123/123"),
    ],
)
def test_the_wrong_invariant_is_named(
    cli, tmp_path, monkeypatch, large, file, old, new, label
):
    if large:
        monkeypatch.setattr("generator.promises.EXACT_MONOMIALS", 0)
    generate(2, 3, formats=ALL, name="lc", out=tmp_path)
    path = tmp_path / f"lc{file}"
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))
    result = cli("check", path.name)
    assert result.status == 3 and f"invariant {label} is wrong" in result.err


@pytest.mark.parametrize(
    ("file", "old", "new", "status"),
    [
        (".py", '"ab,ac->bc"', '"ab,ca->bc"', 3),  # joins two qubits
        (".py", '"ab,ac->bc"', '"ba,ca->bc"', 0),  # T T^t for T^t T
        (".py", '"ab,ac->bc"', '"ab,ac->bb"', 3),
        (".py", '"ab,ac->bc"', '"a,a->"', 3),
        (".py", 'eps="ace bdf"', 'eps="cae bdf"', 3),
        (".py", 'eps="ace bdf"', 'eps="cae dbf"', 0),
        (".py", '"ab,ab->", t0, t0)', '"ab,ab->", t0, x_PP)', 3),
        (".py", "x_ac x_ad x_bc x_bd", "x_ac x_ac x_bd x_bd", 3),
        (".py", "sum x_ac", "sum_{a!=b} x_ac", 3),
        (".py", "entry - sum", "entry + sum", 2),
        (".c", 'x_PP, "ab", x_PP, "ac"', 'x_PP, "ab", x_PP, "ca"', 3),
        (".c", 'lu_tensor(x_PP, "PP", x)', 'lu_tensor(x_PP, "PP", x + 1)', 2),
        (".c", 'lu_tensor(x_PP, "PP", x)', 'TENSOR(x_PP, "PP")', 2),
        (".c", "t0[9]", "t0[8]", 3),
        (".c", '"acebdf"', '"caebdf"', 3),
        (".c", "return t1;", "return 2.0 * t1;", 3),
        (".c", "return t1;", "return -t1;", 3),
        (".c", "return t1;", "return 2 * t1 - t1;", 0),
        (".c", "return t1;", "return t1 / 2;", 2),
        (".py", "return _contract", "return -_contract", 3),
        (".py", "t0, t0)", "t0, t0) + 1", 3),
        (".py", "t0, t0)", "t0, t0) + ()", 2),
        (".c", "k < 3 ? sign", "k < 2 ? sign", 2),
        ("_table.tex", r"\varepsilon_{def}", r"\varepsilon_{dfe}", 3),
        ("_table.tex", "local unitary invariants", "local Clifford invariants", 3),
        (".json", '[1, "1122/1212"]', '[2, "1122/1212"]', 3),
        (".json", '["aabb/abab"]', '["aabb/aabb"]', 3),
    ],
)
def test_edits_of_contractions(cli, tmp_path, file, old, new, status):
    labels = ["aaa/aaa", "aabb/abab"]
    generate(select=labels, form="compact", formats=ALL, name="lu", out=tmp_path)
    path = tmp_path / f"lu{file}"
    head, found, tail = path.read_text().rpartition(old)
    assert found
    path.write_text(head + new + tail)
    assert cli("check", path.name).status == status


@pytest.mark.parametrize(
    ("old", "new", "label"),
    [
        ("p[2] = ", "p[2] = -", "1122/1212"),
        ("p[2] = ", "p[1] = ", "1122/1122"),
        ("p[2] = ", "p[4] = ", "is no result"),
        ("p[3] = p_0123_0123(x)", "p[3] = p_1111_1111(x)", "0123/0123"),
        ("    p[3] = p_0123_0123(x)\n", "", "0123/0123"),
    ],
)
def test_the_schedule_is_read(cli, tmp_path, old, new, label):
    labels = ["1111/1111", "1122/1122", "1122/1212", "0123/0123"]
    [path] = generate(select=labels, formats="python", out=tmp_path).paths
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))
    result = cli("check", path.name)
    assert result.status == 3 and label in result.err


@pytest.mark.parametrize("table", ["places", "picks", "first_picks"])
def test_each_table_of_the_vectors_counts(tmp_path, need, monkeypatch, table):
    monkeypatch.setattr("generator.passes.lanes._WORTHWHILE", 9)
    need("gcc")
    made = generate(3, 3, formats="c", name="lc", out=tmp_path)
    path, checker, x = made.paths[1], Checker(), [k * k % 23 + 1 for k in range(64)]
    text, caught = path.read_text(), 0
    body = re.search(rf"lc_{table}\[.*\] = \{{\n([^;]*);", text)
    for number in list(re.finditer(r"\d+", body[1]))[-4:]:
        start, end = (body.start(1) + k for k in number.span())
        path.write_text(f"{text[:start]}{int(number[0]) + 1}{text[end:]}")
        try:
            checker.check(path)
        except VerificationError:
            caught += 1
        else:  # a symmetric invariant is the same in every lane
            assert values(path, x, made.basis) == [expected(made.basis, x)] * 4
    assert caught


def after(change):
    """A fault: a function's result passes through a change."""
    return lambda function: lambda *args, **kwargs: change(function(*args, **kwargs))


def respelt(old, new):
    return after(lambda text: text.replace(old, new, 1))


def negated(orbits):
    return {
        leader: [first, *(image._replace(sign=-image.sign) for image in others)]
        for leader, (first, *others) in orbits.items()
    }


def with_one_name(reuse):
    def spoilt(self):
        reuse(self)
        self._lines = [(k, text.replace("t1", "t0")) for k, text in self._lines]

    return spoilt


def with_first_negated(products):
    return {pair: -c if k == 0 else c for k, (pair, c) in enumerate(products.items())}


FAULTS = {
    "a live temporary reused": (statements.Statements, "_reuse_names", with_one_name),
    "a printed sign": (statements.Statements, "text", respelt(" - ", " + ")),
    "a coefficient": (statements.Statements, "_scaled", respelt("6", "3")),
    "a name": (functions, "word", after(lambda word: word.replace("Y", "X"))),
    "a load": (functions.Variables, "_line", respelt("x[5]", "x[6]")),
    "a product in the schedule": (
        catalogue.Recipe,
        "products",
        after(with_first_negated),
    ),
    "a coefficient in the schedule": (
        scheduling._Builder,
        "output",
        after(lambda term: (2 * term[0], term[1])),
    ),
    "the order of qubits": (functions, "_moved", lambda _: lambda order, name: name),
    "an image's sign": (plan, "orbits", after(negated)),
    "a lane's place": (c, "reordered", lambda _: lambda order, k: k),
    "a lost pick": (
        Routine,
        "runs",
        after(lambda runs: {k: v[:-1] if k[0] else v for k, v in runs.items()}),
    ),
    "a power in LaTeX": (notation, "_power", respelt("2", "3")),
    "an index form in LaTeX": (latex, "index_form_math", respelt("abc", "bac")),
    "an index form in code": (functions, "index_form", respelt("!=", ", ")),
    "an index form in JSON": (json_file, "index_form", respelt("eps_abc ", "")),
    "the fixed text": (c, "frame", respelt("= b - c", "= c - b")),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_in_the_writer_stops_the_command(cli, tmp_path, monkeypatch, fault):
    monkeypatch.setattr("generator.lowering.plan.WHOLE_MONOMIALS", 0)
    owner, name, spoil = FAULTS[fault]
    monkeypatch.setattr(owner, name, spoil(getattr(owner, name)))
    # The Python picks by label, and so would stop at a lost pick by itself.
    result = cli("--n 2 --r 3,5 --format", "c" if "pick" in fault else ALL)
    assert result.status == 3 and "reading back" in result.err
    assert "verified" not in result.err and not list(tmp_path.iterdir())


@pytest.mark.parametrize("options", ["python", "c", "python --bare"])
def test_a_fault_in_the_steps_of_a_contraction(cli, monkeypatch, options):
    def mirrored(plan):
        steps = (k._replace(result=k.result[::-1]) for k in plan.steps)
        return replace(plan, steps=tuple(steps))

    spoilt = after(mirrored)(invariant.contraction)
    monkeypatch.setattr(invariant, "contraction", spoilt)
    result = cli("--n 2 --r 3 --unitary --format", options)
    assert result.status == 3 and "aaa/aaa is wrong" in result.err


@pytest.mark.parametrize("language", ["python", "c"])
def test_a_fault_in_a_compact_table(cli, monkeypatch, language):
    module = {"python": python, "c": c}[language]
    *rotations, last = module.RELABELLINGS
    monkeypatch.setattr(module, "RELABELLINGS", (last, *rotations))
    assert cli("--n 2 --r 3 --form compact --format", language).status == 3
