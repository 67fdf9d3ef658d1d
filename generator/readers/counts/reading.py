"""Measurements from whatever holds them, with qubit 0 put first."""

import os
import re
from dataclasses import replace
from os import PathLike
from typing import Any

from generator.errors import InputError, excerpt
from generator.log import explain
from generator.readers.counts import files, objects, shadows
from generator.readers.counts.refusals import file_refusal, value_refusal
from generator.readers.counts.remarks import OrderDoubt
from generator.readers.loading import FileName, named_errors, open_source, shown_name
from generator.readers.notes import announce
from generator.readers.options import Options
from generator.states.measured import Measurements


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


def _from_value(value: Any, turned: bool) -> Measurements:
    if (data := objects.read(value, turned)) is None:
        raise value_refusal(value)
    return data


def _ordered(data: Measurements, endian: str | None, opposite: bool) -> Measurements:
    """Put qubit 0 first, now that the user has said where it is."""
    settings_turn = endian == "little"
    outcomes_turn = settings_turn != opposite
    notes = [note for note in data.notes if not isinstance(note, OrderDoubt)]
    turned = ["settings"] * settings_turn + ["outcomes"] * outcomes_turn
    if turned:
        notes.append(f"qubit 0 is read as the last in the {' and '.join(turned)}")
    return replace(
        data,
        bases=data.bases[:, ::-1] if settings_turn else data.bases,
        outcomes=data.outcomes[:, ::-1] if outcomes_turn else data.outcomes,
        notes=tuple(notes),
    )


def measurements(
    data: Any = None,
    *,
    bits: Any = None,
    recipes: Any = None,
    endian: str | None = None,
    reversed_outcomes: bool = False,
) -> Measurements:
    """Check the outcomes of Pauli measurements, and hold them as ``estimate`` needs.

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
    endian
        ``"little"`` if qubit 0 is last in both settings and outcomes, or ``"big"``.
    reversed_outcomes
        The outcomes run in the opposite order to the settings, as where Qiskit's counts
        stand under settings with qubit 0 first. The objects of a library know their own
        order, so they refuse this and ``endian="little"``.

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
    given = (data is not None, bits is not None, recipes is not None)
    if given not in ((True, False, False), (False, True, True)):
        raise InputError("give either data, or both bits and recipes")
    if isinstance(data, Measurements):
        return _ordered(data, endian, reversed_outcomes) if turned else data
    prefix = ""
    if isinstance(data, str | PathLike):
        found, prefix = _from_file(data, turned), f"{shown_name(data)}: "
    elif data is None:
        found = shadows.read(bits, recipes)
    else:
        found = _from_value(data, turned)
    if endian or reversed_outcomes:
        found = _ordered(found, endian, reversed_outcomes)
    explain(f"{prefix}read the measurements as {found.source}")
    announce([found], prefix)
    return found
