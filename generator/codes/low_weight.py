"""List all the stabilizers up to some weight, without listing the whole group.

Local Cliffords and permutations keep weights, so these stabilizers are what a large
code is recognised by. The lists are complete, or else refused.

A CSS code is first split into its X and Z halves (``endomorphisms``), since each
stabilizer is a product of one from each half, with no greater weight. A half then has
two searches. The cost of ``information_sets`` is known beforehand. That of
``syndromes`` is not, but is far lower on sparse checks, so it is tried first with a
share of the other's cost. ``sparse_checks`` finds such checks if none were given.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from math import inf

import numpy as np

from generator.attempts import attempt
from generator.codes.endomorphisms import alphabet, halves
from generator.codes.information_sets import Cover, Packed, pack
from generator.codes.sparse_checks import sparse_checks
from generator.codes.syndromes import Mender
from generator.costs import codes as costs
from generator.costs.budget import Budget
from generator.costs.units import spell_cost
from generator.errors import TooCostlyError
from generator.log import explain
from generator.states.group import Group, support, weight

MAX_STRINGS = 300_000


@dataclass
class _Facts:
    """Cached results about one group, which later searches reuse."""

    words: dict[int, list[int]] = field(default_factory=lambda: {0: []})  # by weight
    covers: dict[Group, Cover] = field(default_factory=dict)
    halves: list[Group] | None = None
    checks: list[int] | None = None


@lru_cache(maxsize=6)
def _facts(group: Group, checks: tuple[int, ...]) -> _Facts:
    return _Facts()


def best_checks(group: Group, checks: Sequence[int]) -> tuple[int, ...]:
    """Return the sparse checks that a recent search found, or else ``checks``."""
    return tuple(_facts(group, tuple(sorted(checks))).checks or checks)


def _out_of_reach(most: int) -> TooCostlyError:
    return TooCostlyError(f"its stabilizers of weight {most} are out of reach")


class LowWeight:
    """Lists a group's low-weight words, by the cheaper of two complete searches."""

    def __init__(self, group: Group, checks: Sequence[int], budget: Budget) -> None:
        self._group, self._given, self._budget = group, checks, budget
        self._facts = _facts(group, tuple(sorted(checks)))
        self._covers, self._known = self._facts.covers, self._facts.words
        self._menders: dict[Group, Mender] = {}
        self._out_of_reach = inf  # the least weight that has failed

    @property
    def _halves(self) -> list[Group]:
        self._facts.halves = self._facts.halves or halves(self._group)
        return self._facts.halves

    @property
    def checks(self) -> list[int]:
        """Some low-weight stabilizers. They need not be all, nor span the group."""
        if self._facts.checks is None:
            found: list[int] = []
            share = costs.SAMPLING_SHARE * self._budget.left / len(self._halves)
            for half in self._halves:
                # A check that mixes the halves is of no use to either.
                given = [word for word in self._given if not half.reduce(word)]
                found += sparse_checks(half, given, self._budget.share(share))
            self._facts.checks = found
        return self._facts.checks

    def _check_count(self, count: int) -> None:
        if count > MAX_STRINGS and not self._budget.unlimited:
            raise TooCostlyError(f"it has over {MAX_STRINGS:,} low-weight stabilizers")

    def _of_half(self, half: Group, most: int) -> set[int]:
        if half not in self._covers:
            self._covers[half] = Cover(half, self._budget)
        cost = self._covers[half].cost(most)
        task = f"stabilizers up to weight {most}, of {len(half.basis)} generators"
        if cost > costs.QUICK_INFORMATION_SETS and self.checks:
            if half not in self._menders:
                self._menders[half] = Mender(half.n, alphabet(half), self.checks)
            explain(
                f"{task}: syndromes of sparse checks, since information sets would "
                f"take {spell_cost(cost)}"
            )
            with attempt("syndromes"):
                share = self._budget.share(costs.SYNDROME_SHARE * cost)
                words = self._menders[half].words(most, share)
                return {word for word in words if not half.reduce(word)}
        if cost > self._budget.left:
            raise _out_of_reach(most)
        explain(f"{task}: information sets, about {spell_cost(cost)}")
        found: set[int] = set()
        for batch in self._covers[half].words(most, self._budget):
            found.update(batch)
            self._check_count(len(found))
        return found

    def _products(self, first: list[int], second: list[int], most: int) -> list[int]:
        n, found = self._group.n, list[int]()
        cut = n + n % 2  # a support has only even bits, so its top half fits between

        def folded(words: list[int]) -> Packed:
            pieces = (divmod(support(word, n), 1 << cut) for word in words)
            return pack([(top << 1) | bottom for top, bottom in pieces], cut)

        supports = folded(second)
        for word in first:
            self._budget.spend(costs.overlaps(supports.size))
            sizes = np.bitwise_count(supports | folded([word]))
            low = np.flatnonzero(sizes.sum(axis=0, dtype=np.uint16) <= most)
            found += [word ^ second[k] for k in low.tolist()]
            self._check_count(len(found))
        return found

    def up_to(self, most: int) -> list[int]:
        """Return the sorted words of weight 1 to ``most``, or raise TooCostlyError."""
        if enough := [known for known in self._known if known >= most]:
            n = self._group.n
            return [w for w in self._known[min(enough)] if weight(w, n) <= most]
        if most >= self._out_of_reach:
            raise _out_of_reach(most)
        earlier, self._out_of_reach = self._out_of_reach, most
        words, *other = (list(self._of_half(half, most)) for half in self._halves)
        for second in other:
            words += second + self._products(words, second, most)
        self._known[most], self._out_of_reach = sorted(words), earlier
        return self._known[most]
