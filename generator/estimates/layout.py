"""The monomials of some forms, laid out so that arrays give all their sums at once.

Each monomial has two sums over tuples of distinct shots: N, of the products of the
outcomes, and D, the number of tuples that fit. Both follow one ``Recipe`` from the sums
of its blocks, which the ``Tables`` of a few qubits give. Nothing has a size that grows
with the other qubits.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from generator.estimates.distinct import Block, Recipe
from generator.estimates.plan import Plan, Source
from generator.estimates.tables import Tables
from generator.progress import Progress
from generator.states.dense import Floats
from generator.states.measured import Indices, Measurements

_CHUNK = 1 << 15  # numbers in one array operation, which then stay in the cache

_Places = dict[Block, Indices]  # for each block, where each monomial finds its sum


@dataclass(frozen=True)
class Run:
    """The monomials that share a recipe. They stand side by side, from ``start``."""

    recipe: Recipe
    start: int
    stop: int
    products: _Places
    fits: _Places

    def singles(self, places: _Places, size: int = 1) -> Indices:
        """Return a row of ``places`` for each string, from the block of it alone."""
        return np.array([places[block] for block in self.recipe.lone_blocks(size)])


class Layout:
    """The sums N and D of all the monomials of a plan, for any weights of the shots.

    ``data`` holds only the qubits that the plan uses. ``owners`` gives each monomial's
    shape, and ``coefficients`` its coefficient there. An *entry* is a sum of the
    tables as blocks of one size use it, and ``of_size`` says where those stand.
    """

    def __init__(self, plan: Plan, data: Measurements, progress: Progress) -> None:
        self.plan = plan
        self._tables: dict[Source, Tables] = {}
        self._offsets: dict[Source, int] = {}
        self._length = 0
        for source, patterns in progress(plan.patterns.items(), desc="tabulating"):
            qubits = list(source[0])
            own = np.searchsorted(plan.used, qubits)
            columns = data.bases[:, own], data.outcomes[:, own]
            self._tables[source] = Tables(patterns, *columns, plan.values[qubits])
            self._offsets[source] = self._length
            self._length += len(self._tables[source])

        alike: dict[Recipe, list[int]] = defaultdict(list)
        for number, shape in enumerate(plan.shapes):
            alike[shape.recipe].append(number)
        self.runs: list[Run] = []
        self.monomials_of: dict[int, slice] = {}  # by the number of a shape
        owners: list[Indices] = []
        coefficients: list[Floats] = []
        for recipe, numbers in progress(alike.items(), desc="listing monomials"):
            signs, products, fits = zip(*map(self._lay_out, numbers))
            coefficients += signs
            owners.append(np.repeat(numbers, list(map(len, signs))))
            start = self.runs[-1].stop if self.runs else 0
            bounds = pairwise(accumulate(map(len, signs), initial=start))
            self.monomials_of |= {k: slice(*each) for k, each in zip(numbers, bounds)}
            joined = (
                {b: np.concatenate([each[b] for each in places]) for b in places[0]}
                for places in (products, fits)
            )
            self.runs.append(Run(recipe, start, start + len(owners[-1]), *joined))
        self.owners = np.concatenate(owners)
        self.coefficients = np.concatenate(coefficients)
        self._number_entries()

    def _lay_out(self, number: int) -> tuple[Floats, _Places, _Places]:
        shape = self.plan.shapes[number]
        words, coefficients = shape.monomials(self.plan.hosts[shape.support])
        products: _Places = {}
        fits: _Places = {}
        for block, needs in self.plan.needs[number].items():
            # Strings that do not clash agree wherever both have a letter.
            letters = np.bitwise_or.reduce(words[np.flatnonzero(block)])
            for places, (source, pattern) in zip((products, fits), needs):
                within = self._tables[source].places(pattern, letters)
                places[block] = within + self._offsets[source]
        return coefficients, products, fits

    def _number_entries(self) -> None:
        """Keep only the sums that are used, and point the runs at those."""
        uses = [
            (sum(block) - 1, places)
            for run in self.runs
            for each in (run.products, run.fits)
            for block, places in each.items()
        ]
        used = np.zeros((1 + max(size for size, _ in uses), self._length), dtype=bool)
        for size, places in uses:
            used[size, places] = True
        numbers = np.cumsum(used).reshape(used.shape) - 1
        for size, places in uses:
            places[:] = numbers[size, places]
        self._used = np.nonzero(used)[1]
        ends = pairwise([0, *numbers[:, -1] + 1])
        self.of_size = {size: slice(*each) for size, each in enumerate(ends, start=1)}

    @property
    def widest(self) -> int:
        """The most numbers that one set of weights needs in one array."""
        tables = (each.widest for each in self._tables.values())
        return max(len(self.owners), len(self._used), self._length, *tables)

    @property
    def table_entries(self) -> int:
        """The number of multiplications in ``entries``, for one set of weights."""
        return sum(each.entries for each in self._tables.values())

    @property
    def products(self) -> int:
        """The number of multiplications in ``sums``, for one column of entries."""
        return sum((run.stop - run.start) * run.recipe.products for run in self.runs)

    def entries(self, weights: Floats) -> Floats:
        """Return a column of entries for each column of weights on the data's rows."""
        return np.vstack([each(weights) for each in self._tables.values()]).take(
            self._used, axis=0
        )

    def _chunks(self, columns: int) -> Iterator[tuple[Run, slice, slice]]:
        """Yield pieces of runs as (run, slice of the run, slice of all monomials)."""
        step = max(1, _CHUNK // columns)
        for run in self.runs:
            for first in range(run.start, run.stop, step):
                last = min(first + step, run.stop)
                yield run, slice(first - run.start, last - run.start), slice(
                    first, last
                )

    def sums(self, entries: Floats, *, fits: bool = False) -> Floats:
        """Return N, or D if ``fits``, for each monomial and each column of entries."""
        sums = np.empty((len(self.owners), entries.shape[1]))
        for run, part, whole in self._chunks(entries.shape[1]):
            places = run.fits if fits else run.products
            gathered = {b: entries.take(places[b][part], 0) for b in run.recipe.blocks}
            sums[whole] = run.recipe.total(gathered.__getitem__)
        return sums
