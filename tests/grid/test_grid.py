"""The quick part of the grid. ``python -m benchmarks --only grid`` runs all of it."""

import re
from collections import Counter

import pytest

from tests.grid.cells import Cell, all_cells, quick_cells
from tests.grid.kinds import KINDS, state_of, write
from tests.grid.running import judge, run_cells

PARTS = 2  # so that the workers of pytest can share the cells

pytest.importorskip("resource")


@pytest.mark.exhaustive
@pytest.mark.parametrize("part", range(PARTS))
def test_each_request_is_answered_or_refused(tmp_path, part):
    outcomes = list(run_cells(quick_cells()[part::PARTS], tmp_path))
    assert [str(each) for each in outcomes if each.verdict == "failure"] == []
    verdicts = Counter(each.verdict for each in outcomes)
    assert verdicts["answer"] > verdicts["refusal"] > 0


def test_the_quick_part_has_every_kind_and_every_request():
    quick, whole = quick_cells(), all_cells()
    assert set(quick) < set(whole) and {cell.kind for cell in quick} == set(KINDS)
    assert {cell.request for cell in quick} == {cell.request for cell in whole}


def test_the_memory_is_capped(tmp_path):
    cell = Cell("ghz", 26, "evaluate copy --r 2 --nonzero --no-limit")
    [outcome] = run_cells([cell], tmp_path)
    assert outcome.verdict == "failure" and "out of memory" in outcome.detail


@pytest.mark.parametrize(
    ("kind", "n", "request_", "right", "wrong"),
    [
        ("ghz", 12, "evaluate copy --r 1-2 --symmetric --json", ": 66,", ": 67,"),
        ("ring", 5, "evaluate copy --r 3 --symmetric --nonzero", r"\n.*\n$", "\n"),
        ("vector", 2, "evaluate copy --r 3 --json", r'(123": -?\d\.\d{3})', r"\g<1>0"),
        ("shor", 9, "compare state copy --json", r'\["', '["SS'),
        ("density", 2, "compare state copy --json", r'\["', '["SS'),
        ("ring", 23, "compare state changed --json", r"\[(\d)", r"[1\1"),
        ("ghz", 4, "classify state changed copy --json", r"0, 2\], \[1", "0, 1, 2"),
        ("ghz", 12, "symmetries copy --json", "2048", "4096"),
        ("one-check", 3, "symmetries copy --json", r'(logical": ..x": ..)\+', r"\1-"),
    ],
)
def test_wrong_output_is_a_failure(cli, tmp_path, kind, n, request_, right, wrong):
    cell, output = Cell(kind, n, request_), tmp_path / "stdout"
    for role in cell.files:
        write(state_of(kind, n, role), tmp_path / role)
    result, verdicts = cli(*cell.arguments), []
    for text in (result.out, re.sub(right, wrong, result.out, count=1)):
        output.write_text(text)
        verdicts.append(judge(cell, result.status, output, "")[0])
    assert verdicts == ["answer", "failure"]


@pytest.mark.parametrize(
    ("degree", "message", "verdict"),
    [
        (3, "too many; use --select", "refusal"),
        (3, "too many", "failure"),
        (1, "too many; use --select", "failure"),
    ],
)
def test_a_refusal_needs_a_cause_and_a_way_out(degree, message, verdict):
    cell = Cell("ghz", 64, f"evaluate copy --r {degree}")
    assert judge(cell, 2, None, message)[0] == verdict
