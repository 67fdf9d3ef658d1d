"""How a message names an option.

A message carries the option as Python code in backticks, such as `no_limit=True`. The
library knows nothing of flags. The command line respells the option as one when it
prints the message; see ``cli/flags.py``.
"""


def option(keyword: str, value: object = True, *, of: str | None = None) -> str:
    """Name an option with its value, or with ``...`` if the user is to choose one.

    ``of`` names a function that takes the option. Give it in code that is also reached
    from functions that do not take it.

    >>> print(option("no_limit"), option("kind", "vector"), option("select", ...))
    `no_limit=True` `kind='vector'` `select=`
    >>> print(option("tol", ..., of="compare"))
    `compare(tol=)`
    """
    text = f"{keyword}=" if value is ... else f"{keyword}={value!r}"
    return f"`{of}({text})`" if of else f"`{text}`"


def reading_option(keyword: str, value: object = ...) -> str:
    """Name an option of the readers, which ``compare`` and others do not take."""
    return option(keyword, value, of="as_state")
