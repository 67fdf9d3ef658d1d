"""Horner's rule, for any polynomial with rational coefficients.

The common factor of a polynomial is taken out, and its terms are then grouped under
their most frequent variables. Each group is treated in the same way. Invariants are so
symmetric that the same sums come up again and again, within one invariant and between
several. So each sum is factored once, and its multiples point to the same node.
"""

from collections import Counter, defaultdict
from fractions import Fraction
from itertools import chain
from math import gcd, lcm

from generator.algebra.polynomials import divide_common
from generator.algebra.words import Monomial
from generator.memo import Memo
from generator.program.graph import Coefficient, Factor, Program, Sum, Term, terms_of
from generator.progress import Progress, silent

_Terms = dict[Monomial, int]


class _Factoring:
    def __init__(self) -> None:
        self._nodes: Memo[tuple[Term, ...], Sum] = Memo(Sum)
        self._monomials = Memo(self._monomial)
        self._known: dict[frozenset[tuple[Monomial, int]], Term] = {}

    def _product(self, *factors: Factor) -> Sum:
        return self._nodes[((1, factors),)]

    def _power(self, variable: int, exponent: int) -> Factor:
        if exponent == 1:
            return variable
        if exponent % 2:
            return self._product(variable, self._power(variable, exponent - 1))
        half = self._power(variable, exponent // 2)
        return self._product(half, half)

    def _monomial(self, monomial: Monomial) -> tuple[Factor, ...]:
        powers = tuple(self._power(k, e) for k, e in Counter(monomial).items())
        return (self._product(*powers),) if len(powers) > 1 else powers

    def factor(self, terms: _Terms) -> Term:
        """Return a sum of monomials as a single product."""
        if len(terms) == 1:
            [(monomial, coefficient)] = terms.items()
            return coefficient, self._monomials[monomial]
        scale = gcd(*terms.values()) * (1 if terms[min(terms)] > 0 else -1)
        key = frozenset([(monomial, c // scale) for monomial, c in terms.items()])
        if key not in self._known:
            common, rest = divide_common(dict(sorted(key)))
            sign, factors = self.factor(rest) if common else self._sum(rest)
            self._known[key] = sign, self._monomials[common] + factors
        sign, factors = self._known[key]
        return sign * scale, factors

    def _sum(self, terms: _Terms) -> Term:
        """Group terms with no common factor under their most frequent variables."""
        frequency = Counter(chain.from_iterable(map(set, terms)))
        rank = {k: (-times, k) for k, times in frequency.items()}
        groups: defaultdict[int | None, _Terms] = defaultdict(dict)
        for monomial, c in terms.items():
            groups[min(monomial, key=rank.__getitem__, default=None)][monomial] = c

        # Groups with one cofactor S merge: a*S + b*S = (a + b)*S.
        heads: defaultdict[tuple[Factor, ...], _Terms] = defaultdict(dict)
        products = []
        for group in groups.values():
            if len(group) == 1:
                products.append(self.factor(group))
            else:
                common, rest = divide_common(group)
                scale, cofactor = self.factor(rest)
                heads[cofactor][common] = int(scale)
        for cofactor, head in heads.items():
            scale, factors = self.factor(head)
            products.append((scale, factors + cofactor))
        if len(products) == 1:
            return products[0]
        sign = 1 if products[0][0] > 0 else -1
        return sign, (self._nodes[tuple([(c * sign, own) for c, own in products])],)


def _monomials_of(output: Term) -> dict[Monomial, Coefficient]:
    found: dict[Monomial, Coefficient] = {}
    for c, own in terms_of(output):
        monomial = tuple(sorted([k for k in own if isinstance(k, int)]))
        if len(monomial) < len(own):
            raise TypeError("Horner's rule takes sums of products of inputs")
        found[monomial] = found.get(monomial, 0) + c
    return found


def horner(program: Program, progress: Progress = silent) -> Program:
    """Factor the outputs of a program, each of which is a sum of monomials."""
    factoring, outputs = _Factoring(), {}
    for name in progress(program.outputs, desc="factoring"):
        terms = _monomials_of(program.outputs[name])
        below = lcm(*[c.denominator for c in terms.values()])
        whole = {monomial: int(c * below) for monomial, c in terms.items() if c}
        scale, factors = factoring.factor(whole) if whole else (0, ())
        outputs[name] = Fraction(scale, below) if below > 1 else scale, factors
    return Program(program.n, outputs)
