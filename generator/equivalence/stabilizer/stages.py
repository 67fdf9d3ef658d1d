"""Build graphs of more and more of a code's stabilizers, one *stage* for each weight.

Weight by weight, take all the stabilizers that those of lower weight do not generate.
No local Clifford or permutation changes that choice, so each graph is an invariant.
Once the stabilizers generate the group, it is a complete one: its isomorphisms are
exactly the equivalences of codes.

If the stabilizers so far fall into ``blocks``, the count of weights starts again on the
outer code.
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from itertools import count

from generator.codes.low_weight import LowWeight
from generator.costs import permutations as costs
from generator.equivalence.stabilizer.blocks import Block, find_blocks, outer_code
from generator.equivalence.stabilizer.contraction import Core
from generator.equivalence.stabilizer.drawing import Drawing
from generator.equivalence.stabilizer.graphs import CodeGraph
from generator.equivalence.stabilizer.limits import Limits
from generator.equivalence.stabilizer.sites import SitedCode, qubit_sites
from generator.errors import TooCostlyError, VerificationError
from generator.log import as_detail, explain
from generator.states.group import Group


@dataclass(frozen=True)
class Stage:
    """The result of adding the ``count`` new stabilizers of one weight.

    ``graph`` is None if there are none, or if the stabilizers so far fall into inner
    codes, of which ``blocks`` is the number. ``complete`` says that they generate the
    group.
    """

    level: int  # how many times the code has been replaced by its outer code
    weight: int
    count: int
    blocks: int = 0
    complete: bool = False
    graph: CodeGraph | None = None

    @property
    def outline(self) -> Hashable:
        """The numbers that equivalent codes share at this stage."""
        return self.count, self.blocks, self.complete


def _kinds(blocks: list[Block]) -> str:
    sizes = sorted({(len(block.qubits), block.k) for block in blocks})
    return ", ".join(f"[[{n},{k}]]" for n, k in sizes)


class Stages:
    """The stages of one core, which are found as they are needed, and kept."""

    def __init__(self, core: Core, limits: Limits, *, use_blocks: bool) -> None:
        self._core, self._limits, self._use_blocks = core, limits, use_blocks
        self._budget = limits.listing if use_blocks else limits.listing_again
        self.low_weight = LowWeight(core.group, core.checks, self._budget)
        self.found_blocks = False
        self._known: list[Stage] = []
        self._coming = self._all()

    def __iter__(self) -> Iterator[Stage]:
        """Yield the stages up to the complete one, or raise ``TooCostlyError``."""
        for k in count():
            if k == len(self._known):
                self._known.append(self._next())
            yield self._known[k]
            if self._known[k].complete:
                return

    def _next(self) -> Stage:
        try:
            # A generator that has raised is spent, so a failure is never tried again.
            if stage := next(self._coming, None):
                return stage
        except TooCostlyError as error:
            explain(f"gave up listing stabilizers: {error}")
        last = self._known[-1] if self._known else Stage(0, 0, 0)
        weight = 1 if last.blocks else last.weight + 1
        size = sum(len(node.block) for node in self._core.nodes)
        whose = "the outer code of " * self.found_blocks
        raise TooCostlyError(
            f"the stabilizers of weight {weight} of {whose}a part with {size} qubits "
            "are out of reach"
        )

    def _fresh(
        self, code: SitedCode, source: LowWeight, span: Group, weight: int
    ) -> list[int]:
        """Return the stabilizers of one weight that are not in ``span``."""
        with as_detail():
            words = source.up_to(code.most_qubits(weight))
        self._budget.spend(costs.WEIGHING * len(words))
        words = [word for word in words if code.weight(word) == weight]
        self._budget.spend(costs.spanning(len(words), weight))
        return [word for word in words if span.reduce(word)]

    def _all(self) -> Iterator[Stage]:
        core, budget, source = self._core, self._budget, self.low_weight
        code, checks = SitedCode(core.group, qubit_sites(core.group.n)), core.checks
        below = Drawing.of_qubits(core.nodes)  # the qubits and the earlier blocks
        for level in count():
            drawing, span = below, Group(code.group.n, ())
            for weight in range(1, len(code.sites) + 1):
                if not (fresh := self._fresh(code, source, span, weight)):
                    yield Stage(level, weight, 0)
                    continue
                budget.spend(costs.spanning(len(fresh), weight))
                span = Group.span(span.n, [*span.basis, *fresh])
                complete = len(span.basis) == len(code.group.basis)
                explain(
                    f"new stabilizers of weight {weight}: {len(fresh):,}, which brings "
                    f"the rank to {len(span.basis)} of {len(code.group.basis)}"
                )
                sought = self._use_blocks and not complete
                if blocks := find_blocks(code, span, budget) if sought else []:
                    break
                drawing = drawing.with_edges([code.edges(fresh, weight)])
                graph = self._limits.graph(drawing, decisive=complete)
                yield Stage(level, weight, len(fresh), 0, complete, graph)
            else:
                raise VerificationError(
                    "the stabilizers listed do not generate the group"
                )
            self.found_blocks = True
            yield Stage(level, weight, len(fresh), len(blocks))
            code, checks, below = outer_code(code, checks, blocks, below, budget)
            source = LowWeight(code.group, checks, budget)
            explain(
                f"they fall into inner codes ({len(blocks)} of {_kinds(blocks)}), so "
                f"the search moves to the outer code, on {code.group.n} qubits"
            )
