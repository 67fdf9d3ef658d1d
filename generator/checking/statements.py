"""Following the assignments of one function, in the syntax that Python and C share."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

from generator.checking.faults import UnreadableError
from generator.checking.rings import Ring
from generator.errors import excerpt

WHOLE = "(?:0|[1-9][0-9]{0,17})"  # a leading zero would mean octal in C

_NAME = re.compile(rf"t[0-9]+|x_[IXYZ]+|x\[{WHOLE}\]")
_TARGET = re.compile(rf"    (\w+ )?(t[0-9]+)|    p\[({WHOLE})\]", re.ASCII)
_UNSET = -1  # a variable that no invariant has


@dataclass(frozen=True)
class Dialect:
    """The numbers that a language may hold, and what it puts around an assignment."""

    number: str = WHOLE
    declaration: str = ""
    ending: str = ""


def unknown_line(line: str) -> UnreadableError:
    """The error for a line of a function that is no statement of ours."""
    return UnreadableError(f"{excerpt(line.strip())} is not a known statement")


@lru_cache(maxsize=1 << 14)
def _target(left: str) -> tuple[str, str | int] | None:
    """A declaration, if any, and a temporary's name or the k of ``p[k]``."""
    match = _TARGET.fullmatch(left)
    return match and (match[1] or "", match[2] or int(match[3]))


class Scope(dict[str, Any]):
    """The names of one function, with their values in a ring.

    ``fault`` says why the function would not even run. It is kept for the end, since
    the first wrong result tells more.
    """

    def __init__(self, ring: Ring, dialect: Dialect, known: Mapping[str, Any]) -> None:
        super().__init__(known)
        self["-1"] = ring.number(-1)
        self._ring, self._dialect = ring, dialect
        self.fault = ""

    def __missing__(self, name: str) -> Any:
        if re.fullmatch(self._dialect.number, name):
            value = Fraction(name)
            return self._ring.number(int(value) if value.denominator == 1 else value)
        if not _NAME.fullmatch(name):
            raise UnreadableError(f"{excerpt(name)} is not a name or a number")
        self.fault = f"reads {name}, which has no value"
        return self._ring.variable(_UNSET)

    def _flat(self, text: str) -> Any:
        """A sum of products with no parentheses."""
        if text.startswith("-"):
            text = "-1 * " + text[1:]
        value = self.__getitem__
        terms = text.replace(" - ", " + -1 * ").split(" + ")
        return self._ring.sum_of_products([map(value, t.split(" * ")) for t in terms])

    def evaluate(self, text: str) -> Any:
        """The value of an expression. Each operator has a space on either side."""
        while "(" in text:
            before, _, rest = text.rpartition("(")
            inner, closed, after = rest.partition(")")
            if not closed:
                raise UnreadableError("a parenthesis is not closed")
            name = f"\n{len(before)}\n"  # which no line can spell
            self[name] = self._flat(inner)
            text = before + name + after
        return self._flat(text)

    def run(self, body: str) -> list[tuple[int, Any]]:
        """Follow some whole lines, and return each k and value of ``p[k] = value``."""
        declaration, ending = self._dialect.declaration, self._dialect.ending
        results = []
        for line in body.split("\n")[:-1]:
            left, _, text = line.removesuffix(ending).partition(" = ")
            if not (parts := _target(left)) or not line.endswith(ending):
                raise unknown_line(line)
            declared, target = parts
            if declared and declared != declaration:
                raise unknown_line(line)
            if isinstance(target, int):
                results.append((target, self.evaluate(text)))
                continue
            if declaration and bool(declared) == (target in self):
                self.fault = f"does not declare {target} exactly once"
            self[target] = self.evaluate(text)
        return results
