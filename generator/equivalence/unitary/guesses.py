"""Guess diagrams that separate two states, in degrees too large to search in full.

Random diagrams are tried by rising degree. If the search for rotations has found a
witness from the ``frames``, only lower degrees are tried. A bad guess costs time but
cannot give a wrong verdict, since each guess is evaluated.
"""

from collections.abc import Iterator
from itertools import count
from math import inf, isclose

import numpy as np

from generator.algebra.diagrams import Diagram, padded, touched_rows
from generator.algebra.unitary.sums import is_quick, least_image
from generator.attempts import attempt
from generator.costs import rotations as costs
from generator.costs.budget import Budget
from generator.equivalence.dense.tolerance import LEAST
from generator.equivalence.unitary.bounds import trial, trial_cost
from generator.equivalence.unitary.search import RotationSearch
from generator.equivalence.unitary.wiring import random_diagrams
from generator.equivalence.witnesses.difference import Difference, evaluated
from generator.equivalence.witnesses.search import outcome
from generator.log import as_detail, explain
from generator.progress import Progress
from generator.states.dense import DenseState, State

_LAST_GUESS = 9  # the highest degree of a random diagram


def _drawn(search: RotationSearch, r: int, budget: Budget) -> Iterator[Diagram]:
    """Yield different random diagrams of one degree, until the budget is spent.

    Their first block is alternately a small one and the one that has fitted worst.
    """
    supports = np.flatnonzero(search.sizes[0] > LEAST)[1:]  # blocks that are not zero
    weights, random, seen = np.bitwise_count(supports), np.random.default_rng(r), set()
    for turn in count() if len(supports) else ():
        budget.spend(costs.DRAW)
        small = int(random.choice(supports[weights <= max(weights.min(), 2)]))
        first = (turn % 2 and search.misfit) or small
        for diagram in random_diagrams(supports, first, search.a.n, r, random):
            if diagram not in seen:
                seen.add(diagram)
                yield diagram


def _tidied(diagram: Diagram, symmetric: bool) -> Diagram:
    """Return the least label of a diagram's invariant, if that is quick to find."""
    n, r = diagram.n, diagram.r
    with attempt("the least label of the witness"):
        if symmetric:  # rows of zeros sort first
            rows = least_image(Diagram(touched_rows(diagram)), symmetric=True)[0].rows
            return Diagram(padded(rows, range(n - len(rows), n), n, r))
        if r <= _LAST_GUESS:
            least = least_image(diagram, symmetric=False)[0]
            # Another order of the columns can lead to a far worse order of contraction.
            if trial_cost(least, False) < 10 * trial_cost(diagram, False):
                return least
    return diagram


class Guesses:
    """The guesses for two states, between which a search for rotations has failed."""

    def __init__(
        self, a: State, b: State, search: RotationSearch, symmetric: bool
    ) -> None:
        self._states, self._search, self._symmetric = (a, b), search, symmetric
        self._moved = search.moved(search.places or tuple(range(a.n)))
        self._images = Budget(search.effort * costs.IMAGES)

    def _in_reach(self, diagram: Diagram) -> bool:
        if self._symmetric and 2 * trial_cost(diagram, True) > self._images.left:
            return False
        # On a code, `evaluate` takes a diagram as a sum of forms.
        dense = all(isinstance(state, DenseState) for state in self._states)
        return dense or is_quick(diagram.rows)

    def _as_witness(self, diagram: Diagram, budget: Budget) -> Difference | None:
        search, tolerance = self._search, self._search.tolerance
        if not self._in_reach(diagram):
            return None
        gap, floor = trial(diagram, search.a, self._moved, tolerance, budget)
        if self._symmetric:
            if floor <= tolerance:  # sum the slow images only if this one differs
                return None
            pair, budget = (search.a, search.b), self._images
            gap, floor = trial(diagram, *pair, tolerance, budget, symmetric=True)
        search.excluded = max(search.excluded, floor)
        if floor <= tolerance:
            return None
        found = evaluated(
            self._states, _tidied(diagram, self._symmetric), self._symmetric
        )
        # `evaluate` may add up forms instead, and lose a tiny gap in their rounding.
        u, v = found.values
        return found if isclose(abs(u - v), gap, rel_tol=1e-4) else None

    def _of_degree(self, r: int) -> Difference | None:
        budget = Budget(self._search.effort * costs.GUESSES)
        with as_detail(), attempt(f"random diagrams of degree {r}"):
            for diagram in _drawn(self._search, r, budget):
                if found := self._as_witness(diagram, budget):
                    return found
        return None

    def lowest(self, start: int, progress: Progress) -> Difference | None:
        """Return the first witness found from degree ``start`` upwards, or None."""
        by_tree = None
        if (tree := self._search.tree) and not self._symmetric:
            with as_detail(), attempt("the diagram from the frames"):
                by_tree = self._as_witness(tree, Budget(inf))
        last = min(by_tree.form.r - 1, _LAST_GUESS) if by_tree else _LAST_GUESS
        for r in progress(range(start, last + 1), desc="seeking a witness"):
            found = self._of_degree(r)
            explain(f"witness: random diagrams of degree {r}; {outcome(found)}")
            if found:
                return found
        if by_tree:
            explain(f"witness: a diagram of degree {by_tree.form.r} from the frames")
        return by_tree
