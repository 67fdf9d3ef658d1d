"""Remove the name before each row, as in ``g1 XXX`` or ``r1, 0.6, 0``."""

import re
from collections.abc import Sequence

from generator.errors import excerpt
from generator.readers.circuits import gate_names
from generator.readers.names import key_role, phrase_role
from generator.readers.notes import Guess
from generator.readers.syntax.entries import parse_number
from generator.readers.syntax.first_lines import looks_like_numbers
from generator.readers.syntax.text import Line, numberings
from generator.readers.syntax.titles import MAX_TITLES
from generator.readers.syntax.words import is_word, looks_like_words, one_word

_NAME = re.compile(
    r"""["']?([^\W\d](?:[\w.^]|\(\w+\)|\[\w+\]){0,40}+|\d{1,9})["']?"""
    r"(?:\s*[:=,;|]\s*|\s+)(?=\S)"
)


def _name(text: str) -> re.Match[str] | None:
    """Match a row's leading name. A number is a name only before Pauli strings."""
    if not (found := _NAME.match(text)):
        return None
    name, rest = found[1], text[found.end() :][:2000]
    if name.isdigit():
        return found if looks_like_words(rest) else None
    data = is_word(one_word(name.upper())) or parse_number(name.lower()) is not None
    rows = (
        looks_like_words(rest)
        or looks_like_numbers(rest)
        or re.match(r"[IXYZw.]", rest)
    )
    return found if rows and not data and name not in ("w", "True", "False") else None


def _count_in_order(names: list[str]) -> bool | None:
    """Return True if names are one stem numbered in order from 0 or 1, as g1, g2.

    Return False for other numbers, and None unless they are one stem with numbers.
    """
    numbers = [re.findall(r"\d+", name) for name in names]
    if len({re.sub(r"\d+", "#", name) for name in names}) > 1 or not numbers[0]:
        return None
    return any(numbers == [[k] for k in each] for each in numberings(len(names)))


def _say_nothing(names: list[str]) -> bool:
    """Return True if the row names can be dropped without changing what rows mean."""
    roles = {key_role(re.sub(r"[\W_]*\d.*", "", n)) or phrase_role(n) for n in names}
    return (
        _count_in_order(names) is not False  # other numbers may be basis states
        and roles <= {"", "row", "stabilizers", "value"}
        and not any(name.upper() in gate_names() for name in names)
    )


def _first_row(lines: Sequence[Line]) -> int:
    """Return the index of the first named row, skipping a title such as "Run 7"."""
    start = next(k for k, line in enumerate(lines) if _name(line.text))
    names = [m[1] for line in lines[start : start + 3] if (m := _name(line.text))]
    odd = len(names) == 3 and _count_in_order(names[1:]) and not _count_in_order(names)
    return start + bool(
        odd and not looks_like_words(lines[start].text[len(names[0]) :])
    )


def without_row_names(lines: Sequence[Line]) -> tuple[list[Line], str] | None:
    """Return the lines without their row names and a note on those, or None."""
    if not _name(lines[-1].text) or (start := _first_row(lines)) > MAX_TITLES:
        return None
    found = [m for line in lines[start:] if (m := _name(line.text))]
    names, rests = [m[1] for m in found], [m.string[m.end() :] for m in found]
    if len(set(names)) < len(lines) - start:
        return None
    # A lone name is left to each format, which may know it as a label or a keyword.
    if len(names) == 1 and (start or not re.fullmatch(r"(?i)[a-z]+_?[01]", names[0])):
        return None
    in_order = _count_in_order(names)
    if all(looks_like_words(rest[:2000]) for rest in rests):
        if not any(map(str.isdigit, names)):
            # Pauli strings keep their names, since one may be that of a logical.
            rests = [f"{name}: {rest}" for name, rest in zip(names, rests)]
        elif not in_order:  # signs or values
            return None
        doubtful = names == ["0", "1"]
    elif _say_nothing(names):
        doubtful = not in_order
    else:
        return None
    note = f"{excerpt(', '.join(names))} are taken as the names of the rows"
    rows = [Line(line.number, rest) for line, rest in zip(lines[start:], rests)]
    return [*lines[:start], *rows], Guess(note) if doubtful else note
