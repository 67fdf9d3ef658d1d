"""The exceptions and warnings of the package."""

import sys
from os.path import dirname, sep


class InputError(ValueError):
    """The request is malformed. The message names the cause."""


class LimitError(InputError):
    """The request is well formed, but past a stated limit."""


class TooCostlyError(LimitError):
    """One method would take too much work, so another may be tried.

    If no method is left, the user gets this error, which is a ``LimitError``.
    """


class VerificationError(RuntimeError):
    """A result failed its own check, so it was not given out."""


class InputWarning(UserWarning):
    """The input left something open, and another choice could change the answer."""


def caller_level() -> int:
    """Return the ``stacklevel`` that points a warning at the user's own line."""
    package = dirname(__file__) + sep
    level, frame = 1, sys._getframe(1)
    while frame.f_back and frame.f_code.co_filename.startswith(package):
        level, frame = level + 1, frame.f_back
    return level


def excerpt(text: str, length: int = 48) -> str:
    """Quote a user's text so that a message stays one short line."""
    return repr(text if len(text) <= length else text[: length - 3] + "...")
