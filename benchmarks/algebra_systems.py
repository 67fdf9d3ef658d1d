"""The whole generator against orbit sums in GAP, and Macaulay2's InvariantRing.

GAP runs ``orbits.g``, which prints each signed orbit sum once, on one core. It skips
the monomials that Pauli gates negate. Its polynomials must be ours, each up to a
factor. Those of Macaulay2 must span the same space as ours, by an exact rank.

On a small basis, our time is mostly the import of SymPy, and GAP's is mostly its own
start. The compact form never expands a polynomial, so it has no peer here.
"""

import json
import re
import shutil
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from flint import fmpq, fmpq_mat

from benchmarks.measure import OURS, Row, Run, agree, command, in_turns
from generator import build_basis

SIZES = ((2, 4), (2, 6), (3, 3), (3, 4), (3, 5), (4, 4))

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
    columns = {m: k for k, m in enumerate(monomials)}
    matrix = fmpq_mat(len(polynomials), len(columns))
    for i, polynomial in enumerate(polynomials):
        for monomial, c in polynomial.items():
            matrix[i, columns[monomial]] = fmpq(*c.as_integer_ratio())
    return int(matrix.rank())


def _macaulay(n: int, r: int, folder: Path) -> tuple[Run, list[_Terms]]:
    (folder / "peer.m2").write_text(_SCRIPT.format(n=n, r=r))
    run = command(["M2", "--script", "peer.m2"], folder, repeats=1)
    return run, list(map(_parse, (folder / "stdout").read_text().split()))


def _primitive(terms: _Terms) -> frozenset[tuple[tuple[int, ...], Fraction]]:
    """A polynomial up to a factor."""
    lead = terms[min(terms)]
    return frozenset((monomial, c / lead) for monomial, c in terms.items())


def _basis(n: int, r: int) -> list[_Terms]:
    return [
        {monomial: Fraction(c) for monomial, c in each.polynomial.terms}
        for each in build_basis(n, r, form="expanded").invariants
        if each.polynomial
    ]


def _row(work: str, n: int, r: int, ours: Run, name: str, peer: Run) -> Row:
    points = ("lc-invariants, expanded", n, r, ours.seconds), (name, n, r, peer.seconds)
    ratio = f"{peer.seconds / ours.seconds:.2f}"
    return Row(
        f"({n}, {r}){work}", str(ours), f"{name}: {peer}", ratio, points * (not work)
    )


def _against_gap(n: int, r: int, ours: list[object], folder: Path) -> Iterator[Row]:
    script = Path(__file__).with_name("orbits.g").read_text()
    (folder / "peer.g").write_text(f"n := {n};; r := {r};;\n{script}")
    # GAP searches for no schedule, so this is the run that does the same work.
    plain = [*ours, "--no-optimize"]
    commands = [plain, [*plain, "--jobs", 1], ours, ["gap", "-q", "-A", "peer.g"]]
    two, one, default, peer = in_turns(commands, folder, rounds=5)
    # Both give the signed orbit sums, so they must agree one by one.
    sums = (folder / "stdout").read_text().split(";")[:-1]
    theirs = [{tuple(m): Fraction(c) for c, m in json.loads(text)} for text in sums]
    found, wanted = (Counter(map(_primitive, each)) for each in (theirs, _basis(n, r)))
    agree(found == wanted, f"GAP at {n, r}")
    yield _row("", n, r, two, "GAP", peer)
    yield _row(", `--jobs 1`", n, r, one, "GAP", peer)
    yield _row(", with the default search", n, r, default, "GAP", peer)


def _against_macaulay(n: int, r: int, ours: list[object], folder: Path) -> Row:
    own, basis = command(ours, folder, repeats=5), _basis(n, r)
    peer, theirs = _macaulay(n, r, folder)
    ranks = {_rank(theirs), _rank(theirs + basis)}
    agree(ranks == {len(basis)}, f"Macaulay2 at {n, r}")
    return _row("", n, r, own, "Macaulay2", peer)


def whole_command(folder: Path, full: bool) -> Iterator[Row]:
    """The whole command, expanded, with all default formats and `--no-optimize`"""
    for n, r in SIZES:
        ours = [*OURS, "--n", n, "--r", r, "--form", "expanded"]
        if shutil.which("gap"):
            yield from _against_gap(n, r, ours, folder)
        else:
            yield Row(f"({n}, {r})", str(command(ours, folder)), "GAP: not installed")
        if (n, r) == (2, 4) or (full and (n, r) == (3, 3)):
            if shutil.which("M2"):
                yield _against_macaulay(n, r, ours, folder)
            else:
                yield Row(f"({n}, {r})", "", "Macaulay2: not installed")
