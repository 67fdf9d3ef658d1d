"""Print the identities on pure states, or the relations between generators.

examples: lc-invariants relations --n 3 --r 2 --pure
          lc-invariants relations --n 2 --r 1-10 --fundamental --unitary
"""

import json
from argparse import Namespace

from generator.algebra.degrees import check_degrees, degrees_phrase
from generator.cli.options import Parser, chosen_ring, note, progress


def configure(parser: Parser) -> None:
    parser.size(required=True)
    parser.flag(
        "--pure",
        "give relations on pure states; without --fundamental, write each invariant "
        "that the pure basis drops in terms of those that it keeps",
    )
    parser.flag(
        "--fundamental", "give a minimal set of relations between the generators"
    )
    parser.unitary()
    parser.output("json", "latex")
    parser.no_limit()


def run(options: Namespace) -> None:
    from generator.algebra.sizes import plural
    from generator.formulas.relations import relations
    from generator.formulas.sums import json_terms

    kind = {flag: vars(options)[flag] for flag in ("unitary", "pure", "fundamental")}
    found = relations(
        options.n,
        options.r,
        **kind,
        no_limit=options.no_limit,
        progress=progress(options),
    )
    degrees, ring = check_degrees(options.r), chosen_ring(options)
    between = "fundamental " * options.fundamental + ring.name
    summary = (
        f"{plural(len(found), 'relation')} of {degrees_phrase(degrees)} between the "
        f"{between} invariants on {ring.states(options.n)}"
    )
    note(options, summary)
    if options.json:
        listed = [{"degree": each.degree, "terms": json_terms(each)} for each in found]
        head = {"n": options.n, "degrees": degrees, **kind}
        print(json.dumps(head | {"relations": listed}))
    elif options.latex:
        from generator.reports.equations import latex_relations

        print(latex_relations(summary, found))
    else:
        for each in found:
            print(each)
