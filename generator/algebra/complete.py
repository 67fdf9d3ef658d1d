"""Support ``r="all"``, which asks for the generators of every degree.

That needs a bound on the degree of the last generator. This module knows which rings
have such a bound, and where its proof comes from.
"""

from collections.abc import Sequence
from typing import NamedTuple

from generator.algebra.degrees import ALL, Degrees, check_degrees, is_all, misplaced_all
from generator.algebra.diagrams import Labelled
from generator.algebra.rings.all_states import Ring
from generator.algebra.rings.groups import CLIFFORD, UNITARY
from generator.algebra.rings.pure_states import PureRing
from generator.algebra.selection import select_option
from generator.algebra.sizes import check_positive
from generator.errors import InputError, LimitError, VerificationError
from generator.progress import Progress, silent
from generator.spelling import option


class Bound(NamedTuple):
    """An upper bound on the degrees of the generators of a ring.

    ``proof`` says how that is proved here, or else ``source`` says who proved it.
    ``reached`` is False if the last generator may have a lower degree.
    """

    degree: int
    proof: str = ""
    source: str = ""
    reached: bool = True


_CITED = {
    (Ring(UNITARY), 2): Bound(
        9,
        source="R. C. King, T. A. Welsh and P. D. Jarvis, The mixed two-qubit system "
        "and the structure of its ring of local invariants, J. Phys. A 40, 10083 "
        "(2007)",
    ),
    (PureRing(UNITARY), 3): Bound(
        6,
        source="J.-G. Luque, J.-Y. Thibon and F. Toumazet, Unitary invariants of qubit "
        "systems, arXiv:quant-ph/0604202",
    ),
    (PureRing(UNITARY, symmetric=True), 3): Bound(
        6,
        source="L. Chen, D. Z. Djokovic, M. Grassl and B. Zeng, Canonical form of "
        "three-fermion pure-states with six single particle states, arXiv:1306.2570",
    ),
}


def _noether_bound(n: int) -> Bound:
    """Return Noether's bound: no generator has a degree above the group's order."""
    proof = (
        "They were chosen by exact ranks, up to a degree that no generator can pass."
    )
    return Bound(24**n, proof, reached=False)


def _series_bound(ring: Ring, n: int) -> Bound:
    """Return the bound for a ring with few generators, from its Molien series.

    The generators must be the trace and at most one invariant of degree 2. A relation
    between the two would have a factor of degree 2, and the rank in that degree rules
    this out. So their products are independent, and they are a basis if the Molien
    series counts equally many invariants.
    """
    from generator.algebra.series import series_of  # loads FLINT

    series = series_of(ring.plain, n, silent)
    if series.numerator != (1,) or not {*series.denominator} <= {(1, 1), (2, 1)}:
        raise VerificationError("the Molien series is not that of a polynomial ring")
    return Bound(
        series.denominator[-1][0],
        "Completeness is proved here: their products are independent, and the exact "
        "Molien series counts just as many invariants in every degree.",
    )


def bound_of(ring: Ring, n: int) -> Bound:
    """Return a bound on the generators' degrees. Raise LimitError if none is known."""
    if n == 1 or (ring, n) == (Ring(CLIFFORD), 2):
        return _noether_bound(n) if ring.group == CLIFFORD else _series_bound(ring, n)
    if (ring.plain, n) == (PureRing(UNITARY), 2):  # its generators are symmetric
        return _series_bound(ring, n)
    if (ring, n) in _CITED:
        return _CITED[ring, n]
    # The proof for two qubits goes through a whole finite quotient of the ring. That is
    # out of reach once the correlations are 27 variables or more, in place of 9. It
    # also keeps the qubits' own variables apart, so it cannot serve symmetric ones.
    unitary, pure = option("unitary"), option("pure")
    raise LimitError(
        f"{option('r', ALL)} needs the degree of the last generator, and for the "
        f"{ring.name} invariants on {ring.states(n)} that is not known. It takes one "
        f"qubit, two qubits without {option('symmetric')} or {pure}, and up to three "
        f"with {unitary} and {pure}; here give degrees, such as {option('r', '1-3')}"
    )


def wants_all(
    n: int | None, r: object, ring: Ring, *, fundamental: bool, select: object = None
) -> bool:
    """Return True if r is "all". Raise an error if that request cannot be met."""
    if not is_all(r):
        return False
    if not fundamental:
        raise misplaced_all()
    every = option("r", ALL)
    if select is not None:
        raise InputError(f"{select_option()} and {every} both choose forms; drop one")
    if n is None:
        raise InputError(f"{every} needs {option('n', ...)}")
    bound_of(ring, check_positive("n", n))
    return True


def generators_of(
    ring: Ring, n: int, r: Degrees, no_limit: bool, progress: Progress
) -> Sequence[Labelled]:
    """Return the generators of some degrees, which may be ``all``."""
    if is_all(r):
        r = range(1, bound_of(ring, n).degree + 1)
    return ring.generators(n, check_degrees(r), no_limit, progress)


def all_degrees(ring: Ring, n: int, progress: Progress = silent) -> tuple[int, ...]:
    """Return the degrees that "all" stands for: 1 up to that of the last generator."""
    last = (bound := bound_of(ring, n)).degree
    if not bound.reached:
        last = generators_of(ring, n, ALL, False, progress)[-1].r
    return tuple(range(1, last + 1))
