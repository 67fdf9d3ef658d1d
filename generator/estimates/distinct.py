"""Sums of products over tuples of distinct shots, without visiting a tuple.

For two factors, the sum of a_t b_u over t != u is (sum a)(sum b) - sum ab. In general
it is a sum over the ways to split the factors into *blocks*, each of which meets in one
shot: the product over the blocks of (-1)**(size - 1) (size - 1)! times the sum over all
shots of the block's factors. A ``Recipe`` takes one block at a time, the one with the
first factor that is left, and keeps what it finds for the rest.

A monomial is x_1**p_1 ... x_k**p_k for distinct Pauli strings, so a block is a tuple
of k smaller powers. Two strings *clash* if they have different letters, neither of them
I, on some qubit. No shot fits both, so no block holds both.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product
from math import comb, factorial, prod
from operator import sub
from typing import Any

Block = tuple[int, ...]
_Step = tuple[int, Block, Block]  # a coefficient, a block, and what it leaves


def block_weight(size: int) -> int:
    """Return (-1)**(size - 1) (size - 1)!, the factor of a block of this size."""
    return (-1 if size % 2 == 0 else 1) * factorial(size - 1)


@dataclass(frozen=True)
class Recipe:
    """The steps that sum a monomial with these powers and clashes over distinct shots.

    >>> a, b = [1, 2, 3], [1, 10, 100]
    >>> sums = {(1, 0): 6, (0, 1): 111, (1, 1): 321}
    >>> Recipe((1, 1)).total(sums.get)
    345
    >>> sum(a[t] * b[u] for t in range(3) for u in range(3) if t != u)
    345
    """

    powers: Block
    clashes: frozenset[tuple[int, int]] = frozenset()

    def first_blocks(self, left: Block) -> Iterator[_Step]:
        """Yield each block that holds the first of the factors ``left``.

        Each item is (ways to choose the block's other factors, block, factors that
        remain).
        """
        first = next(k for k, power in enumerate(left) if power)
        free = [power - (k == first) for k, power in enumerate(left)]
        ranges = [
            range(1 if (first, k) in self.clashes else most + 1)
            for k, most in enumerate(free)
        ]
        for taken in product(*ranges):
            block = tuple(power + (k == first) for k, power in enumerate(taken))
            if not any(block[j] and block[k] for j, k in self.clashes):
                yield prod(map(comb, free, taken)), block, tuple(map(sub, left, block))

    @cached_property
    def _steps(self) -> dict[Block, list[_Step]]:
        steps: dict[Block, list[_Step]] = {}

        def plan(left: Block) -> None:
            if any(left) and left not in steps:
                own = [
                    (ways * block_weight(sum(block)), block, rest)
                    for ways, block, rest in self.first_blocks(left)
                ]
                for _, _, rest in own:
                    plan(rest)
                steps[left] = own  # after all that it needs

        plan(self.powers)
        return steps

    @cached_property
    def blocks(self) -> list[Block]:
        """The blocks whose sums are needed."""
        return sorted({step[1] for steps in self._steps.values() for step in steps})

    def lone_blocks(self, size: int = 1) -> list[Block]:
        """Return for each string the block that holds only it, ``size`` times."""
        strings = range(len(self.powers))
        return [tuple(size * (j == k) for j in strings) for k in strings]

    @property
    def orders(self) -> int:
        """The number of orders of a tuple of shots that give the same product."""
        return prod(map(factorial, self.powers))

    @property
    def is_square(self) -> bool:
        """Whether every power is even, so that the monomial cannot be negative."""
        return not any(power % 2 for power in self.powers)

    @cached_property
    def products(self) -> int:
        """The number of products that ``total`` forms."""
        return sum(map(len, self._steps.values()))

    def total(self, block_sum: Callable[[Block], Any]) -> Any:
        """Return the sum over distinct shots, given a function for each block's sum."""
        sums = {block: block_sum(block) for block in self.blocks}
        totals: dict[Block, Any] = {}
        for left, steps in self._steps.items():
            for k, (coefficient, block, rest) in enumerate(steps):
                term = sums[block] * totals[rest] if any(rest) else sums[block]
                term = term if coefficient == 1 else coefficient * term
                totals[left] = totals[left] + term if k else term
        return totals[self.powers]


@lru_cache(maxsize=1 << 12)
def recipe(powers: Block, clashes: frozenset[tuple[int, int]] = frozenset()) -> Recipe:
    """Return a cached ``Recipe``, so that monomials of one kind share its steps."""
    return Recipe(powers, clashes)
