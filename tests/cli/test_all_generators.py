"""``--r all``, and labels of the degrees that it reaches."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest

from generator import (
    InputError,
    build_basis,
    check,
    evaluate,
    fundamental_forms,
    read_json,
    verify,
)
from generator.algebra import fundamental
from generator.algebra.fundamental import TwoQubitGenerators
from generator.algebra.two_qubits.generators import Search
from generator.cli.labels import read_label
from tests import oracles
from tests.algebra.test_two_qubits import LABELS, degree, listed

ONE_QUBIT = ["0", "11", "1111", "111111", "111112223"]
FORMATS = "--format python,c,latex,json"


@pytest.fixture
def searches(monkeypatch):
    """Two qubits as if their generators ended at degree 7, and each search made."""
    made, search = [], Search.generators

    def recorded(self, degrees, progress):
        made.append(degrees)
        return search(self, degrees, progress)

    monkeypatch.setattr(Search, "generators", recorded)
    monkeypatch.setattr(Search, "bound", lambda self, progress: 7)
    monkeypatch.setattr(fundamental, "two_qubit_generators", TwoQubitGenerators())
    return made


def test_one_qubit_has_five(cli, tmp_path):
    assert cli("list --n 1 --r all --fundamental").out.split() == ONE_QUBIT
    assert cli("list --n 1 --r all --fundamental --symmetric").out.split() == ONE_QUBIT
    head, row = cli("count --n 1 --r all --fundamental").out.splitlines()
    assert head.split()[-2:] == ["9", "all"] and row.split() == list("11101010015")
    assert "& all" in cli("count --n 1 --r all --fundamental --latex").out
    paths = cli("--n 1 --r all --fundamental", FORMATS).out.split()
    assert all("lc_n1_rall_fundamental" in path for path in paths)
    assert {result.labels for result in check(paths)} == {tuple(ONE_QUBIT)}
    basis = read_json(paths[-1])
    assert basis == build_basis(1, "all", fundamental=True)
    assert (basis.complete, basis.r) == (True, 9)
    assert "invariants of every degree" in verify(basis).statements[-1]


def test_only_all_claims_every_degree():
    basis = build_basis(1, "1-9", fundamental=True)
    assert not basis.complete and "every degree" not in str(verify(basis).statements)


def test_two_qubits_are_searched_once_for_every_command(cli, searches):
    labels = listed(*range(8))
    assert cli("list --n 2 --r all --fundamental").out.split() == labels
    data = json.loads(cli("count --n 1-2 --r all --fundamental --json").out)
    counts = [cell["dimension"] for cell in data["dimensions"] if cell["n"] == 2]
    assert data["complete"] and counts == [1, 3, 2, 11, 13, 56, 124, 0, 0]
    paths = cli("--n 2 --r all --fundamental --form compact", FORMATS).out.split()
    assert paths[0].endswith("lc_n2_rall_fundamental.py")
    assert {result.labels for result in check(paths)} == {tuple(labels)}
    assert list(evaluate(["XX", "ZZ"], "all", fundamental=True)) == labels
    # Past the bound there is nothing to seek, and no limit on the size of a basis.
    assert cli("list --n 2 --r 7-9000 --fundamental").out.split() == listed(7)
    assert len(build_basis(2, "7-128", fundamental=True)) == 124
    assert searches == [[1, 2, 3, 4, 5, 6, 7]]


def test_all_takes_up_where_earlier_requests_stopped(searches):
    assert [form.label for form in fundamental_forms(2, [6, 40])] == listed(6)
    assert fundamental_forms(2, 10**30) == []
    assert [form.label for form in fundamental_forms(2, "all")] == listed(*range(8))
    assert searches == [[6], [4, 5, 7]]


def test_degree_10_takes_the_new_method(cli, monkeypatch):
    monkeypatch.setattr(fundamental, "two_qubit_generators", TwoQubitGenerators())
    result = cli("list --n 2 --r 3,10 --fundamental --verbose")
    assert result.out.split() == listed(3, 10) and "in a, b and T" in result.err


@pytest.mark.parametrize("command", ["", "count ", "list "])
@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--n 3 --r all --fundamental", "on 3 qubits that is not known"),
        ("--n 3 --r all --fundamental --no-limit", "on 3 qubits that is not known"),
        ("--n 0 --r all --fundamental", "n must be"),
        ("--n 2 --r all", "goes only with --fundamental"),
        ("--n 3 --r all --fundamental --unitary", "unitary invariants on 3 qubits"),
        ("--n 2 --r all --fundamental --symmetric", "two qubits without --symmetric"),
        ("--n 2 --r 1,all --fundamental", "'all' is no number"),
    ],
)
def test_refusals_come_before_any_search(cli, searches, command, options, cause):
    result = cli(command + options)
    assert result.status == 2 and cause in result.err and not searches


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("count --n 2-3 --r all --fundamental", "on 3 qubits"),
        ("count --n 0-2 --r all --fundamental", "n must be"),
        ("--r all --fundamental", "needs --n"),
        ("--r all --fundamental --select 11", "drop one"),
        ("--n 2 --r all --fundamental --out taken", "taken"),
        ("relations --n 1 --r all --fundamental", "give degrees here, as in --r 1-3"),
        ("evaluate taken --r all", "goes only with --fundamental"),
    ],
)
def test_other_refusals_do_too(cli, tmp_path, searches, command, cause):
    (tmp_path / "taken").write_text("XX,ZZ")
    result = cli(command)
    assert result.status in (1, 2) and cause in result.err and not searches


def test_a_basis_cannot_claim_to_be_complete():
    for r, cause in (("1-6", "'111112223' is missing"), ("1-12", "degrees 1 to 9")):
        with pytest.raises(InputError, match=cause):
            replace(build_basis(1, r, fundamental=True), complete=True)
    with pytest.raises(InputError, match="only fundamental"):
        replace(build_basis(1, 2), complete=True)


def test_a_file_cannot_claim_it_either(cli, tmp_path):
    for path in cli("--n 1 --r 1-6 --fundamental --name f", FORMATS).out.split():
        text = (tmp_path / path).read_text()
        (tmp_path / path).write_text(text.replace("--r 1-6", "--r all"))
        assert cli("check", path).status in (2, 3)


def test_stored_files_of_version_4_open(root):
    basis = verify(read_json(root / "tests" / "data" / "version_4.json")).basis
    assert basis.complete and list(basis.labels) == ONE_QUBIT


def test_a_name_from_such_a_file_is_read():
    assert read_label("lc_n2_rall_fundamental_p_00_11", symmetric=False) == "00/11"


def test_the_highest_labels_work_in_every_command(cli, tmp_path, rng, load):
    labels = listed(degree(LABELS[-1]))
    x = [1] + [Fraction(int(k), 64) for k in rng.integers(-4, 5, 15)]
    expected = [oracles.value(label, x) for label in labels]
    assert sum(map(bool, expected)) > len(labels) // 2
    paths = cli("--form compact", FORMATS, "--select", *labels).out.split()
    assert list(load(tmp_path / paths[0]).evaluate(x)) == expected
    rho = sum(float(c) * oracles.pauli(w) for c, w in zip(x, oracles.words(2))) / 4
    values = evaluate(rho, select=labels, exact=True)
    assert list(values.values()) == expected
    shown = cli("show", labels[-1]).out
    assert f"monomials       {len(oracles.terms(labels[-1]))}" in shown
