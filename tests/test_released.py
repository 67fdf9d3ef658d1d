"""The first promise: what was written against a release keeps working.

``released_api.json`` is the result of ``describe_api`` at the last release, 63cd3d8.
"""

import dataclasses
import inspect
import json
import os
import subprocess
import sys
from importlib import import_module

import generator
from generator import paper
from generator.cli.commands import COMMANDS
from generator.cli.options import Parser


def parameters(function):
    return {
        each.name: [
            None if each.kind == each.KEYWORD_ONLY else place,
            each.default is each.empty,
        ]
        for place, each in enumerate(inspect.signature(function).parameters.values())
    }


def describe_api():
    """All names and flags, and each parameter's place and whether it is required."""
    api = {}
    for module in (generator, paper):
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            plain = inspect.isfunction(value) or dataclasses.is_dataclass(value)
            api[path] = parameters(value) if plain else {}
            for key, member in vars(value).items() if inspect.isclass(value) else ():
                if not key.startswith("_"):
                    method = inspect.isfunction(member)
                    api[f"{path}.{key}"] = parameters(member) if method else {}
    for command in ("generate", *COMMANDS):
        parser = Parser(prog="", description=None, epilog=None)
        import_module(f"generator.cli.{command}").configure(parser)
        api[command] = {
            flag: [None, action.required]
            for action in parser._actions
            for flag in action.option_strings
        }
    return api


def test_released_names_parameters_and_flags(root):
    released = json.loads((root / "tests" / "data" / "released_api.json").read_text())
    current = describe_api()
    assert released.keys() <= current.keys()
    for name, old in released.items():
        assert old.keys() <= current[name].keys(), name
        for parameter, (place, required) in current[name].items():
            old_place, was_required = old.get(parameter, (None, False))
            assert old_place in (None, place), (name, parameter)
            assert was_required or not required, (name, parameter)


def test_a_released_program(root, tmp_path):
    result = subprocess.run(
        [sys.executable, root / "tests" / "data" / "released_program.py"],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": str(root)},
        capture_output=True,
        text=True,
    )
    assert (result.returncode, result.stderr) == (0, "")
