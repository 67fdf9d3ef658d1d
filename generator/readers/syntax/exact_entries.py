"""Evaluate the numbers that ``syntax.entries`` parses exactly, in SymPy."""

from collections.abc import Callable
from typing import Any

import sympy

from generator.errors import LimitError
from generator.readers.syntax.entries import Arithmetic, parse

MAX_DIGITS = 2000


def _too_long() -> LimitError:
    return LimitError(f"an exact entry is over the limit of {MAX_DIGITS:,} digits")


class Exact(Arithmetic):
    """Arithmetic in SymPy, which keeps fractions and roots exact."""

    unit = sympy.I
    pi = sympy.pi

    def numeral(self, text: str) -> Any:
        if abs(int(text.partition("e")[2] or 0)) > MAX_DIGITS:
            raise _too_long()
        return sympy.Rational(text)

    def function(self, name: str) -> Callable[[Any], Any]:
        function: Callable[[Any], Any] = getattr(sympy, name)
        return function

    def power(self, base: Any, exponent: Any) -> Any:
        if len(str(base)) * abs(complex(exponent)) > MAX_DIGITS:
            raise _too_long()
        return base**exponent


def exact_number(cell: str) -> Any:
    """Return the exact value of an entry that ``parse_number`` accepts."""
    return parse(cell, Exact())
