"""Unrolling: each entry of each contraction becomes a sum of its own."""

from collections import defaultdict
from itertools import permutations, product
from math import prod

from generator.algebra.diagrams import order_sign
from generator.algebra.words import word_index
from generator.program.graph import (
    Block,
    Contraction,
    Factor,
    Program,
    Sum,
    Term,
    nodes_of,
)
from generator.progress import Progress, silent

_Entries = dict[tuple[int, ...], Factor]  # by the digits of the indices
_DIGITS = (1, 2, 3)


def _coordinates(support: str) -> _Entries:
    words = map("".join, product(*("XYZ" if k == "P" else "I" for k in support)))
    places = product(_DIGITS, repeat=support.count("P"))
    return {digits: word_index(word) for digits, word in zip(places, words)}


def _contract(step: Contraction, left: _Entries, right: _Entries) -> _Entries:
    letters = [*"".join(step.epsilons), *step.plain]
    sums: defaultdict[tuple[int, ...], list[Term]] = defaultdict(list)
    for orders in product(permutations(_DIGITS), repeat=len(step.epsilons)):
        sign = prod(order_sign(*order) for order in orders)
        for rest in product(_DIGITS, repeat=len(step.plain)):
            digit = dict(zip(letters, sum(orders, ()) + rest)).__getitem__
            u = left[tuple(map(digit, step.left_indices))]
            v = right[tuple(map(digit, step.right_indices))]
            sums[tuple(map(digit, step.result))].append((sign, (u, v)))
    return {digits: Sum(tuple(terms)) for digits, terms in sums.items()}


def _unrolled(output: Term) -> Term:
    tensors: dict[Factor, _Entries] = {}

    def of_numbers(term: Term) -> Term:
        factors = [tensors[k][()] if k in tensors else k for k in term[1]]
        return term[0], tuple(factors)

    for node in nodes_of([output]):
        if isinstance(node, Block):
            tensors[node] = _coordinates(node.support)
        elif isinstance(node, Contraction):
            tensors[node] = _contract(node, tensors[node.left], tensors[node.right])
        elif isinstance(node, Sum):
            tensors[node] = {(): Sum(tuple(map(of_numbers, node.terms)))}
    return of_numbers(output)


def unroll(program: Program, progress: Progress = silent) -> Program:
    """Write out the contractions of a program, entry by entry."""
    names = progress(program.outputs, desc="unrolling")
    return Program(program.n, {k: _unrolled(program.outputs[k]) for k in names})
