"""Add or damage a key, column, line or suffix: the state stays, or the user is told."""

import json
import random
import re
import warnings
from pathlib import Path

import numpy as np
import pytest

from generator import InputError, as_state
from generator.states.dense import to_dense
from tests.readers import test_layouts, test_records, test_samples

INPUTS = Path(__file__).parents[1] / "data" / "inputs"
TEXTS = [
    *(
        (INPUTS / name).read_text("utf-8")
        for name in test_samples.SAMPLES
        if not name.endswith((".mat", ".qasm", ".s6"))
    ),
    *(text for text, _ in test_layouts.LAYOUTS + test_records.READ),
]
OBJECTS = [text for text in TEXTS if re.match(r'\{"', text)]
TABLES = [text for text in TEXTS if re.match(r"[a-z]*(,[a-z]+)+\n(?!0,0\n|\x22)", text)]
# In these, some numbers are known to be harmless, whatever follows them.
ASIDE = re.compile(
    r"error|weight|shots|shape|distance|\xb1|# Lx|# ZZII|my tag|run|logicals"
)
WITHOUT_ASIDES = [text for text in TEXTS if not ASIDE.search(text)]
NUMBER = re.compile(r"(?<![\w.^])\d+(?:\.\d+)?(?![\w.])")
DATA = re.compile(rf"{NUMBER.pattern}|(?<![\w.])[IXYZ]{{2,}}(?!\w)")
NAME = re.compile(r"(?<![\w\\])[A-Za-z_]*[a-z][A-Za-z_]+")
JUNK = ["NaN", "n/a", "?", "oops", "#REF!", "QQ"]
SUFFIXES = ["k", "\xb0", "\u2030", "e", " dB", "(3)", "!", "^T", "*"]
# Each of these says something that the state must then reflect.
MEANINGFUL = [
    "sign",
    "signs",
    "phase",
    "imag",
    "gauge",
    "num_qubits",
    "scale",
    "x_signs",
]


def outcome(text):
    """The coordinates, or None if the text is refused, and what the user is told."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            x = to_dense(as_state(text)).x
        except InputError as error:
            return None, {str(error)}
    return x, {str(each.message) for each in caught}


def check_same_or_told(text, edits):
    before, known = outcome(text)
    assert before is not None
    for edited in edits:
        after, told = outcome(edited)
        same = (
            after is not None
            and len(after) == len(before)
            and np.allclose(after, before)
        )
        assert same or told - known, repr(edited)


def replaced(text, pattern, make, rng, count):
    places = list(pattern.finditer(text))
    for found in rng.sample(places, min(count, len(places))) + places[:1]:
        yield text[: found.start()] + make(found[0]) + text[found.end() :]


def misspelt(name, rng):
    k = rng.randrange(len(name))
    return name[:k] + "q" + name[k + 1 :]


def damaged(text, rng, count):
    yield from replaced(text, DATA, lambda _: rng.choice(JUNK), rng, count)
    yield from replaced(text, DATA, lambda old: misspelt(old, rng), rng, count)
    yield from replaced(text, NAME, lambda old: misspelt(old, rng), rng, count)
    lines = text.splitlines()
    for k in rng.sample(range(len(lines)), min(count, len(lines))):
        junk = DATA.sub(lambda _: rng.choice(JUNK[:3]), lines[k])
        yield "\n".join([*lines[:k], junk, *lines[k + 1 :]])


@pytest.mark.parametrize("text", TEXTS, ids=range(len(TEXTS)))
def test_a_damaged_cell_name_or_line(text):
    check_same_or_told(text, damaged(text, random.Random(text), 3))


@pytest.mark.parametrize("text", WITHOUT_ASIDES, ids=range(len(WITHOUT_ASIDES)))
def test_a_suffix_on_an_entry(text):
    """No such suffix has a reading, so a state that stays the same has dropped it."""
    rng, (_, known) = random.Random(text), outcome(text)
    above, newline, last = text.strip().rpartition("\n")
    for edited in replaced(last, DATA, lambda old: old + rng.choice(SUFFIXES), rng, 3):
        assert outcome(above + newline + edited)[1] - known, edited


def check_used_or_named(text, edited, name):
    """An unknown name is named. One with a meaning may change the state instead."""
    (before, _), (after, told) = outcome(text), outcome(edited)
    changed = (
        after is None or len(after) != len(before) or not np.allclose(after, before)
    )
    assert any(name in each for each in told) or (
        changed and name in MEANINGFUL
    ), edited


def names(rng):
    return [*MEANINGFUL, *("".join(rng.choices("bcfgjqw", k=5)) for _ in range(2))]


@pytest.mark.parametrize("text", OBJECTS, ids=range(len(OBJECTS)))
def test_an_added_key(text):
    document, rng = json.loads(text), random.Random(text)
    for name in (each for each in names(rng) if each not in document):
        values = [7] if name == "num_qubits" else [[-1, 1, 1][:k] for k in (1, 2, 3)]
        for value in values:
            check_used_or_named(text, json.dumps(document | {name: value}), name)


@pytest.mark.parametrize("text", TABLES, ids=range(len(TABLES)))
def test_an_added_column(text):
    rng, rows = random.Random(text), [line.split(",") for line in text.splitlines()]
    for name in (each for each in names(rng) if each not in rows[0]):
        k, cells = rng.randrange(len(rows[0]) + 1), [name, "-1", *["1"] * len(rows)]
        edited = (
            ",".join([*row[:k], cell, *row[k:]]) for row, cell in zip(rows, cells)
        )
        check_used_or_named(text, "\n".join(edited), name)


@pytest.mark.parametrize(
    "heading", ["# imag", "Imag:", "# state 2", "Hz =", "# logicals"]
)
def test_an_added_heading(heading):
    plain = ["0.5\n0.5\n0.5\n0.5", "0.5 0.3\n0.3 0.5\n0 -0.4\n0.4 0", "XXI\nZZI\nIIZ"]
    for text in [*plain, "1 1 | 0 0\n0 0 | 1 1", "0 1\n1 2\n2 3", "X 0.6\nY 0\nZ 0.8"]:
        lines = text.splitlines()
        for k in range(1, len(lines)):
            _, told = outcome("\n".join([*lines[:k], heading, *lines[k:]]))
            assert told, (text, k)
