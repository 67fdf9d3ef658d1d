"""Whole tasks with known answers, which are too long to stand in the manual."""

from fractions import Fraction
from functools import reduce
from itertools import product

import networkx as nx
import numpy as np
import pytest
import stim
import sympy

from generator import compare, estimate, evaluate, expand, generate, pauli_symbols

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


def test_a_rounded_w_state_against_ghz(cli, tmp_path):
    (tmp_path / "ghz.txt").write_text(",".join(GHZ))
    (tmp_path / "w.txt").write_text("0 0.57735 0.57735 0 0.57735 0 0 0")
    assert cli("compare ghz.txt w.txt").out.startswith(
        "not equivalent (tolerance 3.1e-05)\n"
        "The invariant 11/11/11 is 4 on the first state and 3.666666667 on the second."
    )


def test_kempes_invariant_and_a_formula_on_w(cli, tmp_path):
    (tmp_path / "w.txt").write_text("(|001> + |010> + |100>)/sqrt(3)")
    request = "--quantity kempe --define pair=det(pt(rho(0,1),1)) --exact"
    shown = cli("evaluate w.txt", request).out
    assert shown.split() == ["label", "value", "pair", "-1/81", "kempe", "2/9"]


def test_a_phase_of_ghz_is_a_local_unitary(cli, tmp_path):
    (tmp_path / "cat.txt").write_text("(|000> + |111>)/sqrt(2)")
    (tmp_path / "phase.txt").write_text("(|000> + exp(i pi/4) |111>)/sqrt(2)")
    assert cli("classify cat.txt phase.txt --unitary").out.splitlines()[1:] == [
        "class  size  first  representative",
        "    0     2      0  cat.txt: state vector, 3 qubits",
    ]


def test_show_a_diagram(cli):
    assert cli("show aabb").out.splitlines() == [
        "diagram         aabb",
        "size            n = 1, r = 4",
        "least label     aabb",
        "index form      sum x_a^2 x_b^2",
        "sum of forms    p_1111 + p_1122",
        "monomials       6",
        "polynomial      x_X**4 + 2*x_X**2*x_Y**2 + 2*x_X**2*x_Z**2 + x_Y**4"
        " + 2*x_Y**2*x_Z**2 + x_Z**4",
    ]


def test_the_one_qubit_invariant_of_degree_9():
    x, y, z = pauli_symbols(1)[1:]
    differences = (x**2 - y**2) * (x**2 - z**2) * (y**2 - z**2)
    assert sympy.expand(expand("111112223").to_sympy() - x * y * z * differences) == 0


def test_the_tangle_in_the_seven_generators(cli):
    r = "rho(0,1)*flip(rho(0,1))"
    request = f"decompose 8*(tr({r})**2-tr(({r})**2)) --n 3"
    assert cli(request, "--unitary --pure --fundamental").out.splitlines() == [
        "9/4*u_0_0_0**4",
        "- 9/2*u_0_0_0**2*u_00_00_aa",
        "- 5/2*u_0_0_0**2*u_00_aa_00",
        "- 3/2*u_0_0_0**2*u_00_aa_aa",
        "+ 8*u_0_0_0*u_000_0aa_a0a",
        "+ 9/4*u_00_00_aa**2",
        "- 3/2*u_00_00_aa*u_00_aa_00",
        "+ 3/2*u_00_00_aa*u_00_aa_aa",
        "+ 1/4*u_00_aa_00**2",
        "- 1/2*u_00_aa_00*u_00_aa_aa",
        "+ 1/4*u_00_aa_aa**2",
        "- 4*u_0000_00aa_abab",
    ]


def test_fractions_and_batches_in_a_generated_file(root, load):
    lc, half = load(root / "generated" / "lc_n2_r3.py"), Fraction(1, 2)
    bell = [[half, 0, 0, half], [0] * 4, [0] * 4, [half, 0, 0, half]]
    assert repr(lc.invariants(bell)["123/123"]) == "Fraction(-6, 1)"
    assert lc.invariants_batch(np.eye(4)).shape == (4, 6)  # four vectors
    assert lc.p_123_123(np.ones((16, 1000))).shape == (1000,)
