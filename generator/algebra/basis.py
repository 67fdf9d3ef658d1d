"""``Basis``, the list of invariants that ``build_basis`` returns, and its checks."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import SupportsIndex, overload

from generator.algebra.complete import generators_of
from generator.algebra.degrees import (
    ALL,
    Asked,
    check_degrees,
    degrees_phrase,
)
from generator.algebra.diagrams import (
    Diagram,
    Labelled,
    is_trace_power,
    parse_label,
)
from generator.algebra.fields import conform, set_fields
from generator.algebra.invariant import Invariant, summands_of
from generator.algebra.lookup import MissingLabelError, why_missing
from generator.algebra.notebook import INDEX_RANGE, index_line
from generator.algebra.quantities import Quantities
from generator.algebra.rings.all_states import Ring
from generator.algebra.rings.choice import ring_of
from generator.algebra.selection import parse_selection
from generator.algebra.sizes import check_size, plural, spell
from generator.algebra.symmetric import image_count, require_nonzero
from generator.display import latex
from generator.display.reprs import elided, full_repr
from generator.errors import InputError, LimitError, excerpt
from generator.progress import silent

MAX_QUBITS = 15  # x then holds 2**30 doubles, and its indices still fit a C int
MAX_DEGREE = 128  # bounds the stack of the compact C


@dataclass(frozen=True, kw_only=True)
class Basis:
    """A list of invariants on n qubits, with the options that chose them.

    ``degrees`` are the degrees that were asked for, and ``r`` is the highest of them.
    With ``unitary``, the invariants are those of all local unitaries, and their labels
    are diagrams. With ``complete``, the list holds all the generators, and ``r`` is the
    degree of the last. With ``pure``, the invariants are independent on pure states,
    and span only there. ``verify`` proves that they are independent and that they span.

    A basis has a length, and iterates over its invariants. Index it by a label, a
    ``Form`` or a position to get one invariant, or by a slice to get a tuple.
    ``bool(basis)`` is True even if the basis is empty.

    >>> from generator import build_basis
    >>> basis = build_basis(2, 3)
    >>> len(basis), "011/101" in basis, basis[-1].label
    (6, True, '123/123')
    >>> basis["011/101"].monomials
    9
    """

    n: int
    r: int
    invariants: tuple[Invariant, ...]
    selected: bool = False
    fundamental: bool = False
    symmetric: bool = False
    degrees: tuple[int, ...] = ()
    unitary: bool = False
    complete: bool = False
    pure: bool = False

    def __post_init__(self) -> None:
        check_basis(self, no_limit=False)

    @property
    def ring(self) -> Ring:
        """The ring that the options choose. It is for the package's own use."""
        return ring_of(symmetric=self.symmetric, unitary=self.unitary, pure=self.pure)

    @property
    def labels(self) -> tuple[str, ...]:
        """The labels, in order."""
        return tuple(invariant.label for invariant in self.invariants)

    @property
    def monomials(self) -> int:
        """The number of monomials in all the invariants together."""
        return sum(invariant.monomials for invariant in self.invariants)

    @property
    def expanded(self) -> bool:
        """True if every invariant has its polynomial written out."""
        return all(invariant.polynomial is not None for invariant in self.invariants)

    @cached_property
    def _by_form(self) -> dict[Labelled, Invariant]:
        return {invariant.form: invariant for invariant in self.invariants}

    def __bool__(self) -> bool:
        return True  # as released, whatever the length

    def __len__(self) -> int:
        return len(self.invariants)

    def __iter__(self) -> Iterator[Invariant]:
        return iter(self.invariants)

    def __contains__(self, key: object) -> bool:
        if isinstance(key, Invariant):
            return self._by_form.get(key.form) == key
        with suppress(InputError):  # an invalid label is in no basis
            if isinstance(key, str | Labelled):
                return _own_kind(self, key) in self._by_form
        return False

    @overload
    def __getitem__(self, key: SupportsIndex | str | Labelled) -> Invariant: ...

    @overload
    def __getitem__(self, key: slice) -> tuple[Invariant, ...]: ...

    def __getitem__(
        self, key: SupportsIndex | slice | str | Labelled
    ) -> Invariant | tuple[Invariant, ...]:
        if isinstance(key, str | Labelled):
            return _look_up(self, key)
        if not isinstance(key, SupportsIndex | slice):
            kind = type(key).__name__
            raise TypeError(f"a basis takes a label, a position or a slice, not {kind}")
        try:
            return self.invariants[key]
        except IndexError:
            count = plural(len(self), "invariant")
            raise IndexError(f"a basis of {count} has no position {key}") from None

    def __repr__(self) -> str:
        if text := full_repr(self):
            return text
        labels = [elided(each.label, 40) for each in self.invariants[:3]]
        labels += ["..."] * (len(self.invariants) > 3)
        form = "expanded" if self.expanded else "compact"
        return f"<Basis of {elided(title(self), 200)}, {form}: {', '.join(labels)}>"

    def _repr_latex_(self) -> str:
        rows = (
            (
                latex.typed(each.label),
                index_line(each.form, symmetric=self.symmetric),
                latex.number(each.monomials),
            )
            for each in self.invariants
        )
        invariant = latex.text("invariant ") + INDEX_RANGE
        heads = latex.text("label"), invariant, latex.text("monomials")
        table = latex.table(heads, rows, len(self.invariants), "llr")
        return latex.formula(*latex.paragraph(title(self)), table)


Contents = Basis | Quantities  # what a set of generated files holds


def _own_kind(basis: Basis, label: str | Labelled) -> Labelled:
    """Parse a label, as a form or a diagram according to how it is written.

    A power of the trace is both, so it gets the kind that the basis holds.
    """
    form = parse_label(label)
    if not is_trace_power(form.label):
        return form
    return basis.ring.group.kind(form.rows)


def _look_up(basis: Basis, label: str | Labelled) -> Invariant:
    try:
        form = _own_kind(basis, label)
    except InputError as error:
        raise MissingLabelError(str(error)) from None
    if form in (invariants := basis._by_form):
        return invariants[form]
    reason = None
    fits = form.n == basis.n and form.r in basis.degrees
    if fits and isinstance(form, basis.ring.group.kind):
        reason = why_missing(form, invariants, symmetric=basis.symmetric)
    reason = reason or f"it holds {title(basis)}"
    raise MissingLabelError(f"the basis has no label {excerpt(form.label)}: {reason}")


def title(basis: Contents, *, counted: bool = True) -> str:
    """Return a phrase that describes the invariants or the quantities."""
    if isinstance(basis, Quantities):
        noun = "quantity" if len(basis) == 1 else "quantities"
        return f"{len(basis):,} {noun} on {plural(basis.n, 'qubit')}"
    kind = (
        "selected " * basis.selected
        + "fundamental " * basis.fundamental
        + "symmetric " * basis.symmetric
    )
    group = basis.ring.group.name
    invariants = plural(len(basis.invariants), f"{kind}local {group} invariant")
    if not counted:
        invariants = f"{kind}local".capitalize() + f" {group} invariants"
    states = basis.ring.states(basis.n)
    return f"{invariants} of {degrees_phrase(basis.degrees)} on {states}"


def asked_degrees(basis: Basis) -> Asked:
    """Return the value of the option ``r`` that builds this basis."""
    return ALL if basis.complete else basis.degrees


def check_shape(n: int, r: int) -> None:
    """Raise LimitError if n or r is too large for a generated file."""
    if n > MAX_QUBITS or r > MAX_DEGREE:
        others = "`dimension(n, r)`, `expand(form)` and `evaluate(state, select=)`"
        raise LimitError(
            f"generated files take n up to {MAX_QUBITS} (x holds 4^n values) and r up "
            f"to {MAX_DEGREE}, not n = {spell(n)}, r = {spell(r)}; {others} go further"
        )


def _check_invariants(basis: Basis) -> None:
    parse_selection([each.form for each in basis.invariants], basis.n, basis.degrees)
    if len({each.polynomial is None for each in basis.invariants}) > 1:
        raise InputError("either all the invariants have their polynomial, or none")
    group = basis.ring.group
    for each in basis.invariants:
        if not isinstance(each.form, group.kind):
            raise InputError(
                f"with unitary={basis.unitary}, {excerpt(each.label)} must be a "
                + group.noun
            )
        if isinstance(each.form, Diagram):
            if each.summands != summands_of(each.form, basis.symmetric):
                raise InputError(
                    f"with symmetric={basis.symmetric}, {excerpt(each.label)} has "
                    "other summands than those given"
                )
            continue
        if basis.symmetric:
            require_nonzero(each.form, symmetric=True)
        count = image_count(each.form) if basis.symmetric else 1
        if len(each.summands) != count:
            raise InputError(
                f"with symmetric={basis.symmetric}, {excerpt(each.label)} must have "
                f"{count} summand{'s' * (count > 1)}, not {len(each.summands)}"
            )


def check_basis(basis: Basis, *, no_limit: bool) -> None:
    """Raise InputError unless the options of a new basis match its invariants.

    This also converts the fields to their declared types, and fills in ``degrees``.
    """
    conform(basis)
    n, r = check_size(basis.n, basis.r)
    check_shape(n, r)
    degrees = check_degrees(basis.degrees) if len(basis.degrees) > 1 else (r,)
    if degrees[-1] != r:
        raise InputError(f"its r is {r}, but its highest degree is {degrees[-1]}")
    set_fields(basis, degrees=degrees)
    if basis.selected and (basis.fundamental or basis.pure or not basis.invariants):
        raise InputError(
            "a selection has at least one invariant and is not fundamental or pure"
        )
    if basis.complete and not basis.fundamental:
        raise InputError("only fundamental invariants can be complete")
    if basis.invariants:
        _check_invariants(basis)
    if basis.fundamental:  # the files say so, and `verify` does not prove it
        forms = generators_of(basis.ring, n, asked_degrees(basis), no_limit, silent)
        if odd := {form.label for form in forms} ^ set(basis.labels):
            fault = "is not one of them" if min(odd) in basis.labels else "is missing"
            raise InputError(
                f"these are not the fundamental invariants: {excerpt(min(odd))} {fault}"
            )
        if basis.complete and degrees != tuple(range(1, forms[-1].r + 1)):
            raise InputError(f"all the generators have the degrees 1 to {forms[-1].r}")
