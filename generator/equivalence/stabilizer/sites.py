"""Gather the qubits of a code into *sites*, which take the place of qubits in a graph.

At first each qubit is a site, with the three letters X, Y and Z. Once ``blocks`` has
replaced an inner code by its k logical qubits, those form one site, whose 4**k - 1
letters are the non-trivial logical operators. The split of a site into qubits depends
on an arbitrary basis, so the weight of a stabilizer counts sites.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from generator.equivalence.stabilizer.hypergraph import Points
from generator.states.group import Group, digit_matrix, support


@dataclass(frozen=True)
class Site:
    """One or two adjacent qubits. Its letter d is the point ``first_point + d - 1``."""

    size: int
    first_point: int


def qubit_sites(n: int) -> tuple[Site, ...]:
    """Return a site for each of n qubits, with letters numbered from point n on."""
    return tuple(Site(1, n + 3 * qubit) for qubit in range(n))


@dataclass(frozen=True)
class SitedCode:
    """A group, and the sites that take up its qubits from left to right."""

    group: Group
    sites: tuple[Site, ...]

    @cached_property
    def qubits(self) -> list[range]:
        """The qubits of each site."""
        ends = np.cumsum([site.size for site in self.sites]).tolist()
        return [range(end - site.size, end) for site, end in zip(self.sites, ends)]

    def mask(self, qubits: Iterable[int]) -> int:
        """Return the Pauli string with X on the given qubits."""
        return sum(1 << 2 * (self.group.n - 1 - qubit) for qubit in qubits)

    @cached_property
    def _second_qubits(self) -> int:
        return self.mask(qubit for own in self.qubits for qubit in own[1:])

    def weight(self, word: int) -> int:
        """Return the number of sites on which a Pauli string acts."""
        qubits = support(word, self.group.n)
        seconds = qubits & self._second_qubits
        return ((qubits ^ seconds) | (seconds << 2)).bit_count()

    def most_qubits(self, weight: int) -> int:
        """Return the most qubits that a Pauli string on ``weight`` sites can act on."""
        return weight + min(weight, self._second_qubits.bit_count())

    def edges(self, words: Sequence[int], weight: int) -> Points:
        """Return the points of the letters of Pauli strings of one weight, as rows."""
        digits = digit_matrix(words, self.group.n)
        letters = digits[:, [own[0] for own in self.qubits]]
        for k, own in enumerate(self.qubits):
            if len(own) == 2:
                letters[:, k] = 4 * letters[:, k] + digits[:, own[1]]
        rows, sites = np.nonzero(letters)
        firsts = np.array([site.first_point for site in self.sites])
        return np.reshape(firsts[sites] + letters[rows, sites] - 1, (-1, weight))
