"""Forms and diagrams alike as integer combinations of forms, which all routes take."""

from collections.abc import Iterable, Sequence
from math import prod

from generator.algebra.diagrams import Diagram, Labelled
from generator.algebra.forms import Form
from generator.algebra.symmetric import images
from generator.algebra.unitary import sums
from generator.algebra.unitary.sums import Summands


def term_count(diagram: Diagram) -> int:
    """The terms of a diagram as it is written."""
    return prod(sums.row_term_count(diagram.r - row.count("0")) for row in diagram.rows)


def combination(label: Labelled, symmetric: bool, no_limit: bool) -> Summands:
    """An invariant as a sum of those of forms, which are symmetric if it is."""
    if isinstance(label, Form):
        return ((1, label),)
    write = sums.as_symmetric_forms if symmetric else sums.as_forms
    return write(label, no_limit=no_limit)


def combinations(
    labels: Sequence[Labelled], symmetric: bool, no_limit: bool
) -> dict[str, Summands]:
    """The ``combination`` of each label. One that proves to be zero is refused."""
    diagrams = [each for each in labels if isinstance(each, Diagram)]
    sums.check_sums(diagrams, no_limit)
    every = {each.label: combination(each, symmetric, no_limit) for each in labels}
    for each in diagrams:
        if not every[each.label]:
            sums.require_nonzero(each, symmetric=symmetric, no_limit=True)
    return every


def distinct_forms(every: Iterable[Iterable[tuple[float, Form]]]) -> list[Form]:
    """The forms of some combinations, each once."""
    return list(dict.fromkeys(form for summands in every for _, form in summands))


def plain_summands(summands: Summands, symmetric: bool) -> Summands:
    """A combination with the images of each symmetric form in its place."""
    if not symmetric:
        return summands
    return tuple(
        (c * sign, image) for c, form in summands for sign, image in images(form)
    )
