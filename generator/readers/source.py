"""``Source`` holds the content of a file, and ``Format`` describes one file format."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePath

from generator.readers.arrays import Table
from generator.readers.options import Options
from generator.readers.syntax.markup import without_markup
from generator.readers.syntax.text import Line, decode, split_comments
from generator.states.dense import State

# Scores of resemblance, above any that a fraction of the lines gives. If a format
# reaches one of them, formats with lower scores are not tried.
MARKED = 3.0  # the file names its own format
HEADED = 2.0  # a header or headings name its parts
_SAMPLED_LINES = 8
_SAMPLED_LENGTH = 2000


@dataclass(frozen=True)
class Source:
    """The bytes of a file, or a text, and its name if it has one."""

    content: bytes | str
    name: str = ""
    rewritten: list[Line] | None = None  # if given, it replaces the lines of data

    @property
    def data(self) -> bytes:
        return self.content if isinstance(self.content, bytes) else b""

    @property
    def suffix(self) -> str:
        return PurePath(self.name).suffix.lower()

    @cached_property
    def text(self) -> str | None:
        """The text, or None for a binary file."""
        return self.content if isinstance(self.content, str) else decode(self.content)

    @cached_property
    def _parts(self) -> tuple[list[Line], list[Line]]:
        return split_comments(self.text or "")

    @property
    def typed_lines(self) -> list[Line]:
        """The lines of data as they stand, for a format in which LaTeX cannot occur."""
        return self._parts[0]

    @cached_property
    def lines(self) -> list[Line]:
        """The lines of data, with any LaTeX turned into plain text."""
        return self.rewritten or without_markup(self.typed_lines)

    @property
    def comments(self) -> list[Line]:
        return self._parts[1]

    @cached_property
    def comment_lines(self) -> list[Line]:
        """The comments that have a line to themselves."""
        taken = {line.number for line in self.typed_lines} if self.comments else set()
        return [line for line in self.comments if line.number not in taken]

    @cached_property
    def sample(self) -> list[str]:
        """The beginnings of the first and the last lines."""
        head, rest = self.lines[:_SAMPLED_LINES], self.lines[_SAMPLED_LINES:]
        return [line.text[:_SAMPLED_LENGTH] for line in head + rest[-_SAMPLED_LINES:]]

    def share(self, test: Callable[[str], object]) -> float:
        """Return the fraction of the sampled lines that pass a test."""
        return sum(bool(test(text)) for text in self.sample) / (len(self.sample) or 1)

    def marked(self, test: Callable[[str], object]) -> float:
        """Return ``MARKED`` if any sampled line passes a test, and otherwise 0."""
        return MARKED * any(map(test, self.sample))


@dataclass(frozen=True, kw_only=True)
class Format:
    """One format. Each module of ``readers.files`` holds one, named ``FORMAT``.

    ``resemblance`` gives a quick score for a file: from 0 to about 1, ``HEADED`` or
    ``MARKED``. The score decides which formats are tried, whose error is shown, and
    which wins a disagreement. ``read`` must still account for every line, or raise.
    """

    name: str
    kinds: tuple[str, ...]
    resemblance: Callable[[Source], float]
    read: Callable[[Source, Options], list[State]]
    suffixes: tuple[str, ...] = ()
    by_line: bool = False  # it takes --lines
    named_rows: bool = False  # a name may stand before each row
    matrix: Callable[[Source], Table] | None = None  # for one half of HX+HZ
