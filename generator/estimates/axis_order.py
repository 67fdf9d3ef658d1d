"""Test whether the outcomes were really measured along the given random axes.

The sum of the squared means of the Pauli strings on some qubits is estimated twice.
Pairs of shots within a setting give it without using the axes. Pairs of different
settings give it with the axes. If the axes are wrong, the second estimate falls short
of the first.
"""

from collections.abc import Sequence
from math import hypot

import numpy as np

from generator.algebra.sizes import named_qubits
from generator.estimates.axis_sums import Snapshots
from generator.estimates.possible import FAR, has_pairs
from generator.estimates.resampling import jackknife
from generator.spelling import option
from generator.states.dense import Floats
from generator.states.measured import Measurements

_LONGEST = 4  # neighbouring qubits; on more, the noise would hide any gap


def wrong_axes(
    data: Measurements, axes: Floats, used: Sequence[int], values: Floats
) -> str | None:
    """Return a warning if the two estimates disagree on some ``used`` qubits, or None.

    ``values`` holds, for each qubit, the numbers that its outcomes 0 and 1 stand for.
    """
    if not has_pairs(data):
        return None
    outcomes = {q: values[q, data.outcomes[:, q]].reshape(len(axes), -1) for q in used}
    for length in range(1, _LONGEST + 1):
        for start in range(len(used) - length + 1):
            support = tuple(used[start : start + length])
            own = Snapshots(outcomes, axes, support)
            (within, first), (across, second) = own.within(), own.across()
            error = hypot(*np.linalg.norm(jackknife(np.array([first, second])), axis=1))
            if within - across > FAR * error:
                return (
                    f"the outcomes of {named_qubits(support)} do not follow the given "
                    "axes, so the estimates may be far off. Each unitary must be the "
                    "gate before a measurement of Z, and not its adjoint or transpose. "
                    "If the bits list the qubits in the other order than the "
                    f"unitaries, pass {option('reversed_outcomes')}"
                )
    return None
