"""Compare invariants on two stabilizer codes, where each value is an exact integer."""

from generator.algebra.forms import Form
from generator.algebra.symmetric import images
from generator.codes.relabellings import count_relabellings
from generator.codes.weights import has_quick_trellis
from generator.costs import codes as costs
from generator.costs.budget import Budget
from generator.costs.units import Cost
from generator.equivalence.witnesses.difference import DegreeResult, Difference
from generator.states.group import Group
from generator.states.stabilizer import StabilizerState
from generator.values.evaluation import evaluate
from generator.values.histogram import histogram_entries

QUICK_ENTRIES = 40_000_000  # in the histogram of one whole degree


def code_degree_is_quick(group: Group, r: int, symmetric: bool) -> bool:
    """Return True if all of degree r is quick to evaluate on a stabilizer group."""
    if symmetric and r == 2:
        return has_quick_trellis(group)
    return histogram_entries(group, r) <= QUICK_ENTRIES


class CodePair:
    """Two stabilizer states or codes."""

    def __init__(self, a: StabilizerState, b: StabilizerState, symmetric: bool) -> None:
        self._states, self._symmetric = (a, b), symmetric

    def is_quick(self, r: int) -> bool:
        """Return True if ``in_degree`` is quick in this degree."""
        groups = (state.group for state in self._states)
        return all(code_degree_is_quick(each, r, self._symmetric) for each in groups)

    def in_degree(self, r: int) -> DegreeResult:
        """Compare all invariants of degree r, and report the first that differs."""
        u, v = (
            evaluate(state, r, symmetric=self._symmetric, nonzero=True)
            for state in self._states
        )
        if u == v:
            return DegreeResult(None, equal=True)
        label, _ = min(u.items() ^ v.items())
        values = u.get(label, 0), v.get(label, 0)
        return DegreeResult(Difference(Form.parse(label), values), equal=False)

    def guess_cost(self, form: Form, copies: int) -> Cost:
        """Estimate the cost of ``try_guess`` for a form with ``copies`` images.

        The estimate assumes that each linear system has few solutions.
        """
        return 2 * copies * costs.linear_system(form.rows)

    def try_guess(self, form: Form, budget: Budget) -> Difference | None:
        """Return a form with its two values if they differ, and otherwise None."""
        summands = images(form) if self._symmetric else ((1, form),)
        budget.spend(self.guess_cost(form, len(summands)))

        def value(group: Group, image: Form) -> int:
            # Keep to the limit of `evaluate`, so that a user can recompute the values.
            share = budget.share(costs.MAX_SIFTING)
            count = count_relabellings(image.rows, group, share)
            return -count if image.phase else count

        u, v = (
            sum(sign * value(state.group, image) for sign, image in summands)
            for state in self._states
        )
        return Difference(form, (u, v)) if u != v else None
