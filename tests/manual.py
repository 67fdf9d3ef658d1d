"""Runs a page of the manual as a reader would, from top to bottom.

- In a ``console`` block, bash runs each line that starts with ``$``. The lines below it
  are what it must print, with standard error first.
- The ``python`` blocks are doctests, which share one session.
- A block that follows "Save this as `NAME`:" is written to that file.

Other blocks are only shown. ``sh`` is for commands that are slow or print too much.
"""

import os
import re
import subprocess
import sys
import sysconfig
import venv
import zipfile
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement

BLOCK = re.compile(r"(?:Save this as `(\S+)`:\s*)?^```(\w+)\n(.*?)^```", re.M | re.S)
# A page becomes one doctest, in which these two functions do what is not Python.
PRELUDE = """
import doctest, importlib, pathlib, subprocess, sys

def save(name, text):
    pathlib.Path(name).write_text(text, encoding="utf-8")

def shell(command, expected):
    result = subprocess.run(["bash", "-c", command], capture_output=True, text=True)
    importlib.invalidate_caches()
    if result.stderr + result.stdout != expected:
        print(result.stderr + result.stdout or "(no output)")

names = {"save": save, "shell": shell}
test = doctest.DocTestParser().get_doctest(sys.stdin.read(), names, "page", None, 0)
sys.exit(doctest.DocTestRunner(verbose=False).run(test).failed)
"""


def _needed(requirements):
    """The installed distributions that these need, without any optional ones."""
    found, waiting = {}, list(requirements)
    while waiting:
        each = Requirement(waiting.pop())
        wanted = each.marker is None or each.marker.evaluate({"extra": ""})
        if wanted and each.name not in found:
            found[each.name] = metadata.distribution(each.name)
            waiting += found[each.name].requires or []
    return found.values()


def unpack_wheel(root, folder, site):
    """Build the wheel in ``folder``, and unpack it into ``site``."""
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(build, cwd=root, check=True, capture_output=True)
    [wheel] = folder.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)


def install(root, folder):
    """Make a venv with only the wheel and its dependencies, and return its ``bin``.

    The venv of the tests will not do: an editable install puts the whole clone on the
    path, and with it the clone's ``generated`` folder.
    """
    venv.create(folder, symlinks=True)
    site = Path(sysconfig.get_path("purelib", "venv", {"base": str(folder)}))
    unpack_wheel(root, folder, site)
    [ours] = metadata.distributions(path=[str(site)])
    for each in _needed(ours.requires):
        for top in {file.parts[0] for file in each.files} - {"..", "__pycache__"}:
            if not (site / top).exists():
                (site / top).symlink_to(each.locate_file(top))
    for entry in ours.entry_points:
        script = folder / "bin" / entry.name
        code = f"from {entry.module} import {entry.attr} as main; exit(main())"
        script.write_text(f'#!/bin/sh\nexec python -P -c "{code}" "$@"\n')
        script.chmod(0o755)
    return folder / "bin"


def _as_doctest(text):
    for name, language, body in BLOCK.findall(text):
        if name:
            yield f">>> save({name!r}, {body!r})\n"
        elif language == "python":
            yield body
        elif language == "console":
            for command, shown in re.findall(
                r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", body, re.M
            ):
                yield f">>> shell({command!r}, {shown!r})\n"


def run_page(text, programs, folder):
    """Run the examples in ``folder``, with the programs that ``install`` gave."""
    steps = "\n".join(_as_doctest(text))
    assert ">>>" in steps
    environment = {k: v for k, v in os.environ.items() if not k.startswith("PYTHON")}
    environment["PATH"] = f"{programs}{os.pathsep}{os.environ['PATH']}"
    environment["PYTHONUTF8"] = "1"
    result = subprocess.run(
        [programs / "python", "-c", PRELUDE],
        input=steps,
        cwd=folder,
        env=environment,
        capture_output=True,
        encoding="utf-8",
    )
    shown = result.stderr + result.stdout
    assert (result.returncode, shown) == (0, ""), shown
