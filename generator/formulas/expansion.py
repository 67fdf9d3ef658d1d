"""Expand the tree of a formula into an exact polynomial, in two steps.

Each trace, determinant or variable is first written out by itself, as a real and an
imaginary *part*. The formula is then a short polynomial in its parts. Generated code
follows that polynomial, since (Tr rho^2)^2 is one product however long Tr rho^2 is.
The second step multiplies the parts out, for those who need the forms of the whole.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import reduce
from itertools import chain
from typing import Any, NamedTuple

from generator.formulas.rings import OnForms, Sum, collect
from generator.formulas.traces import FLIPPED, TRANSPOSED, Product
from generator.formulas.tree import Node, fold
from generator.memo import Memo

Products = list[tuple[Fraction, tuple[Sum, ...]]]  # each a number times some parts


class _Key(NamedTuple):
    """A term without its coefficient: some numbered parts, perhaps i, and a matrix."""

    parts: tuple[int, ...] = ()
    imaginary: bool = False
    matrix: Product = Product()


class Value:
    """A number or a matrix, as a sum of terms. ``ring`` counts the work."""

    def __init__(self, ring: OnForms, terms: Iterable[tuple[_Key, Any]]) -> None:
        self._ring, self.terms = ring, collect(terms)

    @staticmethod
    def of(ring: OnForms, real: Any, imag: Any = 0) -> "Value":
        """Return the constant ``real + i * imag`` as a Value."""
        return Value(ring, [(_Key(), real), (_Key(imaginary=True), imag)])

    def __add__(self, other: "Value") -> "Value":
        return Value(self._ring, chain(self.terms.items(), other.terms.items()))

    def __neg__(self) -> "Value":
        return Value(self._ring, ((key, -c) for key, c in self.terms.items()))

    @property
    def _copies(self) -> int:
        return max((key.matrix.copies for key in self.terms), default=0)

    def __mul__(self, other: "Value") -> "Value":
        self._ring.spend(
            len(self.terms) * len(other.terms), self._copies + other._copies
        )
        terms = []
        for a, c in self.terms.items():
            for b, d in other.terms.items():
                parts, matrix = sorted(a.parts + b.parts), a.matrix.times(b.matrix)
                key = _Key(tuple(parts), a.imaginary != b.imaginary, matrix)
                terms.append((key, -c * d if a.imaginary and b.imaginary else c * d))
        return Value(self._ring, terms)

    def _half(self, imaginary: bool) -> "Value":
        own = [(k, c) for k, c in self.terms.items() if k.imaginary == imaginary]
        return Value(self._ring, ((_Key(key.parts), c) for key, c in own))

    @property
    def real(self) -> "Value":
        return self._half(False)

    @property
    def imag(self) -> "Value":
        return self._half(True)

    def reversed_on(self, qubits: Iterable[int], negated: int) -> "Value":
        """Return the partial transpose, or the flip, of a matrix."""
        terms = (
            (key._replace(matrix=key.matrix.reversed_on(qubits, negated)), c)
            for key, c in self.terms.items()
        )
        return Value(self._ring, terms)


class Expansion:
    """Writes out the nodes of one formula in a ring, each different node once."""

    def __init__(self, ring: OnForms) -> None:
        self.ring = ring
        self._parts: list[Sum] = []
        self._known = Memo(self._leaf)
        self._traces: Memo[tuple[Product, int], Value] = Memo(
            lambda key: self._new_parts(*ring.trace(*key))
        )

    def value(self, node: Node) -> Value:
        """Return a node as a polynomial in the parts."""
        value: Value = fold(node, self._known.__getitem__)
        return value

    def products(self, real: Value) -> Products:
        """Return the terms of a real number, each with its parts."""
        return [
            (Fraction(c), tuple([self._parts[k] for k in key.parts]))
            for key, c in real.terms.items()
        ]

    def multiplied_out(self, products: Products) -> Sum:
        """Return the sum of some products of parts as one polynomial."""
        terms: list[tuple[Any, Fraction]] = []
        for c, parts in products:
            own = reduce(self.ring.times, parts) if parts else {self.ring.one: 1}
            terms += [(key, c * d) for key, d in own.items()]
        return collect(terms)

    def halves(self, number: Value) -> tuple[Sum, Sum]:
        """Return the real and the imaginary part of a number, multiplied out."""
        real, imag = map(self.products, (number.real, number.imag))
        return self.multiplied_out(real), self.multiplied_out(imag)

    def _new_parts(self, real: Sum, imag: Sum) -> Value:
        terms = []
        for imaginary, part in ((False, real), (True, imag)):
            if part.keys() <= {self.ring.one}:  # a constant needs no part
                terms.append((_Key((), imaginary), sum(part.values())))
            else:
                terms.append((_Key((len(self._parts),), imaginary), Fraction(1)))
                self._parts.append(part)
        return Value(self.ring, terms)

    def _trace(self, matrix: Value, qubits: int) -> Value:
        # The longest products come first, so that a refusal comes early.
        terms: list[tuple[_Key, Any]] = []
        for key in sorted(matrix.terms, key=lambda key: -key.matrix.copies):
            number = Value(
                self.ring, [(key._replace(matrix=Product()), matrix.terms[key])]
            )
            terms += (number * self._traces[key.matrix, qubits]).terms.items()
        return Value(self.ring, terms)

    def _determinant(self, matrix: Value, qubits: int) -> Value:
        """Return a determinant, by Newton's identities from the traces of powers."""
        size, powers = 2**qubits, [matrix]
        while len(powers) < size:
            powers.append(powers[-1] * matrix)
        traces = [self._trace(power, qubits) for power in powers[::-1]][::-1]
        coefficients = [Value.of(self.ring, 1)]  # of the characteristic polynomial
        for k in range(1, size + 1):
            terms = map(Value.__mul__, traces, coefficients[::-1])
            total = reduce(Value.__add__, terms)
            coefficients.append(total * Value.of(self.ring, Fraction(-1, k)))
        return coefficients[-1]  # with no sign, as the size is even

    def _leaf(self, node: Node) -> Value:
        if node.constant is not None or node.kind == "power":
            return Value.of(self.ring, 1 if node.constant is None else node.constant)
        if node.kind == "rho":
            return Value(self.ring, [(_Key(matrix=Product.of_rho(node.qubits)), 1)])
        if not node.operands:
            return self._new_parts(self.ring.variable(node), {})
        matrix, qubits = self.value(node.operand), node.operand.qubits
        if node.kind == "pt":
            return matrix.reversed_on(node.value, TRANSPOSED)
        if node.kind == "flip":
            return matrix.reversed_on(qubits, FLIPPED)
        compute = self._trace if node.kind == "tr" else self._determinant
        return self._new_parts(*self.halves(compute(matrix, len(qubits))))
