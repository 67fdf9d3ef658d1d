"""The terms of a form's signed sum, as arrays of positions in x and of signs.

The rows are relabelled independently, so the table for many rows is an outer product of
the tables for a few. Tables of up to four rows are cached.
"""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from generator.algebra.forms import row_images

# These two bound the memory.
CACHED_ROWS = 4  # such a table has up to 1,296 terms
BLOCK_ENTRIES = 400_000  # positions held at a time

# The positions by column and relabelling, and the sign of each relabelling.
_Table = tuple[NDArray[np.intp], NDArray[np.float64]]


def _join(head: _Table, tail: _Table, rows: int) -> _Table:
    positions = head[0][:, :, None] * 4**rows + tail[0][:, None, :]
    return positions.reshape(len(positions), -1), np.outer(head[1], tail[1]).ravel()


@lru_cache(maxsize=512)
def small_table(rows: tuple[str, ...]) -> _Table:
    """Return the positions and signs of all the relabellings of a few rows."""
    if len(rows) > 1:
        return _join(small_table(rows[:-1]), small_table(rows[-1:]), 1)
    images, signs = zip(*row_images(rows[0]))
    positions = np.array([list(map(int, image)) for image in images], dtype=np.intp)
    return positions.T.copy(), np.array(signs, dtype=np.float64)


def term_blocks(rows: tuple[str, ...]) -> Iterator[_Table]:
    """Yield the positions and signs of all relabellings, in blocks of bounded size."""
    tail = small_table(rows[-CACHED_ROWS:])
    if len(rows) <= CACHED_ROWS:
        yield tail
        return
    step = max(1, BLOCK_ENTRIES // tail[0].size)
    for positions, signs in term_blocks(rows[:-CACHED_ROWS]):
        for k in range(0, len(signs), step):
            head = positions[:, k : k + step], signs[k : k + step]
            yield _join(head, tail, CACHED_ROWS)
