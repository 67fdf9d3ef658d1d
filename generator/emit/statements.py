"""Horner schemes as short assignments. They stay trees; ``printing`` spells them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

from generator.emit.horner import Factor, Node, Term, reachable

_OPERATOR_WIDTH = len(" * ")


@dataclass(eq=False, slots=True)
class Temporary:
    """A local variable. It gets its name when it is printed."""

    width: int
    last_read: int = 0  # the number of a statement


@dataclass(eq=False, slots=True)
class Sum:
    """Signed products, the first of them positive, and their width when printed."""

    terms: list[tuple[int, list["Operand"]]]
    width: int


Operand = int | Temporary | Sum  # an int is a position in x


@dataclass(frozen=True, slots=True)
class Result:
    """Where a value leaves the program, multiplied by a coefficient."""

    coefficient: int
    is_alias: bool  # the value is just an input, or an earlier result


@dataclass(frozen=True)
class Program:
    """Straight-line code, with the variables that it reads and its operation counts."""

    statements: list[tuple[Temporary | Result, Sum]]
    variables: list[int]
    multiplications: int
    additions: int


class _Scheduler:
    def __init__(
        self, results: Sequence[Term], width: int, variable_width: int, pairs: bool
    ) -> None:
        self.statements: list[tuple[Temporary | Result, Sum]] = []
        self.multiplications = self.additions = 0
        self._limit, self._variable_width = width, variable_width
        self._share_pairs = pairs
        roots = [factor for _, factors in results for factor in factors]
        nodes = reachable(roots, set())
        below = [factors for node in nodes for _, factors in node.terms]
        self.uses = Counter(chain(roots, *below))
        self._held: dict[Node, Temporary] = {}
        self._returned: set[Temporary] = set()
        self._temporaries = 0

    def _width(self, operand: Operand) -> int:
        """The width within a product, where a true sum needs parentheses."""
        if isinstance(operand, int):
            return self._variable_width
        if isinstance(operand, Sum) and len(operand.terms) > 1:
            return operand.width + 2
        return operand.width

    def _mark_reads(self, value: Sum) -> None:
        for _, operands in value.terms:
            for operand in operands:
                if isinstance(operand, Temporary):
                    operand.last_read = len(self.statements)
                elif isinstance(operand, Sum):
                    self._mark_reads(operand)

    def _assign(self, target: Temporary | Result, value: Sum) -> None:
        self._mark_reads(value)
        self.statements.append((target, value))

    def _hold(self, value: Sum, target: Temporary | None = None) -> Temporary:
        if target is None:
            target = Temporary(len(f"t{self._temporaries}"))
            self._temporaries += 1
        self._assign(target, value)
        return target

    def _operand(self, node: Node) -> Operand:
        value = self._sum(node)
        if isinstance(value, Sum):
            if self.uses[node] == 1 or (_is_pair(node) and not self._share_pairs):
                return value if value.width + 2 <= self._limit else self._hold(value)
            value = self._hold(value)
        self._held[node] = value
        return value

    def _shorten(self, operands: list[Operand]) -> None:
        """Move a product's widest sum, or else its last two names, to a temporary."""
        if sums := [each for each in operands if isinstance(each, Sum)]:
            widest = max(sums, key=self._width)
            operands[operands.index(widest)] = self._hold(widest)
        else:
            operands[-2:] = [self._hold(Sum([(1, operands[-2:])], 0))]

    def _product(
        self, factors: Sequence[Factor], reserved: int = 0
    ) -> tuple[list[Operand], int]:
        """The operands of a product that fits a line, and its width."""
        self.multiplications += len(factors) - 1
        operands: list[Operand] = []
        width = _OPERATOR_WIDTH * (len(factors) - 1)
        for factor in factors:
            if isinstance(factor, int):
                operands.append(factor)
                width += self._variable_width
            else:
                operands.append(self._held.get(factor) or self._operand(factor))
                width += self._width(operands[-1])
        while width + reserved > self._limit:
            self._shorten(operands)
            width = sum(map(self._width, operands))
            width += _OPERATOR_WIDTH * (len(operands) - 1)
        return operands, width

    def _sum(self, node: Node) -> Sum | Temporary:
        """A sum, or the temporary that holds it if it takes several statements."""
        self.additions += len(node.terms) - 1
        operands, width = self._product(node.terms[0][1])
        value, total = Sum([(1, operands)], width), None
        for sign, factors in node.terms[1:]:
            operands, width = self._product(factors)
            width += _OPERATOR_WIDTH
            if value.width + width > self._limit and not _is_name(value):
                total = self._hold(value, total)
                value = Sum([(1, [total])], total.width)
            value.terms.append((sign, operands))
            value.width += width
        return value if total is None else self._hold(value, total)

    def add_result(self, coefficient: int, factors: Sequence[Factor]) -> None:
        scaled = abs(coefficient) > 1
        self.multiplications += scaled
        reserved = scaled * (len(str(abs(coefficient))) + _OPERATOR_WIDTH)
        operands, width = self._product(factors, reserved)
        value, first, is_alias = Sum([(1, operands)], width), operands[0], False
        if len(operands) == 1:
            if isinstance(first, Sum):
                value = first
            elif isinstance(first, int) or first in self._returned:
                is_alias = True
            else:
                self._returned.add(first)
        self._assign(Result(coefficient, is_alias), value)


def _is_pair(node: Node) -> bool:
    return len(node.terms) == 1 and list(map(type, node.terms[0][1])) == [int, int]


def _is_name(value: Sum) -> bool:
    (_, operands), *others = value.terms
    return not others and len(operands) == 1 and not isinstance(operands[0], Sum)


def schedule(
    results: Sequence[Term], *, width: int, variable_width: int, share_pairs: bool
) -> Program:
    """Lay out some results, computing each node that they share once.

    No expression is wider than ``width`` plus one temporary's name and a sign. Without
    ``share_pairs`` a product of two variables is repeated where it is used, which a
    fused multiply-add makes free.
    """
    scheduler = _Scheduler(results, width, variable_width, share_pairs)
    for coefficient, factors in results:
        scheduler.add_result(coefficient, factors)
    return Program(
        scheduler.statements,
        sorted(k for k in scheduler.uses if isinstance(k, int)),
        scheduler.multiplications,
        scheduler.additions,
    )
