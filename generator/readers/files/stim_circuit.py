"""Stim circuits."""

import re

from generator.errors import InputError, LimitError
from generator.readers.circuits import from_circuit, gate_names, tag_guesses
from generator.readers.notes import noted
from generator.readers.options import Options
from generator.readers.source import Format, Source
from generator.readers.syntax.prose import is_prose
from generator.readers.syntax.text import Line, data_lines, plain_lines
from generator.readers.syntax.titles import split_titles, titled
from generator.states.dense import State

_MAX_DEPTH = 100  # of REPEAT blocks, which Stim reads by recursion
_TAG = re.compile(r"^\s*([A-Za-z]\w*)\[([^\]]*)\]")
_REPR = re.compile(r"""^(\w+ ?= ?)?stim\.Circuit\(r?('''|"{3})|('''|"{3})\)$""")
_INSTRUCTION = re.compile(
    r"(?i)([A-Z]\w*)(?:\[|(?:\([^()]*\))?\s+(?:!?[XYZ]?\d|rec|sweep))|(TICK)$"
)


def _is_instruction(text: str) -> bool:
    match = _INSTRUCTION.match(text)
    return bool(match and (match[1] or match[2]).upper() in gate_names())


def _is_title(text: str, _: str) -> bool:
    words = text.split()
    targets = len(words) > 1 and all(re.fullmatch(r"[\d,;]+", w) for w in words[1:])
    named = re.findall(r"(?<![\w-])([A-Z][A-Z_]*)[ (]*\d+\b(?! [a-z])", text)
    gate = any(name in gate_names() for name in named)
    return is_prose(text) and not (_is_instruction(text) or targets or gate)


def _state(lines: list[Line], options: Options) -> State:
    import stim

    depth = 0
    for line in lines:
        if (depth := depth + line.text.count("{")) > _MAX_DEPTH:
            raise LimitError(f"its blocks nest deeper than the limit of {_MAX_DEPTH}")
        if (
            "#" in line.text
        ):  # a spreadsheet's #REF!, which Stim would take as a comment
            raise InputError(f"{line} is not an instruction")
        depth -= line.text.count("}")
    # Every line is ended: Stim reads an unclosed "[" on a last line without end.
    try:
        circuit = stim.Circuit("".join(line.text + "\n" for line in lines))
    except (ValueError, IndexError, TypeError) as error:
        place, cause = "", error
        for line in lines:
            try:
                stim.Circuit("" if re.search("[{}]", line.text) else line.text + "\n")
            except (ValueError, IndexError, TypeError) as own:
                place, cause = f"{line}: ", own
                break
        raise InputError(f"{place}Stim says: {str(cause).splitlines()[0]}") from None
    return from_circuit(circuit, options)


def _read(source: Source, options: Options) -> list[State]:
    # A tag may hold the signs that begin a comment, so it is taken out first.
    raw = plain_lines(source.text or "")
    tags = [tag for text in raw if (tag := _TAG.match(text))]
    guesses = [g for tag in tags for g in tag_guesses(tag[1].upper(), tag[2])]
    lines = data_lines(
        "\n".join(_REPR.sub("", _TAG.sub(r"\1", t).strip()) for t in raw)
    )
    titles, data = split_titles(lines, _is_title)
    return titled(titles, options, lambda: [noted(_state(data, options), guesses)])


FORMAT = Format(
    name="a Stim circuit",
    kinds=("circuit",),
    resemblance=lambda source: source.share(_is_instruction),
    read=_read,
    suffixes=(".stim",),
)
