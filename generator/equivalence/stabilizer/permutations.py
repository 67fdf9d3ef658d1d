"""Find a permutation after which two codes are local Clifford equivalent.

A guessed permutation can prove the codes equivalent, since linear algebra checks it. To
prove them inequivalent, we need invariant graphs that differ, or must try all the
permutations that such a graph allows.

These are the methods for a pair of connected parts, cheapest first:

1. If the groups can be listed, compare their complete graphs (see ``parts``).
2. Guess from the graphs of the checks as given.
3. Compare the ``stages``. Each that agrees gives a guess, and the complete one a proof.
4. If the stages become too costly, take the last graphs that agreed. Any equivalence is
   an isomorphism of those, so it is enough to try one from each coset of the code's own
   group in the graph's group.

Matching codes through their codewords of low weight goes back to J. S. Leon, "Computing
automorphism groups of error-correcting codes", IEEE Trans. Inf. Theory 28, 496 (1982).
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import nullcontext

from generator.attempts import attempt
from generator.costs import permutations as costs
from generator.costs.budget import Budget
from generator.equivalence.stabilizer.cosets import Places, cosets, then
from generator.equivalence.stabilizer.gates import unsigned_gates
from generator.equivalence.stabilizer.graphs import CodeGraph
from generator.equivalence.stabilizer.local_moves import nearby_gates
from generator.equivalence.stabilizer.parts import Part
from generator.equivalence.stabilizer.stages import Stage, Stages
from generator.errors import TooCostlyError
from generator.log import as_detail, explain

FEW_PERMUTATIONS = 8  # trying them all is quicker than listing more stabilizers
SAMPLING_WEIGHT = 5  # below this weight, listing all stabilizers beats sampling some
SAMPLING_QUBITS = 48  # on up to so many qubits, it does so at any weight


def fits(a: Part, b: Part, places: Places) -> bool:
    """Return True if local Cliffords map a to b, once a's core is permuted as given."""
    moved = b.group.on(a.core.lift(b.core, places))
    return unsigned_gates(a.group, moved, no_limit=a.limits.lifted) is not None


def _keeps(part: Part, places: Places, budget: Budget) -> bool:
    """Return True if local Cliffords can undo a permutation of a part's core."""
    n, size = part.group.n, len(part.group.basis)
    lifted = part.core.lift(part.core, places)
    if nearby_gates(part.group, lifted):
        budget.spend(costs.fitting_nearby(n, sum(i != j for i, j in enumerate(lifted))))
        return True
    budget.spend(costs.fitting(n, size))
    return fits(part, part, places)


def code_cosets(
    part: Part, graph: CodeGraph, budget: Budget, found: list[Places]
) -> Iterator[Places]:
    """Yield a permutation from each coset of the code's group in the graph's group.

    Permutations that keep the code are appended to ``found``. Once the iterator is
    exhausted, they generate all the graph's permutations that do so.
    """
    n = part.core.group.n
    known = {tuple(range(n)): True}

    def keeps(places: tuple[int, ...]) -> bool:
        budget.spend(costs.coset_lookup(n))
        if places not in known:
            known[places] = _keeps(part, places, budget)
            found.extend([places] * known[places])
        return known[places]

    return cosets(n, graph.permutations[1], keeps)


def _in_cosets(a: Part, b: Part, graph: CodeGraph, places: Places) -> Places | None:
    budget = a.limits.for_cosets()
    for first in code_cosets(a, graph, budget, []):
        budget.spend(costs.fitting(a.group.n, len(a.group.basis)))
        if fits(a, b, choice := then(first, places)):
            explain("a symmetry of the low-weight stabilizers matches the codes")
            return choice
    explain("no symmetry of the low-weight stabilizers matches the codes")
    return None


def _guess(
    a: Part, b: Part, ours: CodeGraph | None, theirs: CodeGraph | None, source: str
) -> Places | None:
    with attempt(f"matching {source}"):
        places = ours.places_in(theirs) if ours and theirs else None
        if places and fits(a, b, places):
            explain(f"{source} match, and local Cliffords confirm it")
            return places
    return None


def _worth_sampling(part: Part, stage: Stage) -> bool:
    """Return True if the next stage is the first to cost more than a random search."""
    return (
        (stage.level, stage.blocks) == (0, 0)
        and stage.weight + 1 == SAMPLING_WEIGHT
        and part.core.group.n > SAMPLING_QUBITS
    )


def _by_stages(a: Part, b: Part, first: Stages, second: Stages) -> Places | None:
    last = None  # the latest graph that has an isomorphism, and that isomorphism
    try:
        for ours, theirs in zip(first, second):
            if ours.outline != theirs.outline:
                explain(f"the stabilizers of weight {ours.weight} differ")
                return None
            if ours.graph and theirs.graph:
                if ours.complete:
                    explain("these generate both groups, so their graphs decide")
                    return ours.graph.places_in(theirs.graph)
                with attempt(f"deciding by the stabilizers up to weight {ours.weight}"):
                    if (places := ours.graph.places_in(theirs.graph)) is None:
                        explain(f"the graphs up to weight {ours.weight} differ")
                        return None
                    last = ours.graph, places
                    if fits(a, b, places):
                        explain("their graphs match, and local Cliffords confirm it")
                        return places
                    if ours.graph.permutations[0] <= FEW_PERMUTATIONS:
                        return _in_cosets(a, b, *last)
            if _worth_sampling(a, ours) and (
                guess := _guess(a, b, a.sampled, b.sampled, "the sparse checks found")
            ):
                return guess
    except TooCostlyError as error:
        if last:
            with attempt("trying each coset"):
                return _in_cosets(a, b, *last)
        raise TooCostlyError(f"nothing so far tells them apart, and {error}") from None
    raise AssertionError("the stages end in a complete one")


def _core_places(a: Part, b: Part) -> Places | None:
    if a.listed and b.listed:
        explain("the groups are small enough to list, so their graphs decide")
        return a.listed.places_in(b.listed)
    if guess := _guess(a, b, a.given, b.given, "the checks as given"):
        return guess
    try:
        return _by_stages(a, b, a.stages, b.stages)
    except TooCostlyError as error:
        if not a.stages.found_blocks:
            raise
        explain(f"gave up the outer codes: {error}")
    return _by_stages(a, b, a.plain_stages, b.plain_stages)


def match(a: Part, b: Part) -> list[int] | None:
    """Return where each qubit of part a goes in b, or None if they are inequivalent."""
    places = _core_places(a, b) if a.shape == b.shape else None
    return None if places is None else a.core.lift(b.core, places)


def find_permutation(ours: list[Part], theirs: list[Part]) -> list[int] | None:
    """Return where each qubit of one code goes in another, given their parts.

    Return None if the codes are inequivalent, and raise ``TooCostlyError`` if a limit
    leaves that open.
    """
    if Counter(a.shape for a in ours) != Counter(b.shape for b in theirs):
        explain("the connected parts differ in size or in low-weight stabilizers")
        return None
    if len(ours) > 1:
        explain(f"matching the {len(ours)} connected parts one by one")
    left, moves = list(theirs), dict[int, int]()
    unsettled = None
    for a in sorted(ours, key=lambda part: part.group.n):
        doubt = None
        for b in left:
            try:
                with as_detail() if len(ours) > 1 else nullcontext():
                    places = match(a, b)
            except TooCostlyError as error:
                doubt = error
                continue
            if places is not None:
                moves |= {i: b.qubits[j] for i, j in zip(a.qubits, places)}
                left.remove(b)
                break
        else:
            if doubt is None:
                return None
            unsettled = doubt
    if unsettled:
        raise unsettled
    return [moves[qubit] for qubit in sorted(moves)]
