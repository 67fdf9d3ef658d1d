"""Find low-weight generators of a code that was given by high-weight ones.

Row reduction in a random order of the qubits gives generators with one letter each on
an information set. A stabilizer of low weight often has only one or two letters there,
and then it is a generator or a product of two. That is the idea of E. Prange, "The use
of information sets in decoding cyclic codes" (1962). New orders are tried until several
in a row bring no improvement.

The result may be incomplete, so it proves nothing. It only speeds up the complete
searches.
"""

import random
from collections.abc import Iterable
from itertools import groupby

import numpy as np

from generator.attempts import attempt
from generator.codes.information_sets import (
    InformationSet,
    piece_weights,
    unpack,
)
from generator.costs import codes as costs
from generator.costs.budget import Budget
from generator.states.gf2 import Elimination
from generator.states.group import Group, weight

MAX_WEIGHT = 16
_SPARSE = 12  # checks of up to this weight are taken as they are
# A round finds a given word of weight 8 one time in seven, and lighter ones sooner.
_PATIENCE = 40
_FIRST_ROUNDS = 8  # if many words have low weight, these rounds find some


def essential(words: Iterable[int], n: int) -> tuple[list[int], int]:
    """Return the words that lighter ones do not generate, and their rank.

    The words are sorted by weight, the lightest first.
    """
    span, kept = Elimination(), []
    weighed = sorted((weight(word, n), word) for word in set(words))
    for _, pairs in groupby(weighed, key=lambda pair: pair[0]):
        fresh = [word for _, word in pairs if word not in span]
        span.extend((word, 0) for word in fresh)
        kept += fresh
    return kept, len(span.rows)


def _sample(group: Group, order: list[int], most: int, budget: Budget) -> list[int]:
    """Return the lightest words with one or two letters on an information set."""
    budget.spend(2 * costs.information_set(len(group.basis), group.n))
    found = InformationSet.of(group, order)
    blocks = [b for letters in (1, 2) for b in found.up_to(letters, most, budget)]
    if not blocks:
        return []
    block = np.hstack(blocks)
    lightest = np.argsort(piece_weights(block).sum(axis=0), kind="stable")
    return unpack(block[:, lightest[: 2 * len(group.basis)]])


def sparse_checks(group: Group, given: Iterable[int], budget: Budget) -> list[int]:
    """Return low-weight words, searching until no more turn up or the budget ends."""
    n, size = group.n, len(group.basis)
    heaviest = min(MAX_WEIGHT, max(n // 6, 4))  # a word on more qubits is not sparse
    checks, rank = essential((w for w in given if weight(w, n) <= heaviest), n)
    if rank == size and weight(checks[-1], n) <= _SPARSE:
        return checks
    chance, seen, patience = random.Random(0), set(checks), _FIRST_ROUNDS
    with attempt("the search for sparser checks"):
        while patience := patience - 1:
            most = weight(checks[-1], n) if rank == size else heaviest
            order = chance.sample(range(n), n)
            if fresh := set(_sample(group, order, most, budget)) - seen:
                seen |= fresh
                before, (checks, rank) = checks, essential([*checks, *fresh], n)
                if checks != before:
                    patience = min(_PATIENCE, 6 + weight(checks[-1], n) ** 2 // 2)
                budget.spend(2 * costs.STRING * (len(checks) + len(fresh)))
    return checks
