"""Write a formula as a sum of the invariants of the basis, with exact coefficients.

example: lc-invariants decompose "tr(rho(0,1)**3)" --n 3 --unitary
"""

import json
from argparse import Namespace

from generator.cli.options import Parser, progress


def configure(parser: Parser) -> None:
    parser.add_argument("formula", metavar="FORMULA", help='such as "det(pt(rho, 1))"')
    parser.add_argument(
        "--n", type=int, help="number of qubits, unless a name such as x_XZ shows it"
    )
    parser.unitary()
    parser.output("json", "latex")
    parser.no_limit()
    parser.explain_formulas()


def run(options: Namespace) -> None:
    from generator.formulas.decomposition import decompose, latex_terms, size_of
    from generator.formulas.definitions import sum_as_text
    from generator.formulas.syntax import tidy

    text = options.formula.strip()
    n, unitary = size_of([text], options.n), options.unitary
    found = decompose(
        text,
        n=n,
        unitary=unitary,
        no_limit=options.no_limit,
        progress=progress(options),
    )
    if options.json:
        terms = [[str(c), [label] * bool(label)] for label, c in found.items()]
        head = {"n": n, "formula": tidy(text), "unitary": unitary}
        print(json.dumps(head | {"terms": terms}))
    elif options.latex:
        from generator.reports.description import latex_sum

        print(latex_sum(text, n, list(latex_terms(found))))
    else:
        # With one term on each line, the whole is still a formula that --define reads.
        total = sum_as_text(found, unitary=unitary)
        print(total.replace(" + ", "\n+ ").replace(" - ", "\n- "))
