"""The ring of invariants on all states."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

from generator.algebra.diagrams import Labelled
from generator.algebra.dimensions import Dimensions
from generator.algebra.invariant import Invariant
from generator.algebra.rings.groups import CLIFFORD, UNITARY, Group, Support
from generator.algebra.sizes import plural
from generator.progress import Progress


@dataclass(frozen=True)
class Ring:
    """The polynomials that a group leaves unchanged, on any number of qubits.

    With ``symmetric``, the permutations of the qubits leave them unchanged too.
    """

    group: Group = CLIFFORD
    symmetric: bool = False

    @property
    def keywords(self) -> dict[str, bool]:
        """The public options that choose this ring."""
        return {"symmetric": self.symmetric, "unitary": self.group == UNITARY}

    @property
    def plain(self) -> Self:
        """The same ring without the permutations of the qubits."""
        return replace(self, symmetric=False)

    @property
    def dimensions(self) -> Dimensions:
        """What counts its invariants."""
        return Dimensions(self.group.mean, self.symmetric)

    def states(self, n: int) -> str:
        """Return the words that follow "invariants on"."""
        return plural(n, "qubit")

    def has_all_forms(self, r: int) -> bool:
        """Return True if the basis of degree r is that of the forms."""
        return self.group.has_all_forms(r)

    def check_reach(self, n: int, r: int, no_limit: bool) -> None:
        """Refuse degrees up to r if choosing their labels would take too long."""
        self.group.check_reach(n, r, no_limit)

    def labels(
        self, n: int, degrees: Sequence[int], no_limit: bool, progress: Progress
    ) -> Iterator[str]:
        """Stream the labels of the basis of some ascending degrees."""
        return self.group.labels(n, degrees, self.symmetric, no_limit, progress)

    def basis(
        self, n: int, degrees: Sequence[int], no_limit: bool, progress: Progress
    ) -> Iterator[Labelled]:
        """Stream the same as forms or diagrams."""
        return map(self.group.kind.parse, self.labels(n, degrees, no_limit, progress))

    def generators(
        self, n: int, degrees: Sequence[int], no_limit: bool, progress: Progress
    ) -> Sequence[Labelled]:
        """Return the minimal generators of some ascending degrees."""
        return self.group.generators(n, degrees, self.symmetric, no_limit, progress)

    def generators_need_basis(self, n: int, r: int) -> bool:
        """Return True if finding the generators up to degree r lists whole degrees."""
        return self.group.generators_need_basis(n, r, self.symmetric)

    @property
    def independence(self) -> str:
        """The sentence that says what ``verify_independent`` proves."""
        return self.group.independence

    def verify_independent(
        self,
        invariants: Sequence[Invariant],
        supports: Sequence[Support],
        progress: Progress,
    ) -> None:
        """Prove that invariants which are not zero are independent."""
        self.group.verify_independent(invariants, supports, self.symmetric, progress)
