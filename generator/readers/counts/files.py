"""Telling the layout of a file of measurements from its first lines."""

from contextlib import suppress

from generator.errors import InputError
from generator.readers.counts import archive, objects, printed, shot_lines, table
from generator.readers.counts.lines import Head
from generator.readers.counts.remarks import with_notes
from generator.readers.files.npy import FORMAT as NPY
from generator.readers.files.npz import FORMAT as NPZ
from generator.readers.source import Source
from generator.states.measured import Measurements

_MAX_PARSED = 1_000_000  # bytes of a dict that is parsed again, just to word an error


def read(source: Source, turned: bool) -> Measurements | None:
    """The measurements in a file, or None. ``turned`` says that a flip will follow."""
    if NPZ.resemblance(source):
        return archive.read_npz(source)
    if NPY.resemblance(source):
        return archive.read_npy(source)
    head = Head.of(text := source.text or "")
    if opening := printed.first_line(head):
        value, notes = printed.parse(text, head, opening)
        data = objects.read(value, turned)
        return data and with_notes(data, notes)
    if header := table.find_header(head):
        return table.read(text, head, header)
    if lines := shot_lines.first_lines(head):
        return shot_lines.read(text, head, *lines)
    return None


def opens_measurements(source: Source) -> bool:
    """Whether a file plainly holds measurements. Of a text, only the head is read."""
    with suppress(InputError):
        if NPZ.resemblance(source):
            return archive.has_shadow(source)
        head = Head.of(source.text or "")
        tests = (printed.opens_counts, table.opens_table, shot_lines.opens_shots)
        return any(test(head) for test in tests)
    return False


def has_measurements(source: Source) -> bool:
    """Whether a file that failed as a state holds measurements, at a closer look."""
    if opens_measurements(source):
        return True
    with suppress(InputError):
        if NPY.resemblance(source):
            return archive.read_npy(source) is not None
        head = Head.of(text := source.text or "")
        if len(text) <= _MAX_PARSED and (opening := printed.first_line(head)):
            return objects.holds_measurements(printed.parse(text, head, opening)[0])
    return False
