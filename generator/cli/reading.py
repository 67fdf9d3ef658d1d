"""The options and the notes of the commands that read state files."""

from argparse import Namespace
from collections.abc import Sequence
from typing import TYPE_CHECKING

from generator.cli.options import Parser, note, one_of
from generator.errors import InputError
from generator.readers.options import KINDS, Options

if TYPE_CHECKING:
    from generator.states.dense import State
    from generator.values.evaluation import Value

_ENDIANS = ("big", "little")


def add_reading_options(parser: Parser) -> None:
    """Add the options that say how to read a file."""
    parser.add_argument(
        "--kind",
        action="append",
        type=one_of(KINDS),
        metavar="KIND",
        help=f"what the files hold ({', '.join(KINDS)}); give it once, or once for "
        "each file",
    )
    parser.add_argument(
        "--endian",
        action="append",
        type=one_of(_ENDIANS),
        choices=_ENDIANS,
        help="little if qubit 0 is last, as in Qiskit; give it once, or once for each "
        "file",
    )
    parser.add_argument(
        "--qubits",
        type=int,
        metavar="N",
        help="number of qubits, for a file that does not show it",
    )
    parser.add_argument(
        "--count-from",
        type=int,
        choices=(0, 1),
        help="the first qubit's number, in edge lists and Pauli strings such as X1 Z2",
    )
    parser.flag("--normalize", "rescale a vector or matrix to norm or trace 1")


def add_equivalence_options(parser: Parser) -> None:
    """Add --permute, --unitary, --tol and --no-limit."""
    parser.no_limit()
    parser.flag("--permute", "allow permutations of the qubits too")
    parser.flag("--unitary", "allow any local unitary, and not only Clifford gates")
    parser.add_argument(
        "--tol",
        type=float,
        metavar="T",
        help="how far two Pauli coordinates may differ and still count as equal "
        "(default: the input's rounding)",
    )


def closeness(tolerance: float, distance: float | None) -> str:
    """Return the distance and tolerance to print after a verdict on dense states."""
    left = "" if distance is None else f"distance {distance:.2g}, "
    return f" ({left}tolerance {tolerance:.2g})" if tolerance else ""


def shown_values(
    state: "State", labels: Sequence[str], row: Sequence["Value"], symmetric: bool
) -> tuple["Value", ...]:
    """Return a state's values for a table, with rounding noise replaced by 0."""
    from generator.values.rounding import without_dust

    values = without_dust(state, dict(zip(labels, row)), symmetric=symmetric)
    return tuple(values[label] for label in labels)


def _for_each(values: list[str] | None, flag: str, files: int) -> list[str | None]:
    if values and len(values) not in (1, files):
        raise InputError(f"give {flag} once, or once for each of the {files} files")
    return [values[k % len(values)] if values else None for k in range(files)]


def read_files(
    options: Namespace, paths: list[str], *, many: bool = False, exact: bool = False
) -> list[list["State"]]:
    """Return a list of the states in each file."""
    from generator.readers.loading import read_file

    if paths.count("-") > 1:
        raise InputError("standard input can be read only once")
    kinds = _for_each(options.kind, "--kind", len(paths))
    endians = _for_each(options.endian, "--endian", len(paths))
    return [
        read_file(
            path,
            Options(
                kind=kind,
                qubits=options.qubits,
                endian=endian,
                normalize=options.normalize,
                count_from=options.count_from,
                exact=exact,
                many=many,
                lines=many and options.lines,
            ),
        )
        for path, kind, endian in zip(paths, kinds, endians)
    ]


def report_reading(
    options: Namespace, paths: list[str], files: list[list["State"]]
) -> None:
    """Say what was read. Call this after the work, so that an error stays one line."""
    from generator.readers.notes import Guess

    for path, states in zip(paths, files):
        name = "standard input" if path == "-" else path
        what = states[0] if len(states) == 1 else f"{len(states):,} states"
        note(options, f"{name}: {what}")
        for remark in dict.fromkeys(each for state in states for each in state.notes):
            if not isinstance(remark, Guess):  # those are warnings already
                note(options, f"{name}: note: {remark}")
