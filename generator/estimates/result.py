"""``Estimates``, the result of ``estimate``, and the rows of its tables."""

from dataclasses import dataclass, field
from functools import cached_property
from math import copysign, hypot, inf, isnan, nan
from typing import Any

import numpy as np

from generator.algebra.fields import conform, set_fields
from generator.algebra.sizes import check_positive, plural
from generator.display import latex, uncertainty
from generator.display.reprs import short_repr
from generator.errors import InputError
from generator.estimates.levels import LEVEL, check_level, errors_at
from generator.states.dense import Floats
from generator.states.notebook import heading
from generator.values.notebook import estimate_lines

TOO_THIN = "the data are too thin, since no shots fit any of its monomials"

_DUST = 1e-9  # relative differences up to this size are put down to rounding


class _Intervals(dict[str, tuple[float, float]]):
    """A dict of intervals that remembers their level.

    ``dataclasses.replace`` copies the old intervals into a new ``Estimates``. This type
    tells those apart from intervals that the user gave.
    """

    level: float | None = None


def _same(first: dict[str, float], second: dict[str, float]) -> bool:
    numbers = list(first.values()), list(second.values())
    return list(first) == list(second) and np.allclose(*numbers, atol=0, equal_nan=True)


def _distance(value: float, error: float, target: float) -> float:
    if isnan(value) or isnan(target):
        return nan
    if error:
        return (value - target) / error
    equal = abs(value - target) <= _DUST * max(1, abs(target))
    return 0.0 if equal else copysign(inf, value - target)


@dataclass(frozen=True, eq=False, kw_only=True)
class Estimates:
    """Estimated invariants of n qubits, with the numbers of shots and settings.

    ``values``, their standard ``errors``, their ``intervals`` and the ``target`` are
    dicts by label, or by the name of a quantity. An interval is a pair (low, high) that
    holds the truth with the chance ``level``. A value that is NaN has its reason in
    ``undefined``. An error and an interval that the data cannot give are NaN, and their
    keys are in ``too_thin``. If the target is a second experiment, ``measured_target``
    holds its own ``Estimates``. ``notes`` holds remarks on the input. ``unitary`` says
    that all the labels are those of local unitary invariants.

    ``deviations`` has a row for each value and a column for each resample of the shots,
    scaled so that ``covariance`` is its product with its own transpose. So the error of
    a linear combination is the norm of that combination of its rows.
    """

    n: int
    shots: int
    settings: int
    values: dict[str, float]
    errors: dict[str, float] = field(default_factory=dict)
    intervals: dict[str, tuple[float, float]] = field(default_factory=dict)
    level: float = LEVEL
    deviations: Floats = field(repr=False)
    target: dict[str, float] | None = None
    measured_target: "Estimates | None" = None
    symmetric: bool = False
    unitary: bool = False
    undefined: dict[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        former = self.intervals.level if type(self.intervals) is _Intervals else None
        conform(self, "values", "errors", "intervals", "target", "undefined", "notes")
        conform(self, "symmetric", "unitary")
        for name in ("n", "shots", "settings"):
            set_fields(self, **{name: check_positive(name, getattr(self, name))})
        set_fields(self, level=check_level(self.level))
        try:
            deviations = np.array(self.deviations, dtype=float)
        except (TypeError, ValueError):
            raise InputError("deviations must be a matrix of numbers") from None
        if deviations.ndim != 2 or len(deviations) != len(self.values):
            raise InputError("deviations must have one row for each value")
        if {k for k, v in self.values.items() if isnan(v)} != set(self.undefined):
            raise InputError("undefined must hold just the keys whose value is NaN")
        deviations.flags.writeable = False
        errors = dict(zip(self.values, np.linalg.norm(deviations, axis=1).tolist()))
        if self.errors and not _same(self.errors, errors):
            raise InputError("errors must be left out, or be those of the deviations")
        set_fields(self, deviations=deviations, errors=errors)
        if former not in (None, self.level):
            raise InputError("another level needs other intervals, so estimate again")
        self._settle_intervals(inherited=former is not None)
        self._settle_target()

    def _settle_intervals(self, inherited: bool) -> None:
        """Check the intervals. Compute them from the errors if missing or outdated."""
        own, z = self.intervals, errors_at(self.level)
        fit = list(own) == list(self.values) and not any(
            low > value or value > high
            for value, (low, high) in zip(self.values.values(), own.values())
        )
        if own and not (fit or inherited):
            raise InputError("intervals must have a pair of ends around each value")
        if not fit:
            pairs = zip(self.values.items(), self.errors.values())
            own = {key: (v - z * error, v + z * error) for (key, v), error in pairs}
        marked = _Intervals(own)
        marked.level = self.level
        set_fields(self, intervals=marked)

    def _settle_target(self) -> None:
        other: Any = self.measured_target
        if self.target is None:
            set_fields(self, measured_target=None)
        elif list(self.target) != list(self.values):
            raise InputError("the target must have the same keys as the values")
        elif other is not None and not (
            isinstance(other, Estimates)
            and _same(other.values, self.target)
            and other.level == self.level
        ):
            raise InputError(
                "measured_target must hold the values of the target, at the same level"
            )

    @cached_property
    def covariance(self) -> Floats:
        """The covariance matrix of the values, in their order."""
        return self.deviations @ self.deviations.T

    @property
    def too_thin(self) -> tuple[str, ...]:
        """The keys that have a value, but neither an error nor an interval."""
        lacking = (key for key, error in self.errors.items() if isnan(error))
        return tuple(key for key in lacking if key not in self.undefined)

    def _error_towards(self, key: str, other: float) -> float:
        """Return the error implied by the interval, on the side of ``other``."""
        value, (low, high) = self.values[key], self.intervals[key]
        return (high - value if other > value else value - low) / errors_at(self.level)

    @property
    def distances(self) -> dict[str, float] | None:
        """How many errors each value lies above its target, if there is one.

        The error is read off the interval, on the side of the target. So at the level
        of 95%, a distance is beyond ±1.96 just when the interval misses the target. The
        error of a measured target is found in the same way, and added in quadrature.
        """
        if self.target is None:
            return None
        found, other = {}, self.measured_target
        for key, target in self.target.items():
            value, error = self.values[key], self._error_towards(key, target)
            if other is not None:
                error = hypot(error, other._error_towards(key, value))
            found[key] = _distance(value, error, target)
        return found

    def __str__(self) -> str:
        shots, settings = plural(self.shots, "shot"), plural(self.settings, "setting")
        return f"{plural(self.n, 'qubit')}, {shots} in {settings}"

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        kind = "symmetric " * self.symmetric + "local unitary " * self.unitary
        title = (
            f"{kind}estimates on {plural(self.n, 'qubit')}, "
            f"from {plural(self.shots, 'shot')} in {plural(self.settings, 'setting')}"
        )
        table = estimate_lines(table_heads(self), table_rows(self), remarks(self))
        return latex.formula(*heading(title, self.notes), *table)


def table_rows(estimates: Estimates) -> dict[str, uncertainty.Row]:
    """Return the table row of each key. An undefined value has no error."""
    target, distances = estimates.target, estimates.distances
    other, rows = estimates.measured_target, {}
    for key, value in estimates.values.items():
        error = nan if isnan(value) else estimates.errors[key]
        rows[key] = uncertainty.Row(
            value,
            error,
            *estimates.intervals[key],
            target[key] if target else None,
            other.errors[key] if other else None,
            distances[key] if distances else None,
        )
    return rows


def table_heads(estimates: Estimates) -> list[str]:
    """Return the column headings for the numbers of ``table_rows``."""
    level = uncertainty.percent(estimates.level)
    heads = ["value", "error", f"{level} low", f"{level} high"]
    if estimates.target is not None:
        heads += [
            "target",
            *["its error"] * bool(estimates.measured_target),
            "distance",
        ]
    return heads


def remarks(estimates: Estimates) -> dict[str, str]:
    """Map each key that lacks a number to the reason, as text to follow the key."""
    found: dict[str, str] = {}
    for whose, each in (
        ("", estimates),
        (" in the target", estimates.measured_target),
    ):
        if each is not None:
            thin = f"has no error and no interval{whose}: {TOO_THIN}"
            own = {
                k: f"is undefined{whose}: {why}" for k, why in each.undefined.items()
            }
            found = dict.fromkeys(each.too_thin, thin) | own | found
    return {key: found[key] for key in estimates.values if key in found}
