"""What stands beside the measurements, and what casts doubt on their reading."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from generator.algebra.fields import set_fields
from generator.errors import InputError, excerpt
from generator.readers.names import key_role
from generator.readers.notes import Guess
from generator.readers.remarks import OTHER_ORDER
from generator.spelling import option
from generator.states.measured import Digits, Measurements, with_rows


class OrderDoubt(Guess):
    """A sign of the other order of qubits. It is dropped if the user gave the order."""

    @classmethod
    def of(cls, sign: str) -> "OrderDoubt":
        endian = option("endian", ..., of="measurements")
        outcomes = option("reversed_outcomes", of="measurements")
        return cls(
            f"{sign}, but qubit 0 is taken to come first; {endian} or {outcomes} "
            "settles it"
        )


def listed(names: Sequence[Any]) -> str:
    """Some names of the user's, in one short line."""
    return excerpt(", ".join(map(str, names[:50])), 100)


def order_doubts(place: str, text: str) -> Iterator[str]:
    """A warning for prose that speaks of the other order of qubits."""
    if found := OTHER_ORDER.search(text):
        yield OrderDoubt.of(f"{place} says {found[0]!r}")


def sign_doubts(outcomes: Digits) -> Iterator[str]:
    """A warning for numbers that could be bits or eigenvalues alike."""
    if outcomes.all():
        yield Guess("every outcome is 1, which is read as a bit: the eigenvalue -1")


def unused_notes(what: str, parts: Mapping[str, Any], n: int) -> Iterator[str]:
    """Account for the keys or arrays beside measurements of n qubits."""
    unknown = []
    for name, value in parts.items():
        place, role = f"the {what} {excerpt(name)}", key_role(name)
        single = isinstance(value, str | int | float)
        text = str(value) if single or isinstance(value, Mapping) else ""
        if role == "size" and text.isdecimal():
            if text != str(n):
                raise InputError(f"it has {n} qubits, but {place} is {excerpt(text)}")
        elif doubts := list(order_doubts(place, f"{name} {text}")):
            yield from doubts
        elif not (
            role == "harmless"
            or (role == "counts" and single)  # the number of shots
            or (role == "order" and text.lower().startswith("big"))
        ):
            unknown.append(name)
    if unknown:
        verb = "s {} are" if len(unknown) > 1 else " {} is"
        yield Guess(f"the {what}{verb.format(listed(unknown))} not used")


def with_notes(data: Measurements, notes: Iterable[str]) -> Measurements:
    """The same rows, which are not copied, with some more notes."""
    noted = with_rows(data, data.bases, data.outcomes, data.counts)
    set_fields(noted, notes=(*data.notes, *notes))
    return noted
