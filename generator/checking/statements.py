"""Evaluate the assignments of one generated function, in Python or in C."""

import ast
import re
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

from generator.checking.faults import UnreadableError
from generator.checking.python_text import PlainLines
from generator.checking.rings import Ring
from generator.errors import excerpt

WHOLE = "(?:0|[1-9][0-9]{0,17})"  # a leading zero would mean octal in C

_UNSET = -1  # a variable that no invariant has
_is_local = lru_cache(maxsize=1 << 14)(re.compile("t[0-9]+|x_[IXYZ]+").fullmatch)
_DOUBLE = re.compile(r"(?:0|[1-9][0-9]{0,59})\.[0-9]{1,6}")
_NUMBER = re.compile(f"{WHOLE}|{_DOUBLE.pattern}")
_INPUT = re.compile(rf"x\[({WHOLE})\]")
_C_TARGET = re.compile(rf"(\w+ )?(t[0-9]+)|p\[({WHOLE})\]", re.ASCII)
_C_LOAD = re.compile(rf"(x_[IXYZ]+) = x\[({WHOLE})\]")


def unknown_line(line: str) -> UnreadableError:
    """Return the error for a line that is not a statement the generator writes."""
    return UnreadableError(f"{excerpt(line.strip())} is not a known statement")


class Scope:
    """The variables of one function, with their values in a ring from ``rings``.

    ``results`` has the k and the value of each ``p[k] = value``. ``fault`` says why the
    function would fail to run. It is reported last, because a wrong result gives a more
    useful message.
    """

    def __init__(self, ring: Ring, x: Sequence[int]) -> None:
        """Take ``x``, whose entry k says which coordinate the function's x[k] is."""
        self._ring, self._x = ring, x
        self._values: dict[str, Any] = {}
        self.results: list[tuple[int, Any]] = []
        self.fault = ""

    def _input(self, k: int) -> Any:
        if k < len(self._x):
            return self._ring.variable(self._x[k])
        self.fault = f"reads x[{k}], which is past the end of x"
        return self._ring.variable(_UNSET)

    def _unset(self, name: str) -> Any:
        if not _is_local(name):
            raise UnreadableError(f"{excerpt(name)} is not a name or a number")
        self.fault = f"reads {name}, which has no value"
        return self._ring.variable(_UNSET)

    def _other(self, word: str, rest: Iterator[str]) -> Any:
        """Return the value of an operand that is negated, or has no stored value."""
        if word == "-":
            word = next(rest, "")
            return -self._other(word, rest)
        if word in self._values:
            return self._values[word]
        if match := _INPUT.fullmatch(word):
            self._values[word] = self._input(int(match[1]))
            return self._values[word]
        if _NUMBER.fullmatch(word):
            value = Fraction(word)
            return self._ring.number(int(value) if value.denominator == 1 else value)
        return self._unset(word)

    def _flat(self, text: str) -> Any:
        """Return the value of a sum of products that has no parentheses."""
        values, rest = self._values, iter(text.split(" "))
        word, total = next(rest), None
        product = values[word] if word in values else self._other(word, rest)
        for operator in rest:
            word = next(rest, "")
            value = values[word] if word in values else self._other(word, rest)
            if operator == "*":
                product = product * value
            elif operator == "/" and _DOUBLE.fullmatch(word) and Fraction(word):
                # Only a double may divide, since 1 / 4 is 0 in C.
                product = product * self._ring.number(1 / Fraction(word))
            elif operator == "+" or operator == "-":
                total = product if total is None else total + product
                product = value if operator == "+" else -value
            else:
                raise UnreadableError(f"{excerpt(operator)} is not a known operator")
        return product if total is None else total + product

    def value_of(self, text: str) -> Any:
        """Return the value of an expression with a space around each operator."""
        while "(" in text:
            before, _, rest = text.rpartition("(")
            inner, closed, after = rest.partition(")")
            if not closed:
                raise UnreadableError("a parenthesis is not closed")
            name = f"\n{len(before)}\n"  # which no line can spell
            self._values[name] = self._flat(inner)
            text = before + name + after
        return self._flat(text)


def subscript(node: ast.expr, name: str) -> int | None:
    """Return the k of ``name[k]``, or None for any other expression."""
    match node:
        case ast.Subscript(ast.Name(base), ast.Constant(int(k))) if base == name:
            return k
    return None


@lru_cache(maxsize=1 << 14)
def _python_loads(line: str) -> list[tuple[str, int]]:
    names, positions = re.findall("x_[IXYZ]+", line), re.findall("[0-9]+", line)
    if len(names) != len(positions):
        raise unknown_line(line)
    return list(zip(names, map(int, positions)))


class PythonScope(Scope):
    """Evaluates Python syntax trees. ``has_divide`` allows calls of ``_divide``."""

    has_divide = False

    def evaluate(self, node: Any) -> Any:
        """Return the value of an expression."""
        match node:
            case ast.Name(name):
                return self._values[name] if name in self._values else self._unset(name)
            case ast.BinOp(left, ast.Mult(), right):
                return self.evaluate(left) * self.evaluate(right)
            case ast.BinOp(left, ast.Add(), right):
                return self.evaluate(left) + self.evaluate(right)
            case ast.BinOp(left, ast.Sub(), right):
                return self.evaluate(left) + -self.evaluate(right)
            case ast.BinOp(left, ast.Div(), ast.Constant(int(below))) if below:
                return self.evaluate(left) * self._ring.number(Fraction(1, below))
            case ast.Call(ast.Name("_divide"), [left, right], []) if self.has_divide:
                return self.evaluate(ast.BinOp(left, ast.Div(), right))
            case ast.UnaryOp(ast.USub(), operand):
                return -self.evaluate(operand)
            case ast.Constant(int(number)):
                return self._ring.number(number)
        if (k := subscript(node, "x")) is not None:
            return self._input(k)
        raise UnreadableError(f"{excerpt(ast.unparse(node))} is not a sum of products")

    def _run_plain(self, lines: list[str]) -> None:
        values = self._values
        for line in lines:
            if line[0] == "x":
                for name, k in _python_loads(line):
                    values[name] = self._input(k)
            else:
                name, _, text = line.partition(" = ")
                values[name] = self.value_of(text)
                self._ring.require_small(values[name])

    def run(self, statements: Iterable[Any]) -> None:
        """Evaluate assignments to local names and to ``p[k]``."""
        for node in statements:
            if type(node) is PlainLines:
                self._run_plain(node.lines)
                continue
            if type(node) is not ast.Assign or len(node.targets) > 1:
                raise unknown_line(ast.unparse(node))
            targets, sources = node.targets, [node.value]
            if type(targets[0]) is ast.Tuple and type(node.value) is ast.Tuple:
                targets, sources = targets[0].elts, node.value.elts
            if len(targets) != len(sources):
                raise unknown_line(ast.unparse(node))
            for target, value in zip(targets, list(map(self.evaluate, sources))):
                if type(target) is ast.Name and _is_local(target.id):
                    self._values[target.id] = value
                elif (k := subscript(target, "p")) is not None:
                    self.results.append((k, value))
                else:
                    raise unknown_line(ast.unparse(node))
                self._ring.require_small(value)


@lru_cache(maxsize=1 << 14)
def _c_loads(line: str) -> list[tuple[str, int]]:
    parts = [
        _C_LOAD.fullmatch(k) for k in line.removeprefix("const double ").split(", ")
    ]
    if not all(parts):
        raise unknown_line(line)
    return [(match[1], int(match[2])) for match in parts if match]


@lru_cache(maxsize=1 << 14)
def _c_target(left: str, number: str) -> tuple[bool, str | int | None]:
    """Parse the left side of a C assignment into (is a declaration, target).

    The target is a temporary's name, the k of ``p[k]``, or None for anything else.
    """
    match = _C_TARGET.fullmatch(left)
    if match is None or match[1] not in (None, f"{number} "):
        return False, None
    return bool(match[1]), match[2] or int(match[3])


class CScope(Scope):
    """Evaluates C, in the layout that ``c_text.normalised`` gives it."""

    def run(self, body: str, number: str) -> None:
        """Evaluate whole statements, whose temporaries have the type ``number``."""
        values = self._values
        *lines, unended = body.split(";\n")
        for line in lines:
            if line.startswith("const double "):
                for name, k in _c_loads(line):
                    if name in values:
                        self.fault = f"loads {name} twice"
                    values[name] = self._input(k)
                continue
            left, _, text = line.partition(" = ")
            declared, target = _c_target(left, number)
            if target is None or "\n" in text:
                raise unknown_line(line)
            value = self.value_of(text)
            if isinstance(target, int):
                self.results.append((target, value))
                continue
            if declared == (target in values):
                self.fault = f"does not declare {target} exactly once"
            self._ring.require_small(value)
            values[target] = value
        if unended:
            raise unknown_line(unended)
