"""Write to the standard streams so that a closed one cannot change the exit status.

That matters because the status can be a verdict, such as "not equivalent".
"""

import errno
import io
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TextIO

from generator.cli.flags import with_flags


class Output:
    """Standard output, on which a closed pipe is a ``BrokenPipeError`` on any system.

    Windows reports it as ``OSError(EINVAL)``. That error has other causes too, so only
    one that comes from this stream is taken for a closed pipe.
    """

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def _send(self, method: Callable[..., Any], *text: str) -> Any:
        try:
            return method(*text)
        except OSError as error:
            if error.errno == errno.EINVAL:
                raise BrokenPipeError from error
            raise

    def write(self, text: str) -> int:
        return int(self._send(self._stream.write, text))

    def flush(self) -> None:
        self._send(self._stream.flush)


def say(text: str) -> None:
    """Print a verdict at once. Ignore a closed pipe, to keep the exit status."""
    with suppress(BrokenPipeError):
        print(text, flush=True)


def prepare() -> None:
    """Replace missing streams by the null device, and escape unencodable characters."""
    for name in ("stdout", "stderr"):
        if (stream := getattr(sys, name)) is None:
            stream = open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
            setattr(sys, name, stream)
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def discard(stream: TextIO) -> None:
    """Redirect a failed stream to the null device, so it cannot fail again at exit."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def tell(text: str) -> None:
    """Write a message to standard error if possible, with its options as flags."""
    try:
        print(with_flags(text), file=sys.stderr, flush=True)
    except OSError:
        discard(sys.stderr)


def flush() -> None:
    """Send what is left of the output, whether or not anyone takes it."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            discard(stream)
