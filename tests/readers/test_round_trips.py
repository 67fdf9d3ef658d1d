"""What the real libraries print or save reads as the object itself does."""

import gzip
import io
import json
from pathlib import Path

import cirq
import networkx as nx
import numpy as np
import pytest
import qutip
import rustworkx
import scipy.io
import scipy.sparse
import stim
from qiskit import QuantumCircuit, qasm2, qasm3, quantum_info
from qiskit.circuit import library

from generator import InputError, as_state, css_code, read_state, read_states
from tests import oracles

GENERATORS = "XXI,-ZZI,-IIY"
HX = np.array([[1, 1, 1, 1, 0], [0, 0, 1, 1, 1]])
HZ = np.array([[1, 1, 0, 0, 0], [0, 1, 1, 0, 1]])
CSS = "XXXXI,IIXXX,ZZIII,IZZIZ"


def saved(write, *arguments, **options):
    file = io.BytesIO()
    write(file, *arguments, **options)
    return file.getvalue()


def big_endian(circuit):
    return quantum_info.Statevector(circuit).reverse_qargs().data


def clifford_circuit():
    circuit = QuantumCircuit(3)
    circuit.h([0, 2])
    circuit.cx(0, 1)
    circuit.x(1)
    circuit.sdg(2)
    return circuit


@pytest.mark.parametrize("spell", [str, repr])
def test_what_qiskit_prints(read, check, rng, spell):
    psi = oracles.random_vector(rng, 3)
    vector = quantum_info.Statevector(psi).reverse_qargs()
    for value in (vector, quantum_info.DensityMatrix(vector)):
        check(read(spell(value)), psi, 1e-7)
    clifford = quantum_info.Clifford(clifford_circuit())
    paulis = quantum_info.PauliList(clifford.to_labels(mode="S"))
    state = quantum_info.StabilizerState(clifford)
    for value in (clifford, state, clifford.to_dict(), list(paulis)):
        check(read(spell(value)), GENERATORS)
    check(read(repr(paulis)), GENERATORS)
    check(as_state(list(paulis)), GENERATORS)
    with pytest.raises(InputError, match="shortened"):
        read(spell(quantum_info.random_density_matrix(64, seed=1)))


def test_qiskits_dict_of_amplitudes(read, check, rng):
    psi = oracles.random_vector(rng, 2)
    amplitudes = quantum_info.Statevector(psi).reverse_qargs().to_dict()
    for value in (amplitudes, repr(amplitudes)):
        check(as_state(value, endian="little"), psi)
        with pytest.warns(UserWarning, match="endian="):
            as_state(value)


@pytest.mark.parametrize("dumps", [qasm2.dumps, qasm3.dumps])
def test_openqasm(read, check, dumps):
    circuit = clifford_circuit()
    assert read(dumps(circuit)) == as_state(GENERATORS)
    circuit.rzz(0.3, 0, 2)
    circuit.sx(1)
    circuit.append(library.RYGate(0.7).control(2, annotated=False), [2, 0, 1])
    check(read(dumps(circuit)), psi := big_endian(circuit))
    circuit.measure_all()
    check(read(dumps(circuit), warns="before them"), psi)
    circuit.h(1)
    with pytest.raises(InputError, match="'measure' is not a unitary"):
        read(dumps(circuit))


def test_openqasm_means_what_it_says(read, check, tmp_path, monkeypatch):
    head = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[2];\n'
    check(read(head + "gate swap a,b { x a; }\nswap q[0],q[1];"), "-ZI,IZ")
    monkeypatch.chdir(tmp_path)
    Path("mine.inc").write_text("gate mine a { x a; }")
    for text, cause in [
        (head + 'include "mine.inc";', "mine.inc"),
        (head + "foo q[0];", "foo"),
        ("OPENQASM 3;\nqubit[2] q;\nh q[0", "OpenQASM"),
    ]:
        with pytest.raises(InputError, match=cause):
            read(text)
    monkeypatch.setattr("generator.readers.files.qasm.find_spec", lambda name: None)
    with pytest.raises(InputError, match="extra `qasm`"):
        read(head)


def test_qiskit_circuits_that_open_with_resets(check, rng):
    for start in ("r1", 2, oracles.random_vector(rng, 2)):
        circuit = QuantumCircuit(3)
        circuit.reset(1)
        circuit.initialize(start, [2, 0])
        circuit.append(library.SGate().control(1, annotated=True), [1, 0])
        circuit.h(1)
        circuit.cx(0, 1)
        check(as_state(circuit), big_endian(circuit))
        circuit.initialize("1", [1])
        with pytest.raises(InputError, match="not a unitary"):
            as_state(circuit)
    wide = QuantumCircuit(20)
    wide.initialize("0" * 19 + "+")
    assert "+X" + "I" * 19 in as_state(wide).generators


@pytest.mark.parametrize("spell", [str, repr])
def test_what_qutip_numpy_and_stim_print(read, check, rng, spell):
    psi = oracles.random_vector(rng, 3)
    ket = qutip.Qobj(psi, dims=[[2] * 3, [1] * 3])
    pairs = np.stack([ket.proj().full().real, ket.proj().full().imag], axis=-1)
    for value in (ket, ket.dag(), ket.proj(), list(psi), pairs, pairs.tolist()):
        check(read(spell(value)), psi, 1e-7)
    circuit = stim.Circuit("RX[a#b] 0\nCX 0 1\nX 1\nRY 2\nZ 2")
    tableau = stim.Circuit("H 0 2\nCX 0 1\nX 1\nS_DAG 2").to_tableau()
    for value in (circuit, tableau, tableau.to_stabilizers()):
        check(read(spell(value)), GENERATORS)
        check(as_state(value), GENERATORS)
    with pytest.raises(InputError, match="not all 2"):
        read(spell(qutip.tensor(qutip.basis(2, 0), qutip.basis(4, 0))))


def test_pauli_strings_of_stim_and_cirq(read, check):
    check(as_state(list(map(stim.PauliString, ["XX", "-Z0*Z1", "-Y2"]))), GENERATORS)
    a, b, c = cirq.LineQubit.range(3)
    strings = [cirq.X(a) * cirq.X(b), -cirq.Z(a) * cirq.Z(b), -cirq.Y(c)]
    grid = dict(zip((a, b, c), cirq.GridQubit.rect(1, 3, top=4)))
    check(as_state(strings), GENERATORS)
    check(as_state([each.dense([a, b, c]) for each in strings]), GENERATORS)
    check(as_state([each.map_qubits(grid) for each in strings]), GENERATORS)
    check(read("\n".join(map(str, strings))), GENERATORS)
    check(as_state(cirq.X(a)), "X")
    psi = np.array([0.6, 0.48j, 0, -0.64])
    check(read(cirq.dirac_notation(psi)), psi)
    for value in ([0.5 * cirq.X(a)], cirq.Circuit(cirq.H(a))):
        with pytest.raises(InputError, match=r"coefficient|Circuit"):
            as_state(value)


def test_graphs(read, tmp_path):
    graph = nx.gnp_random_graph(13, 0.4, seed=5)
    truth = as_state(oracles.graph_generators(graph))
    for write in (
        nx.write_graph6,
        nx.write_sparse6,
        nx.write_graphml,
        nx.write_edgelist,
    ):
        write(graph, tmp_path / "graph")
        assert read_state(tmp_path / "graph") == truth
    with pytest.warns(UserWarning, match="sorted order"):
        assert as_state(nx.read_edgelist(tmp_path / "graph")) == truth
    assert read(str(graph.edges)) == read(repr(graph.edges)) == truth
    assert read(saved(scipy.io.mmwrite, nx.to_scipy_sparse_array(graph))) == truth
    other = rustworkx.networkx_converter(graph)
    assert as_state(other) == truth
    rustworkx.write_graphml(rustworkx.generators.path_graph(12), str(tmp_path / "path"))
    assert read_state(tmp_path / "path") == as_state(
        oracles.graph_generators(nx.path_graph(12))
    )
    nx.set_edge_attributes(graph, 2, "weight")
    with pytest.warns(UserWarning, match="weights"):
        assert as_state(graph) == truth
    other = rustworkx.PyGraph()
    other.extend_from_edge_list([(0, 1), (1, 0)])
    with pytest.raises(InputError, match="twice"):
        as_state(other)


def alist(matrix):
    lists = [np.flatnonzero(each) + 1 for each in (*matrix.T, *matrix)]
    most = matrix.sum(axis=0).max(), matrix.sum(axis=1).max()
    rows = [matrix.T.shape, most, matrix.sum(axis=0), matrix.sum(axis=1), *lists]
    return "\n".join(" ".join(map(str, row)) for row in rows).encode()


WRITERS = {
    "text": lambda h: saved(np.savetxt, h),
    "npy": lambda h: saved(np.save, h.astype(bool)),
    "npz": lambda h: saved(np.savez, h),
    "sparse npz": lambda h: saved(scipy.sparse.save_npz, scipy.sparse.csr_array(h)),
    "mtx": lambda h: saved(scipy.io.mmwrite, scipy.sparse.coo_array(h)),
    "mat": lambda h: saved(scipy.io.savemat, {"H": scipy.sparse.csc_array(h * 1.0)}),
    "alist": alist,
    "alist, rows first": lambda h: alist(h.T),
    "gzip": lambda h: gzip.compress(saved(np.savetxt, h)),
}


@pytest.mark.parametrize("name", WRITERS)
def test_two_matrices_of_checks(check, tmp_path, name):
    x, z = tmp_path / "x+1", tmp_path / "z"
    x.write_bytes(WRITERS[name](HX))
    z.write_bytes(WRITERS[name](HZ))
    check(read_state(f"{x}+{z}"), CSS)
    check(css_code(x, str(z)), CSS)
    with pytest.raises(InputError, match=r"HX\+HZ"):
        read_state(x)


def test_the_checks_show_which_way_an_alist_goes(read, check, tmp_path):
    def both(hx, hz, write=alist, **options):
        (tmp_path / "x").write_bytes(alist(np.array(hx)))
        (tmp_path / "z").write_bytes(write(np.array(hz)))
        return read_state(f"{tmp_path}/x+{tmp_path}/z", **options)

    check(both(HX.T, HZ, WRITERS["text"]), CSS)
    check(
        read(alist(np.eye(4, 2, dtype=int)), name="a.alist", kind="check-matrix"),
        "XI,IX",
    )
    ones = np.ones((4, 2), dtype=int)
    with pytest.warns(UserWarning, match="rows first.*qubits="):
        check(both(ones, ones), "XXXX,ZZZZ")
    check(both(ones, ones, qubits=2), "XX,ZZ")
    with pytest.warns(UserWarning, match="more checks than columns.*anticommute"):
        check(both(ones[:3], ones[:3]), "XX,ZZ")
    with pytest.raises(InputError, match=r"rows first, row 2 of HX and row 2 of HZ"):
        both(HX.T, HX.T)


def test_checks_in_one_file_or_in_arrays(read, check):
    check(read(saved(np.savez_compressed, hx=HX, hz=HZ, lx=HX)), CSS)
    both = {"Hz": HZ, "Hx": HX, "note": "text", "n": 5}
    check(read(saved(scipy.io.savemat, both, do_compression=True)), CSS)
    check(css_code(scipy.sparse.csr_matrix(HX), HZ.tolist()), CSS)
    check(css_code(HX, np.zeros((0, 5))), "XXXXI,IIXXX")
    for hz, cause in [
        (HX, "row 2 of HX and row 2 of HZ"),
        (2 * HZ, "bits"),
        (HZ.T, "columns"),
    ]:
        with pytest.raises(InputError, match=cause):
            css_code(HX, hz)
    with pytest.raises(InputError, match="named hx and hz"):
        read(saved(np.savez, HX, HZ))


def test_dense_states_in_sparse_and_binary_files(read, check, rng):
    rho = oracles.random_density(rng, 2)
    sparse = scipy.sparse.csr_array(rho)
    check(as_state(sparse), rho)
    for data in (
        saved(scipy.io.mmwrite, rho),
        saved(scipy.io.mmwrite, sparse),
        saved(scipy.io.savemat, {"r": rho}),
        saved(scipy.io.savemat, {"r": sparse}, do_compression=True),
        saved(scipy.sparse.save_npz, sparse),
        saved(np.savez, rho=rho),
    ):
        check(read(data), rho)


def test_interleaved_matrix_market(read, check):
    def matrix(rows):
        return saved(scipy.io.mmwrite, scipy.sparse.coo_array(np.array(rows)))

    check(
        read(
            matrix([[1, 0, 1, 0, 0, 0], [0, 1, 0, 1, 0, 0], [0, 0, 0, 0, 0, 1]]),
            warns="interleaved",
        ),
        "XXI,ZZI,IIZ",
    )
    with pytest.raises(
        InputError, match=r"kind='interleaved'\S+ or \S+kind='check-matrix'"
    ):
        read(matrix([[1, 1, 0, 0]]))
    check(read(matrix([[1, 1, 0, 0]]), kind="interleaved"), "YI")


def test_many_codes_in_json(tmp_path):
    codes = [{"n": 2, "checks": {"X": [[0]], "Z": [[1]]}}, {"generators": ["XX"]}]
    truth = [as_state("XI,IZ"), as_state("XX")]
    for text in (json.dumps(codes, indent=1), "\n".join(map(json.dumps, codes))):
        (tmp_path / "codes").write_text(text)
        assert read_states(tmp_path / "codes") == truth
        with pytest.raises(InputError, match="read_states"):
            read_state(tmp_path / "codes")


def test_other_objects(check, tmp_path, monkeypatch):
    class Foreign:
        def __array__(self, dtype=None, copy=None):
            return np.array([0.6, 0.8])

    with pytest.raises(InputError, match="Foreign"):
        as_state(Foreign())
    Foreign.shape = (2,)
    check(as_state(Foreign()), [0.6, 0.8])
    check(as_state({"X": 0, "Y": -1.0, "Z": 0}), "-Y")
    monkeypatch.chdir(tmp_path)
    Path("ghz.txt").write_text("XX,ZZ")
    with pytest.raises(InputError, match=r"pathlib\.Path"):
        as_state("ghz.txt")
