"""Invariants of a dense state, from the Pauli matrices and the definition."""

from functools import reduce
from itertools import combinations, permutations

import numpy as np

from tests import oracles
from tests.grid.forms import image_share


def coordinates(state):
    """Tr(rho sigma_w) for all words, contracted one qubit at a time."""
    if isinstance(state, dict):
        x = np.zeros(4 ** len(next(iter(state))))
        for word, value in state.items():
            x[int(word.translate(str.maketrans("IXYZ", "0123")), 4)] = value
        return x
    rho = oracles.density(state)
    paulis = np.array([matrix.T.ravel() for matrix in oracles.PAULIS.values()])
    n = oracles.qubits(rho)
    x = rho.reshape((2,) * 2 * n).transpose(np.arange(2 * n).reshape(2, n).T.ravel())
    for _ in range(n):  # each step takes the first qubit, and puts it last
        x = x.reshape(4, -1).T @ paulis.T
    return x.real.ravel()


def _orders(rows):
    """The distinct orders of some rows, of which most may be zero."""
    zero = "0" * len(rows[0])
    own = [row for row in rows if row != zero]
    orders = set(permutations(own)) if len(set(own)) > 1 else [own]
    for places in combinations(range(len(rows)), len(own)):
        for order in orders:
            placed = dict(zip(places, order))
            yield [placed.get(qubit, zero) for qubit in range(len(rows))]


class DenseTruth:
    def __init__(self, state):
        self.x = coordinates(state)
        self.n = len(self.x).bit_length() // 2

    def _plain(self, rows):
        places, signs = np.zeros((1, len(rows[0])), dtype=int), np.ones(1)
        for row in rows:
            images, flips = zip(*oracles.matrices(row))
            digits = np.array([list(map(int, image)) for [image] in images])
            places = (4 * places[:, None] + digits).reshape(-1, len(row))
            signs = np.outer(signs, flips).ravel()
        return float(signs @ self.x[places].prod(axis=1))

    def value(self, label, symmetric):
        rows = label.split("/")
        if not symmetric:
            return self._plain(rows)
        if self.n <= 4:
            return float(oracles.value(label, self.x, symmetric))
        return sum(map(self._plain, _orders(rows))) * float(image_share(rows))

    def random_columns(self, rng, count):
        """Words whose coordinates are not zero, and last their product."""
        words = rng.choice(np.flatnonzero(np.abs(self.x) > 1e-9), count - 1).tolist()
        words.append(reduce(lambda a, b: a ^ b, words, 0))
        return np.array(words)[:, None] >> 2 * np.arange(self.n)[::-1] & 3

    @property
    def square_sum(self):
        return float(self.x @ self.x)
