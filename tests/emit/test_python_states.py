"""The generated Python on stacks, symbols, and the states of other libraries."""

from collections import Counter
from fractions import Fraction
from functools import cache

import cirq
import numpy as np
import pytest
import qutip
import sympy
from qiskit import quantum_info
from scipy import sparse

from generator import generate
from tests import oracles

CASES = {
    "one": {"n": 1, "r": "1,9"},
    "two": {"n": 2, "r": "1-4"},
    "symmetric": {"n": 3, "r": 3, "symmetric": True},
    "five": {
        "select": ["123/011/123/101/110", "1122/1212/0213/1111/1023", "0/0/0/0/0"]
    },
}


@pytest.fixture(params=["expanded", "compact"])
def module(request, tmp_path, load):
    def make(**options):
        made = generate(**options, form=request.param, formats="python", out=tmp_path)
        return load(made.paths[0])

    return make


def truth(labels, rho, symmetric=False):
    x = oracles.coordinates(rho)
    return [oracles.value(label, x, symmetric) for label in labels]


@pytest.mark.parametrize("case", CASES)
def test_stacks(module, rng, case):
    lc = module(**CASES[case])
    vectors = np.array([oracles.random_vector(rng, lc.N_QUBITS) for _ in range(3)])
    matrices = np.array([oracles.random_density(rng, lc.N_QUBITS) for _ in range(3)])
    for states in (vectors, matrices, matrices.real):
        dense = [oracles.projector(s) if s.ndim == 1 else s for s in states]
        values = np.array([truth(lc.LABELS, s, case == "symmetric") for s in dense])
        for stack in (states, list(states), states.tolist()):
            np.testing.assert_allclose(lc.invariants_batch(stack), values, atol=1e-12)
        single = lc.invariants_batch(states.astype(np.complex64))
        assert single.dtype == np.float32 and np.allclose(single, values, atol=1e-4)
        assert np.allclose(list(lc.invariants(states[0]).values()), values[0])
        assert lc.invariants_batch(states[:0]).shape == (0, len(lc.LABELS))
    many = lc.invariants_batch(np.tile(states, (1400, 1, 1)[: states.ndim]))
    assert np.allclose(many, np.tile(values, (1400, 1)))


def test_a_bad_state_in_a_stack_is_named(module):
    lc = module(n=2, r=2)
    for spoil in (0.01, 0.01j, np.nan, np.inf):
        stack = np.tile(np.eye(4, dtype=complex) / 4, (5000, 1, 1))
        stack[4321, 0, 1] = spoil
        with np.errstate(all="ignore"), pytest.raises(ValueError, match="state 4321 "):
            lc.invariants_batch(stack)
    for shape in ((4,), (3, 8), (3, 4, 2), (3, 4, 4, 4)):
        with pytest.raises(ValueError, match="4 numbers"):
            lc.invariants_batch(np.ones(shape))


def test_closed_forms(module):
    lc = module(n=2, r="2-4")
    t, p = sympy.Symbol("t", real=True), sympy.Symbol("p")
    psi = [sympy.cos(t), 0, 0, sympy.exp(sympy.I * t) * sympy.sin(t)]
    singlet = sympy.Matrix([0, 1, -1, 0])
    werner = p * singlet * singlet.T / 2 + (1 - p) * sympy.eye(4) / 4
    assert lc.invariants(werner)["123/123"] == -6 * p**3
    closed = lc.invariants(psi)
    assert sympy.simplify(closed["00/11"] - sympy.cos(2 * t) ** 2) == 0
    found = [complex(v.subs(t, 0.3)) for v in closed.values()]
    at = np.array([np.cos(0.3), 0, 0, np.exp(0.3j) * np.sin(0.3)])
    assert np.allclose(found, truth(lc.LABELS, oracles.projector(at)))
    with pytest.raises(ValueError, match="Hermitian"):
        lc.invariants(werner + sympy.ones(4).upper_triangular())


def test_exact_numbers(module):
    lc = module(n=3, r=2)
    w = sympy.Matrix([0, 1, 1, 0, 1, 0, 0, 0]) / sympy.sqrt(3)
    assert lc.invariants(w, exact=True)["11/11/11"] == sympy.Rational(11, 3)
    assert isinstance(lc.invariants(w)["11/11/11"], float)
    thirds = np.array([np.outer(w, w) * 3], dtype=int) * Fraction(1, 3)
    assert lc.invariants_batch(thirds)[0, -1] == Fraction(11, 3)


def test_other_libraries_keep_their_qubit_0(module, rng):
    lc = module(n=3, r=2)
    factors = [oracles.random_vector(rng, 1), oracles.random_vector(rng, 2)]
    values = truth(lc.LABELS, oracles.projector(np.kron(*factors)))
    # Qiskit's expand puts its argument on the higher qubits.
    pair = quantum_info.Statevector(factors[1]).reverse_qargs()
    vector = quantum_info.Statevector(factors[0]).expand(pair)
    ket = qutip.Qobj(np.kron(*factors), dims=[[2] * 3, [1] * 3])
    for state in (vector, quantum_info.DensityMatrix(vector), ket, ket.proj()):
        assert np.allclose(list(lc.invariants(state).values()), values)
        assert np.allclose(lc.invariants_batch([state] * 2), [values] * 2)
    for other in (quantum_info.random_clifford(3), quantum_info.Operator(np.eye(8))):
        with pytest.raises(ValueError, match="Statevector"):
            lc.invariants(other)


@pytest.mark.parametrize("n", [2, 4])
def test_single_precision_is_held_to_its_own_test(module, rng, n):
    lc = module(n=n, r=2)
    rho = oracles.random_density(rng, n)
    values = truth(lc.LABELS, rho)
    rho[0, 1] += 2e-5 * abs(rho).max()
    single = rho.astype(np.complex64)
    for state in (single, list(single), [list(row) for row in single]):
        assert np.allclose(list(lc.invariants(state).values()), values, atol=1e-3)
    assert np.allclose(lc.invariants_batch([single]), [values], atol=1e-3)
    single[0, 1] += 0.01
    for state in (rho, rho.tolist(), single):
        with pytest.raises(ValueError, match="Hermitian"):
            lc.invariants(state)


@cache
def simulated(seed):
    """A noisy circuit in single and in double precision."""
    circuit = cirq.testing.random_circuit(3, 60, 0.9, random_state=seed)
    circuit = circuit.with_noise(cirq.depolarize(0.002))
    return [
        cirq.DensityMatrixSimulator(dtype=dtype).simulate(circuit)
        for dtype in (np.complex64, np.complex128)
    ]


def test_the_matrices_of_cirqs_simulator(module):
    lc = module(n=3, r=2)
    for single, double in map(simulated, range(10)):
        found = list(lc.invariants(single.final_density_matrix).values())
        values = truth(lc.LABELS, double.final_density_matrix)
        assert np.allclose(found, values, atol=1e-3)


class Labelled:
    """As a data frame is: its entries are an array, but it iterates over its keys."""

    def __init__(self, array):
        self.array = array

    def __array__(self):
        return self.array

    def __iter__(self):
        return iter(range(len(self.array)))


def test_nothing_is_read_by_its_keys(module):
    lc, a = module(n=2, r=3), 0.5**0.5
    bell = np.outer([a, 0, 0, a], [a, 0, 0, a])
    keyed = {0: a, 1: 0, 2: 0, 3: a}
    for state in (keyed, {1, 2, 3, 4}, keyed.keys(), [keyed] * 4, b"1001"):
        for call in (lc.invariants, lambda state: lc.invariants_batch([state])):
            with pytest.raises(ValueError, match="must be a sequence or an array"):
                call(state)
    for call, value in (
        (lc.invariants_batch, {(1, 0, 0, 0): "a"}),
        (lc.evaluate, Counter(oracles.words(2))),
        (lc.p_123_123, set(range(16))),
    ):
        with pytest.raises(ValueError, match="must be a sequence or an array"):
            call(value)
    for kind in (sparse.csr_matrix, sparse.dok_matrix, sparse.coo_array, Labelled):
        for state in (kind(bell), kind(np.array([[a], [0], [0], [a]]))):
            assert lc.invariants(state)["123/123"] == pytest.approx(-6)
        for stack in ([kind(bell)], kind(np.array([[a, 0, 0, a]]))):
            assert lc.invariants_batch(stack)[0, -1] == pytest.approx(-6)
    assert lc.invariants([np.array(v) for v in (1, 0, 0, 1)])["123/123"] == -48
    with pytest.raises(ValueError, match="4 numbers"):
        lc.invariants(sparse.identity(2**20))


@pytest.mark.parametrize("n", [2, 4])
def test_extra_digits_are_kept(module, n):
    lc = module(select=["/".join(["00"] * n)])  # the square of the squared norm
    third, zeros = sympy.Float(1, 40) / 3, [0] * (2**n - 1)
    for state in ([third, *zeros], sympy.diag(third**2, *zeros)):
        [value] = lc.invariants(state).values()
        assert abs(value * 81 - 1) < 1e-38
    [value] = lc.invariants(np.array([1, *zeros], np.longdouble) / 3).values()
    assert abs(value * 81 - 1) < 20 * np.finfo(np.longdouble).eps
