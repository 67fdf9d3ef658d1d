"""The search for rotations between two states of two qubits."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.costs import Case, counted
from generator.costs.budget import Budget
from generator.equivalence.unitary.cells import levels
from tests import oracles


def _search(rho: np.ndarray, sigma: np.ndarray, budget: Budget) -> None:
    x, y = (oracles.coordinates(state) for state in (rho, sigma))
    for _ in levels(x, y, budget):
        pass


def cases() -> Iterator[Case]:
    rng = np.random.default_rng(0)
    for name, rho in (
        ("a generic state", oracles.random_density(rng, 2)),
        ("a Werner state", oracles.werner(0.5)),
    ):
        near = (rho + 1e-8 * oracles.random_density(rng, 2) for _ in range(2))
        yield f"Rotations, near {name}", counted(partial(_search, *near))
