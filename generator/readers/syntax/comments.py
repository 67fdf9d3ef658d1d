"""Warn of comments that say something about the data, or head a second block of it."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import chain, islice

from generator.readers.names import key_role, phrase_role
from generator.readers.notes import Guess, noted
from generator.readers.options import Options
from generator.readers.remarks import prose_doubts
from generator.readers.source import Source
from generator.readers.syntax.prose import MAX_LENGTH, is_like_header, is_prose
from generator.readers.syntax.text import Line
from generator.states.dense import State

_MAX_HEADING_WORDS = 4
_ANOTHER = re.compile(
    r"(?i)\b(?:state|code|graph|matrix|run|sample|block|second|next)\b"
)
_PARTS = ("re", "im", "abs", "phase", "hx", "hz", "signs", "logical", "state")
_MORE_OF_THE_SAME = ("stabilizers", "words", "hx", "hz", "edges")


def _is_heading(text: str) -> bool:
    return len(text.split()) <= _MAX_HEADING_WORDS and is_prose(text)


def _block_doubts(
    comments: Sequence[Line], data: Sequence[Line], state: State, is_bare: bool
) -> Iterator[Guess]:
    """Yield warnings for comments that may be a header, or may head a second block."""
    above = [each for each in comments if each.number < data[0].number]
    headed = bool(above) and _is_heading(above[-1].text)
    header = headed and is_like_header(above[-1].text, data[0].text[:MAX_LENGTH])
    if header and is_bare and state.source == "state vector":
        yield Guess(f"{above[-1]} may be a header, but not all its names are known")
    for line in comments[len(above) :]:
        role = key_role(line.text.strip(" :=-*")) or phrase_role(line.text)
        # More Pauli strings or more edges just add to a list. More rows do not.
        listed = role in _MORE_OF_THE_SAME and state.source in ("", "graph state")
        parting = line.number < data[-1].number and _is_heading(line.text)
        if (
            parting
            and not listed
            and (headed or role in _PARTS or _ANOTHER.search(line.text))
        ):
            yield Guess(
                f"{line} may head a second block, but the rows above and below it are "
                "read as one state"
            )


def commented(
    source: Source,
    data: Sequence[Line],
    options: Options,
    states: list[State],
    used: Collection[Line] = (),
) -> list[State]:
    """Return the states, adding to the first any warnings that the comments raise.

    Only the first warning of each kind is kept. Comments in ``used`` are skipped.
    """
    found = [
        prose_doubts(f"line {line.number}", line.text[:MAX_LENGTH], options, states)
        for line in source.comments
        if line not in used
    ]
    kinds = [chain(*kind) for kind in zip(*found)]
    if len(states) == 1 and data:
        lines = [line for line in source.comment_lines if line not in used]
        kinds.append(chain(_block_doubts(lines, data, states[0], not used)))
    doubts = [doubt for kind in kinds for doubt in islice(kind, 1)]
    return [noted(state, doubts) for state in states[:1]] + states[1:]
