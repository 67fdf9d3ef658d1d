"""Damaged and oversized files end in a clear error."""

import gzip
import io
import subprocess
import sys

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from generator import InputError, LimitError, as_state


@pytest.mark.exhaustive
def test_fuzzing(root):
    pytest.importorskip("resource")
    command = [sys.executable, "-m", "tests.readers.fuzzing", "3000", "1"]
    result = subprocess.run(command, cwd=root, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    assert int(result.stdout) > 100  # the damage leaves some files readable


def saved(write, *arguments, **options):
    write(file := io.BytesIO(), *arguments, **options)
    return file.getvalue()


def test_sizes_are_checked_before_unpacking(read, monkeypatch):
    monkeypatch.setattr("generator.readers.limits.MAX_BYTES", 100_000)
    zeros = np.zeros((200, 200))
    for data in (
        saved(np.savez_compressed, zeros),
        saved(scipy.io.savemat, {"a": zeros}, do_compression=True),
        gzip.compress(b" " * 100_001),
    ):
        assert len(data) < 100_000
        with pytest.raises(LimitError, match="100,000 bytes"):
            read(data)


def test_sparse_files_have_the_limits_of_dense_ones(read):
    huge = scipy.sparse.coo_array(([1.0], ([0], [0])), shape=(2**17, 2**17))
    doubling = "".join(f"gate g{k + 1} a {{ g{k} a; g{k} a; }}\n" for k in range(60))
    for data in (
        saved(scipy.sparse.save_npz, huge),
        saved(scipy.io.mmwrite, huge),
        saved(scipy.io.savemat, {"a": huge}),
        '{"n": 99999999, "X": [], "Z": []}',
        "999999999\n0 1",
        ":~~?@????",
        "OPENQASM 2.0;\nqreg q[999999999];",
        f"OPENQASM 2.0;\nqreg q[1];\ngate g0 a {{ U(0,0,0) a; }}\n{doubling}g60 q[0];",
        "H 0\n" + "REPEAT 1 {\n" * 50_000,
    ):
        with pytest.raises(LimitError):
            read(data)
    with pytest.raises(LimitError):
        as_state(huge)


def test_nothing_is_unpickled_or_expanded(read):
    for data, cause in [
        (saved(np.savez, np.array([{}])), "plain numbers"),
        ('<!DOCTYPE g [<!ENTITY a "b">]><graphml><graph/></graphml>', "entities"),
    ]:
        with pytest.raises(InputError, match=cause):
            read(data)
