"""Sharing: sums that are equal, or opposite, become one node."""

from generator.program.graph import Factor, Program, Sum, Term, nodes_of


def share(program: Program) -> Program:
    """Merge the sums that differ only by a sign, or by the order of their parts."""
    merged: dict[tuple[Term, ...], tuple[int, Sum]] = {}
    replacements: dict[Factor, tuple[int, Sum]] = {}
    ages: dict[Factor, int] = {}  # sort keys that put new nodes after the inputs
    # The sign of an output goes into its sum, or a value of 0 would come out as -0.0.
    outputs = program.outputs.values()
    negated = {factors[0] for c, factors in outputs if c < 0 and len(factors) == 1}

    def rank(factor: Factor) -> int:
        return factor if isinstance(factor, int) else ages[factor]

    def replaced(term: Term) -> Term:
        coefficient, factors = term[0], []
        for factor in term[1]:
            sign, new = replacements.get(factor) or (1, factor)
            coefficient *= sign
            factors.append(new)
        return coefficient, tuple(sorted(factors, key=rank))

    for node in nodes_of(outputs):
        if not isinstance(node, Sum):
            raise TypeError("sums over indices must be spelt out before sharing")
        terms = sorted(map(replaced, node.terms), key=lambda t: list(map(rank, t[1])))
        lead = 1 if terms[0][0] > 0 else -1
        key = tuple([(lead * c, factors) for c, factors in terms])
        if key not in merged:
            sign, new = _starting_with_a_plus(terms, -1 if node in negated else 1)
            merged[key], ages[new] = (sign * lead, new), 4**program.n + len(ages)
        sign, new = merged[key]
        replacements[node] = sign * lead, new
    return Program(program.n, {k: replaced(t) for k, t in program.outputs.items()})


def _starting_with_a_plus(terms: list[Term], sign: int) -> tuple[int, Sum]:
    """Return (s, s times the sum of the terms), with a positive term first.

    The sign s is ``sign``, or its opposite if ``sign`` would make every term negative.
    """
    if all(sign * c < 0 for c, _ in terms):
        sign = -sign
    signed = [(sign * c, factors) for c, factors in terms]
    first = next(k for k, (c, _) in enumerate(signed) if c >= 0)
    return sign, Sum((signed.pop(first), *signed))
