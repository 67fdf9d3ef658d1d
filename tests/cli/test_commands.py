import json
import os
import re
import subprocess
import sys
from types import SimpleNamespace

import pytest
import sympy

from generator.algebra.rings import groups
from tests import oracles
from tests.emit.running import expected

COMMAND = [sys.executable, "-m", "generator"]


def test_the_main_job(cli, tmp_path):
    result = cli("--n 3 --r 3")
    endings = [".py", ".h", ".c", ".tex", "_table.tex"]
    assert result.status == 0
    assert result.out.split() == [
        os.path.join("generated", f"lc_n3_r3{e}") for e in endings
    ]
    assert "24 local" in result.err and "expanded" in result.err
    assert len(list((tmp_path / "generated").iterdir())) == 5


def test_auto_says_when_it_is_compact_and_quiet_says_nothing(cli):
    assert "compact" in cli("--n 3 --r 5 --format json").err
    assert cli("--n 3 --r 5 --format json --quiet").err == ""


def test_the_flags_have_names_of_their_own(cli):
    flags = ["--quiet", "--fundamental", "--symmetric", "--fundamental --symmetric"]
    assert len({cli("--n 2 --r 4 --format python", flag).out for flag in flags}) == 4


def test_select_keeps_labels_and_order(cli, load):
    labels = ("213/123", "011/011", "123/123")
    module = load(cli("--format python --select", *labels).out.strip())
    assert labels == module.LABELS
    assert module.invariants([1, 0, 0, 1]) == dict(zip(labels, (48, 24, -48)))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--n 0 --r 3", "n must be at least 1"),
        ("--n 3 --r -1", "r must be at least 1"),
        ("--n 3", "--r"),
        ("--n x --r 3", "invalid int"),
        ("--n 50 --r 50", "--select"),
        ("--n 1000000000 --r 3", "`count`"),
        ("--n 1000000000 --r 1", "n up to 15"),
        ("--n 1 --r 1000000000", "over the limit"),
        (f"--n {10**400} --r {10**400}", "over the limit"),
        ("--n 4 --r 6", "1,786,022 invariants (about 764 MB)"),
        ("--n 5 --r 4 --form expanded", "--form compact"),
        ("--n 1 --r 3 --fundamental", "nothing to write"),
        ("--select 012", "not admissible"),
        ("--select 123", "is zero"),
        ("--select 11 11", "more than once"),
        ("--select 11 011 --r 3-4", "degree 2, but r is 3-4"),
        ("--n 1 --r 0-2", "r must be at least 1"),
        ("--n 1 --r 1-10000", "over the limit"),
        ("count --n 2 --r 12 --fundamental --unitary", "--no-limit"),
        ("list --n 3 --r 8 --unitary", "--no-limit"),
        ("list --n 1 --r 60 --unitary --no-limit", "more letters"),
        ("--n 8 --r 3 --unitary", "over the limit of 50,000"),
        ("--n 1 --r 26 --unitary", "entry by entry"),
        ("--select aabbccddeeffgghhiijjkkllmm", "entry by entry"),
        ("--n 10 --r 2 --unitary", "stack"),
        ("--n 9 --r 2 --unitary --symmetric", "stack"),
        ("--select " + "/".join(["aaa"] * 10), "stack"),
        ("--select aabbccddeeffgghhii/abbccddeeffgghhiia", "sum of 10,764,961 forms"),
        ("--select aaa", "is zero"),
        ("--select aabb 1122", "one group"),
        ("--select 1122 --unitary", "takes diagrams"),
        ("show 11 --unitary", "takes diagrams"),
        ("show ab", "must stand twice"),
        ("count --n 3 --r 1-30 --fundamental", "--no-limit"),
        ("--select 11 --n 2", "n is 2"),
        ("--select 11 --fundamental", "drop one"),
        ("--n 1 --r 2 --name 9lives", "identifier"),
        ("--n 1 --r 2 --name a*/b", "identifier"),
        ("--n 1 --r 2 --name class", "reserved"),
        ("--n 1 --r 2 --name math", "reserved"),
        ("--n 1 --r 2 --format rust", "unknown format"),
        (f"--n 1 --r 2 --out {os.devnull}/x", "cannot write"),
        ("frobnicate", "unknown command"),
        ("list --n 50 --r 50", "--no-limit"),
        ("list --n 1000000000 --r 1", "n up to"),
        ("count --n 3-1 --r 2", "empty"),
        ("count --n 0-2 --r 2", "at least 1"),
        ("count --n 1000000000 --r 3", "limit"),
        ("count --n 1-100 --r 1-100", "limit"),
        ("show 4", "bad label"),
        ("series --n 0", "at least 1"),
        ("evaluate missing --r 2", "cannot read missing"),
    ],
)
def test_bad_input_gets_one_line_and_leaves_nothing(cli, tmp_path, arguments, cause):
    result = cli(arguments)
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)
    assert cause in result.err
    assert not list(tmp_path.iterdir())


def test_a_failed_verification_writes_nothing(cli, tmp_path, monkeypatch):
    complete = groups.form_labels
    monkeypatch.setattr(
        groups, "form_labels", lambda *a, **k: list(complete(*a, **k))[1:]
    )
    result = cli("--n 2 --r 3")
    assert result.status == 3 and "dimension is 6" in result.err
    assert not list(tmp_path.iterdir())


def test_count(cli):
    assert cli("count --n 3 --r 3").out == "24\n"
    assert cli("count --n 3 --r 4 --unitary").out == "148\n"
    assert cli("count --n 2-3 --r 3-4").out.split()[-6:] == [
        "2",
        "6",
        "23",
        "3",
        "24",
        "206",
    ]
    assert json.loads(cli("count --n 3 --r 4 --symmetric --json").out) == {
        "symmetric": True,
        "unitary": False,
        "dimensions": [{"n": 3, "r": 4, "dimension": 58}],
    }


def test_list(cli):
    assert cli("list --n 2 --r 2").out == "00/00\n00/11\n11/00\n11/11\n"
    assert cli("list --n 2 --r 2 --symmetric --fundamental").out == "00/11\n11/11\n"
    assert cli("list --n 1 --r 3 --fundamental").out == ""


def test_symmetric_degree_two_has_a_label_for_each_weight(cli):
    labels = cli("list --n 200 --r 2 --symmetric").out.split()
    assert [label.count("11") for label in labels] == list(range(201))
    assert labels == sorted("/".join(sorted(each.split("/"))) for each in labels)


def test_show(cli):
    facts = {
        line[:16].strip(): line[16:] for line in cli("show 123/213").out.splitlines()
    }
    assert facts["canonical form"] == "123/123 (with the opposite sign)"
    assert facts["polynomial"].startswith("6*(-x_XX*x_YY*x_ZZ + ")
    assert facts["partial traces"].startswith("sum over subsets A in {0,1}, B in {0,1}")
    assert "0: a permutation" in cli("show 123").out
    assert "left out" in cli("show", "/".join(["1122"] * 40)).out


def test_series(cli):
    t = sympy.Symbol("t")
    numerator, denominator = sympy.fraction(sympy.sympify(cli("series --n 2").out))
    start = 1 + t + 4 * t**2 + 6 * t**3 + 23 * t**4 + 42 * t**5
    assert sympy.rem(sympy.expand(start * denominator - numerator), t**6) == 0


def test_the_unitary_series(cli):
    t = sympy.Symbol("t")
    above, below = sympy.fraction(sympy.sympify(cli("series --n 2 --unitary").out))
    start = 1 + t + 4 * t**2 + 6 * t**3 + 16 * t**4 + 23 * t**5 + 52 * t**6
    assert sympy.rem(sympy.expand(start * below - above), t**7) == 0
    for n in (1, 2):
        latex = cli(f"series --n {n} --unitary --latex").out
        assert latex.startswith(rf"\[ F_{{{n}}}^{{\mathrm{{LU}}}}(t) = ")
    assert "`count --unitary` gives" in cli("series --n 3 --unitary").err


def test_list_into_a_closed_pipe_ends_quietly(root):
    arguments = [*COMMAND, "list", "--n", "6", "--r", "6"]
    with subprocess.Popen(
        arguments, cwd=root, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        assert process.stdout.readline().startswith(b"000000/")
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.parametrize(
    "arguments", ["--help", "compare --help", "count --n 3 --r 3", "list --n 2 --r 2"]
)
def test_light_commands_load_nothing_heavy(root, arguments):
    command = [
        sys.executable,
        "-X",
        "importtime",
        "-m",
        "generator",
        *arguments.split(),
    ]
    report = subprocess.run(
        command, cwd=root, capture_output=True, text=True, check=True
    ).stderr
    loaded = {line.split("|")[-1].strip() for line in report.splitlines()}
    assert "argparse" in loaded
    assert loaded.isdisjoint(
        {"sympy", "numpy", "black", "jinja2", "flint", "stim", "tqdm"}
    )


@pytest.mark.parametrize(("flags", "shown"), [([], True), (["--quiet"], False)])
def test_progress_on_a_terminal(cli, monkeypatch, flags, shown):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr("generator.cli.options.BAR_DELAY", 0)
    assert ("verifying" in cli("--n 2 --r 2 --format json", *flags).err) == shown


@pytest.mark.parametrize(
    ("arguments", "bar"),
    [
        ("series --n 2", "summing"),
        ("count --n 2 --r 9 --unitary", "summing"),
        ("compare a b", "searching"),
        ("compare a b", "seeking a witness"),
    ],
)
def test_slow_commands_show_progress(cli, monkeypatch, tmp_path, arguments, bar):
    (tmp_path / "a").write_text("0.6 0.8")
    (tmp_path / "b").write_text("X")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr("generator.cli.options.BAR_DELAY", 0)
    assert bar in cli(arguments).err


def test_unitary_lists_and_counts(cli):
    assert cli("list --n 1 --r 1-5 --unitary --fundamental").out == "0\naa\n"
    assert len(cli("list --n 3 --r 4 --unitary").out.split()) == 148
    table = cli("count --n 2-3 --r 1-4 --unitary --fundamental").out.splitlines()
    assert [line.split() for line in table[-2:]] == [
        ["2", "1", "3", "2", "4"],
        ["3", "1", "7", "16", "96"],
    ]


@pytest.mark.parametrize("flags", ["", " --symmetric"])
@pytest.mark.parametrize("label", ["aabb/abba", "aa0a/0aaa", "aabbcc/0a0bab"])
def test_show_gives_a_diagram_as_a_sum_of_forms(cli, rng, label, flags):
    lines = cli(f"show u_{label.replace('/', '_')}{flags}").out.splitlines()
    facts = {line[:16].strip(): line[16:] for line in lines}
    x = rng.integers(-9, 10, 16)

    def value(name):
        return str(oracles.value(name[1].replace("_", "/"), x.tolist(), bool(flags)))

    total = re.sub(r"(?:Sym\[)?p_(\w+)\]?", value, facts["sum of forms"])
    basis = SimpleNamespace(unitary=True, symmetric=bool(flags), labels=[label])
    assert [sympy.sympify(total)] == expected(basis, x)
