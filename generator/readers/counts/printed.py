"""Parse counts in JSON or in printed Python dicts, keeping every repeat of a key."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from generator.readers.counts.lines import Head, title_notes
from generator.readers.counts.rows import QISKIT_SETTINGS
from generator.readers.counts.tally import keeping_repeats
from generator.readers.remarks import order_doubt, order_doubts
from generator.readers.syntax.literals import NUMPY_KEY, json_values, literals
from generator.readers.syntax.text import Line, plain_lines, without_prompt

_OPENING = re.compile(
    r"(?:\w+ *= *)?(?=defaultdict\(|(?:[\w.]+\()?(?:\{|\[\s*(?:[{(]|$))"
    r"""|[\[(]\s*\[\s*(?:["']|$))"""  # a pair of lists of strings
)
_FACTORY = re.compile(r"defaultdict\((?:<[^,\n]*>|[\w.]+),\s*")
_WRAPPER = re.compile(r"(?:np\.(?:u?int\d+|float\d+|str_)|Counter|dict|Pauli)\(")
_COMMENT = re.compile(r"(?m)^[ \t]*(?:#|//|```)(.*)")


def first_line(head: Head) -> Line | None:
    """Return the line on which a dict or a list opens, or None."""
    opening = (each for each in head.lines if _OPENING.match(without_prompt(each.text)))
    return next(opening, None)


def _as_json(text: str) -> str:
    """Rewrite a printed dict as JSON. The result is valid only for a simple dict.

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


def notes(text: str, head: Head, first: Line) -> Iterator[str]:
    """Yield notes on titles, comments, and types of keys that suggest a bit order."""
    yield from title_notes(head.above(first.number))
    if "#" in text or "//" in text:
        comments = " ".join(re.findall("(?:#|(?<!:)//)(.*)", text))
        yield from order_doubts("a comment", comments)
    if "Pauli('" in text:
        yield QISKIT_SETTINGS
    elif NUMPY_KEY.search(text):
        yield from order_doubt(
            "NumPy's strings are the keys of PennyLane, which are read rightly, and "
            "also of Qiskit, where qubit 0 is last"
        )


def parse(text: str, first: Line) -> Any:
    """Return the value in a text, or a list of values if it has several."""
    lines, start = plain_lines(text), first.number - 1
    # Blank lines stand in for the titles, so that an error gives the right line.
    lines[:start] = [""] * start
    lines[start] = _OPENING.sub("", without_prompt(lines[start].lstrip()), count=1)
    text = "\n".join(lines)
    del lines
    values = _values(text)
    return values[0] if len(values) == 1 else values
