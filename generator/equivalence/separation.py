"""A short list of invariants that tell some inequivalent states apart.

The choice is greedy. Degree by degree, while a whole degree is quick, take the
invariant that splits the states that are still alike into the most groups. A dense
state's value is an interval, as wide as its tolerance allows, and only a gap between
intervals splits. Each pair that is left then gets a witness of its own.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from generator.algebra.basis import MAX_QUBITS
from generator.algebra.diagrams import parse_label
from generator.algebra.fields import conform, conformed, set_fields, unchecked
from generator.algebra.forms import Form
from generator.algebra.notebook import (
    definition,
)
from generator.algebra.symmetric import symmetric_terms
from generator.display import latex
from generator.display.reprs import short_repr
from generator.equivalence.classification import as_states
from generator.equivalence.dense.rounding import warn_of_classes
from generator.equivalence.dense.tolerance import check_tolerance, tolerance_for
from generator.equivalence.rules import Rules, rules_of
from generator.equivalence.validation import checked_values, invariant_label
from generator.equivalence.witnesses.difference import evaluated
from generator.equivalence.witnesses.search import (
    MAX_DEGREE,
    whole_degree,
)
from generator.errors import InputError
from generator.log import as_detail, explain
from generator.progress import Progress, silent
from generator.states.dense import DenseState, Floats, State
from generator.values.evaluation import Value, evaluate
from generator.values.rounding import error_bounds

_MAX_CELLS = 4_000_000  # candidates times states
_CHEAP_TERMS = 100_000
_SHORTLIST = 500  # candidates whose terms are counted
_SHOWN_LABELS = 6  # in a notebook


@dataclass(frozen=True)
class Separation:
    """Labels of one degree, with a row of their values for each state.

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
    """Sort each row's intervals, and mark where one starts past all earlier ones."""
    order = np.argsort(low, axis=1, kind="stable")
    low, high = (np.take_along_axis(each, order, axis=1) for each in (low, high))
    return order, low[:, 1:] > np.maximum.accumulate(high, axis=1)[:, :-1]


class _Chooser:
    def __init__(self, states: list[State], rules: Rules, tol: float | None) -> None:
        self._states, self._rules, self._tol = states, rules, tol
        self._symmetric = rules.permute
        self._bounds = [
            error_bounds(s, tolerance_for(s, s, tol), symmetric=rules.permute)
            for s in states
        ]
        self.groups = [list(range(len(states)))] * (len(states) > 1)  # still alike
        self.labels: list[str] = []

    def _intervals(
        self, labels: list[str], tables: dict[int, dict[str, Value]]
    ) -> tuple[Floats, Floats]:
        values, errors = np.zeros((2, len(labels), len(self._states)))
        forms = list(map(Form.parse, labels))
        for k, table in tables.items():
            values[:, k] = [float(table.get(label, 0)) for label in labels]
            if isinstance(self._states[k], DenseState):
                errors[:, k] = list(map(self._bounds[k], forms))
        return values - errors, values + errors

    def _best(self, labels: list[str], scores: NDArray[np.intp]) -> int:
        """The label that splits most, allowing for its cost in a generated file."""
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
        """Greedily take the labels that split most. False if the degree is too slow."""
        tables = {}
        for k in progress(
            [k for group in self.groups for k in group], desc=f"degree {r}"
        ):
            if (table := whole_degree(self._states[k], r, self._symmetric)) is None:
                return False
            tables[k] = table
        labels = sorted(set().union(*tables.values()))
        labels = labels[:: 1 + len(labels) * len(self._states) // _MAX_CELLS]
        low, high = self._intervals(labels, tables)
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

    def _differ(self, label: str, j: int, k: int) -> bool:
        form, pair = parse_label(label), (self._states[j], self._states[k])
        u, v = evaluated(pair, form, self._symmetric).values
        error = sum(self._bounds[i](form) for i in (j, k))
        return bool(abs(u - v) > error)

    def use_witnesses(self, progress: Progress) -> list[tuple[int, int]]:
        """Settle the pairs that are left one by one, and return those that stay."""
        pairs = [pair for group in self.groups for pair in combinations(group, 2)]
        found: list[str] = []
        unresolved = []
        for j, k in progress(pairs, desc="pairs"):
            if not any(self._differ(label, j, k) for label in reversed(found)):
                a, b = self._states[j], self._states[k]
                tolerance = tolerance_for(a, b, self._tol)
                if witness := self._rules.witness(a, b, tolerance):
                    found.append(witness.label)
                else:
                    unresolved.append((j, k))
        self.labels += found
        return unresolved


def separating_invariants(
    states: Iterable[Any],
    *,
    permute: bool = False,
    unitary: bool = False,
    tol: float | None = None,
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
    return separate(checked, rules=rules, tol=tol, progress=progress)


def separate(
    checked: list[State], *, rules: Rules, tol: float | None, progress: Progress
) -> Separation:
    """``separating_invariants``, for states whose rounding has been spoken of."""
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
        unresolved = chooser.use_witnesses(progress)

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
