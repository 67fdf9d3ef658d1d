"""Find a canonical order of a code's qubits, if the core of each part is small."""

from collections.abc import Hashable
from dataclasses import dataclass

from generator.equivalence.stabilizer.graphs import BlissGraph
from generator.equivalence.stabilizer.parts import Part, split
from generator.errors import LimitError
from generator.states.group import Group


@dataclass(frozen=True)
class Labelling:
    """A code's canonical form, ``key``, and its qubits in canonical ``order``.

    Two codes are equivalent under gates and permutations exactly if their keys agree.
    """

    key: Hashable
    order: tuple[int, ...]

    def permutation_to(self, other: "Labelling") -> list[int]:
        """Return the place of each qubit in another code that has the same key."""
        return [place for _, place in sorted(zip(self.order, other.order))]


def canonical_labelling(parts: list[Part]) -> Labelling | None:
    """Return the labelling of a code from its parts, or None if one is too large.

    If it is None for one code, it is None for all equivalent codes.
    """
    labelled = []
    for part in parts:
        if (graph := part.listed) is None:
            return None
        # A search with a budget might end for one code and not for an equivalent one.
        if not (isinstance(graph, BlissGraph) or part.limits.lifted):
            return None
        blocks = (part.core.nodes[k].block for k in graph.order)
        labelled.append(
            (graph.key, [part.qubits[i] for block in blocks for i in block])
        )
    labelled.sort()
    return Labelling(
        tuple(key for key, _ in labelled),
        tuple(i for _, order in labelled for i in order),
    )


def small_code_key(group: Group) -> Hashable:
    """Return a code's canonical form, or raise ``LimitError`` if it is too large."""
    if (labelling := canonical_labelling(split(group, no_limit=True))) is None:
        raise LimitError(f"a code on {group.n} qubits is too large to label")
    return labelling.key
