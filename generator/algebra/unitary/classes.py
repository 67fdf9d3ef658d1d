"""Find the least label of a diagram, and list all the least labels.

Reordering the columns, or renaming the letters of a row, changes a diagram's invariant
by at most a sign. The search is that of ``least_labels``. The sign comes from the order
of the columns, so it is found at the end. The first rows of a least label are least
too, so the list is built a row at a time.
"""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import chain, groupby, islice, permutations, product
from math import factorial, prod

from generator.algebra.diagrams import LETTERS, Rows, epsilon_columns, order_sign
from generator.algebra.least_labels import (
    Candidates,
    Partition,
    Refined,
    before_any_row,
    fix_row,
    split,
)
from generator.errors import TooCostlyError

MAX_TIES = 50_000


def _check_ties(count: int) -> None:
    if count > MAX_TIES:
        raise TooCostlyError(
            "the diagram has too many symmetries to bring to canonical form: "
            f"over {MAX_TIES:,} orders of its columns tie"
        )


def _namings(partition: Partition, row: str, last: bool) -> tuple[str, list[str]]:
    """Return a row's least text within the blocks, and each naming that gives it.

    A naming lists 0 and the row's letters in the order in which they get new names.
    """
    text, namings = "", ["0"]
    for block in partition:
        letters = [row[j] for j in block]
        if fresh := [k for k in letters if k not in namings[0]]:
            # The more often a new letter stands here, the earlier its name must be.
            runs = groupby(Counter(fresh).most_common(), lambda pair: pair[1])
            ties = {times: "".join([k for k, _ in run]) for times, run in runs}
            # The order of letters that repeat in this block matters only to a later
            # row.
            free = [times == 1 or not last for times in ties]
            ways = prod(factorial(len(t)) for t, f in zip(ties.values(), free) if f)
            _check_ties(len(namings) * ways)
            orders = [
                permutations(t) if f else [t] for t, f in zip(ties.values(), free)
            ]
            ends = ["".join(chain(*order)) for order in product(*orders)]
            namings = [naming + end for naming in namings for end in ends]
        pieces = [sorted(map(naming.index, letters)) for naming in namings]
        least = min(pieces)
        namings = [each for each, piece in zip(namings, pieces) if piece == least]
        text += "".join([("0" + LETTERS)[k] for k in least])
    return text, namings


def _step(candidates: Candidates, row: str, last: bool) -> tuple[str, Candidates]:
    def refine(partition: Partition, row: str) -> Refined:
        text, namings = _namings(partition, row, last)
        return text, ((split(partition, row, naming), 1) for naming in namings)

    least, ties = fix_row(refine, candidates, row)
    candidates = tuple(islice(ties, MAX_TIES + 1))
    _check_ties(len(candidates))
    return least, candidates


def _sign(rows: Rows, candidates: Candidates) -> int:
    """Return the sign by which the candidates reorder the epsilons, 0 if it varies."""
    triples = [triple for row in rows for triple in epsilon_columns(row)]
    partitions = [partition for partition, _, _ in candidates]
    for block in partitions[0]:  # its columns can still be swapped
        if len(block) > 1 and sum(block[0] in triple for triple in triples) % 2:
            return 0
    signs = set()
    for partition in partitions:
        place = {j: k for k, j in enumerate(chain(*partition))}
        signs.add(prod(order_sign(*map(place.__getitem__, each)) for each in triples))
    return sum(signs)


def least_diagram(rows: Rows) -> tuple[Rows, int]:
    """Return the least rows of a diagram's class, and the sign between the two.

    The sign is 0 if a symmetry negates the diagram, which is then zero.

    >>> least_diagram(("aabb", "abba"))
    (('aabb', 'abab'), 1)
    """
    candidates = before_any_row(len(rows[0]))
    least = []
    for i, row in enumerate(rows):
        last = not "".join(rows[i + 1 :]).strip("0")
        text, candidates = _step(candidates, row, last)
        least.append(text)
    return tuple(least), _sign(rows, candidates)


def _sorted_rows(sizes: list[int]) -> Iterator[str]:
    """Yield the rows that ascend within each block and name their letters in order."""
    starts = [j == 0 for size in sizes for j in range(size)]

    def extend(head: str, counts: tuple[int, ...]) -> Iterator[str]:
        if counts.count(1) > len(starts) - len(head):
            return  # too few places are left to close the letters
        if len(head) == len(starts):
            yield head
            return
        lowest = "0" if starts[len(head)] else head[-1]
        if lowest == "0":
            yield from extend(head + "0", counts)
        for k, times in enumerate((*counts, 0)):
            if LETTERS[k] >= lowest and (times < 2 or 3 not in counts):
                more = (*counts[:k], times + 1, *counts[k + 1 :])
                yield from extend(head + LETTERS[k], more)

    return extend("", ())


def least_diagrams(n: int, r: int) -> Iterator[Rows]:
    """Yield the least rows of each class that no symmetry negates, in order."""

    @cache
    def following(candidates: Candidates, last: bool) -> list[tuple[str, Candidates]]:
        partitions = [partition for partition, _, _ in candidates]
        return [
            (row, tuple(sorted(_step(candidates, row, last)[1])))
            for row in _sorted_rows(list(map(len, partitions[0])))
            if all(_namings(each, row, True)[0] >= row for each in partitions)
        ]

    def extend(head: Rows, candidates: Candidates) -> Iterator[Rows]:
        if len(head) < n:
            for row, longer in following(candidates, len(head) == n - 1):
                yield from extend((*head, row), longer)
        elif _sign(head, candidates):
            yield head

    return extend((), before_any_row(r))
