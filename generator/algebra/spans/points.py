"""Points with integer coordinates, and the exact values of invariants there."""

from collections.abc import Callable
from functools import lru_cache, reduce
from operator import mul
from typing import Any

import numpy as np
from numpy.typing import NDArray

from generator.algebra.forms import Form
from generator.algebra.term_tables import term_blocks
from generator.algebra.unitary.sums import Summands
from generator.algebra.words import pauli_entries

_MACHINE_BITS = 62  # of an int64, less its sign and one to spare
_KEPT_VALUES = 2_000_000  # values cached for forms, and as many for labels

Coordinates = NDArray[np.int64]  # a row for each Pauli word, a column for each point
Values = NDArray[Any]  # Python's integers, one for each point
Product = tuple[str, ...]  # the labels of some invariants, by degree and then ascending


def _integers(shape: tuple[int, ...], height: int) -> NDArray[np.int64]:
    return np.random.default_rng(height).integers(-height, height + 1, shape)


def any_coordinates(n: int, count: int, height: int) -> Coordinates:
    """Return ``count`` random points with integer coordinates within +-``height``."""
    return _integers((4**n, count), height)


def pure_coordinates(n: int, count: int, height: int) -> Coordinates:
    """Return the coordinates of random vectors with Gaussian integer amplitudes."""
    real, imaginary = _integers((2, 2**n, count), height)
    psi = real + 1j * imaginary  # doubles hold these small integers exactly
    paulis = np.zeros((4, 2, 2), dtype=complex)
    for letter in range(4):
        for row, column, power in pauli_entries(letter, 1):
            paulis[letter, row, column] = (1, 1j, -1, -1j)[power]
    # The axes are the letters so far, the bra, the ket and the point.
    x = (psi.conj()[:, None] * psi)[None]
    for left in reversed(range(n)):
        x = x.reshape(-1, 2, 2**left, 2, 2**left, count)
        x = np.einsum("sab,waibjp->wsijp", paulis, x)
    return np.asarray(x.reshape(4**n, count).real, dtype=np.int64)


class Points:
    """Evaluates invariants exactly at the points that are the columns of ``x``.

    ``summands`` gives the forms that a label stands for.
    """

    def __init__(self, x: Coordinates, summands: Callable[[str], Summands]) -> None:
        self._x = x
        self._largest = max(int(abs(x).max()), 2)
        remembered = lru_cache(maxsize=_KEPT_VALUES // x.shape[1])
        self.of_form = remembered(self._of_form)
        self._of_label = remembered(lambda label: self.of_sum(summands(label)))

    def _of_form(self, form: Form) -> Values:
        """Return the value of a form's polynomial at each point."""
        words, flips = map(np.hstack, zip(*term_blocks(form.rows)))
        signs = flips.astype(np.int64)
        factors = self._x[words]  # by factor, term and point
        if len(signs) * self._largest**form.r < 2**_MACHINE_BITS:
            return np.asarray(signs @ factors.prod(axis=0), dtype=object)
        # Python's integers are slow, so they take over only where an int64 is full.
        step = _MACHINE_BITS // self._largest.bit_length()
        terms = signs[:, None].astype(object)
        for start in range(0, form.r, step):
            terms = terms * factors[start : start + step].prod(axis=0)
        return np.asarray(terms.sum(axis=0))

    def of_sum(self, summands: Summands) -> Values:
        """Return the values of a combination of forms."""
        zeros = np.zeros(self._x.shape[1], dtype=object)
        return sum((c * self.of_form(form) for c, form in summands), zeros)

    def of_product(self, product: Product, count: int) -> Values:
        """Return the values of a product at the first ``count`` points."""
        factors = (self._of_label(label)[:count] for label in product)
        return np.asarray(reduce(mul, factors))
