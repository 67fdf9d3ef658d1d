"""Define ``Witness``, the certificate that two states are inequivalent."""

from dataclasses import dataclass

from generator.algebra.diagrams import is_trace_power, parse_label
from generator.algebra.fields import conform, require_fields, set_fields
from generator.algebra.notebook import (
    definition,
    invariant_name,
)
from generator.display import latex
from generator.display.reprs import short_repr
from generator.equivalence.validation import checked_values, invariant_label
from generator.errors import InputError, excerpt
from generator.values.evaluation import Value


@dataclass(frozen=True)
class Witness:
    """An invariant that separates two states, with its ``values`` on them.

    ``evaluate`` gives them again from the ``label`` and ``symmetric``. ``lowest`` says
    that no lower degree differs at all. A label with letters is a diagram, which no
    local unitary changes.
    """

    label: str
    degree: int
    values: tuple[Value, Value]
    symmetric: bool
    lowest: bool

    def __post_init__(self) -> None:
        conform(self, "degree", "symmetric", "lowest")
        form = invariant_label(self.label, symmetric=self.symmetric)
        require_fields(self, excerpt(form.label), degree=form.r)
        u, v = checked_values(self.values, 2, "Witness.values")
        if u == v or is_trace_power(form.label):
            raise InputError(
                "a witness must have two different values, and must not be a power of "
                "the trace"
            )
        set_fields(self, label=form.label, values=(u, v))

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        return latex.formula(*witness_lines(self))


def witness_lines(witness: Witness) -> list[str]:
    """Return LaTeX lines for the invariant and its values on the two states."""
    form, symmetric = parse_label(witness.label), witness.symmetric
    name = invariant_name(form, symmetric=symmetric)
    digits = latex.digits_apart([[value] for value in witness.values])
    u, v = (latex.number(value, digits) for value in witness.values)
    degree = f"degree {witness.degree}" + ", the lowest that differs" * witness.lowest
    return [
        rf"{name}(\rho_a) = {u} \;\ne\; {v} = {name}(\rho_b) \quad "
        + latex.text(f"({degree})"),
        *definition(form, symmetric=symmetric),
    ]
