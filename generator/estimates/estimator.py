"""Unbiased values of some sums of forms, with their errors and intervals.

A monomial's estimate is N / D. N adds up the products of the outcomes over tuples of
distinct shots, and D is what N would be on average if the monomial were 1.
``pauli_sums`` finds both for settings of X, Y and Z, and ``axis_sums`` for any axes.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from generator.algebra.forms import Form, touched_qubits
from generator.estimates import axis_sums, pauli_sums
from generator.estimates.draws import Draws
from generator.estimates.intervals import uncertainty
from generator.estimates.request import Sums
from generator.estimates.shapes import Shape, shape_of
from generator.estimates.summed import Task
from generator.progress import Progress
from generator.states.dense import Floats
from generator.states.measured import Measurements
from generator.values.legend import is_diagram


class Found(NamedTuple):
    """For each sum a value, a row of deviations and the two ends of its interval.

    ``used`` lists the qubits of the data that the sums touch.
    """

    values: Floats
    deviations: Floats
    ends: Floats
    used: list[int]


def _split(sums: Sums) -> tuple[Floats, list[Shape], csr_array]:
    """Return each key's constant, the shapes of the other forms, and the coefficients.

    The coefficients have a row for each key and a column for each shape. A form that
    several keys share has one shape.
    """
    constants, keys, places, shares = np.zeros(len(sums)), [], [], []
    shapes: list[Shape] = []
    numbers: dict[Form, int] = {}
    for key, (name, summands) in enumerate(sums.items()):
        user = None if name[0].isdigit() and not is_diagram(name) else name
        for share, form in summands:
            if not touched_qubits(form):
                constants[key] += share
                continue
            if form not in numbers:
                numbers[form] = len(shapes)
                shapes.append(shape_of(form, user))
            keys.append(key)
            places.append(numbers[form])
            shares.append(float(share))
    matrix = csr_array((shares, (keys, places)), (len(sums), len(shapes)))
    return constants, shapes, matrix


def estimate_sums(
    sums: Sums,
    data: Measurements,
    qubits: Sequence[int],
    outcome_values: Floats,
    draws: Draws | None,
    level: float,
    no_limit: bool,
    progress: Progress,
) -> Found:
    """Estimate sums of forms, whose rows stand for these qubits of the data."""
    constants, shapes, shares = _split(sums)
    ends = np.stack([constants, constants], axis=1)
    if not shapes:
        return Found(constants, np.zeros((len(sums), 1)), ends, [])
    task = Task(shapes, shares, data, qubits, outcome_values, no_limit, progress)
    if data.axes is None:
        summed = pauli_sums.add_up(task, draws)
    else:
        summed = axis_sums.add_up(task, data.axes)
    deviations, own_ends = uncertainty(summed, level)
    values = constants + summed.values
    return Found(values, deviations, ends + own_ends, task.used)
