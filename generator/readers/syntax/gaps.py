"""Warn of an empty line in a table that may separate two blocks without headings."""

from collections.abc import Sequence

import numpy as np

from generator.errors import InputError
from generator.readers.arrays import Table, dense_state
from generator.readers.notes import Guess
from generator.readers.options import Options
from generator.readers.paulis import from_css
from generator.readers.readings import is_bits
from generator.readers.syntax.rows import Row
from generator.spelling import reading_option


def _other_reading(table: Table, cut: int) -> str | None:
    """Return the names of the blocks before and after ``cut``, if they make a state."""
    above, below = table.values[:cut], table.values[cut:]
    try:
        if is_bits(table) and table.values.shape[1] > 2:
            from_css(Table.of(above.real), Table.of(below.real), Options())
            return "Hx and Hz"
        if above.shape == below.shape and not table.values.imag.any():
            dense_state(Table(above + 1j * below, shown=table.shown), Options())
            return "real and imag"
    except InputError:
        pass
    return None


def gap_doubts(table: Table, rows: Sequence[Row], options: Options) -> list[Guess]:
    """Return a warning if the rows around one wide gap also make a state as blocks."""
    steps = np.diff([number for number, _ in rows])
    if options.kind or not len(steps):
        return []
    # Among two rows, a gap may be just double spacing, unless they are also alike.
    usual = 1 if len(steps) == 1 and rows[0][1] == rows[1][1] else steps.min()
    wide = np.flatnonzero(steps > usual)
    if len(wide) != 1 or not (names := _other_reading(table, cut := int(wide[0]) + 1)):
        return []
    return [
        Guess(
            f"line {rows[cut][0]} may begin a second block, but the rows are read as "
            f"one table; head the blocks as {names}, or say {reading_option('kind')}"
        )
    ]
