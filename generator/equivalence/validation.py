"""Checks that several results of the searches share, when they are made by hand."""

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
    """Return the form or diagram of a label, unless its invariant is known to be 0."""
    form = parse_label(label)
    refuse_known_zeros([form], symmetric)
    return form


def checked_values(values: Any, count: int, name: str) -> tuple[int | float, ...]:
    """So many finite numbers. Whole ones stay exact, however large."""
    items: Sequence[Any] = conformed(values, tuple[Any, ...], name)
    if len(items) != count:
        raise InputError(f"{name}: {short_repr(values)} must hold {count} values")
    for value in items:
        if not (
            isinstance(value, Integral) or (isinstance(value, Real) and isfinite(value))
        ):
            raise InputError(f"{name}: {short_repr(value)} is no finite real number")
    return tuple(int(v) if isinstance(v, Integral) else float(v) for v in items)


def check_gates(gates: Sequence[str], permutation: Sequence[int]) -> None:
    """Refuse all but a word of gates for each qubit, and a permutation of those."""
    if not gates or "".join(gates).strip("HS"):
        raise InputError("gates must hold a word in H and S for each qubit")
    check_permutation(permutation, len(gates))


def check_permutation(permutation: Sequence[int], n: int) -> None:
    """Refuse all but a permutation of the n qubits that some gates act on."""
    if sorted(permutation) != list(range(n)):
        raise InputError("permutation must hold each qubit of the gates once")
