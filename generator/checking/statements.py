"""Following the assignments of one function, in the syntax that Python and C share."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

from generator.checking.faults import UnreadableError
from generator.checking.rings import Ring
from generator.errors import excerpt

WHOLE = "(?:0|[1-9][0-9]{0,17})"  # a leading zero would mean octal in C

_NAME = re.compile(rf"t[0-9]+|x_[IXYZ]+|x\[({WHOLE})\]")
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
def _target(left: str, declaration: str) -> tuple[bool, str | int | None]:
    """Whether a left side declares, and a temporary's name or the k of ``p[k]``."""
    match = _TARGET.fullmatch(left)
    if match is None or match[1] not in (None, declaration):
        return False, None
    return bool(match[1]), match[2] or int(match[3])


class Scope:
    """The names of one function, with their values in a ring.

    ``fault`` says why the function would not even run. It is kept for the end, since
    the first wrong result tells more.
    """

    def __init__(self, ring: Ring, dialect: Dialect, x: Sequence[int]) -> None:
        """``x[k]`` is the coordinate that the function's own ``x[k]`` holds."""
        self._ring, self._dialect, self._x = ring, dialect, x
        self._values: dict[str, Any] = {}
        self.fault = ""

    def load(self, pairs: list[tuple[str, int]]) -> None:
        """Give each name the value at its position in x."""
        for name, k in pairs:
            if name in self._values or k >= len(self._x):
                self.fault = f"loads {name} twice, or from past the end of x"
            else:
                self._values[name] = self._ring.variable(self._x[k])

    def _other(self, word: str) -> Any:
        """An operand that is not the name of a value."""
        if word[:1].isdigit() and re.fullmatch(self._dialect.number, word):
            value = Fraction(word)
            return self._ring.number(int(value) if value.denominator == 1 else value)
        if word[:1] == "-" and word[1:2] != "-":  # C would read -- as one operator
            name = word[1:]
            return -(self._values[name] if name in self._values else self._other(name))
        if not (match := _NAME.fullmatch(word)):
            raise UnreadableError(f"{excerpt(word)} is not a name or a number")
        if match[1] and int(match[1]) < len(self._x):
            self.load([(word, int(match[1]))])
            return self._values[word]
        self.fault = f"reads {word}, which has no value"
        return self._ring.variable(_UNSET)

    def _flat(self, text: str) -> Any:
        """A sum of products with no parentheses."""
        values, words = self._values, text.split(" ")
        if len(words) % 2 == 0:
            raise UnreadableError(f"{excerpt(text)} is not a sum of products")
        rest = iter(words)
        word, total = next(rest), None
        product = values[word] if word in values else self._other(word)
        for operator in rest:
            word = next(rest)
            value = values[word] if word in values else self._other(word)
            if operator == "*":
                product = product * value
            elif operator == "+" or operator == "-":
                total = product if total is None else total + product
                product = value if operator == "+" else -value
            else:
                raise UnreadableError(f"{excerpt(operator)} is not a known operator")
        return product if total is None else total + product

    def evaluate(self, text: str) -> Any:
        """The value of an expression. Each operator has a space on either side."""
        while "(" in text:
            before, _, rest = text.rpartition("(")
            inner, closed, after = rest.partition(")")
            if not closed:
                raise UnreadableError("a parenthesis is not closed")
            name = f"\n{len(before)}\n"  # which no line can spell
            self._values[name] = self._flat(inner)
            text = before + name + after
        return self._flat(text)

    def run(self, body: str) -> list[tuple[int, Any]]:
        """Follow some whole lines, and return each k and value of ``p[k] = value``."""
        declaration, ending = self._dialect.declaration, self._dialect.ending
        values, results = self._values, []
        *lines, unended = body.split(ending + "\n")
        for line in lines:
            left, _, text = line.partition(" = ")
            declared, target = _target(left, declaration)
            if target is None or "\n" in text:
                raise unknown_line(line)
            value = self.evaluate(text) if "(" in text else self._flat(text)
            if isinstance(target, int):
                results.append((target, value))
                continue
            if declaration and declared == (target in values):
                self.fault = f"does not declare {target} exactly once"
            self._ring.require_small(value)
            values[target] = value
        if unended:
            raise unknown_line(unended)
        return results
