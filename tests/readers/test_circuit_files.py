"""Circuits as people save them: with measurements, and in Braket's dialect."""

import numpy as np
import pytest
from qiskit import QuantumCircuit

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
