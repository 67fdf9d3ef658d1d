"""Replay contractions symbolically, to find the diagram that they compute.

No number is computed. A tensor is kept as a *network*: the coordinates and the epsilons
that were multiplied into it, with a number for each index. If each index joins two
factors on one qubit, or an epsilon to three, the network is a diagram. Its combination
of forms then says exactly which polynomial it is.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from itertools import chain, count
from math import prod
from typing import NamedTuple

from generator.algebra.diagrams import LETTERS, Rows, order_sign
from generator.checking.faults import UnreadableError
from generator.errors import excerpt

Signed = tuple[int, Rows]  # a diagram with its coefficient
_Indices = tuple[int, ...]


def as_diagram(
    columns: Sequence[Sequence[Hashable]],
    epsilons: Sequence[Sequence[Hashable]],
    coefficient: int = 1,
) -> Signed | None:
    """Return the signed diagram of a product of coordinates and epsilons, or None.

    Each column has an index for each qubit, or None where the coordinate has I.
    """
    places = defaultdict(list)
    for j, column in enumerate(columns):
        for qubit, index in enumerate(column):
            if index is not None:
                places[index].append((qubit, j))
    groups = []
    for triple in epsilons:
        ends = [places.pop(index, []) for index in triple]
        if list(map(len, ends)) != [1, 1, 1]:
            return None
        groups.append([place for [place] in ends])
        coefficient *= order_sign(*(j for _, j in groups[-1]))
    if not columns or any(len(pair) != 2 for pair in places.values()):
        return None
    rows = [["0"] * len(columns) for _ in columns[0]]
    names = [iter(LETTERS) for _ in rows]
    for group in sorted([*groups, *places.values()], key=min):
        qubit = group[0][0]
        letter = next(names[qubit], None)
        if letter is None or any(other != qubit for other, _ in group):
            return None
        for _, j in group:
            rows[qubit][j] = letter
    return coefficient, tuple(map("".join, rows))


class _Network(NamedTuple):
    columns: tuple[tuple[int | None, ...], ...]
    epsilons: tuple[_Indices, ...]
    free: _Indices
    coefficient: int = 1


def _product(*factors: _Network) -> _Network:
    """Return the product of networks, with the free indices of the first one."""
    return _Network(
        tuple(chain(*(each.columns for each in factors))),
        tuple(chain(*(each.epsilons for each in factors))),
        factors[0].free,
        prod(each.coefficient for each in factors),
    )


class BrokenError(Exception):
    """A statement does not fit its tensors.

    The message is the end of a sentence that begins with the function's name.
    """


class Networks:
    """The variables of one function, each a tensor or a sum of scalars."""

    def __init__(self, n: int, degree: int, summands: int) -> None:
        """Take the invariant's degree and number of diagrams, which limit the work."""
        self._n, self._degree, self._summands = n, degree, summands
        self._values: dict[str, list[_Network]] = {}
        self._numbers = count()

    def _set(self, name: str, value: list[_Network]) -> None:
        if name in self._values:
            raise UnreadableError(f"{name} is set twice")
        if len(value) > 2 * self._summands or any(
            len(k.columns) > 2 * self._degree or abs(k.coefficient) > 2**64
            for k in value
        ):
            raise UnreadableError("a formula grows far larger than its invariant")
        self._values[name] = value

    def _get(self, name: str, rank: int) -> list[_Network]:
        if name not in self._values or len(self._values[name][0].free) != rank:
            raise BrokenError(f"reads {name}, which is no tensor of rank {rank}")
        return self._values[name]

    def load(self, name: str, support: str) -> None:
        """Set ``name`` to the tensor of the coordinates with one support, such as PIP.

        It has an index for each P, in the order of the qubits.
        """
        if len(support) != self._n:
            cause = "which does not have one letter for each qubit"
            raise BrokenError(f"reads {excerpt(support)}, {cause}")
        column = tuple(next(self._numbers) if k == "P" else None for k in support)
        free = tuple(index for index in column if index is not None)
        self._set(name, [_Network((column,), (), free)])

    def _copy(self, name: str, free: list[int]) -> _Network:
        """Return a copy of a tensor, with these free indices and fresh summed ones."""
        network, *others = self._get(name, len(free))
        if others:
            raise UnreadableError(f"the sum {name} is multiplied")
        new = defaultdict(self._numbers.__next__, zip(network.free, free))
        return _Network(
            tuple(
                tuple(k if k is None else new[k] for k in c) for c in network.columns
            ),
            tuple(tuple(new[k] for k in triple) for triple in network.epsilons),
            tuple(free),
            network.coefficient,
        )

    def contract(
        self,
        name: str,
        result: str,
        factors: Sequence[tuple[str, str]],
        epsilons: Sequence[str] = (),
    ) -> None:
        """Multiply named tensors and epsilons, and sum all indices but the result's."""
        groups = [result, *(indices for _, indices in factors), "".join(epsilons)]
        if set(Counter(chain(*groups)).values()) - {2} or any(
            len(set(group)) < len(group) for group in groups
        ):
            raise BrokenError(f"has an index in {name} that does not join two tensors")
        number: defaultdict[str, int] = defaultdict(self._numbers.__next__)
        copies = [self._copy(each, [number[k] for k in own]) for each, own in factors]
        triples = tuple(tuple(number[k] for k in triple) for triple in epsilons)
        free = tuple(number[k] for k in result)
        self._set(name, [_product(_Network((), triples, free), *copies)])

    def add(self, name: str, terms: Sequence[tuple[int, Sequence[str]]]) -> None:
        """Set ``name`` to a sum of terms, each an integer times named scalars."""
        total = []
        for coefficient, factors in terms:
            scale = _Network((), (), (), coefficient)
            if len(factors) == 1:  # which may be a sum
                total += [_product(scale, each) for each in self._get(factors[0], 0)]
            else:
                total.append(_product(scale, *(self._copy(k, []) for k in factors)))
        self._set(name, total)

    def diagrams(self, name: str) -> list[Signed | None]:
        """Return each term of a scalar as a signed diagram, or None if it is not."""
        terms = self._get(name, 0)
        return [as_diagram(k.columns, k.epsilons, k.coefficient) for k in terms]
