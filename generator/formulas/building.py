"""Expand the quantities that a user asks for, as generated files need them."""

from collections.abc import Iterable
from fractions import Fraction
from math import gcd, lcm

from generator.algebra.basis import check_shape
from generator.algebra.fields import unchecked
from generator.algebra.forms import Form
from generator.algebra.polynomials import (
    MAX_MONOMIALS,
    Polynomial,
    expand_sum,
    summed_monomials,
)
from generator.algebra.quantities import Quantities, Quantity
from generator.algebra.qubits import check_qubits
from generator.algebra.sizes import spell
from generator.algebra.unitary.sums import Summands
from generator.errors import InputError, LimitError
from generator.formulas.decomposition import size_of
from generator.formulas.definitions import (
    Asked,
    Definitions,
    ask,
    check_definitions,
    check_quantities,
)
from generator.formulas.expansion import Products
from generator.formulas.formula import Formula, about
from generator.formulas.named import NAMED
from generator.formulas.rings import Forms, label_of
from generator.log import explain
from generator.progress import Progress
from generator.spelling import option

MAX_CODED = 500_000  # monomials that code spells out; a function that long takes 2 GB
MAX_DIGITS = 25  # of a number in generated code, where two must fit one line


def common_factor(numbers: Iterable[Fraction]) -> Fraction:
    """Return the largest positive number of which all are whole multiples.

    >>> common_factor([Fraction(3, 2), Fraction(-9, 4)])
    Fraction(3, 4)
    """
    tops, bottoms = zip(*(each.as_integer_ratio() for each in numbers))
    return Fraction(gcd(*tops), lcm(*bottoms))


def _in_integers(forms: Forms) -> tuple[Fraction, Summands]:
    """Split a sum into a factor and a sum with coprime integers, the first positive."""
    scale = common_factor(forms.values()) * (1 if forms[min(forms)] > 0 else -1)
    return scale, tuple((int(forms[k] / scale), Form(k)) for k in sorted(forms))


def _products(formula: Formula) -> list[tuple[Fraction, tuple[Summands, ...]]]:
    """Return a formula as code computes it: terms of a number times sums of forms.

    The terms with only one such sum are merged into one term.
    """
    expansion, one = formula.expansion, formula.expansion.ring.one
    terms: list[tuple[Fraction, list[Forms]]] = []
    to_join: Products = []
    for c, parts in formula.products:
        # A constant cannot stand in a sum of forms, so its product is multiplied out.
        if len(parts) < 2 or any(one in part for part in parts):
            to_join.append((c, parts))
        else:
            terms.append((c, list(parts)))
    rest = expansion.multiplied_out(to_join)
    constant = rest.pop(one, 0)
    if rest:
        terms.append((Fraction(1), [rest]))
    if constant:
        terms.append((Fraction(constant), []))
    found = []
    for c, factors in terms:
        split = list(map(_in_integers, factors))
        for scale, _ in split:
            c *= scale
        found.append((c, tuple(summands for _, summands in split)))
    return found


def _check_digits(numbers: Iterable[Fraction | int]) -> None:
    if any(max(map(abs, k.as_integer_ratio())) >= 10**MAX_DIGITS for k in numbers):
        raise LimitError(
            f"its code would need numbers of over {MAX_DIGITS} digits, which is the "
            "limit; write its decimals as short fractions, or leave out a large factor"
        )


def _quantity(label: str, formula: Formula) -> Quantity:
    forms, products = dict(formula.forms), _products(formula)
    coefficients = {label_of(rows): c for rows, c in forms.items()}
    below = common_factor(forms.values()).denominator
    constant = forms.pop(formula.expansion.ring.one, 0)
    summands = [(int(c * below), Form(rows)) for rows, c in forms.items()]
    terms = (((), int(constant * below)),) * bool(constant) + expand_sum(summands).terms
    scale = common_factor(c for c, _ in products)
    _check_digits([scale, *(c / scale for c, _ in products), *(c for _, c in terms)])
    _check_digits(c for _, parts in products for part in parts for c, _ in part)
    polynomial = unchecked(Polynomial, n=formula.n, terms=terms)
    unitary = formula.turned_qubit is None
    return Quantity(
        label, formula.text, unitary, coefficients, polynomial, below, tuple(products)
    )


def _monomials(forms: Forms) -> int:
    return summed_monomials((1, Form(rows)) for rows in forms if rows[0])


def choose_quantities(
    n: int | None,
    quantity: str | Iterable[str] | None,
    define: Definitions | None,
    cut: int | Iterable[int] | None,
    *,
    unitary: bool = False,
    no_limit: bool,
) -> Asked:
    """Check the options that choose quantities, and return the formulas asked for."""
    names, texts = check_quantities(quantity), check_definitions(define, n, no_limit)
    if n is None:
        n = next(filter(None, (NAMED[name].qubits for name in names)), None)
    n = size_of(texts.values(), n)
    check_shape(n, 1)
    qubits = None if cut is None else check_qubits(cut, n, "cut")
    options = {"unitary": unitary, "no_limit": no_limit, "only_formulas": True}
    return ask(names, texts, range(n), qubits, **options)


def build_quantities(asked: Asked, no_limit: bool, progress: Progress) -> Quantities:
    """Expand the formulas that were asked for, after checking the size limits."""
    monomials = coded = 0
    for key, formula in asked.formulas.items():
        with about(key):
            if not any(rows[0] for rows in formula.forms):
                value = sum(formula.forms.values())
                raise InputError(f"it is always {value}, so there is nothing to write")
        monomials += _monomials(formula.forms)
        parts = {id(part): part for _, own in formula.products for part in own}
        coded += sum(map(_monomials, parts.values()))
        for count, limit, what in (
            (monomials, MAX_MONOMIALS, "when multiplied out"),
            (coded, MAX_CODED, "in their code"),
        ):
            if count > limit and not no_limit:
                raise LimitError(
                    f"the quantities have at least {spell(count)} monomials {what}, "
                    f"over the limit of {limit:,}; `evaluate` needs no monomials, and "
                    f"{option('no_limit')} lifts the limit"
                )
    explain(f"quantities: {len(asked.formulas):,}, monomials: {spell(monomials)}")
    members = []
    for key, formula in progress(asked.formulas.items(), desc="expanding"):
        with about(key):
            members.append(_quantity(key, formula))
    return Quantities(asked.n, tuple(members), asked.defined, asked.names, asked.cut)
