"""Find the mean of D for settings that were drawn uniformly at random.

D is the number of tuples of distinct shots that fit the factors of a monomial. With
random settings, the sum over them is divided by the mean of D over all possible draws.

Counts do not show the draws, since a setting that came up twice looks like one with
more shots. There are two cases, and neither needs them.

- **Per shot.** Each shot drew its own setting, as in classical shadows. A Pauli string
  of weight k then fits it with the chance 3**-k, whatever the other shots do.
- **Per setting.** A draw served several shots, in any numbers. Given how many shots
  each distinct setting has, every way to name those settings is then equally likely.
  The mean is taken over those ways, so it holds with and without replacement.

The second is unbiased for classical shadows too, but only once settings repeat.
"""

import warnings
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import comb, log, log2, perm, prod
from operator import mul
from typing import Any

import numpy as np
from scipy.sparse import csc_array

from generator.algebra.sizes import plural
from generator.errors import InputError, InputWarning, LimitError, caller_level, excerpt
from generator.estimates.distinct import Block, Recipe, block_weight
from generator.estimates.shapes import Shape, clash
from generator.spelling import option
from generator.states.dense import Floats
from generator.states.measured import Indices, Measurements, distinct_rows

DRAWN_PER = ("shot", "setting")
MAX_DEGREE = 6  # per setting, where all the ways to split the factors are listed
_SURE_BITS = 20  # a chance below 2**-20 is treated as impossible
_MANY_SHOTS = 10  # for each possible setting
_ALL_DISTINCT = 80  # qubits; on more, two draws practically never give one setting


def _splits(items: Sequence[Any]) -> Iterator[list[list[Any]]]:
    """Yield every partition of the items into blocks."""
    if not items:
        yield []
        return
    for rest in _splits(items[1:]):
        yield [[items[0]], *rest]
        for k, block in enumerate(rest):
            yield [*rest[:k], [items[0], *block], *rest[k + 1 :]]


@cache
def _fit_chances(strings: tuple[str, ...], n: int) -> dict[Block, Fraction]:
    """Return the chances that distinct random settings fit blocks of the strings.

    Each partition of the strings into blocks has a chance that every block fits its own
    setting. The result adds these up by the sorted sizes of the blocks.
    """
    n = min(n, _ALL_DISTINCT)

    def fitting(block: Sequence[str]) -> int:
        """Return the number of settings that fit every string of a block."""
        if any(clash(*pair) for pair in combinations(block, 2)):
            return 0
        return int(3 ** (n - sum(set(letters) != {"0"} for letters in zip(*block))))

    chances: dict[Block, Fraction] = {}
    for split in _splits(strings):
        if len(split) <= 3 ** n and all(map(fitting, split)):
            # Distinct settings for the blocks: the same sum as over distinct shots.
            ways = sum(
                prod(
                    block_weight(len(met)) * fitting([s for each in met for s in each])
                    for met in meetings
                )
                for meetings in _splits(split)
            )
            sizes = tuple(sorted(map(len, split)))
            chance = Fraction(ways, perm(3**n, len(split)))
            chances[sizes] = chances.get(sizes, 0) + chance
    return chances


@cache
def _moment_ratio(draws: int, shots: int, weight: int, power: int) -> Fraction:
    """Return mean(D**2) / mean(D)**2 for a monomial that is a power of one string.

    The number m of the draws that fit is about Poisson's, and D is the polynomial
    (shots m) (shots m - 1) ... in it, with ``power`` factors.
    """
    moments, rate = [Fraction(1)], Fraction(draws, 3**weight)
    for k in range(2 * power):
        moments.append(rate * sum(comb(k, j) * each for j, each in enumerate(moments)))
    tuples = np.ones(1, dtype=object)  # its coefficients, from the lowest power of m
    for k in range(power):
        tuples = np.convolve(tuples, np.array([-k, shots], dtype=object))
    mean, square = (
        sum(map(mul, c, moments)) for c in (tuples, np.convolve(tuples, tuples))
    )
    return Fraction(square / mean**2)


def _like_single_shots(totals: Indices, possible: int) -> bool:
    """Return True if settings repeat about as often as with a draw for each shot."""
    shots = int(totals.sum())
    pairs = float((totals * (totals - 1.0)).sum()) / 2
    mean = shots * (shots - 1) / 2 / possible
    # Their number is about Poisson's, for which this is Chernoff's bound on each tail.
    surprise = (pairs * log(pairs / mean) if pairs else 0) - (pairs - mean)
    return surprise <= _SURE_BITS * log(2)


class Draws:
    """The distinct settings of some measurements, and how they were drawn.

    ``of_row`` numbers each row's setting, ``totals`` holds the shots of each setting,
    and ``places`` one row of each. ``possible`` is the number of all settings.
    """

    def __init__(self, data: Measurements, drawn_per: str | None) -> None:
        self.n, self.shots = data.n, data.shots
        self.possible: int = 3 ** min(data.n, _ALL_DISTINCT)
        self.places, self.of_row = distinct_rows(data.bases, 4)
        self.totals = np.bincount(self.of_row, weights=data.counts).astype(np.int64)
        self.per = drawn_per or self._infer()

    def _infer(self) -> str:
        common = int(np.gcd.reduce(self.totals))
        if (len(self.totals) - 1) * log2(common) > _SURE_BITS:
            return "setting"
        if not _like_single_shots(self.totals, self.possible):
            return "setting"
        # With many shots in every setting, the two cases then differ by mere noise.
        if common > 1 and self.shots < _MANY_SHOTS * self.possible:
            warnings.warn(
                f"each shot is taken to have drawn its own setting, though every "
                f"setting has a multiple of {common:,} shots; settle it with "
                f"{option('drawn_per', 'shot')} or {option('drawn_per', 'setting')}",
                InputWarning,
                stacklevel=caller_level(),
            )
        return "shot"

    def __str__(self) -> str:
        if self.per == "shot":
            return "a setting was drawn at random for each shot"
        return "each setting was drawn at random, for all of its shots"

    def mean_tuples(self, shapes: Sequence[Shape]) -> Floats:
        """Return the mean of D for each shape. Raise InputError if one is 0."""
        if self.per == "shot":
            means = np.array([self._of_single_shots(shape) for shape in shapes])
        else:
            means = self._mean_tuples_without(shapes, np.zeros((len(self.totals), 1)))
            means = means[:, 0]
        self._require_tuples(shapes, means)
        return means

    def _of_single_shots(self, shape: Shape) -> float:
        weight = sum(shape.letters_on_qubits(shape.recipe.powers).values())
        return float(perm(self.shots, shape.degree) / 3**weight)

    def relative_variances(self, shapes: Sequence[Shape]) -> Floats:
        """Return for each shape the variance of D over its squared mean."""
        draws = self.shots if self.per == "shot" else len(self.totals)
        ratios = (
            prod(
                _moment_ratio(draws, self.shots // draws, len(s) - s.count("0"), power)
                for s, power in zip(shape.strings, shape.recipe.powers)
            )
            for shape in shapes
        )
        return np.array([float(ratio - 1) for ratio in ratios])

    def mean_tuples_without(self, shapes: Sequence[Shape], groups: Indices) -> Floats:
        """Return the means of D, leaving out one group of settings in each column."""
        marks = np.ones(len(groups)), (np.arange(len(groups)), groups)
        means = self._mean_tuples_without(shapes, csc_array(marks))
        self._require_tuples(shapes, means)
        return means

    def unseen(self, shapes: Sequence[Shape]) -> Floats:
        """Return for each shape the correction for drawing from finitely many settings.

        This is the fraction of the variance between settings that remains in the
        estimate. It is near 1 for a few settings out of many, and 0 if all possible
        settings were drawn and weigh the same. A setting's weight is what it adds to
        the mean of D.
        """
        _, examples, alike = np.unique(
            self.totals, return_index=True, return_counts=True
        )
        size = len(self.totals), len(examples) + 1  # the last column leaves out nothing
        marks = np.ones(len(examples)), (examples, np.arange(len(examples)))
        means = self._mean_tuples_without(shapes, csc_array(marks, size))
        weights = means[:, -1:] - means[:, :-1]
        even = (weights @ alike) ** 2 / float(self.possible) / (weights**2 @ alike)
        return np.asarray(np.where(even < 1 - 1e-9, 1 - even, 0))

    def _mean_tuples_without(self, shapes: Sequence[Shape], left_out: Any) -> Floats:
        """Return the means of D when each draw served several shots.

        Each column of ``left_out`` has a 1 for the settings to leave out, and gives a
        column of the result.
        """
        if (degree := max(shape.degree for shape in shapes)) > MAX_DEGREE:
            raise LimitError(
                f"with several shots for each random setting, the limit on the degree "
                f"is {MAX_DEGREE}, not {degree}"
            )
        totals = self.totals.astype(float)

        def kept(numbers: Any) -> Floats:
            return np.asarray(numbers.sum() - numbers @ left_out)

        @cache
        def tuples(sizes: Block) -> Floats:
            """Count the ways to take blocks of these sizes from distinct settings."""
            own = [np.prod([totals - k for k in range(size)], axis=0) for size in sizes]
            count = Recipe((1,) * len(sizes)).total(
                lambda block: kept(prod(a for a, taken in zip(own, block) if taken))
            )
            # Where there is no way, rounding must not leave one. The k largest blocks
            # need k settings with at least as many shots as the least of them.
            enough = [kept(1.0 * (totals >= s)) > k for k, s in enumerate(sizes[::-1])]
            return np.asarray(count * np.all(enough, axis=0))

        means = np.zeros((len(shapes), left_out.shape[1]))
        for k, shape in enumerate(shapes):
            factors = tuple(np.repeat(shape.strings, shape.recipe.powers).tolist())
            for sizes, chance in _fit_chances(factors, self.n).items():
                means[k] += float(chance) * tuples(sizes)
        return means

    def _require_tuples(self, shapes: Sequence[Shape], means: Floats) -> None:
        """Raise InputError if no draw could give some shape a tuple of shots."""
        for shape, mean in zip(shapes, means):
            if np.min(mean) <= 0:
                raise InputError(
                    f"{plural(self.shots, 'shot')} in "
                    f"{plural(len(self.totals), 'setting')} are too few for a value "
                    f"and an error of degree {shape.degree} on "
                    f"{plural(len(shape.support), 'qubit')}, given that {self}"
                )


def chosen_draws(
    data: Measurements, random: bool, drawn_per: str | None
) -> Draws | None:
    """Check the options on random settings, and return the ``Draws`` if there are any.

    The result is None if the settings are taken as given, or are arbitrary axes.
    """
    name = option("drawn_per", ...)
    if drawn_per not in (None, *DRAWN_PER):
        raise InputError(f"{name} takes shot or setting, not {excerpt(str(drawn_per))}")
    if drawn_per and not random:
        raise InputError(f"{name} goes with {option('random')}")
    if data.axes is not None and not random:
        raise InputError(
            "the qubits were measured along other axes than X, Y and Z; if those were "
            f"drawn uniformly at random, as Haar's are, pass {option('random')}"
        )
    return Draws(data, drawn_per) if random and data.axes is None else None
