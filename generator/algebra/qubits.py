"""Check a list of qubits, as the options ``on=`` and ``cut=`` take it."""

from collections.abc import Iterable
from itertools import islice
from operator import index
from typing import Any

from generator.algebra.sizes import plural, spell
from generator.errors import InputError, excerpt
from generator.spelling import option


def _whole_numbers(on: Any, most: int) -> list[int] | None:
    """Return up to ``most`` integers from a list or a single number, else None."""
    # A set has no order, and True or False would come from a mask of the qubits.
    if isinstance(on, str | bytes | set | frozenset):
        return None
    several = isinstance(on, Iterable) and getattr(on, "ndim", 1) > 0
    listed = list(islice(on, most)) if several else [on]
    if any(type(each).__name__ == "bool" for each in listed):  # NumPy's too
        return None
    try:
        return list(map(index, listed))
    except TypeError:
        return None


def check_qubits(
    on: int | Iterable[int], n: int, keyword: str = "on"
) -> tuple[int, ...]:
    """Return the qubits as a tuple, in the order given.

    Raise InputError unless they are distinct and between 0 and n - 1. The message calls
    the option ``keyword``.

    >>> check_qubits([2, 0], 3)
    (2, 0)
    """
    name = option(keyword, ...)
    qubits = _whole_numbers(on, n + 1)  # n + 1 qubits cannot all be valid
    if qubits is None:
        raise InputError(
            f"{name} takes the numbers of qubits in order, as in "
            f"{option(keyword, [0, 3, 4])}, not {excerpt(str(on))}"
        )
    if not qubits:
        raise InputError(f"{name} must name at least one qubit")
    seen: set[int] = set()
    for qubit in qubits:
        if not 0 <= qubit < n:
            raise InputError(
                f"{name} names qubit {spell(qubit)}, but the input has "
                f"{plural(n, 'qubit')}, counted from 0"
            )
        if qubit in seen:
            raise InputError(f"{name} names qubit {qubit} twice")
        seen.add(qubit)
    return tuple(qubits)
