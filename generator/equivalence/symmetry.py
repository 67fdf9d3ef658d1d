"""Find the automorphism group of a stabilizer state or code."""

from typing import Any

from generator.algebra.fields import unchecked
from generator.codes.endomorphisms import local_automorphisms
from generator.codes.logical import logical_basis
from generator.equivalence.comparison import matched_operation
from generator.equivalence.operation import Operation, gates_of
from generator.equivalence.stabilizer.automorphisms import code_permutations
from generator.equivalence.stabilizer.encoding import Encoding
from generator.equivalence.stabilizer.local_moves import nearby_gates
from generator.equivalence.stabilizer.parts import split
from generator.equivalence.symmetry_group import Symmetries as Symmetries
from generator.equivalence.symmetry_group import Symmetry as Symmetry
from generator.errors import InputError
from generator.progress import Progress, silent
from generator.readers.conversion import as_state
from generator.states.stabilizer import StabilizerState


def symmetries(
    state: Any,
    *,
    permute: bool = False,
    no_limit: bool = False,
    progress: Progress = silent,
) -> Symmetries:
    """Return the group of local Cliffords that fix a stabilizer state or code.

    Parameters
    ----------
    state
        Stabilizers, a graph or a Clifford circuit, in any form that ``as_state`` takes.
    permute
        Allow permutations of the qubits too.
    no_limit
        Lift the limits on time and memory.
    progress
        Wraps long loops, as ``tqdm.tqdm`` does.

    Returns
    -------
    Symmetries
        The order of the group, Pauli gates aside, and generators with their logical
        action. Unless it is ``complete``, a limit was reached and it is a subgroup.

    Examples
    --------
    >>> five = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]
    >>> symmetries(five).order, symmetries(five, permute=True).order
    (3, 360)
    """
    code = as_state(state)
    if not isinstance(code, StabilizerState):
        raise InputError(
            "symmetries takes stabilizers, a graph or a Clifford circuit, but not a "
            f"dense state ({code})"
        )
    n, order, complete, operations = code.n, 1, True, []
    identity = tuple(range(n))
    parts = split(code.group, code.checks, no_limit=no_limit, progress=progress)
    for part in parts:
        count, found = local_automorphisms(part.group)
        order *= count
        for local_map in found:
            gates = [""] * n
            for qubit, word in zip(part.qubits, gates_of(local_map)):
                gates[qubit] = word
            operations.append(Operation(tuple(gates), identity))
    if permute:
        group = code_permutations(parts)
        order, complete = order * group.order, group.complete
        for moves in progress(group.generators, desc="gates"):
            places = tuple(moves.get(qubit, qubit) for qubit in identity)
            operations.append(
                nearby_gates(code.group, places)
                or matched_operation(code, code, places, no_limit=no_limit)
            )

    basis = logical_basis(code) if len(code.generators) < n else None
    encoding, generators = Encoding(code, basis), []
    for each in map(encoding.with_signs, progress(operations, desc="checking")):
        action = encoding.checked_action(each)
        generators.append(
            unchecked(
                Symmetry, gates=each.gates, permutation=each.permutation, logical=action
            )
        )
    return unchecked(
        Symmetries,
        order=order,
        generators=tuple(generators),
        complete=complete,
        logical_basis=basis,
    )
