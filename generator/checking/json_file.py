"""Check generated JSON."""

import json
from collections import Counter
from typing import Any

from generator.algebra.invariant import diagrams_of
from generator.algebra.quantities import Quantities
from generator.checking.faults import UnreadableError, wrong
from generator.checking.functions import within
from generator.checking.quantities import require_entry
from generator.checking.truth import Truth, require_size
from generator.errors import excerpt
from generator.promises import json_head

_ENTRY_KEYS = {"label", "index_form", "monomials", "forms", "terms"}
_QUANTITY_KEYS = {"label", "formula", "unitary", "monomials", "forms", "terms"}


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Return the pairs as a dict, and refuse a key that occurs twice.

    JSON parsers differ in which of the two values they would take.
    """
    if len(found := dict(pairs)) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise UnreadableError(f"it has the key {excerpt(key)} twice")
    return found


def parse(text: str) -> dict[str, Any]:
    """Return the JSON object in a text that opens with a brace."""
    try:
        return dict(json.loads(text, object_pairs_hook=_unique_keys))
    except UnreadableError:
        raise
    except (ValueError, RecursionError) as error:
        raise UnreadableError(f"it is not JSON: {error}") from None


def _require_keys(found: Any, keys: set[str]) -> None:
    if not isinstance(found, dict):
        raise UnreadableError("an invariant is not an object")
    if other := found.keys() ^ keys:
        raise UnreadableError(f"the key {excerpt(min(other))} is unknown or missing")


def _read_entry(entry: dict[str, Any], k: int, truth: Truth) -> None:
    if isinstance(truth.basis, Quantities):
        return require_entry(entry, truth.basis.invariants[k])
    if truth.basis.expanded or entry["terms"] is not None:
        terms = [(tuple(monomial), c) for c, monomial in entry["terms"]]
        truth.require_terms(k, terms, "the sum of its terms")
    truth.require_forms(k, [(sign, form) for sign, form in entry["forms"]], "its entry")
    truth.require_index_form(k, entry["index_form"], "its entry")
    if "diagrams" in entry:
        own = diagrams_of(truth.basis.invariants[k], symmetric=truth.basis.symmetric)
        if entry["diagrams"] != list(map(str, own)):
            raise wrong(truth.labels[k], "its entry sums other diagrams")
    truth.require_count(k, entry["monomials"], "its entry")


def read_json(data: dict[str, Any], truth: Truth) -> None:
    """Prove a file of any version, exactly at any size."""
    basis = truth.basis
    head = json_head(basis)
    if data.get("schema_version") != head.pop("schema_version"):
        raise UnreadableError("its schema version is not that of its banner's command")
    keys = _QUANTITY_KEYS if isinstance(basis, Quantities) else _ENTRY_KEYS
    if basis.ring.group.contracts:
        keys = keys | {"diagrams"}
    _require_keys(data, {"banner", "schema_version", "invariants", *head})
    for key, value in head.items():
        require_size(data[key], value, f"the key {key}")
    entries = data["invariants"]
    if not isinstance(entries, list):
        raise UnreadableError("its invariants are not a list")
    for entry in entries:
        _require_keys(entry, keys)
    truth.require_labels([entry["label"] for entry in entries], "the list")
    for k, entry in enumerate(truth.progress(entries, desc="reading JSON")):
        with within(f"the entry of {entry['label']}"):
            try:
                _read_entry(entry, k, truth)
            except UnreadableError:
                raise
            except (AttributeError, TypeError, ValueError):
                raise UnreadableError("a value has the wrong type") from None
