"""The unit in which work is counted, and how a message writes it."""

from math import inf

Cost = float  # nanoseconds on the reference machine

MICROSECOND = 1_000
MILLISECOND = 1_000_000
SECOND = 1_000_000_000
_YEAR = 365 * 24 * 3600 * SECOND


def spell_cost(cost: Cost) -> str:
    """Write a cost as the time that it stands for, to two digits.

    >>> spell_cost(1_234_567), spell_cost(4 * SECOND), spell_cost(2**200)
    ('1.2 ms', '4 s', 'years')
    """
    if cost >= 2 * _YEAR:
        return "unbounded time" if cost == inf else "years"
    for name, size, least in (
        ("days", 86_400 * SECOND, 2),
        ("hours", 3600 * SECOND, 2),
        ("min", 60 * SECOND, 2),
        ("s", SECOND, 0.1),
    ):
        if cost >= least * size:
            return f"{float(f'{cost / size:.2g}'):g} {name}"
    return f"{float(f'{cost / MILLISECOND:.2g}'):g} ms"


def spell_limit(cost: Cost) -> str:
    """Write an allowance as the words that name it in a refusal."""
    return f"the limit of about {spell_cost(cost)} of work"
