"""Read a state from the expectation values of Pauli strings."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from generator.algebra.words import word_index
from generator.errors import InputError
from generator.readers.arrays import Table
from generator.readers.notes import Guess, noted
from generator.readers.options import Options
from generator.readers.paulis import signed_words
from generator.states.dense import DenseState, check_dense_qubits, from_coordinates
from generator.states.precision import Digits, dtype_rounding


def from_expectations(
    words: Sequence[str], table: Table, options: Options
) -> DenseState:
    """Return the state with these values. A missing value is 0, or 1 for I...I."""
    values = table.values.ravel()
    signed, guesses = signed_words(words, table.names, options)
    n = check_dense_qubits(len(signed[0]) - 1)
    places: dict[int, int] = {}
    for k, word in enumerate(signed):
        if word[0] == "-" or abs(values[k].imag) > 1e-9 or not np.isfinite(values[k]):
            raise InputError(
                f"{table.names[k]} needs a Pauli string with no sign and a real value"
            )
        first = places.setdefault(word_index(word[1:]), k)
        if values[first] != values[k]:
            raise InputError(
                f"{table.names[first]} and {table.names[k]} give one Pauli string "
                "two values"
            )
    x = np.zeros(4**n)
    x[0] = 1
    x[list(places)] = values.real[list(places.values())]
    if missing := 4**n - len(places.keys() | {0}):
        guesses.append(
            Guess(
                f"{missing:,} of the {4**n:,} Pauli strings have no value, "
                "and count as 0"
            )
        )
    noise = 2 * dtype_rounding(values).relative
    decimals = table.shown.decimals if isinstance(table.shown, Digits) else 0
    error = noise + (0.5 * 10.0**-decimals if decimals else 0)
    state = from_coordinates(x, error, noise, normalize=options.normalize)
    if options.exact:
        from generator.states.exact import check_exact_qubits, normalised

        entries, exact = table.exact().ravel(), [1] + [0] * (
            4 ** check_exact_qubits(n) - 1
        )
        for place, k in places.items():
            exact[place] = entries[k]
        state = replace(state, exact=normalised(exact, options.normalize))
    return noted(state, guesses)
