"""Warn when states may have been found inequivalent only because they were rounded.

An input can look rounded although it was taken as exact (see ``states/suspicion.py``).
The search for gates is then run again, with the tolerance that such rounding would
need. That tolerance assumes that all entries of a matrix err fully in one direction,
which is far too generous for a large matrix. So gates count only if they also bring
each entry of the density matrix within its own error.
"""

import warnings
from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from generator.algebra.gates import word_action
from generator.attempts import attempt
from generator.costs import dense as costs
from generator.costs.budget import Budget
from generator.equivalence.dense.search import search
from generator.equivalence.dense.tolerance import (
    LEAST,
    enough_tolerance,
    spell_tolerance,
    tolerance_for,
)
from generator.equivalence.operation import Operation
from generator.errors import InputWarning, caller_level
from generator.log import as_detail, explain
from generator.states.dense import DenseState, Floats, State, to_dense
from generator.states.matrices import density_matrix
from generator.states.suspicion import Suspicion

_CLOSER = 0.99  # each new try must shorten the distance by this factor
_NAMED_PAIRS = 5


class Explanation(NamedTuple):
    """A tolerance at which two rounded states may be equivalent.

    If ``found`` is True, an operation that meets it was found. Otherwise the search
    merely failed to rule one out.
    """

    tolerance: float
    found: bool


class Rules(Protocol):
    """The methods of ``equivalence.rules.Rules`` that ``warn_of_classes`` needs."""

    def profile(self, state: DenseState) -> Floats: ...

    def explanation(self, a: State, b: State) -> Explanation | None: ...


def _bounds(state: State) -> Suspicion:
    """Return bounds on a state's errors. The cause is "" if nothing is suspected."""
    if not isinstance(state, DenseState):
        return Suspicion("", 0.0, 0.0)
    return state.suspicion or Suspicion("", state.error, state.error)


def _entries_fit(a: DenseState, b: DenseState, operation: Operation) -> bool:
    """Return True if a's image matches b in each matrix entry, up to rounding."""
    ours, theirs = _bounds(a), _bounds(b)
    # A gate that moves Z mixes the entries, and can double the largest error.
    mixing = 2 ** sum(word_action(word)[3][0] != 3 for word in operation.gates)
    allowed = min(ours.error, ours.entry * mixing) + theirs.entry
    if allowed >= ours.error + theirs.error:  # the search has ensured this already
        return True
    gaps = density_matrix(operation.on_coordinates(a.x) - b.x)
    return bool(np.abs(gaps).max() <= allowed + LEAST)


def suspected_tolerance(a: State, b: State) -> float | None:
    """Return the tolerance that the suspected rounding needs.

    Return None if the default tolerance covers that already.
    """
    tolerance = _bounds(a).error + _bounds(b).error
    return tolerance if tolerance > tolerance_for(a, b, None) else None


def explanation_by_gates(a: State, b: State, permute: bool) -> Explanation | None:
    """Search for gates again, at the tolerance that the suspected rounding needs.

    Return an ``Explanation`` if gates are found or the search runs out of budget.
    Return None if no rounding is suspected, or if it cannot explain the difference.
    """
    if (tolerance := suspected_tolerance(a, b)) is None:
        return None
    # The entries of the coarser state are the ones to look at.
    a, b = sorted(map(to_dense, (a, b)), key=lambda state: _bounds(state).error)
    explain(f"the input looks rounded, so the search is repeated at {tolerance:.2g}")
    budget, size = Budget(costs.WARNING_SHARE * costs.search_allowance(a.n)), 2**a.n
    # Bound the Euclidean length of the error in x, by coordinates or by matrix entries.
    radius = size * sum(
        min(each.error, size**0.5 * each.entry) for each in map(_bounds, (a, b))
    )
    with attempt("the search that allows for rounding"):
        while found := search(
            a, b, tolerance, radius=radius, permute=permute, budget=budget
        ):
            if _entries_fit(a, b, found):
                return Explanation(found.distance(a, b), found=True)
            radius = _CLOSER * float(np.linalg.norm(found.on_coordinates(a.x) - b.x))
        return None
    return Explanation(tolerance, found=False)


def _warn(name: str, state: State, gap: str, tolerance: float, found: bool) -> None:
    tol = spell_tolerance(enough_tolerance(tolerance))
    if found:
        advice = f"rounding there could explain {gap}; {tol} makes them equivalent"
    else:
        advice = f"no quick search rules out that rounding explains {gap}; try {tol}"
    text = f"in {name}, {_bounds(state).cause}, and {advice}"
    warnings.warn(text, InputWarning, stacklevel=caller_level())


def _suspected(state: State) -> float:
    """Return the error that is suspected of a state, or 0 if none is."""
    return _bounds(state).error if _bounds(state).cause else 0.0


def warn_of_pair(a: State, b: State, explanation: Explanation | None) -> None:
    """Warn that rounding may be why two states differ, given an ``explanation``."""
    if explanation:
        first = _suspected(a) > _suspected(b)
        name, state = ("the first state", a) if first else ("the second state", b)
        _warn(name, state, "the difference", *explanation)


def _near_pairs(
    states: Sequence[State], members: list[int], rules: Rules
) -> Iterator[tuple[int, int, Explanation]]:
    """Yield each state with the first earlier one that it may match up to rounding."""
    profiles = np.vstack([rules.profile(to_dense(states[k])) for k in members])
    errors = np.array([_bounds(states[k]).error for k in members])
    for place, k in enumerate(members):
        gaps = np.abs(profiles[:place] - profiles[place]).max(axis=1)
        for earlier in np.flatnonzero(gaps <= errors[:place] + errors[place] + LEAST):
            j = members[earlier]
            with as_detail():
                explanation = rules.explanation(states[j], states[k])
            if explanation:
                yield min(j, k), max(j, k), explanation
                break


def warn_of_classes(
    states: Sequence[State], classes: list[list[int]], spread: float, rules: Rules
) -> None:
    """Give one warning for all the classes that rounding could have split.

    ``spread`` bounds the distance of any state from the first member of its class.
    """
    chosen = [max(each, key=lambda k: _suspected(states[k])) for each in classes]
    pairs = [
        pair
        for n in sorted({states[k].n for k in chosen if _suspected(states[k])})
        for pair in _near_pairs(states, [k for k in chosen if states[k].n == n], rules)
    ]
    if not pairs:
        return
    (j, k, _), *others = pairs
    named = "; ".join(f"{j} and {k}" for j, k, _ in others[:_NAMED_PAIRS])
    more = "; ..." * (len(others) > _NAMED_PAIRS)
    gap = f"why states {j} and {k} differ" + f" (also {named}{more})" * bool(others)
    suspect = max(k, j, key=lambda k: _suspected(states[k]))
    tolerance = max(each.tolerance for _, _, each in pairs) + 4 * spread
    found = all(each.found for _, _, each in pairs)
    _warn(f"state {suspect}", states[suspect], gap, tolerance, found)
