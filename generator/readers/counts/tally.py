"""A dict from each setting to the counts of its outcomes, and the dicts around one."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from generator.errors import InputError, excerpt
from generator.readers.counts.remarks import OrderDoubt, listed, unused_notes
from generator.readers.counts.rows import Rows
from generator.spelling import worded
from generator.states.measured import Measurements

NUMPY_KEYS = "the outcomes are NumPy's strings, as Qiskit gives them"

_MAX_DEPTH = 4
_OUTCOME = re.compile(r"0x[0-9a-f]+|(?:0b)?[-+\d\s,.|<>()\[\]]+")
_PAULIS = re.compile(r"[IXYZ]+")


class _DataSet(NamedTuple):
    path: tuple[Any, ...]  # the keys that lead to it
    settings: Mapping[Any, Any]
    around: tuple[Mapping[Any, Any], ...]  # the dict that has each of those keys


class _Repeat(str):
    """A key that its dict has already. It equals no other, so both are kept."""

    __hash__ = object.__hash__

    def __eq__(self, other: object) -> bool:
        return self is other


def keeping_repeats(pairs: Sequence[tuple[Any, Any]]) -> dict[Any, Any]:
    """A dict in which a key that comes again does not replace the first."""
    found = dict(pairs)
    if len(found) < len(pairs):
        found = {}
        for key, value in pairs:
            found[_Repeat(key) if key in found else key] = value
    return found


def _mapping(value: Any) -> Mapping[Any, Any] | None:
    """A mapping, or the list of its items, as which an OrderedDict prints."""
    if isinstance(value, dict | Mapping):
        return value
    if not isinstance(value, list | tuple) or not value:
        return None
    items = all(
        isinstance(each, list | tuple) and len(each) == 2 and isinstance(each[0], str)
        for each in value
    )
    return keeping_repeats(value) if items else None


def _is_outcome(key: Any) -> bool:
    return isinstance(key, tuple) or bool(_OUTCOME.fullmatch(str(key)))


def _is_tally(key: Any, value: Any) -> bool:
    """Whether an item is meant as a setting with its counts, be they right or wrong."""
    if (counts := _mapping(value)) is None:
        return False
    if not counts:
        return bool(_PAULIS.fullmatch(str(key)))
    outcome, count = next(iter(counts.items()))
    if isinstance(count, dict | list | tuple):
        return False
    return bool(_PAULIS.fullmatch(str(key))) or _is_outcome(outcome)


def _is_data_set(value: Mapping[Any, Any]) -> bool:
    """Whether some key is meant as a setting, and is not a name such as "counts"."""
    return any(
        _is_tally(key, each) and not re.search("[a-w]{2}", str(key))
        for key, each in value.items()
    )


def _data_sets(value: Any, depth: int = 0) -> Iterator[_DataSet]:
    """Each dict of settings within a value."""
    mapping = _mapping(value)
    if mapping and _is_data_set(mapping):
        yield _DataSet((), mapping, ())
        return
    if isinstance(value, list | tuple) and value and isinstance(value[0], Mapping):
        mapping = dict(enumerate(value))
    if not mapping or depth == _MAX_DEPTH:
        return
    for key, each in mapping.items():
        for path, settings, around in _data_sets(each, depth + 1):
            yield _DataSet((key, *path), settings, (mapping, *around))


def _order_doubts(counts: Mapping[Any, Any]) -> Iterator[str]:
    if type(counts).__module__.startswith("qiskit"):
        yield OrderDoubt.of("the counts are Qiskit's, where qubit 0 is last")
    elif isinstance(next(iter(counts), None), np.str_):
        yield OrderDoubt.of(NUMPY_KEYS)


def _read_settings(value: Mapping[Any, Any], beside: dict[str, Any]) -> Measurements:
    settings: list[Any] = []
    outcomes: list[Any] = []
    counts: list[Any] = []
    tally: Mapping[Any, Any] = {}
    for key, each in value.items():
        # What is under a setting must be counts, and counts must be under a setting.
        if _PAULIS.fullmatch(str(key).upper()) or _is_tally(key, each):
            if (found := _mapping(each)) is None:
                raise InputError(
                    f"the setting {excerpt(str(key))} needs a dict from outcomes to "
                    "counts"
                )
            tally = found or tally
            settings += [key] * len(found)
            outcomes += found
            counts += found.values()
        elif any(_data_sets(each)):
            raise InputError(
                f"the key {excerpt(str(key))} holds a second data set; keep one"
            )
        else:
            beside[str(key)] = each

    def place(k: int) -> str:
        setting, outcome = excerpt(str(settings[k])), excerpt(str(outcomes[k]))
        return f"setting {setting}, outcome {outcome}"

    rows = Rows()
    rows.add(settings, outcomes, counts, place)
    notes = (*_order_doubts(tally), *unused_notes("key", beside, rows.n))
    return rows.measurements("counts", notes)


def _joined(value: Any) -> Any:
    """A list of dicts with one setting each as one dict, and anything else as it is."""
    if not isinstance(value, list | tuple) or not all(
        isinstance(each, Mapping) and len(each) == 1 and _is_data_set(each)
        for each in value
    ):
        return value
    return keeping_repeats([item for each in value for item in each.items()])


def read(value: Any) -> Measurements | None:
    """The one data set within a value, or None if there is none."""
    if not (found := list(_data_sets(_joined(value)))):
        return None
    path, settings, around = found[0]
    if len(found) > 1:
        names = listed(["/".join(map(str, each.path)) for each in found])
        first = "".join(f"[{key!r}]" for key in path)[:80]
        way_out = worded(
            command="save one of them as a file of its own",
            library=f"give one of them alone, as in data{first}",
        )
        raise InputError(f"it holds {len(found):,} data sets ({names}); {way_out}")
    beside = {
        str(key): each
        for step, mapping in zip(path, around)
        for key, each in mapping.items()
        if key is not step
    }
    return _read_settings(settings, beside)


def holds_settings(value: Any) -> bool:
    """Whether a value is dicts of settings, and not a record with one among others."""
    found = next(_data_sets(value), None)
    return found is not None and all(isinstance(key, int) for key in found.path)
