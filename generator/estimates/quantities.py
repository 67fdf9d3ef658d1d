"""Write quantities as sums of forms, and combine the estimates of those sums.

A formula is multiplied out into forms, and then has no bias at all. But (Tr rho^2)^2 on
six qubits has 8 million monomials, where Tr rho^2 has 4,096. So past a limit, the
factors of a product are estimated each by itself, and ``derived`` multiplies them.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from math import prod

from generator.algebra.forms import Form
from generator.errors import InputError
from generator.estimates.derived import Polynomial, of_estimates, square_root
from generator.estimates.entropies import Entry, Findings, with_entropies
from generator.estimates.request import Sums, check_formula, check_sums, purity_sums
from generator.formulas.definitions import Asked
from generator.formulas.formula import Formula, about
from generator.formulas.rings import Forms, collect
from generator.spelling import option

MULTIPLIED_TERMS = 2_000_000  # in the products of one formula


def _summands(forms: Forms) -> list[tuple[float, Form]]:
    """Return the terms of a sum, merging forms that differ by factors of Tr rho."""

    def shortest(rows: tuple[str, ...]) -> tuple[str, ...]:
        width = max(len(row.lstrip("0")) for row in rows)  # zero columns stand first
        return tuple([row[-width:] if width else "0" for row in rows])

    merged = collect((shortest(rows), c) for rows, c in forms.items())
    return [(float(c), Form(rows)) for rows, c in sorted(merged.items())]


def _is_too_long(formula: Formula) -> bool:
    def terms(part: Forms) -> int:
        return sum(Form(rows).relabellings for rows in part if rows[0])

    products = [parts for _, parts in formula.products if len(parts) > 1]
    return sum(prod(map(terms, parts)) for parts in products) > MULTIPLIED_TERMS


@dataclass(frozen=True)
class QuantitySums:
    """The ``sums`` to estimate, and the keys that are ``products`` of those."""

    asked: Asked
    sums: Sums
    products: dict[str, Polynomial]

    def forms_by_key(self) -> Sums:
        """Return the forms on which each result rests."""
        found = {key: self.sums[key] for key in self.asked.keys if key in self.sums}
        for key, polynomial in self.products.items():
            names = {name for _, factors in polynomial for name in factors}
            found[key] = [each for name in sorted(names) for each in self.sums[name]]
        return found

    def results(self, found: Mapping[str, Entry], z: float) -> Findings:
        """Return all the keys that were asked for, from the estimates of the sums."""
        asked = self.asked
        entries, undefined, notes = with_entropies(found, asked.purities, asked.n, z)
        for key, polynomial in self.products.items():
            entries[key] = of_estimates(polynomial, found, z)
            notes.append(
                f"{key} is too long to multiply out, so it comes from the estimates of "
                "its factors, less the bias that their covariance gives"
            )
        if "tangle" in asked.names:
            entries["tangle"] = square_root(found["tangle_squared"])
            if found["tangle_squared"].value < 0:
                notes.append(
                    "the estimate of tangle_squared is below 0, so tangle is 0"
                )
        return Findings({key: entries[key] for key in asked.keys}, undefined, notes)


def quantity_sums(asked: Asked, no_limit: bool) -> QuantitySums:
    """Write some quantities as sums of forms. A request too large is refused here."""
    sums = purity_sums(asked.n, asked.names, no_limit) if asked.purities else {}
    if clashes := sums.keys() & asked.defined:
        raise InputError(
            f"magic needs the key {min(clashes)}, so {option('define', ...)} needs "
            "another name"
        )
    for key, formula in asked.formulas.items():
        check_formula(key, formula.invariant_tree)
    long = {}
    for key, formula in asked.formulas.items():
        with about(key):
            if _is_too_long(formula):
                long[key] = formula
            else:
                sums[key] = _summands(formula.forms)

    def name_of(part: Forms, key: str) -> str:
        own = _summands(part)
        known = (name for name, summands in sums.items() if summands == own)
        name = next(known, f"factor {len(sums)} of {key}")
        sums[name] = own
        return name

    products: dict[str, Polynomial] = {
        key: [
            (float(c), [name_of(k, key) for k in parts]) for c, parts in each.products
        ]
        for key, each in long.items()
    }
    check_sums({k: own for k, own in sums.items() if k not in asked.purities}, no_limit)
    return QuantitySums(asked, sums, products)
