"""Routines: programs that are run several times, with the qubits in other orders."""

from dataclasses import dataclass
from typing import NamedTuple

from generator.program.graph import Program

Order = tuple[int, ...]  # for each qubit, the qubit whose letter it takes


class Image(NamedTuple):
    """A named value that is ``sign`` times an output, with the qubits reordered."""

    name: str
    order: Order
    sign: int


@dataclass(frozen=True)
class Routine:
    """A program, and the images of each output. An output is its own first image."""

    program: Program
    images: dict[str, list[Image]]

    def runs(self) -> dict[Order, list[tuple[int, Image]]]:
        """Map each order of the qubits to its pairs (number of an output, image)."""
        found: dict[Order, list[tuple[int, Image]]] = {}
        for number, name in enumerate(self.program.outputs):
            for image in self.images[name]:
                found.setdefault(image.order, []).append((number, image))
        return found


def orders_of(routines: list[Routine]) -> list[Order]:
    """List the orders that some routines are run in, with the identity first."""
    return sorted({order for routine in routines for order in routine.runs()})
