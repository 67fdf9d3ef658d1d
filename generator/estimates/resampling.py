"""Standard errors, from the same sums with random weights on the shots.

Give shot t the weight 1 + s d_t, with a random sign d_t, and a tuple the product of its
shots' weights. Unlike a shot that a bootstrap has drawn twice, a weighted one still
never meets itself. The change of an estimate is then a polynomial in s,

    L_1 s + L_2 s**2 + ... + L_r s**r,

and L_k stands for the part of its noise that takes k shots at once (Hoeffding's
decomposition). Usually L_1 is all that matters, and it gives the jackknife's error.

Where the gradient of an invariant vanishes, as for a maximally mixed qubit, the first
part of the true noise is some L_k with k > 1. The data then have a gradient that is
itself noise, and s = 1, which is the usual bootstrap, gives 2**k - 1 times the true
variance. Subtracting the excess would be unbiased, but would often leave an error near
0 beside a value that is two errors off. So we keep L_1 and half of L_2, and scale
them by the share of those two in the variance at s = 1. That share is 1 at degree 2,
and near 1 for any clear signal. docs/estimates.md has the coverage that results.

Where a draw of a setting served several shots, a jackknife over the settings has the
noise of both draws and shots. But it takes the settings for a few out of very many. The
usual correction for a finite population mixes it with the noise of the shots alone.
"""

from collections.abc import Callable, Iterator
from math import sqrt

import numpy as np

from generator.progress import Progress
from generator.states.dense import Floats
from generator.states.measured import Indices

_SEED = 410035
_HELD = 1 << 21  # numbers in the largest array of a batch
_FEWEST_COLUMNS = 4  # in a batch, since each pass through the tables has its own cost
_WORD = 64  # random signs in one integer
_SMALL = 1 / 16  # an s at which L_3 hardly shows
_SECOND_ORDER = 0.5  # of L_2; more would raise the coverage, and the excess with it
_LEAST_SHARE = 0.5  # that of noise of order 5; less would make the errors too small


def scales(degree: int) -> tuple[float, ...]:
    """The values of s that a degree needs."""
    return (_SMALL, -_SMALL, 1.0) if degree > 2 else (1.0, -1.0)


def batches(count: int, widest: int, progress: Progress) -> Iterator[slice]:
    """Some columns, in slices that keep an array of ``widest`` rows small enough."""
    step = max(_FEWEST_COLUMNS, _HELD // widest)
    for start in progress(range(0, count, step), desc="resampling"):
        yield slice(start, min(start + step, count))


def _sign_sums(random: np.random.Generator, counts: Indices, columns: int) -> Floats:
    """For each count, sums of that many random signs."""
    unused = (_WORD - counts.clip(max=_WORD)).astype(np.uint64)[:, None]
    bits = random.bit_generator.random_raw((len(counts), columns))
    bits >>= unused
    sums = np.bitwise_count(bits).astype(float)  # of the signs that are +1
    many = counts > _WORD
    sums[many] = random.binomial(counts[many, None], 0.5, (many.sum(), columns))
    sums *= 2
    sums -= counts[:, None]
    return np.asarray(sums)


def weighted(sums: Floats, signed: Floats, size: int, s: float) -> Floats:
    """The sums of blocks whose shots have the weight (1 + s d)**size.

    ``sums`` are those with the weight 1, and ``signed`` those with the weight d.
    """
    up, down = (1 + s) ** size, (1 - s) ** size
    result = (up - down) / 2 * signed
    result += (up + down) / 2 * sums
    return result


def by_shots(
    changes: Callable[[Floats], list[Floats]],
    counts: Indices,
    degree: int,
    slices: Iterator[slice],
) -> Floats:
    """The deviations of ``Estimates``, for the noise of the shots.

    ``changes`` takes the rows' sums of signs, and gives the change at each scale.
    """
    random = np.random.default_rng(_SEED)
    parts = [changes(_sign_sums(random, counts, k.stop - k.start)) for k in slices]
    up, down, *whole = map(np.hstack, zip(*parts))
    s = scales(degree)[0]
    first, second = (up - down) / (2 * s), (up + down) / (2 * s**2)
    deviations = (first + _SECOND_ORDER * second) / sqrt(first.shape[1])
    if whole:
        low, full = (np.square(each).sum(axis=1) for each in (first + second, *whole))
        shares = np.divide(low, full, np.ones(len(low)), where=low < full)
        deviations *= shares.clip(min=_LEAST_SHARE)[:, None]
    return np.asarray(deviations)


def jackknife_groups(settings: int, most: int) -> Indices:
    """For each setting one of at most so many groups, which are equally large."""
    return np.random.default_rng(_SEED).permutation(settings) % most


def jackknife(without_groups: Floats) -> Floats:
    """The deviations that follow from the estimates without each group in turn."""
    groups = without_groups.shape[1]
    centred = without_groups - without_groups.mean(axis=1, keepdims=True)
    return np.asarray(sqrt((groups - 1) / groups) * centred)
