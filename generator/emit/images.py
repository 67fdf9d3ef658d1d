"""Invariants that differ only by an order of the qubits, and perhaps a sign."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import permutations
from typing import NamedTuple

from generator.algebra.basis import Basis
from generator.algebra.canonical import least_rows
from generator.algebra.words import word, word_index

Order = tuple[int, ...]  # for each qubit, the qubit whose letter it takes


class Image(NamedTuple):
    """An invariant that is ``sign`` times its leader, with each variable reordered."""

    invariant: int
    order: Order
    sign: int


def qubit_orders(n: int, moved: int) -> list[Order]:
    """The orders that move only the first few qubits, with the identity first."""
    moved = min(n, moved)
    return [(*order, *range(moved, n)) for order in permutations(range(moved))]


def reordered(order: Order, variable: int) -> int:
    """The position in x of a variable's word, once its letters are reordered."""
    letters = word(variable, len(order))
    return word_index("".join([letters[qubit] for qubit in order]))


def orbits(
    basis: Basis, orders: list[Order], candidates: Iterable[int]
) -> dict[int, list[Image]]:
    """Map the first candidate of each orbit, its *leader*, to the whole orbit."""
    waiting = defaultdict(list)
    for k, invariant in enumerate(basis.invariants):
        rows, sign, _ = least_rows(invariant.form.rows)
        waiting[rows].append((k, sign))
    found: dict[int, list[Image]] = {}
    reached: set[int] = set()
    for leader in candidates:
        if leader in reached:
            continue
        found[leader], own_rows = [], basis.invariants[leader].form.rows
        for order in orders:
            rows, sign, _ = least_rows(tuple([own_rows[qubit] for qubit in order]))
            for k, flip in waiting.pop(rows, ()):
                found[leader].append(Image(k, order, sign * flip))
                reached.add(k)
    return found
