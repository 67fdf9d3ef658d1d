"""The plot of time against size."""

from collections.abc import Iterable
from pathlib import Path

from benchmarks.measure import Point
from generator import build_basis


def draw(points: Iterable[Point], path: Path) -> None:
    """One series for each program, on logarithmic axes."""
    from matplotlib.figure import Figure
    from matplotlib.ticker import LogLocator

    series: dict[str, dict[tuple[int, int], float]] = {}
    for program, n, r, seconds in points:
        series.setdefault(program, {})[n, r] = seconds
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for (program, times), marker in zip(series.items(), "os^D"):
        sizes = [build_basis(*size, form="compact").monomials for size in times]
        axes.loglog(sizes, list(times.values()), marker, label=program)
        for (n, r), point in zip(times, zip(sizes, times.values())):
            offset = (0, -14) if program.startswith("lc-") else (0, 7)
            axes.annotate(
                f"({n}, {r})",
                point,
                xytext=offset,
                textcoords="offset points",
                ha="center",
                fontsize=8,
            )
    axes.set(xlabel="monomials in the basis of (n, r)", ylabel="seconds, whole command")
    axes.yaxis.set_major_formatter("{x:g}")
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.yaxis.set_minor_formatter("")
    axes.margins(0.08, 0.12)
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path, dpi=110, metadata={"Software": None})
