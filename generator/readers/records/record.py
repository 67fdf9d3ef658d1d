"""A record's fields, and which of them have been used to build the state."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from generator.errors import InputError, excerpt
from generator.readers.arrays import Table
from generator.readers.foreign import own_errors, reworded
from generator.readers.names import plain_name
from generator.readers.remarks import Unused
from generator.readers.syntax.rows import number_cell, parse_rows

# In a name, these say that the numbers are not the plain values.
_SCALED = re.compile(
    r"^-|[*/\xd7^] ?\(?\d|\bx ?10|\de-?\d|\^ ?[t*]|\b(?:squared?|log|sqrt|conj|transp)"
)


@dataclass(frozen=True, eq=False)
class Field:
    """One named part of an input: a key, an array, a column or a block.

    ``content`` is a single value, nested lists, an array, a function that loads an
    array, or a dict from Pauli strings or bit strings to their values.
    """

    what: str  # "key", "array", "column" or "block"
    name: str
    role: str  # see ``readers.names``
    content: Any
    parent: str = ""  # the key that it stands under
    lines: Sequence[int] = ()  # of its rows, in a text

    def __str__(self) -> str:
        return f"the {self.what} {excerpt(self.full_name)}"

    @property
    def full_name(self) -> str:
        return ".".join(filter(None, [self.parent, self.name]))

    @property
    def is_list(self) -> bool:
        return callable(self.content) or isinstance(self.content, list | np.ndarray)

    @cached_property
    def value(self) -> Any:
        return self.content() if callable(self.content) else self.content

    @cached_property
    def cells(self) -> list[str]:
        """The entries of a flat list, as text."""
        value = self.value
        if isinstance(value, np.ndarray):
            value = np.atleast_1d(np.squeeze(value)).tolist()
        return [str(each) for each in value] if self.is_list else [str(value)]

    def place(self, k: int) -> str:
        """Return what a message calls row k, such as "line 7"."""
        return f"line {self.lines[k]}" if self.lines else f"entry {k + 1} of {self}"

    def numbers(self, *, scaled: bool = False) -> Table:
        """Return the entries as a table of numbers.

        A column or block whose name suggests scaled values, such as "re*100", is
        refused. With ``scaled``, the caller interprets the name instead.
        """
        if isinstance(self.value, np.ndarray):
            return Table.of(self.value)
        name = plain_name(self.name)
        if self.what != "key" and not scaled and _SCALED.search(name):
            raise InputError(
                f"{self} is scaled or changed; give plain values under a plain name"
            )
        with own_errors(f"{self} is not rows of equal length"):
            array = np.array(self.value, dtype=object)
        if not 1 <= array.ndim <= 3 or not array.size:
            raise InputError(f"{self} is empty, or has too many axes")
        rows = [list(map(number_cell, row)) for row in array.reshape(len(array), -1)]
        if re.search("%|percent", name):
            rows = [[cell.removesuffix("%") + "%" for cell in row] for row in rows]
        numbered = list(zip(self.lines or range(1, len(rows) + 1), rows))
        with reworded(f"in {self}, "):
            table = parse_rows(numbered, "line" if self.lines else "row")
        return table.mapped(lambda a: a.reshape(array.shape))


@dataclass
class Record:
    """The fields of one state, and the set of those that have been used."""

    fields: list[Field]
    used: set[Field] = field(default_factory=set)

    def lists(self, *roles: str, beside: Field | None = None) -> list[Field]:
        """Return the list fields with these roles, under ``beside``'s key if given."""
        return [
            each
            for each in self.fields
            if each.role in roles
            and each.is_list
            and (beside is None or each.parent == beside.parent)
        ]

    def one(self, *roles: str, beside: Field | None = None) -> Field | None:
        """Return the one field that ``lists`` finds, or None.

        Of several, the shortest name wins if the others contain it, as ``ideal_value``
        contains ``value``. Otherwise InputError is raised.
        """
        found = sorted(
            self.lists(*roles, beside=beside), key=lambda f: len(f.full_name)
        )
        for other in found[1:]:
            shortest, name = found[0].full_name, other.full_name
            if shortest == name or shortest not in name:
                raise InputError(f"{found[0]} and {other} say the same thing; keep one")
        return found[0] if found else None

    def use(self, *fields: Field | None) -> None:
        self.used.update(filter(None, fields))

    def recast(self, old: Field, role: str) -> None:
        """Give a field another role."""
        self.fields[self.fields.index(old)] = replace(old, role=role)

    def unused(self) -> list[Unused]:
        return [
            Unused(each.what, each.full_name, each.role, each.content)
            for each in self.fields
            if each not in self.used
        ]
