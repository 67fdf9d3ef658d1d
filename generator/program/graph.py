"""A program: named outputs over a graph whose inputs are the Pauli coordinates.

An ``int`` in the graph is an input, given by its position in x. A ``Sum`` can be a
constant, a sum or a product. The other nodes have indices that run through X, Y and Z.
Nodes are compared by identity, so a node that is used twice is computed once. A node's
``operands`` are the inputs and nodes that it reads, listed once for each use.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import ClassVar

Coefficient = int | Fraction
Indices = tuple[int, ...]


@dataclass(frozen=True, eq=False, slots=True)
class Sum:
    """A sum of terms. A term is a rational coefficient times some factors."""

    terms: tuple["Term", ...]
    operands: list["Factor"] = field(init=False, repr=False)

    def __post_init__(self) -> None:
        operands = [factor for _, factors in self.terms for factor in factors]
        object.__setattr__(self, "operands", operands)


@dataclass(frozen=True, eq=False, slots=True)
class IndexSum:
    """A product of coordinates, summed over all its indices.

    Each column lists the indices of one coordinate, which has I on its other qubits.
    On n qubits, index i belongs to qubit i % n. Each triple of ``epsilons`` is one more
    factor, and the two indices of each pair in ``unequal`` never take the same value.
    If that keeps all the indices of each qubit apart, it is a sum over an orbit.
    """

    columns: tuple[Indices, ...]
    epsilons: tuple[Indices, ...] = ()
    unequal: tuple[Indices, ...] = ()
    operands: ClassVar[tuple[()]] = ()


@dataclass(frozen=True, eq=False, slots=True)
class Block:
    """The tensor of the coordinates that have one support, such as PIP.

    Each P is an index that runs through X, Y and Z.
    """

    support: str
    operands: ClassVar[tuple[()]] = ()


@dataclass(frozen=True, eq=False, slots=True)
class Contraction:
    """The product of two tensors and some epsilons, with a letter for each index.

    Every index that the result does not have is summed.
    """

    left: "Block | Contraction"
    right: "Block | Contraction"
    left_indices: str
    right_indices: str
    epsilons: tuple[str, ...]
    result: str

    @property
    def operands(self) -> list["Factor"]:
        """The two tensors."""
        return [self.left, self.right]

    @property
    def plain(self) -> list[str]:
        """The indices that are in no epsilon."""
        letters = dict.fromkeys(self.left_indices + self.right_indices)
        return [index for index in letters if index not in "".join(self.epsilons)]

    @property
    def products(self) -> int:
        """The number of products that are not zero, in all the entries together."""
        return int(3 ** len(self.plain) * 6 ** len(self.epsilons))


Node = Sum | IndexSum | Block | Contraction
Factor = int | Node  # a tensor is a factor only if it has no indices
Term = tuple[Coefficient, tuple[Factor, ...]]


@dataclass(frozen=True)
class Program:
    """Named values, in order, as functions of the coordinates of n qubits."""

    n: int
    outputs: dict[str, Term]

    def only(self, names: Iterable[str]) -> "Program":
        """Return a program with only the named outputs, in the order given."""
        return Program(self.n, {name: self.outputs[name] for name in names})


def size_of(coefficient: Coefficient) -> Coefficient:
    """Return the absolute value of a coefficient. ``abs`` would lose its type."""
    return -coefficient if coefficient < 0 else coefficient


def total(terms: Sequence[Term]) -> Term:
    """Return the sum of some terms as one term."""
    if not terms:
        return 0, ()
    return terms[0] if len(terms) == 1 else (1, (Sum(tuple(terms)),))


def terms_of(term: Term) -> list[Term]:
    """Return the list of terms whose sum is ``term``. This undoes ``total``."""
    scale, factors = term
    if len(factors) == 1 and isinstance(factors[0], Sum):
        return [(scale * c, own) for c, own in factors[0].terms]
    return [term]


def nodes_of(terms: Iterable[Term], seen: set[Node] | None = None) -> list[Node]:
    """List the nodes that some terms need, each after its operands.

    Nodes in ``seen`` are left out, and the listed ones are added to it.
    """
    seen = set() if seen is None else seen
    found: list[Node] = []

    def visit(factors: Sequence[Factor]) -> None:
        for factor in factors:
            if not isinstance(factor, int) and factor not in seen:
                seen.add(factor)
                visit(factor.operands)
                found.append(factor)

    for _, factors in terms:
        visit(factors)
    return found


def _multiplications(terms: Iterable[Term]) -> int:
    return sum([len(factors) - (c in (1, -1)) for c, factors in terms if factors])


def node_operations(node: Node) -> int:
    """Count the additions and multiplications of one node. Signs are free."""
    if isinstance(node, Sum):
        return len(node.terms) - 1 + _multiplications(node.terms)
    if isinstance(node, Contraction):
        return int(2 * node.products - 3 ** len(node.result))
    if isinstance(node, IndexSum):
        raise TypeError("a pass must spell out an index sum before it is counted")
    return 0


def operations(program: Program) -> int:
    """Count the additions and multiplications that give all the outputs."""
    terms = program.outputs.values()
    return sum(map(node_operations, nodes_of(terms))) + _multiplications(terms)


def inputs_of(program: Program) -> set[int]:
    """Return the inputs that the sums and the outputs of a program read."""
    terms = program.outputs.values()
    groups = [*(k.operands for k in nodes_of(terms)), *(own for _, own in terms)]
    return {factor for each in groups for factor in each if isinstance(factor, int)}
