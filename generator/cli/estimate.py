"""Estimate invariants from measured counts, with their errors and intervals.

The file holds counts such as {"XZ": {"00": 480, "11": 520}}, a table with the columns
setting, outcome and count, counts of polarisations such as HV, or an .npz with
the arrays bits and recipes of a classical shadow.

example: lc-invariants estimate counts.json --r 2 --target ghz.txt --plot ghz.png
"""

import warnings
from argparse import ArgumentTypeError, Namespace
from typing import TYPE_CHECKING

from generator.cli.options import Parser, definitions, note, one_of, progress
from generator.cli.paths import path, state_path
from generator.cli.reading import add_reading_options, read_files, report_reading
from generator.errors import InputError, InputWarning, excerpt
from generator.estimates.levels import LEVEL

if TYPE_CHECKING:
    from generator.estimates.result import Estimates
    from generator.states.dense import State
    from generator.states.measured import Measurements


def _pair(text: str) -> tuple[float, float]:
    try:
        e0, e1 = map(float, text.split(","))
    except ValueError:
        raise ArgumentTypeError(
            f"{excerpt(text)} is not a pair of chances such as 0.01,0.03"
        ) from None
    return e0, e1


def configure(parser: Parser) -> None:
    parser.add_argument(
        "file", type=path, metavar="FILE", help="the counts, or - for standard input"
    )
    parser.degrees(required=False)
    parser.select()
    parser.quantities()
    parser.on()
    parser.fundamental(takes_all=False)
    parser.symmetric()
    parser.unitary()
    parser.flag(
        "--random", "the settings were drawn uniformly, as in classical shadows"
    )
    parser.add_argument(
        "--drawn-per",
        type=one_of(("shot", "setting")),
        metavar="{shot,setting}",
        help="whether a random setting was drawn for each shot, or once for many "
        "shots (default: inferred from the counts)",
    )
    parser.add_argument(
        "--readout",
        nargs="+",
        action="extend",
        type=_pair,
        metavar="E0,E1",
        help="the chances of misreading 0 as 1 and 1 as 0; give one pair for all "
        "qubits, or one for each",
    )
    parser.flag(
        "--reversed-outcomes",
        "outcomes list the qubits in the opposite order to settings",
    )
    parser.add_argument(
        "--plus-y",
        type=one_of(("R", "L")),
        metavar="{R,L}",
        help="which circular polarisation has Y = +1 (default: R)",
    )
    parser.add_argument(
        "--level",
        type=float,
        default=LEVEL,
        metavar="P",
        help=f"the chance that an interval holds the true value (default: {LEVEL})",
    )
    parser.add_argument(
        "--target",
        type=state_path,
        metavar="FILE",
        help="a state, or the counts of a second experiment, to compare with",
    )
    parser.add_argument(
        "--plot",
        type=path,
        metavar="FILE",
        help="plot the result to a .png, .pdf or .svg file",
    )
    parser.output("json", "csv", "latex")
    parser.flag("--covariance", "print the covariance matrix too")
    add_reading_options(parser)
    parser.no_limit()


def _check_options(options: Namespace) -> None:
    if options.covariance and options.latex:
        raise InputError("--covariance goes with text, --json or --csv, not --latex")
    if options.file == options.target == "-":
        raise InputError("standard input can be read only once")
    if len(options.endian or ()) > (2 if options.target else 1):
        raise InputError(
            "give --endian once for the counts, and once more for --target"
        )
    if not options.target:
        _refuse_options_of_states(options, "--target")


def _refuse_options_of_states(options: Namespace, what: str) -> None:
    for name in ("kind", "qubits", "count_from", "normalize"):
        value = getattr(options, name)
        if value is not None and value is not False:  # --count-from may be 0
            raise InputError(f"--{name.replace('_', '-')} is for reading {what}")


def _read_second_counts(options: Namespace) -> "Measurements":
    """Read the counts of --target, with the same options as the first counts.

    A second --endian, if given, takes the place of the first.
    """
    from generator.readers.counts.reading import measurements

    _refuse_options_of_states(options, "a state, but --target holds counts")
    if options.target == "-":
        raise InputError("the counts of --target must be a file, not standard input")
    return measurements(
        options.target,
        endian=options.endian and options.endian[-1],
        reversed_outcomes=options.reversed_outcomes,
        plus_y=options.plus_y,
    )


def _read_target(options: Namespace) -> "State | Measurements":
    """Read --target, as a state or else as counts.

    Only a second --endian applies to a state, since the first is for the counts.
    """
    from generator.readers.measurements import BareCountsError, MeasurementsError
    from generator.states.marginals import marginal

    first, *second = options.endian or [None]
    own = Namespace(**vars(options) | {"endian": second})
    try:
        [[state]] = read_files(own, [options.target])
    except BareCountsError:
        raise
    except MeasurementsError:
        return _read_second_counts(options)
    if first == "little" and not second:
        turned = marginal(state, reversed(range(state.n)))
        if not _same(state, turned):
            warnings.warn(
                "--endian little is taken for the counts alone; add a second --endian, "
                "big or little, for the target",
                InputWarning,
                stacklevel=1,
            )
    return state


def _same(first: "State", second: "State") -> bool:
    from generator.states.dense import DenseState

    if isinstance(first, DenseState) and isinstance(second, DenseState):
        return bool(abs(first.x - second.x).max() <= 2 * first.error)
    return first == second


def _report(options: Namespace, file: str, found: "Estimates") -> None:
    from generator.readers.notes import Guess

    name = "standard input" if file == "-" else file
    note(options, f"{name}: {found}")
    for remark in found.notes:
        if not isinstance(remark, Guess):  # those are warnings already
            note(options, f"{name}: note: {remark}")


def run(options: Namespace) -> None:
    from generator.cli.labels import read_selection
    from generator.estimation import estimate
    from generator.reports import estimate_tables as tables
    from generator.reports.tables import legend
    from generator.states.measured import Measurements

    _check_options(options)
    target = _read_target(options) if options.target else None
    found = estimate(
        options.file,
        options.r,
        select=read_selection(options.select, symmetric=options.symmetric),
        quantity=options.quantity,
        define=definitions(options),
        cut=options.cut,
        on=options.on,
        fundamental=options.fundamental,
        symmetric=options.symmetric,
        unitary=options.unitary,
        random=options.random,
        drawn_per=options.drawn_per,
        readout=options.readout,
        endian=options.endian and options.endian[0],
        reversed_outcomes=options.reversed_outcomes,
        plus_y=options.plus_y,
        level=options.level,
        target=target,
        plot=options.plot,
        covariance=options.covariance,
        no_limit=options.no_limit,
        progress=progress(options),
    )
    _report(options, options.file, found)
    if found.measured_target:
        _report(options, options.target, found.measured_target)
    elif target and not isinstance(target, Measurements):
        report_reading(options, [options.target], [[target]])
    if options.latex:
        print(tables.latex_estimates(found))
    elif options.json:
        print(tables.json_estimates(found, covariance=options.covariance))
    elif options.csv:
        print(tables.csv_estimates(found, covariance=options.covariance))
    else:
        for remark in legend(found.values):
            note(options, remark)
        print(tables.text_estimates(found, covariance=options.covariance))
