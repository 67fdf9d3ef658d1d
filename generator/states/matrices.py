"""Convert between density matrices and Pauli coordinates, and check positivity."""

from collections.abc import Sequence
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from generator.errors import InputError
from generator.states.precision import Array

LEAST_EIGENVALUE = -0.25
PAULIS = np.array([np.eye(2), [[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])


def pauli_transform(rho: Array) -> NDArray[np.float64]:
    """Return the Pauli coordinates x_w = Tr(rho w) of a Hermitian matrix."""
    n = len(rho).bit_length() - 1
    # Re(rho) is symmetric and Im(rho) antisymmetric, so their sum holds all of rho.
    axes = [axis for qubit in range(n) for axis in (qubit, n + qubit)]
    x = np.add(rho.real, rho.imag, dtype=float)
    x = x.reshape((2,) * 2 * n).transpose(axes).ravel()
    y_counts = np.zeros(1, dtype=np.int8)
    for qubit in range(n):  # in place, since a copy takes 134 MB on 12 qubits
        a, b, c, d = x.reshape(4**qubit, 4, -1).transpose(1, 0, 2)
        a[:], d[:] = a + d, a - d
        b[:], c[:] = b + c, b - c
        y_counts = np.add.outer(y_counts, np.array([0, 0, 1, 0], np.int8)).ravel()
    x *= np.array([1, -1, -1, 1], np.int8)[y_counts % 4]  # each Y left out a factor i
    x += 0.0  # which turns -0.0 into 0.0
    return np.asarray(x)


def density_matrix(x: NDArray[np.float64]) -> Array:
    """Return the matrix with the coordinates x. This undoes ``pauli_transform``."""
    n = len(x).bit_length() // 2
    rho = x.astype(complex)
    for qubit in range(n):
        i, a, b, c = rho.reshape(4**qubit, 4, -1).transpose(1, 0, 2)
        rho = np.stack([i + c, a - 1j * b, a + 1j * b, i - c], axis=1) / 2
    axes = [*range(0, 2 * n, 2), *range(1, 2 * n, 2)]
    return rho.reshape((2,) * 2 * n).transpose(axes).reshape(2**n, 2**n)


def on_each_qubit(x: Array, matrices: Sequence[Array]) -> Array:
    """Return the Kronecker product of a matrix for each qubit, times x."""
    # Three qubits at a time make fewer passes over x, at little more arithmetic.
    for first in range(0, len(matrices), 3):
        matrix = reduce(np.kron, matrices[first : first + 3])
        x = x.reshape(matrix.shape[1], -1).T @ matrix.T  # these qubits now come last
    return x.ravel()


def pure_part(x: NDArray[np.float64]) -> Array | None:
    """Return the vector of a state that is pure but for white noise, or else None."""
    n = len(x).bit_length() // 2
    weight = np.linalg.norm(x[1:]) / (2**n - 1) ** 0.5  # the share of the pure state
    # Without its noise, the matrix sends any two vectors to multiples of the state.
    images, random = [], np.random.default_rng(0)
    for factors in np.exp(2j * np.pi * random.random((2, n, 2))):
        image = on_each_qubit(x, [(PAULIS @ factor).T for factor in factors])
        images.append(image - (x[0] - weight) * reduce(np.kron, factors))
    _, (first, second), rows = np.linalg.svd(images, full_matrices=False)
    return rows[0] if second < 1e-11 * first else None


def _factorise(rho: Array, slack: float, block: int = 1024) -> None:
    """Raise LinAlgError unless rho + slack I is positive definite.

    The Cholesky factorisation goes block by block, since doing it in one call would
    hold three copies of rho in memory.
    """
    rest = rho.copy()
    rest[np.diag_indices(len(rho))] += slack
    while len(rest) > block:
        lower = np.linalg.cholesky(rest[:block, :block])
        panel = np.linalg.solve(lower, rest[:block, block:])
        rest = rest[block:, block:]
        rest -= panel.conj().T @ panel
    np.linalg.cholesky(rest)


def _least_eigenvalue(rho: Array, slack: float) -> float:
    """Return the least eigenvalue if it is below ``-slack``, and otherwise 0."""
    try:  # far quicker than the spectrum
        _factorise(rho, slack)
    except np.linalg.LinAlgError:
        return float(np.linalg.eigvalsh(rho)[0])
    return 0.0


def negativity(rho: Array, slack: float) -> tuple[str, ...]:
    """Return a note if rho has an eigenvalue below ``-slack``, or else no notes.

    Raise InputError if an eigenvalue is below ``LEAST_EIGENVALUE``.
    """
    least = _least_eigenvalue(rho, slack)
    if least < LEAST_EIGENVALUE - 1e-12:
        raise InputError(
            f"the matrix has the eigenvalue {least:.3g}, so it is no state"
        )
    note = f"it has negative eigenvalues, down to {least:.3g}; used as it is"
    return (note,) if least < 0 else ()
