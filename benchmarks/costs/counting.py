"""The two formulas for a dimension."""

from collections.abc import Iterator
from functools import partial

from benchmarks.costs import Case, estimated
from generator.algebra import characters
from generator.algebra.dimensions import Dimensions
from generator.algebra.rings.choice import ring_of


def _afresh(dimensions: Dimensions, n: int, r: int) -> None:
    characters.cube_mean.cache_clear()
    characters.rotation_mean.cache_clear()
    dimensions.at(n, r)


def cases() -> Iterator[Case]:
    for name, n, r, symmetric, unitary in (
        ("partitions, unitary", 5, 35, False, True),
        ("partitions, symmetric", 40, 22, True, False),
        ("Molien's sum", 3, 20_000, False, False),
        ("Molien's sum, symmetric", 6, 200, True, False),
    ):
        dimensions = ring_of(symmetric=symmetric, unitary=unitary).dimensions
        work = estimated(dimensions.cost(n, r), partial(_afresh, dimensions, n, r))
        yield f"Counting by {name}, ({n}, {r:,})", work
