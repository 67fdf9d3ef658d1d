"""Remove the call around a printed array, as in ``array([...], dtype=complex)``."""

import re
from collections.abc import Sequence

from generator.errors import InputError, excerpt
from generator.readers.names import key_role
from generator.readers.notes import Guess
from generator.readers.options import Options
from generator.readers.remarks import Unused, unused_notes
from generator.readers.syntax.text import Line

# Names that leave what they hold as it is, in lower case and after any module's name.
CONTAINERS = (
    r"(?:as|nd|device)?array|(?:(?:im)?mutabledense)?matrix(?:form)?|tensor|vector|gf2?"
    r"|qobj|graph|add_edges_from|edgeview|list|tuple|set|(?:ordered)?dict|counter|str_"
    r"|(?:complex|float|u?int)f?\d+"
)
# A name before the bracket of a list: Name([ and Name[{ and Name( at the line's end.
CALL = re.compile(r"(?<![\w.])([A-Za-z][\w.]{0,80})(?=\(\s*(?:[\[{]|$)|\[\{)")

_OPERATION = re.compile(
    r"(?i)diag|transpos|conj|adj|dagger|sqrt|exp|log|kron|outer|inv|flip|rev|abs|real"
    r"|imag|norm|basis|bloch|rand|prob|operator|pauli|clifford|^(?:re|im)$"
)
_KEYWORD = re.compile(r",\s*(\w+) ?= ?(\([^()]*\)|<[^<>]*>|'[^']*'|[\w.^:]+)")
_SEARCHED_LINES = 6


def keeps_content(name: str) -> bool:
    """Return True if a name is known to be a container or a type of number."""
    return bool(re.fullmatch(CONTAINERS, name.rpartition(".")[2].lower()))


def _name_notes(name: str, line: Line) -> list[str]:
    own = name.rpartition(".")[2]
    is_class = own[:1].isupper() or re.search("(array|matrix|tensor|vector)$", own)
    if _OPERATION.search(own) or not is_class:
        raise InputError(
            f"line {line.number}: {excerpt(name)} may change the numbers in it; "
            "give the array that it makes"
        )
    return [Guess(f"{excerpt(name)} is taken to leave the numbers in it as they are")]


def without_call(
    lines: Sequence[Line], options: Options
) -> tuple[list[Line], list[str]]:
    """Remove a call's keywords and any unknown name. Return the lines and notes."""
    lines = list(lines)
    calls = (
        (k, CALL.search(t[:200])) for k, (_, t) in enumerate(lines[:_SEARCHED_LINES])
    )
    start, call = next(((k, m) for k, m in calls if m), (0, None))
    closing = [k for k, line in enumerate(lines[-3:]) if re.search(r"[\]}]", line.text)]
    if not call or not closing:
        return lines, []
    notes = []
    if not keeps_content(call[1]):
        notes = _name_notes(call[1], lines[start])
        text = lines[start].text
        lines[start] = Line(
            lines[start].number, text[: call.start()] + text[call.end() :]
        )
    # The keywords follow the last bracket of the list, and may wrap over lines.
    end = len(lines) - len(lines[-3:]) + closing[-1]
    text = " ".join(line.text for line in lines[end:])
    last = max(text.rfind("]"), text.rfind("}"))
    keywords = _KEYWORD.findall(text, last)
    if keywords:
        lines[end:] = [
            Line(lines[end].number, text[:last] + _KEYWORD.sub("", text[last:]))
        ]
    parts = (Unused("keyword", name, key_role(name), value) for name, value in keywords)
    return lines, notes + unused_notes(parts, options)
