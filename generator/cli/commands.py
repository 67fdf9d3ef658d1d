"""Find the command that the arguments name, and parse its options."""

import re
from argparse import Namespace
from importlib import import_module
from itertools import pairwise
from types import ModuleType

from generator.cli.options import Parser
from generator.cli.suggestions import stray_flag, unknown_choice, unknown_flag
from generator.errors import InputError
from generator.version import __version__

MAIN_JOB = "generate"  # the module that runs when no command is named
COMMANDS = {
    "check": "check generated files without running them",
    "count": "count the invariants, for one size or as a table",
    "list": "list the labels of a basis",
    "show": "print one invariant in full",
    "decompose": "write a formula of your own as a sum of invariants",
    "relations": "find identities on pure states, or relations between generators",
    "series": "print the Molien series, which counts the invariants by degree",
    "evaluate": "compute the invariants of a state, code or graph",
    "estimate": "estimate invariants and their errors from measured counts",
    "compare": "decide whether two states are equivalent, and show why",
    "classify": "sort many states into equivalence classes",
    "symmetries": "find the automorphism group of a code, and its logical gates",
    "census": "list all classes of small stabilizer states or codes",
}
_NOT_COMMANDS = {
    MAIN_JOB: "to generate files, give the flags alone, as in --n 3 --r 3",
    "help": "did you mean --help?",
    "version": "did you mean --version?",
}


def _module(name: str) -> ModuleType:
    """Return a command's module, which imports the library only when it runs."""
    return import_module(f"generator.cli.{name}")


def _parser(name: str) -> Parser:
    prog, epilog = f"lc-invariants {name}", None
    if name == MAIN_JOB:
        lines = [f"  {command:<12}{text}" for command, text in COMMANDS.items()]
        prog = "lc-invariants"
        epilog = "\n".join(["other commands, each with its own --help:", *lines])
    parser = Parser(prog=prog, description=_module(name).__doc__, epilog=epilog)
    _module(name).configure(parser)
    parser.add_argument(
        "-q", "--quiet", action="store_true", help="hide progress bars and notes"
    )
    parser.add_argument(
        "-v",
        "--verbose",
        action="store_true",
        help="say which method is used and why, even with --quiet",
    )
    parser.add_argument("--version", action="version", version=__version__)
    return parser


def _owners(flag: str) -> list[str]:
    """Return the names of the commands that have a flag."""
    names = {name: name for name in COMMANDS} | {MAIN_JOB: "generating files"}
    return [shown for name, shown in names.items() if flag in _parser(name).flags]


def _choose(arguments: list[str]) -> tuple[str, list[str]]:
    """Return the command's name, and the remaining arguments."""
    if not arguments or arguments[0].startswith("-"):
        return MAIN_JOB, arguments
    name, *rest = arguments
    if name in _NOT_COMMANDS:
        raise InputError(f"unknown command {name!r}; {_NOT_COMMANDS[name]}")
    if name not in COMMANDS:
        raise InputError(unknown_choice("command", name, COMMANDS))
    return name, rest


def _late_command(parser: Parser, arguments: list[str]) -> str | None:
    """Return a command's name that was wrongly typed after a flag, or None."""
    for before, argument in pairwise(arguments):
        if argument in COMMANDS and not parser.flags.get(before):
            return argument
    return None


def parse(arguments: list[str]) -> tuple[ModuleType, Namespace]:
    """Return the module of the command that the arguments name, and its options."""
    name, rest = _choose(arguments)
    parser = _parser(name)
    if name == "decompose":  # a space keeps argparse from taking -det(rho) for a flag
        rest = [" " * bool(re.match(r"-[^-]*[(_0-9]", k)) + k for k in rest]
    try:
        return _module(name), parser.parse_args(rest)
    except InputError:
        # argparse reports a symptom, such as a missing flag, so look for the cause.
        if name == MAIN_JOB and (command := _late_command(parser, rest)):
            raise InputError(
                f"the command comes before its flags: lc-invariants {command} ..."
            ) from None
        if flag := stray_flag(rest, parser.flags):
            parser.error(unknown_flag(flag, parser.flags, _owners))
        raise
