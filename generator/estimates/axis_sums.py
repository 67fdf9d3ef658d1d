"""Estimate invariants from measurements along uniformly random axes.

If qubit i is measured along the unit vector n_i with the outcome z_i, the product of
3 z_i n_i[w_i] over the support of a Pauli string w has the mean x_w. We call the mean
of that product over the shots of one setting its *snapshot* of w. Snapshots of two
settings are independent, so they take the place that shots have in ``distinct``.

At degree 2, two shots of one setting give an estimate too: 3**k times the product of
their parities on the k qubits (Brydges and others, arXiv:1806.05747). The two estimates
are mixed with a weight that does not depend on the outcomes, so the mix has no bias.
"""

from functools import cached_property, reduce
from math import perm
from operator import mul
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from generator.algebra.sizes import plural
from generator.costs import estimates as costs
from generator.costs.units import spell_cost
from generator.errors import InputError
from generator.estimates import resampling
from generator.estimates.distinct import Block, recipe
from generator.estimates.request import check_cost, check_entries
from generator.estimates.shapes import Shape, Support
from generator.estimates.summed import Means, Monomials, Summed, Task, largest, stacked
from generator.log import explain
from generator.states.dense import Floats
from generator.states.measured import Indices

_FOURTH_MOMENT = 9 / 5  # the mean of (3 n[w]**2)**2 over the sphere
_CHUNK = 1 << 15  # numbers in one array operation, which then stay in the cache


def _axis_products(axes: Floats) -> Floats:
    """Return the products of 3 n_i[w_i], indexed by the string w and the setting."""
    products = np.ones((1, len(axes)))
    for qubit in np.moveaxis(axes, 0, -1):
        products = (products[:, None] * (3 * qubit)).reshape(-1, len(axes))
    return products


class Snapshots:
    """The snapshots of the 3**k strings on one support, numbered in base 3.

    They are held as two factors, for the first and the second half of the qubits, since
    a table of them all would not fit in memory.
    """

    def __init__(
        self, outcomes: dict[int, Floats], axes: Floats, support: Support
    ) -> None:
        parities = reduce(mul, (outcomes[qubit] for qubit in support))
        self.weight, (self.settings, self.shots) = len(support), parities.shape
        self.parities, self.squares = parities.mean(axis=1), (parities**2).mean(axis=1)
        first, second = np.array_split(axes[:, list(support)], 2, axis=1)
        self._first = _axis_products(first) * self.parities
        self._second = _axis_products(second)

    def __getitem__(self, strings: Indices) -> Floats:
        first, second = np.divmod(strings, len(self._second))
        return np.asarray(self._first[first] * self._second[second])

    @cached_property
    def _totals(self) -> Floats:
        return np.asarray(self._first @ self._second.T)

    @cached_property
    def means(self) -> Means:
        """The mean of each snapshot over the settings, with its variance.

        Shots that share a setting vary at least as much as single shots would, so the
        variance is never taken below theirs.
        """
        values = self._totals.ravel() / self.settings
        squares = (self._first**2 @ self._second.T**2).ravel() / self.settings
        of_single_shots = (3**self.weight - 1) / self.shots
        variances = np.maximum(squares - values**2, of_single_shots) / self.settings
        return Means(values, variances, np.zeros_like(values))

    def across(self) -> tuple[float, Floats]:
        """Estimate the sum of x_w**2 on the support, from pairs of distinct settings.

        Also return that estimate with each setting left out in turn, for the jackknife.
        """
        with_all = (self._first * (self._totals @ self._second)).sum(axis=0)
        with_others = with_all - 9**self.weight * self.parities**2
        total, count = with_others.sum(), self.settings
        return total / perm(count, 2), (total - 2 * with_others) / perm(count - 1, 2)

    def within(self) -> tuple[float, Floats]:
        """Return what ``across`` does, but from pairs of shots within a setting."""
        pairs = (self.shots * self.parities**2 - self.squares) / (self.shots - 1)
        each = 3**self.weight * pairs
        return each.mean(), (each.sum() - each) / (self.settings - 1)


def _within_share(weight: int, settings: int, shots: int) -> float:
    """Return the weight to give the estimate from pairs of shots within a setting.

    It is the best weight for a pure product state, which has the most spread between
    settings that a value of 1 can have. Pairs of settings double that spread, but there
    are many more of them than of pairs within one setting.
    """
    if shots == 1:
        return 0.0
    spread = (_FOURTH_MOMENT**weight - 1) / settings
    within = 2 * 9**weight / (settings * perm(shots, 2))
    across = 2 * 27**weight / (perm(settings, 2) * shots**2)
    return float(min(1, (2 * spread + across) / (spread + within + across)))


class _Part(NamedTuple):
    """The estimate of one shape, and its values with each setting left out in turn.

    ``across`` is the weight that tuples of distinct settings have in it. ``within`` is
    the least variance of the other tuples, for one monomial.
    """

    value: float
    without_each: Floats
    across: float = 1.0
    within: float = 0.0


def _pairs(own: Snapshots) -> _Part:
    """Estimate the sum of x_w**2 on a support, mixing ``across`` and ``within``."""
    count, shots = own.settings, own.shots
    share = _within_share(own.weight, count, shots)
    if not share:
        return _Part(*own.across())
    (across, across_without), (within, within_without) = own.across(), own.within()
    value = (1 - share) * across + share * within
    without = (1 - share) * across_without + share * within_without
    spreads = own.squares - (own.parities * shots / (shots + 2)) ** 2
    noise = 2 * 3**own.weight * np.mean(spreads**2) / (count * perm(shots, 2))
    return _Part(value, without, 1 - share, share**2 * noise)


def _tuples(
    shape: Shape, snapshots: list[Snapshots], strings: Indices, signs: Floats
) -> _Part:
    """Estimate a shape of any degree, as a mean over tuples of distinct settings."""
    count, own = snapshots[0].settings, recipe(shape.recipe.powers)  # nothing clashes
    sums, step = np.zeros(count + 1), max(1, _CHUNK // count)
    for start in range(0, len(signs), step):
        some = slice(start, start + step)
        factors = [each[row[some]] for each, row in zip(snapshots, strings)]
        products: dict[Block, Floats] = {}
        for block in own.blocks:  # sorted, so each follows the one with a factor less
            k = int(np.flatnonzero(block)[-1])
            rest = (*block[:k], block[k] - 1, *block[k + 1 :])
            products[block] = products[rest] * factors[k] if any(rest) else factors[k]
        totals = {b: p.sum(axis=1, keepdims=True) for b, p in products.items()}
        without = {block: totals[block] - products[block] for block in own.blocks}
        sums[:1] += signs[some] @ own.total(totals.__getitem__)
        sums[1:] += signs[some] @ own.total(without.__getitem__)
    r = shape.degree
    return _Part(sums[0] / float(perm(count, r)), sums[1:] / float(perm(count - 1, r)))


def _supports(shape: Shape) -> list[Support]:
    return [
        tuple(qubit for qubit, digit in zip(shape.support, string) if digit != "0")
        for string in shape.strings
    ]


def _numbered(words: Indices, string: str) -> Indices:
    """Return the numbers that ``Snapshots`` gives to the relabellings of a string."""
    numbers = np.zeros_like(words)
    for place in (
        len(string) - 1 - k for k, digit in enumerate(string) if digit != "0"
    ):
        numbers = 3 * numbers + (words // 4**place) % 4 - 1
    return numbers


def _check(task: Task, settings: int) -> None:
    """Raise InputError if there are too few settings, or the work is past a limit."""
    shapes, degree = task.shapes, max(shape.degree for shape in task.shapes)
    if settings <= degree:
        raise InputError(
            f"a value and an error of degree {degree} need at least {degree + 1} "
            f"settings of random axes, but the data have {plural(settings, 'setting')}"
        )
    cost = sum(
        costs.axis_sums(
            settings,
            task.data.shots * len(shape.support) * len(shape.strings),
            shape.form.relabellings,
            recipe(shape.recipe.powers).products * (shape.degree > 2),
        )
        for shape in shapes
    )
    explain(f"sums over distinct settings, with their errors: about {spell_cost(cost)}")
    half = (max(len(shape.support) for shape in shapes) + 1) // 2
    check_entries(3 * 3**half * settings, task.no_limit)
    check_cost(cost, task.no_limit)


def add_up(task: Task, all_axes: Floats) -> Summed:
    """Estimate the keys of a task, from measurements along these axes."""
    count, qubits = len(all_axes), list(task.qubits)
    _check(task, count)
    axes, used = all_axes[:, qubits], set(task.used)
    outcomes = {
        k: task.outcome_values[q, task.data.outcomes[:, q]].reshape(count, -1)
        for k, q in enumerate(qubits)
        if q in used
    }
    groups = resampling.jackknife_groups(count, resampling.MOST_RESAMPLES)
    means: list[Means] = []
    first_string: dict[Support, int] = {}
    strings_so_far = 0
    values, deviations, coefficients, monomials, growth = [], [], [], [], []
    for shape in task.progress(task.shapes, desc="summing over settings"):
        supports, powers = _supports(shape), shape.recipe.powers
        known = {each: Snapshots(outcomes, axes, each) for each in set(supports)}
        for support in sorted(known.keys() - first_string.keys()):
            first_string[support] = strings_so_far
            strings_so_far += 3 ** len(support)
            means.append(known[support].means)
        snapshots = [known[each] for each in supports]
        words, signs = shape.monomials(shape.support)
        strings = np.array(list(map(_numbered, words, shape.strings)))
        if shape.degree == 2:
            part = _pairs(*snapshots)
        else:
            part = _tuples(shape, snapshots, strings, signs)
        values.append(part.value)
        deviations.append(np.bincount(groups, resampling.jackknife(part.without_each)))
        coefficients.append(signs)

        noise = part.across**2 * shape.recipe.orders * count**shape.degree
        noise /= perm(count, shape.degree)
        for each, row, power in zip(snapshots, strings, powers):
            noise = noise * each.means.variances[row] ** power
        numbers = strings + np.array([[first_string[each]] for each in supports])
        monomials.append(
            Monomials(
                np.repeat(numbers, powers, axis=0),
                np.full(len(signs), shape.recipe.is_square),
                np.asarray(noise + part.within),
                np.asarray(noise * (shape.degree - 1)),
            )
        )
        spreads = [(_FOURTH_MOMENT ** len(each) - 1) ** 0.5 for each in supports]
        growth.append((np.dot(spreads, powers) * (1 + part.across) / 2) ** 2 / count)

    factors, *others = zip(*monomials)
    starts = np.cumsum([0, *map(len, coefficients)])
    by_shape = csr_array((np.concatenate(coefficients), np.arange(starts[-1]), starts))
    return Summed(
        values=task.shares @ np.array(values),
        deviations=task.shares @ np.array(deviations),
        coefficients=task.shares @ by_shape,
        monomials=Monomials(stacked(factors), *map(np.concatenate, others)),
        means=Means(*map(np.concatenate, zip(*means))),
        draws=count,
        growth=largest(task.shares.sign(), np.array(growth)),
    )
