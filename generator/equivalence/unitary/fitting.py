"""Improve rotations of the qubits step by step, to bring one state closer to another.

A state is a flat array here: its 4**n Pauli coordinates, which are real, or its 2**n
amplitudes, which are complex. Many choices of rotations are improved at once, as an
array of shape (k, n, 3, 3). There are two kinds of step.

A *sweep* visits each qubit, and gives it the rotation that is best while the others
stay as they are. That is one small singular value decomposition. Sweeps make fast
progress from a poor start, but converge slowly on a state that is nearly symmetric.

A Gauss-Newton step turns all the qubits at once, and is damped by the length of the
residual. So it turns by half a radian at most, and is hardly damped in directions that
move the state by more than the residual. To lower the largest difference, each such
step also shifts weight to the coordinates that fit worst, as in Lawson's iteration.
"""

from collections.abc import Iterator

import numpy as np
from scipy.spatial.transform import Rotation

from generator.equivalence.unitary.rotations import (
    SIGMA,
    rotations_of,
    unitaries_of,
    with_identity,
)
from generator.states.dense import Floats
from generator.states.precision import Array

DUST = 1e-15  # a residual that is only the rounding of double precision

_SQUARES_STEPS = 60  # the most steps towards a fit in least squares
_LARGEST_STEPS = 100  # the steps towards a fit in the largest difference
_NEWTON_ENTRIES = 4**9  # the largest state for Gauss-Newton, which holds 3n copies

# For each axis, the derivative of a rotation about it, acting on (I, X, Y, Z).
_TURNS = np.zeros((3, 4, 4))
_TURNS[:, 1:, 1:] = np.cross(np.eye(3), np.eye(3)[:, None])


def about(vectors: Floats) -> Floats:
    """Return the rotation about each vector, by an angle equal to its length."""
    matrices = Rotation.from_rotvec(vectors.reshape(-1, 3)).as_matrix()
    return np.asarray(matrices).reshape(*vectors.shape, 3)


def _turn_first(images: Array, matrices: Array) -> Array:
    """Apply a matrix to the first qubit of each image, and move that qubit last."""
    turned = images.reshape(len(images), matrices.shape[-1], -1).mT @ matrices.mT
    return np.asarray(turned.reshape(len(matrices), -1))


def rotated(x: Array, rotations: Floats) -> Array:
    """Return the image of a state under each choice of rotations."""
    matrices = (unitaries_of if np.iscomplexobj(x) else with_identity)(rotations)
    images = x[None]
    for qubit in range(rotations.shape[1]):
        images = _turn_first(images, matrices[:, qubit])
    return images


def _residuals(images: Array, y: Array) -> Array:
    """Return y minus each image. Amplitudes are compared at the best global phase."""
    if not np.iscomplexobj(y):
        return np.asarray(y - images)
    phases = np.exp(1j * np.angle(images @ y.conj()))
    return np.asarray(phases[:, None] * y - images).view(float)


def lengths(x: Array, y: Array, rotations: Floats) -> Floats:
    """Return the Euclidean distance from y of each image of x."""
    return np.asarray(np.linalg.norm(_residuals(rotated(x, rotations), y), axis=1))


def nearest_rotations(matrices: Floats) -> Floats:
    """Return the rotation that is closest to each of some 3 x 3 matrices."""
    u, _, v = np.linalg.svd(matrices)
    u[..., 2] *= np.sign(np.linalg.det(u @ v))[..., None]
    return np.asarray(u @ v)


def swept(x: Array, y: Array, rotations: Floats, sweeps: int) -> Floats:
    """Return the rotations after some sweeps."""
    images, rotations = rotated(x, rotations), rotations.copy()
    width = 2 if np.iscomplexobj(x) else 4
    for qubit in list(range(rotations.shape[1])) * sweeps:
        y = y.reshape(width, -1)
        overlaps = y @ images.reshape(len(images), width, -1).conj().mT
        if np.iscomplexobj(x):
            u, _, v = np.linalg.svd(overlaps)
            best = rotations_of(matrices := u @ v)
        else:
            matrices = with_identity(best := nearest_rotations(overlaps[:, 1:, 1:]))
        images, y = _turn_first(images, matrices), y.T
        rotations[:, qubit] = best @ rotations[:, qubit]
    return rotations


def velocities(images: Array, n: int) -> Floats:
    """Return each state's derivatives under rotations about the 3n axes, as columns."""
    turns = -0.5j * SIGMA if np.iscomplexobj(images) else _TURNS
    k, width = len(images), turns.shape[-1]
    moves = np.empty((k, n, 3, images.shape[1]), images.dtype)
    for qubit in range(n):
        each = images.reshape(k, 1, width**qubit, width, -1)
        moves[:, qubit] = (turns[:, None] @ each).reshape(k, 3, -1)
    rows = moves.reshape(k, 3 * n, -1)
    if np.iscomplexobj(images):  # a change of the global phase is no move
        rows -= rows @ images.conj()[..., None] * images[:, None]
    return np.asarray(rows.view(float).mT)


def _turned(rotations: Floats, along: Floats, directions: Floats) -> Floats:
    """Return each choice of rotations, turned by ``along`` in its ``directions``."""
    angles = np.einsum("ki,kij->kj", along, directions)
    return about(angles.reshape(len(rotations), -1, 3)) @ rotations


def _stepped(rotations: Floats, images: Array, y: Array, weights: Floats) -> Floats:
    """Return the rotations after one damped, weighted Gauss-Newton step."""
    roots = np.sqrt(weights)
    residuals = roots * _residuals(images, y)
    moves = roots[..., None] * velocities(images, rotations.shape[1])
    # The normal equations would square speeds that differ by ten orders or more.
    u, speeds, v = np.linalg.svd(moves, full_matrices=False)
    damping = (residuals**2).sum(axis=1, keepdims=True) + DUST**2
    along = np.einsum("kw,kwi->ki", residuals, u) * speeds / (speeds**2 + damping)
    return _turned(rotations, along, v)


def descent(x: Array, y: Array, start: Floats) -> Iterator[tuple[Floats, float]]:
    """Yield ever better rotations from ``start`` on, each with its distance from y."""
    rotations, least = start[None], np.inf
    for _ in range(_SQUARES_STEPS):
        images = rotated(x, rotations)
        length = float(np.linalg.norm(_residuals(images, y)))
        if length >= least * (1 - 1e-4):
            return
        yield rotations[0], (least := length)
        if length < 2 * DUST * np.linalg.norm(y):  # a step could only wander
            return
        if len(x) <= _NEWTON_ENTRIES:
            rotations = _stepped(rotations, images, y, np.ones((1, 1)))
        else:
            del images  # on 12 qubits, each copy takes 134 MB
            rotations = swept(x, y, rotations, 1)


def scattered(x: Floats, rotations: Floats, length: float) -> Floats:
    """Return the rotations turned at random, to move x's image by about ``length``."""
    moves = velocities(rotated(x, rotations), rotations.shape[1])
    _, speeds, v = np.linalg.svd(moves, full_matrices=False)
    random = np.random.default_rng(0)  # seeded, so that a result can be repeated
    along = random.normal(size=speeds.shape) * length / (speeds + length)
    return _turned(rotations, along, v)


def least_largest(x: Floats, y: Floats, rotations: Floats) -> Iterator[Floats]:
    """Refine some rotations, and yield each that lowers the largest difference."""
    weights, least = np.full((len(rotations), len(x)), 1 / len(x)), np.inf
    for _ in range(_LARGEST_STEPS):
        images = rotated(x, rotations)
        sizes = np.abs(y - images)
        if (largest := sizes.max(axis=1)).min() < least:
            least = largest.min()
            yield rotations[largest.argmin()]
        # No weight dies out, since a coordinate that fits now may not do so later.
        weights = weights * (sizes + DUST)
        weights = weights / weights.sum(axis=1, keepdims=True) + 0.0016 / len(x)
        rotations = _stepped(rotations, images, y, weights)
