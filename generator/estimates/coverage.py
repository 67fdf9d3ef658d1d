"""Check that the settings give each monomial enough shots, and say what is missing.

A shot *fits* a Pauli string if its setting has the string's letter on every qubit where
that letter is not I. A monomial needs a *tuple* of distinct shots, one that fits each
factor.
"""

from collections.abc import Sequence

import numpy as np

from generator.algebra.sizes import plural
from generator.algebra.words import LETTERS
from generator.errors import InputError
from generator.estimates.layout import Layout
from generator.spelling import option
from generator.states.dense import Floats
from generator.states.measured import Digits

_SPELT_OUT = 16  # qubits; on more, a Pauli string is written as X3 Y17
_MOST_LISTED = 243  # settings in a refusal, which are all those of five qubits


def _spelt(digits: Digits) -> str:
    """Return the text of a Pauli string or a setting, given a digit for each qubit."""
    if len(digits) > _SPELT_OUT:
        return " ".join(f"{LETTERS[digits[q]]}{q}" for q in np.flatnonzero(digits))
    return "".join(LETTERS[digit] for digit in digits)


def _covering(strings: Digits) -> list[Digits] | None:
    """Return settings that between them fit all the strings, or None if too many.

    Each setting is filled greedily, with the strings of highest weight first. It has
    the digit 0 on the qubits that none of its strings needs.
    """
    settings: list[Digits] = []
    strings = strings[np.argsort((strings == 0).sum(axis=1), kind="stable")]
    while len(strings):
        if len(settings) == _MOST_LISTED:
            return None
        setting, fitting = np.zeros_like(strings[0]), strings
        while len(fitting):
            setting |= fitting[0]
            agree = ((fitting == setting) | (fitting == 0) | (setting == 0)).all(axis=1)
            fitting = fitting[agree & ((fitting != 0) & (setting == 0)).any(axis=1)]
        settings.append(setting)
        strings = strings[((strings != setting) & (strings != 0)).any(axis=1)]
    return settings


class Coverage:
    """The shots that fit each Pauli string of a layout, given its ``entries``.

    ``missed`` marks the monomials for which D, the number of ``tuples``, is 0.
    """

    def __init__(self, layout: Layout, entries: Floats, tuples: Floats) -> None:
        self._layout = layout
        # A row for each distinct string of a monomial, and a column for each monomial.
        self._shots = [entries[run.singles(run.fits)] for run in layout.runs]
        least = []
        for run, shots in zip(layout.runs, self._shots):
            # If there is one tuple, there are at least this many (Ostrand's form of
            # Hall's theorem). So rounding cannot pass for a count.
            shots = np.sort(np.repeat(shots, run.recipe.powers, axis=0), axis=0)
            least.append((shots - np.arange(len(shots))[:, None]).clip(1).prod(axis=0))
        self.missed = tuples < np.concatenate(least) / 2

    def _strings(
        self, owner: int, qubits: Sequence[int], n: int
    ) -> tuple[Digits, Floats]:
        """Return the Pauli strings of a shape's missed monomials, and their shots.

        The axes are the distinct strings, the monomials and the n qubits of the data.
        """
        layout = self._layout
        shape, own = layout.plan.shapes[owner], layout.monomials_of[owner]
        run = next(k for k, each in enumerate(layout.runs) if own.start < each.stop)
        chosen = np.flatnonzero(self.missed[own])
        shots = self._shots[run][:, own.start - layout.runs[run].start + chosen]
        words = shape.monomials(shape.support)[0][:, chosen]
        digits = np.zeros((*words.shape, n), dtype=np.uint8)
        for place, row in enumerate(reversed(shape.support)):
            digits[..., qubits[row]] = (words // 4**place) % 4
        return digits, shots

    def _example(self, owner: int, qubits: Sequence[int], n: int) -> str:
        """Return a sentence on why one monomial of a shape lacks a tuple of shots."""
        shape = self._layout.plan.shapes[owner]
        digits, shots = self._strings(owner, qubits, n)
        powers = np.array(shape.recipe.powers)
        row, column = np.unravel_index((shots / powers[:, None]).argmin(), shots.shape)
        name, count = _spelt(digits[row, column]), int(shots[row, column])
        if not count:
            return f"{shape.name} needs {name}, which was never measured"
        if count < powers[row]:
            return (
                f"{shape.name} needs {powers[row]} shots of {name}, but it was "
                f"measured in only {count}"
            )
        return (
            f"{shape.name} needs a shot of its own for each factor among "
            f"{', '.join(map(_spelt, digits[:, column]))}, but they share too few"
        )

    def _remedy(self, owners: Sequence[int], qubits: Sequence[int], n: int) -> str:
        """Return advice on which shots to add so that no monomial is missed."""
        shapes = self._layout.plan.shapes
        degree = max(shapes[owner].degree for owner in owners)
        shots = f"For the whole request, add at least {degree} shots of"
        too_many = f"{shots} each string; that takes over {_MOST_LISTED} more settings"
        lacking = []
        for owner in owners:
            digits, counts = self._strings(owner, qubits, n)
            # A string with as many shots as the degree is never the one that runs out.
            short = counts < shapes[owner].degree
            lacking.append(np.unique(digits[short], axis=0))
            if len(lacking[-1]) > _MOST_LISTED * len(counts):  # most of them clash
                return too_many
        strings = np.unique(np.concatenate(lacking), axis=0)
        touched = np.flatnonzero(strings.any(axis=0))
        if (found := _covering(strings[:, touched])) is None:
            return too_many
        # A qubit that no string needs gets Z, or is left out of a long setting.
        settings = np.zeros((len(found), n), dtype=np.uint8)
        settings[:, touched] = found
        settings[settings == 0] = 3 * (n <= _SPELT_OUT)
        names = ", ".join(sorted(map(_spelt, settings)))
        which = f"each of these {plural(len(found), 'setting')}:"
        return f"{shots} {which if len(found) > 1 else 'the setting'} {names}"

    def require(self, qubits: Sequence[int], n: int) -> None:
        """Raise InputError unless every monomial has a tuple of distinct shots.

        The layout's qubit k is qubit ``qubits[k]`` of the n that were measured.
        """
        if not self.missed.any():
            return
        lacks = np.bincount(self._layout.owners[self.missed])
        owners = np.argsort(-lacks, kind="stable")[: np.count_nonzero(lacks)].tolist()
        raise InputError(
            f"{self._example(min(owners), qubits, n)} (qubit 0 is first). If the "
            f"settings were drawn at random, pass {option('random')}. "
            f"{self._remedy(owners, qubits, n)}"
        )
