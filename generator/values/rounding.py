"""Bound the rounding errors of values, and find those that could really be 0."""

from collections.abc import Callable, Sequence
from math import factorial

import numpy as np

from generator.algebra.basis import MAX_DEGREE
from generator.algebra.diagrams import (
    LETTERS,
    Diagram,
    Labelled,
    degree_of,
    has_letters,
    parse_label,
)
from generator.states.dense import DenseState, State
from generator.states.marginals import marginal
from generator.values.combinations import combination, plain_summands
from generator.values.contractions import contracted_bound, contraction_wins
from generator.values.long_labels import is_label
from generator.values.selections import Value
from generator.values.signed_sums import ROUNDING, SignedSums

ARITHMETIC = 1e-15  # the error that double precision leaves in a coordinate
NEGLIGIBLE = 1e-6  # --nonzero never drops more than single precision could explain


def error_bounds(
    state: State, error: float, *, symmetric: bool
) -> Callable[[Labelled], Value]:
    """Return a function that bounds the error of a label's invariant on a state.

    It assumes that no coordinate is off by more than ``error``.
    """
    if not isinstance(state, DenseState):
        return lambda label: 0
    near, far = (SignedSums(state.x, state.n, margin=m) for m in (0, error))

    def bound(label: Labelled) -> float:
        if isinstance(label, Diagram) and contraction_wins(label):
            return contracted_bound(state, label, error, symmetric)
        summands = combination(label, symmetric, no_limit=True)
        return sum(
            abs(c) * (far(form) * (1 + ROUNDING) - near(form))
            for c, form in plain_summands(summands, symmetric)
        )

    return bound


def without_dust(
    state: State,
    values: dict[str, Value],
    *,
    symmetric: bool,
    on: Sequence[int] | None = None,
) -> dict[str, Value]:
    """Return the values, with 0 for each tiny one that our arithmetic could explain.

    This is for printed tables. The values are those of the qubits ``on``, if given.
    Quantities are left alone, since ``quantity_values`` has done this for them.
    """
    small = [k for k, v in values.items() if 0 < abs(v) < 1e-12 and is_label(k)]
    if not small:
        return values
    kept = marginal(state, on) if on else state
    bound = error_bounds(kept, ARITHMETIC, symmetric=symmetric)
    return values | {k: 0.0 for k in small if abs(values[k]) <= bound(parse_label(k))}


def significant_values(
    state: DenseState, values: dict[str, Value], symmetric: bool
) -> dict[str, Value]:
    """Return the values that are too large to come from the rounding of the input."""
    n, error = state.n, min(state.error, NEGLIGIBLE)
    bound = error_bounds(state, error, symmetric=symmetric)
    largest, orders = float(np.abs(state.x).max()), factorial(n * symmetric)

    def significant(label: str, size: float) -> bool:
        # Most values exceed a cheap bound for the whole degree, and need no other.
        if (r := degree_of(label)) <= MAX_DEGREE:
            shift = (largest + error) ** r * (1 + 1e-12) - largest**r
            letters = min(r // 2, len(LETTERS)) if has_letters(label) else 1
            if size > (2 * 3**letters) ** n * orders * shift:  # the most terms
                return True
        return size > bound(parse_label(label))

    return {k: v for k, v in values.items() if v and significant(k, abs(v))}
