"""Group the forms of a plain basis by the symmetric invariant that they add up to.

Each plain form is, up to sign, an image of just one symmetric label: the least that any
order of its rows and columns gives. If that label is reached with both signs, the sum
cancels and is no element of the symmetric basis.
"""

from dataclasses import dataclass
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from generator.algebra.canonical import least_rows
from generator.algebra.diagrams import degree_of
from generator.algebra.orbit_counts import column_moves
from generator.algebra.orbits import orbit_rows
from generator.states.dense import Floats

_COLUMN_ORDER_DEGREE = 5  # up to here, trying all r! orders beats a canonical search

_Numbers = NDArray[np.int64]


@dataclass(frozen=True)
class SymmetricClasses:
    """The symmetric labels, and the plain forms that are their summands."""

    labels: list[str]
    summands: _Numbers  # places in the plain basis
    owners: _Numbers  # for each summand, its place in ``labels``
    signs: _Numbers

    def add_up(self, plain: Floats, signed: bool) -> Floats:
        """Return the values of the symmetric labels, given those of the plain forms."""
        terms = plain[self.summands] * (self.signs if signed else 1)
        return np.asarray(np.bincount(self.owners, terms), dtype=np.float64)


def _by_row_orders(labels: list[str]) -> tuple[_Numbers, _Numbers]:
    """Return the position in ``labels`` of each form's least image, and its sign.

    The sign is 0 if the images cancel. This tries every order of the rows.
    """
    places = {tuple(label.split("/")): k for k, label in enumerate(labels)}
    least, signs = np.full((2, len(labels)), -1)
    for rows, k in places.items():  # in ascending order, so each class from its least
        if least[k] >= 0:
            continue
        reached = {(k, 1)}
        for order in set(permutations(rows)) - {rows}:
            image, sign, _ = least_rows(order)
            reached.add((places[image], sign))
        for place, sign in reached:
            least[place], signs[place] = k, 0 if (k, -1) in reached else sign
    return least, signs


def _by_column_orders(labels: list[str], r: int) -> tuple[_Numbers, _Numbers]:
    """Return what ``_by_row_orders`` does, by trying every order of the columns."""
    numbers = {row: k for k, row in enumerate(orbit_rows(r))}
    rows = "/".join(labels).split("/")
    orbits = np.array([numbers[row] for row in rows]).reshape(len(labels), -1)
    powers = len(numbers) ** np.arange(orbits.shape[1])[::-1]
    keys = orbits @ powers  # ascending, as the labels are
    least, signs = keys, np.ones(len(labels), dtype=np.int64)
    for images, negated in column_moves(r):
        moved = np.sort(images.astype(np.int64)[orbits], axis=1) @ powers
        low = np.flatnonzero(moved <= least)
        sign = 1 - 2 * (negated[orbits[low]].sum(axis=1) % 2)
        clash = (moved[low] == least[low]) & (sign != signs[low])
        signs[low] = np.where(clash, 0, sign)
        least = np.minimum(least, moved)
    return np.searchsorted(keys, least), signs


def symmetric_classes(labels: list[str]) -> SymmetricClasses:
    """Group the whole plain basis of one degree, given in ascending order."""
    r = degree_of(labels[0])
    if r <= _COLUMN_ORDER_DEGREE:
        least, signs = _by_column_orders(labels, r)
    else:
        least, signs = _by_row_orders(labels)
    summands = np.flatnonzero(signs)
    firsts, owners = np.unique(least[summands], return_inverse=True)
    return SymmetricClasses(
        [labels[k] for k in firsts], summands, owners, signs[summands]
    )
