"""Pauli strings in lines of text, amid names, brackets and calls."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from generator.errors import InputError, excerpt
from generator.readers.notes import Guess, noted
from generator.readers.options import Options
from generator.readers.paulis import DENSE_WORD, SPARSE_WORD, from_words
from generator.readers.syntax.text import Line, cells, without_prompt
from generator.readers.syntax.titles import parts
from generator.states.dense import State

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
_CALL = re.compile(r"""(?<![\w.])(?![IXYZ_]+\()[A-Za-z][\w.]{0,80}(?=\()|\b[SP](?=")""")
_NO_STABILIZER = re.compile(r"(?i)logical|destab|gauge")
_LOGICAL_NAME = re.compile(r"(?i)\b(?:[XZ]_?(?:L|bar)|L_?[XZ])_?\d*\b")


def is_word(text: str) -> bool:
    """Whether a text is one Pauli string, dense or sparse."""
    return bool(DENSE_WORD.fullmatch(text) or SPARSE_WORD.fullmatch(text))


def with_plain_indices(text: str) -> str:
    """Spell each numbered letter as ``X1``."""
    return _INDEXED.sub(lambda m: m[1] + m[m.lastindex or 0], text)


def _holds_word(label: str) -> bool:
    """Whether a label has a Pauli string in it. ``X1 =`` and ``X checks:`` have not."""
    found = cells(label.rstrip(":= "))
    sparse = len(found) > 1 and any(SPARSE_WORD.fullmatch(c) for c in found[1:-1])
    return sparse or any(re.fullmatch(r"[+-]?[IXYZ_]{2,}", c) for c in found)


def _without_labels(text: str) -> tuple[str, list[str]]:
    """A line without its names and headings, and those."""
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
    """The Pauli strings on one line, or whatever stands in their place."""
    if DENSE_WORD.fullmatch(text):
        return [text]
    text = " ".join(text.split())
    text = _CALL.sub("", with_plain_indices(_without_labels(text)[0]))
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


def looks_like_words(text: str) -> bool:
    """Whether most of a line is Pauli strings."""
    if not re.search("[IXYZ_ixyz]", text):
        return False
    words = pauli_words(text)
    return 2 * sum(is_word(w.replace("?", "")) for w in words) > len(words)


def is_title(text: str, following: str) -> bool:
    """Whether a leading line is prose, and neither data nor data with a slip in it."""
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


def _label_guesses(lines: Sequence[Line]) -> Iterator[Guess]:
    for line in lines:
        labelled = "=" in line.text or ":" in line.text
        for label in _without_labels(line.text)[1] if labelled else ():
            if _NO_STABILIZER.search(label) and not pauli_words(line.text):
                raise InputError(f"{line} heads strings that are not the stabilizers")
            if _NO_STABILIZER.search(label) or _LOGICAL_NAME.search(label):
                yield Guess(
                    f"line {line.number} says {excerpt(label)}, but its Pauli strings "
                    "are taken as stabilizers like the others"
                )


def read_words(lines: Sequence[Line], options: Options) -> list[State]:
    """The code that the Pauli strings generate, or with ``--lines`` one for each."""
    if options.lines and options.count_from is None:
        zero = re.compile(r"(?i)[IXYZ]0+(?!\d)")
        if any(zero.search(w) for line in lines for w in pauli_words(line.text)):
            options = replace(options, count_from=0)
    states: list[State] = []
    for part in parts(lines, options):
        guesses = list(_label_guesses(part))
        found = [(line.number, w) for line in part for w in pauli_words(line.text)]
        if not found:
            raise InputError(f"line {part[0].number} holds no Pauli string")
        names = [f"line {number} ({excerpt(word, 24)})" for number, word in found]
        states.append(noted(from_words([w for _, w in found], names, options), guesses))
    return states
