"""Expand a ``~`` that the shell left alone, as in ``--out=~/x`` or within quotes."""

import os
import re
import warnings

from generator.errors import InputWarning


def path(text: str) -> str:
    """Return a path with ``~`` expanded, unless a file exists under the typed name."""
    expanded = os.path.expanduser(text)
    if expanded != text and os.path.lexists(text):
        warnings.warn(
            f"{text} exists in this folder, so it is taken for ./{text} and not for "
            f"{expanded}; write one of those to choose",
            InputWarning,
            stacklevel=1,
        )
        return text
    return expanded


def state_path(text: str) -> str:
    """Expand ``~`` in a state's path, which may join two: ``~/hx.txt+~/hz.txt``."""
    if os.path.lexists(os.path.expanduser(text)) or os.path.lexists(text):
        return path(text)
    return "+".join(map(path, re.split(r"\+(?=~)", text)))
