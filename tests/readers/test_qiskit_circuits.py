"""Every circuit must give the state of its own ``Statevector``."""

import numpy as np
import pytest
from qiskit import QuantumCircuit, transpile
from qiskit.circuit import Gate, library
from qiskit.circuit.random import random_circuit, random_clifford_circuit
from qiskit.quantum_info import SparsePauliOp, Statevector, random_clifford

from generator import InputError, InputWarning, LimitError, StabilizerState, as_state
from generator.states.dense import to_dense
from tests import oracles


def check(circuit):
    state = as_state(circuit)
    psi = Statevector(circuit).reverse_qargs().data
    if circuit.num_qubits <= 4:
        truth = oracles.coordinates(oracles.projector(psi))
        assert np.allclose(to_dense(state).x, truth, atol=1e-9)
    else:
        assert np.allclose(to_dense(state).x, as_state(psi).x, atol=1e-9)
    return isinstance(state, StabilizerState)


def holding(*operations, n=None):
    n = n or operations[0].num_qubits
    circuit = random_clifford_circuit(n, 8 * n, gates=["h", "s", "x", "cx"], seed=n)
    for operation in operations:
        circuit.append(operation, range(operation.num_qubits)[::-1])
    return circuit


def named(name, *gates):
    inner = QuantumCircuit(1, name=name)
    for gate in gates:
        inner.append(gate, [0])
    return inner.to_gate()


def evolution(labels, time):
    return library.PauliEvolutionGate(SparsePauliOp(labels), time)


# Qiskit 1 defines an evolution as its Trotter step, here a Clifford gate.
EVOLVES_IN_STEPS = "to_matrix" not in vars(library.PauliEvolutionGate)


@pytest.mark.filterwarnings("ignore::scipy.sparse.SparseEfficiencyWarning")
@pytest.mark.parametrize(
    ("circuit", "exact"),
    [
        (holding(*[library.RXXGate(np.pi / 4000)] * 2000), False),
        (holding(library.RZGate(1e-9), n=2), False),
        (holding(evolution(["XI", "ZZ"], np.pi / 4)), EVOLVES_IN_STEPS),
        (holding(evolution(["XIIIIII", "ZZIIIIZ"], np.pi / 4)), False),
        (holding(evolution(["XXIIIII", "ZZIIYIZ"], np.pi / 4)), True),
        (holding(named("w", library.TGate()), n=2), False),
        (holding(named("v", library.XGate()), n=2), True),
        (holding(named("h", library.TGate(), library.TGate()), n=2), True),
        (holding(library.UGate(np.pi / 2, np.pi, -np.pi / 2), n=2), True),
        (holding(library.CXGate(ctrl_state=0), library.GlobalPhaseGate(1)), True),
        (holding(library.SGate().inverse(annotated=True), n=2), True),
        (holding(library.HGate().control(2, annotated=True)), False),
        (holding(library.PauliGate("XYZIIXZ")), True),
        (holding(library.PermutationGate([2, 0, 1, 4, 6, 5, 3])), True),
        (holding(library.LinearFunction(np.tri(7, dtype=bool))), True),
        (holding(random_clifford(7, seed=1)), True),
        (holding(holding(library.ECRGate(), n=5).to_instruction()), True),
    ],
)
def test_the_exact_path_needs_proof(circuit, exact):
    assert check(circuit) == exact


def test_random_circuits():
    for seed in range(25):
        check(random_circuit(3, 2, seed=seed))
        assert check(random_clifford_circuit(3, 20, seed=seed))


def test_wide_circuits():
    circuit = QuantumCircuit(40)
    circuit.h(0)
    circuit.cx(0, range(1, 40))
    circuit = transpile(circuit, basis_gates=["rz", "sx", "cz"])
    assert as_state(circuit) == as_state(oracles.ghz(40))
    circuit.t(3)
    with pytest.raises(LimitError, match="'t' is not proved"):
        as_state(circuit)


def test_a_layout_is_reported():
    circuit = QuantumCircuit(2)
    circuit.h(0)
    moved = transpile(circuit, coupling_map=[[0, 1]], initial_layout=[1, 0])
    with pytest.warns(InputWarning, match=r"end on \[1, 0\]"):
        assert as_state(moved) == as_state(["ZI", "IX"])


class Broken(Gate):
    def __array__(self, dtype=None, copy=None):
        raise KeyError("no matrix")


@pytest.mark.parametrize("gate", [Gate("x", 1, []), Broken("b", 1, [])])
def test_no_foreign_exception_escapes(gate):
    with pytest.raises(InputError):
        as_state(holding(gate, n=2))
