"""Read named columns as settings, outcomes and counts, and check the unused columns.

A table, a list of records and a dict of lists all come here. The outcome may be a
column, or be the name of each column of counts, or be part of a projection such as HV.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise
from typing import Any

from generator.errors import InputError, excerpt
from generator.readers.counts.cells import OUTCOME_NAME, duration, projection
from generator.readers.counts.rows import Place, Rows, each_cell
from generator.readers.names import column_role
from generator.readers.notes import Guess
from generator.readers.remarks import listed, order_doubts
from generator.readers.syntax.text import numberings
from generator.states.measured import Measurements
from generator.states.projections import (
    POLARIZATIONS,
    AssumedSign,
    Letters,
    unequal_times,
)

_MAX_VALUES = 12  # distinct values kept from an unused column, for messages
_ASSUMED = AssumedSign("R is read as the eigenvalue +1 of Y, and L as -1")


def are_known(names: Sequence[str], first_row: str) -> bool:
    """Return True if the names show settings with outcomes, or else projections."""
    roles = set(map(column_role, names))
    wide = sum(bool(OUTCOME_NAME.fullmatch(name)) for name in names) > 1
    projections = re.search(r"\b[HVDARL]+\b", first_row)
    named = bool({"outcome", "count"} & roles)
    return "setting" in roles and bool(named or wide or projections)


class Columns:
    """Collects rows from named columns. ``counted`` lists those that hold counts."""

    def __init__(
        self, names: Sequence[str], rows: Rows, letters: Letters | None = None
    ) -> None:
        self._names, self._rows, self._letters = names, rows, letters or POLARIZATIONS
        self._roles = roles = list(map(column_role, names))
        [self._setting], self._outcome = self._only("setting"), self._only("outcome")
        self._wide = {
            k: found[1]
            for k, name in enumerate(names)
            if not self._outcome and (found := OUTCOME_NAME.fullmatch(name))
        }
        self.counted = list(self._wide) or self._only("count")
        if "share" in roles and not self.counted:
            raise InputError(
                f"the column {excerpt(names[roles.index('share')])} gives no counts; "
                "multiply it by the shots of each setting, round, and name it count"
            )
        self.counted = self.counted or self._only("maybe count")
        if not self._outcome and not self.counted:
            raise InputError("its projections need a column named count")
        self._time = [] if self._outcome or self._wide else self._only("time")
        self._projections: list[tuple[str, str, float]] = []
        known = ("setting", "outcome", "count", "maybe count", "share", "bookkeeping")
        self._values: dict[int, dict[str, None]] = {
            k: {}
            for k, role in enumerate(roles)
            if role not in known and k not in (*self._wide, *self._time)
        }

    def _only(self, role: str) -> list[int]:
        """Return [index] of the column with a role, or []. Refuse several of them."""
        places = [k for k, each in enumerate(self._roles) if each == role]
        if len(places) > 1:
            names = listed([self._names[k] for k in places])
            what = role.removeprefix("maybe ")
            raise InputError(f"the columns {names} each give the {what}; keep one")
        return places

    def add(self, columns: Sequence[Sequence[Any]], place: Place) -> None:
        """Take a block of rows, given as the cells of each column."""
        settings = columns[self._setting]
        counts = columns[self.counted[0]] if self.counted else None
        if self._outcome:
            self._rows.add(settings, columns[self._outcome[0]], counts, place)
        elif self._wide:
            for k, outcome in self._wide.items():
                self._rows.add(settings, [outcome] * len(settings), columns[k], place)
        else:
            pairs = each_cell(lambda c: projection(c, self._letters), settings, place)
            cells = columns[self._time[0]] if self._time else [1] * len(pairs)
            times = each_cell(duration, cells, place)
            self._projections += [(*pair, t) for pair, t in zip(pairs, times)]
            self._rows.add([s for s, _ in pairs], [o for _, o in pairs], counts, place)
        for k, values in list(self._values.items()):
            first = list(map(str, columns[k][:_MAX_VALUES]))
            if self._roles[k] == "number" and first in numberings(len(first)):
                del self._values[k]
            elif len(values) < _MAX_VALUES:
                found = dict.fromkeys(str(cell).strip() for cell in columns[k])
                values |= dict.fromkeys(islice(found, _MAX_VALUES))

    def _account(self, k: int, values: list[str]) -> Iterator[str]:
        """Yield notes on the unused column k, or refuse it if it may hold data."""
        name, role = self._names[k], self._roles[k]
        column = f"the column {excerpt(name)}" if name else f"column {k + 1}"
        whole = [int(value[:18]) for value in values if value.isdecimal()]
        rising = self.counted or all(a < b for a, b in pairwise(whole))
        index = not (k or name) and len(whole) == len(values) and rising
        if index or not any(values):
            return  # it is empty, or is the index that pandas writes
        if not name and k:
            raise InputError(f"{column} has no name, and holds {listed(values)}")
        numbers = any(re.match(r"\W*\d", value) for value in values)
        lacking = len(self._wide) < 2 ** self._rows.n or re.search(r"\d", name)
        lost = not self.counted or (self._wide and lacking)
        if numbers and lost and role not in ("data set", "time"):
            remedy = f"name it {'by its bits' if self._wide else 'count'}, or remove it"
            raise InputError(f"{column} may hold counts ({listed(values)}); {remedy}")
        if len(values) > 1 and (role == "data set" or not name):
            raise InputError(
                f"{column} names several data sets ({listed(values)}); keep the rows "
                "of one, or remove the column to add them up"
            )
        if len(values) > 1:
            yield Guess(
                f"{column} is not used, so rows that differ in it ({listed(values)}) "
                "are taken to be of one state"
            )
        else:
            yield f"{column} is not used"
            yield from order_doubts(column, f"{name} {values[0]}")

    def _notes(self) -> Iterator[str]:
        for k in (self._setting, *self._outcome):
            yield from order_doubts("the header", self._names[k])
        for k in (k for k in self.counted if self._roles[k] == "maybe count"):
            yield Guess(
                f"the column {excerpt(self._names[k])} is read as the count of each "
                "outcome; the name count settles it"
            )
        for k, values in self._values.items():
            yield from self._account(k, list(values))
        if self._projections:
            if doubt := unequal_times(self._projections, self._letters):
                yield Guess(doubt)
            usual = self._letters is POLARIZATIONS
            yield _ASSUMED if usual else "the letters are those of the file"

    def measurements(self, source: str, notes: Iterable[str]) -> Measurements:
        """Return the rows as ``Measurements``, with notes on the unused columns."""
        return self._rows.measurements(source, [*notes, *self._notes()])
