"""Undo concatenation: find the inner codes of a code, and pass to its outer code.

In the Steane code concatenated with itself, the stabilizers of weight 4 stay within
seven blocks. The next ones that matter have weight 12, and there are 50,421 of them.
One more level takes that to weight 36 and more than 10**14. But each is only a
stabilizer of the outer code, of weight 4, with some logical operator chosen for it in
each block.

So suppose that the stabilizers up to some weight fall apart into sets of sites that no
stabilizer among them joins. A set is a *block* if the stabilizers within it leave one
or two logical qubits. Every stabilizer of the code acts on a block as a logical
operator, so the code is fixed by its blocks and the *outer code* on those logical
qubits. No local Clifford or permutation changes any of this.

The graph of the code then gains, for each block:

- a point for the block, in each of the following edges;
- an edge for each inner stabilizer that those of lower weight do not generate;
- a point for each non-trivial logical operator, and an edge for any three whose product
  is trivial;
- an edge from such a point to each Pauli string that represents it, of those that the
  stabilizers and the representatives of lower weight do not generate.

The new points are the letters of a site of the outer code, which is treated as the code
was, and may have blocks of its own. An automorphism of the graph moves those letters
just as its action on the block's qubits moves the logical operators. So it does not
matter which logical gates an inner code allows, nor whether the inner codes are alike.

Concatenation is from E. Knill and R. Laflamme, "Concatenated quantum codes",
arXiv:quant-ph/9608012.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, count

import numpy as np
from numpy.typing import NDArray

from generator.algebra.words import TO_LETTERS, word_index
from generator.codes.endomorphisms import halves
from generator.codes.information_sets import Cover
from generator.codes.local_maps import LocalMap
from generator.codes.logical import logical_basis
from generator.costs import permutations as costs
from generator.costs.budget import Budget
from generator.equivalence.stabilizer.drawing import Drawing
from generator.equivalence.stabilizer.hypergraph import Points
from generator.equivalence.stabilizer.sites import Site, SitedCode
from generator.errors import TooCostlyError
from generator.states.gf2 import all_sums, kernel, overlapping, symplectic_pairs
from generator.states.group import (
    Group,
    digit_matrix,
    digits,
    from_digit_matrix,
    low_bits,
    restricted,
    support,
)
from generator.states.stabilizer import from_generators

BLOCK_SHARE = 0.8  # an inner code holds at most this share of the qubits
MAX_LISTED_IN_BLOCK = 10  # generators; with more, information sets beat a full list

_X, _Z = 1, 3  # as digits


@dataclass(frozen=True)
class Block:
    """An inner code, with the indices of its sites and qubits in the whole code."""

    sites: list[int]
    qubits: list[int]
    inner: SitedCode

    @property
    def k(self) -> int:
        """The number of logical qubits."""
        return self.inner.group.n - len(self.inner.group.basis)


@dataclass(frozen=True)
class _LogicalBasis:
    """An X and a Z for each logical qubit of a block."""

    xs: list[int]
    zs: list[int]

    def actions(self, letters: NDArray[np.uint8]) -> NDArray[np.uint8]:
        """Return the logical Pauli string, as digits, for each row of ``letters``."""

        def clashes(words: list[int]) -> NDArray[np.intp]:
            ours, theirs = letters[:, None], digit_matrix(words, letters.shape[1])
            differ = (ours != 0) & (theirs != 0) & (ours != theirs)
            return np.asarray(differ.sum(axis=2) % 2)

        return ((_X * clashes(self.zs)) ^ (_Z * clashes(self.xs))).astype(np.uint8)


def _logical_basis(inner: Group, preferred: list[int]) -> _LogicalBasis:
    """Return a logical basis of an inner code, built from ``preferred`` ones first."""
    n = inner.n
    texts = ["+" + digits(word, n).translate(TO_LETTERS) for word in inner.basis]
    some = logical_basis(from_generators(n, texts))
    left = preferred + [word_index(text[1:]) for text in some.x + some.z]
    swap_bits = LocalMap(n, x=2 * low_bits(n), y=low_bits(n))  # of each digit
    pairs = symplectic_pairs(left, swap_bits)
    return _LogicalBasis([x for x, _ in pairs], [z for _, z in pairs])


def _block(code: SitedCode, sites: list[int]) -> Block:
    group, qubits = code.group, [qubit for k in sites for qubit in code.qubits[k]]
    letters = (digit * code.mask([qubit]) for qubit in qubits for digit in (_X, _Z))
    inside = kernel((group.reduce(word), word) for word in letters)
    inner = Group.span(len(qubits), restricted(inside, group.n, qubits))
    return Block(sites, qubits, SitedCode(inner, tuple(code.sites[k] for k in sites)))


def find_blocks(code: SitedCode, span: Group, budget: Budget) -> list[Block]:
    """Return the blocks into which the stabilizers that generate ``span`` fall."""
    masks = [code.mask(own) for own in code.qubits]
    unions = overlapping([*(support(word, span.n) for word in span.basis), *masks])
    blocks = []
    for union in unions:
        # A block on most of the qubits would be no easier than the whole code.
        if 1 < union.bit_count() <= BLOCK_SHARE * span.n:
            sites = [k for k, mask in enumerate(masks) if mask & union]
            if len(sites) > 1:
                budget.spend(costs.block_search(union.bit_count(), span.n))
                blocks.append(_block(code, sites))
    # Two logical qubits are often left by chance, as by the edge of a colour code. Such
    # sites make the outer code dearer to search, which pays only if no others remain.
    if sum(len(block.sites) for block in blocks if block.k <= 2) == len(code.sites):
        return blocks
    return [block for block in blocks if block.k == 1]


def _generators(
    code: SitedCode, known: Group, budget: Budget
) -> Iterator[tuple[int, list[int]]]:
    """Yield each weight with the new elements of the group that have that weight.

    An element is new if ``known`` and the elements of lower weight do not generate it.
    """
    group = code.group
    small = len(group.basis) <= MAX_LISTED_IN_BLOCK
    cover, words = None if small else Cover(group, budget), set[int]()
    for weight in count(1):
        if len(known.basis) == len(group.basis):
            return
        if cover:
            if cover.cost(code.most_qubits(weight)) > budget.left:
                raise TooCostlyError(f"an inner code on {group.n} qubits is too large")
            words = set().union(*cover.words(code.most_qubits(weight), budget))
        else:
            words = words or set(all_sums(group.basis))
        budget.spend(costs.WEIGHING * len(words))
        fresh = [w for w in words if code.weight(w) == weight and known.reduce(w)]
        if fresh:
            budget.spend(costs.spanning(len(fresh), weight))
            yield weight, sorted(fresh)
            known = Group.span(group.n, [*known.basis, *fresh])


def _block_edges(
    block: Block, basis: _LogicalBasis, point: int, budget: Budget
) -> Iterator[Points]:
    """Yield tables of the edges of a block, without the block's own ``point``.

    The points of the block's logical operators are numbered from ``point + 1``.
    """
    inner, n = block.inner, len(block.qubits)
    for weight, words in _generators(inner, Group(n, ()), budget):
        yield inner.edges(words, weight)
    pairs = combinations(range(1, 4**block.k), 2)
    yield point + np.array([(a, b, a ^ b) for a, b in pairs if b < a ^ b])
    normalizer = Group.span(n, [*inner.group.basis, *basis.xs, *basis.zs])
    logical = _generators(SitedCode(normalizer, inner.sites), inner.group, budget)
    for weight, words in logical:
        letters = basis.actions(digit_matrix(words, n)) @ 4 ** np.arange(block.k)[::-1]
        yield np.column_stack([point + letters, inner.edges(words, weight)])


def outer_code(
    code: SitedCode,
    checks: Sequence[int],
    blocks: list[Block],
    drawing: Drawing,
    budget: Budget,
) -> tuple[SitedCode, list[int], Drawing]:
    """Return the outer code, its checks, and the drawing with the blocks added."""
    letters = digit_matrix([*checks, *code.group.basis], code.group.n)
    inside = {k for block in blocks for k in block.sites}
    outside = [k for k in range(len(code.sites)) if k not in inside]
    sites = [code.sites[k] for k in outside]
    columns = [letters[:, code.qubits[k]] for k in outside]
    kinds, tables = list[int](), list[Points]()
    # The outer code of a CSS code is far easier to search if it is CSS too. With two
    # logical qubits in a site, its Xs must come from one half, its Zs from the other.
    css = halves(code.group) if any(block.k == 2 for block in blocks) else []
    for block in blocks:
        budget.spend(costs.BLOCK)
        preferred = [word for half in css for word in half.on(block.qubits).basis]
        basis = _logical_basis(block.inner.group, preferred)
        point = len(drawing.colours) + len(kinds)
        kinds += [0] + [1] * (4**block.k - 1)  # the block, and then its letters
        for table in _block_edges(block, basis, point, budget):
            tables.append(np.column_stack([np.full(len(table), point), table]))
        sites.append(Site(block.k, point + 1))
        columns.append(basis.actions(letters[:, block.qubits]))
    outer = np.hstack(columns)
    words = from_digit_matrix(outer)
    return (
        SitedCode(Group.span(outer.shape[1], words[len(checks) :]), tuple(sites)),
        sorted(set(words[: len(checks)]) - {0}),
        drawing.with_tier(kinds).with_edges(tables),
    )
