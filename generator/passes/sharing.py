"""Sharing: sums that are equal, or opposite, become one node."""

from generator.memo import Memo
from generator.program.graph import Factor, Program, Sum, Term, nodes_of


def share(program: Program) -> Program:
    """Merge the sums that differ only by a sign, or by the order of their parts."""
    merged: Memo[tuple[Term, ...], Sum] = Memo(Sum)
    replacements: dict[Factor, tuple[int, Sum]] = {}
    ages: dict[Factor, int] = {}  # which put the nodes in order, after the inputs

    def rank(factor: Factor) -> int:
        return factor if isinstance(factor, int) else ages[factor]

    def replaced(term: Term) -> Term:
        coefficient, factors = term[0], []
        for factor in term[1]:
            sign, new = replacements.get(factor) or (1, factor)
            coefficient *= sign
            factors.append(new)
        return coefficient, tuple(sorted(factors, key=rank))

    for node in nodes_of(program.outputs.values()):
        if not isinstance(node, Sum):
            raise TypeError("sums over indices must be spelt out before sharing")
        terms = sorted(map(replaced, node.terms), key=lambda t: list(map(rank, t[1])))
        sign = 1 if terms[0][0] > 0 else -1
        new = merged[tuple([(sign * c, factors) for c, factors in terms])]
        ages.setdefault(new, 4**program.n + len(ages))
        replacements[node] = sign, new
    return Program(program.n, {k: replaced(t) for k, t in program.outputs.items()})
