"""MacKay's alist format, which lists where each column and each row has its ones."""

import re
from dataclasses import replace
from functools import partial
from itertools import accumulate, pairwise

import numpy as np

from generator.errors import InputError
from generator.readers.arrays import Table
from generator.readers.limits import check_shape
from generator.readers.options import Options
from generator.readers.orientation import oriented
from generator.readers.paulis import from_check_matrix
from generator.readers.readings import HALF_OF_CSS
from generator.readers.source import MARKED, Format, Source
from generator.readers.syntax.text import cells
from generator.spelling import reading_option
from generator.states.dense import State


def _resemblance(source: Source) -> float:
    """Recognise an alist by its suffix, or by the lengths of its first four lines.

    These hold the sizes, the largest weights, and the weights of the columns and rows.
    """
    if source.suffix == ".alist":
        return MARKED
    if len(source.lines) < 5 or len(sizes := cells(source.sample[0])) != 2:
        return 0
    lengths = [str(len(cells(line.text))) for line in source.lines[1:4]]
    return MARKED * (lengths == ["2", *sizes] and sizes != ["2", "2"])


def _matrix(source: Source) -> Table:
    for line in source.lines:
        if not all(re.fullmatch("[0-9]{1,9}", cell) for cell in cells(line.text)):
            raise InputError(f"{line} is not whole numbers, as those of an alist are")
    numbers = [int(cell) for line in source.lines for cell in cells(line.text)]
    columns, rows = [*numbers, 0, 0][:2]
    check_shape((rows, columns))
    weights = numbers[4 : 4 + columns + rows]
    places = [k - 1 for k in numbers[4 + columns + rows :] if k]  # zeros only pad
    if len(weights) != columns + rows or sum(weights) != len(places):
        raise InputError(
            "the lists of the alist do not have the lengths that it states"
        )
    lists = [places[a:b] for a, b in pairwise(accumulate(weights, initial=0))]
    ones = {(i, j) for j, each in enumerate(lists[:columns]) for i in each}
    by_row = {(i, j) for i, each in enumerate(lists[columns:]) for j in each}
    if ones != by_row or 2 * len(ones) != len(places):
        raise InputError(
            "the columns and the rows of the alist give different matrices"
        )
    values = np.zeros((rows, columns), dtype=int)
    for place in ones:
        values[place] = 1
    return replace(Table.of(values), either_way=True)


def _read(source: Source, options: Options) -> list[State]:
    table = _matrix(source)
    if options.kind is None:
        raise InputError(
            f"an alist holds one matrix: {HALF_OF_CSS}, or else say "
            f"{reading_option('kind', 'check-matrix')} or "
            + reading_option("kind", "interleaved")
        )
    read = partial(from_check_matrix, interleaved=options.kind == "interleaved")
    return [oriented([table], read, options)]


FORMAT = Format(
    name="an alist",
    kinds=("check-matrix", "interleaved"),
    resemblance=_resemblance,
    read=_read,
    matrix=_matrix,
)
