"""The parts of a ``_repr_latex_``: numbers, text, tables and lines, all in math mode.

They use only what MathJax, KaTeX and amsmath share. Each is bounded in size and takes
its items lazily, so a result of any size shows at once, and says what it leaves out.
"""

import re
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from itertools import islice

from generator.display.reprs import elided, integer_ends

MAX_ROWS = 12  # of a table or a matrix
_WIDTH = 72  # of a line, in letters
MAX_LINES = 6  # that one sum or list may fill
_DIGITS = 30  # of an integer that is shown whole
_LETTERS = 40  # of a label or a Pauli string that is shown whole

# MathJax, KaTeX and amsmath disagree on escapes within \text, so these go outside it.
_SIGNS = {sign: "\\" + sign for sign in "#$%&_{}"} | {
    sign: f"{{{sign}}}" for sign in "<>|"
}
_SIGNS |= {"\\": r"\backslash ", "^": r"{\wedge}", "~": r"{\sim}", "`": r"\grave{\ }"}


def _array(align: str, body: str) -> str:
    return rf"\begin{{array}}{{{align}}} {body} \end{{array}}"


def formula(*lines: str) -> str:
    """Join lines of mathematics into the text that ``_repr_latex_`` returns."""
    body = r" \\ ".join(rf"\displaystyle {line}" for line in lines)
    return f"${_array('l', body)}$"


def full_number(value: int | float, digits: int = 6) -> str:
    """Format an integer in full, or a float to ``digits`` significant digits."""
    if isinstance(value, int):
        return f"{value:,}".replace(",", r"\,") if abs(value) >= 10**4 else str(value)
    mantissa, _, exponent = f"{value + 0.0:.{digits}g}".partition("e")
    return rf"{mantissa} \times 10^{{{int(exponent)}}}" if exponent else mantissa


def number(value: int | float | Fraction, digits: int = 6) -> str:
    """Format a number. A long integer shows only its first and last digits."""
    if isinstance(value, Fraction):
        top, bottom = map(number, value.as_integer_ratio())
        return top if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}"
    if isinstance(value, int) and abs(value) >= 10**_DIGITS:
        first, last, count = integer_ends(value)
        return rf"\underbrace{{{first}\ldots {last}}}_{{{counted(count, 'digit')}}}"
    return full_number(value, digits)


def digits_apart(rows: Sequence[Sequence[int | float]]) -> int:
    """Return how many digits, from 10 to 17, make different rows look different."""
    distinct = set(map(tuple, rows))
    for digits in range(10, 17):
        if len({tuple(number(v, digits) for v in row) for row in distinct}) == len(
            distinct
        ):
            return digits
    return 17


def text(words: str) -> str:
    r"""Escape any text for math mode, including what is not printable ASCII.

    >>> print(text("50% of x_1"))
    \text{50}\%\text{ of x}\_\text{1}
    """
    plain = "".join(c if " " <= c <= "~" else ascii(c)[1:-1] for c in words)
    # Two hyphens in one run would become a dash.
    runs = re.split(r"([#$%&_{}<>|\\^~`])|(?<=-)(?=-)", plain)
    return "".join(_SIGNS.get(run, rf"\text{{{run}}}") for run in runs if run)


def paragraph(words: str) -> list[str]:
    """Wrap a text into a few lines. A long text loses its middle."""
    from textwrap import wrap  # which no command needs at its start

    return list(map(text, wrap(elided(words, 3 * _WIDTH), _WIDTH)))


def counted(count: int, noun: str) -> str:
    """Format a count with its noun, such as "3 terms"."""
    return number(count) + text(f" {noun}{'s' * (count != 1)}")


def more_terms(count: int) -> str:
    """Return the end of a sum that is cut short, which says how many terms it has."""
    return rf"+ \cdots \;[{counted(count, 'term')}{text(' in all')}]"


def typed(letters: str) -> str:
    """Set a label, or a word in H and S, in typewriter type."""
    return rf"\mathtt{{{elided(letters, _LETTERS)}}}".replace("...", r"\ldots ")


def pauli(string: str) -> str:
    r"""Format a Pauli string and any sign. A long one lists its factors by qubit.

    >>> print(pauli("-XIZ"), pauli("I" * 99 + "Y"))
    {-}\mathtt{XIZ} Y_{99}
    """
    letters = string.lstrip("+-")
    sign = f"{{{string[0]}}}" * (letters != string)
    if len(letters) <= _LETTERS:
        return sign + typed(letters)
    weight = len(letters) - letters.count("I")
    factors = (
        f"{each[0]}_{{{each.start()}}}" for each in re.finditer("[XYZ]", letters)
    )
    shown = " ".join(islice(factors, 10)) or "I"
    return sign + shown + (r" \cdots" + text(f" (weight {weight})")) * (weight > 10)


def flow(
    pieces: Iterable[str],
    count: int,
    *,
    start: str = "",
    more: str = r"\ldots",
    end: str = "",
    lines: int = MAX_LINES,
) -> list[str]:
    """Fill up to ``lines`` lines with pieces, of which there are ``count`` in all.

    If some pieces do not fit, ``more`` is written in their place.
    """
    filled, used, taken = [start], _width(start), 0
    for piece in pieces:
        if taken and used + _width(piece) > _WIDTH:
            if len(filled) == lines:
                break
            filled.append(r"\quad {}")  # the braces keep the space after a sign
            used = 0
        filled[-1] += " " + piece
        used, taken = used + _width(piece), taken + 1
    filled[-1] += f" {more}" * (taken < count) + end
    return filled


def listing(
    items: Iterable[str],
    count: int,
    *,
    start: str = "",
    end: str = "",
    lines: int = MAX_LINES,
) -> list[str]:
    """Fill lines as ``flow`` does, with commas between the items."""
    pieces = (item + r",\;" * (k < count - 1) for k, item in enumerate(items))
    return flow(pieces, count, start=start, end=end, lines=lines)


def _width(math: str) -> int:
    """Estimate the printed width of some mathematics, in letters."""
    return len(re.sub(r"\\[a-zA-Z]+|[_^{}]", "", math))


def table(
    heads: Sequence[str], rows: Iterable[Sequence[str]], count: int, align: str
) -> str:
    """Format the first few of ``count`` rows. ``align`` has l or r for each column."""
    lines = [" & ".join(row) for row in islice(rows, MAX_ROWS)]
    if count > len(lines):
        lines.append(text(f"... {count - len(lines):,} more"))
    return _array(align, " & ".join(heads) + r" \\ \hline " + r" \\ ".join(lines))


def matrix(rows: Sequence[str]) -> str:
    """Format a matrix of digits, or only its upper left corner if it is large."""
    wide = len(rows[0]) > 2 * MAX_ROWS
    cells = [[*row[: 2 * MAX_ROWS], *[r"\cdots"] * wide] for row in rows[:MAX_ROWS]]
    cells += [[r"\vdots"] * len(cells[0])] * (len(rows) > MAX_ROWS)
    body = r" \\ ".join(map(" & ".join, cells))
    return rf"\left({_array('c' * len(cells[0]), body)}\right)"


def members(numbers: Collection[int]) -> str:
    """List the smallest few of some numbers, to go between the braces of a set."""
    least = list(map(str, sorted(numbers)[:MAX_ROWS]))
    return ",".join(least + [r"\ldots"] * (len(numbers) > MAX_ROWS))
