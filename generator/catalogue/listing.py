"""List all classes of [[n, k]] codes, and prove that none is missing.

The proof is the *mass formula*. If a code has A automorphisms, the number of stabilizer
groups in its class is 6**n n! / A. These numbers must add up to the number of all
groups.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import factorial, lgamma, log, log10, prod
from operator import index
from typing import Any

from generator.algebra.fields import conform, require_fields, unchecked
from generator.algebra.forms import Form
from generator.algebra.notebook import (
    power_lines,
)
from generator.algebra.sizes import check_positive, rough, spell
from generator.algebra.words import word_index
from generator.catalogue.codes import least_weight_generators, with_fewer_generators
from generator.catalogue.degrees import Degree, labelled_degree, symmetric_degree
from generator.catalogue.graphs import state_classes, words_of
from generator.codes.weights import weight_enumerator
from generator.display import latex
from generator.display.reprs import short_repr
from generator.equivalence.stabilizer.automorphisms import automorphism_order
from generator.equivalence.stabilizer.labelling import small_code_key
from generator.equivalence.stabilizer.parts import split
from generator.errors import InputError, LimitError, VerificationError
from generator.log import as_detail, explain
from generator.progress import Progress, silent
from generator.spelling import option
from generator.states.group import Group
from generator.states.notebook import generator_lines
from generator.states.stabilizer import StabilizerState

MAX_STATE_QUBITS = 11
MAX_CODE_QUBITS = 8


@dataclass(frozen=True)
class CodeClass:
    """One code that stands for its class. A state is given as a graph state.

    ``automorphisms`` is the order of the code's group of ``symmetries``, permutations
    included. ``weight_enumerator`` counts its stabilizers by weight, and ``connected``
    is True if the code is not a tensor product.
    """

    generators: tuple[str, ...]
    automorphisms: int
    weight_enumerator: tuple[int, ...]
    connected: bool

    def __post_init__(self) -> None:
        conform(self)
        if not self.generators or any(word[:1] in "+-" for word in self.generators):
            raise InputError(
                "generators must be one or more Pauli strings, with no signs"
            )
        code = StabilizerState(len(self.generators[0]), self.generators)
        if max(len(code.generators), 1) != len(self.generators):
            raise InputError("the generators are not independent")
        small_code_key(code.group)  # raises LimitError if the code is too large
        require_fields(self, "this code", **_facts(code.group))

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        return latex.formula(
            *generator_lines(self.generators),
            r"|\mathrm{Aut}| = "
            + latex.number(self.automorphisms)
            + latex.text(", connected" if self.connected else ", a product"),
            *power_lines(
                self.weight_enumerator, "z", start=latex.text("weight enumerator ")
            ),
        )


@dataclass(frozen=True, kw_only=True)
class Census:
    """All classes of [[n, k]] codes and, on request, the degrees that separate them.

    ``labelled`` is the least ``Degree`` that separates all states under local Cliffords
    alone. ``symmetric`` is the least that does so when qubits may be permuted too.
    """

    n: int
    k: int
    classes: tuple[CodeClass, ...]
    labelled: Degree | None = None
    symmetric: Degree | None = None

    def __post_init__(self) -> None:
        conform(self)
        n, k = check_positive("n", self.n), self.k
        groups = [_group(each.generators) for each in self.classes]
        if not groups or any((g.n, len(g.basis)) != (n, n - k) for g in groups):
            raise InputError(f"the classes must be those of [[{n}, {k}]] codes")
        if len(set(map(small_code_key, groups))) < len(groups):
            raise InputError("two of the codes are in one class")
        try:
            _check_mass(n, k, self.classes)
        except VerificationError as error:
            raise InputError(str(error)) from None
        self._check_degree(self.labelled, symmetric=False)
        self._check_degree(self.symmetric, symmetric=True)

    def _check_degree(self, given: Degree | None, *, symmetric: bool) -> None:
        if given is None:
            return
        name = "symmetric" if symmetric else "labelled"
        if self.k:
            raise InputError(f"the {name} degree is for states, which have k = 0")
        if given.witness and (
            given.witness.symmetric != symmetric
            or Form.parse(given.witness.label).n != self.n
        ):
            raise InputError(f"the {name} degree needs a {name} witness on n qubits")
        least = symmetric_degree if symmetric else labelled_degree
        own = least([each.generators for each in self.classes], silent)
        require_fields(given, f"the {name} degree of this census", degree=own.degree)

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        rows = (
            (
                *generator_lines(each.generators, lines=1),
                latex.number(each.automorphisms),
                *power_lines(each.weight_enumerator, "z", lines=1),
            )
            for each in self.classes
        )
        heads = (
            latex.text("generators"),
            r"|\mathrm{Aut}|",
            latex.text("weight enumerator"),
        )
        facts = [f"classes of [[{self.n}, {self.k}]] codes: {len(self.classes):,}"]
        for name, least in (("labelled", self.labelled), ("symmetric", self.symmetric)):
            if least:
                facts.append(
                    f"least {name} degree that separates all states: {least.degree}"
                )
        table = latex.table(heads, rows, len(self.classes), "lrl")
        return latex.formula(*map(latex.text, facts), table)


def group_count(n: int, k: int) -> int:
    """Return the number of stabilizer groups of [[n, k]] codes, ignoring signs."""
    return prod(4 ** (n - i) - 1 for i in range(n - k)) // prod(
        2 ** (i + 1) - 1 for i in range(n - k)
    )


def _check_size(n: int, k: int, no_limit: bool) -> None:
    most = MAX_CODE_QUBITS if k else MAX_STATE_QUBITS
    if n > most and not no_limit:
        # There are about 2**(2 n m - m (3 m - 1) / 2) groups with m generators, and no
        # class holds more than 6**n n! of them. The codes come by way of all lower k.
        size = min(n, 10**100)
        m = size - min(k, size // 3)
        groups = (2 * size * m - m * (3 * m - 1) // 2) * log10(2)
        classes = groups - size * log10(6) - lgamma(size + 1) / log(10) + log10(4)
        raise LimitError(
            f"the census at n = {spell(n)} goes through an estimated {rough(classes)} "
            f"classes; the limit is n = {most} for {'codes' if k else 'states'}, and "
            f"{option('no_limit')} lifts it"
        )


def _group(generators: Sequence[str]) -> Group:
    return Group.span(len(generators[0]), map(word_index, generators))


def _representatives(n: int, k: int, progress: Progress) -> list[list[str]]:
    explain("finding the classes of states as graphs, by adding one vertex at a time")
    with as_detail():
        codes = list(map(words_of, state_classes(n, progress)))
    groups = list(map(_group, codes)) if k else []
    for done in range(k):
        explain(
            f"finding the [[{n}, {done + 1}]] codes as subgroups of the "
            f"[[{n}, {done}]] codes, whose classes number {len(groups):,}"
        )
        with as_detail():
            groups = with_fewer_generators(groups, progress)
    return list(map(least_weight_generators, groups)) if k else codes


def _facts(group: Group) -> dict[str, Any]:
    """Return the fields of a ``CodeClass`` that follow from its group."""
    return {
        "automorphisms": automorphism_order(split(group)),
        "weight_enumerator": tuple(weight_enumerator(group)),
        "connected": len(group.components) == 1,
    }


def _describe(generators: list[str]) -> CodeClass:
    facts = _facts(_group(generators))
    return unchecked(CodeClass, generators=tuple(generators), **facts)


def _check_mass(n: int, k: int, classes: Sequence[CodeClass]) -> None:
    """Raise VerificationError unless the classes satisfy the mass formula."""
    whole = 6**n * factorial(n)
    mass = sum(Fraction(whole, each.automorphisms) for each in classes)
    if mass != group_count(n, k):
        raise VerificationError(
            f"the {len(classes):,} classes hold {mass} groups, but the mass formula "
            f"asks for {group_count(n, k)}"
        )


def census(
    n: int,
    k: int = 0,
    *,
    degrees: bool = False,
    no_limit: bool = False,
    progress: Progress = silent,
) -> Census:
    """List one code for each class under local Cliffords and permutations of qubits.

    Parameters
    ----------
    n
        The number of qubits.
    k
        The number of logical qubits, which is 0 for states.
    degrees
        For states, also find the least degrees at which invariants separate them all,
        with labelled qubits and up to permutation.
    no_limit
        Go past 11 qubits for states, and past 8 for codes.
    progress
        Wraps long loops, as ``tqdm.tqdm`` does.

    Returns
    -------
    Census
        A ``CodeClass`` for each class. The mass formula shows that none is missing.

    Examples
    --------
    >>> [each.generators for each in census(2).classes]
    [('XI', 'IX'), ('XZ', 'ZX')]
    >>> census(4, degrees=True).symmetric.degree
    3
    """
    n = check_positive("n", n)
    if not hasattr(k, "__index__") or not 0 <= (k := index(k)) <= n:
        raise InputError(f"k must be a whole number from 0 to n, not {k!r}")
    if degrees and k:
        raise InputError(f"{option('degrees')} is for states, which have k = 0")
    _check_size(n, k, no_limit)
    found = _representatives(n, k, progress)
    explain(f"classes: {len(found):,}; counting their symmetries for the mass formula")
    with as_detail():
        classes = list(map(_describe, progress(found, desc="automorphisms")))
    _check_mass(n, k, classes)

    def place(each: CodeClass) -> tuple[object, ...]:
        letters = sum(n - word.count("I") for word in each.generators)
        return each.connected, letters, each.weight_enumerator, each.generators

    classes.sort(key=place)
    codes = [each.generators for each in classes]
    labelled = symmetric = None
    if degrees:
        explain("labelled degree: testing each pair of states that agree in degree 2")
        with as_detail():
            labelled = labelled_degree(codes, progress)
        explain("symmetric degree: splitting the classes by counts of their subgroups")
        with as_detail():
            symmetric = symmetric_degree(codes, progress)
    return unchecked(
        Census, n=n, k=k, classes=tuple(classes), labelled=labelled, symmetric=symmetric
    )
