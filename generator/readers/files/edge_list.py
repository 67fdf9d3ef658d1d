"""Edge lists that are recognisable as such: ``1-2``, ``0 1 {}``, or under a count.

Two bare columns are a table like any other, and belong to ``numbers``.
"""

import re
from dataclasses import replace

from generator.errors import InputError
from generator.readers.graphs import from_edges, weight_guesses
from generator.readers.notes import noted
from generator.readers.options import Options
from generator.readers.remarks import attribute_notes, meaning_doubts
from generator.readers.source import Format, Source
from generator.readers.syntax.comments import commented
from generator.readers.syntax.entries import REAL
from generator.readers.syntax.prose import is_prose
from generator.readers.syntax.text import Line
from generator.readers.syntax.titles import parts, split_titles, titled
from generator.spelling import reading_option
from generator.states.dense import State

_DASH = r"(?:--?|<->|\u2194|\\\[UndirectedEdge\])"
_JOINED = re.compile(
    rf"(?<![\w.-])(\d{{1,18}})(?:{_DASH}| {_DASH} )(\d{{1,18}})(?![\w.-])"
)
_PAIR = re.compile(
    r"(?:e +)?(\d{1,18})[\s,;]+(\d{1,18})(?:\s+(\{.*\}|[-+\d.e]+))?[;,]?"
)
_COUNTS = re.compile(r"(?:p +\w+ +(\d{1,18}) +(\d{1,18})|(\d{1,18}))")  # DIMACS, or n
_WEIGHT = re.compile(rf"""(?:^|["']weight["']: *(?:np\.\w+\()?)([+-]?{REAL})""")
_ATTRIBUTE = re.compile(r"""["'](\w+)["']: *([^,}]*)""")
_LABEL = re.compile(r"[^\W\d][\w ]{0,40}[:=]|Graph(?=\[)")


def _resemblance(source: Source) -> float:
    pairs = [_PAIR.fullmatch(text) for text in source.sample]
    shown = any(pair and (pair[0][0] == "e" or "{" in pair[0]) for pair in pairs)
    # One number above the pairs counts the vertices.
    counted = any(
        _COUNTS.fullmatch(text) and below and not below[3]
        for text, below in zip(source.sample, pairs[1:])
    )
    # Weights in a third column make an edge list only if the user or the name says so.
    weighted = all(pair[3] for pair in pairs if pair) and source.share(_is_weighted)
    held = (sum(map(bool, pairs)) + counted) / (len(pairs) or 1)
    plain = held * (shown or counted)
    return max(plain, source.share(_JOINED.search), 0.01 * weighted)


def _is_weighted(text: str) -> bool:
    pair = _PAIR.fullmatch(text)
    return bool(pair and pair[3] and pair[1] != pair[2])


def _is_title(text: str, _: str) -> bool:
    held = (
        _JOINED.search(text)
        or _COUNTS.fullmatch(text)
        or re.search(r"\d[\s,;]+\d", text)
    )
    return is_prose(text) and not held


def _state(lines: list[Line], options: Options, weights_allowed: bool) -> State:
    size, count, edges, names = None, None, [], []
    weights: list[float] = []
    notes: list[str] = []
    attributes = []
    if counts := _COUNTS.fullmatch(lines[0].text):
        size, count, lines = int(counts[1] or counts[3]), counts[2], lines[1:]
    for line in lines:
        if pair := _PAIR.fullmatch(line.text):
            found = [(pair[1], pair[2])]
            if pair[3] and pair[3][0] != "{" and not weights_allowed:
                raise InputError(
                    f"{line} has three numbers; "
                    f"{reading_option('kind', 'edges')} reads a weight"
                )
            weights += map(float, _WEIGHT.findall(pair[3] or ""))
            attributes += _ATTRIBUTE.findall(pair[3] or "")
        else:
            label = _LABEL.match(line.text)
            text = line.text[label.end() :] if label else line.text
            notes += meaning_doubts(f"line {line.number}", label[0] if label else "")
            found = _JOINED.findall(text)
            if re.search(r"""[^\s,;()\[\]{}"']""", _JOINED.sub("", text)):
                raise InputError(f"{line} is not edges such as 0 1 or 0-1")
        edges += [(int(u), int(v)) for u, v in found]
        names += [f"line {line.number}"] * len(found)
    if count and int(count) not in (len(edges), len(set(map(frozenset, edges)))):
        raise InputError(f"it counts {count} edges, but lists {len(edges)}")
    notes += [*weight_guesses(weights), *attribute_notes(attributes, options)]
    return noted(from_edges(edges, names, options, size), notes)


def _read(source: Source, options: Options) -> list[State]:
    lines = source.lines
    if source.marked(lambda text: text.startswith(("p ", "e "))):
        lines = [line for line in lines if line.text.split()[0] != "c"]  # DIMACS
    titles, data = split_titles(lines, _is_title)
    said = options.kind == "edges" or source.suffix in FORMAT.suffixes
    each = parts(data, options)
    states = titled(titles, options, lambda: [_state(p, options, said) for p in each])
    return commented(source, data, replace(options, endian="big"), states)


FORMAT: Format = Format(
    name="an edge list",
    kinds=("edges", "counted-edges"),
    resemblance=_resemblance,
    read=_read,
    suffixes=(".edges", ".edgelist", ".el"),
    by_line=True,
    named_rows=True,
)
