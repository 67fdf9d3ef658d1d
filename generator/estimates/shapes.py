"""The *shape* of a form: its distinct Pauli strings, their powers and their qubits."""

from collections import Counter
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from generator.algebra.forms import Form, touched_qubits
from generator.algebra.term_tables import term_blocks
from generator.errors import excerpt
from generator.estimates.distinct import Block, Recipe, recipe
from generator.states.dense import Floats
from generator.states.measured import Indices, distinct_rows

Support = tuple[int, ...]  # qubits, in ascending order


@dataclass(frozen=True)
class Shape:
    """What all the monomials of a form have in common.

    The identity is left out, since its value is 1 in every shot. ``strings`` are the
    other distinct columns, as their digits on the ``support``, and ``columns`` says
    where each stands in the form. ``user`` is a diagram or a quantity that needs the
    form, if any does.
    """

    form: Form
    support: Support
    strings: tuple[str, ...]
    columns: tuple[int, ...]
    recipe: Recipe
    user: str | None

    @property
    def name(self) -> str:
        """The name of the form in messages."""
        own = excerpt(self.form.label)
        return f"the form {own} in {excerpt(self.user)}" if self.user else own

    @property
    def degree(self) -> int:
        """The number of factors that need a shot."""
        return sum(self.recipe.powers)

    def letters_on_qubits(self, block: Block) -> dict[int, int]:
        """Return for each qubit of the support how many factors of a block touch it."""
        touching = [(s, power) for s, power in zip(self.strings, block) if power]
        return {
            qubit: sum(power for string, power in touching if string[k] != "0")
            for k, qubit in enumerate(self.support)
        }

    def monomials(self, qubits: Support) -> tuple[Indices, Floats]:
        """Return the monomials, each as a column of strings, and their coefficients.

        A string is its position among those on ``qubits``, which hold the support.
        """
        rows = tuple(self.form.rows[qubit] for qubit in qubits)
        words, signs = map(np.hstack, zip(*term_blocks(rows)))
        strings = words[list(self.columns)]
        if len(strings) == 1:  # every relabelling gives another monomial
            return strings, signs
        places, ranks = distinct_rows(np.sort(words, axis=0).T, 4 ** len(qubits))
        return strings[:, places], np.bincount(ranks, weights=signs).astype(float)


def clash(first: str, second: str) -> bool:
    """Return True if two strings have different letters, neither I, on some qubit."""
    return any(a != b and "0" not in (a, b) for a, b in zip(first, second))


def shape_of(form: Form, user: str | None = None) -> Shape:
    """Return the shape of a form.

    >>> shape = shape_of(Form.parse("00000/00110/01111"))
    >>> shape.support, shape.strings, shape.recipe.powers
    ((1, 2), ('01', '11'), (2, 2))
    """
    support = touched_qubits(form)
    columns = ["".join(each) for each in zip(*(form.rows[q] for q in support))]
    factors = Counter(each for each in columns if each.strip("0")).most_common()
    strings = tuple(string for string, _ in factors)
    clashes = frozenset(
        (j, k)
        for j, k in combinations(range(len(strings)), 2)
        if clash(strings[j], strings[k])
    )
    own = recipe(tuple(power for _, power in factors), clashes)
    places = tuple(map(columns.index, strings))
    return Shape(form, support, strings, places, own, user)
