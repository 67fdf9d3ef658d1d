"""Decide whether two states are local Clifford equivalent, and show why.

If they are, it prints gates that turn the first into the second. If they are not, it
looks for an invariant on which they differ.

The exit status is 0 if they are, 1 if they are not, and 2 if that stays undecided.

example: lc-invariants compare first.txt second.npy
"""

import json
from argparse import Namespace
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from generator.cli.flags import with_flags
from generator.cli.options import Parser, note, progress
from generator.cli.paths import state_path
from generator.cli.reading import (
    add_equivalence_options,
    add_reading_options,
    closeness,
    read_files,
    report_reading,
    shown_values,
)
from generator.cli.streams import say
from generator.reports.tables import text_number, text_table

if TYPE_CHECKING:
    from generator.equivalence.comparison import Comparison
    from generator.states.dense import State


def configure(parser: Parser) -> None:
    parser.add_argument(
        "files",
        nargs=2,
        type=state_path,
        metavar="FILE",
        help="a state file, or - for standard input",
    )
    add_equivalence_options(parser)
    parser.output("json", "stim")
    add_reading_options(parser)


def _as_json(result: "Comparison") -> dict[str, Any]:
    data: dict[str, Any] = {"equivalent": result.equivalent}
    if result.equivalent:
        data |= {"gates": result.gates, "permutation": result.permutation}
        if result.unitaries:
            data["rotations"] = result.rotations
            data["unitaries"] = [
                [[[z.real, z.imag] for z in row] for row in matrix]
                for matrix in result.unitaries
            ]
    elif result.witness:
        data["witness"] = asdict(result.witness)
        if not result.witness.symmetric:
            del data["witness"]["symmetric"]
        data |= {"reason": result.reason} if result.reason else {}
    else:
        data |= {"witness": None, "reason": result.reason}
    if result.tolerance:
        data["tolerance"] = result.tolerance
        data |= {"distance": result.distance} if result.equivalent else {}
    return data


def _rotation_table(result: "Comparison", permute: bool) -> str:
    from generator.equivalence.unitary.rotations import axis_and_angle

    rows = [("qubit", "axis", "angle", "U", "", "moves to")]
    parts = zip(
        result.rotations or (), result.unitaries or (), result.permutation or ()
    )
    for qubit, (rotation, matrix, place) in enumerate(parts):
        axis, angle = axis_and_angle(rotation)
        about = ", ".join(f"{each:z.6f}" for each in axis)
        (a, b), (c, d) = ([f"{z: z.6f}" for z in row] for row in matrix)
        rows.append((str(qubit), f"({about})", f"{angle:.6f}", a, b, str(place)))
        rows.append(("", "", "", c, d, ""))
    return text_table([row[: 5 + permute] for row in rows], "><><<>")


def _as_text(result: "Comparison", states: list["State"], permute: bool) -> list[str]:
    within = closeness(result.tolerance, result.distance)
    if result.gates and result.permutation:
        rows = [("qubit", "gates", "moves to")]
        for qubit, (word, place) in enumerate(zip(result.gates, result.permutation)):
            rows.append((str(qubit), " ".join(word) or "none", str(place)))
        table = text_table([row[: 2 + permute] for row in rows], "><>")
        return [
            f"equivalent{within}",
            "Apply these to the first state, left to right:",
            table,
        ]
    if result.equivalent:
        return [
            f"equivalent{within}",
            "Apply these to the first state, with U = exp(-i angle axis.sigma / 2):",
            _rotation_table(result, permute),
        ]
    lines = [f"not equivalent{within}"]
    if reason := result.reason:
        lines.append(f"{reason[0].upper()}{reason[1:]}.")
    if not (witness := result.witness):
        return lines
    u, v = (
        text_number(*shown_values(state, [witness.label], [value], witness.symmetric))
        for state, value in zip(states, witness.values)
    )
    if u == v:
        u, v = map(repr, witness.values)
    kind = "symmetric invariant" if witness.symmetric else "invariant"
    lines += [
        f"The {kind} {witness.label} is {u} on the first state and {v} on the second.",
        f"Its degree, {witness.degree}, is "
        + (
            "the lowest that separates them."
            if witness.lowest
            else "not known to be the lowest."
        ),
    ]
    return lines


def _on_unitaries(
    options: Namespace, result: "Comparison", a: "State", b: "State"
) -> list[str]:
    """Return a line saying that a "no" holds for all local unitaries, if it does.

    Otherwise, for dense states, print a note that suggests --unitary.
    """
    from generator.equivalence.witnesses.checking import rules_out_unitaries

    if result.witness and rules_out_unitaries(result.witness, a, b, result.tolerance):
        return ["At degree 3 or less, this rules out local unitary equivalence too."]
    if result.tolerance:
        note(options, "note: --unitary asks whether other local unitaries would do")
    return []


def _say(text: str) -> None:
    say(with_flags(text))


def run(options: Namespace) -> int:
    from generator.equivalence.comparison import compare
    from generator.equivalence.dense.tolerance import UndecidedError, tolerance_for

    files = read_files(options, options.files)
    [[a], [b]] = files
    try:
        result = compare(
            a,
            b,
            permute=options.permute,
            unitary=options.unitary,
            tol=options.tol,
            no_limit=options.no_limit,
            progress=progress(options),
        )
    except UndecidedError as error:
        verdict: dict[str, Any] = {"equivalent": None, "reason": str(error)}
        if tolerance := tolerance_for(a, b, options.tol):
            verdict["tolerance"] = tolerance
        _say(json.dumps(verdict) if options.json else "# " * options.stim + "undecided")
        raise
    report_reading(options, options.files, files)
    if options.json:
        _say(json.dumps(_as_json(result)))
    elif options.stim and result.equivalent:
        _say(str(result.to_stim()))
    else:
        lines = _as_text(result, [a, b], options.permute)
        if not result and not options.unitary:
            lines += _on_unitaries(options, result, a, b)
        _say("\n".join("# " * options.stim + line for line in lines))
    return 0 if result.equivalent else 1
