"""Define the results of ``symmetries``, and check those that a user builds by hand.

A result does not hold its code, so we can only check that its fields are consistent.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import factorial
from typing import Any

import stim

from generator.algebra.fields import conform
from generator.algebra.gates import word_action
from generator.codes.logical import Logicals, clashes, single_letters
from generator.display import latex
from generator.display.reprs import short_repr
from generator.equivalence.notebook import action_lines, operation_lines
from generator.equivalence.operation import Operation
from generator.equivalence.validation import check_gates
from generator.errors import InputError

_COUNTED_QUBITS = 16  # past that, the order of a generated group takes long to find
_SHOWN_GENERATORS = 5  # in a notebook


@dataclass(frozen=True)
class Symmetry:
    """Gates and a permutation, read as in a ``Comparison``, that fix a code.

    ``logical`` holds the images of the logical basis. It is None for a state.
    """

    gates: tuple[str, ...]
    permutation: tuple[int, ...]
    logical: Logicals | None

    def __post_init__(self) -> None:
        conform(self)
        check_gates(self.gates, self.permutation)
        n, logical = len(self.gates), self.logical
        if logical and not len(logical.x[0]) - 1 == len(logical.x) <= n:
            raise InputError(
                "logical must hold Pauli strings on its own k logical qubits, with "
                f"k <= {n}"
            )

    def to_stim(self) -> Any:
        """Return the gates and the permutation as a ``stim.Circuit``."""
        return stim.Circuit(Operation(self.gates, self.permutation).stim_text())

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        operation = operation_lines(self.gates, self.permutation)
        return latex.formula(*operation, *action_lines(self.logical))


@dataclass(frozen=True, kw_only=True)
class Symmetries:
    """The symmetry group of a code. Its ``order`` does not count Pauli gates.

    If ``complete`` is False, this may be only a subgroup, and the order is a lower
    bound. The ``generators`` give their logical action in the ``logical_basis``, which
    is None for a state.
    """

    order: int
    generators: tuple[Symmetry, ...]
    complete: bool
    logical_basis: Logicals | None

    def __post_init__(self) -> None:
        conform(self)
        sizes = {len(each.gates) for each in self.generators}
        if self.logical_basis:
            sizes.add(len(self.logical_basis.x[0]) - 1)
        if len(sizes) > 1:
            raise InputError("the generators and the logical basis differ in qubits")
        for each in self.generators:
            _check_action(each, self.logical_basis)
        _check_order(self.order, self.generators)

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        relation = "=" if self.complete else r"\ge"
        order = f"|G| {relation} {latex.number(self.order)}"
        count = latex.counted(len(self.generators), "generator")
        lines = [order + latex.text(", Pauli gates aside, with ") + count]
        for k, each in enumerate(self.generators[:_SHOWN_GENERATORS]):
            first, *rest = operation_lines(each.gates, each.permutation, lines=1)
            rest += action_lines(each.logical, lines=1)
            lines += [rf"g_{{{k}}}:\; {first}", *(rf"\qquad {line}" for line in rest)]
        if len(self.generators) > _SHOWN_GENERATORS:
            lines.append(r"\vdots")
        return latex.formula(*lines)


def _check_action(symmetry: Symmetry, basis: Logicals | None) -> None:
    """Raise ``InputError`` unless the gates give the stated logical images.

    Signs aside, a logical operator is fixed by which operators of the basis it
    anticommutes with, so those patterns are compared.
    """
    logical = symmetry.logical
    if basis is None and logical is None:
        return
    if basis is None or logical is None or len(logical.x) != len(basis.x):
        raise InputError("each generator must act on just the qubits of the basis")
    circuit, words, k = symmetry.to_stim(), basis.x + basis.z, len(basis.x)
    images = [str(stim.PauliString(w).after(circuit)).replace("_", "I") for w in words]
    if clashes(images, words) != clashes(logical.x + logical.z, single_letters(k)):
        raise InputError("a generator's gates do not give its logical images")


def _check_order(order: int, generators: Sequence[Symmetry]) -> None:
    """Raise ``InputError`` unless the generators give a group of this order.

    Pauli gates aside, each generator is a permutation of the 3n one-qubit Paulis. On
    many qubits, only the divisibility that Lagrange's theorem requires is checked.
    """
    from sympy.combinatorics import Permutation, PermutationGroup

    moves = [
        Permutation(
            [
                3 * place + digit - 1
                for word, place in zip(each.gates, each.permutation)
                for digit, _ in word_action(word)[1:]
            ]
        )
        for each in generators
    ]
    n = len(generators[0].gates) if generators else 0
    if n <= _COUNTED_QUBITS:
        right = order == PermutationGroup(moves).order()
    else:  # by Lagrange's theorem
        right = order > 0 and 6**n * factorial(n) % order == 0
        right = right and all(order % move.order() == 0 for move in moves)
    if not right:
        raise InputError("the order is not that of the group of these generators")
