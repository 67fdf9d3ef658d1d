"""Circuits as people save them: with measurements, and in Braket's dialect."""

import numpy as np
import pytest
from qiskit import QuantumCircuit
from scipy.linalg import block_diag, expm

from generator import InputError, InputWarning, as_state

QASM = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[2];\ncreg c[2];\n'


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        ("H 0\nCX 0 1\nM 0 1", "XX,ZZ"),
        ("H 0\nCX 0 1\nMX 0\nX 1\nMR(0.1) 1\nDETECTOR rec[-1]\nTICK", "XX,-ZZ"),
        ("H 0\nMPP X0*Z1\nM !2\nOBSERVABLE_INCLUDE(0) rec[-1]", "XII,IZI,IIZ"),
        (QASM + "h q[0];\nmeasure q[0] -> c[0];\nx q[1];\nbarrier q;", "XI,-IZ"),
    ],
)
def test_closing_measurements(read, check, text, truth):
    check(read(text, warns="state before them"), truth)


@pytest.mark.parametrize(
    "text",
    [
        "H 0\nM 0\nCX rec[-1] 1",
        "H 0\nM 0\nREPEAT 2 {\nH 0\n}",
        "REPEAT 2 {\nH 0\nM 0\n}",
        "H 0\nMPP X0*X1\nH 1",
        "H 0\nHERALDED_ERASE(0.5) 0",
        "H 0\nX_ERROR(0.1) 0\nM 0",
        QASM + "h q[0];\nmeasure q[0] -> c[0];\nif (c == 1) x q[1];",
        QASM + "h q[0];\nif (c == 1) measure q[0] -> c[0];",
    ],
)
def test_a_measurement_that_matters_is_refused(read, text):
    with pytest.raises(InputError, match="closing measurements"):
        read(text)


def test_the_users_circuit_keeps_its_measurements(check):
    circuit = QuantumCircuit(2)
    circuit.ry(2 * np.arccos(0.6), 0)
    circuit.measure_all()
    with pytest.warns(InputWarning, match="state before them"):
        check(as_state(circuit), [0.6, 0, 0.8, 0])
    assert circuit.count_ops()["measure"] == 2


X, Y, Z = (
    np.array(m) for m in ([[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]])
)
A, B, C = 0.3, 0.5, 0.7
PHASE = np.exp(1j * A)
V = np.array([[1 + 1j, 1 - 1j], [1 - 1j, 1 + 1j]]) / 2


def axis(angle):
    return np.cos(angle) * X + np.sin(angle) * Y


def turn(generator, angle):
    return expm(-0.5j * angle * generator)


def swap_with(phase):
    return block_diag(1, phase * X, 1)


BRAKET = {
    "i": np.eye(2),
    "si": np.diag([1, -1j]),
    "ti": np.diag([1, (1 - 1j) / 2**0.5]),
    "v": V,
    "vi": V.conj(),
    f"phaseshift({A})": np.diag([1, PHASE]),
    f"gpi({A})": axis(A),
    f"gpi2({A})": turn(axis(A), np.pi / 2),
    f"prx({A}, {B})": turn(axis(B), A),
    "cnot": block_diag(1, 1, X),
    "cv": block_diag(1, 1, V),
    f"cphaseshift({A})": np.diag([1, 1, 1, PHASE]),
    f"cphaseshift00({A})": np.diag([PHASE, 1, 1, 1]),
    f"cphaseshift01({A})": np.diag([1, PHASE, 1, 1]),
    f"cphaseshift10({A})": np.diag([1, 1, PHASE, 1]),
    "iswap": swap_with(1j),
    f"pswap({A})": swap_with(PHASE),
    "ecr": (np.kron(X, np.eye(2)) - np.kron(Y, X)) / 2**0.5,
    f"xx({A})": turn(np.kron(X, X), A),
    f"yy({A})": turn(np.kron(Y, Y), A),
    f"zz({A})": turn(np.kron(Z, Z), A),
    f"xy({A})": turn(np.kron(X, X) + np.kron(Y, Y), -A / 2),
    f"ms({A}, {B}, {C})": turn(np.kron(axis(A), axis(B)), C),
    "ccnot": block_diag(np.eye(6), X),
}


@pytest.mark.parametrize("gate", BRAKET)
def test_brakets_gates_with_their_phases(read, check, gate):
    controlled = block_diag(np.eye(len(BRAKET[gate])), BRAKET[gate])
    n = len(controlled).bit_length() - 1
    lines, psi = ["OPENQASM 3.0;", f"qubit[{n}] q;"], np.ones(1)
    for k in range(n):
        lines += [f"rx({k + 1}) q[{k}];", f"ry(0.4) q[{k}];"]
        psi = np.kron(psi, (turn(Y, 0.4) @ turn(X, k + 1))[:, 0])
    lines.append(f"ctrl @ {gate} {', '.join(f'q[{k}]' for k in range(n))};")
    check(read("\n".join(lines)), controlled @ psi)


def test_brakets_programs(read, check):
    head = "OPENQASM 3.0;\nqubit[2] v;\nh v[0];\n"
    result = "#pragma braket result state_vector"
    assert read(f"{head}cnot v[0], v[1];\n{result}") == as_state("XX,ZZ")
    check(read(head + "gate cnot a, b { x b; }\ncnot v[0], v[1];"), "XI,-IZ")
    with pytest.raises(InputError, match="bit_flip"):
        read(head + "#pragma braket noise bit_flip(0.1) v[0]")
    with pytest.raises(InputError, match=r"4,0.*foo"):
        read(head + "foo v[0];")


def test_the_parameters_of_a_defined_gate_keep_their_order(read, check):
    for head in ("OPENQASM 3;\nqubit[1] r;", "OPENQASM 2.0;\nqreg r[1];"):
        gate = "gate g(theta, phi) q { U(theta, 0, 0) q; U(0, 0, 2.e0*phi) q; }"
        check(read(f"{head}\n{gate}\ng(1, 2) r[0];"), (turn(Z, 4) @ turn(Y, 1))[:, 0])
