"""One test for each statement of arXiv:quant-ph/0410035; see docs/paper.md."""

from fractions import Fraction
from itertools import combinations, product
from math import prod

import numpy as np
import pytest
import sympy

from generator import (
    InputError,
    LimitError,
    NotInvariantError,
    decompose,
    density_symbols,
    dimension,
    enumerate_labels,
    expand,
    paper,
    pauli_symbols,
)
from tests import oracles


def test_the_group_has_192_matrices_and_24_actions():
    group = np.array([np.array(u, dtype=complex) for u in paper.clifford_group()])
    phases = np.exp(2j * np.pi * np.arange(8) / 8)
    expected = [phase * u for phase in phases for u in oracles.cliffords()]
    assert len(group) == 192
    assert all(np.abs(group - u).max(axis=(1, 2)).min() < 1e-12 for u in expected)
    assert len({(a.permutation, a.signs) for a in paper.clifford_actions()}) == 24


def test_the_phases_multiply_to_the_sign_of_the_permutation():
    for action in paper.clifford_actions():
        u = oracles.unitary(action.gates)
        for letter, digit, sign in zip("XYZ", action.permutation, action.signs):
            image = oracles.conjugate(u, oracles.pauli(letter))
            assert np.allclose(image, sign * oracles.pauli("IXYZ"[digit]))
        assert prod(action.signs) == sympy.LeviCivita(*action.permutation)


def test_the_binary_picture():
    assert [paper.binary_vector(p) for p in "IXZY"] == [(0, 0), (0, 1), (1, 0), (1, 1)]
    assert len({action.binary for action in paper.clifford_actions()}) == 6
    gates = ["HS", "SHS"]
    q, u = np.array(paper.binary_matrix(gates)), oracles.kron(
        map(oracles.unitary, gates)
    )
    for word in oracles.words(2):
        x = oracles.coordinates(oracles.conjugate(u, oracles.pauli(word)))
        image = oracles.words(2)[np.abs(x).argmax()]
        assert tuple(q @ paper.binary_vector(word) % 2) == paper.binary_vector(image)


@pytest.mark.parametrize(
    ("n", "words"), [(1, oracles.words(3)), (1, ["XXZZ"]), (2, ["XIYZZZ", "XYXZ"])]
)
def test_lemma_1(n, words):
    for word in words:
        copies = [
            oracles.kron(us * (len(word) // n))
            for us in product(oracles.cliffords(), repeat=n)
        ]
        matrix = oracles.pauli(word)
        average = np.mean([oracles.conjugate(u, matrix) for u in copies], axis=0)
        terms = paper.reynolds_word(word, n=n).items()
        assert np.allclose(sum(float(c) * oracles.pauli(w) for w, c in terms), average)


def test_reynolds_on_polynomials(rng):
    x, rho = pauli_symbols(2), density_symbols(2)
    state = oracles.random_density(rng, 2)
    images = [
        oracles.conjugate(oracles.kron(us), state)
        for us in product(oracles.cliffords(), repeat=2)
    ]
    f = (
        7
        + x[5] * x[11] * x[14]
        + x[1] ** 2 * x[6] ** 2 / 3
        + rho[0, 1] * rho[1, 0] * rho[2, 2]
        + x[3]
    )

    def at(expression, matrices):
        function = sympy.lambdify([*x, *rho], expression)
        return np.mean(
            [function(*oracles.coordinates(m), *m.ravel()) for m in matrices]
        )

    for variables in ("x", "rho"):
        assert at(paper.reynolds(f, variables=variables), [state]) == pytest.approx(
            at(f, images)
        )


def test_theorem_1_orbits():
    for r in range(1, 7):
        rows = {
            min(m[0] for m, _ in oracles.matrices(row))
            for row in oracles.admissible_rows(r)
        }
        assert [orbit.row for orbit in paper.orbits(r)] == sorted(rows)
        assert len(rows) == paper.commutant_dimension(1, r)
    zero, pair = paper.orbits(2)
    assert (zero.zeros, zero.partition) == ({0, 1}, (set(), set(), set()))
    assert (pair.zeros, pair.partition) == (set(), ({0, 1}, set(), set()))


@pytest.mark.parametrize(("n", "r"), [(1, 3), (1, 4), (1, 5), (2, 2), (2, 3), (3, 2)])
def test_theorem_2_commutant(rng, n, r):
    forms = list(paper.commutant_basis(n, r))
    matrices = [paper.commutant_matrix(form) for form in forms]
    # The dimension of a commutant is the mean of |tr U|**2 over the group.
    true = np.mean([abs(np.trace(u)) ** (2 * r) for u in oracles.cliffords()]) ** n
    rank = np.linalg.matrix_rank(np.reshape(matrices, (len(forms), -1)))
    assert len(forms) == rank == paper.commutant_dimension(n, r) == round(true)
    rho = oracles.random_density(rng, n)
    x, copies = oracles.coordinates(rho), oracles.kron([rho] * r)
    gates = [
        oracles.kron([gate if j == i else np.eye(2) for j in range(n)] * r)
        for i in range(n)
        for gate in oracles.GATES.values()
    ]
    for form, matrix in zip(forms, matrices):
        assert all(np.allclose(u @ matrix, matrix @ u) for u in gates)
        assert np.trace(matrix @ copies) == pytest.approx(expand(form)(x), abs=1e-12)
        assert np.allclose(
            sum(c * oracles.pauli(w) for w, c in paper.pauli_sum(form).items()), matrix
        )


@pytest.mark.parametrize("label", ["011/123", "1122/0101", "00/11"])
def test_theorem_3_and_example_1(label):
    sets = paper.support_sets(label)
    selected = {
        "".join(columns)
        for columns in product(oracles.words(2), repeat=len(sets.single))
        if all(
            {i for i in (0, 1) if w[i] == "I"} == s
            for w, s in zip(columns, sets.single)
        )
        and all(
            {i for i in (0, 1) if columns[j][i] == columns[k][i]} == s
            for (j, k), s in sets.pair.items()
        )
    }
    assert selected == set(paper.pauli_sum(label))


def test_theorem_4_one_qubit():
    _, x, y, z = pauli_symbols(1)
    alternating = x * y * z * (x**2 - y**2) * (x**2 - z**2) * (y**2 - z**2)
    assert paper.one_qubit_basis(9)[0, 5, 3, 1].to_sympy() == sympy.expand(alternating)
    assert paper.lambda_polynomial((0, 2, 2, 2)).to_sympy() == 6 * (x * y * z) ** 2
    assert not paper.lambda_polynomial((0, 3, 3, 1)).terms
    assert [len(paper.one_qubit_basis(r)) for r in range(1, 10)] == [
        1,
        2,
        2,
        4,
        4,
        7,
        7,
        11,
        12,
    ]


def test_lemma_2_bounds():
    assert paper.dimension_bounds(2, 4) == paper.Bounds(Fraction(15**2, 24), 23, 3876)
    for n, r in product(range(1, 9), range(1, 11)):
        bounds = paper.dimension_bounds(n, r)
        assert bounds.lower <= bounds.dimension <= bounds.upper


@pytest.mark.parametrize("n", [1, 2])
def test_theorem_6_growth(n):
    growth = paper.growth(n)
    assert all(dimension(n, r) <= growth.bound(r) for r in range(1, 40))
    r = 20_000
    assert dimension(n, r) / (growth.coefficient * r**growth.degree) == pytest.approx(
        1, rel=0.01
    )


def test_p_and_q(rng):
    rho = oracles.random_density(rng, 3)
    x = dict(zip(oracles.words(3), oracles.coordinates(rho)))
    subsets = [frozenset(s) for k in range(4) for s in combinations(range(3), k)]
    supports = {w: {i for i in range(3) if w[i] != "I"} for w in x}
    p = {s: sum(x[w] ** 2 for w in x if supports[w] == s) for s in subsets}
    q = {s: sum(x[w] ** 2 for w in x if supports[w] <= s) for s in subsets}
    assert {s: paper.p_omega(rho, s) for s in subsets} == pytest.approx(p)
    assert {s: paper.q_omega(rho, s) for s in subsets} == pytest.approx(q)
    assert paper.p_from_q(q) == pytest.approx(p)
    assert paper.q_from_p(p) == pytest.approx(q)


@pytest.mark.parametrize(("n", "r"), [(3, 2), (2, 3), (3, 3)])
def test_trace_formulas(rng, n, r):
    rho = oracles.random_density(rng, n)
    x = oracles.coordinates(rho)

    def extended(qubits):  # the reduced state times I, from the words that it keeps
        kept = [
            (v, w)
            for v, w in zip(x, oracles.words(n))
            if all(w[i] == "I" or i in qubits for i in range(n))
        ]
        return sum(v * oracles.pauli(w) for v, w in kept) / 2 ** len(qubits)

    reduced = {
        frozenset(s): extended(s)
        for k in range(n + 1)
        for s in combinations(range(n), k)
    }
    for form in paper.commutant_basis(n, r):
        expected = pytest.approx(oracles.value(form.label, x), abs=1e-10)
        assert paper.evaluate_by_traces(form, rho) == expected
        formula, total = paper.trace_formula(form), 0
        for c, parts in formula.terms():
            factors = [reduced[s] for s in parts * (2 if r == 2 else 1)]
            idle = 2 ** (n - len(parts[0])) if r == 2 else 1
            total += float(c) * np.trace(np.linalg.multi_dot(factors)) / idle
        assert total / 1j**formula.phase == expected


def test_theorem_7_holds_to_degree_3_and_fails_at_4(rng):
    rho = oracles.random_density(rng, 3)
    x = oracles.coordinates(rho)
    y = oracles.coordinates(
        oracles.conjugate(oracles.random_local_unitary(rng, 3), rho)
    )

    def change(r):
        return max(abs(p(x) - p(y)) for p in map(expand, enumerate_labels(3, r)))

    assert max(map(change, (1, 2, 3))) < 1e-12 < 1e-3 < change(4)


def test_decompose_known_quantities():
    x, rho = pauli_symbols(2), density_symbols(2)
    quarter = sympy.Rational(1, 4)
    assert decompose((rho * rho).trace(), n=2) == dict.fromkeys(
        ["00/00", "00/11", "11/00", "11/11"], quarter
    )
    assert decompose(sympy.Matrix(4, 4, x)[1:, 1:].det()) == {
        "123/123": sympy.Rational(1, 6)
    }
    fourth = decompose(sum(each**4 for each in x))
    assert fourth == dict.fromkeys(
        ["0000/0000", "0000/1111", "1111/0000", "1111/1111"], 1
    )


def test_decompose_inverts_any_combination(rng):
    a = sympy.Symbol("a")
    labels = [*enumerate_labels(2, 3), *enumerate_labels(2, 4)]
    weights = [
        a,
        sympy.sqrt(2),
        sympy.I,
        *map(sympy.Integer, rng.integers(1, 9, size=26)),
    ]
    x = pauli_symbols(2)
    total = 5 + sum(c * oracles.value(label, x) for c, label in zip(weights, labels))
    assert decompose(total) == {"": 5, **dict(zip(labels, weights))}
    assert decompose(0.25 * x[0] ** 2) == {"00/00": sympy.Rational(1, 4)}


def test_decompose_a_determinant_in_the_entries(rng):
    rho = oracles.random_density(rng, 2) + np.eye(4)
    coefficients = decompose(density_symbols(2).det(), n=2)
    x = oracles.coordinates(rho)
    total = sum(float(c) * oracles.value(label, x) for label, c in coefficients.items())
    assert total == pytest.approx(np.linalg.det(rho).real)


def test_decompose_names_the_gate_and_the_qubit():
    x = pauli_symbols(2)
    with pytest.raises(NotInvariantError, match="S on qubit 1") as caught:
        decompose(x[1] ** 2 + x[3] ** 2)
    assert (caught.value.gate, caught.value.qubit) == ("S", 1)


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        (["x_I"], "SymPy expression"),
        (1 / sympy.Symbol("x_I"), "not a polynomial"),
        (sympy.sin(sympy.Symbol("x_I")), "not a polynomial"),
        (sympy.Symbol("x_I") * sympy.Symbol("x_II"), "differ in length"),
        (sympy.Symbol("x_I") * sympy.Symbol("x_A"), "spelled"),
        (sympy.Symbol("rho_0_0"), "pass n"),
    ],
)
def test_decompose_refusals(expression, cause):
    with pytest.raises(InputError, match=cause):
        decompose(expression)


def test_huge_requests_are_refused_with_their_size():
    with pytest.raises(LimitError, match=r"2\^16 x 2\^16"):
        paper.commutant_matrix("1122/1122/1122/1122")
    with pytest.raises(LimitError, match="60,466,176"):
        paper.pauli_sum("/".join(["123"] * 10))
    with pytest.raises(LimitError, match="orbits"):
        paper.orbits(40)
