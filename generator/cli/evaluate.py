"""Print the invariants of a vector, density matrix, stabilizer code, graph or circuit.

example: echo XZZXI,IXZZX,XIXZZ,ZXIXZ | lc-invariants evaluate - --r 2 --symmetric
"""

from argparse import Namespace
from dataclasses import replace

from generator.algebra.degrees import ALL
from generator.algebra.rings.all_states import Ring
from generator.algebra.rings.groups import UNITARY
from generator.cli.options import Parser, chosen_ring, definitions, note, progress
from generator.cli.paths import state_path
from generator.cli.reading import add_reading_options, read_files, report_reading


def configure(parser: Parser) -> None:
    parser.add_argument(
        "file",
        type=state_path,
        metavar="FILE",
        help="a state file, or - for standard input",
    )
    parser.degrees(required=False)
    parser.select()
    parser.quantities()
    parser.on()
    parser.fundamental()
    parser.symmetric()
    parser.unitary()
    parser.pure()
    parser.flag("--nonzero", "leave out the invariants whose value is 0")
    parser.flag("--exact", "give exact values, such as 11/3, in place of decimals")
    parser.output("json", "csv", "latex")
    add_reading_options(parser)
    parser.no_limit()


def _head(
    options: Namespace, n: int, select: list[str] | None, ring: Ring
) -> dict[str, object]:
    """Return the entries of the JSON output that come before the values."""
    from generator.algebra.complete import all_degrees
    from generator.algebra.selection import choose_labels

    head: dict[str, object] = {"n": n}
    if not (options.quantity or options.define):
        r = all_degrees(ring, n) if options.r == ALL else options.r
        _, degrees, _ = choose_labels(n, r, select)
        head["r"] = degrees[-1]
        head |= {"degrees": degrees} if degrees[1:] else {}
        head |= {"fundamental": True} if options.fundamental else {}
        head |= {keyword: True for keyword, on in ring.keywords.items() if on}
    given = {"on": options.on, "cut": options.cut}
    return head | {key: qubits for key, qubits in given.items() if qubits}


def run(options: Namespace) -> None:
    from generator.cli import value_tables
    from generator.cli.labels import read_selection
    from generator.reports.tables import legend
    from generator.values.evaluation import evaluate
    from generator.values.legend import all_diagrams
    from generator.values.rounding import without_dust

    select = read_selection(options.select, symmetric=options.symmetric)
    files = read_files(options, [options.file], exact=options.exact)
    [[state]] = files
    ring = chosen_ring(options)
    values = evaluate(
        state,
        options.r,
        select=select,
        quantity=options.quantity,
        define=definitions(options),
        cut=options.cut,
        on=options.on,
        fundamental=options.fundamental,
        **ring.keywords,
        nonzero=options.nonzero,
        exact=options.exact,
        no_limit=options.no_limit,
        progress=progress(options),
    )
    report_reading(options, [options.file], files)
    if all_diagrams(select or ()):
        ring = replace(ring, group=UNITARY)
    if options.json:
        n = len(options.on) if options.on else state.n
        head = _head(options, n, select, ring)
        value_tables.print_json(head, values, options.exact)
    elif options.csv:
        value_tables.print_csv(values)
    else:
        if not options.exact:
            values = without_dust(
                state, values, symmetric=options.symmetric, on=options.on
            )
        if options.latex:
            value_tables.print_latex(values, ring)
        else:
            for remark in legend(values if ring.group == UNITARY else select or ()):
                note(options, remark)
            value_tables.print_text(values)
