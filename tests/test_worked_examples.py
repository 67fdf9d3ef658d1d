"""Whole tasks with known answers, which are too long to stand in the manual."""

from functools import reduce
from itertools import product

import networkx as nx
import numpy as np
import pytest
import stim
import sympy

from generator import compare, estimate, evaluate, generate

GHZ = ["XXX", "ZZI", "IZZ"]
W = np.array([0, 1, 1, 0, 1, 0, 0, 0]) / np.sqrt(3)
FIVE = "XZZXI,IXZZX,XIXZZ,ZXIXZ"
STEANE = "IIIXXXX,IXXIIXX,XIXIXIX,IIIZZZZ,IZZIIZZ,ZIZIZIZ"


def test_ghz_against_w_and_the_star():
    assert evaluate(W, 2)["11/00/00"] == pytest.approx(1 / 9)
    assert compare(GHZ, W).witness.degree == 2
    assert compare(nx.star_graph(2), GHZ).gates == ("", "H", "H")


@pytest.mark.parametrize(
    ("code", "weights"), [(FIVE, {0: 1, 4: 15}), (STEANE, {0: 1, 4: 21, 6: 42})]
)
def test_weight_enumerators(code, weights):
    values = evaluate(code, 2, symmetric=True, nonzero=True)
    assert {label.count("11"): value for label, value in values.items()} == weights


def test_the_five_qubit_code_in_another_basis(cli, tmp_path):
    (tmp_path / "five.txt").write_text(FIVE)
    (tmp_path / "other.txt").write_text("YXXYI,IYXXY,YIYXX,XYIYX")
    assert cli("compare five.txt other.txt --stim").status == 0


def test_magic_first_shows_at_degree_4(tmp_path, load):
    t = np.array([1, np.exp(1j * np.pi / 4)]) / np.sqrt(2)
    assert evaluate(t, 3) == pytest.approx({"000": 1, "011": 1})
    assert evaluate(["X"], 3) == {"000": 1, "011": 1}
    witness = compare(t, ["X"]).witness
    assert (witness.label, witness.lowest) == ("1111", True)
    assert witness.values == pytest.approx((0.5, 1))
    labels = ["0000", "1111"]
    assert sum(evaluate(t, select=labels).values()) / 2 == pytest.approx(3 / 4)
    magic = load(generate(select=labels, formats="python", out=tmp_path).paths[0])
    assert magic.invariants([1, 0]) == {"0000": 1, "1111": 1}


def test_a_closed_form_for_magic(root, load):
    lc, t = load(root / "generated" / "lc_n2_r4.py"), sympy.Symbol("t", real=True)
    values = lc.invariants([sympy.cos(t), 0, 0, sympy.sin(t)])
    fourth = sum(values["/".join(rows)] for rows in product(("0000", "1111"), repeat=2))
    assert sympy.simplify(fourth / 4 - (1 - sympy.sin(4 * t) ** 2 / 4)) == 0


def test_a_classifier_for_six_qubits(cli, tmp_path, load, rng):
    census = cli("census --n 6")
    assert census.err == "classes: 26, connected: 11; the mass formula holds\n"
    (tmp_path / "six.txt").write_text(census.out)
    labels = cli("classify six.txt --lines --permute --labels").out.split()
    assert labels == [
        "000/000/000/000/000/011",
        "011/011/011/011/011/011",
        "000/000/123/123/123/123",
    ]
    assert cli("--select", *labels, "--symmetric --name sextet --out .").status == 0
    sextet = load(tmp_path / "sextet.py")

    def row(generators):
        tableau = stim.Tableau.from_stabilizers(list(map(stim.PauliString, generators)))
        return tuple(np.rint(sextet.invariants_batch([tableau.to_state_vector()])[0]))

    codes = [line.split()[0].split(",") for line in census.out.splitlines()]
    assert len(set(map(row, codes))) == 26
    for code in codes:
        gates, order = stim.Circuit(), rng.permutation(6)
        for qubit in rng.integers(6, size=40):
            gates.append(str(rng.choice(["H", "S"])), qubit)
        paulis = [str(stim.PauliString(w).after(gates)) for w in code]
        assert row(w[0] + "".join(w[1 + i] for i in order) for w in paulis) == row(code)


def test_a_noisy_ghz_state_from_counts(tmp_path):
    """The plot that this draws is docs/ghz-against-w.png."""
    h = np.array([[1, 1], [1, -1]]) / np.sqrt(2)
    turn = {"X": h, "Y": h @ np.diag([1, -1j]), "Z": np.eye(2)}
    pure = np.array([1, 0, 0, 0, 0, 0, 0, 1]) / np.sqrt(2)
    psi = np.kron(h, np.eye(4)) @ pure
    random, counts = np.random.default_rng(1), {}
    for setting in product("XYZ", repeat=3):
        ideal = abs(reduce(np.kron, map(turn.get, setting)) @ psi) ** 2
        shots = random.multinomial(200, 0.9 * ideal + 0.1 / 8)
        counts["".join(setting)] = {f"{k:03b}": shots[k] for k in range(8)}

    def farthest(target):
        distances = estimate(counts, 2, target=target).distances
        return round(max(map(abs, distances.values())))

    noisy = 0.9 * np.outer(pure, pure) + 0.1 * np.eye(8) / 8
    assert (farthest(W), farthest(pure), farthest(noisy)) == (40, 7, 1)
    found = estimate(counts, 2, target=W, plot=tmp_path / "ghz.png")
    shown = [each["11/00/00"] for each in (found.values, found.errors, found.target)]
    assert shown == pytest.approx([-0.0013, 0.0014, 1 / 9], abs=5e-5)
    assert [path.name for path in tmp_path.iterdir()] == ["ghz.png"]


def test_two_states_that_need_degree_13(root):
    """These are the states of docs/results.md, which shows only that they differ."""
    i, x, y, z = map(
        np.array, (np.eye(2), [[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]])
    )
    local, joint = np.kron(8 * i + y + 2 * z, i), np.kron(x, x + 2 * y + 3 * z)
    labels = (root / "generated" / "lc_n2_rall_fundamental.txt").read_text().split()
    first, second = (
        evaluate((local + s * joint) / 32, select=labels, exact=True) for s in (1, -1)
    )
    witness = next(label for label in labels if first[label] != second[label])
    assert witness == "1111111112223/1111122230000"
