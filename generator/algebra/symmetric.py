"""Symmetric invariants of forms, and the test of whether a form is zero.

An *image* of a polynomial is what a permutation of the qubits turns it into. The
symmetric invariant of a form is the sum of the distinct images of its polynomial.
"""

from functools import lru_cache
from math import factorial

from generator.algebra.canonical import least_rows, least_symmetric_rows
from generator.algebra.forms import Form, is_odd
from generator.attempts import attempt
from generator.errors import InputError, excerpt

_PLAIN_ZERO = (
    "a permutation of its columns, with relabellings of total sign -1, leaves the form "
    "unchanged"
)
_CANCELLED = "a permutation of the qubits negates it, so its symmetric sum cancels"


def zero_reason(form: Form, *, symmetric: bool) -> str | None:
    """Return why a form's invariant is the zero polynomial, or None if it is not."""
    if not any(map(is_odd, form.rows)):
        return None  # no signs, so nothing can cancel
    if not least_rows(form.rows)[1]:
        return _PLAIN_ZERO
    if symmetric and not least_symmetric_rows(form.rows)[1]:
        return _CANCELLED
    return None


def zero_error(label: str, reason: str) -> InputError:
    """Return the error for a label whose invariant is the zero polynomial."""
    return InputError(f"the polynomial of {excerpt(label)} is zero: {reason}")


def require_nonzero(form: Form, *, symmetric: bool) -> None:
    """Refuse a form whose invariant is the zero polynomial, and say why."""
    if reason := zero_reason(form, symmetric=symmetric):
        raise zero_error(form.label, reason)


def refuse_if_known_zero(form: Form, *, symmetric: bool) -> None:
    """Refuse a form whose invariant is zero, unless that is too costly to tell.

    Skipping the test is safe. A plain invariant then just evaluates to 0, and for a
    symmetric one, ``images`` raises the error when it finds that they cancel.
    """
    with attempt("telling whether the form is zero"):
        require_nonzero(form, symmetric=symmetric)


@lru_cache(maxsize=1 << 14)
def image_count(form: Form) -> int:
    """Return the number of distinct images of a form's polynomial, up to sign."""
    plain, symmetric = least_rows(form.rows)[2], least_symmetric_rows(form.rows)[2]
    return factorial(form.n) * plain // symmetric


def symmetric_terms(form: Form) -> int:
    """Return how many terms generated code adds up for a symmetric invariant."""
    return image_count(form) * form.relabellings


def swapped_and_cycled(rows: tuple[str, ...]) -> tuple[tuple[str, ...], ...]:
    """Return the rows with the first two swapped, and the rows rotated by one.

    These two permutations generate all the others.
    """
    return rows[1::-1] + rows[2:], rows[1:] + rows[:1]


def images(form: Form) -> tuple[tuple[int, Form], ...]:
    """Return the signed forms that add up to a symmetric invariant.

    The given form is first, and the others are canonical and in ascending order. If the
    sum is zero, raise InputError.

    >>> [(sign, image.label) for sign, image in images(Form.parse("00/11"))]
    [(1, '00/11'), (1, '11/00')]
    """
    start, start_sign, _ = least_rows(form.rows)
    if not start_sign:
        raise zero_error(form.label, _PLAIN_ZERO)
    signs = {start: start_sign}
    queue = [start]
    for rows in queue:
        for moved in swapped_and_cycled(rows):
            image, sign, _ = least_rows(moved)
            if image not in signs:
                signs[image] = signs[rows] * sign
                queue.append(image)
            elif signs[image] != signs[rows] * sign:
                raise zero_error(form.label, _CANCELLED)
    return (1, form), *((signs[rows], Form(rows)) for rows in sorted(queue[1:]))
