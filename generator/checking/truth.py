"""The verified basis, with methods that compare the parts of a file against it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import permutations, zip_longest
from typing import Any

from generator.algebra.basis import Contents
from generator.algebra.canonical import least_rows
from generator.algebra.diagrams import Rows, order_sign
from generator.algebra.fields import unchecked
from generator.algebra.invariant import Invariant, diagrams_of
from generator.algebra.polynomials import (
    MAX_MONOMIALS,
    Polynomial,
    collected,
    expand_sum,
)
from generator.algebra.quantities import Quantity
from generator.algebra.unitary.sums import Combination, combination
from generator.algebra.words import Monomial
from generator.checking.faults import UnreadableError, wrong
from generator.checking.index_forms import (
    IndexForm,
    contracted,
    matrix,
    read_latex,
    read_plain,
)
from generator.checking.networks import Signed
from generator.checking.rings import AtRandom, Exact, Ring
from generator.errors import LimitError, VerificationError, excerpt
from generator.memo import Memo
from generator.progress import Progress
from generator.promises import is_exact, letter_of
from generator.spelling import option


class Truth:
    """What the files of a verified basis must say.

    Each ``require`` method raises ``VerificationError`` unless what the file says is
    right. In these methods, ``k`` is the position of an invariant in the basis, and
    ``where`` names the place in the file, for the message.
    """

    def __init__(self, basis: Contents, progress: Progress, *, no_limit: bool) -> None:
        self.basis, self.progress = basis, progress
        self.left_to_chance = False  # whether a value was compared at a random point
        self._may_expand = no_limit or basis.monomials <= MAX_MONOMIALS
        self._expanded = Memo(self._expand)
        self.labels = self.basis.labels
        self.initial = letter_of(basis)  # of symbols and functions
        self.numbers = {label: k for k, label in enumerate(self.labels)}
        self.ring: Ring = Exact() if is_exact(self.basis) else AtRandom()
        self._normal: Memo[int, object] = Memo(
            lambda k: self.ring.normal(self.value(k))
        )
        self._index_forms: set[tuple[int, str, bool]] = set()

    def invariant(self, k: int) -> Invariant:
        """Return invariant k. Raise UnreadableError if it is a quantity instead."""
        if isinstance(found := self.basis.invariants[k], Quantity):
            raise UnreadableError("it has a part that no file of quantities has")
        return found

    def label_of(self, name: str) -> str:
        """Return the label of a function, given its name without p_, u_ or q_."""
        return name if self.initial == "q" else name.replace("_", "/")

    def _of_quantity(self, quantity: Quantity, moves: Mapping[int, int] | None) -> Any:
        """Return a quantity's value in the ring, adding it up a degree at a time.

        The ring evaluates only homogeneous polynomials with integer coefficients.
        """
        ring, by_degree = self.ring, defaultdict(list)
        for term in quantity.polynomial.terms:
            by_degree[len(term[0])].append(term)
        total = ring.number(0)
        for terms in by_degree.values():
            own = unchecked(Polynomial, n=self.basis.n, terms=tuple(terms))
            total = total + ring.value(own, moves)
        return total * ring.number(Fraction(1, quantity.denominator))

    def _expand(self, k: int) -> Polynomial:
        """Expand an invariant of a compact file, whose ``evaluate`` has a schedule."""
        if not self._may_expand:
            raise LimitError(
                f"its schedule stands for over {MAX_MONOMIALS:,} monomials; pass "
                + option("no_limit")
            )
        return expand_sum(self.invariant(k).summands)

    def value(self, k: int, moves: Mapping[int, int] | None = None) -> Any:
        """Return invariant k's value in the ring, with ``moves`` applied if given."""
        if isinstance(own := self.basis.invariants[k], Quantity):
            return self._of_quantity(own, moves)
        return self.ring.value(own.polynomial or self._expanded[k], moves)

    def number(self, label: str, where: str) -> int:
        """Return the position of a label. Raise VerificationError if it is unknown."""
        if label not in self.numbers:
            raise wrong(label, f"{where} has it, but the banner's command does not")
        return self.numbers[label]

    def require_value(self, k: int, value: Any, where: str) -> None:
        """Check that a value which a formula gave is that of invariant k."""
        if not 0 <= k < len(self.labels):
            raise VerificationError(f"{where} gives a result {k}, past the last label")
        self.left_to_chance |= isinstance(self.ring, AtRandom)
        if self.ring.normal(value) != self._normal[k]:
            raise wrong(self.labels[k], f"{where} gives another polynomial")

    def require_terms(
        self, k: int, terms: list[tuple[Monomial, int]], where: str
    ) -> None:
        """Check that some terms, in any order, add up to invariant k."""
        polynomial = self.basis.invariants[k].polynomial
        if polynomial is None:
            raise UnreadableError("there are terms, but the banner says compact")
        if tuple(terms) != polynomial.terms and collected(terms) != polynomial.terms:
            raise wrong(self.labels[k], f"{where} is another polynomial")

    def require_labels(
        self, labels: Sequence[str], where: str, *, order: Sequence[str] = ()
    ) -> None:
        """Check that ``labels`` equals the basis's labels, or ``order`` if given."""
        for found, label in zip_longest(labels, order or self.labels):
            if label is None:
                raise wrong(str(found), f"{where} has it after the last label")
            if found != label:
                other = "nothing" if found is None else excerpt(str(found))
                raise wrong(label, f"{where} has {other} in its place")

    def require_all(self, numbers: Iterable[int], where: str) -> None:
        """Check that ``numbers`` has the position of every invariant."""
        if missing := set(range(len(self.labels))).difference(numbers):
            raise wrong(self.labels[min(missing)], f"{where} leaves it out")

    def require_count(self, k: int, monomials: Any, where: str) -> None:
        """Check the number of monomials that a file states for invariant k."""
        if monomials != (count := self.basis.invariants[k].monomials):
            cause = f"{where} counts {monomials} monomials, but it has {count}"
            raise wrong(self.labels[k], cause)

    def require_forms(self, k: int, forms: list[tuple[int, str]], where: str) -> None:
        """Check the (coefficient, label) pairs that a file lists for invariant k."""
        summands = self.invariant(k).summands
        if forms != [(sign, form.label) for sign, form in summands]:
            raise wrong(self.labels[k], f"{where} sums other forms")

    def require_diagrams(self, k: int, found: list[Signed | None], where: str) -> None:
        """Check that some signed diagrams, canonical or not, add up to invariant k."""
        invariant = self.invariant(k)
        if _combination(found, invariant) != {f.rows: c for c, f in invariant.summands}:
            raise wrong(self.labels[k], f"{where} contracts to another polynomial")

    def require_index_form(
        self, k: int, text: str, where: str, *, latex: bool = False
    ) -> None:
        """Check that a text is an index form of invariant k.

        Its factors may come in any order, and its indices may have any names. For a
        quantity, the text must be its formula.
        """
        if isinstance(own := self.basis.invariants[k], Quantity):
            if "".join(text.split()) != own.formula.replace(" ", ""):
                raise wrong(own.label, f"{where} is headed by another formula")
        elif (k, text, latex) not in self._index_forms:  # most stand in two files
            formula = read_latex(text) if latex else read_plain(text)
            if not self._is_invariant(k, formula):
                cause = f"its index form in {where} is not that of its label"
                raise wrong(self.labels[k], cause)
            self._index_forms.add((k, text, latex))

    def _is_invariant(self, k: int, formula: IndexForm) -> bool:
        invariant = self.invariant(k)
        if self.basis.ring.group.contracts:
            own = _combination([contracted(formula, self.basis.n)], invariant)
            images = diagrams_of(invariant, symmetric=self.basis.symmetric)
            fits = formula.symmetric == self.basis.symmetric
            return fits and any(own == combination(each.rows) for each in images)
        rows = matrix(formula, self.basis.n, invariant.form.r)
        if rows is None or formula.symmetric != self.basis.symmetric:
            return False
        if rows == invariant.form.rows:
            return True
        least, flip, _ = least_rows(rows)
        return any(
            least_rows(form.rows)[:2] == (least, sign * flip)
            for sign, form in invariant.summands
        )


def _combination(found: list[Signed | None], invariant: Invariant) -> Combination:
    """Return a sum of diagrams as coefficients on forms.

    Return {} if a term is not a diagram, or its rows do not match the invariant's in
    length and in their numbers of zeros.
    """
    total: Counter[Rows] = Counter()
    for term in found:
        # Comparing the sizes first keeps the work within that of the invariant.
        if term is None or _weights(term[1]) != _weights(invariant.form.rows):
            return {}
        total.update({rows: term[0] * c for rows, c in combination(term[1]).items()})
    return {rows: c for rows, c in total.items() if c}


def _weights(rows: Rows) -> list[tuple[int, int]]:
    return sorted((len(row), row.count("0")) for row in rows)


def require_size(found: Any, expected: Any, what: str) -> None:
    """Raise VerificationError unless a size or a flag has the expected value."""
    if found != expected:
        raise VerificationError(f"{what} is {excerpt(str(found))}, not {expected}")


def require_relabellings(table: list[tuple[str, int]]) -> None:
    """Check that a table has the six signed images of 0123, with the identity first."""
    signed = {"0" + a + b + c: order_sign(a, b, c) for a, b, c in permutations("123")}
    if sorted(table) != sorted(signed.items()) or table[0][0] != "0123":
        raise VerificationError(
            "the table of relabellings, on which every invariant rests, is wrong"
        )
