"""Read and write one degree or several, in the notation of ``--r``."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby, islice
from typing import Final, Literal

from generator.algebra.sizes import check_positive
from generator.errors import InputError, excerpt
from generator.spelling import option

ALL: Final = "all"  # every degree that has a generator
MAX_RANGE = 10_000

Degrees = int | str | Iterable[int]
Asked = Sequence[int] | Literal["all"]


def is_all(r: object) -> bool:
    """Return True if ``r`` is "all", which asks for all the generators."""
    return isinstance(r, str) and r.strip().lower() == ALL


def misplaced_all() -> InputError:
    """Return the error for ``all`` where no generators are asked for."""
    return InputError(
        f"{option('r', ALL)} means all the generators, so it goes only with "
        f"{option('fundamental')}"
    )


def parse_range(text: str) -> list[int]:
    """Read ``3``, ``1-6`` or ``1,3-5``."""
    values: list[int] = []
    for part in text.split(","):
        match = re.fullmatch(r"\s*(-?[0-9]+)(?:-([0-9]+))?\s*", part)
        if not match:
            raise InputError(f"{excerpt(part)} is no number or range like 1-6")
        low, high = int(match[1]), int(match[2] or match[1])
        if high < low:
            raise InputError(f"the range {excerpt(part)} is empty")
        if high - low >= MAX_RANGE:
            raise InputError(f"a range has at most {MAX_RANGE:,} values")
        values += range(low, high + 1)
    return list(dict.fromkeys(values))


def check_degrees(r: Degrees) -> tuple[int, ...]:
    """Return the degrees in ascending order, given a number, several, or a text."""
    if is_all(r):
        raise InputError(
            f"give degrees here, as in {option('r', '1-3')}; {option('r', ALL)} is "
            "only for the generators themselves"
        )
    if isinstance(r, str):
        r = parse_range(r)
    # An array of no dimensions has __iter__, but is a number.
    if not isinstance(r, Iterable) or getattr(r, "ndim", 1) == 0:
        return (check_positive("r", r),)  # type: ignore[arg-type]
    listed = list(islice(r, MAX_RANGE + 1))
    if not 0 < len(listed) <= MAX_RANGE:
        raise InputError(f"r must hold from 1 to {MAX_RANGE:,} degrees")
    return tuple(sorted({check_positive("r", each) for each in listed}))


def spell_degrees(degrees: Asked, to: str = "-", comma: str = ",") -> str:
    """Write degrees as text. This is the inverse of ``parse_range``.

    >>> spell_degrees([1, 3, 4, 5])
    '1,3-5'
    """
    if isinstance(degrees, str):
        return degrees
    runs = [
        [r for _, r in run]
        for _, run in groupby(enumerate(degrees), lambda pair: pair[1] - pair[0])
    ]
    return comma.join(
        f"{run[0]}{to}{run[-1]}" if run[1:] else str(run[0]) for run in runs
    )


def degrees_phrase(degrees: Sequence[int]) -> str:
    """Return the degrees as part of a sentence, such as ``degrees 1 to 6``."""
    return f"degree{'s' * (len(degrees) > 1)} {spell_degrees(degrees, ' to ', ', ')}"
