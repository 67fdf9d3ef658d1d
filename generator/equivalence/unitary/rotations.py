"""Convert between one-qubit unitaries and rotations, and apply them to states.

U and R match if U sigma_j U^dagger is the sum over i of R[i, j] sigma_i. So R turns the
Bloch vector, and a turn by t about the axis m is U = exp(-i t m.sigma / 2).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from math import atan2
from typing import Any

import numpy as np

from generator.algebra.gates import word_action
from generator.errors import InputError, VerificationError
from generator.states.dense import DenseState, Floats, State, rearranged, to_dense
from generator.states.matrices import PAULIS, on_each_qubit
from generator.states.precision import Array

Rotations = tuple[tuple[tuple[float, ...], ...], ...]
Unitaries = tuple[tuple[tuple[complex, ...], ...], ...]

SIGMA = PAULIS[1:]
_SLACK = 1e-9  # the error allowed in an entry of a matrix that is given by hand


def _quaternions(rotations: Any) -> Floats:
    """Return (sin(t/2) m, cos(t/2)) for each rotation by t about m, with t <= pi."""
    from scipy.spatial.transform import Rotation  # which a plain comparison never needs

    return np.asarray(Rotation.from_matrix(rotations).as_quat(canonical=True))


def unitaries_of(rotations: Any) -> Array:
    """Return the unitaries of determinant 1 that match some rotations."""
    parts = _quaternions(np.reshape(rotations, (-1, 3, 3)))
    turning = np.einsum("ki,iab->kab", parts[:, :3], SIGMA)
    unitaries = parts[:, 3, None, None] * np.eye(2) - 1j * turning
    return np.asarray(unitaries).reshape(*np.shape(rotations)[:-2], 2, 2)


def with_identity(matrices: Floats) -> Floats:
    """Extend matrices that act on (X, Y, Z) to (I, X, Y, Z), where they keep I."""
    *batch, rows, _ = matrices.shape
    extended = np.zeros((*batch, 1 + rows, 4))
    extended[..., 0, 0], extended[..., 1:, 1:] = 1, matrices
    return extended


def rotations_of(unitaries: Array) -> Floats:
    """Return the rotations that match some unitaries."""
    images = unitaries[:, None] @ SIGMA @ unitaries.conj().mT[:, None]
    return np.asarray(np.einsum("iab,kjba->kij", SIGMA, images).real / 2)


def axis_and_angle(rotation: Any) -> tuple[list[float], float]:
    """Return the unit axis of a rotation, and its angle from 0 to pi."""
    *vector, cosine = _quaternions(rotation).tolist()
    if (sine := float(np.linalg.norm(vector))) < 1e-14:
        return [0.0, 0.0, 1.0], 0.0
    return [each / sine for each in vector], 2 * atan2(sine, cosine)


@cache
def _gate_rotation(word: str) -> Floats:
    rotation = np.zeros((3, 3))
    for digit, (image, sign) in enumerate(word_action(word)[1:]):
        rotation[image - 1, digit] = sign
    return rotation


def gate_rotations(gates: Sequence[str]) -> Floats:
    """Return the rotation of each word in H and S."""
    return np.array([_gate_rotation(word) for word in gates])


def matrix_fields(rotations: Floats) -> dict[str, Any]:
    """Return the ``rotations`` and ``unitaries`` arguments for a ``Comparison``."""
    return {"rotations": rotations, "unitaries": unitaries_of(rotations)}


def _as_tuples(matrices: Array) -> Any:
    return tuple(tuple(map(tuple, matrix)) for matrix in (matrices + 0.0).tolist())


def _matrices(given: Any, name: str, size: int, kinds: str) -> Array:
    try:
        matrices = np.array(given)
    except ValueError:  # its rows differ in length
        matrices = np.array(None)
    if matrices.dtype.kind not in kinds or matrices.shape[1:] != (size, size):
        raise InputError(f"{name} must hold a {size} x {size} matrix for each qubit")
    if not len(matrices) or not (np.abs(matrices) <= 1 + _SLACK).all():
        raise InputError(
            f"{name} must hold matrices whose entries are of size 1 or less"
        )
    return matrices


def _agree(ours: Array, theirs: Array) -> bool:
    return ours.shape == theirs.shape and bool(np.abs(ours - theirs).max() <= _SLACK)


def checked_matrices(
    rotations: Any, unitaries: Any, gates: Sequence[str] | None
) -> tuple[Rotations, Unitaries]:
    """Return the rotations and the unitaries as nested tuples.

    Raise ``InputError`` unless the unitaries are unitary, and the rotations match both
    them and any gates.
    """
    if rotations is None or unitaries is None:
        raise InputError("rotations and unitaries are given together, or not at all")
    real = _matrices(rotations, "rotations", 3, "iuf").astype(float)
    matrices = _matrices(unitaries, "unitaries", 2, "iufc").astype(complex)
    if np.abs(matrices @ matrices.conj().mT - np.eye(2)).max() > _SLACK:
        raise InputError("unitaries must hold unitary matrices")
    if not _agree(real, rotations_of(matrices)):
        raise InputError("rotations must be what the unitaries do to the Bloch vectors")
    if gates is not None and not _agree(real, gate_rotations(gates)):
        raise InputError("rotations must be what the gates do to the Bloch vectors")
    return _as_tuples(real), _as_tuples(matrices)


@dataclass(frozen=True, eq=False)
class LocalUnitary:
    """A rotation of each qubit; then qubit i moves to ``permutation[i]``."""

    rotations: Floats
    permutation: tuple[int, ...]

    def on_coordinates(self, x: Floats) -> Floats:
        """Return the Pauli coordinates of the image of the state ``x``."""
        x = on_each_qubit(x, list(with_identity(self.rotations)))
        sources = np.argsort(self.permutation)
        return x.reshape((4,) * len(sources)).transpose(sources).ravel()

    def gaps(self, a: State, b: State) -> Floats:
        """Return the absolute difference in each coordinate between a's image and b."""
        gaps = self.on_coordinates(to_dense(a).x)
        gaps -= to_dense(b).x
        return np.abs(gaps, out=gaps)

    def check(self, a: State, b: State, tolerance: float) -> float:
        """Return the largest gap, or raise an error if it exceeds the tolerance."""
        if not (distance := float(self.gaps(a, b).max())) <= tolerance:
            raise VerificationError("the rotations do not map one state to the other")
        return distance


def randomly_rotated(
    state: DenseState, random: np.random.Generator, *, permute: bool
) -> DenseState:
    """Return a state after a random local unitary, and a permutation if asked for."""
    shape = state.n, 2, 2
    unitaries, _ = np.linalg.qr(
        random.normal(size=shape) + 1j * random.normal(size=shape)
    )
    places = random.permutation(state.n).tolist() if permute else range(state.n)
    turn = LocalUnitary(rotations_of(unitaries), tuple(places))
    return rearranged(state, turn.on_coordinates(state.x))
