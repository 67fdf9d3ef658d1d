"""The standard error and the interval of each key.

An interval starts as the value plus or minus z errors, where z is 1.96 at the level of
95%. It is then widened, on the side that needs it, for each thing that an error misses.

- The slope and the noise change with the state. ``plausible`` finds by how much.
- Random Pauli settings may have measured a string too rarely, or not at all.
- The spread between random axes grows with the value, so a draw that gives too low a
  value gives too low an error as well.

With random settings, z comes from Student's distribution, with one degree of freedom
fewer than there are draws.
"""

from typing import NamedTuple

import numpy as np

from generator.estimates.levels import errors_at
from generator.estimates.plausible import SIDES, Survey, survey
from generator.estimates.resampling import SEED
from generator.estimates.summed import Summed
from generator.states.dense import Floats


class Uncertainty(NamedTuple):
    """For each key, a row of deviations and the two ends. NaN stands for unknown."""

    deviations: Floats
    ends: Floats


def _errors(summed: Summed, found: Survey) -> Floats:
    """Return the resampled errors, corrected where they are known to be off.

    The noise that takes all r factors of a monomial at once is counted r times by the
    resamples. If k strings share that noise, the count is itself uncertain by the part
    r sqrt(2 / k), and we take off only the rest. Counted once, it is the least variance
    that there can be. Nor is an error less than the effect of one other outcome.
    """
    squared, monomials = summed.coefficients.power(2), summed.monomials
    doubt = squared @ (monomials.degrees * monomials.recounted)
    doubt *= np.sqrt(2 / found.strings)
    surplus = (squared @ monomials.recounted - doubt).clip(min=0)
    variances = np.square(summed.deviations).sum(axis=1) - surplus
    least = np.maximum(squared @ monomials.noise, found.flip**2)
    return np.asarray(np.sqrt(np.maximum(variances, least)))


def _with_norms(deviations: Floats, errors: Floats) -> Floats:
    """Return the deviations with each row rescaled to have its error as its norm.

    Where a row is too short, independent noise first makes up the missing variance.
    """
    lacking = (errors**2 - np.square(deviations).sum(axis=1)).clip(min=0)
    rows, columns = np.flatnonzero(lacking), deviations.shape[1]
    noise = np.random.default_rng(SEED).normal(size=(len(rows), columns))
    deviations = deviations.copy()
    deviations[rows] += noise * np.sqrt(lacking[rows, None] / columns)
    norms = np.linalg.norm(deviations, axis=1).clip(min=1e-300)
    return np.asarray(deviations * (errors / norms)[:, None])


def _extremes(summed: Summed) -> Floats:
    """Return how far below and above 0 each key could be, as no mean exceeds ±1."""
    rows, squares = summed.coefficients, summed.monomials.squares
    whole, fixed_sign = abs(rows) @ np.where(squares, 0.5, 1), rows @ (squares / 2)
    return np.asarray(whole[:, None] + SIDES * fixed_sign[:, None])


def _for_curvature(summed: Summed, found: Survey, z: float) -> Floats:
    """Return how far to widen each interval because the polynomial is not linear.

    This is how much further the plausible states reach than the errors allow for.

    The search takes the strings for independent, so the resamples are the better judge
    of the linear part. Past degree 2, though, the slope of the unbiased estimate can
    vanish where that of the polynomial does not, and then we trust the search.
    """
    resampled = z * np.linalg.norm(summed.deviations, axis=1)
    curved = abs(summed.coefficients) @ (summed.monomials.degrees > 2) > 0
    allowed = np.where(curved, np.minimum(found.linear, resampled), found.linear)
    return np.asarray((found.reach - allowed[:, None]).clip(min=0))


def _for_missed_strings(plain: Floats, gaps: Floats, z: float) -> Floats:
    """Return the distance d to an interval's end, from d**2 = plain**2 + z**2 gaps d.

    If the truth lies d away, the monomials that the settings missed may hold that much.
    The estimate then has the variance gaps * d beside the one that the data show.
    """
    half = z**2 * gaps / 2
    return np.asarray(half + np.hypot(half, plain))


def _for_growth(summed: Summed, errors: Floats, z: float) -> Floats:
    """Return how far to widen each interval because the error grows with the value.

    Only the side away from 0 is widened.
    """
    size = np.abs(summed.values)
    relative = z * np.minimum(errors / size.clip(min=1e-300), np.sqrt(summed.growth))
    relative = relative.clip(max=20)
    away = SIDES * summed.values[:, None] > 0
    return np.asarray(away * (size * (np.expm1(relative) - relative))[:, None])


def uncertainty(summed: Summed, level: float) -> Uncertainty:
    """Return the deviations and the intervals of the keys, without their constants."""
    z = errors_at(level)
    if summed.draws:
        from scipy.special import stdtrit  # so that given settings start without it

        z = float(stdtrit(summed.draws - 1, (1 + level) / 2))
    found = survey(summed.coefficients, summed.monomials, summed.means, z)
    errors = _errors(summed, found)
    values, plain = summed.values[:, None], z * errors[:, None]
    reach = plain + _for_curvature(summed, found, z)
    # The bias of the plausible values grows with the number of strings. With the three
    # of one qubit it is within their noise, so those values count as they are.
    unshifted = (found.strings <= 3 + 1e-9)[:, None] * SIDES * (found.ends - values)
    reach = np.maximum(reach, unshifted) + _for_growth(summed, errors, z)
    extremes = _extremes(summed)
    if summed.given is not None:
        # Where every monomial has shots, also cover the estimate for given settings.
        shown = found.reach + SIDES * (summed.given[:, None] - values)
        gaps = np.reshape(summed.gaps, (-1, 1)) * (extremes > 0)
        missed = _for_missed_strings(plain, gaps, z)
        reach = np.where(np.isnan(shown), missed, np.maximum(reach, shown))
    # There is no need to widen an interval past what any state could give.
    reach = np.maximum(plain, np.minimum(reach, extremes - SIDES * values))
    deviations, ends = _with_norms(summed.deviations, errors), values + SIDES * reach
    deviations[summed.blind] = ends[summed.blind] = np.nan
    return Uncertainty(deviations, ends)
