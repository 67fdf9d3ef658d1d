"""Run a command, and turn each error into a one-line message and an exit status."""

import gc
import signal
import sys
import threading
import traceback
import warnings
from collections.abc import Sequence
from contextlib import nullcontext, redirect_stdout
from typing import NoReturn

from generator.cli import streams
from generator.cli.commands import parse
from generator.cli.options import has_bars
from generator.cli.verbose import showing_log
from generator.errors import InputError, InputWarning, VerificationError

_signals: list[int] = []


def _dispatch(arguments: list[str]) -> int:
    command, options = parse(arguments)
    with showing_log(bars=has_bars(options)) if options.verbose else nullcontext():
        return int(command.run(options) or 0)


def _fail(message: object, status: int) -> int:
    streams.tell(f"lc-invariants: {' '.join(str(message).splitlines())}")
    return status


def _with_warnings(arguments: list[str]) -> int:
    """Print warnings after the work, so that a refusal stays one line."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        try:
            return _dispatch(arguments)
        except InputError:
            caught.clear()
            raise
        finally:
            for text in dict.fromkeys(str(each.message) for each in caught):
                streams.tell(f"lc-invariants: warning: {text}")


def _run_command(arguments: list[str]) -> int:
    status = 0
    try:
        with redirect_stdout(streams.Output(sys.stdout)):
            status = _with_warnings(arguments)
            sys.stdout.flush()
    except InputError as error:
        return _fail(f"error: {error}", 2)
    except VerificationError as error:
        return _fail(f"verification failed, so nothing was written: {error}", 3)
    except MemoryError:
        return _fail("error: out of memory", 2)
    except BrokenPipeError:
        streams.discard(sys.stdout)
    except OSError as error:
        return _fail(f"error: {error}", 2)
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    try:
        return _run_command(list(sys.argv[1:] if arguments is None else arguments))
    except (KeyboardInterrupt, Exception) as error:
        if _signals or isinstance(error, KeyboardInterrupt):
            return _fail("interrupted", 130)
        # Left to Python, this would exit with 1, which means "not equivalent".
        streams.tell(traceback.format_exc().rstrip())
        return _fail("internal error; please report it with the lines above", 4)
    finally:
        streams.flush()


def _interrupt(number: int, frame: object) -> None:
    """Stop the command, and record the signal.

    The record is needed since C libraries turn the exception into one of their own.
    """
    _signals.append(number)
    # A closing terminal signals twice, and the second must not cut the clean-up short.
    if not isinstance(sys.exception(), KeyboardInterrupt):
        raise KeyboardInterrupt


def _repeat_lost_interrupt(lost: "sys.UnraisableHookArgs") -> None:
    """Send a signal again if it came during a destructor, where Python drops errors."""
    if _signals and isinstance(lost.exc_value, KeyboardInterrupt):
        # The delay lets this hook return first, since its errors are dropped too.
        timer = threading.Timer(0.1, signal.raise_signal, [_signals[-1]])
        timer.daemon = True
        timer.start()
    else:
        sys.__unraisablehook__(lost)


def run() -> NoReturn:
    """Run the program and exit. The script and ``python -m generator`` start here."""
    sys.set_int_max_str_digits(0)  # dimensions can have thousands of digits
    streams.prepare()
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        number = getattr(signal, name, None)  # Windows has no SIGHUP
        if number and signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _interrupt)
    sys.unraisablehook = _repeat_lost_interrupt
    # Hardly anything here is cyclic garbage, and looking for it among SymPy's objects,
    # at import and again at exit, slows a short run.
    gc.set_threshold(1_000_000)
    status = main()
    gc.freeze()
    sys.exit(130 if _signals else status)
