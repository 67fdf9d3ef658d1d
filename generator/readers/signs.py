"""Read signs that are listed apart from their generators, in the usual spellings."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from generator.errors import InputError, excerpt
from generator.readers.notes import Guess

# The spellings of + and of -, and how each pair is described.
_SPELLINGS = {
    ("0", "1"): "0 is read as + and 1 as -",
    ("false", "true"): "false is read as + and true as -",
    ("0", "2"): "0 is read as + and 2 as -",  # powers of i
}


class Signs(NamedTuple):
    """Whether each generator has the sign minus, and remarks on how that was read."""

    minus: list[bool]
    notes: tuple[str, ...] = ()


def read_signs(cells: Sequence[str], place: str) -> Signs:
    """Read a list of signs. The name in ``place`` tells what a bare 1 means."""
    texts = [
        re.sub(r"(?<=\d)(\.0*)?(e[+-]?0+)?$", "", cell.strip().lower())
        for cell in cells
    ]
    spelt = set(texts)
    as_bits = re.search("(?i)phase|bit|syndrome|negat|minus|'r'", place)
    if spelt == {"1"} and as_bits:
        doubt = f"in {place}, 1 may be the bit of - or the factor +; write -1 or +1"
        if "bit" not in place:
            raise InputError(doubt)
        return Signs(
            [True] * len(texts), (Guess(f"every sign is read as -, but {doubt}"),)
        )
    if spelt <= {"+", "-", "+1", "-1", "1"}:
        return Signs([text.startswith("-") for text in texts])
    for (plus, minus), meaning in _SPELLINGS.items():
        if spelt <= {plus, minus}:
            note = f"in {place}, {meaning}"
            note = note if as_bits else Guess(f"{note}; write +1 and -1 to be sure")
            return Signs([text == minus for text in texts], (note,))
    shown = excerpt(", ".join(dict.fromkeys(texts)))
    raise InputError(f"{place} holds {shown}, and not signs such as +1 and -1")
