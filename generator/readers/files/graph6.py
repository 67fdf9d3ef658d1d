"""graph6 and sparse6, a graph a line, as nauty writes them."""

import re

from generator.errors import InputError
from generator.readers.foreign import own_errors
from generator.readers.graphs import from_networkx
from generator.readers.notes import Guess, noted
from generator.readers.options import TAKES_MANY, Options, check_qubits
from generator.readers.source import Format, Source
from generator.readers.syntax.prose import is_prose
from generator.readers.syntax.text import Line
from generator.readers.syntax.titles import split_titles, titled
from generator.states.dense import State

_HEADER = re.compile(r">>(graph|sparse)6<<")


def _size(text: str) -> int | None:
    """Return the number of vertices, or None if a line is not graph6 or sparse6."""
    text = _HEADER.sub("", text, count=1)
    sparse, text = text.startswith(":"), text.removeprefix(":")
    if not re.fullmatch(r"[@-}][?-~]*|~[?-~]{3,}", text):
        return None
    n, start = ord(text[0]) - 63, 1
    if n == 63:
        high, middle, low = (ord(character) - 63 for character in text[1:4])
        n, start = high << 12 | middle << 6 | low, 4
    spare = 6 * (len(text) - start) - n * (n - 1) // 2
    padded = 0 <= spare < 6 and (n == 1 or (ord(text[-1]) - 63) % 2**spare == 0)
    return n if sparse or padded else None


def _resemblance(source: Source) -> float:
    # The sample cuts long lines short, and the length is what tells.
    lines = source.typed_lines[:8]
    hits = sum(bool(_size(text) or _HEADER.match(text)) for _, text in lines)
    return hits / (len(lines) or 1)


def _is_title(text: str, _: str) -> bool:
    spelt = len(text.split()) > 1 or text.removesuffix(":").isalpha()
    return spelt and is_prose(text) and not _size(text)


def _graph(line: Line, options: Options) -> State:
    import networkx as nx

    if (size := _size(line.text)) is None:
        raise InputError(f"{line} is not graph6 or sparse6")
    check_qubits(size)
    text = _HEADER.sub("", line.text, count=1).encode()
    with own_errors(f"{line} is not graph6 or sparse6"):
        read = nx.from_sparse6_bytes if text.startswith(b":") else nx.from_graph6_bytes
        graph = read(text)
    return from_networkx(graph, options)


def _read(source: Source, options: Options) -> list[State]:
    titles, data = split_titles(source.typed_lines, _is_title)
    data = [line for line in data if not _HEADER.fullmatch(line.text)]
    if len(data) > 1 and not options.many:
        raise InputError(f"it has {len(data):,} lines of graph6; {TAKES_MANY}")
    states = titled(titles, options, lambda: [_graph(line, options) for line in data])
    if (
        len(data) > 1
        and re.fullmatch("[A-Z][a-z]{3,}", data[0].text)
        and states[0].n != states[1].n
    ):
        states[0] = noted(states[0], [Guess(f"{data[0]} is read as a graph")])
    return states


FORMAT = Format(
    name="graph6",
    kinds=("graph",),
    resemblance=_resemblance,
    read=_read,
    suffixes=(".g6", ".s6"),
    by_line=True,
)
