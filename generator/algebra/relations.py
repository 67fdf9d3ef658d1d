"""Find relations between invariants, and write an invariant in independent ones."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from math import lcm

from generator.algebra.diagrams import Rows, degree_of, padded
from generator.algebra.forms import Form
from generator.algebra.rings import reach
from generator.algebra.rings.all_states import Ring
from generator.algebra.spans.points import Product
from generator.algebra.spans.products import Equation, Products, Spans, equation
from generator.algebra.spans.span import Terms
from generator.log import explain
from generator.memo import Memo
from generator.progress import Progress


def identities(
    ring: Ring, n: int, degrees: Sequence[int], no_limit: bool, progress: Progress
) -> Iterator[Equation]:
    """Yield an equation for each label that the pure basis drops.

    It writes that label's invariant, on pure states, in the labels that are kept.
    """
    reach.IDENTITIES.check(ring.group, n, degrees[-1], no_limit)
    explain("solving for each dropped label, from exact values on pure states")
    every = list(Ring(ring.group).labels(n, degrees, True, progress))
    for r in degrees:
        [span] = ring.spans(n, r, [], progress).values()
        kept = set(span.kept)
        dropped = [(k,) for k in every if degree_of(k) == r and (k,) not in kept]
        values = map(span.values, progress(dropped, desc="solving"))
        yield from map(equation, dropped, span.solve(values))


def generator_relations(
    ring: Ring, n: int, degrees: Sequence[int], no_limit: bool, progress: Progress
) -> list[Equation]:
    """Return the relations of the given degrees, from a minimal set of relations."""
    ring.products_reach.check(ring.group, n, degrees[-1], no_limit)
    explain(
        "finding the products of generators that depend on earlier ones, from exact "
        "values, and dropping the relations that lower ones imply"
    )
    found = ring.products(n, progress).relations(degrees[-1])
    return [each for r in degrees for each in found[r]]


def _padded(label: str, qubits: Sequence[int], n: int) -> str:
    """Return a label of some qubits with a row of zeros for each of the others."""
    return "/".join(padded(tuple(label.split("/")), qubits, n, degree_of(label)))


class Rewriter:
    """Writes invariants of a ring in its basis.

    With ``fundamental``, it writes them in the standard products of the generators,
    which ``spans.products`` defines.
    """

    def __init__(
        self, ring: Ring, fundamental: bool, no_limit: bool, progress: Progress
    ) -> None:
        self._ring, self._fundamental = ring, fundamental
        self._no_limit, self._progress = no_limit, progress
        self._products: Memo[int, Products] = Memo(lambda n: ring.products(n, progress))
        self._spans = Memo(self._find_spans)

    def _find_spans(self, size: tuple[int, int]) -> Spans:
        n, r = size
        if not self._fundamental:
            return self._ring.spans(n, r, [], self._progress)
        self._products[n].reach(r)
        return self._products[n].spans[r]

    def _in_one_span(self, forms: Mapping[Rows, Fraction]) -> Terms:
        first = Form(next(iter(forms)))
        span = self._spans[first.n, first.r][self._ring.block((first.label,))]
        scale = lcm(*(c.denominator for c in forms.values()))
        summands = tuple((int(c * scale), Form(rows)) for rows, c in forms.items())
        [terms] = span.solve([span.points.of_sum(summands)])
        return {product: c / scale for product, c in terms.items()}

    def __call__(self, forms: Mapping[Rows, Fraction]) -> Terms:
        """Rewrite a sum of forms that is known to lie in the ring."""
        ring, result = self._ring, dict[Product, Fraction]()
        parts: defaultdict[tuple[tuple[int, ...], int, object], dict[Rows, Fraction]]
        parts = defaultdict(dict)
        for rows, coefficient in forms.items():
            if not rows[0]:
                result[()] = coefficient
                continue
            qubits = ring.needed_qubits(Form(rows))
            own = tuple([rows[qubit] for qubit in qubits])
            parts[qubits, len(own[0]), ring.block(("/".join(own),))][own] = coefficient
        table = ring.products_reach if self._fundamental else reach.PURE_BASES
        for qubits, r, _ in parts:
            table.check(ring.group, len(qubits), r, self._no_limit)
        for (qubits, _, _), part in parts.items():
            n = len(next(iter(forms)))
            for product, coefficient in self._in_one_span(part).items():
                result[tuple([_padded(k, qubits, n) for k in product])] = coefficient
        return result
