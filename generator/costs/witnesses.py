"""The estimated time of the search for an invariant that differs on two states."""

from generator.costs.units import MICROSECOND, MILLISECOND, SECOND, Cost

SEARCH = 12 * SECOND  # for the whole search; each allowance below is a share of it

MARGINALS = 5 * SECOND  # for all the forms on small marginals of dense states
DENSE_GUESSES = 2.5 * SECOND  # for all the forms made from their large coordinates
CODE_GUESSES = 7 * SECOND  # for all the forms made from the generators of two codes
GUESS_SHARE = 0.5  # of the work that is left may go into one form, so others get a turn
LOW_WEIGHT = 900 * MILLISECOND  # for the low-weight stabilizers of each code
TUPLES = 800 * MILLISECOND  # for the tuples of both codes, in each degree


def canonical_form(n: int, r: int, symmetric: bool) -> Cost:
    """Return the time to find the least label of a form."""
    return MICROSECOND * n * r * (4 if symmetric else 0.5)


def listing_images(images: int, n: int) -> Cost:
    """Return the time to list the images of a form under permutations of the qubits."""
    return (images - 1) * n * 4 * MICROSECOND


def dense_guess(images: int, terms: int) -> Cost:
    """Return the time for a form's values on two dense states, with their errors."""
    return images * (50 * MICROSECOND + 12 * terms)
