"""Choose among the readings of one input, and refuse it if several are valid."""

from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np

from generator.errors import InputError
from generator.readers.options import BROADER, Options
from generator.spelling import reading_option
from generator.states.dense import DenseState, State

Reading = tuple[str, Callable[[], State]]  # a kind, and the state that it gives
Outcome = State | InputError


class AmbiguityError(InputError):
    """The input is a valid state of more than one kind."""

    @classmethod
    def between(cls, kinds: Sequence[str], remark: str = "") -> "AmbiguityError":
        broad = [BROADER.get(kind, kind) for kind in kinds]
        names = (b if broad.count(b) == 1 else k for k, b in zip(kinds, broad))
        choices = " or ".join(reading_option("kind", name) for name in names)
        return cls(f"it can be read in more than one way: say {choices}{remark}")


def same_state(a: State, b: State) -> bool:
    """Return True if two states are equal, within 1e-12 if they are dense."""
    if isinstance(a, DenseState) and isinstance(b, DenseState):
        return a.n == b.n and np.allclose(a.x, b.x, rtol=0, atol=1e-12)
    return a == b


def outcomes(readings: Iterable[Reading], options: Options) -> dict[str, Outcome]:
    """Try each reading that ``kind`` allows, and return its state or its error."""
    found: dict[str, Outcome] = {}
    for kind, read in readings:
        if options.allows(kind):
            try:
                found[kind] = read()
            except InputError as error:
                found[kind] = error
    return found


def only_state(found: Mapping[str, Outcome], remark: str = "") -> State:
    """Return the state on which all the successful readings agree.

    Raise AmbiguityError if they differ, and the first error if none succeeded.
    """
    states: dict[str, State] = {}
    for kind, each in found.items():
        if not isinstance(each, InputError) and not any(
            same_state(each, other) for other in states.values()
        ):
            states[kind] = each
    if len(states) > 1:
        raise AmbiguityError.between(list(states), remark)
    for each in (*states.values(), *found.values()):
        if isinstance(each, InputError):
            raise each
        return each
    raise InputError(f"it does not fit that {reading_option('kind')}")
