"""``compare --unitary``: its reach, and how often it gives no verdict.

The states with symmetry are products, GHZ, W, Dicke, graph and hypergraph states, the
same with white noise, Werner pairs and Smolin's state. Each is put in random frames. A
perturbation adds a random vector of the given length, or mixes in that share of a
random state. The tolerance is the default, and every certificate is checked.
"""

import json
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations, product
from pathlib import Path
from time import perf_counter

import numpy as np
from scipy.optimize import minimize

from benchmarks.measure import OURS, Row, against, agree, command, duration, race
from generator import Comparison, UndecidedError, compare, evaluate
from tests import families, oracles
from tests.families import in_random_frames

SIZES = range(3, 9)
_PAIRS = 20


def _reach(folder: Path, rng: np.random.Generator) -> Iterator[Row]:
    for what, state in (
        ("Vector, 12 qubits", oracles.random_vector(rng, 12)),
        ("Density matrix, 8 qubits", oracles.random_density(rng, 8)),
    ):
        for permute, equivalent in product((False, True), (True, False)):
            other = state if equivalent else state.conj()
            other = in_random_frames(rng, other, permute)
            np.save(folder / "a", state)
            np.save(folder / "b", other)
            flags = ["--unitary", "--json", *["--permute"] * permute]
            arguments = [*OURS, "compare", "a.npy", "b.npy", *flags]
            run = command(arguments, folder, status=1 - equivalent)
            result = json.loads((folder / "stdout").read_text())
            if equivalent:
                unitaries = np.array(result["unitaries"]) @ [1, 1j]
                left = families.misfit(state, other, unitaries, result["permutation"])
                agree(left < 1e-10, what)
            else:
                label, (u, v) = result["witness"]["label"], result["witness"]["values"]
                value = evaluate(state.conj(), select=[label], symmetric=permute)[label]
                agree(np.isclose(value, v, atol=0) and u * v < 0, what)
            against_what = "its rotation" if equivalent else "its conjugate"
            work = f"{what}, against {against_what}" + ", `--permute`" * permute
            yield Row(work, str(run))


def _verdict(a: np.ndarray, b: np.ndarray, permute: bool) -> Comparison | None:
    """Return the result with its certificate checked, or None if it is undecided."""
    try:
        result = compare(a, b, unitary=True, permute=permute)
    except UndecidedError:
        return None
    if result:
        left = families.misfit(a, b, result.unitaries, result.permutation)
        agree(left < len(a) ** 0.5 * result.tolerance, "the unitaries")
    elif witness := result.witness:
        rng, label = np.random.default_rng(1), witness.label
        u, v = (
            evaluate(
                in_random_frames(rng, k, permute), select=[label], symmetric=permute
            )
            for k in (a, b)
        )
        stated = witness.values[0] - witness.values[1]
        agree(np.isclose(u[label] - v[label], stated, rtol=0.01, atol=0), label)
    return result


def _survey(
    work: str, pairs: Iterator[tuple[np.ndarray, np.ndarray, bool]], equivalent: bool
) -> Row:
    counts, slowest = Counter[str](), 0.0
    for a, b, permute in pairs:
        start = perf_counter()
        result = _verdict(a, b, permute)
        slowest = max(slowest, perf_counter() - start)
        agree(result is None or result or not equivalent, work)
        name = "undecided" if result is None else "not " * (not result) + "equivalent"
        counts[name] += 1
    total, share = counts.total(), counts["undecided"] / counts.total()
    tally = ", ".join(f"{count} {name}" for name, count in sorted(counts.items()))
    text = f"{tally}; undecided {share:.1%}; slowest {duration(slowest)}"
    return Row(f"{work}: {total} pairs", text)


def _families(rng: np.random.Generator, full: bool) -> Iterator[Row]:
    def states(draws: int = 1) -> Iterator[np.ndarray]:
        for n, _ in product(SIZES, range(draws)):
            yield from families.degenerate(rng, n).values()

    def framed(
        a: np.ndarray, b: np.ndarray, permute: bool = False
    ) -> tuple[np.ndarray, np.ndarray, bool]:
        return in_random_frames(rng, a), in_random_frames(rng, b, permute), permute

    for permute in (False, True):
        pairs = (framed(k, k, permute) for k in states(10 if full else 2))
        yield _survey("The families" + ", `--permute`" * permute, pairs, True)
    pairs = (
        framed(a, b)
        for n in SIZES
        for a, b in combinations(families.degenerate(rng, n).values(), 2)
    )
    yield _survey("Each family against each other", pairs, False)
    for size in (1e-3, 1e-6, 1e-8, 1e-9) if full else (1e-6,):
        near = (families.perturbed(rng, k, size) for k in states())
        pairs = (framed(k, k) for k in near)
        yield _survey(f"Perturbed by {size:g}, against itself", pairs, True)
        pairs = (framed(k, families.perturbed(rng, k, size)) for k in states())
        yield _survey(f"Perturbed by {size:g}, against the original", pairs, False)


def _by_bfgs(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Maximise the fidelity with SciPy and an exact gradient, from random starts."""
    n, rng = oracles.qubits(a), np.random.default_rng(0)
    basis = np.array([oracles.PAULIS[k] * (1 if k == "I" else 1j) for k in "IXYZ"])

    def unitaries(point: np.ndarray) -> np.ndarray:
        parts = point.reshape(n, 4)
        return np.tensordot(parts / np.linalg.norm(parts, axis=1)[:, None], basis, 1)

    def loss(point: np.ndarray) -> tuple[float, np.ndarray]:
        parts, image = point.reshape(n, 4), a
        for u in (matrices := unitaries(point)):
            image = (u @ image.reshape(2, -1)).T
        overlap, slopes = np.vdot(b, image := image.ravel()), np.empty((n, 4))
        for k, u in enumerate(matrices):
            ours, theirs = (each.reshape(2**k, 2, -1) for each in (image, b.conj()))
            rest = np.einsum("iaj,ibj->ab", theirs, ours) @ u.conj()
            slopes[k] = ((basis * rest).sum(axis=(1, 2)) / overlap).real
        lengths = np.linalg.norm(parts, axis=1)[:, None]
        return -np.log(abs(overlap)), ((parts / lengths - slopes) / lengths).ravel()

    while True:
        start = rng.normal(size=4 * n)
        fit = minimize(loss, start, jac=True, method="L-BFGS-B", tol=1e-14)
        if fit.fun < 1e-10:
            return unitaries(fit.x)


def _on_each(fit: Callable[..., object], pairs: list[tuple[np.ndarray, ...]]) -> None:
    for pair in pairs:
        fit(*pair)


def _peer(rng: np.random.Generator) -> Iterator[Row]:
    for what, state in (
        ("W", families.dicke(8, 1)),
        ("Ring", families.degenerate(rng, 8)["ring"]),
        ("Generic vector", oracles.random_vector(rng, 8)),
    ):
        # The number of starts is luck, so the times are means over many frames.
        pairs = [(state, in_random_frames(rng, state)) for _ in range(_PAIRS)]
        for a, b in pairs:
            agree(families.misfit(a, b, _by_bfgs(a, b), range(8)) < 1e-4, what)
        own, peer = race(
            partial(_on_each, partial(compare, unitary=True), pairs),
            partial(_on_each, _by_bfgs, pairs),
            rounds=3,
        )
        work = f"{what}, 8 qubits, one call"
        yield against(work, own / _PAIRS, "SciPy's L-BFGS-B", peer / _PAIRS)


def rotations(folder: Path, full: bool) -> Iterator[Row]:
    """compare --unitary"""
    rng = np.random.default_rng(0)
    yield from _reach(folder, rng)
    yield from _families(rng, full)
    yield from _peer(rng)
