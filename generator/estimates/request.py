"""Write what is to be estimated as sums of forms, and refuse too large a request."""

from collections.abc import Sequence
from itertools import product

from generator.algebra.complete import all_degrees, wants_all
from generator.algebra.degrees import Degrees, degrees_phrase
from generator.algebra.diagrams import Diagram, Labelled, touched_rows
from generator.algebra.forms import Form
from generator.algebra.rings.all_states import Ring
from generator.algebra.rings.groups import CLIFFORD
from generator.algebra.selection import Selection, choose_labels
from generator.algebra.sizes import plural, spell
from generator.algebra.symmetric import image_count, images
from generator.algebra.unitary.sums import refuse_known_zeros
from generator.costs import estimates as costs
from generator.costs.units import Cost, spell_cost, spell_limit
from generator.errors import InputError, LimitError, TooCostlyError, excerpt
from generator.estimates.tables import MAX_QUBITS
from generator.formulas.tree import Node, walk
from generator.progress import Progress
from generator.spelling import option
from generator.values.combinations import (
    combinations,
    distinct_forms,
    term_count,
)
from generator.values.purities import POWERS
from generator.values.routes import dense_terms

MAX_FORMS = 50_000  # counting each image of a symmetric invariant
MAX_ROWS = 2_000_000  # in all of those forms together
MAX_TERMS = 5_000_000
MAX_ENTRIES = 100_000_000  # in the tables of the sums, at up to 12 bytes each
MAX_COVARIANCE = 2_000  # values; their matrix takes about 100 MB as text
MAX_DEGREE = 12  # beyond that, the sums over blocks would cancel too many digits

Sums = dict[str, list[tuple[float, Form]]]  # each key's forms, with their coefficients


def _ways_out() -> str:
    less = f"{option('on', ...)} or {option('select', ...)}"
    return f"ask for less with {less}, or pass {option('no_limit')}"


def check_count(count: int, noun: str, limit: int, no_limit: bool) -> None:
    """Raise LimitError if a count is over its limit. ``noun`` names what it counts."""
    if count > limit and not no_limit:
        raise LimitError(
            f"the estimate needs {spell(count)} {noun}, over the limit of {limit:,}; "
            + _ways_out()
        )


def check_entries(entries: int, no_limit: bool) -> None:
    """Refuse tables that need too much memory."""
    check_count(entries, "entries in its tables", MAX_ENTRIES, no_limit)


def check_covariance(values: int, no_limit: bool) -> None:
    """Refuse the covariance matrix of too many values."""
    if values > MAX_COVARIANCE and not no_limit:
        raise LimitError(
            f"{option('covariance')} takes up to {MAX_COVARIANCE:,} values, and here "
            f"are {values:,}; drop it, {_ways_out()}"
        )


def check_cost(cost: Cost, no_limit: bool) -> None:
    """Raise TooCostlyError if an estimate would take too long."""
    if cost > costs.MAX_ESTIMATE and not no_limit:
        raise TooCostlyError(
            f"the estimate needs about {spell_cost(cost)}, past "
            f"{spell_limit(costs.MAX_ESTIMATE)}; {_ways_out()}"
        )


def _check_reach(what: str, qubits: int, degree: int) -> None:
    """Raise LimitError for too many qubits or too high a degree, even with no_limit."""
    if qubits > MAX_QUBITS:
        raise LimitError(
            f"{what} acts on {spell(qubits)} qubits, and the limit for an estimate is "
            f"{MAX_QUBITS}; keep fewer with {option('on', ...)}"
        )
    if degree > MAX_DEGREE:
        raise LimitError(
            f"{what} has degree {spell(degree)}, and the limit for an estimate is "
            f"{MAX_DEGREE}"
        )


def _check_terms(sizes: list[tuple[int, int]], no_limit: bool) -> None:
    """Raise LimitError if some sums are too large. Each size is (terms, degree)."""
    check_count(sum(terms for terms, _ in sizes), "terms", MAX_TERMS, no_limit)
    check_cost(sum(costs.roughly(*each) for each in sizes), no_limit)


def _degree(label: Labelled) -> int:
    """Return the number of factors other than the identity. Each needs a shot."""
    return sum(set(column) != {"0"} for column in zip(*label.rows))


def _check_labels(labels: Sequence[Labelled], no_limit: bool) -> None:
    """Check the limits that can be read off the labels, before expanding diagrams."""
    for each in labels:
        _check_reach(excerpt(each.label), len(touched_rows(each)), _degree(each))
        if isinstance(each, Diagram):
            check_count(term_count(each), "terms", MAX_TERMS, no_limit)


def _check_forms(forms: list[Form], symmetric: bool, no_limit: bool) -> None:
    copies, sizes = 0, []
    for form in forms:
        own = image_count(form) if symmetric else 1
        copies += own
        sizes.append((own * form.relabellings, _degree(form)))
    check_count(copies, "forms", MAX_FORMS, no_limit)
    check_count(copies * forms[0].n, "rows of forms", MAX_ROWS, no_limit)
    _check_terms(sizes, no_limit)


def _check_degrees(n: int, degrees: Sequence[int], ring: Ring, no_limit: bool) -> None:
    _check_reach("the request", n if degrees[-1] > 1 else 0, degrees[-1])
    limit = None if no_limit else MAX_FORMS
    ring.plain.dimensions.checked_total(n, degrees, limit, advice=_ways_out())
    # The diagrams of a degree, and even its generators, need most of its monomials.
    _check_terms([(dense_terms(n, r), r) for r in degrees], no_limit)


def _all_degrees(n: int, ring: Ring, progress: Progress) -> Sequence[int]:
    """Return the degrees of all the generators, if those can be estimated."""
    if ring.group == CLIFFORD and n > 1:  # refused before their long search
        raise LimitError(
            f"the generators on {plural(n, 'qubit')} go on past degree {MAX_DEGREE}, "
            f"the limit for an estimate; give degrees, as in {option('r', '1-4')}"
        )
    return all_degrees(ring, n, progress)


def form_sums(
    n: int,
    r: Degrees | None,
    select: Selection | None,
    fundamental: bool,
    ring: Ring,
    no_limit: bool,
    progress: Progress,
) -> Sums:
    """Map each label of some degrees, or of a selection, to its sum of plain forms."""
    if wants_all(n, r, ring, fundamental=fundamental, select=select):
        r = _all_degrees(n, ring, progress)
    _, degrees, labels = choose_labels(n, r, select, ring.group)
    symmetric = ring.symmetric
    if labels is None:
        _check_degrees(n, degrees, ring, no_limit)
        find = ring.generators if fundamental else ring.basis
        labels = list(find(n, degrees, no_limit, progress))
        if not labels:
            raise InputError(
                f"there is no fundamental invariant of {degrees_phrase(degrees)} on "
                f"{plural(n, 'qubit')}, so nothing to estimate"
            )
    else:
        _check_labels(labels, no_limit)
        refuse_known_zeros(labels, symmetric)
    every = combinations(labels, symmetric, no_limit)
    forms = distinct_forms(every.values())
    if select is not None:
        _check_forms(forms, symmetric, no_limit)
    plain = {form: images(form) if symmetric else ((1, form),) for form in forms}
    return {
        label: [(c * sign, each) for c, form in summands for sign, each in plain[form]]
        for label, summands in every.items()
    }


def check_formula(key: str, tree: Node) -> None:
    """Raise LimitError if a label in a formula is past a limit that always holds."""
    for node in walk(tree):
        if node.kind in ("label", "sym"):
            _check_reach(key, len(touched_rows(node.value)), _degree(node.value))


def check_sums(sums: Sums, no_limit: bool) -> None:
    """Refuse the sums of some quantities, if they are too large."""
    for key, summands in sums.items():
        for _, form in summands:
            _check_reach(key, len(touched_rows(form)), _degree(form))
    if forms := distinct_forms(sums.values()):
        _check_forms(forms, False, no_limit)


def purity_sums(n: int, names: Sequence[str], no_limit: bool) -> Sums:
    """Return the sums for the purities: those of x_w**2 or x_w**4, over 2**n."""
    keys = list(POWERS) if "magic" in names else ["purity"]
    _check_reach("the purity", n, 0)
    _check_terms([(4**n, POWERS[key]) for key in keys], no_limit)
    return {
        key: [
            (0.5**n, Form(rows))
            for rows in product(["0" * POWERS[key], "1" * POWERS[key]], repeat=n)
        ]
        for key in keys
    }
