"""The tableaux of QuantumClifford.jl, whose sections are headed in script letters."""

import re
from unicodedata import normalize

from generator.errors import InputError
from generator.readers.options import Options
from generator.readers.paulis import DENSE_WORD, from_words
from generator.readers.source import Format
from generator.readers.syntax.text import Line
from generator.readers.syntax.titles import below_mark
from generator.states.dense import State


def _heading(text: str) -> str | None:
    """Return the section that a line heads (Destab, Stab, Xl or Zl), or None."""
    name = normalize("NFKC", text).rstrip("\u2501 ")
    return (
        name if not text.isascii() and name in ("Destab", "Stab", "Xl", "Zl") else None
    )


def _state(lines: list[Line], options: Options) -> State:
    sections: dict[str, list[Line]] = {}
    current: list[Line] = []
    for line in lines:
        if (name := _heading(line.text)) and name not in sections:
            current = sections[name] = []
        elif DENSE_WORD.fullmatch(word := re.sub(r"\s", "", line.text)):
            current.append(Line(line.number, word))
        else:
            raise InputError(f"{line} is not a row of the tableau")
    counts = {
        name: len(sections.get(name, ())) for name in ("Destab", "Stab", "Xl", "Zl")
    }
    if counts["Destab"] != counts["Stab"] or counts["Xl"] != counts["Zl"]:
        raise InputError("its sections differ in length, so it may be cut short")
    rows = sections.get("Stab") or [
        Line(row.number, "I" * len(row.text.lstrip("+-")))
        for row in sections.get("Xl", ())
    ]
    return from_words([row.text for row in rows], list(map(str, rows)), options)


FORMAT = Format(
    name="a tableau of QuantumClifford.jl",
    kinds=("stabilizers",),
    resemblance=lambda source: source.marked(_heading),
    read=below_mark(_heading, _state, "big"),
)
