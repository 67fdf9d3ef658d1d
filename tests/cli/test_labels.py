"""A function's name stands for its label, never in silence for another invariant."""

import json
import re

import numpy as np
import pytest


@pytest.mark.parametrize("flags", ["", " --symmetric", " --fundamental --symmetric"])
def test_each_name_in_a_header_gives_its_functions_value(cli, load, rng, flags):
    module, header, _ = cli(f"--n 2 --r 1,3-4 --format python,c{flags}").out.split()
    with open(header) as file:
        names = re.findall(r"double (\w+_(p_[0-3_]+))\(", file.read())
    psi = rng.normal(size=4) + 1j * rng.normal(size=4)
    psi /= np.linalg.norm(psi)
    np.save("psi", psi)
    flag = " --symmetric" * ("symmetric" in flags)
    result = cli(f"evaluate psi.npy -q --json{flag} --select", *dict(names))
    generated = load(module)
    x = generated.pauli_coordinates(psi)
    expected = [getattr(generated, name)(x) for _, name in names]
    assert list(json.loads(result.out)["values"].values()) == pytest.approx(expected)
    assert result.err == ""


@pytest.mark.parametrize(
    ("name", "label", "warned"),
    [
        ("p_011_101", "011/101", False),  # which is its own symmetric sum
        ("p_00_11", "00/11", True),
        ("my_p_1_p_00_11", "00/11", True),
        ("p_00_11 --symmetric", "00/11 --symmetric", False),
        ("generated.lc_n2_r2.p_00_11", "00/11", False),
        ("lc_n2_r2_symmetric_p_11_11", "11/11", False),
    ],
)
def test_show(cli, name, label, warned):
    result = cli("show", name)
    assert (result.status, result.out) == (0, cli("show", label).out)
    assert ("without --symmetric" in result.err) == warned


def test_a_selection_writes_the_same_file(cli, tmp_path):
    for out, selection in (("a", "p_11_11 00/11"), ("b", "11/11 00/11")):
        assert cli(f"--format python --out {out} --select {selection}").status == 0
    [a], [b] = ((tmp_path / out).iterdir() for out in "ab")
    assert a.read_bytes() == b.read_bytes()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("show lc_n2_r2_symmetric_p_00_11", "add --symmetric"),
        ("--select lc_n2_r1to6_fundamental_symmetric.p_00_11", "add --symmetric"),
        ("show lc_n2_r2_p_00_11 --symmetric", "drop --symmetric"),
        ("show p_012", "not admissible"),
        ("show p_11_1", "differ in length"),
        ("--select p_11 11", "more than once"),
    ],
)
def test_refusals(cli, arguments, cause):
    result = cli(arguments)
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)
    assert cause in result.err


@pytest.mark.parametrize(
    "content",
    [
        b"00/11\n11/11\n",
        b"00/11 11/11",
        b"\xef\xbb\xbf# two labels\r\n00/11,\r\n\r\np_11_11  # the last\r\n",
        "00/11\r\n11/11\r\n".encode("utf-16"),  # as PowerShell's > writes it
        b'["00/11", "11/11"]',
    ],
)
def test_labels_from_a_file(cli, tmp_path, content):
    (tmp_path / "labels").write_bytes(content)
    (tmp_path / "bell").write_text("XX,ZZ")
    printed = cli("evaluate bell --json --select 00/00 @labels 11/00").out
    values = list(json.loads(printed)["values"].items())
    assert values == [("00/00", 1), ("00/11", 0), ("11/11", 3), ("11/00", 0)]


def test_a_file_may_hold_more_labels_than_a_command_line(cli, load, tmp_path):
    labels = cli("list --n 5 --r 4").out.split()[:1500]
    (tmp_path / "labels").write_text(" ".join(labels))
    assert (tmp_path / "labels").stat().st_size > 32_767
    [module] = cli("--select @labels --format python --form compact").out.split()
    assert list(load(module).LABELS) == labels


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "cannot read labels: No such file"),
        (b"# nothing\n", "labels: it holds no label"),
        (b"00/11\n11/14", "labels: line 2: "),
        (b"00/11\n@labels", "labels: line 2: "),
        (b"\x93NUMPY\x01\x00\x00\x02", "labels: it is not a text file"),
    ],
)
def test_a_bad_file_of_labels(cli, tmp_path, content, cause):
    if content is not None:
        (tmp_path / "labels").write_bytes(content)
    result = cli("--select @labels")
    assert result.status == 2 and cause in result.err


def test_a_file_without_its_mark(cli, tmp_path):
    (tmp_path / "labels.txt").write_text("00/11")
    assert "write --select @labels.txt" in cli("--select labels.txt").err
