"""Estimate invariants from measurements in the bases X, Y and Z.

A monomial is estimated as N / D. N adds up the products of the outcomes over the tuples
of distinct shots that *fit* the monomial, which means that they measure its Pauli
strings. D counts those tuples. Given the settings, each product has the monomial as its
mean. For random settings, D is replaced by its mean over all possible draws, so a
monomial may then have no tuple at all.
"""

from dataclasses import replace
from math import perm

import numpy as np
from scipy.sparse import coo_array, csc_array, csr_array, diags_array

from generator.costs.units import spell_cost
from generator.estimates import resampling
from generator.estimates.coverage import Coverage
from generator.estimates.distinct import recipe
from generator.estimates.draws import Draws
from generator.estimates.layout import Layout
from generator.estimates.plan import Plan, size_of
from generator.estimates.request import check_cost, check_entries
from generator.estimates.summed import Means, Monomials, Summed, Task, largest, stacked
from generator.log import explain
from generator.progress import Progress
from generator.states.dense import Floats
from generator.states.measured import Indices, merged


class _Sums:
    """The sums N and D of a layout on some counts, and how resampling changes them.

    ``shares`` has each key's coefficient of each shape.
    """

    def __init__(
        self, layout: Layout, counts: Indices, shares: csr_array, progress: Progress
    ) -> None:
        self._layout, self._counts, self._shares = layout, counts, shares
        self._progress = progress
        self.entries = layout.entries(counts[:, None].astype(float))
        self._products = layout.sums(self.entries)
        self.tuples = layout.sums(self.entries, fits=True)[:, 0]
        monomials = np.arange(len(layout.owners))
        self._by_shape = csr_array((layout.coefficients, (layout.owners, monomials)))
        self.coefficients = shares @ self._by_shape
        size = len(counts) + layout.table_entries + layout.products
        self._resamples = resampling.resample_count(size)
        self._widest = max(layout.widest, len(counts))

    def values(self, divisors: Floats) -> Floats:
        """Return the estimates, with each monomial's N divided by its divisor."""
        return np.asarray(self.coefficients @ (self._products[:, 0] / divisors))

    def _all_tuples(self, changes: Floats) -> Floats:
        """Return each monomial's mean weight over all tuples, fitting or not."""
        shots, runs = int(self._counts.sum()), self._layout.runs
        total, added = np.array(float(shots)), changes.sum(axis=0)
        means = [
            recipe((r,)).total(lambda b: resampling.weighted(total, added, b[0]))
            / perm(shots, r)
            for r in (sum(run.recipe.powers) for run in runs)
        ]
        return np.repeat(means, [run.stop - run.start for run in runs], axis=0)

    def _few_shots(self) -> Floats:
        """Return, for each monomial, how much few shots understate their own spread.

        A p-th power uses up p degrees of freedom of its n shots. For p = 1, this is the
        usual n / (n - 1) of a sample's variance.
        """
        factors = []
        for run in self._layout.runs:
            shots = self.entries[run.singles(run.fits), 0]
            free = shots - np.array(run.recipe.powers)[:, None]
            factors.append((shots / free.clip(min=1)).clip(min=1).max(axis=0))
        return np.asarray(np.sqrt(np.concatenate(factors)))

    def by_shots(self, factors: Floats, *, own_settings: bool = False) -> Floats:
        """Return the deviations from resampling the shots, each N times its factor.

        Each tuple is taken relative to the mean of the tuples that the estimate is a
        mean of. So weights that merely add or remove tuples change nothing.
        ``own_settings`` says that each shot drew its own setting.
        """
        layout = self._layout
        if not own_settings:
            factors = factors * self._few_shots()
        by_shape = self._by_shape @ diags_array(factors)
        means = self._products / np.maximum(self.tuples, 1)[:, None]

        def effect(changes: Floats) -> Floats:
            entries = layout.entries(changes)
            for size, part in layout.of_size.items():
                both = self.entries[part], entries[part]
                entries[part] = resampling.weighted(*both, size)
            if own_settings:
                centre = self._products * self._all_tuples(changes)
            else:
                centre = means * layout.sums(entries, fits=True)
            own = by_shape @ (layout.sums(entries) - centre)
            return np.asarray(self._shares @ own)

        count = min(self._resamples, len(self._counts))
        explain(f"errors from {count} resamples of the shots")
        slices = resampling.batches(count, self._widest, self._progress)
        return resampling.by_shots(effect, self._counts, count, slices)

    def by_settings(
        self, draws: Draws, by_setting: coo_array, factors: Floats
    ) -> Floats:
        """Return the deviations of a jackknife over settings, scaled for each shape.

        ``by_setting`` has each row's shots in each setting.
        """
        layout = self._layout
        groups = resampling.jackknife_groups(len(draws.totals), self._resamples)
        means = draws.mean_tuples_without(layout.plan.shapes, groups)
        explain(f"and from a jackknife over {means.shape[1]} groups of settings")
        places = by_setting.row, groups[by_setting.col]
        left_out, parts = csc_array((by_setting.data, places)), []
        combine = self._shares @ diags_array(factors)
        for some in resampling.batches(means.shape[1], self._widest, self._progress):
            entries = self.entries - layout.entries(left_out[:, some].toarray())
            by_shape = self._by_shape @ layout.sums(entries)
            parts.append(combine @ (by_shape / means[:, some]))
        return resampling.jackknife(np.hstack(parts))

    def strings(self) -> tuple[Means, Floats]:
        """Return the mean of each Pauli string, and the variance of one of its shots.

        A string has the number of the entry that holds its sum. The variance of a shot
        is that after one more outcome of each kind, as in Laplace's rule of succession.
        """
        layout, entries = self._layout, self.entries[:, 0]
        sums = entries[layout.of_size[1]]
        shots, squares = np.ones((2, len(sums)))
        for run in layout.runs:
            own, fits = run.singles(run.products), run.singles(run.fits)
            shots[own] = entries[fits].clip(min=1)
            doubles = run.singles(run.products, 2) if layout.plan.corrects else fits
            squares[own] = entries[doubles]
        means, squares = sums / shots, squares / shots
        variances = (squares - means**2).clip(min=0) / shots
        return Means(means, variances, 1 / shots), squares - (sums / (shots + 2)) ** 2

    def summed(self, divisors: Floats, deviations: Floats) -> Summed:
        """Return the estimates with these divisors, and what their intervals need."""
        means, spreads = self.strings()
        factors, squares, noise, degrees = [], [], [], []
        for run in self._layout.runs:
            powers, ones = run.recipe.powers, np.ones(run.stop - run.start, dtype=int)
            factors.append(np.repeat(run.singles(run.products), powers, axis=0))
            squares.append(ones * run.recipe.is_square)
            noise.append(run.recipe.orders * spreads[factors[-1]].prod(axis=0))
            degrees.append(ones * sum(powers))
        least = np.concatenate(noise) * self.tuples.clip(min=0) / divisors**2
        recounted = least * (np.concatenate(degrees) - 1)
        return Summed(
            values=self.values(divisors),
            deviations=deviations,
            coefficients=self.coefficients,
            monomials=Monomials(
                stacked(factors), np.concatenate(squares), least, recounted
            ),
            means=means,
        )


def _drawn(
    sums: _Sums,
    layout: Layout,
    task: Task,
    draws: Draws,
    cell_of_row: Indices,
    mean_tuples: Floats,
) -> Summed:
    """Return the estimates for settings that were drawn at random."""
    divisors = mean_tuples[layout.owners]
    if draws.per == "shot":
        return sums.summed(divisors, sums.by_shots(1 / divisors, own_settings=True))
    by_setting = coo_array((task.data.counts * 1.0, (cell_of_row, draws.of_row)))
    unseen = draws.unseen(task.shapes)
    within = sums.by_shots(np.sqrt(1 - unseen)[layout.owners] / divisors)
    between = sums.by_settings(draws, by_setting, np.sqrt(unseen))
    summed = sums.summed(divisors, np.hstack([within, between]))
    # The jackknife counts only once the tuples that lie within one setting.
    recounted = summed.monomials.recounted * (1 - unseen)[layout.owners]
    return replace(
        summed,
        monomials=summed.monomials._replace(recounted=recounted),
        draws=len(draws.totals) if unseen.any() else None,
    )


def add_up(task: Task, draws: Draws | None) -> Summed:
    """Estimate the keys of a task. Without ``draws``, the settings are fixed."""
    plan = Plan(task.shapes, task.outcome_values[list(task.qubits)])
    cells, cell_of_row = merged(task.data, task.used)
    entries, cost = size_of(plan, len(cells.counts))
    explain(f"sums over distinct shots, with their errors: about {spell_cost(cost)}")
    check_entries(entries, task.no_limit)
    check_cost(cost, task.no_limit)
    mean_tuples = draws.mean_tuples(task.shapes) if draws else None
    layout = Layout(plan, cells, task.progress)
    sums = _Sums(layout, cells.counts, task.shares, task.progress)
    coverage = Coverage(layout, sums.entries[:, 0], sums.tuples)
    if not draws or mean_tuples is None:
        coverage.require(task.qubits, task.data.n)
        return sums.summed(sums.tuples, sums.by_shots(1 / sums.tuples))
    summed = _drawn(sums, layout, task, draws, cell_of_row, mean_tuples)
    missed = coverage.missed
    marks = abs(sums.coefficients)
    gaps = draws.relative_variances(task.shapes)[layout.owners]
    return replace(
        summed,
        given=sums.values(np.where(missed, np.nan, sums.tuples)),
        gaps=largest(marks, gaps),
        blind=(marks @ missed > 0) & (marks @ ~missed == 0),
    )
