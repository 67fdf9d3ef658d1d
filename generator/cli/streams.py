"""Standard streams that cannot change the exit status, which is a verdict."""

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
    """Print a verdict at once. A closed pipe must not cost the exit status."""
    with suppress(BrokenPipeError):
        print(text, flush=True)


def prepare() -> None:
    """Stand in for closed streams, and escape what a stream's encoding lacks."""
    for name in ("stdout", "stderr"):
        if (stream := getattr(sys, name)) is None:
            stream = open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
            setattr(sys, name, stream)
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def discard(stream: TextIO) -> None:
    """Keep a stream that failed from failing again, as it would at exit."""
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
