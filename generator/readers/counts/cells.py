"""What a setting, an outcome and a count may be, in any format that spells them out."""

import re
from decimal import Decimal
from functools import lru_cache
from numbers import Real
from typing import Any

import numpy as np

from generator.errors import InputError, LimitError, excerpt
from generator.states.measured import MAX_SHOTS

NOT_BITS = "eigenvalues are no bits, so write 0 for +1 and 1 for -1"

# What may enclose the letters or bits: quotes, a ket, a list, or Excel's ="01".
_AROUND = " \t'\"=|<>\u27e9()[]"
_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?")


def _spelt(cell: Any) -> str:
    return " ".join(map(str, cell)) if isinstance(cell, tuple) else str(cell)


def _bare(text: str) -> str:
    if text.lstrip().startswith(("(", "[")):
        text = re.sub("[,']", "", text)
    return text.strip(_AROUND).replace(" ", "")


@lru_cache(maxsize=2**14)
def _letters(text: str) -> str:
    letters = _bare(text).upper()
    if not letters:
        raise InputError("the setting is missing")
    if other := re.search("[^XYZ]", letters):
        advice = "give the basis in which each qubit was measured"
        raise InputError(
            f"the setting {excerpt(text)} has {other[0]!r}, which is not X, Y or Z"
            + f"; {advice}" * (other[0] in "I_")
        )
    return letters


@lru_cache(maxsize=2**14)
def _bits(text: str) -> str:
    bits = _bare(text).removeprefix("0b")
    if not bits:
        raise InputError("the outcome is missing")
    if not re.fullmatch("[01]+", bits):
        signed = re.fullmatch("[-+1,]*[-+][-+1,]*", bits)
        advice = NOT_BITS if signed else "write a 0 or a 1 for each qubit"
        raise InputError(f"the outcome {excerpt(text)} is not bits; {advice}")
    return bits


def setting_letters(cell: Any) -> str:
    """A setting as capital letters.

    >>> setting_letters("x z"), setting_letters(("X", "Z"))
    ('XZ', 'XZ')
    """
    return _letters(_spelt(cell))


def outcome_bits(cell: Any) -> str:
    """An outcome as a string of 0 and 1."""
    return _bits(_spelt(cell))


def _number(cell: Any) -> Any:
    """The number in a cell, or None."""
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
    """A number of shots, however it is written.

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
