"""Decide whether the commas in a table separate columns or are decimal points."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from generator.errors import InputError
from generator.readers.choice import AmbiguityError
from generator.readers.measurements import MeasurementsError
from generator.readers.syntax.text import Line
from generator.states.dense import DenseState, State, to_dense


def either_comma(lines: Sequence[Line], read: Callable[[bool], State]) -> State:
    """Read commas as separators or as decimal points, whichever they can be."""
    text = "\n".join(line.text for line in lines)
    if not may_be_decimal(text):
        return read(False)
    if re.search(r"\S[ \t]+\S", text) or not all("," in line.text for line in lines):
        return read(True)
    # One comma on every line: two columns, or one column of decimals.
    try:
        decimals = read(True)
    except InputError:
        return read(False)
    try:
        columns = read(False)
    except (AmbiguityError, MeasurementsError):
        raise
    except InputError:
        return decimals
    if not isinstance(columns, DenseState):
        raise AmbiguityError.between(
            ["graph", "vector"], " (if its commas are decimal)"
        )
    if columns.n != decimals.n or not np.allclose(columns.x, to_dense(decimals).x):
        raise InputError(
            "its commas may separate columns or mark decimals; write decimals with "
            "points"
        )
    return columns


def may_be_decimal(text: str) -> bool:
    """Return True if every comma could be the decimal point of a number."""
    return "," in text and not re.search(
        r"[.;\[{]|\(\d+,\d+\)|(?<!\d),|,(?!\d)|,\d+,", text
    )
