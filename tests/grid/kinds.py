"""The states of the grid, their companions, and their known automorphism groups."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from math import factorial, isqrt

import networkx as nx
import numpy as np
import stim

from tests import oracles


@dataclass(frozen=True)
class Kind:
    """``orders`` gives the group's order without and with permutations, past n = 5."""

    sizes: tuple[int, ...]
    make: Callable
    orders: Callable | None = None  # None for dense states


def _word(n, letters):
    return "".join(letters.get(qubit, "I") for qubit in range(n))


def _pairs(rng, n):
    return [_word(n, {i: a, i + 1: a}) for i in range(0, n, 2) for a in "XZ"]


def _sun(rng, n):
    """A ring with a leaf on each vertex, whose group needs n generators."""
    graph = nx.cycle_graph(range(0, n, 2))
    graph.add_edges_from((i, i + 1) for i in range(0, n, 2))
    return oracles.graph_generators(graph)


def _shor_orders(n):
    side = isqrt(n)
    return 2 ** (n - side), 2 ** (n - side) * factorial(side) ** (side + 1)


def _w(rng, n):
    psi = np.zeros(2**n)
    psi[[2**qubit for qubit in range(n)]] = n**-0.5
    return psi


def _cat(rng, n):
    psi = np.zeros(2**n)
    psi[[0, -1]] = 0.5**0.5
    return psi


def _density(rng, n):
    rho = oracles.random_density(rng, n)
    return (rho + rho.conj().T) / 2  # to the last bit, for --exact


def _noisy(rng, n):
    """A depolarised cat state, with errors as tomography leaves them."""
    errors = rng.normal(size=(2**n, 2**n)) * 1e-3 / 2**n
    rho = oracles.pseudo_pure(oracles.projector(_cat(rng, n)), 0.8) + errors + errors.T
    return rho / np.trace(rho)


def _ising(rng, n):
    """The expectation values of a weak chain: a few words, and 0 for the others."""
    words = [_word(n, {i: "Z", i + 1: "Z"}) for i in range(n - 1)]
    words += [_word(n, {i: "X"}) for i in range(n)]
    values = rng.uniform(0.2, 0.9, len(words)) / len(words)
    return {"I" * n: 1.0, **dict(zip(words, values.tolist()))}


KINDS = {
    "product": Kind(
        (1, 2, 3, 9, 26, 64, 1024, 1025),
        lambda rng, n: [_word(n, {i: "Z"}) for i in range(n)],
        lambda n: (2**n, 2**n * factorial(n)),
    ),
    "ghz": Kind(
        (2, 3, 4, 12, 26, 64, 1024, 1025),
        lambda rng, n: oracles.ghz(n),
        lambda n: (2 ** (n - 1), 2 ** (n - 1) * factorial(n)),
    ),
    "pairs": Kind(
        (6, 26, 1024),
        _pairs,
        lambda n: (6 ** (n // 2), 12 ** (n // 2) * factorial(n // 2)),
    ),
    "ring": Kind(
        (5, 23, 64, 1024),
        lambda rng, n: oracles.graph_generators(nx.cycle_graph(n)),
        lambda n: (1, 2 * n),
    ),
    "sun": Kind((26, 1024), _sun, lambda n: (2 ** (n // 2), 2**n * n)),
    "graph": Kind(
        (3, 20, 26, 42, 64, 1024),
        lambda rng, n: oracles.graph_generators(nx.gnp_random_graph(n, 0.5, seed=n)),
        lambda n: (1, 1),
    ),
    "toric": Kind(
        (50, 968), lambda rng, n: oracles.toric(isqrt(n // 2)), lambda n: (1, 8 * n)
    ),
    "shor": Kind((9, 64, 1024), lambda rng, n: oracles.shor(isqrt(n)), _shor_orders),
    "bicycle": Kind((144,), lambda rng, n: oracles.gross(), lambda n: (1, 288)),
    "random-code": Kind(
        (4, 44, 1024),
        lambda rng, n: oracles.random_code(rng, n, n // 2, depth=30 * n),
        lambda n: (1, 1),
    ),
    "two-checks": Kind(
        (4, 64, 1024),
        lambda rng, n: ["X" * n, "Z" * n],
        lambda n: (6, 6 * factorial(n)),
    ),
    "one-check": Kind(
        (3, 64, 1024), lambda rng, n: ["Z" * n], lambda n: (2**n, 2**n * factorial(n))
    ),
    "no-check": Kind(
        (1, 3, 64, 1024, 1025),
        lambda rng, n: ["I" * n],
        lambda n: (6**n, 6**n * factorial(n)),
    ),
    "vector": Kind((1, 2, 3, 6, 8, 12, 13), oracles.random_vector),
    "w": Kind((3, 5, 9), _w),
    "cat": Kind((2, 4, 12), _cat),
    "density": Kind((1, 2, 4, 12), _density),
    "noisy": Kind((3, 7), _noisy),
    "expectations": Kind((1, 3, 10, 13), _ising),
}


def _on_qubit(u, qubit, state):
    """A one-qubit gate on a vector or a density matrix."""
    rows = (u @ state.reshape(2**qubit, 2, -1)).reshape(state.shape)
    if state.ndim == 1:
        return rows
    return _on_qubit(u.conj(), oracles.qubits(state) + qubit, rows.ravel()).reshape(
        state.shape
    )


def apply(state, circuit):
    """A state of any kind after a Stim circuit of H, S and SWAP."""
    if isinstance(state, list):
        images = (stim.PauliString(word).after(circuit) for word in state)
        return [str(image).replace("_", "I") for image in images]
    if isinstance(state, dict):
        images = zip(apply(list(state), circuit), state.values())
        return {word[1:]: -v if word[0] == "-" else v for word, v in images}
    n = oracles.qubits(state)
    gates, order = [np.eye(2)] * n, list(range(n))  # the qubit at each place
    for step in circuit:
        for i, *other in ([t.value for t in each] for each in step.target_groups()):
            if step.name == "SWAP":
                order[i], order[other[0]] = order[other[0]], order[i]
            elif step.name != "I":
                gates[order[i]] = oracles.GATES[step.name] @ gates[order[i]]
    for qubit, u in enumerate(gates):
        state = _on_qubit(u, qubit, state)
    axes = [side * n + qubit for side in range(state.ndim) for qubit in order]
    return state.reshape((2,) * len(axes)).transpose(axes).reshape(state.shape)


def circuit_of(gates, permutation):
    """A word of gates on each qubit i, which then moves to ``permutation[i]``."""
    lines = [f"{gate} {i}" for i, word in enumerate(gates) for gate in word]
    bound_for = list(permutation)
    for i in range(len(bound_for)):
        while (j := bound_for[i]) != i:
            lines.append(f"SWAP {i} {j}")
            bound_for[i], bound_for[j] = bound_for[j], j
    return stim.Circuit("\n".join(lines))


def _changed(state, n):
    """A state that is close to the given one, but as a rule not equivalent to it."""
    if isinstance(state, list):
        return apply(state, stim.Circuit(f"CX 0 {n // 2}" if n > 1 else "H 0"))
    if isinstance(state, dict):
        *rest, (word, value) = state.items()
        return {**dict(rest), word: value / 2}
    return _on_qubit(np.diag([1, np.exp(0.4j)]), 0, state)


@lru_cache(maxsize=4)
def state_of(kind, n, role="state"):
    """A list of generators, an array, or a dict of expectation values.

    Beside the ``state`` there are a ``copy`` after random gates, a ``moved`` copy whose
    qubits are shuffled too, a slightly ``changed`` one, and a code with ``fewer``
    checks.
    """
    rng = np.random.default_rng([n, len(role)])
    if role == "state":
        return KINDS[kind].make(rng, n)
    state = state_of(kind, n)
    if role == "fewer":
        return state[:-1] or ["I" * n]
    gates = ["".join(word) for word in rng.choice(["H", "S", ""], size=(n, 7))]
    circuit = circuit_of(gates, rng.permutation(n) if role == "moved" else range(n))
    return apply(_changed(state, n) if role == "changed" else state, circuit)


def write(state, path):
    if isinstance(state, np.ndarray):
        with path.open("wb") as file:
            np.save(file, state)
    elif isinstance(state, dict):
        path.write_text("".join(f"{word} {v:.15f}\n" for word, v in state.items()))
    else:
        path.write_text("\n".join(state) + "\n")
