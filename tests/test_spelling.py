"""The library's messages name keywords, and those of the commands name flags."""

import ast
import inspect
import re
from pathlib import Path

import pytest

import generator
from generator import InputError, InputWarning

FILES = {"bits": "1 0 0 0", "long": "1 1", "pair": "XX", "kets": "|00>\n|11>"}
FILES |= {"three": "XXX", "mine.py": "# not generated"}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)


@pytest.mark.parametrize(
    ("name", "arguments", "keywords", "command", "flags"),
    [
        (
            "read_state",
            ["long"],
            "; `as_state(normalize=True)`",
            "evaluate long --r 2",
            "--normalize",
        ),
        ("as_state", [[1, 1]], "; `as_state(normalize=True)`", None, None),
        ("evaluate", [[1, 1], 2], "; `as_state(normalize=True)`", None, None),
        ("classify", [[[1, 1]]], "; `as_state(normalize=True)`", None, None),
        (
            "read_state",
            ["bits"],
            "say `as_state(kind='vector')` or `as_state(kind='check-matrix')`",
            "evaluate bits --r 2",
            "say --kind vector or --kind check-matrix",
        ),
        (
            "read_states",
            ["kets"],
            "; `read_states(lines=True)`",
            "classify kets",
            "; --lines reads",
        ),
        ("read_state", ["kets"], "; `read_states(lines=True)`", None, None),
        (
            "compare",
            [["XX"], ["XXX"]],
            ", `as_state(qubits=)` adds",
            "compare pair three",
            ", --qubits adds",
        ),
        ("generate", [2], "both `n=` and `r=`", "--n 2", "both --n and --r"),
        (
            "build_basis",
            [9, 9],
            "(select=)`, get the number alone with `dimension(n, r)`, or pass "
            "`no_limit=True`",
            "--n 9 --r 9",
            "--select, get the number alone with `count`, or pass --no-limit",
        ),
        ("fundamental_forms", [5, 6], "no_limit=True", None, None),
        ("census", [12], "no_limit=True", "census --n 12", "--no-limit"),
        (
            "write_files",
            [{"mine.py": ""}, "."],
            "another `render(name=)` or `out=`",
            "--n 1 --r 1 --name mine --out .",
            "another --name or --out",
        ),
    ],
)
def test_each_caller_is_told_in_its_own_terms(
    cli, name, arguments, keywords, command, flags
):
    with pytest.raises(InputError, match=re.escape(keywords)) as caught:
        getattr(generator, name)(*arguments)
    named = re.findall(r"(?:(\w+)\()?(\w+)=", str(caught.value))
    assert named
    for owner, keyword in named:
        assert (
            keyword in inspect.signature(getattr(generator, owner or name)).parameters
        )
    if command:
        assert flags in cli(command).err


def test_a_warning_names_the_function_that_takes_its_keyword():
    for function in (generator.as_state, generator.symmetries):
        with pytest.warns(InputWarning, match=r"; `as_state\(count_from=\)` or"):
            function("X1 X2")


def test_a_path_that_looks_like_an_option_stays_as_it_is(cli):
    assert "runs/n=3/tol=0.1.txt" in cli("evaluate runs/n=3/tol=0.1.txt --r 2").err


def messages(path):
    """The strings in a module, less its docstrings."""
    nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    return [
        node.value
        for node in nodes
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
        if node not in docstrings
    ]


def test_only_commands_and_banners_spell_out_a_flag(root):
    spelling = {
        path.relative_to(root / "generator").as_posix()
        for path in (root / "generator").rglob("*.py")
        if path.parent.name != "cli"
        and re.search(r"(?<![\w-])--[a-z]", "\n".join(messages(path)))
    }
    # A banner holds the command that writes its file again.
    assert spelling == {"emit/banner.py", "checking/banner.py"}
