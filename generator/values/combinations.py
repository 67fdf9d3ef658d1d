"""Write a form or a diagram as an integer combination of forms, to evaluate it."""

from collections.abc import Iterable, Sequence
from math import prod

from generator.algebra.diagrams import Diagram, Labelled
from generator.algebra.forms import Form
from generator.algebra.symmetric import images
from generator.algebra.unitary import sums
from generator.algebra.unitary.sums import Summands


def term_count(diagram: Diagram) -> int:
    """Return the number of terms in a diagram's sum, before collecting like ones."""
    return prod(sums.row_term_count(diagram.r - row.count("0")) for row in diagram.rows)


def combination(label: Labelled, symmetric: bool, no_limit: bool) -> Summands:
    """Return an invariant as pairs (coefficient, form) that add up to it.

    With ``symmetric``, each form stands for its symmetric invariant.
    """
    if isinstance(label, Form):
        return ((1, label),)
    write = sums.as_symmetric_forms if symmetric else sums.as_forms
    return write(label, no_limit=no_limit)


def combinations(
    labels: Sequence[Labelled], symmetric: bool, no_limit: bool
) -> dict[str, Summands]:
    """Return the ``combination`` of each label. Raise InputError for a zero diagram."""
    diagrams = [each for each in labels if isinstance(each, Diagram)]
    sums.check_sums(diagrams, no_limit)
    every = {each.label: combination(each, symmetric, no_limit) for each in labels}
    for each in diagrams:
        if not every[each.label]:
            sums.require_nonzero(each, symmetric=symmetric, no_limit=True)
    return every


def distinct_forms(every: Iterable[Iterable[tuple[float, Form]]]) -> list[Form]:
    """Return the forms that occur in some combinations, each once."""
    return list(dict.fromkeys(form for summands in every for _, form in summands))


def plain_summands(summands: Summands, symmetric: bool) -> Summands:
    """Return a combination of plain forms, replacing symmetric ones by their images."""
    if not symmetric:
        return summands
    return tuple(
        (c * sign, image) for c, form in summands for sign, image in images(form)
    )
