"""Find the fundamental invariants, a smallest set that generates all the others.

In each degree, they are the least basis elements that complete the span of the products
of lower degrees. So we need the rank of the matrix of those products.

Each basis element is a signed orbit of monomials. The coordinate of a product f*g on it
is the product's coefficient of one monomial of the orbit, up to a scale that does not
affect the rank. That coefficient is a sum over the *cuts* of the monomial, the ways to
write it as a product of two.

In a product, each row has as many non-zero digits as that row of the two factors
together. So the matrix splits into blocks by those numbers. For symmetric invariants,
only their total splits it.

High degrees of two qubits have a method of their own, in ``two_qubits``.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import groupby
from math import comb, inf

from generator.algebra.canonical import least_rows, least_symmetric_rows
from generator.algebra.characters import cube_mean
from generator.algebra.dimensions import Dimensions
from generator.algebra.enumeration import form_labels
from generator.algebra.forms import Form, rows_of
from generator.algebra.ranks import independent
from generator.algebra.words import Monomial
from generator.errors import LimitError, VerificationError
from generator.log import as_detail, explain
from generator.progress import Progress
from generator.spelling import option

# Which method finds the generators of two qubits. Each gives the same labels.
LAST_BY_CUTS = 9  # up to this degree, cutting monomials beats importing SciPy
LAST_WITHOUT_COINVARIANTS = 12  # up to this degree, they cost more time than they save
FEW_FORMS = 300  # up to this size, exact ranks are the quicker for one piece

MAX_FORMS = 60_000
MAX_CUTS = 30_000_000
MAX_ENTRIES = 20_000_000

_Orbit = Callable[[Monomial], tuple[tuple[str, ...], int]]


def _lifted() -> str:
    return f"{option('no_limit')} lifts it"


def _cuts(columns: Monomial) -> Iterator[tuple[Monomial, Monomial]]:
    """Yield each cut of a monomial into two admissible ones, the shorter first."""
    cuts: list[tuple[Monomial, Monomial, int]] = [((), (), 0)]
    for column, run in groupby(columns):
        power = len(list(run))
        cuts = [
            (
                left + (column,) * k,
                right + (column,) * (power - k),
                xor ^ k % 2 * column,
            )
            for left, right, xor in cuts
            for k in range(min(power, len(columns) // 2 - len(left)) + 1)
        ]
    return ((left, right) for left, right, xor in cuts if left and not xor)


def _generators(block: list[Form], orbit: _Orbit, limit: int | None) -> list[Form]:
    """Return the least forms of one block that complete the span of the products."""
    # With the largest label first, the columns without a pivot are the least labels.
    block = block[::-1]
    columns: list[Counter[object]] = [Counter() for _ in block]
    for column, form in zip(columns, block):
        for left, right in _cuts(form.columns):
            (f, f_sign), (g, g_sign) = orbit(left), orbit(right)
            if f_sign and g_sign and (len(left) < len(right) or f <= g):
                column[f, g] += f_sign * g_sign
    products = set().union(*columns)
    if limit is not None and len(products) * len(block) > limit:
        raise LimitError(
            f"the fundamental invariants need the rank of a {len(products):,} x "
            f"{len(block):,} matrix, over the limit of {limit:,} entries; " + _lifted()
        )
    pivots = set(independent(columns))
    return [form for k, form in enumerate(block) if k not in pivots]


def _of_degree(
    n: int, r: int, symmetric: bool, no_limit: bool, progress: Progress
) -> list[Form]:
    count = Dimensions(cube_mean, symmetric).checked(
        n,
        r,
        None if no_limit else MAX_FORMS,
        advice=f"finding generators needs exact ranks on all of them; {_lifted()}",
    )
    distinct = min(r, 4 ** min(n, r) - 1)
    cuts = (
        count * min(comb(r + distinct, r), (r // distinct + 2) ** distinct, 2**r) // 4
    )
    if cuts > MAX_CUTS and not no_limit:
        raise LimitError(
            f"the fundamental invariants at n = {n}, r = {r} need about {cuts:,} "
            f"products, over the limit of {MAX_CUTS:,}; {_lifted()}"
        )
    with as_detail():
        forms = list(map(Form.parse, form_labels(n, [r], symmetric)))
    if len(forms) != count:
        raise VerificationError(
            f"found {len(forms)} forms, but the dimension is {count}"
        )
    search = least_symmetric_rows if symmetric else least_rows

    @cache
    def orbit(monomial: Monomial) -> tuple[tuple[str, ...], int]:
        return search(rows_of(monomial, n))[:2]

    # Products add the weights of the rows. Symmetric sums keep only their total.
    blocks = defaultdict(list)
    for form in forms:
        if r == 1 or form.columns[0]:  # otherwise the trace divides it
            weights = tuple(r - row.count("0") for row in form.rows)
            blocks[sum(weights) if symmetric else weights].append(form)
    # The largest block comes first, so that a refusal comes early.
    ordered = sorted(blocks.values(), key=len, reverse=True)
    explain(
        f"degree {r}: choosing generators from a basis of {count:,}, by the exact rank "
        "of the products of lower degrees"
    )
    return sorted(
        form
        for block in progress(ordered, desc="ranks")
        for form in _generators(block, orbit, None if no_limit else MAX_ENTRIES)
    )


def by_pieces(n: int, r: int, symmetric: bool) -> bool:
    """Return True if ``two_qubit_generators`` finds the generators up to degree r."""
    return n == 2 and not symmetric and r > LAST_BY_CUTS


class TwoQubitGenerators:
    """Runs the search of ``two_qubits``, and keeps the results but no matrices."""

    def __init__(self) -> None:
        self._by_degree: dict[int, list[Form]] = {}
        self._bound: float = inf

    def _open(self, degrees: Sequence[int]) -> list[int]:
        """Return those degrees that may hold generators and are not yet searched."""
        return [r for r in degrees if r <= self._bound and r not in self._by_degree]

    def _search(self, degrees: Sequence[int], progress: Progress) -> None:
        from generator.algebra.two_qubits.generators import Search  # loads SciPy

        if max(degrees) > LAST_WITHOUT_COINVARIANTS:
            search = Search(FEW_FORMS)
            explain("building the coinvariants of a, b and T modulo a prime")
            self._bound = search.bound(progress)
            explain(
                f"no generator has a degree above {self._bound}; ranks modulo the "
                "prime rule out most pieces, and exact ranks settle the others"
            )
        else:
            search = Search(few_forms=inf)
            explain("choosing generators by exact ranks, for each degree in a, b and T")
        if within_bound := self._open(degrees):
            self._by_degree |= search.generators(within_bound, progress)

    def __call__(self, degrees: Sequence[int], progress: Progress) -> list[Form]:
        """Return the generators of some ascending degrees."""
        if unknown := self._open(degrees):
            self._search(unknown, progress)
        return [form for r in degrees for form in self._by_degree.get(r, ())]


two_qubit_generators = TwoQubitGenerators()


def form_generators(
    n: int, degrees: Sequence[int], symmetric: bool, no_limit: bool, progress: Progress
) -> list[Form]:
    """Return the generators of some ascending degrees, by degree and then by label."""
    if by_pieces(n, degrees[-1], symmetric):
        return two_qubit_generators(degrees, progress)
    # The highest degree comes first, so that a refusal comes early.
    found = [
        _of_degree(n, each, symmetric, no_limit, progress) for each in reversed(degrees)
    ]
    return [form for some in reversed(found) for form in some]
