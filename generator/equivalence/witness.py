"""An invariant that differs on two states, of the least degree in reach."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

from generator.algebra.canonical import canonicalise
from generator.algebra.dimensions import dimension
from generator.algebra.errors import InputError, LimitError
from generator.algebra.forms import Form
from generator.algebra.symmetric import image_count
from generator.equivalence.guesses import code_guesses, dense_guesses, own_forms
from generator.states import histogram
from generator.states.dense import DenseState, State, to_dense
from generator.states.evaluation import Value, dense_terms, error_bounds, evaluate
from generator.states.stabilizer import StabilizerState

MAX_DEGREE = 12  # of a whole degree; a code's own form may be of any
_FORMS = 60_000
_TERMS = 100_000_000
_ENTRIES = 40_000_000
_WORK = 200_000_000  # terms, over all the forms guessed
_IMAGE_WORK = 15_000  # what one image under permutations costs besides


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


class _Pair:
    def __init__(self, a: State, b: State, tolerance: float, symmetric: bool) -> None:
        self._states, self._symmetric = (a, b), symmetric
        exact = isinstance(a, StabilizerState) and isinstance(b, StabilizerState)
        # Were the states equivalent within the tolerance, each bound would hold.
        self._bounds = [
            error_bounds(to_dense(state), tolerance, symmetric=symmetric)
            for state in (() if exact else (a, b))
        ]
        self._tried: set[Form] = set()
        self._work = _WORK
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
            with suppress(InputError):  # out of reach, or the zero polynomial
                if form in self._tried:
                    continue
                self._tried.add(form)
                copies = image_count(form) if self._symmetric else 1
                # A code's own form must always be tried, so exact ones cost nothing.
                terms = form.relabellings if self._bounds else 0
                work = copies * terms + (copies - 1) * _IMAGE_WORK
                if work > self._work / 2:
                    continue
                self._work -= work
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
    """Search whole degrees while that is quick, then forms that the states suggest."""
    pair = _Pair(a, b, tolerance, symmetric)
    groups = [state.group for state in (a, b) if isinstance(state, StabilizerState)]
    for r in range(2, MAX_DEGREE + 1):
        if witness := pair.try_degree(r):
            return witness
        if r < pair.lowest:
            continue
        if len(groups) < 2:
            guesses = dense_guesses(to_dense(a), to_dense(b), r)
        else:
            guesses = code_guesses(groups[0], groups[1], r)
        if witness := pair.try_forms(guesses):
            return witness
    return pair.try_forms(own_forms(groups, a.n, symmetric))
