"""Recognise the diagrams among a table's keys, and explain their notation."""

from collections.abc import Collection

from generator.algebra.diagrams import Diagram, has_letters, is_trace_power
from generator.errors import InputError

LEGEND = (
    "Labels with letters are local unitary invariants, with a row for each qubit and a "
    "column for each factor. In a row, 0 is I, each letter is summed over X, Y and Z, "
    "and one that stands three times is a Levi-Civita symbol, in the columns' order."
)


def is_diagram(key: str) -> bool:
    """Return True if a key is a label with letters, not a name such as ``purity``."""
    try:
        return has_letters(key) and bool(Diagram.parse(key))
    except InputError:
        return False


def all_diagrams(keys: Collection[str]) -> bool:
    """Return True if some key is a diagram, and all are diagrams or trace powers.

    >>> all_diagrams(["00", "aa"]), all_diagrams(["00"]), all_diagrams(["aa", "11"])
    (True, False, False)
    """
    return any(map(is_diagram, keys)) and all(
        is_diagram(key) or is_trace_power(key) for key in keys
    )
