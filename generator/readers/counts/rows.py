"""Check columns of settings, outcomes and counts, and pack them into arrays."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, TypeVar

import numpy as np

from generator.algebra.sizes import plural
from generator.errors import InputError, excerpt
from generator.readers.counts import cells as read
from generator.readers.notes import Guess
from generator.readers.remarks import order_doubt
from generator.states.measured import Digits, Indices, Measurements

T = TypeVar("T")
Place = Callable[[int], str]  # what a message calls a row of a block

EITHER = "give either the bits 0 and 1, or the eigenvalues 1 and -1"
QISKIT_SETTINGS = "the settings are Qiskit's Pauli objects, whose labels end in qubit 0"

_HEX = "are hexadecimal, as Qiskit's are, where bit 0 is last"
_DIGITS = bytes.maketrans(b"XYZ01+-", bytes([1, 2, 3, 0, 1, 2, 3]))
_SPREADSHEET_DIGITS = 15  # of a number; any further ones turn into zeros


def each_cell(how: Callable[[Any], T], cells: Iterable[Any], place: Place) -> list[T]:
    """Apply ``how`` to each cell. An InputError gets the cell's place as a prefix."""
    found: list[T] = []
    try:
        for cell in cells:
            found.append(how(cell))
    except InputError as error:
        raise type(error)(f"{place(len(found))}: {error}") from None
    return found


def _digits(cells: Iterable[str], n: int) -> Digits:
    """Return settings or outcomes as a matrix of digits with n columns."""
    text = "".join(cells).encode().translate(_DIGITS)
    return np.frombuffer(text, np.uint8).reshape(-1, n)


def sign_doubts(outcomes: Any) -> list[str]:
    """Return a warning if every outcome is 1, which may be a bit or an eigenvalue."""
    guess = Guess("every outcome is 1, which is read as a bit: the eigenvalue -1")
    return [guess] if (outcomes == 1).all() else []


def _are_plain(cells: Sequence[Any], alphabet: bytes) -> bool:
    """Return True if all cells are nonempty strings of the letters in ``alphabet``."""
    try:
        text = "".join(cells).encode(errors="replace")
    except TypeError:
        return False
    return all(cells) and not text.translate(None, alphabet)


def _misfit(cells: Sequence[str], n: int) -> int | None:
    """Return the index of the first cell whose length is not n, or None."""
    if set(map(len, cells)) == {n}:
        return None
    return next(k for k, cell in enumerate(cells) if len(cell) != n)


class Rows:
    """Collects rows of settings, outcomes and counts, a block at a time.

    With ``in_table``, the outcomes may have lost their leading zeros in a spreadsheet.
    """

    def __init__(self, *, in_table: bool = False) -> None:
        self.n = 0
        self._in_table = in_table
        self._maybe_signs = in_table
        self._blocks: list[tuple[Digits, Digits, Indices]] = []
        self._notes: list[str] = []
        self._short = ""  # the error for the first outcome that was padded
        self._kept_zeros = False

    def add(
        self,
        settings: Sequence[Any],
        outcomes: Sequence[Any],
        counts: Sequence[Any] | None,
        place: Place,
    ) -> None:
        """Take a block of rows. With no counts, each is one shot."""
        if not settings:
            return
        bases = self._bases(settings, place)
        bits = self._outcomes(outcomes, place)
        shots = np.ones(len(bases), dtype=np.int64)
        if counts is not None:
            shots[:] = each_cell(read.whole_count, counts, place)
        self._blocks.append((bases, bits, shots))

    @property
    def shots(self) -> int:
        return sum(int(counts.sum()) for _, _, counts in self._blocks)

    def _bases(self, cells: Sequence[Any], place: Place) -> Digits:
        if not _are_plain(cells, b"XYZ"):
            if type(cells[0]).__module__.startswith("qiskit"):
                self._notes.append(QISKIT_SETTINGS)
            cells = each_cell(read.setting_letters, map(read.spelt, cells), place)
        self.n = self.n or len(cells[0])
        if (k := _misfit(cells, self.n)) is not None:
            raise InputError(
                f"{place(k)}: the setting {excerpt(cells[k])} has "
                f"{plural(len(cells[k]), 'letter')}, but the first has {self.n}"
            )
        return _digits(cells, self.n)

    def _outcomes(self, cells: Sequence[Any], place: Place) -> Digits:
        texts = ""
        if not _are_plain(cells, b"01"):
            texts = ",".join(cell for cell in cells if isinstance(cell, str))
            bits = partial(read.outcome_bits, n=self.n)
            cells = each_cell(bits, map(read.spelt, cells), place)
            self._maybe_signs = True
        spaced = not re.search(r"[-+\[]", texts) and re.search("[01] +[01]", texts)
        if spaced or "0x" in texts:
            sign = "have spaces, as between Qiskit's registers" if spaced else _HEX
            self._notes += order_doubt(f"the outcomes {sign}")
        cells = self._padded(cells, place) if self._in_table else cells
        if (k := _misfit(cells, self.n)) is not None:
            idle = "; if a space sets off an idle register, drop that" if spaced else ""
            raise InputError(self._wrong_length(cells[k], place(k)) + idle)
        return _digits(cells, self.n)

    def _wrong_length(self, outcome: str, place: str) -> str:
        return (
            f"{place}: the outcome {excerpt(outcome)} has {plural(len(outcome), 'bit')}"
            f", but its setting has {plural(self.n, 'letter')}"
        )

    def _padded(self, cells: Sequence[str], place: Place) -> Sequence[str]:
        """Put back leading zeros, if every outcome is written as a number would be."""
        self._kept_zeros = self._kept_zeros or any(
            cell[0] == "0" and cell != "0" for cell in cells
        )
        if (k := _misfit(cells, self.n)) is not None and len(cells[k]) < self.n:
            self._short = self._short or self._wrong_length(cells[k], place(k))
            cells = [cell.zfill(self.n) for cell in cells]
        if self._short and (self._kept_zeros or self.n > _SPREADSHEET_DIGITS):
            raise InputError(self._short)
        return cells

    def measurements(self, source: str, notes: Iterable[str] = ()) -> Measurements:
        """Return all the rows as ``Measurements``, and free the stored blocks."""
        if not self._blocks:
            raise InputError("it holds no shots")
        bases, outcomes, counts = map(np.concatenate, zip(*self._blocks))
        self._blocks.clear()
        notes = [*notes, *self._notes]
        if self._short:
            repair = "leading zeros are put back, as a spreadsheet drops them"
            notes.append(Guess(f"{self._short}; {repair}"))
        notes += sign_doubts(outcomes) * self._maybe_signs
        if outcomes.max() > 1:  # some have a sign, so a bare 1 is the eigenvalue +1
            if not outcomes.all():
                raise InputError(f"its outcomes have both signs and zeros; {EITHER}")
            outcomes = (outcomes == 3).view(np.uint8)
        return Measurements(bases, outcomes, counts, source, (*dict.fromkeys(notes),))
