"""Stabilizers from Pauli strings and from check matrices."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import repeat
from typing import Any

import numpy as np

from generator.errors import InputError, excerpt
from generator.readers.arrays import Table
from generator.readers.notes import Guess, noted
from generator.readers.options import Options, check_qubits
from generator.readers.orientation import oriented
from generator.readers.signs import Signs
from generator.spelling import reading_option
from generator.states.precision import Array
from generator.states.stabilizer import StabilizerState, from_generators

DENSE_WORD = re.compile(r"[+-]?[IXYZ_]+", re.IGNORECASE)
SPARSE_WORD = re.compile(r"[+-]?[IXYZ][0-9]+(\*?[IXYZ][0-9]+)*", re.IGNORECASE)
_IMAGINARY_WORD = re.compile(r"[+-]?i(?=[IXYZ_]*[IXYZ])[IXYZ_0-9*]+")


def _not_hermitian(name: str) -> InputError:
    return InputError(f"{name} has an imaginary phase, so it is not Hermitian")


def spelled(pauli: Any, n: int, name: str) -> str:
    """Return a Stim Pauli string as a sign and n letters."""
    if pauli.sign.imag:
        raise _not_hermitian(name)
    return str(pauli).replace("_", "I").ljust(n + 1, "I")


def _dense_length(words: Sequence[str], names: Sequence[str]) -> int | None:
    """Check each Pauli string, and return the length of the dense ones, or None."""
    n, first = None, ""
    for word, name in zip(words, names):
        if _IMAGINARY_WORD.fullmatch(word):
            raise _not_hermitian(name)
        if DENSE_WORD.fullmatch(word):
            length = len(word.lstrip("+-"))
            if n is None:
                n, first = length, name
            if length != n:
                raise InputError(f"{first} is on {n} qubits, but {name} is on {length}")
        elif not SPARSE_WORD.fullmatch(word):
            raise InputError(f"{name} is not a Pauli string such as -XZZXI or X0*Z2")
    return n


def _from_sparse(word: str, first: int, n: int, name: str) -> str:
    import stim

    factors = re.findall(r"([IXYZ])0*([0-9]+)", word.upper())
    if (size := max(int(k) for _, k in factors) + 1 - first) > n:
        raise InputError(
            f"the other Pauli strings are on {n} qubits, but {name} is on {size}"
        )
    text = "*".join(f"{letter}{int(k) - first}" for letter, k in factors)
    return spelled(stim.PauliString("-" * word.startswith("-") + text), n, name)


def signed_words(
    words: Sequence[str], names: Sequence[str], options: Options
) -> tuple[list[str], list[Guess]]:
    """Return Pauli strings in the form ``-XZI``, and any guesses made on the way.

    The input may be dense, as ``-XZ_``, or sparse, as ``X0*Z2``.
    """
    length = _dense_length(words, names)
    numbers = [int(k[:20]) for k in re.findall("0*([0-9]+)", " ".join(words))]
    first, guesses = 0, []
    if numbers:
        size = length or options.qubits
        shown = options.first_number(min(numbers), max(numbers), size)
        first = (0 if size else 1) if shown is None else shown
        check_qubits(max(numbers) + 1 - first)
        if shown is None and not size:
            guesses.append(
                Guess(
                    "no Pauli string names a qubit 0, so they are counted from 1; "
                    f"{reading_option('count_from')} or {reading_option('qubits')} "
                    "settles it"
                )
            )
    n = (
        options.exactly(length)
        if length
        else options.at_least(max(numbers) + 1 - first)
    )
    signed = []
    for word, name in zip(words, names):
        if word[-1].isdigit():
            signed.append(_from_sparse(word, first, n, name))
        else:
            letters = word.lstrip("+-").upper().replace("_", "I")
            signed.append(
                "+-"[word[0] == "-"] + letters[:: -1 if options.little else 1]
            )
    return signed, guesses


def from_words(
    words: Sequence[str], names: Sequence[str] | None, options: Options
) -> StabilizerState:
    """Return the code that Pauli strings generate. Errors call them by ``names``."""
    if not words:
        raise InputError("it holds no Pauli string")
    if names is None:
        names = [f"generator {k + 1} ({excerpt(w, 24)})" for k, w in enumerate(words)]
    signed, guesses = signed_words(words, names, options)
    return noted(from_generators(len(signed[0]) - 1, signed, names), guesses)


def from_bits(
    x: Array,
    z: Array,
    names: Sequence[str],
    options: Options,
    signs: Signs | None = None,
) -> StabilizerState:
    """Read the X bits and the Z bits of some rows. Both bits together stand for Y."""
    n = options.exactly(x.shape[1])
    if n == 0:
        raise InputError("its matrix has no columns")
    letters = np.frombuffer(b"IXZY", np.uint8)[(x != 0) + 2 * (z != 0).astype(np.uint8)]
    words = [
        "+-"[minus] + row[:: -1 if options.little else 1].tobytes().decode()
        for row, minus in zip(letters, signs.minus if signs else repeat(False))
    ]
    state = from_generators(n, words, names, signed=signs is not None)
    return noted(state, signs.notes if signs else ())


def check_bits(table: Table, what: str) -> None:
    """Refuse anything but a matrix of zeros and ones."""
    if table.values.ndim != 2:
        raise InputError(f"{what} is rows of bits, not of shape {table.values.shape}")
    if len(wrong := np.argwhere((table.values != 0) & (table.values != 1))):
        i, j = wrong[0]
        value = np.real_if_close(table.values[i, j])
        raise InputError(
            f"{what} is rows of bits, but {table.names[i]} holds {value:g}"
        )


def from_check_matrix(
    table: Table,
    options: Options,
    *,
    interleaved: bool = False,
    signs: Signs | None = None,
) -> StabilizerState:
    """Read rows of bits [X | Z], or x0 z0 x1 z1 ..."""
    check_bits(table, "a check matrix")
    bits = table.values
    if bits.shape[1] % 2:
        raise InputError(f"a check matrix has 2n columns, not {bits.shape[1]}")
    x, z = (bits[:, ::2], bits[:, 1::2]) if interleaved else np.hsplit(bits, 2)
    return from_bits(x, z, table.names, options, signs)


def from_css(hx: Table, hz: Table, options: Options) -> StabilizerState:
    """Return the CSS code with these X checks and Z checks."""
    return oriented([hx, hz], _css_code, options)


def _css_code(hx: Table, hz: Table, options: Options) -> StabilizerState:
    check_bits(hx, "HX")
    check_bits(hz, "HZ")
    if hx.values.shape[1] != hz.values.shape[1]:
        raise InputError(
            f"HX has {hx.values.shape[1]} columns, but HZ has {hz.values.shape[1]}"
        )
    x, z = hx.values != 0, hz.values != 0
    names = [f"{name} of HX" for name in hx.names] + [f"{m} of HZ" for m in hz.names]
    state = from_bits(
        np.vstack([x, z & False]), np.vstack([x & False, z]), names, options
    )
    return noted(replace(state, source="CSS code"), hx.notes + hz.notes)
