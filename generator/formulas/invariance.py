"""Test whether a user's polynomial is invariant, and name a gate that changes it."""

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from generator.algebra.diagrams import Rows
from generator.algebra.forms import Form
from generator.algebra.polynomials import MAX_MONOMIALS, monomial_count
from generator.algebra.substitution import Substitutions
from generator.algebra.unitary import proofs
from generator.algebra.unitary.bases import block_of
from generator.algebra.words import Monomial
from generator.errors import InputError, LimitError
from generator.formulas.rings import as_monomials
from generator.formulas.structure import is_one_tensor
from generator.spelling import option


class NotInvariantError(InputError):
    """The polynomial changes under ``gate`` on ``qubit``.

    The gate is H or S, or else T if all local unitaries were asked for. ``name`` is
    that of the quantity, if it has one.
    """

    def __init__(self, gate: str, qubit: int, name: str = "") -> None:
        super().__init__(gate, qubit, *[name] * bool(name))
        self.gate, self.qubit, self.name = gate, qubit, name

    def __str__(self) -> str:
        subject = f"{self.name} is " if self.name else ""
        kind = "a local unitary invariant" if self.gate == "T" else "an invariant"
        return f"{subject}not {kind}: {self.gate} on qubit {self.qubit} changes it"


def is_zero(coefficient: Any) -> bool:
    """Return True if a coefficient is zero. It may be any SymPy expression."""
    if isinstance(coefficient, int | Fraction):
        return not coefficient
    from generator.algebra import expressions  # so that text needs no SymPy

    return expressions.is_zero(coefficient)


def require_invariant(terms: Mapping[Monomial, Any], n: int) -> None:
    """Raise NotInvariantError if H or S on some qubit changes a polynomial."""
    if broken := Substitutions(n).breaking(
        terms, lambda a, b: a == b or is_zero(a - b)
    ):
        raise NotInvariantError(*broken)


def turned_qubit(forms: Mapping[Rows, Any], no_limit: bool) -> int | None:
    """Return a qubit on which rotations change a sum of forms, if there is one.

    T then changes it too, since T and the Cliffords come close to every rotation.
    A rotation keeps the supports of a monomial's factors, so the forms that share
    their supports are tested together, and the smallest such blocks first.
    """
    blocks: defaultdict[object, dict[Rows, Any]] = defaultdict(dict)
    for rows, coefficient in forms.items():
        if not all(map(is_one_tensor, rows)):
            blocks[block_of(rows, symmetric=False)][rows] = coefficient
    sized = [
        (sum(monomial_count(Form(rows)) for rows in block), block)
        for block in blocks.values()
    ]
    total = 0
    for size, block in sorted(sized, key=lambda each: each[0]):
        total += size
        if total > MAX_MONOMIALS and not no_limit:
            raise LimitError(
                f"it takes over {MAX_MONOMIALS:,} monomials to tell whether all local "
                f"unitaries leave the formula unchanged; pass {option('no_limit')}"
            )
        n = len(next(iter(block)))
        if (qubit := proofs.turned_qubit(as_monomials(block), n, is_zero)) is not None:
            return qubit
    return None
