"""Read the state in a file of named arrays, such as an ``.npz`` or ``.mat`` file."""

from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import Any

from generator.errors import InputError, excerpt
from generator.readers.names import key_role
from generator.readers.options import Options
from generator.readers.records.assembly import record_state
from generator.readers.records.record import Field
from generator.states.dense import State
from generator.states.precision import Array

# A lone array is read as the whole state, unless its name has one of these roles.
_NO_WHOLE_STATE = ("edges", "stabilizers", "bits", "adjacency", "re", "im", "counts")


def only_name(names: Collection[str]) -> str:
    """Return the name of the only array. Raise InputError unless there is just one."""
    if len(names) != 1:
        listed = excerpt(", ".join(names), 80)
        raise InputError(f"it holds the arrays {listed}, and not just one matrix")
    return next(iter(names))


def archive_state(
    names: Collection[str],
    load: Callable[[str], Array],
    others: Mapping[str, Any],
    options: Options,
) -> State:
    """Return the state in the arrays ``names`` and the other variables ``others``.

    An array is loaded only if it is needed.
    """
    fields = []
    for name in names:
        role = key_role(name)
        role = "array" if len(names) == 1 and role not in _NO_WHOLE_STATE else role
        fields.append(Field("array", name, role, partial(load, name)))
    for name, value in others.items():
        # In a saved workspace, n may be any number.
        role = "maybe size" if name.lower() == "n" else key_role(name)
        fields.append(Field("array", name, role, value))
    return record_state(fields, options)
