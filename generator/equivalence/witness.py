"""An invariant that differs on two states, of the least degree in reach."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce
from itertools import combinations, islice
from operator import xor

from generator.algebra.canonical import canonicalise
from generator.algebra.dimensions import dimension
from generator.algebra.errors import LimitError
from generator.algebra.forms import Form, rows_of
from generator.algebra.symmetric import image_count
from generator.equivalence.codes import unsigned_gates
from generator.states import histogram
from generator.states.dense import DenseState, State, to_dense
from generator.states.evaluation import Value, dense_terms, error_bounds, evaluate
from generator.states.group import Group, support
from generator.states.relabellings import find_relabelling
from generator.states.stabilizer import StabilizerState

MAX_DEGREE = 12  # of a whole degree; a code's own form may be of any
_FORMS = 60_000
_TERMS = 100_000_000
_ENTRIES = 40_000_000
_IMAGES = 6_000
_TRIES = 24  # forms guessed at each degree
_STEPS = 1_000_000  # for the search behind each guess


@dataclass(frozen=True)
class Witness:
    """A separating invariant. ``lowest`` says that no lower degree has one."""

    label: str
    degree: int
    values: tuple[Value, Value]
    symmetric: bool
    lowest: bool


def whole_degree(state: State, r: int, symmetric: bool) -> dict[str, Value] | None:
    """The values of one degree, or None if that is not quick. Zeros may be missing."""
    if r > MAX_DEGREE:
        return None
    if isinstance(state, DenseState):
        quick = dense_terms(state.n, r) <= _TERMS and dimension(state.n, r) <= _FORMS
    else:
        quick = histogram.histogram_entries(state.group, r) <= _ENTRIES or (
            symmetric and r == 2
        )
    with suppress(LimitError):
        if quick:
            exact = isinstance(state, StabilizerState)
            return evaluate(state, r, symmetric=symmetric, nonzero=exact)
    return None


def _form_of(words: Sequence[int], n: int) -> Form:
    """Some words and their product as the columns of a form."""
    return Form.from_columns([*words, reduce(xor, words)], n)


def _guesses(a: Group, b: Group, r: int) -> Iterator[Form]:
    """Forms from r - 1 generators that overlap, taken where the two groups differ."""
    for own, other in ((a, b), (b, a)):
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
            for subset in combinations(words[:16], r - 1)
            if all(support(subset[0], a.n) & support(word, a.n) for word in subset)
        )
        yield from (_form_of(subset, a.n) for subset in islice(subsets, _TRIES // 2))


def _fits(words: Sequence[int], target: Group) -> bool:
    """Whether a local Clifford takes some words into a group; True also if unknown."""
    try:
        return (
            find_relabelling(rows_of(tuple(words), target.n), target, _STEPS)
            is not None
        )
    except LimitError:
        return True


def _misfit(a: Group, b: Group) -> list[int] | None:
    """Few generators of ``a`` that no local Clifford takes into ``b``, or None."""
    for qubits in sorted(a.components, key=len):
        mask = sum(3 * 4 ** (a.n - 1 - i) for i in qubits)
        words = [word for word in a.basis if word & mask]
        words.sort(
            key=lambda word: (not b.reduce(word), support(word, a.n).bit_count())
        )
        if not any(map(b.reduce, words)):
            continue
        if qubits in b.components and len(words) == len(b.on(qubits).basis):
            with suppress(LimitError):
                if unsigned_gates(a.on(qubits), b.on(qubits)) is not None:
                    continue
        elif _fits(words, b):
            continue
        size = 1
        while size < len(words) and _fits(words[:size], b):
            size *= 2
        words = words[:size]
        # Drop halves, then quarters, and so on, while what is left still does not fit.
        tries, step = 2 * _TRIES, len(words) // 2
        while step and tries > 0:
            for start in reversed(range(0, len(words), step)):
                fewer = words[:start] + words[start + step :]
                tries -= 1
                if fewer and tries >= 0 and not _fits(fewer, b):
                    words = fewer
            step //= 2
        return words
    return None


def _own_forms(groups: list[Group], n: int, symmetric: bool) -> list[Form]:
    """Forms from a code's generators, which are non-zero only on codes that hold it."""
    if len(groups) == 2 and not symmetric:
        choices = [_misfit(*groups), _misfit(*groups[::-1])]
    else:
        choices = [list(group.basis) for group in groups]
    return [_form_of(words, n) for words in sorted(filter(None, choices), key=len)]


class _Pair:
    def __init__(self, a: State, b: State, tolerance: float, symmetric: bool) -> None:
        self._states, self._symmetric = (a, b), symmetric
        exact = isinstance(a, StabilizerState) and isinstance(b, StabilizerState)
        # Were the states equivalent within the tolerance, each bound would hold.
        self._bounds = [
            error_bounds(to_dense(state), tolerance, symmetric=symmetric)
            for state in (() if exact else (a, b))
        ]
        self.lowest = 2  # no lower degree separates them

    def _witness(self, label: str, u: Value, v: Value) -> Witness | None:
        if abs(u - v) < 1e-13:
            return None
        form = Form.parse(label)
        if self._bounds and all(abs(u - v) <= bound(form) for bound in self._bounds):
            return None
        return Witness(label, form.r, (u, v), self._symmetric, form.r <= self.lowest)

    def try_degree(self, r: int) -> Witness | None:
        """Go through a whole degree, if all below it are done and it is quick."""
        if self.lowest != r:
            return None
        u, v = (whole_degree(state, r, self._symmetric) for state in self._states)
        if u is None or v is None:
            return None
        labels = sorted(k for k in u.keys() | v.keys() if u.get(k, 0) != v.get(k, 0))
        if self._bounds:  # the clearest difference first
            labels.sort(key=lambda k: -round(abs(u.get(k, 0) - v.get(k, 0)), 9))
        for label in labels:
            if witness := self._witness(label, u.get(label, 0), v.get(label, 0)):
                return witness
        self.lowest += 1
        return None

    def try_forms(self, forms: Iterable[Form]) -> Witness | None:
        """The first of some forms that is in reach and separates."""
        for form in forms:
            with suppress(LimitError):
                form = canonicalise(form, symmetric=self._symmetric).form
            with suppress(LimitError):
                copies = image_count(form) if self._symmetric else 1
                if copies > _IMAGES or (
                    self._bounds and copies * form.relabellings > _TERMS
                ):
                    continue
                u, v = (
                    evaluate(state, select=[form], symmetric=self._symmetric)[
                        form.label
                    ]
                    for state in self._states
                )
                if witness := self._witness(form.label, u, v):
                    return witness
        return None


def find_witness(
    a: State, b: State, tolerance: float, *, symmetric: bool
) -> Witness | None:
    """Search whole degrees while that is quick, then forms made from generators."""
    pair = _Pair(a, b, tolerance, symmetric)
    groups = [state.group for state in (a, b) if isinstance(state, StabilizerState)]
    for r in range(2, MAX_DEGREE + 1):
        if witness := pair.try_degree(r):
            return witness
        guess = pair.lowest <= r <= 4 and len(groups) == 2 and not symmetric
        if guess and (witness := pair.try_forms(_guesses(groups[0], groups[1], r))):
            return witness
    return pair.try_forms(_own_forms(groups, a.n, symmetric))
