"""Bits and recipes in the files of NumPy."""

from contextlib import suppress

from generator.errors import InputError
from generator.readers.counts import shadows
from generator.readers.counts.remarks import listed, unused_notes, with_notes
from generator.readers.files.npz import contents
from generator.readers.source import Source
from generator.readers.syntax.binary import load_npy
from generator.states.measured import Measurements


def has_shadow(source: Source) -> bool:
    """Whether the arrays of an archive are just bits and recipes."""
    return set(contents(source)[0]) == set(shadows.NAMES)


def read_npz(source: Source) -> Measurements | None:
    """The shadow in an archive, or None if it has none."""
    names, load = contents(source, any_shape=True)
    if set(names) == {"arr_0", "arr_1"}:
        raise InputError("its arrays have no names; save them as bits= and recipes=")
    if not set(names) & set(shadows.NAMES):
        return None
    if not set(names) >= set(shadows.NAMES):
        raise InputError(f"it needs the arrays bits and recipes, not {listed(names)}")
    data = shadows.read(*map(load, shadows.NAMES))
    others = dict.fromkeys(name for name in names if name not in shadows.NAMES)
    for name in others:
        with suppress(InputError):  # a pickle is named as unused, and never opened
            if not (array := load(name)).ndim:
                others[name] = array.item()
    return with_notes(data, unused_notes("array", others, data.n))


def read_npy(source: Source) -> Measurements | None:
    """The shadow in one array of the shape (2, shots, n), or None."""
    array = load_npy(source.data, any_shape=True)
    return shadows.read(*array) if shadows.is_pair(array) else None
