"""Show the library's log on standard error, for ``--verbose``."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from generator.cli.streams import tell
from generator.log import LOGGER

# This moves to the start of the line and erases all that follows. Between updates the
# cursor rests on the first bar, and each bar redraws itself at its next update. Unlike
# ``tqdm.write``, this works from a forked process, and does not show a delayed bar.
ERASE_BARS = "\r\x1b[J"


class _Lines(logging.Handler):
    def __init__(self, *, bars: bool) -> None:
        super().__init__(logging.INFO)
        self._start = ERASE_BARS if bars else ""

    def emit(self, record: logging.LogRecord) -> None:
        tell(f"{self._start}lc-invariants: info: {record.getMessage()}")


@contextmanager
def showing_log(*, bars: bool) -> Iterator[None]:
    """Print the INFO lines within this block, and leave the logger as it was."""
    handler, level = _Lines(bars=bars), LOGGER.level
    LOGGER.addHandler(handler)
    LOGGER.setLevel(min(LOGGER.getEffectiveLevel(), logging.INFO))
    try:
        yield
    finally:
        LOGGER.setLevel(level)
        LOGGER.removeHandler(handler)
