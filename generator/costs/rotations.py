"""The estimated time of each step in comparing states under local unitaries."""

from generator.costs.units import MICROSECOND, MILLISECOND, SECOND, Cost

SEARCH = 4 * SECOND  # for rotations; on one or two qubits, for each order of them
LONGER = 20  # `no_limit` multiplies by this the allowances of searches that never end

# The complete search on one or two qubits

LEVEL = 1 * MILLISECOND  # the calls of one halving of the cells, however few they are
CELL = 10 * MICROSECOND  # the best fit at the centre of one cell

# The search on more qubits, and the shares of `SEARCH` that come before any witness

BRIEF_ORDERS = 1 / 2  # for a first try in each order of the qubits
BRIEF_STARTS = 1 / 16  # for further random starts


def order(n: int) -> Cost:
    """Return the time to compare the sizes of all blocks, as one qubit is placed."""
    return float(10 * MICROSECOND * n + 20 * 2**n)


def sweep(n: int, entries: int) -> Cost:
    """Return the time to refit each qubit once, on arrays of so many entries."""
    return n * (150 * MICROSECOND + 5 * entries)


def descent_step(n: int, entries: int) -> Cost:
    """Return the time of one step of the descent to the nearest fit."""
    return 5 * sweep(n, entries)


def trees(n: int) -> Cost:
    """Return the time to choose axes for each qubit of two states."""
    return sweep(n, 4**n)


# The search for a witness

GUESSES = 0.5 * SECOND  # for the random diagrams of one degree
DRAW = 200 * MICROSECOND  # to draw one of them
IMAGES = 12 * SECOND  # for adding up the images of those that look promising
TRIAL = 6  # a diagram's two values with their bounds take as long as so many values
