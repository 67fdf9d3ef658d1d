"""A user's own quantities: as files, on a state, and from counts."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.estimates import shadow
from benchmarks.measure import OURS, Row, against, agree, command, load, race
from tests import oracles
from tests.formulas import matrices

_NUMPY_MOMENTS = """
import json, numpy
rho = numpy.load("rho.npy")
square = rho @ rho
pairs = (rho, rho), (square, rho), (square, square)
print(json.dumps([numpy.vdot(a, b).real for a, b in pairs]))
"""


def _partial_transposes(states: np.ndarray, last: int) -> np.ndarray:
    """Transpose a stack of matrices on their last few qubits."""
    size, block = states.shape[-1], 2**last
    tensors = states.reshape(-1, size // block, block, size // block, block)
    return tensors.swapaxes(2, 4).reshape(-1, size, size)


def _files(folder: Path, rng: np.random.Generator, full: bool) -> Iterator[Row]:
    cases = [(2, "det_pt", ()), (3, "tangle", ()), (4, "pt_moments", (2, 3))]
    cases += [(5, "pt_moments", (3, 4)), (4, "moments", ())] * full
    for n, name, cut in cases:
        flags = f"--n {n} --quantity {name}"
        flags += f" --cut {','.join(map(str, cut))}" * bool(cut)
        run = command([*OURS, *flags.split(), "--name", f"{name}_{n}"], folder)
        module = load(folder / "generated" / f"{name}_{n}.py")
        rho = oracles.random_density(rng, n)
        expected = list(matrices.named(name, rho, cut).values())
        agree(np.allclose(list(module.invariants(rho).values()), expected), flags)
        yield Row(f"`{flags}`", str(run))

    module = load(folder / "generated" / "det_pt_2.py")
    states = np.array([oracles.random_density(rng, 2) for _ in range(4096)])
    ours, peer = (
        lambda: module.invariants_batch(states)[:, 0],
        lambda: np.linalg.det(_partial_transposes(states, 1)).real,
    )
    agree(np.allclose(ours(), peer()), "det_pt of a batch")
    mine, theirs = race(ours, peer)
    work = "The generated `det_pt` in Python, 4,096 density matrices"
    yield against(work, mine, "`numpy.linalg.det`", theirs)


def _on_states(folder: Path, rng: np.random.Generator, full: bool) -> Iterator[Row]:
    for n in (10, 12) if full else (10,):
        root = rng.normal(size=(2**n, 16, 2)) @ [1, 1j]
        np.save(folder / "rho.npy", root @ root.conj().T / np.vdot(root, root))
        repeats = 3 if n == 10 else 1
        arguments = ["evaluate", "rho.npy", "--quantity", "moments", "--json"]
        ours = command([*OURS, *arguments], folder, repeats=repeats)
        found = json.loads((folder / "stdout").read_text())["values"]
        peer = command([sys.executable, "-c", _NUMPY_MOMENTS], folder, repeats=repeats)
        expected = json.loads((folder / "stdout").read_text())
        agree(np.allclose(list(found.values()), expected, atol=0), "moments")
        work = f"`evaluate --quantity moments`, a density matrix of {n} qubits"
        ratio = f"{peer.seconds / ours.seconds:.2g}"
        yield Row(work, str(ours), f"NumPy, with no checks: {peer}", ratio)


def _from_counts(folder: Path, rng: np.random.Generator, full: bool) -> Iterator[Row]:
    shots = 100_000
    for n in (4, 5, 6) if full else (4,):
        psi = oracles.random_vector(rng, n)
        own = shadow(rng, psi, shots)
        for name, kinds in (("bits", 2), ("recipes", 3)):  # 50 qubits in all
            others = rng.integers(kinds, size=(shots, 50 - n), dtype=np.int8)
            own[name] = np.hstack([own[name], others])
        np.savez(folder / "shadow.npz", **own)
        flags = f"--quantity pt_moments --on 0-{n - 1} --cut 2,3"
        arguments = ["estimate", "shadow.npz", "--random", *flags.split(), "--json"]
        run = command([*OURS, *arguments], folder, repeats=1)
        found = json.loads((folder / "stdout").read_text())
        truth = matrices.named("pt_moments", oracles.projector(psi), (2, 3))
        for key, value in truth.items():
            low, high = found["intervals"][key]
            agree(abs(found["values"][key] - value) < high - low, key)
        yield Row(f"`estimate {flags}`, {shots:,} shadows of 50 qubits", str(run))


def quantities(folder: Path, full: bool) -> Iterator[Row]:
    """Quantities"""
    rng = np.random.default_rng(31)
    for part in (_files, _on_states, _from_counts):
        yield from part(folder, rng, full)
