"""Guess forms that may separate two states, in degrees too large to search in full.

Take some Pauli strings and their product as the columns of a form. Its invariant then
adds up the products of those coordinates, over all local relabellings of X, Y and Z. So
a form made of strings that are large in one state is large there, and on the other
state only if some local Clifford takes the strings to large ones. That suggests a few
overlapping generators of a code, or a few large coordinates of a dense state.

A code's *own form* has all its generators as columns. It is non-zero on another code
of the same size exactly if the two are equivalent, so it is always a witness. Pauli
strings *fit* a code if some local Clifford takes them into its group. To lower the
degree, the own form is cut down to a few generators that still do not fit.

A bad guess costs time but cannot give a wrong verdict, since each guess is evaluated.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations, islice
from math import inf
from operator import xor

import numpy as np

from generator.algebra.forms import Form, rows_of
from generator.algebra.listing import enumerate_forms
from generator.attempts import attempt
from generator.codes.relabellings import find_relabelling
from generator.costs import codes as costs
from generator.costs.budget import Budget
from generator.equivalence.stabilizer.gates import unsigned_gates
from generator.states.dense import DenseState
from generator.states.group import Group, support
from generator.values.signed_sums import fold_supports

# Forms that are made from the generators of two codes
TRIES = 24  # forms at each degree
GENERATORS = 16  # generators of each code that they are made from
GENERATOR_DEGREE = 4  # their highest degree
FITS = 48  # tests of whether generators fit the other code, to shorten an own form

# Forms for dense states
MARGINAL_DEGREES = {1: 9, 2: 6, 3: 3}  # the highest degree on a marginal of each size
DRAWS = 4  # forms that are drawn at each degree from a state's large coordinates
DRAWN_DEGREE = 8  # their highest degree


def _form_of(words: Sequence[int], n: int) -> Form:
    """Return the form whose columns are some Pauli strings and their product."""
    return Form.from_columns([*words, reduce(xor, words)], n)


def code_guesses(a: Group, b: Group, r: int) -> Iterator[Form]:
    """Yield forms made of r - 1 overlapping generators that the other group lacks."""
    for own, other in ((a, b), (b, a)) if r <= GENERATOR_DEGREE else ():
        shared = {support(word, a.n) for word in other.basis}
        words = sorted(
            (word for word in own.basis if other.reduce(word)),
            key=lambda word: (
                support(word, a.n) in shared,
                support(word, a.n).bit_count(),
            ),
        )
        subsets = (
            subset
            for subset in combinations(words[:GENERATORS], r - 1)
            if all(support(subset[0], a.n) & support(word, a.n) for word in subset)
        )
        yield from (_form_of(subset, a.n) for subset in islice(subsets, TRIES // 2))


def _fits(words: Sequence[int], target: Group, budget: Budget) -> bool:
    """Return True if some Pauli strings fit a group, or if that is too hard to tell."""
    with attempt("fitting generators into the other code"):
        rows = rows_of(tuple(words), target.n)
        budget.spend(costs.linear_system(rows))
        return find_relabelling(rows, target, budget.share(costs.FITTING)) is not None
    return True


def _shortened(words: list[int], target: Group, budget: Budget) -> list[int]:
    """Given Pauli strings that do not fit a group, return a subset that does not."""
    size = 1
    while size < len(words) and _fits(words[:size], target, budget):
        size *= 2
    words = words[:size]
    # Drop halves, then quarters, and so on, while what is left still does not fit.
    tries, step = FITS, len(words) // 2
    while step and tries > 0:
        for start in reversed(range(0, len(words), step)):
            fewer = words[:start] + words[start + step :]
            tries -= 1
            if fewer and tries >= 0 and not _fits(fewer, target, budget):
                words = fewer
        step //= 2
    return words


def _misfit(a: Group, b: Group) -> list[int] | None:
    """Return the generators of a connected part of a that do not fit b, or None."""
    for qubits in sorted(a.components, key=len):
        mask = sum(3 * 4 ** (a.n - 1 - i) for i in qubits)
        words = [word for word in a.basis if word & mask]
        words.sort(
            key=lambda word: (not b.reduce(word), support(word, a.n).bit_count())
        )
        if not any(map(b.reduce, words)):
            continue
        if qubits in b.components and len(words) == len(b.on(qubits).basis):
            with attempt("the gates between two parts"):
                if unsigned_gates(a.on(qubits), b.on(qubits)) is not None:
                    continue
        elif _fits(words, b, Budget(inf)):  # a spent budget must not lose the witness
            continue
        return words
    return None


def misfit_forms(a: Group, b: Group, budget: Budget) -> list[Form]:
    """Return own forms that differ on two codes, shortened as the budget allows."""
    choices = [
        _shortened(words, other, budget)
        for own, other in ((a, b), (b, a))
        if (words := _misfit(own, other))
    ]
    return [_form_of(words, a.n) for words in sorted(choices, key=len)]


def own_forms(groups: Sequence[Group]) -> list[Form]:
    """Return the own form of each non-trivial group, the lowest degree first."""
    shortest_first = sorted(groups, key=lambda group: len(group.basis))
    return [_form_of(group.basis, group.n) for group in shortest_first if group.basis]


def marginal_guesses(n: int, r: int, symmetric: bool) -> Iterator[Form]:
    """Yield the forms of degree r on a few qubits, but none that pad a lower degree."""
    for size, top in MARGINAL_DEGREES.items():
        # Under permutation, a form on the first qubits stands for all its images.
        places = list(combinations(range(n), size))[: 1 if symmetric else None]
        for form in enumerate_forms(size, r) if r <= top else ():
            if "0" * r not in form.rows and form.columns[0]:
                for qubits in places:
                    rows = dict(zip(qubits, form.rows))
                    yield Form(tuple(rows.get(i, "0" * r) for i in range(n)))


def dense_guesses(a: DenseState, b: DenseState, r: int) -> Iterator[Form]:
    """Yield forms of degree r that are likely to differ on two dense states.

    If r is even, the first is the sum of the r-th powers of the coordinates with one
    support, chosen to differ most. The others are made of large coordinates, drawn at
    random.
    """
    n = a.n
    if r % 2 == 0:
        gaps = fold_supports((a.x * a.x) ** (r // 2) - (b.x * b.x) ** (r // 2), n)
        pattern = f"{np.abs(gaps).argmax():0{n}b}"
        yield Form(tuple(bit * r for bit in pattern))
    for state in (a, b) if r <= DRAWN_DEGREE else ():
        sizes = np.abs(state.x[1:])
        largest = np.flatnonzero(sizes >= sizes.max() / 2) + 1
        random = np.random.default_rng(r)  # seeded, so that a result can be repeated
        for _ in range(DRAWS):
            yield _form_of(
                random.choice(largest, r - 1, replace=len(largest) < r - 1).tolist(), n
            )
