"""Bring C into one standard layout, and cut out its macros and tables."""

import json
import re
from collections.abc import Callable, Set
from typing import Any

from generator.checking.banner import Banner
from generator.checking.faults import UnreadableError
from generator.checking.functions import HEADING
from generator.checking.skeleton import (
    GAP,
    Skeleton,
    changed_text,
    match_fixed_text,
    without_repeated_gaps,
)
from generator.checking.statements import WHOLE
from generator.memo import Memo

SPACE = "\1"  # a space within a token
END = "\2"  # the end of a directive

_QUOTED = r""""(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'"""
_COMMENT_OR_QUOTED = re.compile(rf"/\*(?s:.*?)(?:\*/|\Z)|//.*|{_QUOTED}")
_TOKEN = re.compile(
    rf"/\*.*?\*/|{_QUOTED}|\.?[0-9](?:[eEpP][-+]|[\w.])*|\w+"
    r"|->|\+\+|--|<<=?|>>=?|[-+*/%&|^!=<>]=|&&|\|\||##|."
)
_SPACES = {
    " [ ": "[",
    " ]": "]",
    "( ": "(",
    " )": ")",
    " ,": ",",
    " ;": ";",
    "\n ": "\n",
}
# A user's own `main` may need these, and a header of the system cannot change our sums.
_INCLUDE = re.compile(rf"# include < (?!stddef \. h)[\w ./]+ > {END}")
# Names of the language and of compilers, which a file's prefix could resemble.
_FOREIGN = r"(?!(?:size_t|vector_size|may_alias|min_vector_width)\b)"


def _as_one_token(match: re.Match[str]) -> str:
    if match[0][0] != "/":
        return re.sub(r"\s", SPACE, match[0])
    if not match[0].startswith("//") and not match[0][2:].endswith("*/"):
        raise UnreadableError("a comment is not closed")
    # Stars within a word are those of a formula. The others frame the comment.
    pieces = match[0][2:-2].split() if match[0][1] == "*" else []
    words = list(filter(None, [piece.strip("*") for piece in pieces]))
    if "monomial" in match[0] and HEADING.fullmatch(" ".join(words)):
        return f" /*{SPACE.join(words)}*/ "
    return " "


def _directive(match: re.Match[str]) -> str:
    # Only a parenthesis that touches its name gives a macro parameters.
    text = re.sub(r"^\s*define\s+(?=\w+\()", "define () ", match[1])
    return f"\n# {text} {END}"


def _spaced(word: str) -> str:
    tokens = _TOKEN.findall(word)
    ends = [k in (";", "{", "}", END) or k.startswith("/*") for k in tokens]
    return " ".join([token + "\n" * end for token, end in zip(tokens, ends)])


def normalised(text: str) -> str:
    """Return the tokens of some C, with a statement or a directive on each line.

    Of the comments, only those that give an index form are kept.
    """
    if SPACE in text or END in text or "??/" in text:
        raise UnreadableError("it holds a control character, or the trigraph ??/")
    text = _COMMENT_OR_QUOTED.sub(_as_one_token, text.replace("\\\n", ""))
    text = re.sub(r"\n[ \t]*#(.*)", _directive, "\n" + text)
    spaced = Memo(_spaced).__getitem__
    lines = Memo[str, str](lambda line: " ".join(map(spaced, line.split())))
    text = " ".join(filter(None, map(lines.__getitem__, text.split("\n"))))
    for old, new in _SPACES.items():
        text = text.replace(old, new)
    return text.replace('" "', "")  # strings side by side are one string


def tokens(source: str) -> str:
    """Return a regular expression that matches this C in a ``normalised`` text."""
    return re.escape(normalised(source))


def _table(name: str, text: str, shape: Any) -> Any:
    """Parse the entries of a C array, whose ``shape`` is a type or a list of types."""
    text = re.sub(r",\s*\}", "}", f"{{{text}}}").replace("- ", "-")

    def fits(entry: Any, kind: Any) -> bool:
        if isinstance(kind, type):
            return type(entry) is kind
        sized = type(entry) is list and len(entry) == len(kind)
        return sized and all(map(fits, entry, kind))

    try:
        entries = json.loads(text.replace("{", "[").replace("}", "]"))
    except (ValueError, RecursionError):
        entries = []
    if "\\" in text or not entries or not all(fits(k, shape) for k in entries):
        raise UnreadableError(f"the table {name} is not a plain list of entries")
    return entries


class CText(Skeleton):
    """One file of C, whose names begin with ``name`` or, for macros, with ``NAME``.

    ``has`` names the parts that were found and cut out.
    """

    def __init__(self, text: str, banner: Banner) -> None:
        super().__init__("\n" + normalised(text))
        self.banner, self.name, self.NAME = banner, banner.name, banner.name.upper()
        self.has: set[str] = set()

    def parts(self, kind: str, pattern: str, group: int = 0) -> list[re.Match[str]]:
        """Cut out and return every match. If there is any, add ``kind`` to ``has``."""
        matches = self.cut("mathematics", pattern, group)
        self.has |= {kind} if matches else set()
        return matches

    def part(self, kind: str, pattern: str, group: int = 0) -> re.Match[str] | None:
        """Cut out and return the only match, or None. Two matches are an error."""
        matches = self.parts(kind, pattern, group)
        if len(matches) > 1:
            raise UnreadableError(f"it has its {kind} twice")
        return matches[0] if matches else None

    def macro(self, name: str) -> int | None:
        """Cut out the ``#define`` of a size, and return its value or None."""
        pattern = rf"\n# define {self.NAME}_{name} ({WHOLE}) {END}(?=\n)"
        match = self.part(name.lower(), pattern)
        return int(match[1]) if match else None

    def table(self, name: str, shape: Any, declaration: str | None = None) -> Any:
        """Cut out and return an array's entries, or [] if the file has no such array.

        If ``declaration`` is given, it must match and is cut out too.
        """
        start = rf"\b{self.name}_{name}\[[^=\n]*\] = \{{\n"
        if declaration is not None:
            start = "\n" + tokens(f"{declaration} = {{")
        whole = declaration is not None
        match = self.part(name, rf"{start}([^;]*)\}}\n;(?=\n)", 0 if whole else 1)
        return _table(name, match[1], shape) if match else []

    def _lines(self) -> list[str]:
        text = self.text.replace(f'"{self.name}.h"', f"{GAP}header{GAP}")
        text = re.sub(rf"\b{_FOREIGN}{self.name}_(?=[a-z])", f"{GAP}name{GAP}", text)
        text = re.sub(rf"\b{self.NAME}_(?=[A-Z])", f"{GAP}NAME{GAP}", text)
        lines = [line for line in text.split("\n") if not _INCLUDE.fullmatch(line)]
        return without_repeated_gaps(lines)

    def require_fixed_text(
        self, has: Set[str], expected: Callable[[], "CText"], *, may_go_on: bool
    ) -> None:
        """Raise UnreadableError unless what is left is the expected fixed text.

        If the file ``may_go_on``, the user's own code may follow. In C, that cannot
        change what comes before it.
        """
        kinds = " ".join(sorted(has))
        lines = [kinds, *self._lines()]

        def show(k: int) -> str:
            return lines[k].replace(SPACE, " ").replace(END, "").replace("# ", "#")

        version, own = self.banner.version, lambda: [kinds, *expected()._lines()]
        end = match_fixed_text(lines, version, own, show)
        ours = rf"# (?:define|undef) (?:\(\) )?{GAP}|.*{GAP}mathematics"
        for k in range(end, len(lines)):
            if not may_go_on or re.match(ours, lines[k]):
                raise changed_text(show(k))
