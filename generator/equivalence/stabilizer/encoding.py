"""Check that an operation fixes a code, and find its action on the logical qubits.

A large code can have thousands of symmetries that each touch a few qubits. Pauli
strings with the same letters on those qubits are multiplied by the same factor, so the
operation is applied to only one of each kind. Stim applies it, which checks our own
signs.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
import stim

from generator.algebra.fields import unchecked
from generator.algebra.words import word_index
from generator.codes.logical import Logicals, single_letters
from generator.equivalence.operation import Operation
from generator.errors import VerificationError
from generator.memo import Memo
from generator.states.group import digit_matrix
from generator.states.stabilizer import StabilizerState

_FAULT = "the gates found do not map the code to itself"


class Encoding:
    """A code with a logical basis, which turns physical Paulis into logical ones.

    ``_words`` lists the generators, then each logical X, then each logical Z.
    """

    def __init__(self, code: StabilizerState, basis: Logicals | None) -> None:
        self._code, self._size = code, len(code.generators)
        self._k = code.n - self._size
        texts = [*code.generators, *(basis.x + basis.z if basis else ())]
        self._words = [stim.PauliString(text) for text in texts]
        self._letters = digit_matrix([word_index(text[1:]) for text in texts], code.n)
        self._unchanged = single_letters(self._k)
        # Equal images share one string, of which there may be millions.
        self._spelt = Memo[str, str](lambda text: text.replace("_", "I"))

    @cached_property
    def _decoder(self) -> Any:
        """The tableau that maps generator j to Z_j, and the basis to later qubits."""
        checks, xs, zs = (
            self._words[: self._size],
            self._words[self._size : self._code.n],
            self._words[self._code.n :],
        )
        rough = stim.Tableau.from_stabilizers(checks + zs)
        partners = [rough.x_output(j) for j in range(self._size)]
        for x, z in zip(xs, zs):
            partners = [each if each.commutes(x) else each * z for each in partners]
        return stim.Tableau.from_conjugated_generators(
            xs=partners + xs, zs=checks + zs
        ).inverse()

    def _logical(self, word: Any) -> Any:
        """Return the logical Pauli, with its phase, that a physical one acts as."""
        decoded = self._decoder(word)
        if decoded[: self._size].pauli_indices("XY"):
            raise VerificationError(_FAULT)
        return decoded[self._size :] * decoded.sign

    def _factors(
        self, operation: Operation, count: int, *, undo: bool = False
    ) -> Iterator[tuple[list[int], Any]]:
        """Yield the logical factors by which an operation multiplies ``_words``.

        Only the first ``count`` are looked at. Each factor other than +I comes after
        the indices of the strings that gain it. ``undo`` applies the inverse operation.
        """
        moves = enumerate(zip(operation.gates, operation.permutation))
        touched = [qubit for qubit, (word, place) in moves if word or place != qubit]
        if not touched:
            return
        circuit = stim.Circuit(operation.stim_text())
        circuit = circuit.inverse() if undo else circuit
        letters = np.ascontiguousarray(self._letters[:count, touched])
        kinds = letters.view(f"V{len(touched)}").ravel()
        _, firsts, numbers = np.unique(kinds, return_index=True, return_inverse=True)
        for number, first in enumerate(firsts.tolist()):
            word = self._words[first]
            factor = self._logical(word.after(circuit) * word)
            if factor.weight or factor.sign != 1:
                yield np.flatnonzero(numbers == number).tolist(), factor

    def with_signs(self, operation: Operation) -> Operation:
        """Return the operation with Pauli gates added to correct the code's signs."""
        # A generator arrives with the wrong sign just if undoing the gates negates it.
        wrong = self._factors(operation, self._size, undo=True)
        words = (self._code.group.basis[j] for rows, _ in wrong for j in rows)
        # The basis is reduced, so no other word has the leading bit of one.
        return operation.flip_signs(sum(1 << (word.bit_length() - 1) for word in words))

    def checked_action(self, operation: Operation) -> Logicals | None:
        """Return the images of the logical basis, or None for a state.

        Raise ``VerificationError`` unless the operation fixes the code.
        """
        images = self._unchanged.copy()
        for rows, factor in self._factors(operation, len(self._words)):
            if rows[0] < self._size:
                raise VerificationError(_FAULT)
            for j in (row - self._size for row in rows):
                image = factor * stim.PauliString(self._unchanged[j])
                images[j] = self._spelt[str(image)]
        if not self._k:
            return None
        return unchecked(
            Logicals, x=tuple(images[: self._k]), z=tuple(images[self._k :])
        )
