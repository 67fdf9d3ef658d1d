"""Find the layout of a file of measurements from its first lines, and read it."""

from contextlib import suppress
from typing import Any

from generator.errors import InputError
from generator.readers.counts import objects, printed, shadows, shot_lines, table
from generator.readers.counts.lines import Head
from generator.readers.files import npy, npz
from generator.readers.remarks import listed
from generator.readers.source import Source
from generator.states.measured import Measurements, with_notes

LONG = 1_000_000  # bytes, past which a file is not read twice just to word an error


def _read_npz(source: Source) -> Measurements | None:
    names, load = npz.contents(source, any_shape=True)
    if set(names) == {"arr_0", "arr_1"}:
        raise InputError("its arrays have no names; save them as bits= and recipes=")
    if not shadows.NAMES & set(names):
        return None
    arrays: dict[str, Any] = dict.fromkeys(names)
    for name in names:
        # Any other pickle is named as unused, and never opened.
        with suppress(*[InputError] * (name not in shadows.NAMES)):
            arrays[name] = array if (array := load(name)).ndim else array.item()
    if data := shadows.read_named(arrays, "array"):
        return data
    needed = "the arrays bits and recipes, or bits and unitaries"
    raise InputError(f"it needs {needed}, not {listed(names)}")


def read(source: Source, turned: bool) -> Measurements | None:
    """Return the measurements in a file, or None if it has no known layout.

    ``turned`` says that the caller will reverse the order of the qubits.
    """
    if npz.FORMAT.resemblance(source):
        return _read_npz(source)
    if npy.FORMAT.resemblance(source):
        return objects.read(npy.load_npy(source.data, any_shape=True), turned)
    head = Head.of(text := source.text or "")
    if opening := printed.first_line(head):
        data = objects.read(printed.parse(text, opening), turned)
        return data and with_notes(data, printed.notes(text, head, opening))
    if header := table.find_header(head):
        return table.read(text, head, header)
    if lines := shot_lines.first_lines(head):
        return shot_lines.read(text, head, *lines)
    return None


def has_measurements(source: Source) -> bool:
    """Return True if a file can be read as measurements."""
    with suppress(InputError):
        return read(source, False) is not None
    return False
