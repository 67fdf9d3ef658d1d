"""The one-qubit Clifford group, as matrices, as actions, and over GF(2)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from generator.algebra.fields import conform, require_fields
from generator.algebra.gates import GATES, gate_matrix, gate_words, word_action
from generator.algebra.words import check_word
from generator.display import latex
from generator.display.reprs import short_repr
from generator.errors import InputError, excerpt

_BITS = {"I": (0, 0), "X": (0, 1), "Y": (1, 1), "Z": (1, 0)}  # the paper's (u, v)

Bits = tuple[int, ...]


@dataclass(frozen=True)
class CliffordAction:
    """How a one-qubit Clifford U conjugates the Paulis.

    For k = 1, 2, 3, U sigma_k U^dagger = signs[k - 1] * sigma_{permutation[k - 1]}.

    ``gates`` is a shortest word in H and S for U, first letter first, and ``binary``
    is its matrix in GL(2, F_2).
    """

    gates: str
    permutation: tuple[int, ...]
    signs: tuple[int, ...]
    binary: tuple[Bits, ...]

    def __post_init__(self) -> None:
        conform(self)
        require_fields(self, f"the gates {excerpt(self.gates)}", **_action(self.gates))
        if len(shortest := gate_words()[word_action(self.gates)]) < len(self.gates):
            raise InputError(f"{excerpt(self.gates)} is longer than {shortest!r}")

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        images = (
            rf"{letter} \mapsto {'-' * (sign < 0)}{'IXYZ'[digit]}"
            for letter, digit, sign in zip("XYZ", self.permutation, self.signs)
        )
        # As a product of matrices, the gate that acts first stands on the right.
        product = " ".join(reversed(self.gates)) or "I"
        return latex.formula(*latex.listing(images, 3, start=rf"U = {product}:\quad"))


def _action(gates: str) -> dict[str, Any]:
    """Return the fields of a ``CliffordAction`` that follow from its gates."""
    binary = binary_matrix([gates])
    permutation, signs = zip(*word_action(gates)[1:])
    return {"permutation": permutation, "signs": signs, "binary": binary}


@cache
def clifford_group() -> tuple[Any, ...]:
    """Return the one-qubit Clifford group, with its phases.

    Returns
    -------
    tuple of sympy.ImmutableMatrix
        The 192 exact matrices that H and S generate.

    Examples
    --------
    >>> len(clifford_group())
    192
    """
    generators = [gate_matrix(gate) for gate in GATES]
    group = [generators[0] ** 2]
    seen = set(group)
    for matrix in group:
        for generator in generators:
            product = (generator * matrix).expand()
            if product not in seen:
                seen.add(product)
                group.append(product)
    return tuple(group)


def clifford_actions() -> tuple[CliffordAction, ...]:
    """Return the ways in which one-qubit Cliffords conjugate the Paulis.

    Returns
    -------
    tuple of CliffordAction
        All 24, the identity first.

    Examples
    --------
    >>> clifford_actions()[1]
    CliffordAction(gates='H', permutation=(3, 2, 1), signs=(1, -1, 1), binary=((0, 1), (1, 0)))
    """  # noqa: E501
    return tuple(
        CliffordAction(word, **_action(word)) for word in gate_words().values()
    )


def binary_vector(word: str) -> Bits:
    """Return a Pauli string as a vector over GF(2).

    Parameters
    ----------
    word
        The Pauli string, with no sign.

    Returns
    -------
    tuple of int
        The paper's (u_1, ..., u_n, v_1, ..., v_n), in which Z sets u and X sets v.

    Examples
    --------
    >>> binary_vector("XZ")
    (0, 1, 1, 0)
    """
    u, v = zip(*(_BITS[letter] for letter in check_word(word)))
    return (*u, *v)


def binary_matrix(gates: Sequence[str]) -> tuple[Bits, ...]:
    """Return a local Clifford as a matrix over GF(2).

    Parameters
    ----------
    gates
        For each qubit, a string of the gates H and S, whose first letter acts first.

    Returns
    -------
    tuple of tuple of int
        The rows of the 2n by 2n matrix Q that acts on a ``binary_vector``.

    Examples
    --------
    >>> binary_matrix(["S"])
    ((1, 1), (0, 1))
    """
    if isinstance(gates, str):
        raise InputError("give a list, with a word in H and S for each qubit")
    for each in gates:
        if each.strip("HS"):
            raise InputError(f"{excerpt(each)} is not a word in H and S")
    n = len(gates)
    columns = [
        binary_vector("I" * i + "IXYZ"[word_action(each)[digit][0]] + "I" * (n - 1 - i))
        for digit in (3, 1)
        for i, each in enumerate(gates)
    ]
    return tuple(zip(*columns))
