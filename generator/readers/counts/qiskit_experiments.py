"""The ``ExperimentData`` of a state tomography, or its list of results.

The metadata of a result has ``m_idx``, the basis of each measured qubit, and
``clbits``, the classical bit that holds its outcome. Bit 0 is the last in a key of the
counts. The qubits are in the order of ``measurement_indices``, as in Qiskit's own fit.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from generator.algebra.sizes import plural
from generator.errors import InputError, excerpt
from generator.readers.counts.cells import outcome_bits
from generator.readers.counts.rows import Rows, each_cell
from generator.readers.foreign import own_errors
from generator.readers.notes import Guess
from generator.readers.remarks import listed
from generator.spelling import option
from generator.states.measured import Measurements, with_notes

_LETTERS = {0: "Z", 1: "X", 2: "Y"}
_PAULI_BASIS = "PauliMeasurementBasis"


class _Part(NamedTuple):
    """The part of a result that belongs to one experiment."""

    path: tuple[int, ...]  # its place within batches and parallel experiments
    metadata: Mapping[str, Any]
    clbits: Sequence[int] | None  # where its own bits are, beside those of others


def is_results(value: Any) -> bool:
    """Return True if a value is a list of results from Qiskit Experiments."""
    first = value[0] if isinstance(value, list | tuple) and value else None
    metadata = first.get("metadata") if isinstance(first, Mapping) else None
    marks = {"m_idx", "p_idx", "composite_metadata"}
    return isinstance(metadata, Mapping) and bool(marks & set(metadata))


def _within(outer: Sequence[int] | None, clbits: Sequence[int]) -> list[int]:
    return list(clbits) if outer is None else [outer[k] for k in clbits]


def _parts(part: _Part) -> Iterator[_Part]:
    if "composite_metadata" not in part.metadata:
        yield part
        return
    shares = part.metadata.get("composite_clbits")
    for k, index in enumerate(part.metadata["composite_index"]):
        clbits = _within(part.clbits, shares[k]) if shares else part.clbits
        metadata = part.metadata["composite_metadata"][k]
        yield from _parts(_Part((*part.path, index), metadata, clbits))


def _setting(metadata: Mapping[str, Any]) -> str:
    if metadata.get("cond_clbits"):
        raise InputError(
            "it is a conditional tomography, with a state for each value of its "
            "cond_clbits; give the counts of one value, as a dict"
        )
    if not set(metadata["m_idx"]) <= _LETTERS.keys():
        raise InputError(f"m_idx is {listed(metadata['m_idx'])}, so not of Pauli bases")
    return "".join(_LETTERS[index] for index in metadata["m_idx"])


def _outcome(key: Any, clbits: Sequence[int]) -> str:
    bits = outcome_bits(str(key), max(clbits) + 1)
    if len(bits) <= max(clbits):
        raise InputError(f"the outcome {excerpt(str(key))} lacks bit {max(clbits)}")
    return "".join(bits[-1 - k] for k in clbits)


def _add(rows: Rows, number: int, result: Mapping[str, Any], part: _Part) -> None:
    where = f"result {number}"
    if not isinstance(counts := result.get("counts"), Mapping):
        raise InputError(f"{where} has no counts; run it with meas_level=2")
    if not part.metadata.get("clbits"):
        raise InputError(f"{where} has no clbits in its metadata")
    [setting] = each_cell(_setting, [part.metadata], lambda _: where)
    clbits = _within(part.clbits, part.metadata["clbits"])
    places = [f"{where}, outcome {excerpt(str(key))}" for key in counts]
    outcomes = each_cell(lambda key: _outcome(key, clbits), counts, lambda _: where)
    rows.add([setting] * len(counts), outcomes, [*counts.values()], places.__getitem__)


def _unused(what: str) -> Guess:
    readout = option("readout", ..., of="estimate")
    return Guess(f"{what}; only {readout} corrects readout errors")


def _basis_notes(experiment: Any, path: Sequence[int]) -> Iterator[str]:
    """Check that the experiment measured in the Pauli basis, and yield any doubts.

    The results only number their bases, so this needs the experiment itself.
    """
    for index in path if experiment is not None else ():
        experiment = experiment.component_experiment(index)
    # The options of the analysis name a basis too, but there may be no analysis.
    if (basis := getattr(experiment, "_meas_circ_basis", None)) is None:
        yield Guess(
            f"its bases 0, 1, 2 are taken for Z, X, Y, which is wrong unless it ran in "
            f"the {_PAULI_BASIS}; the ExperimentData of the run settles it"
        )
    elif type(basis).__name__ != _PAULI_BASIS:
        raise InputError(f"its basis is {excerpt(basis.name)}, not {_PAULI_BASIS}")
    elif getattr(basis, "_mitigator", None) is not None:
        yield _unused("the mitigator of its basis is not used")


def read_results(results: Sequence[Any], experiment: Any = None) -> Measurements:
    """Return the measurements of the one state tomography among the results."""
    with own_errors("the results are not as Qiskit Experiments writes them"):
        parts = [
            (number, part)
            for number, result in enumerate(results)
            for part in _parts(_Part((), result.get("metadata") or {}, None))
        ]
        used = [(number, part) for number, part in parts if "m_idx" in part.metadata]
        paths = {part.path for _, part in used}
        if any("p_idx" in part.metadata for _, part in used):
            raise InputError("it is a process tomography, which measures many states")
        if not paths:
            raise InputError("it holds no results of a state tomography")
        if len(paths) > 1:
            raise InputError(
                f"it holds {len(paths):,} state tomographies; give one, such as "
                "child_data(0) of a run with flatten_results=False"
            )
        notes, rows = list(_basis_notes(experiment, *paths)), Rows()
        for number, part in used:
            _add(rows, number, results[number], part)
    if others := len(parts) - len(used):
        circuits = plural(others, "circuit")
        notes.append(_unused(f"it has {circuits} beside the tomography, left unused"))
    return rows.measurements("Qiskit state tomography", notes)


def read(data: Any) -> Measurements:
    data.block_for_results()  # a job adds its results from another thread
    results, status = data.data(), data.job_status().name
    failure = f"its jobs have the status {status}"
    if status != "DONE" and not results:
        raise InputError(f"{failure}, and gave no results")
    doubts = [Guess(f"{failure}, so results may be missing")] * (status != "DONE")
    return with_notes(read_results(results, data.experiment), doubts)
