"""Measurements of Z after a rotation of each qubit, which is to say along any axis."""

from typing import Any

import numpy as np

from generator.errors import InputError
from generator.states.dense import Floats
from generator.states.measured import Digits, Measurements

_ROUNDING = 2e-3  # by which a matrix with three decimals may miss being unitary
_ON_AXIS = 1e-6  # an axis this close to X, Y or Z is taken to lie along it


def bloch_vectors(matrices: Any) -> Floats:
    """Return the means of X, Y and Z for 2 x 2 matrices, held in the last two axes."""
    below = matrices[..., 1, 0]
    z = (matrices[..., 0, 0] - matrices[..., 1, 1]).real
    return np.stack([2 * below.real, 2 * below.imag, z], axis=-1)


def as_paulis(axes: Floats) -> tuple[Digits, Digits] | None:
    """Return the basis (1, 2, 3 for X, Y, Z) of each axis, and 1 where it is negated.

    The result is None unless every axis lies along X, Y or Z.
    """
    if not (np.sort(np.abs(axes))[..., 1] < _ON_AXIS).all():
        return None
    bases, turned = np.abs(axes).argmax(axis=-1) + 1, axes.sum(axis=-1) < 0
    return bases.astype(np.uint8), turned.astype(np.uint8)


def after_unitaries(bits: Digits, unitaries: Any, source: str) -> Measurements:
    """Return the measurements of Z that gave ``bits`` after the given unitaries.

    ``bits`` has the shape (settings, shots, n). If the unitaries only choose among X, Y
    and Z, the result has Pauli settings and no ``axes``.
    """
    settings, shots, n = bits.shape
    if unitaries.shape != (settings, n, 2, 2):
        raise InputError(
            f"the bits have the shape {bits.shape} for (settings, shots, n), so the "
            f"unitaries need the shape {(settings, n, 2, 2)}, and not {unitaries.shape}"
        )
    unitaries = unitaries.astype(complex)
    products = unitaries @ unitaries.conj().swapaxes(2, 3)
    if (wrong := ~(np.abs(products - np.eye(2)).max(axis=(2, 3)) < _ROUNDING)).any():
        setting, qubit = np.argwhere(wrong)[0]
        raise InputError(
            f"the matrix of qubit {qubit} in setting {setting} is not unitary"
        )
    bras = unitaries[:, :, 0]  # <0| U, whose state gives the outcome 0 for certain
    axes = bloch_vectors(bras.conj()[..., :, None] * bras[..., None, :])
    axes /= np.linalg.norm(axes, axis=2, keepdims=True)
    outcomes, counts = bits.reshape(-1, n), np.ones(settings * shots, dtype=np.int64)
    if paulis := as_paulis(axes):
        bases, turned = (np.repeat(each, shots, axis=0) for each in paulis)
        return Measurements(bases, outcomes ^ turned, counts, source)
    return Measurements(np.full_like(outcomes, 3), outcomes, counts, source, axes=axes)
