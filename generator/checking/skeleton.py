"""A file with its varying parts cut out, and the hashes that know the rest.

``fixed_text.txt`` has an entry for each text that the tests cover: the version that
wrote it, its hash, and a byte of each line's hash, which serves to point at a change.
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

KNOWN_TEXTS = Path(__file__).with_name("fixed_text.txt")
GAP = "\0"  # stands on both sides of a cut's name; no file may hold it


@cache
def known_texts() -> dict[str, bytes]:
    """Each hash, with the hints for its lines."""
    entries = map(str.split, KNOWN_TEXTS.read_text(encoding="ascii").splitlines())
    return {digest: bytes.fromhex(hints) for _, digest, hints in entries}


def fingerprint(lines: list[str]) -> tuple[str, bytes]:
    """The hash of a fixed text, and the hints for its lines."""
    hints = bytes(sha256(line.encode()).digest()[0] for line in lines)
    return sha256("\n".join(lines).encode()).hexdigest(), hints


def require_known(lines: list[str]) -> None:
    """Refuse a fixed text that is not in the list."""
    digest, hints = fingerprint(lines)
    if digest not in known_texts():
        k = max(
            len(list(takewhile(bool, map(eq, hints, other))))
            for other in known_texts().values()
        )
        place = "its end"
        if k < len(lines):
            place = excerpt(re.sub(f"{GAP}.*?{GAP}", "...", lines[k]).strip(), 60)
        raise UnreadableError(f"its fixed text differs from ours at {place}")


class Skeleton:
    """Each match of a pattern leaves a named gap.

    ``^`` is the start of a line. In a large file a leading newline is far quicker.
    """

    def __init__(self, text: str) -> None:
        if GAP in text:
            raise UnreadableError("it holds a zero byte")
        self._text = text
        self._lists: list[str] = []

    def cut(self, name: str, pattern: str, group: int = 0) -> list[re.Match[str]]:
        """Cut out every match, or one group of it."""
        matches = []

        def leave_gap(match: re.Match[str]) -> str:
            if GAP in match[0]:
                return match[0]
            matches.append(match)
            before = match.string[match.start() : match.start(group)]
            after = match.string[match.end(group) : match.end()]
            ends = ("\n" * (match[group][k] == "\n") for k in (0, -1))
            return before + (GAP + name + GAP).join(ends) + after

        self._text = re.sub(pattern, leave_gap, self._text, flags=re.M | re.ASCII)
        return matches

    def cut_list(self, name: str, pattern: str) -> list[re.Match[str]]:
        """The same for parts that follow each other in any number."""
        self._lists.append(GAP + name + GAP)
        return self.cut(name, pattern)

    def require_known(self, tidy: Callable[[str], str]) -> None:
        """Hold what is left against the known texts, once ``tidy`` drops comments."""
        text = re.sub(r"[ \t]+$", "", tidy(self._text), flags=re.M)
        for gap in self._lists:
            text = re.sub(rf"{gap}(?:\n+{gap})+", gap, text)
        require_known([line for line in text.split("\n") if line])
