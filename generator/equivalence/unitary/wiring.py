"""Build diagrams from lists of links, and draw such diagrams at random.

Each column of a diagram is a block of coordinates, with an index, or *leg*, for each
qubit of its support. A *link* contracts two legs of one qubit with a Kronecker delta,
or three with a Levi-Civita epsilon.
"""

from collections.abc import Iterator
from itertools import islice, permutations
from typing import NamedTuple

import numpy as np

from generator.algebra.diagrams import LETTERS, Diagram

_EXPANDED = 36  # the most diagrams for one set of links: all those of four epsilons


class Link(NamedTuple):
    """A delta between two columns, or an epsilon between three, in a qubit's row."""

    qubit: int
    columns: tuple[int, ...]


def _with_one_epsilon(links: list[Link]) -> Iterator[list[Link]]:
    """Write two epsilons of one row in deltas, and yield each term of that sum.

    Their product is a determinant of deltas. If it differs on two states, then so does
    one of its six terms.
    """
    waiting: dict[int, Link] = {}
    for link in (each for each in links if len(each.columns) == 3):
        if (other := waiting.setdefault(link.qubit, link)) is not link:
            rest = [each for each in links if each not in (link, other)]
            for order in permutations(other.columns):
                deltas = [Link(link.qubit, pair) for pair in zip(link.columns, order)]
                yield from _with_one_epsilon(rest + deltas)
            return
    yield links


def diagrams_of(links: list[Link], n: int) -> Iterator[Diagram]:
    """Yield the diagrams whose signed sum is the contraction with these links.

    At most ``_EXPANDED`` are yielded, and no more once a row runs out of letters.
    """
    r = 1 + max(max(link.columns) for link in links)
    for term in islice(_with_one_epsilon(links), _EXPANDED):
        rows = [["0"] * r for _ in range(n)]
        letters = [list(reversed(LETTERS)) for _ in range(n)]
        for qubit, columns in term:
            if not letters[qubit]:
                return
            letter = letters[qubit].pop()
            for column in columns:
                rows[qubit][column] = letter
        yield Diagram(tuple(map("".join, rows)))


def _random_supports(
    supports: np.ndarray, first: int, r: int, random: np.random.Generator
) -> list[int]:
    """Return r random supports that give no qubit just one leg, or [] on failure."""
    drawn, once, twice = [first], first, 0
    for left in reversed(range(r - 1)):
        # Each meets a loose leg if there is one, so that the diagram is connected.
        loose = once & ~twice
        fitting = supports[supports & (loose or once) != 0]
        if not left:
            fitting = fitting[(fitting & loose == loose) & (fitting & ~once == 0)]
        if not len(fitting):
            return []
        drawn.append(support := int(random.choice(fitting)))
        once, twice = once | support, twice | (once & support)
    return drawn


def _random_links(drawn: list[int], n: int, random: np.random.Generator) -> list[Link]:
    """Join up the legs of each qubit, in pairs and at most one triple."""
    links, order = [], random.permutation(len(drawn))
    # Qubits that are joined alike make a diagram cheap, and give it few images.
    change = random.random()
    for qubit in random.permutation(n).tolist():
        if random.random() < change:
            order = random.permutation(len(drawn))
        legs = [j for j in order.tolist() if drawn[j] >> (n - 1 - qubit) & 1]
        while legs:
            size = 3 if len(legs) == 3 else 2
            links.append(Link(qubit, tuple(legs[:size])))
            legs = legs[size:]
    return links


def random_diagrams(
    supports: np.ndarray, first: int, n: int, r: int, random: np.random.Generator
) -> Iterator[Diagram]:
    """Yield a random diagram on ``first`` and other supports, unless the draw fails.

    A support is a number with a bit for each qubit, the highest for qubit 0. Trees need
    vectors, which a symmetric state may lack, but these diagrams have loops too.
    """
    # Diagrams on few qubits are cheap and sharp, so only a few more qubits may join.
    others = random.permutation(n)[: random.geometric(max(0.25, 2 / n))].tolist()
    kept = first | sum(1 << k for k in others)
    if drawn := _random_supports(supports[supports & ~kept == 0], first, r, random):
        yield from diagrams_of(_random_links(drawn, n, random), n)
