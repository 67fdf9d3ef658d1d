"""Keys, columns, blocks and the names of rows: what is read, warned of and refused."""

import io
import re

import networkx as nx
import numpy as np
import pytest
import scipy.io

from generator import InputError, InputWarning, as_state, read_state, read_states

BELL, FOUR, PATH = "XX,ZZ", "XXXX,ZZZZ", "XZI,ZXZ,IZX"
RHO = [[0.5, 0.3 - 0.4j], [0.3 + 0.4j, 0.5]]
RE, IM = "0.5 0.3\n0.3 0.5", "0 -0.4\n0.4 0"
TILTED, PSI = [0.9**0.5, 0.1**0.5], [0.6, 0.8j]

READ = [
    # Blocks under headings
    (f"Re =\n{RE}\nIm =\n{IM}", RHO),
    (f"Results\nImaginary part:\n{IM}\nReal part:\n{RE}", RHO),
    (f"== real ==\n{RE}\n\n== imag ==\n{IM}".replace(".", ","), RHO),
    ("Re(rho) = array([[0.5, 0.3],\n [0.3, 0.5]])\nIm(rho) = [0 -0.4; 0.4 0]", RHO),
    ("real,0.6,0\nimag,0,0.8", PSI),
    ("# abs\n0.6\n0.8\n# phase (deg)\n0\n90", PSI),
    ("[[4,2,2]] code\nn = 4\nHz:\n1111\nHx:\n1111", FOUR),
    ("# Hx\n1 1 1 1\n# Hz\n1 1 0 0\n0 0 1 1\n# Lx\n1 1 0 0", "XXXX,ZZII,IIZZ"),
    ("X checks\n0 1 2 3\nZ checks\n0 1\n2 3", "XXXX,ZZII,IIZZ"),
    (r"H_X = \begin{matrix}1&1\end{matrix}, H_Z = \begin{matrix}1&1\end{matrix}", BELL),
    ("X part\n1 0\n0 1\nZ part\n0 1\n1 0\nsigns\n+ -", "XZ,-ZX"),
    ("XX\nZZ\nsigns: -1 1", "-XX,ZZ"),
    ("# X checks\nXXXX\n# Z checks\nZZZZ", FOUR),
    ("XXXX\n# a remark\nZZZZ\n# ZZII", FOUR),
    # Names before rows
    ("S1 X X\nS2 Z Z", BELL),
    ("1 XX\n2 ZZ", BELL),
    ("star,XXXX\nplaquette,ZZZZ", FOUR),
    ("star XXXX\np1 ZZII\np2 IIZZ", "XXXX,ZZII,IIZZ"),
    ("g1 X0 Z1\ng2 Z0 X1", "XZ,ZX"),
    ("g1: 11|00\ng2: 00|11", BELL),
    ("r0,0.5,0.3-0.4i\nr1,0.3+0.4i,0.5", RHO),
    ("e1 0 1\ne2 1 2", PATH),
    (r"\begin{array}{c|cc} & 1 & 2 \\ M_1 & X & X \\ M_2 & Z & Z \end{array}", BELL),
    # Columns
    ("sign,stabilizer,weight\n-,XX,2\n+,ZZ,2", "-XX,ZZ"),
    ("stabilizer,phase\nXX,1\nZZ,0", "-XX,ZZ"),
    ("generator,value\nXX,-1\nZZ,1", "-XX,ZZ"),
    ("pauli,first\nX,0.6\nY,0\nZ,0.8", TILTED),
    ("  pauli  value\n0  X  0.6\n1  Y  0\n2  Z  0.8", TILTED),
    ("value (%),label\n60,X\n0,Y\n80,Z", TILTED),
    ("mean\tpauli\tnote\n0.6 \xb1 0.1\tX\tall well\n0\tY\t\n0.8\tZ\tok", TILTED),
    ('note,pauli,value\n"run #3",X,0.6\n"two\nlines",Y,0\n,Z,0.8', TILTED),
    ("stabilizer,sign\nXX,-1.0e+00\nZZ,1.0e+00", "-XX,ZZ"),
    ("X,Y,Z\n0.6,0,0.8", TILTED),
    ("error,im,re\n0.1,0,0.6\n0.1,0.8,0", PSI),
    ("# value error\n0.6 0.01\n0.8 0.01", [0.6, 0.8]),
    (",basis,amplitude\n0,11,0.8\n1,00,0.6", [0.6, 0, 0, 0.8]),
    ("basis,amplitude\n0,0.6\n1,0\n10,0.8\n11,0", [0.6, 0, 0.8, 0]),
    ("x0,z0,x1,z1,sign\n1,0,1,0,-1\n0,1,0,1,1", "-XX,ZZ"),
    ("z,x\n00,10\n01,00", "XI,IZ"),
    ("1 1 | 0 0 | -1\n0 0 | 1 1 | 1", "-XX,ZZ"),
    ("- 11|00\n+ 00|11", "-XX,ZZ"),
    ("1 1 | 1 1 | 1\n1 1 | 0 0 | 0", "-YY,XX"),
    ("[1 1|0 0; 0 0|1 1]", BELL),
    # Keys
    ('{"stabilizers": ["XX", "ZZ"], "phases": [1, 0], "name": "Bell"}', "-XX,ZZ"),
    ('{"stabilizers": ["XX", "ZZ"], "signs": "-+"}', "-XX,ZZ"),
    (
        '{"stabilizers": [{"pauli": "XX", "sign": -1}, {"pauli": "ZZ", "sign": 1}]}',
        "-XX,ZZ",
    ),
    ('{"stabilizers": {"XX": -1, "ZZ": 1}}', "-XX,ZZ"),
    ('{"stabilizers": ["XI", "IZ"], "endian": "little"}', "IX,ZI"),
    ('{"stabilizers": ["X0 X1"], "numQubits": 3}', "XXI"),
    ('{"check_matrix": [[1, 1, 0, 0], [0, 0, 1, 1]], "signs": [1, -1]}', "XX,-ZZ"),
    ('{"hx": [[1, 1]], "hz": [[1, 1]], "distance": {"X": 2, "Z": 2}}', BELL),
    ('{"vertices": [1, 2, 3], "edges": [[1, 2], [2, 1]]}', "XZI,ZXI,IIX"),
    ('{"rho_real": [[0.5, 0.3], [0.3, 0.5]], "rho_imag": [[0, -0.4], [0.4, 0]]}', RHO),
    (
        '{"basis": ["11", "00"], "amplitudes": [0.8, 0.6], "dims": [2, 2]}',
        [0.6, 0, 0, 0.8],
    ),
    ('{"0": [0.6, 0], "1": [0, 0.8]}', PSI),
    ('{"X": 0.6, "Y": 0, "Z": 0.8, "shots": 1000}', TILTED),
    ('{"paulis": ["X", "Y", "Z"], "values": [0.6, 0, 0.8]}', TILTED),
    (
        '[{"op": "X", "mean": 0.6}, {"op": "Y", "mean": 0}, {"op": "Z", "mean": 0.8}]',
        TILTED,
    ),
    ("{'0': np.complex128(0.6+0j), '1': np.complex128(0.8j)}", PSI),
    ("graph = {'edges': [(0, 1), (1, 2)], 'directed': False}", PATH),
    ('{"values": [0.6, 0, 0.8], "labels": ["X", "Y", "Z"]}', TILTED),
    ('{"X": "60%", "Y": 0, "Z": 0.8}', TILTED),
    ('{"generators": ["II"], "logicals": ["II"]}', np.eye(4) / 4),
    ('{"source": {"0": 0, "1": 1}, "target": {"0": 1, "1": 2}}', PATH),
    ("\tvalue\tpauli\tnote\n0\t0.6\tX\tok\n1\t0\tY\t\n2\t0.8\tZ\tok", TILTED),
    ('{"rho": [[0.5, 0.5], [0.5, 0.5]]}', "X"),
    # Constructors
    ("Array([0.6, 0.8], dtype=float32, weak_type=True)", [0.6, 0.8]),
    ("tf.Tensor(\n[0.6 0.8], shape=(2,), dtype=float32)", [0.6, 0.8]),
    ("tensor([0.6, 0.8], device='cuda:0',\n  grad_fn=<DivBackward0>)", [0.6, 0.8]),
    ("Matrix([\n[3/5],\n[4*I/5]])", PSI),
]
WARNED = [
    (f"# Realteil\n{RE}\n# Imaginaerteil\n{IM}", "second block"),
    (f"{RE}\n\n{IM}", "second block.*real and imag"),
    ("1 1 1 1\n\n1 1 1 1", "second block.*Hx and Hz"),
    ("# state A\nXXI\n# state B\nZZI", "second block"),
    ("# imag\n0.6\n0.8", "says 'imag'"),
    ("# signs: -1 1\nXX\nZZ", "says 'signs'"),
    ("# in percent\nX,0.6\nY,0\nZ,0.8", "says 'percent'"),
    ("# 3 qubits\n0 1 {}", "'3 qubits', but 2"),
    ("[[5,1,3]] code\nXZZXI\nIXZZX", "it has 2 checks"),
    ("abc\nZZI\nIZZ", "damaged row"),
    ("- XX\n- ZZ", "bullet"),
    ("minus(XX)", "'minus' is taken"),
    ("XXX -1\nZZI 1", "kind='stabilizers'"),
    ("alpha = 0.6\nbeta = 0.8", "names of the rows"),
    ("type,stabilizer\ncheck,ZZI\nlogical,XXX", "line 3 says 'logical"),
    ("pauli,value,ideal_value\nX,0.6,1\nY,0,0\nZ,0.8,0", "'ideal_value' is not used"),
    ("1 1 | 0 0 | 1\n0 0 | 1 1 | 1", "every sign is read as -"),
    ('{"stabilizers": ["XX"], "signs": [true]}', "true as -"),
    ('{"psi": [0.6, 0.8], "basis": "X", "gain": 2}', "'basis', 'gain' are not used"),
    ('{"nodes": [{"id": 0, "hadamard": true}, {"id": 1}], "edges": []}', "hadamard"),
    ("source,target,type\n0,1,CZ\n1,2,CNOT", "'type' is not used"),
    ('{"edges": [[0, 1]], "num_edges": 2}', "'num_edges' is not used"),
    ('{"stabilizers": ["XX"], "errors": ["ZI"]}', "'errors' is not used"),
    ('{"checks": [[1, 1, 1, 1]]}', r"read as \[X \| Z\]"),
    ('{"x": [[1, 1], [0, 0]], "z": [[1, 1], [1, 1]]}', "halves"),
    ('{"data": [0.5, 0.5, 0.5, 0.5], "shape": [2, 2]}', "'shape' is not that"),
    ('{"rho": [0.5, 0.5, 0.5, 0.5]}', "read as a vector"),
    ("Hx = [[1, 1, 0, 0], [0, 0, 1, 1]]", "says 'Hx'"),
    (r"\langle\psi| = \begin{pmatrix} 0.6 & 0.8i \end{pmatrix}", "as it stands"),
    ("[[1,0,1]] quantum code\nstabilizer matrix:\n[1|0]\nsigns: -", "says 'signs'"),
    ("X0 Z1 Z0 X1", "a qubit twice"),
    ("X 0.5 % measured\nY 0\nZ 0", "start of a comment"),
    ("0 1 {'gate': 'cnot'}", "attribute 'gate'"),
    ("0 1\n0 1\n1 2", "0-1 is listed again"),
    ("psi = StateVector([0.6, 0.8])", "'StateVector' is taken"),
    ("array([0.6, 0.8], gain=2)", "keyword 'gain'"),
]
REFUSED = [
    (f"{RE}\n# imag\n{IM}", "line 1.*heading is not known"),
    ("[[0.5 0.3]\n [0.3 0.5]]\n[[0 -0.4]\n [0.4 0]]", "more than one array"),
    ("Hx\n1 0\n0 1\nHz\n0 1\n1 0", "x_part and z_part"),
    ("XXXX\nZZZZ\n# logical operators\nXXII", "not the stabilizers"),
    ("Z1 ZZI\nZ2 IZZ", "name or a Pauli string"),
    ("-g1 = XX\ng2 = ZZ", "put the sign before"),
    ("c00 = 0.6\nc11 = 0.8", "line 1"),
    ("pauli,value\nX,NaN\nY,0.6\nZ,0.3", "line 2 is NaN"),
    ("X,n/a\nY,0.6\nZ,0.3", "line 1"),
    ("NA,NA\n0,1\n1,2", "line 1"),
    ("stabilizer,phase\nXX,1\nZZ,1", r"write -1 or \+1"),
    ("stabilizer,s\nXX,-1\nZZ,1", "'s' may hold the signs"),
    ("stabilizer,sign\n-XX,-1\nZZ,1", "keep one"),
    ("pauli,value x100\nX,0.6", "scaled"),
    ("re,im_conj\n0.6,0\n0,0.8", "'im_conj' is scaled or changed"),
    ("# real\n0.6\n0\n# -imag\n0\n0.8", "'-imag' is scaled or changed"),
    ("stabilizer,label\nXX,-1\nZZ,1", "'label' may hold the signs"),
    ("pauli,weight\nXX,0.5\nZZ,0.5", "'weight' may hold"),
    ("name,amplitude\n11,0.6\n00,0.8", "'name' may give the order"),
    ("id,re,im\n1,0.6,0\n0,0,0.8", "'id' may give the order"),
    (
        '{"psi": [1, 0, 0, 0], "labels": ["11", "10", "01", "00"]}',
        "'labels' may give the order",
    ),
    ("-1,XX\n1,ZZ", "head its columns"),
    ("1 1 1 | 0", "bars"),
    ("0 0 1 0 0\n0 1 0 0 0\n1 1 0 0 0\n0 0 1 1 1", r"X \| Z \| sign"),
    ('{"stabilizers": ["XX", "ZZ"], "signs": [1]}', "1 signs for 2"),
    ('{"stabilizers": ["XI"], "qubit_order": [1, 0]}', "'qubit_order' could change"),
    ('{"stabilizers": ["XI"], "num_qubits": 3}', "'num_qubits' is 3"),
    ('{"hx": [[1, 1]], "hz": [[1, 1]], "field": 3}', "'field' could change"),
    ('{"edges": [[0, 1]], "num_qubits": "n/a"}', "'num_qubits' could change"),
    ('{"edges": [[0, 1]], "directed": true}', "'directed' could change"),
    ('{"nodes": [0, 1], "edges": [[0, 2]]}', "not in the key 'nodes'"),
    ('{"psi": [1, 0, 0, 0, 0, 0, 0, 0], "dims": [2, 4]}', "'dims' could change"),
    ("{'psi': __import__('os').getcwd()}", "not a plain value"),
    ("GF([[1, 1, 0, 0]], order=3)", "'order' could change"),
    ("GF([[1, 1, 0, 0]], order=2^2)", "'order' could change"),
    ("conj([0.6, 0.8j])", "'conj' may change"),
    ("Transpose[{{0.6}, {0.8}}]", "'Transpose' may change"),
]
COUNTS = [
    "00 480\n01 20\n10 15\n11 485",
    "00,480\n11,520",
    "00: 480\n11: 520",
    "0 480\n1 520",
    "{'00': 512, '11': 488}",
    "Counter({'0 0': 512, '1 1': 488})",
    "{'0x0': 480, '0x3': 520}",
    '{"counts": {"00": 480, "11": 520}, "shots": 1000}',
    '{"XZ": {"00": 480, "11": 520}}',
    '{"X": {"0": 480, "1": 520}, "Z": {"0": 3, "1": 997}}',
    "outcome,count,probability\n00,500,0.5\n11,500,0.5",
    "bitstring,value\n00,500\n11,500",
    "setting,outcome,count\nXX,00,500\nXX,11,500",
    "basis,outcome\nXX,00\nXX,11",
    "XX 00 480\nXX 11 520",
    "2\nZ 1 Y -1\nX 1 X 1",
    "0000\n1111\n" * 5,
]


@pytest.mark.parametrize(("text", "truth"), READ)
def test_what_is_read(read, check, text, truth):
    check(read(text), truth)


@pytest.mark.parametrize(("text", "warning"), WARNED)
def test_what_is_warned_of(text, warning):
    with pytest.warns(InputWarning) as caught:
        as_state(text)
    assert any(re.search(warning, str(each.message)) for each in caught)


@pytest.mark.parametrize(("text", "cause"), REFUSED)
def test_what_is_refused(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize("text", COUNTS)
@pytest.mark.parametrize("normalize", [False, True])
def test_counts_are_recognised(read, text, normalize):
    with pytest.raises(InputError, match="measurement counts") as error:
        read(text, normalize=normalize)
    assert "normalize=True" not in str(error.value)


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        ("Run 7\ng_1: X_0 Z_1\ng_2: Z_0 X_1", "XZ,ZX"),
        ("Measured values\nI 1\nX 0.6\nY 0\nZ 0.8", TILTED),
        ("Real amplitudes\n00 0.6\n11 0.8", [0.6, 0, 0, 0.8]),
        ("X and Z checks\n0 1 0 0\n1 0 0 0\n0 0 0 1\n0 0 1 0", "XZII,ZXII,IIXZ,IIZX"),
        ("Research & tests\n1 1 | . .\n. . | 1 1", BELL),
    ],
)
def test_a_title_is_no_header_and_no_row(read, check, text, truth):
    check(read(text), truth)


def test_whole_amplitudes_are_still_read(read, check):
    check(read("00 300\n11 400", kind="vector", normalize=True), [0.6, 0, 0, 0.8])
    check(read("00 3\n11 4", normalize=True, warns="may be counts"), [0.6, 0, 0, 0.8])
    check(read("300 400", normalize=True, kind="vector"), [0.6, 0.8])
    check(as_state([300, 400], normalize=True), [0.6, 0.8])
    check(read("300\n400", normalize=True, warns="counts"), [0.6, 0.8])
    with pytest.raises(InputError, match="measurement counts"):
        read("480 20 15 485")


def test_flags_settle_what_names_leave_open(read, check):
    check(read("XX -1\nZZ 1", kind="stabilizers"), "-XX,ZZ")
    lost = "basis,amplitude\n1,0.6\n10,0.8"
    check(read(lost, qubits=3, warns="3 bits"), [0, 0.6, 0.8, 0, 0, 0, 0, 0])
    check(read('{"stabilizers": ["XI"], "endian": "little"}', endian="big"), "XI")
    check(read('{"n": 2, "edges": [[0, 1]]}', qubits=3), "XZI,ZXI,IIX")


def test_logical_operators_that_cannot_be_stabilizers_are_left_out(read, check):
    table = r"M_1 & Z & Z \\ \hline \overline{X} & X & X \\ \overline{Z} & Z & I"
    for text in (table, "ZZ\n# logicals\nXX\nZI", "Logicals\nXX\nZI\nStabilizers\nZZ"):
        check(read(text, warns="left out"), "ZZ")


def test_dicts_of_python(check):
    check(as_state({"00": 0.6, "11": 0.8j}), [0.6, 0, 0, 0.8j])
    check(as_state({"hx": np.ones((1, 4)), "hz": [(1, 1, 1, 1)]}), FOUR)
    graph = nx.path_graph(3)
    check(as_state(nx.node_link_data(graph, edges="edges")), PATH)
    graph.nodes[0]["hadamard"] = True
    with pytest.warns(InputWarning, match="'hadamard'"):
        as_state(graph)
    for counts in ({"00": 480, "11": 520}, {"XZ": {"00": 480, "11": 520}}):
        with pytest.raises(InputError, match="measurement counts"):
            as_state(counts, normalize=True)


@pytest.mark.parametrize(
    "write", [np.savez, lambda f, **each: scipy.io.savemat(f, each)]
)
def test_the_names_in_an_archive(read, check, write):
    def saved(**arrays):
        write(file := io.BytesIO(), **arrays)
        return file.getvalue()

    check(read(saved(real=np.real(RHO), imag=np.imag(RHO))), RHO)
    check(read(saved(edges=[[0, 1]], num_qubits=3)), "XZI,ZXI,IIX")
    check(read(saved(rho=RHO, gain=2), warns="'gain' is not used"), RHO)
    check(read(saved(rho=RHO, n=2), warns="'n' is 2, but 1"), RHO)
    for signs in ([-1, 1], "-+"):
        with pytest.raises(InputError, match="'signs' could change"):
            read(saved(hx=[[1, 1]], hz=[[1, 1]], signs=signs))


def test_what_census_prints_is_read_with_no_warning(cli, tmp_path):
    for flags, lines in ((" --json", False), ("", True)):
        (tmp_path / "a").write_text(cli("census", "--n 4 --degrees" + flags).out)
        assert len(read_states(tmp_path / "a", lines=lines)) == 6


def test_halves_that_are_named_the_other_way_round(tmp_path):
    for name in ("hx.txt", "hz.txt"):
        (tmp_path / name).write_text("1 1")
    with pytest.warns(InputWarning, match="taken as the X checks"):
        read_state(f"{tmp_path}/hz.txt+{tmp_path}/hx.txt")
