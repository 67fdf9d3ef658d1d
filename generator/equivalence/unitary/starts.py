"""Fit rotations on three qubits or more, starting from the frames or at random.

The frames give the rotations of a generic state at once. A symmetric state has no full
frames, but it has many fits, and sweeps from a random start soon reach one. A start
that fails proves nothing.
"""

from collections.abc import Iterator
from functools import cached_property
from math import inf

import numpy as np

from generator.costs import rotations as costs
from generator.costs.budget import Budget
from generator.costs.units import Cost
from generator.equivalence.unitary.fitting import (
    descent,
    least_largest,
    lengths,
    nearest_rotations,
    swept,
)
from generator.equivalence.unitary.frames import Frames, aligning_rotations
from generator.equivalence.unitary.orders import Places, block_sizes, in_order
from generator.states.dense import DenseState, Floats
from generator.states.matrices import on_each_qubit, pure_part
from generator.states.precision import Array

_NEAR = 0.1  # a fit that leaves this share of the state's length is worth refining
_BETTER = 0.999  # a length must fall by this factor to count as shorter
_SWEEPS, _ROUNDS = 8, 4  # the sweeps in a round, and the most rounds
_BATCH = 2**14  # small states take several starts at once, up to so many entries
_REFINED_QUBITS = 6  # up to here, the largest difference is lowered too
_FADING = np.array([[1, 0], [0, 0.2], [0, 0.2], [0, 0.2]])  # weights of I, X, Y and Z


def _is_near(y: Array, length: float) -> bool:
    return bool(length < _NEAR * (1 if np.iscomplexobj(y) else np.linalg.norm(y[1:])))


class Starts:
    """Fits rotations between two states, and yields only fits that improve."""

    def __init__(self, a: DenseState, b: DenseState, frames: Frames) -> None:
        self._a, self._b, self.frames, self._least = a, b, frames, inf
        self._random = np.random.default_rng(0)  # so that a result can be repeated
        # White noise aside, a pure state has far fewer amplitudes than coordinates.
        u = pure_part(a.x)
        v = None if u is None else pure_part(b.x)
        pair: tuple[Array, Array] = (a.x, b.x) if u is None or v is None else (u, v)
        self._x, self._y = pair

    @cached_property
    def _weights(self) -> Floats:
        """Return a weight for each coordinate, which is the same within a block.

        Sweeps seldom get stuck on the blocks of few qubits, so those weigh most. A
        faint block is scaled up, since it may be all that breaks a symmetry. Some
        states are better off without weights, so only half the starts use them.
        """
        noise = 10 * (self._a.error + self._b.error) + 1e-12
        scales = 1 / (block_sizes(self._a) + noise)
        return on_each_qubit(scales, [_FADING] * self._a.n)

    def allowance(self, share: float) -> Cost:
        """Return a share of the usual budget, but at least enough for one start."""
        n, entries = self._a.n, len(self._x)
        start = costs.trees(n) + _ROUNDS * _SWEEPS * costs.sweep(n, entries)
        return max(share * costs.SEARCH, (1 + share) * start)

    def _swept(
        self, x: Array, y: Array, starts: Floats, budget: Budget
    ) -> tuple[Floats, float]:
        """Sweep until a start is near a fit or all are stuck, and return the best."""
        sweep = costs.sweep(self._a.n, len(starts) * len(x))
        budget.spend(sweep)
        before, now = np.full(len(starts), inf), lengths(x, y, starts)
        for _ in range(_ROUNDS):
            if _is_near(y, now.min()) or (now > _BETTER * before).all():
                break
            budget.spend(_SWEEPS * sweep)
            starts = swept(x, y, starts, _SWEEPS)
            before, now = now, lengths(x, y, starts)
        return starts[now.argmin()], float(now.min())

    def _fits(
        self, places: Places, starts: Floats, budget: Budget
    ) -> Iterator[tuple[Floats, Places]]:
        x, y, n = self._x, in_order(self._y, places), self._a.n
        best, length = self._swept(x, y, starts, budget)
        if near := _is_near(y, length):
            for step in descent(x, y, best):
                best, length = step
                budget.spend(costs.descent_step(n, len(x)))
        if length < _BETTER * self._least:
            self._least = length
            yield best, places
            if near and n <= _REFINED_QUBITS:
                pair = self._a.x, in_order(self._b.x, places)
                yield from ((k, places) for k in least_largest(*pair, best[None]))

    def from_frames(
        self, places: Places, budget: Budget
    ) -> Iterator[tuple[Floats, Places]]:
        """Yield the fits that start from the frames."""
        start = aligning_rotations(self._a, self._b, self.frames, places)
        return self._fits(places, start[None], budget)

    def at_random(
        self, places: Places, budget: Budget
    ) -> Iterator[tuple[Floats, Places]]:
        """Yield the fits from one more batch of random starts."""
        n, count = self._a.n, min(max(_BATCH // len(self._x), 1), 64)
        starts = nearest_rotations(self._random.normal(size=(count, n, 3, 3)))
        if not np.iscomplexobj(self._x) and self._random.random() < 0.5:
            pair = self._x * self._weights, in_order(self._y, places) * self._weights
            starts = self._swept(*pair, starts, budget)[0][None]
        return self._fits(places, starts, budget)
