"""JSON, and dicts as Python prints them, with every repeat of a key kept."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from generator.readers.counts.lines import Head, title_notes
from generator.readers.counts.remarks import OrderDoubt, order_doubts
from generator.readers.counts.tally import NUMPY_KEYS, keeping_repeats
from generator.readers.syntax.literals import json_values, literals
from generator.readers.syntax.text import Line, plain_lines, without_prompt

_OPENING = re.compile(
    r"(?:\w+ *= *)?(?=defaultdict\(|(?:[\w.]+\()?(?:\{|\[\s*(?:[{(]|$)))"
)
_FACTORY = re.compile(r"defaultdict\((?:<[^,\n]*>|[\w.]+),\s*")
_WRAPPER = re.compile(r"(?:np\.(?:u?int\d+|float\d+|str_)|Counter|dict)\(")
_COMMENT = re.compile(r"(?m)^[ \t]*(?:#|//|```)(.*)")
_TO_KEY = r"""[^"']*+["']"""
# Only names that each open a dict stand before a setting with an outcome.
_SETTING_FIRST = re.compile(
    rf"""(?:{_TO_KEY}[^"']*+["']\)?\s*:(?=[\w\s.(]*\{{))*?"""
    rf"""{_TO_KEY}[XYZ]+["']\)?\s*:[\w\s.(]*\{{{_TO_KEY}[01 ]+["']"""
)


def first_line(head: Head) -> Line | None:
    """The line on which a dict or a list of them opens."""
    opening = (each for each in head.lines if _OPENING.match(without_prompt(each.text)))
    return next(opening, None)


def opens_counts(head: Head) -> bool:
    """Whether a text opens with the counts of a setting, however it goes on."""
    if not (first := first_line(head)):
        return False
    text = " ".join(line.text for line in head.below(first.number - 1))
    return bool(_SETTING_FIRST.match(_FACTORY.sub("dict(", text[:1000])))


def _as_json(text: str) -> str:
    """A printed dict as JSON, if it is a plain one.

    Python's own parser reads the others, but needs a kilobyte for each count.
    """
    return _WRAPPER.sub("", text).replace(")", "").replace("'", '"')


def _values(text: str) -> list[Any]:
    with suppress(ValueError, RecursionError):
        return json_values(text, keeping_repeats)
    text = _FACTORY.sub("dict(", _COMMENT.sub("", text))
    text = text.replace("Counter()", "{}").replace("OrderedDict()", "{}")
    with suppress(ValueError, RecursionError):
        return json_values(_as_json(text), keeping_repeats)
    return literals(text, keeping_repeats)


def _doubts(text: str) -> Iterator[str]:
    if "#" in text or "//" in text:
        comments = " ".join(re.findall("(?:#|(?<!:)//)(.*)", text))
        yield from order_doubts("a comment", comments)
    if re.search(r"np\.str_\('[01]+'\):", text):
        yield OrderDoubt.of(NUMPY_KEYS)


def parse(text: str, head: Head, first: Line) -> tuple[Any, list[str]]:
    """The value in a text, or a list if it has several, and the notes on it."""
    notes = [*title_notes(head.above(first.number)), *_doubts(text)]
    lines = plain_lines(text)
    start = first.number - 1
    # Blank lines stand in for the titles, so that an error gives the right line.
    lines[:start] = [""] * start
    lines[start] = _OPENING.sub("", without_prompt(lines[start].lstrip()), count=1)
    text = "\n".join(lines)
    del lines
    values = _values(text)
    return values[0] if len(values) == 1 else values, notes
