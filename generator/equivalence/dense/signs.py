"""The Pauli gate whose sign changes bring one list of coordinates close to another.

A Pauli gate negates the Pauli strings that anticommute with it. As bits, those are the
ones whose overlap with some mask is odd. A coordinate that fits with only one of its
two signs therefore gives a linear equation for the mask, over GF(2).

Coordinates below the tolerance fit with either sign, yet together they can make up a
long distance. If that is bounded too, a Walsh-Hadamard transform gives the overlap of
the two lists under every mask at once, and the best mask that is allowed is taken.
"""

import numpy as np
from numpy.typing import NDArray

from generator.states.dense import Floats
from generator.states.gf2 import solve

SIGN_BATCH = 64  # broken equations that are taken on at a time; a few settle the rest


def _parities(words: NDArray[np.intp], mask: int) -> NDArray[np.bool_]:
    return np.asarray(np.bitwise_count(words & mask) & 1, dtype=bool)


def _walsh(values: Floats) -> Floats:
    """For each mask, the sum of the values with the signs that the mask gives."""
    for bit in range(len(values).bit_length() - 1):
        low, high = values.reshape(-1, 2, 1 << bit).transpose(1, 0, 2)
        values = np.stack([low + high, low - high], axis=1).ravel()
    return values


def find_flips(a: Floats, b: Floats, tolerance: float, radius: float) -> int | None:
    """A mask that negates the words of odd overlap with it, and so takes a to b.

    No coordinate may be left further off than ``tolerance``, nor the whole vector
    further than ``radius``.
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

    # Of the masks that break no forced sign, take the one of the largest overlap.
    words, products, votes = np.arange(len(a)), a * b, np.zeros(len(a))
    products[0] = 0  # x_I never changes sign, and would drown a weak state's overlaps
    votes[forced] = np.where(negated, -1, 1)
    allowed = _walsh(votes) == len(forced)
    flips = int(np.where(allowed, _walsh(products), -np.inf).argmax())
    image = np.where(_parities(words, flips), -a, a)
    return flips if np.linalg.norm(image - b) <= radius else None
