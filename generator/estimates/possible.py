"""Test whether any state could have given the counts, by looking at purities.

The purity of m qubits is (1 + sum x_w**2) / 2**m, and lies between 2**-m and 1. Strings
that were not measured can only add to it, so the sum over the others must not pass 1
either. The test takes every set of qubits within a group of a few.
"""

from collections.abc import Iterator, Sequence
from itertools import compress
from math import log
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from generator.algebra.sizes import named_qubits
from generator.spelling import option
from generator.states.dense import Floats
from generator.states.measured import Measurements

_GROUP = 6  # qubits, whose settings and outcomes fill 6**6 cells
FAR = 5  # standard errors
_FALSE_ALARMS = 1e-4  # of the test for counts that are too even

_BY_SUPPORT = np.array([[1, 0, 0, 0], [0, 1, 1, 1]])  # adds up X, Y and Z
_BY_SUBSET = np.array([[1, 0], [1 / 2, 1 / 2]])  # turns those sums into purities


class _Purities(NamedTuple):
    """The purity of every subset of some qubits, with its error.

    The arrays have an axis for each qubit, with the index 1 if it is in the subset.
    """

    values: Floats
    errors: Floats  # upper bounds
    too_even: bool = False


def _on_each_qubit(matrices: Sequence[Floats], tensor: NDArray[Any]) -> Floats:
    """Apply the k-th matrix to the k-th of the last axes."""
    first = tensor.ndim - len(matrices)
    for matrix in matrices:
        tensor = np.tensordot(tensor, matrix, (first, 1))
    return tensor


def _too_even(sums: Floats, squares: Floats) -> bool:
    """Return True if the sums of outcomes are nearer to 0 than fair coins would give.

    This is Chernoff's bound on the lower tail of chi squared. A sum of whole numbers
    stands for a range, whose mean square is 1/3 more.
    """
    ratio = float(np.mean((sums**2 + 1 / 3) / squares)) if len(sums) else 1.0
    surprise = len(sums) / 2 * (ratio - 1 - log(ratio))
    return ratio < 1 and surprise > -log(_FALSE_ALARMS)


def _from_settings(data: Measurements, qubits: list[int], values: Floats) -> _Purities:
    """Estimate the purities of all subsets of ``qubits`` from Pauli settings."""
    m, cells = len(qubits), np.zeros(len(data.counts), dtype=np.int32)
    for q in qubits:
        cells = 6 * cells + 2 * (data.bases[:, q] - 1) + data.outcomes[:, q]
    counts = np.bincount(cells, data.counts, 6**m).reshape((6,) * m)

    def of_strings(power: int) -> Floats:
        fitting = (np.kron(np.eye(3), values[q] ** power) for q in qubits)
        return _on_each_qubit([np.vstack([np.ones(6), f]) for f in fitting], counts)

    shots, sums, squares = map(of_strings, range(3))
    seen = shots > 1
    seen[(0,) * m] = False  # the identity has no noise
    shots = shots.clip(min=2)
    pairs, size = shots * (shots - 1), squares / shots
    terms = seen * (sums**2 - squares) / pairs
    terms[(0,) * m] = 1
    # For outcomes ±1, the first part is 4 x**2 (1 - x**2), below both 4 x**2 and 1.
    variances = np.minimum(4 * (sums / shots) ** 2, size) * size / shots
    variances = seen * (variances + 2 * size**2 / pairs)
    # Strings on one support share no shots. Across supports we add the errors up.
    errors = np.sqrt(_on_each_qubit([_BY_SUPPORT] * m, variances))
    return _Purities(
        _on_each_qubit([_BY_SUBSET @ _BY_SUPPORT] * m, terms),
        _on_each_qubit([_BY_SUBSET] * m, errors),
        _too_even(sums[seen], squares[seen]),
    )


def _from_axes(data: Measurements, qubits: list[int], values: Floats) -> _Purities:
    """Estimate the purities for random axes, from pairs of shots within a setting."""
    m, count = len(qubits), data.settings
    shots, cells = data.shots // count, np.arange(data.shots) * count // data.shots
    for q in qubits:
        cells = 2 * cells + data.outcomes[:, q]
    counts = np.bincount(cells, minlength=count * 2**m).reshape(count, *(2,) * m)
    sums, squares = (
        _on_each_qubit([np.array([[1, 1], values[q] ** k]) for q in qubits], counts)
        for k in (1, 2)
    )
    pairs = (sums**2 - squares) / (shots * (shots - 1))
    each = _on_each_qubit([_BY_SUBSET * [1, 3]] * m, pairs)
    return _Purities(each.mean(axis=0), each.std(axis=0) / count**0.5)


def has_pairs(data: Measurements) -> bool:
    """Return True if settings have several shots, and are enough to show a variance."""
    return FAR**2 <= data.settings < data.shots


def _groups(data: Measurements, used: Sequence[int]) -> Iterator[list[int]]:
    if data.axes is not None and not has_pairs(data):
        return
    qubits = list(range(data.n)) if data.n <= _GROUP else sorted(used)
    yield from (qubits[k : k + _GROUP] for k in range(0, len(qubits), _GROUP))


def too_high(qubits: Sequence[int], purity: float) -> str:
    """Return the warning for a purity that is far above 1."""
    return (
        f"no state could give these counts: they put the purity of "
        f"{named_qubits(qubits)} at {purity:.3g}, far above 1. Some outcomes of a "
        "setting may not have been measured, or were counted for a shorter time. Or "
        "the settings are wrongly named, the state changed between them, the counts "
        f"were scaled up, or {option('readout', ...)} corrects too much"
    )


def impossible(data: Measurements, used: Sequence[int], values: Floats) -> str | None:
    """Return a warning if the counts imply a purity that no state has, or else None.

    All the qubits of a small file are tested, and the ``used`` ones of a larger file.
    ``values`` holds, for each qubit, the numbers that its outcomes 0 and 1 stand for.
    """
    purities = _from_settings if data.axes is None else _from_axes
    for qubits in _groups(data, used):
        found = purities(data, qubits, values)
        beyond = found.values - FAR * found.errors
        if beyond.max() > 1 + 1e-9:  # more than rounding
            place = np.unravel_index(beyond.argmax(), beyond.shape)
            return too_high(list(compress(qubits, place)), found.values[place])
        if found.too_even and (whole := found.values.flat[-1]) < 0:
            return (
                f"no state could give these counts: they put the purity of "
                f"{named_qubits(qubits)} at {whole:.3g}, below 0, since they are more "
                "even than chance allows. The counts may have been lost, so that each "
                "outcome stands for one shot, or they were scaled down or rounded"
            )
    return None
