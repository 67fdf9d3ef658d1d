"""Parse one setting, outcome or count, for any format that writes them out."""

import re
from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache
from numbers import Real
from typing import Any

import numpy as np

from generator.errors import InputError, LimitError, excerpt
from generator.readers.remarks import listed
from generator.states.measured import MAX_SHOTS

# The name of a column that holds the counts of one outcome, such as 01 or n_01.
OUTCOME_NAME = re.compile(r"(?i)(?:n|c|counts?)?[ _(|]?(0x[\da-f]+|[-+01][-+01 ]*)\W?")

# What may enclose the letters or bits: quotes, a ket, a list, or Excel's ="01".
_AROUND = " \t'\"=|<>\u27e9()[]"
_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?")


def spelt(cell: Any) -> str:
    """Return a cell as text. The items of a tuple are joined by spaces."""
    return " ".join(map(str, cell)) if isinstance(cell, tuple) else str(cell)


def _bare(text: str) -> str:
    if text.lstrip().startswith(("(", "[")):
        text = re.sub("[,']", "", text)
    return text.strip(_AROUND).replace(" ", "")


@lru_cache(maxsize=2**14)
def setting_letters(text: str) -> str:
    """Return a setting as the capitals X, Y and Z, or raise InputError."""
    letters = _bare(text).upper()
    if not letters:
        raise InputError("the setting is missing")
    if other := re.search("[^XYZ]", letters):
        fault = f"the setting {excerpt(text)} has {other[0]!r}, which is not X, Y or Z"
        raise InputError(f"{fault}; give the basis in which each qubit was measured")
    return letters


@lru_cache(maxsize=2**14)
def outcome_bits(text: str, n: int) -> str:
    """Return an outcome with one character for each qubit: 0, 1, + or -."""
    bits = _bare(re.sub(r"(?<=[01])\.0*(?!\d)", "", text)).removeprefix("0b")
    if not bits:
        raise InputError("the outcome is missing")
    if re.fullmatch("0x[0-9a-fA-F]+", bits):
        return f"{int(bits, 16):0{n}b}"
    if not re.fullmatch("[-+01,]+", bits):
        advice = "write a 0 or a 1 for each qubit, or else +1 or -1"
        raise InputError(f"the outcome {excerpt(text)} is not bits; {advice}")
    return re.sub(r"(?<=[-+])1|,", "", bits)


def projection(cell: Any, letters: Mapping[str, str]) -> tuple[str, str]:
    """Return the setting and outcome of a projection, such as ("ZX", "00") for HD."""
    names = cell if isinstance(cell, list | tuple) else _bare(str(cell))
    if not names or not set(map(str, names)) <= letters.keys():
        raise InputError(
            f"{excerpt(str(cell))} has no outcome, and is no projection in the letters "
            f"{listed(list(letters))}"
        )
    both = "".join(letters[str(name)] for name in names)
    return both[::2], both[1::2]


def duration(cell: Any) -> float:
    """Return the time for which a projection was counted. It must be positive."""
    number = _number(cell.replace(",", ".") if isinstance(cell, str) else cell)
    if number is None or number <= 0:
        raise InputError(f"the time {excerpt(str(cell))} is not a positive number")
    return float(number)


def _number(cell: Any) -> Any:
    """Return the number in a cell, or None."""
    if isinstance(cell, str):
        if cell.isdecimal() and len(cell) < 20:
            return int(cell)
        return Decimal(cell) if _NUMBER.fullmatch(cell.strip()) else None
    if getattr(cell, "ndim", None) == 0:  # a scalar of NumPy, JAX or PyTorch
        cell = cell.item()
    if isinstance(cell, bool) or not isinstance(cell, int | float | Decimal | Real):
        return None
    return cell if isinstance(cell, int) or np.isfinite(float(cell)) else None


def whole_count(cell: Any) -> int:
    """Return a number of shots, however it is written, or raise InputError.

    >>> whole_count("4.8e2"), whole_count(480.0)
    (480, 480)
    """
    number = _number(cell)
    if number is not None and number > MAX_SHOTS:
        raise LimitError(f"the count is over the limit of {MAX_SHOTS:,} shots")
    if number is not None and number >= 0 and number == int(number):
        return int(number)
    if not (text := str(cell).strip()):
        raise InputError("the count is missing")
    if number is None:
        raise InputError(f"the count {excerpt(text)} is not a number of shots")
    if number < 0:
        raise InputError(f"the count {excerpt(text)} is negative; give the raw counts")
    raise InputError(
        f"the count {excerpt(text)} is not a whole number; give the raw counts, or "
        "multiply probabilities by the shots of their setting and round"
    )
