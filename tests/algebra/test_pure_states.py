"""Bases, generators and counts on pure states, against values on random vectors."""

import itertools
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
import sympy
from flint import fmpz_mat

from generator import (
    InputError,
    LimitError,
    Series,
    VerificationError,
    build_basis,
    dimension,
    enumerate_labels,
    fundamental_forms,
    molien_series,
    verify,
)
from generator.algebra import molien_weyl
from generator.algebra.rings import pure_states
from generator.algebra.rings.choice import ring_of
from tests import oracles, unitary_oracles

# From the specification: the dimensions and the generators, by (n, unitary).
COUNTS = {
    (1, False): ([1, 1, 1, 2, 2, 3, 3, 4, 5], [1, 0, 0, 1, 0, 1, 0, 0, 1]),
    (2, False): ([1, 2, 2, 6, 8, 19, 29], [1, 1, 0, 3, 2, 7]),
    (3, False): ([1, 4, 5, 25, 60, 270], [1, 3, 1, 14]),
    (4, False): ([1, 8, 20, 169], [1]),
    (1, True): ([1, 1, 1], [1, 0, 0]),
    (2, True): ([1, 2, 2, 3, 3, 4], [1, 1, 0, 0]),
    (3, True): ([1, 4, 5, 12, 15, 30], [1, 3, 1, 1, 0, 1]),
    (4, True): ([1, 8, 20, 98, 293], [1]),
}


def values(label, points, symmetric):
    """A multiple of the invariant, symmetric or not, as integers."""
    orders = unitary_oracles.row_orders(label) if symmetric else [label]
    return sum(unitary_oracles.label_at(each, points) for each in orders)


def greedy(n, top, unitary, symmetric, points):
    """Each degree's basis and generators, by trying every label and every product."""
    bases, generators = {}, []
    for r in range(1, top + 1):
        labels = list(enumerate_labels(n, r, unitary=unitary, symmetric=symmetric))
        vectors = [values(label, points, symmetric) for label in labels]
        bases[r] = {labels[k]: vectors[k] for k in unitary_oracles.independent(vectors)}
        assert len(bases[r]) < len(points) - 10, "too few points to show a rank"
        products = [
            f * g
            for low in range(1, r // 2 + 1)
            for f in bases[low].values()
            for g in bases[r - low].values()
        ]
        places = unitary_oracles.independent(products + vectors)
        generators += [labels[k - len(products)] for k in places if k >= len(products)]
    return [label for basis in bases.values() for label in basis], generators


@pytest.mark.parametrize(("n", "unitary"), COUNTS)
def test_the_counts_of_the_specification(n, unitary):
    dimensions, generators = COUNTS[n, unitary]
    degrees = range(1, len(dimensions) + 1)
    assert [dimension(n, r, pure=True, unitary=unitary) for r in degrees] == dimensions
    degrees = range(1, len(generators) + 1)
    forms = fundamental_forms(n, degrees, pure=True, unitary=unitary)
    assert [Counter(form.r for form in forms)[r] for r in degrees] == generators


@pytest.mark.parametrize("symmetric", [False, True])
@pytest.mark.parametrize("unitary", [False, True])
@pytest.mark.parametrize(("n", "top"), [(1, 10), (2, 6), (3, 4), (4, 3)])
def test_the_least_labels_are_taken(rng, n, top, unitary, symmetric):
    points = oracles.pure_points(rng, n, 40)
    basis, generators = greedy(n, top, unitary, symmetric, points)
    options = {"pure": True, "unitary": unitary, "symmetric": symmetric}
    degrees = range(1, top + 1)
    assert list(enumerate_labels(n, degrees, **options)) == basis
    assert [
        form.label for form in fundamental_forms(n, degrees, **options)
    ] == generators
    counts = Counter(len(label.partition("/")[0]) for label in basis)
    assert counts == {r: dimension(n, r, **options) for r in degrees}
    verify(build_basis(n, degrees, **options))


def test_values_past_machine_integers(rng):
    """At degree 18 on one qubit, the products of coordinates pass 2**63."""
    labels = list(enumerate_labels(1, 18))
    points = oracles.pure_points(rng, 1, 40, height=30)
    kept = unitary_oracles.independent(
        [unitary_oracles.label_at(k, points) for k in labels]
    )
    assert list(enumerate_labels(1, 18, pure=True)) == [labels[k] for k in kept]


def test_poor_points_change_nothing(monkeypatch):
    expected = list(enumerate_labels(2, 7, pure=True))
    generators = fundamental_forms(2, "1-7", pure=True)
    monkeypatch.setattr(pure_states, "HEIGHTS", (0, 1, 5))
    assert list(enumerate_labels(2, 7, pure=True)) == expected
    assert fundamental_forms(2, "1-7", pure=True) == generators
    monkeypatch.setattr(pure_states, "HEIGHTS", (0,))
    with pytest.raises(VerificationError, match="rank 0, but the dimension is 29"):
        enumerate_labels(2, 7, pure=True)


@pytest.mark.parametrize("symmetric", [False, True])
@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_the_two_sums_agree(n, symmetric):
    rings = [ring_of(pure=True, symmetric=symmetric)]
    rings += [ring_of(pure=True, unitary=True)] * (n <= 3 and not symmetric)
    for ring, r in itertools.product(rings, (2, 3, 8, 11)):
        assert ring.dimensions.by_molien(n, r) == ring.dimensions.by_partitions(n, r)


def test_a_high_degree_against_the_eigenvalues_of_the_gates():
    r, total = 29, 0
    for first, second in itertools.product(oracles.cliffords(), repeat=2):
        series = np.eye(r + 1, dtype=complex)[0]
        for eigenvalue in np.linalg.eigvals(np.kron(first, second)):
            series = np.convolve(series, eigenvalue ** np.arange(r + 1))[: r + 1]
        total += abs(series[r]) ** 2
    assert dimension(2, r, pure=True) == round(total / 576)


def test_the_series():
    t = sympy.Symbol("t")
    below = (1 - t) * (1 - t**2) ** 3 * (1 - t**3) * (1 - t**4) * (1 - t**6)
    three = molien_series(3, pure=True, unitary=True)
    assert sympy.cancel(three.to_sympy() - (1 - t**12) / below) == 0
    one = (1 + t**9) / ((1 - t) * (1 - t**4) * (1 - t**6))
    assert sympy.cancel(molien_series(1, pure=True).to_sympy() - one) == 0
    # These degrees are past those that fixed each series.
    assert three.dimensions(160)[-1] == dimension(3, 160, pure=True, unitary=True)
    for n in (2, 3, 4):
        last = molien_series(n, pure=True).dimensions(401)[-1]
        assert last == dimension(n, 401, pure=True)
    assert replace(three) == three
    with pytest.raises(InputError, match="not the Molien series"):
        Series(1, (1,), ((1, 1), (2, 1)), unitary=True, pure=True)


def test_the_period_that_the_unitary_series_rests_on():
    n = molien_weyl.MAX_PURE_QUBITS
    kets = list(itertools.product((0, 1), repeat=n))
    weights = [[1, 0, *w] for w in kets] + [[0, 1, *(-k for k in w)] for w in kets]
    simplices = itertools.combinations(weights, n + 2)
    volumes = {int(fmpz_mat(list(rows)).det()) for rows in simplices} - {0}
    assert {molien_weyl.PERIOD % volume for volume in volumes} == {0}


def test_a_false_basis_fails_its_proof():
    basis = build_basis(3, 2, pure=True)
    every = build_basis(3, 2)
    # On pure states, each qubit has the purity of the other two.
    bad = [every[k] for k in ("00/00/00", "00/00/11", "00/11/00")]
    with pytest.raises(VerificationError, match="the dimension is 4"):
        verify(replace(basis, invariants=bad))
    two = build_basis(2, 2)
    with pytest.raises(VerificationError, match="11/00: on pure states it depends"):
        verify(replace(two, invariants=two[1:3], pure=True))
    with pytest.raises(VerificationError, match="the dimension is 8"):
        verify(replace(basis, pure=False))
    with pytest.raises(InputError, match="not the fundamental invariants"):
        replace(build_basis(2, "1-4", fundamental=True), pure=True)
    with pytest.raises(InputError, match="a selection"):
        replace(basis, selected=True)


@pytest.mark.parametrize(
    ("n", "options", "degrees", "proved"),
    [
        (1, {"unitary": True}, [1, 2], True),
        (1, {"pure": True}, [1, 4, 6, 9], True),
        (1, {"pure": True, "unitary": True}, [1], True),
        (2, {"pure": True, "unitary": True}, [1, 2], True),
        (2, {"pure": True, "unitary": True, "symmetric": True}, [1, 2], True),
        (3, {"pure": True, "unitary": True}, [1, 2, 2, 2, 3, 4, 6], False),
        (
            3,
            {"pure": True, "unitary": True, "symmetric": True},
            [1, 2, 3, 4, 4, 6, 6],
            False,
        ),
    ],
)
def test_all_the_generators(n, options, degrees, proved):
    basis = build_basis(n, "all", fundamental=True, **options)
    assert basis.complete and [each.r for each in basis] == degrees
    said = " ".join(verify(basis).statements)
    assert ("of every degree" in said) == proved != ("were not examined" in said)
    # No further one turns up in the next few degrees.
    assert not fundamental_forms(n, range(basis.r + 1, 11), **options)


def test_the_seven_are_all_there_are(rng):
    """Six are algebraically independent, and conjugation negates only the seventh.

    So the products of the six, with or without the seventh, are independent. They
    number (1 + t**6) over the 1 - t**d of the six, which ``test_the_series`` finds too.
    """
    seven = fundamental_forms(3, "all", pure=True, unitary=True)
    assert [each.r for each in seven] == [1, 2, 2, 2, 3, 4, 6]
    psi = oracles.random_vector(rng, 3)

    def at(vector):
        x = oracles.coordinates(np.outer(vector, vector.conj()))
        return np.array([unitary_oracles.diagram_at(k.label, x) for k in seven])

    steps = 1e-20j * np.eye(16)  # complex steps give derivatives with no cancellation
    paulis = np.array([oracles.pauli(word) for word in oracles.words(3)])
    real = np.block([[paulis.real, -paulis.imag], [paulis.imag, paulis.real]])
    moved = np.concatenate([psi.real, psi.imag]) + steps
    x = np.einsum("pi,wij,pj->pw", moved, real, moved)
    jacobian = [unitary_oracles.diagram_at(k.label, x).imag * 1e20 for k in seven]
    assert np.linalg.matrix_rank(jacobian[:6], tol=1e-6) == 6
    assert np.linalg.matrix_rank(jacobian, tol=1e-6) == 6
    assert abs(at(psi)[-1]) > 1e-4
    assert at(psi.conj()) == pytest.approx(at(psi) * [1, 1, 1, 1, 1, 1, -1])


def test_a_refusal_names_the_largest_size():
    with pytest.raises(LimitError, match="up to degree 6 on 3 qubits"):
        build_basis(3, 7, pure=True)
    with pytest.raises(LimitError, match="up to 8 qubits, at degree 2"):
        fundamental_forms(10**30, 10**30, pure=True, unitary=True)
    assert len(build_basis(2, 17, pure=True, unitary=True, no_limit=True)) == 9
