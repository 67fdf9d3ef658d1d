"""Sort states into equivalence classes under local Cliffords or local unitaries.

example: lc-invariants classify graphs.g6 --permute --separate
"""

import json
import warnings
from argparse import Namespace
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from generator.cli.options import Parser, progress
from generator.cli.paths import state_path
from generator.cli.reading import (
    add_equivalence_options,
    add_reading_options,
    closeness,
    read_files,
    report_reading,
    shown_values,
)
from generator.errors import InputWarning
from generator.reports.tables import latex_separation, text_number, text_table

if TYPE_CHECKING:
    from generator.equivalence.classification import Classification
    from generator.equivalence.separation import Separation
    from generator.states.dense import State

_SHOWN = 200  # characters of a representative's generators


def configure(parser: Parser) -> None:
    parser.add_argument(
        "files",
        nargs="+",
        type=state_path,
        metavar="FILE",
        help="state files, or - for standard input",
    )
    parser.flag(
        "--lines", "read each line as one state, with commas between its generators"
    )
    add_equivalence_options(parser)
    parser.flag("--separate", "also find a few invariants that tell the classes apart")
    parser.output("json", "latex", "labels")
    add_reading_options(parser)


def _representative(path: str, state: "State") -> str:
    generators = ",".join(getattr(state, "generators", ())).replace("+", "")
    return f"{path}: {generators if 0 < len(generators) <= _SHOWN else state}"


def _print_separation(separation: "Separation") -> None:
    if not separation.labels:
        return
    head = ["class", *(f"f{k}" for k in range(len(separation.labels)))]
    rows = [[str(k), *map(text_number, row)] for k, row in enumerate(separation.values)]
    print(f"\n{text_table([head, *rows], '>' * len(head))}\n")
    print("The columns, in order, are the invariants of")
    print("--symmetric " * separation.symmetric + "--select", *separation.labels)


def _print(
    options: Namespace,
    result: "Classification",
    separation: "Separation | None",
    paths: list[str],
    states: list["State"],
) -> None:
    classes = result.classes
    if options.json:
        data: dict[str, Any] = {"classes": classes}
        data |= {"tolerance": result.tolerance} if result.tolerance else {}
        data |= {} if result.distance is None else {"distance": result.distance}
        data |= {"undecided": list(result.doubts)} if result.doubts else {}
        print(
            json.dumps(data | ({"separation": vars(separation)} if separation else {}))
        )
    elif separation and options.labels:
        print("\n".join(separation.labels))
    elif separation and options.latex:
        sizes = [len(members) for members in classes]
        table = latex_separation(
            separation.labels, separation.values, sizes, symmetric=options.permute
        )
        print(table, end="")
    else:
        within = closeness(result.tolerance, result.distance)
        count = "at most " * bool(result.doubts) + f"{len(classes):,}"
        print(f"states: {len(states):,}, classes: {count}{within}")
        rows = [
            (
                str(k),
                str(len(each)),
                str(each[0]),
                _representative(paths[each[0]], states[each[0]]),
            )
            for k, each in enumerate(classes)
        ]
        print(text_table([("class", "size", "first", "representative"), *rows], ">>><"))
        if separation:
            _print_separation(separation)
        for j, k in result.doubts:
            print(f"undecided: states {j} and {k}")


def run(options: Namespace) -> None:
    from generator.equivalence.classification import sort_states
    from generator.equivalence.rules import rules_of
    from generator.equivalence.separation import separate

    files = read_files(options, options.files, many=True)
    states = [state for file in files for state in file]
    paths = [path for path, file in zip(options.files, files) for _ in file]
    shared: dict[str, Any] = {
        "rules": rules_of(permute=options.permute, unitary=options.unitary),
        "tol": options.tol,
        "no_limit": options.no_limit,
        "progress": progress(options),
    }
    result = sort_states(states, **shared)
    classes = result.classes
    separation = None
    if options.separate or options.latex or options.labels:
        result.check()
        separation = separate([states[each[0]] for each in classes], **shared)
    report_reading(options, options.files, files)
    for j, k in separation.unresolved if separation else ():
        text = f"no invariant in reach separates the classes {j} and {k}"
        warnings.warn(text, InputWarning, stacklevel=1)
    if separation and not options.json:
        shown = tuple(
            shown_values(states[each[0]], separation.labels, row, options.permute)
            for each, row in zip(classes, separation.values)
        )
        separation = replace(separation, values=shown)

    with suppress(BrokenPipeError):  # an undecided pair must still give its status
        _print(options, result, separation, paths, states)
    result.check()
