"""Exact proofs that a list of invariants is what it claims to be.

H and S generate a qubit's Clifford group, so a polynomial that they fix on each qubit
is invariant. Their action comes from their matrices (``gates``), and knows nothing of
the sign rule. An expanded polynomial is checked term by term. A compact one is a tensor
product of its rows' signed sums, so it is enough to check each row.

Non-zero polynomials that share no monomial are independent. If they are as many as the
character formula says (``dimensions``), which uses no forms, then they are a basis.

Local unitary invariants pass the same checks, and those of ``unitary/proofs`` too.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from math import prod
from typing import Any

from generator.algebra.basis import Basis, Contents, title
from generator.algebra.canonical import least_rows
from generator.algebra.complete import bound_of
from generator.algebra.fields import conform, require_fields, unchecked
from generator.algebra.forms import row_images
from generator.algebra.gates import GATES, gate_action
from generator.algebra.invariant import Invariant
from generator.algebra.polynomials import Polynomial
from generator.algebra.quantities import Quantities
from generator.algebra.rings.all_states import Ring
from generator.algebra.substitution import Substitutions
from generator.algebra.unitary import proofs
from generator.algebra.words import Monomial
from generator.display import latex
from generator.display.reprs import short_repr
from generator.errors import InputError, VerificationError
from generator.log import as_detail, explain
from generator.progress import Progress, silent


@dataclass(frozen=True)
class Verified:
    """A basis, and a sentence for each thing that ``verify`` proved of it."""

    basis: Contents
    statements: tuple[str, ...]

    def __post_init__(self) -> None:
        conform(self)
        require_fields(self, "this basis", statements=claims(self.basis))
        try:
            verify(self.basis)
        except VerificationError as error:
            raise InputError(f"the basis fails its proof: {error}") from None

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        sentences = [f"Verified: {title(self.basis)}.", *self.statements]
        return latex.formula(*(line for s in sentences for line in latex.paragraph(s)))


def _require_fixed(terms: Mapping[Monomial, int], substitutions: Substitutions) -> None:
    if broken := substitutions.breaking(terms):
        gate, qubit = broken
        cause = f"{gate} on qubit {qubit}"
        if gate == "swap":
            cause = f"swapping qubits {qubit} and {qubit + 1}"
        raise VerificationError(f"{cause} changes the polynomial")


def verify_polynomial(
    polynomial: Polynomial, *, symmetric: bool = False, unitary: bool = False
) -> None:
    """Prove that H and S on each qubit fix a polynomial.

    Parameters
    ----------
    polynomial
        A ``Polynomial``.
    symmetric
        Require that every swap of neighbouring qubits fixes it too.
    unitary
        Require that the rotations about Z fix it too, and so all local unitaries.

    Returns
    -------
    None
        If every gate fixes the polynomial.

    Raises
    ------
    VerificationError
        If a gate changes it. The message names the gate and the qubit.

    Examples
    --------
    >>> verify_polynomial(Polynomial(1, (((1, 2, 3), 1),)))
    Traceback (most recent call last):
    generator.errors.VerificationError: H on qubit 0 changes the polynomial
    """
    terms = dict(polynomial.terms)
    _require_fixed(terms, Substitutions(polynomial.n, swaps=symmetric))
    if unitary:
        proofs.require_unturned(terms, polynomial.n)


def _verify_row(row: str) -> None:
    """Prove that H and S, applied to all r copies, fix the signed sum of a row."""
    terms = dict(row_images(row))
    for gate in GATES:
        action = gate_action(gate)
        for text, coefficient in terms.items():
            digits, signs = zip(*(action[int(digit)] for digit in text))
            if terms.get("".join(map(str, digits))) != coefficient * prod(signs):
                raise VerificationError(
                    f"{gate} changes the signed sum of the row {row}"
                )


def _classes(invariant: Invariant, order: list[int]) -> dict[tuple[str, ...], int]:
    """Return an invariant's coefficients on canonical forms, with qubits reordered."""
    classes: dict[tuple[str, ...], int] = {}
    for sign, form in invariant.summands:
        rows, flip, _ = least_rows(tuple([form.rows[qubit] for qubit in order]))
        classes[rows] = classes.get(rows, 0) + sign * flip
    return {rows: coefficient for rows, coefficient in classes.items() if coefficient}


def _verify_expanded(invariant: Invariant, substitutions: Substitutions) -> list[Any]:
    """Prove one polynomial invariant, and return its monomials."""
    assert invariant.polynomial is not None
    terms = dict(invariant.polynomial.terms)
    if len(terms) != len(invariant.polynomial):
        raise VerificationError("the polynomial lists a monomial twice")
    _require_fixed(terms, substitutions)
    # An invariant polynomial is fixed by one coefficient on each of its orbits.
    if len(terms) != invariant.monomials or any(
        terms.get(tuple(sorted(form.columns))) != c * least_rows(form.rows)[2]
        for c, form in invariant.summands
    ):
        raise VerificationError("the polynomial is not that of its form")
    return list(terms)


def _verify_compact(
    invariant: Invariant, symmetric: bool, proved: set[str]
) -> list[Any]:
    """Prove an invariant row by row, and return the rows of its canonical forms."""
    for _, form in invariant.summands:
        for row in form.rows:
            if row not in proved:
                _verify_row(row)
                proved.add(row)
    qubits = list(range(invariant.form.n))
    classes = _classes(invariant, qubits)
    for i in qubits[:-1] if symmetric else ():
        if _classes(invariant, [*qubits[:i], i + 1, i, *qubits[i + 2 :]]) != classes:
            raise VerificationError(f"swapping qubits {i} and {i + 1} changes the sum")
    return list(classes)


def _counts(basis: Basis) -> Counter[int]:
    return Counter(invariant.form.r for invariant in basis.invariants)


def _verify_counts(basis: Basis) -> None:
    found = _counts(basis)
    for r in sorted({*basis.degrees, *found}):
        count = basis.ring.dimensions.at(basis.n, r)
        if found[r] != count:
            raise VerificationError(
                f"found {found[r]} invariants of degree {r}; the dimension is {count}"
            )


def _count_statement(basis: Basis) -> str:
    counts = [str(count) for _, count in sorted(_counts(basis).items())]
    if len(counts) > 1:
        return (
            f"Degree by degree they number {', '.join(counts)}, the dimensions by the "
            f"character formula, so they are a basis of each{basis.ring.only}."
        )
    return (
        f"They number {counts[0]}, the dimension by the character formula, so they are "
        f"a basis{basis.ring.only}."
    )


def _generator_statements(basis: Basis) -> list[str]:
    """Return the sentences that say what is proved of a set of generators.

    They rest on ranks that were computed when the ``Basis`` was made.
    """
    ring = basis.ring
    scope = [f"They are generators{ring.only}."] * ring.pure
    if basis.complete and (proof := bound_of(ring, basis.n).proof):
        return [
            f"{proof} They generate the invariants of every degree, and none can be "
            f"dropped. So {'pure ' * ring.pure}states are equivalent just if all their "
            "values agree.",
            *scope,
        ]
    if ring.plain == Ring():
        return []  # released files have no such sentence, and must stay the same
    return [
        "They were chosen by exact ranks: in each of these degrees they are the fewest "
        "that, with products of lower degrees, reach the dimension by the character "
        "formula. Higher degrees were not examined.",
        *scope,
    ]


def citation(basis: Contents) -> str | None:
    """Return the sentences that cite a published proof of completeness, or None."""
    if isinstance(basis, Quantities) or not basis.complete:
        return None
    if not (bound := bound_of(basis.ring, basis.n)).source:
        return None
    return (
        f"No generator has a degree above {bound.degree}, so these are all the "
        f"generators. See {bound.source}."
    )


def _verify_quantities(quantities: Quantities, progress: Progress) -> None:
    explain("verifying by applying H and S on each qubit to each quantity")
    for each in progress(quantities.invariants, desc="verifying"):
        try:
            verify_polynomial(each.polynomial, unitary=each.unitary)
            if each.unitary:
                continue
            if proofs.turned_qubit(dict(each.polynomial.terms), quantities.n) is None:
                raise VerificationError(
                    "all rotations fix it, but it is said to change"
                )
        except VerificationError as error:
            raise VerificationError(f"{each.label}: {error}") from None


def claims(basis: Contents) -> tuple[str, ...]:
    """Return a sentence for each thing that ``verify`` proves of a basis."""
    if isinstance(basis, Quantities):
        return (
            "Each quantity, written out as a polynomial, is unchanged by H and by S on "
            "every qubit.",
            "Those said to be unchanged by all local unitaries are sent to zero by the "
            "derivative of the rotations about Z on every qubit. The others are not.",
        )
    ring = basis.ring
    statements = ring.group.invariance(basis.expanded)
    if basis.symmetric:
        statements.append("Each is unchanged by every swap of neighbouring qubits.")
    if basis.selected:
        return (*statements, "None is zero. They are a selection, not a basis.")
    statements.append(ring.independence)
    if basis.fundamental:
        return (*statements, *_generator_statements(basis))
    return (*statements, _count_statement(basis))


def verify(basis: Contents, *, progress: Progress = silent) -> Verified:
    """Prove that the invariants of a basis are invariant, independent and complete.

    For a selection, the proof is only that each is invariant and not zero. The number
    of fundamental invariants is not checked here.

    Parameters
    ----------
    basis
        A ``Basis``, as from ``build_basis`` or ``read_json``.
    progress
        Wraps long loops, as ``tqdm.tqdm`` does.

    Returns
    -------
    Verified
        The basis with a sentence for each thing proved, which ``render`` takes.

    Raises
    ------
    VerificationError
        If a proof fails.

    Examples
    --------
    >>> from generator import build_basis
    >>> verify(build_basis(2, 3)).statements[-1]
    'They number 6, the dimension by the character formula, so they are a basis.'
    """
    if isinstance(basis, Quantities):
        _verify_quantities(basis, progress)
        return unchecked(Verified, basis=basis, statements=claims(basis))
    expanded = basis.expanded
    explain(
        "verifying by applying H and S on each qubit to each polynomial"
        if expanded
        else "verifying by applying H and S to each row's sum, as nothing is expanded"
    )
    supports = []
    proved: set[str] = set()
    substitutions = Substitutions(basis.n, swaps=basis.symmetric)
    for invariant in progress(basis.invariants, desc="verifying"):
        try:
            if expanded:
                support = _verify_expanded(invariant, substitutions)
            else:
                support = _verify_compact(invariant, basis.symmetric, proved)
            if not support:
                raise VerificationError("the polynomial is zero")
        except VerificationError as error:
            raise VerificationError(f"{invariant.label}: {error}") from None
        supports.append(support)
    ring = basis.ring
    ring.group.verify_other_gates(basis.invariants, ring.symmetric, progress)
    if not basis.selected:
        ring.verify_independent(basis.invariants, supports, progress)
    if not (basis.selected or basis.fundamental):
        explain("verifying that they are as many as the character formula says")
        with as_detail():
            _verify_counts(basis)
    return unchecked(Verified, basis=basis, statements=claims(basis))
