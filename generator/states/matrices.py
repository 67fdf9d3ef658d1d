"""Between a density matrix and its Pauli coordinates, and how positive it is."""

import numpy as np
from numpy.typing import NDArray

from generator.errors import InputError
from generator.states.precision import Array

LEAST_EIGENVALUE = -0.25


def pauli_transform(rho: Array) -> NDArray[np.float64]:
    """The x_w of a Hermitian matrix, one qubit at a time."""
    n = len(rho).bit_length() - 1
    # Re(rho) is symmetric and Im(rho) antisymmetric, so their sum holds all of rho.
    axes = [axis for qubit in range(n) for axis in (qubit, n + qubit)]
    x = (rho.real + rho.imag).reshape((2,) * 2 * n).transpose(axes)
    y_counts = np.zeros(1, dtype=np.int8)
    for qubit in range(n):
        a, b, c, d = x.reshape(4**qubit, 4, -1).transpose(1, 0, 2)
        x = np.stack([a + d, b + c, b - c, a - d], axis=1)
        y_counts = np.add.outer(y_counts, np.array([0, 0, 1, 0], np.int8)).ravel()
    # Each Y left out a factor i.
    return np.asarray(x.ravel() * np.array([1.0, -1.0, -1.0, 1.0])[y_counts % 4] + 0.0)


def density_matrix(x: NDArray[np.float64]) -> Array:
    """The matrix with these coordinates, the inverse of ``pauli_transform``."""
    n = len(x).bit_length() // 2
    rho = x.astype(complex)
    for qubit in range(n):
        i, a, b, c = rho.reshape(4**qubit, 4, -1).transpose(1, 0, 2)
        rho = np.stack([i + c, a - 1j * b, a + 1j * b, i - c], axis=1) / 2
    axes = [*range(0, 2 * n, 2), *range(1, 2 * n, 2)]
    return rho.reshape((2,) * 2 * n).transpose(axes).reshape(2**n, 2**n)


def _factorise(rho: Array, slack: float, block: int = 1024) -> None:
    """Cholesky's test on rho + slack I. Whole, it would hold three copies of rho."""
    rest = rho.copy()
    rest[np.diag_indices(len(rho))] += slack
    while len(rest) > block:
        lower = np.linalg.cholesky(rest[:block, :block])
        panel = np.linalg.solve(lower, rest[:block, block:])
        rest = rest[block:, block:]
        rest -= panel.conj().T @ panel
    np.linalg.cholesky(rest)


def _least_eigenvalue(rho: Array, slack: float) -> float:
    """The least eigenvalue if it is below ``-slack``, and otherwise 0."""
    try:  # far quicker than the spectrum
        _factorise(rho, slack)
    except np.linalg.LinAlgError:
        return float(np.linalg.eigvalsh(rho)[0])
    return 0.0


def negativity(rho: Array, slack: float) -> tuple[str, ...]:
    """A note on eigenvalues a little below 0. Those far below are refused."""
    least = _least_eigenvalue(rho, slack)
    if least < LEAST_EIGENVALUE - 1e-12:
        raise InputError(
            f"the matrix has the eigenvalue {least:.3g}, so it is no state"
        )
    note = f"it has negative eigenvalues, down to {least:.3g}; used as it is"
    return (note,) if least < 0 else ()
