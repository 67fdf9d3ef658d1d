"""Estimates from measurements: their time, their bias and their spread.

Reading, merging equal rows and testing the bit order take longer with more shots. The
rest of the work grows only until every outcome of every setting has been seen.

PennyLane takes the purity of the state that is nearest to the mean of the snapshots,
which has a bias. Its rows need the extra ``laboratory``.
"""

import json
import sys
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from time import perf_counter

import numpy as np

import generator as lc
from benchmarks.measure import OURS, Row, agree, command, duration
from tests import oracles
from tests.estimates import simulation

_PENNYLANE = """
import numpy, pennylane
data = numpy.load("shadow.npz")
shadow = pennylane.ClassicalShadow(data["bits"], data["recipes"])
print(2 ** -shadow.entropy(wires=range(6), alpha=2, base=2))
"""


def shadow(rng: np.random.Generator, psi: np.ndarray, shots: int, noise: float = 0.0):
    """The bits and recipes of a vector with some white noise."""
    n, amplitudes = oracles.qubits(psi), psi
    bras = np.array([simulation.EIGENBRAS[letter] for letter in "XYZ"])
    for done in range(n):
        parts = amplitudes.reshape(3**done, 2**done, 2, -1)
        amplitudes = np.einsum("boi,spir->sbpor", bras, parts)
    chances = (1 - noise) * np.abs(amplitudes.ravel()) ** 2 + noise / 2**n
    settings, outcomes = divmod(rng.choice(6**n, shots, p=chances / 3**n), 2**n)

    def digits(numbers: np.ndarray, base: int) -> np.ndarray:
        return np.array(np.unravel_index(numbers, (base,) * n), dtype=np.int8).T

    return {"bits": digits(outcomes, 2), "recipes": digits(settings, 3)}


def _timed(folder: Path, work: str, arguments: str, key: str, truth: float) -> Row:
    run = command([*OURS, "estimate", *arguments.split(), "--json"], folder)
    found = json.loads((folder / "stdout").read_text())
    agree(abs(found["values"][key] - truth) < 5 * found["errors"][key], work)
    return Row(work, str(run))


def _targets(folder: Path, rng: np.random.Generator, times: int) -> Iterator[Row]:
    psi, label = oracles.random_vector(rng, 3), "1111/1122/1212"
    counts = simulation.sample(rng, simulation.table(psi), 200 * times)
    (folder / "counts.json").write_text(json.dumps(counts))
    truth = oracles.value(label, oracles.coordinates(oracles.projector(psi)))
    work = f"All of degree 4 on 3 qubits, {5400 * times:,} shots in 27 settings"
    yield _timed(folder, work, "counts.json --r 4", label, truth)

    shots = 20_000 * times
    np.savez(folder / "a.npz", **shadow(rng, oracles.random_vector(rng, 6), shots))
    work = f"The purity of 6 qubits, {shots:,} shadows"
    yield _timed(folder, work, "a.npz --quantity purity --random", "purity", 1)

    shots, psi = 1_000_000 * times, oracles.random_vector(rng, 8)
    np.savez(folder / "a.npz", **shadow(rng, psi, shots))
    reduced = psi.reshape(2, -1) @ psi.reshape(2, -1).conj().T
    truth = 2 * np.trace(reduced @ reduced).real - 1
    work = f"Degree 2 on 8 qubits, {shots:,} shots"
    yield _timed(folder, work, "a.npz --r 2", "11" + "/00" * 7, truth)

    size = 100_000 * times, 100
    arrays = {"bits": 2, "recipes": 3}
    arrays = {
        k: rng.integers(top, size=size, dtype=np.int8) for k, top in arrays.items()
    }
    np.savez(folder / "a.npz", **arrays)
    work = f"Degree 2 on 3 of 100 qubits, {size[0]:,} shots"
    yield _timed(folder, work, "a.npz --r 2 --on 3,50,99", "11/11/11", 0)
    np.savez(folder / "a.npz", **{k: v[:, [3, 50, 99]] for k, v in arrays.items()})
    yield _timed(
        folder, "The same from a file of those 3", "a.npz --r 2", "11/11/11", 0
    )


def _against_pennylane(
    folder: Path, rng: np.random.Generator, runs: int
) -> Iterator[Row]:
    if not find_spec("pennylane"):
        yield Row("The purity of 6 qubits", "", "PennyLane is not installed")
        return
    import pennylane

    psi = oracles.random_vector(rng, 6)
    np.savez(folder / "shadow.npz", **shadow(rng, psi, 20_000))
    flags = "estimate shadow.npz --quantity purity --random".split()  # noqa: SIM905
    ours = command([*OURS, *flags], folder)
    peer = command([sys.executable, "-c", _PENNYLANE], folder)
    ratio = f"{peer.seconds / ours.seconds:.3g}"
    yield Row("That purity, whole command", str(ours), f"PennyLane: {peer}", ratio)

    def theirs(data: dict) -> float:
        found = pennylane.ClassicalShadow(**data)
        return 2 ** -found.entropy(wires=range(6), alpha=2, base=2)

    def own(data: dict) -> float:
        found = lc.estimate(lc.measurements(**data), quantity="purity", random=True)
        return found.values["purity"]

    for noise in (0.0, 0.5):
        purity = (1 - noise) ** 2 + (2 - noise) * noise / 64
        samples, cells, times = (
            [shadow(rng, psi, 20_000, noise) for _ in range(runs)],
            [],
            [],
        )
        for method in (own, theirs):
            start = perf_counter()
            misses = np.array(list(map(method, samples))) - purity
            times.append((perf_counter() - start) / runs)
            bias = f"{misses.mean():+.3f} ± {misses.std(ddof=1) / runs**0.5:.3f}"
            cells.append(f"{bias}, {duration(times[-1])} a call")
        work = f"Its bias at purity {purity:.3g}, over {runs} runs"
        yield Row(
            work, cells[0], f"PennyLane: {cells[1]}", f"{times[1] / times[0]:.3g}"
        )


def _random_axes(folder: Path, rng: np.random.Generator, runs: int) -> Iterator[Row]:
    psi = oracles.random_vector(rng, 10)
    np.savez(folder / "a.npz", **simulation.random_axes(rng, psi, 500, 150))
    work = "The purity of 10 qubits, 500 random axes of 150 shots"
    yield _timed(folder, work, "a.npz --quantity purity --random", "purity", 1)

    for n, settings, shots in ((2, 1000, 2), (4, 500, 10), (4, 200, 50), (6, 100, 150)):
        pure = oracles.projector(oracles.random_vector(rng, n))
        for noise in (0.0, 0.5):
            rho = (1 - noise) * pure + noise * np.eye(2**n) / 2**n
            found = []
            for _ in range(runs):
                arrays = simulation.random_axes(rng, rho, settings, shots)
                own = lc.estimate(
                    lc.measurements(**arrays), quantity="purity", random=True
                )
                found.append((own.values["purity"], simulation.brydges(arrays["bits"])))
            purity = np.trace(rho @ rho).real
            ours, theirs = np.sqrt(((np.array(found) - purity) ** 2).mean(axis=0))
            work = (
                f"Spread at purity {purity:.2g}: {n} qubits, {settings} x {shots} shots"
            )
            peer = f"Brydges's formula: {theirs:.3f}"
            yield Row(work, f"{ours:.3f}", peer, f"{theirs / ours:.3g}")


def speed(folder: Path, full: bool) -> Iterator[Row]:
    """Estimates from measurements"""
    rng = np.random.default_rng(0)
    for times in (1, 10) if full else (1,):
        yield from _targets(folder, rng, times)
    yield from _against_pennylane(folder, rng, 20 if full else 4)
    yield from _random_axes(folder, rng, 200 if full else 10)
