"""How often the intervals of estimates hold the truth, and how wide they are.

With ``--full``, each state is measured in 1,000 simulated experiments, which gives a
share to within 2%. A row shows the share for the worst invariant of its case.

The *width* of an interval is its length over 3.92 true spreads, so 1 is ideal. It is
taken only for *clear* values, which lie five spreads from 0. A value near 0 gets a
wider interval, and so does one whose outcomes are certain, or nearly so.
"""

import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.stats import binom

import generator as lc
from benchmarks.measure import Row
from tests import oracles
from tests.estimates import simulation
from tests.estimates.calibration import FIVE_QUBIT_CODE, Calibration, calibrate, states

_SEED = 20270101
_PROMISED = 0.93
_CLEAR = 5  # spreads between the truth and 0
_QUANTITIES = {"quantity": ["purity", "magic"]}


class _Trial(NamedTuple):
    """A state, how it is measured, and what is asked for."""

    rho: np.ndarray
    design: Callable[..., Any]
    request: dict[str, Any]


def _settings(rng, rho, table, *, shots, readout=None):
    if readout:
        table = simulation.table(rho, readout=[readout] * oracles.qubits(rho))
    return simulation.sample(rng, table, shots)


def _draws(rng, rho, table, *, count, shots):
    return simulation.shadows(rng, table, count, shots)


def _axes(rng, rho, table, *, count, shots):
    return lc.measurements(**simulation.random_axes(rng, rho, count, shots))


def _given(kinds, shots, **request) -> list[_Trial]:
    design = partial(_settings, readout=request.get("readout"))
    return [
        _Trial(rho, partial(design, shots=k), request) for rho in kinds for k in shots
    ]


def _drawn(design, kinds, count, shots, **request) -> list[_Trial]:
    own = partial(design, count=count, shots=shots)
    return [_Trial(rho, own, request | {"random": True}) for rho in kinds]


def _noisy(rho: np.ndarray, noise: float) -> np.ndarray:
    return (1 - noise) * rho + noise * np.eye(len(rho)) / len(rho)


def _cases() -> dict[str, list[_Trial]]:
    rng = np.random.default_rng(_SEED)
    one, two, three = (states(rng, n) for n in (1, 2, 3))
    cases = {}
    for name, kinds in {
        "Random pure and mixed states": ("pure", "mixed"),
        "W": ("W",),
        "GHZ, with and without noise": ("GHZ", "noisy GHZ"),
        "Maximally mixed": ("maximally mixed",),
    }.items():
        cases[name] = _given(map(two.get, kinds), (100, 1000), r="2-4")
        cases[name] += _given(map(three.get, kinds), (100,), r="2-3")
    generic, usual = [two["pure"], three["mixed"]], ("pure", "mixed", "GHZ")
    ones, twos, threes = ([each[k] for k in usual] for each in (one, two, three))
    codes = [oracles.code_density(each) for each in (oracles.ghz(5), FIVE_QUBIT_CODE)]
    nearly = [np.diag([1 - p, p]) for p in (0.005, 0.03)] + [_noisy(two["GHZ"], 0.02)]
    weak = [*ones[:2], one["maximally mixed"], _noisy(one["pure"], 0.7)]
    return cases | {
        "Three qubits, degree 4": _given(threes[1:], (100,), r=4),
        "Purity, magic and their entropies": _given(generic, (300,), **_QUANTITIES)
        + _drawn(_draws, threes[:1], 1000, 1, **_QUANTITIES),
        "Diagrams": _given(twos[:2], (100,), r="2-4", unitary=True),
        "Readout errors of 5 and 15%": _given(
            twos[:1], (300,), r="2-4", readout=(0.05, 0.15)
        ),
        "Degree 4 with 70% white noise": _given([_noisy(twos[0], 0.7)], (100,), r=4),
        "Degrees 6 and 8 on one qubit": _given(weak, (100,), r="6,8"),
        "Nearly certain outcomes": _given(nearly, (20, 100), r="2,4"),
        "4 to 20 shots a setting": _given(ones[:2] + twos, (4, 8, 20), r="2,4")
        + _given(threes, (5,), r="2-3"),
        "1,000 shadows of three qubits": _drawn(_draws, threes, 1000, 1, r="2-3"),
        "60 random settings of 20 shots": _drawn(_draws, threes, 60, 20, r="2-3"),
        "GHZ and the five-qubit code, 36 random settings": _drawn(
            _draws, [threes[2], *codes], 36, 30, r=2
        )
        + _drawn(_draws, codes, 36, 30, quantity="purity"),
        "300 random axes of 50 shots": _drawn(_axes, threes, 300, 50, r="2-3"),
        "36 random axes of 30 shots": _drawn(_axes, threes, 36, 30, r="2-3")
        + _drawn(_axes, codes, 36, 30, r=2),
        "The other named quantities": _given(
            [*twos, two["noisy GHZ"]],
            (20, 300),
            quantity=["det_pt", "moments", "pt_moments"],
        )
        + _given([*threes, three["W"]], (100,), quantity=["sectors", "kempe", "tangle"])
        + _drawn(_draws, threes, 1000, 1, quantity=["pt_moments"], cut=[1]),
    }


def _run(number: int, trial: _Trial, runs: int) -> Calibration:
    warnings.simplefilter("ignore", lc.InputWarning)  # one honest run in 1,000 may warn
    rng = np.random.default_rng([_SEED, number])
    experiment = partial(trial.design, rng, trial.rho)
    return calibrate(trial.rho, experiment, runs=runs, **trial.request)


def _summary(work: str, parts: list[Calibration], runs: int) -> Row:
    found = Calibration(*map(np.concatenate, zip(*parts)))
    # Of so many invariants that keep the promise, 1 set in 20 has one that falls below.
    least = binom.ppf(0.05 / len(found.held), runs, _PROMISED) / runs
    clear = found.widths[found.signals >= _CLEAR]
    widths = (
        f"{np.median(clear):.2f}, at most {clear.max():.2f}" if len(clear) else "none"
    )
    return Row(
        work,
        f"{len(found.held)} invariants; held {found.held.mean():.1%}, least "
        f"{found.held.min():.1%}, {(found.held < least).sum()} surely below "
        f"{_PROMISED:.0%}; width of clear signals {widths}",
        f"Two errors: least {found.coverage.min():.0%}",
    )


def intervals(folder: Path, full: bool) -> Iterator[Row]:
    """The intervals of estimates, against the truth and the true spread"""
    runs, cases = 1000 if full else 30, _cases()
    with ProcessPoolExecutor() as pool:
        numbers = iter(range(sum(map(len, cases.values()))))
        started = {
            work: [pool.submit(_run, next(numbers), each, runs) for each in trials]
            for work, trials in cases.items()
        }
        for work, futures in started.items():
            yield _summary(work, [each.result() for each in futures], runs)
