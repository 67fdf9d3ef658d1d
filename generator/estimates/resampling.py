"""The noise of an estimate, from the same sums with other weights on the shots.

Give each shot of one row of counts a little more weight, and a tuple the product of its
shots' weights. The squared changes of the estimate, added up over the rows, are the
variance of the infinitesimal jackknife. That counts the strings that share their shots.

Where there are too many rows to take one at a time, a resample changes several, each
with a random sign. The products of different rows then cancel on average.

Where a draw of a setting served several shots, a jackknife over the settings has the
noise of both draws and shots. But it takes the settings for a few out of very many. The
usual correction for a finite population mixes it with the noise of the shots alone.
"""

from collections.abc import Callable, Iterator
from math import sqrt
from zlib import crc32

import numpy as np
from scipy.sparse import csc_array

from generator.progress import Progress
from generator.states.dense import Floats
from generator.states.measured import Indices

SEED = 410035
# B resamples leave a relative noise of about 1/sqrt(2B) in an error: from 2 to 6%.
MOST_RESAMPLES, FEWEST_RESAMPLES = 1024, 128
_RESAMPLED_NUMBERS = 200_000_000  # in all, unless the fewest resamples read more
_HELD = 1 << 21  # numbers in the largest array of a batch
_FEWEST_COLUMNS = 4  # in a batch, since each pass through the tables has its own cost
_SMALL = 2.0**-14  # a change of weight: small enough to be linear, yet above rounding


def resample_count(size: int) -> int:
    """Return how many resamples to take, if each reads ``size`` numbers."""
    count = MOST_RESAMPLES
    while count > FEWEST_RESAMPLES and count * size > _RESAMPLED_NUMBERS:
        count //= 2
    return count


def batches(count: int, widest: int, progress: Progress) -> Iterator[slice]:
    """Yield slices of ``count`` columns that keep an array of ``widest`` rows small."""
    step = max(_FEWEST_COLUMNS, _HELD // widest)
    for start in progress(range(0, count, step), desc="resampling"):
        yield slice(start, min(start + step, count))


def weighted(sums: Floats, changes: Floats, size: int) -> Floats:
    """Return the sums of blocks of ``size`` factors, after a small change of weights.

    ``changes`` are the same sums over just the changes of the weights.
    """
    return sums + size * changes


def by_shots(
    effect: Callable[[Floats], Floats],
    counts: Indices,
    resamples: int,
    slices: Iterator[slice],
) -> Floats:
    """Return the ``deviations`` of ``Estimates`` that the noise of the shots causes.

    ``effect`` takes columns of changes of the counts, and gives those of the estimates.
    """
    # With one seed for all data, some invariant would always get too small an error.
    random = np.random.default_rng(crc32(counts.astype("<i8").tobytes()))
    columns = random.permutation(len(counts)) % resamples
    changes = _SMALL * np.sqrt(counts) * random.choice([-1, 1], len(counts))
    every = csc_array((changes, (np.arange(len(counts)), columns)))
    return np.hstack([effect(every[:, k].toarray("C")) for k in slices]) / _SMALL


def jackknife_groups(settings: int, most: int) -> Indices:
    """Assign the settings at random to at most ``most`` groups of nearly equal size."""
    return np.random.default_rng(SEED).permutation(settings) % most


def jackknife(without_groups: Floats) -> Floats:
    """Return the deviations, given the estimates that leave out each group in turn."""
    groups = without_groups.shape[-1]
    centred = without_groups - without_groups.mean(axis=-1, keepdims=True)
    return np.asarray(sqrt((groups - 1) / groups) * centred)
