"""Decide local unitary equivalence for states that no Clifford gates were found for.

Stabilizer states on up to 19 qubits need no search, by a theorem of N. Claudet and
S. Perdrix, *Deciding local unitary equivalence of graph states in quasi-polynomial
time* (arXiv:2502.06566). Such states are local unitary equivalent only if they are
local Clifford equivalent. That is false on 27 qubits, and the theorem says nothing of
codes.
"""

from dataclasses import dataclass
from math import inf
from typing import NamedTuple

import numpy as np

from generator.costs import rotations as costs
from generator.equivalence.dense.rounding import (
    Explanation,
    explanation_by_gates,
    suspected_tolerance,
    warn_of_pair,
)
from generator.equivalence.dense.tolerance import (
    LEAST_DEFAULT,
    UndecidedError,
    close_radius,
    not_close,
    settling_advice,
    tolerance_for,
)
from generator.equivalence.unitary.cells import CELL_QUBITS
from generator.equivalence.unitary.rotations import LocalUnitary
from generator.equivalence.unitary.search import RotationSearch
from generator.equivalence.unitary.witnesses import Searched, find_unitary_witness
from generator.equivalence.witnesses.witness import Witness
from generator.log import as_detail, explain
from generator.progress import Progress
from generator.spelling import option
from generator.states.dense import DenseState, State, to_dense
from generator.states.matrices import pure_part
from generator.states.stabilizer import StabilizerState

THEOREM_QUBITS = 19
_THEOREM = (
    "no Clifford gates map one state to the other, and stabilizer states on up to "
    f"{THEOREM_QUBITS} qubits are local unitary equivalent only if they are local "
    "Clifford equivalent (Claudet and Perdrix, arXiv:2502.06566)"
)
_RANKS = "the codes differ in their number of logical qubits, which unitaries keep"
_ALMOST = 0.1  # a miss by this share of the largest coordinate gets advice on `tol`


class Refutation(NamedTuple):
    """The proof that two states are inequivalent: a witness, a reason, or both."""

    witness: Witness | None
    reason: str | None


def under_theorem(state: State, tolerance: float = 0) -> bool:
    """Return True for a stabilizer state that is small enough for the theorem.

    A dense state counts if the tolerance allows for no more than double precision.
    """
    if isinstance(state, StabilizerState):
        return len(state.generators) == state.n <= THEOREM_QUBITS
    whole = np.rint(state.x)
    return bool(
        np.count_nonzero(whole) == 2**state.n
        and 2 * np.abs(state.x - whole).max() <= tolerance <= LEAST_DEFAULT
        and pure_part(whole) is not None  # wrong signs would make it no state at all
    )


def witness_within(
    a: State, b: State, tolerance: float, permute: bool
) -> Witness | None:
    """Return a checked diagram that separates two states, if one is in reach."""
    search = None
    if tolerance:  # or else both are codes
        search = RotationSearch(to_dense(a), to_dense(b), tolerance, permute=permute)
        search.run(briefly=True)
    return find_unitary_witness(a, b, search, symmetric=permute).witness


def explanation_by_rotations(a: State, b: State, permute: bool) -> Explanation | None:
    """Search for rotations again, at the tolerance that the suspected rounding needs.

    Return None if no rounding is suspected, or if it cannot explain the difference.
    """
    if (tolerance := suspected_tolerance(a, b)) is None:
        return None
    if a.n > CELL_QUBITS:
        by_gates = explanation_by_gates(a, b, permute)
        if by_gates and by_gates.found:
            return by_gates
    explain(f"the input looks rounded, so rotations are sought at {tolerance:.2g}")
    search = RotationSearch(to_dense(a), to_dense(b), tolerance, permute=permute)
    with as_detail():
        if search.run():
            return Explanation(search.distance, found=True)
        if search.ruled_out:
            return None
        if find_unitary_witness(a, b, search, symmetric=permute).witness:
            return None
    return Explanation(min(search.distance, tolerance), found=False)


def _agreement(degree: int) -> str:
    if degree < 2:
        return "no local unitary invariant in reach differs"
    return f"the local unitary invariants agree up to degree {degree}"


def _advice(search: RotationSearch) -> str:
    # Below the bound, so that a search with that tolerance stops at it.
    return settling_advice(search.distance, search.excluded * (1 - 1e-9))


def _why_open(search: RotationSearch) -> str:
    """Say why a search for rotations gave no verdict, and what would settle it."""
    missed = (
        f"the best rotations found miss the tolerance {search.tolerance:.2g}, but "
        "errors of that size could explain the difference"
    )
    if search.a.n <= CELL_QUBITS:
        return f"{missed}; {_advice(search)}"
    longer = f"{option('no_limit')} searches {costs.LONGER} times as long"
    almost = search.distance <= _ALMOST * np.abs(search.b.x[1:]).max()
    if almost or (search.excluded and search.distance < inf):
        text = f"{missed} in every invariant that was tried; {_advice(search)}"
        return text if search.effort > 1 else f"{text}; {longer}"
    if search.effort > 1:
        longer = "only unitaries that fit, or a diagram that differs, would settle it"
    return (
        "no rotations were found, and no invariant that was tried differs, but neither "
        f"search is complete; {longer}"
    )


def _why_none(search: RotationSearch) -> str:
    """Say how a search proved that no rotations fit, where no witness shows it."""
    if search.a.n <= CELL_QUBITS:
        return (
            "a complete search shows that no rotations bring the states within the "
            "tolerance, but no generator differs by enough to show it"
        )
    return (
        "some invariant differs in every allowed order of the qubits, but no single "
        "witness is in reach"
    )


@dataclass(frozen=True, kw_only=True)
class Question:
    """Two states to compare, and the options.

    ``unfinished`` says why the search for Clifford gates gave no verdict, if it gave
    none. If ``witnessed`` is False, no witness is sought once the states are proved
    inequivalent, and no warning about rounding is given.
    """

    a: State
    b: State
    tol: float | None
    permute: bool
    no_limit: bool
    progress: Progress
    unfinished: str | None
    witnessed: bool

    def _witness(self, search: RotationSearch | None, proved: bool) -> Searched:
        if proved and not self.witnessed:
            return Searched(None, 1)
        return find_unitary_witness(
            self.a, self.b, search, symmetric=self.permute, progress=self.progress
        )

    def _theorem_applies(self, tolerance: float) -> bool:
        states = self.a, self.b
        return not self.unfinished and all(under_theorem(k, tolerance) for k in states)

    def _between_codes(self, a: StabilizerState, b: StabilizerState) -> Refutation:
        same_rank = len(a.generators) == len(b.generators)
        theorem = _THEOREM if self._theorem_applies(0) else None
        witness, degree = self._witness(None, bool(theorem or not same_rank))
        if witness or theorem:
            return Refutation(witness, theorem)
        if not same_rank:
            return Refutation(None, _RANKS)
        gates = self.unfinished or (
            "no gates map one state to the other, but that is known to rule out other "
            f"unitaries only for stabilizer states on up to {THEOREM_QUBITS} qubits; a "
            "diagram of higher degree that differs would settle it"
        )
        raise UndecidedError(f"{_agreement(degree)}; among local Cliffords, {gates}")

    def _reason(self, search: RotationSearch) -> str:
        """Say why no rotations fit, where no witness shows it."""
        if search.ruled_out:
            return _why_none(search)
        if self._theorem_applies(search.tolerance):
            return _THEOREM
        raise UndecidedError(_why_open(search))

    def _between_dense(self, a: DenseState, b: DenseState) -> LocalUnitary | Refutation:
        tolerance = tolerance_for(self.a, self.b, self.tol)
        search = RotationSearch(
            a,
            b,
            tolerance,
            permute=self.permute,
            no_limit=self.no_limit,
            radius=close_radius(a, b) if self.tol is None else inf,
            progress=self.progress,
        )
        # Rotations that exist are nearly always found at once, so witnesses come next.
        found, witness, reason = search.run(briefly=True), None, None
        if not found and search.distance > tolerance:
            witness = self._witness(search, search.ruled_out).witness
        if found := found or (None if witness else search.run()):
            return found
        if search.distance <= tolerance:
            close = not_close("rotations", tolerance)
            raise UndecidedError(f"{close}; {_advice(search)}")
        if not witness:
            reason = self._reason(search)
        if self.witnessed and self.tol is None:
            explanation = explanation_by_rotations(self.a, self.b, self.permute)
            warn_of_pair(self.a, self.b, explanation)
        return Refutation(witness, reason)

    def answer(self) -> LocalUnitary | Refutation:
        """Return rotations or a refutation, or raise ``UndecidedError``."""
        if isinstance(self.a, StabilizerState) and isinstance(self.b, StabilizerState):
            return self._between_codes(self.a, self.b)
        return self._between_dense(to_dense(self.a), to_dense(self.b))
