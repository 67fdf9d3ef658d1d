"""How H, S and rotations about Z act on Paulis, derived in SymPy from the matrices.

Nothing here knows the sign rule of the forms, so it can serve as a check on it.
"""

from functools import cache
from typing import Any

GATES = ("H", "S")

# For each of I, X, Y, Z in turn: the digit and the sign of its image U P U^dagger.
Action = tuple[tuple[int, int], ...]


@cache
def pauli_matrices() -> tuple[Any, ...]:
    """Return i, X, Y and Z as SymPy matrices."""
    from sympy import I, ImmutableMatrix

    entries = ([1, 0, 0, 1], [0, 1, 1, 0], [0, -I, I, 0], [1, 0, 0, -1])
    return tuple(ImmutableMatrix(2, 2, matrix) for matrix in entries)


def gate_matrix(gate: str) -> Any:
    """Return h or S as a SymPy matrix."""
    from sympy import I, ImmutableMatrix, sqrt

    if gate == "H":
        return ImmutableMatrix([[1, 1], [1, -1]]) / sqrt(2)
    return ImmutableMatrix([[1, 0], [0, I]])


def _signed_paulis() -> dict[Any, tuple[int, int]]:
    paulis = enumerate(pauli_matrices())
    return {sign * p: (digit, sign) for digit, p in paulis for sign in (1, -1)}


@cache
def gate_action(gate: str) -> Action:
    """Return the signed permutation by which H or S conjugates the Paulis.

    >>> gate_action("H")
    ((0, 1), (3, 1), (2, -1), (1, 1))
    """
    matrix, signed = gate_matrix(gate), _signed_paulis()
    return tuple(signed[matrix * pauli * matrix.H] for pauli in pauli_matrices())


@cache
def turn_action() -> Action:
    """Return the derivative at t = 0 of the action of exp(-i t Z / 2) on the Paulis.

    A sign of 0 means that the Pauli is sent to zero.

    >>> turn_action()
    ((0, 0), (2, 1), (1, -1), (0, 0))
    """
    from sympy import I

    paulis = pauli_matrices()
    signed = {0 * paulis[0]: (0, 0)} | _signed_paulis()
    return tuple(signed[(paulis[3] * p - p * paulis[3]) / (2 * I)] for p in paulis)


@cache
def word_action(gates: str) -> Action:
    """Return the action of a word in H and S, whose first letter is applied first."""
    action: Action = tuple((digit, 1) for digit in range(4))
    for gate in gates:
        step = gate_action(gate)
        action = tuple(
            (step[digit][0], sign * step[digit][1]) for digit, sign in action
        )
    return action


@cache
def gate_words() -> dict[Action, str]:
    """Map each of the 24 actions to a shortest word in H and S that gives it."""
    words = {word_action(""): ""}
    queue = [""]
    for head in queue:
        for gate in GATES:
            if word_action(head + gate) not in words:
                words[word_action(head + gate)] = head + gate
                queue.append(head + gate)
    return words
