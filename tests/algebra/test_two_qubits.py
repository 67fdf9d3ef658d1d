"""The proof for two qubits, part by part, and the list that it gives."""

from collections import Counter
from functools import cache
from itertools import combinations_with_replacement, count, product
from math import inf
from pathlib import Path

import numpy as np
import pytest
from flint import fmpz_mat
from sympy import Poly, cancel, symbols

from generator import Form, VerificationError, canonicalise, enumerate_labels
from generator.algebra import fundamental
from generator.algebra.two_qubits.blocks import Coinvariants
from generator.algebra.two_qubits.generators import Search
from generator.algebra.two_qubits.modular import PRIME, Field
from generator.algebra.two_qubits.monomials import A, B, Listing, as_form
from generator.algebra.two_qubits.quotient import Quotient
from generator.progress import silent
from tests import oracles

GALLERY = Path(__file__).parents[2] / "generated" / "lc_n2_rall_fundamental.txt"
LABELS = GALLERY.read_text().split()
# From a separate program, with another prime.
COUNTS = [1, 3, 2, 11, 13, 56, 124, 293, 606, 1014, 1392, 1176, 531, 273]
T_DIMENSIONS = [1, 9, 44, 155, 437, 1041, 2158, 3948, 6374, 8890, 9971, 6592, 1099]
T_DIMENSIONS += [444, 233, 55, 0]


def degree(label):
    return len(label) // 2


def piece_of(label):
    kinds = Counter((p != "0", q != "0") for p, q in zip(*label.split("/")))
    return kinds[True, False], kinds[False, True], kinds[True, True]


def listed(*degrees):
    return [label for label in LABELS if degree(label) in degrees]


def found(search, *degrees):
    generators = search.generators(degrees)
    return [form.label for r in degrees for form in generators[r]]


def test_a_piece_lists_the_forms_of_the_basis_in_order():
    listing = Listing()
    for r in range(1, 8):
        labels = [k for k in enumerate_labels(2, r) if sum(piece_of(k)) == r]
        for i, j in product(range(r + 1), repeat=2):
            if (k := r - i - j) >= 0:
                own = [as_form(each).label for each in listing.forms((i, j, k))]
                assert own == [each for each in labels if piece_of(each) == (i, j, k)]


@pytest.mark.parametrize("block", [A, B])
def test_a_small_block_has_the_classical_series(block):
    """Chevalley's for the cube with its reflections, less the invariant of degree 9."""
    t = symbols("t")
    series = cancel((1 - t**2) * (1 - t**4) * (1 - t**6) / (1 - t) ** 3) - t**9
    own = Coinvariants(block, Field(), Listing())
    dimensions = [own.dimension(r) for r in range(own.top() + 1)]
    assert dimensions == Poly(series).all_coeffs()[::-1]
    assert [r for r in range(30) for _ in range(own.generators(r))] == [2, 4, 6, 9]


@pytest.mark.exhaustive
def test_the_large_block_and_the_last_degrees():
    """One test, since the block takes most of its time."""
    search = Search(few_forms=200)
    assert search.bound() == 31
    block = search.quotient.blocks[2]
    assert [block.dimension(r) for r in range(17)] == T_DIMENSIONS
    pieces = Counter(map(piece_of, LABELS))
    assert all(block.generators(r) == pieces[0, 0, r] for r in range(1, 32))
    some = {17: [(8, 8, 1), (8, 4, 5), (8, 0, 9), (2, 0, 15)], 18: [(3, 0, 15)]}
    every = search.pieces
    search.pieces = lambda r: some.get(r) or every(r)
    mirrored = {*some[17], *((j, i, k) for i, j, k in some[17])}
    assert found(search, 17, 18) == [k for k in listed(17) if piece_of(k) in mirrored]


def _exact_dimension_in_the_quotient(piece):
    """The invariants of a piece, less the multiples of those of one block."""

    def invariants(degrees):
        blocks = ([4, 8, 12], [1, 2, 3], [w for w in range(5, 16) if w % 4])
        seen, every = set(), []
        for parts in product(*map(combinations_with_replacement, blocks, degrees)):
            monomial = tuple(sorted(sum(parts, ())))
            if monomial not in seen and not np.bitwise_xor.reduce(monomial):
                every.append(oracles.terms(Form.from_columns(monomial, 2).label))
                seen.update(every[-1])
        return [each for each in every if each]

    firsts, rows = [min(each) for each in invariants(piece)], []
    for block, size in enumerate(piece):
        for r in range(2, size + 1):
            own = r * np.eye(3, dtype=int)[block]
            for f, g in product(invariants(own), invariants(piece - own)):
                terms = Counter()
                for (m, c), (k, d) in product(f.items(), g.items()):
                    terms[tuple(sorted(m + k))] += c * d
                rows.append([terms[m] for m in firsts])
    return len(firsts) - fmpz_mat(rows).rank()


@pytest.mark.parametrize(
    "piece", [(1, 1, 5), (2, 2, 4), (3, 0, 5), (0, 4, 4), (6, 3, 3), (8, 5, 2)]
)
def test_characters_give_the_dimension_of_a_piece(piece):
    quotient = Quotient(Field(), Listing())
    expected = _exact_dimension_in_the_quotient(piece)
    assert quotient.dimension(piece) == expected > 0
    assert quotient.leftover(piece, {}).shape[1] == expected  # the rank of its forms


@pytest.mark.parametrize("off", [1, -1])
def test_a_rank_that_misses_the_characters_stops_the_search(monkeypatch, off):
    right = Quotient.dimension
    monkeypatch.setattr(Quotient, "dimension", lambda *each: right(*each) + off)
    with pytest.raises(VerificationError, match=r"rank 20 modulo .* by characters"):
        Quotient(Field(), Listing()).leftover((1, 1, 5), {})


def test_the_list_begins_as_the_method_of_cuts_does():
    for r in range(1, 11):
        old = fundamental._of_degree(2, r, False, False, silent)
        assert [form.label for form in old] == listed(r)


@pytest.mark.parametrize(
    ("few_forms", "prime", "top"), [(inf, PRIME, 10), (0, PRIME, 9), (0, 1009, 8)]
)
def test_each_route_gives_the_same_labels(few_forms, prime, top):
    degrees = range(1, top + 1)
    assert found(Search(few_forms, prime), *degrees) == listed(*degrees)


def test_one_degree_needs_only_those_up_to_its_half():
    generators = Search(inf).generators([9])
    assert list(generators) == [1, 2, 3, 4, 9]
    assert [form.label for form in generators[9]] == listed(9)


def test_the_labels_do_not_rest_on_a_guessed_lift(monkeypatch):
    def backwards(self, residues):
        return residues[::-1].astype(int)

    monkeypatch.setattr(Field, "small_multiple", backwards)
    assert found(Search(0), 7) == listed(7)


def test_the_labels_do_not_rest_on_the_products_drawn(monkeypatch):
    def nothing(self, factors, count):
        return np.repeat(factors[0][0][:1], count, 0), factors[0][1][[0] * count]

    monkeypatch.setattr(Quotient, "_draw", nothing)
    assert found(Search(0), 8) == listed(8)


def test_the_list_has_canonical_labels_in_order_and_the_known_counts():
    assert sorted(set(LABELS), key=lambda label: (len(label), label)) == LABELS
    counts = Counter(map(degree, LABELS))
    assert [counts[r] for r in range(1, 15)] == COUNTS
    for label in LABELS:
        own = canonicalise(label)
        assert (own.form.label, own.sign) == (label, 1)
    pieces = Counter(map(piece_of, LABELS))
    assert all(pieces[j, i, k] == size for (i, j, k), size in pieces.items())


@cache
def _rotations():
    """How the 576 local Cliffords act on x, from their matrices."""
    paulis = [oracles.pauli(word) for word in oracles.words(1)]
    one = [
        [oracles.coordinates(oracles.conjugate(u, p) / 2) for p in paulis]
        for u in oracles.cliffords()
    ]
    one = np.rint(np.real(one)).astype(int)
    return np.array([np.kron(g, h) for g in one for h in one])


def _first_unequal_power_sum(x, y, rng):
    """Sums of powers of linear forms over the group span the invariants of a degree."""
    u = rng.integers(1, 2**40, 16)
    first, second = ((_rotations() @ each @ u).tolist() for each in (x, y))
    return next(r for r in count(1) if sum(a**r - b**r for a, b in zip(first, second)))


@pytest.mark.parametrize("r", [10, 11, 12, 13])
def test_pairs_of_states_that_agree_on_all_lower_degrees(rng, r):
    """With b = 0 and T = u v^t, a sign of T first shows in degree 9 in v."""
    p, q, *v = rng.choice(range(1, 10), 5, replace=False)
    a, u = {
        10: ([p, 0, 0], [1, 0, 0]),
        11: ([p, -p, q], [1, 1, 0]),
        12: ([p, q, -p - q], [1, 1, 1]),
        13: ([0, p, q], [1, 0, 0]),
    }[r]
    # With a trace of 1000, these are multiples of states.
    x, y = (
        [1000, 0, 0, 0, *np.column_stack([a, sign * np.outer(u, v)]).ravel().tolist()]
        for sign in (1, -1)
    )
    assert _first_unequal_power_sum(x, y, rng) == r
    # Those with a factor from b vanish on both.
    without_b = (label for label in LABELS if not piece_of(label)[1])
    first = next(k for k in without_b if oracles.value(k, x) != oracles.value(k, y))
    assert degree(first) == r
