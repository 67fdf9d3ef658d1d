"""The input (``Task``) and output (``Summed``) of ``pauli_sums`` and ``axis_sums``.

A *key* is one of the values that were asked for. It is a constant plus a polynomial in
the means of some Pauli strings.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from generator.estimates.shapes import Shape
from generator.progress import Progress
from generator.states.dense import Floats
from generator.states.measured import Indices, Measurements

NO_FACTOR = -1  # fills the column of a monomial that has a lower degree than others


class Task(NamedTuple):
    """Some keys to estimate. ``shares`` has each key's coefficient of each shape.

    Row k of a form stands for qubit ``qubits[k]`` of the data. For each qubit of the
    data, ``outcome_values`` holds the numbers that its outcomes 0 and 1 stand for.
    """

    shapes: list[Shape]
    shares: csr_array
    data: Measurements
    qubits: Sequence[int]
    outcome_values: Floats
    no_limit: bool
    progress: Progress

    @property
    def used(self) -> list[int]:
        """The qubits of the data that some shape touches, in the order of the rows."""
        rows = {row for shape in self.shapes for row in shape.support}
        return [self.qubits[row] for row in sorted(rows)]


class Means(NamedTuple):
    """The measured mean of each Pauli string, and the variance of that mean.

    The mean x of n outcomes ±1 has the variance (1 - x**2) / n, so the variance changes
    with x. ``per_shot`` is that 1 / n. It is 0 where the variance is taken to be fixed.
    """

    values: Floats
    variances: Floats
    per_shot: Floats


class Monomials(NamedTuple):
    """The monomials of all the keys.

    ``factors`` has a column for each, with the numbers of its strings. ``squares``
    marks those that cannot be negative. ``noise`` is the variance that the estimate
    of a monomial has even where all its derivatives vanish. ``recounted`` is what the
    resamples add to that by counting it once for each factor.
    """

    factors: Indices
    squares: np.ndarray
    noise: Floats
    recounted: Floats

    @property
    def degrees(self) -> Indices:
        return np.asarray((self.factors != NO_FACTOR).sum(axis=0))


@dataclass(frozen=True, kw_only=True)
class Summed:
    """The estimates of some keys without their constants, and what is known of them.

    ``coefficients`` has a row for each key and a column for each monomial.
    ``deviations`` are those of the resamples. ``draws`` is the number of settings in a
    jackknife, or None if there was none.

    The other fields are for random settings, with a number for each key.

    - ``given`` is the estimate that takes the settings as they are. It is NaN if some
      monomial has no shots.
    - ``gaps`` is then the variance that each unit of a missed monomial would bring.
    - ``blind`` marks the keys of which no monomial has any shots.
    - ``growth`` bounds the variance between random axes, over the square of the value.
    """

    values: Floats
    deviations: Floats
    coefficients: csr_array
    monomials: Monomials
    means: Means
    draws: int | None = None
    given: Floats | None = None
    gaps: Floats | float = 0.0
    blind: np.ndarray | bool = False
    growth: Floats | float = 0.0


def stacked(factors: Sequence[Indices]) -> Indices:
    """Join matrices of factors side by side, padding short ones with ``NO_FACTOR``."""
    degree = max(map(len, factors))
    return np.hstack(
        [
            np.pad(each, ((0, degree - len(each)), (0, 0)), constant_values=NO_FACTOR)
            for each in factors
        ]
    )


def largest(rows: csr_array, numbers: Floats) -> Floats:
    """Return for each row i the maximum over j of abs(rows[i, j]) * numbers[j]."""
    return np.asarray(abs(rows).multiply(numbers).max(axis=1).toarray().ravel())
