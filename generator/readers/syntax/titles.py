"""Find and skip *titles*: lines of prose above the data that hold no data."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise

from generator.errors import InputError
from generator.readers.foreign import reworded
from generator.readers.notes import Guess, noted
from generator.readers.options import Options
from generator.readers.remarks import prose_doubts
from generator.readers.source import Source
from generator.readers.syntax.prose import (
    MAX_LENGTH,
    is_like_header,
    is_like_row,
    is_lost_row,
    is_plain_title,
    is_prose,
    is_rule,
)
from generator.readers.syntax.text import Line
from generator.states.dense import State

MAX_TITLES = 5


class Suspect(Line):
    """A title that looks so like the row below it that it may be a damaged one."""


def split_titles(
    lines: Sequence[Line], is_title: Callable[[str, str], bool]
) -> tuple[list[Line], list[Line]]:
    """Return the titles and the data. ``is_title`` is given a line and the next."""
    titles: list[Line] = []
    for line, below in pairwise(lines[: MAX_TITLES + 1]):
        text, row = line.text, below.text[:MAX_LENGTH]
        if len(text) > MAX_LENGTH:
            break
        if not is_rule(text) and (is_lost_row(text) or not is_title(text, row)):
            break
        titles.append(line)
    data = list(lines[len(titles) :])
    if titles:
        text, row = titles[-1].text, data[0].text[:MAX_LENGTH]
        if is_like_row(text, row) or is_like_header(text, row):
            titles[-1] = Suspect(*titles[-1])
    return titles, data


def from_mark(
    lines: Sequence[Line], is_mark: Callable[[str], object]
) -> tuple[list[Line], list[Line]]:
    """Split lines into titles and data at the first line that names the format."""
    start = next(k for k, line in enumerate(lines) if is_mark(line.text[:MAX_LENGTH]))
    for line in lines[:start]:
        if not is_prose(line.text):
            raise InputError(f"{line} holds data, above {lines[start]}")
    return list(lines[:start]), list(lines[start:])


def _notes(
    titles: Sequence[Line], options: Options, states: Sequence[State]
) -> Iterator[str]:
    for title in titles:
        place, note = f"line {title.number}", f"{title} is skipped as a title"
        if isinstance(title, Suspect) or not is_plain_title(title.text):
            note = Guess(
                f"{note}, though it may be a damaged row or header; if it is a title, "
                "put # before it"
            )
        yield note
        yield from chain(*prose_doubts(place, title.text, options, states))


def titled(
    titles: Sequence[Line], options: Options, read: Callable[[], Sequence[State]]
) -> list[State]:
    """Read the data under some titles, and say that those were skipped."""
    titles = [line for line in titles if re.search(r"[\w?]", line.text)]
    with reworded(after=f"; {titles[-1]} is skipped as a title" if titles else ""):
        states = list(read())
    notes = _notes(titles, options, states)
    return [noted(state, notes) for state in states[:1]] + states[1:]


def below_mark(
    is_mark: Callable[[str], object], read: Callable[..., State], endian: str = ""
) -> Callable[[Source, Options], list[State]]:
    """Return a reader for a printed state that starts at a line passing ``is_mark``.

    ``endian``, if given, is the format's own order of qubits and overrides the option.
    """

    def reader(source: Source, options: Options) -> list[State]:
        titles, lines = from_mark(source.lines, is_mark)
        options = replace(options, endian=endian or options.endian)
        return titled(titles, options, lambda: [read(lines, options)])

    return reader


def parts(lines: Sequence[Line], options: Options) -> list[list[Line]]:
    """Return the lines of each state: one each with ``lines``, or else all together."""
    return [[line] for line in lines] if options.lines else [list(lines)]
