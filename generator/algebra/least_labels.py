"""The search for the least label of a class, which forms and diagrams share.

Labels compare row by row, so the search fixes one row at a time. Columns that agree in
the rows so far make a block, within which they are still free. A candidate is an
ordered partition into such blocks that gives the least rows so far. The next row is
sorted within each block under each renaming of its symbols, and only the least results
go on.

Forms and diagrams differ in how a row may be renamed, so each passes its own ``Refine``
function.
"""

from collections.abc import Callable, Iterable, Iterator

Partition = tuple[tuple[int, ...], ...]
Candidate = tuple[Partition, int, int]  # with its sign and its multiplicity
Candidates = tuple[Candidate, ...]
# The least text of a row, and the finer partition and the sign of each way to reach it.
Refined = tuple[str, Iterable[tuple[Partition, int]]]
Refine = Callable[[Partition, str], Refined]


def before_any_row(r: int) -> Candidates:
    """Return the only candidate at the start, which has all r columns in one block."""
    return (((tuple(range(r)),), 1, 1),)


def split(partition: Partition, row: str, symbols: str) -> Partition:
    """Split each block by the row's symbol in each column, in the order of ``symbols``.

    >>> split(((0, 1, 2), (3,)), "a0aa", "0a")
    ((1,), (0, 2), (3,))
    """
    parts = (
        tuple([j for j in block if row[j] == symbol])
        for block in partition
        for symbol in symbols
    )
    return tuple(filter(None, parts))


def fix_row(
    refine: Refine, candidates: Candidates, row: str
) -> tuple[str, Iterator[Candidate]]:
    """Return the least text that a row can have, and the candidates that give it."""
    refined = [(refine(partition, row), s, m) for partition, s, m in candidates]
    least = min(text for (text, _), _, _ in refined)
    return least, (
        (partition, sign * flip, multiplicity)
        for (text, ways), sign, multiplicity in refined
        if text == least
        for partition, flip in ways
    )
