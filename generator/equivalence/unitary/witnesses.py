"""A local unitary invariant that differs on two states, of the least degree in reach.

A tolerance is a box about each state in that state's own frame, and a rotated box is no
box. So a gap between two values counts only if it is past the bound at *both* states.
The bounds are convex in the error and vanish at 0. Then however the tolerance is shared
between the two, no states so near them are equivalent.

Generators are enough: if those up to some degree agree, so do all the invariants. Two
qubits have none past degree 9, and their symmetric generators are tried as far. On more
qubits, each form of degree 2 or 3 is a diagram, so the search for local Clifford
witnesses serves there, with all its methods for large codes.
"""

from collections.abc import Callable
from functools import cache
from itertools import count, takewhile
from typing import NamedTuple

from generator.algebra.diagrams import SAME_AS_FORMS, Diagram, in_letters
from generator.algebra.listing import fundamental_forms
from generator.algebra.polynomials import expand
from generator.algebra.unitary.bases import search_cost
from generator.costs import rotations as costs
from generator.equivalence.unitary.bounds import taylor_bound
from generator.equivalence.unitary.search import MAX_QUBITS, has_rotation_search
from generator.equivalence.witnesses.dense_pair import float_noise, rounded_gap
from generator.equivalence.witnesses.difference import (
    DegreeResult,
    Difference,
    evaluated,
)
from generator.equivalence.witnesses.search import Findings, certified, climb
from generator.equivalence.witnesses.witness import Witness
from generator.log import as_detail, explain
from generator.progress import Progress
from generator.states.dense import State, to_dense
from generator.values.evaluation import evaluate
from generator.values.rounding import error_bounds

_SUMMING = 1e-11  # the error of the sharp bound, relative to the plain one
_LAST_GENERATORS = {1: 2, 2: 9}  # their degree, by the number of qubits


class Searched(NamedTuple):
    """A witness, if there is one, and the last degree that was gone through whole."""

    witness: Witness | None
    degree: int


@cache
def _generators(n: int, r: int, symmetric: bool) -> list[Diagram]:
    found = fundamental_forms(n, r, symmetric=symmetric, unitary=True)
    return [Diagram(each.rows) for each in found]


def _bound(state: State, diagram: Diagram, symmetric: bool) -> Callable[[float], float]:
    """How far a value can move, as a function of the error in each coordinate."""

    def plain(error: float) -> float:
        return error_bounds(state, error, symmetric=symmetric)(diagram)

    if state.n > MAX_QUBITS:
        return plain
    sharp = taylor_bound(expand(diagram, symmetric=symmetric), to_dense(state).x)
    return lambda error: float(sharp(error)) + _SUMMING * plain(error)


def in_degree(
    a: State, b: State, r: int, tolerance: float, symmetric: bool
) -> DegreeResult:
    """Compare the generators of a degree, and take the one that differs most."""
    if tolerance:
        a, b = to_dense(a), to_dense(b)
    diagrams, noise = _generators(a.n, r, symmetric), float_noise(a, b, tolerance)
    u, v = (evaluate(state, select=diagrams, symmetric=symmetric) for state in (a, b))
    arithmetic = [error_bounds(state, 0, symmetric=symmetric) for state in (a, b)]
    gaps = {each: abs(u[each.label] - v[each.label]) for each in diagrams}
    equal = True
    for diagram in sorted(diagrams, key=lambda each: -rounded_gap(gaps[each])):
        if (gap := gaps[diagram] - sum(each(diagram) for each in arithmetic)) <= 0:
            continue
        bounds = [_bound(state, diagram, symmetric) for state in (a, b)]
        if all(gap > bound(tolerance) for bound in bounds):
            values = u[diagram.label], v[diagram.label]
            return DegreeResult(Difference(diagram, values), equal=False)
        equal = equal and any(gap <= bound(noise) for bound in bounds)
    return DegreeResult(None, equal)


def _quick_degrees(n: int, start: int) -> list[int]:
    if n in _LAST_GENERATORS:
        return list(range(start, _LAST_GENERATORS[n] + 1))
    if start <= SAME_AS_FORMS:  # too large even as forms
        return []
    return list(takewhile(lambda r: search_cost(n, r) <= costs.DEGREE, count(start)))


def find_unitary_witness(
    a: State, b: State, tolerance: float, *, symmetric: bool, progress: Progress
) -> Searched:
    """A checked diagram that separates two states, if one is in reach."""
    found, unsearched, unequal = Findings(None, 2, 2)
    if not has_rotation_search(a, b):
        found, unsearched, unequal = climb(
            a, b, tolerance, symmetric=symmetric, unitary=True, progress=progress
        )
    degrees = [] if found else _quick_degrees(a.n, unsearched)
    for r in progress(degrees, desc="seeking a witness"):
        with as_detail():
            found, equal = in_degree(a, b, r, tolerance, symmetric)
        explain(
            f"witness: the generators of degree {r}; found {'one' if found else 'none'}"
        )
        if found:
            break
        unsearched, unequal = r + 1, unequal + (equal and unequal == r)
    if found is None:
        return Searched(None, unsearched - 1)
    diagram = Diagram.parse(in_letters(found.form.label))
    found = evaluated((a, b), diagram, symmetric, no_limit=True)
    return Searched(certified(found, a, b, symmetric, unequal), unsearched - 1)
