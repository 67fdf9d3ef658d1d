"""A plan as short assignments, in the infix syntax that C and Python share."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from generator.emit.plan import Factor, Node, Term, reachable


@dataclass(frozen=True, slots=True)
class Statement:
    """``target = text``, or the value of result number ``target`` if that is an int."""

    target: str | int
    text: str
    declares: bool = False


@dataclass
class Program:
    """Straight-line code, with the variables that it reads and its operation counts."""

    statements: list[Statement]
    variables: list[int]

    @property
    def multiplications(self) -> int:
        return sum(statement.text.count(" * ") for statement in self.statements)

    @property
    def additions(self) -> int:
        return sum(s.text.count(" + ") + s.text.count(" - ") for s in self.statements)


class _Writer:
    def __init__(
        self,
        results: Sequence[Term],
        variable: Callable[[int], str],
        width: int,
        share_pairs: bool,
    ) -> None:
        self.statements: list[Statement] = []
        self._variable, self._width, self._share_pairs = variable, width, share_pairs
        roots = [factor for _, factors in results for factor in factors]
        self.uses = Counter(roots)
        for node in reachable(roots, set()):
            self.uses.update(factor for _, below in node.terms for factor in below)
        self._names: dict[Node, str] = {}
        self._temporaries = 0

    def _declare(self, text: str) -> str:
        name = f"t{self._temporaries}"
        self._temporaries += 1
        self.statements.append(Statement(name, text, declares=True))
        return name

    def _factor(self, factor: Factor) -> str:
        """Text that can stand in a product."""
        if isinstance(factor, int):
            return self._variable(factor)
        if factor in self._names:
            return self._names[factor]
        text = self.sum(factor)
        if " " not in text:
            self._names[factor] = text
            return text
        first = factor.terms[0][1]
        is_pair = len(factor.terms) == 1 and [type(f) for f in first] == [int, int]
        if self.uses[factor] > 1 and (self._share_pairs or not is_pair):
            return self._names.setdefault(factor, self._declare(text))
        if len(text) + 2 > self._width:
            return self._declare(text)
        return f"({text})" if len(factor.terms) > 1 else text

    def product(self, factors: Sequence[Factor], scale: str = "") -> str:
        parts = [scale] * bool(scale) + [self._factor(factor) for factor in factors]
        while len(" * ".join(parts)) > self._width:
            longest = max(parts, key=len)
            if " " in longest:
                parts[parts.index(longest)] = self._declare(_bare(longest))
            else:
                parts[-2:] = [self._declare(" * ".join(parts[-2:]))]
        return " * ".join(parts)

    def sum(self, node: Node) -> str:
        """A sum's text, or the name that holds it if it takes several statements."""
        name, text = "", self.product(node.terms[0][1])
        for sign, factors in node.terms[1:]:
            piece = f" {'+' if sign > 0 else '-'} {self.product(factors)}"
            if len(text + piece) > self._width and " " in text:
                if name:
                    self.statements.append(Statement(name, text))
                text = name = name or self._declare(text)
            text += piece
        if not name:
            return text
        self.statements.append(Statement(name, text))
        return name


def _bare(text: str) -> str:
    """Drop parentheses that enclose the whole text."""
    depth = 0
    for character in text[:-1]:
        depth += (character == "(") - (character == ")")
        if depth == 0:
            return text
    return text[1:-1] if depth else text


def write_program(
    results: Sequence[Term],
    *,
    variable: Callable[[int], str],
    number: Callable[[int], str] = str,
    width: int,
    share_pairs: bool = True,
) -> Program:
    """Write out some results, computing each node that they share once.

    No text is longer than ``width`` plus one temporary's name and a sign. Without
    ``share_pairs`` a product of two variables is repeated where it is used, which a
    fused multiply-add makes free.
    """
    writer = _Writer(results, variable, width, share_pairs)
    for k, (coefficient, factors) in enumerate(results):
        scale = number(coefficient) if abs(coefficient) > 1 else ""
        text = writer.product(factors, scale)
        text = f"-{text}" if coefficient == -1 else _bare(text)
        writer.statements.append(Statement(k, text))
    return Program(
        writer.statements, sorted(k for k in writer.uses if isinstance(k, int))
    )


def reuse_temporaries(program: Program) -> Program:
    """Rename temporaries so that a dead one's name and memory are used again."""
    temporary = re.compile(r"\bt\d+")
    reads = [temporary.findall(statement.text) for statement in program.statements]
    last_read = {name: k for k, names in enumerate(reads) for name in names}
    renamed: dict[str, str] = {}
    free: list[str] = []
    statements = []
    for k, statement in enumerate(program.statements):
        text = temporary.sub(lambda match: renamed[match[0]], statement.text)
        free += [renamed.pop(t) for t in dict.fromkeys(reads[k]) if last_read[t] == k]
        target, fresh = statement.target, statement.declares and not free
        if isinstance(target, str):
            if statement.declares:
                renamed[target] = free.pop() if free else f"t{len(renamed)}"
            target = renamed[target]
        statements.append(Statement(target, text, fresh))
    return Program(statements, program.variables)
