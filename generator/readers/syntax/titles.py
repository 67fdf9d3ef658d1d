"""Lines of prose above the data. A line that holds any data is no title."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from generator.errors import InputError
from generator.readers.names import key_role, phrase_role
from generator.readers.notes import Guess, noted
from generator.readers.options import Options
from generator.readers.remarks import (
    CODE_PARAMETERS,
    SIZE,
    meaning_doubts,
    order_doubts,
    size_doubts,
)
from generator.readers.syntax.text import Line, cells, without_prompt
from generator.states.dense import State

MAX_TITLES = 5
MAX_LENGTH = 2000

_PAULI = re.compile(r"[+-]?(?:[IXYZ_]{2,}|(?:[XYZ]\d+\*?)+)")
_NUMBER = re.compile(r"[+-]?\.?\d[\d.+\-eij%]*")
_LABEL = re.compile(r"[a-z]|[a-z]+_?\d+|[01]+[>\u27e9]?")
_OF_COLUMNS = {"re", "im", "abs", "phase", "value", "error", "index"}
_CAPITAL = re.compile(r"[A-Z][\w-]{2,}")
_MISSING = re.compile(r"(?i)nan|n/?a|null|none|missing|[?-]+")


class Suspect(Line):
    """A title that looks so like the row below it that it may be a damaged one."""


def is_prose(text: str) -> bool:
    """Whether a line has words, and is not mostly numbers or Pauli strings."""
    if len(text) > MAX_LENGTH:
        return False
    found = cells(CODE_PARAMETERS.sub("", text))
    words = [c for c in found if re.search(r"[^\W\d]", c) and not _PAULI.fullmatch(c)]
    words = [c for c in words if not _NUMBER.fullmatch(c)]
    return 3 * len(words) >= len(found) > 0 or is_rule(text)


def is_rule(text: str) -> bool:
    """Whether a line only underlines a title."""
    return bool(re.fullmatch(r"[-=*~\u2500-\u257f]{3,}", text))


def is_like_header(text: str, row: str) -> bool:
    """Whether a line has a name for each cell of a row, and one of them has a role."""
    names = cells(text.rstrip(":="))
    roles = set(map(phrase_role, names)) & _OF_COLUMNS
    fits = len(names) == len(cells(row)) > 1 and not set(names) <= set("nk")
    delimited = any(c in text and c in row for c in ",;\t")
    return fits and bool(roles if delimited else text.islower() and roles - {"index"})


def is_like_row(text: str, following: str) -> bool:
    """Whether a line has the cells of the next, and data of the same kind in half."""
    own, below = (cells(re.sub("[:=]", " ", each)) for each in (text, following))
    if len(own) != len(below) or not own or SIZE.fullmatch(text):
        return False
    if len(own) == 1:
        unknown = not (key_role(own[0]) or phrase_role(own[0]) or text[-1] in ":=")
        return unknown and len(own[0].lstrip("+-")) == len(below[0].lstrip("+-"))

    def kind(cell: str) -> str:
        word = re.fullmatch(r"[+-]?[IXYZ][IXYZ_\d*]*", cell)
        return (
            "X"
            if word
            else "0" if _NUMBER.fullmatch(cell) else re.sub(r"\d+", "0", cell)
        )

    return 2 * sum(kind(a) == kind(b) for a, b in zip(own, below)) >= len(own)


def is_plain_title(text: str) -> bool:
    """Whether a line is surely no data: a sentence, a name, or labels of columns."""
    text = without_prompt(text)
    name, _, value = re.sub(r"\([^()=:]*\)", "", text).replace("=", ":").partition(":")
    if re.fullmatch(r"[\w.]*[\s=(\[{]*", value.strip()) and text.endswith(
        tuple(":=([{")
    ):
        return True
    if value:  # a key and its value
        captioned = re.match(
            r"(?i)(table|fig\w*|example|run|experiment|sample)\b", name
        )
        return bool(captioned) or key_role(name) in ("harmless", "size", "k", "counts")
    found = cells(name)
    if any(map(_MISSING.fullmatch, filter(lambda cell: cell != "-", found))):
        return False
    if len(found) > 1 and all(_LABEL.fullmatch(cell) for cell in found):
        return True
    if len(found) == 1:
        return bool(key_role(name) or phrase_role(name) or _CAPITAL.fullmatch(name))
    words = re.findall(r"[^\W\d_]{3,}", name)
    return (
        is_prose(text)
        and not re.search(r"[{}^#]", name)
        and not all(map(str.isupper, words))
    )


def split_titles(
    lines: Sequence[Line], is_title: Callable[[str, str], bool]
) -> tuple[list[Line], list[Line]]:
    """The titles and the data. ``is_title`` sees a line and the one after it."""
    titles: list[Line] = []
    count = 0
    while (
        count < min(MAX_TITLES, len(lines) - 1) and len(lines[count].text) <= MAX_LENGTH
    ):
        text, following = lines[count].text, lines[count + 1].text[:MAX_LENGTH]
        lost = all(map(_MISSING.fullmatch, cells(text)))
        if not (is_rule(text) or (is_title(text, following) and not lost)):
            break
        suspect = is_like_row(text, following) or is_like_header(text, following)
        titles.append(Suspect(*lines[count]) if suspect else lines[count])
        count += 1
    # Only the last title stands above a row.
    titles[:-1] = [Line(*title) for title in titles[:-1]]
    return titles, list(lines[count:])


def from_mark(
    lines: Sequence[Line], is_mark: Callable[[str], object]
) -> tuple[list[Line], list[Line]]:
    """The titles above the line that names a format, and the lines from there on."""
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
                f"{note}, though it may be a damaged row or header; # hides it"
            )
        yield note
        yield from order_doubts(place, title.text, options)
        yield from meaning_doubts(place, title.text)
        if len(states) == 1 and not options.qubits:
            yield from size_doubts(place, title.text, states[0])


@contextmanager
def _mentioning(titles: Sequence[Line]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if titles:
            error.args = (f"{error}; {titles[-1]} is skipped as a title",)
        raise


def titled(
    titles: Sequence[Line], options: Options, read: Callable[[], Sequence[State]]
) -> list[State]:
    """Read the data under some titles, and say that those were skipped."""
    titles = [line for line in titles if re.search(r"[\w?]", line.text)]
    with _mentioning(titles):
        states = list(read())
    notes = _notes(titles, options, states)
    return [noted(state, notes) for state in states[:1]] + states[1:]


def parts(lines: Sequence[Line], options: Options) -> list[list[Line]]:
    """The lines of each state."""
    return [[line] for line in lines] if options.lines else [list(lines)]
