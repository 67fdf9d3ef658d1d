"""The symmetric states that physicists ask about, as plain vectors and matrices."""

from functools import reduce
from itertools import combinations

import numpy as np

from tests import oracles


def bits(n):
    """A row for each basis state, with qubit 0 first."""
    return np.arange(2**n)[:, None] >> np.arange(n)[::-1] & 1


def normalised(psi):
    return np.asarray(psi, complex) / np.linalg.norm(psi)


def dicke(n, ones):
    return normalised(bits(n).sum(axis=1) == ones)


def hypergraph(n, edges):
    signs = [1 - 2 * bits(n)[:, list(edge)].prod(axis=1) for edge in edges]
    return normalised(reduce(np.multiply, signs, np.ones(2**n)))


def noisy(state, share):
    return oracles.pseudo_pure(oracles.density(state), share)


def correlated(n, weights):
    """The identity plus multiples of XX...X, YY...Y and ZZ...Z."""
    words = (w * oracles.pauli(letter * n) for w, letter in zip(weights, "XYZ"))
    return (np.eye(2**n) + sum(words)) / 2**n


def werner_pairs(n, shares):
    return oracles.kron([*map(oracles.werner, shares), *[np.eye(2) / 2] * (n % 2)])


def degenerate(rng, n):
    """One state of each family on n qubits, by name."""
    pairs = list(combinations(range(n), 2))
    sizes = rng.integers(2, min(n, 4) + 1, n)
    states = {
        "product": dicke(n, 0),
        "GHZ": normalised(dicke(n, 0) + dicke(n, n)),
        "W": dicke(n, 1),
        "Dicke": dicke(n, (n + 1) // 2),
        "ring": hypergraph(n, [(k, (k + 1) % n) for k in range(n)]),
        "graph": hypergraph(n, [edge for edge in pairs if rng.random() < 0.5]),
        "one hyperedge": hypergraph(n, [range(n)]),
        "all triples": hypergraph(n, combinations(range(n), 3)),
        "hypergraph": hypergraph(n, [rng.choice(n, k, replace=False) for k in sizes]),
    }
    for name in list(states):
        states[f"noisy {name}"] = noisy(states[name], rng.uniform(0.05, 0.95))
    states["Werner"] = werner_pairs(n, rng.uniform(-0.3, 1, n // 2))
    states["equal Werner"] = werner_pairs(n, [0.5] * (n // 2))
    if n % 2 == 0:
        states["Smolin"] = correlated(n, [(-1) ** (n // 2)] * 3)
    return states


def image(state, unitaries, places):
    """Apply a unitary to each qubit of a vector or matrix, then move the qubits."""
    n = len(places)
    tensor = state.reshape((2,) * n * state.ndim)
    matrices = [*np.array(unitaries), *np.conj(unitaries)]
    for axis, matrix in enumerate(matrices[: tensor.ndim]):
        tensor = np.moveaxis(np.tensordot(matrix, tensor, (1, axis)), 0, axis)
    moved = [*places, *(n + k for k in places)][: tensor.ndim]
    return np.moveaxis(tensor, range(tensor.ndim), moved).reshape(state.shape)


def in_random_frames(rng, state, permute=False):
    n = oracles.qubits(state)
    unitaries = [oracles.random_local_unitary(rng, 1) for _ in range(n)]
    return image(state, unitaries, rng.permutation(n) if permute else range(n))


def perturbed(rng, state, size):
    """A vector plus a little of a random one, or a matrix mixed with a random one."""
    n = oracles.qubits(state)
    if state.ndim == 1:
        return normalised(state + size * oracles.random_vector(rng, n))
    return (1 - size) * state + size * oracles.random_density(rng, n)


def misfit(a, b, unitaries, places):
    """The Frobenius distance between the density matrices of b and of a's image."""
    moved = image(a, unitaries, places)
    if a.ndim == b.ndim == 1:  # this spares two matrices, and is as large or larger
        phase = np.exp(1j * np.angle(np.vdot(b, moved)))
        return 2**0.5 * np.linalg.norm(moved - phase * b)
    return np.linalg.norm(oracles.density(moved) - oracles.density(b))
