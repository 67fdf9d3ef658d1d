"""Measurements that count one outcome at a time, as those of photons often do.

A *projection* such as HD is one outcome of one setting: here 00 of ZX. Its count means
something only beside those of the setting's other outcomes, taken for the same time.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import product
from math import isclose
from typing import Any

import numpy as np

from generator.errors import InputError, excerpt
from generator.spelling import option
from generator.states.measured import Measurements
from generator.states.rotations import as_paulis, bloch_vectors

# The basis and the bit that each name stands for, such as "Z0".
Letters = Mapping[str, str]
POLARIZATIONS = {"H": "Z0", "V": "Z1", "D": "X0", "A": "X1", "R": "Y0", "L": "Y1"}


class AssumedSign(str):
    """The note that R was taken for the eigenvalue +1 of Y, though nothing said so."""


def with_plus_y(data: Measurements, plus_y: str | None) -> Measurements:
    """Apply the user's choice of R or L as the eigenvalue +1 of Y, if R was assumed."""
    if plus_y not in (None, "R", "L"):
        name = option("plus_y", ...)
        raise InputError(f"{name} takes R or L, not {excerpt(str(plus_y))}")
    notes = [note for note in data.notes if not isinstance(note, AssumedSign)]
    if plus_y is None or len(notes) == len(data.notes):
        return data
    outcomes = data.outcomes ^ ((data.bases == 2) & (plus_y == "L"))
    notes.append(f"{plus_y} is read as the eigenvalue +1 of Y")
    return replace(data, outcomes=outcomes, notes=tuple(notes))


def letter_of(name: str, state: Any) -> str:
    """Return the basis and bit, such as "Z0", of an eigenstate of X, Y or Z.

    ``state`` is a vector or a density matrix of one qubit, and need not be normalised.

    >>> letter_of("R", [0.5, "-0.5j"]), letter_of("H", [[1, 0], [0, 0]])
    ('Y1', 'Z0')
    """
    entries = np.array(state, dtype=str).astype(complex)
    matrix = np.outer(entries, entries.conj()) if entries.ndim == 1 else entries
    if matrix.shape == (2, 2) and (trace := matrix.trace().real) > 0:
        axis = bloch_vectors(matrix / trace)
        if (found := as_paulis(axis)) and np.abs(axis).max() > 0.99:
            return f"{'IXYZ'[found[0]]}{found[1]}"
    raise InputError(f"the projection {excerpt(name)} is no eigenstate of X, Y or Z")


def _spelt(setting: str, outcome: Sequence[str], letters: Letters) -> str:
    names = {letter: name for name, letter in letters.items()}
    pairs = map("".join, zip(setting, outcome))
    return excerpt("".join(names.get(pair, "?") for pair in pairs))


def unequal_times(
    rows: Iterable[tuple[str, str, float]], letters: Letters
) -> str | None:
    """Return a warning if a setting's outcomes were counted for unequal times, or None.

    Each row has the setting, the outcome and the counting time of a projection. Raise
    InputError if a setting lacks one of its outcomes.
    """
    counted: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for setting, outcome, time in rows:
        counted[setting][outcome] += time
    for setting, own in counted.items():
        if len(own) < 2 ** len(setting):
            every = product("01", repeat=len(setting))
            lacking = next(each for each in every if "".join(each) not in own)
            raise InputError(
                f"the setting {excerpt(setting)} lacks some of its outcomes, such as "
                f"the projection {_spelt(setting, lacking, letters)}, so its counts "
                "give no probabilities. Add those projections, with the count 0 if "
                "they had none; or fit a density matrix, and give that to `evaluate`"
            )
    for setting, own in counted.items():
        ends = min(own, key=own.__getitem__), max(own, key=own.__getitem__)
        if not isclose(own[ends[0]], own[ends[1]], rel_tol=1e-6):
            short, long = (
                f"{own[k]:g} for {_spelt(setting, k, letters)}" for k in ends
            )
            return (
                f"the projections were counted for unequal times ({short}, but "
                f"{long}), so the estimates are biased; the outcomes of one setting "
                "need equal times"
            )
    return None
