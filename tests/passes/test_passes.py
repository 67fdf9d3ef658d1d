"""Each pass keeps the values of any program, and does what it is for."""

import random
from fractions import Fraction

import pytest

from generator import build_basis
from generator.lowering.programs import as_contractions, as_index_sums, as_monomials
from generator.passes.horner import horner
from generator.passes.ordering import reorder
from generator.passes.scheduling import Search
from generator.passes.sharing import share
from generator.passes.splitting import split
from generator.passes.unrolling import unroll
from generator.program.graph import IndexSum, Program, Sum, operations, total
from tests.emit.running import expected
from tests.passes.programs import random_polynomials, values


def point(rng, n):
    return [rng.randrange(-99, 99) for _ in range(4**n)]


def test_horner_keeps_unequal_coefficients():
    program = Program(1, {"f": total([(2, (1, 1)), (3, (2, 2))])})
    assert values(horner(program), [0, 5, 7, 0]) == {"f": 2 * 25 + 3 * 49}


@pytest.mark.parametrize("fractions", [False, True])
def test_the_passes_keep_any_polynomial(fractions):
    rng = random.Random(fractions)
    for _ in range(100):
        program, x = random_polynomials(rng, fractions=fractions), point(rng, 2)
        wanted, factored = values(program, x), horner(program)
        for each in (factored, share(program), reorder(share(factored))):
            assert values(each, x) == wanted
        parts = [values(part, x) for part in split(factored, 20)]
        assert [item for part in parts for item in part.items()] == [*wanted.items()]


def test_horner_finds_a_product_of_sums():
    terms = [(a * b, (i, j)) for a, i in ((1, 0), (2, 1)) for b, j in ((1, 2), (-1, 3))]
    # (x0 + 2 x1) (x2 - x3)
    assert operations(horner(Program(1, {"f": total(terms)}))) == 4


def test_opposite_sums_are_computed_once():
    first, second = Sum(((1, (0, 1)), (-1, (2, 3)))), Sum(((1, (3, 2)), (-1, (1, 0))))
    program = Program(1, {"f": (1, (first,)), "g": (1, (second,))})
    assert (operations(program), operations(share(program))) == (6, 3)


def test_outputs_that_share_work_become_neighbours():
    a, b = Sum(((1, (0,)), (1, (1,)))), Sum(((1, (2,)), (1, (3,))))
    outputs = {"a": (1, (a,)), "b": (1, (b,)), "aa": (1, (a, a)), "bb": (1, (b, b))}
    assert list(reorder(Program(1, outputs)).outputs) == ["a", "aa", "b", "bb"]


BASES = [
    {"n": 1, "r": "1-12"},
    {"n": 2, "r": 5},
    {"n": 3, "r": 3, "symmetric": True},
    {"n": 2, "r": "1-6", "unitary": True},
    {"n": 3, "r": 3, "unitary": True, "symmetric": True},
    {"select": ["0213/1122/3003", "1023/0011/2121", "2211/1212/0000"]},
]


@pytest.mark.parametrize("options", BASES, ids=str)
def test_each_spelling_and_each_budget_gives_the_definition(options):
    basis = build_basis(**options)
    x = point(random.Random(0), basis.n)
    wanted = dict(zip(basis.labels, expected(basis, x)))
    sums, monomials = as_index_sums(basis, basis), as_monomials(basis, basis)
    programs = [sums, monomials]
    programs += [unroll(as_contractions(basis, basis))] if basis.unitary else []
    schedules = [Search(basis.n, k).schedule(sums, monomials) for k in (0, 2000, 10**7)]
    assert all(values(each, x) == wanted for each in programs + schedules)
    none, some, whole = map(operations, schedules)
    assert operations(monomials) >= none >= some >= whole and none > whole


def test_the_search_takes_rational_combinations():
    square = IndexSum(((0,), (0,)))
    pairs = IndexSum(((0,), (0,), (1,), (1,)), unequal=((0, 1),))
    zero = IndexSum(((0,), (1,), (2,)), epsilons=((0, 1, 2),))
    terms = [(Fraction(2, 3), (pairs,)), (Fraction(-1, 2), (square,)), (5, (zero,))]
    program = Program(1, {"f": total(terms)})
    slow = Program(1, {"f": total([(1, (0, 0))] * 99)})  # which must not be taken
    found = Search(1, 10**5).schedule(program, slow)
    # The squares are 1, 4 and 9.
    wanted = Fraction(2, 3) * 2 * (4 + 9 + 36) - Fraction(14, 2)
    assert values(found, [7, 1, 2, 3]) == {"f": wanted}
