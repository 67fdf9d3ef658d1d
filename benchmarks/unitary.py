"""The local unitary invariants: writing them, and running what is written.

We know of no peer that writes them. As a peer of the generated Python, ``numpy.einsum``
gets each whole diagram. It seeks an order of contraction on every call, which is most
of its time on one state.
"""

import shutil
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.measure import OURS, Row, against, agree, command, load, race
from tests.unitary_oracles import diagram_at

_GENERATORS = "--n 2 --r 1-9 --fundamental"
_COUNTS = {_GENERATORS: 21, "--n 3 --r 1-5 --fundamental": 509, "--n 4 --r 4": 1776}
_STATES = 4096


def _write(folder: Path, options: str, name: str, repeats: int = 1) -> str:
    words = [*options.split(), "--unitary", "--name", name, "--out", "."]
    return str(command([*OURS, *words], folder, repeats=repeats))


def unitary(folder: Path, full: bool) -> Iterator[Row]:
    """Local unitary invariants"""
    for options, count in _COUNTS.items():
        run = _write(folder, options, f"lu{count}", repeats=3)
        agree(len(load(folder / f"lu{count}.py").LABELS) == count, options)
        yield Row(f"`{options} --unitary`", run)
    x = np.random.default_rng(0).uniform(-1, 1, (_STATES, 16))
    module = load(folder / "lu21.py")

    def by_einsum(points: np.ndarray) -> list[np.ndarray]:
        return [diagram_at(label, points) for label in module.LABELS]

    for work, ours, theirs in (
        ("one state", x[0].tolist(), x[0]),
        (f"{_STATES:,} states", np.ascontiguousarray(x.T), x),
    ):
        call = partial(module.evaluate, ours)
        agree(np.allclose(call(), by_einsum(theirs)), work)
        own, peer = race(call, partial(by_einsum, theirs), rounds=8)
        yield against(f"Python, the 21 on {work}", own, "`numpy.einsum`", peer)
    if not shutil.which("gcc"):
        yield Row("gcc", "not installed")
        return
    build = ["gcc", "-O2", "-march=native", "-c", "lu1776.c"]
    yield Row("Compiling the C at (4, 4)", str(command(build, folder, repeats=1)))
