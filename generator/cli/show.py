"""Print one invariant: its canonical form, index form, partial traces and polynomial.

example: lc-invariants show 011/101/123
"""

from argparse import Namespace

from generator.cli.flags import with_flags
from generator.cli.options import Parser, chosen_ring, one_of

_VARIABLES = ("x", "rho", "psi")


def configure(parser: Parser) -> None:
    parser.add_argument(
        "label",
        metavar="LABEL",
        help="the invariant, such as 011/101/123, p_011_101_123 or aabb/abab",
    )
    parser.symmetric()
    parser.unitary()
    parser.add_argument(
        "--variables",
        type=one_of(_VARIABLES),
        choices=_VARIABLES,
        default="x",
        help="write the polynomial in Pauli coordinates (x), entries of the density "
        "matrix (rho) or amplitudes (psi) (default: x)",
    )
    parser.output("latex")
    parser.no_limit()


def run(options: Namespace) -> None:
    from generator.cli.labels import read_label
    from generator.reports.description import MAX_SHOWN, describe_latex, describe_text

    describe = describe_latex if options.latex else describe_text
    limit = None if options.no_limit else MAX_SHOWN
    label = read_label(options.label, symmetric=options.symmetric)
    form = chosen_ring(options).group.read(label)
    text = describe(
        form, symmetric=options.symmetric, limit=limit, variables=options.variables
    )
    print(with_flags(text))
