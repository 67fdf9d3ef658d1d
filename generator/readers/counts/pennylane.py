"""PennyLane's ``ClassicalShadow``."""

from numbers import Integral
from typing import Any

from generator.errors import InputError
from generator.readers.counts import shadows
from generator.readers.counts.remarks import listed, with_notes
from generator.states.measured import Measurements, with_rows


def read(shadow: Any) -> Measurements:
    """Numbered wires go in ascending order, and named ones stay as they are."""
    data = shadows.read(shadow.bits, shadow.recipes)
    wires = list(shadow.wire_map)  # the wire of each column
    if len(set(wires)) != data.n or len(wires) != data.n:
        raise InputError(f"its wire_map {listed(wires)} does not name {data.n} wires")
    order = list(range(data.n))
    if wires == order:
        return data
    if all(isinstance(wire, Integral) for wire in wires):
        order.sort(key=wires.__getitem__)
    note = f"the qubits, from 0 on, are the wires {listed([wires[k] for k in order])}"
    data = with_rows(data, data.bases[:, order], data.outcomes[:, order], data.counts)
    return with_notes(data, [note])
