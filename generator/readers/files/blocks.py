"""Blocks of numbers under headings: real and imaginary part, Hx and Hz, or signs.

A heading may be a comment, a line of its own, or a name before the first row.
"""

import re
from dataclasses import dataclass, field
from itertools import takewhile

from generator.errors import InputError
from generator.readers.names import key_role, phrase_roles
from generator.readers.notes import noted
from generator.readers.options import Options
from generator.readers.records.assembly import record_state
from generator.readers.records.record import Field
from generator.readers.source import HEADED, Format, Source
from generator.readers.syntax.calls import CALL, without_call
from generator.readers.syntax.commas import may_be_decimal
from generator.readers.syntax.comments import commented
from generator.readers.syntax.first_lines import looks_like_numbers
from generator.readers.syntax.prose import is_prose, is_rule
from generator.readers.syntax.rows import split_rows
from generator.readers.syntax.text import Line, cells, without_prompt
from generator.readers.syntax.titles import MAX_TITLES, titled
from generator.readers.syntax.words import is_word, looks_like_words, pauli_words
from generator.states.dense import State

_MAX_HEADINGS = 200
_MAX_WORDS = 6  # a longer comment is prose, whatever it mentions
# A name runs up to a sign such as = or to the first number.
_HEADING = re.compile(
    r"(?:[-=*]{2,} *)?([^\W\d](?:[^\s:=,;\[{(]|\([^()\[]*\)| (?![-+.\d=*])){0,80}+)"
    r" *(?:[-=*]{2,}$|(:=|[:=,;]))?\s*"
)
# One of these over a later block shows that the file is not one table.
_PARTS = ("re", "im", "phase", "hx", "hz", "x half", "z half", "signs")
_OF_NUMBERS = (*_PARTS, "abs", "probability", "state", "array", "bits")


@dataclass
class _Block:
    heading: Line
    role: str
    rows: list[Line] = field(default_factory=list)


def _role(name: str) -> str:
    roles = phrase_roles(name) if len(name.split()) <= _MAX_WORDS else []
    if {"re", "im"} <= set(roles) or {"hx", "hz"} <= set(roles):
        return ""
    return key_role(name) or next(iter(roles), "")


def _heading(text: str) -> re.Match[str] | None:
    """Match the name at the start of a line. Return None if data starts the line."""
    found = _HEADING.match(text[:200])
    if not found or CALL.match(text):
        return None
    name = found[1].strip()
    if name.upper() in ("X", "Z") and found[2] in (":", "=", ":="):
        # Before one number, this is an expectation value.
        single = len(cells(text[found.end() : 200])) == 1 and "[" not in text
        return None if single else found
    return None if is_word(name.replace(" ", "")) or looks_like_numbers(name) else found


def _titles(source: Source) -> list[Line]:
    """Return the lines of prose at the top, down to the first data or heading."""

    def is_title(line: Line) -> bool:
        found = _heading(line.text)
        named = found and (_role(found[1]) in _OF_NUMBERS or found[2] in (":", "="))
        return is_prose(line.text) and not (named or looks_like_words(line.text))

    return list(takewhile(is_title, source.lines[:MAX_TITLES]))


def _blocks(source: Source) -> list[_Block]:
    """Return the blocks in order. A block without rows is a title or a remark."""
    blocks = [_Block(Line(0, ""), "")]
    lines = source.lines[len(_titles(source)) :]
    comments = set(source.comment_lines)
    for line in sorted([*source.comment_lines, *lines], key=lambda k: k.number):
        if len(blocks) > _MAX_HEADINGS:
            return []
        if line in comments:
            if (role := _role(line.text.strip(" :=-*"))) or not blocks[-1].role:
                blocks.append(_Block(line, role))
            continue
        text = without_prompt(line.text)
        if found := _heading(text):
            name = found[1].strip()
            blocks.append(_Block(Line(line.number, name), _role(name)))
            text = text[found.end() :]
        if text and not is_rule(text):
            blocks[-1].rows.append(Line(line.number, text))
    return blocks


def _holds_numbers(block: _Block) -> bool:
    text = block.rows[0].text[:2000]
    numbers = looks_like_numbers(text) or re.fullmatch(r"[-+\s,;\[\]'\"]+", text)
    return bool(numbers or text in "[{(") and not looks_like_words(text)


def _resemblance(source: Source) -> float:
    later = [block for block in _blocks(source) if block.rows][1:]
    return HEADED * any(each.role in _PARTS and _holds_numbers(each) for each in later)


def _field(block: _Block, options: Options, notes: list[str]) -> Field:
    name = (
        re.sub(r"^-{2,}|^- |-+$", "", block.heading.text.strip(" :=*")).strip()
        or block.rows[0].text
    )
    if looks_like_words(block.rows[0].text[:2000]) or block.role == "logical":
        words = [word for line in block.rows for word in pauli_words(line.text)]
        return Field("block", name, block.role or "stabilizers", words)
    if block.role in ("size", "k", "order", "harmless") and len(block.rows) == 1:
        return Field("block", name, block.role, block.rows[0].text.rstrip(",;"))
    if block.role == "signs":
        signs = re.findall(
            r"[+-](?=[+-])|\S+", " ".join(c for k in block.rows for c in cells(k.text))
        )
        return Field("block", name, "signs", signs)
    if block.role not in _OF_NUMBERS:
        raise InputError(
            f"{block.rows[0]} is in a block whose heading is not known; head the "
            "blocks as real and imag, or as Hx and Hz"
        )
    lines, remarks = without_call(block.rows, options)
    notes += remarks
    text = "\n".join(line.text for line in lines)
    comma = block.role not in ("hx", "hz") and may_be_decimal(text) and " " in text
    numbers, rows = zip(*split_rows(lines, decimal_comma=comma).rows)
    return Field("block", name, block.role, list(rows), lines=numbers)


def _read(source: Source, options: Options) -> list[State]:
    blocks = _blocks(source)
    bare = [each.heading for each in blocks[1:] if not each.rows]
    titles = _titles(source) + [line for line in bare if line not in source.comments]

    def read() -> list[State]:
        notes: list[str] = []
        fields = [_field(each, options, notes) for each in blocks if each.rows]
        return [noted(record_state(fields, options), notes)]

    used = [each.heading for each in blocks if each.rows]
    return commented(source, [], options, titled(titles, options, read), used=used)


FORMAT = Format(
    name="blocks under headings",
    kinds=("vector", "density", "stabilizers", "check-matrix"),
    resemblance=_resemblance,
    read=_read,
)
