"""Errors and intervals set against the truth, over many simulated experiments."""

from typing import NamedTuple

import numpy as np

import generator as lc
from tests import oracles, unitary_oracles
from tests.estimates import simulation
from tests.formulas import matrices

FIVE_QUBIT_CODE = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]


class Calibration(NamedTuple):
    """One number for each invariant that has any spread."""

    coverage: np.ndarray  # the share of runs in which two errors reach the truth
    ratios: np.ndarray  # the mean error over the spread
    held: np.ndarray  # the share of runs whose interval holds the truth
    widths: np.ndarray  # the mean width of the interval, over 2 * 1.96 spreads
    signals: np.ndarray  # the size of the truth, in spreads


def states(rng, n):
    ghz, flat = oracles.code_density(oracles.ghz(n)), np.eye(2**n) / 2**n
    pure = oracles.projector(oracles.random_vector(rng, n))
    return {
        "pure": pure,
        "mixed": oracles.random_density(rng, n),
        "W": oracles.projector(oracles.w_state(n)),
        "GHZ": ghz,
        "noisy GHZ": 0.8 * ghz + 0.2 * flat,
        "maximally mixed": flat,
    }


def _truth(rho, found, options):
    x = oracles.coordinates(rho)
    if "purity" in found.values:
        purity, magic = (np.sum(np.power(x, k)) / len(rho) for k in (2, 4))
        known = {"purity": purity, "renyi_entropy": -np.log2(purity)}
        known |= {"stabilizer_purity": magic}
        known |= {"stabilizer_entropy": -np.log2(magic / purity)}
        return np.array([known[key] for key in found.values])
    if "quantity" in options:
        known = {}
        for name in options["quantity"]:
            known |= matrices.named(name, rho, options.get("cut", [1]))
        known["tangle"] = max(known.get("tangle_squared", 0), 0) ** 0.5
        return np.array([known[key] for key in found.values])
    value = unitary_oracles.diagram_at if found.unitary else oracles.value
    return np.array([value(label, x) for label in found.values])


def calibrate(rho, experiment, *, runs, **options):
    """``experiment`` turns a table of chances into counts.

    A run that gives no interval counts as one whose interval misses.
    """
    table = simulation.table(rho)
    found = [lc.estimate(experiment(table), **options) for _ in range(runs)]
    truth = _truth(rho, found[0], options)
    values, errors, ends = (
        np.array([list(getattr(each, name).values()) for each in found])
        for name in ("values", "errors", "intervals")
    )
    spread = np.sqrt(np.nanmean((values - truth) ** 2, axis=0))
    low, high = np.moveaxis(ends, 2, 0)
    shares = (
        (np.abs(values - truth) <= 2 * errors).mean(axis=0),
        ((low <= truth + 1e-12) & (truth - 1e-12 <= high)).mean(axis=0),
    )
    sizes = np.nanmean(errors, 0), np.nanmean(high - low, 0) / 3.92, np.abs(truth)
    noisy = spread > 1e-12
    coverage, held = (each[noisy] for each in shares)
    ratios, widths, signals = (each[noisy] / spread[noisy] for each in sizes)
    return Calibration(coverage, ratios, held, widths, signals)
