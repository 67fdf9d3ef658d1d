"""Find the least degree at which invariants separate all n-qubit stabilizer states.

The invariants of a degree include all lower ones, times powers of the trace. So a
degree is proved to be the least by separating every pair of states in it, and by giving
one pair on which all invariants of the degree below agree.

For the *symmetric* degree, states that differ by a permutation of the qubits count as
equivalent. Counts of tuples of stabilizers split the classes until each stands alone.
Each count is a fixed multiple of a symmetric invariant.

For the *labelled* degree, the order of the qubits matters. Degree 2 gives the number of
stabilizers on each support. So only the permutations that match those numbers are left
to try, between two classes or within one. One from each coset of the state's own
symmetries is enough, and an invariant is found for each pair that results.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from math import inf

import numpy as np

from generator.algebra.canonical import canonicalise
from generator.algebra.fields import conform, require_fields, unchecked
from generator.algebra.forms import Form
from generator.algebra.symmetric import zero_reason
from generator.catalogue.subgroups import LowWeightSubgroups, subgroup_counts
from generator.costs.budget import Budget
from generator.display import latex
from generator.display.reprs import short_repr
from generator.equivalence.stabilizer.contraction import Node
from generator.equivalence.stabilizer.cosets import cosets, inverse, then
from generator.equivalence.stabilizer.gates import unsigned_gates
from generator.equivalence.stabilizer.graphs import BlissGraph
from generator.equivalence.witnesses.checking import check_witness
from generator.equivalence.witnesses.difference import evaluated
from generator.equivalence.witnesses.guesses import code_guesses
from generator.equivalence.witnesses.witness import Witness, witness_lines
from generator.errors import InputError, LimitError, VerificationError
from generator.progress import Progress
from generator.states.group import Group
from generator.states.notebook import generator_lines
from generator.states.stabilizer import StabilizerState, from_generators
from generator.values.evaluation import evaluate
from generator.values.low_weight_tuples import form_of, linked_tuples

# For each degree, the most qubits on which tuples of stabilizers are counted. Past
# that, it is quicker to count subgroups, which covers the whole degree.
_TUPLE_QUBITS = {3: 4, 4: 7}

# The highest degrees tried. For a higher one, checking the degree below is too slow.
_MAX_LABELLED, _MAX_SYMMETRIC = 4, 5

Code = tuple[str, ...]


@dataclass(frozen=True)
class Degree:
    """The least degree that separates all states, and two states that need it.

    On one qubit all states are equivalent, so ``states`` and ``witness`` are None.
    """

    degree: int
    states: tuple[Code, Code] | None = None
    witness: Witness | None = None

    def __post_init__(self) -> None:
        conform(self)
        if self.states is None or self.witness is None:
            require_fields(self, "one qubit", degree=1, states=None, witness=None)
            return
        form, symmetric = Form.parse(self.witness.label), self.witness.symmetric
        for code in self.states:
            if len(StabilizerState(form.n, code).generators) != form.n or any(
                word[0] in "+-" for word in code
            ):
                raise InputError(
                    "each state needs n independent Pauli strings with no signs"
                )
        try:
            own = _proved(*self.states, form, symmetric)
        except VerificationError as error:
            raise InputError(str(error)) from None
        require_fields(self, "these states", degree=own.degree, witness=own.witness)

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        lines = [latex.text(f"least degree that separates all states: {self.degree}")]
        if self.states and self.witness:
            for name, code in zip("ab", self.states):
                lines += generator_lines(code, start=rf"\rho_{name}:\; ")
            lines += witness_lines(self.witness)
        return latex.formula(*lines)


def _state(code: Code) -> StabilizerState:
    return from_generators(len(code[0]), ["+" + word for word in code])


def _whole(state: StabilizerState, r: int, symmetric: bool) -> dict[str, int]:
    return evaluate(state, r, symmetric=symmetric, nonzero=True, no_limit=True)


def _facts(state: StabilizerState, r: int, symmetric: bool) -> object:
    """Return data that two states share exactly if their invariants of degree r do."""
    if symmetric and r > 3:  # too many tuples; those that are dependent are of r - 1
        return subgroup_counts(state.group, r), _facts(state, r - 1, symmetric)
    return _whole(state, r, symmetric)


def _proved(a: Code, b: Code, form: Form, symmetric: bool) -> Degree:
    """Return the ``Degree`` that two states and a form prove.

    Raise VerificationError unless the form separates the states and the degree below
    does not.
    """
    form, states = canonicalise(form, symmetric=symmetric).form, (_state(a), _state(b))
    values = evaluated(states, form, symmetric, no_limit=True).values
    below = [_facts(state, form.r - 1, symmetric) for state in states]
    if values[0] == values[1] or below[0] != below[1]:
        raise VerificationError(f"{form.label} is not a lowest witness of its pair")
    witness = Witness(form.label, form.r, values, symmetric, True)
    check_witness(witness, *states)
    return unchecked(Degree, degree=form.r, states=(a, b), witness=witness)


def _too_high(degree: int) -> LimitError:
    return LimitError(f"some states are not separated up to degree {degree}")


def _low_weight_tuples(r: int, m: int, group: Group) -> Counter[bytes]:
    letters = group.elements()[:, 1:]
    low = letters[:, np.count_nonzero(letters, axis=0) <= m]
    words = (4 ** np.arange(group.n)[::-1] @ low).tolist()
    return linked_tuples(words, group.n, r, m, Budget(inf))


def _stages(n: int) -> Iterator[tuple[int, int, Callable[[Group], Counter[bytes]]]]:
    """Yield the stages of the search as (degree, most qubits, counting function).

    The last stage of each degree covers all n qubits.
    """
    yield 2, n, partial(_low_weight_tuples, 2, n)
    for r, most in _TUPLE_QUBITS.items():
        for m in range(3, min(n, most) + 1):
            yield r, m, partial(_low_weight_tuples, r, m)
        yield r, n, partial(subgroup_counts, r=r)
    for m in range(4, n + 1):
        yield _MAX_SYMMETRIC, m, LowWeightSubgroups(_MAX_SYMMETRIC, m).counts


def symmetric_degree(codes: list[Code], progress: Progress) -> Degree:
    """Return the least degree at which symmetric invariants separate the classes."""
    n, groups = len(codes[0]), [_state(code).group for code in codes]
    alike, last = [list(range(len(codes)))] * (len(codes) > 1), None
    for r, m, counts in _stages(n):
        finer = []
        for members in progress(alike, desc=f"degree {r} on {m} qubits"):
            parts = defaultdict(list)
            for k in members:
                parts[frozenset(counts(groups[k]).items())].append(k)
            if len(parts) > 1 and (last is None or last[2].r < r):
                (u, [j, *_]), (v, [k, *_]), *_ = parts.items()
                last = codes[j], codes[k], form_of(min(u ^ v)[0], n, r)
            finer += [part for part in parts.values() if len(part) > 1]
        if not (alike := finer):
            return _proved(*last, symmetric=True) if last else Degree(1)
    raise _too_high(_MAX_SYMMETRIC)


def _supports(state: StabilizerState) -> BlissGraph:
    """Return a graph of the supports of the stabilizers, which degree 2 counts.

    Only stabilizers on up to half the qubits are needed, as they fix the other counts.
    """
    words = (state.group.elements().T[1:] != 0).astype(np.uint8)
    nodes = [Node((qubit,)) for qubit in range(state.n)]
    return BlissGraph.of_stabilizers(nodes, words[2 * words.sum(axis=1) <= state.n])


def _moved(code: Code, places: Sequence[int]) -> Code:
    sources = inverse(places)
    return tuple("".join(code[i][j] for j in sources) for i in sources)


def _pairs_alike(codes: list[Code], progress: Progress) -> Iterator[tuple[Code, Code]]:
    """Yield the pairs of inequivalent states that agree in degree 2.

    Pairs that differ by one permutation of both states need not all be listed.
    """
    families: defaultdict[Hashable, list[tuple[Code, list[int]]]] = defaultdict(list)
    for code in progress(codes, desc="labelled"):
        group, graph = (state := _state(code)).group, _supports(state)

        def keeps(places: Sequence[int], group: Group = group) -> bool:
            return unsigned_gates(group, group.on(places), no_limit=True) is not None

        firsts = list(cosets(group.n, graph.permutations[1], keeps))
        yield from ((code, _moved(code, first)) for first in firsts[1:])
        for other, order in families[graph.key]:
            places = then(inverse(graph.order), order)
            yield from ((other, _moved(code, then(first, places))) for first in firsts)
        families[graph.key].append((code, graph.order))


def _lowest_form(a: Code, b: Code, known: int) -> Form:
    """Return a form that separates two states.

    Its degree is the lowest possible, or at most ``known``, which another pair needs.
    """
    states = _state(a), _state(b)
    for r in range(2, _MAX_LABELLED + 1):
        for form in code_guesses(states[0].group, states[1].group, max(r, known)):
            if zero_reason(form, symmetric=False):
                continue
            if len(set(evaluated(states, form, False, no_limit=True).values)) == 2:
                return form
        if r < _MAX_LABELLED:
            u, v = (_whole(state, r, False) for state in states)
            if differing := u.items() ^ v.items():
                return Form.parse(min(differing)[0])
    raise _too_high(_MAX_LABELLED)


def labelled_degree(codes: list[Code], progress: Progress) -> Degree:
    """Return the least degree that separates all states with labelled qubits."""
    if len(codes) == 1:
        return Degree(1)
    best = codes[0], codes[1], _lowest_form(codes[0], codes[1], 2)
    for a, b in _pairs_alike(codes, progress):
        if (form := _lowest_form(a, b, best[2].r)).r > best[2].r:
            best = a, b, form
    return _proved(*best, symmetric=False)
