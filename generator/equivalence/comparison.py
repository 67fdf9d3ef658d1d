"""Decide whether two states are equivalent under local Cliffords or local unitaries."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from math import inf
from typing import Any

from generator.algebra.fields import conform, set_fields
from generator.attempts import attempt
from generator.display import latex
from generator.display.reprs import short_repr
from generator.equivalence.dense.rounding import explanation_by_gates, warn_of_pair
from generator.equivalence.dense.tolerance import (
    UndecidedError,
    check_tolerance,
    dense_operation,
    tolerance_for,
)
from generator.equivalence.notebook import operation_lines, rotation_lines
from generator.equivalence.operation import Operation
from generator.equivalence.stabilizer.gates import find_operation
from generator.equivalence.stabilizer.parts import split
from generator.equivalence.stabilizer.permutations import find_permutation
from generator.equivalence.unitary.rotations import (
    Rotations,
    Unitaries,
    checked_matrices,
    gate_rotations,
    matrix_fields,
)
from generator.equivalence.validation import check_gates, check_permutation
from generator.equivalence.witnesses.search import find_witness
from generator.equivalence.witnesses.witness import Witness, witness_lines
from generator.errors import InputError, TooCostlyError, VerificationError
from generator.log import explain
from generator.progress import Progress, silent
from generator.readers.conversion import as_state
from generator.spelling import option, reading_option
from generator.states.dense import State, to_dense
from generator.states.stabilizer import StabilizerState


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """The verdict of ``compare``, which is also its truth value, with a certificate.

    If the states are equivalent, ``gates`` and ``permutation`` map the first to the
    second. Apply ``gates[i]``, first letter first, to qubit i, and then move that qubit
    to ``permutation[i]``. ``distance`` is the largest difference in a Pauli coordinate
    that remains, and ``tolerance`` is 0 for an exact comparison.

    If they are not equivalent, there is a ``witness`` (an invariant that differs), a
    ``reason`` in plain text, or both.

    Under ``unitary=True``, apply the 2 x 2 matrix ``unitaries[i]`` in place of the
    gates. It turns the Bloch vector by the 3 x 3 matrix ``rotations[i]``. There are
    ``gates`` as well only if Clifford gates are enough.
    """

    equivalent: bool
    tolerance: float
    gates: tuple[str, ...] | None = None
    permutation: tuple[int, ...] | None = None
    witness: Witness | None = None
    reason: str | None = None
    distance: float | None = None
    rotations: Rotations | None = field(default=None, repr=False)
    unitaries: Unitaries | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        conform(self, "equivalent", "tolerance", "gates", "permutation")
        conform(self, "witness", "reason", "distance")
        if not 0 <= (self.distance or 0) <= self.tolerance < inf:
            raise InputError("a comparison needs 0 <= distance <= tolerance < inf")
        others = ("gates", "permutation", "distance", "rotations", "unitaries")
        for name in ("witness", "reason") if self.equivalent else others:
            if getattr(self, name) is not None:
                raise InputError(
                    f"a comparison with equivalent={self.equivalent} can have no {name}"
                )
        rotated = self.rotations is not None or self.unitaries is not None
        if self.gates is not None or (self.permutation is not None and not rotated):
            check_gates(self.gates or (), self.permutation or ())
        if rotated:
            real, unitaries = checked_matrices(
                self.rotations, self.unitaries, self.gates
            )
            check_permutation(self.permutation or (), len(real))
            set_fields(self, rotations=real, unitaries=unitaries)

    def __bool__(self) -> bool:
        return self.equivalent

    def to_stim(self) -> Any:
        """Return the gates and the permutation as a ``stim.Circuit``."""
        import stim

        if self.gates is None or self.permutation is None:
            cause = (
                "the comparison has no gates"
                if self
                else "the states are not equivalent"
            )
            if self.unitaries:
                cause = "the states are equivalent, but not by Clifford gates"
            raise InputError(f"{cause}, so there is no circuit")
        return stim.Circuit(Operation(self.gates, self.permutation).stim_text())

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        verdict = latex.text("equivalent" if self else "not equivalent")
        for name in ("distance", "tolerance") if self.tolerance else ():
            if (value := getattr(self, name)) is not None:
                verdict += latex.text(f", {name} ") + latex.number(value, 2)
        if self.gates and self.permutation:
            proof = operation_lines(self.gates, self.permutation)
        elif self.rotations and self.unitaries and self.permutation:
            proof = rotation_lines(self.rotations, self.unitaries, self.permutation)
        elif self.witness:
            proof = witness_lines(self.witness)
        else:
            proof = latex.paragraph(self.reason or "")
        return latex.formula(verdict, *proof)


def _between_codes(
    a: StabilizerState,
    b: StabilizerState,
    permute: bool,
    no_limit: bool,
    progress: Progress,
) -> Operation | None:
    if not permute:
        explain("both are stabilizer codes: solving exactly for the gates, over GF(2)")
        return find_operation(a, b, range(a.n), no_limit=no_limit)
    explain("both are stabilizer codes: first solving for gates that move no qubit")
    with attempt("the gates that move no qubit"):
        if operation := find_operation(a, b, range(a.n)):
            return operation
    explain("searching for a permutation of the qubits, part by connected part")
    ours, theirs = (
        split(s.group, s.checks, no_limit=no_limit, progress=progress) for s in (a, b)
    )
    if (permutation := find_permutation(ours, theirs)) is None:
        return None
    return matched_operation(a, b, permutation, no_limit=no_limit)


def matched_operation(
    a: StabilizerState,
    b: StabilizerState,
    permutation: Sequence[int],
    *,
    no_limit: bool = False,
) -> Operation:
    """Return an operation from code a to code b with the given permutation.

    The permutation must be known to work, so a failure raises ``VerificationError``.
    """
    operation = find_operation(a, b, permutation, no_limit=no_limit)
    if operation is None:
        raise VerificationError("the canonical forms agree, but no gates were found")
    return operation


def decide(
    a: State,
    b: State,
    tol: float | None,
    *,
    permute: bool,
    no_limit: bool = False,
    progress: Progress = silent,
) -> Comparison | None:
    """Return a ``Comparison`` with checked gates from a to b, or None if none exist."""
    tolerance = tolerance_for(a, b, tol)
    try:
        if isinstance(a, StabilizerState) and isinstance(b, StabilizerState):
            operation = _between_codes(a, b, permute, no_limit, progress)
        else:
            explain(
                "a state is dense: searching for gates that match all Pauli "
                f"coordinates within {tolerance:.2g}"
            )
            dense = to_dense(a), to_dense(b)
            operation = dense_operation(
                *dense, tol, permute=permute, no_limit=no_limit, progress=progress
            )
    except TooCostlyError as error:
        raise TooCostlyError(f"{error}; {option('no_limit')} searches on") from None
    if operation is None:
        explain("the search is complete, and no gates map one state to the other")
        return None
    explain("found gates; checking them by applying them to the first state")
    return Comparison(
        equivalent=True,
        tolerance=tolerance,
        gates=operation.gates,
        permutation=operation.permutation,
        distance=operation.check(a, b, tolerance),
    )


def under_unitaries(
    a: State,
    b: State,
    tol: float | None,
    *,
    permute: bool,
    no_limit: bool,
    progress: Progress = silent,
    witnessed: bool = True,
) -> Comparison:
    """Compare two states under all local unitaries, with Clifford gates tried first.

    If ``witnessed`` is False, no witness is sought for states that are already proved
    to be inequivalent.
    """
    # This imports SciPy, which a plain comparison does without.
    from generator.equivalence.unitary.verdict import Question, Refutation

    tolerance, unfinished = tolerance_for(a, b, tol), None
    try:
        proof = decide(a, b, tol, permute=permute, no_limit=no_limit, progress=progress)
    except (UndecidedError, TooCostlyError) as error:
        proof, unfinished = None, str(error)
    if proof and proof.gates:
        return replace(proof, **matrix_fields(gate_rotations(proof.gates)))
    found = Question(
        a=a,
        b=b,
        tol=tol,
        permute=permute,
        no_limit=no_limit,
        progress=progress,
        unfinished=unfinished,
        witnessed=witnessed,
    ).answer()
    if isinstance(found, Refutation):
        return Comparison(equivalent=False, tolerance=tolerance, **found._asdict())
    return Comparison(
        equivalent=True,
        tolerance=tolerance,
        permutation=found.permutation,
        distance=found.check(a, b, tolerance),
        **matrix_fields(found.rotations),
    )


def compare(
    a: Any,
    b: Any,
    *,
    permute: bool = False,
    unitary: bool = False,
    tol: float | None = None,
    no_limit: bool = False,
    progress: Progress = silent,
) -> Comparison:
    """Decide whether local Cliffords, or local unitaries, map one state to another.

    An array is taken as exact, with a warning where rounding could explain a "no".

    Parameters
    ----------
    a, b
        Anything that ``as_state`` takes, on equally many qubits.
    permute
        Allow permutations of the qubits too.
    unitary
        Allow any unitary on each qubit.
    tol
        The largest difference in a Pauli coordinate at which dense states count as
        equal. By default, what the rounding of the input explains.
    no_limit
        Lift the limits on time and memory.
    progress
        Wraps long loops, as ``tqdm.tqdm`` does.

    Returns
    -------
    Comparison
        True, with the gates or unitaries, if they are equivalent. Otherwise false, with
        a witness where one is in reach.

    Raises
    ------
    UndecidedError
        If a limit or the rounding of the input leaves it open.

    Examples
    --------
    >>> compare(["XX", "ZZ"], ["XZ", "ZX"]).equivalent
    True
    >>> compare(["XX", "ZZ"], ["ZI", "IZ"]).witness
    Witness(label='00/11', degree=2, values=(0, 1), symmetric=False, lowest=True)
    >>> compare([1, 0], [0.6, 0.8], unitary=True).equivalent
    True
    """
    check_tolerance(tol)
    a, b = as_state(a), as_state(b)
    if a.n != b.n:
        raise InputError(
            f"the states have {a.n} and {b.n} qubits; if a list of edges or of "
            f"numbered Paulis leaves some out, {reading_option('qubits')} adds them"
        )
    if unitary:
        try:
            return under_unitaries(
                a, b, tol, permute=permute, no_limit=no_limit, progress=progress
            )
        except UndecidedError as error:
            raise UndecidedError(f"undecided: {error}") from None
    tolerance = tolerance_for(a, b, tol)
    unfinished = None
    try:
        if proof := decide(
            a, b, tol, permute=permute, no_limit=no_limit, progress=progress
        ):
            return proof
    except UndecidedError as error:  # gates within the tolerance rule out a witness
        raise UndecidedError(f"undecided: {error}") from None
    except TooCostlyError as error:
        unfinished = str(error)
        explain(f"gave up the search for gates: {error}")
    explain("looking for an invariant that differs")
    witness = find_witness(a, b, tolerance, symmetric=permute, progress=progress)
    if unfinished and not witness:
        raise UndecidedError(f"undecided: {unfinished}")
    if tol is None:
        warn_of_pair(a, b, explanation_by_gates(a, b, permute))
    if witness:
        return Comparison(equivalent=False, tolerance=tolerance, witness=witness)
    reason = (
        "a complete search found no operation that maps one state to the other, but no "
        "single invariant within the limits shows it"
    )
    return Comparison(equivalent=False, tolerance=tolerance, reason=reason)
