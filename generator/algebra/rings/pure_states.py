"""The ring of invariants on pure states.

It has the invariants of all states, but two are the same if they agree on every
|psi><psi|. Its basis takes the labels in ascending order, and keeps each that is
independent of those before it.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from generator.algebra.degrees import spell_degrees
from generator.algebra.diagrams import Labelled
from generator.algebra.dimensions import Dimensions, PureDimensions
from generator.algebra.forms import Form
from generator.algebra.invariant import Invariant
from generator.algebra.rings import reach
from generator.algebra.rings.all_states import HEIGHTS, SPARE_POINTS, Ring, wrong_rank
from generator.algebra.rings.groups import Support
from generator.algebra.sizes import plural
from generator.algebra.unitary.sums import Summands
from generator.errors import VerificationError
from generator.log import as_detail, explain
from generator.progress import Progress

if TYPE_CHECKING:  # these load NumPy and FLINT, which a count does without
    from generator.algebra.spans.points import Product
    from generator.algebra.spans.products import Spans
    from generator.algebra.spans.span import Span


def _empty_spans(
    n: int, rank: int, summands: Callable[[str], Summands]
) -> Iterator["Span"]:
    """Yield empty spans to try in turn, each on pure states with larger amplitudes.

    Each span has enough points to reach ``rank``.
    """
    from generator.algebra.spans.points import Points, pure_coordinates
    from generator.algebra.spans.span import Span

    count = rank + SPARE_POINTS
    # One qubit has too few different states with the smallest amplitudes.
    for height in HEIGHTS[1:] if n == 1 else HEIGHTS:
        yield Span(Points(pure_coordinates(n, count, height), summands), count)


@dataclass(frozen=True)
class PureRing(Ring):
    """The invariants of a ring, as functions on the pure states alone."""

    pure = True
    products_reach = reach.PURE_PRODUCTS
    only = " on pure states only"

    @property
    def dimensions(self) -> Dimensions:
        return PureDimensions(self.group.mean, self.symmetric)

    def states(self, n: int) -> str:
        return f"pure states of {plural(n, 'qubit')}"

    def has_all_forms(self, r: int) -> bool:
        return False

    def check_reach(self, n: int, r: int, no_limit: bool) -> None:
        reach.PURE_BASES.check(self.group, n, r, no_limit)

    def labels(
        self, n: int, degrees: Sequence[int], no_limit: bool, progress: Progress
    ) -> Iterator[str]:
        self.check_reach(n, degrees[-1], no_limit)
        explain(
            f"listing the labels of degree {spell_degrees(degrees)}, and keeping those "
            "that raise the exact rank of the values on pure states"
        )
        spans = [self.spans(n, r, [], progress)[None] for r in degrees]
        return (label for span in spans for (label,) in span.kept)

    def generators(
        self, n: int, degrees: Sequence[int], no_limit: bool, progress: Progress
    ) -> Sequence[Labelled]:
        self.products_reach.check(self.group, n, degrees[-1], no_limit)
        explain(
            "keeping the labels that raise the exact rank of the products of lower "
            "degrees, on pure states"
        )
        products = self.products(n, progress)
        products.reach(degrees[-1])
        every = map(self.group.read, products.generators)
        return [form for form in every if form.r in degrees]

    def generators_need_basis(self, n: int, r: int) -> bool:
        return False

    @property
    def independence(self) -> str:
        return (
            "Their values on vectors of Gaussian integers have full rank: they are "
            "independent on pure states."
        )

    def verify_independent(
        self,
        invariants: Sequence[Invariant],
        supports: Sequence[Support],
        progress: Progress,
    ) -> None:
        explain("verifying that they are independent on pure states, by exact ranks")
        summands = {each.label: each.summands for each in invariants}
        for r in sorted({each.r for each in invariants}):
            labels: list[Product] = [(k.label,) for k in invariants if k.r == r]
            n = invariants[0].form.n
            for span in _empty_spans(n, len(labels), summands.__getitem__):
                span.extend(labels)
                if span.kept == labels:
                    break
            else:
                [label] = min(set(labels).difference(span.kept))
                raise VerificationError(
                    f"{label}: on pure states it depends on earlier invariants"
                )

    def block(self, product: "Product") -> object:
        return None  # on pure states, invariants of different supports mix

    def needed_qubits(self, form: Form) -> tuple[int, ...]:
        return tuple(range(form.n))

    def spans(
        self, n: int, r: int, products: list["Product"], progress: Progress
    ) -> "Spans":
        with as_detail():
            dimension = self.dimensions.at(n, r)
            for span in _empty_spans(n, dimension, self.summands):
                span.extend(products)
                labels = self.group.spanning_labels(n, r, self.symmetric)
                span.fill(labels, dimension, progress)
                if len(span) == dimension:
                    return {None: span}
        raise wrong_rank(r, len(span), dimension)
