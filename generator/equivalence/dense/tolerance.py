"""Decide when two dense states count as equal.

A tolerance that the user gives is obeyed. One that comes from the rounding of the input
can prove two states different, but a wide one is no evidence that they are the same. So
it gives "equivalent" only for gates that also bring the states *close*.

Close means that the two vectors of coordinates, without that of the identity, differ by
at most 2% of the longer one's length, or that no coordinate differs by over 1e-14.
"""

from decimal import ROUND_DOWN, ROUND_UP, Context
from math import inf
from numbers import Real

import numpy as np

from generator.attempts import attempt
from generator.costs import dense as costs
from generator.costs.budget import Budget
from generator.costs.units import spell_cost
from generator.equivalence.dense.search import search
from generator.equivalence.operation import Operation
from generator.errors import InputError, LimitError
from generator.log import as_detail, explain
from generator.progress import Progress
from generator.spelling import option
from generator.states.dense import DenseState, State

CLOSE = 0.02  # of the length of the coordinates, x_I aside
LEAST_DEFAULT = 1e-10  # the smallest tolerance that is used if the user gives none
LEAST = 1e-14  # the error that double-precision arithmetic leaves in a coordinate


class UndecidedError(LimitError):
    """Neither verdict can be proved. The message says what would settle it."""

    # From `classify`: the classes so far, and the pairs of states that are left open.
    classes: list[list[int]] | None = None
    pairs: list[tuple[int, int]] | None = None


def check_tolerance(tol: float | None) -> None:
    """Raise ``InputError`` unless ``tol`` is None or a finite number, 0 or more."""
    if tol is not None and not (isinstance(tol, Real) and 0 <= tol < inf):
        raise InputError(f"the tolerance must be finite and not negative, not {tol!r}")


def tolerance_for(a: State, b: State, tol: float | None) -> float:
    """Return the tolerance on each coordinate, which is 0 for two codes.

    It is ``tol`` if that is given, and otherwise the sum of the states' rounding
    errors. It is at least ``LEAST`` in the first case, and ``LEAST_DEFAULT`` in the
    second.
    """
    errors = [state.error for state in (a, b) if isinstance(state, DenseState)]
    if not errors:
        return 0.0
    return max(sum(errors), LEAST_DEFAULT) if tol is None else max(float(tol), LEAST)


def close_radius(a: DenseState, b: DenseState) -> float:
    """Return the Euclidean distance up to which two states count as close."""
    return CLOSE * max(float(np.linalg.norm(state.x[1:])) for state in (a, b))


def _two_digits(value: float, direction: str) -> float:
    return float(Context(2, direction).create_decimal(repr(value)))


def enough_tolerance(distance: float) -> float:
    """Return a distance rounded up to two significant digits."""
    return _two_digits(distance, ROUND_UP)


def spell_tolerance(tolerance: float) -> str:
    """Return the option that sets this tolerance, as the user would type it."""
    return option("tol", int(tolerance) if tolerance.is_integer() else tolerance)


def settling_advice(distance: float, failing: float) -> str:
    """Return advice that names a tolerance for each verdict.

    The states match at ``distance``, and do not at ``failing``. The second tolerance is
    left out if it is below ``LEAST``.
    """
    advice = f"{spell_tolerance(enough_tolerance(distance))} makes them equivalent"
    if (tolerance := _two_digits(failing, ROUND_DOWN)) < LEAST:
        return advice
    return f"{advice}, and {spell_tolerance(tolerance)} does not"


def not_close(means: str, tolerance: float) -> str:
    """Return the message for states that meet the tolerance but are not close.

    ``means`` is what was searched for: "gates" or "rotations".
    """
    return (
        f"no {means} bring the states within {CLOSE:.0%} of each other, but the "
        f"rounding of the input (tolerance {tolerance:.2g}) could explain that"
    )


def _settling(a: DenseState, b: DenseState, distance: float, permute: bool) -> str:
    """Return ``settling_advice``, after searching at ever smaller tolerances."""
    tolerance = distance
    while (tolerance := _two_digits(tolerance * 0.7, ROUND_DOWN)) >= LEAST:
        with as_detail(), attempt(f"the search at the tolerance {tolerance:g}"):
            budget = Budget(costs.ADVICE_SHARE * costs.search_allowance(a.n))
            found = search(a, b, tolerance, permute=permute, budget=budget)
            if found is None:
                break
            tolerance = distance = found.distance(a, b)
            continue
        tolerance /= 4  # a smaller tolerance prunes more
    return settling_advice(distance, tolerance)


def dense_operation(
    a: DenseState,
    b: DenseState,
    tol: float | None,
    *,
    permute: bool,
    progress: Progress,
    no_limit: bool = False,
) -> Operation | None:
    """Return an operation from a to b within the tolerance, or None if none exists.

    Raise ``UndecidedError`` if gates meet the default tolerance, but none bring the
    states close.
    """
    budget = Budget.unless(no_limit, costs.search_allowance(a.n), progress=progress)

    def find(tolerance: float, radius: float = inf) -> Operation | None:
        found = search(a, b, tolerance, radius=radius, permute=permute, budget=budget)
        close = f" and {CLOSE:.0%} overall" if radius < inf else ""
        explain(
            f"dense search, a qubit at a time: {'some' if found else 'no'} gates match "
            f"within {tolerance:.2g} in each Pauli coordinate{close} (about "
            f"{spell_cost(budget.spent)} of work)"
        )
        return found

    tolerance, radius = tolerance_for(a, b, tol), close_radius(a, b)
    if tol is not None or tolerance * 2**a.n <= radius:
        return find(tolerance)
    # Near the maximally mixed state, the radius is below the error of our arithmetic.
    if radius < LEAST * 2 ** a.n and (operation := find(LEAST)):
        return operation
    if operation := find(tolerance, radius):
        return operation
    if (operation := find(tolerance)) is None:
        return None
    advice = _settling(a, b, operation.distance(a, b), permute)
    raise UndecidedError(f"{not_close('gates', tolerance)}; {advice}")
