"""Draw estimates: one panel for the values, and one for any distances from a target.

Up to 40 values stand one below another, each with its name. More values run from left
to right, numbered by their place in the table.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from generator.display.reprs import elided
from generator.display.uncertainty import percent, supported_distance
from generator.estimates.levels import errors_at
from generator.estimates.result import Estimates
from generator.reports import tables
from generator.reports.estimate_tables import key_heading
from generator.states.dense import Floats
from generator.values import long_labels

_NAMED = 40  # the most values that get their names
_NEAR = 2  # standard errors, up to which the scale of distances is always linear
_LINEAR = 20  # standard errors; with a larger distance, the scale turns logarithmic
_APART = 0.18  # rows by which an estimate and a measured target are each shifted
_WIDTH, _ROW = 6.5, 0.18  # inches
# From the palette of Okabe and Ito, for readers who are blind to some colours.
_BLUE, _RED, _GREY = "#0072B2", "#D55E00", "0.88"


@dataclass(frozen=True)
class _Panel:
    """A plot with one axis for the keys and one for the numbers.

    The keys run down the side if ``named`` is True, and along the bottom otherwise.
    """

    axes: Any
    named: bool
    size: float  # of a marker, in points

    @property
    def numbers(self) -> Any:
        return self.axes.xaxis if self.named else self.axes.yaxis

    def set_numbers(self, **settings: Any) -> None:
        """Set such things as ``lim`` for the axis of the numbers."""
        axis = self.numbers.axis_name
        self.axes.set(**{axis + name: value for name, value in settings.items()})

    def point(self, places: Any, numbers: Any) -> tuple[Any, Any]:
        return (numbers, places) if self.named else (places, numbers)

    def mark(
        self, numbers: Floats, marker: str, scale: float = 1, **style: Any
    ) -> None:
        """Draw a marker for each number that is not NaN."""
        if (shown := ~np.isnan(numbers)).any():
            where = self.point(np.flatnonzero(shown) + 1, numbers[shown])
            self.axes.plot(*where, marker, markersize=scale * self.size, **style)

    def at_edge(self, chosen: Any, edge: int, marker: str, **style: Any) -> None:
        """Mark the ``chosen`` keys on the low (0) or the high (1) edge of the panel."""
        axes = self.axes
        frame = axes.get_yaxis_transform() if self.named else axes.get_xaxis_transform()
        style |= {"transform": frame, "clip_on": False, "zorder": 4}
        self.mark(np.where(chosen, edge, np.nan), marker, 1.7, **style)

    def zero_line(self) -> None:
        line = self.axes.axvline if self.named else self.axes.axhline
        line(0, color="0.6", linewidth=0.5, zorder=1)


def _draw_intervals(
    panel: _Panel, estimates: Estimates, shift: float, **style: Any
) -> None:
    """Draw each value that has an interval, moved off its row by ``shift``."""
    values = np.array(list(estimates.values.values()))
    ends = np.array(list(estimates.intervals.values())).T
    if not (known := np.isfinite(values + ends.sum(axis=0))).any():
        return
    panel.axes.errorbar(
        *panel.point(np.flatnonzero(known) + 1 + shift, values[known]),
        **{f"{panel.numbers.axis_name}err": np.abs(ends - values)[:, known]},
        markersize=panel.size,
        markeredgewidth=0.8 * panel.named,
        elinewidth=panel.size / 3,
        capsize=2 * panel.named,
        zorder=3,
        **style,
    )


def _draw_values(panel: _Panel, estimates: Estimates) -> None:
    values = np.array(list(estimates.values.values()))
    interval, shift = f"with its {percent(estimates.level)} interval", 0.0
    panel.zero_line()
    if other := estimates.measured_target:
        shift = _APART
        label = f"target, {interval}"
        _draw_intervals(panel, other, shift, fmt="D", color=_RED, label=label)
    elif estimates.target is not None:
        target = np.array(list(estimates.target.values()))
        style = {"fillstyle": "none", "markeredgewidth": panel.size / 4}
        panel.mark(target, "D", 1.9, color=_RED, label="target", **style)
    label = f"estimate, {interval}"
    _draw_intervals(panel, estimates, -shift, fmt="o", color=_BLUE, label=label)
    lacking = ~np.isfinite(list(estimates.intervals.values())).all(axis=1)
    bare = np.where(lacking, values, np.nan)
    panel.mark(bare, "s", color="black", label="too few shots for an interval")
    panel.at_edge(np.isnan(values), 0, "x", color="black", label="undefined")
    panel.set_numbers(label="Value")


def _set_distance_scale(panel: _Panel, largest: float) -> None:
    """Choose a scale that shows both the band of agreement and the largest distance."""
    if largest <= _LINEAR:
        reach = max(2 * _NEAR, 1.15 * largest)
        panel.numbers.set_major_locator(MaxNLocator(5, steps=[2, 5, 10], integer=True))
    else:
        decades = int(np.ceil(np.log10(largest)))
        reach = 10.0 ** (1.1 * decades)
        scale = panel.axes.set_xscale if panel.named else panel.axes.set_yscale
        scale("symlog", linthresh=_NEAR, linscale=decades / 3)
        # The numbers have more room one above another than side by side.
        powers = [decades] if panel.named else [decades, (decades + 1) // 2]
        ticks = [*(10.0**k for k in powers), _NEAR]
        panel.set_numbers(ticks=sorted([*ticks, *(-tick for tick in ticks)]))
        panel.numbers.set_major_formatter(FuncFormatter(_tick))
        between = [10.0**k for k in range(1, decades)]
        panel.numbers.set_ticks([*between, *(-tick for tick in between)], minor=True)
    panel.set_numbers(lim=(-reach, reach))


def _tick(value: float, position: object) -> str:
    size = abs(value)
    text = f"{size:.0f}" if size < 1e4 else f"$10^{{{np.log10(size):.0f}}}$"
    return "\N{MINUS SIGN}" * bool(value < 0) + text


def _draw_distances(panel: _Panel, estimates: Estimates) -> None:
    distances = np.array(
        [
            supported_distance(estimates.values[key], estimates.errors[key], distance)
            for key, distance in (estimates.distances or {}).items()
        ]
    )
    finite = np.isfinite(distances)
    largest = np.abs(distances[finite]).max(initial=0)
    _set_distance_scale(panel, largest)
    label = f"agrees at {percent(estimates.level)}"
    label += ";\nlogarithmic outside" * bool(largest > _LINEAR)
    band = panel.axes.axvspan if panel.named else panel.axes.axhspan
    z = errors_at(estimates.level)
    band(-z, z, color=_GREY, zorder=0, label=label)
    panel.zero_line()
    shown = np.where(finite, distances, np.nan)
    panel.mark(shown, "o", color=_BLUE, markeredgewidth=0.8 * panel.named)
    for edge, marker in enumerate("<>" if panel.named else "v^"):
        beyond = distances == (np.inf if edge else -np.inf)
        label = f"{'above' if edge else 'below'} the target, with error 0"
        panel.at_edge(beyond, edge, marker, color=_RED, label=label)
    panel.set_numbers(label="Distance in errors")


def _name_keys(axes: Any, estimates: Estimates) -> None:
    names = [
        elided(tables.spoken_key(name.key) + name.place, long_labels.LONG)
        for name in long_labels.names(estimates.values)
    ]
    if len(set(names)) < len(names):  # they differ only in what was left out
        names = [f"{name} (no. {k + 1})" for k, name in enumerate(names)]
    forms = all(map(long_labels.is_label, estimates.values))
    style = {"family": "monospace", "fontsize": 8} if forms else {}
    axes.set_yticks(range(1, len(names) + 1), names, parse_math=False, **style)
    axes.set_ylim(len(names) + 0.6, 0.4)


def draw(estimates: Estimates) -> Any:
    """Return the Matplotlib figure, without showing or saving it."""
    count = len(estimates.values)
    named, panels = count <= _NAMED, 1 if estimates.target is None else 2
    heading = key_heading(estimates)
    height = 1.3 + _ROW * max(count, 3) if named else 1.5 + 1.5 * panels
    figure = Figure(figsize=(_WIDTH, height), layout="constrained")
    shares = [2, 1][:panels]
    if named:
        grid = figure.subplots(1, panels, sharey=True, width_ratios=shares)
    else:
        grid = figure.subplots(panels, 1, sharex=True, height_ratios=shares)
    size = 3.0 if named else float(np.clip(35 / count**0.5, 1.5, 3))
    every = np.ravel(grid)
    for axes, paint in zip(every, (_draw_values, _draw_distances)):
        paint(_Panel(axes, named, size), estimates)
        if named:
            axes.grid(axis="y", color="0.93", linewidth=0.5)
            axes.set_axisbelow(True)
    if named:
        _name_keys(every[0], estimates)
        every[0].set_ylabel(heading * (heading != "Quantity"))
    else:
        every[-1].set_xlabel(f"{heading}, by its place in the table")
        every[-1].set_xlim(0.5 - count / 100, 0.5 + count * 1.01)
        figure.align_ylabels()
    title = "Local unitary invariants\n" * estimates.unitary + str(estimates)
    every[0].set_title(title, loc="left", fontsize="medium")
    figure.legend(
        loc="outside lower center",
        ncols=3,
        frameon=False,
        fontsize=8,
        markerscale=3 / size,
    )
    return figure
