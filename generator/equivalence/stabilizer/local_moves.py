"""Find the gates that undo a permutation of a few qubits of a large code.

The linear system of a whole code on a thousand qubits takes seconds, and a code can
have hundreds of qubits that may be exchanged. Such an exchange usually needs gates only
on the qubits that move, which gives a far smaller system.
"""

from collections.abc import Sequence

from generator.attempts import attempt
from generator.codes.map_spaces import maps_undoing
from generator.codes.relabellings import find_invertible
from generator.costs import codes as costs
from generator.costs.budget import Budget
from generator.equivalence.operation import Operation, gates_of
from generator.states.group import Group

SMALL_CODE = 64  # qubits, up to which the system of a whole code needs no shortcut
MOST_MOVED = 128  # qubits that move, past which the shortcut is no quicker


def nearby_gates(group: Group, places: Sequence[int]) -> Operation | None:
    """Return an operation that keeps a group, with gates only on qubits that move.

    Its permutation is ``places``, and signs are ignored. A result of None proves
    nothing: the shortcut may not have been tried, or other qubits may need gates too.
    """
    moves = {qubit: place for qubit, place in enumerate(places) if qubit != place}
    if group.n <= SMALL_CODE or not 0 < len(moves) <= MOST_MOVED:
        return None
    with attempt("gates on just the qubits that move"):
        space = maps_undoing(group, moves)
        if space and (found := find_invertible(space, Budget(costs.NEARBY_SIFTING))):
            gates = dict(zip(moves, gates_of(found)))
            return Operation(
                tuple(gates.get(qubit, "") for qubit in range(group.n)), tuple(places)
            )
    return None
