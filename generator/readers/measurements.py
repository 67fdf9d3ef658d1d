"""Refuse measurement counts that were given where a state is expected.

In several formats, counts look like amplitudes, edges or checks.
"""

import re
from collections.abc import Sequence

import numpy as np

from generator.errors import InputError
from generator.readers.options import Options
from generator.spelling import option, reading_option
from generator.states.precision import Array

LEAST_SHOTS = 50  # whole numbers with a smaller sum may well be amplitudes

# XZ 01 480, or one shot as X 1 Z -1.
_OUTCOME = re.compile(r"[XYZ]+[\s,;]+[01]+[\s,;]+\d+|(?:[XYZ] -?1\s*){2,}")


class MeasurementsError(InputError):
    """The input holds outcomes of measurements, so no other reading is tried."""

    @classmethod
    def of(cls, way_out: str = "") -> "MeasurementsError":
        both = option("target", ..., of="estimate")
        return cls(
            "it holds measurement counts, which are no state; `estimate` takes counts "
            f"with their settings, and {both} compares two experiments{way_out}"
        )


class BareCountsError(MeasurementsError):
    """The input looks like counts with no settings, but the user may know better."""


def may_be_counts(values: Array, least: int = LEAST_SHOTS) -> bool:
    """Return True for whole numbers ≥ 0, one above 1, that sum to ``least`` or more."""
    whole = np.all(values == np.abs(np.rint(values.real)))
    return bool(whole and values.real.max() > 1 and values.real.sum() >= least)


def _unless(things: str, kind: str) -> InputError:
    advice = f". If these are {things}, say {reading_option('kind', kind)}"
    return BareCountsError.of(advice)


def check_not_counts(values: Array, options: Options) -> None:
    """Refuse whole numbers beside bit strings, unless they are said to be a vector."""
    least = LEAST_SHOTS if options.normalize else 0
    if options.kind != "vector" and may_be_counts(values, least):
        raise _unless("amplitudes", "vector")


def check_not_shots(bits: Array) -> None:
    """Refuse rows of bits that mostly repeat, as shots do and checks do not."""
    if len(bits) >= 8 and 2 * len(np.unique(bits.real, axis=0)) < len(bits):
        raise _unless("checks", "check-matrix")


def check_not_tally(pairs: Array) -> None:
    """Refuse two columns that look like bit strings and counts rather than edges.

    Read as edges, the large counts would leave most vertices with no edge.
    """
    outcomes, counts = pairs.real.T
    sparse = len(set(outcomes)) == len(pairs) > 1 and counts.max() > 10 * pairs.size
    if sparse and all(set(f"{each:.0f}") <= {"0", "1"} for each in outcomes):
        raise _unless("edges", "edges")


def check_not_settings(lines: Sequence[str]) -> None:
    """Raise MeasurementsError if the lines look like settings with their outcomes."""
    found = sum(bool(_OUTCOME.fullmatch(line)) for line in lines)
    if found > 1 and found >= len(lines) - 1:  # the first may be a title or the size
        raise MeasurementsError.of()
