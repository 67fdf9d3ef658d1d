"""Print the Molien series, whose coefficient of t^r counts the basis of degree r.

example: lc-invariants series --n 2
"""

from argparse import Namespace

from generator.algebra.sizes import check_positive
from generator.cli.options import Parser, chosen_ring, progress


def configure(parser: Parser) -> None:
    parser.add_argument("--n", type=int, required=True, help="number of qubits")
    parser.unitary()
    parser.pure()
    parser.output("latex")


def run(options: Namespace) -> None:
    from generator.algebra.series import series_of
    from generator.reports.series import series_latex, series_text

    n = check_positive("n", options.n)
    series = series_of(chosen_ring(options), n, progress(options))
    print((series_latex if options.latex else series_text)(series))
