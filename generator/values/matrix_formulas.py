"""Evaluate a formula in floats, by products of matrices, with a bound on its error.

The bound matters because the sign of a quantity is often a verdict. The determinant of
a product state's partial transpose is 0, and -1e-19 would call that state entangled.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from generator.algebra.sizes import plural
from generator.errors import LimitError
from generator.formulas.tree import Node, Qubits, fold, walk
from generator.memo import Memo
from generator.spelling import option
from generator.states.dense import MAX_QUBITS, DenseState, State, to_dense
from generator.states.marginals import kept_coordinates, marginal
from generator.states.matrices import density_matrix

MAX_PRODUCTS = 16  # of matrices on 12 qubits; each qubit less allows 8 times as many
_EPSILON, _SMALLEST = 2.0**-52, 1e-300


def _norm(value: Any) -> float:
    return float(np.linalg.norm(value))


def _stretch(matrix: Any) -> float:
    """Return a quick bound on the largest singular value."""
    sizes = np.abs(matrix)
    columns, rows = (float(sizes.sum(axis=k).max()) for k in (0, 1))
    return min(_norm(sizes), float(np.sqrt(columns) * np.sqrt(rows)))


@dataclass(frozen=True)
class Rounded:
    """A number, or a matrix on some qubits. ``error`` bounds its Frobenius error."""

    value: Any
    error: float
    qubits: Qubits = ()

    def on(self, qubits: Qubits) -> "Rounded":
        """Return a matrix with the identity on the qubits that it lacks."""
        if not (added := [qubit for qubit in qubits if qubit not in self.qubits]):
            return self
        order = np.argsort([*self.qubits, *added])
        wide = np.kron(self.value, np.eye(2 ** len(added)))
        tensor = wide.reshape((2,) * 2 * len(qubits))
        value = tensor.transpose(*order, *(order + len(qubits))).reshape(wide.shape)
        return Rounded(value, self.error * 2 ** (len(added) / 2), qubits)

    def _beside(self, other: "Rounded") -> tuple["Rounded", "Rounded"]:
        qubits = tuple(sorted({*self.qubits, *other.qubits}))
        return self.on(qubits), other.on(qubits)

    def __add__(self, other: "Rounded") -> "Rounded":
        a, b = self._beside(other)
        value = a.value + b.value
        return Rounded(value, a.error + b.error + _EPSILON * _norm(value), a.qubits)

    def __neg__(self) -> "Rounded":
        return replace(self, value=-self.value)

    def _product_error(self, other: "Rounded", size: Callable[[Any], float]) -> float:
        own = size(self.value) * other.error
        return own + (size(other.value) + other.error) * self.error

    def __mul__(self, other: "Rounded") -> "Rounded":
        if self.qubits and other.qubits:
            a, b = self._beside(other)
            return Rounded(a.value @ b.value, a._product_error(b, _stretch), a.qubits)
        error = self._product_error(other, _norm)
        return Rounded(self.value * other.value, error, self.qubits or other.qubits)

    def trace_with(self, other: "Rounded") -> "Rounded":
        """Return the trace of the product of two matrices, without that product."""
        a, b = self._beside(other)
        return Rounded(np.sum(a.value * b.value.T), a._product_error(b, _norm))

    def transposed(self, qubits: Iterable[int]) -> "Rounded":
        """Return the partial transpose."""
        count = len(self.qubits)
        axes = list(range(2 * count))
        for k in map(self.qubits.index, qubits):
            axes[k], axes[count + k] = count + k, k
        tensor = self.value.reshape((2,) * 2 * count).transpose(axes)
        return replace(self, value=tensor.reshape(self.value.shape))

    def flipped(self) -> "Rounded":
        """Return the spin flip Y...Y M^T Y...Y of this matrix M.

        Y on every qubit reverses the basis, with a sign for each odd bit string.
        """
        signs = 1.0 - 2.0 * (np.bitwise_count(np.arange(len(self.value))) % 2)
        return replace(self, value=self.value.T[::-1, ::-1] * np.outer(signs, signs))

    def determinant(self) -> "Rounded":
        """Return the determinant, with a bound on its error.

        The bound holds because no singular value moves by more than the matrix's error.
        """
        sizes = np.linalg.svd(self.value, compute_uv=False)
        error = float(np.prod(sizes + self.error) - np.prod(sizes))
        value = np.linalg.det(self.value)
        # If the matrix is not singular, a value that underflows would lose its sign.
        if sizes.min() > self.error and abs(value) < _SMALLEST:
            raise LimitError("a determinant is too small for a float; scale its matrix")
        return Rounded(value, error)

    @property
    def real(self) -> "Rounded":
        return replace(self, value=self.value.real)

    @property
    def imag(self) -> "Rounded":
        return replace(self, value=self.value.imag)


def _two_factors(matrix: Node) -> tuple[Node, Node] | None:
    """Return two matrices whose product is this one, if it is a product."""
    if matrix.kind == "power" and matrix.value > 1:
        half = matrix.value // 2
        return replace(matrix, value=half), replace(matrix, value=matrix.value - half)
    places = [k for k, each in enumerate(matrix.operands) if each.is_matrix]
    if matrix.kind != "product" or len(places) < 2:
        return None
    first, rest = matrix.operands[: places[-1]], matrix.operands[places[-1] :]
    return Node("product", first), Node("product", rest)


def _products(node: Node) -> int:
    """Return a bound on the products of matrices that one node takes."""
    if node.kind == "power":
        return int(max(node.value.bit_length() + node.value.bit_count() - 2, 0))
    return sum(each.is_matrix for each in node.operands) - 1


def check_matrices(trees: Iterable[Node], no_limit: bool) -> None:
    """Refuse matrices that are too large, or too many products of them."""
    matrices = {node for tree in trees for node in walk(tree) if node.is_matrix}
    widest = max((len(node.qubits) for node in matrices), default=0)
    if widest > MAX_QUBITS:
        raise LimitError(
            f"a formula has a matrix on {widest:,} qubits, and the limit is "
            f"{MAX_QUBITS}; keep fewer with {option('on', ...)}, or with rho(0, 1)"
        )
    counts = [(_products(k), len(k.qubits)) for k in matrices if k.operands]
    work = sum(count * 8.0 ** (qubits - MAX_QUBITS) for count, qubits in counts)
    if work > MAX_PRODUCTS and not no_limit:
        raise LimitError(
            f"the formulas take as long as {plural(round(work), 'product')} of "
            f"matrices on {MAX_QUBITS} qubits, and the limit is {MAX_PRODUCTS}; ask "
            f"for less, or pass {option('no_limit')}"
        )


class MatrixValues:
    """Evaluates formulas on a state whose coordinates may be off by ``error``.

    ``of_label`` gives the value of a form or a diagram, with the bound on its error.
    """

    def __init__(
        self, state: State, error: float, of_label: Callable[[Node], Rounded]
    ) -> None:
        self._state, self._error, self._of_label = state, error, of_label
        self._numbers = Memo(self._number)
        self._rho = lru_cache(maxsize=2)(self._reduced)  # one can take 270 MB

    def value(self, node: Node) -> Rounded:
        """Return the value of a formula, or of any part of one."""
        value: Rounded = fold(node, self._leaf)
        return value

    def _reduced(self, qubits: Qubits) -> Rounded:
        if isinstance(self._state, DenseState):
            x = kept_coordinates(self._state.x, qubits)
        else:
            x = to_dense(marginal(self._state, qubits)).x
        return Rounded(density_matrix(x), self._error * 2 ** (len(qubits) / 2), qubits)

    def _number(self, node: Node) -> Rounded:
        if not node.operands:
            return self._of_label(node)
        if node.kind == "det":
            return self.value(node.operand).determinant()
        if factors := _two_factors(node.operand):
            first = self.value(factors[0])
            same = factors[0] == factors[1]
            return first.trace_with(first if same else self.value(factors[1]))
        matrix = self.value(node.operand)
        return Rounded(np.trace(matrix.value), matrix.error * len(matrix.value) ** 0.5)

    def _leaf(self, node: Node) -> Rounded:
        if node.constant is not None:
            return Rounded(float(node.constant), _EPSILON * abs(float(node.constant)))
        match node.kind:
            case "power":  # with the exponent 0
                one = np.eye(2 ** len(node.qubits)) if node.is_matrix else 1.0
                return Rounded(one, 0.0, node.qubits)
            case "rho":
                return self._rho(node.qubits)
            case "pt":
                return self.value(node.operand).transposed(node.value)
            case "flip":
                return self.value(node.operand).flipped()
        return self._numbers[node]
