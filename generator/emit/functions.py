"""Build the function of each invariant, in the parts that Python and C share.

Its body loads coordinates into variables such as x_XY, and then computes with them.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from generator.algebra.basis import Contents
from generator.algebra.index_form import index_form
from generator.algebra.invariant import Invariant
from generator.algebra.quantities import Quantity
from generator.algebra.sizes import plural
from generator.algebra.words import word, word_index
from generator.emit.statements import Statements, Syntax, count_operations
from generator.memo import Memo
from generator.program.routines import Order, Routine
from generator.promises import function_name

# Spells one line that reads some coordinates, given their names and positions.
LoadLine = Callable[[Sequence[str], list[int]], str]

_VARIABLE = re.compile(r"(x_[IXYZ]+)")


@dataclass(frozen=True)
class Function:
    """The parts of one named function."""

    name: str
    formula: str  # its index form, or the formula of a quantity
    cost: str
    body: str

    @staticmethod
    def of(
        basis: Contents, invariant: Invariant | Quantity, cost: str, body: str
    ) -> "Function":
        """Return the function of an invariant, given its operations and statements."""
        if isinstance(invariant, Quantity):
            formula = invariant.formula
        else:
            formula = index_form(invariant.form, symmetric=basis.symmetric)
        name = function_name(basis, invariant.label)
        return Function(
            name, formula, f"{plural(invariant.monomials, 'monomial')}: {cost}", body
        )


def variable_name(n: int, position: int) -> str:
    """Return a name such as ``x_XY``."""
    return f"x_{word(position, n)}"


def _moved(order: Order, name: str) -> str:
    return "x_" + "".join([name[2 + qubit] for qubit in order])


class Variables:
    """Renames the variables in some statements, and writes the lines that load them."""

    def __init__(self, n: int, load_line: LoadLine) -> None:
        self._a_line = 3 if n <= 7 else 1
        self._moved = Memo[Order, Memo[str, str]](lambda k: Memo(partial(_moved, k)))
        self._pieces = Memo(_VARIABLE.split)
        self._load_line, self._lines = load_line, Memo(self._line)

    def _line(self, names: tuple[str, ...]) -> str:
        return f"    {self._load_line(names, [word_index(k[2:]) for k in names])}\n"

    def loads(self, names: Iterable[str]) -> str:
        """Return the lines that read some variables from x."""
        ordered, size = tuple(sorted(set(names))), self._a_line
        starts = range(0, len(ordered), size)
        return "".join([self._lines[ordered[k : k + size]] for k in starts])

    def loaded(self, text: str) -> str:
        """Return some statements, after the lines that load their variables."""
        return self.loads(_VARIABLE.findall(text)) + text

    def reordered(self, text: str, order: Order) -> tuple[list[str], str]:
        """Permute the qubits in some statements. Return the new names and the text."""
        pieces = list(self._pieces[text])
        names = pieces[1::2] = list(map(self._moved[order].__getitem__, pieces[1::2]))
        return names, "".join(pieces)


def closed_forms(
    basis: Contents, routine: Routine, syntax: Syntax, variables: Variables
) -> Iterator[Function]:
    """Yield one closed form for each invariant, in the order of the labels."""
    found: dict[str, tuple[str, Order, str]] = {}
    for leader, images in routine.images.items():
        statements = Statements(routine.program.only([leader]), syntax)
        texts = {s: statements.text([("return ", s)]) for s in {k.sign for k in images}}
        cost = count_operations(texts[1])
        found |= {name: (texts[sign], order, cost) for name, order, sign in images}
    for invariant in basis:
        text, order, cost = found[invariant.label]
        names, text = variables.reordered(text, order)
        yield Function.of(basis, invariant, cost, variables.loads(names) + text)
