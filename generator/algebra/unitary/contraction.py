"""Choose the order in which to contract a diagram's tensors, two at a time.

Each column is a tensor: the coordinates with X, Y or Z on its support and I elsewhere.
When two tensors are contracted, an index that they share is summed, as in a dot
product. Two indices of one epsilon make a cross product, and the third index takes
their place. The pair with the smallest result goes first, and a contraction that was
made before is used again.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from string import ascii_letters
from typing import NamedTuple

from generator.algebra.diagrams import Rows, supports
from generator.errors import TooCostlyError

# Two letters are left out: generated code has x for the coordinates, and C reserves I.
INDICES = ascii_letters.replace("x", "").replace("I", "")

Tensor = str | int  # a support such as "PIP", or the number of a step
_Leg = tuple[int, str, int]  # qubit, letter, and place in its epsilon or else -1


class Step(NamedTuple):
    """One contraction of two tensors. Each index that ``result`` lacks is summed."""

    left: Tensor
    right: Tensor
    left_indices: str
    right_indices: str
    epsilons: tuple[str, ...]
    result: str

    @property
    def plain(self) -> list[str]:
        """The indices that are in no epsilon."""
        letters = dict.fromkeys(self.left_indices + self.right_indices)
        return [index for index in letters if index not in "".join(self.epsilons)]

    @property
    def terms(self) -> int:
        """The number of products that are not zero, in all entries together."""
        return int(3 ** len(self.plain) * 6 ** len(self.epsilons))


@dataclass(frozen=True)
class Contraction:
    """The steps that compute a sum of diagrams.

    ``results`` has the tensor, with no indices left, that is the value of each diagram.
    """

    supports: tuple[str, ...]
    steps: tuple[Step, ...]
    results: tuple[Tensor, ...]

    @property
    def numbers(self) -> int:
        """How many numbers all the tensors hold together."""
        ranks = [support.count("P") for support in self.supports]
        return sum(3**k for k in ranks + [len(step.result) for step in self.steps])


class _Node(NamedTuple):
    tensor: Tensor
    legs: tuple[_Leg, ...]


def _leaves(rows: Rows) -> list[_Node]:
    def leg(qubit: int, row: str, j: int) -> _Leg:
        letter = row[j]
        return qubit, letter, row.count(letter, 0, j) if row.count(letter) == 3 else -1

    return [
        _Node(
            support,
            tuple(leg(q, row, j) for q, row in enumerate(rows) if row[j] != "0"),
        )
        for j, support in enumerate(supports(rows))
    ]


def _legs_after(left: _Node, right: _Node) -> tuple[list[_Leg], list[_Leg]]:
    """Return the legs (open indices) that remain when two tensors are contracted.

    The second list has those of them that come from a cross product.
    """
    others = {leg[:2]: leg for leg in right.legs}
    legs, crossed = [], []
    for leg in left.legs:
        if (other := others.pop(leg[:2], None)) is None:
            legs.append(leg)
        elif other != leg:  # the places of an epsilon are 0, 1 and 2
            crossed.append((*leg[:2], 3 - leg[2] - other[2]))
            legs.append(crossed[-1])
    return legs + list(others.values()), crossed


def _step(left: _Node, right: _Node) -> tuple[Step, tuple[_Leg, ...]]:
    legs, crossed = _legs_after(left, right)
    every = dict.fromkeys([*left.legs, *right.legs, *crossed])
    if len(every) > len(INDICES):
        raise TooCostlyError(f"a contraction would have {len(every)} indices")
    names = dict(zip(every, INDICES))

    def spell(some: Iterable[_Leg]) -> str:
        return "".join([names[leg] for leg in some])

    # Cycling an epsilon's indices keeps its sign, so the index that remains goes last.
    epsilons = tuple(
        spell((qubit, letter, (place + k) % 3) for k in (1, 2, 3))
        for qubit, letter, place in crossed
    )
    indices = spell(left.legs), spell(right.legs)
    return Step(left.tensor, right.tensor, *indices, epsilons, spell(legs)), tuple(legs)


def _contract(rows: Rows, steps: dict[Step, int]) -> Tensor:
    """Add a diagram's new steps to ``steps``, and return the tensor of its value."""
    nodes = _leaves(rows)

    def rank(pair: tuple[int, int]) -> tuple[bool, int]:
        left, right = (nodes[k] for k in pair)
        kept = len(_legs_after(left, right)[0])
        return kept == len(left.legs) + len(right.legs), kept  # unlinked pairs last

    def work(pair: tuple[int, int]) -> int:
        step, _ = _step(nodes[pair[0]], nodes[pair[1]])
        return 0 if step in steps else step.terms

    while len(nodes) > 1:
        ranks = {pair: rank(pair) for pair in combinations(range(len(nodes)), 2)}
        least = min(ranks.values())
        i, j = min((pair for pair in ranks if ranks[pair] == least), key=work)
        step, legs = _step(nodes[i], nodes[j])
        nodes[i] = _Node(steps.setdefault(step, len(steps)), legs)
        del nodes[j]
    return nodes[0].tensor


@lru_cache(maxsize=1 << 16)
def contraction(*diagrams: Rows) -> Contraction:
    """Return the steps that compute the sum of some diagrams.

    >>> [step[:4] for step in contraction(("aabb", "abab")).steps]
    [('PP', 'PP', 'ab', 'ac'), (0, 0, 'ab', 'ab')]
    """
    steps: dict[Step, int] = {}
    results = tuple(_contract(rows, steps) for rows in diagrams)
    read = sorted({support for rows in diagrams for support in supports(rows)})
    return Contraction(tuple(read), tuple(steps), results)
