"""The size limits of the work on pure states and on products of generators.

Each tuple has the highest degree on 1, 2, 3, ... qubits. Up to there, the work takes
under a minute and 2 GB.
"""

from typing import NamedTuple

from generator.algebra.rings.groups import CLIFFORD, UNITARY, Group
from generator.algebra.sizes import plural, spell
from generator.errors import LimitError
from generator.spelling import option


class Reach(NamedTuple):
    """The highest degrees of one kind of work, for each group."""

    work: str
    degrees: dict[Group, tuple[int, ...]]

    def check(self, group: Group, n: int, r: int, no_limit: bool) -> None:
        """Raise LimitError past the table, naming the largest size that is allowed."""
        highest = self.degrees[group]
        if no_limit or (n <= len(highest) and r <= highest[n - 1]):
            return
        if n <= len(highest):
            largest = f"it goes up to degree {highest[n - 1]} on {plural(n, 'qubit')}"
        else:
            largest = f"it goes up to {len(highest)} qubits, at degree {highest[-1]}"
        raise LimitError(
            f"{self.work} is past its limit at n = {spell(n)}, r = {spell(r)}: for the "
            f"local {group.name} group {largest}; "
            f"{option('no_limit')} lifts the limit"
        )


PURE_BASES = Reach(
    "choosing the pure basis",
    {CLIFFORD: (30, 10, 6, 4, 3, 3, 2, 2), UNITARY: (20, 16, 10, 6, 4, 3, 2, 2)},
)
IDENTITIES = Reach(
    "listing the identities on pure states",
    {CLIFFORD: (30, 10, 6, 4, 3, 3, 2, 2), UNITARY: (20, 11, 6, 4, 3, 3, 2, 2)},
)
PRODUCTS = Reach(
    "multiplying out the generators",
    {
        CLIFFORD: (60, 11, 6, 5, 4, 3, 3, 2, 2, 2),
        UNITARY: (40, 24, 6, 5, 4, 3, 3, 2, 2, 2),
    },
)
PURE_PRODUCTS = Reach(
    "finding the generators of pure states",
    {CLIFFORD: (40, 11, 6, 4, 3, 3, 2, 2), UNITARY: (20, 20, 18, 6, 4, 3, 2, 2)},
)
