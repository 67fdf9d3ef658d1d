"""Read measurements from Python objects, without importing their libraries."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from generator.errors import InputError
from generator.readers.counts import qiskit_experiments, shadows, tally
from generator.readers.foreign import own_errors
from generator.spelling import option
from generator.states.measured import Measurements

Reader = Callable[[Any], Measurements]

_CLASSES: dict[tuple[str, str], Reader] = {
    ("pennylane", "ClassicalShadow"): shadows.read_pennylane,
    ("qiskit_experiments", "ExperimentData"): qiskit_experiments.read,
}


def library_reader(value: Any) -> Reader | None:
    """Return the reader for an object of PennyLane or Qiskit Experiments, or None."""
    for base in type(value).__mro__:
        package = str(base.__module__).partition(".")[0]
        if reader := _CLASSES.get((package, base.__name__)):
            return reader
    is_results = qiskit_experiments.is_results(value)
    return qiskit_experiments.read_results if is_results else None


def read(value: Any, turned: bool) -> Measurements | None:
    """Return the measurements in a value, or None if it has no known layout.

    ``turned`` says that the caller will reverse the order of the qubits. That is
    refused for objects whose library fixes the order.
    """
    if reader := library_reader(value):
        if turned:
            endian = option("endian", "little", of="measurements")
            outcomes = option("reversed_outcomes", of="measurements")
            raise InputError(
                "its library fixes the order of its qubits, and that is allowed for; "
                f"leave out {endian} and {outcomes}"
            )
        with own_errors(f"the {type(value).__name__} gives no measurements"):
            return reader(value)
    if isinstance(value, Mapping) and (data := shadows.read_named(value, "key")):
        return data
    return shadows.read(*value) if shadows.is_pair(value) else tally.read(value)


def holds_measurements(value: Any) -> bool:
    """Return True if a value is measurements, or can be read as such."""
    with suppress(InputError):
        known = isinstance(value, Measurements) or library_reader(value)
        return bool(known or read(value, False))
    return False
