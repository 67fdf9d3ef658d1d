"""The ring of invariants on all states."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, ClassVar, Self

from generator.algebra.diagrams import Labelled
from generator.algebra.dimensions import Dimensions
from generator.algebra.forms import Form, touched_qubits
from generator.algebra.invariant import Invariant, summands_of
from generator.algebra.rings import reach
from generator.algebra.rings.groups import CLIFFORD, UNITARY, Group, Support
from generator.algebra.sizes import plural
from generator.algebra.unitary.bases import block_of
from generator.algebra.unitary.sums import Summands
from generator.errors import VerificationError
from generator.log import as_detail
from generator.progress import Progress

if TYPE_CHECKING:  # these load NumPy and FLINT, which a count does without
    from generator.algebra.spans.points import Product
    from generator.algebra.spans.products import Products, Spans

# Bounds on the entries of random points. If a rank is too low, the next bound is tried.
HEIGHTS = (4, 32, 256)
SPARE_POINTS = 8  # points drawn beyond the rank that is expected


def wrong_rank(r: int, rank: int, dimension: int) -> VerificationError:
    """Return the error for a rank that differs from the dimension by characters."""
    return VerificationError(
        f"the invariants of degree {r} have the rank {rank}, but the dimension is "
        f"{dimension}"
    )


@dataclass(frozen=True)
class Ring:
    """The polynomials that a group leaves unchanged, on any number of qubits.

    With ``symmetric``, the permutations of the qubits leave them unchanged too.
    """

    group: Group = CLIFFORD
    symmetric: bool = False
    pure: ClassVar[bool] = False
    products_reach: ClassVar[reach.Reach] = reach.PRODUCTS
    only: ClassVar[str] = ""  # appended to claims that hold on pure states only

    @property
    def keywords(self) -> dict[str, bool]:
        """The public options that choose this ring."""
        return {
            "symmetric": self.symmetric,
            "unitary": self.group == UNITARY,
            "pure": self.pure,
        }

    @property
    def plain(self) -> Self:
        """The same ring without the permutations of the qubits."""
        return replace(self, symmetric=False)

    @property
    def dimensions(self) -> Dimensions:
        """The object that counts the invariants of this ring."""
        return Dimensions(self.group.mean, self.symmetric)

    @property
    def name(self) -> str:
        """The words that stand before "invariants", such as "local Clifford"."""
        return "symmetric " * self.symmetric + f"local {self.group.name}"

    def states(self, n: int) -> str:
        """Return the phrase that follows "invariants on", such as "3 qubits"."""
        return plural(n, "qubit")

    def has_all_forms(self, r: int) -> bool:
        """Return True if degree r has one basis element for each basis form."""
        return self.group.has_all_forms(r)

    def check_reach(self, n: int, r: int, no_limit: bool) -> None:
        """Raise LimitError if choosing labels up to degree r would take too long."""
        self.group.check_reach(n, r, no_limit)

    def labels(
        self, n: int, degrees: Sequence[int], no_limit: bool, progress: Progress
    ) -> Iterator[str]:
        """Stream the labels of the basis of some ascending degrees."""
        return self.group.labels(n, degrees, self.symmetric, no_limit, progress)

    def basis(
        self, n: int, degrees: Sequence[int], no_limit: bool, progress: Progress
    ) -> Iterator[Labelled]:
        """Stream the basis of some ascending degrees, as forms or diagrams."""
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
        """Raise VerificationError unless the non-zero invariants are independent."""
        self.group.verify_independent(invariants, supports, self.symmetric, progress)

    def summands(self, label: str) -> Summands:
        """Return the forms that a label of this ring adds up to."""
        return summands_of(self.group.read(label), self.symmetric)

    def block(self, product: "Product") -> object:
        """Return a key for a product. Only products with one key can be related."""
        rows = map("".join, zip(*(label.split("/") for label in product)))
        return block_of(tuple(rows), symmetric=self.symmetric)

    def needed_qubits(self, form: Form) -> tuple[int, ...]:
        """Return the qubits whose generators are enough to write a form."""
        return touched_qubits(form) or (0,)

    def _by_blocks(
        self, n: int, products: list["Product"], height: int, progress: Progress
    ) -> "Spans":
        from generator.algebra.spans.points import Points, any_coordinates
        from generator.algebra.spans.span import Span

        blocks = defaultdict(list)
        for product in products:
            blocks[self.block(product)].append(product)
        count = max(map(len, blocks.values())) + SPARE_POINTS
        points = Points(any_coordinates(n, count, height), self.summands)
        spans = {}
        for key, block in progress(blocks.items(), desc="ranks"):
            spans[key] = Span(points, len(block) + SPARE_POINTS)
            spans[key].extend(block)
        return spans

    def spans(
        self, n: int, r: int, products: list["Product"], progress: Progress
    ) -> "Spans":
        """Return the spans, by block, of a basis of degree r.

        The basis takes the independent ``products`` first, and then the generators of
        degree r.
        """

        def attempts() -> Iterator["Spans"]:
            # Past the last generator, the search for one is slow and needless.
            if len(products) >= dimension:
                yield self._by_blocks(n, products, HEIGHTS[1], progress)
            new = [(form.label,) for form in self.generators(n, [r], True, progress)]
            for height in HEIGHTS[1:]:
                yield self._by_blocks(n, products + new, height, progress)

        with as_detail():
            dimension = self.dimensions.at(n, r)
            for spans in attempts():
                if (rank := sum(map(len, spans.values()))) == dimension:
                    return spans
        raise wrong_rank(r, rank, dimension)

    def products(self, n: int, progress: Progress) -> "Products":
        """Return a new ``Products`` for n qubits, with no degree computed yet."""
        from generator.algebra.spans.products import Products

        spans_of = partial(self.spans, n, progress=progress)
        return Products(spans_of, self.block, progress)
