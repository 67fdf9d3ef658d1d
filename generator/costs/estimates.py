"""The estimated time for estimating invariants from measurements."""

from generator.costs.units import MICROSECOND, SECOND, Cost

MAX_ESTIMATE = 120 * SECOND


def roughly(terms: int, degree: int) -> Cost:
    """Return a rough time for a whole estimate, so that a refusal can come early."""
    return 200 * terms * degree**3


def layout(rows: int, entries: int, terms: int, blocks: int) -> Cost:
    """Return the time to sort the shots into tables, and to index those tables."""
    return 40 * rows + 110 * entries + 150 * terms + 25 * MICROSECOND * blocks


def resample(rows: int, entries: int, products: int) -> Cost:
    """Return the time to repeat the estimate once, with new weights for the shots."""
    return 12 * rows + 1.2 * entries + 5 * products


def axis_sums(settings: int, outcomes: int, terms: int, products: int) -> Cost:
    """Return the time to estimate one form from measurements along random axes."""
    return 2 * outcomes + terms * settings * (0.3 + 3 * products) + 1000 * terms
