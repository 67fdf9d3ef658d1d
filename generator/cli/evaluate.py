"""Print the invariants of a vector, density matrix, stabilizer code, graph or circuit.

example: echo XZZXI,IXZZX,XIXZZ,ZXIXZ | lc-invariants evaluate - --r 2 --symmetric
"""

from argparse import Namespace

from generator.cli.options import Parser, progress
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
    parser.quantity()
    parser.on()
    parser.symmetric()
    parser.flag("--nonzero", "leave out the invariants that vanish")
    parser.flag("--exact", "keep fractions and square roots, as in 11/3")
    parser.output("json", "csv", "latex")
    add_reading_options(parser)
    parser.no_limit()


def _head(options: Namespace, n: int, select: list[str] | None) -> dict[str, object]:
    """The keys of the JSON that come before the values."""
    from generator.algebra.basis import choose_size

    head: dict[str, object] = {"n": n}
    if not options.quantity:
        _, degrees, _ = choose_size(n, options.r, select)
        head["r"] = degrees[-1]
        head |= {"degrees": degrees} if degrees[1:] else {}
        head |= {"symmetric": True} if options.symmetric else {}
    return head | ({"on": options.on} if options.on else {})


def run(options: Namespace) -> None:
    from generator.cli import value_tables
    from generator.cli.labels import read_selection
    from generator.states.marginals import marginal
    from generator.values.evaluation import evaluate, without_dust

    select = read_selection(options.select, symmetric=options.symmetric)
    files = read_files(options, [options.file], exact=options.exact)
    [[state]] = files
    if options.on:
        state = marginal(state, options.on)
    values = evaluate(
        state,
        options.r,
        select=select,
        quantity=options.quantity,
        symmetric=options.symmetric,
        nonzero=options.nonzero,
        exact=options.exact,
        no_limit=options.no_limit,
        progress=progress(options),
    )
    report_reading(options, [options.file], files)
    if options.json:
        value_tables.print_json(_head(options, state.n, select), values, options.exact)
    elif options.csv:
        value_tables.print_csv(values)
    else:
        if not options.exact:
            values = without_dust(state, values, symmetric=options.symmetric)
        if options.latex:
            value_tables.print_latex(values, options.symmetric)
        else:
            value_tables.print_text(values)
