"""The flag --pure and the command relations, as a user meets them."""

import json

import numpy as np
import pytest
import sympy

from generator import InputWarning, check, evaluate, read_json, relations, verify
from generator.cli.labels import read_label
from tests import oracles

SEVEN = "--n 3 --r 1-6 --unitary --pure --fundamental"


def flat(path):
    return " ".join(path.read_text().replace("#", " ").split())


@pytest.mark.parametrize(
    ("options", "name"),
    [
        ("--n 3 --r 4 --pure", "lc_n3_r4_pure"),
        (
            "--n 2 --r 1-5 --pure --symmetric --form compact",
            "lc_n2_r1to5_pure_symmetric",
        ),
        ("--n 3 --r 3 --pure --unitary --bare", "lu_n3_r3_pure"),
        ("--n 1 --r all --pure --fundamental", "lc_n1_rall_pure_fundamental"),
        ("--n 3 --r all --pure --unitary --fundamental", "lu_n3_rall_pure_fundamental"),
    ],
)
def test_files(cli, tmp_path, options, name):
    paths = cli(options, "--format python,c,latex,json").out.split()
    assert paths[0] == f"generated/{name}.py" and len(check(paths)) == 6
    assert "on pure states only" in flat(tmp_path / paths[0])
    basis = verify(read_json(paths[-1])).basis
    listing = options.replace(" --bare", "").replace(" --form compact", "")
    assert basis.pure and list(basis.labels) == cli("list", listing).out.split()


def test_check_holds_a_file_to_its_ring(cli, tmp_path):
    for made, edit in (
        ("--pure", ("--pure", "")),
        ("", ("expanded", "expanded --pure")),
    ):
        for path in cli(
            f"--n 2 --r 2 --format python,latex,json {made}".strip()
        ).out.split():
            text = (tmp_path / path).read_text()
            (tmp_path / path).write_text(text.replace(*edit, 1))
            assert cli("check", path).status in (2, 3), path
    [_, table] = cli("--n 2 --r 3 --pure --format latex").out.split()
    text = (tmp_path / table).read_text()
    (tmp_path / table).write_text(text.replace("on pure states of 2", "on 2"))
    assert cli("check", table).status == 3


def test_the_banner_keeps_proved_apart_from_cited(cli, tmp_path):
    one, two = (
        cli(f"--n {n} --r all --unitary --fundamental --format python,latex,json")
        for n in (1, 2)
    )
    for path in one.out.split()[:2]:
        assert "Completeness is proved here" in flat(tmp_path / path)
        assert "cited" not in flat(tmp_path / path)
    for path in two.out.split()[:2]:
        assert "Completeness is cited, not proved here" in flat(tmp_path / path)
        assert "King" in flat(tmp_path / path)
    basis = read_json(two.out.split()[-1])
    assert (len(basis), basis.complete, basis.unitary) == (21, True, True)


def test_stored_files_of_version_6_open(root):
    path = root / "tests" / "data" / "version_6.json"
    basis = verify(read_json(path)).basis
    assert basis.pure and basis.complete and basis.labels == check(path)[0].labels
    assert [each.r for each in basis] == [1, 2, 2, 2, 3, 4, 6]


def test_only_the_last_of_the_seven_tells_a_state_from_its_conjugate(rng, root, load):
    seven = load(root / "generated" / "lu_n3_r1to6_pure_fundamental.py").invariants
    psi = oracles.random_vector(rng, 3)
    own, mirrored, turned = (
        np.array(list(seven(each).values()))
        for each in (psi, psi.conj(), oracles.random_local_unitary(rng, 3) @ psi)
    )
    assert own == pytest.approx(turned) and abs(own[-1]) > 1e-4
    assert mirrored == pytest.approx(own * [1, 1, 1, 1, 1, 1, -1])


def test_the_tangle_in_the_seven_is_the_hyperdeterminant(cli, rng):
    matrix = "rho(0,1)*flip(rho(0,1))"
    formula = f"8*(tr({matrix})**2-tr(({matrix})**2))"
    printed = cli("decompose", formula, "--n 3 --unitary --pure --fundamental").out
    psi = oracles.random_vector(rng, 3)
    low, high = psi.reshape(2, 2, 2)
    c, a, total = map(np.linalg.det, (low, high, low + high))
    discriminant = (total - a - c) ** 2 - 4 * a * c
    found = evaluate(psi, define={"tangle": printed})["tangle"]
    assert found == pytest.approx(16 * abs(discriminant) ** 2)


@pytest.mark.parametrize("exact", [False, True])
def test_a_mixed_state_gets_a_warning(exact):
    options = {"pure": True, "exact": exact}
    assert evaluate("0.6 0 0 0.8", 2, **options).keys() == {"00/00", "00/11"}
    assert evaluate(["XX", "ZZ"], 2, **options) == {"00/00": 1, "00/11": 0}
    for state in (["ZZ"], np.diag([0.5, 0, 0, 0.5]), np.diag([0.9999, 0.0001])):
        with pytest.warns(InputWarning, match="the state is mixed"):
            evaluate(state, 2, **options)
    with pytest.warns(InputWarning, match="of the chosen qubits is mixed"):
        evaluate("0.6 0 0 0.8", 2, on=[0], **options)


def test_evaluate(cli, tmp_path, rng):
    psi = oracles.random_vector(rng, 3)
    np.save(tmp_path / "psi.npy", psi)
    result = cli("evaluate psi.npy --r 4 --pure --json")
    found, x = json.loads(result.out), oracles.coordinates(oracles.projector(psi))
    assert found["pure"] and len(found["values"]) == 25 and "mixed" not in result.err
    assert found["values"] == pytest.approx(
        {k: oracles.value(k, x) for k in found["values"]}
    )
    found = json.loads(
        cli("evaluate psi.npy --r all --pure --unitary --fundamental --json").out
    )
    assert len(found["values"]) == 7 and found["r"] == 6


def test_count_and_series(cli):
    assert cli("count --n 3 --r 4 --pure").out == "25\n"
    assert json.loads(cli("count --n 3 --r 4 --pure --json").out)["pure"]
    assert "pure states" in cli("count --n 3 --r 4 --pure --latex").out
    assert cli("count", SEVEN).out.split()[-6:] == list("131101")
    assert cli("series --n 2 --pure --unitary").out == "(1)/((1 - t)*(1 - t**2))\n"


def test_relations_in_each_format(cli):
    options = "relations --n 2 --r 8-10 --fundamental --unitary"
    found = relations(2, "8-10", fundamental=True, unitary=True)
    listed = json.loads(cli(options, "--json").out)["relations"]
    assert [each["degree"] for each in listed] == [8, 10, 10, 10]
    assert [{tuple(k): int(c) for c, k in each["terms"]} for each in listed] == found
    for line, relation in zip(cli(options).out.splitlines(), found, strict=True):
        left, right = map(sympy.sympify, line.split(" = "))
        assert sympy.expand(left - right - relation.to_sympy()) == 0
    assert "(u^{0aaa/a0aa})^{2}" in found[0]._repr_latex_()
    none = cli("relations --n 2 --r 1-7 --fundamental")
    assert (none.status, none.out) == (0, "") and none.err.startswith("0 relations")


def test_decompose_as_json(cli):
    found = json.loads(cli("decompose 1+det(rho) --n 1 --fundamental --json").out)
    assert found["terms"] == [["1", []], ["1/4", ["0", "0"]], ["-1/4", ["11"]]]
    found = json.loads(cli("decompose det(rho) --n 1 --pure --json").out)
    assert found["pure"] and found["terms"] == []


def test_show_in_amplitudes(cli):
    text = cli("show 11 --variables psi").out.split("polynomial")[-1]
    a, b = sympy.symbols("psi_0:2")
    norm = a * a.conjugate() + b * b.conjugate()
    assert sympy.expand(sympy.sympify(text.strip()) - norm**2) == 0
    assert cli("show 011/101/123 --variables psi").out.endswith(" 0\n")
    assert "rho_0_1*rho_1_0" in cli("show 11 --variables rho").out
    assert "left out" in cli("show 000000/00aabb/ab0aab --variables psi").out


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("--select 11/11 --pure", "--select and --pure both choose"),
        ("--n 2 --quantity purity --pure", "for all states; drop it"),
        ("--n 3 --r 7 --pure", "up to degree 6 on 3 qubits; --no-limit lifts"),
        ("list --n 5 --r 4 --pure --fundamental", "up to degree 3 on 5 qubits"),
        ("--n 2 --r all --pure --fundamental", "is not known"),
        ("--n 4 --r all --pure --unitary --fundamental", "is not known"),
        ("series --n 4 --pure --unitary", "`count --unitary --pure` gives"),
        ("relations --n 2 --r 8", "give --pure for"),
        ("relations --n 0 --r 8 --pure", "n must be"),
        ("show 11 --variables phi", "psi"),
    ],
)
def test_refusals(cli, command, cause):
    result = cli(command)
    assert result.status == 2 and cause in result.err


def test_a_name_from_such_a_file_is_read():
    name = "lc_n2_r2_pure_symmetric_p_00_11"
    assert read_label(name, symmetric=True) == "00/11"
    with pytest.raises(ValueError, match="add --symmetric"):
        read_label(name, symmetric=False)
