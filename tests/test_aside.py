"""The second process changes nothing but the time."""

import os
import subprocess
import sys

import pytest

GENERATORS = "--n 2 --r 1-6 --fundamental -q"
SCRIPT = """
import os, signal, sys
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
# Tests that run in the background inherit an ignored SIGINT, and would wait for ever.
signal.signal(signal.SIGINT, signal.default_int_handler)
run()
"""


@pytest.fixture
def command(tmp_path, root):
    if sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2:
        pytest.skip("needs two cores under Linux")

    def run(options, fault="pass"):
        script = SCRIPT.format(fault=fault)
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
        ("os.kill(parent, signal.SIGINT); signal.pause()", 130),
    ],
)
def test_nothing_is_written_before_the_proof(command, tmp_path, fault, status):
    result = command("", fault)
    assert result.returncode == status and "Traceback" not in result.stderr
    assert not list(tmp_path.iterdir())
