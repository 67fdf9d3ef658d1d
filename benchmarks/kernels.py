"""The generated C and Python against SymPy's own code generation."""

import ctypes
import shutil
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import sympy

from benchmarks.measure import Row, against, agree, command, load, race
from generator import Basis, generate, pauli_symbols

FLAGS = ("-O2", "-march=native", "-fPIC", "-shared")
STATES = 1024

_LOOP = """
#include <stddef.h>
void {name}(const double *x, double *out);
void one_by_one(size_t count, const double *x, double *out)
{{
    for (size_t k = 0; k < count; ++k) {name}(x + k * {size}, out + k * {results});
}}
"""


def _compile(compiler: str, folder: Path, name: str, basis: Basis) -> float:
    """Build ``name.c`` with a loop over its ``evaluate``, and time the compiler."""
    (folder / "loop.c").write_text(
        _LOOP.format(
            name=f"{name}_evaluate", size=4**basis.n, results=len(basis.labels)
        )
    )
    output = ["-o", f"{name}_{compiler}.so", "-lm"]
    return command(
        [compiler, *FLAGS, f"{name}.c", "loop.c", *output], folder, repeats=1
    ).seconds


class _Batch:
    """A call of a compiled function on the same random states each time."""

    def __init__(self, library: Path, name: str, basis: Basis, states: int) -> None:
        self.x = np.random.default_rng(0).uniform(-1, 1, (states, 4**basis.n))
        self.out = np.empty((states, len(basis.labels)))
        self._function = ctypes.CDLL(str(library))[name]
        self._function.argtypes = [ctypes.c_size_t, ctypes.c_void_p, ctypes.c_void_p]

    def __call__(self) -> None:
        self._function(len(self.x), self.x.ctypes.data, self.out.ctypes.data)


def _expressions(basis: Basis) -> list[Any]:
    return [each.polynomial.to_sympy() for each in basis.invariants if each.polynomial]


def _write_baselines(basis: Basis, folder: Path) -> None:
    """The text of ``sympy.ccode`` in one function, and split into one an invariant."""
    symbols = pauli_symbols(basis.n)
    bodies = list(enumerate(map(sympy.ccode, _expressions(basis))))
    loads = "".join(f"const double {s} = x[{k}];\n" for k, s in enumerate(symbols))
    whole = loads + "".join(f"out[{k}] = {body};\n" for k, body in bodies)
    functions = "".join(
        f"double f{k}(const double *x) {{\n{loads}return {body};\n}}\n"
        for k, body in bodies
    )
    calls = "".join(f"out[{k}] = f{k}(x);\n" for k, _ in bodies)
    for name, before, body in (("whole", "", whole), ("split", functions, calls)):
        (folder / f"{name}.c").write_text(
            f"#include <math.h>\n{before}"
            f"void {name}_evaluate(const double *x, double *out) {{\n{body}}}\n"
        )


def _peak(compiler: str, folder: Path) -> Callable[[], float]:
    """A loop of nothing but fused multiply-adds, which returns their number."""
    library = folder / f"fma_{compiler}.so"
    source = Path(__file__).with_name("fma.c")
    command(
        [compiler, *FLAGS, "-ffp-contract=fast", source, "-o", library],
        folder,
        repeats=1,
    )
    function = ctypes.CDLL(str(library)).multiply_add
    function.restype = ctypes.c_double
    return partial(
        function,
        ctypes.c_long(10**6),
        ctypes.c_double(0.5),
        ctypes.pointer(ctypes.c_double()),
    )


def _with_compiler(
    compiler: str, folder: Path, small: Basis, large: Basis
) -> Iterator[Row]:
    names = ("expanded", "whole", "split")
    rounds = [
        [_compile(compiler, folder, name, small) for name in names] for _ in range(5)
    ]
    our_build, *peer_builds = map(min, zip(*rounds))
    _compile(compiler, folder, "compact", large)

    libraries = [folder / f"{name}_{compiler}.so" for name in names]
    calls = [_Batch(libraries[0], "expanded_evaluate_batch", small, STATES)]
    calls += [_Batch(library, "one_by_one", small, STATES) for library in libraries]
    compact = _Batch(
        folder / f"compact_{compiler}.so", "compact_evaluate_batch", large, 64
    )
    peak = _peak(compiler, folder)
    *times, compact_time, peak_time = race(*calls, compact, peak)
    agree(all(np.allclose(call.out, calls[2].out) for call in calls), "C and ccode")
    reference = load(folder / "compact.py").evaluate(compact.x[0])
    agree(np.allclose(compact.out[0], reference), "the compact C and Python")

    batch, single, *peers = (seconds / STATES for seconds in times)
    size = f"{compiler}, (3, 4)"
    for name, peer, build in zip(("`ccode`", "`ccode`, split"), peers, peer_builds):
        yield against(f"{size}, batch, a state", batch, name, peer)
        yield against(f"{size}, one state", single, name, peer)
        yield against(f"{size}, compiling", our_build, name, build)
    monomial = batch / small.monomials
    yield against(
        f"{size}, batch, a monomial", monomial, "a multiply-add", peak_time / peak()
    )
    terms = sum(each.form.relabellings for each in large.invariants)
    for unit, count in (("term", terms), ("monomial", large.monomials)):
        work = f"{compiler}, (4, 4), compact batch, a {unit}"
        yield against(work, compact_time / 64 / count, "ours at (3, 4)", monomial)


def c_kernels(folder: Path, full: bool) -> Iterator[Row]:
    """Generated C"""
    small = generate(3, 4, out=folder, formats="c", name="expanded").basis
    large = generate(4, 4, out=folder, formats="c,python", name="compact").basis
    _write_baselines(small, folder)
    for compiler in ("gcc", "clang"):
        if shutil.which(compiler):
            yield from _with_compiler(compiler, folder, small, large)
        else:
            yield Row(compiler, "not installed")


def python_kernels(folder: Path, full: bool) -> Iterator[Row]:
    """Generated Python"""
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
