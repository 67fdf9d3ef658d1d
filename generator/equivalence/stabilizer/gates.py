"""Find a local Clifford operation between two stabilizer codes, by linear algebra."""

from collections.abc import Sequence
from itertools import islice

from generator.algebra.forms import rows_of
from generator.codes.map_spaces import maps_into
from generator.codes.relabellings import bouchet_maps, find_invertible
from generator.costs import codes as costs
from generator.costs.budget import Budget
from generator.equivalence.operation import Operation, gates_of
from generator.states.gf2 import solve
from generator.states.group import Group
from generator.states.stabilizer import StabilizerState

_CANDIDATES = 64  # solutions that are compared, to return one with few gates


def _connected_gates(a: Group, b: Group, no_limit: bool) -> list[str] | None:
    space = maps_into(rows_of(a.basis, a.n), b)
    if len(a.basis) == a.n > 1:
        choices = map(gates_of, islice(bouchet_maps(space), _CANDIDATES))
        return min(choices, key=lambda gates: len("".join(gates)), default=None)
    found = find_invertible(space, Budget.unless(no_limit, costs.MAX_SIFTING))
    return None if found is None else gates_of(found)


def unsigned_gates(a: Group, b: Group, *, no_limit: bool = False) -> list[str] | None:
    """Return gates that map group a onto b, signs aside, or None if none exist."""
    if a.pivot_qubits != b.pivot_qubits or a.components != b.components:
        return None
    gates = [""] * a.n
    for qubits in a.components:
        source, target = (g if len(qubits) == g.n else g.on(qubits) for g in (a, b))
        if len(source.basis) != len(target.basis):
            return None
        if source == target:
            continue
        if (own := _connected_gates(source, target, no_limit)) is None:
            return None
        for qubit, word in zip(qubits, own):
            gates[qubit] = word
    return gates


def find_operation(
    a: StabilizerState,
    b: StabilizerState,
    permutation: Sequence[int],
    *,
    no_limit: bool = False,
) -> Operation | None:
    """Return an operation with this permutation that maps a to b exactly, or None."""
    gates = unsigned_gates(a.group, b.group.on(permutation), no_limit=no_limit)
    if gates is None:
        return None
    return _with_signs(Operation(tuple(gates), tuple(permutation)), a, b)


def _with_signs(
    operation: Operation, a: StabilizerState, b: StabilizerState
) -> Operation:
    """Add a Pauli to an operation that maps ``a`` to ``b`` up to signs."""
    # Reduced generators are unique, so the two lists can differ only in their signs.
    image = operation.on_stabilizers(a)
    wrong = [int(u[0] != v[0]) for u, v in zip(image.generators, b.generators)]
    return operation.flip_signs(solve(zip(b.group.basis, wrong)) or 0)
