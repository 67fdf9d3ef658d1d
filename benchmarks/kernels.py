"""The generated C and Python against FORM's and SymPy's code generation.

C is built with ``-O2 -march=native``, so its speed depends on the width of the
processor's vectors. It runs on 1,024 states, or on 64 for a large basis, and must give
the same values as its peer. At degree 3 the invariants share next to nothing, so a
schedule gains little there.

Rounding errors are taken against exact fractions, on random product, pure and mixed
states.
"""

import ctypes
import re
import shutil
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial, reduce
from pathlib import Path
from tempfile import mkdtemp
from typing import Any

import numpy as np
import sympy

from benchmarks import form
from benchmarks.measure import OURS, Row, against, agree, command, load, race
from generator import Basis, generate, pauli_symbols
from tests import oracles

FLAGS = ("-O2", "-march=native", "-fPIC", "-shared")
STATES = 1024

_LOOP = """
#include <stddef.h>
void {name}_evaluate(const double *x, double *out);
void one_by_one(size_t count, const double *x, double *out)
{{
    for (size_t k = 0; k < count; ++k) {{
        {name}_evaluate(x + k * {size}, out + k * {results});
    }}
}}
"""
# The sets at which the manual compares us with FORM, and more of their size.
SETS: dict[str, dict[str, Any]] = {
    "(3, 4)": {"n": 3, "r": 4},
    "(2, 6)": {"n": 2, "r": 6},
    "the 21": {"n": 2, "r": "1-9", "unitary": True, "fundamental": True},
}
MORE_SETS: dict[str, dict[str, Any]] = {
    "(3, 3)": {"n": 3, "r": 3},
    "(2, 5)": {"n": 2, "r": 5},
    "(2, 7)": {"n": 2, "r": 7},
    "(4, 3)": {"n": 4, "r": 3},
    "(3, 4) symmetric": {"n": 3, "r": 4, "symmetric": True},
    "(3, 4) unitary": {"n": 3, "r": 4, "unitary": True},
}


class Compiled:
    """The file ``name.c`` as a library, with calls on the same random states."""

    def __init__(
        self, compiler: str, folder: Path, name: str, basis: Basis, states: int = STATES
    ) -> None:
        loop = _LOOP.format(name=name, size=4**basis.n, results=len(basis))
        (folder / "loop.c").write_text(loop)
        # A library is loaded only once for each path.
        path = Path(mkdtemp(dir=folder)) / f"{name}.so"
        build = [compiler, *FLAGS, f"{name}.c", "loop.c", "-o", path]
        self.compiling = command(build, folder, repeats=1).seconds
        self._library, self._name = ctypes.CDLL(str(path)), name
        self.x = np.random.default_rng(0).uniform(-1, 1, (states, 4**basis.n))
        self.out = np.zeros((2, states, len(basis)))

    def _call(self, function: str, out: np.ndarray) -> Callable[[], object]:
        arrays = (ctypes.c_void_p(each.ctypes.data) for each in (self.x, out))
        return partial(self._library[function], ctypes.c_size_t(len(out)), *arrays)

    def calls(self) -> list[Callable[[], object]]:
        """Return a call that takes the states one by one, and one for the batch."""
        return [
            self._call("one_by_one", self.out[0]),
            self._call(f"{self._name}_evaluate_batch", self.out[1]),
        ]


def compare(work: str, ours: Compiled, name: str, peer: Compiled) -> Iterator[Row]:
    """Race two libraries that must give the same values."""
    times = [each / len(ours.x) for each in race(*ours.calls(), *peer.calls())]
    agree(peer.out.any() and np.allclose(ours.out, peer.out), f"{work} and {name}")
    yield against(f"{work}, one state", times[0], name, times[2])
    yield against(f"{work}, each state of a batch", times[1], name, times[3])
    yield against(f"{work}, compiling", ours.compiling, name, peer.compiling)


def _operations(path: Path) -> int:
    """Count the operations in the schedule of a C file, as FORM's are counted."""
    schedule = re.search(r"(?s)_SCHEDULE\(number, x, p\)(.*?;)\n", path.read_text())
    assert schedule
    return form.operations(re.sub(r"\s", "", schedule[1]))


def c_kernels(folder: Path, full: bool) -> Iterator[Row]:
    """Generated C, from coordinates"""
    compilers = [each for each in ("gcc", "clang") if shutil.which(each)]
    if not compilers or not shutil.which("form"):
        yield Row("FORM, or a compiler", "not installed")
        return
    for size, options in (SETS | MORE_SETS if full else SETS).items():
        basis = generate(**options, out=folder, formats="c", name="lc").basis
        body = form.statements(basis, folder)
        ours, theirs = _operations(folder / "lc.c"), form.operations(body)
        yield Row(
            f"{size}, operations",
            f"{ours:,}",
            f"FORM: {theirs:,}",
            f"{theirs / ours:.3g}",
        )
        (folder / "form.c").write_text(form.source(basis, body))
        for compiler in compilers:
            own, peer = (Compiled(compiler, folder, k, basis) for k in ("lc", "form"))
            yield from compare(f"{compiler}, {size}", own, "FORM", peer)


def large_bases(folder: Path, full: bool) -> Iterator[Row]:
    """The C of large bases with `--optimize`, against the compact form"""
    if not shutil.which("gcc"):
        yield Row("gcc", "not installed")
        return
    for n, r in ((3, 5), (4, 4)):
        size, options = f"({n}, {r})", ["--n", n, "--r", r, "--out", ".", "--optimize"]
        run = command([*OURS, *options, "--name", "lc"], folder, repeats=1)
        yield Row(f"{size}, the whole command", str(run))
        basis = generate(n, r, out=folder, formats="c", name="compact").basis
        ours, peer = (Compiled("gcc", folder, k, basis, 64) for k in ("lc", "compact"))
        yield from compare(size, ours, "compact", peer)


def rounding(folder: Path, full: bool) -> Iterator[Row]:
    """The largest rounding error in Python's doubles, against the closed forms"""
    rng = np.random.default_rng(0)
    for size, options in (SETS | MORE_SETS if full else SETS).items():
        made = generate(**options, out=folder, formats="python", name="lc")
        module, basis, errors = load(made.paths[0]), made.basis, [0.0, 0.0]
        named = [getattr(module, name) for name in module.__all__[-len(basis) :]]
        for k in range(300):
            # Product states have the largest coordinates, and mixed ones the smallest.
            factors = [oracles.random_vector(rng, 1) for _ in range(basis.n)]
            vectors = reduce(np.kron, factors), oracles.random_vector(rng, basis.n)
            states = *map(oracles.projector, vectors), oracles.random_density(
                rng, basis.n
            )
            x = oracles.coordinates(states[k % 3]).tolist()
            exact = module.evaluate(list(map(Fraction, x)))
            for j, values in enumerate((module.evaluate(x), [f(x) for f in named])):
                gaps = [abs(Fraction(a) - b) for a, b in zip(values, exact)]
                errors[j] = max(errors[j], float(max(gaps)))
        ours, theirs = errors
        yield Row(
            size, f"{ours:.1e}", f"closed forms: {theirs:.1e}", f"{theirs / ours:.2g}"
        )


def _expressions(basis: Basis) -> list[Any]:
    return [each.polynomial.to_sympy() for each in basis.invariants if each.polynomial]


def python_kernels(folder: Path, full: bool) -> Iterator[Row]:
    """Generated Python, from coordinates"""
    random = np.random.default_rng(0)
    for n, r in ((3, 3), (3, 4)):
        result = generate(n, r, out=folder, formats="python")
        ours = load(result.paths[0]).evaluate
        expressions = _expressions(result.basis)
        peers: dict[str, Callable[[Any], Any]] = {
            f"`lambdify(cse={cse})`": sympy.lambdify(
                [pauli_symbols(n)], expressions, cse=cse
            )
            for cse in (False, True)
        }
        inputs = {
            "one state": random.uniform(-1, 1, 4**n).tolist(),
            "1,000 states": random.uniform(-1, 1, (4**n, 1000)),
            "20,000 states": random.uniform(-1, 1, (4**n, 20_000)),
        }
        for kind, x in inputs.items():
            agree(all(np.allclose(ours(x), f(x)) for f in peers.values()), "lambdify")
            own, *times = race(
                *(partial(f, x) for f in (ours, *peers.values())), rounds=10
            )
            peer, name = min(zip(times, peers))
            yield against(f"({n}, {r}), {kind}", own, name, peer)
