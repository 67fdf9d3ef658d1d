"""Print the number of independent invariants, for one size or as a table.

example: lc-invariants count --n 1-6 --r 1-8
"""

import json
from argparse import Namespace
from collections import Counter
from collections.abc import Mapping
from itertools import product

from generator.algebra.degrees import ALL, misplaced_all
from generator.algebra.rings.all_states import Ring
from generator.algebra.sizes import check_positive
from generator.cli.options import Parser, chosen_ring, numbers, progress
from generator.errors import InputError, LimitError
from generator.progress import silent

MAX_CELLS = 10_000

_Counts = Mapping[tuple[int, int], int]  # by n and r


def configure(parser: Parser) -> None:
    parser.add_argument(
        "--n", type=numbers, required=True, help="number of qubits, such as 3 or 1-6"
    )
    parser.degrees(required=True)
    parser.symmetric()
    parser.unitary()
    parser.pure()
    parser.fundamental()
    parser.output("latex", "json")
    parser.no_limit()


def _check_table(options: Namespace, ring: Ring) -> None:
    from generator.algebra.dimensions import MAX_STEPS

    if len(options.n) * len(options.r) > MAX_CELLS:
        raise LimitError(f"a table has at most {MAX_CELLS:,} cells")
    cells, steps = list(product(options.n, options.r)), 0.0
    for n, r in sorted(cells, reverse=True) if len(cells) > 1 else ():
        steps += ring.dimensions.steps(n, r)
        if steps > MAX_STEPS:
            raise LimitError(
                f"a table of {len(cells):,} cells up to n = {max(options.n):,}, r = "
                f"{max(options.r):,} is past the limit of {MAX_STEPS:,} steps"
            )


# Both kinds of count take the largest first, so that a refusal comes early.
def _dimensions(options: Namespace, ring: Ring) -> _Counts:
    cells = sorted(product(options.n, options.r), reverse=True)
    bar = progress(options) if len(cells) > 1 else silent
    return {
        (n, r): ring.dimensions.at(n, r, progress(options))
        for n, r in bar(cells, desc="counting")
    }


def _generators(options: Namespace, ring: Ring) -> _Counts:
    from generator.algebra.complete import generators_of

    search = options.no_limit, progress(options)
    return Counter(
        (n, form.r)
        for n in sorted(options.n, reverse=True)
        for form in generators_of(ring, check_positive("n", n), options.r, *search)
    )


def run(options: Namespace) -> None:
    from generator.reports.tables import latex_dimensions, text_table

    ring = chosen_ring(options)
    if options.no_limit and not options.fundamental:
        raise InputError("--no-limit lifts only the limits of --fundamental")
    if not (complete := options.r == ALL):
        _check_table(options, ring)
    elif not options.fundamental:
        raise misplaced_all()
    else:
        check_positive("n", min(options.n))
    counts = (_generators if options.fundamental else _dimensions)(options, ring)
    degrees = range(1, max(r for _, r in counts) + 1) if complete else options.r
    rows = {n: [counts[n, r] for r in degrees] for n in options.n}
    if options.json:
        kind = {"symmetric": options.symmetric, "unitary": options.unitary}
        kind |= {flag: True for flag in ("pure", "fundamental") if vars(options)[flag]}
        cells = [
            {"n": n, "r": r, "dimension": counts[n, r]}
            for n, r in product(options.n, degrees)
        ]
        kind |= {"complete": True} if complete else {}
        print(json.dumps({**kind, "dimensions": cells}))
        return
    heads = list(map(str, degrees))
    if complete:
        heads.append(ALL)
        rows = {n: [*row, sum(row)] for n, row in rows.items()}
    if options.latex:
        print(
            latex_dimensions(heads, rows, ring, fundamental=options.fundamental), end=""
        )
    elif len(heads) * len(rows) == 1:
        print(*rows[options.n[0]])
    else:
        body = [[str(n), *map(str, row)] for n, row in rows.items()]
        print(text_table([["n \\ r", *heads], *body], ">" * (len(heads) + 1)))
