"""Evaluate invariants exactly, on coordinates that are SymPy expressions.

SymPy is slow, so NumPy counts the equal products, and SymPy forms each only once.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from math import comb
from typing import Any

import numpy as np
import sympy

from generator.algebra.diagrams import Labelled
from generator.algebra.forms import Form
from generator.algebra.sizes import spell
from generator.algebra.symmetric import image_count
from generator.algebra.term_tables import term_blocks
from generator.progress import Progress
from generator.states.exact import simplified
from generator.values.combinations import combinations, plain_summands
from generator.values.limits import over

MAX_TERMS = 50_000_000
MAX_PRODUCTS = 500_000


class _ExactSums:
    """Evaluates combinations of forms at one point x."""

    def __init__(self, x: Sequence[Any]) -> None:
        signs = [0 if v == 0 else -1 if v.could_extract_minus_sign() else 1 for v in x]
        numbers: dict[Any, int] = {}
        sizes = [numbers.setdefault(v * s, len(numbers)) for v, s in zip(x, signs)]
        self._signs, self._numbers = np.array(signs), np.array(sizes)
        self._sizes, self._simplified = list(numbers), cache(simplified)

    def most_products(self, form: Form, summands: int) -> int:
        """Return a bound on the products that SymPy must form for one invariant."""
        distinct = comb(len(self._sizes) + form.r - 1, form.r)
        return min(form.relabellings * summands, distinct)

    def __call__(self, summands: Sequence[tuple[int, Form]]) -> Any:
        products: Counter[tuple[int, ...]] = Counter()
        for coefficient, form in summands:
            for positions, signs in term_blocks(form.rows):
                weights = self._signs[positions].prod(axis=0) * signs
                factors = np.sort(self._numbers[positions[:, weights != 0]], axis=0)
                kinds, which = np.unique(factors, axis=1, return_inverse=True)
                totals = np.bincount(which.ravel(), weights[weights != 0])
                for kind, total in zip(kinds.T.tolist(), totals.tolist()):
                    products[tuple(kind)] += coefficient * round(total)
        terms = (
            sympy.Mul(count, *(self._sizes[k] for k in kind))
            for kind, count in products.items()
        )
        return self._simplified(sympy.Add(*terms))


def exact_values(
    x: Sequence[Any],
    labels: Sequence[Labelled],
    symmetric: bool,
    no_limit: bool,
    progress: Progress,
) -> dict[str, Any]:
    """Map each label to its value."""
    sums, every = _ExactSums(x), combinations(labels, symmetric, no_limit)
    forms = [form for summands in every.values() for _, form in summands]
    copies = [image_count(form) if symmetric else 1 for form in forms]
    terms = sum(form.relabellings * k for form, k in zip(forms, copies))
    products = sum(map(sums.most_products, forms, copies))
    for count, limit, unit in (
        (terms, MAX_TERMS, "terms"),
        (products, MAX_PRODUCTS, "products in SymPy"),
    ):
        if count > limit and not no_limit:
            raise over(f"the exact values need {spell(count)} {unit}", limit)
    return {
        label: sums(plain_summands(summands, symmetric))
        for label, summands in progress(every.items(), desc="evaluating")
    }
