"""One small file of each layout that people have, with its right reading."""

import json
import warnings

import numpy as np
import pytest

from generator import InputError, read_state

GHZ, PATH, FOUR = "XXX,ZZI,IZZ", "XZII,ZXZI,IZXZ,IIZX", "XXXX,ZZII,IZZI,IIZZ"
MIXED = [[0.7, 0.1 - 0.2j], [0.1 + 0.2j, 0.3]]
SINGLET = np.array([0, 1, -1, 0]) / 2**0.5
SAMPLES = {
    "checks.json": "XXXX,ZZII,IIZZ",
    "code.mtx": "XXY,ZZI",
    "codetables.txt": "XXXX,ZZZZ",
    "edges-dashes.txt": PATH,
    "edges-listg.txt": "XIZ,IXZ,ZZX",
    "edges-networkx.txt": "XIZ,IXI,ZIX",
    "expectations.txt": 0.9 * np.outer(SINGLET, SINGLET) + 0.025 * np.eye(4),
    "first-line-call.txt": FOUR,
    "first-line-label.txt": FOUR,
    "first-line-prompt.txt": FOUR,
    "gap.txt": "XXXX,ZZZZ",
    "gf4.txt": "XXXX,ZZZZ",
    "ghz.qasm": GHZ,
    "header-im-re.csv": [0.48, 0.6 + 0.64j],
    "header-index.csv": [0.6, 0.8],
    "header-polar.csv": [0.6, 0.8 * np.exp(0.5j)],
    "julia-destabilizer.txt": "XX,-ZZ",
    "julia-literal.txt": "XX,-ZZ",
    "julia-matrix.txt": [0.6, 0.8j],
    "ket.txt": SINGLET,
    "mathematica.txt": [8**-0.5, 0.875**0.5],
    "numpy-adjacency.txt": "XZZ,ZXI,ZIX",
    "numpy-scalars.txt": [0.6, 0.8j],
    "pairs-mixed.txt": MIXED,
    "pairs-pure.json": [0.6, 0.8j],
    "pairs-pure.txt": [0.6, 0.8j],
    "path.s6": PATH,
    "qiskit-clifford.txt": GHZ,
    "qiskit-density.txt": [0.6, 0.8],
    "qiskit-stabilizer-state.txt": "XXI,ZZI,IIZ",
    "qiskit-statevector.txt": GHZ,
    "qutip-bra.txt": [0.96351791, 0.21411509 + 0.16058632j],
    "resets.stim": GHZ,
    "rho.mat": MIXED,
    "stim-tableau-repr.txt": GHZ,
    "stim-tableau.txt": GHZ,
    "tags.stim": "XX,ZZ",
    "tomography.txt": MIXED,
    "words-from-one.txt": GHZ,
    "amplitude-dict.txt": [0.6, 0, 0, 0.8j],
    "braket-cnot.qasm": "XX,ZZ",
    "check-matrix-sign-column.txt": "XX,-ZZ",
    "css-two-blocks.txt": "XXXX,ZZZZ",
    "excel-lost-zeros.csv": "XX,ZZ",
    "extra-column.csv": [0.9**0.5, 0.1**0.5],
    "final-measure.qasm": "XX,ZZ",
    "galois-repr.txt": "XX,ZZ",
    "json-nodes.json": "XZI,ZXI,IIX",
    "json-num-qubits.json": "XZI,ZXI,IIX",
    "json-signs.json": "-XXXX,ZZZZ",
    "ket-colon-lines.txt": [0.5**0.5, 0, 0, 0.5**0.5 * 1j],
    "latex-array.txt": "XXXX,ZZZZ",
    "latex-ket-two-lines.txt": "XZ,ZX",
    "named-rows.csv": GHZ,
    "named-rows.txt": GHZ,
    "node-link.json": "XZ,ZX",
    "pennylane-tensor.txt": [0.6, 0.8j],
    "percent.csv": [[0.502, 0.0025 - 0.001j], [0.0025 + 0.001j, 0.498]],
    "re-im-blocks-1q.txt": [[0.5, 0.3 - 0.4j], [0.3 + 0.4j, 0.5]],
    "re-im-blocks-2q.txt": [0.5**0.5, 0, 0, 0.5**0.5 * 1j],
    "sage-gf4.txt": "XXZZ,YYXX",
    "stabilizer-sign-column.csv": "-XXX,ZZI,IZZ",
    "value-first.csv": np.diag([0.5, 0.05, 0, 0.45])
    + 0.45 * np.diag([1, 0, 0, 1])[::-1],
}
WARNINGS = {
    "excel-lost-zeros.csv": "leading zeros",
    "final-measure.qasm": "state before them",
    "galois-repr.txt": "kind='interleaved'",
    "value-first.csv": "11 of the 16 Pauli strings",
    "edges-dashes.txt": "counted from 1",
    "expectations.txt": "12 of the 16 Pauli strings",
    "gap.txt": "kind='interleaved'",
    "words-from-one.txt": "counted from 1",
}


@pytest.fixture
def inputs(root):
    return root / "tests" / "data" / "inputs"


@pytest.mark.parametrize("name", SAMPLES)
def test_each_sample(read, check, inputs, name):
    data = (inputs / name).read_bytes()
    for file in (name, "no_suffix"):
        check(read(data, name=file, warns=WARNINGS.get(name)), SAMPLES[name], 1e-7)


@pytest.mark.parametrize("name", sorted(SAMPLES.keys() - {"rho.mat"}))
def test_other_encodings_and_titles(read, check, inputs, name):
    text = (inputs / name).read_text("utf-8")
    spaced = text.replace("\n", " \r\n\r\n")
    saved = [spaced.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be")]
    if not name.endswith((".qasm", ".mtx")):  # these have comments of their own
        saved += [f"Results of the run\n{text}", f"# \xe9tat\n{text}"]
    for data in saved:
        check(read(data, warns=WARNINGS.get(name)), SAMPLES[name], 1e-7)


@pytest.mark.parametrize("name", sorted(SAMPLES.keys() - {"rho.mat"}))
@pytest.mark.parametrize("stray", ["0.25 0.5 0.125", "XZZXY XZZXY XZ", "CX 7 9 8"])
def test_no_line_of_data_is_passed_over_in_silence(tmp_path, inputs, name, stray):
    lines = (inputs / name).read_text("utf-8").splitlines()
    for place in range(len(lines) + 1):
        path = tmp_path / "state"
        path.write_text("\n".join([*lines[:place], stray, *lines[place:]]), "utf-8")
        with warnings.catch_warnings(record=True, action="always") as caught:
            try:
                read_state(path)
            except InputError:
                continue
        assert any(stray in str(each.message) for each in caught), place


def test_a_line_of_counts_that_could_be_an_edge(read, check, inputs):
    data = (inputs / "edges-count-line.txt").read_bytes()
    for kind in (None, "graph"):
        with pytest.raises(
            InputError, match=r"kind='edges'\S+ or \S+kind='counted-edges'"
        ):
            read(data, kind=kind)
    check(read(data, kind="counted-edges"), "XZZZ,ZXII,ZIXI,ZIIX")
    check(read(data, kind="edges", count_from=1), "XZZZ,ZXII,ZIXZ,ZIZX")
    check(read("3 2\n0 2\n1 2", qubits=3), "XIZ,IXZ,ZZX")
    check(read("3 3\n0 2\n1 2\n0 1"), "XZZ,ZXZ,ZZX")


def test_two_files_of_checks(cli, check, inputs, read):
    hx, hz = inputs / "six_hx.txt", inputs / "six_hz.txt"
    check(read_state(f"{hx}+{hz}"), "XXXXII,IIXXXX,ZZIIII,IIZZII,IIIIZZ")
    result = cli("evaluate", f"{hx}+{hz}", "--r 2 --symmetric --json")
    assert sum(json.loads(result.out)["values"].values()) == 2**5
    assert "missing" in cli("evaluate", f"{hx}+missing", "--r 2").err
    for half in (hx, hz):
        for name in (half.name, "half.txt"):
            with pytest.raises(InputError, match=r"HX\+HZ"):
                read(half.read_bytes(), name=name)
    check(read("XX", name="a+b"), "XX")


def test_quiet_keeps_a_warning(cli, inputs):
    result = cli("evaluate", inputs / "words-from-one.txt", "--r 2 -q")
    assert result.err.count("counted from 1") == 1
    assert not cli("evaluate", inputs / "words-from-one.txt", "--r 2 -q --qubits 3").err
