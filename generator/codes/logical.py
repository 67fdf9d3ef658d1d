"""Logical operators of a code."""

from collections.abc import Sequence
from dataclasses import dataclass

from generator.algebra.fields import conform, set_fields, unchecked
from generator.display import latex
from generator.display.reprs import short_repr
from generator.errors import InputError
from generator.states.gf2 import dot, kernel, reduced_basis, symplectic_pairs
from generator.states.stabilizer import StabilizerState

_X_BITS, _Z_BITS = str.maketrans("IXYZ", "0110"), str.maketrans("IXYZ", "0011")


@dataclass(frozen=True)
class Logicals:
    """A signed Pauli string for the X and for the Z of each logical qubit."""

    x: tuple[str, ...]
    z: tuple[str, ...]

    def __post_init__(self) -> None:
        conform(self)
        words = [w if w[:1] in ("+", "-") else "+" + w for w in self.x + self.z]
        if len(self.x) != len(self.z) or not words:
            raise InputError(
                "x and z must hold one Pauli string each for each logical qubit"
            )
        if any(
            w[1:].strip("IXYZ") or len(w) != len(words[0]) or not w[1:] for w in words
        ):
            raise InputError(
                "logical Pauli strings are equally long, and spelt as -XZZXI is"
            )
        k = len(self.x)
        if clashes(words, words) != [1 << (j + k) % (2 * k) for j in range(2 * k)]:
            raise InputError(
                "each logical X must anticommute with its own Z, and all other pairs "
                "must commute"
            )
        set_fields(self, x=tuple(words[:k]), z=tuple(words[k:]))

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        rows = (
            (str(j), latex.pauli(x), latex.pauli(z))
            for j, (x, z) in enumerate(zip(self.x, self.z))
        )
        heads = (latex.text("logical qubit"), r"\bar X", r"\bar Z")
        return latex.formula(latex.table(heads, rows, len(self.x), "rll"))


def single_letters(k: int) -> list[str]:
    """Return the strings for X on each of k logical qubits, then for Z on each."""
    return ["+" + ("I" * j + letter).ljust(k, "I") for letter in "XZ" for j in range(k)]


def _vector(letters: str) -> int:
    """Return a Pauli string as an integer: its X bits, followed by its Z bits."""
    return int(letters.translate(_X_BITS) + letters.translate(_Z_BITS), 2)


def _swapped(vector: int, n: int) -> int:
    return vector >> n | vector % (1 << n) << n


def clashes(words: Sequence[str], others: Sequence[str]) -> list[int]:
    """Return, for each signed word, a mask of the others it anticommutes with."""
    duals = [_swapped(_vector(other[1:]), len(other) - 1) for other in others]
    return [
        sum(dot(vector, dual) << j for j, dual in enumerate(duals))
        for vector in (_vector(word[1:]) for word in words)
    ]


def _spelt(vector: int, n: int) -> str:
    text = f"{vector:0{2 * n}b}"
    return "+" + "".join("IZXY"[int(x + z, 2)] for x, z in zip(text[:n], text[n:]))


def logical_basis(code: StabilizerState) -> Logicals:
    """Return logical X and Z operators that depend on the code alone.

    The choice of generators does not affect them. For a CSS code they are CSS too.
    """
    n = code.n
    checks = reduced_basis(_vector(each[1:]) for each in code.generators)
    texts = [f"{_swapped(vector, n):0{2 * n}b}"[::-1] for vector in checks]
    columns = map("".join, zip(*texts)) if texts else ["0"] * 2 * n
    commuting = kernel((int(c, 2), 1 << k) for k, c in enumerate(columns))
    pivots = {vector.bit_length() for vector in checks}
    left = [
        v for v in reduced_basis(checks + commuting) if v.bit_length() not in pivots
    ]
    pairs = symplectic_pairs(left, lambda vector: _swapped(vector, n))
    xs, zs = (tuple(_spelt(pair[k], n) for pair in pairs) for k in (0, 1))
    return unchecked(Logicals, x=xs, z=zs)
