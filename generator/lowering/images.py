"""Group the invariants that are equal, up to sign, after reordering the qubits.

Each group is an *orbit*. Generated code needs a formula for only one member, the
*leader*, and gets the others by reordering its variables.
"""

from collections.abc import Iterable
from itertools import permutations

from generator.algebra.basis import Basis
from generator.algebra.canonical import least_rows
from generator.algebra.invariant import Invariant
from generator.program.routines import Image, Order

Orbits = dict[str, list[Image]]  # keyed by the label of each orbit's leader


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
    waiting = {}
    for each in basis:
        key, sign = _signed_key(each, same)
        waiting[key] = each.label, sign
    found: Orbits = {}
    reached: set[str] = set()
    for leader in candidates:
        if leader.label in reached:
            continue
        images = found[leader.label] = [Image(leader.label, same, 1)]
        reached.add(leader.label)
        for order in orders[1:]:
            key, sign = _signed_key(leader, order)
            if key in waiting and waiting[key][0] not in reached:
                label, flip = waiting[key]
                images.append(Image(label, order, sign * flip))
                reached.add(label)
    return found
