"""Sums of kets, such as ``(|01> - |10>)/sqrt(2)``, in plain text or in LaTeX."""

import re
from functools import reduce
from itertools import pairwise
from typing import Any

import numpy as np

from generator.errors import InputError, LimitError
from generator.readers.arrays import Table, dense_state
from generator.readers.options import Options
from generator.readers.source import Format, Source
from generator.readers.syntax.comments import commented
from generator.readers.syntax.entries import Arithmetic, parse
from generator.readers.syntax.prose import is_prose
from generator.readers.syntax.text import Line, without_prompt
from generator.readers.syntax.titles import parts, split_titles, titled
from generator.spelling import option
from generator.states.dense import State, check_dense_qubits
from generator.states.precision import SINGLE, Array, Digits, Rounding, Shown

MAX_LENGTH = 1_000_000  # characters; the 4,096 terms of 12 qubits need far fewer

_KET = re.compile(r"\| ?([01+-][01+, -]*)[>\u27e9\u3009\u232a](?:_(\w+))?")
_MATHEMATICS = re.compile(r"\||\\|sqrt|\u221a|\)/\(")
_NAME = re.compile(r"[^=:]{1,80}[=:]=?")


class _Ket:
    """A vector that can be added, scaled, and multiplied as a tensor."""

    def __init__(self, entries: Array) -> None:
        self.entries = entries

    def __add__(self, other: object) -> "_Ket":
        if not isinstance(other, _Ket) or len(other.entries) != len(self.entries):
            raise ValueError("its terms are not all kets on equally many qubits")
        return _Ket(self.entries + other.entries)

    def __mul__(self, other: Any) -> "_Ket":
        if not isinstance(other, _Ket):
            return _Ket(self.entries * other)
        check_dense_qubits((len(self.entries) * len(other.entries)).bit_length() - 1)
        return _Ket(np.outer(self.entries, other.entries).ravel())

    def __truediv__(self, other: Any) -> "_Ket":
        return _Ket(self.entries * (1 / other))

    def __neg__(self) -> "_Ket":
        return self * -1

    __radd__, __rmul__ = __add__, __mul__


class _Kets(Arithmetic):
    def ket(self, letters: str) -> _Ket:
        check_dense_qubits(len(letters))
        half = 1 / self.function("sqrt")(self.numeral("2"))
        factors = {"0": [1, 0], "1": [0, 1], "+": [half, half], "-": [half, -half]}
        return _Ket(
            reduce(
                np.multiply.outer, (factors[c] for c in letters), np.array(1)
            ).ravel()
        )

    def is_ket(self, value: Any) -> bool:
        return isinstance(value, _Ket)


def _exact(text: str) -> Array:
    from generator.readers.syntax.exact_entries import Exact

    class ExactKets(_Kets, Exact):
        pass

    entries: Array = parse(text, ExactKets()).entries
    return entries


def _check_subscripts(text: str) -> None:
    """Raise ValueError unless subscripts, as in |0>_A |1>_B, are in sorted order."""
    kets = [(re.sub("[, ]", "", m[1]), m[2] or "") for m in _KET.finditer(text)]
    names = "".join(name for _, name in kets)
    order = "".join(sorted(set(names)))
    if names and (
        names != order * (len(names) // len(order))
        or any(len(name) not in (1, len(letters)) for letters, name in kets)
    ):
        raise ValueError("its subscripts do not name the qubits in order; delete them")


def _plain(text: str) -> str:
    """Rewrite a sum of kets in the form that ``syntax.entries.parse`` takes."""
    text = without_prompt(text)
    name = _NAME.match(text)
    if name and (not _KET.search(name[0]) or _KET.fullmatch(name[0].rstrip("= "))):
        text = text[name.end() :]
    _check_subscripts(text)
    text = _KET.sub(lambda m: f"|{re.sub('[, ]', '', m[1])}|", text)
    signs = str.maketrans("[]{}\N{CIRCLED TIMES}", "()()*")
    return text.lower().translate(signs).rstrip(" .;,")


def _state(lines: list[Line], options: Options) -> State:
    for above, line in pairwise(lines):
        joined = re.search(r"[-+(*=]$", above.text) or re.match(r"[-+)/*=]", line.text)
        if not joined and _KET.search(above.text.rpartition("=")[2]):
            raise InputError(
                f"{line} does not continue the sum; "
                f"{option('lines', of='read_states')} reads a state a line"
            )
    text = " ".join(line.text for line in lines)
    if len(text) > MAX_LENGTH:
        raise LimitError(f"the kets are over the limit of {MAX_LENGTH:,} characters")
    try:
        with np.errstate(all="ignore"):
            value = parse(text := _plain(text), _Kets())
        if not isinstance(value, _Ket):
            raise ValueError("it has no ket")
    except LimitError:
        raise
    except ValueError as error:
        raise InputError(f"{lines[0]} is no sum of kets: {error}") from None
    digits = Digits.shown(re.sub(r"\|[01+-]+\||pi|sin", " ", text))
    shown: Shown = digits
    if 2 <= digits.decimals <= 12 and abs(np.linalg.norm(value.entries) - 1) > 1e-14:
        # The amplitudes were computed, so they no longer show how they were rounded.
        shown = Rounding(
            0.5 * 10.0**-digits.decimals * 2 ** (digits.imaginary / 2), SINGLE
        )
    entries = value.entries.astype(complex)
    return dense_state(
        Table(entries, shown=shown, written=lambda: _exact(text)), options
    )


def _resemblance(source: Source) -> float:
    """Score a sum of kets above plain numbers, but kets as column names below them."""
    heading = source.marked(re.compile(r"[>\u27e9]\W{0,2}[,;\t]\W{0,2}\|").search)
    return (0.5 if heading else 1.01) * source.share(_KET.search)


def _read(source: Source, options: Options) -> list[State]:
    titles, data = split_titles(
        source.lines,
        lambda text, _: is_prose(text) and not _MATHEMATICS.search(text),
    )
    states = titled(
        titles, options, lambda: [_state(p, options) for p in parts(data, options)]
    )
    return commented(source, [], options, states)


FORMAT = Format(
    name="kets",
    kinds=("vector",),
    resemblance=_resemblance,
    read=_read,
    by_line=True,
)
