"""Short names for labels of many rows, most of which are zero."""

import re
from collections.abc import Collection
from typing import NamedTuple

from generator.algebra.degrees import spell_degrees
from generator.values.legend import is_diagram

LONG = 40  # only labels with more characters than this are shortened
NOTE = "Rows are counted from 0, and those that are not shown are zero."


class Name(NamedTuple):
    """The name shown for a key: the key itself, or its non-zero rows and places."""

    key: str
    place: str = ""

    def __str__(self) -> str:
        return self.key + self.place


def is_label(key: str) -> bool:
    """Return True if a key is the label of a form or a diagram."""
    return bool(re.fullmatch(r"[0-3]+(/[0-3]+)*", key)) or is_diagram(key)


def _short(label: str) -> Name:
    rows = label.split("/")
    used = [k for k, row in enumerate(rows) if row.strip("0")]
    if not used:
        return Name(rows[0], " in every row")
    places = spell_degrees(used, comma=", ")
    key = "/".join(rows[k] for k in used)
    return Name(key, f" in row{'s' * (len(used) > 1)} {places}")


def names(keys: Collection[str]) -> list[Name]:
    """Return the name to show for each key. Different keys get different names.

    >>> [str(each) for each in names(["00/11", "00/" * 20 + "11/00/11"])]
    ['00/11', '11/11 in rows 20, 22']
    """

    def name(key: str) -> Name:
        short = _short(key) if len(key) > LONG and is_label(key) else Name(key)
        return short if len(str(short)) < len(key) else Name(key)

    return list(map(name, keys))
