"""Flatten nested dicts and lists, as from JSON, into the fields of a record.

Each value becomes a ``Field``. Its *role* says what it holds, and follows from its key
(see ``readers.names``). The keys above it are its ``parent``:

>>> document = {"code": {"stabilizers": ["XX", "ZZ"]}, "meta": {"psi": [1, 0], "n": 2}}
>>> [(each.full_name, each.role) for each in nested_fields(document)]
[('code.stabilizers', 'stabilizers'), ('meta.psi', 'harmless'), ('meta.n', 'size')]

Here ``psi`` is not taken for the state, since it stands in the metadata and there is
data elsewhere. Three kinds of value are not split up key by key:

- A list of dicts, such as ``"edges": [{"source": 0, "target": 1}, ...]``, is a table if
  its key names data. It gives one field for each column.
- A dict from Pauli strings or basis states to numbers, such as ``{"00": 0.6}``, stays
  together. Its keys are called *labels*, and its usual role is "labelled".
- Counts, such as ``{"XZ": {"00": 480}}``, give one field with the role "counts".
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from generator.readers.basis_labels import BASIS_LABEL
from generator.readers.names import key_role, phrase_role
from generator.readers.records.record import Field
from generator.readers.syntax.entries import parse_number
from generator.readers.syntax.text import numberings
from generator.readers.syntax.words import is_word, one_word

_MAX_DEPTH = 4
# Lists of these roles may hold a dict for each row.
_TABLE_ROLES = (
    "edges",
    "nodes",
    "stabilizers",
    "words",
    "state",
    "array",
    "value",
    "counts",
)
# These can change the state, so they count even if they stand in the metadata.
_ROLES_KEPT_IN_METADATA = ("size", "order", "signs", "phase")


def _is_label(key: str, value: Any) -> bool:
    """Return True if a key is a basis state, or a Pauli string with a number."""
    if isinstance(value, list | Mapping):
        return isinstance(value, list) and bool(BASIS_LABEL.fullmatch(key))
    if BASIS_LABEL.fullmatch(key):
        return True
    if not is_word(key.replace(" ", "")):
        return False
    return parse_number(str(value).lower().replace(" ", "").rstrip("%")) is not None


def is_tally(value: Any) -> bool:
    """Return True if a value is counts: a dict from settings to dicts of outcomes."""
    return isinstance(value, Mapping) and any(
        isinstance(each, Mapping)
        and is_word(str(key))
        and any(BASIS_LABEL.fullmatch(str(outcome)) for outcome in each)
        for key, each in value.items()
    )


def _columns(rows: list[dict[str, Any]], role: str, path: str) -> Iterator[Field]:
    """Yield a field for each column of a table that has a dict for each row."""
    for name in dict.fromkeys(name for row in rows for name in row):
        own = phrase_role(name)
        if role in ("nodes", "edges"):
            own = own if own in ("source", "target", "weight") else key_role(name)
            own = "harmless" if name in ("x", "y", "z") else own
            own = "nodes" if role == "nodes" and name == "id" else own
        missing = 1 if own == "weight" else None
        cells = [row.get(name, missing) for row in rows]
        yield Field("key", name, own, cells, parent=path)


def _label_fields(
    labels: dict[str, Any], role: str, name: str, parent: str
) -> list[Field]:
    """Return the fields for a dict from labels to numbers.

    Under a key such as "stabilizers", the labels and their numbers are separate fields.
    """
    if role == "stabilizers":
        path = ".".join(filter(None, [parent, name]))
        return [
            Field("key", "keys", "stabilizers", list(labels), path),
            Field("key", "values", "value", list(labels.values()), path),
        ]
    own = "labelled" if role in ("", "state", "array", "value", "words") else role
    labels = {key.replace(" ", ""): value for key, value in labels.items()}
    return [Field("key", name or next(iter(labels)), own, labels, parent)]


def _listed_words(value: Any) -> Any:
    """Return Pauli strings as a list, given "XX, ZZ" or {"g1": "XX", "g2": "ZZ"}.

    Any other value is returned unchanged.
    """
    words: list[Any] = []
    if isinstance(value, str):
        words = [one_word(each.strip()) for each in value.split(",")]
    elif isinstance(value, dict) and not any(key_role(str(key)) for key in value):
        words = list(value.values())
    listed = words and all(isinstance(each, str) and is_word(each) for each in words)
    return words if listed else value


def _fields(value: Any, name: str, parent: str, depth: int) -> list[Field]:
    """Return the fields of the value under the key ``name``, and of all within it."""
    role, path = key_role(name), ".".join(filter(None, [parent, name]))
    if isinstance(value, list | tuple):  # Python's own dicts may have rows as tuples
        value = [list(each) if isinstance(each, tuple) else each for each in value]
        role = name if name in ("source", "target") else role  # ends of edges
    if is_tally(value):
        return [Field("key", name or "counts", "counts", value, parent)]
    if role == "stabilizers":
        value = _listed_words(value)
    rows = isinstance(value, list) and all(isinstance(each, dict) for each in value)
    if rows and value and role in _TABLE_ROLES:
        return list(_columns(value, role, path))
    if not isinstance(value, dict) or depth > _MAX_DEPTH:
        return [Field("key", name, role, value, parent)]
    value = {str(key): each for key, each in value.items()}
    labels = {key: each for key, each in value.items() if _is_label(key, each)}
    fields = _label_fields(labels, role, name, parent) if labels else []
    for key, each in value.items():
        fields += _fields(each, key, path, depth + 1) if key not in labels else []
    if depth and not any(each.is_list or each.role == "labelled" for each in fields):
        # In an inner dict without data, n and k may describe something else, such as a
        # smaller code that this one is built from.
        fields = [replace(f, role="") if f.name in ("n", "k") else f for f in fields]
    return fields


def _enclosing_role(field: Field) -> str:
    """Return "harmless", "logical" or "error" if a key above the field has that role.

    Such keys hold metadata, logical operators or error bars. Otherwise return "".
    """
    roles = map(key_role, field.parent.split("."))
    return next(
        (role for role in roles if role in ("harmless", "logical", "error")), ""
    )


def _as_columns(document: dict[str, Any]) -> dict[str, Any]:
    """Turn columns such as {"0": a, "1": b}, as pandas writes them, into lists.

    This is done only if there are several such columns, all of the same length.
    """
    columns = {
        name: list(each.values())
        for name, each in document.items()
        if isinstance(each, dict) and list(map(str, each)) == numberings(len(each))[0]
    }
    lengths = set(map(len, columns.values()))
    is_table = len(columns) > 1 and len(lengths) == 1 and not is_tally(document)
    return document | columns if is_table else document


def nested_fields(document: dict[str, Any]) -> list[Field]:
    """Return the fields of a document, each with its role.

    A field under a key for metadata, logical operators or error bars takes the role of
    that key. In the metadata it keeps its own role if that can change the state, or if
    the document has no data elsewhere.
    """
    fields = _fields(_as_columns(document), "", "", 0)
    others = [each for each in fields if not _enclosing_role(each)]
    has_data_elsewhere = any(each.is_list or each.role == "labelled" for each in others)

    def role(field: Field) -> str:
        enclosing = _enclosing_role(field)
        if enclosing == "harmless" and (
            field.role in _ROLES_KEPT_IN_METADATA or not has_data_elsewhere
        ):
            return field.role or enclosing
        return enclosing or field.role

    return [replace(each, role=role(each)) for each in fields]
