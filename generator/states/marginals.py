"""The state of some of the qubits, with the others traced out."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from operator import itemgetter
from typing import Any

import numpy as np

from generator.algebra.qubits import check_qubits
from generator.states.dense import DenseState, State, _Passed
from generator.states.group import restricted
from generator.states.precision import Array
from generator.states.stabilizer import StabilizerState, from_generators, with_checks


def kept_coordinates(x: Array | Sequence[Any], qubits: Sequence[int]) -> Array:
    """Return the coordinates of the Pauli strings that are I outside ``qubits``."""
    n = len(x).bit_length() // 2
    others = sorted(set(range(n)) - set(qubits))
    tensor = np.asarray(x).reshape((4,) * n).transpose(*others, *qubits)
    kept: Array = tensor[(0,) * len(others)].flatten()
    return kept


def _of_dense(state: DenseState, qubits: Sequence[int]) -> DenseState:
    """Return the reduced state of a dense state.

    Its coordinates are among those of the whole state, so their error bounds still
    hold. It is not checked again, since small negative eigenvalues from tomography may
    add up to one that would be refused.
    """
    x = kept_coordinates(state.x, qubits)
    exact = state.exact and tuple(kept_coordinates(state.exact, qubits))
    # An entry of the new matrix adds up many old ones, but is a mean of coordinates.
    suspicion = state.suspicion and replace(
        state.suspicion, entry=state.suspicion.error
    )
    passed = _Passed(x, exact, suspicion)
    return replace(state, n=len(qubits), x=x, exact=exact, _passed=passed)


def _of_code(state: StabilizerState, qubits: Sequence[int]) -> StabilizerState:
    """Return the reduced state of a code: its stabilizers that are I on other qubits.

    The other qubits are moved to the front. In echelon form, the generators that are I
    on all of them then generate this subgroup.
    """
    n, others = state.n, sorted(set(range(state.n)) - set(qubits))
    reorder, cut = itemgetter(*others, *qubits), 1 + len(others)
    moved = [each[0] + "".join(reorder(each[1:])) for each in state.generators]
    inside = [
        each[0] + each[cut:]
        for each in from_generators(n, moved).generators
        if not each[1:cut].strip("I")
    ]
    code = replace(from_generators(len(qubits), inside), notes=state.notes)
    outside = sum(3 << 2 * (n - 1 - qubit) for qubit in others)
    sparse = restricted((w for w in state.checks if not w & outside), n, qubits)
    return with_checks(code, tuple(dict.fromkeys([*sparse, *code.checks])))


def marginal(state: State, qubits: Iterable[int]) -> State:
    """Return the reduced state on ``qubits``. Its qubit k is the k-th of those given.

    >>> marginal(StabilizerState(3, ["XXX", "-ZZI", "IZZ"]), [2, 0]).generators
    ('-ZZ',)
    """
    kept = check_qubits(qubits, state.n)
    if kept == tuple(range(state.n)):
        return state
    if isinstance(state, DenseState):
        return _of_dense(state, kept)
    return _of_code(state, kept)
