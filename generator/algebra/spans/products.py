"""Products of generators: which of them make a basis, and how the others depend on it.

A product lists its factors by degree and then by label, and the products of one degree
are compared as words are in a dictionary. One is *standard* if it is independent of
those before it. The standard products are a basis of their degree.

Multiplying by a generator keeps that order. So each divisor of a standard product is
standard, and only products with standard divisors need to be tried. If such a product
is not standard, it gives a relation, and these relations imply all others: they are a
reduced Groebner basis. See H. M. Moeller and B. Buchberger, "The construction of
multivariate polynomials with preassigned zeros", EUROCAM 1982.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from math import lcm

from generator.algebra.diagrams import degree_of
from generator.algebra.ranks import independent
from generator.algebra.spans.points import Product
from generator.algebra.spans.span import Span, Terms
from generator.progress import Progress

Spans = Mapping[object, Span]  # of one degree, by their block
Equation = dict[Product, int]  # a sum that is zero, with its greatest product first


def _by_degree(label: str) -> tuple[int, str]:
    return len(label), label


def in_order(products: Iterable[Product]) -> list[Product]:
    """Sort some products by their degree, and then as a dictionary would."""

    def key(product: Product) -> tuple[int, list[tuple[int, str]]]:
        return sum(map(degree_of, product)), list(map(_by_degree, product))

    return sorted(products, key=key)


def _times(first: Product, second: Product) -> Product:
    return tuple(sorted(first + second, key=_by_degree))


def equation(product: Product, terms: Terms) -> Equation:
    """Return the equation product - terms = 0, in integers with no common factor."""
    scale = lcm(*(c.denominator for c in terms.values()))
    return {product: scale} | {key: int(-scale * c) for key, c in terms.items()}


class Products:
    """The generators of a ring and their standard products, a degree at a time.

    ``spans_of`` takes a degree and its products in order, and completes them to a
    basis with single invariants. ``block`` says in which span a product lies.
    """

    def __init__(
        self,
        spans_of: Callable[[int, list[Product]], Spans],
        block: Callable[[Product], object],
        progress: Progress,
    ) -> None:
        self._spans_of, self._block, self._progress = spans_of, block, progress
        self.generators: list[str] = []
        self.spans: dict[int, Spans] = {}
        self._standard: dict[int, set[Product]] = {}
        self._dependent: dict[int, list[Product]] = {}

    def _longer(
        self, r: int, lower: Mapping[int, Iterable[Product]]
    ) -> Iterator[Product]:
        """Yield each product of degree r that is one from ``lower`` times a generator.

        The generator must come last in the order of the factors, so no product repeats.
        """
        for last in self.generators:
            for head in lower.get(r - degree_of(last), ()):
                if not head or _by_degree(head[-1]) <= _by_degree(last):
                    yield (*head, last)

    def _has_standard_divisors(self, product: Product, r: int) -> bool:
        return all(
            product[:k] + product[k + 1 :] in self._standard[r - degree_of(factor)]
            for k, factor in enumerate(product)
        )

    def reach(self, top: int) -> None:
        """Find the generators and the standard products up to some degree."""
        for r in self._progress(range(len(self.spans) + 1, top + 1), desc="degrees"):
            longer = self._longer(r, self._standard)
            tried = in_order(k for k in longer if self._has_standard_divisors(k, r))
            self.spans[r] = self._spans_of(r, tried)
            kept = {product for span in self.spans[r].values() for product in span.kept}
            self.generators += sorted(each[0] for each in kept if len(each) == 1)
            self._standard[r] = kept
            self._dependent[r] = [each for each in tried if each not in kept]

    def _least_relations(self, r: int, implied: Iterable[Equation]) -> list[Equation]:
        """Return the relations of degree r that do not follow from ``implied``."""
        dependent: defaultdict[object, list[Product]] = defaultdict(list)
        for product in self._dependent[r]:
            dependent[self._block(product)].append(product)
        known: defaultdict[object, list[Equation]] = defaultdict(list)
        for each in implied if dependent else ():
            known[self._block(next(iter(each)))].append(each)
        standard = self._standard[r]
        found: dict[Product, Equation] = {}
        for block, products in self._progress(dependent.items(), desc="relations"):
            # The standard products are independent, so a relation is determined by its
            # coefficients on the other products.
            vectors = [
                {product: c for product, c in each.items() if product not in standard}
                for each in known[block]
            ]
            first = len(vectors)
            pivots = independent(vectors + [{product: 1} for product in products])
            new = [products[k - first] for k in pivots if k >= first]
            span = self.spans[r][block]
            found |= zip(new, map(equation, new, span.solve(map(span.values, new))))
        return [found[product] for product in in_order(found)]

    def relations(self, top: int) -> dict[int, list[Equation]]:
        """Return a minimal set of relations up to degree ``top``, keyed by degree."""
        self.reach(top)
        every: dict[int, list[Product]] = {0: [()]}  # standard or not
        found: dict[int, list[Equation]] = {}
        for r in range(1, top + 1):
            every[r] = list(self._longer(r, every))
            implied = (
                {_times(factor, product): c for product, c in relation.items()}
                for low, relations in found.items()
                for relation in relations
                for factor in every[r - low]
            )
            found[r] = self._least_relations(r, implied)
        return found
