"""The weight enumerator of a group, by a trellis: no need to visit its 2**k strings.

Go along the qubits, and decide on each generator at the qubit where it begins. Of the
choices so far, the rest of the sum needs only the letters that they put on the qubits
still to come. So choices that agree there merge into one path, which holds a count for
each weight so far. A qubit has 2**c paths if c generators span it, and c is least if no
two generators begin or end at the same bit. For a surface code, c is about its width.

See Ollivier and Tillich, "Trellises for stabilizer codes: definition and uses"
(arXiv:quant-ph/0512041).
"""

from generator.errors import TooCostlyError
from generator.spelling import option
from generator.states.gf2 import Elimination
from generator.states.group import Group

MAX_PATHS = 20_000_000  # through the trellis, which take about 7 s
QUICK_PATHS = 1_000_000  # up to here, no other method is considered
_SHORT_BITS = 4000  # each 4000 bits in a path's counts cost as much as one more path


def _short_spans(group: Group) -> list[int]:
    """Return a basis in which no two words begin, or end, at the same bit.

    Such a basis gives the smallest trellis.
    """
    # Words that begin later come first, so clearing last bits changes no first bit.
    mirrored = (
        (int(f"{word:0{2 * group.n}b}"[::-1], 2), word) for word in group.basis[::-1]
    )
    return [word for _, word in Elimination(mirrored).rows.values()]


def _trellis(group: Group) -> tuple[list[int], list[tuple[int, int]], list[int]]:
    """Return the basis words, the span of each, and how many words span each qubit."""
    words = _short_spans(group.on([i for part in group.components for i in part]))
    spans = [
        (((w & -w).bit_length() - 1) // 2, (w.bit_length() - 1) // 2) for w in words
    ]
    crossing = [sum(low <= k <= high for low, high in spans) for k in range(group.n)]
    return words, spans, crossing


def _paths(group: Group, widths: list[int]) -> int:
    """Return the size of a trellis: its paths at each qubit, added up."""
    paths = sum(1 << width for width in widths)
    return paths + paths * group.n * len(group.basis) // _SHORT_BITS


def has_quick_trellis(group: Group) -> bool:
    """Return True if ``weight_enumerator`` takes a fraction of a second."""
    return _paths(group, _trellis(group)[2]) <= QUICK_PATHS


def trellis_in_reach(group: Group) -> bool:
    """Return True if ``weight_enumerator`` answers without ``no_limit``."""
    return _paths(group, _trellis(group)[2]) <= MAX_PATHS


def weight_enumerator(group: Group, *, no_limit: bool = False) -> list[int]:
    """Return the number of stabilizers of each weight, from 0 to n."""
    n, (words, spans, widths) = group.n, _trellis(group)
    if _paths(group, widths) > MAX_PATHS and not no_limit:
        raise TooCostlyError(
            f"the weight enumerator needs a trellis of 2^{max(widths)} paths at its "
            f"widest, past the limit of {MAX_PATHS:,} in all; "
            f"{option('no_limit', of='evaluate')} lifts it"
        )
    # A state is what the words chosen so far put on the qubits still to come. Its value
    # packs a count for each weight so far into one integer.
    field = len(words) + 1
    states = {0: 1}
    for place in reversed(range(n)):
        for word, (_, high) in zip(words, spans):
            if high == place:
                states |= {state ^ word: counts for state, counts in states.items()}
        merged: dict[int, int] = {}
        for state, counts in states.items():
            rest = state % 4**place
            merged[rest] = merged.get(rest, 0) + (counts << field * (rest != state))
        states = merged
    return [(states[0] >> field * weight) % 2**field for weight in range(n + 1)]
