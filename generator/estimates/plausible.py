"""Find the range of a polynomial over the states that are plausible given the counts.

A standard error is the slope of the polynomial at the measured state, times the noise.
That fails where the slope or the noise changes quickly with the state, as it does for a
weak signal of high degree, and for outcomes that are nearly certain.

So let each string's mean move from its measured value to some x, and measure that step
in the standard deviations that hold *at x*. Call the result t. The states with
sum t**2 <= z**2 form a ball, and we search it for the least and the greatest value of
the polynomial. For a single mean that gives Wilson's score interval, which has a width
even if all the shots agreed (J. Amer. Statist. Assoc. 22, 209 (1927)).

Each key has its own copy of the means, so that one search serves all the keys at once.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from generator.estimates.resampling import SEED
from generator.estimates.summed import NO_FACTOR, Means, Monomials
from generator.states.dense import Floats

_STEPS = 8  # of the search
_NUDGE = 0.1  # standard deviations; it moves the start off a point with no slope
_BATCH = 1 << 17  # terms that are searched together
SIDES = np.array([-1.0, 1.0])  # a column for the least, and one for the greatest


class Survey(NamedTuple):
    """What the search finds for each key.

    ``reach`` has two columns: how far the value can fall, and how far it can rise.
    ``ends`` are the least and the greatest value themselves, which have a bias.
    ``linear`` is the reach that the slope and the noise at the measured state predict.
    ``flip`` is the most that one other outcome would change, among strings whose shots
    all agreed. ``strings`` says how many strings share the noise of the monomials.
    """

    reach: Floats
    ends: Floats
    linear: Floats
    flip: Floats
    strings: Floats


def _moved(means: Means, t: Floats) -> tuple[Floats, Floats]:
    """Return the means moved by t standard deviations, and their derivatives by t.

    The step d solves d**2 = t**2 v, where v is the variance at the end of the step.
    """
    start, variance, per_shot = (each[:, None] for each in means)
    pull = t * t * per_shot
    root = np.sqrt(variance + pull * (variance + per_shot * start**2))
    step = (t * root - pull * start) / (1 + pull)
    there = (variance - per_shot * step * (2 * start + step)).clip(min=0)
    below = variance - per_shot * step * start
    slopes = np.divide(there * np.sqrt(there), below, np.zeros_like(t), where=below > 0)
    return start + step, slopes


class _Polynomials:
    """The polynomials of some keys, each with at least one term.

    A *variable* is the mean of one Pauli string within one key.
    """

    def __init__(self, rows: csr_array, monomials: Monomials, means: Means) -> None:
        self._first_terms, self._coefficients = rows.indptr[:-1], rows.data[:, None]
        keys = np.repeat(np.arange(rows.shape[0]), np.diff(rows.indptr))
        count = len(means.values) + 1  # NO_FACTOR becomes a last string, which is 1
        factors = monomials.factors[:, rows.indices]
        factors = factors[(factors != NO_FACTOR).any(axis=1)] % count
        variables, places = np.unique(keys * count + factors, return_inverse=True)
        self._factors = places.reshape(factors.shape)
        self.keys, strings = np.divmod(variables, count)
        self._first_variables = np.searchsorted(self.keys, np.arange(rows.shape[0]))
        self.means = Means(
            *(np.append(each, one)[strings] for each, one in zip(means, (1, 0, 0)))
        )
        noise = rows.data**2 * monomials.noise[rows.indices]
        self.noise = self._by_variable(np.broadcast_to(noise, factors.shape))
        self.noise[strings == count - 1] = 0

    def _by_variable(self, numbers: Floats) -> Floats:
        """Add up one number for each factor of each term, by the factor's variable."""
        sums = np.bincount(self._factors.ravel(), numbers.ravel(), len(self.keys))
        return np.asarray(sums, dtype=float)

    def by_key(self, numbers: Floats, how: np.ufunc = np.add) -> Floats:
        """Combine one number for each variable into one for each key, with ``how``."""
        return np.asarray(how.reduceat(numbers, self._first_variables))

    def lengths(self, vectors: Floats) -> Floats:
        """Return for each variable the norm of its key's part of each column."""
        return np.sqrt(self.by_key(vectors**2))[self.keys].clip(min=1e-300)

    def __call__(self, x: Floats) -> tuple[Floats, Floats]:
        """Return the values and the gradients, for each column of the variables x."""
        factors = x.take(self._factors, axis=0)
        others = np.empty_like(factors)  # for each factor, the rest of its term
        before = np.broadcast_to(self._coefficients, factors[0].shape)
        for k, factor in enumerate(factors):
            others[k], before = before, before * factor
        after = factors[-1]
        for k in reversed(range(len(factors) - 1)):
            others[k] *= after
            after = after * factors[k]
        gradients = [self._by_variable(each) for each in np.moveaxis(others, -1, 0)]
        return np.add.reduceat(before, self._first_terms), np.stack(gradients, axis=1)


def _start(polynomials: _Polynomials, z: float) -> Floats:
    """Return a first direction, from the gain of moving each variable alone by z."""
    means = polynomials.means
    nudge = np.random.default_rng(SEED).normal(size=(len(means.values), 1))
    nudge *= _NUDGE / polynomials.lengths(nudge)
    uphill = polynomials(_moved(means, nudge)[0])[1] * SIDES
    steps = _moved(means, z * np.sign(uphill))[0] - means.values[:, None]
    return np.asarray(np.abs(uphill) * steps)


def _survey(polynomials: _Polynomials, z: float) -> Survey:
    """Search along the gradient both ways, and shorten the step whenever it fails."""
    means, keys = polynomials.means, polynomials.keys
    centre, slopes = polynomials(means.values[:, None])
    reach, stride = np.zeros((len(centre), 2)), np.full((len(centre), 2), 2 * z)
    t, uphill = np.zeros((len(keys), 2)), _start(polynomials, z)
    for _ in range(_STEPS):
        tried = t + stride[keys] * (uphill / polynomials.lengths(uphill))
        tried *= z / polynomials.lengths(tried).clip(min=z)
        x, by_t = _moved(means, tried)
        values, by_x = polynomials(x)
        gains = (values - centre) * SIDES
        better = gains > reach
        reach, stride = np.maximum(gains, reach), np.where(better, stride, stride / 3)
        t = np.where(better[keys], tried, t)
        uphill = np.where(better[keys], by_x * by_t * SIDES, uphill)
    ends = centre + reach * SIDES
    # The reach is added to the unbiased estimate, which is the value at the centre less
    # its bias. But the noise along the path has no part in the bias at the path's end.
    along = np.sqrt(means.variances)[:, None] * t / polynomials.lengths(t)
    sides = [polynomials(means.values[:, None] + each)[0] for each in (along, -along)]
    reach += ((np.mean(sides, axis=0) - centre) * SIDES).clip(min=0)
    slopes, noise = np.abs(slopes[:, 0]), polynomials.noise
    linear = z * np.sqrt(polynomials.by_key(slopes**2 * means.variances))
    flips = np.where(means.variances == 0, slopes * 2 * means.per_shot, 0)
    shares = noise / polynomials.by_key(noise)[keys].clip(min=1e-300)
    strings = 1 / polynomials.by_key(shares**2).clip(min=1e-300)
    return Survey(reach, ends, linear, polynomials.by_key(flips, np.maximum), strings)


def _batches(sizes: np.ndarray) -> Iterator[np.ndarray]:
    """Yield the indices of the nonempty keys, about ``_BATCH`` terms at a time."""
    keys = np.flatnonzero(sizes)
    batches = np.cumsum(sizes[keys]) // _BATCH
    yield from filter(len, np.split(keys, np.flatnonzero(np.diff(batches)) + 1))


def survey(
    coefficients: csr_array, monomials: Monomials, means: Means, z: float
) -> Survey:
    """Search the ball of radius z, for each row of coefficients."""
    count = coefficients.shape[0]
    (reach, ends), (linear, flip) = np.zeros((2, count, 2)), np.zeros((2, count))
    found = Survey(reach, ends, linear, flip, np.ones(count))
    for keys in _batches(np.diff(coefficients.indptr)):
        polynomials = _Polynomials(coefficients[keys], monomials, means)
        for whole, part in zip(found, _survey(polynomials, z)):
            whole[keys] = part
    return found
