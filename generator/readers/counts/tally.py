"""Find and read measured counts in nested dicts and lists.

A data set is a dict from each setting to the counts of its outcomes, or a list of
records, or a dict of columns, or a dict of projections, or a pair of lists of strings.
"""

import re
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np

from generator.errors import InputError, excerpt
from generator.readers.counts.columns import Columns, are_known
from generator.readers.counts.rows import Rows
from generator.readers.foreign import own_errors
from generator.readers.names import column_role, key_role
from generator.readers.remarks import listed, notes_beside_counts, order_doubt
from generator.states.measured import Measurements, with_notes
from generator.states.projections import letter_of

_MAX_DEPTH = 4
_OUTCOME = re.compile(r"0x[0-9a-f]+|(?:0b)?[-+\d\s,.|<>()\[\]]+|\(.*\)")
_PAULIS = re.compile(r"[IXYZ]+")


class _DataSet(NamedTuple):
    path: tuple[Any, ...]  # the keys that lead to it
    content: Mapping[Any, Any]  # its settings, or its columns
    beside: dict[str, Any]  # the other items along that path


class _Repeat(str):
    """A repeated key of a dict. It equals no other key, so both entries are kept."""

    __hash__ = object.__hash__

    def __eq__(self, other: object) -> bool:
        return self is other


def keeping_repeats(pairs: Sequence[tuple[Any, Any]]) -> dict[Any, Any]:
    """Return a dict of some pairs, in which a repeated key keeps all its entries."""
    found = dict(pairs)
    if len(found) < len(pairs):
        found = {}
        for key, value in pairs:
            found[_Repeat(key) if key in found else key] = value
    return found


def _mapping(value: Any) -> Mapping[Any, Any] | None:
    """Return a value as a mapping, or None if it is not one.

    A list of (key, value) pairs counts too, since an OrderedDict prints that way.
    """
    if isinstance(value, dict | Mapping):
        return value
    if not isinstance(value, list | tuple) or not value:
        return None
    items = all(
        isinstance(each, list | tuple) and len(each) == 2 and isinstance(each[0], str)
        for each in value
    )
    return keeping_repeats(value) if items else None


def _is_tally(key: Any, value: Any) -> bool:
    """Return True if an item looks like a setting with its counts, valid or not."""
    if not (counts := _mapping(value)):
        return counts is not None and bool(_PAULIS.fullmatch(str(key)))
    outcome, count = next(iter(counts.items()))
    named = _PAULIS.fullmatch(str(key)) or _OUTCOME.fullmatch(str(outcome))
    return not isinstance(count, dict | list | tuple) and bool(named)


def _has_settings(value: Mapping[Any, Any]) -> bool:
    """Return True if some key looks like a setting, not a name such as "counts"."""
    names = (key for key, each in value.items() if _is_tally(key, each))
    return any(not re.search("[a-w]{2}", str(key)) for key in names)


def _as_columns(value: Any) -> dict[str, Sequence[Any]]:
    """Return a value as a dict of named columns, or {} if it has no such shape."""
    if isinstance(value, Mapping):
        named = all(re.fullmatch("[HVDARL]+", str(key)) for key in value)
        if named and all(map(np.isscalar, value.values())):
            return {"projection": list(value), "count": list(value.values())}
        return {str(key): each for key, each in value.items()}
    if not isinstance(value, list | tuple):
        return {}
    if all(isinstance(each, Mapping) for each in value):
        names = dict.fromkeys(islice(chain.from_iterable(value), 10_000))
        return {str(name): [each.get(name, "") for each in value] for name in names}
    lists = len(value) == 2 and all(isinstance(v, list | tuple) and v for v in value)
    pair = value if lists else ()  # in either order; Mitiq gives the outcomes first
    return {"setting" if _PAULIS.match(str(v[0])) else "outcome": v for v in pair}


def _columns(value: Any) -> dict[str, Sequence[Any]]:
    """Return a value's columns if they hold measurements, and otherwise {}."""
    columns = _as_columns(value)
    lists = {k: v for k, v in columns.items() if isinstance(v, list | tuple) and v}
    first = {name: cells[0] for name, cells in lists.items()}
    names = [*first, *("outcome" for item in first.items() if _is_tally(*item))]
    return columns if are_known(names, str([*first.values()])[:1000]) else {}


def _data_sets(value: Any, depth: int = 0) -> list[_DataSet]:
    """Return all the data sets within a value."""
    mapping = _mapping(value) or {}
    if _has_settings(mapping):
        return [_DataSet((), mapping, {})]
    columns = _columns(value)
    if isinstance(value, list | tuple) and value and isinstance(value[0], Mapping):
        mapping = {} if columns else dict(enumerate(value))
    found: list[_DataSet] = []
    for key, each in mapping.items() if depth < _MAX_DEPTH else ():
        for path, content, beside in _data_sets(each, depth + 1):
            others = {} if found else {str(k): mapping[k] for k in mapping if k != key}
            found.append(_DataSet((key, *path), content, others | beside))
    return found or [_DataSet((), columns, {})] * bool(columns)


def _coincidences(basis: Any, counts: Any) -> Any:
    """Return the coincidence count from a record's list of counts.

    The format of Kwiat's group lists each qubit's single counts before it.
    """
    lists = isinstance(basis, list) and isinstance(counts, list)
    return counts[-1] if lists and len(counts) in (1, len(basis) + 1) else counts


def _place(columns: Mapping[str, Any], k: int) -> str:
    """Describe row k by its setting and its outcome, for a message."""
    names = (name for name in columns if column_role(name) in ("setting", "outcome"))
    return ", ".join(f"{name} {excerpt(str(columns[name][k]))}" for name in names)


def _read_columns(given: Mapping[str, Any], beside: dict[str, Any]) -> Measurements:
    """Read columns as measurements. A cell with several outcomes gives several rows."""
    columns = {k: v for k, v in given.items() if isinstance(v, list | tuple)}
    beside |= {k: v for k, v in given.items() if k not in columns}
    if len(lengths := set(map(len, columns.values()))) > 1:
        raise InputError(f"its lists differ in length: {listed(sorted(lengths))}")
    name = next((name for name in columns if column_role(name) == "count"), "")
    counts, notes = columns.get(name, [None]), []
    if isinstance(counts[0], Mapping):
        tallies = [each if isinstance(each, Mapping) else {"": ""} for each in counts]
        owners = [k for k, tally in enumerate(tallies) for _ in tally]
        columns = {key: [cells[k] for k in owners] for key, cells in columns.items()}
        columns["outcome"] = [*chain.from_iterable(tallies)]
        columns[name] = [count for tally in tallies for count in tally.values()]
        # PennyLane's counts have NumPy's strings as keys too, so only the class tells.
        if type(counts[0]).__module__.startswith("qiskit"):
            notes = order_doubt("the counts are Qiskit's, where qubit 0 is last")
    elif name and "basis" in columns:
        columns[name] = list(map(_coincidences, columns["basis"], counts))
    letters = None
    for key in [key for key in beside if key_role(key) == "letters"][:1]:
        with own_errors(f"the key {excerpt(key)} does not define its letters"):
            letters = {k: letter_of(k, each) for k, each in beside.pop(key).items()}
    table = Columns(list(columns), Rows(), letters)
    table.add(list(columns.values()), partial(_place, columns))
    data = table.measurements("counts", notes)
    return with_notes(data, notes_beside_counts("key", beside, data.n))


def _setting_columns(value: Mapping[Any, Any], beside: dict[str, Any]) -> Any:
    """Return a dict of settings as columns, and put its other items in ``beside``."""
    tallies = {}
    for key, each in value.items():
        # What is under a setting must be counts, and counts must be under a setting.
        name = excerpt(str(key))
        if _PAULIS.fullmatch(str(key).upper()) or _is_tally(key, each):
            tallies[key] = _mapping(each)
            if tallies[key] is None:
                raise InputError(f"the setting {name} needs a dict of counts")
        elif _data_sets(each):
            raise InputError(f"the key {name} holds a second data set; keep one")
        else:
            beside[str(key)] = each
    return {"setting": list(tallies), "count": list(tallies.values())}


def read(value: Any) -> Measurements | None:
    """Return the measurements within a value, or None if there are none.

    Raise InputError if it holds several data sets.
    """
    if isinstance(value, list | tuple) and all(
        isinstance(each, Mapping) and len(each) == 1 and _has_settings(each)
        for each in value
    ):  # a dict for each setting
        value = keeping_repeats([item for each in value for item in each.items()])
    if not (found := _data_sets(value)):
        return None
    path, content, beside = found[0]
    if len(found) > 1:
        names = listed(["/".join(map(str, each.path)) for each in found])
        first = "".join(f"[{key!r}]" for key in path)[:80]
        raise InputError(
            f"it holds {len(found):,} data sets ({names}); save one of them as a file "
            f"of its own, or give it alone in Python, as in data{first}"
        )
    columns = _setting_columns(content, beside) if _has_settings(content) else content
    return _read_columns(columns, beside)
