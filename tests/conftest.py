import gc
import json
import os
import re
import runpy
import shutil
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import settings

from generator.cli.main import main

ROOT = Path(__file__).parent.parent
PYTHON_OPTION = re.compile(r"`(\w+\()?\w+=")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# For the workers and the commands they start, whose threads would fight for cores.
os.environ.setdefault("OMP_NUM_THREADS", "1")
# Looking for cyclic garbage among the objects of imported libraries is slow.
gc.set_threshold(100_000)


def pytest_collection_finish():
    gc.freeze()


@pytest.fixture
def rng():
    return np.random.default_rng(20040410)


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def need():
    """Skip a test whose program is missing; in CI, fail it."""

    def check(program, present=None):
        if not (shutil.which(program) if present is None else present):
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {program}")

    return check


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run a command in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        words = [part for each in arguments for part in str(each).split(" ")]
        status = main(words)
        out, err = capsys.readouterr()
        assert not PYTHON_OPTION.search(out + err), "a command must name flags"
        return SimpleNamespace(status=status, out=out, err=err)

    return run


@pytest.fixture
def load():
    return lambda path: SimpleNamespace(**runpy.run_path(str(path)))


@pytest.fixture
def small_codes():
    """The codes of Cross and Vandeth, arXiv:2501.17447, where they are present."""
    path = ROOT.parent / "shared" / "data" / "small-codes.jsonl"
    if not path.exists():
        pytest.skip("the table of small codes is not part of the project")
    return [json.loads(line) for line in path.read_text().splitlines()]
