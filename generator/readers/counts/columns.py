"""What the columns of a table of measurements stand for, and which may be left out."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from generator.errors import InputError, excerpt
from generator.readers.counts.remarks import listed, order_doubts
from generator.readers.names import plain_name
from generator.readers.notes import Guess
from generator.readers.syntax.text import numberings

_ROLES = {
    "setting": r"(?:(?:pauli|meas\w*) )?(?:settings?|bas[ie]s)|paulis?(?: string)?",
    "outcome": r"(?:meas\w* )?outcomes?|bit ?strings?|bits",
    "count": r"counts?|occurrences",
    # These may also be the total of a setting, or a share of it.
    "maybe count": r"(?:(?:n|num|number of) ?)?shots|freq(?:uency|uencies)?",
    "share": r"p|prob\w*|percent\w*|fraction|share|.*%.*",
    "bookkeeping": r"index|idx|unnamed: 0|row|shot(?: (?:id|index|number))?"
    r"|date|time ?stamp|notes?|comments?|remarks?",
    "number": r"id|no\.?|nr\.?",  # of a row, or else of anything
    "data set": r"(?:\w+ )?(?:states?|names?|labels?|data ?sets?|prep\w*)(?: \w+)?",
}
_MAX_VALUES = 12  # that are kept of a column which is not used


def column_role(name: str) -> str:
    """The role of a column, or "". A unit in brackets does not change it."""
    name = plain_name(re.sub(r"(?<=\w) *[(\[][^%]*[)\]]$", "", name[:200]))
    return next((role for role, each in _ROLES.items() if re.fullmatch(each, name)), "")


class Columns:
    """The positions of the columns that are used, and a watch on the others."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names, self._roles = names, list(map(column_role, names))
        self.setting, self.outcome = self._only("setting"), self._only("outcome")
        counted = [role for role in ("count", "maybe count") if role in self._roles]
        if "share" in self._roles and "count" not in counted:
            name = names[self._roles.index("share")]
            raise InputError(
                f"the column {excerpt(name)} gives no counts; multiply it by the shots "
                "of each setting, round, and name it count"
            )
        self.count = self._only(counted[0]) if counted else None
        known = ("setting", "outcome", "count", "maybe count", "share", "bookkeeping")
        self._values: dict[int, dict[str, None]] = {
            k: {} for k, role in enumerate(self._roles) if role not in known
        }

    def _only(self, role: str) -> int:
        places = [k for k, each in enumerate(self._roles) if each == role]
        if len(places) > 1:
            names = listed([self._names[k] for k in places])
            what = role.removeprefix("maybe ")
            raise InputError(f"the columns {names} each give the {what}; keep one")
        return places[0]

    def watch(self, columns: Sequence[Sequence[str]]) -> None:
        """Keep the first few different values of each column that is not known."""
        for k, values in list(self._values.items()):
            cells = list(columns[k][:_MAX_VALUES])
            if (
                self._roles[k] == "number"
                and not values
                and cells in numberings(len(cells))
            ):
                del self._values[k]
            elif len(values) < _MAX_VALUES:
                found = dict.fromkeys(map(str.strip, columns[k]))
                values |= dict.fromkeys(islice(found, _MAX_VALUES))

    def _account(self, k: int, values: list[str]) -> Iterator[str]:
        name = self._names[k]
        column = f"the column {excerpt(name)}" if name else f"column {k + 1}"
        numbers = all(re.fullmatch(r"[-+\d.,eE% ]*", value) for value in values)
        if not any(values) or (k == 0 and not name and numbers):  # the index of pandas
            return
        if not name and k:
            raise InputError(f"{column} has no name, and holds {listed(values)}")
        if len(values) > 1 and (self._roles[k] == "data set" or not name):
            raise InputError(
                f"{column} names several data sets ({listed(values)}); keep the rows "
                "of one, or remove the column to add them up"
            )
        if numbers and self.count is None and self._roles[k] != "data set":
            yield Guess(
                f"{column} is not used, and each row is one shot whatever it holds "
                f"({listed(values)}); if those are counts, name it count"
            )
        elif len(values) > 1:
            yield Guess(
                f"{column} is not used, so rows that differ in it ({listed(values)}) "
                "are taken to be of one state"
            )
        else:
            yield f"{column} is not used"
            yield from order_doubts(column, f"{name} {values[0]}")

    def notes(self) -> Iterator[str]:
        """Account for every column, once all the rows are watched."""
        for k in (self.setting, self.outcome):
            yield from order_doubts("the header", self._names[k])
        if self.count is not None and self._roles[self.count] != "count":
            name = excerpt(self._names[self.count])
            yield Guess(
                f"the column {name} is read as the count of each outcome; the name "
                "count settles it"
            )
        for k, values in self._values.items():
            yield from self._account(k, list(values))
