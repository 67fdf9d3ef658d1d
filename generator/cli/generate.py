"""Write verified local Clifford or unitary invariants as plain Python, C and LaTeX.

examples: python -m generator --n 3 --r 3
          python -m generator --n 2 --define "witness=det(pt(rho, 1))"
"""

import gc
from argparse import ArgumentTypeError, BooleanOptionalAction, Namespace

from generator.cli.options import Parser, definitions, note, one_of, progress
from generator.cli.paths import path
from generator.cli.suggestions import unknown_choice
from generator.formulas.named import NAMED

_FORMS = ("auto", "expanded", "compact")


def _formats(text: str) -> list[str]:
    """Read a list of formats, for argparse."""
    from generator.emit.choices import ENDINGS

    parts = [part.strip().lower() for part in text.split(",")]
    for part in parts:
        if part not in ENDINGS:
            raise ArgumentTypeError(unknown_choice("format", part, ENDINGS))
    return parts


def configure(parser: Parser) -> None:
    parser.size(required=False)
    parser.add_argument(
        "--out",
        type=path,
        default="generated",
        metavar="DIR",
        help="folder for the files (default: generated)",
    )
    parser.add_argument(
        "--format",
        type=_formats,
        default="python,c,latex",
        help="any of python,c,latex,json (default: python,c,latex)",
    )
    parser.add_argument(
        "--name",
        help="name of the files, and prefix of the C functions "
        "(default: lc_n{n}_r{r}, or lu_... with --unitary)",
    )
    parser.add_argument(
        "--form",
        type=one_of(_FORMS),
        choices=_FORMS,
        default="auto",
        help="expanded writes out each polynomial, and compact writes loops that sum "
        "it at run time (default: auto, which chooses by size)",
    )
    parser.flag(
        "--bare",
        "write only the formulas, pauli_coordinates and a plain table, to paste "
        "into your own work",
    )
    parser.add_argument(
        "--optimize",
        action=BooleanOptionalAction,
        help="search for a generated evaluate function with fewer operations "
        "(default: on for expanded files of up to 20,000 monomials)",
    )
    parser.add_argument(
        "--line-length",
        type=int,
        metavar="N",
        help="format the Python with black, at this line length",
    )
    parser.select()
    parser.quantities()
    parser.fundamental()
    parser.symmetric()
    parser.unitary()
    parser.pure()
    parser.no_limit()
    parser.add_argument(
        "--jobs",
        type=int,
        default=2,
        metavar="N",
        help="1 uses one process; 2 or more lets others share the work (default: 2)",
    )


def run(options: Namespace) -> None:
    from generator.algebra.basis import title
    from generator.algebra.building import AUTO_MONOMIALS
    from generator.algebra.sizes import plural
    from generator.cli.labels import read_selection
    from generator.pipeline import generate

    gc.disable()  # millions of terms are made, and none of them is cyclic garbage
    try:
        result = generate(
            options.n,
            options.r,
            out=options.out,
            formats=options.format,
            name=options.name,
            form=options.form,
            select=read_selection(options.select, symmetric=options.symmetric),
            quantity=options.quantity,
            define=definitions(options),
            cut=options.cut,
            fundamental=options.fundamental,
            symmetric=options.symmetric,
            unitary=options.unitary,
            pure=options.pure,
            bare=options.bare,
            optimize=options.optimize,
            line_length=options.line_length,
            no_limit=options.no_limit,
            jobs=options.jobs,
            progress=progress(options),
        )
    finally:
        gc.enable()
    basis = result.basis
    form = "expanded form" if basis.expanded else "compact form"
    if options.form == "auto" and not basis.expanded:
        form += f" (--form auto expands up to {AUTO_MONOMIALS:,})"
    if basis.ring.group.contracts:
        form += ", with code that contracts indices"
    if options.optimize and not basis.expanded:
        form += ", and a schedule for evaluate"
    note(options, f"{title(basis)}, verified")
    note(options, f"{plural(basis.monomials, 'monomial')}, written in {form}")
    named = dict.fromkeys(options.quantity or ())
    for key in (key for name in named for key in NAMED[name].derived):
        note(options, f"{key} is not a polynomial, so the files leave it out")
    print(*result.paths, sep="\n")
