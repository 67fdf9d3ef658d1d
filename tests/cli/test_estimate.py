"""The command ``estimate``."""

import json
from pathlib import Path

import numpy as np
import pytest

from tests import oracles
from tests.estimates import brute_force, simulation

STABILIZERS = ["XII", "IZZ", "IYY"]  # no symmetry hides a wrong order of the qubits


@pytest.fixture
def counts(cli, rng):
    table = simulation.table(0.9 * oracles.code_density(STABILIZERS) + np.eye(8) / 80)
    found = simulation.sample(rng, table, 40)
    Path("counts.json").write_text(json.dumps(found))
    Path("state.txt").write_text(",".join(STABILIZERS))
    return found


def save(counts, *, settings, outcomes):
    """The same counts with settings or outcomes in the step -1, or 1."""
    turned = {
        setting[::settings]: {bits[::outcomes]: k for bits, k in tally.items()}
        for setting, tally in counts.items()
    }
    Path("turned.json").write_text(json.dumps(turned))


def test_json_has_the_keys_of_the_interface(cli, counts):
    result = cli("estimate counts.json --select 11/11/11 lc_n3_r2_p_11_00_00 --json")
    assert result.err == "counts.json: 3 qubits, 1,080 shots in 27 settings\n"
    found = json.loads(result.out)
    assert list(found) == [
        "n",
        "shots",
        "settings",
        "values",
        "errors",
        "intervals",
        "level",
    ]
    assert (found["n"], found["shots"], found["settings"]) == (3, 1080, 27)
    expected = brute_force.given_settings(counts, "11/11/11")
    assert found["values"]["11/11/11"] == pytest.approx(expected)
    assert 0.01 < found["errors"]["11/00/00"] < 0.1


def test_all_the_generators_of_one_qubit(cli, counts):
    printed = cli("estimate counts.json --r all --fundamental --on 0 --json").out
    values = json.loads(printed)["values"]
    # After the trace, these are the degrees for the rotations of a cube.
    assert list(map(len, values)) == [1, 2, 4, 6, 9]
    assert values["11"] == pytest.approx(brute_force.given_settings(counts, "11/00/00"))


def test_a_large_covariance_is_refused_before_any_sum(cli, counts, monkeypatch):
    command = "estimate counts.json --r 2 --json"  # 8 values
    monkeypatch.setattr("generator.estimates.request.MAX_COVARIANCE", 8)
    assert cli(command, "--covariance").status == 0
    monkeypatch.setattr("generator.estimates.request.MAX_COVARIANCE", 7)
    assert cli(command).status == 0
    lifted = json.loads(cli(command, "--covariance --no-limit").out)
    assert np.shape(lifted["covariance"]) == (8, 8)
    monkeypatch.delattr("generator.estimation.estimate_sums")
    result = cli(command, "--covariance")
    assert result.status == 2 and "--covariance takes up to 7 values" in result.err


def test_target_covariance_and_plot(cli, counts):
    flags = "--quantity purity --on 1,2 --target state.txt --plot a.png --covariance"
    found = json.loads(cli(f"estimate counts.json {flags} --json").out)
    assert found["target"] == {"purity": 1, "renyi_entropy": 0}
    assert found["covariance"][0][0] == pytest.approx(found["errors"]["purity"] ** 2)
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")


def test_the_orders_of_the_bits(cli, counts):
    right = cli("estimate counts.json --r 2 --csv -q").out
    save(counts, settings=1, outcomes=-1)
    wrong = cli("estimate turned.json --r 2 --csv -q")
    assert wrong.out != right and "use --reversed-outcomes" in wrong.err
    for steps, flags in (
        ((1, -1), "--reversed-outcomes"),
        ((-1, -1), "--endian little"),
        ((-1, 1), "--endian little --reversed-outcomes"),
    ):
        save(counts, settings=steps[0], outcomes=steps[1])
        result = cli(f"estimate turned.json --r 2 --csv -q {flags}")
        assert (result.out, result.err) == (right, "")


def test_the_target_has_an_order_of_its_own(cli, counts):
    save(counts, settings=-1, outcomes=-1)
    Path("ghz.txt").write_text("XXX,ZZI,IZZ")
    command = (
        "estimate turned.json --select 11/00/00 --json -q --endian little --target"
    )
    for rest, value, warned in (
        ("state.txt", 1, True),
        ("state.txt --endian big", 1, False),
        ("state.txt --endian little", 0, False),
        ("ghz.txt", 0, False),
    ):
        result = cli(f"{command} {rest}")
        assert json.loads(result.out)["target"] == {"11/00/00": value}
        assert ("add a second --endian" in result.err) == warned


def test_readout_pairs(cli, counts):
    command = "estimate counts.json --select 11/11/00 --json --readout"
    found = json.loads(cli(command, "0.1,0.2 0,0.05 0.3,0.3").out)["values"]
    readout = [(0.1, 0.2), (0, 0.05), (0.3, 0.3)]
    expected = brute_force.given_settings(counts, "11/11/00", readout)
    assert found["11/11/00"] == pytest.approx(expected)


def test_an_undefined_entropy_says_why(cli):
    Path("a.json").write_text(json.dumps({k: {"0": 1, "1": 1} for k in "XYZ"}))
    result = cli("estimate a.json --quantity purity -q")
    assert result.status == 0
    assert "renyi_entropy is undefined: the estimate of purity is -1" in result.out


def test_a_higher_level_gives_a_wider_interval(cli, counts):
    command = "estimate counts.json --select 11/00/00 --json"
    usual, wide = (json.loads(cli(command, *f).out) for f in ((), ("--level 0.99",)))
    (low, high), (lower, higher) = (f["intervals"]["11/00/00"] for f in (usual, wide))
    assert lower < low < usual["values"]["11/00/00"] < high < higher
    assert (usual["level"], wide["level"]) == (0.95, 0.99)
    assert usual["errors"] == wide["errors"]


@pytest.mark.parametrize("flag", ["", "--json", "--csv", "--latex"])
def test_thin_data_is_said_in_every_format(cli, flag):
    Path("a.json").write_text(json.dumps({k: {"00": 1} for k in ("XX", "XY", "YY")}))
    result = cli(f"estimate a.json --r 2 --random --quiet {flag}".strip())
    assert "too thin" in result.out and "too thin" in result.err
    if flag == "--json":
        found = json.loads(result.out)
        assert found["errors"]["11/11"] is found["intervals"]["11/11"] is None


def test_a_second_experiment_is_read_as_the_first(cli, counts):
    save(counts, settings=-1, outcomes=-1)
    for files in (
        "counts.json --target counts.json",
        "turned.json --target turned.json --endian little",
        "turned.json --target counts.json --endian little --endian big",
    ):
        result = cli(f"estimate {files} --r 2 --json --plot a.svg")
        found = json.loads(result.out)
        assert found["target"] == found["values"]
        assert found["target_intervals"] == found["intervals"]
        assert found["values"]["11/00/00"] > 0.5 and "in 0 of 7 values" in result.err


def test_compare_points_to_a_second_experiment(cli, counts):
    result = cli("compare counts.json counts.json")
    assert result.status == 2 and "--target compares two experiments" in result.err


def test_a_doubt_is_said_once(cli):
    Path("a.json").write_text(json.dumps({"ZZ": {"0 0": 5, "1 1": 5}}))
    result = cli("estimate a.json --select 00/00")
    assert result.err.count("between Qiskit's registers") == 1


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("", "give --r, or choose forms with --select, or --quantity"),
        ("--r 2 --readout 0.1", "'0.1' is not a pair of chances"),
        ("--r 2 --readout 0,0 0,0", "--readout has 2 pairs"),
        ("--r all", "goes only with --fundamental"),
        ("--r all --fundamental", "on 3 qubits that is not known"),
        ("--r all --fundamental --on 0,1", "past degree 12"),
        ("--r 2 --latex --covariance", "not --latex"),
        ("--r 2 --normalize", "--normalize is for reading --target"),
        ("--r 2 --count-from 0", "--count-from is for reading --target"),
        ("--r 2 --endian big --endian big", "once for the counts"),
        ("--r 2 --drawn-per shot", "--drawn-per goes with --random"),
        ("--r 2 --plot no/folder.png", "no"),
        ("--r 2 --target counts.json --normalize", "but --target holds counts"),
        ("--r 2 --level 95", "--level is a chance"),
    ],
)
def test_bad_flags(cli, counts, flags, message):
    result = cli(f"estimate counts.json {flags}".strip())
    assert (result.status, result.out) == (2, "")
    assert message in result.err and result.err.count("\n") == 1
