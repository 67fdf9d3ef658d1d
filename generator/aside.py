"""Doing one piece of work on a second core."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

T = TypeVar("T")


def can_fork() -> bool:
    """A fork shares the data for free, but is safe only on Linux, with one thread."""
    if sys.platform != "linux" or threading.active_count() > 1:
        return False
    return len(os.sched_getaffinity(0)) > 1


def _serve(work: Callable[[], object], receiver: Any, sender: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends this process
    receiver.close()
    with suppress(BaseException):
        sender.send(work())


@contextmanager
def aside(work: Callable[[], T]) -> Iterator[Callable[[], T | None]]:
    """Start some work in a copy of this process, and give a function that awaits it.

    That returns None if no copy could be made, or if the work failed for any reason.
    The caller then does the work itself, and so meets any error in the ordinary way.
    """
    import multiprocessing

    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(
        target=_serve, args=(work, receiver, sender)
    )

    def result() -> Any:
        try:
            return receiver.recv()
        except (EOFError, OSError):
            return None

    try:
        with (
            sender,
            suppress(OSError, AssertionError),
        ):  # a daemon may not have children
            process.start()
        yield result
    finally:
        receiver.close()
        if process.pid is not None:
            process.kill()
            process.join()
