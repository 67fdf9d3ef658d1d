"""Read which invariants are asked for: n and some degrees, or a list of labels."""

import warnings
from collections import Counter
from collections.abc import Iterable
from typing import Any

from generator.algebra.degrees import Degrees, check_degrees, spell_degrees
from generator.algebra.diagrams import Diagram, Labelled, is_trace_power
from generator.algebra.rings.groups import CLIFFORD, Group
from generator.algebra.sizes import check_positive
from generator.errors import InputError, InputWarning, caller_level, excerpt
from generator.spelling import option

Selection = Iterable[str | Labelled]


class Coefficients(dict[Any, Any]):
    """A dict from label to coefficient. Passing it to ``select`` gives a warning."""


def select_option() -> str:
    """Return the name of the option that selects forms, for a message."""
    return option("select", ..., of="build_basis")


def parse_selection(
    select: Selection, n: int | None, r: Degrees | None, group: Group = CLIFFORD
) -> list[Labelled]:
    """Read selected labels, which must agree with n and r, and sort them by degree."""
    if isinstance(select, Coefficients):
        warnings.warn(
            f"{option('select', ...)} keeps only the labels of a decomposition, and "
            f"drops its coefficients; for their sum, give {option('define', ...)} "
            "the dict {'name': decompose(...)}, and for the labels alone, use "
            "[label for label in decompose(...) if label]",
            InputWarning,
            stacklevel=caller_level(),
        )
        select = list(filter(None, select))  # the constant term has the empty label
    labels = [select] if isinstance(select, str | Labelled) else select
    forms = [group.read(label) for label in labels]
    if not forms:
        raise InputError(f"{select_option()} needs at least one label")
    n = forms[0].n if n is None else n
    degrees = () if r is None else check_degrees(r)
    for form in forms:
        if form.n != n:
            raise InputError(f"{excerpt(form.label)} has {form.n} rows, but n is {n}")
        if degrees and form.r not in degrees:
            raise InputError(
                f"{excerpt(form.label)} has degree {form.r}, but r is "
                f"{spell_degrees(degrees)}"
            )
    [(label, times)] = Counter(form.label for form in forms).most_common(1)
    if times > 1:
        raise InputError(f"{excerpt(label)} is selected more than once")
    return sorted(forms, key=lambda form: form.r)


def choose_labels(
    n: int | None, r: Degrees | None, select: Selection | None, group: Group = CLIFFORD
) -> tuple[int, tuple[int, ...], list[Labelled] | None]:
    """Return n, the degrees, and the selected forms or None if there are none."""
    if select is not None:
        forms = parse_selection(select, n, r, group)
        return forms[0].n, check_degrees({form.r for form in forms}), forms
    if n is None or r is None:
        both = f"{option('n', ...)} and {option('r', ...)}"
        select = option("select", ...)
        raise InputError(f"give both {both}, or choose forms with {select}")
    return check_positive("n", n), check_degrees(r), None


def of_one_group(forms: list[Labelled]) -> list[Labelled]:
    """Return the labels as all forms or all diagrams, or raise InputError.

    A power of the trace counts as either kind.
    """
    if not any(isinstance(form, Diagram) for form in forms):
        return forms
    for form in forms:
        if not isinstance(form, Diagram) and not is_trace_power(form.label):
            raise InputError(
                f"{excerpt(form.label)} is a form and other labels are diagrams, but a "
                "file holds the invariants of one group; select each kind apart"
            )
    return [Diagram(form.rows) for form in forms]
