"""A formula that has been read, and proved to be a real invariant."""

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import cached_property

from generator.algebra.diagrams import Rows
from generator.algebra.forms import Form
from generator.algebra.sizes import plural
from generator.errors import InputError, TooCostlyError
from generator.formulas.expansion import Expansion, Products
from generator.formulas.invariance import (
    NotInvariantError,
    require_invariant,
    turned_qubit,
)
from generator.formulas.rings import Forms, OnForms, OnMonomials, as_forms, by_degree
from generator.formulas.structure import (
    complex_part,
    doubtful_qubit,
    is_plainly_unitary,
)
from generator.formulas.syntax import located, parse, tidy
from generator.formulas.tree import Node
from generator.log import explain


@contextmanager
def about(name: str) -> Iterator[None]:
    """Add the name of a quantity to each InputError raised within this block."""
    try:
        yield
    except NotInvariantError as error:
        raise NotInvariantError(error.gate, error.qubit, name) from None
    except InputError as error:
        raise type(error)(f"{name}: {error}") from None


def _tree_of(forms: Forms) -> Node:
    """Return a sum of forms as a tree."""

    def number(value: Fraction) -> Node:
        return Node("number", value=value, constant=value)

    def term(rows: Rows) -> Node:
        form = [Node("label", value=Form(rows))] if rows[0] else []
        return Node("product", (number(forms[rows]), *form))

    return Node("sum", (number(Fraction(0)), *map(term, forms)))


class Formula:
    """A formula on n qubits. The constructor refuses it unless it is a real invariant.

    ``text`` is the formula with standard spacing, and ``tree`` is its parse tree.
    ``invariant_tree`` has the same value, and a shape that proves it invariant: it is
    ``tree`` if that has such a shape, and otherwise a sum of forms. The constructor
    expands the formula only if the shape does not prove it real and invariant.
    """

    def __init__(self, text: str, n: int, *, no_limit: bool = False) -> None:
        self.n, self._typed, self._no_limit = n, text, no_limit
        self.tree = self.invariant_tree = parse(text, n)
        self.text = tidy(text)
        self.expansion = Expansion(OnForms(n, no_limit))
        if (qubit := doubtful_qubit(self.tree, n)) is not None:
            self.invariant_tree = _tree_of(self._by_monomials(qubit))
        elif part := complex_part(self.tree):
            try:
                self._require_real(self.expansion)
            except TooCostlyError as error:
                cause = f"this may be complex, so write re(...) around it; {error}"
                raise TooCostlyError(self._at(part, cause)) from None

    def _at(self, node: Node, cause: str) -> str:
        return located(self._typed, node.start, node.end, cause)

    def _require_real(self, expansion: Expansion) -> None:
        if expansion.multiplied_out(
            expansion.products(expansion.value(self.tree).imag)
        ):
            part = complex_part(
                self.tree, lambda node: bool(expansion.value(node).imag.terms)
            )
            cause = (
                "this is complex, and a formula must be real; use re(...) or im(...)"
            )
            raise InputError(self._at(part or self.tree, cause))

    def _by_monomials(self, qubit: int) -> Forms:
        """Expand the formula in the x_w, and prove it invariant there."""
        explain("expanding the formula in the x_w, to see whether it is invariant")
        try:
            expansion = Expansion(OnMonomials(self.n, self._no_limit))
            self._require_real(expansion)
            real = expansion.value(self.tree).real
            terms = expansion.multiplied_out(expansion.products(real))
        except TooCostlyError as error:
            # Try with only this qubit's coordinates. If a gate changes the formula
            # there, it is not invariant.
            expansion = Expansion(OnMonomials(self.n, False, only=qubit))
            for half in expansion.halves(expansion.value(self.tree)):
                require_invariant(half, self.n)
            raise TooCostlyError(
                f"the formula may change under a gate on qubit {qubit}, and on "
                f"{plural(self.n, 'qubit')} that is undecided: {error}"
            ) from None
        require_invariant(terms, self.n)
        return as_forms(terms, self.n)

    @cached_property
    def products(self) -> Products:
        """The formula as a polynomial in its parts, each of which is a sum of forms."""
        return self.expansion.products(self.expansion.value(self.invariant_tree).real)

    @cached_property
    def forms(self) -> Forms:
        """The coefficients on the canonical forms, by degree and then by label."""
        return by_degree(self.expansion.multiplied_out(self.products))

    @cached_property
    def turned_qubit(self) -> int | None:
        """A qubit on which some unitary changes the formula, or None if none does."""
        if is_plainly_unitary(self.invariant_tree):
            return None
        return turned_qubit(self.forms, self._no_limit)

    def require_unitary(self) -> None:
        """Raise NotInvariantError unless all local unitaries keep the formula."""
        if self.turned_qubit is not None:
            raise NotInvariantError("T", self.turned_qubit)
