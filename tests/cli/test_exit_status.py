"""Only a verdict may give the status 0 or 1, whatever becomes of the streams."""

import errno
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

from generator import UndecidedError
from generator.equivalence.classification import Classification

VERDICTS = [("same", 0), ("other", 1), ("missing", 2)]


@pytest.fixture
def shell(tmp_path, root, need):
    need("bash")
    for name, text in {"a": "XX,ZZ", "same": "XZ,ZX", "other": "ZI,IZ"}.items():
        (tmp_path / name).write_text(text)

    def run(script, stream=subprocess.PIPE, **variables):
        return subprocess.run(
            ["bash", "-c", script],
            cwd=tmp_path,
            env={**os.environ, "P": sys.executable, "PYTHONPATH": root, **variables},
            stdout=stream,
            stderr=stream,
        )

    return run


@pytest.mark.parametrize("buffering", ["", "-u"])
@pytest.mark.parametrize(("name", "status"), VERDICTS)
def test_a_closed_pipe(shell, name, status, buffering):
    reader, writer = os.pipe()
    os.close(reader)
    result = shell(f'"$P" {buffering} -m generator compare a {name}', writer)
    os.close(writer)
    assert result.returncode == status


class ClosedPipe(io.StringIO):
    """Fails with some error number, either when written to or when flushed."""

    def __init__(self, number, method):
        def fail(*_):
            raise OSError(number, os.strerror(number))

        super().__init__()
        setattr(self, method, fail)


@pytest.mark.parametrize("method", ["write", "flush"])
@pytest.mark.parametrize("number", [errno.EPIPE, errno.EINVAL], ids=["unix", "windows"])
def test_a_closed_pipe_changes_no_verdict(cli, shell, monkeypatch, number, method):
    cli("--n 1 --r 2 --format python --out .")
    right = Path("lc_n1_r2.py").read_text()
    Path("wrong.py").write_text(right.replace("x_X * x_X", "x_X * x_Y"))
    statuses = {"compare a same": 0, "compare a other": 1, "list --n 2 --r 2": 0}
    statuses |= {"check lc_n1_r2.py wrong.py": 3}
    monkeypatch.setattr(sys, "stdout", ClosedPipe(number, method))
    assert {command: cli(command).status for command in statuses} == statuses
    monkeypatch.setattr(Classification, "check", undecided)
    assert cli("classify a other").status == 2


def undecided(*_):
    raise UndecidedError("undecided")


def test_the_same_error_from_elsewhere_is_no_verdict(cli, shell, monkeypatch):
    def fail(*_, **__):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr("generator.equivalence.comparison.decide", fail)
    assert cli("compare a other").status == 2


@pytest.mark.exhaustive
@pytest.mark.parametrize("redirection", ["2>&-", "2>/dev/full", ">&- 2>&-"])
@pytest.mark.parametrize(("name", "status"), VERDICTS)
def test_a_closed_or_full_stream(shell, need, name, status, redirection):
    need("/dev/full", os.path.exists("/dev/full"))
    result = shell(f'"$P" -m generator compare a {name} {redirection}')
    assert result.returncode == status and b"stabilizer" not in result.stdout


def test_lost_output_or_input_is_no_verdict(shell, need):
    need("/dev/full", os.path.exists("/dev/full"))
    for ending in ("a same >/dev/full", "a - <&-"):
        result = shell(f'"$P" -m generator compare {ending}')
        assert result.returncode == 2 and b"Traceback" not in result.stderr


@pytest.mark.parametrize(("signalled", "status"), [(True, 130), (False, 4)])
def test_another_librarys_exception(shell, tmp_path, signalled, status):
    # igraph answers Ctrl-C with an exception of its own.
    (tmp_path / "run.py").write_text(f"""
import signal
from generator.cli.main import run
from generator.equivalence import comparison

def fail(*arguments, **options):
    try:
        {signalled} and signal.raise_signal(signal.SIGTERM)
    finally:
        raise RuntimeError

comparison.decide = fail
run()
""")
    assert shell('"$P" run.py compare a same').returncode == status


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_a_signal_during_a_destructor_still_stops_the_work(shell, tmp_path, name):
    # Python drops an exception that is raised there, as in the clean-up of an import.
    (tmp_path / "run.py").write_text(f"""
import signal, time
from generator.cli.main import run
from generator.equivalence import comparison

class Garbage:
    def __del__(self):
        signal.raise_signal(signal.{name})

def long_work(*arguments, **options):
    Garbage()
    for _ in range(6000):
        time.sleep(0.01)
    print("went on")

comparison.decide = long_work
signal.signal(signal.SIGINT, signal.default_int_handler)
run()
""")
    result = shell('"$P" run.py compare a same')
    assert (result.returncode, result.stdout) == (130, b"")
    assert result.stderr == b"lc-invariants: interrupted\n"


@pytest.mark.parametrize("during", ["fsync", "replace"])
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_repeated_signals_leave_the_earlier_files(cli, shell, tmp_path, name, during):
    def contents():
        return {path: path.read_bytes() for path in (tmp_path / "generated").iterdir()}

    cli("--n 1 --r 2 --name lc --format c")
    before = contents()
    (tmp_path / "run.py").write_text(f"""
import os, signal
from generator.cli.main import run

real = os.{during}

def signalled(*arguments):
    real(*arguments)
    signal.raise_signal(signal.{name})

os.{during} = signalled
signal.signal(signal.{name}, signal.SIG_DFL)
run()
""")
    assert shell('"$P" run.py --n 1 --r 3 --name lc --format c').returncode == 130
    assert contents() == before


def test_a_name_that_the_encoding_lacks(shell):
    script = 'echo 0.6 0.8 > ψ.txt; "$P" -m generator classify ψ.txt'
    result = shell(script, PYTHONIOENCODING="cp1252", LC_ALL="C.UTF-8")
    assert result.returncode == 0 and rb"\u03c8.txt" in result.stdout


def test_quiet_keeps_warnings(cli, tmp_path):
    (tmp_path / "a").write_text(
        "0.955 0.296\n0.955336489 0.295520207\n0.955247790 0.295806794"
    )
    assert cli("classify a --lines -q").err.startswith(
        "lc-invariants: warning: state 0"
    )
