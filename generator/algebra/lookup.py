"""Explain why a basis lacks a label, and name an equivalent label that it has."""

from collections.abc import Collection

from generator.algebra.canonical import least_rows, least_symmetric_rows
from generator.algebra.diagrams import Diagram, Labelled
from generator.algebra.forms import Form
from generator.algebra.symmetric import zero_reason
from generator.algebra.unitary import sums
from generator.attempts import attempt
from generator.errors import InputError, excerpt


class MissingLabelError(InputError, KeyError):
    """A basis has no such label. It is also a KeyError, as a dict would raise."""

    def __str__(self) -> str:
        return str(self.args[0])  # KeyError would put the message in quotes


def _weights(form: Labelled) -> list[int]:
    """Return the sorted numbers of non-zero characters in the rows.

    Equivalent forms share these, and they are far quicker to find than the least form.
    """
    return sorted(form.r - row.count("0") for row in form.rows)


def _least(form: Labelled, symmetric: bool) -> tuple[Labelled, int]:
    if isinstance(form, Diagram):
        return sums.least_image(form, symmetric=symmetric)
    rows, sign, _ = (least_symmetric_rows if symmetric else least_rows)(form.rows)
    return Form(rows), sign


def why_missing(
    form: Labelled, forms: Collection[Labelled], *, symmetric: bool
) -> str | None:
    """Return why ``form`` is not in ``forms``, or None if no reason is found.

    Either its invariant is zero, or one of ``forms`` has that invariant, up to sign.
    """
    with attempt("finding an equivalent label"):
        if isinstance(form, Diagram):
            reason = sums.zero_reason(form, symmetric=symmetric)
        else:
            reason = zero_reason(form, symmetric=symmetric)
        if reason:
            return f"its polynomial is zero, as {reason}"
        least, sign = _least(form, symmetric)
        # Only a selection has labels that are not the least of their classes.
        weights = _weights(form)
        alike = (f for f in forms if f.r == form.r and _weights(f) == weights)
        for own in [least] if least in forms else alike:
            own_least, own_sign = _least(own, symmetric)
            if own_least == least:
                minus = "minus " * (sign != own_sign)
                return f"that is {minus}the invariant {excerpt(own.label, 200)}"
    return None
