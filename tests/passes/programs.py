"""Random programs, and their values by a route that no pass takes."""

from fractions import Fraction
from itertools import product
from math import prod

from generator.program.graph import IndexSum, Program, total

EPSILON = {(1, 2, 3): 1, (2, 3, 1): 1, (3, 1, 2): 1}
EPSILON |= {(b, a, c): -1 for a, b, c in EPSILON}


def _index_sum(node, x, n):
    indices = sorted({k for column in node.columns for k in column})
    result = 0
    for digits in product((1, 2, 3), repeat=len(indices)):
        of = dict(zip(indices, digits))
        if all(of[a] != of[b] for a, b in node.unequal):
            sign = prod(EPSILON.get(tuple(map(of.get, e)), 0) for e in node.epsilons)
            places = [
                sum(of[k] * 4 ** (n - 1 - k % n) for k in c) for c in node.columns
            ]
            result += sign * prod(x[place] for place in places)
    return result


def values(program, x):
    """Each output by name, in the arithmetic of x."""
    known = {}

    def of_factor(factor):
        if isinstance(factor, int):
            return x[factor]
        if factor not in known and isinstance(factor, IndexSum):
            known[factor] = _index_sum(factor, x, program.n)
        elif factor not in known:
            known[factor] = sum(map(of_term, factor.terms))
        return known[factor]

    def of_term(term):
        return term[0] * prod(map(of_factor, term[1]))

    return {name: of_term(term) for name, term in program.outputs.items()}


def random_polynomials(rng, *, fractions):
    """A few of mixed degrees on two qubits. Terms may repeat, cancel or be constant."""

    def coefficient():
        whole = rng.choice([1, 1, -1, -1, 2, -3, 6, 10**20])
        return Fraction(whole, rng.choice([1, 2, 9])) if fractions else whole

    def term():
        variables = rng.choice([2, 5, 16])
        return coefficient(), tuple(rng.choices(range(variables), k=rng.randrange(6)))

    sizes = [rng.choice([0, 1, 2, 5, 40]) for _ in range(4)]
    sums = [total([term() for _ in range(size)]) for size in sizes]
    return Program(2, dict(zip("abcde", [*sums, sums[-1]])))
