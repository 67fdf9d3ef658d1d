"""Print a program as short assignments, in the syntax that C and Python share."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from generator.algebra.sizes import plural
from generator.program.graph import (
    Coefficient,
    Factor,
    Program,
    Sum,
    nodes_of,
    size_of,
)

# Expressions this short never need breaking, so Python's are black-clean as written.
_WIDTH = 60
_TOO_WIDE = " " * (_WIDTH + 1)
_TEMPORARY = re.compile(r"\bt[0-9]+")


@dataclass(frozen=True, kw_only=True)
class Syntax:
    """The details of printing that differ between languages and kinds of function."""

    variable: Callable[[int], str]
    number: Callable[[int], str] = str
    divide: str = ""  # the name of a function to call in place of /
    declaration: str = ""  # stands before a temporary's first assignment
    ending: str = ""
    copies: bool = False  # values may be arrays, which results must not share
    reuses: bool = False  # a dead temporary's name, and so its memory, is used again
    # A product of two variables is repeated where it is used. That is easier to read,
    # and a fused multiply-add makes it free.
    repeats_pairs: bool = False


class _Value(NamedTuple):
    text: str
    is_sum: bool = False

    @property
    def as_factor(self) -> str:
        return f"({self.text})" if self.is_sum else self.text


class _Result(NamedTuple):
    coefficient: Coefficient
    is_sum: bool
    is_alias: bool  # the value is just an input, or an earlier result


def spell_operations(multiplications: int, additions: int) -> str:
    """Return the counts as text, such as "3 multiplications, 1 addition"."""
    both = plural(multiplications, "multiplication"), plural(additions, "addition")
    return ", ".join(both)


def count_operations(text: str) -> str:
    """Count the operations in some statements, and return the counts as text."""
    times, over, plus, minus = (text.count(f" {sign} ") for sign in "*/+-")
    over += text.count("divide(")
    return spell_operations(times + over, plus + minus)


def _is_pair(node: Sum) -> bool:
    (coefficient, factors), *others = node.terms
    return not others and coefficient == 1 and list(map(type, factors)) == [int, int]


class Statements:
    """Prints a program. A node that is used twice is stored in a temporary."""

    def __init__(self, program: Program, syntax: Syntax) -> None:
        self._syntax, terms = syntax, program.outputs.values()
        below = [node.operands for node in nodes_of(terms)]
        self._uses = Counter(chain(*below, *(factors for _, factors in terms)))
        # The text of each input, of each node that is held, and of each repeated pair.
        self._names: dict[Factor, str] = {
            k: syntax.variable(k) for k in self._uses if isinstance(k, int)
        }
        self._lines: list[tuple[str | _Result, str]] = []
        self._temporaries = 0
        returned: set[str] = set()
        for coefficient, factors in terms:
            value = self._product(
                1, factors, len(self._scaled(size_of(coefficient), ""))
            )
            is_new = value.text.startswith("t") and value.text not in returned
            is_alias = " " not in value.text and not is_new
            returned.add(value.text)
            result = _Result(coefficient, value.is_sum, is_alias)
            self._lines.append((result, value.text))
        if syntax.reuses:
            self._reuse_names()

    def _hold(self, text: str, name: str | None = None) -> _Value:
        if name is None:
            name = f"t{self._temporaries}"
            self._temporaries += 1
        self._lines.append((name, text))
        return _Value(name)

    def _scaled(self, size: Coefficient, text: str) -> str:
        number = self._syntax.number
        if size.numerator != 1:
            text = number(size.numerator) + f" * {text}" * (text != number(1))
        if size.denominator == 1:
            return text
        below, divide = number(size.denominator), self._syntax.divide
        return f"{divide}({text}, {below})" if divide else f"{text} / {below}"

    def _operand(self, node: Factor) -> _Value:
        if node in self._names:
            return _Value(self._names[node])
        assert isinstance(node, Sum), "a pass must spell out sums over indices"
        value = self._sum(node)
        if " " in value.text and not (self._syntax.repeats_pairs and _is_pair(node)):
            if self._uses[node] == 1 and len(value.text) + 2 <= _WIDTH:
                return value
            value = self._hold(value.text)
        self._names[node] = value.text
        return value

    def _product(
        self, size: Coefficient, factors: Sequence[Factor], reserved: int = 0
    ) -> _Value:
        """Return a product that fits on a line with ``reserved`` other characters.

        Factors are moved into temporaries until it fits.
        """
        values = list(map(self._operand, factors)) or [_Value(self._syntax.number(1))]
        while True:
            text = " * ".join([value.as_factor for value in values])
            text = text if size == 1 else self._scaled(size, text)
            if len(text) + reserved <= _WIDTH:
                return values[0] if len(values) == 1 and size == 1 else _Value(text)
            if long := [value for value in values if " " in value.text]:
                widest = max(long, key=lambda value: len(value.as_factor))
                values[values.index(widest)] = self._hold(widest.text)
            elif len(values) > 1:
                values[-2:] = [self._hold(f"{values[-2].text} * {values[-1].text}")]
            else:
                return _Value(text)  # a long number, which nothing can shorten

    def _sum(self, node: Sum) -> _Value:
        """Return a sum, or the temporary that holds it if it takes several lines."""
        (first, own), *others = node.terms
        if first == 1 and not others:
            return self._product(1, own)
        text, name = "", None
        for coefficient, factors in node.terms:
            # Most terms are short products of what has a name already.
            term = " * ".join([self._names.get(k, _TOO_WIDE) for k in factors])
            if not 0 < len(term) <= _WIDTH or coefficient not in (1, -1):
                value = self._product(size_of(coefficient), factors)
                term = value.as_factor if text or coefficient < 0 else value.text
            if not text:
                text = term if coefficient >= 0 else f"-{term}"
                continue
            if len(text) + len(term) + 3 > _WIDTH and " " in text:
                text = name = self._hold(text, name).text
            text += (" + " if coefficient >= 0 else " - ") + term
        if name is not None:
            return self._hold(text, name)
        return _Value(text, len(node.terms) > 1 or text.startswith("-"))

    def _reuse_names(self) -> None:
        reads = [dict.fromkeys(_TEMPORARY.findall(text)) for _, text in self._lines]
        last_read = {name: k for k, names in enumerate(reads) for name in names}
        new: dict[str, str] = {}
        free, count = [], 0
        for k, (target, text) in enumerate(self._lines):
            text = _TEMPORARY.sub(lambda match: new[match[0]], text)
            free += [new[name] for name in reads[k] if last_read[name] == k]
            if isinstance(target, str):
                if target not in new:
                    new[target] = free.pop() if free else f"t{count}"
                    count += new[target] == f"t{count}"
                target = new[target]
            self._lines[k] = target, text

    def _result(self, result: _Result, sign: int, text: str) -> str:
        coefficient = sign * result.coefficient
        only_divided = abs(coefficient.numerator) == 1 < coefficient.denominator
        is_argument = only_divided and self._syntax.divide
        if result.is_sum and coefficient != 1 and not is_argument:
            text = f"({text})"
        if result.is_alias and self._syntax.copies and size_of(coefficient) == 1:
            text = f"1 * {text}"
        return "-" * (coefficient < 0) + self._scaled(size_of(coefficient), text)

    def text(self, results: Sequence[tuple[str, int]]) -> str:
        """Return the lines, given a start and a sign for each output.

        A start is ``return `` or the left side of an assignment.
        """
        lines, declared, starts = [], set(), iter(results)
        for target, text in self._lines:
            if isinstance(target, str):
                start = "" if target in declared else self._syntax.declaration
                declared.add(target)
                line = f"{start}{target} = {text}"
            else:
                start, sign = next(starts)
                line = start + self._result(target, sign, text)
            lines.append(f"    {line}{self._syntax.ending}")
        return "\n".join(lines)
