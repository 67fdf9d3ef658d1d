"""A formula as a tree, in which each node is a number or a matrix.

| Kind | Operands | Value |
| --- | --- | --- |
| number | none | its ``Fraction`` |
| coordinate | none | its position in x |
| label, sym | none | a form or a diagram; sym adds up its images |
| rho | none | the qubits that are kept |
| sum, product | two or more | none |
| negative, inverse | one | none; a - b is a sum, and a / b is a product |
| power | one | the exponent |
| pt | one | the qubits that are transposed |
| flip, tr, det, re, im | one | none |
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from operator import add, mul
from typing import Any

Qubits = tuple[int, ...]  # in ascending order


@dataclass(frozen=True)
class Node:
    """One part of a formula. Two nodes are equal if they have the same shape.

    ``qubits`` are those that a matrix acts on, and a number has none. ``degree`` bounds
    the degree in the state, and ``bits`` the size of the coefficients. ``constant`` is
    the node's value if it is made of numbers alone. ``start`` and ``end`` give its
    place in the text.
    """

    kind: str
    operands: tuple["Node", ...] = ()
    value: Any = None
    qubits: Qubits = field(default=(), compare=False)
    degree: int = field(default=0, compare=False)
    bits: int = field(default=0, compare=False)
    constant: Fraction | None = field(default=None, compare=False)
    start: int = field(default=0, compare=False)
    end: int = field(default=0, compare=False)

    @property
    def is_matrix(self) -> bool:
        return bool(self.qubits)

    @property
    def operand(self) -> "Node":
        """The first operand, which for most kinds is the only one."""
        return self.operands[0]


def walk(node: Node) -> Iterator[Node]:
    """Yield all the nodes of a tree, each one after its operands."""
    for operand in node.operands:
        yield from walk(operand)
    yield node


def _in_pairs(combine: Callable[[Any, Any], Any], values: Sequence[Any]) -> Any:
    """Combine values by halves, so that a long sum is not copied for each term."""
    if len(values) == 1:
        return values[0]
    half = len(values) // 2
    return combine(_in_pairs(combine, values[:half]), _in_pairs(combine, values[half:]))


def power_of(value: Any, exponent: int) -> Any:
    """Raise anything that multiplies to a power of at least 1, by squaring."""
    if exponent == 1:
        return value
    half = power_of(value, exponent // 2)
    return half * half * value if exponent % 2 else half * half


def fold(node: Node, other: Callable[[Node], Any]) -> Any:
    """Evaluate a tree, using Python's operators for sums, products and powers.

    ``other`` gives the value of a constant, of a power with the exponent 0, and of
    every kind of node other than sum, product, negative, power, re and im.
    """
    if node.constant is None:
        match node.kind:
            case "sum" | "product":
                values = [fold(each, other) for each in node.operands]
                return _in_pairs(add if node.kind == "sum" else mul, values)
            case "negative":
                return -fold(node.operand, other)
            case "power" if node.value:
                return power_of(fold(node.operand, other), node.value)
            case "re":
                return fold(node.operand, other).real
            case "im":
                return fold(node.operand, other).imag
    return other(node)
