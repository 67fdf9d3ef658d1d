"""Measurements from whatever holds them."""

import json
from dataclasses import replace
from os import PathLike
from typing import Any

import numpy as np

from generator.readers.loading import _named, _open
from generator.states.measured import Measurements


def measurements(
    data: Any = None,
    *,
    bits: Any = None,
    recipes: Any = None,
    endian: str | None = None,
    reversed_outcomes: bool = False,
) -> Measurements:
    """Read the outcomes of Pauli measurements.

    Parameters
    ----------
    data
        A dict of counts for each setting, or the name of a JSON file with one.
    bits, recipes
        A classical shadow as PennyLane gives it, in place of ``data``.
    endian
        ``"little"`` if qubit 0 is last in both settings and outcomes.
    reversed_outcomes
        The outcomes run in the opposite order to the settings.

    Returns
    -------
    Measurements
        The shots, with qubit 0 first.

    Examples
    --------
    >>> print(measurements({"XZ": {"00": 480, "11": 520}}))
    counts, 2 qubits, 1,000 shots in 1 setting
    """
    if isinstance(data, str | PathLike):
        with _named(data):
            data = json.loads(_open(data).data)
    if data is None:
        data = Measurements(np.add(recipes, 1), bits, np.ones(len(bits), int), "shadow")
    elif not isinstance(data, Measurements):
        rows = [
            (["IXYZ".index(c) for c in setting], list(map(int, outcome)), count)
            for setting, tally in data.items()
            for outcome, count in tally.items()
        ]
        bases, outcomes, counts = map(np.array, zip(*rows))
        data = Measurements(bases, outcomes, counts, "counts")
    little = endian == "little"
    return replace(
        data,
        bases=data.bases[:, :: -1 if little else 1],
        outcomes=data.outcomes[:, :: -1 if little != reversed_outcomes else 1],
    )
