"""How the dimension grows: Lemma 2 and Theorem 6."""

from dataclasses import dataclass
from fractions import Fraction
from math import comb, factorial

from generator.algebra.fields import conform
from generator.algebra.listing import dimension
from generator.algebra.sizes import check_positive, check_size, orbit_count, spell
from generator.display import latex
from generator.display.reprs import short_repr
from generator.errors import InputError, LimitError

MAX_GROWTH_QUBITS = 7
MAX_BOUND_SIZE = 200_000


@dataclass(frozen=True)
class Bounds:
    """The bounds of Lemma 2, and the true dimension between them."""

    lower: Fraction
    dimension: int
    upper: int

    def __post_init__(self) -> None:
        conform(self)
        if not 0 < self.lower <= self.dimension <= self.upper:
            raise InputError("bounds must have 0 < lower <= dimension <= upper")

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        lower = latex.number(self.lower)
        exact, upper = map(latex.number, (self.dimension, self.upper))
        return latex.formula(rf"{lower} \le d(n, r) = {exact} \le {upper}")


@dataclass(frozen=True)
class Growth:
    """d(n, r) / r**degree tends to ``coefficient`` as r grows."""

    degree: int
    coefficient: Fraction

    def __post_init__(self) -> None:
        conform(self)
        n = self.degree.bit_length() // 2
        if n < 1 or self.degree != 4**n - 1:
            raise InputError(f"the degree must be 4^n - 1, not {self.degree}")
        if self.coefficient != _coefficient(n):
            raise InputError(f"the coefficient must be 1 / (24^{n} {self.degree}!)")

    def bound(self, r: int) -> Fraction:
        """Return the paper's upper bound on the dimension, a polynomial in r.

        Parameters
        ----------
        r
            The degree.

        Returns
        -------
        Fraction
            (r + degree)**degree / degree!.

        Examples
        --------
        >>> growth(1).bound(3)
        Fraction(36, 1)
        """
        return Fraction((r + self.degree) ** self.degree, factorial(self.degree))

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        n, power = self.degree.bit_length() // 2, f"r^{{{self.degree}}}"
        leading = rf"\frac{{{power}}}{{24^{{{n}}} \cdot {self.degree}!}}"
        return latex.formula(rf"d({n}, r) \sim {leading} \quad (r \to \infty)")


def dimension_bounds(n: int, r: int) -> Bounds:
    """Return the paper's bounds on the number of independent invariants.

    Parameters
    ----------
    n
        The number of qubits.
    r
        The degree.

    Returns
    -------
    Bounds
        The two bounds, and the true dimension between them.

    References
    ----------
    .. [1] M. Van den Nest, J. Dehaene and B. De Moor, "The invariants of the local
       Clifford group", arXiv:quant-ph/0410035, Lemma 2.

    Examples
    --------
    >>> dimension_bounds(3, 3)
    Bounds(lower=Fraction(125, 6), dimension=24, upper=45760)
    """
    n, r = check_size(n, r)
    if n * r > MAX_BOUND_SIZE:
        raise LimitError(
            f"n * r is {spell(n * r)}, over the limit of {MAX_BOUND_SIZE:,}"
        )
    exact = dimension(n, r)
    lower = Fraction(orbit_count(r) ** n, factorial(r))
    return Bounds(lower, exact, comb(r + 4**n - 1, r))


def _coefficient(n: int) -> Fraction:
    if n > MAX_GROWTH_QUBITS:
        raise LimitError(
            f"the coefficient needs the factorial of 4^{n} - 1, which is too large; "
            f"the limit is {MAX_GROWTH_QUBITS} qubits"
        )
    return Fraction(1, 24**n * factorial(4**n - 1))


def growth(n: int) -> Growth:
    """Return the leading term of the dimension d(n, r) as r grows.

    It is that of the number of all monomials, divided by the order of the group.

    Parameters
    ----------
    n
        The number of qubits, up to 7.

    Returns
    -------
    Growth
        The degree and the coefficient of that term.

    References
    ----------
    .. [1] M. Van den Nest, J. Dehaene and B. De Moor, "The invariants of the local
       Clifford group", arXiv:quant-ph/0410035, Theorem 6.

    Examples
    --------
    >>> growth(1)
    Growth(degree=3, coefficient=Fraction(1, 144))
    """
    n = check_positive("n", n)
    coefficient = _coefficient(n)
    return Growth(4**n - 1, coefficient)
