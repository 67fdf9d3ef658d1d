"""Rewrite the library's messages in terms of commands and flags.

The library names options and functions as Python code in backticks; see
``generator/spelling.py``. Here they become flags and commands.
"""

import re

# An option, alone or in a call of a function that takes it: `compare(tol=0.1)`.
_OPTION = re.compile(r"`(?:\w+\()?(?P<keyword>[a-z_]+)=(?P<value>[^`=]*?)\)?`")

# A call that shows its arguments: `dimension(n, r, unitary=True)`.
_CALL = re.compile(r"`(?P<function>\w+)\((?P<arguments>\w+(?:, [\w=]+)*)\)`")
_COMMANDS = {
    "dimension": "count",
    "evaluate": "evaluate",
    "expand": "show",
    "read_states": "classify",
}


def _flag(keyword: str, value: str) -> str:
    flag = "--" + keyword.replace("_", "-")
    if value in ("", "True"):
        return flag
    return f"{flag} " + value.strip("'[]").replace(", ", ",")


def _command(call: re.Match[str]) -> str:
    if call["function"] not in _COMMANDS:
        return call[0]
    flags = [_flag(*pair) for pair in re.findall(r"(\w+)=(\w*)", call["arguments"])]
    return f"`{' '.join([_COMMANDS[call['function']], *flags])}`"


def with_flags(message: object) -> str:
    """Return a message with flags for its options, and commands for its functions.

    >>> with_flags("say `as_state(kind='vector')`, `on=[0, 3]` or `no_limit=True`")
    'say --kind vector, --on 0,3 or --no-limit'
    >>> with_flags("`dimension(n, r, pure=True)` gives single dimensions")
    '`count --pure` gives single dimensions'
    """
    text = _OPTION.sub(lambda found: _flag(*found.groups()), str(message))
    return _CALL.sub(_command, text)
