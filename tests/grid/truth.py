"""The true values on the states of the grid, and what all checks of output share."""

import re
from functools import lru_cache
from math import isclose

import numpy as np
import sympy

from tests.grid.code_truth import CodeTruth
from tests.grid.dense_truth import DenseTruth
from tests.grid.kinds import state_of

SAMPLE = 6  # of the values of a degree, and of the generators of a group


@lru_cache(maxsize=4)
def truth_of(kind, n, role):
    state = state_of(kind, n, role)
    return CodeTruth(state) if isinstance(state, list) else DenseTruth(state)


def sample(items):
    """Some of the items, from the first to the last."""
    places = np.linspace(0, len(items) - 1, min(len(items), SAMPLE))
    return [items[round(place)] for place in places]


def number(text):
    try:
        return int(text)
    except ValueError:
        return float(sympy.sympify(text) if re.search("[/(]", text) else text)


def check_value(cell, role, label, value):
    symmetric = cell.has("--symmetric") or cell.has("--permute")
    true = truth_of(cell.kind, cell.n, role).value(label, symmetric)
    digits = 1e-5 if cell.has("--latex") else 1e-8
    dust = 1e-13 if value else 1e-11  # --nonzero drops what rounding could explain
    close = cell.dense and isclose(value, true, rel_tol=digits, abs_tol=dust)
    assert close or value == true, f"{value} is not {true} for {label}"
