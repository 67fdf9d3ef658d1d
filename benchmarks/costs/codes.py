"""The searches in one stabilizer group."""

from collections.abc import Iterator
from functools import partial
from math import inf

import networkx as nx

from benchmarks.costs import Case, counted, estimated
from generator import as_state
from generator.codes.endomorphisms import alphabet, halves
from generator.codes.information_sets import Cover
from generator.codes.relabellings import count_relabellings
from generator.codes.sparse_checks import sparse_checks
from generator.codes.syndromes import Mender
from generator.costs.budget import Budget
from generator.states.group import Group
from tests import oracles


def random_state(n: int) -> Group:
    """The group of a random graph state."""
    return as_state(oracles.graph_generators(nx.gnp_random_graph(n, 0.5, seed=1))).group


def _sifting() -> Iterator[Case]:
    ring = as_state(oracles.graph_generators(nx.cycle_graph(60))).group
    for name, row, group in (
        ("a random state on 25 qubits", "11", random_state(25)),
        ("a ring of 60", "11", ring),
        ("GHZ on 200", "123", as_state(oracles.ghz(200)).group),
    ):
        search = partial(count_relabellings, [row] * group.n, group)
        yield f"Sifting local maps, {name}", counted(search)


def _low_weights() -> Iterator[Case]:
    group = random_state(60)
    yield "Choosing information sets, 60 qubits", counted(partial(Cover, group))
    cover = Cover(group, Budget(inf))
    yield (
        "Information sets to weight 12, 60 qubits",
        estimated(cover.cost(12), lambda: list(cover.words(12, Budget(inf)))),
    )
    for name, code, most in (
        ("[[144,12,12]]", as_state(oracles.gross()), 11),
        ("the toric code on 288", as_state(oracles.toric(12)), 10),
    ):
        half = halves(code.group)[0]
        search = partial(Mender(code.n, alphabet(half), code.checks).words, most)
        yield f"Syndromes to weight {most}, {name}", counted(search)
        yield f"Sparse checks, {name}", counted(partial(sparse_checks, half, ()))


def cases() -> Iterator[Case]:
    for part in (_sifting, _low_weights):
        yield from part()
