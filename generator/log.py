"""Log which method was chosen and why, for ``--verbose`` and Python's ``logging``."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

LOGGER = logging.getLogger("generator")

_level = ContextVar("level", default=logging.INFO)


def explain(text: str) -> None:
    """Log one line about a choice."""
    LOGGER.log(_level.get(), text)


@contextmanager
def as_detail() -> Iterator[None]:
    """Log at DEBUG within this block, for a loop that makes one choice many times."""
    token = _level.set(logging.DEBUG)
    try:
        yield
    finally:
        _level.reset(token)
