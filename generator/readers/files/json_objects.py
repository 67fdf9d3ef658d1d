"""JSON objects, and dicts as Python prints them. A file may hold one or several."""

import re
from collections.abc import Iterator
from typing import Any

from generator.errors import InputError
from generator.readers.basis_labels import NUMPY_KEYS
from generator.readers.foreign import reworded
from generator.readers.notes import noted
from generator.readers.options import TAKES_MANY, Options
from generator.readers.readings import KINDS
from generator.readers.records.assembly import record_state
from generator.readers.records.nested import nested_fields
from generator.readers.remarks import order_doubt
from generator.readers.source import MARKED, Format, Source
from generator.readers.syntax.literals import NUMPY_KEY, literals
from generator.readers.syntax.prose import is_prose
from generator.readers.syntax.text import data_lines, plain_lines
from generator.readers.syntax.titles import titled
from generator.states.dense import State

_OPENING = re.compile(
    r"(?m)^[ \t]*(?:\w+ *= *)?(?:[\w.]+\()?"  # a name, or a call such as Counter(
    r"""(?:\[\s*)?\{\s*(?:np\.str_\(|["']|\d+ *:)"""
)
# A plain dict of expectation values is left to that format, which takes 0.6 +/- 0.1.
_EXPECTATIONS = re.compile(r"""[IXYZ_0-9* ]*[IXYZ][IXYZ_0-9* ]*["']\s*:\s*[-+.\dn]""")
_OTHER_KEY = re.compile(r"""[^IXYZ_\d\s"']\w{0,40}["']\s*:""")


def _documents(text: str) -> Iterator[dict[str, Any]]:
    """Yield one dict for each state in a text."""
    for value in literals(text):
        if isinstance(value, dict) and isinstance(value.get("classes"), list):
            shared = {key: each for key, each in value.items() if key != "classes"}
            value = [shared | c if isinstance(c, dict) else c for c in value["classes"]]
        # Dicts that hold only single values are the rows of one table.
        many = isinstance(value, list) and all(isinstance(v, dict) for v in value)
        if many and any(isinstance(v, list | dict) for d in value for v in d.values()):
            yield from value
        else:
            yield value if isinstance(value, dict) else {"data": value}


def _resemblance(source: Source) -> float:
    head = "\n".join(plain_lines((source.text or "")[:4096]))
    if not (opening := _OPENING.search(head)):
        return 0
    if not _EXPECTATIONS.match(head, opening.end()):
        return MARKED
    return 0.1 * bool(_OTHER_KEY.search(source.text or ""))


def _read(source: Source, options: Options) -> list[State]:
    text = "\n".join(plain_lines(source.text or ""))
    text = re.sub(r"(?m)^```\w*$", "", text)
    start = opening.start() if (opening := _OPENING.search(text)) else 0
    titles = data_lines(text[:start])
    if data := next((line for line in titles if not is_prose(line.text)), None):
        raise InputError(f"{data} holds data, above the JSON")
    # Blank lines stand in for the titles, so that an error gives the right line.
    documents = list(_documents("\n" * text.count("\n", 0, start) + text[start:]))
    if len(documents) > 1 and not options.many:
        raise InputError(f"it holds {len(documents):,} objects; {TAKES_MANY}")
    doubts = order_doubt(NUMPY_KEYS, options) * bool(NUMPY_KEY.search(text))

    def read() -> Iterator[State]:
        for k, document in enumerate(documents):
            with reworded(f"object {k + 1}: " * (len(documents) > 1)):
                state = record_state(nested_fields(document), options)
            yield noted(state, doubts)

    return titled(titles, options, lambda: list(read()))


FORMAT = Format(
    name="JSON",
    kinds=(*KINDS, "stabilizers", "coordinates"),
    resemblance=_resemblance,
    read=_read,
    suffixes=(".json", ".jsonl"),
    by_line=True,
)
