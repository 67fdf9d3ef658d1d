"""Run the benchmarks, check their results, and print the tables in Markdown."""

from argparse import ArgumentParser
from compileall import compile_dir
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import (
    algebra_systems,
    catalogue,
    costs,
    coverage,
    estimates,
    generators,
    grid,
    kernels,
    permutations,
    plot,
    quantities,
    reach,
    relations,
    release,
    rotations,
    states,
    unitary,
)

HEADINGS = ("work", "ours", "peer", "peer / ours")
SECTIONS = {
    "generate": algebra_systems.whole_command,
    "reach": reach.reach,
    "c": kernels.c_kernels,
    "large": kernels.large_bases,
    "rounding": kernels.rounding,
    "python": kernels.python_kernels,
    "unitary": unitary.unitary,
    "generators": generators.generators,
    "relations": relations.relations,
    "quantities": quantities.quantities,
    "release": release.against_release,
    "evaluate": states.evaluation,
    "estimate": estimates.speed,
    "errors": coverage.intervals,
    "compare": states.comparison,
    "rotations": rotations.rotations,
    "permute": permutations.large_codes,
    "classify": states.classification,
    "census": catalogue.censuses,
    "costs": costs.estimates,
    "grid": grid.grid,
}


def main() -> None:
    parser = ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=SECTIONS, default=list(SECTIONS))
    parser.add_argument("--full", action="store_true", help="add the slow cases")
    parser.add_argument("--plot", type=Path, metavar="PNG", help="time against size")
    options = parser.parse_args()
    # As pip does on installing. The environment may forbid Python to do it by itself.
    compile_dir(Path(__file__).parents[1] / "generator", quiet=1)
    points = []
    for name in options.only:
        with TemporaryDirectory() as folder:
            rows = list(SECTIONS[name](Path(folder), options.full))
        points += [point for row in rows for point in row.points]
        width = 4 if any(row.peer for row in rows) else 2
        table = [costs.HEADINGS if name == "costs" else HEADINGS, ("---",) * 4]
        table += [(row.work, row.ours, row.peer, row.ratio) for row in rows]
        print(f"### {SECTIONS[name].__doc__}\n")
        print(
            *(f"| {' | '.join(line[:width])} |" for line in table),
            "",
            sep="\n",
            flush=True,
        )
    if options.plot:
        plot.draw(points, options.plot)


if __name__ == "__main__":
    main()
