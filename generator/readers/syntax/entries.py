"""Numbers such as ``1+2j``, ``(1+i)/2`` or ``exp(i pi/4)/sqrt(2)``, and sums of kets.

A small grammar reads them. Nothing is evaluated as code.
"""

import cmath
import re
from collections.abc import Callable
from typing import Any

REAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[+-]?[0-9]+)?"

_TOKEN = re.compile(rf"{REAL}|\|[01+-]+\||sqrt|exp|cos|sin|pi|im|\*\*|\S")
_NUMERAL = re.compile(REAL)
_UNITS = ("i", "j", "im")
_FUNCTIONS = ("sqrt", "exp", "cos", "sin")
_SYMBOLS = str.maketrans(
    {"\N{SQUARE ROOT}": "sqrt", "\N{GREEK SMALL LETTER PI}": "pi", "<": "(", ">": ")"}
    | dict.fromkeys("\N{MULTIPLICATION SIGN}\N{MIDDLE DOT}\N{DOT OPERATOR}", "*")
)
_MAX_LENGTH = 200
_MAX_DEPTH = 30
_MAX_POWER = 64


class Arithmetic:
    """The values that the grammar computes with: here, floating-point numbers."""

    unit: Any = 1j
    pi: Any = cmath.pi

    def numeral(self, text: str) -> Any:
        return float(text)

    def function(self, name: str) -> Callable[[Any], Any]:
        function: Callable[[Any], Any] = getattr(cmath, name)
        return function

    def power(self, base: Any, exponent: Any) -> Any:
        return base**exponent

    def ket(self, letters: str) -> Any:
        raise ValueError("a ket is no number")

    def is_ket(self, value: Any) -> bool:
        return False


FLOATS = Arithmetic()


class _Parser:
    """Recursive descent. Each method takes what it names from the front of the text."""

    def __init__(self, text: str, arithmetic: Arithmetic) -> None:
        self._tokens = ["", *reversed(_TOKEN.findall(text.translate(_SYMBOLS)))]
        self._arithmetic, self._depth = arithmetic, 0

    def _take(self, *wanted: str) -> str | None:
        return self._tokens.pop() if self._tokens[-1] in wanted else None

    def _unexpected(self) -> ValueError:
        rest = "".join(reversed(self._tokens[-8:]))
        return ValueError(f"{rest!r} is not expected" if rest else "it ends too soon")

    def whole(self) -> Any:
        value = self._sum()
        if self._tokens != [""]:
            raise self._unexpected()
        return value

    def _sum(self) -> Any:
        value = self._product()
        while self._tokens[-1] in ("+", "-"):
            value = value + self._product()
        return value

    def _product(self) -> Any:
        self._take("+")
        unit_first = self._tokens[-1 - (self._tokens[-1] == "-")] in _UNITS
        value, divided = self._signed(), False
        while True:
            following = self._tokens[-1]
            if operator := self._take("*", "/"):
                factor, divided = self._signed(), operator == "/"
                value = value / factor if divided else value * factor
            elif (
                following in (*_UNITS, *_FUNCTIONS, "pi", "e", "(")
                or following[:1] == "|"
                or (unit_first and _NUMERAL.fullmatch(following))  # as in 0.1-i0.2
            ):
                factor = self._power()
                if not self._arithmetic.is_ket(factor):
                    # 1/2j is i/2 to some and 1/(2i) to others.
                    if divided:
                        raise ValueError("a factor after a divisor needs brackets")
                    if following == "(" and not complex(factor).imag:
                        raise ValueError("0.70(3) may be an uncertainty; write *")
                value = value * factor
            else:
                return value
            unit_first = False

    def _signed(self) -> Any:
        return -self._power() if self._take("-") else self._power()

    def _power(self) -> Any:
        natural = self._tokens[-2:] in (["^", "e"], ["**", "e"]) and self._take("e")
        base = None if natural else self._factor()
        if not self._take("^", "**"):
            return base
        exponent = -self._factor() if self._take("-") else self._factor()
        if natural:
            return self._arithmetic.function("exp")(exponent)
        if abs(complex(exponent)) > _MAX_POWER:
            raise ValueError(f"a power is over {_MAX_POWER}")
        return self._arithmetic.power(base, exponent)

    def _factor(self) -> Any:
        if self._take(*_UNITS):
            return self._arithmetic.unit
        if self._take("pi"):
            return self._arithmetic.pi
        if _NUMERAL.fullmatch(self._tokens[-1]):
            return self._arithmetic.numeral(self._tokens.pop())
        if len(self._tokens[-1]) > 2 and self._tokens[-1][0] == "|":
            return self._arithmetic.ket(self._tokens.pop()[1:-1])
        self._depth += 1
        if self._depth > _MAX_DEPTH:
            raise ValueError("its brackets nest too deeply")
        if name := self._take(*_FUNCTIONS):
            if name != "sqrt" and self._tokens[-1] != "(":
                raise self._unexpected()
            value = self._arithmetic.function(name)(self._factor())
        elif self._take("("):
            value = self._sum()
            if not self._take(")"):
                raise self._unexpected()
        else:
            raise self._unexpected()
        self._depth -= 1
        return value


def parse(text: str, arithmetic: Arithmetic) -> Any:
    """Return the value of a lower-case expression, or raise ValueError.

    Kets are written ``|01|``.
    """
    try:
        return _Parser(text, arithmetic).whole()
    except (ZeroDivisionError, OverflowError):
        raise ValueError("it divides by zero, or overflows") from None
    except TypeError:
        raise ValueError("a ket stands where a number belongs") from None


def parse_number(cell: str) -> complex | None:
    """Return the value of a lower-case entry, or None. ``<>`` may stand for ``()``."""
    if "_" in cell or cell == "im" or len(cell) > _MAX_LENGTH:
        return None
    if "j" not in cell and cell[:1] == "(" and re.fullmatch(rf"\({REAL}\)", cell):
        return None  # a spreadsheet may mean a negative number by this
    if cell.isascii():
        try:
            return complex(cell)
        except ValueError:
            pass
    # Between two entries a comma is missing, and the sum 1-2 is a range or a date.
    if re.search(r"[\d.)>ij] +[+-][\d.]", cell) or re.fullmatch(
        r"-?[\d./]+(?: ?[+-] ?[\d./]+)+", cell
    ):
        return None
    try:
        return complex(parse(cell, FLOATS))
    except ValueError:
        return None
