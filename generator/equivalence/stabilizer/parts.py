"""Split a code into connected parts, and build the graphs by which parts are compared.

Local Cliffords and permutations map connected parts to connected parts, so each is
treated alone. Its stabilizers of weight 2 are contracted first, which leaves a *core*.

The *complete graph* of a core draws, weight by weight, all the stabilizers that those
of lower weight do not generate. Cores are equivalent exactly if these graphs are
isomorphic. A small core gets its graph from a list of the whole group, and a large one
builds it up in ``stages``.
"""

from collections.abc import Hashable, Sequence
from functools import cached_property
from math import inf

import numpy as np
from numpy.typing import NDArray

from generator.attempts import attempt
from generator.costs.budget import Budget
from generator.equivalence.stabilizer.blocks import find_blocks
from generator.equivalence.stabilizer.contraction import Core, contract
from generator.equivalence.stabilizer.drawing import Drawing
from generator.equivalence.stabilizer.graphs import (
    MAX_GRAPH_LETTERS,
    BlissGraph,
    CodeGraph,
)
from generator.equivalence.stabilizer.limits import Limits
from generator.equivalence.stabilizer.sites import SitedCode, qubit_sites
from generator.equivalence.stabilizer.stages import Stages
from generator.progress import Progress, silent
from generator.states.gf2 import Elimination
from generator.states.group import Group, digit_matrix, from_digit_matrix, restricted

# Whether to list a whole group. The choice must rest on sizes alone, so that equivalent
# codes get the same kind of graph.
MAX_LISTED = 22  # generators, whose group takes under a second to list and sort
MAX_LISTED_LETTERS = 2**28  # in that list, at a byte each
SMALL_GRAPH_LETTERS = 20_000  # past this, any inner codes give a quicker graph
MAX_BLISS_QUBITS = 16  # on so few, bliss needs no limit


def _generating_words(group: Group) -> NDArray[np.uint8]:
    """Return, as rows of digits, the stabilizers that lighter ones do not generate."""
    elements, k = group.elements(), len(group.basis)
    weights = np.zeros(2**k, dtype=np.uint16)
    for start in range(0, group.n, 16):
        weights += (elements[start : start + 16] != 0).sum(axis=0, dtype=np.uint16)
    # The bits of an element's index say which generators it is the product of. So the
    # indices can stand in for the elements in the elimination.
    numbers = np.argsort(weights, kind="stable")
    chosen, span, start = [numbers[:0]], Elimination(), 1
    for count in filter(None, np.bincount(weights)[1:].tolist()):
        if len(span.rows) == k:
            break
        chosen.append(span.absorb(numbers[start : start + count]))
        start += count
    return elements[:, np.concatenate(chosen)].T


def _is_concatenated(group: Group, words: NDArray[np.uint8]) -> bool:
    """Return True if the stabilizers up to some weight fall into inner codes."""
    code, weights = SitedCode(group, qubit_sites(group.n)), np.count_nonzero(words, 1)
    span = Group(group.n, ())
    for weight in np.unique(weights)[:-1]:
        fresh = from_digit_matrix(words[weights == weight])
        span = Group.span(group.n, [*span.basis, *fresh])
        if find_blocks(code, span, Budget(inf)):
            return True
    return False


class Part:
    """A connected part of a code, on its ``qubits``."""

    def __init__(
        self, qubits: Sequence[int], group: Group, checks: list[int], limits: Limits
    ) -> None:
        self.qubits, self.group, self.limits = qubits, group, limits
        self._checks = checks

    @cached_property
    def core(self) -> Core:
        """The group that is left once the stabilizers of weight 2 are contracted."""
        return contract(self.group, self._checks)

    @cached_property
    def shape(self) -> Hashable:
        """A value that equivalent parts share, and that needs no search."""
        names = tuple(sorted(node.name for node in self.core.nodes))
        sizes = self.group.n, len(self.group.basis), len(self.core.group.basis)
        return sizes, names, self.listed and self.listed.outline

    def _graph(self, words: NDArray[np.uint8], *, decisive: bool) -> CodeGraph:
        drawing = Drawing.of_qubits(self.core.nodes).with_stabilizers(words)
        return self.limits.graph(drawing, decisive=decisive)

    def _guessing_graph(self, words: Sequence[int]) -> CodeGraph | None:
        if words:
            with attempt("drawing the checks"):
                matrix = digit_matrix(words, self.core.group.n)
                return self._graph(matrix, decisive=False)
        return None

    @cached_property
    def listed(self) -> CodeGraph | None:
        """The complete graph from a list of the group, or None if that is too large."""
        group, k = self.core.group, len(self.core.group.basis)
        if k > MAX_LISTED or group.n << k > MAX_LISTED_LETTERS:
            return None
        words = _generating_words(group)
        if group.n <= MAX_BLISS_QUBITS:
            return BlissGraph.of_stabilizers(self.core.nodes, words)
        # In these cases the stages are quicker, even for a user who would wait.
        letters = np.count_nonzero(words)
        if letters > MAX_GRAPH_LETTERS or (
            letters > SMALL_GRAPH_LETTERS and _is_concatenated(group, words)
        ):
            return None
        return self._graph(words, decisive=True)

    @cached_property
    def given(self) -> CodeGraph | None:
        """The graph of the checks as given, which can differ for equivalent codes."""
        return self._guessing_graph(self.core.checks)

    @cached_property
    def sampled(self) -> CodeGraph | None:
        """The graph of the low-weight stabilizers that a random search finds."""
        with attempt("sampling low-weight stabilizers"):
            return self._guessing_graph(self.stages.low_weight.checks)
        return None

    @cached_property
    def stages(self) -> Stages:
        """The stages of the core, which make use of any inner codes that they find."""
        return Stages(self.core, self.limits, use_blocks=True)

    @cached_property
    def plain_stages(self) -> Stages:
        """The stages that ignore inner codes, for when the outer code is too hard."""
        return Stages(self.core, self.limits, use_blocks=False)


def split(
    group: Group,
    checks: Sequence[int] = (),
    *,
    no_limit: bool = False,
    progress: Progress = silent,
) -> list[Part]:
    """Return the connected parts of a group, which share one set of budgets."""
    limits, n = Limits(no_limit, progress), group.n
    if len(group.components) == 1:
        return [Part(range(n), group, list(checks), limits)]
    parts = []
    for qubits in group.components:
        mask = sum(3 << 2 * (n - 1 - qubit) for qubit in qubits)
        basis, own = (
            restricted((word for word in words if word & mask), n, qubits)
            for words in (group.basis, checks)
        )
        parts.append(Part(qubits, Group.span(len(qubits), basis), own, limits))
    return parts
