"""Write invariants as programs of index sums, of monomials or of contractions.

Each output is named by its label.
"""

from collections.abc import Iterable
from itertools import combinations

from generator.algebra.basis import Basis
from generator.algebra.diagrams import Labelled
from generator.algebra.index_form import index_parts
from generator.algebra.invariant import Invariant, contraction_of, diagrams_of
from generator.algebra.polynomials import expand_sum
from generator.algebra.unitary.contraction import Tensor
from generator.program.graph import Block, Contraction, IndexSum, Program, Term, total


def index_sum(form: Labelled) -> IndexSum:
    """Return a form or a diagram as one sum over indices."""
    parts, n = index_parts(form), form.n
    columns = [names for names, power in parts.factors for _ in range(power)]
    number: dict[str, int] = {}
    for qubit, names in enumerate(zip(*columns)):
        own = dict.fromkeys(name for name in names if name != "I")
        number |= {name: qubit + n * k for k, name in enumerate(own)}

    def numbered(groups: Iterable[Iterable[str]]) -> tuple[tuple[int, ...], ...]:
        return tuple(tuple([number[k] for k in each if k != "I"]) for each in groups)

    pairs = [pair for names in parts.distinct for pair in combinations(names, 2)]
    return IndexSum(numbered(columns), numbered(parts.epsilons), numbered(pairs))


def as_index_sums(basis: Basis, invariants: Iterable[Invariant]) -> Program:
    """Return each invariant as a combination of sums over indices."""
    outputs = {}
    for each in invariants:
        summands: Iterable[tuple[int, Labelled]] = each.summands
        if basis.ring.group.contracts:
            summands = [(1, k) for k in diagrams_of(each, symmetric=basis.symmetric)]
        outputs[each.label] = total([(c, (index_sum(k),)) for c, k in summands])
    return Program(basis.n, outputs)


def as_monomials(basis: Basis, invariants: Iterable[Invariant]) -> Program:
    """Return each invariant as a sum of monomials. Compact ones are expanded here."""
    outputs = {}
    for each in invariants:
        polynomial = each.polynomial or expand_sum(each.summands)
        outputs[each.label] = total([(c, m) for m, c in polynomial.terms])
    return Program(basis.n, outputs)


def _contracted(invariant: Invariant, symmetric: bool) -> Term:
    plan = contraction_of(invariant, symmetric=symmetric)
    tensors: dict[Tensor, Block | Contraction] = {k: Block(k) for k in plan.supports}
    for number, (left, right, *indices) in enumerate(plan.steps):
        tensors[number] = Contraction(tensors[left], tensors[right], *indices)  # type: ignore[arg-type]
    return total([(1, (tensors[result],)) for result in plan.results])


def as_contractions(basis: Basis, invariants: Iterable[Invariant]) -> Program:
    """Return each local unitary invariant as contractions of two tensors at a time."""
    outputs = {each.label: _contracted(each, basis.symmetric) for each in invariants}
    return Program(basis.n, outputs)
