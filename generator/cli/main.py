"""Choosing the command, and turning errors into one line and an exit status."""

import gc
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from generator.algebra.errors import InputError, VerificationError, excerpt
from generator.cli.options import Parser
from generator.version import __version__

COMMANDS = {
    "count": "the number of invariants, for one size or a table",
    "list": "the labels of a basis",
    "show": "one invariant, in full",
    "series": "the Molien series, as an exact rational function",
    "evaluate": "the invariants of a state, code or graph",
    "compare": "whether two states are equivalent, with a certificate",
    "classify": "the classes of many states",
}


def _dispatch(arguments: list[str]) -> int:
    prog, name, epilog = "lc-invariants", "generate", None
    if arguments and not arguments[0].startswith("-"):
        name = arguments.pop(0)
        if name not in COMMANDS:
            known = ", ".join(COMMANDS)
            raise InputError(f"unknown command {excerpt(name)}; choose from {known}")
        prog += f" {name}"
    else:
        lines = [f"  {command:<10}{text}" for command, text in COMMANDS.items()]
        epilog = "\n".join(["other commands, each with its own --help:", *lines])
    # Only this command's module is loaded, and it imports the library when it runs.
    module = import_module(f"generator.cli.{name}")
    parser = Parser(prog=prog, description=module.__doc__, epilog=epilog)
    module.configure(parser)
    parser.add_argument("--quiet", action="store_true", help="no progress or notes")
    parser.add_argument("--version", action="version", version=__version__)
    return int(module.run(parser.parse_args(arguments)) or 0)


def _fail(message: object, status: int) -> int:
    print(f"lc-invariants: {' '.join(str(message).splitlines())}", file=sys.stderr)
    return status


def _discard_output() -> None:
    """Keep the flush at exit from failing a second time."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    status = 0
    try:
        status = _dispatch(list(sys.argv[1:] if arguments is None else arguments))
        sys.stdout.flush()
    except InputError as error:
        return _fail(f"error: {error}", 2)
    except VerificationError as error:
        return _fail(f"verification failed, so nothing was written: {error}", 3)
    except MemoryError:
        return _fail("error: out of memory", 2)
    except KeyboardInterrupt:
        return _fail("interrupted", 130)
    except BrokenPipeError:
        _discard_output()
    except OSError as error:
        _discard_output()
        return _fail(f"error: {error}", 2)
    return status


def run() -> NoReturn:
    """The entry point of the script and of ``python -m generator``."""
    sys.set_int_max_str_digits(0)  # dimensions can have thousands of digits
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so clean-up runs
    # Hardly anything here is cyclic garbage, and looking for it among SymPy's objects,
    # at import and again at exit, slows a short run.
    gc.set_threshold(1_000_000)
    status = main()
    gc.freeze()
    sys.exit(status)
