"""Evaluate the invariants of degrees 2 and 3 on a density matrix, by partial traces."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from generator.algebra.forms import Form
from generator.algebra.sizes import spell
from generator.algebra.trace_formula import Qubits, subsets, trace_formula
from generator.errors import InputError, LimitError

MAX_OPERATIONS = 10**10

Matrix = NDArray[np.complex128]


def _matrix(rho: ArrayLike) -> tuple[Matrix, int]:
    try:
        matrix = np.asarray(rho, dtype=np.complex128)
    except (TypeError, ValueError):
        raise InputError("rho must be a matrix of numbers") from None
    n = (matrix.size.bit_length() - 1) // 2
    if n < 1 or matrix.shape != (2**n, 2**n):
        raise InputError(f"rho must be 2^n x 2^n, not of shape {matrix.shape}")
    return matrix, n


def _qubits(qubits: Iterable[int], n: int) -> list[int]:
    chosen = sorted(set(qubits))
    if not set(chosen) <= set(range(n)):
        raise InputError(f"the qubits are 0 to {n - 1}, not {chosen}")
    return chosen


def _reorder(matrix: NDArray[Any], order: list[int]) -> Matrix:
    n = len(order)
    tensor = matrix.reshape((2,) * 2 * n).transpose(order + [n + i for i in order])
    return tensor.reshape(matrix.shape)


def partial_trace(rho: ArrayLike, keep: Iterable[int]) -> Matrix:
    """Return the reduced state on some qubits.

    Parameters
    ----------
    rho
        A density matrix, with qubit 0 as the leftmost factor.
    keep
        The qubits that are not traced out, counted from 0.

    Returns
    -------
    numpy.ndarray
        Its complex density matrix, with those qubits in ascending order.

    Examples
    --------
    >>> partial_trace(np.diag([0.5, 0.25, 0.25, 0]), [0]).real.tolist()
    [[0.75, 0.0], [0.0, 0.25]]
    """
    matrix, n = _matrix(rho)
    kept = _qubits(keep, n)
    order = [*kept, *(i for i in range(n) if i not in kept)]
    blocks = _reorder(matrix, order).reshape((2 ** len(kept), 2 ** (n - len(kept))) * 2)
    return np.asarray(np.trace(blocks, axis1=1, axis2=3), dtype=np.complex128)


def q_omega(rho: ArrayLike, omega: Iterable[int]) -> float:
    """Return the sum of x_w**2 over the Pauli strings w that act only within omega.

    Parameters
    ----------
    rho
        A density matrix, with qubit 0 as the leftmost factor.
    omega
        Some qubits, counted from 0.

    Returns
    -------
    float
        That sum, which is ``2**|omega| Tr rho_omega**2``.

    References
    ----------
    .. [1] M. Van den Nest, J. Dehaene and B. De Moor, "The invariants of the local
       Clifford group", arXiv:quant-ph/0410035, Definition 5, as docs/mathematics.md
       corrects it.

    Examples
    --------
    >>> q_omega(np.eye(2) / 2, [0])
    1.0
    """
    reduced = partial_trace(rho, omega)
    return float(len(reduced) * np.sum(reduced * reduced.T).real)


def p_omega(rho: ArrayLike, omega: Iterable[int]) -> float:
    """Return the sum of x_w**2 over the Pauli strings w with support exactly omega.

    Parameters
    ----------
    rho
        A density matrix, with qubit 0 as the leftmost factor.
    omega
        Some qubits, counted from 0.

    Returns
    -------
    float
        That sum, found from reduced states alone.

    References
    ----------
    .. [1] M. Van den Nest, J. Dehaene and B. De Moor, "The invariants of the local
       Clifford group", arXiv:quant-ph/0410035, Definition 5, as docs/mathematics.md
       corrects it.

    Examples
    --------
    >>> p_omega([[1, 0], [0, 0]], [0])
    1.0
    """
    reduced = partial_trace(rho, omega := list(omega))
    if not omega:
        return q_omega(rho, omega)
    qubits = frozenset(range(len(set(omega))))
    return float(p_from_q({a: q_omega(reduced, a) for a in subsets(qubits)})[qubits])


def _sum_over_subsets(values: Mapping[Any, Any], sign: int) -> dict[Qubits, Any]:
    sums = {frozenset(qubits): value for qubits, value in values.items()}
    for qubit in frozenset().union(*sums):
        for qubits in sums:
            if qubit in qubits:
                if (smaller := qubits - {qubit}) not in sums:
                    raise InputError(f"the value for {sorted(smaller)} is missing")
                sums[qubits] = sums[qubits] + sign * sums[smaller]
    return sums


def q_from_p(p: Mapping[Any, Any]) -> dict[Qubits, Any]:
    """Return the q_omega from the p_omega, by summing over subsets.

    Parameters
    ----------
    p
        Each set of qubits with its p_omega. All subsets of a key must be keys too.

    Returns
    -------
    dict
        Each set of qubits, as a ``frozenset``, with its q_omega.

    Examples
    --------
    >>> q_from_p({(): 1, (0,): 2})
    {frozenset(): 1, frozenset({0}): 3}
    """
    return _sum_over_subsets(p, 1)


def p_from_q(q: Mapping[Any, Any]) -> dict[Qubits, Any]:
    """Return the p_omega from the q_omega, by Möbius inversion of ``q_from_p``.

    Exact values stay exact.

    Parameters
    ----------
    q
        Each set of qubits with its q_omega. All subsets of a key must be keys too.

    Returns
    -------
    dict
        Each set of qubits, as a ``frozenset``, with its p_omega.

    Examples
    --------
    >>> p_from_q({(): 1, (0,): 3})
    {frozenset(): 1, frozenset({0}): 2}
    """
    return _sum_over_subsets(q, -1)


def evaluate_by_traces(form: str | Form, rho: ArrayLike) -> float:
    """Return the value of an invariant of degree 2 or 3, from its ``trace_formula``.

    Parameters
    ----------
    form
        A ``Form``, or its label, such as ``"011/101"``.
    rho
        A density matrix, with qubit 0 as the leftmost factor.

    Returns
    -------
    float
        The value, found from reduced states alone.

    References
    ----------
    .. [1] M. Van den Nest, J. Dehaene and B. De Moor, "The invariants of the local
       Clifford group", arXiv:quant-ph/0410035, the formulas behind Theorem 7, as
       docs/mathematics.md corrects them.

    Examples
    --------
    >>> bell = np.outer([1, 0, 0, 1], [1, 0, 0, 1]) / 2
    >>> evaluate_by_traces("123/123", bell)
    -6.0
    """
    formula = trace_formula(form)
    matrix, n = _matrix(rho)
    if n != formula.n:
        raise InputError(f"the form has {formula.n} rows, but rho has {n} qubits")
    if len(formula.supports) == 1:
        return p_omega(matrix, formula.supports[0])
    operations = sum(2 ** len(support) for support in formula.supports) * 4**n + 8**n
    if operations > MAX_OPERATIONS:
        raise LimitError(
            f"the traces take {spell(operations)} operations, over the limit of "
            f"{MAX_OPERATIONS:,}"
        )

    def extended(qubits: Qubits) -> Matrix:
        order = [*sorted(qubits), *sorted(set(range(n)) - qubits)]
        product = np.kron(partial_trace(matrix, qubits), np.eye(2 ** (n - len(qubits))))
        return _reorder(product, np.argsort(order).tolist())

    # The trace is linear in each factor, so each sum over subsets is taken first.
    a, b, c = factors = [np.zeros_like(matrix) for _ in range(3)]
    for factor, support in zip(factors, formula.supports):
        for part in subsets(support):
            factor += (-1) ** len(support - part) * 2 ** len(part) * extended(part)
    return float((np.trace(a @ b @ c) / 2**n / 1j**formula.phase).real)
