"""Invariants that differ only by an order of the qubits, and perhaps a sign."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import permutations

from generator.algebra.basis import Basis
from generator.algebra.canonical import least_rows
from generator.algebra.invariant import Invariant
from generator.program.routines import Image, Order

Orbits = dict[str, list[Image]]  # by the label of each orbit's *leader*


def _signed_key(invariant: Invariant, order: Order) -> tuple[object, int]:
    """Return a key that only equal or opposite polynomials share, and a sign."""
    forms = []
    for c, form in invariant.summands:
        rows, sign, _ = least_rows(tuple([form.rows[qubit] for qubit in order]))
        forms.append((rows, c * sign))
    lead = 1 if min(forms)[1] > 0 else -1
    return frozenset([(rows, c * lead) for rows, c in forms]), lead


def orbits(basis: Basis, moved: int, candidates: Iterable[Invariant]) -> Orbits:
    """Group the invariants under the orders of the first ``moved`` qubits.

    The first candidate of each orbit is its leader.
    """
    same = tuple(range(basis.n))
    if moved < 2 or basis.symmetric:
        return {each.label: [Image(each.label, same, 1)] for each in candidates}
    orders = [order + same[moved:] for order in permutations(same[:moved])]
    waiting = defaultdict(list)
    for each in basis:
        key, sign = _signed_key(each, same)
        waiting[key].append((each.label, sign))
    found: Orbits = {}
    reached: set[str] = set()
    for leader in candidates:
        if leader.label not in reached:
            images = found[leader.label] = []
            for order in orders:
                key, sign = _signed_key(leader, order)
                images += [Image(k, order, sign * s) for k, s in waiting.pop(key, ())]
            images.sort(key=lambda image: image.name != leader.label)
            reached.update(image.name for image in images)
    return found
