"""What is to be estimated, as sums of forms. A request too large is refused here."""

from collections.abc import Iterable, Sequence
from itertools import product

from generator.algebra.basis import choose_size
from generator.algebra.degrees import Degrees
from generator.algebra.dimensions import checked_total
from generator.algebra.enumeration import enumerate_forms
from generator.algebra.forms import Form, touched_qubits
from generator.algebra.sizes import spell
from generator.algebra.symmetric import image_count, images, refuse_if_known_zero
from generator.costs import estimates as costs
from generator.costs.units import Cost, spell_cost, spell_limit
from generator.errors import LimitError, TooCostlyError, excerpt
from generator.estimates.tables import MAX_QUBITS
from generator.spelling import option
from generator.values.evaluation import dense_terms
from generator.values.quantities import POWERS

MAX_FORMS = 50_000  # counting each image of a symmetric invariant
MAX_ROWS = 2_000_000  # in all of those forms together
MAX_TERMS = 5_000_000
MAX_DEGREE = 12  # beyond that, the sums over blocks would cancel too many digits

Sums = dict[str, list[tuple[float, Form]]]  # each key's forms, with their coefficients


def _ways_out() -> str:
    less = f"{option('on', ...)} or {option('select', ...)}"
    return f"ask for less with {less}, or pass {option('no_limit')}"


def check_count(count: int, noun: str, limit: int, no_limit: bool) -> None:
    """Refuse too many of something."""
    if count > limit and not no_limit:
        raise LimitError(
            f"the estimate needs {spell(count)} {noun}, over the limit of {limit:,}; "
            + _ways_out()
        )


def check_cost(cost: Cost, no_limit: bool) -> None:
    """Refuse too much work."""
    if cost > costs.MAX_ESTIMATE and not no_limit:
        raise TooCostlyError(
            f"the estimate needs about {spell_cost(cost)}, past "
            f"{spell_limit(costs.MAX_ESTIMATE)}; {_ways_out()}"
        )


def _check_reach(what: str, qubits: int, degree: int) -> None:
    """Refuse what no option allows."""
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
    """Refuse by some numbers of terms, each with its degree."""
    check_count(sum(terms for terms, _ in sizes), "terms", MAX_TERMS, no_limit)
    check_cost(sum(costs.roughly(*each) for each in sizes), no_limit)


def _check_selection(forms: list[Form], symmetric: bool, no_limit: bool) -> None:
    copies, sizes = 0, []
    for form in forms:
        qubits = len(touched_qubits(form))
        degree = sum(map(bool, form.columns))  # the identity needs no shot
        _check_reach(excerpt(form.label), qubits, degree)
        refuse_if_known_zero(form, symmetric=symmetric)
        own = image_count(form) if symmetric else 1
        copies += own
        sizes.append((own * form.relabellings, degree))
    check_count(copies, "forms", MAX_FORMS, no_limit)
    check_count(copies * forms[0].n, "rows of forms", MAX_ROWS, no_limit)
    _check_terms(sizes, no_limit)


def _check_degrees(n: int, degrees: Sequence[int], no_limit: bool) -> None:
    _check_reach("the request", n if degrees[-1] > 1 else 0, degrees[-1])
    checked_total(n, degrees, None if no_limit else MAX_FORMS, advice=_ways_out())
    _check_terms([(dense_terms(n, r), r) for r in degrees], no_limit)


def form_sums(
    n: int,
    r: Degrees | None,
    select: Iterable[str | Form] | None,
    symmetric: bool,
    no_limit: bool,
) -> Sums:
    """Whole degrees or a selection, by label."""
    _, degrees, forms = choose_size(n, r, select)
    if forms is None:
        _check_degrees(n, degrees, no_limit)
        forms = list(enumerate_forms(n, degrees, symmetric=symmetric))
    else:
        _check_selection(forms, symmetric, no_limit)
    return {f.label: list(images(f) if symmetric else [(1, f)]) for f in forms}


def purity_sums(n: int, names: Sequence[str], no_limit: bool) -> Sums:
    """The purities that some quantities need: sums of x_w**2 or x_w**4, over 2**n."""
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
