"""The warnings that go with some estimates."""

from collections.abc import Iterator, Sequence

from generator.algebra.forms import is_odd
from generator.errors import excerpt
from generator.estimates.axis_order import wrong_axes
from generator.estimates.bit_order import signalling
from generator.estimates.draws import Draws
from generator.estimates.estimator import Found
from generator.estimates.possible import impossible, too_high
from generator.estimates.request import Sums
from generator.estimates.result import TOO_THIN, Estimates
from generator.estimates.uniformity import axes_not_uniform, not_uniform
from generator.spelling import option
from generator.states.dense import Floats
from generator.states.measured import Measurements
from generator.states.projections import AssumedSign
from generator.values.long_labels import is_label
from generator.values.quantities import NOT_THE_ROOF

_FAR = 3  # times the reach of an interval, so about six errors


def _some(keys: Sequence[str]) -> str:
    return excerpt(keys[0]) + f" and {len(keys) - 1:,} more" * (len(keys) > 1)


def of_data(
    data: Measurements,
    used: Sequence[int],
    outcome_values: Floats,
    draws: Draws | None,
    reversed_outcomes: bool,
) -> list[str]:
    """Return the warnings about the counts themselves, given the ``used`` qubits."""
    doubts = [no_state := impossible(data, used, outcome_values)]
    if used and data.axes is not None:
        doubts.append(axes_not_uniform(data.axes, used))
        if not any(doubts):  # either fault would set off this test too
            doubts.append(wrong_axes(data, data.axes, used, outcome_values))
    elif used:
        turned, explained = reversed_outcomes, bool(no_state)
        doubts += [
            signalling(data, used, reversed_outcomes=turned, explained=explained),
            not_uniform(data, draws, used) if draws else None,
        ]
    return list(filter(None, doubts))


def of_purity(found: Estimates, qubits: Sequence[int]) -> Iterator[str]:
    """Yield a warning if the estimated purity is far above 1.

    This covers sets of qubits that are too large for ``impossible`` to test.
    """
    if (purity := found.values.get("purity", 0)) > 1:
        reach = max(purity - found.intervals["purity"][0], 2 * found.errors["purity"])
        if purity - _FAR * reach > 1:
            yield too_high(qubits, purity)


def of_tangle(purity: Found | None) -> Iterator[str]:
    """Yield a warning about the tangle, unless the counts agree with a pure state."""
    if purity is None:
        yield (
            f"the counts do not show that the state is pure. If it is not, "
            f"{NOT_THE_ROOF}"
        )
        return
    [value], [(_, high)] = purity.values, purity.ends
    if value + 2 * (high - value) < 1:  # about four errors
        yield f"the state is mixed, with the purity {value:.2g}, so {NOT_THE_ROOF}"


def of_values(found: Estimates, sums: Sums, data: Measurements) -> Iterator[str]:
    """Yield warnings for values that lack an error or depend on a guessed sign of Y."""
    if found.too_thin:
        yield (
            f"there is no error and no interval for {_some(found.too_thin)}: "
            f"{TOO_THIN}. Such a value says nothing about the state; take more shots"
        )
    if any(isinstance(note, AssumedSign) for note in data.notes):
        # Negating Y on every qubit negates each odd row.
        signed = [
            key
            for key, summands in sums.items()
            if any(sum(map(is_odd, form.rows)) % 2 for _, form in summands)
        ]
        if signed:
            what = "sign" if is_label(signed[0]) else "value"
            yield (
                f"the {what} of {_some(signed)} depends on whether R or L is the "
                f"eigenvalue +1 of Y, on which laboratories disagree. R is taken; "
                f"{option('plus_y', 'R')} or {option('plus_y', 'L')} settles it"
            )
