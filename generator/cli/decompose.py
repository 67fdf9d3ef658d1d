"""Write a formula as a sum of the invariants of the basis, with exact coefficients.

example: lc-invariants decompose "tr(rho(0,1)**3)" --n 3 --unitary
"""

import json
from argparse import Namespace

from generator.cli.options import Parser, progress


def configure(parser: Parser) -> None:
    parser.add_argument(
        "formula", metavar="FORMULA", help='a formula, such as "det(pt(rho, 1))"'
    )
    parser.add_argument(
        "--n", type=int, help="number of qubits, unless a name such as x_XZ shows it"
    )
    parser.unitary()
    parser.flag("--pure", "use the pure basis; the result holds on pure states only")
    parser.flag("--fundamental", "write it as a polynomial in the generators")
    parser.output("json", "latex")
    parser.no_limit()
    parser.explain_formulas()


def run(options: Namespace) -> None:
    from generator.formulas.decomposition import decompose, size_of
    from generator.formulas.definitions import sum_as_text
    from generator.formulas.sums import json_terms, latex_terms
    from generator.formulas.syntax import tidy

    text = options.formula.strip()
    n, unitary = size_of([text], options.n), options.unitary
    kind = {flag: True for flag in ("pure", "fundamental") if vars(options)[flag]}
    found = decompose(
        text,
        n=n,
        unitary=unitary,
        **kind,
        no_limit=options.no_limit,
        progress=progress(options),
    )
    if options.json:
        head = {"n": n, "formula": tidy(text), "unitary": unitary, **kind}
        print(json.dumps(head | {"terms": json_terms(found)}))
    elif options.latex:
        from generator.reports.equations import latex_sum

        if options.pure:
            print("% This holds on pure states only.")
        print(latex_sum(text, n, list(latex_terms(found))))
    else:
        # With one term on each line, the whole is still a formula that --define reads.
        total = sum_as_text(found, unitary=unitary)
        print(total.replace(" + ", "\n+ ").replace(" - ", "\n- "))
