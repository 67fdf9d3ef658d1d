"""Exact integer polynomials in the Pauli coordinates, and the expansion of a form."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, repeat
from math import gcd, prod
from operator import contains
from typing import Any

from generator.algebra.canonical import least_rows, least_symmetric_rows
from generator.algebra.diagrams import Diagram, Labelled, parse_label
from generator.algebra.fields import conform, set_fields, unchecked
from generator.algebra.forms import Form, row_images
from generator.algebra.notebook import (
    fits_a_line,
    spelt_terms,
    sum_lines,
)
from generator.algebra.sizes import check_positive, spell
from generator.algebra.symmetric import image_count, images
from generator.algebra.unitary.sums import as_forms
from generator.algebra.words import Monomial, shift, word
from generator.display import latex
from generator.display.reprs import short_repr
from generator.errors import InputError, LimitError, excerpt
from generator.spelling import option

MAX_MONOMIALS = 2_000_000
_FACTORED_TERMS = 100  # a notebook factors up to this many, as that reads every term

_Terms = dict[Monomial, int]


@dataclass(frozen=True)
class Polynomial:
    """A polynomial on n qubits, as sorted pairs of a monomial and its coefficient.

    A monomial is the sorted tuple of its factors' positions in ``x``. Terms that are
    given in another order are sorted and collected.

    >>> p = expand("011")
    >>> p.terms
    (((0, 1, 1), 1), ((0, 2, 2), 1), ((0, 3, 3), 1))
    >>> print(p)
    x_I*(x_X**2 + x_Y**2 + x_Z**2)
    >>> p([1, 2, 3, 4])
    29
    """

    n: int
    terms: tuple[tuple[Monomial, int], ...]

    def __post_init__(self) -> None:
        conform(self)
        n = check_positive("n", self.n)
        for factor in set(chain.from_iterable(m for m, _ in self.terms)):
            if factor >> 2 * n:  # also true of a negative number
                raise InputError(f"a factor is from 0 to 4^{n} - 1, not {factor}")
        set_fields(self, terms=collected(self.terms))

    @staticmethod
    def collect(n: int, terms: Iterable[tuple[Iterable[int], int]]) -> "Polynomial":
        """Add up like terms, and drop those that cancel.

        Parameters
        ----------
        n
            The number of qubits.
        terms
            Pairs of a monomial, as its factors' positions in ``x``, and an integer.

        Returns
        -------
        Polynomial
            Their sum.

        Examples
        --------
        >>> print(Polynomial.collect(1, [((1, 3), 2), ((3, 1), 1)]))
        3*x_X*x_Z
        """
        return Polynomial(n, tuple(terms))  # type: ignore[arg-type]

    def factored(self) -> tuple[int, Monomial, "Polynomial"]:
        """Return the gcd of the coefficients, the common monomial and the quotient."""
        content = gcd(*(coefficient for _, coefficient in self.terms)) or 1
        common, rest = divide_common(dict(self.terms))
        terms = sorted((monomial, c // content) for monomial, c in rest.items())
        return content, common, unchecked(Polynomial, n=self.n, terms=tuple(terms))

    def to_sympy(self, *, variables: str = "x") -> Any:
        """Return the polynomial as a SymPy expression.

        Parameters
        ----------
        variables
            ``"x"`` for the Pauli coordinates x_w, ``"rho"`` for the entries rho_i_j of
            the density matrix, or ``"psi"`` for the amplitudes psi_k of a pure state
            and their conjugates. Qubit 0 is the leading binary digit of i, j and k.

        Returns
        -------
        sympy.Expr
            The expanded expression.

        Examples
        --------
        >>> expand("11").to_sympy()
        x_X**2 + x_Y**2 + x_Z**2
        >>> expand("0").to_sympy(variables="rho")
        rho_0_0 + rho_1_1
        >>> expand("0").to_sympy(variables="psi")
        psi_0*conjugate(psi_0) + psi_1*conjugate(psi_1)
        """
        from generator.algebra.symbolic import to_sympy

        return to_sympy(self.n, self.terms, variables)

    def __call__(self, x: Sequence[Any]) -> Any:
        """Return the value of the polynomial at a point.

        Parameters
        ----------
        x
            The 4**n Pauli coordinates, such as the ``x`` of a ``DenseState``.

        Returns
        -------
        number or expression
            The value, in the arithmetic of the entries of ``x``.

        Examples
        --------
        >>> expand("11")([1, 0, 0, -1])
        1
        """
        if len(x) != 4**self.n:
            raise InputError(f"x must hold {4**self.n} values, not {len(x)}")
        return sum(c * prod(x[k] for k in monomial) for monomial, c in self.terms)

    def __len__(self) -> int:
        return len(self.terms)

    def __str__(self) -> str:
        if not self.terms:
            return "0"
        content, common, rest = self.factored()
        body = " ".join(
            f"{'-' if c < 0 else '+'} {self._spell(abs(c), monomial)}"
            for monomial, c in rest.terms
        )
        sign, body = ("-" if body[0] == "-" else ""), body[2:]
        if len(rest) == 1:
            return sign + self._spell(content, common)
        if (content, common) == (1, ()):
            return sign + body
        return f"{self._spell(content, common)}*({sign}{body})"

    def _spell(self, coefficient: int, monomial: Monomial) -> str:
        factors = [
            f"x_{word(k, self.n)}" + (f"**{power}" if power > 1 else "")
            for k, power in Counter(monomial).items()
        ]
        shown = coefficient > 1 or not factors
        return "*".join([str(coefficient)] * shown + factors)

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        return latex.formula(*polynomial_lines(self))


def polynomial_lines(polynomial: Polynomial, start: str = "") -> list[str]:
    """Return lines of LaTeX with the first terms of a polynomial.

    A short polynomial has its common factor in front.
    """
    n, terms, end = polynomial.n, polynomial.terms, ""
    if not terms:
        return [f"{start} 0"]
    if not fits_a_line(terms[0][0], n):
        size = latex.counted(len(terms), "term") + latex.text(" too wide to show, on ")
        return [f"{start} ({size}{latex.counted(n, 'qubit')})"]
    if 1 < len(terms) <= _FACTORED_TERMS:
        content, common, rest = polynomial.factored()
        if content > 1 or common:
            [front] = sum_lines(spelt_terms([(common, content)], n), 1)
            start, terms, end = rf"{start} {front} \bigl(", rest.terms, r"\bigr)"
    return sum_lines(spelt_terms(terms, n), len(terms), start=start, end=end)


def collected(
    terms: Iterable[tuple[Iterable[int], int]],
) -> tuple[tuple[Monomial, int], ...]:
    """Return the terms sorted, with like terms added up and zero terms dropped."""
    sums: _Terms = {}
    for factors, coefficient in terms:
        monomial = tuple(sorted(factors))
        sums[monomial] = sums.get(monomial, 0) + coefficient
    return tuple(sorted(term for term in sums.items() if term[1]))


def _without(monomial: Monomial, factor: int) -> Monomial:
    place = monomial.index(factor)
    return monomial[:place] + monomial[place + 1 :]


def divide_common(
    terms: Mapping[Monomial, int],
) -> tuple[Monomial, dict[Monomial, int]]:
    """Return the greatest monomial that divides every term, and the quotients."""
    common, rest = [], dict(terms)
    for factor in next(iter(terms), ()):
        if all(map(contains, rest, repeat(factor))):
            common.append(factor)
            rest = {_without(monomial, factor): c for monomial, c in rest.items()}
    return tuple(common), rest


def monomial_count(form: Form) -> int:
    """Return the number of monomials of a form's polynomial, without expanding it."""
    _, sign, automorphisms = least_rows(form.rows)
    return form.relabellings // automorphisms if sign else 0


def summed_monomials(summands: Iterable[tuple[int, Form]]) -> int:
    """Return the number of monomials of a sum of forms of different classes."""
    return sum(monomial_count(form) for _, form in summands)


def _relabel_row(terms: _Terms, row: str, place: int) -> _Terms:
    """Return the signed sum of the terms over the relabellings of one row.

    ``place`` is the position of that row's two bits in the index of a variable.
    """
    factors = list(chain.from_iterable(terms))
    total = dict(terms)  # the first image is the row itself
    for image, sign in row_images(row)[1:]:
        steps = [0] * 4
        for old, new in zip(row, image):
            steps[int(old)] = (int(new) - int(old)) << place
        moved = iter([k + steps[k >> place & 3] for k in factors])
        monomials = map(tuple, map(sorted, zip(*[moved] * len(row))))  # r at a time
        for monomial, coefficient in zip(monomials, terms.values()):
            total[monomial] = total.get(monomial, 0) + sign * coefficient
    return total


def expand_sum(summands: Sequence[tuple[int, Form]]) -> Polynomial:
    """Expand a combination of forms of different classes, whatever its size."""
    n = summands[0][1].n
    total: _Terms = {}
    for coefficient, form in summands:
        # Collecting after each row keeps the work in step with the number of monomials.
        terms = {tuple(sorted(form.columns)): coefficient}
        for qubit, row in enumerate(form.rows):
            terms = _relabel_row(terms, row, shift(qubit, n))
        total |= terms
    nonzero = tuple([(m, total[m]) for m in sorted(total) if total[m]])
    return unchecked(Polynomial, n=n, terms=nonzero)


def _check_monomials(count: int, label: str, no_limit: bool) -> None:
    if count > MAX_MONOMIALS and not no_limit:
        raise LimitError(
            f"{excerpt(label)} has {spell(count)} monomials, over the limit of "
            f"{MAX_MONOMIALS:,}; use its index form, or pass "
            + option("no_limit", of="expand")
        )


def expand(
    form: str | Labelled, *, symmetric: bool = False, no_limit: bool = False
) -> Polynomial:
    """Return the polynomial of a form or a diagram, with no common factor divided out.

    Parameters
    ----------
    form
        A ``Form``, a ``Diagram``, or a label, such as ``"011/101"``.
    symmetric
        Add up its distinct images under permutations of the qubits.
    no_limit
        Expand past 2 million monomials.

    Returns
    -------
    Polynomial
        The signed sum over the relabellings of the form's rows, or over the values of
        the diagram's indices. It has no terms if that sum vanishes.

    References
    ----------
    .. [1] M. Van den Nest, J. Dehaene and B. De Moor, "The invariants of the local
       Clifford group", arXiv:quant-ph/0410035, Theorem 5, with the signs that
       docs/mathematics.md adds.

    Examples
    --------
    >>> print(expand("00/11"))
    x_IX**2 + x_IY**2 + x_IZ**2
    >>> len(expand("00/11", symmetric=True)), len(expand("123"))
    (6, 0)
    >>> print(expand("aabb"))
    x_X**4 + 2*x_X**2*x_Y**2 + 2*x_X**2*x_Z**2 + x_Y**4 + 2*x_Y**2*x_Z**2 + x_Z**4
    """
    form = parse_label(form)
    if isinstance(form, Diagram):
        summands = as_forms(form, symmetric=symmetric, no_limit=no_limit)
        _check_monomials(summed_monomials(summands), form.label, no_limit)
        return expand_sum(summands) if summands else Polynomial(form.n, ())
    count = monomial_count(form)
    if symmetric and count:
        count *= image_count(form) * abs(least_symmetric_rows(form.rows)[1])
    if count == 0:
        return Polynomial(form.n, ())
    _check_monomials(count, form.label, no_limit)
    return expand_sum(images(form) if symmetric else [(1, form)])
