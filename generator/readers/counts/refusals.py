"""Write the error for an input that holds no measurements, saying what it does hold."""

import re
import warnings
from collections.abc import Callable
from typing import Any

from generator.errors import InputError
from generator.readers.conversion import as_state
from generator.readers.counts.files import LONG
from generator.readers.counts.lines import Head
from generator.readers.measurements import MeasurementsError
from generator.readers.options import Options
from generator.readers.registry import read_source
from generator.readers.source import Source

_ROW = re.compile(r"""\b[XYZ]+["']?[\s,;]+["']?[01]+(?![\w.])|^[HVDARL]+\W+\d""")
_SHARES = re.compile(r"""\{\s*["']?\d+["']?: *0?\.\d""")
_STATE = "it holds a state, and no measurements; `evaluate` takes a state"
_LAYOUTS = (
    'give counts for each setting, as in {"XZ": {"00": 480, "11": 520}}, a table '
    "headed setting,outcome,count, shot lines, or bits and recipes"
)
_NO_SETTINGS = f"its counts have no settings, or none in a known place; {_LAYOUTS}"


def _cause(read_state: Callable[[], object]) -> str | None:
    """Try an input as a state. Return a message if it is one or is bare counts."""
    try:
        with warnings.catch_warnings(action="ignore"):
            read_state()
    except InputError as error:
        return _NO_SETTINGS if isinstance(error, MeasurementsError) else None
    return _STATE


def value_refusal(value: Any) -> InputError:
    """Return the error for a value in which no reader found measurements."""
    unknown = f"the {type(value).__name__} holds no measurements; {_LAYOUTS}"
    return InputError(_cause(lambda: as_state(value)) or unknown)


def file_refusal(source: Source, error: InputError | None = None) -> InputError:
    """Return the error for a file that no reader knew, or that raised ``error``."""
    tried = len(source.content) <= LONG
    cause = _cause(lambda: read_source(source, Options(many=True))) if tried else None
    if cause == _STATE:
        return InputError(cause)
    if error:
        return error
    lines = Head.of(source.text or "").lines
    if row := next((line for line in lines if _ROW.search(line.text)), None):
        return InputError(
            f"{row} is under no known header; name the columns setting, outcome and, "
            "unless each row is one shot, count; or else projection and count"
        )
    if any(_SHARES.search(line.text) for line in lines):
        return InputError(
            "it holds frequencies with no settings; multiply them by the shots of "
            f"their setting, round, and {_LAYOUTS}"
        )
    if source.text is None and not cause:
        return InputError("it is neither text nor an .npz file with bits and recipes")
    if not lines and not cause:
        return InputError("it is empty, or holds only comments")
    unknown = f"it holds no measurements in a known layout; {_LAYOUTS}"
    return InputError(cause or f"{unknown}. `evaluate` takes a state")
