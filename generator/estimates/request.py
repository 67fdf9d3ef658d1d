"""What is to be estimated, as sums of forms. A request too large is refused here."""

from collections.abc import Iterable, Sequence
from itertools import product

from generator.algebra.basis import choose_size
from generator.algebra.degrees import Degrees
from generator.algebra.dimensions import checked_total
from generator.algebra.enumeration import enumerate_forms
from generator.algebra.forms import Form
from generator.algebra.sizes import spell
from generator.algebra.symmetric import image_count, images, require_nonzero
from generator.costs.budget import attempt
from generator.errors import LimitError, TooCostlyError, excerpt
from generator.estimates.tables import MAX_QUBITS
from generator.spelling import option
from generator.values.evaluation import dense_terms

MAX_FORMS = 50_000  # counting each image of a symmetric invariant
MAX_ROWS = 2_000_000  # in all of those forms together
MAX_TERMS = 5_000_000
MAX_FACTORS = 12  # beyond that, the sums over blocks would cancel too many digits

Sums = dict[str, list[tuple[float, Form]]]  # each key's forms, with their coefficients

_POWERS = {"purity": 2, "stabilizer_purity": 4}


def over(amount: str, limit: str) -> TooCostlyError:
    """The refusal of an amount that is over a limit."""
    return TooCostlyError(f"{amount}, over {limit}; {_ways_out()}")


def _ways_out() -> str:
    less = f"{option('on', ...)} or {option('select', ...)}"
    return f"ask for less with {less}, or pass {option('no_limit')}"


def _check(count: int, noun: str, limit: int, no_limit: bool) -> None:
    if count > limit and not no_limit:
        raise over(f"the request has {spell(count)} {noun}", f"the limit of {limit:,}")


def _check_reach(what: str, qubits: int, factors: int) -> None:
    """Refuse what no option allows."""
    if qubits > MAX_QUBITS:
        raise LimitError(
            f"{what} acts on {spell(qubits)} qubits, and an estimate on at most "
            f"{MAX_QUBITS}; keep fewer with {option('on', ...)}"
        )
    if factors > MAX_FACTORS:
        raise LimitError(
            f"{what} has {spell(factors)} factors other than the identity, and an "
            f"estimate at most {MAX_FACTORS}"
        )


def _selected(forms: list[Form], symmetric: bool, no_limit: bool) -> None:
    for form in forms:
        qubits = sum(1 for row in form.rows if row.strip("0"))
        _check_reach(excerpt(form.label), qubits, sum(map(bool, form.columns)))
        # Past the limit, a plain value is right either way, as in `evaluate`.
        with attempt("telling whether the form is zero"):
            require_nonzero(form, symmetric=symmetric)
    copies = [image_count(form) if symmetric else 1 for form in forms]
    terms = sum(form.relabellings * k for form, k in zip(forms, copies))
    _check(sum(copies), "forms", MAX_FORMS, no_limit)
    _check(sum(copies) * forms[0].n, "rows in its forms", MAX_ROWS, no_limit)
    _check(terms, "terms", MAX_TERMS, no_limit)


def _whole(n: int, degrees: Sequence[int], no_limit: bool) -> None:
    r = degrees[-1]
    _check_reach(f"degree {spell(r)}", n if r > 1 else 0, r)
    checked_total(n, degrees, None if no_limit else MAX_FORMS, advice=_ways_out())
    _check(sum(dense_terms(n, r) for r in degrees), "terms", MAX_TERMS, no_limit)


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
        _whole(n, degrees, no_limit)
        forms = list(enumerate_forms(n, degrees, symmetric=symmetric))
    else:
        _selected(forms, symmetric, no_limit)
    return {f.label: list(images(f) if symmetric else [(1, f)]) for f in forms}


def purity_sums(n: int, names: Sequence[str], no_limit: bool) -> Sums:
    """The purities that some quantities need: sums of x_w**2 or x_w**4, over 2**n."""
    keys = list(_POWERS) if "magic" in names else ["purity"]
    _check_reach("the purity", n, 0)
    _check(4**n * len(keys), "terms", MAX_TERMS, no_limit)
    return {
        key: [
            (0.5**n, Form(rows))
            for rows in product(["0" * _POWERS[key], "1" * _POWERS[key]], repeat=n)
        ]
        for key in keys
    }
