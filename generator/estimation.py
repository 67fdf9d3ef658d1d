"""``estimate`` and its stages: read the data, plan the sums, add up, check the data."""

import os
import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from os import PathLike
from typing import Any

import numpy as np

from generator.algebra.degrees import Degrees
from generator.algebra.qubits import check_qubits
from generator.algebra.rings.all_states import Ring
from generator.algebra.rings.choice import ring_of
from generator.algebra.rings.groups import UNITARY
from generator.algebra.selection import Selection
from generator.algebra.sizes import plural
from generator.errors import InputError, InputWarning, caller_level
from generator.estimates import doubts
from generator.estimates.draws import chosen_draws
from generator.estimates.entropies import Entry
from generator.estimates.estimator import Found, estimate_sums
from generator.estimates.levels import LEVEL, check_level, errors_at
from generator.estimates.quantities import QuantitySums, quantity_sums
from generator.estimates.readout import outcome_values
from generator.estimates.request import Sums, check_covariance, form_sums, purity_sums
from generator.estimates.result import Estimates
from generator.formulas.definitions import Definitions, wants_quantities
from generator.progress import Progress, silent
from generator.readers.conversion import as_state
from generator.readers.counts.reading import measurements
from generator.readers.loading import named_errors
from generator.readers.measurements import BareCountsError, MeasurementsError
from generator.reports.plots import check_plot, plot_estimates
from generator.spelling import option
from generator.states.dense import Floats, State
from generator.states.marginals import marginal
from generator.states.measured import Measurements, settings_on, with_notes
from generator.values.evaluation import check_forms_request, evaluate, on_state
from generator.values.legend import all_diagrams
from generator.values.quantities import ask_of_input
from generator.values.rounding import without_dust


@dataclass(frozen=True, kw_only=True)
class _Request:
    """What to estimate, and how. It applies to a target experiment too."""

    sums: Sums
    quantities: QuantitySums | None  # None if the request is for labels
    ring: Ring
    random: bool
    drawn_per: str | None
    reversed_outcomes: bool
    level: float
    no_limit: bool
    progress: Progress

    @property
    def keys(self) -> list[str]:
        """The keys of the results."""
        return list(self.quantities.asked.keys if self.quantities else self.sums)

    def of_state(self, state: State) -> dict[str, float]:
        """Return the true values of the keys on a state."""
        if self.quantities:
            return on_state(state, self.quantities.asked, no_limit=self.no_limit)
        exact = evaluate(
            state,
            select=self.keys,
            symmetric=self.ring.symmetric,
            no_limit=self.no_limit,
        )
        return without_dust(state, exact, symmetric=self.ring.symmetric)

    def of_counts(
        self, data: Measurements, qubits: Sequence[int], outcomes: Floats, whose: str
    ) -> Estimates:
        """Return the estimates on some qubits. Each warning starts with ``whose``."""
        draws = chosen_draws(data, self.random, self.drawn_per)

        def add_up(sums: Sums) -> Found:
            options = self.level, self.no_limit, self.progress
            return estimate_sums(sums, data, qubits, outcomes, draws, *options)

        found = add_up(self.sums)
        rows = map(Entry, found.values, found.deviations, found.ends)
        entries = dict(zip(self.sums, rows))
        notes = [*data.notes, *([str(draws)] if draws else [])]
        undefined: dict[str, str] = {}
        sums, names = self.sums, self.quantities.asked.names if self.quantities else ()
        if self.quantities:
            z, sums = errors_at(self.level), self.quantities.forms_by_key()
            entries, undefined, more = self.quantities.results(entries, z)
            notes += more
        result = Estimates(
            n=len(qubits),
            shots=data.shots,
            settings=settings_on(data, qubits),
            values={key: each.value for key, each in entries.items()},
            intervals={key: tuple(each.ends) for key, each in entries.items()},
            level=self.level,
            deviations=np.array([each.deviations for each in entries.values()]),
            symmetric=self.ring.symmetric,
            unitary=self.ring.group == UNITARY or all_diagrams(entries),
            undefined=undefined,
            notes=tuple(notes),
        )
        faults = doubts.of_data(
            data, found.used, outcomes, draws, self.reversed_outcomes
        )
        if not faults and "purity" in names:
            faults += doubts.of_purity(result, qubits)
        if "tangle" in names:
            purity = None
            with suppress(InputError):  # the tangle needs fewer settings than this
                purity = add_up(purity_sums(len(qubits), ["purity"], False))
            faults += doubts.of_tangle(purity)
        for doubt in (*faults, *doubts.of_values(result, sums, data)):
            warnings.warn(whose + doubt, InputWarning, stacklevel=caller_level())
        return result


def _read_target(target: Any, **order: Any) -> State | Measurements | Estimates:
    """Read the target as a state or as counts. Counts get the options in ``order``."""
    if isinstance(target, Measurements | Estimates):
        return target
    if isinstance(target, str) and os.path.isfile(target):  # as ``data`` may be
        with suppress(InputError):
            return measurements(target, **order)
    try:
        return as_state(target)
    except BareCountsError:
        raise
    except MeasurementsError:
        return measurements(target, **order)


def _target_qubits(size: int, n: int, qubits: Sequence[int]) -> Sequence[int]:
    """Return which qubits of the target to keep.

    The target must hold either all n measured qubits, or just the kept ones.
    """
    if size not in (n, len(qubits)):
        kept = f", of which {option('on', ...)} keeps {len(qubits)}" * (len(qubits) < n)
        raise InputError(
            f"the target has {plural(size, 'qubit')}, but the measurements have "
            f"{n}{kept}"
        )
    return qubits if size == n else range(size)


def _beside(found: Estimates, other: Estimates) -> Estimates:
    """Return ``found`` with a second experiment as its target, and a note on both."""
    found = replace(found, target=other.values, measured_target=other)
    z, distances = errors_at(found.level), (found.distances or {}).values()
    noisy = sum(error > 0 for error in found.errors.values())
    beyond = sum(abs(distance) > z for distance in distances)
    summary = (
        f"the two experiments are over {z:.3g} errors apart in {beyond:,} of "
        f"{plural(noisy, 'value')}; for one state, chance alone gives up to "
        f"{(1 - found.level) * noisy:.2g} on average"
    )
    return replace(found, notes=(*found.notes, summary))


def estimate(
    data: Any,
    r: Degrees | None = None,
    *,
    select: Selection | None = None,
    quantity: str | Iterable[str] | None = None,
    define: Definitions | None = None,
    cut: int | Iterable[int] | None = None,
    on: Iterable[int] | None = None,
    fundamental: bool = False,
    symmetric: bool = False,
    unitary: bool = False,
    random: bool = False,
    drawn_per: str | None = None,
    readout: Any = None,
    endian: str | None = None,
    reversed_outcomes: bool = False,
    plus_y: str | None = None,
    level: float = LEVEL,
    target: Any = None,
    plot: str | PathLike[str] | None = None,
    covariance: bool = False,
    no_limit: bool = False,
    progress: Progress = silent,
) -> Estimates:
    """Estimate invariants from measurements, without bias and with intervals.

    Parameters
    ----------
    data
        Anything that ``measurements`` takes, or what it returns.
    r, select, quantity, define, cut, on, fundamental, symmetric, unitary
        What to estimate, as for ``evaluate``.
    random
        The settings were drawn uniformly at random, as in classical shadows, and need
        not cover every Pauli string. The errors then count that draw too. Measurements
        along other axes than X, Y and Z need this.
    drawn_per
        With ``random``: ``"shot"`` if each shot drew its own setting, or ``"setting"``
        if a draw served several. By default the counts tell.
    readout
        The chances of reading 0 as 1 and 1 as 0: one pair for all the measured qubits,
        or one for each.
    endian, reversed_outcomes, plus_y
        As for ``measurements``.
    level
        The chance with which each interval is to hold the true value.
    target
        What to compare the estimates with: a state, as ``as_state`` takes it, or a
        second experiment. It holds all the measured qubits, or just those of ``on``.
        The options above hold for a second experiment too. If it needs others, give
        what ``measurements`` or ``estimate`` returns for it.
    plot
        A file to draw the result in, such as a PNG or a PDF. It needs matplotlib.
    covariance
        Say that the whole covariance matrix will be needed. More than 2,000 values are
        then refused before the work starts.
    no_limit
        Lift the limits on time and memory.
    progress
        Wraps long loops, as ``tqdm.tqdm`` does.

    Returns
    -------
    Estimates
        The ``values``, with their ``errors``, ``intervals`` and ``covariance``.

    References
    ----------
    .. [1] W. Hoeffding, "A class of statistics with asymptotically normal
       distribution", Ann. Math. Statist. 19, 293 (1948).
    .. [2] H.-Y. Huang, R. Kueng and J. Preskill, "Predicting many properties of a
       quantum system from very few measurements", arXiv:2002.08953.

    Examples
    --------
    >>> counts = {"X": {"0": 75, "1": 25}, "Y": {"0": 45, "1": 55}, "Z": {"0": 100}}
    >>> found = estimate(counts, 2)
    >>> round(found.values["11"], 4), round(found.errors["11"], 1)
    (1.2424, 0.1)
    >>> [round(end, 1) for end in found.intervals["11"]]
    [1.0, 1.4]
    """
    has_quantities = wants_quantities(r, select, quantity, define, cut, fundamental)
    if not has_quantities:
        check_forms_request(r, select, fundamental)
    level = check_level(level)
    if plot is not None:
        check_plot(plot)
    order: dict[str, Any] = {"endian": endian, "reversed_outcomes": reversed_outcomes}
    data = measurements(data, **order, plus_y=plus_y)
    qubits = tuple(range(data.n)) if on is None else check_qubits(on, data.n)
    outcomes = outcome_values(readout, data.n)
    quantities = None
    if has_quantities:
        asked = ask_of_input(quantity, define, cut, data.n, qubits, unitary, no_limit)
        quantities = quantity_sums(asked, no_limit)
        sums, ring = quantities.sums, Ring()  # as no key is a label
    else:
        ring = ring_of(symmetric=symmetric, unitary=unitary)
        sums = form_sums(len(qubits), r, select, fundamental, ring, no_limit, progress)
    request = _Request(
        sums=sums,
        quantities=quantities,
        ring=ring,
        random=random,
        drawn_per=drawn_per,
        reversed_outcomes=reversed_outcomes,
        level=level,
        no_limit=no_limit,
        progress=progress,
    )
    if covariance:
        check_covariance(len(request.keys), no_limit)

    exact = None
    if target is not None:
        target = _read_target(target, **order, plus_y=plus_y)
        kept = _target_qubits(target.n, data.n, qubits)
        if isinstance(target, Measurements):
            own = outcomes if target.n == data.n else outcomes[list(qubits)]
            if readout is not None:
                same = f"{option('readout', ...)} is taken to hold for these counts too"
                target = with_notes(target, [same])
            with named_errors("the target"):
                target = request.of_counts(target, kept, own, "the target: ")
        elif not isinstance(target, Estimates):
            exact = request.of_state(marginal(target, kept))
        elif (list(target.values), target.level, target.symmetric) != (
            request.keys,
            level,
            symmetric,
        ):
            raise InputError(
                "the target holds the estimates of another request or level"
            )

    result = request.of_counts(data, qubits, outcomes, "")
    if isinstance(target, Estimates):
        result = _beside(result, target)
    elif exact is not None:
        result = replace(result, target=exact)
    if plot is not None:
        plot_estimates(result, plot)
    return result
