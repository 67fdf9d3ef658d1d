"""Evaluate a whole degree on a dense state, in a few large array operations.

A degree can have 60,000 forms. Summed one by one, they spend most of their time in
Python, and a witness needs each sum at up to eight points. Here the forms are laid out
once as arrays, and a point then takes a tenth of a second or so.

Forms that differ only in their last row share their work. Call the other rows the
*head*, and write x[h, d] for the coordinate with the Pauli string h on the first qubits
and the letter d on the last. The head gives a tensor

    T[d_1, ..., d_r] = sum of ± x[h_1, d_1] ... x[h_r, d_r] over its relabellings h,

and a form's value is a signed sum of at most six entries of T. With half of the factors
on each side, T is a product of two matrices.

In high degrees T is too large, but those are in reach only on few qubits. There the
*state* is relabelled in each of the 6**n ways, and a form takes a monomial from each.

The sums are those of ``evaluate`` in another order, so their last digits can differ.
"""

from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache
from itertools import product

import numpy as np
from numpy.typing import NDArray

from generator.algebra.forms import RELABELLINGS, row_images
from generator.algebra.listing import enumerate_labels
from generator.algebra.orbits import orbit_rows
from generator.algebra.term_tables import term_blocks
from generator.states.dense import Floats
from generator.values.signed_sums import fold_supports
from generator.values.symmetric_classes import symmetric_classes

_BLOCK_ENTRIES = 1 << 16  # products held at a time, which then stay in the cache

_Sums = Callable[[Floats, bool], Floats]  # a point, and whether to use the signs


class _ByRelabelling:
    """Evaluates some forms on the 6**n relabelled copies of a point x."""

    def __init__(self, labels: list[str], n: int, r: int) -> None:
        text = np.frombuffer("/".join([*labels, ""]).encode(), dtype=np.uint8)
        digits = text.reshape(len(labels), n, r + 1)[:, :, :r] - ord("0")
        self._n = n
        self._columns = np.einsum("fij,i->jf", digits, 4 ** np.arange(n)[::-1]).copy()
        self._odd = (digits == 1).sum(axis=2).T % 2 == 1
        # The six relabellings give each image of a row 6, 2 or 1 times.
        letters = sum((digits == letter).any(axis=2) * 1 for letter in (1, 2, 3))
        self._repeats = np.array([6, 2, 1, 1])[letters].prod(axis=1)

    def __call__(self, x: Floats, signed: bool) -> Floats:
        x, totals = x.reshape((4,) * self._n), np.zeros(len(self._repeats))
        for choice in product(RELABELLINGS, repeat=self._n):
            copy = x[np.ix_(*(list(map(int, images)) for images, _ in choice))]
            terms = copy.ravel()[self._columns].prod(axis=0)
            if signed:
                swapped = [sign < 0 for _, sign in choice]
                terms[np.logical_xor.reduce(self._odd[swapped])] *= -1
            totals += terms
        return np.asarray(totals / self._repeats)


def _outer(factors: Floats) -> Floats:
    """Return the product of the factors for each choice of a letter in each.

    The first two axes of ``factors`` are the letter and the factor.
    """
    products = factors[:, 0]
    for j in range(1, factors.shape[1]):
        products = (products[:, None] * factors[:, j]).reshape(-1, *factors.shape[2:])
    return products


class _ByHeads:
    """Evaluates some forms from one tensor T for each head."""

    def __init__(self, labels: list[str], r: int) -> None:
        rows = {row: k for k, row in enumerate(orbit_rows(r))}
        self._last_rows = np.zeros((4**r, len(rows)))
        for row, k in rows.items():
            for image, sign in row_images(row):
                self._last_rows[int(image, 4), k] = sign

        heads: dict[str, int] = {}
        self._head = np.array(
            [heads.setdefault(label[: -r - 1], len(heads)) for label in labels]
        )
        self._last = np.array([rows[label[-r:]] for label in labels])

        # Heads with equally many relabellings are stacked, a few at a time.
        alike = defaultdict(list)
        for head, k in heads.items():
            positions, signs = map(np.hstack, zip(*term_blocks(tuple(head.split("/")))))
            alike[len(signs)].append(
                (k, positions.astype(np.int32), signs.astype(np.int8))
            )
        self._blocks: list[tuple[NDArray[np.intp], ...]] = []
        for count, members in alike.items():
            step = max(1, _BLOCK_ENTRIES // (count * 4 ** (r - r // 2)))
            for start in range(0, len(members), step):
                places, tables, rules = zip(*members[start : start + step])
                self._blocks.append(
                    (np.array(places), np.stack(tables, axis=1), np.stack(rules))
                )
        self._shape = len(heads), len(rows)

    def __call__(self, x: Floats, signed: bool) -> Floats:
        by_letter, sums = x.reshape(-1, 4).T.copy(), np.empty(self._shape)
        last_rows = self._last_rows if signed else np.abs(self._last_rows)
        for places, positions, signs in self._blocks:
            factors = by_letter.take(positions, axis=1)  # letter, factor, head, term
            if signed:
                factors[:, 0] *= signs
            half = len(positions) // 2
            left, right = _outer(factors[:, :half]), _outer(factors[:, half:])
            tensors = left.transpose(1, 0, 2) @ right.transpose(1, 2, 0)
            sums[places] = tensors.reshape(len(places), -1) @ last_rows
        return np.asarray(sums[self._head, self._last])


class DegreeTable:
    """The basis of one degree, laid out to be evaluated at many points."""

    def __init__(self, n: int, r: int, symmetric: bool) -> None:
        self.labels = list(enumerate_labels(n, r))
        self._sums: _Sums
        if r == 2:
            self._sums = lambda x, signed: fold_supports(x**2, n)
        elif n > 1 and r <= 6:  # its tensors of 4**r entries are still small
            self._sums = _ByHeads(self.labels, r)
        else:
            self._sums = _ByRelabelling(self.labels, n, r)
        self._classes = symmetric_classes(self.labels) if symmetric else None
        if self._classes:
            self.labels = self._classes.labels

    def values(self, x: Floats, *, signed: bool = True) -> Floats:
        """Return the value of each label at x. Unless ``signed``, all signs are +1."""
        sums = self._sums(x, signed)
        return self._classes.add_up(sums, signed) if self._classes else sums


@lru_cache(maxsize=12)  # all the degrees of one search
def degree_table(n: int, r: int, symmetric: bool) -> DegreeTable:
    """Return the table of a degree. It is cached for later pairs of states."""
    return DegreeTable(n, r, symmetric)
