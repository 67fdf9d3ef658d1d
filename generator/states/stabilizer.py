"""Stabilizer states and codes, held as signed generators."""

from collections.abc import Sequence
from dataclasses import InitVar, dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from generator.algebra.fields import conform, set_fields
from generator.algebra.sizes import check_positive
from generator.algebra.words import LETTERS, TO_LETTERS, word_index
from generator.display import latex
from generator.display.reprs import short_repr
from generator.errors import InputError, excerpt
from generator.states.gf2 import Elimination, bits
from generator.states.group import (
    Group,
    digit_matrix,
    digits,
    low_bits,
)
from generator.states.notebook import generator_lines, heading

_BLOCK = 1024  # products whose signs are found at a time


def product_phase(a: int, b: int, n: int) -> int:
    """Return k such that the words a and b multiply to i**k times the word a ^ b."""
    low = low_bits(n)
    a1, a2, b1, b2 = a & low, a >> 1 & low, b & low, b >> 1 & low
    anticommuting = a1 & b2 ^ a2 & b1
    cyclic = a1 & ~a2 & ~b1 & b2 | ~a1 & a2 & b1 & b2 | a1 & a2 & b1 & ~b2  # XY, YZ, ZX
    return (2 * cyclic.bit_count() - anticommuting.bit_count()) % 4


class _Passed(NamedTuple):
    """Fields of a ``StabilizerState`` that have passed its checks together."""

    n: int
    generators: tuple[str, ...]
    checks: tuple[int, ...]


@dataclass(frozen=True)
class StabilizerState:
    """The projector on a stabilizer code, divided by its trace. See also ``as_state``.

    ``generators`` become signed, independent and reduced, so equal states compare
    equal. ``notes`` holds remarks on how the input was read. ``checks`` are the Pauli
    strings as they were given, as positions in x: sparse ones speed up searches, and
    any that are not in the group are dropped.

    >>> StabilizerState(2, ["XX", "ZZ"]).generators
    ('-YY', '+XX')
    """

    n: int
    generators: tuple[str, ...]
    source: str = field(default="", compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)
    checks: tuple[int, ...] = field(default=(), compare=False, repr=False)
    # `dataclasses.replace` copies this, so unchanged fields are not checked again.
    _passed: InitVar[_Passed | None] = field(default=None, kw_only=True)

    def __post_init__(self, passed: _Passed | None) -> None:
        conform(self, "n", "source", "notes")
        words: tuple[int, ...] = ()
        if not passed or passed.n != self.n or passed.generators is not self.generators:
            conform(self, "generators")
            n, passed = check_positive("n", self.n), None
            reduced = from_generators(n, [_signed(each, n) for each in self.generators])
            set_fields(self, generators=reduced.generators)
            words = reduced.checks
        if not passed or passed.checks is not self.checks:
            conform(self, "checks")
            size, reduce = 4**self.n, self.group.reduce
            own = [w for w in self.checks if 0 < w < size and not reduce(w)]
            set_fields(self, checks=tuple(own) or words)
        set_fields(self, _passed=_Passed(self.n, self.generators, self.checks))

    @cached_property
    def group(self) -> Group:
        """The stabilizer group without its signs, on the same basis."""
        return Group(self.n, tuple(word_index(each[1:]) for each in self.generators))

    def __str__(self) -> str:
        n, k = self.n, len(self.generators)
        kind = self.source or f"stabilizer {'state' if k == n else 'code'}"
        return f"{kind}, {n} qubit{'s' * (n != 1)}, {k} generator{'s' * (k != 1)}"

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        generators = generator_lines(self.generators)
        return latex.formula(*heading(str(self), self.notes), *generators)


def with_checks(state: StabilizerState, checks: tuple[int, ...]) -> StabilizerState:
    """Return the code with other ``checks``, which must be in its group."""
    passed = _Passed(state.n, state.generators, checks)
    return replace(state, checks=checks, _passed=passed)


def _signed(text: str, n: int) -> str:
    signed = text if text[:1] in ("+", "-") else "+" + text
    if signed[1:].strip(LETTERS):
        raise InputError(
            f"the generator {excerpt(text)} is not a Pauli string such as -XZZXI; "
            "as_state reads other spellings"
        )
    if (size := len(signed) - 1) != n:
        raise InputError(
            f"the generator {excerpt(text)} is on {size} qubits, but n is {n}"
        )
    return signed


def _listed(names: Sequence[str]) -> str:
    shown = [*names[:6], f"{len(names) - 6} more"] if len(names) > 7 else list(names)
    return " and ".join(filter(None, [", ".join(shown[:-1]), shown[-1]]))


def _product_signs(
    n: int,
    generators: Sequence[str],
    names: Sequence[str],
    chosen: list[int],
    products: list[tuple[int, int]],
) -> list[bool]:
    """Return True for each product of generators that is minus its word.

    A product is given as its word and a bit mask of its factors, which must be among
    the ``chosen`` generators. Raise InputError if two chosen generators anticommute.
    """
    # A word is i**(its Ys) X**x Z**z, and each Z that passes an X gives a minus sign.
    letters = digit_matrix([word_index(generators[k][1:]) for k in chosen], n)
    x, z = ((letters ^ letters >> 1) & 1).astype(float), (letters >> 1).astype(float)
    passes = (z @ x.T).astype(int) & 1
    if (clashes := passes != passes.T).any():
        k, j = np.argwhere(np.tril(clashes))[0]
        raise InputError(f"{names[chosen[j]]} and {names[chosen[k]]} anticommute")
    own = (letters == 2).sum(axis=1) + [2 * (generators[k][0] == "-") for k in chosen]
    signs: list[bool] = []
    for start in range(0, len(products), _BLOCK):
        words, masks = zip(*products[start : start + _BLOCK])
        text = "".join([f"{mask:0{len(generators)}b}"[::-1] for mask in masks])
        factors = np.frombuffer(text.encode(), np.uint8).reshape(len(masks), -1) & 1
        factors = factors[:, chosen].astype(float)
        # The sum over ordered pairs counts each swap twice, and the diagonal too.
        powers = factors @ (own - passes.diagonal()) - (
            digit_matrix(words, n) == 2
        ).sum(1)
        powers += (factors @ passes * factors).sum(axis=1)
        signs += (powers % 4 == 2).tolist()
    return signs


def from_generators(
    n: int,
    generators: Sequence[str],
    names: Sequence[str] | None = None,
    *,
    signed: bool = True,
) -> StabilizerState:
    """Return the code with signed generators such as ``+XZ`` or ``-YI``.

    Raise InputError if they anticommute or multiply to -I. ``names`` are what the error
    calls them. If ``signed`` is False, the signs of redundant generators are ignored.
    """
    names = names or [f"generator {k + 1}" for k in range(len(generators))]
    words = [word_index(each[1:]) for each in generators]
    span = Elimination((word, 1 << k) for k, word in enumerate(words))
    relations, reduced = span.relations, list(span.reduced().values())
    independent = [subset.bit_length() - 1 for _, subset in span.rows.values()]
    # Each relation is one redundant word, which equals a product of independent ones.
    lasts = [relation.bit_length() - 1 for relation in relations] if signed else []
    products = [(words[k], subset ^ 1 << k) for k, subset in zip(lasts, relations)]
    negative = _product_signs(n, generators, names, independent, reduced + products)

    for k, relation, sign in zip(lasts, relations, negative[len(reduced) :]):
        if sign != (generators[k][0] == "-"):
            culprits = _listed([names[k] for k in sorted(bits(relation))])
            raise InputError(
                f"{culprits} contradict each other: their product is -I"
                if relation.bit_count() > 1
                else f"{culprits} is -I, which fixes no state"
            )
    spelt = (digits(word, n).translate(TO_LETTERS) for word, _ in reduced)
    basis = tuple("+-"[sign] + letters for sign, letters in zip(negative, spelt))
    checks = tuple(dict.fromkeys(filter(None, words)))
    return StabilizerState(n, basis, checks=checks, _passed=_Passed(n, basis, checks))
