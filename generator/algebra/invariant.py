"""One invariant of either group, as a combination of forms."""

from dataclasses import dataclass

from generator.algebra.diagrams import Diagram, Labelled, has_letters
from generator.algebra.fields import (
    conform,
    conformed,
    require_fields,
    set_fields,
    unchecked,
)
from generator.algebra.forms import Form
from generator.algebra.notebook import definition
from generator.algebra.polynomials import (
    Polynomial,
    expand_sum,
    monomial_count,
    polynomial_lines,
    summed_monomials,
)
from generator.algebra.symmetric import image_count, images, require_nonzero
from generator.algebra.unitary import sums
from generator.algebra.unitary.contraction import Contraction, contraction
from generator.display import latex
from generator.display.reprs import short_repr
from generator.errors import InputError, excerpt


@dataclass(frozen=True, slots=True)
class Invariant:
    """One invariant: the sum of the polynomials of ``summands``, times their integers.

    ``summands`` holds pairs of an integer and a form. For a plain form, the only
    summand is the form itself. For a ``Diagram``, the summands are the forms that add
    up to it. ``polynomial`` is None if the invariant was not expanded, but
    ``monomials`` always gives the number of its monomials.
    """

    form: Labelled
    summands: tuple[tuple[int, Form], ...]
    monomials: int
    polynomial: Polynomial | None = None

    def __post_init__(self) -> None:
        kind = Diagram if has_letters(self.form) else Form
        set_fields(self, form=conformed(self.form, kind, "Invariant.form"))
        conform(self, "summands", "monomials", "polynomial")
        name, own = excerpt(self.label), _from_label(self)
        if own is None or sorted(self.summands) != sorted(own.summands):
            wanted = (
                "the canonical forms of that diagram, or of the sum of its images"
                if isinstance(self.form, Diagram)
                else "that form alone with the sign 1, or with it all its other images "
                "under permutations, in canonical form"
            )
            raise InputError(f"the summands of {name} must be {wanted}")
        set_fields(self, summands=own.summands)
        require_fields(self, name, monomials=own.monomials)
        if self.polynomial is not None and (
            len(self.polynomial) != own.monomials
            or self.polynomial != expand_sum(own.summands)
        ):
            raise InputError(f"the polynomial given for {name} is not that of its form")

    @property
    def label(self) -> str:
        """The label of the form or the diagram."""
        return self.form.label

    @property
    def r(self) -> int:
        """The degree."""
        return self.form.r

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        lines = definition(self.form, symmetric=_has_images(self))
        if self.polynomial is None:
            count = latex.counted(self.monomials, "monomial")
            return latex.formula(*lines, count + latex.text(", not expanded"))
        return latex.formula(*lines, *polynomial_lines(self.polynomial, r"\quad ="))


def _has_images(invariant: Invariant) -> bool:
    """Return True if the summands are not just those of the label itself.

    In a valid invariant, the others are its images under permutations of the qubits.
    """
    if isinstance(invariant.form, Diagram):
        own = sums.as_forms(invariant.form, no_limit=True)
        return sorted(invariant.summands) != sorted(own)
    return len(invariant.summands) > 1


def _from_label(given: Invariant) -> Invariant | None:
    """Rebuild an invariant from its label, to check the fields that were given.

    Return None if the number of summands already shows that they are wrong.
    """
    form, symmetric = given.form, _has_images(given)
    if isinstance(form, Diagram):
        sums.require_nonzero(form, symmetric=False, no_limit=True)
        # No summands at all would match a sum of images that cancel.
        return compact_invariant(form, symmetric) if given.summands else None
    require_nonzero(form, symmetric=symmetric)
    # The counts are compared first, so that a short input cannot cause a long listing.
    fits = not symmetric or len(given.summands) == image_count(form)
    return compact_invariant(form, symmetric) if fits else None


def summands_of(form: Labelled, symmetric: bool) -> sums.Summands:
    """Return the (coefficient, form) pairs that add up to a label's invariant.

    If ``symmetric`` is set for a form, the sum of its images must not be zero.
    """
    if isinstance(form, Diagram):
        return sums.as_forms(form, symmetric=symmetric, no_limit=True)
    return images(form) if symmetric else ((1, form),)


def compact_invariant(form: Labelled, symmetric: bool) -> Invariant:
    """Return the Invariant of a label, not expanded.

    It must be known not to be zero.
    """
    summands = summands_of(form, symmetric)
    if isinstance(form, Diagram):
        monomials = summed_monomials(summands)
    else:
        monomials = len(summands) * monomial_count(form)
    return unchecked(
        Invariant, form=form, summands=summands, monomials=monomials, polynomial=None
    )


def diagrams_of(invariant: Invariant, *, symmetric: bool) -> tuple[Diagram, ...]:
    """Return the diagrams that add up to a local unitary invariant, its own first."""
    diagram = invariant.form
    assert isinstance(diagram, Diagram)
    return sums.images(diagram, no_limit=True) if symmetric else (diagram,)


def contraction_of(invariant: Invariant, *, symmetric: bool) -> Contraction:
    """Return the steps by which generated code computes a local unitary invariant."""
    diagrams = diagrams_of(invariant, symmetric=symmetric)
    return contraction(*(each.rows for each in diagrams))
