"""``compare`` under local unitaries, against real matrices and Makhlin's invariants."""

import re
from itertools import product

import networkx as nx
import numpy as np
import pytest

from generator import (
    DenseState,
    InputWarning,
    UndecidedError,
    compare,
    evaluate,
    expand,
)
from generator.equivalence.unitary.bounds import taylor_bound
from tests import oracles, unitary_oracles

SIGMA = [oracles.PAULIS[letter] for letter in "XYZ"]
ZERO = (0, 0, 0)
UNEQUAL = (0.3, 0.2, 0.1)


def matrix(x):
    """The density matrix with some coordinates."""
    n = np.size(x).bit_length() // 2
    paulis = map(oracles.pauli, oracles.words(n))
    return sum(value * each for value, each in zip(np.ravel(x), paulis)) / 2**n


def two_qubits(a, b, diagonal):
    x = np.diag([1.0, *diagonal])
    x[1:, 0], x[0, 1:] = a, b
    return matrix(x)


def turned(rng, rho):
    return oracles.conjugate(
        oracles.random_local_unitary(rng, oracles.qubits(rho)), rho
    )


def replay(result, rho, sigma):
    """Apply the unitaries as matrices, and the rotations to the Paulis."""
    unitaries = np.array(result.unitaries)
    image = oracles.move(
        oracles.conjugate(oracles.kron(unitaries), rho), result.permutation
    )
    distance = np.abs(oracles.coordinates(image - sigma)).max()
    assert distance == pytest.approx(result.distance, abs=1e-14)
    assert result.distance <= result.tolerance
    for u, rotation in zip(unitaries, result.rotations, strict=True):
        images = [oracles.conjugate(u, each) for each in SIGMA]
        assert np.allclose(images, np.tensordot(rotation, SIGMA, (0, 0)), atol=1e-14)


def verdict(a, b, **options):
    try:
        return compare(a, b, unitary=True, **options).equivalent
    except UndecidedError:
        return None


def check_witness(result, rho, sigma):
    label, values = result.witness.label, result.witness.values
    for state, value in zip((rho, sigma), values):
        assert value == pytest.approx(
            unitary_oracles.diagram_value(label, state), abs=1e-14
        )
        assert evaluate(state, select=[label]) == {label: value}


DEGENERATE = {
    "Werner": (ZERO, ZERO, (-0.6, -0.6, -0.6)),
    "Bell": (ZERO, ZERO, (1, -1, 1)),
    "Bell-diagonal": (ZERO, ZERO, (0.5, -0.3, 0.1)),
    "positive determinant": ((0.1, 0, 0), (0, 0.1, 0), (0.2, 0.2, 0.2)),
    "X": ((0, 0, 0.2), (0, 0, -0.1), (0.3, 0.3, 0.4)),
    "pure": ((0, 0, 0.6), (0, 0, 0.6), (0.8, -0.8, 1)),
    "product": ((0, 0, 1), (0, 0, 1), (0, 0, 1)),
    "no correlations": ((0.3, 0.1, 0), (0.1, 0.2, 0.1), ZERO),
    "one mixed qubit": (ZERO, (0, 0.6, 0), ZERO),
    "rank 1": ((0.2, 0, 0), (0.1, 0.2, 0.1), (0, 0, 0.3)),
    "rank 2": (ZERO, (0.1, 0.2, 0.1), (0.3, 0.3, 0)),
    "parallel": ((0.1, 0.1, 0.1), (0.2, 0.2, 0.2), (-0.3, -0.3, -0.3)),
}


@pytest.mark.parametrize("name", DEGENERATE)
def test_degenerate_and_nearly_degenerate_states(rng, name):
    for share in (0, 1e-9, 1e-6, 1e-2):
        rho = two_qubits(*DEGENERATE[name])
        rho = turned(rng, (1 - share) * rho + share * oracles.random_density(rng, 2))
        sigma = turned(rng, rho)
        result = compare(rho, sigma, unitary=True)
        assert result.tolerance == 1e-10
        replay(result, rho, sigma)


def test_one_qubit(rng):
    rho = oracles.random_density(rng, 1)
    sigma = turned(rng, rho)
    replay(compare(rho, sigma, unitary=True), rho, sigma)
    other = oracles.pseudo_pure(sigma, 0.999)
    result = compare(rho, other, unitary=True)
    assert result.witness.label == "aa"
    check_witness(result, rho, other)


def test_verdicts_are_those_of_makhlins_invariants(rng):
    # The signs of the Bloch vectors, of which only some can be rotated away.
    seen = set()
    for a, b in (((0.1, 0.2, 0), (0, 0.1, 0.1)), ((0.1, 0.2, 0.1), (0.2, 0, 0))):
        rho = two_qubits(a, b, UNEQUAL)
        for signs in product((1, -1), repeat=3):
            sigma = turned(rng, two_qubits(np.multiply(a, signs), b, UNEQUAL))
            gaps = unitary_oracles.makhlin(rho) - unitary_oracles.makhlin(sigma)
            result = compare(rho, sigma, unitary=True)
            assert result.equivalent == (np.abs(gaps).max() < 1e-13)
            (replay if result else check_witness)(result, rho, sigma)
            seen.add(result.equivalent)
    assert seen == {True, False}


@pytest.mark.parametrize(
    ("degree", "a", "b", "diagonal"),
    [
        (6, (0.1, 0.2, 0.15), (0.2, -0.1, 0.1), UNEQUAL),
        (7, (0.2, 0.1, 0), (0, 0, 0.2), (0.3, 0.2, 0)),
        (9, (0.1, 0.2, 0.15), ZERO, UNEQUAL),
    ],
)
def test_mirror_images(rng, degree, a, b, diagonal):
    rho = turned(rng, two_qubits(a, b, diagonal))
    sigma = turned(rng, rho.conj())
    result = compare(rho, sigma, unitary=True, tol=1e-4)
    assert (result.witness.degree, result.witness.lowest) == (degree, True)
    check_witness(result, rho, sigma)


def test_a_witness_that_has_no_terms_on_a_sparse_state():
    # Rotations fill in the zeros, so its check meets rounding that it had not before.
    rho, sigma = (two_qubits(ZERO, ZERO, d) for d in ((0, 0, 0.3), (0.1, 0.2, 0.2)))
    result = compare(rho, sigma, unitary=True)
    assert result.witness.label == "aaa/aaa"
    check_witness(result, rho, sigma)


def test_a_difference_that_polynomials_only_see_squared(rng):
    rho, sigma = (
        turned(rng, two_qubits((shift, 0, 0.2), (0, 0, 0.1), UNEQUAL))
        for shift in (0, 1e-9)
    )
    result = compare(rho, sigma, unitary=True)
    assert not result and result.witness is None and "no rotations" in result.reason


@pytest.mark.parametrize("name", ["Werner", "X", "rank 1", "parallel"])
def test_a_fit_that_least_squares_misses(rng, name):
    rho = turned(rng, oracles.pseudo_pure(two_qubits(*DEGENERATE[name]), 0.9))
    sigma = turned(rng, rho) + matrix([0, *rng.choice([-1e-6, 1e-6], 15)])
    replay(compare(rho, sigma, unitary=True, tol=1.01e-6), rho, sigma)


@pytest.mark.parametrize("n", [1, 2, 3])
def test_errors_in_either_frame_never_give_a_no(n):
    # Along a diagonal of the box, errors lengthen a vector by sqrt(3) times their size.
    rest = np.eye(2 ** (n - 1)) / 2 ** (n - 1)
    along = np.kron(matrix([1, 0, 0, 0.3 * 3**0.5]), rest)
    across = np.kron(matrix([1, 0.301, 0.301, 0.301]), rest)
    assert verdict(along, across, tol=0.00101) is True
    assert verdict(across, along, tol=0.00101) is not False
    assert verdict(along, across, tol=0.00098) is False
    assert verdict(across, along, tol=0.00098) is False


@pytest.mark.parametrize("name", ["Werner", "product"])
def test_the_search_allows_for_the_largest_errors(rng, name):
    rho = oracles.pseudo_pure(two_qubits(*DEGENERATE[name]), 0.9)
    noisy = turned(rng, rho) + matrix([0, *rng.choice([-1e-11, 1e-11], 15)])
    assert verdict(noisy, rho, tol=1.01e-11) is not False
    assert verdict(noisy, rho, tol=0.4e-11) is False


@pytest.mark.parametrize("digits", range(2, 9))
def test_rounded_coordinates(rng, digits):
    rho = two_qubits(*list(DEGENERATE.values())[digits])
    a, b = (oracles.coordinates(turned(rng, rho)).round(digits) for _ in range(2))
    states = [DenseState(2, x, 0.5 * 10.0**-digits, "a table") for x in (a, b)]
    result = compare(*states, unitary=True, tol=0.01 if digits == 2 else None)
    assert result.tolerance == pytest.approx(10.0**-digits)
    replay(result, matrix(a), matrix(b))


def advice_holds(error, a, b):
    enough, too_little = map(float, re.findall(r"tol=([\d.e-]+)", str(error.value)))
    assert verdict(a, b, tol=enough) is True
    assert verdict(a, b, tol=too_little) is False
    assert enough < 4.5 * too_little


def test_a_wide_default_tolerance_is_no_evidence():
    a, b = (DenseState(1, [1, x, 0, 0.1], 0.05, "a table") for x in (0.3, 0.35))
    with pytest.raises(UndecidedError, match="no rotations bring the states") as error:
        compare(a, b, unitary=True)
    advice_holds(error, a, b)


def test_between_the_verdicts(rng):
    rho, sigma = (
        turned(rng, oracles.werner(0.5) + matrix([0] * 15 + [shift]))
        for shift in (0, 1e-3)
    )
    # The nine entries of T must share a difference of length 1e-3.
    with pytest.raises(UndecidedError, match="miss the tolerance") as error:
        compare(sigma, rho, unitary=True, tol=3e-4)
    advice_holds(error, sigma, rho)


@pytest.mark.parametrize("n", [2, 3])
def test_a_rounded_array_is_warned_of(rng, n):
    rho = oracles.random_density(rng, n)
    change = oracles.random_local_unitary if n == 2 else oracles.random_local_clifford
    short = oracles.conjugate(change(rng, n), rho).round(6)
    short[0, 0] += 1 - np.trace(short)
    with pytest.warns(InputWarning, match="6 decimals.*makes them equiv") as caught:
        assert not compare(rho, short, unitary=True)
    tol = float(re.search(r"tol=([\d.e-]+)", str(caught[0].message))[1])
    replay(compare(rho, short, unitary=True, tol=tol), rho, short)
    assert not compare(oracles.random_density(rng, n), short, unitary=True)


def test_permutations(rng):
    rho = oracles.random_density(rng, 2)
    sigma = turned(rng, oracles.move(rho, (1, 0)))
    assert not compare(rho, sigma, unitary=True)
    result = compare(rho, sigma, unitary=True, permute=True)
    assert result.permutation == (1, 0)
    replay(result, rho, sigma)

    # The squares of these Bloch vectors have one sum, so degree 2 agrees.
    pair = [two_qubits((0, 0, u), (0, v, 0), ZERO) for u, v in ((0.3, 0.4), (0.5, 0))]
    witness = compare(*pair, unitary=True, permute=True).witness
    assert (witness.degree, witness.symmetric, witness.lowest) == (4, True, True)
    for state, value in zip(pair, witness.values):
        images = (oracles.move(state, order) for order in ((0, 1), (1, 0)))
        values = [unitary_oracles.diagram_value(witness.label, k) for k in images]
        assert value == pytest.approx(sum(values))


def test_three_qubits(rng):
    rho = oracles.random_density(rng, 3)
    sigma = oracles.scramble_dense(rng, rho, True)
    result = compare(rho, sigma, unitary=True, permute=True)
    assert result.gates
    replay(result, rho, sigma)

    other = oracles.random_density(rng, 3)
    check_witness(compare(rho, other, unitary=True), rho, other)
    sigma = turned(rng, rho)
    replay(compare(rho, sigma, unitary=True), rho, sigma)


def test_three_qubits_that_first_differ_at_degree_4(rng):
    rho, sigma = (
        turned(rng, np.kron(two_qubits(ZERO, ZERO, diagonal), np.eye(2) / 2))
        for diagonal in ((0.3, 0.4, 0), (0.5, 0, 0))
    )
    result = compare(rho, sigma, unitary=True)
    assert (result.witness.degree, result.witness.lowest) == (4, True)
    check_witness(result, rho, sigma)


@pytest.mark.parametrize("permute", [False, True])
def test_large_codes(rng, permute):
    star, ring = oracles.ghz(40), oracles.graph_generators(nx.cycle_graph(40))
    result = compare(ring, oracles.scramble(rng, ring), unitary=True, permute=permute)
    for word, unitary in zip(result.gates, result.unitaries, strict=True):
        assert abs(np.vdot(oracles.unitary(word), unitary)) == pytest.approx(2)
    witness = compare(star, ring, unitary=True, permute=permute).witness
    # Any two qubits of the GHZ state hold one stabilizer, and those of a ring none.
    weight = witness.label.count("aa")
    assert (witness.degree, weight) in ((2, 2), (2, 3), (2, 40))
    for code, value in zip((star, ring), witness.values):
        values = evaluate(code, select=[witness.label], symmetric=permute)
        assert values == {witness.label: value}


def test_codes_of_different_sizes_need_no_witness(rng, no_witness_search):
    code = oracles.random_code(rng, 20, 19, depth=400)
    result = compare(code, code[:-1], unitary=True, permute=True)
    assert not result and "logical qubits" in result.reason


def test_a_clifford_witness_is_not_taken_for_a_unitary_one():
    pair = [nx.from_graph6_bytes(each) for each in (b"Hs`B@hn", b"Hs`@`XM")]
    assert compare(*pair, permute=True).witness.degree == 4
    result = compare(*pair, permute=True, unitary=True)
    assert not result and result.witness is None and "2502.06566" in result.reason


@pytest.mark.parametrize("label", ["aaa/aaa", "00aabb/ab0aab"])
def test_the_bound_holds_and_is_reached(rng, label):
    x = oracles.coordinates(oracles.random_density(rng, 2))
    bound, polynomial = taylor_bound(expand(label), x), expand(label)

    def move(shift):
        return unitary_oracles.diagram_at(label, x + shift) - polynomial(x)

    uphill = np.sign([move(1e-7 * unit) for unit in np.eye(16)])
    assert move(1e-5 * uphill) == pytest.approx(bound(1e-5), rel=1e-3)
    for error in (1e-3, 0.1, 3):
        for signs in (uphill, -uphill, *rng.choice([-1, 1], (5, 16))):
            assert abs(move(error * signs)) <= bound(error) * (1 + 1e-9)
