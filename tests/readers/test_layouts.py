"""Headers, names, kets and the other things that a reader must not pass over."""

import re

import numpy as np
import pytest

from generator import InputError, read_states

PSI = [0.6, 0, 0, 0.8j]
TRIANGLE, PATH = "XZZ,ZXZ,ZZX", "XZI,ZXZ,IZX"
W = np.array([0, 1, 1, 0, 1, 0, 0, 0]) / 3**0.5
HEXACODE = "1 0 0 1 w w\n0 1 0 w 1 w\n0 0 1 w w 1"
LAYOUTS = [
    ("# im re\n0 0.6\n0 0\n0 0\n0.8 0", PSI),
    ("Im(psi);Re(psi)\n0;0,6\n0;0\n0;0\n0,8;0", PSI),
    ("imaginary part\treal part\n0\t0.6\n0.8\t0", [0.6, 0.8j]),
    (",re,im\n0,0.6,0\n1,0,0\n2,0,0\n3,0,0.8", PSI),
    ("basis,re,im\n11,0,0.8\n00,0.6,0", PSI),
    ("index,amplitude\n2,0.8\n1,0.6", [0.6, 0.8]),
    ("index,amplitude\n0,0\n1,1", [0, 1]),
    ("magnitude,phase (deg)\n0.6,0\n0.8,90", [0.6, 0.8j]),
    ("phase/pi,abs\n0,0.6\n0.5,0.8", [0.6, 0.8j]),
    ("probability,phase_deg\n0.36,0\n0.64,90", [0.6, 0.8j]),
    ("row,col,re,im\n0,0,.36,0\n0,1,0,-.48\n1,0,0,.48\n1,1,.64,0", [0.6, 0.8j]),
    ("0 0.6\n1 0.8", [0.6, 0.8]),
    ("00 0.6\n11 0.8j", PSI),
    ("|00> 0.6\n|11> 0.8j", PSI),
    (",00,01,10,11\n00,1,0,0,0\n01,0,0,0,0\n10,0,0,0,0\n11,0,0,0,0.0", [1, 0, 0, 0]),
    ("psi =\n\n   0.6000\n   0.8000", [0.6, 0.8]),
    ("psi: 0.6\n0.8", [0.6, 0.8]),
    ("Out[3]: array([0.6, 0.8])", [0.6, 0.8]),
    (">>> psi\ntensor([0.6000, 0.8000], dtype=torch.float64)", [0.6, 0.8]),
    ("ComplexF64[0.6 + 0.0im, 0.0 + 0.8im]", [0.6, 0.8j]),
    ("2-element Vector{Rational{Int64}}:\n 3//5\n 4//5", [0.6, 0.8]),
    ("2-element Vector{ComplexF32}:\n 0.6f0 + 0.0f0im\n 0.0f0 + 0.8f0im", [0.6, 0.8j]),
    (
        "1\xd72 adjoint(::Vector{ComplexF64}) with eltype ComplexF64:\n"
        " 0.6-0.0im  0.0-0.8im",
        [0.6, 0.8j],
    ),
    (
        "Ket(dim=4)\n  basis: [Spin(1/2) \u2297 Spin(1/2)]\n"
        " 0.6 + 0.0im\n 0.8 + 0.0im\n 0.0 + 0.0im\n 0.0 + 0.0im",
        [0.6, 0, 0.8, 0],
    ),
    ("{1/Sqrt[2], E^(I Pi/4)/Sqrt[2]}", [0.5**0.5, 0.5 + 0.5j]),
    ('{"real": [0.6, 0], "imag": [0, 0.8]}', [0.6, 0.8j]),
    ('[{"re": 0.6, "im": 0}, {"re": 0, "im": -0.8}]', [0.6, -0.8j]),
    ('{"name": "a", "rho": [[[0.36,0],[0,-0.48]],[[0,0.48],[0.64,0]]]}', [0.6, 0.8j]),
    ("0.6|00> + 0.8i|11>", PSI),
    ("|W> = 1/sqrt(3) (|001> + |010>\n  + |100>)", W),
    ("1/\u221a2 (|0\u27e9 + e^(i pi/4)|1\u27e9)", [0.5**0.5, 0.5 + 0.5j]),
    (r"\frac{3}{5} |00\rangle + \frac{4 i}{5} |11\rangle", PSI),
    ("|0>|+> \u2297 |->", "ZII,IXI,-IIX"),
    ("S1 = X0 Z1, S2 = Z0 X1", "XZ,ZX"),
    ("g_1: X_0 Z_1\ng_2: Z_{0} X_{1}", "XZ,ZX"),
    ("1. XZ\n2. ZX", "XZ,ZX"),
    ("X checks: XXXX\nZ checks:\nZZII\nIIZZ", "XXXX,ZZII,IIZZ"),
    ("The XZZX code\nXZZXI\nIXZZX", "XZZXI,IXZZX"),
    ("XXI\nZ1 Z2\nZ3", "XXI,ZZI,IIZ"),
    ('{"stabilizers": ["XZ", "-ZX"], "logical_x": []}', "XZ,-ZX"),
    ('{"hx": [[1, 1, 1]], "hz": [[1, 1, 0]]}', "XXX,ZZI"),
    ('```json\n{"hx": [[1.0, 1.0, 1.0]], "hz": [[1, 1, 0]]}\n```', "XXX,ZZI"),
    ("\x1b[32mXZ\x1b[0m\nZX", "XZ,ZX"),
    ('{"n": 3, "X": [[1, 2, 3]], "Z": [[1, 2]]}', "XXX,ZZI"),
    ('{"n": 3, "edges": [[0, 1], [1, 2]]}', PATH),
    ("3\n1 2\n2 3", PATH),
    ("c a path\np edge 3 2\ne 1 2\ne 2 3", PATH),
    ("{0 <-> 1, 1 <-> 2}", PATH),
    ("0 1 {'weight': 1.0}\n1 2 {'colour': 'red'}", PATH),
    ("Graph 1, order 3.\n3 3\n0 1  0 2  1 2", TRIANGLE),
    ("Graph 1, order 3.\n  0 : 1;\n  1 : 0 2;\n  2 : 1;", PATH),
    ("Graph 1, order 3.\n010\n101\n010", PATH),
    ("[[False,  True, False], [True, False, True], [False, True, False]]", PATH),
    ("[[4,2,2]] code\n1111|0000\n0000|1111", "XXXX,ZZZZ"),
    ("[ [ Z(2)^0, Z(2)^0 ], [ Z(2^2), Z(2^2) ] ]", "XX,ZZ"),
    ("z = Z(4)\n z^1   1   .\n   1 z^1 z^2\n   .   . z^2", "ZXI,XZY,IIY"),
    ("<X> = 0.6\n<Y> = 0\n<Z> = 0.8", [0.9**0.5, 0.1**0.5]),
    ("word;value;error\nX;0,6;0,01\nY;0;0,01\nZ;0,8;0,01", [0.9**0.5, 0.1**0.5]),
    ("{'X': np.float64(0.6), 'Y': 0, 'Z': 0.8}", [0.9**0.5, 0.1**0.5]),
    ("R 0 1\nRY 0\nH 1\nRX 2", "YII,IXI,IIX"),
]


@pytest.mark.parametrize(("text", "truth"), LAYOUTS)
def test_layouts(read, check, text, truth):
    warns = "read as data" if text.startswith("psi:") else None
    check(read(text, warns=warns), truth)


@pytest.mark.parametrize(
    ("text", "truth", "warning"),
    [
        ("S1 = X1 Z2\nS2 = Z1 X2", "XZ,ZX", "counted from 1"),
        ("Edges of the graph: 0 1\n1 2", PATH, "read as data"),
        ("0 1 {'weight': 2}\n1 2 {}", PATH, "weights are ignored"),
        ("source,target,weight\n0,1,0.5\n1,2,1", PATH, "weights are ignored"),
        ("a,b\n0.6,0\n0,0.8", [0.6, 0.8j], "read as re,im"),
        ("re,im,gain\n0.6,0,0.1\n0,0.8,0.1", [0.6, 0.8j], "'gain' is not used"),
        ("# little endian\nXI\nIZ", "XI,IZ", "endian="),
        ("Saved from Qiskit\n0.6 0.8 0 0", [0.6, 0.8, 0, 0], "endian="),
        ("S = ZZ\nXL = XX", "XX,ZZ", "taken as stabilizers"),
        ("X 0", "-Z", "kind='coordinates'"),
        ("H 0\nS[T] 0", "Y", "tag"),
    ],
)
def test_a_guess_is_a_warning(read, check, text, truth, warning):
    check(read(text, warns=warning), truth)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("The generators are XXXX and\nZZZZ", "line 1"),
        ("XXXX\nLogical operators:\nZZII", "not the stabilizers"),
        ("Take the edge 0 1 and then\n1 2", "title or data"),
        ("First H 0\nCX 0 1", "line 1"),
        ("H 0\nR 0", "not unitary"),
        ("X 0\nY 0\nZ 1", r"kind='coordinates'\S+ or \S+kind='circuit'"),
        (HEXACODE, r"kind='additive'\S+ or \S+kind='linear'"),
        ("abs,phase\n0.6,0\n0.8,90", "phase_deg"),
        ("index,amplitude\n0,0.6\n3,0.8", "qubits="),
        ("basis,amplitude\n0,0.6\n0,0.8", "second time"),
        ("|00>,|10>,|01>,|11>\n0.6,0.8,0,0", "order"),
        ("np.diag([0.6, 0.8])", "line 1"),
        ("index,amplitude\n0,\n1,", "line 2: '' is not a number"),
        ("index,amplitude\n0,0.6\n1", "names 2"),
        ("index\n0\n1", "fix no state"),
        ("OPENQASM 2.0;\nqreg q[1];\nreset q[" + "9" * 30 + "];", "too large"),
        ("0.60(3), 0.80(3)", "not a number"),
        ("|00>\n|11>", "lines=True"),
        ("|0> + |11>", "equally many"),
        ("1/2i|0> + |1>", "brackets"),
        ("|" + "0" * 13 + ">", "limit"),
        ("XX 0.5\nXX 0.6", "two values"),
        ("XX 1\nYY 1\nZZ 1", "eigenvalue"),
        ("XX 45\nZZ 50", "from -1 to 1"),
        ("II 0.25\nZZ 0.25", "normalize=True"),
        ("2\xd72 Matrix{Float64}:\n 1.0 0.0", "size"),
        ('{"n": 3, "X": [[0, 5]], "Z": []}', "6 qubits, but the key 'n' is 3"),
        ('{"X": [[0, 1]], "X": [[0, 2]], "Z": []}', "twice"),
        ('{"a": [1, 2]}', "fix no state"),
        ("1 0 1 0 0 0\n0 1 0 1 0 0\n0 0 0 0 0 1", "kind='interleaved'"),
        ("[[4,1,2]] quantum code\nstabilizer matrix:\n[1 1 1 1|0 0 0 0]", "headed"),
        (
            "%%MatrixMarket matrix array integer general\n% Field: GF(3)\n1 2\n1\n1",
            "GF",
        ),
        ("%%MatrixMarket matrix coordinate real general\n1 2 1\n1 1 1 1", "line 3"),
    ],
)
def test_refusals(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "0.36 0.64",
        "probability\n0.36\n0.64",
        "basis,counts\n0,36\n1,64",
        "0.75 0.25 0.25 0.25",
        "0.6 0\n0.8 0.5\n0 0\n0 0",
        "0.5 0.25\n0.1 0.5",
    ],
)
def test_no_advice_to_normalize_what_are_no_amplitudes(read, text):
    with pytest.raises(InputError) as error:
        read(text)
    assert "normalize=True" not in str(error.value)


def test_options_and_suffixes_settle_a_file(read, check, tmp_path):
    check(read("X1 Z2", qubits=2), "XZ")
    check(read("X1 Z2", qubits=3), "IXZ")
    check(read("X1 Z2", count_from=0), "IXZ")
    check(read("1 2", kind="edges", count_from=0), "XII,IXZ,IZX")
    check(read("0 1", name="a.edges"), "XZ,ZX")
    check(read("X 0\nY 0\nZ 1", name="a.stim"), "ZI,IZ")
    check(read("X 0\nY 0\nZ 1", kind="coordinates"), "Z")
    check(read("1 0 1 1", kind="interleaved"), "XY")
    check(read("# little endian\nXI\nIZ", endian="little"), "IX,ZI")
    check(read("|01>", endian="little"), "-ZI,IZ")
    check(read("index,amplitude\n0,0.6\n3,0.8j", qubits=2), PSI)
    check(read(HEXACODE, kind="additive"), "XIIXZZ,IXIZXZ,IIXZZX")
    linear = "XIIXZZ,IXIZXZ,IIXZZX,ZIIZYY,IZIYZY,IIZYYZ"
    check(read(HEXACODE, kind="linear"), linear)
    check(read(f"[6, 3, 4] Linear Code over GF(2^2)\n{HEXACODE}"), linear)
    (tmp_path / "two").write_text("X0 X1\nZ1\n")
    assert [s.generators for s in read_states(tmp_path / "two", lines=True)] == [
        ("+XX",),
        ("+IZ",),
    ]


def test_the_examples_in_the_table_of_formats(read, check, root):
    table = (root / "docs" / "states.md").read_text("utf-8").split("## Formats")[1]
    rows = re.findall(r"(?m)^\| ([^|`]+) \| `(.+?)` \| (?:`([\w-]+)` )?\|", table)
    assert len(rows) >= 15
    for _, example, kind in rows:
        text = example.replace("\u21b5", "\n").replace(r"\|", "|")
        truth = "XZ,ZX" if kind in ("edges", "graph") else "XX,ZZ"
        warns = "count as 0" if kind == "coordinates" else None
        for said in {None, kind or None}:
            check(read(text, kind=said, warns=warns), truth)
