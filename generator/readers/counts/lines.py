"""Read the lines of a long text a block at a time, with notes on those left out."""

import re
from collections.abc import Iterator, Sequence
from itertools import compress, islice
from typing import NamedTuple

from generator.errors import InputError
from generator.readers.notes import Guess
from generator.readers.remarks import order_doubts
from generator.readers.source import Source
from generator.readers.syntax.prose import is_prose
from generator.readers.syntax.text import (
    COMMENT_MARKS,
    Line,
    data_lines,
    plain_lines,
    split_comments,
)

MAX_TITLES = 30  # lines above the data
_HEAD_LENGTH = 30_000  # characters that show the layout
_BLOCK_LENGTH = 100_000
_LINE_END = re.compile(r"\r\n?|\n")
_FILLER = ' \t,;"|:=+-'  # of an empty row, or of a rule under a header
_SETTING = re.compile(r"\b[XYZ]+\b")


class Head(NamedTuple):
    """The first lines of a text, and the comments among them."""

    lines: list[Line]
    comments: list[Line]

    @classmethod
    def of(cls, text: str) -> "Head":
        start = plain_lines(text[:_HEAD_LENGTH])
        filled = (k for k, line in enumerate(start) if data_lines(line))
        end = next(islice(filled, MAX_TITLES + 3, None), len(start))
        source = Source("\n".join(start[:end]))
        lines = [line for line in source.typed_lines if line.text.strip(_FILLER)]
        return cls(lines, source.comment_lines)

    def above(self, number: int) -> list[Line]:
        return [line for line in self.lines if line.number < number]

    def below(self, number: int) -> list[Line]:
        return [line for line in self.lines if line.number > number]


def title_notes(titles: Sequence[Line]) -> Iterator[str]:
    """Yield notes on the lines above the data. Refuse a line that is not a title."""
    for line in titles:
        if not is_prose(line.text) or re.search(
            r"\b(?:[XYZ]+\W+[01]+|[HVDARL]{2,}\W+\d+)\b", line.text
        ):
            raise InputError(f"{line} is no title, and stands above the data")
        yield f"{line} is skipped as a title"
        yield from order_doubts(f"line {line.number}", line.text)


class Block(NamedTuple):
    """Some lines of data, and their numbers in the file."""

    numbers: list[int]
    texts: list[str]

    def place(self, k: int) -> str:
        return f"line {self.numbers[k]}"


def _pieces(text: str) -> Iterator[tuple[int, list[str]]]:
    """Yield the text in pieces, each as (number of its first line, its lines)."""
    start, number = 0, 1
    while start < len(text):
        found = _LINE_END.search(text, start + _BLOCK_LENGTH)
        end, after = found.span() if found else (len(text), len(text))
        lines = plain_lines(text[start:end])
        yield number, lines
        start, number = after, number + len(lines)


class Body:
    """The lines of data after line ``start``, to iterate over in blocks.

    Comments are left out. So are repeats of ``heading``, as where files were joined.
    """

    def __init__(self, text: str, start: int, heading: str = "") -> None:
        self._text, self._start, self._heading = text, start, heading
        self._comments: list[Line] = []
        self._breaks: list[Line] = []  # lines that may separate two data sets
        self._first = self._last = 0

    def _without_comments(self, first: int, texts: list[str]) -> list[str]:
        lines, comments = split_comments("\n".join(texts))
        texts = [""] * len(texts)
        for number, text in lines:
            texts[number - 1] = text
        for number, text in comments:
            self._comments.append(line := Line(first + number - 1, text))
            if not texts[number - 1] and not _SETTING.search(text):
                self._breaks.append(line)
        return texts

    def __iter__(self) -> Iterator[Block]:
        for first, texts in _pieces(self._text):
            if any(map("".join(texts).__contains__, COMMENT_MARKS)):
                texts = self._without_comments(first, texts)
            skipped = max(self._start + 1 - first, 0)
            first, texts = first + skipped, list(map(str.strip, texts[skipped:]))
            if self._heading and self._heading in texts:
                for k in [k for k, text in enumerate(texts) if text == self._heading]:
                    self._breaks.append(Line(first + k, texts[k]))
                    texts[k] = ""
            filled = [text.strip(_FILLER) for text in texts]
            if numbers := list(compress(range(first, first + len(texts)), filled)):
                self._first, self._last = self._first or numbers[0], numbers[-1]
                yield Block(numbers, list(compress(texts, filled)))

    def notes(self) -> Iterator[str]:
        """Yield at most one warning on bit order, and one on a second data set.

        Call this after all the blocks are read.
        """
        doubts = (order_doubts(f"line {k}", text) for k, text in self._comments)
        yield from islice((doubt for each in doubts for doubt in each), 1)
        inner = [each for each in self._breaks if self._first < each[0] < self._last]
        if inner:
            yield Guess(
                f"{min(inner)} may head a second data set, but the shots above and "
                "below it are added up"
            )
