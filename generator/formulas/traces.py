"""The trace of a product of copies of rho, as one small tensor for each qubit.

Each copy is the sum of x_w sigma_w / 2**n. So the trace is a sum over a Pauli string
for each copy, and its coefficient is a product over the qubits. On one qubit, the
copies that act there form a *chain*, in the order in which they are multiplied. That
gives Tr(sigma_a sigma_b ...) / 2**length. The other copies are traced out there, and
so have the letter I. A partial transpose reverses the chain, and negates each Y in it.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

from generator.algebra.forms import is_admissible, row_phase
from generator.algebra.orbits import least_admissible_rows
from generator.algebra.sizes import orbit_count

# The letters that a copy has negated, as the bits 1, 2 and 3 for X, Y and Z.
TRANSPOSED, FLIPPED = 0b0100, 0b1110

Chain = tuple[tuple[int, int], ...]  # each copy's number, and its negated letters


class Product(NamedTuple):
    """A product of ``copies`` copies of rho, held as the chain on each qubit."""

    copies: int = 0
    chains: tuple[tuple[int, Chain], ...] = ()

    @staticmethod
    def of_rho(qubits: Iterable[int]) -> "Product":
        """Return the reduced state on some qubits."""
        return Product(1, tuple((qubit, ((0, 0),)) for qubit in qubits))

    def times(self, other: "Product") -> "Product":
        """Return the matrix product."""
        if not (self.copies and other.copies):
            return self if self.copies else other
        chains = dict(self.chains)
        for qubit, chain in other.chains:
            later = tuple([(copy + self.copies, signs) for copy, signs in chain])
            chains[qubit] = chains.get(qubit, ()) + later
        return Product(self.copies + other.copies, tuple(sorted(chains.items())))

    def reversed_on(self, qubits: Iterable[int], negated: int) -> "Product":
        """Return the partial transpose, or the flip, on some qubits."""
        chains = dict(self.chains)
        for qubit in chains.keys() & qubits:
            chains[qubit] = tuple([(k, s ^ negated) for k, s in chains[qubit][::-1]])
        return Product(self.copies, tuple(chains.items()))


def row_count(chain: Chain, *, least: bool) -> int:
    """Return the number of rows that ``chain_rows`` gives."""
    if not chain:
        return 1
    return orbit_count(len(chain)) if least else int(4 ** (len(chain) - 1))


@cache
def _letters(length: int, least: bool) -> list[str]:
    if least:
        return least_admissible_rows(length)
    return list(filter(is_admissible, map("".join, product("0123", repeat=length))))


def chain_rows(chain: Chain, copies: int, *, least: bool) -> Iterator[tuple[str, int]]:
    """Yield each row at which a chain's tensor is not zero, and its power of i there.

    With ``least``, one row stands for all its relabellings.

    >>> dict(chain_rows(((2, 0), (1, 0), (0, 0)), 3, least=True))
    {'000': 0, '110': 0, '101': 0, '011': 0, '321': 1}
    """
    for letters in _letters(len(chain), least):
        row, power = ["0"] * copies, row_phase(letters)
        for (copy, negated), digit in zip(chain, letters):
            row[copy] = digit
            power += 2 * (negated >> int(digit) & 1)
        yield "".join(row), power % 4
