"""The two purities of a state, and their entropies.

On m qubits, with x_w = Tr(rho sigma_w):

    purity               sum of x_w**2 / 2**m
    renyi_entropy        -log2(purity)
    stabilizer_purity    sum of x_w**4 / 2**m
    stabilizer_entropy   -log2(stabilizer_purity / purity)
"""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache, partial, reduce
from math import log2, ulp
from operator import truediv
from typing import Any

import numpy as np

from generator.errors import LimitError
from generator.spelling import option
from generator.states.dense import DenseState, State
from generator.states.stabilizer import StabilizerState

POWERS = {"purity": 2, "stabilizer_purity": 4}
# Each entropy is -log2 of its first purity, over its second if it has one.
ENTROPIES = {
    "renyi_entropy": ("purity",),
    "stabilizer_entropy": ("stabilizer_purity", "purity"),
}
_BLOCK = 4**8  # coordinates at a time, since a copy of 4**12 is large
_SUMMING = 1e-14  # the relative error of a sum of positive floats, taken in pairs

Sums = Callable[[int], Any]  # from a power to the sum of x_w**power / 2**n


def _dense_sum(state: DenseState, power: int, margin: float = 0.0) -> float:
    """Return the sum of (|x_w| + margin)**power / 2**n, for an even power."""
    blocks = (state.x[k : k + _BLOCK] for k in range(0, len(state.x), _BLOCK))
    sums = [np.sum(np.square(np.abs(x) + margin) ** (power // 2)) for x in blocks]
    return float(np.sum(sums) / 2**state.n)


def _code_sum(state: StabilizerState, power: int) -> float:
    """Return the sum of x_w**power / 2**n, to which each stabilizer adds 1 / 2**n."""
    exponent = len(state.generators) - state.n
    if exponent < log2(ulp(0.0)):
        raise LimitError(
            f"the purity is 2^{exponent}, which no float holds; pass {option('exact')}"
        )
    return 2.0**exponent


def _from_sums(
    keys: Sequence[str], sums: Sums, entropy: Callable[[Any], Any]
) -> dict[str, Any]:
    sums = cache(sums)

    def value(key: str) -> Any:
        if key in POWERS:
            return sums(POWERS[key])
        return entropy(reduce(truediv, map(value, ENTROPIES[key])))

    return {key: value(key) for key in keys}


def float_quantities(state: State, keys: Sequence[str]) -> dict[str, float]:
    """Map each key to its value as a float. For a code, these floats are exact."""
    if isinstance(state, DenseState):
        sums = partial(_dense_sum, state)
    else:
        sums = partial(_code_sum, state)
    return _from_sums(keys, sums, lambda purity: 0.0 - log2(purity))  # never -0.0


def exact_quantities(
    held: StabilizerState | Sequence[Any], keys: Sequence[str]
) -> dict[str, Any]:
    """Map each key to its value in SymPy, for a code or for coordinates in SymPy."""
    import sympy

    from generator.states.exact import simplified

    if isinstance(held, StabilizerState):
        n, counts = held.n, {sympy.S.One: 2 ** len(held.generators)}
    else:
        n, counts = len(held).bit_length() // 2, Counter(held)

    def sums(power: int) -> Any:
        terms = (count * x**power for x, count in counts.items())
        return simplified(sympy.Add(*terms) / 2**n)

    def entropy(purity: Any) -> Any:
        if purity.is_Rational and purity.p == 1:
            return sympy.log(purity.q, 2)  # a whole number, for a power of 2
        # Expanding would only multiply out a ratio of polynomials.
        inverse = simplified(1 / purity) if purity.is_number else 1 / purity
        return sympy.log(inverse) / sympy.log(2)

    return _from_sums(keys, sums, entropy)


def quantity_bound(state: State, key: str, error: float) -> float:
    """Return how far a value can move if each coordinate moves by up to ``error``."""
    if not isinstance(state, DenseState):
        return 0.0

    def shift(power: int) -> float:
        far = _dense_sum(state, power, error) * (1 + _SUMMING)
        return far - _dense_sum(state, power)

    def log_shift(power: int) -> float:
        return -log2(1 - shift(power) / _dense_sum(state, power))

    if key in POWERS:
        return shift(POWERS[key])
    return sum(log_shift(POWERS[part]) for part in ENTROPIES[key])
