"""List the stabilizer states or codes of one size, one from each class.

Two codes are in one class if local Cliffords and a permutation of the qubits turn one
into the other. A count of all codes (the mass formula) proves that no class is missing.

example: lc-invariants census --n 6 --degrees
"""

import json
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from generator.cli.options import Parser, note, progress

if TYPE_CHECKING:
    from generator.catalogue.degrees import Degree
    from generator.catalogue.listing import Census


def configure(parser: Parser) -> None:
    parser.add_argument("--n", type=int, required=True, help="number of qubits")
    parser.add_argument("--k", type=int, default=0, help="logical qubits (default: 0)")
    parser.flag("--degrees", "also find the least degrees that separate all states")
    parser.output("json", "latex")
    parser.no_limit()


def _degrees(result: "Census") -> dict[str, "Degree"]:
    both = {"labelled": result.labelled, "symmetric": result.symmetric}
    return {name: degree for name, degree in both.items() if degree}


def _as_json(result: "Census") -> dict[str, Any]:
    data = {"n": result.n, "k": result.k, "classes": list(map(vars, result.classes))}
    if degrees := _degrees(result):
        data["degrees"] = {name: each.degree for name, each in degrees.items()}
        data["pairs"] = {
            name: each.witness
            and {"states": each.states, "witness": asdict(each.witness)}
            for name, each in degrees.items()
        }
    return data


def _lines(result: "Census") -> Iterator[str]:
    for each in result.classes:
        weights = " ".join(map(str, each.weight_enumerator))
        facts = f"automorphisms {each.automorphisms}, weights {weights}"
        yield f"{','.join(each.generators)}  # {facts}{', connected' * each.connected}"
    for name, found in _degrees(result).items():
        yield f"# {name} degree {found.degree}"
        if found.states and (witness := found.witness):
            below = found.degree - 1
            yield f"#   these agree in degree {below}, but not in {witness.label}:"
            for code, value in zip(found.states, witness.values):
                yield f"#   {value} on {','.join(code)}"


def run(options: Namespace) -> None:
    from generator.catalogue.listing import census

    result = census(
        options.n,
        options.k,
        degrees=options.degrees,
        no_limit=options.no_limit,
        progress=progress(options),
    )
    connected = sum(each.connected for each in result.classes)
    counts = f"classes: {len(result.classes):,}, connected: {connected:,}"
    note(options, f"{counts}; the mass formula holds")
    if options.json:
        print(json.dumps(_as_json(result)))
    elif options.latex:
        from generator.reports.census_table import latex_census

        print(latex_census(_as_json(result)), end="")
    else:
        print(*_lines(result), sep="\n")
