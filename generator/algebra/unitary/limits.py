"""The limits on the local unitary invariants of one set of generated files."""

from collections.abc import Sequence
from math import comb

from generator.algebra.diagrams import Diagram
from generator.algebra.invariant import Invariant, contraction_of
from generator.algebra.sizes import plural, spell
from generator.algebra.unitary import sums
from generator.errors import LimitError, TooCostlyError, excerpt
from generator.spelling import option

MAX_DIAGRAMS = 50_000  # each is a function of its own
MAX_ROW_LETTERS = 25  # verifying such a row checks a million tensor entries
MAX_NUMBERS = 2**15  # in the tensors of one function, which C keeps on its stack


def _check_numbers(numbers: int, subject: str) -> None:
    if numbers > MAX_NUMBERS:
        raise LimitError(
            f"the tensors of {subject} hold {spell(numbers)} numbers, over the limit "
            f"of {MAX_NUMBERS:,} for the stack of one function; "
            f"{option('no_limit')} lifts it"
        )


def _check_row(letters: int, no_limit: bool) -> None:
    if letters > MAX_ROW_LETTERS and not no_limit:
        raise TooCostlyError(
            f"the tensor of a row with {letters} letters must be checked entry by "
            f"entry, and the limit is {MAX_ROW_LETTERS} letters; "
            f"{option('no_limit')} lifts it"
        )


def check_heaviest(n: int, r: int, *, fundamental: bool, symmetric: bool) -> None:
    """Raise LimitError if the largest diagrams of degree r would pass a limit.

    This needs only n and r, so it can run before any diagram is listed.
    """
    if not fundamental:  # the long rows of one qubit are all products
        _check_row(r - r % 2, False)
    if r > 1:
        # A symmetric sum reads all the supports of a weight.
        weights = range(n + 1) if symmetric else [n]
        numbers = max(comb(n, k) * 3**k for k in weights)
        _check_numbers(numbers, f"an invariant on {plural(n, 'qubit')}")


def check_tensors(invariant: Invariant, *, symmetric: bool) -> None:
    """Refuse an invariant whose function would need too much memory."""
    plan = contraction_of(invariant, symmetric=symmetric)
    _check_numbers(plan.numbers, excerpt(invariant.label))


def check_selection(
    diagrams: Sequence[Diagram], *, symmetric: bool, no_limit: bool
) -> None:
    """Refuse diagrams that are zero, or too much work together."""
    sums.check_sums(diagrams, no_limit)
    for each in diagrams:
        _check_row(each.r - min(row.count("0") for row in each.rows), no_limit)
    for each in diagrams:
        sums.require_nonzero(each, symmetric=symmetric, no_limit=no_limit)
    if symmetric and diagrams and not no_limit:
        counts = list(map(sums.diagram_image_count, diagrams))
        digits = sum(k * sums.image_digits(d.rows) for k, d in zip(counts, diagrams))
        what = f"the selection has {spell(sum(counts))} images"
        sums.check_digits(digits, what, False)
        for count, each in zip(counts, diagrams):  # each image ends in a number
            _check_numbers(count, excerpt(each.label))
