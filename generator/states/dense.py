"""State vectors and density matrices, checked and turned into Pauli coordinates."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from generator.algebra.errors import InputError, LimitError
from generator.states.precision import Array, entry_errors
from generator.states.stabilizer import StabilizerState, product_phase

MAX_QUBITS = 12
LEAST_EIGENVALUE = -0.25

Floats = NDArray[np.float64]


class NotNormalisedError(InputError):
    """The input would be a state if it were rescaled."""


@dataclass(frozen=True, eq=False)
class DenseState:
    """A state as its 4**n Pauli coordinates ``x``. ``as_state`` makes one.

    ``error`` bounds how far the rounding of the input can have moved any coordinate.
    ``notes`` holds remarks on how the input was read.
    """

    n: int
    x: Floats = field(repr=False)
    error: float
    source: str
    notes: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{self.source}, {self.n} qubit{'s' * (self.n != 1)}"


State = DenseState | StabilizerState


def check_dense_qubits(n: int) -> int:
    """Return n, if 4**n coordinates are within the limit."""
    if n > MAX_QUBITS:
        raise LimitError(
            f"a dense state on {n} qubits has 4^{n} coordinates; the limit is "
            f"{MAX_QUBITS} qubits, and stabilizer input goes further"
        )
    return n


def pauli_transform(rho: Array) -> Floats:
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


def _place(index: Any) -> str:
    if len(index) == 1:
        return f"entry {index[0] + 1}"
    return f"row {index[0] + 1}, column {index[1] + 1}"


def _qubits(values: Array, what: str) -> int:
    size = len(values)
    if size < 2 or size & (size - 1):
        raise InputError(f"the {what} has size {size}, which is not 2, 4, 8, 16, ...")
    n = check_dense_qubits(size.bit_length() - 1)
    if not np.isfinite(values).all():
        index = np.argwhere(~np.isfinite(values))[0]
        raise InputError(f"{_place(index)} of the {what} is NaN or infinite")
    if not 1e-100 < np.abs(values).max() < 1e100:
        raise InputError(f"the {what} is zero, or too small or large to be a state")
    return n


def _not_normalised(what: str, value: float) -> NotNormalisedError:
    shown = f"{value:.6g}" if abs(value - 1) > 1e-4 else f"{value:.15g}"
    return NotNormalisedError(f"{what} {shown}, not 1; --normalize rescales it")


def _rescaled(what: str, value: float) -> tuple[str, ...]:
    return (f"rescaled from {what} {value:.6g}",) if abs(value - 1) > 1e-5 else ()


# A simulation's errors add up, so the norm gets more room than the entries do.
_NORM_SLACK = {True: 1e-5, False: 1e-9}


def from_vector(values: Array, *, normalize: bool, decimals: int = 0) -> DenseState:
    """Check a vector of amplitudes, qubit 0 first."""
    psi = np.asarray(values, dtype=np.complex128)
    n = _qubits(psi, "vector")
    norm = float(np.linalg.norm(psi))
    errors, relative = entry_errors(
        psi, normalised=abs(norm - 1) < 1e-14, decimals=decimals
    )
    errors = np.broadcast_to(errors, psi.shape)
    slack = _NORM_SLACK[relative > 1e-9]
    least = np.linalg.norm(np.maximum(np.abs(psi) - errors, 0))
    if (
        not normalize
        and not least - slack <= 1 <= np.linalg.norm(np.abs(psi) + errors) + slack
    ):
        raise _not_normalised("the vector has norm", norm)
    psi = psi / norm
    error = 2 * (float(np.linalg.norm(errors)) / norm + relative) + min(
        abs(norm - 1), slack
    ) * (not normalize)
    x = pauli_transform(np.outer(psi, psi.conj()))
    return DenseState(n, x, error, "state vector", _rescaled("norm", norm))


def _least_eigenvalue(rho: Array, slack: float) -> float:
    """The least eigenvalue if it is below ``-slack``, and otherwise 0."""
    try:  # far quicker than the spectrum
        np.linalg.cholesky(rho + slack * np.eye(len(rho)))
    except np.linalg.LinAlgError:
        return float(np.linalg.eigvalsh(rho)[0])
    return 0.0


def from_matrix(values: Array, *, normalize: bool, decimals: int = 0) -> DenseState:
    """Check a density matrix, qubit 0 first."""
    rho = np.asarray(values, dtype=np.complex128)
    if rho.shape != (len(rho),) * 2:
        raise InputError(f"a density matrix is square, not of shape {rho.shape}")
    n = _qubits(rho, "matrix")
    trace = float(np.trace(rho).real)
    errors, relative = entry_errors(
        rho, normalised=abs(trace - 1) < 1e-14, decimals=decimals
    )
    errors = np.broadcast_to(errors, rho.shape)
    slack = _NORM_SLACK[relative > 1e-9]
    # Mirror entries round alike, so coarse decimals excuse no more than a last digit.
    allowed = (
        np.minimum(errors + errors.T, 0.002 * abs(trace)) + slack * np.abs(rho).max()
    )
    excess = np.abs(rho - rho.conj().T) - allowed
    if excess.max() > 0:
        i, j = np.unravel_index(np.argmax(excess), rho.shape)
        raise InputError(
            f"the matrix is not Hermitian: {_place((i, j))} is {rho[i, j]:.6g}, but "
            f"{_place((j, i))} is {rho[j, i]:.6g}"
        )
    if trace <= 1e-12 * np.abs(rho).max():
        raise InputError(f"the matrix has trace {trace:.6g}, so it is no state")
    rho = (rho + rho.conj().T) / (2 * trace)
    least = _least_eigenvalue(rho, slack)
    if least < LEAST_EIGENVALUE:
        raise InputError(
            f"the matrix has the eigenvalue {least:.3g}, so it is no state"
        )
    diagonal = np.diagonal(errors)
    below = np.minimum(diagonal, np.abs(np.diagonal(rho)) * trace).sum()
    if (
        not normalize
        and not trace - below - slack <= 1 <= trace + diagonal.sum() + slack
    ):
        raise _not_normalised("the matrix has trace", trace)
    notes = _rescaled("trace", trace)
    if least < 0:
        notes += (f"it has negative eigenvalues, down to {least:.3g}; used as it is",)
    # Each x_w adds one entry from every row, and rescaling adds the trace's error.
    error = float(errors.max(axis=1).sum() + diagonal.sum()) / trace + 2 * relative
    return DenseState(n, pauli_transform(rho), error, "density matrix", notes)


def to_dense(state: State) -> DenseState:
    """Any state as coordinates: for a code, +1 or -1 on its group and 0 elsewhere."""
    if isinstance(state, DenseState):
        return state
    n = check_dense_qubits(state.n)
    signs = {0: 1}
    for text, word in zip(state.generators, state.group.basis):
        own = -1 if text[0] == "-" else 1
        signs |= {
            other ^ word: sign * own * (1 - product_phase(other, word, n))
            for other, sign in signs.items()
        }
    x = np.zeros(4**n)
    x[list(signs)] = list(signs.values())
    return DenseState(n, x, 0.0, "stabilizers")


def reverse_qubits(state: DenseState) -> DenseState:
    """The state whose qubit 0 is this one's last."""
    return replace(state, x=state.x.reshape((4,) * state.n).transpose().ravel())
