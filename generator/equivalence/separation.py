"""Choose a short list of invariants that tell some inequivalent states apart.

The choice is greedy. We go up the degrees for as long as all invariants of a degree are
quick to evaluate. In each, we repeatedly take the invariant that splits the states that
are still alike into the most groups. The value on a dense state is an interval, as wide
as the tolerance allows, and only a gap between intervals splits a group.

For each pair of states that is left, we then search for a *witness*: an invariant that
differs on that pair.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations
from math import comb
from typing import Any

import numpy as np
from numpy.typing import NDArray

from generator.algebra.basis import MAX_QUBITS
from generator.algebra.diagrams import parse_label
from generator.algebra.fields import conform, conformed, set_fields, unchecked
from generator.algebra.forms import Form
from generator.algebra.listing import dimension
from generator.algebra.notebook import (
    definition,
)
from generator.algebra.symmetric import symmetric_terms
from generator.display import latex
from generator.display.reprs import short_repr
from generator.equivalence.classification import as_states
from generator.equivalence.dense.rounding import warn_of_classes
from generator.equivalence.dense.tolerance import (
    UndecidedError,
    check_tolerance,
    tolerance_for,
)
from generator.equivalence.rules import Rules, rules_of
from generator.equivalence.validation import checked_values, invariant_label
from generator.equivalence.witnesses.dense_pair import degree_bounds
from generator.equivalence.witnesses.search import (
    MAX_DEGREE,
    whole_degree,
)
from generator.errors import InputError, TooCostlyError
from generator.log import as_detail, explain
from generator.memo import Memo
from generator.progress import Progress, silent
from generator.spelling import option
from generator.states.dense import DenseState, Floats, State
from generator.values.evaluation import Value, evaluate
from generator.values.rounding import error_bounds

_MAX_CELLS = 4_000_000  # candidates times states
_MAX_DENSE_VALUES = 200_000  # in one degree, over all the dense states that are alike
# How often the search for a witness may fail on dense states of two qubits or more.
# Each failure takes up to a few seconds. On one qubit they are too quick to count.
MAX_FAILURES = 200
_CHEAP_TERMS = 100_000  # an invariant with more terms is penalised in the choice
_SHORTLIST = 500  # candidates whose terms are counted
_SHOWN_LABELS = 6  # in a notebook


@dataclass(frozen=True)
class Separation:
    """Some invariants of one degree, with a row of their values for each state.

    ``unresolved`` lists the pairs of states that no invariant in reach tells apart.
    """

    labels: tuple[str, ...]
    values: tuple[tuple[Value, ...], ...]
    symmetric: bool
    unresolved: tuple[tuple[int, int], ...]

    def __post_init__(self) -> None:
        conform(self, "symmetric", "unresolved")
        labels = conformed(self.labels, tuple[Any, ...], "Separation.labels")
        forms = [invariant_label(label, symmetric=self.symmetric) for label in labels]
        if len({(form.n, form.r) for form in forms}) > 1:
            raise InputError("the labels must have one number of qubits and one degree")
        rows = tuple(
            checked_values(row, len(forms), "Separation.values")
            for row in conformed(self.values, tuple[Any, ...], "Separation.values")
        )
        unresolved = set(self.unresolved)
        if not all(0 <= j < k < len(rows) for j, k in unresolved):
            raise InputError(f"an unresolved pair needs 0 <= j < k < {len(rows)}")
        alike = defaultdict[tuple[Value, ...], list[int]](list)
        for k, row in enumerate(rows):
            for j in alike[row]:
                if (j, k) not in unresolved:
                    raise InputError(
                        f"the states {j} and {k} have the same values, so they must "
                        "be listed as unresolved"
                    )
            alike[row].append(k)
        set_fields(self, labels=tuple(form.label for form in forms), values=rows)

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        labels = self.labels[:_SHOWN_LABELS]
        shown = [row[:_SHOWN_LABELS] for row in self.values[: latex.MAX_ROWS]]
        digits = latex.digits_apart(shown)
        rows = (
            (str(k), *(latex.number(value, digits) for value in row))
            for k, row in enumerate(shown)
        )
        heads = [latex.text("state"), *(f"f_{{{k}}}" for k in range(len(labels)))]
        lines = [latex.table(heads, rows, len(self.values), "r" * len(heads))]
        for name, form in zip(heads[1:], map(parse_label, labels)):
            lines += definition(form, symmetric=self.symmetric, start=f"{name} = ")
        if len(self.labels) > len(labels):
            lines.append(latex.text(f"... {len(self.labels) - len(labels):,} more"))
        if self.unresolved:
            pairs, start = map(str, self.unresolved), latex.text("not told apart: ")
            lines += latex.listing(pairs, len(self.unresolved), start=start, lines=2)
        return latex.formula(*lines)


def _gaps(low: Floats, high: Floats) -> tuple[NDArray[np.intp], NDArray[np.bool_]]:
    """Return the order that sorts each row's intervals, and where the gaps lie.

    There is a gap before an interval that starts above the ends of all earlier ones.
    """
    order = np.argsort(low, axis=1, kind="stable")
    low, high = (np.take_along_axis(each, order, axis=1) for each in (low, high))
    return order, low[:, 1:] > np.maximum.accumulate(high, axis=1)[:, :-1]


class _Chooser:
    """Collects ``labels``, and keeps the ``groups`` of states not yet told apart."""

    def __init__(self, states: list[State], rules: Rules, tol: float | None) -> None:
        self._states, self._rules, self._tol = states, rules, tol
        self._symmetric = rules.permute
        self._bounds = [
            error_bounds(s, tolerance_for(s, s, tol), symmetric=rules.permute)
            for s in states
        ]
        self.groups = [list(range(len(states)))] * (len(states) > 1)  # still alike
        self.labels: list[str] = []
        self._measured: Memo[tuple[str, int], tuple[Value, Value]] = Memo(self._measure)

    def _intervals(
        self, r: int, labels: list[str], tables: dict[int, dict[str, Value]]
    ) -> tuple[Floats, Floats]:
        """Return the least and the greatest value of each label on each state."""
        values, errors = np.zeros((2, len(labels), len(self._states)))
        for k, table in tables.items():
            values[:, k] = [float(table.get(label, 0)) for label in labels]
            if isinstance(state := self._states[k], DenseState):
                tolerance = tolerance_for(state, state, self._tol)
                bounds = degree_bounds(state, r, tolerance, self._symmetric)
                errors[:, k] = [bounds[label] for label in labels]
        return values - errors, values + errors

    def _best(self, labels: list[str], scores: NDArray[np.intp]) -> int:
        """Return the index of the label that splits the states best.

        A symmetric invariant with very many terms is penalised, since it would make a
        generated file long.
        """
        if not self._symmetric or self._states[0].n > MAX_QUBITS:
            return int(np.argmax(scores))

        def merit(k: int) -> float:
            # A label with 16 times the terms must split twice as much.
            terms = symmetric_terms(Form.parse(labels[k]))
            return float(scores[k] / max(1, terms / _CHEAP_TERMS) ** 0.25)

        best, most = 0, 0.0
        for k in np.argsort(-scores, kind="stable")[:_SHORTLIST].tolist():
            if scores[k] > most and merit(k) > most:
                best, most = k, merit(k)
        return best

    def use_degree(self, r: int, progress: Progress) -> bool:
        """Add the labels of degree r that split most. Return False if r is too slow."""
        alike, tables = [k for group in self.groups for k in group], {}
        dense = sum(isinstance(self._states[k], DenseState) for k in alike)
        if dense and dense * dimension(self._states[0].n, r) > _MAX_DENSE_VALUES:
            return False
        for k in progress(alike, desc=f"degree {r}"):
            if (table := whole_degree(self._states[k], r, self._symmetric)) is None:
                return False
            tables[k] = table
        labels = sorted(set().union(*tables.values()))
        labels = labels[:: 1 + len(labels) * len(self._states) // _MAX_CELLS]
        low, high = self._intervals(r, labels, tables)
        while self.groups:
            splits = [_gaps(low[:, group], high[:, group]) for group in self.groups]
            scores = np.sum([gaps.sum(axis=1) for _, gaps in splits], axis=0)
            if not scores[best := self._best(labels, scores)]:
                break
            self.labels += self._rules.group.renamed({labels[best]: None})
            self.groups = [
                sorted(part.tolist())
                for group, (order, gaps) in zip(self.groups, splits)
                for part in np.split(
                    np.array(group)[order[best]], np.flatnonzero(gaps[best]) + 1
                )
                if len(part) > 1
            ]
        return True

    def _measure(self, key: tuple[str, int]) -> tuple[Value, Value]:
        """Return the value of a label on one state, and how far it can be off."""
        label, k = key
        found = evaluate(self._states[k], select=[label], symmetric=self._symmetric)
        [value] = found.values()
        return value, self._bounds[k](parse_label(label))

    def _differ(self, label: str, j: int, k: int) -> bool:
        (u, u_error), (v, v_error) = self._measured[label, j], self._measured[label, k]
        return bool(abs(u - v) > u_error + v_error)

    def _are_equivalent(self, a: State, b: State) -> bool:
        """Return True if two states are proved equivalent, and so have no witness."""
        try:
            return self._rules.distance(a, b, self._tol, False) is not None
        except (TooCostlyError, UndecidedError):
            return False

    def use_witnesses(
        self, no_limit: bool, progress: Progress
    ) -> list[tuple[int, int]]:
        """Seek a witness for each pair still alike, and return the pairs with none."""
        pairs = (pair for group in self.groups for pair in combinations(group, 2))
        total = sum(comb(len(group), 2) for group in self.groups)
        unresolved, failures = [], 0
        for j, k in progress(pairs, desc="pairs", total=total):
            if any(self._differ(label, j, k) for label in reversed(self.labels)):
                continue
            a, b = self._states[j], self._states[k]
            tolerance = tolerance_for(a, b, self._tol)
            if tolerance and self._are_equivalent(a, b):
                unresolved.append((j, k))
            elif witness := self._rules.witness(a, b, tolerance):
                if witness.label not in self.labels:
                    self.labels.append(witness.label)
            else:
                unresolved.append((j, k))
                failures += tolerance > 0 and a.n > 1
                if failures > MAX_FAILURES and not no_limit:
                    raise _too_many_failures(failures, j, k)
        return unresolved


def _too_many_failures(count: int, j: int, k: int) -> TooCostlyError:
    return TooCostlyError(
        f"for at least {count} pairs of states, such as {j} and {k}, no "
        "invariant in reach differs by more than the tolerance explains; give a "
        f"smaller {option('tol', ...)}, or pass {option('no_limit')} to try all pairs"
    )


def separating_invariants(
    states: Iterable[Any],
    *,
    permute: bool = False,
    unitary: bool = False,
    tol: float | None = None,
    no_limit: bool = False,
    progress: Progress = silent,
) -> Separation:
    """Choose a few invariants that tell some inequivalent states apart.

    Low degrees come first. They are padded with columns of 0, which changes no value on
    a state, so that all labels have one degree.

    Parameters
    ----------
    states
        One state of each class, on equally many qubits. Each is anything that
        ``as_state`` takes.
    permute
        Use symmetric invariants, which no permutation of the qubits changes.
    unitary
        Use diagrams, which no local unitary changes.
    tol
        The largest difference in a Pauli coordinate at which dense states count as
        equal. By default, what the rounding of the input explains.
    no_limit
        Go on although many pairs of dense states prove too close to tell apart.
    progress
        Wraps long loops, as ``tqdm.tqdm`` does.

    Returns
    -------
    Separation
        The labels, their values on each state, and the pairs that are not told apart.

    Examples
    --------
    >>> separating_invariants([["XX", "ZZ"], ["ZI", "IZ"]])
    Separation(labels=('00/11',), values=((0,), (1,)), symmetric=False, unresolved=())
    """
    check_tolerance(tol)
    checked, rules = as_states(states), rules_of(permute=permute, unitary=unitary)
    if tol is None:
        warn_of_classes(checked, [[k] for k in range(len(checked))], 0, rules)
    return separate(checked, rules=rules, tol=tol, no_limit=no_limit, progress=progress)


def separate(
    checked: list[State],
    *,
    rules: Rules,
    tol: float | None,
    no_limit: bool,
    progress: Progress,
) -> Separation:
    """Do the work of ``separating_invariants``, without its warning on rounding."""
    if len({state.n for state in checked}) > 1:
        raise InputError("invariants separate only states with equally many qubits")
    chooser = _Chooser(checked, rules, tol)
    for r in range(2, MAX_DEGREE + 1):
        if not chooser.groups or not rules.group.has_all_forms(r):
            break
        explain(f"{sum(map(len, chooser.groups)):,} states alike: trying degree {r}")
        with as_detail():
            if not chooser.use_degree(r, progress):
                break
    if chooser.groups:
        explain("no further whole degree is in reach: seeking a witness for each pair")
    with as_detail():
        unresolved = chooser.use_witnesses(no_limit, progress)

    forms = sorted(
        set(map(parse_label, chooser.labels)), key=lambda form: (form.r, form.rows)
    )
    with as_detail():
        values = tuple(
            (
                tuple(evaluate(state, select=forms, symmetric=rules.permute).values())
                if forms
                else ()
            )
            for state in progress(checked, desc="values")
        )
    labels = tuple(
        "/".join(row.zfill(forms[-1].r) for row in form.rows) for form in forms
    )
    return unchecked(
        Separation,
        labels=labels,
        values=values,
        symmetric=rules.permute,
        unresolved=tuple(unresolved),
    )
