"""The fields of nested dicts and lists, as JSON has them."""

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
_TABLES = (
    "edges",
    "nodes",
    "stabilizers",
    "words",
    "state",
    "array",
    "value",
    "counts",
)
# These keep their role wherever they stand, even among the metadata.
_GLOBAL = ("size", "order", "signs", "phase")


def _is_label(key: str, value: Any) -> bool:
    """Whether a key is a Pauli string or a basis state that has a number."""
    if isinstance(value, list | Mapping):
        return isinstance(value, list) and bool(BASIS_LABEL.fullmatch(key))
    if BASIS_LABEL.fullmatch(key):
        return True
    if not is_word(key.replace(" ", "")):
        return False
    return parse_number(str(value).lower().replace(" ", "").rstrip("%")) is not None


def is_tally(value: Any) -> bool:
    """Whether a dict holds a dict of outcomes for each setting."""
    return isinstance(value, Mapping) and any(
        isinstance(each, Mapping)
        and is_word(str(key))
        and any(BASIS_LABEL.fullmatch(str(outcome)) for outcome in each)
        for key, each in value.items()
    )


def _columns(rows: list[dict[str, Any]], role: str, path: str) -> Iterator[Field]:
    for name in dict.fromkeys(name for row in rows for name in row):
        own = phrase_role(name)
        if role in ("nodes", "edges"):
            own = own if own in ("source", "target", "weight") else key_role(name)
            own = "harmless" if name in ("x", "y", "z") else own
            own = "nodes" if role == "nodes" and name == "id" else own
        missing = 1 if own == "weight" else None
        cells = [row.get(name, missing) for row in rows]
        yield Field("key", name, own, cells, parent=path)


def _labelled(labels: dict[str, Any], role: str, name: str, parent: str) -> list[Field]:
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
    """Pauli strings as a list, if they are one text, or a dict from their names."""
    words: list[Any] = []
    if isinstance(value, str):
        words = [one_word(each.strip()) for each in value.split(",")]
    elif isinstance(value, dict) and not any(key_role(str(key)) for key in value):
        words = list(value.values())
    listed = words and all(isinstance(each, str) and is_word(each) for each in words)
    return words if listed else value


def _fields(value: Any, name: str, parent: str, depth: int) -> list[Field]:
    role, path = key_role(name), ".".join(filter(None, [parent, name]))
    if isinstance(value, list | tuple):  # Python's own dicts may have rows as tuples
        value = [list(each) if isinstance(each, tuple) else each for each in value]
        role = name if name in ("source", "target") else role  # and not a citation
    if is_tally(value):
        return [Field("key", name or "counts", "counts", value, parent)]
    if role == "stabilizers":
        value = _listed_words(value)
    rows = isinstance(value, list) and all(isinstance(each, dict) for each in value)
    if rows and value and role in _TABLES:
        return list(_columns(value, role, path))
    if not isinstance(value, dict) or depth > _MAX_DEPTH:
        return [Field("key", name, role, value, parent)]
    value = {str(key): each for key, each in value.items()}
    labels = {key: each for key, each in value.items() if _is_label(key, each)}
    fields = _labelled(labels, role, name, parent) if labels else []
    for key, each in value.items():
        fields += _fields(each, key, path, depth + 1) if key not in labels else []
    if depth and not any(each.is_list or each.role == "labelled" for each in fields):
        # Here n and k may belong to anything, such as a code that this one is made of.
        fields = [replace(f, role="") if f.name in ("n", "k") else f for f in fields]
    return fields


def _shelved(field: Field) -> str:
    """The role of the key above a field, if that says the field is not the state."""
    roles = map(key_role, field.parent.split("."))
    return next(
        (role for role in roles if role in ("harmless", "logical", "error")), ""
    )


def _as_columns(document: dict[str, Any]) -> dict[str, Any]:
    """Several dicts from the row numbers 0, 1, ... as the lists that they stand for."""
    columns = {
        name: list(each.values())
        for name, each in document.items()
        if isinstance(each, dict) and list(map(str, each)) == numberings(len(each))[0]
    }
    lengths = set(map(len, columns.values()))
    is_table = len(columns) > 1 and len(lengths) == 1 and not is_tally(document)
    return document | columns if is_table else document


def nested_fields(document: dict[str, Any]) -> list[Field]:
    """One field for each value in a document."""
    fields = _fields(_as_columns(document), "", "", 0)
    others = [each for each in fields if not _shelved(each)]
    in_sight = any(each.is_list or each.role == "labelled" for each in others)

    def role(field: Field) -> str:
        shelf = _shelved(field)
        if shelf == "harmless" and (field.role in _GLOBAL or not in_sight):
            return field.role or shelf
        return shelf or field.role

    return [replace(each, role=role(each)) for each in fields]
