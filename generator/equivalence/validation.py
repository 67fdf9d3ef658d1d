"""Check the fields of results, such as a ``Comparison``, that a user builds by hand."""

from collections.abc import Sequence
from math import isfinite
from numbers import Integral, Real
from reprlib import repr as short_repr
from typing import Any

from generator.algebra.diagrams import Labelled, parse_label
from generator.algebra.fields import conformed
from generator.algebra.unitary.sums import refuse_known_zeros
from generator.errors import InputError


def invariant_label(label: str | Labelled, *, symmetric: bool) -> Labelled:
    """Parse a label, and raise ``InputError`` if its invariant is known to be 0."""
    form = parse_label(label)
    refuse_known_zeros([form], symmetric)
    return form


def checked_values(values: Any, count: int, name: str) -> tuple[int | float, ...]:
    """Return the values as a tuple, after checking for ``count`` finite numbers.

    Integers stay exact, however large.
    """
    items: Sequence[Any] = conformed(values, tuple[Any, ...], name)
    if len(items) != count:
        raise InputError(f"{name}: {short_repr(values)} must hold {count} values")
    for value in items:
        if not (
            isinstance(value, Integral) or (isinstance(value, Real) and isfinite(value))
        ):
            raise InputError(f"{name}: {short_repr(value)} is not a finite real number")
    return tuple(int(v) if isinstance(v, Integral) else float(v) for v in items)


def check_gates(gates: Sequence[str], permutation: Sequence[int]) -> None:
    """Raise ``InputError`` unless the gates and the permutation are valid.

    There must be a word in H and S for each qubit, and a permutation of those qubits.
    """
    if not gates or "".join(gates).strip("HS"):
        raise InputError("gates must hold a word in H and S for each qubit")
    check_permutation(permutation, len(gates))


def check_permutation(permutation: Sequence[int], n: int) -> None:
    """Raise ``InputError`` unless the permutation holds each of 0 to n - 1 once."""
    if sorted(permutation) != list(range(n)):
        raise InputError("permutation must hold each qubit of the gates once")
