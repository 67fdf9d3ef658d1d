"""Vector lanes for a single state: each holds it with its first qubits in one order.

Permuting qubits permutes the invariants, up to sign. So one *leader* of each orbit,
evaluated in all lanes, gives the whole orbit.
"""

from dataclasses import dataclass
from math import ceil

from generator.emit.images import Image, Order, orbits, qubit_orders, reordered
from generator.emit.plan import Plan

_QUBITS = 3  # their 6 orders fit the widest vector
_FILL_COST = 2  # of one lane of one variable, in monomials
_WORTHWHILE = 0.9  # of the time that the invariants take one by one


@dataclass(frozen=True)
class Lanes:
    """An order of the qubits for each lane, and the images of each leader."""

    orders: list[Order]
    images: dict[int, list[Image]]
    least_width: int  # narrower vectors would gain nothing

    def places(self, variable: int) -> list[int]:
        """Where in x each lane finds a variable."""
        return [reordered(order, variable) for order in self.orders]

    def picks(self, leaders: list[int]) -> list[tuple[int, int, int, int]]:
        """Each invariant that a kernel gives, with its result, lane and sign."""
        return sorted(
            (k, result, self.orders.index(order), sign)
            for result, leader in enumerate(leaders)
            for k, order, sign in self.images[leader]
        )


def plan_lanes(plan: Plan, variables: int) -> Lanes | None:
    """The lanes of a plan that reads so many variables, if they save time."""
    basis = plan.basis
    orders = qubit_orders(basis.n, _QUBITS)
    fill = _FILL_COST * variables * len(orders)
    if basis.symmetric or basis.n == 1 or fill > basis.monomials * _WORTHWHILE / 2:
        return None
    # In the plan's own order, the leaders fill whole copies of its kernels.
    planned = (image.invariant for orbit in plan.images.values() for image in orbit)
    images = orbits(basis, orders, planned)
    work = sum(basis.invariants[leader].monomials for leader in images)
    for width in (2, 4, 8):
        if ceil(len(orders) / width) * work + fill < basis.monomials * _WORTHWHILE:
            return Lanes(orders, images, width)
    return None
