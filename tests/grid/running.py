"""Runs cells of the grid, and judges each: an answer, a refusal or a failure."""

import json
import os
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from tests.grid.cells import Cell
from tests.grid.check_groups import check_symmetries
from tests.grid.check_values import check_evaluate
from tests.grid.check_verdicts import check_classify, check_compare
from tests.grid.kinds import state_of, write

ROOT = Path(__file__).parents[2]
KILL_SECONDS = 120  # of processor time, so a busy machine does not trip it

_CHECKS = {
    "evaluate": check_evaluate,
    "compare": check_compare,
    "classify": check_classify,
    "symmetries": check_symmetries,
}
# A flag to add, or a kind of input that goes further.
_WAY_OUT = re.compile(r" --[a-z]|stabilizer input|takes stabilizers")


@dataclass(frozen=True)
class Outcome:
    cell: Cell
    verdict: str  # "answer", "refusal" or "failure"
    detail: str
    seconds: float
    megabytes: float

    def __str__(self):
        figures = f"{self.seconds:.1f} s, {self.megabytes:.0f} MB"
        return f"{self.cell} -> {self.verdict} ({figures}) {self.detail}"


def must_answer(cell):
    """Whether the manual promises an answer. Refusing everything must not pass."""
    if cell.has("--exact") and cell.dense:
        return False
    if cell.command == "evaluate":
        return cell.degrees == [1] or (cell.n <= 3 and max(cell.degrees) <= 8)
    if cell.command == "symmetries":
        return not cell.dense and cell.n <= 200
    return cell.n <= 12 or cell.files == ["state", "copy"]


def _refusal(cell, errors):
    if len(errors.splitlines()) != 1 or "out of memory" in errors:
        return "failure", errors
    if cell.too_large:  # no flag lifts these limits
        return "refusal" if "limit" in errors else "failure", errors
    if must_answer(cell):
        return "failure", f"refused: {errors}"
    if not _WAY_OUT.search(errors):
        return "failure", f"no way out: {errors}"
    return "refusal", errors


def judge(cell, status, output, errors):
    """The verdict on what a command printed, and the reason for it."""
    if status == 2:
        return _refusal(cell, errors.strip())
    if status < 0:
        return "failure", f"killed by signal {-status}"
    if cell.too_large or status > (cell.command == "compare"):
        return "failure", f"status {status}: {errors[-300:]}"
    try:
        _CHECKS[cell.command](cell, status, output)
    except AssertionError as error:
        return "failure", f"not confirmed: {error!s:.300}"
    return "answer", ""


def run_cells(cells, folder, seconds=KILL_SECONDS):
    """Yield the outcome of each cell."""
    # Each thread of the linear algebra reserves address space, and that is capped.
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "OPENBLAS_NUM_THREADS": "1"}
    written = {}
    with subprocess.Popen(
        [sys.executable, "-m", "tests.grid.capped"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        cwd=folder,
        env=environment,
        text=True,
    ) as server:
        for cell in cells:
            for role in cell.files:
                if written.get(role) != (cell.kind, cell.n):
                    write(state_of(cell.kind, cell.n, role), folder / role)
                    written[role] = cell.kind, cell.n
            request = {"arguments": cell.arguments, "seconds": seconds}
            print(json.dumps(request), file=server.stdin, flush=True)
            reply = json.loads(server.stdout.readline())
            errors = (folder / "stderr").read_text()
            verdict = judge(cell, reply.pop("status"), folder / "stdout", errors)
            yield Outcome(cell, *verdict, **reply)
