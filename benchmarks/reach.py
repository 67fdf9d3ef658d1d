"""Whole commands at sizes that no peer reaches."""

import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import OURS, Row, agree, command


def reach(folder: Path, full: bool) -> Iterator[Row]:
    """Reach"""
    for n, r in ((4, 4), (3, 6), (5, 4)):
        run = command([*OURS, "--n", n, "--r", r, "--format", "python,c"], folder)
        point = ("lc-invariants, compact (never expanded)", n, r, run.seconds)
        yield Row(f"({n}, {r}), compact, Python and C", str(run), points=(point,))
        name, out = f"lc_n{n}_r{r}", folder / "generated"
        checking = [*OURS, "check", f"{name}.py", f"{name}.c"]
        yield Row("checking those files", str(command(checking, out)))
        first_import = [sys.executable, "-B", "-c", f"import {name}"]
        yield Row("importing that module", str(command(first_import, out)))
        if shutil.which("gcc"):
            build = ["gcc", "-O2", "-march=native", "-c", f"{name}.c"]
            yield Row("compiling that C", str(command(build, out)))

    run = command([*OURS, "list", "--n", 4, "--r", 6], folder)
    agree((folder / "stdout").read_bytes().count(b"\n") == 1_786_022, "list at (4, 6)")
    rate = f"{1.786022 / run.seconds:.1f} million labels a second"
    yield Row("`list --n 4 --r 6`", f"{run}; {rate}")
    for arguments in (
        "--select 0123/1122/1212/1221/1111/0011/1023/1122/1212/0101",
        "count --n 100 --r 20",
        "count --n 3 --r 1000",
        "--help",
        "list --n 2 --r 8 --fundamental",
        "list --n 3 --r 5 --fundamental",
        "list --n 4 --r 4 --fundamental",
        "series --n 3",
    ):
        shown = "--select`, 10 qubits" if "select" in arguments else arguments + "`"
        yield Row(f"`{shown}", str(command([*OURS, *arguments.split()], folder)))
