"""Remarks on how an input was read."""

import warnings
from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVar

from generator.errors import InputWarning, caller_level
from generator.states.dense import DenseState, State
from generator.states.measured import Measurements
from generator.states.stabilizer import StabilizerState

S = TypeVar("S", bound=DenseState | StabilizerState)


class Guess(str):
    """A note on a choice that could change the answer.

    It is kept in the state's notes, and becomes a warning only if that state is the one
    that is returned to the user.
    """


def noted(state: S, notes: Iterable[str]) -> S:
    """Return the state with ``notes`` put before its own."""
    notes = tuple(notes)
    return replace(state, notes=(*notes, *state.notes)) if notes else state


def announce(states: Iterable[State | Measurements], prefix: str = "") -> None:
    """Warn once of each ``Guess`` in the notes, at the line that called the package."""
    guesses = [n for state in states for n in state.notes if isinstance(n, Guess)]
    for guess in dict.fromkeys(guesses):
        warnings.warn(prefix + guess, InputWarning, stacklevel=caller_level())
