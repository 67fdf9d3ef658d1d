"""The estimated time of each step in a search through one stabilizer group."""

from collections.abc import Sequence

from generator.costs.units import MICROSECOND, MILLISECOND, SECOND, Cost

# Sifting: finding the invertible maps in a linear space of local maps

MAX_SIFTING = 2 * SECOND  # for one space
MAX_IMAGE_SYSTEMS = 100 * SECOND  # for the spaces of all the images of one form
FITTING = 100 * MILLISECOND  # to tell whether some generators fit into another code
NEARBY_SIFTING = 10 * MILLISECOND  # for a shortcut that may fail
_OPERATION = 100  # on a long integer, within a loop in Python


def linear_system(rows: Sequence[str]) -> Cost:
    """Return the time to set up and solve the linear system of a form."""
    touched = sum(1 for row in rows if row.strip("0"))
    return MICROSECOND * (60 + 3 * len(rows) + 8 * touched) + 300 * touched**2


def propagation(dimension: int, qubits: int, n: int) -> Cost:
    """Return the time to find which maps a space still allows on some of n qubits."""
    return _OPERATION * (200 + (dimension + 8) * (4 + qubits / 2 + n / 20))


def imposing(equations: int, dimension: int) -> Cost:
    """Return the time to restrict a space by some further equations."""
    return _OPERATION * equations * dimension


def splitting(dimension: int) -> Cost:
    """Return the time to split a space into parts that share no qubit."""
    return _OPERATION * dimension**2 / 8


def enumeration(dimension: int, qubits: int) -> Cost:
    """Return the time to try all the maps of a space at once, with one bit for each."""
    return _OPERATION * 4 * qubits * (1 + dimension) * (1 + (1 << dimension) / 16_000)


# Listing the stabilizers of low weight

MAX_LOW_WEIGHT = 6 * SECOND  # for all the searches in one code
# `evaluate` gets twice as long, so that it can repeat any witness of `compare`.
MAX_LOW_WEIGHT_SUMS = 2 * MAX_LOW_WEIGHT
QUICK_INFORMATION_SETS = 150 * MILLISECOND  # up to here, no other method is considered
SAMPLING_SHARE = 0.85  # of the work that is left may go into finding sparse checks
SYNDROME_SHARE = 0.5  # of the time of information sets may go into trying syndromes
STRING = 3 * MICROSECOND  # to weigh, store and sort one Pauli string in Python
_ENTRY = 3  # one operation on 64 bits in NumPy


def information_set(generators: int, n: int) -> Cost:
    """Return the time of one Gaussian elimination, with the qubits in a new order."""
    return 90 * generators * (generators + n // 2)


def weighing(strings: int) -> Cost:
    """Return the time to count the letters that some strings have on 32 qubits."""
    return 12 * MICROSECOND + 3 * _ENTRY * strings


def information_sets(strings: int, n: int) -> Cost:
    """Return the time to weigh some strings. Most are too heavy within 96 qubits."""
    return 3.5 * _ENTRY * min(strings * min((n + 31) // 32, 3), 10**100)


def overlaps(pieces: int) -> Cost:
    """Return the time to compare one string with a list of so many 64-bit pieces."""
    return 10 * STRING + _ENTRY * pieces


def syndromes(choices: int, pieces: int) -> Cost:
    """Return the time to try some next letters, with syndromes of so many pieces."""
    return 90 * MICROSECOND + _ENTRY * choices * (6 + 3 * pieces)


def extending(strings: int, letters: int) -> Cost:
    """Return the time to add a letter to each of some unfinished strings."""
    return 5 * _ENTRY * strings * letters


def disjoint_products(others: int) -> Cost:
    """Return the time to multiply one string by each of some others."""
    return STRING + 300 * others


# Counting tuples of those stabilizers


def overlapping(strings: int, qubits: int) -> Cost:
    """Return the time to find how far some strings overlap the qubits of a tuple."""
    return 40 * MICROSECOND + 3 * strings * (qubits + 2)


def sorting_rows(tuples: int, width: int) -> Cost:
    """Return the time to sort the rows of some tuples, each on ``width`` qubits."""
    return 20 * tuples * width


def tallying(tuples: int) -> Cost:
    """Return the time to count some tuples in a dict."""
    return 100 * tuples
