"""The methods of the search for a witness."""

from collections.abc import Iterator
from functools import partial
from math import inf

import networkx as nx
import numpy as np

from benchmarks.costs import Case, counted, estimated
from generator import Form, as_state, canonicalise
from generator.algebra.symmetric import image_count, images
from generator.codes.low_weight import LowWeight
from generator.costs import witnesses as costs
from generator.costs.budget import Budget
from generator.equivalence.witnesses.code_pair import CodePair
from generator.equivalence.witnesses.dense_pair import DensePair
from generator.equivalence.witnesses.guesses import (
    code_guesses,
    dense_guesses,
    marginal_guesses,
)
from generator.states.dense import to_dense
from generator.states.stabilizer import StabilizerState
from generator.values.low_weight_tuples import linked_tuples
from tests import oracles


def _graph_state(graph: "nx.Graph[int]") -> StabilizerState:
    state = as_state(oracles.graph_generators(graph))
    assert isinstance(state, StabilizerState)
    return state


def _canonical_forms(forms: list[Form], symmetric: bool) -> list[Form]:
    """Those that are not zero."""
    found = (canonicalise(form, symmetric=symmetric) for form in forms)
    return [least.form for least in found if least.sign]


def _guess(
    pair: DensePair | CodePair, forms: list[Form], symmetric: bool, budget: Budget
) -> None:
    for form in forms:
        copies = image_count(form) if symmetric else 1
        budget.spend(costs.listing_images(copies, form.n))
        pair.try_guess(form, budget)


def _dense_guesses() -> Iterator[Case]:
    rng = np.random.default_rng(0)
    for n, symmetric in ((6, True), (8, False)):
        psi = oracles.random_vector(rng, n)
        near = 0.999 * oracles.projector(psi) + 0.001 * oracles.random_density(rng, n)
        a, b = (to_dense(as_state(state)) for state in (psi, near))
        pair = DensePair(a, b, 0.01, symmetric)
        size = f"{n} qubits" + ", symmetric" * symmetric
        for name, guesses in (
            ("on marginals", marginal_guesses(n, 6, symmetric)),
            ("from large coordinates", dense_guesses(a, b, 5)),
        ):
            forms = _canonical_forms(list(guesses), symmetric)
            work = partial(_guess, pair, forms, symmetric)
            yield f"Guesses {name}, {size}", counted(work)


def _labels() -> Iterator[Case]:
    n, r = 8, 5
    forms = list(marginal_guesses(n, r, False))
    for symmetric in (False, True):
        cost = len(forms) * costs.canonical_form(n, r, symmetric)
        name = "Canonical forms of guesses" + ", symmetric" * symmetric
        yield name, estimated(cost, partial(_canonical_forms, forms, symmetric))
    form = Form.parse("00000/00000/00011/00101/01111/01122/11101")
    cost = costs.listing_images(image_count(form), form.n)
    yield "Listing the images of a guess", estimated(cost, partial(images, form))


def _codes() -> Iterator[Case]:
    for n, symmetric in ((100, False), (7, True)):
        a, b = (_graph_state(nx.gnp_random_graph(n, 0.5, seed=k)) for k in (1, 2))
        forms = _canonical_forms(list(code_guesses(a.group, b.group, 3)), symmetric)
        work = partial(_guess, CodePair(a, b, symmetric), forms[:6], symmetric)
        name = f"Guesses from generators, {n} qubits" + ", symmetric" * symmetric
        yield name, counted(work)

    a = _graph_state(oracles.chang_graphs()[1])
    for r, weight, width in ((3, 6, 6), (3, 4, 7), (4, 4, 6)):
        words = LowWeight(a.group, a.checks, Budget(inf)).up_to(weight)
        name = f"Tuples of {r} stabilizers on {width} qubits of a Chang graph"
        yield name, counted(partial(linked_tuples, words, a.n, r, width))


def cases() -> Iterator[Case]:
    yield from _labels()
    yield from _dense_guesses()
    yield from _codes()
