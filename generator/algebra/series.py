"""The Molien series: the dimensions of all degrees as one rational function.

By Molien's theorem, it is the mean of 1 / det(1 - t g) over the group. That determinant
depends only on the traces of the powers of g, so elements with equal traces are summed
together, exactly. For local unitaries the mean is an integral, which ``molien_weyl``
reduces to finitely many dimensions. The result is then put over a product of factors
1 - t**d, as is usual in invariant theory. Those d are one valid choice, and need not be
the degrees of any generators.
"""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import chain, combinations
from math import prod
from typing import Any

from flint import fmpz_poly

from generator.algebra.characters import group_period, group_traces, pure_molien_sums
from generator.algebra.fields import conform, conformed, unchecked
from generator.algebra.molien_weyl import (
    MAX_PURE_QUBITS,
    MAX_UNITARY_QUBITS,
    PERIOD,
    pure_unitary_dimensions,
    unitary_dimensions,
)
from generator.algebra.notation import binomials, in_powers, signed_terms
from generator.algebra.notebook import (
    power_lines,
)
from generator.algebra.rings.all_states import Ring
from generator.algebra.rings.choice import ring_of
from generator.algebra.rings.groups import CLIFFORD, UNITARY
from generator.algebra.rings.pure_states import PureRing
from generator.algebra.sizes import check_positive
from generator.display import latex
from generator.display.reprs import short_repr
from generator.errors import InputError, LimitError
from generator.log import explain
from generator.progress import Progress, silent

MAX_QUBITS = 5  # on all states, the denominator has 4**n factors
_SHOWN_DEGREE = 6  # a notebook shows the series up to this degree


@dataclass(frozen=True)
class Series:
    """The sum of d(n, r) t**r over r, as a numerator over factors (1 - t**d)**e.

    ``numerator`` lists coefficients from t**0 up, and ``denominator`` the pairs (d, e).
    It counts local Clifford invariants, or with ``unitary`` local unitary ones. With
    ``pure``, it counts those that are independent on pure states.
    """

    n: int
    numerator: tuple[int, ...]
    denominator: tuple[tuple[int, int], ...]
    unitary: bool = False
    pure: bool = False

    def __post_init__(self) -> None:
        conform(self)
        if any(min(pair) < 1 for pair in self.denominator):
            raise InputError("each d and e of the denominator must be at least 1")
        # Any way of writing the function will do, so cross-multiply.
        ring = ring_of(unitary=self.unitary, pure=self.pure)
        own = series_of(ring, check_positive("n", self.n), silent)
        left, right = (
            prod((_binomials({d: e}) for d, e in below), start=fmpz_poly(list(above)))
            for above, below in (
                (self.numerator, own.denominator),
                (own.numerator, self.denominator),
            )
        )
        if left != right:
            raise InputError(
                f"this is not the Molien series for n = {self.n} of the local "
                f"{ring.group.name} group{ring.only}"
            )

    def dimensions(self, top: int) -> list[int]:
        """Expand the series.

        Parameters
        ----------
        top
            The highest degree.

        Returns
        -------
        list of int
            The dimensions at the degrees 0 to ``top``.

        Examples
        --------
        >>> molien_series(2).dimensions(4)
        [1, 1, 4, 6, 23]
        """
        if conformed(top, int, "top") < 0:
            raise InputError(f"top must be at least 0, not {top}")
        values = [*self.numerator, *[0] * top][: top + 1]
        for degree, power in self.denominator:
            for _ in range(power):
                for r in range(degree, top + 1):
                    values[r] += values[r - degree]
        return values

    def to_sympy(self) -> Any:
        """Return the series as a SymPy rational function of the symbol t."""
        import sympy

        t = sympy.Symbol("t")
        numerator = sympy.Add(*(c * t**k for k, c in enumerate(self.numerator)))
        return numerator / sympy.Mul(*((1 - t**d) ** e for d, e in self.denominator))

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        name, factors = latex_name(self), binomials(self.denominator)
        above = power_lines(self.numerator, "t")
        below = latex.flow(factors, len(factors), more=r"\cdots")
        first = " ".join(signed_terms(in_powers(self.dimensions(_SHOWN_DEGREE), "t")))
        series = rf"{first} + \cdots"
        if len(above) == len(below) == 1:
            return latex.formula(
                rf"{name} = \frac{{{above[0]}}}{{{below[0]}}} = {series}"
            )
        return latex.formula(
            f"{name} = N(t) / D(t) = {series}",
            f"N(t) = {above[0]}",
            *above[1:],
            f"D(t) = {below[0]}",
            *below[1:],
        )


def latex_name(series: Series) -> str:
    """Return the name of a series in LaTeX, such as ``F_{2}(t)``."""
    marks = ",".join(["LU"] * series.unitary + ["pure"] * series.pure)
    group = rf"^{{\mathrm{{{marks}}}}}" if marks else ""
    return f"F_{{{series.n}}}{group}(t)"


def _divisors(number: int) -> list[int]:
    return [d for d in range(1, number + 1) if number % d == 0]


def _binomials(powers: Mapping[int, int]) -> Any:
    """Return the product of (1 - t**d)**e over ``powers``; it must be a polynomial."""
    factors = {d: fmpz_poly([1] + [0] * (d - 1) + [-1]) for d in powers}
    up, down = (
        prod(
            (factors[d] ** (s * e) for d, e in powers.items() if s * e > 0),
            start=fmpz_poly(1),
        )
        for s in (1, -1)
    )
    return up // down


def _determinant(traces: tuple[int, ...]) -> Any:
    """Return det(1 - t g), given one period of the traces of the powers of g."""
    powers: dict[int, int] = {}
    for k in _divisors(len(traces)):
        powers[k] = (
            traces[k - 1] - sum(d * e for d, e in powers.items() if k % d == 0)
        ) // k
    return _binomials(powers)


def _clifford_fraction(n: int, progress: Progress) -> tuple[Any, int, int]:
    """Return the local Clifford series as (N, d, e), meaning N / (1 - t**d)**e."""
    period = group_period(n, False)
    group = group_traces(n, period, False)
    explain(
        f"averaging 1 / det(1 - t g) over {group.total():,} local Cliffords, which "
        f"have {len(group)} different spectra"
    )
    common = _binomials({period: 4**n})
    classes = progress(group.items(), desc="summing")
    top: Any = sum(weight * (common // _determinant(t)) for t, weight in classes)
    return top // group.total(), period, 4**n


def _from_dimensions(
    dimensions: Callable[[int], list[int]], order: int
) -> tuple[Any, int, int]:
    """Return a series as (N, d, e), computed from its first dimensions.

    Its denominator must divide (1 - t**PERIOD)**order.
    """
    length = PERIOD * order
    explain(
        f"taking {length} exact dimensions, which fix the series, as its denominator "
        f"divides (1 - t^{PERIOD})^{order}"
    )
    top = fmpz_poly(dimensions(length)) * _binomials({PERIOD: order})
    return fmpz_poly(top.coeffs()[:length]), PERIOD, order


def _unitary_fraction(n: int, progress: Progress) -> tuple[Any, int, int]:
    return _from_dimensions(partial(unitary_dimensions, n), 4**n - n)


def _pure_clifford_fraction(n: int, progress: Progress) -> tuple[Any, int, int]:
    # A trace on the r-th symmetric power has a degree below 2**n in r. In its square,
    # the eigenvalues on the amplitudes pair up to those on x, whose period is 12.
    return _from_dimensions(
        lambda count: pure_molien_sums(n, range(count), False, progress),
        2 ** (n + 1) - 1,
    )


def _pure_unitary_fraction(n: int, progress: Progress) -> tuple[Any, int, int]:
    return _from_dimensions(partial(pure_unitary_dimensions, n), 2 ** (n + 1) - 1 - n)


# How to find the series of each ring, and on how many qubits.
_METHODS = {
    Ring(CLIFFORD): (_clifford_fraction, MAX_QUBITS),
    Ring(UNITARY): (_unitary_fraction, MAX_UNITARY_QUBITS),
    PureRing(CLIFFORD): (_pure_clifford_fraction, MAX_QUBITS),
    PureRing(UNITARY): (_pure_unitary_fraction, MAX_PURE_QUBITS),
}


def _without_negatives(
    numerator: Any, powers: Counter[int]
) -> tuple[Any, Counter[int]]:
    """Try to rewrite the fraction with no negative coefficient in its numerator.

    Up to two factors 1 - t**d of the denominator may become 1 - t**(2 d).
    """
    choices = (combinations(sorted(powers), count) for count in range(3))
    for degrees in chain.from_iterable(choices):
        longer = prod((_binomials({2 * d: 1, d: -1}) for d in degrees), start=numerator)
        if min(longer.coeffs()) >= 0:
            return longer, powers - Counter(degrees) + Counter(2 * d for d in degrees)
    return numerator, powers


def series_of(ring: Ring, n: int, progress: Progress) -> Series:
    """Return the series of a ring that is not symmetric."""
    fraction, most = _METHODS[ring]
    if n > most:
        chosen = [f"{keyword}=True" for keyword, on in ring.keywords.items() if on]
        count = f"`dimension({', '.join(['n', 'r', *chosen])})`"
        raise LimitError(
            f"the local {ring.group.name} series on {ring.states(n)} is past the limit "
            f"of {most} qubits; {count} gives single dimensions"
        )
    top, period, order = fraction(n, progress)
    common = _binomials({period: order})
    poles = common // top.gcd(common)

    # Cover the poles by binomials, those at the roots of unity of highest order first.
    powers: Counter[int] = Counter()
    for degree in progress(_divisors(period)[::-1], desc="finding poles"):
        cyclotomic = fmpz_poly.cyclotomic(degree)
        while poles % cyclotomic == 0:
            poles //= poles.gcd(_binomials({degree: 1}))
            powers[degree] += 1

    numerator, powers = _without_negatives(top * _binomials(powers) // common, powers)
    return unchecked(
        Series,
        n=n,
        numerator=tuple(map(int, numerator.coeffs())),
        denominator=tuple(sorted(powers.items())),
        unitary=ring.group == UNITARY,
        pure=ring.pure,
    )


def molien_series(
    n: int, *, unitary: bool = False, pure: bool = False, progress: Progress = silent
) -> Series:
    """Return the Molien series, the generating function of the dimensions.

    It is the exact mean of 1 / det(1 - t g) over the local Clifford group.

    Parameters
    ----------
    n
        The number of qubits, up to 5. With ``unitary`` it is up to 2, or up to 3 on
        pure states.
    unitary
        Take all local unitaries in place of the local Cliffords.
    pure
        Take only the invariants that are independent on pure states.
    progress
        Wraps long loops, as ``tqdm.tqdm`` does.

    Returns
    -------
    Series
        The rational function whose coefficient of t**r is
        ``dimension(n, r)`` with the same options.

    Examples
    --------
    >>> molien_series(1).to_sympy()
    (t**9 + 1)/((1 - t)*(1 - t**2)*(1 - t**4)*(1 - t**6))
    >>> molien_series(1, unitary=True).to_sympy()
    1/((1 - t)*(1 - t**2))
    """
    ring = ring_of(unitary=unitary, pure=pure)
    return series_of(ring, check_positive("n", n), progress)
