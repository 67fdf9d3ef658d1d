"""Exact ranks over the rationals."""

from collections.abc import Mapping, Sequence
from typing import Any


def independent(vectors: Sequence[Mapping[Any, int]]) -> list[int]:
    """Return the positions of the vectors that are independent of all earlier ones.

    >>> independent([{"a": 1, "b": 1}, {"a": 2, "b": 2}, {}, {"b": 1}])
    [0, 3]
    """
    from flint import fmpz_mat

    keys = dict.fromkeys(key for vector in vectors for key in vector)
    places = {key: i for i, key in enumerate(keys)}
    matrix = fmpz_mat(len(places), len(vectors))
    for k, vector in enumerate(vectors):
        for key, coefficient in vector.items():
            matrix[places[key], k] = coefficient
    return independent_columns(matrix)


def independent_columns(matrix: Any) -> list[int]:
    """Return the positions of the columns that are independent of all earlier ones.

    ``matrix`` is a FLINT integer matrix.
    """
    echelon, _, rank = matrix.rref()
    pivots: list[int] = []
    for k in range(matrix.ncols()):
        if len(pivots) < rank and echelon[len(pivots), k]:
            pivots.append(k)
    return pivots
