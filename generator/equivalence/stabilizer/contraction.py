"""Contract the stabilizers of weight 2, which hide the structure of a code.

The GHZ state on n qubits has n (n - 1) / 2 stabilizers of weight 2. The next that
matter have weight n, and there are 2**(n - 1) of them, so no list by weight could reach
them.

Qubits that stabilizers of weight 2 join form a repetition code, and act as its one
logical qubit. Its Z is the letter a_i of those stabilizers on any of the qubits, and
its X is a product of other letters b_i. Each such set is replaced by that qubit, again
and again, and what is left is the *core*. A qubit of the core keeps a description of
its members, so two codes are equivalent exactly if their cores are, descriptions
included. Members with equal descriptions are *twins*, and may be exchanged freely.

``blocks`` treats other inner codes, whose groups have no such simple form.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from generator.states.group import Group, restricted

Block = tuple[int, ...]
# A digit shares an odd number of bits with _DUAL[d] exactly if it anticommutes with d.
_DUAL = (0, 2, 1, 3)


@dataclass(frozen=True)
class Node:
    """A qubit of the core, which stands for the original qubits in ``block``.

    ``name`` describes how they were merged. If two nodes have equal names, their blocks
    match qubit by qubit. ``marks`` has a number for each of I, X, Y and Z, and only
    letters with equal marks may be exchanged.
    """

    block: Block
    name: str = ""
    marks: tuple[int, ...] = (0, 0, 0, 0)


@dataclass(frozen=True)
class Core:
    """A contracted group. Each entry of ``twins`` lists blocks that may be swapped."""

    group: Group
    checks: list[int]
    nodes: list[Node]
    twins: list[list[Block]]

    def lift(self, other: "Core", places: Sequence[int]) -> list[int]:
        """Return the permutation of the original qubits for a map between cores.

        That map sends node k of this core to node ``places[k]`` of ``other``.
        """
        blocks = (
            (node.block, other.nodes[k].block) for node, k in zip(self.nodes, places)
        )
        return [j for _, j in sorted(pair for a, b in blocks for pair in zip(a, b))]


def _classes(group: Group, places: Sequence[int]) -> list[list[tuple[int, int]]]:
    """Return the sets of one-qubit Paulis in which any two multiply to a stabilizer.

    Each Pauli is given by the place of its qubit's low bit, and by its digit.
    """
    alike = defaultdict(list)
    for place in places:
        for digit in (1, 2, 3):
            alike[group.reduce(digit << place)].append((place, digit))
    return [letters for rest, letters in alike.items() if rest and len(letters) > 1]


def _merge(
    members: list[tuple[int, int]], nodes: dict[int, Node], twins: list[list[Block]]
) -> tuple[Node, int, int]:
    """Return the node that replaces one set of ``_classes``, and two masks.

    The parities of a Pauli string under the masks give its Z and X parts on the node.
    Members that are alike are added to ``twins``.
    """

    def name(member: tuple[int, int]) -> str:
        return nodes[member[0]].name + str(nodes[member[0]].marks[member[1]])

    members = sorted(members, key=name)
    for _, same in groupby(members, key=name):
        if len(blocks := [nodes[place].block for place, _ in same]) > 1:
            twins.append(blocks)
    z_mask, rigid = 0, True
    for place, a in members:
        marks = nodes[place].marks
        b, c = sorted({1, 2, 3} - {a}, key=marks.__getitem__)
        z_mask |= _DUAL[b] << place
        rigid &= marks[b] != marks[c]  # or else swapping them turns X into Y
    node = Node(
        tuple(qubit for place, _ in members for qubit in nodes[place].block),
        f"({','.join(map(name, members))})",
        (0, 1, 1 + rigid, 0),
    )
    return node, z_mask, _DUAL[members[0][1]] << members[0][0]


def contract(group: Group, checks: Sequence[int]) -> Core:
    """Return the core of a connected group."""
    n, checks, twins = group.n, list(checks), list[list[Block]]()
    # A qubit is named by the place of its low bit in a Pauli string.
    nodes = {2 * (n - 1 - qubit): Node((qubit,)) for qubit in range(n)}
    # On over two qubits, all stabilizers of weight 2 on a qubit have one letter there.
    while len(nodes) > 2 and (classes := _classes(group, list(nodes))):
        words = [*checks, *group.basis]
        for members in classes:
            node, z_mask, x_mask = _merge(members, nodes, twins)
            whole, kept = sum(3 << place for place, _ in members), members[0][0]
            for k, word in enumerate(words):
                if word & whole:
                    digit = 3 * ((word & z_mask).bit_count() & 1)
                    digit ^= (word & x_mask).bit_count() & 1
                    words[k] = word & ~whole | digit << kept
            for place, _ in members[1:]:
                del nodes[place]
            nodes[kept] = node
        checks, group = words[: len(checks)], Group.span(n, words[len(checks) :])
    if len(nodes) < n:
        qubits = [n - 1 - place // 2 for place in nodes]
        checks, group = restricted(checks, n, qubits), group.on(qubits)
    return Core(group, sorted(set(checks) - {0}), list(nodes.values()), twins)
