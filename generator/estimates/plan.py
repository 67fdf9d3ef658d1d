"""Work out which tables of sums an estimate needs, and what they will cost."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from generator.costs import estimates as costs
from generator.costs.units import Cost
from generator.estimates.distinct import Block, Recipe
from generator.estimates.resampling import FEWEST_RESAMPLES
from generator.estimates.shapes import Shape, Support
from generator.estimates.tables import IGNORED, Pattern, most_entries
from generator.states.dense import Floats

Source = tuple[Support, bool]  # some qubits, and whether their outcomes matter


def _hosts(shapes: Sequence[Shape]) -> dict[Support, Support]:
    """Map each support to its host, a maximal support that contains it.

    A support shares the tables of its host.
    """
    hosts: dict[Support, Support] = {}
    through: dict[int, list[Support]] = defaultdict(list)
    for support in sorted({s.support for s in shapes}, key=lambda s: (-len(s), s)):
        larger = (host for host in through[support[0]] if set(support) <= set(host))
        hosts[support] = next(larger, support)
        if hosts[support] == support:
            for qubit in support:
                through[qubit].append(support)
    return hosts


class Plan:
    """The patterns of the tables of some shapes, by the qubits that they are on.

    ``values`` holds, for each qubit, the numbers that its outcomes 0 and 1 stand for.
    ``used`` lists the qubits that some shape touches.
    """

    def __init__(self, shapes: Sequence[Shape], values: Floats) -> None:
        self.shapes, self.values, self.hosts = shapes, values, _hosts(shapes)
        self.used = sorted({qubit for support in self.hosts for qubit in support})
        self._plain = (np.abs(values) == 1).all(axis=1).tolist()
        patterns: dict[Source, set[Pattern]] = defaultdict(set)
        self.needs = [
            {block: self._needs(shape, block) for block in self.blocks(shape.recipe)}
            for shape in shapes
        ]
        for needs in self.needs:
            for both in needs.values():
                for source, pattern in both:
                    patterns[source].add(pattern)
        self.patterns = {source: sorted(own) for source, own in patterns.items()}

    @property
    def corrects(self) -> bool:
        """True if readout errors are corrected, so that not every outcome is ±1."""
        return not all(self._plain)

    def blocks(self, recipe: Recipe) -> list[Block]:
        """Return the blocks of a recipe that need tables.

        Corrected outcomes also need their squares, to find their spread.
        """
        return sorted({*recipe.blocks, *recipe.lone_blocks(2) * self.corrects})

    def _needs(self, shape: Shape, block: Block) -> list[tuple[Source, Pattern]]:
        """Return the two tables that a block needs, one for N and one for D."""
        host, letters = self.hosts[shape.support], shape.letters_on_qubits(block)
        powers = [letters.get(qubit, 0) for qubit in host]
        fits = tuple(0 if power else IGNORED for power in powers)
        # The square of an outcome of ±1 is 1, so most blocks share a few tables.
        products = tuple(
            IGNORED if not power else power % 2 if self._plain[qubit] else power
            for qubit, power in zip(host, powers)
        )
        return [((host, products != fits), products), ((host, False), fits)]


def size_of(plan: Plan, rows: int) -> tuple[int, Cost]:
    """Return a bound on the entries of a plan's tables, and the plan's least cost."""
    entries = sum(most_entries(own, rows) for own in plan.patterns.values())
    gathered = rows * len(plan.patterns)
    terms = [(shape.form.relabellings, shape.recipe) for shape in plan.shapes]
    cost = costs.layout(
        gathered,
        entries,
        sum(count * len(own.blocks) for count, own in terms),
        sum(len(own.blocks) for _, own in terms),
    ) + FEWEST_RESAMPLES * costs.resample(
        rows,
        entries + gathered,
        sum(count * own.products for count, own in terms),
    )
    return entries, cost
