"""The orbits of admissible rows under relabelling."""

from math import log10

from generator.algebra.forms import is_admissible
from generator.algebra.sizes import check_positive, rough, spell
from generator.errors import LimitError

MAX_ORBIT_DEGREE = 11


def orbit_rows(r: int) -> list[str]:
    """Return the least row of each orbit of admissible rows of length r, ascending.

    Raise LimitError if r is above ``MAX_ORBIT_DEGREE``.
    """
    if check_positive("r", r) > MAX_ORBIT_DEGREE:
        raise LimitError(
            f"degree {spell(r)} has about {rough(r * log10(4) - log10(24))} orbits; "
            f"they are listed up to degree {MAX_ORBIT_DEGREE}"
        )
    return least_admissible_rows(r)


def least_admissible_rows(r: int) -> list[str]:
    """Return the rows of ``orbit_rows``, with no limit on r."""
    rows = [""]
    for _ in range(r):  # in a least row the digits first appear in ascending order
        rows = [row + d for row in rows for d in "0123"[: int(max(row + "0")) + 2]]
    return list(filter(is_admissible, rows))
