"""Search for a *schedule*: one short program that computes many index sums.

Optimising the monomials would lose the structure that they came from, so the search
works on the sums themselves, as tensor networks:

1. A network can be computed by contracting two smaller ones. A sum over a != b can also
   be computed as the sum over all a and b, minus the sum over a = b. The module
   ``networks`` lists these *ways*.
2. Partial results are recognised by their values at a random point, so each is computed
   once, whichever networks need it. The module ``catalogue`` collects them.
3. The module ``choosing`` picks the ways for all the outputs together.

No step divides, so integers stay exact. The work is counted in steps and not in
seconds, so the schedule is the same on every machine.
"""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from math import gcd

from generator.passes.search.catalogue import Catalogue, OutOfWorkError, Piece, Way
from generator.passes.search.choosing import choose
from generator.passes.sharing import share
from generator.program.graph import (
    Coefficient,
    Factor,
    IndexSum,
    Program,
    Sum,
    Term,
    operations,
    size_of,
    terms_of,
    total,
)
from generator.progress import Progress, silent

_Values = list[tuple[Coefficient, int]]  # an output's index sums, by their values


def _with_coefficients_grouped(terms: Sequence[Term]) -> Term:
    """Return the sum of the terms, with coefficients of equal size factored out."""
    whole = all(isinstance(c, int) for c, _ in terms)
    common = gcd(*[int(c) for c, _ in terms]) if whole else 1
    groups: defaultdict[Coefficient, list[Term]] = defaultdict(list)
    for c, factors in terms:
        size = size_of(c) // common if whole else size_of(c)
        groups[size].append((1 if c > 0 else -1, factors))
    parts = groups.pop(1, [])
    for size, group in groups.items():
        sign, factors = total(group)
        parts.append((sign * size, factors))
    scale, factors = total(parts)
    return scale * common, factors


class _Builder:
    """Turns the chosen ways into nodes."""

    def __init__(self, catalogue: Catalogue, ways: dict[Piece, Way]) -> None:
        self._pieces, self._ways = catalogue.pieces, ways
        self._built: dict[int, Term] = {1: (1, ())}
        self._built |= {value: (1, (k,)) for k, value in catalogue.point.items()}

    def _product(self, coefficient: Coefficient, values: Sequence[int]) -> Term:
        factors: tuple[Factor, ...] = ()
        for value in values:
            scale, more = self._value(abs(value))
            coefficient *= scale if value > 0 else -scale
            factors += more
        # A product is a node of its own, so that two sums can share it.
        return coefficient, (Sum(((1, factors),)),) if len(factors) > 1 else factors

    def _value(self, size: int) -> Term:
        if size not in self._built:
            way = self._ways[self._pieces[size]]
            [(entry, value)] = [e for e in way.entries if abs(e[1]) == size]
            sign = 1 if value > 0 else -1
            products = way.recipe.products(entry).items()
            terms = [self._product(sign * c, pair) for pair, c in products]
            self._built[size] = _with_coefficients_grouped(terms)
        return self._built[size]

    def output(self, values: _Values) -> Term:
        """Return the term that computes a combination of index sums."""
        terms = [self._product(c, [value]) for c, value in values]
        return _with_coefficients_grouped(terms)


class Search:
    """Finds schedules for programs on n qubits, which share a budget of ``steps``."""

    def __init__(self, n: int, steps: int) -> None:
        self._catalogue = Catalogue(n, steps)
        self.missed = 0  # the number of outputs that the search did not reach

    def _values(self, output: Term) -> _Values | None:
        values = []
        for coefficient, [node] in terms_of(output):
            assert isinstance(node, IndexSum)
            if (value := self._catalogue.value(node)) is None:
                return None
            values += [(coefficient, value)] * bool(value)
        return values

    def _piece(self, values: _Values, fallback: int, number: int) -> Piece:
        """Return an output as a piece with two ways to compute it.

        One adds up its index sums. The other is the fallback program, which costs
        ``fallback`` operations.
        """
        pieces = self._catalogue.pieces
        sums = [pieces[abs(value)] for _, value in values if abs(value) in pieces]
        ways = [Way(fallback, ()), Way(len(values) - 1, tuple(dict.fromkeys(sums)))]
        return Piece((Piece.LAST, 0, number), {way.operands: way for way in ways})

    def schedule(
        self, program: Program, fallback: Program, progress: Progress = silent
    ) -> Program:
        """Schedule outputs that are combinations of index sums.

        ``fallback`` computes the same outputs in sums and products. It is used wherever
        it is cheaper, and for the outputs that the search does not reach.
        """
        found: dict[str, _Values] = {}
        with suppress(OutOfWorkError):
            for name in progress(program.outputs, desc="optimizing"):
                if values := self._values(program.outputs[name]):
                    found[name] = values
        self.missed += len(program.outputs) - len(found)
        self._catalogue.add_sums_over_legs()
        wanted = {
            name: self._piece(values, operations(fallback.only([name])), number)
            for number, (name, values) in enumerate(found.items())
        }
        ways = choose(list(wanted.values()))
        builder, outputs = _Builder(self._catalogue, ways), dict(fallback.outputs)
        for name, piece in wanted.items():
            if ways[piece].operands:
                outputs[name] = builder.output(found[name])
        return min(fallback, share(Program(program.n, outputs)), key=operations)
