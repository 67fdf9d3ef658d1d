"""Build the state of a record, and check the fields that the state does not use."""

import re
from dataclasses import replace

from generator.errors import InputError, excerpt
from generator.readers.basis_labels import BASIS_LABEL, labelled_vector
from generator.readers.coordinates import from_expectations
from generator.readers.measurements import MeasurementsError
from generator.readers.notes import Guess, noted
from generator.readers.options import Options, check_qubits
from generator.readers.records.checks import checks_content
from generator.readers.records.entries import dense_content, entry_fields
from generator.readers.records.graphs import graph_content
from generator.readers.records.record import Field, Record
from generator.readers.records.words import words_content
from generator.readers.remarks import unused_notes
from generator.readers.syntax.text import numberings
from generator.states.dense import State
from generator.states.stabilizer import StabilizerState

_KINDS = {
    "state vector": ("vector",),
    "density matrix": ("density",),
    "expectation values": ("coordinates",),
    "graph state": ("graph", "edges", "counted-edges"),
}
_KINDS_OF_CODE = ("stabilizers", "check-matrix", "interleaved")


def _numbers(record: Record, *roles: str) -> list[tuple[Field, int]]:
    """Return (field, number) for the whole numbers with these roles; mark them used."""
    found = [
        (each, int(whole[1]))
        for each in record.fields
        if each.role in roles and not each.is_list
        if (whole := re.fullmatch(r"([0-9]{1,18})(\.0*)?", str(each.content)))
    ]
    record.use(*(each for each, _ in found))
    return found


def _with_order(record: Record, options: Options) -> tuple[Options, list[str]]:
    """Apply a key such as ``"endian": "little"``, unless the user gave the order."""
    notes: list[str] = []
    for each in record.fields:
        if each.role != "order":
            continue
        value, name = str(each.content).lower(), each.name.lower()
        said = re.findall("little|big", name if value in ("true", "false") else value)
        if options.endian and not notes and not value.isdigit():
            record.use(each)
        elif len(said) == 1 and not notes:
            little = (said == ["little"]) != (value == "false")
            options = replace(options, endian="little" if little else "big")
            notes.append(f"qubit 0 comes {'last' if little else 'first'}, by {each}")
            record.use(each)
    return options, notes


def _check_not_measurements(record: Record) -> None:
    given = record.lists("stabilizers", "edges", "source", "hx", "x half", "bits")
    if given or any(each.role == "labelled" for each in record.fields):
        return
    tallies = [
        f for f in record.fields if f.role == "counts" and isinstance(f.content, dict)
    ]
    if record.lists("outcome") and record.lists("words"):
        raise MeasurementsError.of()
    if (tallies or record.lists("counts", "outcome")) and not entry_fields(record):
        raise MeasurementsError.of()


def _labelled_content(record: Record, options: Options) -> State | None:
    """Return the state of a dict from Pauli or bit strings to numbers, or None."""
    found = [each for each in record.fields if each.role == "labelled"]
    if not found:
        return None
    if len(found) > 1:
        raise InputError(f"both {found[0]} and {found[1]} hold a state; keep one")
    record.use(field := found[0])
    labels = list(field.content)
    table = replace(field, content=list(field.content.values())).numbers()
    table = replace(table, names=list(map(excerpt, labels)))
    if table.values.shape[1:] == (2,) and BASIS_LABEL.fullmatch(labels[0]):
        if table.integers and table.values.real.max() > 1:
            raise InputError("lists of neighbours are not read; give `edges`")
        table = table.paired()
    if table.values.ndim != 1:
        raise InputError(f"{table.names[0]} needs one number")
    if BASIS_LABEL.fullmatch(labels[0]):
        return labelled_vector(labels, table, options)
    return from_expectations(labels, table, options)


def _content(record: Record, size: int | None, options: Options) -> State:
    _check_not_measurements(record)
    state = (
        checks_content(record, size, options)
        or words_content(record, options)
        or graph_content(record, size, options)
        or dense_content(record, options)
        or _labelled_content(record, options)
    )
    if state is None:
        names = excerpt(", ".join(each.full_name for each in record.fields), 80)
        raise InputError(
            f"its {record.fields[0].what}s ({names}) fix no state: it needs lists "
            "named hx and hz, stabilizers, edges, re and im, abs and phase, psi or rho"
        )
    return state


def _claims(record: Record, state: State) -> list[Guess]:
    """Return warnings where the record's n or k does not match the state."""
    logical = (
        state.n - len(state.generators) if isinstance(state, StabilizerState) else 0
    )
    guesses = [
        Guess(f"{each} is {k}, but its checks leave {logical} logical qubits")
        for each, k in _numbers(record, "k")
        if k != logical and isinstance(state, StabilizerState)
    ]
    guesses += [
        Guess(f"{each} is {n}, but {state.n} qubits are read")
        for each, n in _numbers(record, "maybe size")
        if n != state.n
    ]
    counting = numberings(state.n)
    record.use(*(each for each in record.lists("nodes") if each.cells in counting))
    return guesses


def record_state(fields: list[Field], options: Options) -> State:
    """Return the state that the fields give, with notes on those that are not used."""
    if not fields:
        raise InputError("it holds no data")
    record = Record(fields)
    sizes = _numbers(record, "size", "nodes")
    size = None
    if sizes and options.qubits is None:
        size = check_qubits(sizes[0][1]) or None
        options = replace(options, qubits=size, qubits_from=str(sizes[0][0]))
    elif sizes:
        size, sizes = sizes[0][1], []  # the flag may add idle qubits
    options, notes = _with_order(record, options)
    state = _content(record, size, options)
    for each, n in sizes:
        if n != state.n:
            raise InputError(f"it has {state.n} qubits, but {each} is {n}")
    kinds = _KINDS.get(state.source, _KINDS_OF_CODE)
    if options.kind not in (None, *kinds) and fields[0].what != "key":
        raise InputError(f"it holds the kind {kinds[0]}, and not {options.kind}")
    if isinstance(state, StabilizerState):  # here, errors are no uncertainties
        for field in [each for each in record.fields if each.role == "error"]:
            record.recast(field, "")
    notes += _claims(record, state)
    # Columns that number the rows mean nothing where the order of rows does not.
    record.use(*(each for each in record.lists("index") if each.what == "column"))
    return noted(state, notes + unused_notes(record.unused(), options))
