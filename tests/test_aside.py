"""The second process changes nothing but the time."""

import os
import subprocess
import sys

import pytest

GENERATORS = "--n 2 --r 1-6 --fundamental -q"
SCRIPT = """
import os, signal, sys, time
from generator import pipeline
from generator.cli.main import run
from generator.errors import VerificationError

parent, verify = os.getpid(), pipeline.verify

def watched(*arguments, **options):
    in_child = os.getpid() != parent
    print("child" if in_child else "parent", file=sys.stderr, flush=True)
    {fault}
    return verify(*arguments, **options)

pipeline.verify = watched
# Tests that run in the background inherit an ignored SIGINT.
signal.signal(signal.SIGINT, signal.default_int_handler)
{setup}
run()
"""
# A second process that nobody ends says so, and does not keep a test waiting for ever.
LINGER = "time.sleep(60); print('left running', file=sys.stderr)"
IN_A_FORK_HANDLER = """
os.register_at_fork(after_in_parent=lambda: signal.raise_signal(signal.{name}))
"""
AS_THE_FORK_RETURNS = """
def fork(real_fork=os.fork):
    if child := real_fork():
        signal.raise_signal(signal.{name})
    return child
os.fork = fork
"""


@pytest.fixture
def command(tmp_path, root):
    if sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2:
        pytest.skip("needs two cores under Linux")

    def run(options, fault="pass", setup=""):
        script = SCRIPT.format(fault=fault, setup=setup)
        return subprocess.run(
            [sys.executable, "-c", script, *f"{GENERATORS} {options}".split()],
            cwd=tmp_path,
            env={**os.environ, "PYTHONPATH": str(root)},
            capture_output=True,
            text=True,
        )

    return run


@pytest.mark.parametrize(
    ("options", "fault", "verifiers"),
    [
        ("", "pass", "child"),
        ("--format latex", "pass", "child"),
        ("--jobs 1", "pass", "parent"),
        ("", "in_child and os.kill(os.getpid(), signal.SIGKILL)", "child parent"),
    ],
)
def test_the_files_are_the_same(command, tmp_path, root, options, fault, verifiers):
    result = command(options, fault)
    assert (result.returncode, result.stderr.split()) == (0, verifiers.split())
    assert result.stdout.endswith("_table.tex\n")
    for path in result.stdout.split():
        assert (tmp_path / path).read_bytes() == (root / path).read_bytes()


@pytest.mark.parametrize(
    ("fault", "status"),
    [
        ("raise VerificationError('no')", 3),
        (f"os.kill(parent, signal.SIGINT); {LINGER}", 130),
    ],
)
def test_nothing_is_written_before_the_proof(command, tmp_path, fault, status):
    result = command("", fault)
    assert result.returncode == status and "Traceback" not in result.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
@pytest.mark.parametrize(
    "moment", [IN_A_FORK_HANDLER, AS_THE_FORK_RETURNS], ids=["handler", "return"]
)
def test_a_signal_during_the_fork_ends_both_processes(command, tmp_path, moment, name):
    result = command("", LINGER, moment.format(name=name))
    assert result.returncode == 130 and not list(tmp_path.iterdir())
    assert result.stderr.replace("child", "").strip() == "lc-invariants: interrupted"


def test_neither_process_goes_on_blocking_signals(command):
    show = "print(signal.pthread_sigmask(signal.SIG_BLOCK, []), file=sys.stderr)"
    setup = "signal.pthread_sigmask(signal.SIG_SETMASK, []); import atexit; "
    result = command("", show, f"{setup}atexit.register(lambda: {show})")
    assert result.stderr.split() == ["child", "set()", "set()"]
