"""Sorting many states into their classes."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from generator.algebra.errors import InputError, LimitError
from generator.algebra.progress import Progress, silent
from generator.equivalence.comparison import (
    UndecidedError,
    check_tolerance,
    decide,
    matched_operation,
    tolerance_for,
)
from generator.equivalence.dense_search import profile
from generator.equivalence.labelling import Labelling, canonical_labelling
from generator.equivalence.witness import find_witness
from generator.states.adapters import as_state
from generator.states.dense import DenseState, Floats, State, to_dense
from generator.states.group import Group
from generator.states.stabilizer import StabilizerState

_LISTED_GENERATORS = 12


def as_states(values: Iterable[Any]) -> list[State]:
    """Read each of many states, and say which one is at fault."""
    states = []
    for k, value in enumerate(values):
        try:
            states.append(as_state(value))
        except InputError as error:
            raise InputError(f"state {k}: {error}") from None
    return states


def _fingerprint(group: Group) -> Hashable:
    """What local Cliffords keep: ranks, and for a small group its supports."""
    ranks = tuple((word.bit_length() - 1) // 2 for word in group.basis)
    supports = b""
    if len(group.basis) <= _LISTED_GENERATORS:
        packed = np.packbits(group.elements() != 0, axis=0)
        supports = packed[:, np.lexsort(packed)].tobytes()
    return ranks, tuple(group.components), hash(supports)


class _Sorter:
    def __init__(self, states: list[State], permute: bool, tol: float | None) -> None:
        self._states, self._permute, self._tol = states, permute, tol
        self._dense_sizes = {s.n for s in states if isinstance(s, DenseState)}
        self._labellings: dict[int, Labelling] = {}
        self._profiles: dict[int, Floats] = {}

    def bucket(self, k: int) -> Hashable:
        """A key that all equivalent states share."""
        state = self._states[k]
        if not isinstance(state, StabilizerState) or state.n in self._dense_sizes:
            self._profiles[k] = profile(to_dense(state), (), self._permute)
            return state.n
        if not self._permute:
            return state.n, _fingerprint(state.group)
        try:
            self._labellings[k] = canonical_labelling(state.group)
        except LimitError:  # as it is for every equivalent code; compare decides these
            return state.n, len(state.generators)
        return self._labellings[k].key

    def equivalent(self, j: int, k: int) -> bool:
        """Decide exactly, for two states of one bucket."""
        a, b = self._states[j], self._states[k]
        tolerance = tolerance_for(a, b, self._tol)
        if k in self._profiles:
            distance = np.abs(self._profiles[j] - self._profiles[k]).max()
            if distance > tolerance + 1e-14:
                return False
        try:
            if k in self._labellings:
                assert isinstance(a, StabilizerState) and isinstance(b, StabilizerState)
                permutation = self._labellings[j].permutation_to(self._labellings[k])
                matched_operation(a, b, permutation).check(a, b, 0)
                return True
            return decide(a, b, tolerance, permute=self._permute) is not None
        except LimitError as error:
            if find_witness(a, b, tolerance, symmetric=self._permute):
                return False
            raise UndecidedError(f"undecided for states {j} and {k}: {error}") from None


def classify(
    states: Iterable[Any],
    *,
    permute: bool = False,
    tol: float | None = None,
    progress: Progress = silent,
) -> list[list[int]]:
    """The classes, as positions in the input, in order of first appearance.

    Each state joins the first class whose first member it matches.

    >>> classify([["XX", "ZZ"], ["ZI", "IZ"], ["XZ", "ZX"]])
    [[0, 2], [1]]
    """
    check_tolerance(tol)
    checked = as_states(states)
    sorter = _Sorter(checked, permute, tol)
    classes: list[list[int]] = []
    buckets: defaultdict[Hashable, list[list[int]]] = defaultdict(list)
    for k in progress(range(len(checked)), desc="classifying"):
        bucket = buckets[sorter.bucket(k)]
        members = next((each for each in bucket if sorter.equivalent(each[0], k)), None)
        if members is None:
            bucket.append(members := [])
            classes.append(members)
        members.append(k)
    return classes
