"""Test if an invariant differs on two dense states by more than their errors explain.

Write |p| for an invariant p with all its signs made positive. If no coordinate of x
moves by more than e, then p moves by at most

    |p|(|x| + e) - |p|(|x|),

as one sees by multiplying out each term. Were the states equivalent within the
tolerance, the gap between their values would keep to this bound at *both* of them. So
a gap past either bound proves them inequivalent. Under local unitaries, which do not
keep the largest error, it must be past both.

The gap must also exceed the bounds of both states for the error of the floating-point
type. This is because a value that is exactly 0 on a sparse state has a tiny bound
there, and can come out as 1e-17 on an equivalent state.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from generator.algebra.forms import Form, touched_qubits
from generator.algebra.symmetric import images
from generator.costs import witnesses as costs
from generator.costs.budget import Budget
from generator.costs.units import Cost
from generator.equivalence.witnesses.difference import (
    DegreeResult,
    Difference,
    evaluated,
)
from generator.states.dense import DenseState, Floats, State, to_dense
from generator.values.degree_tables import degree_table
from generator.values.signed_sums import SignedSums

# The highest whole degree that takes a few seconds at most, by the number of qubits.
QUICK_DEGREES = {1: 12, 2: 12, 3: 6, 4: 5, 5: 4, 6: 3, 7: 3}
_RIVALS = 64  # forms that tie for the clearest difference, and are evaluated again
_SUMMING = 1e-13  # the error of a long sum, relative to the sizes of its terms
_SMALL_MARGINAL = 4  # qubits, up to which a copy of each marginal is kept
_DIGITS = 8  # gaps that agree to about this many digits tie, and the first label wins


def dense_degree_is_quick(n: int, r: int) -> bool:
    """Return True if all of degree r is quick on dense states of n qubits."""
    return r <= QUICK_DEGREES.get(n, 2)


def _bound(far: Floats | float, near: Floats | float) -> Floats | float:
    """Return the bound on an error, from far = |p|(|x| + e) and near = |p|(|x|)."""
    return far * (1 + _SUMMING) - near


def degree_bounds(
    state: DenseState, r: int, error: float, symmetric: bool
) -> dict[str, float]:
    """Return how far each invariant of a degree can move, if coordinates may be off."""
    table = degree_table(state.n, r, symmetric)
    far, near = (table.values(np.abs(state.x) + e, signed=False) for e in (error, 0))
    return dict(zip(table.labels, np.asarray(_bound(far, near)).tolist()))


def rounded_gap(gap: float) -> float:
    """Round a gap, so that floating-point noise cannot choose between witnesses."""
    return float(f"{gap:.{_DIGITS}e}")


def float_noise(a: State, b: State, tolerance: float) -> float:
    """Return the part of a tolerance that is due to the floating-point types."""
    return min(tolerance, sum(s.noise for s in (a, b) if isinstance(s, DenseState)))


class DensePair:
    """Two states, of which at least one is dense."""

    def __init__(
        self,
        a: State,
        b: State,
        tolerance: float,
        symmetric: bool,
        *,
        unitary: bool = False,
    ) -> None:
        self._states, self._symmetric, self._n = (a, b), symmetric, a.n
        self._dense = to_dense(a), to_dense(b)
        self._tolerance, self._unitary = tolerance, unitary
        self._noise = float_noise(a, b, tolerance)
        self._marginals: dict[tuple[object, ...], SignedSums] = {}

    def is_quick(self, r: int) -> bool:
        """Return True if ``in_degree`` is quick in this degree."""
        return dense_degree_is_quick(self._n, r)

    def in_degree(self, r: int) -> DegreeResult:
        """Compare all invariants of degree r, and report the clearest difference."""
        table = degree_table(self._n, r, self._symmetric)
        u, v = (table.values(state.x) for state in self._dense)
        gaps = np.abs(u - v)

        @cache
        def sizes(margin: float) -> Floats:
            points = (np.abs(state.x) + margin for state in self._dense)
            return np.array([table.values(x, signed=False) for x in points])

        def bounds(error: float) -> Floats:
            """Return the bound of each invariant, with a row for each state."""
            return np.asarray(_bound(sizes(error), sizes(0)))

        noise = bounds(self._noise).max(axis=0)
        if (gaps <= noise).all():
            return DegreeResult(None, equal=True)
        needed = (np.max if self._unitary else np.min)(bounds(self._tolerance), axis=0)
        places = np.flatnonzero(gaps > np.maximum(needed, noise))
        if not len(places):
            return DegreeResult(None, equal=False)
        # Any gap that ties with the largest, but for our own rounding, is a rival.
        least = (gaps - noise)[places].max() * (1 - 2 * 10.0**-_DIGITS)
        rivals = places[(gaps + noise)[places] >= least].tolist()
        rivals.sort(key=lambda k: -rounded_gap(gaps.item(k)))
        labels = [table.labels[k] for k in rivals[:_RIVALS]]
        return DegreeResult(self._clearest(labels), equal=False)

    def _clearest(self, labels: Sequence[str]) -> Difference:
        """Return the first label with the largest gap, as ``evaluate`` computes it."""
        found = (
            evaluated(self._states, Form.parse(label), self._symmetric)
            for label in sorted(labels)
        )
        return max(found, key=lambda d: rounded_gap(abs(d.values[0] - d.values[1])))

    def guess_cost(self, form: Form, copies: int) -> Cost:
        """Estimate the cost of ``try_guess`` for a form with ``copies`` images."""
        return costs.dense_guess(copies, form.relabellings)

    def _sums(
        self, which: int, qubits: tuple[int, ...], margin: float | None
    ) -> SignedSums:
        """Return the cached ``SignedSums`` of a marginal of state 0 or state 1."""
        if (key := (which, qubits, margin)) not in self._marginals:
            kept = tuple(slice(None) if i in qubits else 0 for i in range(self._n))
            x = self._dense[which].x.reshape((4,) * self._n)[kept].ravel()
            self._marginals[key] = SignedSums(x, len(qubits), margin=margin)
        return self._marginals[key]

    def _on_marginal(self, form: Form) -> tuple[tuple[int, ...], Form]:
        """Return the qubits of a form's non-zero rows, and the form on just those.

        If there are none or more than a few, return all qubits and the whole form.
        """
        qubits = touched_qubits(form)
        if not 0 < len(qubits) <= _SMALL_MARGINAL:
            return tuple(range(self._n)), form
        return qubits, Form(tuple(form.rows[i] for i in qubits))

    def try_guess(self, form: Form, budget: Budget) -> Difference | None:
        """Return a form with its values if they prove inequivalence, or else None."""
        summands = images(form) if self._symmetric else ((1, form),)
        budget.spend(self.guess_cost(form, len(summands)))
        parts = [(sign, *self._on_marginal(image)) for sign, image in summands]

        def value(which: int) -> float:
            return sum(s * self._sums(which, q, None)(part) for s, q, part in parts)

        gap = abs(value(0) - value(1))

        def exceeds(which: int, error: float) -> bool:
            bound = 0.0
            for _, qubits, part in parts:
                far, near = (self._sums(which, qubits, m)(part) for m in (error, 0))
                bound += float(_bound(far, near))
                if gap <= bound:  # further images could only raise it
                    return False
            return True

        # Each term adds at least tolerance**r to a bound, which often spares the sums.
        terms = len(parts) * form.relabellings
        if gap / terms <= min(self._tolerance, 1) ** form.r:
            return None
        enough = all if self._unitary else any
        if not enough(exceeds(which, self._tolerance) for which in (0, 1)):
            return None
        if not all(exceeds(which, self._noise) for which in (0, 1)):
            return None
        return evaluated(self._states, form, self._symmetric)
