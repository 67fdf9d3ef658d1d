"""The routes to the values of invariants."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.costs import Case, estimated
from benchmarks.costs.codes import random_state
from generator import Diagram, Form, as_state, enumerate_forms
from generator.algebra.diagrams import LETTERS
from generator.algebra.unitary.contraction import contraction
from generator.codes.relabellings import count_relabellings
from generator.costs import values as costs
from generator.costs.budget import Budget
from generator.costs.codes import MAX_SIFTING, linear_system
from generator.states.group import Group
from generator.values.contractions import contracted, contraction_cost
from generator.values.signed_sums import SignedSums

_SYSTEMS = 50  # one alone is too quick to time


def _sums(x: np.ndarray, forms: list[Form]) -> None:
    list(map(SignedSums(x, forms[0].n), forms))


def _systems(rows: list[str], group: Group) -> None:
    for _ in range(_SYSTEMS):
        count_relabellings(rows, group, Budget(MAX_SIFTING))


def _contractions() -> Iterator[Case]:
    rng = np.random.default_rng(0)
    for n, r in ((2, 52), (3, 50), (5, 16), (9, 5), (12, 4)):
        row = list((LETTERS[: r // 2] * 2).ljust(r, "a"))
        diagram = Diagram(tuple("".join(rng.permutation(row)) for _ in range(n)))
        state = as_state(rng.normal(size=2**n), normalize=True)
        size, ordering = f"a diagram at ({n}, {r})", costs.contraction_order(n, r)
        if r > 20:
            work = partial(contraction.__wrapped__, diagram.rows)  # past its cache
            yield f"The order of {size}", estimated(ordering, work)
        if n > 2:
            cost = contraction_cost(diagram) - ordering
            work = partial(contracted, state, diagram, False)
            yield f"Contracting {size}", estimated(cost, work)


def cases() -> Iterator[Case]:
    yield from _contractions()
    for name, forms in (
        ("all of (4, 4)", list(enumerate_forms(4, 4))),
        ("one form at (9, 4)", [Form(("1122",) * 9)]),
    ):
        x = np.random.default_rng(0).random(4 ** forms[0].n)
        terms = sum(form.relabellings for form in forms)
        cost = costs.dense_sums(terms, forms[0].r, len(forms))
        yield f"Dense sums, {name}", estimated(cost, partial(_sums, x, forms))
    for n, touched in ((8, 8), (300, 4), (100, 100)):
        rows = [("01230", "10023", "22110")[k % 3] for k in range(touched)]
        rows += ["00000"] * (n - touched)
        cost = _SYSTEMS * linear_system(rows)
        work = estimated(cost, partial(_systems, rows, random_state(n)))
        yield f"{_SYSTEMS} linear systems on {touched} of {n} qubits", work
