"""Turn a user's quantities into programs.

A quantity is a short polynomial in some sums of forms, its *parts*. The parts go
through the passes together, as the invariants of a basis do. The outputs are then put
together from them, in integers, with one division at the very end.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import prod

from generator.algebra.diagrams import SAME_AS_FORMS, Diagram, Labelled
from generator.algebra.forms import touched_qubits
from generator.algebra.polynomials import expand_sum
from generator.algebra.quantities import Quantities, Quantity
from generator.algebra.unitary.bases import last_quick_degree
from generator.algebra.unitary.solving import in_diagrams
from generator.algebra.unitary.sums import Summands
from generator.formulas.building import common_factor
from generator.formulas.invariance import is_zero, turned_qubit
from generator.log import explain
from generator.lowering.programs import index_sum
from generator.passes.horner import horner
from generator.passes.scheduling import Search
from generator.program.graph import Coefficient, Program, Sum, Term, total
from generator.progress import Progress, silent


def _shortest(part: Summands) -> Sequence[tuple[int, Labelled]]:
    """Return a part as a sum of diagrams if possible, and otherwise unchanged.

    The diagrams must be quick to find and have integer coefficients. They save work:
    the forms of (x_X^2 + x_Y^2 + x_Z^2)^2 would compute the fourth powers, only to add
    them once and subtract them once.
    """
    forms = {form.rows: Fraction(c) for c, form in part}
    sizes = {(len(touched_qubits(k)), k.r) for _, k in part if k.r > SAME_AS_FORMS}
    if any(n and r > last_quick_degree(n) for n, r in sizes):
        return part
    if turned_qubit(forms, no_limit=True) is not None:
        return part
    diagrams = in_diagrams(forms, is_zero, False, silent)
    if any(c.denominator > 1 for c in diagrams.values()):
        return part
    return [(int(diagrams[rows]), Diagram(rows)) for rows in sorted(diagrams)]


def _output(quantity: Quantity, parts: dict[Summands, Term]) -> Term:
    terms = [
        (
            c * prod(parts[each][0] for each in factors),
            tuple([node for each in factors for node in parts[each][1]]),
        )
        for c, factors in quantity.products
    ]
    terms.sort(key=lambda term: term[0] < 0)  # a sum reads best with a plus first
    scale = common_factor(c for c, _ in terms)
    sign, nodes = total([(int(c / scale), own) for c, own in terms])
    size: Coefficient = scale.numerator if scale.denominator == 1 else scale
    return sign * size, nodes


class Parts:
    """The different parts of some quantities, factored by Horner's rule."""

    def __init__(self, quantities: Quantities, progress: Progress) -> None:
        self._quantities, self._progress = quantities, progress
        every = (k for each in quantities for _, own in each.products for k in own)
        self._sums = {str(k): part for k, part in enumerate(dict.fromkeys(every))}
        expanded = {name: expand_sum(part) for name, part in self._sums.items()}
        self.monomials = sum(map(len, expanded.values()))
        explain(f"factoring {len(expanded):,} parts of the formulas by Horner's rule")
        outputs = {k: total([(c, m) for m, c in p.terms]) for k, p in expanded.items()}
        self._factored = horner(Program(quantities.n, outputs), progress)

    def program(self, search: Search | None) -> Program:
        """Return the program of the quantities. ``search`` optimizes their parts."""
        parts = self._factored
        if search:
            sums = {
                name: total([(c, (index_sum(k),)) for c, k in _shortest(part)])
                for name, part in self._sums.items()
            }
            parts = search.schedule(Program(parts.n, sums), parts, self._progress)
        terms: dict[Summands, Term] = {}
        for name, (scale, factors) in parts.outputs.items():
            # A product becomes one node, so that a square computes it only once.
            nodes = (Sum(((1, factors),)),) if len(factors) > 1 else factors
            terms[self._sums[name]] = scale, nodes
        return Program(parts.n, {k.label: _output(k, terms) for k in self._quantities})
