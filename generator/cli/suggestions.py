"""Suggest what the user meant by a command, a flag or a choice that does not exist."""

import re
from collections.abc import Callable, Collection, Sequence
from difflib import get_close_matches

from generator.errors import excerpt

_LIKENESS = 0.7  # difflib's own 0.6 would take --exact for --latex
_FLAG = re.compile(r"--?[A-Za-z_][^\s=]*")  # so neither - nor -1 nor "-XX, ZZ"
# What a flag is called in the commands that lack it.
_OTHER_NAMES = {
    "qubits": "--n",
    "degree": "--r",
    "degrees": "--r",
    "symmetric": "--permute",
    "latex": "--format",
    "json": "--format",
}


def nearest(typed: str, known: Collection[str]) -> str | None:
    """Return the known name that a text abbreviates, resembles or extends, or None.

    >>> known = ["--n", "--name", "--symmetric"]
    >>> [nearest(typed, known) for typed in ("-N", "--sym", "--nmae", "--bogus")]
    ['--n', '--symmetric', '--name', None]
    """
    # Dashes would make all flags look alike.
    names = {name.lstrip("-"): name for name in known}
    text = typed.lstrip("-").lower()
    begun = [name for name in names if len(text) > 1 and name.startswith(text)]
    found = begun if len(begun) == 1 else get_close_matches(text, names, 1, _LIKENESS)
    found = found or [name for name in names if len(name) > 2 and text.startswith(name)]
    return names[found[0]] if found else None


def unknown_choice(what: str, typed: str, known: Collection[str]) -> str:
    """Return the message for a text that is none of the ``known`` choices."""
    near = nearest(typed, known)
    advice = f"did you mean {near}?" if near else f"choose from {', '.join(known)}"
    return f"unknown {what} {excerpt(typed)}; {advice}"


def stray_flag(arguments: Sequence[str], known: Collection[str]) -> str | None:
    """Return the first argument that looks like a flag but is not known, or None."""
    for argument in arguments:
        if argument == "--":
            break
        flag = argument.partition("=")[0]
        if _FLAG.fullmatch(flag) and flag not in known:
            joined = all(f"-{letter}" in known for letter in flag[1:])  # as in -qv
            if not joined:
                return flag
    return None


def unknown_flag(
    flag: str, known: Collection[str], owners: Callable[[str], list[str]]
) -> str:
    """Return the message for an unknown flag.

    ``owners`` gives the commands that do have a flag.
    """
    near = _OTHER_NAMES.get(flag.lstrip("-"))
    if near not in known:
        near = nearest(flag, known)
        if others := owners(flag):
            here = f"; did you mean {near}?" if near else ""
            return f"{flag} is not a flag here, but of {', '.join(others)}{here}"
    return f"unknown flag {excerpt(flag)}" + (f"; did you mean {near}?" if near else "")
