"""Pauli strings, one a line or in lists: ``XZZXI``, ``+XZZX_``, ``S1 = X1 Z2``."""

from dataclasses import replace

from generator.readers.options import Options
from generator.readers.source import Format, Source
from generator.readers.syntax.comments import commented
from generator.readers.syntax.text import Line
from generator.readers.syntax.titles import split_titles, titled
from generator.readers.syntax.word_lists import heads_others, is_heading, read_words
from generator.readers.syntax.words import is_title, looks_like_words
from generator.states.dense import State


def _comment_headings(source: Source) -> list[Line]:
    """Return the comments that say what kind of Pauli strings follow them."""
    comments = source.comment_lines
    numbers = {line.number for line in comments}
    return [k for k in comments if k.number + 1 not in numbers and is_heading(k.text)]


def _read(source: Source, options: Options) -> list[State]:
    headings = [] if options.lines else _comment_headings(source)
    titles, data = split_titles(source.lines, is_title)
    if titles and heads_others(titles[-1].text) and not options.lines:
        data.insert(0, titles.pop())
    lines = [
        Line(number, text.rstrip(" :=-*") + ":" if is_heading(text) else text)
        for number, text in sorted([*headings, *data], key=lambda line: line.number)
    ]
    if source.share(lambda text: "stim.PauliString(" in text):
        options = replace(options, endian="big", count_from=0)
    others = [line for line in headings if heads_others(line.text)]
    states = titled(titles, options, lambda: read_words(lines, options))
    return commented(source, data, options, states, used=others)


FORMAT = Format(
    name="Pauli strings",
    kinds=("stabilizers",),
    resemblance=lambda source: source.share(looks_like_words),
    read=_read,
    by_line=True,
    named_rows=True,
)
