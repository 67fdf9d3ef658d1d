"""The whole generator against Macaulay2's InvariantRing."""

import re
import shutil
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from flint import fmpq, fmpq_mat

from benchmarks.measure import OURS, Row, Run, agree, command
from generator import build_basis

QUICK = ((2, 3), (2, 4), (2, 5))
SLOW = ((2, 6), (3, 3))

_SCRIPT = """
needsPackage "InvariantRing"
n = {n}
R = QQ[x_0 .. x_(4^n - 1)]
H = matrix(QQ, {{{{1,0,0,0}}, {{0,0,0,1}}, {{0,0,-1,0}}, {{0,1,0,0}}}})
S = matrix(QQ, {{{{1,0,0,0}}, {{0,0,-1,0}}, {{0,1,0,0}}, {{0,0,0,1}}}})
place = (g, i) -> id_(QQ^(4^i)) ** g ** id_(QQ^(4^(n - 1 - i)))
gates = flatten apply(n, i -> {{place(H, i), place(S, i)}})
scan(invariants(finiteAction(gates, R), {r}), f -> print toString f)
"""

_Terms = dict[tuple[int, ...], Fraction]


def _parse(line: str) -> _Terms:
    terms = {}
    for sign, body in re.findall(r"([+-]?)([^+-]+)", line):
        powers = re.findall(r"x_(\d+)(?:\^(\d+))?", body)
        monomial = sorted(int(k) for k, power in powers for _ in range(int(power or 1)))
        terms[tuple(monomial)] = Fraction(
            sign + (body.partition("x")[0].strip("()*") or "1")
        )
    return terms


def _rank(polynomials: list[_Terms]) -> int:
    monomials = set().union(*polynomials)
    rows = [
        [fmpq(*p.get(m, 0).as_integer_ratio()) for m in monomials] for p in polynomials
    ]
    return int(fmpq_mat(rows).rank())


def _peer(n: int, r: int, folder: Path) -> Run:
    """Time Macaulay2, and check that its invariants span the same space as ours."""
    (folder / "peer.m2").write_text(_SCRIPT.format(n=n, r=r))
    run = command(
        ["M2", "--script", "peer.m2"], folder, repeats=3 if (n, r) in QUICK else 1
    )
    theirs = list(map(_parse, (folder / "stdout").read_text().split()))
    ours = [
        {monomial: Fraction(c) for monomial, c in each.polynomial.terms}
        for each in build_basis(n, r).invariants
        if each.polynomial
    ]
    agree(_rank(theirs) == _rank(theirs + ours) == len(ours), f"Macaulay2 at {n, r}")
    return run


def against_macaulay(folder: Path, full: bool) -> Iterator[Row]:
    """The whole command, with all default formats"""
    for n, r in QUICK + SLOW * full:
        ours = command([*OURS, "--n", n, "--r", r], folder, repeats=7)
        if not shutil.which("M2"):
            yield Row(f"({n}, {r})", str(ours), "Macaulay2: not installed")
            continue
        peer = _peer(n, r, folder)
        ratio = f"{peer.seconds / ours.seconds:.1f}"
        points = (
            ("lc-invariants", n, r, ours.seconds),
            ("Macaulay2", n, r, peer.seconds),
        )
        yield Row(f"({n}, {r})", str(ours), f"Macaulay2: {peer}", ratio, points)
