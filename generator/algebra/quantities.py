"""Quantities: a user's named formulas, which can be generated in place of a basis."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import ClassVar

from generator.algebra.diagrams import degree_of
from generator.algebra.polynomials import Polynomial
from generator.algebra.rings.all_states import Ring
from generator.algebra.unitary.sums import Summands


@dataclass(frozen=True)
class Quantity:
    """A named formula. Its ``label`` is its name.

    ``coefficients`` maps the label of each form to its coefficient, with the empty
    label for a constant. The quantity equals ``polynomial`` divided by ``denominator``.
    ``unitary`` is True if all local unitaries leave it unchanged. ``products`` is the
    shorter expression that generated code computes: each term is a number times some
    sums of forms with integer coefficients.
    """

    label: str
    formula: str
    unitary: bool
    coefficients: dict[str, Fraction] = field(repr=False)
    polynomial: Polynomial = field(repr=False)
    denominator: int = field(repr=False)
    products: tuple[tuple[Fraction, tuple[Summands, ...]], ...] = field(repr=False)

    @property
    def r(self) -> int:
        """The highest degree of its terms."""
        return max(map(degree_of, self.coefficients))

    @property
    def monomials(self) -> int:
        """The number of its monomials."""
        return len(self.polynomial)

    @property
    def group(self) -> str:
        """The gates that leave it unchanged, as generated files name them."""
        return "all local unitaries" if self.unitary else "the local Cliffords only"


@dataclass(frozen=True)
class Quantities:
    """Quantities on n qubits. Printers and checkers use them as they use a ``Basis``.

    ``defined`` lists the labels whose formulas the user gave. The other quantities are
    built in: ``names`` has the names by which they were chosen, and ``cut`` the qubits
    that their partial transposes act on.
    """

    n: int
    invariants: tuple[Quantity, ...]
    defined: tuple[str, ...] = field(repr=False)
    names: tuple[str, ...] = field(repr=False)
    cut: tuple[int, ...] = field(repr=False)

    # Each function is a closed form, and no label is a diagram or a sum of images.
    expanded: ClassVar[bool] = True
    ring: ClassVar[Ring] = Ring()
    symmetric: ClassVar[bool] = False

    @property
    def labels(self) -> tuple[str, ...]:
        """The names, in order."""
        return tuple(each.label for each in self)

    @property
    def degrees(self) -> tuple[int, ...]:
        """The different degrees of the quantities, in ascending order."""
        return tuple(sorted({each.r for each in self}))

    @property
    def r(self) -> int:
        """The highest degree."""
        return self.degrees[-1]

    @property
    def monomials(self) -> int:
        """The number of monomials in all the quantities together."""
        return sum(each.monomials for each in self)

    def __len__(self) -> int:
        return len(self.invariants)

    def __iter__(self) -> Iterator[Quantity]:
        return iter(self.invariants)
