"""Read measurements from any supported input, and put qubit 0 first."""

import os
import re
from dataclasses import replace
from os import PathLike
from typing import Any

from generator.errors import InputError, excerpt
from generator.log import explain
from generator.readers.counts import files, objects
from generator.readers.counts.refusals import file_refusal, value_refusal
from generator.readers.counts.rows import QISKIT_SETTINGS
from generator.readers.loading import FileName, named_errors, open_source, shown_name
from generator.readers.notes import announce
from generator.readers.options import Options
from generator.readers.remarks import OrderDoubt
from generator.states.measured import Measurements, with_qubits_reversed
from generator.states.projections import with_plus_y


def _from_file(path: FileName, turned: bool) -> Measurements:
    if isinstance(path, str) and re.search(r"[{\n]", path) and not os.path.exists(path):
        raise InputError(f"a string names a file, and there is no {excerpt(path)}")
    with named_errors(path):
        source = open_source(path)
        try:
            data = files.read(source, turned)
        except InputError as error:
            raise file_refusal(source, error) from None
        if data is None:
            raise file_refusal(source)
    return data


def _ordered(data: Measurements, endian: str | None, opposite: bool) -> Measurements:
    """Put qubit 0 first, and drop the warnings about the order of the qubits.

    ``opposite`` says that the outcomes run in the opposite order to the settings.
    """
    settings, outcomes = endian == "little", (endian == "little") != opposite
    notes = [note for note in data.notes if not isinstance(note, OrderDoubt)]
    if turned := ["settings"] * settings + ["outcomes"] * outcomes:
        notes.append(f"qubit 0 is read as the last in the {' and '.join(turned)}")
    data = with_qubits_reversed(data, settings=settings, outcomes=outcomes)
    return replace(data, notes=tuple(notes))


def measurements(
    data: Any = None,
    *,
    bits: Any = None,
    recipes: Any = None,
    unitaries: Any = None,
    endian: str | None = None,
    reversed_outcomes: bool = False,
    plus_y: str | None = None,
) -> Measurements:
    """Check the outcomes of measurements, and hold them as ``estimate`` needs.

    Parameters
    ----------
    data
        A dict from each setting to the counts of its outcomes, in which 0 is the
        eigenvalue +1. Or the name of a file, ``"-"`` for standard input, PennyLane's
        ``ClassicalShadow``, the ``ExperimentData`` of Qiskit's ``StateTomography`` or
        its list of results, or what this function returns.
    bits, recipes
        In place of ``data``, two arrays with a row for each shot and a column for each
        qubit. The recipes 0, 1, 2 are X, Y, Z, as in PennyLane.
    unitaries
        In place of ``recipes``, the gates before a measurement of Z, in the shape
        (settings, n, 2, 2). The ``bits`` then have the shape (settings, shots, n).
    endian
        ``"little"`` if qubit 0 is last in both settings and outcomes, or ``"big"``.
    reversed_outcomes
        The outcomes run in the opposite order to the settings, as where Qiskit's counts
        stand under settings with qubit 0 first. The objects of a library know their own
        order, so they refuse this and ``endian="little"``.
    plus_y
        ``"R"`` or ``"L"``: the projection that is the eigenvalue +1 of Y.

    Returns
    -------
    Measurements
        The shots, with qubit 0 first, and ``notes`` on how they were read.

    Examples
    --------
    >>> print(measurements({"XZ": {"00": 480, "11": 520}}))
    counts, 2 qubits, 1,000 shots in 1 setting
    >>> measurements({"XZ": {"01": 7}}, reversed_outcomes=True).outcomes.tolist()
    [[1, 0]]
    >>> print(measurements(bits=[[0, 1], [1, 1]], recipes=[[0, 2], [1, 2]]))
    classical shadow, 2 qubits, 2 shots in 2 settings
    """
    if reversed_outcomes not in (True, False):
        raise InputError("reversed_outcomes is True or False")
    turned = Options(endian=endian).little or reversed_outcomes
    named = {"data": data, "bits": bits, "recipes": recipes, "unitaries": unitaries}
    named = {name: value for name, value in named.items() if value is not None}
    if list(named) not in (["data"], ["bits", "recipes"], ["bits", "unitaries"]):
        raise InputError("give either data, or both bits and recipes (or unitaries)")
    if isinstance(data, Measurements):
        found = _ordered(data, endian, reversed_outcomes) if turned else data
        return with_plus_y(found, plus_y)
    prefix = ""
    if isinstance(data, str | PathLike):
        found, prefix = _from_file(data, turned), f"{shown_name(data)}: "
    elif read := objects.read(named.get("data", named), turned):
        found = read
    else:
        raise value_refusal(data)
    endian = endian or ("little" if QISKIT_SETTINGS in found.notes else None)
    if endian or reversed_outcomes:
        found = _ordered(found, endian, reversed_outcomes)
    explain(f"{prefix}read the measurements as {found.source}")
    announce([found], prefix)
    return with_plus_y(found, plus_y)
