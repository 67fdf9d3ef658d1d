"""Files as people save them."""

import codecs
from functools import partial
from itertools import product

import networkx as nx
import numpy as np
import pytest

from generator import InputError, as_state, read_state, read_states
from generator.states.dense import to_dense
from tests import oracles

CODE = oracles.code_density(["XXI", "-ZZI", "IIY"])
PATH = oracles.code_density(["XZII", "ZXZI", "IZXZ", "IIZX"])
PSI = oracles.projector([0.6, 0, 0.48 - 0.64j, 0])
RHO = np.array([[0.75, 0.25 - 0.125j], [0.25 + 0.125j, 0.25]])
MINUS = "\N{MINUS SIGN}"

SPELLINGS = [
    *(
        (text, CODE)
        for text in [
            "XXI\n-ZZI\nIIY",
            "+XX_\n-ZZ_\n+__Y\n",
            f"xxi\n{MINUS}zzi\niiy",
            "XXI, -ZZI, IIY",
            "XXI;-ZZI;IIY",
            "XXI\t-ZZI IIY",
            "X0*X1\n-Z0Z1\ny2",
            "X0 X1\n- Z0 Z1\nY2",
            "X X I\n-Z Z I\nI I Y",
            "g1 = XXI\ng2 = -ZZI\ng3 = IIY",
            "['+XXI', '-ZZI', '+IIY']",
            '[stim.PauliString("+XX_"),\n stim.PauliString("-ZZ_"),\n'
            ' stim.PauliString("+__Y")]',
            '[\n  "XXI",\n  "-ZZI",\n  "IIY"\n]',
            "XXI\n-ZZI\nYYI\nIIY\nXXI\nIII",
            "[[3,0]] code\nstabilizers\nXXI\n-ZZI\nIIY",
            "H 0 2\nTICK\ncnot 0 1\nX 1\nREPEAT 5 {\n  S 2\n}",
        ]
    ),
    *(
        (text, PATH)
        for text in [
            "Ch",
            "```\n0 \N{FULLWIDTH DIGIT ONE}\n1 2\n2 3\n```",
            ">>graph6<<Ch\n",
            "0 1\n1 2\n2 3",
            "1,2\n2,3\n4,3\n2,1",
            "source,target\n0,1\n1,2\n2,3",
            "i j\n0 1\n1 2\n2 3",
            "x,y\n0,1\n1,2\n2,3",
            "4 qubits\n0 1 {}\n1 2 {}\n2 3 {}",
            "[(0, 1), (1, 2), (2, 3)]",
            "0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0",
            "0100\n1010\n0101\n0010",
            ",0,1,2,3\n0,0.0,1.0,0,0\n1,1,0,1,0\n2,0,1,0,1\n3,0,0,1,0",
            "1000|0100\n0100|1010\n0010|0101\n0001|0010",
            "[1 0 0 0 | 0 1 0 0]\n[0 1 0 0 | 1 0 1 0]\n"
            "[0 0 1 0 | 0 1 0 1]\n[0 0 0 1 | 0 0 1 0]",
            "1,0,0,0,0,1,0,0\n0,1,0,0,1,0,1,0\n0,0,1,0,0,1,0,1\n0,0,0,1,0,0,1,0",
        ]
    ),
    *(
        (text, PSI)
        for text in [
            "0.6 0 0.48-0.64j 0",
            "(0.6+0j)\n0j\n(0.48-0.64j)\n0j",
            " (6.0e-01+0.0e+00j)\n 0\n (4.8e-01+-6.4e-01j)\n 0",
            f"0.6,0,0.48{MINUS}0.64i,0",
            "{3/5, 0, 12/25 - (16*I)/25, 0}",
            "{6.0*^-1, 0, 0.48 - 0.64*I, 0}",
            "0,6;0;0,48-0,64i;0",
            "0,6\t0\t0,48-0,64i\t0",
            "0,6\n0\n0,48-0,64i\n0",
            '"0,6","0","0,48-0,64i","0"',
            "re,im\n0.6,0\n0,0\n0.48,-0.64\n0,0",
            "[0.6 +0.j   0.  +0.j\n 0.48-0.64j 0.  +0.j  ]",
            "array([0.6 +0.j  , 0.  +0.j  , 0.48-0.64j, 0.  +0.j  ], dtype=complex64)",
            "psi = [0.6; 0; 0.48 - 0.64i; 0];",
            "[(0.6+0j), 0j, (0.48-0.64j), 0j]",
            "sqrt(0.36) 0 0.48-0.64im 0",
        ]
    ),
    *(
        (text, RHO)
        for text in [
            "0.75 0.25-0.125j\n0.25+0.125j 0.25",
            "0.75 + 0i   0.25 - 0.125i\n0.25 + 0.125i   0.25 + 0i",
            "{{3/4, 1/4 - I/8},\n {1/4 + I/8, 1/4}}",
            "[0.75, 0.25-0.125i; 0.25+0.125i, 0.25]",
            "[\n[0.75, 0.25-0.125j],\n[0.25+0.125j, 0.25]\n]",
            "sep=;\nq0;q1\n0,75;0,25-0,125i;\n0,25+0,125i;0,25;\n;;",
        ]
    ),
]
WARNED = {"1,2\n2,3": "counted from 1", "1,0,0,0": "kind='interleaved'"}


@pytest.mark.parametrize(("text", "rho"), SPELLINGS)
def test_spellings(check, read, text, rho):
    read = partial(read, warns=WARNED.get(text[:7]))
    check(read(text), rho)
    lines = text.splitlines()
    saved = "# état\r\n\r\n" + "".join(f"{line} \r\n\r\n" for line in lines)
    for data in (
        saved.encode("utf-8-sig"),
        saved.encode("utf-16"),
        saved.encode("utf-16-be"),
    ):
        check(read(data), rho)
    check(read(saved.replace(MINUS, "-").replace("\uff11", "1").encode("cp1252")), rho)
    titled = read(codecs.BOM_UTF8 + f"Results of run 7\n{text}".encode())
    check(titled, rho)
    assert "line 1" in titled.notes[0]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("XX\nZZ\nYY", r"line 1 .*, line 2 .* and line 3 .* contradict"),
        ("XI\n\nZI", r"line 1 .* and line 3 .* anticommute"),
        ("-II", "fixes no state"),
        ("XX\nZZZ", "line 2 .* is on 3"),
        ("XZZXQ\nIXZZX\nXIXZZ", "line 1 .* not a Pauli string"),
        ("XX\nZZ\nthe end", "line 3"),
        ("iXX", "imaginary"),
        ("X0*Z0", "imaginary"),
        ("X99999999999999", "limit"),
        ("0 1\n1 2\n1 99999999999999", "limit"),
        ("H 9999999", "limit"),
        ("CNTO 0 1\nH 0\nH 1", "line 1"),
        ("H 0\nM 0\nH 0", "not unitary"),
        ("1 1", r"norm 1\.414.*normalize=True"),
        ("0.70 0.75", "normalize=True"),
        ("0.5 0\n0 0.75", r"trace 1\.25.*normalize=True"),
        ("0.5 0.25\n0.1 0.5", "not Hermitian: row 1, column 2"),
        ("0.5 0.2\n0.1 0.5", "not Hermitian"),
        ("1.5 0\n0 -0.5", "eigenvalue -0.5"),
        ("0.5 0\n0 nan", "line 2, entry 2 is NaN"),
        ("0.6 0.8 0", "size 3"),
        ("0.5 0\n0.5", "line 2 has 1 entries"),
        ("0.5,,0.5,0.5", "line 1, entry 2"),
        ("a,b\n#DIV/0!,1\n1,2\n2,3", "line 2, entry 1"),
        ("about 0,1\n1,2\n2,3", "line 1, entry 1"),
        ("O.6\n0.8\n0\n0", "line 1"),
        ("a\n0.8\n0\n0", "size 3.*skipped as a title"),
        ("0.6,(0.8)", "entry 2"),
        ("H 0\nH 1\nH[tag", "line 3"),
        ("0.6 0-0.8", "not a number"),
        ("0.6 4/5j", "not a number"),
        (",0,1\n0", "not a number"),
        ("0.6 1/0", "not a number"),
        ("0.6 __import__('os').getcwd()", "not a number"),
        ("[0.6, 0.8", "brackets"),
        ("[0.5 0.5 ... 0.5]", "not a number"),
        ("", "empty"),
        ("# nothing\n", "empty"),
        ("hello there", "line 1"),
        ("0 1\n2 2\n1 2", "line 2 joins a vertex to itself"),
        ("0 1 0\n0 0 1\n0 1 0", "mirror"),
        ("Ch\nCh", "read_states"),
        ("1 0 0 0", r"kind='vector'\S+ or \S+kind='check-matrix'"),
        ("0 1", r"kind='graph'\S+ or \S+kind='vector'"),
        ("1,0\n0,1", r"kind='graph'\S+ or \S+kind='density'"),
        ("0,6\n0,8", r"kind='graph'\S+ or \S+kind='vector'"),
        ("IXZZXIXZ_", r"kind='stabilizers'\S+ or \S+kind='graph'"),
        (b"\x89PNG\r\n\x1a\n\0\0", "neither text"),
        (b"\x93NUMPY\x01\x00", "npy"),
    ],
)
def test_refusals(read, data, cause):
    with pytest.raises(InputError, match=cause):
        read(data)


@pytest.mark.parametrize(
    ("text", "psi"),
    [
        ("0.5 -0.5j 0.5 -0.5j", [0.5, -0.5j, 0.5, -0.5j]),
        ("[0.5 -0.5j 0.5 -0.5j]", [0.5, -0.5j, 0.5, -0.5j]),
        ("0.5 -0.5j\n0.5j 0.5", [0.5**0.5, 0.5**0.5 * 1j]),
        ("0 i", [0, 1j]),
        ("{(1 + I)/2, 1/Sqrt[2]}", [0.5 + 0.5j, 0.5**0.5]),
        ("{1/(2*Sqrt[2]), -Sqrt[7/8]}", [8**-0.5, -(0.875**0.5)]),
        ("(1+i)/2\n-(1-i)/2", [0.5 + 0.5j, -0.5 + 0.5j]),
    ],
)
def test_spaces_and_parentheses_keep_their_meaning(check, read, text, psi):
    check(read(text), oracles.projector(psi))


def test_whatever_numpy_prints(check, read, rng):
    for n, digits, spell in product((1, 2, 4), (3, 8), (str, repr)):
        psi = oracles.random_vector(rng, n)
        for values in (psi, oracles.projector(psi)):
            check(
                read(spell(values.round(digits))),
                oracles.projector(psi),
                10 ** (1.5 - digits),
            )


def test_options_settle_a_file(check, read):
    check(read("1 0 0 0", kind="vector"), np.diag([1, 0, 0, 0]))
    check(read("1 0 0 0", kind="check-matrix"), oracles.code_density(["XI"]))
    check(read("0,6\n0,8", kind="vector"), oracles.projector([0.6, 0.8]))
    check(read("1 1", normalize=True), oracles.code_density(["X"]))
    check(
        read("0 1", kind="graph", qubits=3), oracles.code_density(["XZI", "ZXI", "IIX"])
    )
    check(read("H 0", qubits=2), oracles.code_density(["XI", "IZ"]))
    check(read("X0", qubits=2), oracles.code_density(["XI"]))
    check(read("IXX\n-IZZ\nYII", endian="little"), CODE)
    check(read("0.6 0.48-0.64j 0 0", endian="little"), PSI)
    assert read("IXZZXIXZ_", kind="graph").n == 10
    for text, options in [
        ("XX", {"qubits": 3}),
        ("X5", {"qubits": 3}),
        ("XX", {"kind": "graph"}),
    ]:
        with pytest.raises(InputError, match=r"but `qubits=` is 3|kind=.graph"):
            read(text, **options)


def test_signs_and_conventions(read):
    assert to_dense(read("XX\nZZ")).x[0b1010] == -1
    psi = np.array([np.cos(1), -1j * np.sin(1)])
    for values in ([psi], oracles.projector(psi)):
        state = read("\n".join(" ".join(map(str, row)) for row in values))
        assert state.x[2] == pytest.approx(-0.909, abs=5e-4)
    assert "counted from 1" in read("1 2\n2 3\n3 1", warns="from 1").notes[0]
    assert read("0 3\n3 5").n == 6


def test_rounding_and_tomography(check, read):
    check(read("0.707 0 0 0.707"), oracles.code_density(["XX", "ZZ"]))
    assert "negative eigenvalues" in read("1.02 0\n0 -0.02").notes[0]


@pytest.mark.parametrize("style", ["%.2f", "%.4f", "%.3e", "%g", "%.8g", "%.18e"])
@pytest.mark.parametrize("n", [1, 3])
def test_the_error_bound_follows_the_digits(check, tmp_path, rng, style, n):
    size = {"%.2f": 1e-2, "%.4f": 1e-4, "%.3e": 1e-4, "%g": 1e-6, "%.8g": 1e-6}.get(
        style, 1e-13
    )
    for _ in range(10):
        psi, rho = oracles.random_vector(rng, n), oracles.random_density(rng, n)
        for values, truth in ((psi, oracles.projector(psi)), (rho, rho)):
            np.savetxt(tmp_path / "a", values, fmt=style)
            state = read_state(tmp_path / "a")
            assert state.error < 20 * size
            # Two decimals can be exactly normalised by chance, and are then trusted.
            check(state, truth, max(state.error, 2e-2 * (style == "%.2f" and n == 1)))


def test_an_array_is_exact_to_its_type_unless_its_norm_is_off():
    rho = np.array([[0.33, 0.16], [0.16, 0.67]])
    errors = [as_state(rho.astype(kind)).error for kind in ("f8", "f4", "f2")]
    assert errors == pytest.approx([2e-13, 2e-6, 2e-3], rel=0.2, abs=0)
    assert 1e-4 < as_state(np.array([0.707, 0.707])).error < 3e-3
    assert as_state("0.33 0.16\n0.16 0.67").error >= 0.01


def test_two_significant_digits_cover_their_original(check, read):
    psi = np.array([-0.8135, -0.5652, -0.0523, -0.1266])
    state = read("-0.81 -0.57 -0.052 -0.13")
    check(state, oracles.projector(psi / np.linalg.norm(psi)), state.error)


def test_npy(check, tmp_path, rng):
    path = tmp_path / "a.npy"
    psi = oracles.random_vector(rng, 3)
    for values in (psi, psi[:, None], oracles.projector(psi)):
        for kind, tolerance in ((np.complex64, 1e-5), (np.complex128, 1e-12)):
            np.save(path, values.astype(kind))
            state = read_state(path)
            assert state.error < tolerance
            check(state, oracles.projector(psi), state.error)
    np.save(path, nx.to_numpy_array(nx.path_graph(4)))
    check(read_state(path), PATH)
    np.save(path, np.array([{}], dtype=object))
    with pytest.raises(InputError, match="plain numbers"):
        read_state(path)


def test_graph6_of_every_size(tmp_path):
    graphs = [nx.gnp_random_graph(n, 0.5, seed=n) for n in (*range(1, 30), 62, 63, 70)]
    (tmp_path / "a").write_bytes(
        b"".join(nx.to_graph6_bytes(g, header=False) for g in graphs)
    )
    assert read_states(tmp_path / "a") == [
        as_state(oracles.graph_generators(g)) for g in graphs
    ]


def test_graph6_with_backticks(read):
    graph = nx.from_graph6_bytes(b"G```o?")
    assert read("G```o?") == as_state(oracles.graph_generators(graph))
