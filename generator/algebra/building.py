"""Build a basis: choose its forms, check the limits, and expand the polynomials."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import log10

from generator.algebra.basis import Basis, check_shape
from generator.algebra.complete import all_degrees, wants_all
from generator.algebra.degrees import ALL, Asked, Degrees, check_degrees
from generator.algebra.diagrams import Diagram, Labelled
from generator.algebra.fields import set_fields, unchecked
from generator.algebra.forms import Form
from generator.algebra.invariant import compact_invariant
from generator.algebra.polynomials import MAX_MONOMIALS, expand_sum
from generator.algebra.rings.all_states import Ring
from generator.algebra.rings.choice import ring_of
from generator.algebra.rings.groups import UNITARY
from generator.algebra.selection import (
    Selection,
    choose_labels,
    of_one_group,
    select_option,
)
from generator.algebra.sizes import check_positive, spell, spell_bytes
from generator.algebra.symmetric import image_count, require_nonzero
from generator.algebra.unitary import limits
from generator.errors import InputError, LimitError, excerpt
from generator.log import explain
from generator.progress import Progress, silent
from generator.spelling import option

AUTO_MONOMIALS = 20_000  # form="auto" expands up to this many
MAX_FORMS = 500_000
FORMS = ("auto", "expanded", "compact")


@dataclass(frozen=True)
class Choice:
    """Which invariants are wanted: whole degrees, their generators, or some labels."""

    n: int
    degrees: Asked
    labels: list[Labelled] | None
    fundamental: bool
    ring: Ring


def _select_instead(choice: Choice) -> str:
    """Name the option that picks fewer forms, and those that must then be dropped."""
    rivals = {"fundamental": choice.fundamental, "pure": choice.ring.pure}
    dropped = " and ".join(option(name) for name, given in rivals.items() if given)
    return select_option() + (f" in place of {dropped}" if dropped else "")


def _advice(choice: Choice) -> str:
    return (
        f"pick forms with {_select_instead(choice)}, get the number alone with "
        f"`dimension(n, r)`, or pass {option('no_limit')}"
    )


def _check_selection(labels: list[Labelled], symmetric: bool, no_limit: bool) -> None:
    diagrams = [each for each in labels if isinstance(each, Diagram)]
    limits.check_selection(diagrams, symmetric=symmetric, no_limit=no_limit)
    forms = [each for each in labels if isinstance(each, Form)]
    for form in forms:
        require_nonzero(form, symmetric=symmetric)
    stored = sum(map(image_count, forms)) if symmetric else len(forms)
    if stored > MAX_FORMS and not no_limit:
        raise LimitError(
            f"the selection is a sum of {spell(stored)} forms, over the limit of "
            f"{MAX_FORMS:,}; select fewer, or pass {option('no_limit')}"
        )


def _whole_degrees(
    choice: Choice, degrees: Sequence[int], no_limit: bool, progress: Progress
) -> tuple[Iterable[Labelled], int]:
    """Return the labels of some degrees, or of their generators, and their number."""
    n, r, ring = choice.n, degrees[-1], choice.ring
    if not choice.fundamental or ring.generators_need_basis(n, r):
        ring.check_reach(n, r, no_limit)  # first, as counting a high degree is slow
        # Symmetric files hold nearly every plain form too, as a summand.
        limit = limits.MAX_DIAGRAMS if ring.group.contracts else MAX_FORMS
        ring.plain.dimensions.checked_total(
            n,
            degrees,
            None if no_limit else limit,
            advice=_advice(choice),
            overhead=400,
        )
    check_shape(n, r)
    if ring.group.contracts and not no_limit:
        limits.check_heaviest(
            n, r, fundamental=choice.fundamental, symmetric=ring.symmetric
        )
    if choice.fundamental:
        forms = ring.generators(n, degrees, no_limit, progress)
        return forms, len(forms)
    total = ring.dimensions.checked_total(n, degrees, None, advice="")
    return ring.basis(n, degrees, no_limit, progress), total


def _too_many_monomials(estimate: int, choice: Choice, bare: bool) -> LimitError:
    select = _select_instead(choice)
    advice = f"use {option('form', 'compact', of='build_basis')} or {select}"
    if bare:
        advice = f"{option('bare')} needs that form, so drop it, or use {select}"
    return LimitError(
        f"the expanded form has an estimated {spell(estimate)} monomials (about "
        f"{spell_bytes(log10(100 * estimate))}), over the limit of {MAX_MONOMIALS:,}; "
        f"{advice}, or pass {option('no_limit')}"
    )


def _expands(form: str, count: int, monomials: int) -> bool:
    """Return True for the expanded form and False for the compact, and log why."""
    expands, reason = form == "expanded", "as asked"
    if form == "auto":
        expands = monomials <= AUTO_MONOMIALS
        reason = f"as that is {'at most' if expands else 'over'} {AUTO_MONOMIALS:,}"
    choice = "expanding them" if expands else "keeping them as compact sums"
    explain(f"invariants: {count:,}, monomials: {spell(monomials)}; {choice}, {reason}")
    return expands


def choose(
    n: int | None,
    r: Degrees | None,
    select: Selection | None,
    fundamental: bool,
    ring: Ring,
) -> Choice:
    """Check the options that choose the invariants, without listing any yet."""
    if wants_all(n, r, ring, fundamental=fundamental, select=select):
        assert n is not None
        return Choice(check_positive("n", n), ALL, None, True, ring)
    n, degrees, labels = choose_labels(n, r, select, ring.group)
    if labels is not None:
        if fundamental or ring.pure:
            other = option("fundamental" if fundamental else "pure")
            raise InputError(
                f"{select_option()} and {other} both choose the forms; drop one"
            )
        check_shape(n, degrees[-1])
        labels = of_one_group(labels)
        if isinstance(labels[0], Diagram):  # letters in a label imply `unitary`
            ring = replace(ring, group=UNITARY)
    return Choice(n, degrees, labels, bool(fundamental), ring)


def build(
    choice: Choice, form: str, no_limit: bool, progress: Progress, *, bare: bool = False
) -> Basis:
    """List the invariants of a choice, and expand them unless the form is compact.

    ``bare`` says that the basis is for bare files, which changes a refusal's advice.
    """
    if form not in FORMS:
        raise InputError(
            f"unknown form {excerpt(form)}; choose from {', '.join(FORMS)}"
        )
    n, ring, symmetric = choice.n, choice.ring, choice.ring.symmetric
    asked = choice.degrees
    degrees = check_degrees(all_degrees(ring, n, progress) if asked == ALL else asked)
    forms: Iterable[Labelled]
    if choice.labels is not None:
        _check_selection(choice.labels, symmetric, no_limit)
        forms, total = choice.labels, len(choice.labels)
    else:
        forms, total = _whole_degrees(choice, degrees, no_limit, progress)

    invariants, monomials = [], 0
    for each in progress(forms, desc="enumerating", total=total):
        invariants.append(compact_invariant(each, symmetric))
        monomials += invariants[-1].monomials
        if ring.group.contracts and not no_limit:
            limits.check_tensors(invariants[-1], symmetric=symmetric)
        if form == "expanded" and not no_limit and monomials > MAX_MONOMIALS:
            raise _too_many_monomials(
                monomials * total // len(invariants), choice, bare
            )
    if _expands(form, len(invariants), monomials):
        for invariant in progress(invariants, desc="expanding"):
            set_fields(invariant, polynomial=expand_sum(invariant.summands))
    return unchecked(
        Basis,
        n=n,
        r=degrees[-1],
        degrees=degrees,
        invariants=tuple(invariants),
        selected=choice.labels is not None,
        fundamental=choice.fundamental,
        complete=choice.degrees == ALL,
        **ring.keywords,
    )


def build_basis(
    n: int | None = None,
    r: Degrees | None = None,
    *,
    select: Selection | None = None,
    fundamental: bool = False,
    symmetric: bool = False,
    unitary: bool = False,
    pure: bool = False,
    form: str = "auto",
    no_limit: bool = False,
    progress: Progress = silent,
) -> Basis:
    """Choose the invariants, and expand them unless the form is compact.

    Parameters
    ----------
    n
        The number of qubits.
    r
        A degree, or several, such as ``3``, ``"1-6"`` or ``[2, 4]``. With
        ``fundamental``, ``"all"`` gives every generator, where the last degree is
        known.
    select
        Labels or forms, in place of whole degrees. They give n and r.
    fundamental
        Keep only the minimal generators of each degree.
    symmetric
        Sum each form over the permutations of the qubits.
    unitary
        Take all local unitaries in place of the local Cliffords. A selected label with
        letters implies this option.
    pure
        Take only the invariants that are independent on pure states.
    form
        ``"expanded"`` for polynomials, or ``"compact"`` for sums that are taken at run
        time. ``"auto"`` expands up to 20,000 monomials in all.
    no_limit
        Lift the limits on time and memory.
    progress
        Wraps long loops, as ``tqdm.tqdm`` does.

    Returns
    -------
    Basis
        The invariants by degree, and within a degree by label or as selected.
        ``verify`` proves them.

    References
    ----------
    .. [1] M. Van den Nest, J. Dehaene and B. De Moor, "The invariants of the local
       Clifford group", arXiv:quant-ph/0410035, Theorem 5.

    Examples
    --------
    >>> basis = build_basis(3, 3)
    >>> len(basis), basis.monomials, basis.expanded
    (24, 541, True)
    >>> build_basis(1, range(1, 7), fundamental=True).labels
    ('0', '11', '1111', '111111')
    >>> build_basis(1, range(1, 7), fundamental=True, unitary=True).labels
    ('0', 'aa')
    """
    ring = ring_of(symmetric=symmetric, unitary=unitary, pure=pure)
    return build(choose(n, r, select, fundamental, ring), form, no_limit, progress)
