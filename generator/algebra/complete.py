"""All the generators, of every degree: where that is proved, and how far it goes."""

from collections.abc import Sequence

from generator.algebra.degrees import ALL, Degrees, check_degrees, is_all, misplaced_all
from generator.algebra.diagrams import Labelled
from generator.algebra.rings.all_states import Ring
from generator.algebra.rings.groups import UNITARY
from generator.algebra.selection import select_option
from generator.algebra.sizes import check_positive, spell
from generator.errors import InputError, LimitError
from generator.progress import Progress, silent
from generator.spelling import option


def noether_bound(n: int) -> int:
    """No generator has a degree above the order of the group."""
    return int(24**n)


def wants_all(
    n: int | None, r: object, ring: Ring, *, fundamental: bool, select: object = None
) -> bool:
    """Whether a request is for all the generators. If we cannot, it is refused."""
    if not is_all(r):
        return False
    if not fundamental:
        raise misplaced_all()
    every, instead = option("r", ALL), f"give degrees, such as {option('r', '1-3')}"
    if select is not None:
        raise InputError(f"{select_option()} and {every} both choose forms; drop one")
    if n is None:
        raise InputError(f"{every} needs {option('n', ...)}")
    if check_positive("n", n) > 2:
        raise LimitError(
            f"{every} takes one or two qubits, not {spell(n)}: its proof goes through "
            "a whole finite quotient of the ring, and that is out of reach once the "
            f"correlations are 27 variables or more, in place of 9; {instead}"
        )
    if ring.group == UNITARY:
        raise LimitError(
            f"{every} does not go with {option('unitary')}, as its proof needs a "
            f"finite group; by earlier work, {option('r', '1-9')} has all the "
            "generators of one or two qubits"
        )
    if ring.symmetric and n == 2:
        raise LimitError(
            f"{every} does not go with {option('symmetric')} on two qubits, as its "
            f"proof keeps the qubits' own variables apart; {instead}"
        )
    return True


def generators_of(
    ring: Ring, n: int, r: Degrees, no_limit: bool, progress: Progress
) -> Sequence[Labelled]:
    """Return the generators of some degrees, which may be ``all``."""
    if wants_all(n, r, ring, fundamental=True):
        r = range(1, noether_bound(n) + 1)
    return ring.generators(n, check_degrees(r), no_limit, progress)


def all_degrees(ring: Ring, n: int, progress: Progress = silent) -> tuple[int, ...]:
    """What ``all`` stands for: the degrees up to that of the last generator."""
    return tuple(range(1, generators_of(ring, n, ALL, False, progress)[-1].r + 1))
