"""Find the state that a Qiskit circuit makes, exactly if each gate is proved Clifford.

Qiskit's own ``Clifford(circuit)`` is no such proof. It rounds small angles away, takes
a Trotter step for an evolution, and knows gates by their names. Here a gate means what
it does to a ``Statevector``: its matrix if it has one, and else its definition.
"""

import warnings
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import stim
from qiskit import circuit as circuits
from qiskit.circuit import library
from qiskit.quantum_info import Clifford, Operator, SparsePauliOp, Statevector
from qiskit.synthesis import LieTrotter, SuzukiTrotter

from generator.errors import InputError, InputWarning, LimitError
from generator.readers.arrays import Table, dense_state
from generator.readers.circuits import BEFORE_MEASUREMENTS, ONLY_GATES, from_tableau
from generator.readers.notes import noted
from generator.readers.options import Options, check_qubits
from generator.states.dense import MAX_QUBITS, State

_MATRIX_QUBITS = 6  # of a gate whose matrix is tested
_COMPOSITE_QUBITS = 3  # up to here a definition is tested whole, as T T is Clifford
_GATE_ERROR = 1e-13  # allows for the rounding of an angle such as pi/2
_TOTAL_ERROR = 1e-10

_Step = tuple[Any, list[int]]  # an operation and its qubits


class _UnprovedError(Exception):
    """Holds the name of a gate that is not proved to be Clifford."""


def _has_matrix(operation: Any) -> bool:
    own = getattr(type(operation), "to_matrix", circuits.Gate.to_matrix)
    return hasattr(operation, "__array__") or own is not circuits.Gate.to_matrix


def _is_conditional(operation: Any) -> bool:
    """Return True for a conditional operation of Qiskit 1. Qiskit 2 uses a block."""
    return getattr(operation, "condition", None) is not None


def _steps(circuit: Any, qubits: Sequence[int]) -> Iterator[_Step]:
    places = dict(zip(circuit.qubits, qubits))
    for instruction in circuit.data:
        if not isinstance(instruction.operation, circuits.Barrier | circuits.Delay):
            yield instruction.operation, [places[q] for q in instruction.qubits]


def _check_unitary(circuit: Any, places: Sequence[int], used: set[int]) -> None:
    """Raise InputError unless each step is a gate, or resets qubits not yet used."""
    for operation, qubits in _steps(circuit, places):
        conditional = _is_conditional(operation)
        opening = not conditional and used.isdisjoint(qubits)
        if isinstance(operation, circuits.Reset) and opening:
            continue
        if (isinstance(operation, library.Initialize) and opening) or (
            not conditional and _has_matrix(operation)
        ):
            used.update(qubits)
        elif conditional or getattr(operation, "definition", None) is None:
            raise InputError(
                f"the circuit's {operation.name!r} is not a unitary gate; {ONLY_GATES}"
            )
        else:
            _check_unitary(operation.definition, qubits, used)


def _resets(operation: Any) -> bool:
    """Return True if an instruction has a reset in it, so that it has no matrix."""
    if isinstance(operation, circuits.Reset | library.Initialize):
        return True
    if isinstance(operation, circuits.Gate) or _has_matrix(operation):
        return False
    inner = getattr(operation, "definition", None)
    return inner is not None and any(_resets(each.operation) for each in inner.data)


@lru_cache(maxsize=1024)
def _matrix_tableau(entries: bytes, n: int) -> tuple[Any, float]:
    """Return the Clifford tableau that Stim finds for a matrix, and its error.

    The error is the largest entry of U P - P' U, where P is an X or a Z on one qubit
    and P' its image under the tableau. If Stim finds none, the result is (None, 1.0).
    """
    matrix = np.frombuffer(entries, dtype=complex).reshape(2**n, 2**n)
    try:
        tableau = stim.Tableau.from_unitary_matrix(matrix, endian="little")
    except ValueError:
        return None, 1.0
    gaps = []
    for qubit in range(n):
        for letter in "XZ":
            pauli = stim.PauliString("_" * qubit + letter + "_" * (n - 1 - qubit))
            before, after = (
                each.to_unitary_matrix(endian="little")
                for each in (pauli, tableau(pauli))
            )
            gaps.append(np.abs(matrix @ before - after @ matrix).max())
    return tableau, float(max(gaps))


def clifford_tableau(clifford: Any) -> Any:
    """Convert a Qiskit ``Clifford`` to a Stim tableau."""
    xs, zs = (
        [stim.PauliString(label[0] + label[:0:-1]) for label in labels]
        for labels in (clifford.to_labels(mode="D"), clifford.to_labels(mode="S"))
    )
    return stim.Tableau.from_conjugated_generators(xs=xs, zs=zs)


def _is_its_definition(operation: Any) -> bool:
    """Return True if a gate too wide to test is known to equal its definition."""
    if type(operation) is library.PauliEvolutionGate:
        parts = operation.operator
        parts = parts if isinstance(parts, list) else [parts]
        if type(operation.synthesis) in (LieTrotter, SuzukiTrotter) and all(
            isinstance(part, SparsePauliOp) for part in parts
        ):
            paulis = SparsePauliOp.sum(parts).paulis
            return all(paulis.commutes(pauli).all() for pauli in paulis)
    return type(operation) is library.PauliGate or not _has_matrix(operation)


def _tableaux(steps: Iterator[_Step]) -> Iterator[tuple[Any, list[int], float]]:
    """Yield (tableau, qubits, error) for each gate, or raise ``_UnprovedError``."""
    for operation, qubits in steps:
        tested = _MATRIX_QUBITS if _has_matrix(operation) else _COMPOSITE_QUBITS
        if isinstance(operation, circuits.Reset):
            continue  # its qubit is fresh
        if isinstance(operation, library.Initialize) and not (
            isinstance(operation.params[0], str) or len(operation.params) == 1
        ):
            raise _UnprovedError(operation.name)  # of a vector, not of a label
        if _resets(operation):
            yield from _tableaux(_steps(operation.definition, qubits))
        elif type(operation) is Clifford:
            yield clifford_tableau(operation), qubits, 0.0
        elif type(operation) is library.PermutationGate:
            bits = Clifford.from_permutation(operation)
            yield clifford_tableau(Clifford(bits)), qubits, 0.0
        elif 0 < len(qubits) <= tested:
            matrix = np.ascontiguousarray(Operator(operation).data, dtype=complex)
            tableau, error = _matrix_tableau(matrix.tobytes(), len(qubits))
            if not error <= _GATE_ERROR:
                raise _UnprovedError(operation.name)
            yield tableau, qubits, error
        elif _is_its_definition(operation):
            yield from _tableaux(_steps(operation.definition, qubits))
        elif qubits:  # a gate on no qubit is a global phase
            raise _UnprovedError(operation.name)


def _tableau(circuit: Any) -> Any:
    simulator, total = stim.TableauSimulator(), 0.0
    simulator.set_num_qubits(circuit.num_qubits)
    for tableau, qubits, error in _tableaux(_steps(circuit, range(circuit.num_qubits))):
        simulator.do_tableau(tableau, qubits)
        if (total := total + error) > _TOTAL_ERROR:
            raise _UnprovedError("sum of small angles")
    return simulator.current_inverse_tableau().inverse()


def _warn_of_layout(circuit: Any) -> None:
    places = circuit.layout and circuit.layout.final_index_layout()
    if places and places != list(range(circuit.num_qubits)):
        warnings.warn(
            "the circuit is transpiled, and is read on its physical qubits; those of "
            f"the original circuit end on {places}",
            InputWarning,
            stacklevel=2,
        )


def _without_closing_measurements(circuit: Any) -> Any:
    """Return the circuit without the measurements that come last on their qubits."""
    steps = []
    busy: set[Any] = set()
    for step in reversed(circuit.data):
        measures = isinstance(step.operation, circuits.Measure)
        closing = measures and busy.isdisjoint(step.qubits)
        if closing and not _is_conditional(step.operation):
            continue
        if not isinstance(step.operation, circuits.Barrier | circuits.Delay):
            busy.update(step.qubits)
        steps.append(step)
    kept = circuit.copy_empty_like()
    for step in reversed(steps):
        kept.append(step)
    return kept


def circuit_state(circuit: Any, options: Options) -> State:
    """Return the state that a circuit makes from |0...0>, before final measurements."""
    check_qubits(circuit.num_qubits)
    if "measure" not in circuit.count_ops():
        return _unitary_state(circuit, options)
    state = _unitary_state(_without_closing_measurements(circuit), options)
    return noted(state, [BEFORE_MEASUREMENTS])


def _unitary_state(circuit: Any, options: Options) -> State:
    _check_unitary(circuit, range(circuit.num_qubits), set())
    if circuit.parameters:
        raise InputError("the circuit has unbound parameters")
    _warn_of_layout(circuit)
    try:
        return from_tableau(_tableau(circuit), options)
    except _UnprovedError as gate:
        if circuit.num_qubits > MAX_QUBITS:
            raise LimitError(
                f"the circuit's {str(gate)!r} is not proved to be a Clifford gate, and "
                f"its {circuit.num_qubits} qubits are over the limit of {MAX_QUBITS} "
                "for a dense state"
            ) from None
    return dense_state(Table.of(Statevector(circuit).data), options)
