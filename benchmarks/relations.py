"""Pure bases and relations, and the relations beside those of Macaulay2."""

import json
import shutil
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import OURS, Row, agree, command
from generator import build_basis, dimension

PURE_SIZES = ((2, 10), (3, 6), (4, 4))
_OFF_DIAGONAL = {6, 7, 9, 11, 13, 14}  # the places of x_XY, x_XZ and so on


def _peer_script(unitary: bool, highest: int) -> str:
    """Macaulay2 is handed the generators, which our own time includes finding.

    Rotations can make T diagonal, so it gets the local unitary ones on that slice.
    """
    zero = _OFF_DIAGONAL if unitary else set()
    degrees = range(2, min(highest - 1, 10))  # the others are in no such relation
    basis = build_basis(2, degrees, fundamental=True, unitary=unitary, form="expanded")
    invariants = [
        "+".join(
            f"({c})" + "".join(f"*x_{k}" for k in monomial)
            for monomial, c in each.polynomial.terms
            if zero.isdisjoint(monomial)
        )
        for each in basis
        if each.polynomial
    ]
    words = [k for k in range(1, 16) if k not in zero]
    names = ",".join(f"x_{k}" for k in words)
    grades = ",".join(
        "{1,0,0}" if k % 4 == 0 else "{0,1,0}" if k < 4 else "{0,0,1}" for k in words
    )
    return (
        f"R = QQ[{names}, Degrees => {{{grades}}}];\n"
        f"invariants = {{{','.join(invariants)}}};\nhighest = {highest};\n"
        + Path(__file__).with_name("relations.m2").read_text()
    )


def _relations(unitary: bool, highest: int, folder: Path) -> Row:
    flags = ["--r", f"1-{highest}", "--fundamental", *["--unitary"] * unitary]
    ours = command([*OURS, "relations", "--n", 2, *flags, "--json"], folder)
    found = json.loads((folder / "stdout").read_text())["relations"]
    work = f"`relations --n 2 {' '.join(flags)}`: {len(found)}"
    if not shutil.which("M2"):
        return Row(work, str(ours), "Macaulay2: not installed")
    (folder / "peer.m2").write_text(_peer_script(unitary, highest))
    peer = command(["M2", "--script", "peer.m2"], folder, repeats=1)
    lines = (folder / "stdout").read_text().splitlines()
    theirs = Counter(int(line.split()[0]) for line in lines)
    agree(theirs == Counter(each["degree"] for each in found), work)
    ratio = f"{peer.seconds / ours.seconds:.3g}"
    return Row(work, str(ours), f"Macaulay2: {peer}", ratio)


def relations(folder: Path, full: bool) -> Iterator[Row]:
    """Pure states and relations"""
    for unitary, highest in ((True, 10), (True, 14), (False, 8), (False, 10)):
        yield _relations(unitary, highest, folder)
    for n, r in PURE_SIZES:
        for group in ([], ["--unitary"]):
            flags = ["--n", str(n), "--r", str(r), "--pure", *group]
            run = command(
                [*OURS, *flags, "--name", "basis", "--format", "python,c,latex,json"],
                folder,
            )
            written = json.loads((folder / "generated" / "basis.json").read_text())
            count = len(written["invariants"])
            agree(count == dimension(n, r, pure=True, unitary=bool(group)), str(flags))
            yield Row(f"`{' '.join(flags)}`: {count}", str(run))
            flags[3] = f"1-{r}"
            flags.append("--fundamental")
            yield Row(f"`{' '.join(flags)}`", str(command([*OURS, *flags], folder)))
    for arguments in (
        "show 11/11/11 --variables psi",
        "count --n 1-6 --r 1-8 --pure",
        "count --n 1-6 --r 1-8 --pure --unitary",
        "series --n 3 --pure --unitary",
    ):
        yield Row(f"`{arguments}`", str(command([*OURS, *arguments.split()], folder)))
