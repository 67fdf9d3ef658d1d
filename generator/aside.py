"""Run one piece of work in a forked process, so that it uses another core."""

import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from generator.progress import Progress, silent

T = TypeVar("T")


def can_fork() -> bool:
    """Return True on Linux, if there are two or more cores and only one thread.

    A fork shares the data without copying it, but is safe only on Linux with one
    thread.
    """
    if sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2:
        return False
    try:
        return len(os.listdir("/proc/self/task")) == 1  # libraries' threads count too
    except OSError:
        return False


@contextmanager
def _signals_held() -> Iterator[None]:
    """Make any signal, such as that of Ctrl-C, wait until the end of the block."""
    # The call that blocks can itself raise for an earlier signal, so it is in the try.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [])
    try:
        signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(work: Callable[[Progress], object], receiver: Any, sender: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends this process
    receiver.close()
    with suppress(BaseException):
        signal.pthread_sigmask(signal.SIG_SETMASK, [])  # they were held for the fork
        sender.send(work(silent))


@contextmanager
def aside(
    work: Callable[[Progress], T], progress: Progress, *, desc: str, fork: bool
) -> Iterator[Callable[[], T]]:
    """Start ``work`` in a forked process, and yield a function that awaits its result.

    If the fork fails, or the work fails there for any reason, that function does the
    work in this process, so any error is raised in the ordinary way. If ``fork`` is
    False, the work is done in this process at once.
    """
    if not fork:
        done = work(progress)
        yield lambda: done
        return
    import multiprocessing

    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(
        target=_serve, args=(work, receiver, sender)
    )

    def result() -> Any:
        with suppress(EOFError, OSError):
            for _ in progress(iter(lambda: receiver.poll(0.1), True), desc=desc):
                pass
            return receiver.recv()
        return work(progress)

    try:
        # Ctrl-C halfway through the start would leave a child whose pid is unknown.
        # A daemon may not have children, and says so by an assertion.
        with sender, _signals_held(), suppress(OSError, AssertionError):
            process.start()
        yield result
    finally:
        receiver.close()
        if process.pid is not None:
            process.kill()
            process.join()
