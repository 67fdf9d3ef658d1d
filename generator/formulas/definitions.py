"""Check the options ``define=``, ``quantity=`` and ``cut=``, and build formulas."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from generator.algebra.diagrams import Diagram
from generator.algebra.notation import signed_terms
from generator.algebra.selection import Coefficients
from generator.algebra.sizes import plural
from generator.errors import InputError, excerpt
from generator.formulas.decomposition import as_text, decompose, variable_letters
from generator.formulas.formula import Formula, about
from generator.formulas.named import NAMED, PURITIES, WITH_A_CUT, refuse_non_polynomial
from generator.formulas.sums import labels_of, product_text
from generator.spelling import option

NAME = "[A-Za-z][A-Za-z0-9_]{0,39}"  # which is safe in code, in LaTeX and in CSV

Definitions = Mapping[str, Any]


def wants_quantities(
    r: object,
    select: object,
    quantity: object,
    define: object,
    cut: object,
    fundamental: bool,
) -> bool:
    """Return True if a request is for quantities.

    Raise InputError if it asks for forms as well, or has a cut but no quantities.
    """
    if quantity is None and define is None:
        if cut is not None:
            raise _needless_cut()
        return False
    named = option("define" if quantity is None else "quantity", ...)
    if r is not None or select is not None:
        forms = option("select" if r is None else "r", ...)
        raise InputError(f"give {named} or {forms}, not both")
    if fundamental:
        raise InputError(
            f"{option('fundamental')} goes with {option('r', ...)}, not with {named}"
        )
    return True


def _needless_cut() -> InputError:
    return InputError(
        f"{option('cut', ...)} goes with {option('quantity', 'pt_moments')}; a formula "
        "names its own qubits, as in pt(rho, 1)"
    )


def check_quantities(quantity: str | Iterable[str] | None) -> tuple[str, ...]:
    """Return the names of some quantities, each once and in the order given.

    >>> check_quantities("magic"), check_quantities(["magic", "purity", "magic"])
    (('magic',), ('magic', 'purity'))
    """
    if quantity is None:
        return ()
    several = isinstance(quantity, Iterable) and not isinstance(quantity, str | bytes)
    names = list(quantity) if several else [quantity]
    takes = f"{option('quantity', ...)} takes {', '.join(NAMED)}"
    if not names:
        raise InputError(f"{takes}, but is empty")
    for name in names:
        if not isinstance(name, str) or name not in NAMED:
            refuse_non_polynomial(str(name))
            own = f"; {option('define', ...)} takes a formula of your own"
            raise InputError(f"{takes}, not {excerpt(str(name))}{own}")
    return tuple(dict.fromkeys(map(str, names)))


def _check_name(name: object) -> str:
    if not isinstance(name, str) or not re.fullmatch(NAME, name):
        raise InputError(
            f"{excerpt(str(name))} cannot name a quantity: use up to 40 ASCII letters, "
            "digits and underscores, with a letter first"
        )
    try:
        Diagram.parse(name)
    except InputError:
        return name
    raise InputError(f"{name} is the label of a diagram, so choose another name")


def _rational(coefficient: Any) -> Fraction:
    if not isinstance(coefficient, str):
        with suppress(ValueError):
            return Fraction(str(coefficient))
    raise InputError(
        f"the coefficient {excerpt(str(coefficient))} is no rational number, as those "
        "of a quantity must be"
    )


def sum_as_text(coefficients: Mapping[Any, Any], *, unitary: bool = False) -> str:
    """Return a dict from label to coefficient as a formula.

    >>> sum_as_text({"": 1, "00": Fraction(-1, 2), "11": 1})
    '1 - 1/2*p_00 + p_11'
    """
    terms = []
    for key, coefficient in coefficients.items():
        labels = labels_of(key if isinstance(key, tuple) else str(key))
        for label in labels:
            if not isinstance(label, str) or not re.fullmatch("[0-3a-z/]+", label):
                raise InputError(
                    f"{excerpt(str(label))} is no label of a form or a diagram"
                )
        terms.append((_rational(coefficient), product_text(labels, unitary=unitary)))
    return " ".join(signed_terms(terms, "*")) or "0"


def _text_of(definition: Any, n: int | None, no_limit: bool) -> str:
    """Return a definition as a formula, given text, a polynomial or a decomposition."""
    if isinstance(definition, str):
        return definition
    if variable_letters(definition) - {"x"}:
        return as_text(definition)
    if not isinstance(definition, Mapping):
        definition = decompose(definition, n=n, no_limit=no_limit)
    return sum_as_text(definition, unitary=getattr(definition, "unitary", False))


def check_definitions(
    define: Definitions | None, n: int | None, no_limit: bool
) -> dict[str, str]:
    """Map each name that the user defines to the text of its formula."""
    if define is None:
        return {}
    if not isinstance(define, Mapping) or isinstance(define, Coefficients):
        raise InputError(
            f"{option('define', ...)} takes a dict from each name to its formula, such "
            "as {'witness': 'det(pt(rho, 1))'}"
        )
    if not define:
        raise InputError(f"{option('define', ...)} is empty")
    texts = {}
    for name, definition in define.items():
        with about(_check_name(name)):
            texts[name] = _text_of(definition, n, no_limit)
    return texts


def _cut(
    names: Sequence[str], cut: Sequence[int] | None, kept: Sequence[int]
) -> tuple[int, ...]:
    """Return the qubits of the cut as a formula numbers them."""
    flag = option("cut", ...)
    if set(names).isdisjoint(WITH_A_CUT):
        if cut is not None:
            raise _needless_cut()
        return ()
    if len(kept) < 2:
        raise InputError("a partial transpose needs at least two qubits")
    if cut is None and len(kept) > 2:
        example = option("cut", [1, 2])
        raise InputError(f"say which qubits to transpose, as in {example}")
    cut = kept[1:] if cut is None else cut
    if lost := [qubit for qubit in cut if qubit not in kept]:
        raise InputError(
            f"{flag} names qubit {lost[0]}, which {option('on', ...)} does not keep; "
            "both count the qubits as the input does"
        )
    if len(cut) == len(kept):
        raise InputError(
            f"{flag} names all the qubits, so nothing is on its other side"
        )
    return tuple(sorted(map(kept.index, cut)))


def _require_size(name: str, n: int) -> None:
    if (size := NAMED[name].qubits) and size != n:
        on = option("on", ..., of="evaluate")
        fewer = (
            f"; choose {size} qubits of a state with {on}, or generate files with "
            + option("n", size, of="generate")
        )
        raise InputError(
            f"{name} is a quantity of {size} qubits, not of {plural(n, 'qubit')}"
            + fewer * (n > size)
        )


@dataclass(frozen=True)
class Asked:
    """A checked request for some quantities on n qubits.

    ``keys`` names all the results, in order, and ``formulas`` has the formula of each
    that is computed from one. ``names`` are the names from ``quantity=``, and
    ``defined`` those from ``define=``. ``cut`` holds the transposed qubits as a formula
    numbers them.
    """

    n: int
    keys: tuple[str, ...]
    formulas: dict[str, Formula]
    names: tuple[str, ...]
    defined: tuple[str, ...]
    cut: tuple[int, ...]

    @property
    def purities(self) -> list[str]:
        """The keys that come from sums of powers of the coordinates."""
        return [key for name in self.names for key in PURITIES.get(name, ())]


def ask(
    names: Sequence[str],
    texts: Mapping[str, str],
    kept: Sequence[int],
    cut: Sequence[int] | None,
    *,
    unitary: bool,
    no_limit: bool,
    only_formulas: bool = False,
) -> Asked:
    """Parse the formulas of a request on the ``kept`` qubits, and prove them invariant.

    With ``only_formulas``, as for generated files, the keys that are not polynomials
    are left out, and the purities are formulas like the others.
    """
    n = len(kept)
    for name in names:
        _require_size(name, n)
    cut = _cut(names, cut, kept)
    if unitary and "magic" in names:
        raise InputError(
            f"magic is not a local unitary invariant; drop {option('unitary')}"
        )
    keys, every = list(texts), dict(texts)
    for name in names:
        if name in PURITIES and not only_formulas:
            keys += PURITIES[name]
            continue
        every |= (own := NAMED[name].formulas(n, ", ".join(map(str, cut))))
        keys += [*own, *(() if only_formulas else NAMED[name].derived)]
    [(key, times)] = Counter(keys).most_common(1)
    if times > 1:
        raise InputError(
            f"{option('quantity', ...)} gives {key} already, so "
            f"{option('define', ...)} needs another name"
        )
    formulas = {}
    for key, text in every.items():
        with about(key):
            formulas[key] = Formula(text, n, no_limit=no_limit)
            if unitary:
                formulas[key].require_unitary()
    return Asked(n, tuple(keys), formulas, tuple(names), tuple(texts), cut)
