"""Bound how much an invariant must differ to rule out rotations within a tolerance.

A tolerance allows each coordinate to move, which gives a box around each state. A
rotation does not map such a box to a box. So a gap between two values counts only if it
exceeds the error bound at *both* states. The bounds are convex in the error and vanish
at 0. So however the tolerance is shared between the two states, no states that near to
them are equivalent.
"""

from collections import Counter
from math import comb, factorial, inf, nextafter, prod
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial as InError

from generator.algebra.diagrams import Diagram, touched_rows
from generator.algebra.polynomials import Polynomial
from generator.algebra.unitary import sums
from generator.attempts import attempt
from generator.costs import rotations as costs
from generator.costs.budget import Budget
from generator.costs.units import Cost
from generator.costs.values import DIGIT
from generator.equivalence.dense.tolerance import LEAST
from generator.states.dense import DenseState, Floats
from generator.values.contractions import (
    contracted,
    contracted_bound,
    contraction_cost,
)


def taylor_bound(polynomial: Polynomial, x: Floats) -> InError:
    """Return a bound on the change in a polynomial, as a polynomial in the error e.

    The polynomial must be in the coordinates of one or two qubits.

    Write p(x + d) out in powers of d, collect like terms, and make each coefficient
    positive. At d = (e, ..., e), that bounds the move, and is exact to first order in
    e. ``error_bounds`` makes the signs positive before it collects. That is quicker,
    but far too wide for an invariant whose terms nearly cancel.
    """
    monomials, coefficients = map(np.array, zip(*polynomial.terms))
    r = monomials.shape[1]
    # A key holds the exponents of the 16 entries of d, as the digits of one number.
    values, keys = coefficients[:, None], np.zeros((len(monomials), 1), np.int64)
    for factors in monomials.T[..., None]:
        values = np.hstack([values * x[factors], values])
        keys = np.hstack([keys, keys + (r + 1) ** factors])
    orders, totals = np.bitwise_count(np.arange(2**r)), [0.0]
    for order in range(1, r + 1):
        chosen = orders == order
        _, like = np.unique(keys[:, chosen].ravel(), return_inverse=True)
        totals.append(np.abs(np.bincount(like, values[:, chosen].ravel())).sum())
    return InError(totals)


def trial_cost(diagram: Diagram, symmetric: bool) -> Cost:
    """Return the estimated time of ``trial``, which is infinite past a limit."""
    rows, listing, images = touched_rows(diagram), 0.0, 1
    if symmetric:
        orders = factorial(len(rows)) // prod(map(factorial, Counter(rows).values()))
        listing = orders * DIGIT * sums.image_digits(rows)
        images = orders * comb(diagram.n, len(rows))
    with attempt("the order of a contraction"):
        return listing + costs.TRIAL * contraction_cost(diagram, images)
    return inf


class Trial(NamedTuple):
    """The gap between a diagram's two values, and the tolerances that it rules out.

    No rotations meet a tolerance below ``excluded``. That is above the tolerance of the
    trial exactly if the diagram is a witness there.
    """

    gap: float
    excluded: float


def trial(
    diagram: Diagram,
    a: DenseState,
    b: DenseState,
    tolerance: float,
    budget: Budget,
    *,
    symmetric: bool = False,
) -> Trial:
    """Evaluate a diagram on two states, and return the gap and what it rules out.

    Return zeros if that would take over half of what is left of the budget.
    """

    def bounds(error: float) -> list[float]:
        return [contracted_bound(k, diagram, error, symmetric) for k in (a, b)]

    if 2 * (cost := trial_cost(diagram, symmetric)) > budget.left:
        return Trial(0, 0)
    budget.spend(cost)
    gap = abs(contracted(a, diagram, symmetric) - contracted(b, diagram, symmetric))
    if not gap:
        return Trial(0, 0)
    # Each bound covers the rounding of its own value, but not that of the other.
    if gap > sum(reach := bounds(tolerance)):
        return Trial(gap, nextafter(tolerance, inf))
    if tolerance * gap < LEAST * max(reach):  # no tolerance is that small
        return Trial(gap, 0)
    # A convex bound shrinks at least in proportion to the tolerance.
    share = max(gap - sum(bounds(0)), 0) / max(reach)
    return Trial(gap, min(share * tolerance, nextafter(tolerance, inf)))
