"""Cut the varying parts out of a file, and compare the fixed text that is left.

A file of this version is compared with the templates. ``released_texts.txt`` has a line
for each fixed text of an earlier release: the version, the text's hash, and a byte of
each line's hash, which serves to point at a change.
"""

import re
from collections.abc import Callable
from functools import cache
from hashlib import sha256
from itertools import takewhile
from operator import eq
from pathlib import Path

from generator.checking.faults import UnreadableError
from generator.errors import excerpt

RELEASED_TEXTS = Path(__file__).with_name("released_texts.txt")
GAP = "\0"  # stands on both sides of a cut's name; no file may hold it

_Fingerprint = tuple[str, bytes]


@cache
def _released(version: str) -> list[_Fingerprint]:
    entries = map(str.split, RELEASED_TEXTS.read_text(encoding="ascii").splitlines())
    return [(digest, bytes.fromhex(k)) for own, digest, k in entries if own == version]


def fingerprint(lines: list[str]) -> _Fingerprint:
    """Return the hash of a fixed text, and one byte of the hash of each line."""
    hints = bytes(sha256(line.encode()).digest()[0] for line in lines)
    return sha256("\n".join(lines).encode()).hexdigest(), hints


def changed_text(shown: str | None) -> UnreadableError:
    """Return the error for a changed line of fixed text. None means it ends early."""
    line = re.sub(f"{GAP}.*?{GAP}", "...", shown or "").strip()
    place = "its end" if shown is None else excerpt(line, 60)
    return UnreadableError(f"its fixed text differs from ours at {place}")


def match_fixed_text(
    lines: list[str],
    version: str,
    expected: Callable[[], list[str]],
    show: Callable[[int], str],
) -> int:
    """Return the number of leading lines that are the fixed text of a version.

    Raise UnreadableError if the lines do not start with that text. ``expected`` gives
    the lines of the current templates. ``show`` gives the text of a line by its number,
    for the message.
    """
    known = _released(version) or [fingerprint(expected())]
    for digest, hints in sorted(known, key=lambda each: -len(each[1])):
        if sha256("\n".join(lines[: len(hints)]).encode()).hexdigest() == digest:
            return len(hints)
    _, own = fingerprint(lines[: max(len(hints) for _, hints in known)])
    same = max(len(list(takewhile(bool, map(eq, own, hints)))) for _, hints in known)
    raise changed_text(show(same) if same < len(lines) else None)


class Skeleton:
    """A text in which each match of a pattern leaves a named gap.

    ``^`` is the start of a line. In a large file a leading newline is far quicker.
    """

    def __init__(self, text: str) -> None:
        self.text = text

    def cut(self, name: str, pattern: str, group: int = 0) -> list[re.Match[str]]:
        """Replace each match, or one group of it, by a gap, and return the matches."""
        matches = []

        def leave_gap(match: re.Match[str]) -> str:
            if GAP in match[0]:
                return match[0]
            matches.append(match)
            before = match.string[match.start() : match.start(group)]
            after = match.string[match.end(group) : match.end()]
            ends = ("\n" * (match[group][k] == "\n") for k in (0, -1))
            return before + (GAP + name + GAP).join(ends) + after

        self.text = re.sub(pattern, leave_gap, self.text, flags=re.M | re.ASCII)
        return matches


def without_repeated_gaps(lines: list[str]) -> list[str]:
    """Drop the empty lines, and let one gap stand for a list of parts of any length."""
    lines = list(filter(None, lines))
    return [k for k, last in zip(lines, ["", *lines]) if k != last or k[0] != GAP]
