"""The two ways to hold a real polynomial: as a sum of forms, or of monomials.

Forms are far fewer, and they are found row by row. But they hold only invariants. So a
formula whose shape does not prove it invariant is first expanded in monomials.

In both, a polynomial is a dict from each form or monomial to its non-zero coefficient.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import product
from math import inf, prod
from typing import Any

from generator.algebra.canonical import least_rows
from generator.algebra.diagrams import Diagram, Rows
from generator.algebra.forms import Form, row_images, rows_of, touched_qubits
from generator.algebra.polynomials import expand_sum, summed_monomials
from generator.algebra.symmetric import image_count, images
from generator.algebra.unitary import sums
from generator.algebra.words import Monomial, shift
from generator.errors import TooCostlyError
from generator.formulas.traces import Chain, Product, chain_rows, row_count
from generator.formulas.tree import Node
from generator.spelling import option

MAX_TERMS = 1_000_000  # that one formula may go through, before like ones are collected
_PLAIN_LETTERS = 20  # a term of many qubits, or of a high degree, counts as several

Forms = dict[Rows, Fraction]  # by canonical rows, which are empty for the constant
Sum = dict[Any, Fraction]  # by rows, or by monomials


def collect(terms: Iterable[tuple[Any, Any]]) -> dict[Any, Any]:
    """Add up the coefficients of equal keys, and drop those that cancel."""
    total: dict[Any, Any] = {}
    for key, coefficient in terms:
        total[key] = total[key] + coefficient if key in total else coefficient
    return {key: c for key, c in total.items() if c}


def label_of(rows: Rows) -> str:
    """Return the label of some rows. That of the constant term is empty."""
    return "/".join(rows) if rows[0] else ""


def by_degree(forms: Mapping[Rows, Any]) -> dict[Rows, Any]:
    """Return the same sum with its terms in order of degree, and then of label."""
    return dict(sorted(forms.items(), key=lambda term: (len(term[0][0]), term[0])))


def as_forms(terms: Mapping[Monomial, Any], n: int) -> dict[Rows, Any]:
    """Return the coefficients on the forms of a polynomial that is invariant."""
    forms = {}
    for monomial, coefficient in terms.items():
        rows, sign, automorphisms = least_rows(rows_of(monomial, n))
        forms[rows] = sign * coefficient / automorphisms
    return forms


def as_monomials(forms: Mapping[Rows, Any]) -> dict[Monomial, Any]:
    """Return the coefficients on the monomials of a sum of canonical forms."""
    terms: dict[Monomial, Any] = {}
    for rows, coefficient in forms.items():
        own = expand_sum([(1, Form(rows))]).terms if rows[0] else (((), 1),)
        terms |= {monomial: coefficient * c for monomial, c in own}
    return terms


@lru_cache(maxsize=1 << 14)
def _row_product(first: str, second: str) -> tuple[tuple[str, int], ...]:
    """Return the rows whose signed sums add up to the product of two signed sums."""
    found = {}
    for image, sign in row_images(second):
        least, flip = min(row_images(first + image))
        found[least] = sign * flip
    return tuple(found.items())


class OnForms:
    """Arithmetic on sums of forms on n qubits, with a limit on the terms made."""

    least = True  # one row stands for all its relabellings

    def __init__(self, n: int, no_limit: bool) -> None:
        self.n, self._no_limit = n, no_limit
        self.one: Any = ("",) * n
        self._terms_left = inf if no_limit else MAX_TERMS

    def spend(self, terms: int, degree: int = 0) -> None:
        """Count terms before they are made. Raise TooCostlyError past the limit."""
        count = terms * max(1, max(self.n, degree) * degree // _PLAIN_LETTERS)
        if count > self._terms_left:
            raise TooCostlyError(
                f"writing the formula out takes over {MAX_TERMS:,} terms, which is the "
                "limit; use fewer qubits or a lower degree, or pass "
                + option("no_limit")
            )
        self._terms_left -= count

    def _key(self, rows: Rows) -> tuple[Any, int]:
        """Return the key of some rows in a sum, and their sign there."""
        return least_rows(rows)[:2]

    def _degree(self, key: Any) -> int:
        return len(key[0])

    def _chains(self, matrix: Product) -> dict[int, Chain]:
        return dict(matrix.chains)

    def trace(self, matrix: Product, qubits: int) -> tuple[Sum, Sum]:
        """Return the real and imaginary parts of the trace of a matrix.

        ``qubits`` is the number of qubits that the matrix acts on.
        """
        by_qubit = self._chains(matrix)
        chains = [by_qubit.get(qubit, ()) for qubit in range(self.n)]
        counts = [row_count(chain, least=self.least) for chain in chains]
        self.spend(prod(counts), matrix.copies)
        parts: list[defaultdict[Any, int]] = [defaultdict(int), defaultdict(int)]
        rows = [list(chain_rows(k, matrix.copies, least=self.least)) for k in chains]
        for choice in product(*rows):
            own, powers = zip(*choice)
            key, sign = self._key(own)
            negative, imaginary = divmod(sum(powers) % 4, 2)
            parts[imaginary][key] += -sign if negative else sign
        scale = Fraction(2**qubits, 2 ** sum(len(chain) for _, chain in matrix.chains))
        real, imag = ({k: scale * c for k, c in part.items() if c} for part in parts)
        return real, imag

    def _summands(self, node: Node) -> sums.Summands:
        label, symmetric = node.value, node.kind == "sym"
        if isinstance(label, Diagram):
            found = sums.as_forms(label, symmetric=symmetric, no_limit=self._no_limit)
            self.spend(len(found), label.r)
            return found
        self.spend(image_count(label) if symmetric else 1, label.r)
        return images(label) if symmetric else ((1, label),)

    def variable(self, node: Node) -> Sum:
        """Return the polynomial of a label, or of the sum of its images for ``sym``."""
        signed = ((c, *self._key(form.rows)) for c, form in self._summands(node))
        return collect((key, Fraction(c * sign)) for c, key, sign in signed)

    def _products(self, first: Sum, second: Sum) -> Iterator[tuple[Any, Fraction]]:
        pairs = [
            (c * d, list(map(_row_product, left, right)), len(left[0] + right[0]))
            for left, c in first.items()
            for right, d in second.items()
        ]
        for _, rows, degree in pairs:
            self.spend(prod(map(len, rows)) - 1, degree)
        for coefficient, rows, _ in pairs:
            for choice in product(*rows):
                own, signs = zip(*choice)
                key, sign = self._key(own)
                if sign:
                    yield key, coefficient if sign == prod(signs) else -coefficient

    def times(self, first: Sum, second: Sum) -> Sum:
        """Return the product of two polynomials."""
        degree = sum(
            max(map(self._degree, each), default=0) for each in (first, second)
        )
        self.spend(len(first) * len(second), degree)
        return collect(self._products(first, second))


class OnMonomials(OnForms):
    """Arithmetic on sums of monomials.

    If the qubit ``only`` is given, each x_w that acts on another qubit is set to 0.
    """

    least = False

    def __init__(self, n: int, no_limit: bool, only: int | None = None) -> None:
        super().__init__(n, no_limit)
        self.one, self._only = (), only

    def _key(self, rows: Rows) -> tuple[Any, int]:
        columns = [int("".join(column), 4) for column in zip(*rows)]
        return tuple(sorted(columns)), 1

    def _degree(self, key: Any) -> int:
        return len(key)

    def _chains(self, matrix: Product) -> dict[int, Chain]:
        return {k: chain for k, chain in matrix.chains if self._only in (None, k)}

    def variable(self, node: Node) -> Sum:
        only = self._only
        if node.kind == "coordinate":
            vanishes = only is not None and node.value & ~(3 << shift(only, self.n))
            return {} if vanishes else {(node.value,): Fraction(1)}
        summands = [
            (c, form)
            for c, form in self._summands(node)
            if only is None or touched_qubits(form) in ((), (only,))
        ]
        self.spend(summed_monomials(summands), node.degree)
        terms = expand_sum(summands).terms if summands else ()
        return {monomial: Fraction(c) for monomial, c in terms}

    def _products(self, first: Sum, second: Sum) -> Iterator[tuple[Any, Fraction]]:
        for left, c in first.items():
            for right, d in second.items():
                yield tuple(sorted(left + right)), c * d
