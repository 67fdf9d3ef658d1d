"""Find the permutations of the qubits that keep a code, up to local Cliffords.

Every symmetry of a code is an automorphism of each graph among its ``stages``. For the
last of those graphs, whose stabilizers generate the group, the converse holds too. An
earlier graph is enough if all its automorphisms keep the code, or if the code's group
has few cosets in the graph's group, which are then counted. Failing that, the graph of
any set of checks gives a subgroup, and so a lower bound on the order.

The group of a connected part is that of its core, together with the exchanges of twins
(see ``contraction``). Equivalent parts may be exchanged as well.
"""

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from itertools import islice
from math import factorial, prod

from generator.attempts import attempt
from generator.codes.endomorphisms import local_automorphisms
from generator.equivalence.stabilizer.canonical_search import Moves
from generator.equivalence.stabilizer.contraction import Block
from generator.equivalence.stabilizer.cosets import Places
from generator.equivalence.stabilizer.graphs import CodeGraph
from generator.equivalence.stabilizer.parts import Part
from generator.equivalence.stabilizer.permutations import (
    FEW_PERMUTATIONS,
    code_cosets,
    match,
)
from generator.equivalence.stabilizer.stages import Stages
from generator.errors import TooCostlyError
from generator.log import as_detail, explain

_Found = tuple[int, Sequence[Places]]  # an order and generators, on a core


@dataclass(frozen=True)
class Permutations:
    """A group of permutations. It may lack some symmetries unless ``complete``."""

    order: int
    generators: list[Moves]
    complete: bool


def _within(part: Part, graph: CodeGraph, *, all_cosets: bool) -> _Found | None:
    """Return the subgroup of a graph's permutations that keep the code, or None.

    None means that its cosets were too costly to count. Unless ``all_cosets`` is set or
    the graph's group is small, the count is given up at the second coset.
    """
    found: list[Places] = []
    with attempt("testing the symmetries of a graph on the code"):
        order = graph.permutations[0]
        firsts = code_cosets(part, graph, part.limits.for_cosets(), found)
        if all_cosets or order <= FEW_PERMUTATIONS:
            index = len(list(firsts))
            explain(f"1 in {index} of the graph's permutations keeps the code")
            return order // index, found
        if len(list(islice(firsts, 2))) == 1:
            explain("every permutation of their graph keeps the code")
            return order, found
    return None


def _by_stages(part: Part, stages: Stages) -> _Found | None:
    last = None
    with attempt("going on to higher weights"):
        for stage in stages:
            if stage.graph and stage.complete:
                explain("these generate the group, so their graph has its symmetries")
                return stage.graph.permutations
            if stage.graph:
                last = stage.graph
                if found := _within(part, last, all_cosets=False):
                    return found
    return _within(part, last, all_cosets=True) if last else None


def _of_core(part: Part) -> tuple[_Found, bool]:
    """Return a group of permutations of the core, and True if it is proved complete."""
    if part.listed:
        explain("the group is small enough to list, so its graph has its symmetries")
        with attempt("the graph of the listed group"):
            return part.listed.permutations, True
    found = _by_stages(part, part.stages)
    if not found and part.stages.found_blocks:
        explain("starting again, without regard to the inner codes")
        found = _by_stages(part, part.plain_stages)
    if found:
        return found, True
    explain("the symmetries of some checks give a lower bound")
    graphs = filter(None, (part.given, part.sampled))
    subgroups = filter(None, (_within(part, each, all_cosets=True) for each in graphs))
    return max(subgroups, key=lambda found: found[0], default=(1, [])), False


def _exchanges(blocks: list[Block]) -> list[Moves]:
    """Return a swap and a cycle that generate all permutations of some blocks."""
    cycles = [blocks[:2], blocks][: min(len(blocks) - 1, 2)]
    return [
        {i: j for a, b in zip(cycle, cycle[1:] + cycle[:1]) for i, j in zip(a, b)}
        for cycle in cycles
    ]


def _of_part(part: Part) -> Permutations:
    core = part.core
    (order, found), complete = _of_core(part)
    moves = [dict(enumerate(core.lift(core, places))) for places in found]
    moves += [each for blocks in core.twins for each in _exchanges(blocks)]
    return Permutations(
        order * prod(factorial(len(blocks)) for blocks in core.twins),
        [{part.qubits[i]: part.qubits[j] for i, j in m.items()} for m in moves],
        complete,
    )


def code_permutations(parts: list[Part]) -> Permutations:
    """Return the group of permutations that keep a code, given its connected parts."""
    classes: list[tuple[Part, list[Block]]] = []
    complete = True
    for part in parts:
        for first, blocks in classes:
            try:
                with as_detail():
                    places = match(first, part)
            except TooCostlyError:
                places, complete = None, False
            if places is not None:
                blocks.append(tuple(part.qubits[j] for j in places))
                break
        else:
            classes.append((part, [tuple(part.qubits)]))
    if len(parts) > 1:
        explain(f"the code has {len(parts)} connected parts, in {len(classes)} classes")
    order, generators = 1, []
    for first, blocks in classes:
        with as_detail() if len(classes) > 1 else nullcontext():
            own = _of_part(first)
        order *= own.order ** len(blocks) * factorial(len(blocks))
        generators += own.generators + _exchanges(blocks)
        complete &= own.complete
    return Permutations(order, generators, complete)


def automorphism_order(parts: list[Part]) -> int:
    """Return the order of a small code's symmetry group, Pauli gates aside."""
    local = prod(local_automorphisms(part.group)[0] for part in parts)
    with as_detail():
        return local * code_permutations(parts).order
