"""Check n and r, estimate the size of a basis cheaply, and put numbers into words."""

from collections.abc import Sequence
from math import lgamma, log, log10
from operator import index

from generator.errors import InputError


def check_positive(name: str, value: int) -> int:
    """Return a value as an ``int``. Raise InputError unless it is an integer >= 1."""
    try:
        value = index(value)
    except TypeError:
        raise InputError(f"{name} must be a whole number, not {value!r}") from None
    if value < 1:
        raise InputError(f"{name} must be at least 1, not {value}")
    return value


def check_size(n: int, r: int) -> tuple[int, int]:
    """Return n and r as ``int``. Raise InputError unless both are integers >= 1."""
    return check_positive("n", n), check_positive("r", r)


def orbit_count(r: int) -> int:
    """Return the number of admissible rows of length r, up to relabelling."""
    return ((1 << 2 * r - 2) + (3 << r - 1) + 2) // 6


def log_dimension(n: int, r: int) -> float:
    """Return an estimate of log10 of the dimension of degree r on n qubits.

    It is the larger of two: the choices of an orbit for each row divided by r!, and the
    number of monomials divided by 24**n.
    """
    n, r = min(n, 10**100), min(r, 10**100)  # keeps the floats finite
    log_orbits = log10(orbit_count(r)) if r < 64 else r * log10(4) - log10(24)
    by_rows = n * log_orbits - lgamma(r + 1) / log(10)
    if n > 400:
        return max(by_rows, 0.0)
    few, many = sorted((r, 4**n - 1))
    if many > 1e9 * few:  # lgamma would cancel to nothing
        monomials = few * log(many) - lgamma(few + 1)
    else:
        monomials = lgamma(few + many + 1) - lgamma(few + 1) - lgamma(many + 1)
    return max(by_rows, monomials / log(10) - n * log10(24), 0.0)


def rough(log_value: float) -> str:
    """Return a rounded number as text, given its log10."""
    if log_value >= 1e6:
        return f"10^({log_value:.1e})"
    return f"10^{log_value:.0f}" if log_value >= 9 else f"{10**log_value:,.0f}"


def spell(count: int) -> str:
    """Return a count as text: in full, or as a power of ten if it is huge."""
    return f"{count:,}" if count < 10**15 else f"about {rough(log10(count))}"


def spell_bytes(log_bytes: float) -> str:
    """Return a size as text, such as "3 MB", given the log10 of its bytes."""
    units = ("bytes", "kB", "MB", "GB", "TB")
    scale = int(log_bytes // 3)
    if scale >= len(units):
        return f"{rough(log_bytes)} bytes"
    return f"{10 ** (log_bytes - 3 * scale):.0f} {units[scale]}"


def plural(count: int, noun: str) -> str:
    """Return a count with its noun, such as "1 qubit" or "2 qubits"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def named_qubits(qubits: Sequence[int]) -> str:
    """Return the phrase that names some qubits in a sentence.

    >>> named_qubits([2]), named_qubits([0, 1, 5])
    ('qubit 2', 'qubits 0, 1 and 5')
    """
    *first, last = map(str, qubits)
    return f"qubits {', '.join(first)} and {last}" if first else f"qubit {last}"
