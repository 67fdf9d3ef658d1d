"""The local Clifford group and the local unitary group, as two objects.

Their methods hold everything that differs between the invariants of the two.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, TypeVar

from generator.algebra import fundamental
from generator.algebra.characters import Mean, cube_mean, rotation_mean
from generator.algebra.diagrams import (
    SAME_AS_FORMS,
    Diagram,
    Labelled,
    in_letters,
    parse_diagram,
    parse_label,
)
from generator.algebra.enumeration import form_labels
from generator.algebra.forms import Form
from generator.algebra.invariant import Invariant
from generator.algebra.unitary import bases, proofs
from generator.algebra.unitary.classes import least_diagrams
from generator.errors import VerificationError
from generator.log import explain
from generator.progress import Progress

T = TypeVar("T")
Support = Collection[Any]  # the monomials of an invariant, or its canonical forms


@dataclass(frozen=True)
class Group:
    """The local Clifford group, whose invariants have forms as their labels."""

    name: ClassVar[str] = "Clifford"  # the word between "local" and "invariant"
    prefix: ClassVar[str] = "lc"  # of file names
    letter: ClassVar[str] = "p"  # of symbols and functions
    noun: ClassVar[str] = "form"
    kind: ClassVar[type[Labelled]] = Form
    contracts: ClassVar[bool] = False  # whether generated code contracts tensors
    independence: ClassVar[str] = (
        "None is zero and no two share a monomial: they are independent."
    )

    @property
    def mean(self) -> Mean:
        """The function that averages characters over the gates on one qubit."""
        return cube_mean

    def read(self, label: str | Labelled) -> Labelled:
        """Parse a label. One with letters is a diagram under either group."""
        return parse_label(label)

    def has_all_forms(self, r: int) -> bool:
        """Return True if degree r has one basis element for each basis form."""
        return True

    def renamed(self, by_form: dict[str, T]) -> dict[str, T]:
        """Return a table with its keys changed from forms to this group's labels.

        ``has_all_forms`` must hold for their degree.
        """
        return by_form

    def check_reach(self, n: int, r: int, no_limit: bool) -> None:
        """Raise LimitError if choosing labels up to degree r would take too long."""

    def labels(
        self,
        n: int,
        degrees: Sequence[int],
        symmetric: bool,
        no_limit: bool,
        progress: Progress,
    ) -> Iterator[str]:
        """Stream the labels of the basis, by degree and then ascending."""
        return form_labels(n, degrees, symmetric)

    def spanning_labels(self, n: int, r: int, symmetric: bool) -> Iterator[str]:
        """Stream ascending labels that include the basis, and maybe dependent ones."""
        return form_labels(n, [r], symmetric)

    def generators(
        self,
        n: int,
        degrees: Sequence[int],
        symmetric: bool,
        no_limit: bool,
        progress: Progress,
    ) -> Sequence[Labelled]:
        """Return the minimal generators, by degree and then by label."""
        return fundamental.form_generators(n, degrees, symmetric, no_limit, progress)

    def generators_need_basis(self, n: int, r: int, symmetric: bool) -> bool:
        """Return True if finding the generators up to degree r lists whole degrees."""
        return not fundamental.by_pieces(n, r, symmetric)

    def invariance(self, expanded: bool) -> list[str]:
        """Return the sentences that say why the invariants are invariant."""
        if expanded:
            return ["Each polynomial is unchanged by H and by S on every qubit."]
        return [
            "The signed sum of each row is unchanged by H and S on all r copies, so "
            "each polynomial is invariant."
        ]

    def verify_other_gates(
        self, invariants: Sequence[Invariant], symmetric: bool, progress: Progress
    ) -> None:
        """Prove invariance under the gates that H and S do not generate."""

    def verify_independent(
        self,
        invariants: Sequence[Invariant],
        supports: Sequence[Support],
        symmetric: bool,
        progress: Progress,
    ) -> None:
        """Raise VerificationError unless the non-zero invariants are independent."""
        seen: set[object] = set()
        for invariant, support in zip(invariants, supports):
            if not seen.isdisjoint(support):
                raise VerificationError(
                    f"{invariant.label}: it overlaps an earlier invariant"
                )
            seen.update(support)


@dataclass(frozen=True)
class UnitaryGroup(Group):
    """All local unitaries. Their invariants are sums of forms, labelled by diagrams."""

    name = "unitary"
    prefix = "lu"
    letter = "u"
    noun = "diagram"
    kind = Diagram
    contracts = True
    independence = (
        "Their coefficients have full rank over the rationals: they are independent."
    )

    @property
    def mean(self) -> Mean:
        return rotation_mean

    def read(self, label: str | Labelled) -> Labelled:
        return parse_diagram(label)

    def has_all_forms(self, r: int) -> bool:
        return r <= SAME_AS_FORMS

    def renamed(self, by_form: dict[str, T]) -> dict[str, T]:
        return {in_letters(label): value for label, value in by_form.items()}

    def check_reach(self, n: int, r: int, no_limit: bool) -> None:
        bases.check_reach(n, r, no_limit)

    def labels(
        self,
        n: int,
        degrees: Sequence[int],
        symmetric: bool,
        no_limit: bool,
        progress: Progress,
    ) -> Iterator[str]:
        if self.has_all_forms(degrees[-1]):
            return map(in_letters, form_labels(n, degrees, symmetric))
        return map(
            str, bases.choose_diagrams(n, degrees, symmetric, no_limit, progress)
        )

    def spanning_labels(self, n: int, r: int, symmetric: bool) -> Iterator[str]:
        return map("/".join, least_diagrams(n, r))

    def generators(
        self,
        n: int,
        degrees: Sequence[int],
        symmetric: bool,
        no_limit: bool,
        progress: Progress,
    ) -> Sequence[Labelled]:
        options = symmetric, no_limit, progress
        if self.has_all_forms(degrees[-1]):
            forms = fundamental.form_generators(n, degrees, *options)
            return [Diagram.parse(in_letters(form.label)) for form in forms]
        return bases.choose_diagrams(n, degrees, *options, fundamental=True)

    def generators_need_basis(self, n: int, r: int, symmetric: bool) -> bool:
        return True

    def invariance(self, expanded: bool) -> list[str]:
        rows = (
            "The tensor of each row is unchanged by H, and is sent to zero by the "
            "derivation that takes X to Y, Y to minus X and Z to 0. So each invariant "
            "is unchanged by every local unitary."
        )
        whole = "Each expanded polynomial passes both checks on every qubit."
        return [rows, whole] if expanded else [rows]

    def verify_other_gates(
        self, invariants: Sequence[Invariant], symmetric: bool, progress: Progress
    ) -> None:
        explain("verifying each row under H and the derivative of rotations about Z")
        proofs.verify_rotations(invariants, symmetric, progress)

    def verify_independent(
        self,
        invariants: Sequence[Invariant],
        supports: Sequence[Support],
        symmetric: bool,
        progress: Progress,
    ) -> None:
        explain("verifying that they are independent, by exact ranks")
        proofs.verify_rank(invariants, symmetric, progress)


CLIFFORD, UNITARY = Group(), UnitaryGroup()
