"""Check that generated files are right, by reading their text without running it.

The exit status is 0 if all files are right, 3 if one is wrong, and otherwise 2.

example: lc-invariants check generated/lc_n3_r3.py generated/lc_n3_r3.c
"""

from argparse import Namespace

from generator.cli.options import Parser, progress
from generator.cli.paths import path
from generator.cli.streams import say, tell
from generator.errors import InputError, VerificationError


def configure(parser: Parser) -> None:
    parser.add_argument(
        "files",
        nargs="+",
        type=path,
        metavar="FILE",
        help="generated files in Python, C, LaTeX or JSON",
    )
    parser.no_limit()


def run(options: Namespace) -> int:
    from generator.algebra.sizes import plural
    from generator.checking.files import Checker
    from generator.promises import POINT_BITS

    checker = Checker(no_limit=options.no_limit, progress=progress(options))
    status = 0
    for file in options.files:
        try:
            result = checker.check(file)
        except (InputError, VerificationError) as error:
            status = max(status, 3 if isinstance(error, VerificationError) else 2)
            tell(f"lc-invariants: {' '.join(str(error).splitlines())}")
            continue
        count = plural(len(result.labels), "invariant")
        if not result.has_formulas:
            verdict = f"rightly declares {count}"
        elif result.exact:
            verdict = f"{count} right, exactly"
        else:
            verdict = f"{count} right, at random integers below 2^{POINT_BITS}"
        say(f"{file}: {verdict}")
    return status
