"""The costs of the routes to the values of invariants, which are in ``values``."""

from collections.abc import Sequence
from math import factorial

from generator.costs.codes import MAX_LOW_WEIGHT
from generator.costs.units import MICROSECOND, MILLISECOND, SECOND, Cost

# Dense states

MAX_CONTRACTIONS = 60 * SECOND  # for the diagrams of one degree
DIGIT = 3 * MICROSECOND  # of the label of a form, while a diagram is written in forms
COLUMN_ORDER_DEGREE = 5  # up to here, trying all r! orders beats a canonical search


def dense_sums(terms: int, r: int, forms: int) -> Cost:
    """A table for each form, and a multiplication for each factor of a term."""
    return 25 * MICROSECOND * forms + 6 * terms * r // 5


def contraction_order(n: int, r: int) -> Cost:
    """Ranking all pairs of the tensors that are left, before each step."""
    return MICROSECOND * r**2 * (3 * n + r * (n + 4) // 10)


def contraction_step(terms: int, entries: int) -> Cost:
    """Laying out two tensors as matrices, and their product."""
    return 40 * MICROSECOND + 12 * entries + terms // 16


def all_orders_win(n: int, r: int) -> bool:
    """Whether a form's n! orders are quicker to evaluate than to make canonical."""
    return n <= 4 and r >= 5


def heads_win(n: int, r: int) -> bool:
    """Whether tensors of 4**r entries beat relabelling the state in 6**n ways."""
    return n > 1 and r <= 6


def table_layout(forms: int, n: int, r: int, symmetric: bool) -> Cost:
    """Listing the forms of a degree, and sorting them into symmetric invariants."""
    listing = forms * (MICROSECOND * r + 40 * 2**n * (r > 2))
    if not symmetric:
        return float(listing)
    if r <= COLUMN_ORDER_DEGREE:
        return float(listing + forms * (2 * MICROSECOND + 50 * factorial(r)))
    return float(listing + forms * (n > 1) * 50 * MICROSECOND)


def table_point(forms: int, terms: int, n: int, r: int) -> Cost:
    """The sums of all the forms of a degree, which have so many terms, at one point."""
    if r == 2:
        return float(10 * MICROSECOND * n + 8 * 4**n)
    if heads_win(n, r):
        return float(200 * MICROSECOND + 1.7 * terms + forms * 4**r / 4)
    return float(6**n * (25 * MICROSECOND + 2.2 * forms * r))


# Stabilizer groups

MAX_IMAGE_SYSTEMS = 100 * SECOND  # for the linear systems of all the images of a form


def histogram(entries: float) -> Cost:
    """Filling and sorting a table with so many entries."""
    return 100 * MICROSECOND + 3 * entries


def swapping_wins(n: int, columns: int) -> bool:
    """Whether swapping whole rows beats NumPy's sort, as on many short columns."""
    return n <= 32 and columns >= 10 * n**2


def linear_system(rows: Sequence[str]) -> Cost:
    """The system that puts some columns in a group, if its solutions are few."""
    touched = sum(1 for row in rows if row.strip("0"))
    return MICROSECOND * (60 + 3 * len(rows) + 8 * touched) + 300 * touched**2


# Tuples of low-weight stabilizers

# Twice that of `compare`, so that its witnesses are always in reach of `evaluate`.
MAX_LOW_WEIGHT_SUMS = 2 * MAX_LOW_WEIGHT
LOW_WEIGHT = 24  # the highest weight of stabilizers that is worth a search

# A search for low-weight stabilizers has no estimate. It is tried only if each form
# would cost more than this by both of the routes that have one.
_QUICK_IMAGES = 20  # linear systems
_QUICK_HISTOGRAM = 30 * MILLISECOND


def low_weight_may_win(forms: int, images: int, by_histogram: Cost) -> bool:
    """Whether to try low-weight stabilizers for some symmetric forms."""
    return images > _QUICK_IMAGES * forms and by_histogram > _QUICK_HISTOGRAM * forms


def overlapping(strings: int, qubits: int) -> Cost:
    """How far each of some strings overlaps the start of a tuple, on its qubits."""
    return 40 * MICROSECOND + 3 * strings * (qubits + 2)


def sorting_rows(tuples: int, width: int) -> Cost:
    """Looking up the orbit of each row of some tuples, and sorting those."""
    return 20 * tuples * width


def tallying(tuples: int) -> Cost:
    """An entry in a dict for each tuple."""
    return 100 * tuples
