"""Check the parts of an input that are not its data: prose, and unused named parts.

Each such part is known to be harmless, is named in a warning, or is refused. A *doubt*
is a warning that the input may mean something else than what was read, as when a
comment says "little endian".
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from generator.errors import InputError, excerpt
from generator.readers.names import key_role, phrase_role, plain_name
from generator.readers.notes import Guess
from generator.readers.options import Options
from generator.spelling import option, reading_option
from generator.states.dense import State
from generator.states.stabilizer import StabilizerState

CODE_PARAMETERS = re.compile(r"\[\[ ?(\d{1,9}), ?(\d{1,9})(?:, ?\d+)? ?\]\]")

# Prose on the order of the qubits is suspect, unless it plainly states our own order.
_ZERO = r"\b(?:(?:qu?|qubit|wire|bit|c)[ _\[]?0\]?|first qubit)"
_FIRST = r"(?:first|left(?:.?most)?|most.significant|msb)"
_LINK = r"(?: (?!not|never|last|right)\w+){0,3}"
_OWN_ORDER = re.compile(
    rf"(?i)(?<!not )(?:(?:qu)?bit.order\W+)?(?:big.endian|{_ZERO}{_LINK} {_FIRST}\b"
    rf"(?: (?:qu)?bit)?|\b{_FIRST}{_LINK} {_ZERO})"
)
_ANY_ORDER = re.compile(
    r"(?i)little|qiskit|endian|\b[lm]sb|revers(?:e[ds]?|al)|\bbackwards?\b|bit.order"
    r"|(?:right|left).?most|right.to.left|from the right|(?:least|most).significant"
    r"|order of(?: the)? (?:qu)?bits|[qc][_\[]?1\W*[qc][_\[]?0"
    r"|(?<!\d.)\b(?:(?:qu)?bits?|q\d+|wire)\b[^,;]{0,30}\b(?:last|first|right|left|end)\b"
    r"|\b(?:last|first|right|left)\b.{0,30}\b(?:(?:qu)?bit ?|q|wire )\d"
)
_OTHER_MEANING = re.compile(
    r"(?i)\bbra\b|transpos|conjugat|adjoint|probabilit|population|magnitude|\babs\b"
    r"|real part|imaginary part|\bimag\b|column.major|\bcounts\b|percent|(?:in |\()%"
    r"|destab|gauge|logical (?:op|[xz]\b)|logicals|\bsigns?\b|negat(?:ed|ive)$|^minus"
    r"|^neg\b|\^ ?[T*]|dagger|\u2020|[<\u27e8] ?\w*\||(?-i:\bIm\b)|\bh_?[xz]\b"
    r"|non.?edges|complement|removed|\bdirected"
)
SIZE = re.compile(
    r"(?i)(?<![\w.])(\d{1,9})[ -](?:qubits?|vertices|nodes)"
    r"|(?:qubits|vertices|nodes|(?-i:\bn)) ?[:=] ?(\d{1,9})\b"
)
_HARMLESS = ("harmless", "error", "logical", "counts")
_MAX_NAMED = 30


def listed(names: Sequence[Any]) -> str:
    """Join names from the input into one short line."""
    return excerpt(", ".join(map(str, names[:50])), 100)


def unused_uncertainties() -> str:
    """Return the note for an input whose error bars are not used."""
    tol = option("tol", ..., of="compare")
    return f"its uncertainties are not used; {tol} takes one"


class OrderDoubt(Guess):
    """A warning that the input may have its qubits in the opposite order."""


def order_doubt(sign: str, options: Options | None = None) -> list[Guess]:
    """Return a warning that qubit 0 may be last, unless the options give the order.

    ``sign`` is a clause that says what suggests it. Readers of measurements pass no
    options, and drop the warning later if the order is given.
    """
    flags = reading_option("endian")
    if options is None:
        outcomes = option("reversed_outcomes", of="measurements")
        flags = f"{option('endian', ..., of='measurements')} or {outcomes}"
    doubt = f"{sign}, but qubit 0 is taken to come first; {flags} settles it"
    doubt += f", as {option('endian', 'little')} does if qubit 0 is last"
    return [] if options and options.endian else [OrderDoubt(doubt)]


def order_doubts(place: str, text: str, options: Options | None = None) -> list[Guess]:
    """Return a warning if a text may speak of the opposite order of qubits."""
    found = _ANY_ORDER.search(_OWN_ORDER.sub("", text))
    return order_doubt(f"{place} says {found[0]!r}", options) if found else []


def meaning_doubts(place: str, text: str) -> Iterator[Guess]:
    """Yield a warning if a text says that the data is changed, as "transposed" does."""
    if word := _OTHER_MEANING.search(text):
        yield Guess(f"{place} says {word[0]!r}, but the data is read as it stands")


def size_doubts(place: str, text: str, state: State) -> Iterator[Guess]:
    """Yield a warning if a text gives more checks, or another n, than the state has."""
    sizes = {int(m[1] or m[2]): m[0] for m in SIZE.finditer(text)}
    codes = list(CODE_PARAMETERS.finditer(text))
    sizes |= {int(m[1]): m[0] for m in codes}
    if sizes and state.n not in sizes:
        yield Guess(
            f"{place} says {next(iter(sizes.values()))!r}, but {state.n} qubits are "
            f"read; {reading_option('qubits')} settles it"
        )
    elif len(codes) == 1 and isinstance(state, StabilizerState):
        count, needed = len(state.generators), state.n - int(codes[0][2])
        if count < needed:
            yield Guess(f"{place} says {codes[0][0]!r}, but it has {count} checks")


def prose_doubts(
    place: str, text: str, options: Options, states: Sequence[State]
) -> list[Iterable[Guess]]:
    """Return three groups of warnings for a text: on qubit order, meaning and size."""
    sized = len(states) == 1 and not options.qubits
    sizes = size_doubts(place, text, states[0]) if sized else ()
    return [order_doubts(place, text, options), meaning_doubts(place, text), sizes]


class Unused(NamedTuple):
    """A named part of the input that no reading took."""

    what: str  # such as "key" or "column"
    name: str
    role: str
    value: Any

    def __str__(self) -> str:
        return f"the {self.what} {excerpt(self.name)}"


def _is_binary(value: Any) -> bool:
    """Return True for 2, GF(2), a list of twos, or a list of one dimension."""
    sizes = [int(each) for each in re.findall(r"\d{1,9}", str(value)[:5000])]
    one_space = isinstance(value, list) and len(sizes) == 1
    return (set(sizes) <= {1, 2} and "^" not in str(value)) or one_space


def _changes_state(part: Unused) -> bool:
    """Return True if an unused part, such as a sign, could change the state."""
    many = isinstance(part.value, list | dict | np.ndarray) or callable(part.value)
    role = part.role or (phrase_role(part.name) if many else "")
    if role == "order" and isinstance(part.value, list):
        return list(map(str, part.value)) != list(map(str, range(len(part.value))))
    if role in ("levels", "order"):  # of a finite field, and not a field's strength
        whole = re.fullmatch(r"(?i)(gf)?[\d\s,^()\[\]]+", str(part.value)[:5000])
        return bool(whole) and not _is_binary(part.value)
    if role == "directed":
        return str(part.value).lower() in ("true", "1")
    return role in ("signs", "size") or (role in ("im", "phase") and many)


def _is_empty(value: Any) -> bool:
    return value is None or (isinstance(value, str | list | dict) and not value)


def unused_notes(parts: Iterable[Unused], options: Options) -> list[str]:
    """Return notes on unused parts. Raise InputError if one could change the state."""
    notes: list[str] = []
    unknown: list[Unused] = []
    for part in parts:
        if _is_empty(part.value):
            continue
        if _changes_state(part):
            raise InputError(
                f"{part} could change the state, and cannot be applied to this data; "
                "work it into the data, or remove it"
            )
        if part.role == "harmless" and isinstance(part.value, str):
            notes += order_doubts(str(part), part.value, options)
            notes += meaning_doubts(str(part), part.value)
        elif part.role == "error":
            notes.append(unused_uncertainties())
        elif not (part.role in (*_HARMLESS, "directed") or _is_settled(part)):
            unknown.append(part)
    return notes + _named(unknown)


def _is_settled(part: Unused) -> bool:
    """Return True if a part gives an order or levels that need no warning."""
    usual = r"(?i)[\[(]?(gf\()?\d+(, \d+)*,?[\])]?|'?[cf]'?"
    fits = re.fullmatch(usual, str(part.value))
    return part.role in ("levels", "order") and bool(fits)


def _named(parts: Sequence[Unused]) -> list[str]:
    if len(parts) < 2:
        return [Guess(f"{part} is not used") for part in parts]
    names = [excerpt(part.name) for part in parts[:_MAX_NAMED]]
    more = f" and {len(parts) - _MAX_NAMED:,} more" * (len(parts) > _MAX_NAMED)
    return [Guess(f"the {parts[0].what}s {', '.join(names)}{more} are not used")]


def notes_beside_counts(what: str, parts: Mapping[str, Any], n: int) -> list[str]:
    """Return notes on the other keys or arrays beside measurements of n qubits.

    Raise InputError if one of them gives another number of qubits.
    """
    notes: list[str] = []
    unknown = []
    for name, value in parts.items():
        part = Unused(what, name, role := key_role(name), value)
        single = isinstance(value, str | int | float)
        text = str(value) if single or isinstance(value, Mapping) else ""
        if role == "size" and text.isdecimal():
            if text != str(n):
                raise InputError(f"it has {n} qubits, but {part} is {excerpt(text)}")
        elif role == "order" and text.lower().startswith("big"):
            continue
        elif doubts := order_doubts(str(part), f"{text}; {plain_name(name)}"):
            notes += doubts
        elif not (role == "harmless" or (role == "counts" and single)):  # as shots is
            unknown.append(part)
    return notes + _named(unknown)


def attribute_notes(
    attributes: Iterable[tuple[Any, Any]], options: Options
) -> list[str]:
    """Return notes on the unused attributes of a graph, its vertices or its edges."""
    values: dict[str, list[Any]] = {}
    for name, value in attributes:
        # Weights are the caller's concern, and x, y and z place a vertex in a drawing.
        if name not in ("weight", "x", "y", "z") and not _is_empty(value):
            values.setdefault(str(name), []).append(value)
    parts = (Unused("attribute", k, key_role(k), each) for k, each in values.items())
    return unused_notes(parts, options)
