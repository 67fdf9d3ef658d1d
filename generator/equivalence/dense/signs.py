"""Find a Pauli gate whose sign changes bring one list of coordinates close to another.

A Pauli gate negates the Pauli strings that anticommute with it. With strings held as
integers, those are the ones that share an odd number of bits with some *mask*. A
coordinate that fits with only one of its two signs therefore gives a linear equation
for the mask, over GF(2).

Coordinates below the tolerance fit with either sign, yet together they can add up to a
large Euclidean distance. If that distance is bounded too, a Walsh-Hadamard transform
gives the inner product of the two lists under every mask at once. Of the masks that
solve the equations, we take the one with the largest inner product.
"""

import numpy as np
from numpy.typing import NDArray

from generator.states.dense import Floats
from generator.states.gf2 import solve

SIGN_BATCH = 64  # violated equations added at a time, as a few usually imply the rest


def _parities(words: NDArray[np.intp], mask: int) -> NDArray[np.bool_]:
    return np.asarray(np.bitwise_count(words & mask) & 1, dtype=bool)


def _walsh(values: Floats) -> Floats:
    """Return for each mask the sum of the values, with the signs that it gives."""
    for bit in range(len(values).bit_length() - 1):
        low, high = values.reshape(-1, 2, 1 << bit).transpose(1, 0, 2)
        values = np.stack([low + high, low - high], axis=1).ravel()
    return values


def find_flips(a: Floats, b: Floats, tolerance: float, radius: float) -> int | None:
    """Return a mask whose sign changes take a close to b, or None if there is none.

    No coordinate may differ by more than ``tolerance``, and the Euclidean distance may
    not exceed ``radius``.
    """
    same, opposite = np.abs(a - b) <= tolerance, np.abs(a + b) <= tolerance
    if not (same | opposite).all():
        return None
    forced = np.flatnonzero(same != opposite)  # the words whose sign is fixed
    negated = opposite[forced]
    equations: list[tuple[int, int]] = []
    while (flips := solve(equations)) is not None:
        if not len(broken := np.flatnonzero(_parities(forced, flips) != negated)):
            break
        batch = broken[:: len(broken) // SIGN_BATCH | 1]
        equations += zip(forced[batch].tolist(), negated[batch].tolist())
    if flips is None or tolerance * len(a) ** 0.5 <= radius:
        return flips

    # Of the masks that break no forced sign, take that of the largest inner product.
    words, products, votes = np.arange(len(a)), a * b, np.zeros(len(a))
    products[0] = 0  # x_I never changes sign, and would swamp very small products
    votes[forced] = np.where(negated, -1, 1)
    allowed = _walsh(votes) == len(forced)
    flips = int(np.where(allowed, _walsh(products), -np.inf).argmax())
    image = np.where(_parities(words, flips), -a, a)
    return flips if np.linalg.norm(image - b) <= radius else None
