"""Find the Pauli strings in lines of text, among names, brackets and calls."""

import re

from generator.readers.paulis import DENSE_WORD, SPARSE_WORD
from generator.readers.syntax.text import cells, without_prompt

_SPACED_WORD = re.compile(r"(?i)[+-]?([IXYZ_]( [IXYZ_])*|[IXYZ]\d+( [IXYZ]\d+)*)")
# One word with a cell for each letter, as a spreadsheet or an array of LaTeX has it.
_LETTER_CELLS = re.compile(
    r"(?:, ?)?(?:([+-]) ?[,;]? ?)?([IXYZ_?](?: ?[,;][ ,;]*+[IXYZ_?])+)[,; ]*"
)
# X_1, X_{1}, X[1], PennyLane's X(1) and Cirq's X(q(1)).
_INDEXED = re.compile(
    r"(?<![A-Za-z_])([IXYZ])(?:_(\d+)|_\{(\d+)\}|\[(\d+)\]|\((\d+)\)|\(q\((\d+)\)\))"
)
_ITEM = re.compile(r"(?:\d+[.)]|\(\d+\)|\*)\s+")
_HEADING = re.compile(
    r"""(?:[^=:"'\[(]|\[\[[\d, ]+\]\]|[\[(][\w, ]{1,24}[\])]){1,120}(?::=|[=:])"""
)
_NAME = re.compile(r"""(?<![^\s,;(\[{])["']?[A-Za-z][\w{}]{0,40}["']? ?[=:]""")
CALLED = re.compile(
    r"""(?<![\w.])(?![IXYZ_]+\()[A-Za-z][\w.]{0,80}(?=\()|\b[SP](?=")"""
)


def is_word(text: str) -> bool:
    """Return True if a text is one Pauli string, dense (XZI) or sparse (X0*Z1)."""
    return bool(DENSE_WORD.fullmatch(text) or SPARSE_WORD.fullmatch(text))


def with_plain_indices(text: str) -> str:
    """Spell each numbered letter as ``X1``."""
    return _INDEXED.sub(lambda m: m[1] + m[m.lastindex or 0], text)


def _holds_word(label: str) -> bool:
    """Return True if a label has a Pauli string in it, unlike ``X1 =``."""
    found = cells(label.rstrip(":= "))
    sparse = len(found) > 1 and any(SPARSE_WORD.fullmatch(c) for c in found[1:-1])
    return sparse or any(re.fullmatch(r"[+-]?[IXYZ_]{2,}", c) for c in found)


def without_labels(text: str) -> tuple[str, list[str]]:
    """Return a line without its names and headings, and a list of those."""
    labels = []

    def take(match: re.Match[str]) -> str:
        if _holds_word(match[0]):
            return match[0]
        labels.append(match[0].rstrip(":= "))
        return ","

    text = without_prompt(text)
    if item := _ITEM.match(text):
        text = text[item.end() :]
    if "=" in text or ":" in text:
        heading = _HEADING.match(text)
        if heading and not any(map(is_word, re.split(r" ?[,;] ?", heading[0])[:-1])):
            text = take(heading) + text[heading.end() :]
        text = _NAME.sub(take, text)
    return text, labels


def pauli_words(text: str) -> list[str]:
    """Split a line into what should be Pauli strings. They are not checked here."""
    if DENSE_WORD.fullmatch(text):
        return [text]
    text = " ".join(text.split())
    text = CALLED.sub("", with_plain_indices(without_labels(text)[0]))
    text = re.sub(r" ?(?:(\*)|[@\N{CIRCLED TIMES}]) ?", r"\1", text)
    text = re.sub("[<>\u27e8\u27e9]", " ", text)
    if letters := _LETTER_CELLS.fullmatch(text.strip()):
        # An empty cell is a qubit without a letter, and must not just close up.
        found = [cell.strip() or "?" for cell in re.split("[,;]", letters[2])]
        return [(letters[1] or "") + "".join(found)]
    words = []
    for part in re.split("[,;]", re.sub(r"([+-]) +", r"\1", text)):
        found = cells(part)
        # "X Z Z X I" and "X0 Z2" are one word each, but "XX ZZ" is two.
        quoted = part.count('"') + part.count("'") > 2
        spaced = _SPACED_WORD.fullmatch(" ".join(found)) and not quoted
        words += ["".join(found)] if spaced else found
    return words


def one_word(cell: str) -> str:
    """Return the one Pauli string in a cell without its spaces, or else the cell."""
    found = [cell] if is_word(cell) or re.search("[:=]", cell) else pauli_words(cell)
    return found[0] if len(found) == 1 else cell


def looks_like_words(text: str) -> bool:
    """Return True if most of a line is Pauli strings."""
    if not re.search("[IXYZ_ixyz]", text):
        return False
    words = pauli_words(text)
    return 2 * sum(is_word(w.replace("?", "")) for w in words) > len(words)


def is_title(text: str, following: str) -> bool:
    """Return True if a leading line is prose, and not data, even with a typo in it."""
    words, below = pauli_words(text), [w for w in pauli_words(following) if is_word(w)]
    if looks_like_words(text) or not re.search(r"[^\W\d]", text):
        return False
    letters = re.sub(r"[^A-Z_]", "", " ".join(words).upper())
    if letters and 2 * sum(map(letters.count, "IXYZ_")) >= len(letters):
        return False
    lengths = {len(w.lstrip("+-")) for w in below if DENSE_WORD.fullmatch(w)}
    for found in re.findall(r"(?<![A-Za-z_])(?:[IXYZ]\d+|[IXYZ_]+(?![\w-]))", text):
        if found[-1].isdigit():
            if not lengths:
                return False
        elif len(found) in lengths or (len(found) > 1 and not below):
            return False
    return True
