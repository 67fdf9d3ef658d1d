"""Choices of method: what they may catch, what they depend on, and what they say."""

import ast
import logging

import pytest

from generator import LimitError, UndecidedError, evaluate
from generator.attempts import attempt
from generator.costs.budget import Budget
from generator.errors import TooCostlyError
from tests import oracles


def modules(root):
    for path in (root / "generator").rglob("*.py"):
        yield path, ast.parse(path.read_text(encoding="utf-8"))


@pytest.mark.parametrize("refusal", [LimitError, UndecidedError])
def test_an_attempt_lets_a_real_refusal_through(refusal):
    with pytest.raises(refusal, match="too many qubits"), attempt("a method"):
        raise refusal("too many qubits")


def test_a_share_spends_the_whole_budget_too():
    whole = Budget(100)
    with pytest.raises(TooCostlyError):
        whole.share(30).spend(40)
    assert whole.left == 60


@pytest.mark.parametrize("error", [TooCostlyError, LimitError])
def test_only_a_costly_route_gives_way_to_the_next(monkeypatch, caplog, error):
    def refuse(*_):
        raise error("the reason")

    monkeypatch.setattr("generator.codes.weights.QUICK_PATHS", 0)
    monkeypatch.setattr("generator.values.selections.symmetric_sum", refuse)
    caplog.set_level(logging.INFO, "generator")
    if error is LimitError:
        with pytest.raises(LimitError, match="the reason"):
            evaluate(oracles.ghz(3), 2, symmetric=True)
    else:  # III, three of the kind ZZI, and four of the kind XXX
        assert list(evaluate(oracles.ghz(3), 2, symmetric=True).values()) == [
            1,
            0,
            3,
            4,
        ]
        assert "gave up low-weight stabilizers: the reason" in caplog.messages


@pytest.mark.parametrize(
    ("code", "label", "method"),
    [
        (["X" * 60, "Z" * 60], "/".join(["123"] * 60), "degree 3: a histogram"),
        (oracles.ghz(40), "/".join(["123"] * 40), "degree 3: 1 linear system"),
    ],
)
def test_the_log_names_the_route(caplog, code, label, method):
    caplog.set_level(logging.INFO, "generator")
    evaluate(code, select=[label])
    assert any(line.startswith(method) for line in caplog.messages)


def test_no_module_reads_a_clock(root):
    for path, tree in modules(root):
        for node in ast.walk(tree):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = {getattr(node, "module", None), *(a.name for a in node.names)}
                assert not names & {"time", "timeit", "datetime", "resource"}, path


def test_no_module_swallows_every_refusal(root):
    for path, tree in modules(root):
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and ast.unparse(node.func) == "suppress":
                assert "LimitError" not in ast.unparse(node), path
            if isinstance(node, ast.ExceptHandler) and node.type:
                raises = any(isinstance(each, ast.Raise) for each in ast.walk(node))
                assert raises or "LimitError" not in ast.unparse(node.type), path
