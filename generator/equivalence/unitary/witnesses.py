"""Find a local unitary invariant that differs on two states, of low degree.

Each form of degree 2 or 3 is a diagram, so the search for local Clifford witnesses
serves there, with all its methods for large codes. Higher degrees are searched in full
while that is quick. It is enough to try the generators of the ring of invariants: if
those up to some degree agree, so do all invariants up to that degree. Two qubits have
no generators past degree 9, and their symmetric generators are tried up to the same
degree. On more qubits, ``guesses`` come last.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from generator.algebra.diagrams import (
    SAME_AS_FORMS,
    Diagram,
    in_letters,
)
from generator.algebra.listing import fundamental_forms
from generator.algebra.polynomials import expand
from generator.algebra.unitary.bases import last_quick_degree
from generator.equivalence.unitary.bounds import taylor_bound
from generator.equivalence.unitary.cells import CELL_QUBITS
from generator.equivalence.unitary.guesses import Guesses
from generator.equivalence.unitary.orders import mismatches
from generator.equivalence.unitary.search import RotationSearch
from generator.equivalence.witnesses.dense_pair import float_noise, rounded_gap
from generator.equivalence.witnesses.difference import (
    DegreeResult,
    Difference,
    evaluated,
)
from generator.equivalence.witnesses.search import Findings, certified, climb, outcome
from generator.equivalence.witnesses.witness import Witness
from generator.log import as_detail, explain
from generator.progress import Progress, silent
from generator.states.dense import State, to_dense
from generator.values.evaluation import evaluate
from generator.values.rounding import error_bounds

_SUMMING = 1e-11  # the error of the sharp bound, relative to the plain one
_LAST_GENERATORS = {1: 2, 2: 9}  # the top degree of a generator, by number of qubits


class Searched(NamedTuple):
    """A witness, if there is one, and the last degree that was gone through whole."""

    witness: Witness | None
    degree: int


@cache
def _generators(n: int, r: int, symmetric: bool) -> list[Diagram]:
    found = fundamental_forms(n, r, symmetric=symmetric, unitary=True)
    return [Diagram(each.rows) for each in found]


def _bound(state: State, diagram: Diagram, symmetric: bool) -> Callable[[float], float]:
    """Return a function that bounds a value's error, given that of a coordinate."""

    def plain(error: float) -> float:
        return error_bounds(state, error, symmetric=symmetric)(diagram)

    if state.n > CELL_QUBITS:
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
    return list(range(start, last_quick_degree(n) + 1))


def _from_sizes(search: RotationSearch) -> Diagram | None:
    """Return the sum of squares of a block, if its sizes rule out all rotations."""
    ours, theirs = (sizes.ravel() for sizes in search.sizes)
    blocks = np.flatnonzero(mismatches(ours, theirs) > search.tolerance).tolist()

    def gap(block: int) -> float:
        squares = abs(ours[block] ** 2 - theirs[block] ** 2)
        return rounded_gap(3 ** block.bit_count() * squares)

    if not blocks:
        return None
    bits = f"{max(blocks, key=gap):0{search.a.n}b}"
    return Diagram(tuple("aa" if bit == "1" else "00" for bit in bits))


def _by_degrees(
    a: State, b: State, tolerance: float, symmetric: bool, progress: Progress
) -> Findings:
    """Go through the degrees that are quick, and guess forms of degree 2 and 3."""
    found, unsearched, unequal = Findings(None, 2, 2)
    if a.n > CELL_QUBITS or not tolerance:
        found, unsearched, unequal = climb(
            a, b, tolerance, symmetric=symmetric, unitary=True, progress=progress
        )
    degrees = [] if found else _quick_degrees(a.n, unsearched)
    for r in progress(degrees, desc="seeking a witness"):
        with as_detail():
            found, equal = in_degree(a, b, r, tolerance, symmetric)
        explain(f"witness: the generators of degree {r}; {outcome(found)}")
        if found:
            break
        unsearched, unequal = r + 1, unequal + (equal and unequal == r)
    if found:
        diagram = Diagram.parse(in_letters(found.form.label))
        found = evaluated((a, b), diagram, symmetric, no_limit=True)
    return Findings(found, unsearched, unequal)


def find_unitary_witness(
    a: State,
    b: State,
    search: RotationSearch | None,
    *,
    symmetric: bool,
    progress: Progress = silent,
) -> Searched:
    """Return a checked diagram that separates two states, if one is in reach.

    Dense states come with the search for rotations between them, which has failed.
    """
    if search and not symmetric and (diagram := _from_sizes(search)):
        found, unsearched, unequal = Findings(evaluated((a, b), diagram, False), 2, 2)
    else:
        tolerance = search.tolerance if search else 0
        found, unsearched, unequal = _by_degrees(a, b, tolerance, symmetric, progress)
    if not found and search and a.n > CELL_QUBITS:
        found = Guesses(a, b, search, symmetric).lowest(unsearched, progress)
    witness = certified(found, a, b, symmetric, unequal) if found else None
    return Searched(witness, unsearched - 1)
