"""Timing, and the rows of the report.

The time of a whole command includes its start-up, the verification, the read-back and
the writing. It is the median of some runs, and comes with the peak memory of the
largest process. A function is timed in turns with its peers, and its least time counts.
"""

import subprocess
import sys
import timeit
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from statistics import median
from types import ModuleType

OURS = (sys.executable, "-m", "generator")

Point = tuple[str, int, int, float]  # a program, n, r, and its time


@dataclass(frozen=True)
class Row:
    """One measurement, and the peer's in the same run where there is a peer."""

    work: str
    ours: str
    peer: str = ""
    ratio: str = ""
    points: tuple[Point, ...] = ()  # for the plot


@dataclass(frozen=True)
class Run:
    """The wall time and the peak memory of a whole command."""

    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{duration(self.seconds)}, {self.megabytes:.0f} MB"


def duration(seconds: float) -> str:
    """Three digits, in a fitting unit."""
    for unit, scale in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6), ("ns", 1e-9)):
        if seconds >= scale * (0.1 if unit == "s" else 1):
            return f"{seconds / scale:.3g} {unit}"
    return f"{seconds * 1e12:.3g} ps"


def against(work: str, ours: float, name: str, peer: float) -> Row:
    """A row whose ratio is the peer's time over ours."""
    return Row(work, duration(ours), f"{name}: {duration(peer)}", f"{peer / ours:.3g}")


def agree(condition: object, what: str) -> None:
    """Stop the benchmark if a result is wrong: its speed would mean nothing."""
    if not condition:
        raise SystemExit(f"results differ: {what}")


# A child's peak memory starts from its parent's, so a small process starts each one.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.run(sys.argv[1:]).returncode
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(status, time.perf_counter() - start, peak, file=sys.stderr)
"""


def command(
    arguments: Sequence[object], folder: Path, *, repeats: int = 3, status: int = 0
) -> Run:
    """The median of some runs. Standard output goes to ``folder / "stdout"``."""
    runs = []
    for _ in range(repeats):
        with (folder / "stdout").open("wb") as output:
            report = subprocess.run(
                [sys.executable, "-c", _LAUNCHER, *map(str, arguments)],
                cwd=folder,
                stdout=output,
                stderr=subprocess.PIPE,
                text=True,
                check=True,
            ).stderr
        code, seconds, peak = report.split()[-3:]
        agree(int(code) == status, f"{arguments} ended with: {report}")
        runs.append(
            (float(seconds), int(peak) / (1e6 if sys.platform == "darwin" else 1e3))
        )
    return Run(median(s for s, _ in runs), max(m for _, m in runs))


def in_turns(
    commands: Sequence[Sequence[object]], folder: Path, *, rounds: int
) -> list[Run]:
    """The median of each command. They take turns, so load hits them alike."""
    runs = [[command(c, folder, repeats=1) for c in commands] for _ in range(rounds)]
    return [
        Run(median(run.seconds for run in own), max(run.megabytes for run in own))
        for own in zip(*runs)
    ]


def race(*functions: Callable[[], object], rounds: int = 40) -> list[float]:
    """The least time of a call to each. They take turns, so load hits them alike."""
    timers = [timeit.Timer(function) for function in functions]
    calls = [max(1, int(0.01 / timer.timeit(1))) for timer in timers]
    times = [[t.timeit(k) / k for t, k in zip(timers, calls)] for _ in range(rounds)]
    return [min(column) for column in zip(*times)]


def load(path: Path) -> ModuleType:
    """Import a generated module."""
    spec = spec_from_file_location(path.stem, path)
    assert spec and spec.loader
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
