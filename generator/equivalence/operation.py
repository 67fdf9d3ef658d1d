"""Represent a local Clifford operation, apply it to states, and check the result.

A one-qubit gate is written as a word in H and S, such as "HS", whose first letter acts
first. Pauli strings are held as integers, with the digits 0 to 3 for I, X, Y and Z (see
``states/group.py``). The *overlap* of two such integers is the number of bits that are
set in both.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from math import inf
from typing import Any

import numpy as np

from generator.algebra.gates import gate_words, word_action
from generator.codes.local_maps import LocalMap
from generator.errors import VerificationError
from generator.states.dense import Floats, State, rearranged, to_dense
from generator.states.group import digit_matrix, digits, from_digit_matrix
from generator.states.stabilizer import StabilizerState, from_generators, with_checks


@cache
def gates_for(images: tuple[int, ...]) -> str:
    """Return a shortest gate that sends each digit d to ``images[d]``, signs aside."""
    return next(
        word
        for action, word in gate_words().items()
        if tuple(digit for digit, _ in action) == images
    )


def gates_of(local_map: LocalMap) -> list[str]:
    """Return a shortest gate for each qubit of an invertible map, signs aside."""
    return [gates_for(images) for images in local_map.images()]


@cache
def _flipped(word: str, mask: str) -> str:
    """Return a shortest word for the gate ``word`` followed by a Pauli gate.

    The Pauli gate is the one that negates the digits of odd overlap with ``mask``.
    """
    action = tuple(
        (digit, -sign if (digit & int(mask)).bit_count() % 2 else sign)
        for digit, sign in word_action(word)
    )
    return gate_words()[action]


@dataclass(frozen=True)
class Operation:
    """A word in H and S on each qubit; then qubit i moves to ``permutation[i]``."""

    gates: tuple[str, ...]
    permutation: tuple[int, ...]

    @property
    def sources(self) -> list[int]:
        """The inverse permutation: for each place, the qubit that moves there."""
        return sorted(range(len(self.gates)), key=self.permutation.__getitem__)

    def flip_signs(self, flips: int) -> "Operation":
        """Return this operation followed by Pauli gates, which change only signs.

        They negate the Pauli strings whose overlap with ``flips`` is odd.
        """
        masks = digits(flips, len(self.gates))
        pairs = zip(self.gates, self.permutation)
        gates = [_flipped(word, masks[place]) for word, place in pairs]
        return Operation(tuple(gates), self.permutation)

    def stim_text(self) -> str:
        """Return the text of a Stim circuit, with SWAP gates for the permutation."""
        lines, busy = [], [(i, word) for i, word in enumerate(self.gates) if word]
        for step in range(max(map(len, self.gates))):
            for gate in "HS":
                qubits = [i for i, word in busy if word[step:][:1] == gate]
                lines += [" ".join([gate, *map(str, qubits)])] * bool(qubits)
        places = list(self.permutation)
        for i in range(len(places)):
            while (j := places[i]) != i:
                lines.append(f"SWAP {i} {j}")
                places[i], places[j] = places[j], j
        # The last qubit is named even if idle, so that the circuit has the full width.
        return "\n".join([*lines, f"I {len(places) - 1}"])

    def on_stabilizers(self, state: StabilizerState) -> StabilizerState:
        """Return the image of a code. Stim computes it, which checks our own signs."""
        import stim

        circuit: Any = stim.Circuit(self.stim_text())
        images = [stim.PauliString(each).after(circuit) for each in state.generators]
        image = from_generators(
            state.n, [str(each).replace("_", "I") for each in images]
        )
        return with_checks(image, self.on_words(state.checks))

    def on_words(self, words: Sequence[int]) -> tuple[int, ...]:
        """Return the images of some Pauli strings, signs aside."""
        n = len(self.gates)
        tables = np.array(
            [[d for d, _ in word_action(g)] for g in self.gates], np.uint8
        )
        letters = tables[np.arange(n), digit_matrix(words, n)]
        return tuple(from_digit_matrix(letters[:, self.sources]))

    def on_coordinates(self, x: Floats) -> Floats:
        """Return the Pauli coordinates of the image of the state ``x``."""
        n = len(self.gates)
        for qubit, word in enumerate(self.gates):
            before = x.reshape(4**qubit, 4, -1)
            x = np.empty_like(before)
            for digit, (image, sign) in enumerate(word_action(word)):
                x[:, image] = sign * before[:, digit]
        return x.reshape((4,) * n).transpose(self.sources).ravel()

    def on_state(self, state: State) -> State:
        """Return the image of a dense state or of a stabilizer code."""
        if isinstance(state, StabilizerState):
            return self.on_stabilizers(state)
        return rearranged(state, self.on_coordinates(state.x))

    def distance(self, a: State, b: State) -> float:
        """Return the largest difference in a coordinate between a's image and b.

        For two codes, it is 0 if they are equal and infinite otherwise.
        """
        if isinstance(a, StabilizerState) and isinstance(b, StabilizerState):
            return 0.0 if self.on_stabilizers(a) == b else inf
        return float(np.abs(self.on_coordinates(to_dense(a).x) - to_dense(b).x).max())

    def check(self, a: State, b: State, tolerance: float) -> float:
        """Return ``distance(a, b)``, or raise an error if it exceeds the tolerance."""
        if not (distance := self.distance(a, b)) <= tolerance:
            raise VerificationError("the gates found do not map one state to the other")
        return distance
