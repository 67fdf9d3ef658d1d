"""Define which states count as equivalent, for classifying and separating them.

The rules for local unitaries import their searches late, since those need SciPy.
"""

from dataclasses import dataclass
from typing import ClassVar

from generator.algebra.rings.groups import CLIFFORD, UNITARY, Group
from generator.equivalence.comparison import decide, under_unitaries
from generator.equivalence.dense.rounding import Explanation, explanation_by_gates
from generator.equivalence.dense.search import profile
from generator.equivalence.witnesses.search import find_witness
from generator.equivalence.witnesses.witness import Witness
from generator.states.dense import DenseState, Floats, State
from generator.states.stabilizer import StabilizerState


@dataclass(frozen=True)
class Rules:
    """Equivalence under local Cliffords, and perhaps permutations of the qubits."""

    permute: bool
    group: ClassVar[Group] = CLIFFORD

    def gates_decide(self, code: StabilizerState) -> bool:
        """Return True if only Clifford gates can match a code with another."""
        return True

    def profile(self, state: DenseState) -> Floats:
        """Return numbers that agree, within the tolerance, on equivalent states."""
        return profile(state, (), self.permute)

    def distance(
        self, a: State, b: State, tol: float | None, no_limit: bool
    ) -> float | None:
        """Return how closely a checked operation maps a to b, or None if none does."""
        proof = decide(a, b, tol, permute=self.permute, no_limit=no_limit)
        return proof.distance if proof else None

    def witness(self, a: State, b: State, tolerance: float) -> Witness | None:
        """Return a checked invariant that separates two states, if one is in reach."""
        return find_witness(a, b, tolerance, symmetric=self.permute)

    def explanation(self, a: State, b: State) -> Explanation | None:
        """Return how suspected rounding could explain a difference, or else None."""
        return explanation_by_gates(a, b, self.permute)


@dataclass(frozen=True)
class UnitaryRules(Rules):
    """Equivalence under all local unitaries."""

    group = UNITARY

    def gates_decide(self, code: StabilizerState) -> bool:
        from generator.equivalence.unitary.verdict import under_theorem

        return under_theorem(code)

    def profile(self, state: DenseState) -> Floats:
        from generator.equivalence.unitary.orders import block_sizes, size_profile

        return size_profile(block_sizes(state), self.permute).ravel()

    def distance(
        self, a: State, b: State, tol: float | None, no_limit: bool
    ) -> float | None:
        return under_unitaries(
            a, b, tol, permute=self.permute, no_limit=no_limit, witnessed=False
        ).distance

    def witness(self, a: State, b: State, tolerance: float) -> Witness | None:
        from generator.equivalence.unitary.verdict import witness_within

        return witness_within(a, b, tolerance, self.permute)

    def explanation(self, a: State, b: State) -> Explanation | None:
        from generator.equivalence.unitary.verdict import explanation_by_rotations

        return explanation_by_rotations(a, b, self.permute)


def rules_of(*, permute: bool, unitary: bool) -> Rules:
    """Return the rules that a user's options ask for."""
    return (UnitaryRules if unitary else Rules)(permute)
