"""Read a record's Pauli strings, with their signs or their expectation values."""

import re
from dataclasses import replace

import numpy as np

from generator.errors import InputError, excerpt
from generator.readers.coordinates import from_expectations
from generator.readers.notes import Guess, noted
from generator.readers.options import Options
from generator.readers.paulis import from_words
from generator.readers.records.entries import entry_fields, entry_table
from generator.readers.records.record import Field, Record
from generator.readers.signs import Signs, read_signs
from generator.readers.syntax.entries import parse_number
from generator.readers.syntax.words import is_word, one_word
from generator.states.dense import State

_SAMPLE = 8
_ANY_NAME = ("", "array", "probability")


def holds_words(field: Field) -> bool:
    """Return True if any of a list's first few entries is a Pauli string."""
    if isinstance(field.content, list):
        sample = [each for each in field.content[:_SAMPLE] if isinstance(each, str)]
    elif field.role in ("stabilizers", "words") and field.value.dtype.kind == "U":
        sample = field.cells[:_SAMPLE]
    else:
        return False
    return any(is_word(one_word(each[:4000])) for each in sample)


def signs_beside(record: Record, rows: Field, count: int) -> Signs | None:
    """Return the signs of the generators ``rows`` from a field beside them, or None."""
    found = [
        each
        for each in record.fields
        if each.parent == rows.parent
        and (each.role in ("signs", "phase") or each.name == "r")
        and (each.is_list or each.role == "signs")
    ]
    if len(found) != 1:
        return None
    record.use(field := found[0])
    cells = (
        field.cells
        if field.is_list
        else re.findall(r"[+-](?=[+-])|[^\s,]+", field.cells[0])
    )
    if len(cells) != count:
        raise InputError(f"{field} has {len(cells)} signs for {count} generators")
    return read_signs(cells, str(field))


def _word_fields(record: Record) -> list[Field]:
    """Return the lists of Pauli strings, found by name or else by their content."""
    if named := list(filter(holds_words, record.lists("stabilizers", "hx", "hz"))):
        return named
    columns = record.fields[0].what == "column"
    if record.lists("state", "edges", "source") or (record.lists("re") and not columns):
        return []
    if named := list(filter(holds_words, record.lists("words"))):
        return named[:1]
    others = record.lists("", "index", "array", "harmless")
    alone = sum(each.is_list for each in record.fields) == 1
    found = [f for f in others if holds_words(f) and (alone or entry_fields(record, f))]
    return found[:1]


def _small_numbers(field: Field, count: int) -> list[complex]:
    """Return a list's values if they are ``count`` signs or numbers of size ≤ 1.5."""
    if not isinstance(field.content, list) or len(field.content) != count:
        return []
    if holds_words(field):  # I would be the number i
        return []
    signs = {"+": 1, "-": -1, "true": 1, "false": 0}
    values = (signs.get(c.lower(), parse_number(c.lower())) for c in field.cells)
    small = [complex(each) for each in values if each is not None and abs(each) <= 1.5]
    return small if len(small) == count else []


def _value_fields(record: Record, words: Field) -> list[Field]:
    """Return the fields that hold the expectation values of ``words``, if any.

    Beside a column such as ``pauli``, their name need not be a known one.
    """
    if (found := entry_fields(record, words)) and found[0].role in ("value", "re"):
        return found
    if record.lists("signs", "phase", beside=words):
        return []
    loose = []
    for each in record.fields:
        numbers = _small_numbers(each, len(words.cells))
        # A column that is known to count or to name things may hold 0 and 1.
        counting = each.role not in _ANY_NAME and set(numbers) <= {0, 1}
        if numbers and not counting and each.parent == words.parent:
            loose.append(each)
    if loose and (
        words.role == "stabilizers" or loose[1:] or loose[0].role not in _ANY_NAME
    ):
        raise InputError(
            f"{' or '.join(map(str, loose[:4]))} may hold the signs or the values of "
            f"{words}; name it `sign` or `value`, or remove it"
        )
    return loose


def _signed(words: list[str], names: list[str], signs: Signs | None) -> list[str]:
    if signs is None:
        return words
    for word, name in zip(words, names):
        if word.startswith("-"):
            raise InputError(f"{name} has a sign both in it and beside it; keep one")
    return ["+-"[minus] + word.lstrip("+") for word, minus in zip(words, signs.minus)]


def words_content(record: Record, options: Options) -> State | None:
    """Return the state of a record's Pauli strings, or None if it has none.

    The strings are stabilizers, or come with their expectation values.
    """
    if not (fields := _word_fields(record)):
        return None
    record.use(*fields, *record.lists("weight"))  # here, a weight counts letters
    first = fields[0]
    words = [one_word(cell) for each in fields for cell in each.cells]
    places = [each.place(k) for each in fields for k in range(len(each.cells))]
    names = [f"{place} ({excerpt(word, 24)})" for place, word in zip(places, words)]
    keys = {each.name for each in record.fields if each.what == "key"}
    if {"stabilizer", "destabilizer"} <= keys:  # as Qiskit's to_dict has them
        options = replace(options, endian="little")
    signs, notes = None, []
    if values := _value_fields(record, first):
        record.use(*values)
        table = entry_table(values)
        if table.values.size != len(words):
            raise InputError(
                f"{values[0]} does not have one number for each of {first}"
            )
        stabilizers = "stabilizers" in (options.kind, options.kind or first.role)
        if not (stabilizers and np.isin(table.values, (1, -1)).all()):
            state = from_expectations(words, replace(table, names=names), options)
            if "coef" in values[0].name.lower() and all(w.strip("I_") for w in words):
                notes.append(
                    Guess(f"{values[0]} is read as Tr(rho P), not Tr(rho P)/2^n")
                )
            return noted(state, notes)
        signs = Signs((table.values.real.ravel() < 0).tolist())
    elif first.role == "":
        notes.append(Guess(f"the Pauli strings of {first} are taken as stabilizers"))
    signs = signs or signs_beside(record, first, len(words))
    code = from_words(_signed(words, names, signs), names, options)
    return noted(code, [*notes, *(signs.notes if signs else ())])
