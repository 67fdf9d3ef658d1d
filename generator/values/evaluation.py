"""The values of invariants on a state, each request by the quickest route to it."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import permutations
from math import comb
from typing import Any

from generator.algebra.basis import MAX_DEGREE
from generator.algebra.complete import wants_all
from generator.algebra.degrees import Degrees
from generator.algebra.diagrams import (
    SAME_AS_FORMS,
    Diagram,
    Labelled,
    in_letters,
)
from generator.algebra.dimensions import checked_dimension, checked_total
from generator.algebra.enumeration import enumerate_forms, enumerate_labels
from generator.algebra.forms import Form
from generator.algebra.fundamental import all_degrees, fundamental_forms
from generator.algebra.qubits import check_qubits
from generator.algebra.selection import Selection, choose_labels
from generator.algebra.sizes import spell
from generator.algebra.symmetric import image_count, images
from generator.costs import values as costs
from generator.costs.budget import explain_choice
from generator.errors import InputError
from generator.formulas.definitions import Asked, Definitions, wants_quantities
from generator.log import explain
from generator.progress import Progress, silent
from generator.readers.conversion import as_state, symbolic_entries
from generator.spelling import option
from generator.states.dense import DenseState, State
from generator.states.marginals import kept_coordinates, marginal
from generator.states.stabilizer import StabilizerState
from generator.values import histogram
from generator.values.combinations import (
    combinations,
    distinct_forms,
    refuse_known_zeros,
)
from generator.values.contractions import (
    choose_contractions,
    contracted,
)
from generator.values.limits import MAX_FORMS, check_images, over
from generator.values.quantities import Held, ask_of_input, quantity_values
from generator.values.rounding import significant_values
from generator.values.selections import Value as Value
from generator.values.selections import Values, stabilizer_values
from generator.values.signed_sums import SignedSums

MAX_VALUES = 5_000_000
MAX_TERMS = 3_000_000_000
MAX_EXACT_FORMS = 50_000
_LONG_TERM = 32  # factors; past that, the limit on terms falls in proportion


def dense_terms(n: int, r: int) -> int:
    """About how many terms a whole degree has: one monomial in 4**n is admissible."""
    return int(comb(r + 4**n - 1, r) // 4**n)


def with_images(value: Values, symmetric: bool) -> Values:
    """From the plain values on a dense state to the symmetric ones, if asked for."""

    def total(form: Form) -> Value:
        if not costs.all_orders_win(form.n, form.r):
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
        cost = costs.dense_sums(terms, r, sum(copies))
        explain_choice(f"degree {r}", {"sums over the Pauli coordinates": cost})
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
    """Forms and diagrams of one degree. A form that several share is evaluated once."""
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
        checked_dimension(
            n, r, None if no_limit else limit, advice=advice, symmetric=symmetric
        )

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
    elif (entries := histogram.histogram_entries(state.group, r)) <= (
        histogram.MAX_ENTRIES_LIFTED if no_limit else histogram.MAX_ENTRIES
    ):
        if not nonzero:
            check(
                MAX_FORMS if symmetric else MAX_VALUES,
                f"{option('nonzero')} or {select}",
                symmetric=symmetric,
            )
        explain_choice(
            f"all of degree {r}", {histogram.METHOD: costs.histogram(entries)}
        )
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


def listed(
    n: int,
    degrees: Sequence[int],
    symmetric: bool,
    unitary: bool,
    no_limit: bool,
    progress: Progress,
    *,
    fundamental: bool = False,
) -> list[Labelled]:
    """The basis of some degrees, or their generators."""
    find = fundamental_forms if fundamental else enumerate_forms
    options = {"symmetric": symmetric, "unitary": unitary, "no_limit": no_limit}
    return list(find(n, degrees, **options, progress=progress))


def _plain_values(
    state: State,
    degrees: Sequence[int],
    labels: Sequence[Labelled] | None,
    symmetric: bool,
    unitary: bool,
    nonzero: bool,
    no_limit: bool,
    progress: Progress,
) -> dict[str, Value]:
    # In low degrees the diagrams are the forms, so only the others need to be chosen.
    whole = set(degrees if labels is None else ())
    if unitary and (high := sorted(r for r in whole if r > SAME_AS_FORMS)):
        whole -= set(high)
        labels = listed(state.n, high, symmetric, unitary, no_limit, progress)

    def of_degree(r: int) -> dict[str, Value]:
        if r not in whole:
            chosen = [each for each in labels or () if each.r == r]
            return _on_labels(state, chosen, symmetric, no_limit, progress)
        table = _whole_degree(state, r, symmetric, nonzero, no_limit, progress)
        return {in_letters(k): v for k, v in table.items()} if unitary else table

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


def _label_values(
    held: Held,
    labels: Sequence[Labelled],
    symmetric: bool,
    no_limit: bool,
    progress: Progress,
) -> dict[str, Any]:
    """Return the values of some forms and diagrams, of any degrees."""
    if isinstance(held, DenseState | StabilizerState):
        degrees = sorted({each.r for each in labels})
        return _plain_values(
            held, degrees, labels, symmetric, False, False, no_limit, progress
        )
    from generator.values.exact_sums import exact_values

    explain("exact sums in SymPy, since the coordinates are exact or hold symbols")
    return exact_values(held, labels, symmetric, no_limit, progress)


def on_state(
    held: Held,
    asked: Asked,
    *,
    nonzero: bool = False,
    exact: bool = False,
    no_limit: bool,
    progress: Progress = silent,
) -> dict[str, Any]:
    """Return the values of some quantities."""
    of_labels = partial(_label_values, held, no_limit=no_limit, progress=progress)
    return quantity_values(
        held, asked, of_labels, nonzero=nonzero, exact=exact, no_limit=no_limit
    )


def check_forms_request(r: object, select: object, fundamental: bool) -> None:
    """Refuse a request for nothing, or for the generators among a selection."""
    degree, forms = option("r", ...), option("select", ...)
    if r is None and select is None:
        named = f"{option('quantity', ...)} or {option('define', ...)}"
        raise InputError(f"give {degree}, or choose forms with {forms}, or {named}")
    if fundamental and select is not None:
        raise InputError(
            f"{option('fundamental')} goes with {degree}, not with {forms}"
        )


def _read(
    value: Any, exact: bool, on: Iterable[int] | None
) -> tuple[int, Sequence[int], Held]:
    """Return the number of qubits, those that are kept, and the state of those."""
    if (entries := symbolic_entries(value)) is not None:
        from generator.states.exact import exact_coordinates

        x = exact_coordinates(entries)
        n = len(x).bit_length() // 2
        kept = range(n) if on is None else check_qubits(on, n)
        return n, kept, tuple(kept_coordinates(x, kept))
    state = as_state(value, exact=exact)
    n = state.n
    kept = range(n) if on is None else check_qubits(on, n)
    state = marginal(state, kept)
    if not exact or not isinstance(state, DenseState):
        return n, kept, state
    if state.exact is None:
        raise InputError("this state holds only floats; read it with exact=True")
    return n, kept, state.exact


def evaluate(
    state: Any,
    r: Degrees | None = None,
    *,
    select: Selection | None = None,
    quantity: str | Iterable[str] | None = None,
    define: Definitions | None = None,
    cut: int | Iterable[int] | None = None,
    on: Iterable[int] | None = None,
    fundamental: bool = False,
    symmetric: bool = False,
    unitary: bool = False,
    nonzero: bool = False,
    exact: bool = False,
    no_limit: bool = False,
    progress: Progress = silent,
) -> dict[str, Any]:
    """The values of invariants on a state or code.

    Parameters
    ----------
    state
        Anything that ``as_state`` takes.
    r
        A degree, or several, such as ``3``, ``"1-6"`` or ``[2, 4]``. With
        ``fundamental``, ``"all"`` gives every generator of one or two qubits.
    select
        Labels, forms or diagrams, in place of whole degrees.
    quantity
        In place of forms, any of ``"purity"``, ``"magic"``, ``"sectors"``,
        ``"moments"``, ``"pt_moments"``, ``"det_pt"``, ``"tangle"`` and ``"kempe"``.
        Most give several keys, which docs/quantities.md lists.
    define
        Quantities of your own: a dict from a name to a formula such as
        ``"det(pt(rho, 1))"``, to a SymPy polynomial, or to a result of ``decompose``.
    cut
        The qubits that ``"pt_moments"`` transposes, numbered as in the state.
    on
        The qubits to keep, counted from 0. Labels have a row for each, in this order,
        and formulas number them from 0.
    fundamental
        Keep only the minimal generators of each degree.
    symmetric
        Sum each form over the permutations of the qubits.
    unitary
        Give the local unitary invariants, whose labels are diagrams. A selected label
        with letters needs no such option.
    nonzero
        Leave out the values that are 0, or that the input's rounding could explain.
    exact
        Give SymPy's numbers for a dense state, and for the quantities of a code.
    no_limit
        Lift the limits on time and memory.
    progress
        Wraps long loops, as ``tqdm.tqdm`` does.

    Returns
    -------
    dict
        Each label with its value: an integer for stabilizer input, a float for a dense
        state, and a closed form for an array with SymPy symbols. A quantity has its
        name as its key, and may be a float for stabilizer input too.

    Examples
    --------
    >>> evaluate(["XX", "ZZ"], 2)
    {'00/00': 1, '00/11': 0, '11/00': 0, '11/11': 3}
    >>> evaluate([1, 0, 0, 0], select=["11/00"])
    {'11/00': 1.0}
    >>> evaluate(["XX", "ZZ"], "2-4", unitary=True, fundamental=True, nonzero=True)
    {'aa/aa': 3, 'aaa/aaa': -6, 'aabb/abab': 3}
    >>> evaluate("(|001> + |010> + |100>)/sqrt(3)", select=["11/11/11"], exact=True)
    {'11/11/11': 11/3}
    >>> evaluate(["XXX", "ZZI", "IZZ"], quantity="purity", on=[0, 2])
    {'purity': 0.5, 'renyi_entropy': 1.0}
    >>> evaluate(["XX", "ZZ"], define={"witness": "det(pt(rho, 1))"})
    {'witness': -0.0625}
    """
    size, kept, held = _read(state, exact, on)
    n = len(kept)
    if wants_quantities(r, select, quantity, define, cut, fundamental):
        asked = ask_of_input(quantity, define, cut, size, kept, unitary, no_limit)
        options = {"nonzero": nonzero, "exact": exact, "no_limit": no_limit}
        return on_state(held, asked, **options, progress=progress)
    check_forms_request(r, select, fundamental)
    if wants_all(n, r, fundamental=fundamental, symmetric=symmetric, unitary=unitary):
        r = all_degrees(n, progress)
    _, degrees, labels = choose_labels(n, r, select, unitary=unitary)
    refuse_known_zeros(labels or (), symmetric)
    if fundamental:
        labels = listed(
            n, degrees, symmetric, unitary, no_limit, progress, fundamental=True
        )
    if isinstance(held, DenseState | StabilizerState):
        return _plain_values(
            held, degrees, labels, symmetric, unitary, nonzero, no_limit, progress
        )
    if labels is None:
        limit = None if no_limit else MAX_EXACT_FORMS
        advice = f"use {option('select', ...)}, or pass {option('no_limit')}"
        checked_total(n, degrees, limit, advice=advice, unitary=unitary)
        labels = listed(n, degrees, symmetric, unitary, no_limit, progress)
    values = _label_values(held, labels, symmetric, no_limit, progress)
    return {label: v for label, v in values.items() if v != 0 or not nonzero}
