"""Hold the budgets for the searches on one code, as the user's options set them."""

from dataclasses import dataclass
from functools import cached_property
from math import inf

from generator.costs import permutations as costs
from generator.costs.budget import Budget
from generator.costs.codes import MAX_LOW_WEIGHT
from generator.costs.units import Cost
from generator.equivalence.stabilizer.drawing import Drawing
from generator.equivalence.stabilizer.graphs import BudgetedGraph, CodeGraph
from generator.progress import Progress


@dataclass(frozen=True)
class Limits:
    """The budgets of one code, which are infinite if ``lifted``.

    All the parts of the code share the budgets for listing stabilizers.
    """

    lifted: bool
    progress: Progress

    def _budget(self, allowance: Cost, desc: str) -> Budget:
        return Budget.unless(self.lifted, allowance, desc=desc, progress=self.progress)

    @cached_property
    def listing(self) -> Budget:
        """The budget for listing low-weight stabilizers."""
        return self._budget(MAX_LOW_WEIGHT, "low-weight stabilizers")

    @cached_property
    def listing_again(self) -> Budget:
        """The budget for a second listing, after the outer code proved too hard."""
        return self._budget(MAX_LOW_WEIGHT, "low-weight stabilizers")

    def for_cosets(self) -> Budget:
        """Return a new budget for going through the cosets of one graph."""
        return self._budget(costs.MAX_COSETS, "cosets")

    def graph(self, drawing: Drawing, *, decisive: bool) -> CodeGraph:
        """Return a drawing's graph, with a larger budget if it settles the question."""
        allowance = costs.MAX_GRAPH_SEARCH if decisive else costs.MAX_TRIAL_SEARCH
        return BudgetedGraph(drawing, inf if self.lifted else allowance, self.progress)
