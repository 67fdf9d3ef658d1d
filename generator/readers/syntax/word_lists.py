"""Read lines of Pauli strings as a code, and check their names and headings."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from generator.errors import InputError, excerpt
from generator.readers.names import key_role, phrase_role
from generator.readers.notes import Guess, noted
from generator.readers.options import Options
from generator.readers.paulis import from_words
from generator.readers.remarks import meaning_doubts
from generator.readers.syntax.calls import keeps_content
from generator.readers.syntax.text import Line
from generator.readers.syntax.titles import parts
from generator.readers.syntax.words import (
    CALLED,
    pauli_words,
    with_plain_indices,
    without_labels,
)
from generator.states.dense import State

_NO_STABILIZER = re.compile(r"(?i)logical|destab|gauge")
_LOGICAL_NAME = re.compile(r"(?i)\b(?:[XZ]_?\d*_?(?:L|bar)|L_?[XZ])_?\d*\b")
_OF_PAULIS = re.compile(
    r"(?i)(?:pauli|stabili[sz]er)(?:s|_?(?:string|list|code|group|table|state|word))?$"
    r"|stabilizer_list$|from_stabilizers$|^[SP]$"
)
_SIGNED_NAME = re.compile(r"[+-]1?$|-\s*[^\W\d]")
_NUMBERED_NAME = re.compile(r"([XZ]_?\d+)\s+[+-]?[IXYZ_]{2,}")


def heads_others(text: str) -> bool:
    """Return True for a heading of logicals, destabilizers or gauge operators."""
    name = text.strip(" :=-*")
    return bool(_NO_STABILIZER.search(name)) and (
        key_role(name) == "logical" or bool(re.fullmatch(r"(?i)gauge( \w+)?", name))
    )


def is_heading(text: str) -> bool:
    """Return True if a line only says what kind of Pauli strings follow."""
    name = text.strip(" :=-*")
    if not re.fullmatch(r"[A-Za-z_ -]{5,40}", name) or re.search("[IXYZ]{2}", name):
        return False
    return heads_others(name) or phrase_role(name) in ("stabilizers", "hx", "hz")


def _labels(line: Line) -> list[str]:
    return without_labels(line.text)[1] if re.search("[:=]", line.text) else []


def _doubts(lines: Sequence[Line]) -> Iterator[Guess]:
    """Yield warnings for names, calls or dashes that may change the Pauli strings."""
    for line in lines:
        place = f"line {line.number}"
        if name := _NUMBERED_NAME.fullmatch(line.text):
            raise InputError(
                f"in {line}, {name[1]} may be a name or a Pauli string; put a colon "
                "or a comma after it"
            )
        for label in _labels(line):
            if _SIGNED_NAME.match(label):
                raise InputError(f"in {line}, put the sign before the Pauli string")
            if not _NO_STABILIZER.search(label):
                yield from meaning_doubts(place, label)
        for word in pauli_words(line.text) if "*" not in line.text else ():
            if len(set(qubits := re.findall(r"\d+", word))) < len(qubits):
                yield Guess(f"{place} names a qubit twice in one Pauli string")
        calls = CALLED.findall(with_plain_indices(without_labels(line.text)[0]))
        for call in calls:
            if not (keeps_content(call) or _OF_PAULIS.search(call)):
                yield Guess(
                    f"{excerpt(call)} is taken to leave its Pauli strings alone"
                )
    if len(lines) > 1 and all(line.text.startswith("- ") for line in lines):
        yield Guess("each dash is read as a minus sign, and not as a bullet")


def _others(lines: Sequence[Line]) -> dict[Line, Line]:
    """Map each line of non-stabilizers, such as logicals, to the line that says so."""
    others, heading = {}, None
    for line in lines:
        labels = " ".join(_labels(line))
        if labels and not pauli_words(line.text):
            heading = line if _NO_STABILIZER.search(labels) else None
        elif _NO_STABILIZER.search(labels) or _LOGICAL_NAME.search(labels):
            others[line] = line
        elif heading:
            others[line] = heading
    return others


def _code(lines: Sequence[Line], options: Options) -> State:
    found = [(line.number, w) for line in lines for w in pauli_words(line.text)]
    if not found:
        raise InputError(f"line {lines[0].number} holds no Pauli string")
    names = [f"line {number} ({excerpt(word, 24)})" for number, word in found]
    return from_words([word for _, word in found], names, options)


def _state(lines: Sequence[Line], options: Options) -> State:
    doubts = list(dict.fromkeys(_doubts(lines)))
    if not (others := _others(lines)):
        return noted(_code(lines, options), doubts)
    first, saying = next(iter(others.items()))
    try:
        state = _code(lines, options)
    except InputError:
        # Logical operators come in pairs that anticommute, so they are no stabilizers.
        if not (rest := [line for line in lines if line not in others]):
            raise
        guess = Guess(f"{first} and the other logical operators are left out")
        return noted(_code(rest, options), [guess, *doubts])
    if saying != first:
        raise InputError(
            f"{saying} heads strings that are not the stabilizers; remove it to take "
            "them as such, or remove them"
        )
    guess = Guess(f"{first} has a logical's name, but all are taken as stabilizers")
    return noted(state, [guess, *doubts])


def read_words(lines: Sequence[Line], options: Options) -> list[State]:
    """Return the code of the Pauli strings, or with ``--lines`` one for each line."""
    if options.lines and options.count_from is None:
        zero = re.compile(r"(?i)[IXYZ]0+(?!\d)")
        if any(zero.search(w) for line in lines for w in pauli_words(line.text)):
            options = replace(options, count_from=0)
    return [_state(part, options) for part in parts(lines, options)]
