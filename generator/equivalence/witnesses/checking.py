"""Check a witness: random gates on either state must leave its value unchanged."""

import numpy as np

from generator.algebra.diagrams import SAME_AS_FORMS, has_letters, parse_label
from generator.algebra.gates import gate_words
from generator.attempts import attempt
from generator.codes.low_weight import best_checks
from generator.equivalence.dense.tolerance import LEAST
from generator.equivalence.operation import Operation
from generator.equivalence.unitary.rotations import randomly_rotated
from generator.equivalence.witnesses.witness import Witness
from generator.errors import VerificationError, excerpt
from generator.log import as_detail
from generator.states.dense import DenseState, State, to_dense
from generator.states.stabilizer import StabilizerState, with_checks
from generator.values.evaluation import Value, evaluate
from generator.values.rounding import error_bounds


def _value_after(state: State, witness: Witness, random: np.random.Generator) -> Value:
    """Return the witness's value after random gates, and a permutation if allowed."""
    words, qubits = list(gate_words().values()), list(range(state.n))
    gates = tuple(words[k] for k in random.integers(len(words), size=state.n))
    if isinstance(state, StabilizerState):  # good checks only speed up the evaluation
        state = with_checks(state, best_checks(state.group, state.checks))

    def value(order: list[int], no_limit: bool) -> Value:
        found: Value = evaluate(
            Operation(gates, tuple(order)).on_state(state),
            select=[witness.label],
            symmetric=witness.symmetric,
            no_limit=no_limit,
        )[witness.label]
        return found

    if witness.symmetric:
        with attempt("the check on a random order of the qubits"):
            return value(random.permutation(state.n).tolist(), False)
        # A large code can be in reach only while its neighbours stay close together.
        qubits = (qubits[1::-1] + qubits[2:])[::-1]
    return value(qubits, True)


def _survives(
    state: State, witness: Witness, stated: Value, random: np.random.Generator
) -> bool:
    """Return True if the witness has its stated value after a random operation."""
    label, symmetric = witness.label, witness.symmetric
    if has_letters(label) and isinstance(state, DenseState):
        state, error = randomly_rotated(state, random, permute=symmetric), LEAST
        value = evaluate(state, select=[label], symmetric=symmetric, no_limit=True)[
            label
        ]
    else:
        value, error = _value_after(state, witness, random), 0
    # The same terms are added in another order, so only rounding may differ.
    bound = error_bounds(state, error, symmetric=symmetric)
    return bool(abs(value - stated) <= 100 * bound(parse_label(label)))


def check_witness(witness: Witness, a: State, b: State) -> None:
    """Raise ``VerificationError`` if a random operation changes a stated value."""
    random = np.random.default_rng(0)
    with as_detail():
        for state, stated in zip((a, b), witness.values):
            if not _survives(state, witness, stated, random):
                raise VerificationError(
                    f"the witness {excerpt(witness.label)} is no invariant: a random "
                    "local operation changed its value"
                )


def rules_out_unitaries(witness: Witness, a: State, b: State, tolerance: float) -> bool:
    """Return True if a witness against local Cliffords rules out local unitaries.

    Its degree must be so low that it is a local unitary invariant too, and the gap
    between its values must exceed the error bound at both states.
    """
    if witness.degree > SAME_AS_FORMS:
        return False
    form, (u, v) = parse_label(witness.label), witness.values
    states = (to_dense(a), to_dense(b)) if tolerance else ()
    bounds = (error_bounds(s, tolerance, symmetric=witness.symmetric) for s in states)
    return all(abs(u - v) > bound(form) for bound in bounds)
