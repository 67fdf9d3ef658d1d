"""Print the labels of a basis, one on each line, sorted by degree and then by label.

example: lc-invariants list --n 3 --r 3
"""

import sys
from argparse import Namespace
from itertools import islice

from generator.algebra.degrees import ALL, check_degrees, misplaced_all
from generator.algebra.rings.all_states import Ring
from generator.algebra.sizes import check_positive
from generator.cli.options import Parser, chosen_ring, progress
from generator.errors import LimitError
from generator.progress import silent

MAX_LABELS = 10**12
MAX_QUBITS = 10_000
_LINES_A_WRITE = 2048


def configure(parser: Parser) -> None:
    parser.size(required=True)
    parser.fundamental()
    parser.symmetric()
    parser.unitary()
    parser.pure()
    parser.no_limit()


def _check_size(options: Namespace, ring: Ring) -> int:
    """Return the size of the whole basis, or raise LimitError if it is too large."""
    from generator.algebra.basis import MAX_DEGREE

    n, r = options.n, check_degrees(options.r)
    ring.check_reach(n, r[-1], options.no_limit)  # first, as counting can be slow
    count = ring.dimensions.checked_total(
        n,
        r,
        None if options.no_limit else MAX_LABELS,
        advice="get the number alone with `count`, or pass --no-limit",
    )
    if (n > MAX_QUBITS or r[-1] > MAX_DEGREE) and not options.no_limit:
        raise LimitError(
            f"list takes n up to {MAX_QUBITS:,} and r up to {MAX_DEGREE}; get the "
            "number alone with `count`, or pass --no-limit"
        )
    return count


def run(options: Namespace) -> None:
    from generator.algebra.complete import generators_of

    n, r, ring = check_positive("n", options.n), options.r, chosen_ring(options)
    search = options.no_limit, progress(options)
    if options.fundamental:
        if r != ALL and ring.generators_need_basis(n, max(r)):
            _check_size(options, ring)
        labels = iter([form.label for form in generators_of(ring, n, r, *search)])
    elif r == ALL:
        raise misplaced_all()
    else:
        count = _check_size(options, ring)
        # A bar would garble labels that scroll past on the same terminal.
        bar = silent if sys.stdout.isatty() else progress(options)
        stream = ring.labels(n, check_degrees(r), *search)
        labels = iter(bar(stream, desc="listing", total=count))
    while lines := list(islice(labels, 16 if options.symmetric else _LINES_A_WRITE)):
        sys.stdout.write("\n".join(lines) + "\n")
