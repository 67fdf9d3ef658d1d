"""Evaluate selected forms on a stabilizer group, choosing a method for each degree.

A form is first cut down to its independent columns (``spans``). The methods are:

- a linear system for each form or image (``codes/relabellings``), at any size;
- one ``histogram`` for all the forms of a degree, if the group is small;
- for symmetric forms of low weight, ``low_weight_tuples``;
- for symmetric forms of degree 2, the weight enumerator (``codes/weights``).
"""

from collections.abc import Callable, Iterable
from functools import cache
from itertools import groupby

from generator.algebra.forms import Form, touched_qubits
from generator.algebra.sizes import spell
from generator.algebra.symmetric import image_count, images, zero_reason
from generator.attempts import attempt
from generator.codes.low_weight import LowWeight
from generator.codes.relabellings import count_relabellings
from generator.codes.weights import (
    has_quick_trellis,
    trellis_in_reach,
    weight_enumerator,
)
from generator.costs import codes as costs
from generator.costs.budget import Budget
from generator.costs.units import Cost, spell_cost, spell_limit
from generator.errors import TooCostlyError, excerpt
from generator.log import explain
from generator.spelling import option
from generator.states.group import Group, weight
from generator.states.stabilizer import StabilizerState
from generator.values import histogram
from generator.values.limits import check_images
from generator.values.low_weight_tuples import symmetric_sum
from generator.values.spans import from_span, spanning_form

_LOW_WEIGHT = 24  # the highest weight of stabilizers that is worth a search
# That search may take long, so it is tried only where each form has both more images
# and more entries in a histogram than this.
_FEW_IMAGES, _FEW_ENTRIES = 20, 10_000_000
# A row of a linear system takes about as long as this many entries of a histogram.
_ENTRIES_PER_ROW = 25_000

Value = int | float
Values = Callable[[Form], Value]


def _has_low_weight(form: Form) -> bool:
    """Return True if all columns but one are light enough for a search by weight."""
    weights = sorted(weight(column, form.n) for column in form.columns)
    return weights[-2] <= _LOW_WEIGHT


def _by_low_weight(state: StabilizerState, forms: list[Form], no_limit: bool) -> Values:
    budget = Budget.unless(no_limit, costs.MAX_LOW_WEIGHT_SUMS)
    found = LowWeight(state.group, state.checks, budget)
    # The heaviest come first: their words serve the others, or they are refused early.
    ordered = sorted(forms, key=lambda form: len(touched_qubits(form)), reverse=True)
    return {form: symmetric_sum(form, found, budget) for form in ordered}.__getitem__


def _by_weights(state: StabilizerState, forms: list[Form], no_limit: bool) -> Values:
    """Evaluate symmetric forms of degree 2, which count the stabilizers by weight."""
    if not has_quick_trellis(state.group):
        reason = "since the trellis is wide"
        if all(map(_has_low_weight, forms)):
            explain(f"degree 2: low-weight stabilizers, {reason}")
            with attempt("low-weight stabilizers"):
                # The search loses its limit only if it is the last resort.
                lifted = no_limit and not trellis_in_reach(state.group)
                return _by_low_weight(state, forms, lifted)
        # A list of the words takes far less memory than as many paths of a trellis.
        if histogram.histogram_entries(state.group, 2) <= histogram.MAX_ENTRIES:
            explain(f"degree 2: a list of the whole group, {reason}")
            return histogram.Histogram(state.group, 2, symmetric=True).value
    explain("degree 2: a trellis")
    enumerator = weight_enumerator(state.group, no_limit=no_limit)
    return lambda form: enumerator[len(touched_qubits(form))]


def _by_systems(form: Form, group: Group, symmetric: bool, no_limit: bool) -> int:
    """Return a form's value, from a linear system for it or for each of its images."""
    # A spanning form can be zero even if the original form is not. If that is too
    # costly to tell, then listing its images is too, and raises the error.
    with attempt("telling whether the form is zero"):
        if symmetric and zero_reason(form, symmetric=True):
            return 0
    summands = images(form) if symmetric else ((1, form),)
    total = 0
    spent: Cost = 0
    for done, (sign, image) in enumerate(summands, start=1):
        budget = Budget.unless(no_limit, costs.MAX_SIFTING)
        count = count_relabellings(image.rows, group, budget)
        total += -sign * count if image.phase else sign * count
        spent += budget.spent
        # Once a fair sample is done, it tells what all of them would take.
        sampled = spent > costs.MAX_SIFTING and not no_limit
        if (
            sampled
            and (whole := spent / done * len(summands)) > costs.MAX_IMAGE_SYSTEMS
        ):
            raise TooCostlyError(
                f"its {len(summands):,} images need about {spell_cost(whole)}, past "
                f"{spell_limit(costs.MAX_IMAGE_SYSTEMS)}"
            )
    return total


def _of_degree(
    state: StabilizerState, r: int, symmetric: bool, forms: list[Form], no_limit: bool
) -> Values:
    if symmetric and r == 2:
        return _by_weights(state, forms, no_limit)
    group, copies = state.group, [image_count(f) if symmetric else 1 for f in forms]
    count, entries = sum(copies), histogram.histogram_entries(group, r)
    if (
        2 < r <= histogram.MAX_DEGREE
        and count > _FEW_IMAGES * len(forms)
        and entries > _FEW_ENTRIES * len(forms)
        and all(map(_has_low_weight, forms))
    ):
        explain(
            f"degree {r}: low-weight stabilizers, since the group is large and the "
            f"forms have {spell(count)} images"
        )
        with attempt("low-weight stabilizers"):
            return _by_low_weight(state, forms, no_limit)
    systems = f"degree {r}: {spell(count)} linear system{'s' * (count != 1)}"
    if entries > histogram.MAX_ENTRIES:
        explain(systems)
        if symmetric:
            check_images(count, state.n, no_limit)
        return lambda form: _by_systems(form, group, symmetric, no_limit)
    if entries > _ENTRIES_PER_ROW * count * state.n:
        explain(systems)
        # A system may have too many solutions, while the histogram always ends.
        with attempt("linear systems"):
            found = {form: _by_systems(form, group, symmetric, False) for form in forms}
            return found.__getitem__
    explain(f"degree {r}: {histogram.METHOD}")
    return histogram.Histogram(group, r, symmetric=symmetric).value


def stabilizer_values(
    state: StabilizerState, forms: Iterable[Form], symmetric: bool, no_limit: bool
) -> Values:
    """Return a function that gives the value of each of ``forms`` on a code."""
    group = state.group
    quick_trellis = cache(lambda: has_quick_trellis(group))

    def stand_in(form: Form) -> Form | None:
        lower = spanning_form(form)
        if lower.r - 1 > len(group.basis):
            return None  # it has more independent columns than the group has
        if symmetric and lower.r > histogram.MAX_DEGREE:
            return form  # no quicker method applies, and more columns could tie
        # The few images of a heavy word can be in reach when the enumerator is not.
        heavy = symmetric and lower.r == 2 and not _has_low_weight(lower)
        return form if heavy and not quick_trellis() else lower

    stand_ins = {form: stand_in(form) for form in forms}
    needed = sorted(set(filter(None, stand_ins.values())), key=lambda f: (-f.r, f.rows))
    routes = {
        r: cache(_of_degree(state, r, symmetric, list(some), no_limit))
        for r, some in groupby(needed, key=lambda form: form.r)
    }

    def value(form: Form) -> int:
        if (lower := stand_ins[form]) is None:
            return 0
        try:
            found = int(routes[lower.r](lower))
        except TooCostlyError as error:
            raise TooCostlyError(
                f"{excerpt(form.label)}: {error}; "
                f"{option('no_limit', of='evaluate')} lifts it"
            ) from None
        return from_span(form, lower, found, symmetric=symmetric)

    return value
