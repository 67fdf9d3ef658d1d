"""Objects of the real libraries, on states with no symmetry among the qubits."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import qutip
import stim
from qiskit import QuantumCircuit, quantum_info

from generator import InputError, as_state
from generator.states.dense import to_dense
from tests import oracles

GENERATORS = ["XXI", "-ZZI", "-IIY"]
CIRCUIT = stim.Circuit("H 0\nCX 0 1\nX 1\nH 2\nS_DAG 2")


def qiskit_circuit():
    circuit = QuantumCircuit(3)
    circuit.h([0, 2])
    circuit.cx(0, 1)
    circuit.barrier()
    circuit.x(1)
    circuit.sdg(2)
    return circuit


def simulator():
    result = stim.TableauSimulator()
    result.do(CIRCUIT)
    return result


KET = qutip.tensor(
    qutip.bell_state("10"), (qutip.basis(2, 0) - 1j * qutip.basis(2, 1)).unit()
)
OBJECTS = {
    "qiskit circuit": qiskit_circuit(),
    "Statevector": quantum_info.Statevector(qiskit_circuit()),
    "DensityMatrix": quantum_info.DensityMatrix(qiskit_circuit()),
    "StabilizerState": quantum_info.StabilizerState(qiskit_circuit()),
    "Clifford": quantum_info.Clifford(qiskit_circuit()),
    "PauliList": quantum_info.PauliList(["IXX", "-IZZ", "-YII"]),
    "ket": KET,
    "bra": KET.dag(),
    "operator": KET.proj(),
    "stim circuit": CIRCUIT,
    "Tableau": CIRCUIT.to_tableau(),
    "TableauSimulator": simulator(),
    "PauliStrings": CIRCUIT.to_tableau().to_stabilizers(),
    "text": "XXI, -ZZI, -IIY",
}


def x_of(value, **options):
    return to_dense(as_state(value, **options)).x


@pytest.mark.parametrize("name", OBJECTS)
def test_qubit_0_is_our_qubit_0(name):
    assert np.allclose(
        x_of(OBJECTS[name]), oracles.coordinates(oracles.code_density(GENERATORS))
    )


def test_stims_default_vector_is_little_endian_single_precision():
    x = x_of(simulator().state_vector(), endian="little")
    assert np.allclose(
        x, oracles.coordinates(oracles.code_density(GENERATORS)), atol=1e-6
    )


def test_a_qiskit_circuit_that_is_no_clifford():
    circuit = QuantumCircuit(2)
    circuit.rx(2, 0)
    assert x_of(circuit)[0b1000] == pytest.approx(-np.sin(2))


def test_graphs_keep_every_vertex_in_sorted_order():
    graph = nx.Graph([(30, 10)])
    graph.add_nodes_from([40, 20])
    with pytest.warns(UserWarning, match="sorted order"):
        assert as_state(graph) == as_state(["XIZI", "IXII", "ZIXI", "IIIX"])


def test_fractions():
    assert np.allclose(x_of([Fraction(3, 5), Fraction(4, 5)]), [1, 0.96, 0, -0.28])


def measured():
    circuit = qiskit_circuit()
    circuit.measure_all()
    circuit.x(0)
    return circuit


def with_reset():
    inner, circuit = QuantumCircuit(1), qiskit_circuit()
    inner.reset(0)
    circuit.append(inner.to_instruction(), [0])
    return circuit


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (measured(), "'measure' is not a unitary"),
        (with_reset(), "'reset' is not a unitary"),
        (quantum_info.Operator(np.eye(2) / 2), "not a state"),
        (quantum_info.Statevector(np.eye(8)[0], dims=(2, 4)), "dimensions"),
        (qutip.basis(3, 0), "size 3"),
        (qutip.to_super(qutip.sigmax()), "not a state"),
        (stim.Circuit("H 0\nM 0\nH 0"), "not unitary"),
        (stim.Circuit("X_ERROR(0.1) 0"), "not unitary"),
        (stim.Circuit("CX sweep[0] 0"), "not unitary"),
        (stim.Circuit("REPEAT 1000000000000 {\nH 0\n}"), "limit"),
        (stim.PauliString("iXX"), "imaginary"),
        (stim.PauliString("i__"), "imaginary"),
        (qutip.enr_fock([2, 2, 2], 1, [0, 1, 0]), "not one of qubits"),
        ([10**400, 0], "expected numbers"),
        (nx.DiGraph([(0, 1)]), "undirected"),
        (nx.Graph([(0, 0)]), "loop"),
        (nx.Graph([(0, "a")]), "sorted"),
        (nx.Graph(), "no qubit"),
        ([[1, 0], [0]], "equal length"),
        ([], "size 0"),
        (None, "NoneType"),
        (np.ones((2, 2, 2)), "shape"),
        (np.ones(2**13), "limit"),
    ],
)
def test_what_is_no_state(value, cause):
    with pytest.raises(InputError, match=cause):
        as_state(value)


@pytest.mark.parametrize("edges", [[(0, 1), (1, 2)], [(0, 1), (1, 2), (0, 2)]])
def test_a_list_of_edges_is_told_how_to_become_a_graph(edges):
    with pytest.raises(InputError, match=r'edges of a graph, pass {"edges"'):
        as_state(edges)
    assert as_state({"edges": edges}).n == 3
