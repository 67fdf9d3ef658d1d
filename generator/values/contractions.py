"""Evaluate diagrams on a dense state, by contracting their tensors two at a time.

The order is that of ``algebra/unitary/contraction``, and each step is a product of
matrices. A cross product is one too: its k-th entry is the dot product of
(a[k+1], a[k+2]) with (b[k+2], -b[k+1]).

An error is carried along with the values. If the entries of A and B are off by at most
a and b, those of AB are off by at most |A| b + a (|B| + b). The sum of the sizes of all
the terms would bound it too, but in a high degree that is far above the value itself.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from math import prod
from typing import TypeVar

import numpy as np

from generator.algebra.diagrams import Diagram, touched_rows
from generator.algebra.sizes import plural, spell
from generator.algebra.unitary import sums
from generator.algebra.unitary.contraction import Step, Tensor, contraction
from generator.costs import values as costs
from generator.costs.units import Cost, spell_cost, spell_limit
from generator.errors import TooCostlyError, excerpt
from generator.log import explain
from generator.spelling import option
from generator.states.dense import DenseState, Floats
from generator.values.combinations import term_count
from generator.values.limits import over
from generator.values.signed_sums import ROUNDING

MAX_NUMBERS = 50_000_000  # held at a time, at 8 bytes each

_NEXT_TWO = np.array([[1, 2], [2, 0], [0, 1]])  # k + 1 and k + 2, for each k

T = TypeVar("T")
_Ball = tuple[Floats, Floats]  # a tensor, and how far each of its entries can be off


def _entries(step: Step) -> int:
    """Return the number of entries in the two factors and the result of a step."""
    factors = 3 ** len(step.left_indices) + 3 ** len(step.right_indices)
    return int(factors * 2 ** len(step.epsilons) + 3 ** len(step.result))


def contraction_cost(diagram: Diagram, copies: int = 1) -> Cost:
    """Estimate the cost of planning a contraction and running it ``copies`` times."""
    steps = contraction(diagram.rows).steps
    each = sum(costs.contraction_step(step.terms, _entries(step)) for step in steps)
    return costs.contraction_order(diagram.n, diagram.r) + copies * each


def _forms_cost(diagram: Diagram) -> Cost:
    forms = sums.pattern_count(diagram.rows)
    adding = costs.dense_sums(term_count(diagram), diagram.r, forms)
    return costs.DIGIT * sums.digit_count(diagram.rows) + adding


def contraction_wins(diagram: Diagram) -> bool:
    """Return True if contracting a diagram is cheaper than adding up its forms."""
    n, r, by_forms = diagram.n, diagram.r, _forms_cost(diagram)
    # Finding the order takes time too, so first check that it could pay off.
    return (
        costs.contraction_order(n, r) < by_forms
        and contraction_cost(diagram) < by_forms
    )


def choose_contractions(
    diagrams: Sequence[Diagram], symmetric: bool, no_limit: bool
) -> list[Diagram]:
    """Return those diagrams of one degree that are cheaper to contract.

    Raise a LimitError if they would take too much time or memory.
    """

    def check(cost: Cost) -> None:
        if cost > costs.MAX_CONTRACTIONS and not no_limit:
            raise TooCostlyError(
                f"contracting the diagrams needs about {spell_cost(cost)}, past "
                f"{spell_limit(costs.MAX_CONTRACTIONS)}; ask for less, or pass "
                + option("no_limit", of="evaluate")
            )

    check(sum(min(costs.contraction_order(k.n, k.r), _forms_cost(k)) for k in diagrams))
    chosen = []
    total: Cost = 0
    for each in filter(contraction_wins, diagrams):
        chosen.append(each)
        plan = contraction(each.rows)
        held = plan.numbers + max(map(_entries, plan.steps), default=0)
        if held > MAX_NUMBERS and not no_limit:
            amount = f"contracting {excerpt(each.label)} holds {spell(held)} numbers"
            raise over(amount, MAX_NUMBERS)
        copies = 1
        if symmetric:
            copies = sums.diagram_image_count(each, no_limit=no_limit)
        total += contraction_cost(each, copies)
    check(total)
    if chosen:
        explain(f"degree {chosen[0].r}: contracting {plural(len(chosen), 'diagram')}")
    return chosen


def _matrices(tensor: Floats, indices: str, groups: Sequence[str]) -> Floats:
    """Reshape a tensor to three axes, one for each group of its indices."""
    parts = [[indices.index(k) for k in group] for group in groups]
    shape = [prod(tensor.shape[k] for k in part) for part in parts]
    return tensor.transpose([k for part in parts for k in part]).reshape(shape)


def _multiply(step: Step, left: Floats, right: Floats, *, signed: bool) -> Floats:
    """Return the result of one step. Unless ``signed``, epsilons lose their signs."""
    ours, theirs = step.left_indices, step.right_indices
    for epsilon in step.epsilons:
        swapped = epsilon[0] in step.right_indices
        i, j, k = epsilon[swapped], epsilon[not swapped], epsilon[2]
        # The index i becomes two: k of the result, and j for the terms of the cross.
        left = left.take(_NEXT_TWO, axis=ours.index(i))
        right = right.take(_NEXT_TWO[:, ::-1], axis=theirs.index(j))
        ours, theirs = ours.replace(i, k + j), theirs.replace(j, k + j)
        if signed:
            right[(slice(None),) * theirs.index(j) + (0 if swapped else 1,)] *= -1
    both = "".join([epsilon[2] for epsilon in step.epsilons])
    summed = "".join([k for k in ours if k not in step.result])
    rows = "".join([k for k in ours if k not in theirs])
    columns = "".join([k for k in theirs if k not in ours])
    product = _matrices(left, ours, (both, rows, summed)) @ _matrices(
        right, theirs, (both, summed, columns)
    )
    axes = [(both + rows + columns).index(k) for k in step.result]
    return np.asarray(product.reshape((3,) * len(axes)).transpose(axes))


def _points(state: DenseState, diagram: Diagram, symmetric: bool) -> Iterator[Floats]:
    """Yield the coordinates x with the qubits permuted, once for each image.

    On each of them, the diagram has the value that this image has on the state.
    """
    x = state.x.reshape((4,) * state.n)
    touched = touched_rows(diagram)
    if not symmetric or not touched:
        yield x
        return
    # An image is one on the touched qubits alone, put on any set of as many qubits.
    places, qubits = np.argsort(diagram.rows), np.empty(state.n, dtype=int)
    for image in sums.images(Diagram(touched), no_limit=True):
        order = np.argsort(image.rows)
        for chosen in combinations(range(state.n), len(touched)):
            idle = [k for k in range(state.n) if k not in chosen]
            qubits[places] = idle + [chosen[k] for k in order]  # zero rows sort first
            yield x.transpose(qubits)


def _follow(
    diagram: Diagram,
    x: Floats,
    read: Callable[[Floats], T],
    multiply: Callable[[Step, T, T], T],
) -> T:
    plan = contraction(diagram.rows)
    held: dict[Tensor, T] = {}
    for support in plan.supports:
        block = tuple([slice(1, 4) if k == "P" else 0 for k in support])
        held[support] = read(np.asarray(x[block]))
    for number, step in enumerate(plan.steps):
        held[number] = multiply(step, held[step.left], held[step.right])
    return held[plan.results[0]]


def contracted(state: DenseState, diagram: Diagram, symmetric: bool) -> float:
    """Return the value of a diagram, or with ``symmetric`` the sum of its images."""

    def multiply(step: Step, left: Floats, right: Floats) -> Floats:
        return _multiply(step, left, right, signed=True)

    points = _points(state, diagram, symmetric)
    return sum(float(_follow(diagram, x, np.asarray, multiply)) for x in points)


def contracted_bound(
    state: DenseState, diagram: Diagram, error: float, symmetric: bool
) -> float:
    """Return a bound on the error of ``contracted``, if x is off by ``error``."""

    def read(block: Floats) -> _Ball:
        return block, np.full(block.shape, float(error))

    def multiply(step: Step, first: _Ball, second: _Ball) -> _Ball:
        (left, a), (right, b) = first, second
        size = np.abs(right)
        radius = _multiply(step, np.abs(left), b + ROUNDING * size, signed=False)
        radius += _multiply(step, a, size + b, signed=False)
        return _multiply(step, left, right, signed=True), radius

    points = _points(state, diagram, symmetric)
    return sum(float(_follow(diagram, x, read, multiply)[1]) for x in points)
