"""A ``repr`` that is short, and quick to make, whatever a result holds.

A dataclass opts in with ``__repr__ = short_repr``. It keeps the usual text where that
fits. Otherwise the longest field is shortened, repeatedly, until the text fits.
"""

from dataclasses import fields, is_dataclass
from fractions import Fraction
from math import log10
from typing import Any, NamedTuple

MAX_LENGTH = 500
END_DIGITS = 6  # digits shown at each end of a long integer


class _Detail(NamedTuple):
    items: int  # of a collection
    letters: int  # of a string or an integer


_FULL = _Detail(MAX_LENGTH, MAX_LENGTH)
_LESS = (_Detail(6, 120), _Detail(3, 60), _Detail(1, 40), _Detail(0, 30))
_BRACKETS: dict[type, tuple[str, str]] = {
    tuple: ("(", ")"),
    dict: ("{", "}"),
    frozenset: ("frozenset({", "})"),
}


def elided(text: str, length: int) -> str:
    """Return the text, with ``...`` for its middle if it is longer than ``length``.

    >>> elided("abcdefghijk", 9)
    'abc...ijk'
    """
    half = (length - 3) // 2
    return text if len(text) <= length else f"{text[:half]}...{text[-half:]}"


def integer_ends(value: int) -> tuple[str, str, int]:
    """Return the first digits, the last digits and the digit count of a long integer.

    ``str`` would take quadratic time, and refuses past 4,300 digits.

    >>> integer_ends(-(10**5000) - 7)
    ('-100000', '000007', 5001)
    """
    size = abs(value)
    dropped = int(log10(size)) - END_DIGITS  # the float may be off by one digit
    head = str(size // 10**dropped)
    first = "-" * (value < 0) + head[:END_DIGITS]
    return first, str(size % 10**END_DIGITS).zfill(END_DIGITS), dropped + len(head)


def _collection(value: Any, detail: _Detail) -> str:
    parts: list[str] = []
    length = 0
    for item in value:
        if len(parts) == detail.items or length > MAX_LENGTH:
            rest = len(value) - len(parts)
            parts.append(f"... {rest:,} more" if parts else f"... {rest:,} in all")
            break
        text = _spelt(item, detail)
        if isinstance(value, dict):
            text += f": {_spelt(value[item], detail)}"
        parts.append(text + "," * (type(value) is tuple and len(value) == 1))
        length += len(text)
    opening, closing = _BRACKETS[type(value)]
    return opening + ", ".join(parts) + closing


def _spelt(value: Any, detail: _Detail) -> str:
    if type(value) in _BRACKETS and value:
        whole = _collection(value, _FULL)
        fits = detail is _FULL or len(whole) <= detail.letters
        return whole if fits else _collection(value, detail)
    if isinstance(value, str):
        return repr(elided(value, detail.letters))
    if isinstance(value, int) and abs(value) >= 10**detail.letters:
        return "{}...{} ({:,} digits)".format(*integer_ends(value))
    if isinstance(value, Fraction):
        return "Fraction" + _collection(
            value.as_integer_ratio(), detail._replace(items=2)
        )
    if getattr(type(value), "__repr__", None) is short_repr:
        return _call(value, _fields(value, detail))
    if is_dataclass(value):  # it has a summary of its own
        return repr(value)
    return elided(repr(value), detail.letters)


def _fields(result: Any, detail: _Detail) -> dict[str, str]:
    names = [each.name for each in fields(result) if each.repr]
    return {name: _spelt(getattr(result, name), detail) for name in names}


def _call(result: object, texts: dict[str, str]) -> str:
    arguments = ", ".join(f"{name}={text}" for name, text in texts.items())
    return f"{type(result).__qualname__}({arguments})"


def full_repr(result: object) -> str | None:
    """Return the usual ``repr`` of a dataclass, or None if it is too long."""
    text = _call(result, _fields(result, _FULL))
    return text if len(text) <= MAX_LENGTH else None


def short_repr(result: object) -> str:
    """Return the ``repr`` of a dataclass, with ``...`` for what does not fit."""
    texts = _fields(result, _FULL)
    untried = {name: list(_LESS) for name in texts}
    while len(_call(result, texts)) > MAX_LENGTH and any(untried.values()):
        name = max(filter(untried.get, texts), key=lambda name: len(texts[name]))
        shorter = _spelt(getattr(result, name), untried[name].pop(0))
        texts[name] = min(texts[name], shorter, key=len)
    return _call(result, texts)
