"""Evaluate forms and diagrams, choosing the quickest method for each request."""

from collections.abc import Sequence
from itertools import permutations
from math import comb
from typing import Any

from generator.algebra.basis import MAX_DEGREE
from generator.algebra.diagrams import (
    Diagram,
    Labelled,
)
from generator.algebra.forms import Form
from generator.algebra.listing import enumerate_forms, enumerate_labels
from generator.algebra.rings.all_states import Ring
from generator.algebra.sizes import spell
from generator.algebra.symmetric import image_count, images
from generator.log import explain
from generator.progress import Progress
from generator.spelling import option
from generator.states.dense import DenseState, State
from generator.states.stabilizer import StabilizerState
from generator.values import histogram
from generator.values.combinations import (
    combinations,
    distinct_forms,
)
from generator.values.contractions import (
    choose_contractions,
    contracted,
)
from generator.values.limits import MAX_FORMS, check_images, over
from generator.values.quantities import Held
from generator.values.rounding import significant_values
from generator.values.selections import Value, Values, stabilizer_values
from generator.values.signed_sums import SignedSums

MAX_VALUES = 5_000_000
MAX_TERMS = 3_000_000_000
_LONG_TERM = 32  # factors; past that, the limit on terms falls in proportion


def dense_terms(n: int, r: int) -> int:
    """Estimate the terms in a whole degree: one monomial in 4**n is admissible."""
    return int(comb(r + 4**n - 1, r) // 4**n)


def with_images(value: Values, symmetric: bool) -> Values:
    """Return a function that sums ``value`` over a form's images, if ``symmetric``.

    Otherwise return ``value`` itself. The values must be those of a dense state.
    """

    def total(form: Form) -> Value:
        # A long form on few qubits is quicker to evaluate than to make canonical.
        if form.n > 4 or form.r < 5:
            return sum(sign * value(image) for sign, image in images(form))
        # Each image is met equally often among the orders of the rows.
        orders = sorted(set(permutations(form.rows)))
        whole = sum(value(Form(rows)) for rows in orders)
        return whole * image_count(form) / len(orders)

    return total if symmetric else value


def _on_forms(
    state: State, forms: list[Form], symmetric: bool, no_limit: bool, progress: Progress
) -> dict[str, Value]:
    r = forms[0].r
    if isinstance(state, DenseState):
        copies = [image_count(form) if symmetric else 1 for form in forms]
        if symmetric:
            check_images(sum(copies), state.n, no_limit)
        terms = sum(form.relabellings * k for form, k in zip(forms, copies))
        limit = MAX_TERMS * min(r, _LONG_TERM) // r
        if terms > limit and not no_limit:
            raise over(f"the selection has {spell(terms)} terms", limit)
        explain(f"degree {r}: sums over the Pauli coordinates, {spell(terms)} terms")
        value = with_images(SignedSums(state.x, state.n), symmetric)
    else:
        value = stabilizer_values(state, forms, symmetric, no_limit)
    return {form.label: value(form) for form in progress(forms, desc="evaluating")}


def _on_labels(
    state: State,
    labels: Sequence[Labelled],
    symmetric: bool,
    no_limit: bool,
    progress: Progress,
) -> dict[str, Value]:
    """Evaluate forms and diagrams of one degree, computing each shared form once."""
    direct: list[Diagram] = []
    if isinstance(state, DenseState):
        diagrams = [each for each in labels if isinstance(each, Diagram)]
        direct = choose_contractions(diagrams, symmetric, no_limit)
    skipped = set(direct)
    sums = combinations([k for k in labels if k not in skipped], symmetric, no_limit)
    forms = distinct_forms(sums.values())
    known = _on_forms(state, forms, symmetric, no_limit, progress) if forms else {}
    values = {
        label: sum(c * known[form.label] for c, form in summands)
        for label, summands in sums.items()
    }
    if direct and isinstance(state, DenseState):
        for each in progress(direct, desc="contracting"):
            values[each.label] = contracted(state, each, symmetric)
    return {each.label: values[each.label] for each in labels}


def _whole_degree(
    state: State,
    r: int,
    symmetric: bool,
    nonzero: bool,
    no_limit: bool,
    progress: Progress,
) -> dict[str, Value]:
    n, select = state.n, option("select", ...)

    def check(limit: int, advice: str, *, symmetric: bool) -> None:
        advice = f"use {advice}, or pass {option('no_limit')}"
        dimensions = Ring(symmetric=symmetric).dimensions
        dimensions.checked(n, r, None if no_limit else limit, advice=advice)

    if r > MAX_DEGREE and not no_limit:
        raise over(f"the degree is {spell(r)}", MAX_DEGREE)
    if isinstance(state, DenseState):
        check(MAX_FORMS, select, symmetric=False)
        if (terms := dense_terms(n, r)) > MAX_TERMS and not no_limit:
            raise over(
                f"degree {r} on {n} qubits has about {spell(terms)} terms", MAX_TERMS
            )
    elif symmetric and r == 2:
        forms = list(enumerate_forms(n, r, symmetric=True))
        return _on_forms(state, forms, symmetric, no_limit, progress)
    elif histogram.histogram_entries(state.group, r) <= (
        histogram.MAX_ENTRIES_LIFTED if no_limit else histogram.MAX_ENTRIES
    ):
        if not nonzero:
            check(
                MAX_FORMS if symmetric else MAX_VALUES,
                f"{option('nonzero')} or {select}",
                symmetric=symmetric,
            )
        explain(f"all of degree {r}: {histogram.METHOD}")
        table = histogram.Histogram(state.group, r, symmetric=symmetric)
        zeros = () if nonzero else enumerate_labels(n, r, symmetric=symmetric)
        values: dict[str, Value] = dict.fromkeys(progress(zeros, desc="listing"), 0)
        values.update(table.nonzero(None if no_limit else MAX_VALUES))
        return values
    else:
        tuples = f"2^{len(state.generators) * (r - 1)}"
        check(
            MAX_FORMS,
            f"{select} (the group has {tuples} tuples to sort)",
            symmetric=False,
        )
    forms = list(progress(enumerate_forms(n, r, symmetric=symmetric), desc="listing"))
    return _on_forms(state, forms, symmetric, no_limit, progress)


def plain_values(
    state: State,
    degrees: Sequence[int],
    labels: Sequence[Labelled] | None,
    ring: Ring,
    nonzero: bool,
    no_limit: bool,
    progress: Progress,
) -> dict[str, Value]:
    symmetric = ring.symmetric
    # A degree whose basis is all the forms has quicker routes than a list of labels.
    whole = set(filter(ring.has_all_forms, degrees if labels is None else ()))
    if labels is None and (others := sorted(set(degrees) - whole)):
        labels = list(ring.basis(state.n, others, no_limit, progress))

    def of_degree(r: int) -> dict[str, Value]:
        if r not in whole:
            chosen = [each for each in labels or () if each.r == r]
            return _on_labels(state, chosen, symmetric, no_limit, progress)
        table = _whole_degree(state, r, symmetric, nonzero, no_limit, progress)
        return ring.group.renamed(table)

    # The highest degree comes first, so that a refusal comes early.
    values, *higher = reversed([of_degree(each) for each in reversed(degrees)])
    for table in higher:
        values |= table
    if not nonzero:
        return values
    if isinstance(state, DenseState):
        return significant_values(state, values, symmetric)
    # Millions of values are not copied for nothing.
    return values if all(values.values()) else {k: v for k, v in values.items() if v}


def label_values(
    held: Held,
    labels: Sequence[Labelled],
    symmetric: bool,
    no_limit: bool,
    progress: Progress,
) -> dict[str, Any]:
    """Return the values of some forms and diagrams, of any degrees."""
    if isinstance(held, DenseState | StabilizerState):
        degrees = sorted({each.r for each in labels})
        return plain_values(
            held, degrees, labels, Ring(symmetric=symmetric), False, no_limit, progress
        )
    from generator.values.exact_sums import exact_values

    explain("exact sums in SymPy, since the coordinates are exact or hold symbols")
    return exact_values(held, labels, symmetric, no_limit, progress)
