"""Standard streams that cannot change the exit status, which is a verdict."""

import io
import os
import sys
from contextlib import suppress
from typing import TextIO

from generator.cli.flags import with_flags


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
