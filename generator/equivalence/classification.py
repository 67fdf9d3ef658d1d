"""Sort many states into their equivalence classes.

Comparing every pair would be too slow, so each state first gets a key that equivalent
states share: a canonical form if there is one, or else some quick invariants. The
states with one key form a *bucket*. A new state is compared with the first member of
each class in its bucket, as ``compare`` would do it. Equal keys alone never put two
states in one class.

"Equal within a tolerance" is not transitive. So the most exact states are placed first,
and a rounded one can join a class but never merge two.
"""

import warnings
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from generator.codes.weights import has_quick_trellis, weight_enumerator
from generator.equivalence.comparison import matched_operation
from generator.equivalence.dense.rounding import warn_of_classes
from generator.equivalence.dense.tolerance import (
    LEAST_DEFAULT,
    UndecidedError,
    check_tolerance,
    tolerance_for,
)
from generator.equivalence.rules import Rules, rules_of
from generator.equivalence.stabilizer.labelling import Labelling, canonical_labelling
from generator.equivalence.stabilizer.parts import Part, split
from generator.equivalence.stabilizer.permutations import find_permutation
from generator.errors import InputError, InputWarning, TooCostlyError
from generator.log import as_detail, explain
from generator.progress import Progress, silent
from generator.readers.conversion import as_state
from generator.spelling import option
from generator.states.dense import DenseState, Floats, State, to_dense
from generator.states.group import Group
from generator.states.stabilizer import StabilizerState

# With up to this many generators, the key holds the supports of all stabilizers. That
# saves solving a linear system for many inequivalent pairs.
FINGERPRINT_GENERATORS = 12
_NAMED_PAIRS = 20  # the most further undecided pairs that an error lists

# The ways in which a state finds its class, for the log.
_DENSE = "compared in pairs by their Pauli coordinates, as some of that size are dense"
_IN_PLACE = "sorted by ranks and supports, then solved for gates over GF(2)"
_LABELLED = "sorted by a canonical form under gates and permutations"
_PAIRWISE = "compared in pairs, as a canonical form is too costly"
_BY_DIAGRAMS = "compared in pairs, as more than Clifford gates could match them"


def as_states(values: Iterable[Any]) -> list[State]:
    """Convert each value to a state. An error gives the position of the bad value."""
    states = []
    for k, value in enumerate(values):
        try:
            with as_detail():
                states.append(as_state(value))
        except InputError as error:
            raise InputError(f"state {k}: {error}") from None
    return states


def _fingerprint(group: Group) -> Hashable:
    """Return a key that is equal for groups that are related by local unitaries.

    It holds the pivot qubits and the connected components. For a small group it also
    holds a hash of the supports of all its elements.
    """
    supports = b""
    if len(group.basis) <= FINGERPRINT_GENERATORS:
        packed = np.packbits(group.elements() != 0, axis=0)
        supports = packed[:, np.lexsort(packed)].tobytes()
    return group.pivot_qubits, tuple(group.components), hash(supports)


@dataclass(frozen=True)
class Classification:
    """The classes of some states, with the figures that the command prints.

    ``tolerance`` is the widest tolerance between two of the states. ``distance`` is the
    largest difference in a coordinate between a state and the first member of its
    class, once they are matched.
    """

    classes: list[list[int]]
    tolerance: float
    distance: float | None  # None unless a dense state shares a class
    doubts: dict[tuple[int, int], str]  # why each of these pairs is left open

    def check(self) -> None:
        """Raise ``UndecidedError`` if the comparison of some pair was left open."""
        if self.doubts:
            ((j, k), reason), *others = self.doubts.items()
            pairs = "; ".join(f"{j} and {k}" for (j, k), _ in others[:_NAMED_PAIRS])
            more = "; ..." * (len(others) > _NAMED_PAIRS)
            also = f" (also for {pairs}{more})" * bool(others)
            error = UndecidedError(f"undecided for states {j} and {k}{also}: {reason}")
            error.classes, error.pairs = self.classes, list(self.doubts)
            raise error


# A class maps each member to its distance from the first member, the most exact one.
_Class = dict[int, float]


class _Sorter:
    """Places states in classes one at a time. A state is named by its position."""

    def __init__(
        self, states: list[State], rules: Rules, tol: float | None, no_limit: bool
    ) -> None:
        self._states, self._rules, self._tol = states, rules, tol
        self._no_limit = no_limit
        self.doubts: dict[tuple[int, int], str] = {}
        self.routes: Counter[str] = Counter()  # how many states went each way
        self._parts: dict[int, list[Part]] = {}  # of the codes too large to label
        self._dense_sizes = {s.n for s in states if isinstance(s, DenseState)}
        self._labellings: dict[int, Labelling] = {}
        self._profiles: dict[int, Floats] = {}

    def bucket(self, k: int) -> Hashable:
        """Return a key for state k that all equivalent states share."""
        state = self._states[k]
        if not isinstance(state, StabilizerState) or state.n in self._dense_sizes:
            self._profiles[k] = self._rules.profile(to_dense(state))
            self.routes[_DENSE] += 1
            return state.n
        if not self._rules.gates_decide(state):
            self.routes[_BY_DIAGRAMS] += 1
            if has_quick_trellis(state.group):
                self._profiles[k] = np.array(weight_enumerator(state.group), float)
            kept = () if self._rules.permute else _fingerprint(state.group)
            return state.n, len(state.generators), kept
        if not self._rules.permute:
            self.routes[_IN_PLACE] += 1
            return state.n, _fingerprint(state.group)
        parts = split(state.group, state.checks, no_limit=self._no_limit)
        if labelling := canonical_labelling(parts):
            self.routes[_LABELLED] += 1
            self._labellings[k] = labelling
            return labelling.key
        self.routes[_PAIRWISE] += 1
        self._parts[k] = parts
        return frozenset(Counter(part.shape for part in parts).items())

    def _permutation(self, j: int, k: int) -> list[int] | None:
        if k in self._labellings:
            return self._labellings[j].permutation_to(self._labellings[k])
        try:
            return find_permutation(self._parts[j], self._parts[k])
        except TooCostlyError as error:
            raise TooCostlyError(f"{error}; {option('no_limit')} searches on") from None

    def inexactness(self, k: int) -> float:
        """Return the sort key of state k, which puts the most exact states first."""
        state = self._states[k]
        if isinstance(state, StabilizerState):
            return -1
        return state.error if self._tol is None and state.error > LEAST_DEFAULT else 0

    def _distance(self, j: int, k: int, tol: float | None) -> float | None:
        """Return how closely two states of a bucket match, or None if they differ."""
        a, b = self._states[j], self._states[k]
        tolerance = tolerance_for(a, b, tol)
        if j in self._profiles and k in self._profiles:
            gap = np.abs(self._profiles[j] - self._profiles[k]).max()
            if gap > tolerance + 1e-14:
                return None
        try:
            if k in self._labellings or k in self._parts:
                assert isinstance(a, StabilizerState) and isinstance(b, StabilizerState)
                if (permutation := self._permutation(j, k)) is None:
                    return None
                found = matched_operation(a, b, permutation, no_limit=self._no_limit)
                return found.check(a, b, 0)
            return self._rules.distance(a, b, tol, self._no_limit)
        except TooCostlyError as error:
            explain(f"gave up the search between states {j} and {k}: {error}")
            if self._rules.witness(a, b, tolerance):
                return None
            raise UndecidedError(str(error)) from None

    def _distance_to(self, members: _Class, k: int) -> float | None:
        """Return the distance of state k from a class's first member, or None.

        None means that the state is not in the class. A rounded state must match every
        member, and an exact one only the first.
        """
        first = next(iter(members))
        distance = self._distance(first, k, self._tol)
        if distance is None or self.inexactness(k) <= 0:
            return distance
        for j, own in members.items():
            tolerance = tolerance_for(self._states[j], self._states[k], None)
            if own + distance > tolerance and self._distance(j, k, tolerance) is None:
                return None
        return distance

    def place(self, k: int, bucket: list[_Class]) -> None:
        """Add state k to its class in the bucket, or start a new class."""
        matches: list[tuple[float, _Class]] = []
        doubts = {}
        for members in bucket:
            try:
                distance = self._distance_to(members, k)
            except UndecidedError as error:
                j = next(iter(members))
                doubts[min(j, k), max(j, k)] = str(error)
                continue
            if distance is not None:
                matches.append((distance, members))
                if self.inexactness(k) <= 0:  # it can match no other
                    members[k] = distance
                    return
        if not matches:
            self.doubts |= doubts
            bucket.append({k: 0.0})
            return
        distance, members = min(matches, key=lambda match: match[0])
        members[k] = distance
        if len(matches) + len(doubts) > 1:
            warnings.warn(
                f"state {k} is rounded enough to fit several classes, and joins the "
                f"nearest, that of state {next(iter(members))}; "
                f"{option('tol', ...)} sets what counts",
                InputWarning,
                stacklevel=4,
            )


def _widest_tolerance(states: list[State], tol: float | None) -> float:
    coarsest = sorted(states, key=lambda state: getattr(state, "error", -1))[-2:]
    return tolerance_for(coarsest[0], coarsest[-1], tol) if states else 0.0


def sort_states(
    states: list[State],
    *,
    rules: Rules,
    tol: float | None,
    no_limit: bool,
    progress: Progress,
) -> Classification:
    """Sort states as ``classify`` does, and return the full ``Classification``."""
    check_tolerance(tol)
    sorter = _Sorter(states, rules, tol, no_limit)
    buckets: defaultdict[Hashable, list[_Class]] = defaultdict(list)
    order = sorted(range(len(states)), key=sorter.inexactness)
    with as_detail():
        for k in progress(order, desc="classifying"):
            sorter.place(k, buckets[sorter.bucket(k)])
    for route, count in sorter.routes.items():
        explain(f"{count:,} of the {len(states):,} states: {route}")
    classes = [members for bucket in buckets.values() for members in bucket]
    distances = [
        max(members.values())
        for members in classes
        if len(members) > 1 and any(isinstance(states[k], DenseState) for k in members)
    ]
    listed = sorted(map(sorted, classes))
    if tol is None:
        warn_of_classes(states, listed, max(distances, default=0), rules)
    return Classification(
        listed,
        _widest_tolerance(states, tol),
        max(distances, default=None),
        dict(sorted(sorter.doubts.items())),
    )


def classify(
    states: Iterable[Any],
    *,
    permute: bool = False,
    unitary: bool = False,
    tol: float | None = None,
    no_limit: bool = False,
    progress: Progress = silent,
) -> list[list[int]]:
    """Sort states into their classes under local Cliffords, or local unitaries.

    The most exact states are placed first, so a rounded one never joins two classes.

    Parameters
    ----------
    states
        Each is anything that ``as_state`` takes.
    permute
        Allow permutations of the qubits too.
    unitary
        Allow any unitary on each qubit.
    tol
        The largest difference in a Pauli coordinate at which dense states count as
        equal. By default, what the rounding of the input explains.
    no_limit
        Lift the limits on time and memory.
    progress
        Wraps long loops, as ``tqdm.tqdm`` does.

    Returns
    -------
    list of list of int
        The classes, as positions in the input, in order of first appearance.

    Raises
    ------
    UndecidedError
        If some pairs stay open. It holds those ``pairs``, and the ``classes`` so far.

    Examples
    --------
    >>> classify([["XX", "ZZ"], ["ZI", "IZ"], ["XZ", "ZX"]])
    [[0, 2], [1]]
    >>> classify([[1, 0], [0.6, 0.8]], unitary=True)
    [[0, 1]]
    """
    result = sort_states(
        as_states(states),
        rules=rules_of(permute=permute, unitary=unitary),
        tol=tol,
        no_limit=no_limit,
        progress=progress,
    )
    result.check()
    return result.classes
