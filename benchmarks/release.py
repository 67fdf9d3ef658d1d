"""The generated Python and C, against those of the last release."""

import ctypes
import shutil
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.kernels import FLAGS
from benchmarks.measure import Row, against, agree, command, load, race
from tests import oracles

RELEASE = "63cd3d8"
SIZES = [(n, r, "expanded") for n, r in ((2, 4), (2, 6), (3, 3), (3, 4), (4, 3))]
SIZES += [(4, 4, "compact")]
SLOW_SIZES = [(3, 5, "expanded"), (4, 4, "expanded")]

_ROOT = Path(__file__).parents[1]
# With fewer, a call at (4, 4) mostly times fetching its 8 MB of code into the cache.
_STATES = 256
_REPEAT = f"""
void repeat(void (*f)(const double *, double *), const double *in, double *out)
{{
    for (int k = 0; k < {_STATES}; ++k) f(in, out);
}}
"""


def _generate(folder: Path, n: int, r: int, form: str) -> list[str]:
    """Write our files and the release's, and return their names."""
    names = [f"{which}{n}{r}{form}" for which in ("new", "old")]
    for name, root in zip(names, (_ROOT, folder / "release")):
        program = ["env", f"PYTHONPATH={root}", sys.executable, "-m", "generator"]
        options = ["--n", n, "--r", r, "--form", form, "--format", "python,c"]
        command([*program, *options, "--name", name, "--out", "."], folder, repeats=1)
    return names


def _python(folder: Path, names: list[str], size: str, count: int) -> Iterator[Row]:
    modules = [load(folder / f"{name}.py") for name in names]
    rng, n = np.random.default_rng(0), modules[0].N_QUBITS
    states = np.array([oracles.random_density(rng, n) for _ in range(count)])
    values = [module.invariants_batch(states) for module in modules]
    agree(np.allclose(*values), f"the Python at {size}")
    for function, argument in (
        ("evaluate", oracles.coordinates(states[0]).tolist()),
        ("invariants", states[0]),
        ("invariants_batch", states),
    ):
        calls = [partial(getattr(module, function), argument) for module in modules]
        ours, peer = race(*calls, rounds=8)
        yield against(f"Python `{function}`, {size}", ours, RELEASE, peer)


def _c(folder: Path, names: list[str], size: str, n: int) -> Iterator[Row]:
    libraries, builds = [], []
    for name in names:
        build = ["gcc", *FLAGS, f"{name}.c", "repeat.c", "-o", f"{name}.so"]
        builds.append(command(build, folder, repeats=1).seconds)
        libraries.append(ctypes.CDLL(str(folder / f"{name}.so")))
    yield against(f"Compiling, {size}", builds[0], RELEASE, builds[1])
    given = np.random.default_rng(0).uniform(-1, 1, _STATES * 4**n)
    for function in ("pauli_coordinates", "evaluate", "evaluate_batch"):
        calls, results = [], np.zeros((2, _STATES * 4096))
        for name, library, out in zip(names, libraries, results):
            arrays = [each.ctypes.data_as(ctypes.c_void_p) for each in (given, out)]
            own = library[f"{name}_{function}"]
            if function == "evaluate_batch":
                calls.append(partial(own, ctypes.c_size_t(_STATES), *arrays))
            else:
                calls.append(partial(library.repeat, own, *arrays))
        ours, peer = (seconds / _STATES for seconds in race(*calls))
        agree(results.any() and np.allclose(*results), f"the C at {size}")
        yield against(f"C `{function}`, {size}", ours, RELEASE, peer)


def against_release(folder: Path, full: bool) -> Iterator[Row]:
    """Generated code, against the last release"""
    archive = ["git", "-C", _ROOT, "archive", "-o", folder / "release.tar", RELEASE]
    if not shutil.which("git") or subprocess.run(archive).returncode:
        yield Row(f"release {RELEASE}", "not in this checkout")
        return
    shutil.unpack_archive(folder / "release.tar", folder / "release")
    (folder / "repeat.c").write_text(_REPEAT)
    for n, r, form in SIZES + SLOW_SIZES * full:
        names, size = _generate(folder, n, r, form), f"({n}, {r}) {form}"
        yield from _python(folder, names, size, 4000 if n < 4 else 50)
        if shutil.which("gcc"):
            yield from _c(folder, names, size, n)
        else:
            yield Row("gcc", "not installed")
