"""Define the results of comparing invariants on a pair of states."""

from typing import NamedTuple

from generator.algebra.diagrams import Labelled
from generator.states.dense import State
from generator.values.evaluation import Value, evaluate


class Difference(NamedTuple):
    """A form or a diagram, and its values on the two states."""

    form: Labelled
    values: tuple[Value, Value]


class DegreeResult(NamedTuple):
    """The result of comparing all the invariants of one degree.

    Dense states can differ in a degree by too little for a witness. So ``equal`` is
    true only if they agree up to the rounding of the floating-point type.
    """

    difference: Difference | None
    equal: bool


def evaluated(
    states: tuple[State, State],
    form: Labelled,
    symmetric: bool,
    *,
    no_limit: bool = False,
) -> Difference:
    """Return a form with its values on both states, as ``evaluate`` gives them."""
    u, v = (
        evaluate(state, select=[form], symmetric=symmetric, no_limit=no_limit)[
            form.label
        ]
        for state in states
    )
    return Difference(form, (u, v))
