"""From the arguments to a command and its options, or to one line on what is wrong."""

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
    "check": "whether generated files are right, from their text alone",
    "count": "the number of invariants, for one size or a table",
    "list": "the labels of a basis",
    "show": "one invariant, in full",
    "decompose": "a formula of your own, as a sum of invariants",
    "relations": "identities on pure states, and relations between generators",
    "series": "the Molien series, as an exact rational function",
    "evaluate": "the invariants of a state, code or graph",
    "estimate": "the invariants of measured counts, with their errors",
    "compare": "whether two states are equivalent, with a certificate",
    "classify": "the classes of many states",
    "symmetries": "the automorphism group of a code, and its logical gates",
    "census": "all classes of small states or codes, and the degrees that part them",
}
_NOT_COMMANDS = {
    MAIN_JOB: "to generate files, give the flags alone, as in --n 3 --r 3",
    "help": "did you mean --help?",
    "version": "did you mean --version?",
}


def _module(name: str) -> ModuleType:
    """A command's module, which imports the library only when it runs."""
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
        "-q", "--quiet", action="store_true", help="no progress or notes"
    )
    parser.add_argument(
        "-v",
        "--verbose",
        action="store_true",
        help="say which method was taken and why, even with --quiet",
    )
    parser.add_argument("--version", action="version", version=__version__)
    return parser


def _owners(flag: str) -> list[str]:
    """The commands that have a flag."""
    names = {name: name for name in COMMANDS} | {MAIN_JOB: "generating files"}
    return [shown for name, shown in names.items() if flag in _parser(name).flags]


def _choose(arguments: list[str]) -> tuple[str, list[str]]:
    """The command's name, and the arguments that are left for it."""
    if not arguments or arguments[0].startswith("-"):
        return MAIN_JOB, arguments
    name, *rest = arguments
    if name in _NOT_COMMANDS:
        raise InputError(f"unknown command {name!r}; {_NOT_COMMANDS[name]}")
    if name not in COMMANDS:
        raise InputError(unknown_choice("command", name, COMMANDS))
    return name, rest


def _late_command(parser: Parser, arguments: list[str]) -> str | None:
    """A command that stands after a flag, and is not that flag's value."""
    for before, argument in pairwise(arguments):
        if argument in COMMANDS and not parser.flags.get(before):
            return argument
    return None


def parse(arguments: list[str]) -> tuple[ModuleType, Namespace]:
    """The module of the command that the arguments ask for, and its options."""
    name, rest = _choose(arguments)
    parser = _parser(name)
    if name == "decompose":  # a space keeps argparse from taking -det(rho) for a flag
        rest = [" " * bool(re.match(r"-[^-]*[(_0-9]", k)) + k for k in rest]
    try:
        return _module(name), parser.parse_args(rest)
    except InputError:
        # argparse reports effects first, such as a required flag that seems missing.
        if name == MAIN_JOB and (command := _late_command(parser, rest)):
            raise InputError(
                f"the command comes before its flags: lc-invariants {command} ..."
            ) from None
        if flag := stray_flag(rest, parser.flags):
            parser.error(unknown_flag(flag, parser.flags, _owners))
        raise
