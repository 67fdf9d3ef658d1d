"""Read a Stim circuit or tableau as the state that it makes from |0...0>."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from generator.errors import InputError, LimitError, excerpt
from generator.readers.foreign import own_errors
from generator.readers.notes import Guess, noted
from generator.readers.options import Options, check_qubits
from generator.readers.paulis import spelled
from generator.states.stabilizer import StabilizerState, from_generators

MAX_GATES = 20_000_000

BEFORE_MEASUREMENTS = Guess(
    "the circuit ends in measurements, and the state before them is read"
)
ONLY_GATES = "only gates may stand between opening resets and closing measurements"

_ANNOTATIONS = {"TICK", "QUBIT_COORDS", "SHIFT_COORDS"}
_ON_OUTCOMES = {"DETECTOR", "OBSERVABLE_INCLUDE"}
_RESETS = {"R", "RX", "RY"}


@cache
def gate_names() -> frozenset[str]:
    """Return the names of all Stim instructions, with their aliases."""
    import stim

    gates = stim.gate_data().values()
    return frozenset(name for gate in gates for name in gate.aliases)


def check_gates(count: int) -> None:
    """Refuse a circuit that would take too long to run."""
    if count > MAX_GATES:
        raise LimitError(f"the circuit has more than the limit of {MAX_GATES:,} gates")


def tag_guesses(gate: str, tag: str) -> list[Guess]:
    """Return a ``Guess`` if a tag, which Stim ignores, may stand for another gate.

    Other simulators write gates that Stim lacks as a tag on I or on S.
    """
    if tag and (gate in ("I", "II") or tag.upper() in ("T", "T_DAG")):
        return [Guess(f"the tag of {excerpt(f'{gate}[{tag}]')} is ignored, as by Stim")]
    return []


def from_tableau(tableau: Any, options: Options) -> StabilizerState:
    """Return the state that a Stim tableau makes from |0...0>."""
    size = len(tableau)
    n = options.at_least(size)
    made = [spelled(tableau.z_output(k), n, "the tableau") for k in range(size)]
    idle = ["+" + "I" * k + "Z" + "I" * (n - 1 - k) for k in range(size, n)]
    return from_generators(n, made + idle)


def from_images(
    xs: Sequence[str], zs: Sequence[str], options: Options
) -> StabilizerState:
    """Return the state of the tableau that sends each X and Z to these strings."""
    import stim

    check_qubits(len(zs))
    with own_errors("it is not a complete, valid tableau"):
        tableau = stim.Tableau.from_conjugated_generators(
            xs=list(map(stim.PauliString, xs)), zs=list(map(stim.PauliString, zs))
        )
    return from_tableau(tableau, options)


def _survey(circuit: Any, used: set[int], guesses: list[Guess], opening: bool) -> int:
    """Return the number of gates, and collect the guesses about their tags.

    Raise InputError unless each instruction is unitary, or resets an unused qubit.
    """
    import stim

    count = 0
    for step in circuit:
        if isinstance(step, stim.CircuitRepeatBlock):
            inner = _survey(step.body_copy(), used, guesses, False)
            count += step.repeat_count * (1 + inner)
        elif step.name not in _ANNOTATIONS:
            targets = step.targets_copy()
            qubits = [t.qubit_value for t in targets if not t.is_combiner]
            reset = step.name in _RESETS and opening and used.isdisjoint(qubits)
            if reset and len(set(qubits)) == len(qubits):
                used.update(qubits if step.name != "R" else ())
            elif None in qubits or not stim.gate_data(step.name).is_unitary:
                raise InputError(
                    f"the instruction {excerpt(str(step))} is not unitary; {ONLY_GATES}"
                )
            else:
                used.update(qubits)
            guesses += tag_guesses(step.name, step.tag)
            count += len(targets)
    return count


def _without_closing_measurements(circuit: Any) -> Any:
    """Return the circuit without the measurements that come last on their qubits."""
    import stim

    steps = []
    busy: set[int] = set()
    for step in reversed(list(circuit)):
        if isinstance(step, stim.CircuitRepeatBlock):
            busy.update(range(step.body_copy().num_qubits))
        elif step.name in _ON_OUTCOMES:
            continue
        elif step.name not in _ANNOTATIONS:
            qubits = {target.qubit_value for target in step.targets_copy()} - {None}
            # Heralded noise has outcomes too, but it changes the state.
            if step.name.startswith("M") and busy.isdisjoint(qubits):
                continue
            busy |= qubits
        steps.append(step)
    kept = stim.Circuit()
    for step in reversed(steps):
        kept.append(step)
    return kept


def from_circuit(circuit: Any, options: Options) -> StabilizerState:
    """Return the state that a Stim circuit makes, before its final measurements."""
    import stim

    size = check_qubits(circuit.num_qubits)
    guesses: list[Guess] = []
    with own_errors("Stim cannot run the circuit"):
        if circuit.num_measurements:
            circuit = _without_closing_measurements(circuit)
            guesses.append(BEFORE_MEASUREMENTS)
        check_gates(_survey(circuit, set(), guesses, True))
        simulator = stim.TableauSimulator()
        simulator.set_num_qubits(size)
        simulator.do_circuit(circuit)  # a fresh qubit's reset leaves nothing to chance
    state = from_tableau(simulator.current_inverse_tableau().inverse(), options)
    return noted(replace(state, source="circuit"), guesses)
