"""Search for rotations from one dense state to another, or prove that none fit.

The sizes of the blocks choose the orders of the qubits to try (``orders``). In each
order, one or two qubits get a complete search (``cells``). More qubits get a fit from
their frames, a look at the invariants that the frames make, and then fits from random
starts (``starts``). Those can find rotations, but never prove that there are none.

The fits in an order do not depend on the tolerance, which only says when to stop. So a
tolerance that a message recommends does give the verdict that the message promises.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import cycle
from math import inf

import numpy as np

from generator.algebra.diagrams import Diagram
from generator.attempts import attempt
from generator.costs import rotations as costs
from generator.costs.budget import Budget
from generator.equivalence.dense.tolerance import LEAST
from generator.equivalence.unitary.bounds import trial
from generator.equivalence.unitary.cells import CELL_QUBITS, complete_fits
from generator.equivalence.unitary.frames import Frames, find_frames, tree_diagrams
from generator.equivalence.unitary.orders import (
    Order,
    Places,
    block_sizes,
    in_order,
    least_mismatch,
    orders,
)
from generator.equivalence.unitary.rotations import (
    LocalUnitary,
    rotations_of,
    unitaries_of,
)
from generator.equivalence.unitary.starts import Starts
from generator.log import explain
from generator.progress import Progress, silent
from generator.states.dense import DenseState, Floats, rearranged

_Fit = tuple[Floats, Places]


class RotationSearch:
    """The search between two states, and all that it has shown.

    A fit must leave no coordinate further off than the tolerance, nor the two vectors
    of coordinates further apart than ``radius``. The best rotations found meet the
    tolerance ``distance``, and no rotations can meet one below ``excluded``.

    ``places`` is the first order that the sizes allow, if there is one, and ``tree`` is
    the first diagram that ruled out such an order. ``misfit`` is the support of the
    coordinate that the best fit leaves furthest off, with a bit for each qubit.
    """

    def __init__(
        self,
        a: DenseState,
        b: DenseState,
        tolerance: float,
        *,
        permute: bool,
        no_limit: bool = False,
        radius: float = inf,
        progress: Progress = silent,
    ) -> None:
        self.a, self.b, self.tolerance, self._permute = a, b, tolerance, permute
        self.effort = costs.LONGER if no_limit else 1
        self.sizes = block_sizes(a), block_sizes(b)
        self.distance, self.excluded = inf, least_mismatch(*self.sizes, permute)
        self.places: Places | None = None
        self.tree: Diagram | None = None
        self.misfit = 0
        # What the frames have ruled out in each order, which a further run reuses.
        self._framed: dict[Places, float] = {}
        self._radius, self._progress = radius, progress

    @property
    def ruled_out(self) -> bool:
        """Return True if it is proved that no rotations meet the tolerance."""
        return self.excluded > self.tolerance

    def moved(self, places: Places) -> DenseState:
        """Return the second state, with its qubits in the order of the first."""
        return rearranged(self.b, in_order(self.b.x, places))

    def _orders(self, budget: Budget) -> Iterator[Order]:
        return orders(*self.sizes, self.tolerance, self._permute, budget)

    def _by_cells(self) -> Iterator[_Fit]:
        floors = []
        for mismatch, places in self._orders(Budget(inf)):
            floor = 0.0
            if mismatch <= self.tolerance:
                for floor, rotations in complete_fits(self.a.x, self.moved(places).x):
                    yield rotations, places
                    if floor > self.tolerance:
                        break
            floors.append(max(floor, mismatch))
        self.excluded = min(floors)

    def _by_trees(self, places: Places, frames: Frames, budget: Budget) -> float:
        """Return a tolerance below which the frames rule out one order."""
        if not any(frames):
            return 0.0
        floor, moved = 0.0, None
        budget.spend(costs.trees(self.a.n))
        for tree in tree_diagrams(self.a, self.b, frames, places):
            moved = moved or self.moved(places)  # made late, to spare memory
            tried = trial(tree, self.a, moved, self.tolerance, budget)
            floor = max(floor, tried.excluded)
            if floor > self.tolerance:
                self.tree = self.tree or tree
                break
        return floor

    def _by_starts(self, briefly: bool) -> Iterator[_Fit]:
        starts, floors, still_open = self._starts, [], []
        share = costs.BRIEF_ORDERS if briefly else self.effort
        budget = Budget(starts.allowance(share), progress=self._progress)
        for floor, places in self._orders(budget):
            if floor <= self.tolerance:
                self.places = self.places or places
                if places not in self._framed:
                    yield from starts.from_frames(places, budget)
                    self._framed[places] = self._by_trees(places, starts.frames, budget)
                floor = max(floor, self._framed[places])
            if floor <= self.tolerance:
                still_open.append(places)
                yield from starts.at_random(places, budget)
            floors.append(floor)
        self.excluded = max(self.excluded, min(floors))
        if briefly:
            budget = budget.share(costs.BRIEF_STARTS * costs.SEARCH)
        for places in cycle(still_open):  # until the budget is spent
            yield from starts.at_random(places, budget)

    @cached_property
    def _starts(self) -> Starts:
        return Starts(self.a, self.b, find_frames(self.a))

    def _first_within(self, fits: Iterator[_Fit]) -> LocalUnitary | None:
        for rotations, places in fits:
            # Converting to unitaries and back removes the rounding of many products.
            fit = LocalUnitary(rotations_of(unitaries_of(rotations)), places)
            gaps = fit.gaps(self.a, self.b)
            largest, length = float(gaps.max()), np.linalg.norm(gaps)
            if largest < self.distance:
                letters = np.unravel_index(gaps.argmax(), (4,) * self.a.n)
                support = "".join("1" if letters[k] else "0" for k in places)
                self.distance, self.misfit = largest, int(support, 2)
            del gaps  # on 12 qubits, they take 134 MB
            close = largest <= self.tolerance and length <= self._radius
            if close or largest <= LEAST:
                return fit
        return None

    def run(self, *, briefly: bool = False) -> LocalUnitary | None:
        """Return rotations within the tolerance and the radius, or None if not found.

        On one or two qubits the first run is complete, however brief. On more, a
        further run goes on with new random starts.
        """
        found, first = None, self.distance == inf
        if self.ruled_out:
            return None
        if self.a.n > CELL_QUBITS:
            with attempt("the search for rotations"):
                found = self._first_within(self._by_starts(briefly))
        elif first:
            found = self._first_within(self._by_cells())
        explain(
            f"rotations: the best found leave {self.distance:.2g}, and none leave less "
            f"than {self.excluded:.2g}"
        )
        return found
