"""The estimated time for the value of a diagram on a dense state.

A diagram can be contracted, or written as a sum of forms. For either method there are
diagrams that it cannot finish and the other can, so both are estimated first.
"""

from generator.costs.units import MICROSECOND, SECOND, Cost

MAX_CONTRACTIONS = 60 * SECOND  # for all the diagrams of one degree
DIGIT = 3 * MICROSECOND  # for each digit of the forms that a diagram is written in


def dense_sums(terms: int, r: int, forms: int) -> Cost:
    """Return the time to add up the terms of some forms, with r factors in a term."""
    return 25 * MICROSECOND * forms + 6 * terms * r // 5


def contraction_order(n: int, r: int) -> Cost:
    """Return the time to choose the order in which r tensors are contracted."""
    return MICROSECOND * r**2 * (3 * n + r * (n + 4) // 10)


def contraction_step(terms: int, entries: int) -> Cost:
    """Return the time to lay out two tensors as matrices and multiply them."""
    return 40 * MICROSECOND + 12 * entries + terms // 16
