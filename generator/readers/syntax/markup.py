r"""LaTeX, as it is copied from a paper's source, turned into the text that it shows.

Every format then reads the result: ``\frac{1}{2}`` becomes ``((1)/(2))``, and a row of
an array becomes a line of cells. A command that is not known here stays as it is, so
the line that holds it is refused.
"""

import re
from collections.abc import Iterator, Sequence

from generator.readers.options import MAX_QUBITS
from generator.readers.syntax.text import Line, numberings

MAX_LENGTH = 2_000_000  # characters; nobody typesets more
_MAX_NESTING = 8

_SIGN_OF_LATEX = re.compile(
    r"\\(?:begin|[dt]?frac|sqrt|ket|[lr]angle|o?times|sigma|omega|left|text|math|bar"
    r"|overline|q?quad|cdot|pi|pm|cos|sin|exp|[%,;!])"
)
# A title may have these too, so they count only in the last line.
_WEAK_SIGN = re.compile(r"\$[^$.][^$]*\$|\w ?& ?[-\w]")
_SYMBOLS = {
    "langle": "\u27e8",
    "rangle": "\u27e9",
    "otimes": "\N{CIRCLED TIMES}",
    "pm": "\xb1",
    "pi": "\u03c0",
    "omega": "\u03c9",
    "openone": "I",
    **dict.fromkeys(["cdot", "times"], "\N{DOT OPERATOR}"),
    **dict.fromkeys(["vert", "lvert", "rvert", "mid", "vline"], "|"),
    **dict.fromkeys(["equiv", "coloneqq", "approx"], "="),
    **{name: name for name in ("cos", "sin", "exp", "Re", "Im", "rho", "psi", "%")},
}
_LAYOUT = re.compile(
    r"\\(?:left|right)\.|\\(?:left|right|middle|[bB]igg?[lrm]?|q?quad|nonumber|notag"
    r"|rm|bf|(?:display|text)style|centering|small|hline|(?:top|mid|bottom)rule)"
    r"(?![A-Za-z])|\\(?:label|tag|[hv]space|[hv]?phantom)\*?\{[^{}]*\}"
    r"|\\(?:begin|end)\{(?:equation|align|eqnarray|split|gather|multline|center|table"
    r"|subequations|displaymath)(?:ed)?\*?\}(?:\[[!htbpH]+\])?|\\[,;:! ()\[\]]|[$~]"
)
_GAP_BETWEEN_WORDS = re.compile(r"(?<=[\d}]) ?\\q?quad *(?=[+-]? ?(?:[IXYZ]|\\sigma))")
_ARGUMENT = r"\s*(?:\{([^{}]*)\}|(\w))"
_TYPEFACE = re.compile(
    r"\\(?:(?:math|text)(?:rm|it|bf|sf|tt|cal)|text|mbox|bm|boldsymbol|hat"
    rf"|operatorname)(?![a-z]){_ARGUMENT}"
)
_ARRAY = re.compile(
    r"\\begin\{((?:[pbB]|small)?matrix|(array|tabular))\}"
    r"(?(2)(?:\[[tbc]\])?\s*\{((?:[^{}]|\{[^{}]*\})*)\})(.*?)\\end\{\1\}",
    re.DOTALL,
)
_ROW_END = re.compile(r"\\\\\*?(?:\[[\d.]+ ?[a-z]{2}\])?|\\cr\b")
_BREAK = "\0"  # stands for the end of a row; no text has it
_INDEX = r"[_^](?:\{\(?(\w+)\)?\}|([^\W_]))"
_SIGMA = re.compile(rf"\\sigma{_INDEX}(?:{_INDEX})?")
_POWER = re.compile(r"([IXYZ]|\|[01+-]+\u27e9)\^\(\N{CIRCLED TIMES} ?(\d{1,4})\)")


def _pauli(sigma: re.Match[str]) -> str:
    """Return a matched sigma as its Pauli letter, followed by its qubit if given."""
    letter, *qubit = sorted(filter(None, sigma.groups()), key=str.isdigit)
    if letter.upper() in ("X", "Y", "Z") and all(map(str.isdigit, qubit)):
        return letter.upper() + "".join(qubit)
    return "I" if letter == "0" and not qubit else sigma[0]


def _fraction(match: re.Match[str]) -> str:
    # With no sign between them, i(1/2) would look like a value and its uncertainty.
    before = match.string[max(match.start() - 8, 0) : match.start()]
    joint = "*" * before.rstrip(" ").endswith(("i", ")"))
    return joint + match.expand(r"((\1\2)/(\3\4))")


def _without_groups(text: str) -> str:
    """Rewrite each command that takes arguments, from the innermost outwards."""
    for _ in range(_MAX_NESTING):
        before = text
        text = _SIGMA.sub(_pauli, _TYPEFACE.sub(r"\1\2", text))
        text = re.sub(rf"\\(?:bar|overline){_ARGUMENT}", r"\1\2bar", text)
        text = re.sub(r"\\ket\s*\{([^{}]*)\}", "|\\1\u27e9", text)
        text = re.sub(rf"\\sqrt{_ARGUMENT}", "\N{SQUARE ROOT}(\\1\\2)", text)
        text = re.sub(r"([_^])\{(\d+)\}(?!\d)", r"\1\2", text)
        text = re.sub(r"_\{(\w+)\}(?!\d)", r"_\1", text)
        text = re.sub(r"\^\{([^{}]*)\}", r"^(\1)", text)
        text = re.sub(r"\{([^{}]*)\\over\b([^{}]*)\}", r"\\frac{\1}{\2}", text)
        text = re.sub(rf"\\[dt]?frac{_ARGUMENT}{_ARGUMENT}", _fraction, text)
        if text == before:
            break
    return text


def _plain(text: str) -> str:
    text = _GAP_BETWEEN_WORDS.sub(", ", text)
    text = _LAYOUT.sub(" ", _ROW_END.sub(_BREAK, text))
    text = re.sub(r"\\math(?:bb|bbm|ds)\s*(?:\{[1I]\}|[1I])", "I", text)
    text = re.sub(r"\\([A-Za-z]+|%)", lambda m: _SYMBOLS.get(m[1], m[0]), text)
    text = re.sub(r"\\([{}_])", r"\1", _without_groups(text))
    text = re.sub(r"\| *([01+-][01+,-]*) *[>\u27e9]", "|\\1\u27e9", text)
    text = _POWER.sub(lambda m: m[1] * min(int(m[2]), MAX_QUBITS + 1), text)
    text = re.sub(r"(?<=[IXYZ]) *\N{CIRCLED TIMES} *(?=[IXYZ])", "", text)
    return re.sub(r"(?:& *)?=(?: *&)?", "=", re.sub(" +", " ", text))


def _row(text: str, bars: Sequence[int] = (), factor: str = "") -> str:
    """Return a LaTeX row with commas between its cells, each times ``factor``.

    In a row of bits, ``bars`` lists the numbers of cells after which a bar stands.
    """
    text = re.sub(r"(?<![A-Za-z\d]) | (?![A-Za-z\d])", "", " ".join(text.split()))
    cells = re.sub(r"(?<=\d) (?=[A-Za-z])", "", text).split("&")
    if factor:
        cells = [cell and f"({factor})*({cell})" for cell in cells]
    # A bar separates the halves of a check matrix. Elsewhere it only guides the eye.
    bits = all(cell in ("0", "1", "\N{DOT OPERATOR}") for cell in cells[1:])
    ends = [" | " if bits and k in bars else ", " for k in range(1, len(cells))]
    row = "".join((cell or "?") + end for cell, end in zip(cells, [*ends, ""]))
    return "+" * row.startswith("(") + row  # or the bracket would open a list


def _bars(columns: str) -> list[int]:
    """Return how many columns stand before each bar of a layout such as ``cc|cc``."""
    letters = re.sub(r"@?\{[^{}]*\}|\s", "", columns)[: 4 * MAX_QUBITS]
    places = [k for k, letter in enumerate(letters) if letter == "|"]
    return [place - k for k, place in enumerate(places)]


def _numbers_the_qubits(rows: Sequence[str]) -> bool:
    """Return True if the first row only numbers the columns, above named rows."""
    corner, *cells = (cell.strip() for cell in rows[0].split("&"))
    named = len(rows) > 1 and rows[1].strip()[:1].isalpha()
    return named and not corner and cells in numberings(len(cells))


def _factor(text: str, is_first: bool) -> tuple[str, str]:
    """Split the text before an array from a final factor, as in rho = 1/2 (...)."""
    name, equals, rest = text.rpartition("=")
    factor = "".join(rest.split()).rstrip("*\N{DOT OPERATOR}")
    numeric = re.fullmatch(r"[-+\d.()/^*ie\u03c0\u221a\N{DOT OPERATOR}]+", factor)
    outermost = factor[1:] if factor.startswith(("+", "-")) else factor
    for _ in range(_MAX_NESTING):
        outermost = re.sub(r"\([^()]*\)", "", outermost)
    if not numeric or re.search("[+-]", outermost) or not (equals or is_first):
        return text, ""
    return name + equals, "-1" if factor == "-" else factor


def _loose_lines(text: str, above: int) -> Iterator[tuple[int, str]]:
    """Yield (line index, text) outside arrays, where & aligns or separates cells."""
    for k, line in enumerate(text.split("\n")):
        for part in line.split(_BREAK):
            part = re.sub(r"(?<![&\s])\.$|^&", "", part.strip()).strip()
            if "&" in part and not re.search(r"&\s*[-+].*\u27e9|=", part):
                yield above + k, _row(part)
            else:
                yield above + k, re.sub(
                    r"(?<=[IXYZ)\u27e9]) \.$", "", part.replace("&", " ")
                )


def _after_array(text: str) -> str:
    """Return the text after an array, without the closing bracket and punctuation."""
    rest = text.lstrip(" \n)].,;" + _BREAK)
    return "\n" * text.count("\n", 0, len(text) - len(rest)) + rest


def _pieces(text: str) -> Iterator[tuple[int, str]]:
    """Yield each line of the result, with the index of the line that it came from."""
    place = above = 0
    for array in _ARRAY.finditer(text):
        before = text[place : array.start()].rstrip(" \n([")
        before, factor = _factor(_after_array(before) if place else before, not place)
        if place and not before.strip():  # a product or two halves, and not more rows
            before = f"\\begin{{{array[1]}}}"
        yield from _loose_lines(before, above)
        above += text.count("\n", place, array.start(4))
        bars = _bars(array[3] or "")
        rows = array[4].split(_BREAK)
        for k, row in enumerate(rows):
            if row.strip() and (k or not _numbers_the_qubits(rows)):
                blank = row.count("\n", 0, len(row) - len(row.lstrip()))
                yield above + blank, _row(row, bars, factor)
            above += row.count("\n")
        place = array.end()
    yield from _loose_lines(_after_array(text[place:]) if place else text, above)


def without_markup(lines: list[Line]) -> list[Line]:
    """Return the lines as plain text, each numbered by the line where it begins."""
    if sum(len(line.text) for line in lines) > MAX_LENGTH:
        return lines
    text = "\n".join(line.text for line in lines)
    if not (_SIGN_OF_LATEX.search(text) or _WEAK_SIGN.search(text.rpartition("\n")[2])):
        return lines
    pieces = ((lines[k].number, piece.strip()) for k, piece in _pieces(_plain(text)))
    return [Line(number, piece) for number, piece in pieces if piece]
