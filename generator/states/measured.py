"""Counts of the outcomes of measurements, which stand in for a state."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from generator.algebra.fields import conform, set_fields, unchecked
from generator.algebra.sizes import plural
from generator.display import latex
from generator.display.reprs import short_repr
from generator.errors import InputError, LimitError

MAX_SHOTS = 10**15  # a double holds every whole number up to there
_KEY_RANGE = 2**63

Digits = NDArray[np.uint8]
Indices = NDArray[np.int64]


def distinct_rows(digits: Digits, base: int) -> tuple[Indices, Indices]:
    """Find the distinct rows of a matrix, far faster than ``np.unique(axis=0)``.

    Return two arrays. The first has the position of one copy of each distinct row, in
    ascending order of the rows. The second has, for each row, its index in the first.

    >>> distinct_rows(np.array([[1, 0], [0, 2], [1, 0]], dtype=np.uint8), 3)[1]
    array([1, 0, 1])
    """
    keys, size = np.zeros(len(digits), dtype=np.int64), 1
    for column in digits.T:
        if size * base >= _KEY_RANGE:  # ranks keep the order, and are small again
            kinds, keys = np.unique(keys, return_inverse=True)
            if (size := len(kinds)) == len(digits):
                break
        keys, size = keys * base + column, size * base
    kinds, ranks = np.unique(keys, return_inverse=True)
    places = np.empty(len(kinds), dtype=np.int64)
    places[ranks] = np.arange(len(ranks))
    return places, ranks


def _whole(given: Any, name: str, axes: int, least: int, most: int) -> NDArray[Any]:
    try:
        array = np.asarray(given)
    except ValueError:
        raise InputError(f"the rows of {name} differ in length") from None
    if array.ndim != axes or not array.size or array.dtype.kind not in "biu":
        kind = "matrix" if axes == 2 else "list"
        raise InputError(f"{name} must be a {kind} of integers, and not empty")
    if array.min() < least or array.max() > most:
        place = np.argwhere((array < least) | (array > most))[0]
        raise InputError(
            f"{name}{place.tolist()} is {array[tuple(place)]}, not from {least} to "
            f"{most:,}"
        )
    return array


def _checked_axes(given: Any, bases: Digits, counts: Indices) -> NDArray[np.float64]:
    try:
        axes = np.array(given, dtype=float)
    except (TypeError, ValueError):
        raise InputError("axes must be an array of real numbers") from None
    if axes.shape[1:] != (bases.shape[1], 3) or not len(axes):
        raise InputError(f"axes has the shape {axes.shape}, and not (settings, n, 3)")
    if not np.allclose(np.linalg.norm(axes, axis=2), 1, rtol=1e-9):
        raise InputError("axes must hold unit vectors")
    if len(counts) % len(axes) or (counts != 1).any() or (bases != 3).any():
        raise InputError(
            "with axes, each row is one shot with the basis 3, and every setting has "
            "equally many"
        )
    return axes


@dataclass(frozen=True, eq=False)
class Measurements:
    """Counts of outcomes, with a row for each result. See also ``measurements``.

    ``bases`` and ``outcomes`` have a column for each qubit, qubit 0 first. The bases
    are 1, 2, 3 for X, Y, Z, as in a label, and the outcome 0 is the eigenvalue +1.
    ``counts`` says how many shots gave each row. Rows may repeat, and those with no
    shots are dropped. ``notes`` holds remarks on how the input was read. The arrays are
    copies, and cannot be written to.

    ``axes`` is for measurements along other axes than X, Y and Z. It has a unit vector
    for each setting and each qubit, whose outcome 0 is the eigenvalue +1 along it. The
    rows are then single shots, equally many for each setting in turn, with the basis 3.

    >>> print(Measurements([[1, 3], [1, 3]], [[0, 0], [1, 1]], [480, 520]))
    measurements, 2 qubits, 1,000 shots in 1 setting
    """

    bases: Digits
    outcomes: Digits
    counts: Indices
    source: str = "measurements"
    notes: tuple[str, ...] = ()
    axes: NDArray[np.float64] | None = None

    def __post_init__(self) -> None:
        conform(self, "source", "notes")
        bases = _whole(self.bases, "bases", 2, 1, 3)
        outcomes = _whole(self.outcomes, "outcomes", 2, 0, 1)
        counts = _whole(self.counts, "counts", 1, 0, MAX_SHOTS)
        if bases.shape != outcomes.shape or len(counts) != len(bases):
            raise InputError(
                f"bases, outcomes and counts have the shapes {bases.shape}, "
                f"{outcomes.shape} and {counts.shape}, which do not fit together"
            )
        if not (shots := counts.sum(dtype=float)):
            raise InputError("there are no shots: every count is 0")
        if shots > MAX_SHOTS:
            raise LimitError(f"there are more shots than the limit of {MAX_SHOTS:,}")
        axes = None if self.axes is None else _checked_axes(self.axes, bases, counts)
        seen = slice(None) if counts.all() else counts > 0
        # Most work goes qubit by qubit, so a qubit's column is held in one piece.
        self.__setstate__(
            {
                "bases": np.array(bases[seen], dtype=np.uint8, order="F"),
                "outcomes": np.array(outcomes[seen], dtype=np.uint8, order="F"),
                "counts": np.array(counts[seen], dtype=np.int64),
                "axes": axes,
            }
        )

    def __setstate__(self, values: dict[str, Any]) -> None:
        set_fields(self, **values)
        for array in (self.bases, self.outcomes, self.counts, self.axes):
            if array is not None:
                array.flags.writeable = False  # a pickle or a deep copy forgets this

    @property
    def n(self) -> int:
        """The number of qubits."""
        return int(self.bases.shape[1])

    @property
    def shots(self) -> int:
        """The number of shots."""
        return int(self.counts.sum())

    @cached_property
    def settings(self) -> int:
        """The number of different settings."""
        return settings_on(self, range(self.n))

    def __str__(self) -> str:
        shots, settings = plural(self.shots, "shot"), plural(self.settings, "setting")
        return f"{self.source}, {plural(self.n, 'qubit')}, {shots} in {settings}"

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        return latex.formula(*latex.paragraph(str(self)))


def with_rows(
    data: Measurements, bases: Digits, outcomes: Digits, counts: Indices
) -> Measurements:
    """Return ``data`` with other rows, without checking them."""
    return unchecked(
        Measurements,
        bases=bases,
        outcomes=outcomes,
        counts=counts,
        source=data.source,
        notes=data.notes,
        axes=data.axes,
    )


def settings_on(data: Measurements, qubits: Iterable[int]) -> int:
    """Return the number of distinct settings, looking only at ``qubits``.

    With ``axes``, every setting counts as distinct.
    """
    if data.axes is not None:
        return len(data.axes)
    return len(distinct_rows(data.bases[:, list(qubits)], 4)[0])


def merged(data: Measurements, qubits: list[int]) -> tuple[Measurements, Indices]:
    """Keep only ``qubits``, and merge the rows that are then equal.

    Return the merged data, and the new index of each old row. The rows are sorted, so
    the merged data do not depend on the order of the input.
    """
    bases, outcomes = data.bases[:, qubits], data.outcomes[:, qubits]
    places, ranks = distinct_rows(2 * (bases - 1) + outcomes, 6)
    counts = np.bincount(ranks, weights=data.counts).astype(np.int64)
    return with_rows(data, bases[places], outcomes[places], counts), ranks


def with_notes(data: Measurements, notes: Iterable[str]) -> Measurements:
    """Return ``data`` with more notes. The arrays are shared, not copied."""
    noted = with_rows(data, data.bases, data.outcomes, data.counts)
    set_fields(noted, notes=(*data.notes, *notes))
    return noted


def with_qubits_reversed(
    data: Measurements, *, settings: bool, outcomes: bool
) -> Measurements:
    """Reverse the order of the qubits in the settings, the outcomes, or both."""
    step = -1 if settings else 1
    return replace(
        data,
        bases=data.bases[:, ::step],
        outcomes=data.outcomes[:, ::-1] if outcomes else data.outcomes,
        axes=None if data.axes is None else data.axes[:, ::step],
    )
