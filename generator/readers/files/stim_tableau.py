"""Stim's tableaux, as ``print`` and ``repr`` show them."""

import re

from generator.errors import InputError
from generator.readers.circuits import from_images
from generator.readers.options import Options
from generator.readers.source import Format
from generator.readers.syntax.text import Line
from generator.readers.syntax.titles import below_mark
from generator.states.dense import State

_MARK = re.compile(r"\+(-xz)+-?|(\w+ ?= ?)?stim\.Tableau\.from_conjugated_generators")
_LIST = r"""\[((?:stim\.PauliString\(["'][+-]?[IXYZ_]+["']\),?)*)\],?"""
_CALL = re.compile(rf"[\w=.]+\(xs={_LIST}zs={_LIST}\)")


def _from_grid(lines: list[Line], options: Options) -> State:
    """Read Stim's grid, where each column is the signed image of an X or a Z."""
    n = lines[0].text.count("xz")
    rows = ["".join(line.text.split()).removeprefix("|") for line in lines[1:]]
    for k, (line, row) in enumerate(zip(lines[1:], rows)):
        if len(row) != 2 * n or row.strip("IXYZ_" if k else "+-"):
            raise InputError(f"{line} is not a row of a tableau on {n} qubits")
    if len(rows) != n + 1:
        raise InputError(f"the tableau has {len(rows)} rows, but needs {n + 1}")
    images = ["".join(column) for column in zip(*rows)]
    return from_images(images[::2], images[1::2], options)


def _state(lines: list[Line], options: Options) -> State:
    if lines[0].text.startswith("+"):
        return _from_grid(lines, options)
    if not (call := _CALL.fullmatch("".join("".join(t.split()) for _, t in lines))):
        raise InputError(f"the tableau from {lines[0]} on is not as Stim prints it")
    xs, zs = (re.findall("[+-]?[IXYZ_]+", part) for part in call.groups())
    return from_images(xs, zs, options)


FORMAT = Format(
    name="a Stim tableau",
    kinds=("stabilizers", "circuit"),
    resemblance=lambda source: source.marked(_MARK.match),
    read=below_mark(_MARK.match, _state),
)
