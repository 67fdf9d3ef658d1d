"""The results of ``decompose`` and ``relations``, and their text, LaTeX and JSON."""

from collections import Counter
from collections.abc import Iterator
from math import prod
from typing import Any

from generator.algebra.diagrams import code_name, degree_of, initial
from generator.algebra.notation import LATEX_TIMES, signed_terms, symbol, unbroken
from generator.algebra.rings.choice import ring_of
from generator.algebra.rings.groups import Group
from generator.algebra.selection import Coefficients
from generator.display import latex

Key = str | tuple[str, ...]  # a label, or the labels of a product


def labels_of(key: Key) -> tuple[str, ...]:
    """Return the labels that a key multiplies. The constant term has none."""
    return key if isinstance(key, tuple) else (key,) * bool(key)


def product_text(key: Key, *, unitary: bool = False) -> str:
    """Return a product as part of a formula.

    >>> product_text(("0", "11", "11"))
    'p_0*p_11**2'
    """
    return "*".join(
        code_name("u" if unitary else initial(label), label)
        + f"**{power}" * (power > 1)
        for label, power in Counter(labels_of(key)).items()
    )


def _product_math(key: Key, group: Group) -> str:
    powers = Counter(symbol(group.read(label)) for label in labels_of(key))
    return LATEX_TIMES.join(
        name if power == 1 else f"({name})^{{{power}}}"
        for name, power in powers.items()
    )


class Decomposition(Coefficients):
    """A dict from each label to its exact coefficient, as ``decompose`` returns it.

    With ``fundamental``, each key is a tuple of the labels that a term multiplies.
    ``unitary`` says that the labels are diagrams. A decomposition can be given to
    ``define=`` in place of a formula.
    """

    unitary = False

    @property
    def _group(self) -> Group:
        return ring_of(unitary=self.unitary).group

    def to_sympy(self) -> Any:
        """Return the sum in SymPy, with a symbol such as ``p_11`` for each invariant.

        >>> from generator import decompose
        >>> decompose("tr(rho**2)", n=1).to_sympy()
        (p_00 + p_11)/2
        """
        import sympy

        letter = self._group.letter
        terms = (
            c * prod(sympy.Symbol(code_name(letter, k)) for k in labels_of(key))
            for key, c in self.items()
        )
        return sympy.factor_terms(sympy.Add(*terms), clear=True)

    def _repr_latex_(self) -> str:
        pieces = map(unbroken, latex_terms(self))
        more = latex.more_terms(len(self))
        return latex.formula(*latex.flow(pieces, len(self), more=more))


class Relation(Decomposition):
    """A sum that is zero, as a dict from a tuple of labels to an integer.

    The integers have no common factor. The first term is the one that the relation
    lets you replace, and its coefficient is positive.
    """

    @property
    def degree(self) -> int:
        """The degree of each of its terms."""
        return sum(map(degree_of, next(iter(self))))

    def __str__(self) -> str:
        terms = [
            (c, product_text(key, unitary=self.unitary)) for key, c in self.items()
        ]
        return " ".join(_as_equation(terms, "*"))

    def _repr_latex_(self) -> str:
        pieces = list(map(unbroken, latex_equation(self)))
        more = latex.more_terms(len(self))
        return latex.formula(*latex.flow(pieces, len(pieces), more=more))


def _as_equation(terms: list[tuple[int, str]], times: str) -> list[str]:
    """Write a sum that is zero as pieces of text: first term = minus the others."""
    [left] = signed_terms(terms[:1], times)
    first, *others = [*signed_terms([(-c, k) for c, k in terms[1:]], times)] or ["0"]
    return [left, f"= {first}", *others]


def latex_equation(relation: Relation) -> list[str]:
    """Return the terms of a relation in math mode, each with its sign."""
    group = relation._group
    terms = [(c, _product_math(key, group)) for key, c in relation.items()]
    return _as_equation(terms, r"\,")


def latex_terms(coefficients: Decomposition) -> Iterator[str]:
    """Yield the terms of a sum in math mode, each but the first with its sign."""
    import sympy

    if not coefficients:
        yield "0"
    for k, (key, c) in enumerate(coefficients.items()):
        negative = c.could_extract_minus_sign()
        size = -c if negative else c
        number = f"({sympy.latex(size)})" if size.is_Add else sympy.latex(size)
        name = _product_math(key, coefficients._group)
        body = name if name and size == 1 else f"{number} {name}".strip()
        yield ("- " if negative else "+ " * (k > 0)) + body


def json_terms(coefficients: Decomposition) -> list[list[Any]]:
    """Return each coefficient as a string, with the labels that it multiplies."""
    return [[str(c), list(labels_of(key))] for key, c in coefficients.items()]
