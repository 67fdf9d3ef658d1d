"""Write invariants as JSON."""

import json
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from generator.algebra.diagrams import Diagram
from generator.algebra.index_form import index_form
from generator.algebra.invariant import Invariant, diagrams_of
from generator.algebra.quantities import Quantity
from generator.emit.banner import Job
from generator.progress import Progress
from generator.promises import json_head


def _quantity_entry(quantity: Quantity) -> dict[str, Any]:
    """Return a quantity's entry. Coefficients are strings, as JSON has no fractions."""
    terms = quantity.polynomial.terms
    return {
        "label": quantity.label,
        "formula": quantity.formula,
        "unitary": quantity.unitary,
        "monomials": quantity.monomials,
        "forms": [[str(c), label] for label, c in quantity.coefficients.items()],
        "terms": [[str(Fraction(c, quantity.denominator)), m] for m, c in terms],
    }


def _entry(invariant: Invariant | Quantity, symmetric: bool) -> dict[str, Any]:
    if isinstance(invariant, Quantity):
        return _quantity_entry(invariant)
    polynomial, images = invariant.polynomial, {}
    if isinstance(invariant.form, Diagram):
        diagrams = diagrams_of(invariant, symmetric=symmetric)
        images["diagrams"] = list(map(str, diagrams))
    return {
        "label": invariant.label,
        "index_form": index_form(invariant.form, symmetric=symmetric),
        "monomials": invariant.monomials,
        **images,
        "forms": [[c, form.label] for c, form in invariant.summands],
        "terms": None if polynomial is None else [[c, m] for m, c in polynomial.terms],
    }


def render_json(job: Job, progress: Progress) -> dict[str, str]:
    """Return a JSON file with the labels and terms, one invariant on each line."""
    basis = job.basis
    head = {"banner": job.banner("json"), **json_head(basis)}
    members: Sequence[Invariant | Quantity] = basis.invariants
    entries = ",\n    ".join(
        json.dumps(_entry(invariant, basis.symmetric))
        for invariant in progress(members, desc="JSON")
    )
    text = json.dumps(head, indent=2).removesuffix("\n}")
    return {f"{job.name}.json": f'{text},\n  "invariants": [\n    {entries}\n  ]\n}}\n'}
