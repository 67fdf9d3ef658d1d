"""Read a bare table of numbers as a vector, a matrix, a graph or a check matrix."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from generator.errors import InputError, LimitError
from generator.readers.arrays import Table, dense_state
from generator.readers.choice import (
    AmbiguityError,
    Outcome,
    Reading,
    outcomes,
)
from generator.readers.graphs import from_adjacency, from_edges
from generator.readers.measurements import check_not_shots, check_not_tally
from generator.readers.notes import Guess, noted
from generator.readers.options import Options
from generator.readers.paulis import from_check_matrix
from generator.spelling import reading_option
from generator.states.dense import DenseState, NotNormalisedError, State
from generator.states.precision import Array
from generator.states.stabilizer import StabilizerState

KINDS = (
    "vector",
    "density",
    "edges",
    "counted-edges",
    "graph",
    "check-matrix",
    "interleaved",
)
HALF_OF_CSS = "if it is one half of a CSS code, give both as HX+HZ, as in hx.txt+hz.txt"

_HALF_NAME = re.compile(r"(?i)(?<![a-z])h_?([xz])(?![a-z])")
_EDGE_SUFFIXES = (".edges", ".edgelist", ".el", ".adj")


def is_whole(table: Table) -> bool:
    """Return True if all entries are among 0, 1, 2, ..."""
    values = table.values
    return bool(
        np.isfinite(values).all() and np.all(values == np.abs(np.rint(values.real)))
    )


def is_bits(table: Table) -> bool:
    """Return True if all entries are 0 or 1."""
    return bool(np.all((table.values == 0) | (table.values == 1)))


def edge_readings(table: Table, options: Options) -> Iterator[Reading]:
    """Yield the readings of two columns of whole numbers as a list of edges.

    In the second reading, the first row gives the numbers of vertices and of edges.
    """
    edges = [(int(u), int(v)) for u, v in table.values.real]
    (size, count), rest = edges[0], edges[1:]
    distinct = len(set(map(frozenset, rest)))
    counts = rest and count in (len(rest), distinct) and size >= max(map(max, rest))

    def counted() -> State:
        if not counts:
            raise InputError(f"{table.names[0]} does not count the edges below it")
        return from_edges(rest, table.names[1:], options, options.exactly(size))

    yield "edges", lambda: from_edges(edges, table.names, options)
    if (counts and table.shown is not None) or options.kind == "counted-edges":
        yield "counted-edges", counted


def _is_indexed(table: Table) -> bool:
    """Return True if the first column numbers the rows, from 0 or from 1."""
    first = table.values[:, 0]
    return any(np.array_equal(first, np.arange(len(first)) + start) for start in (0, 1))


def _two_columns(table: Table, options: Options) -> State:
    try:
        return dense_state(table.paired(), options)
    except NotNormalisedError as error:
        advice = "head its columns, as re,im or abs,phase"
        if abs(np.linalg.norm(table.values[:, 0]) - 1) > 0.01:
            advice += f" (as re,im, {reading_option('normalize', True)} rescales it)"
        raise NotNormalisedError(
            f"as real and imaginary parts, {error.fact}", advice
        ) from None


def _readings(table: Table, options: Options) -> Iterator[Reading]:
    """Yield the readings that the shape and the values allow, the likeliest first."""
    rows, columns = table.values.shape
    whole, bits = is_whole(table), is_bits(table)
    vector, density = (replace(options, kind=k) for k in ("vector", "density"))

    if bits and rows == columns and not np.diagonal(table.values).any():
        yield "graph", lambda: from_adjacency(table, options)
        if options.kind == "edges" and columns == 2:
            yield from edge_readings(table, options)
    elif whole and columns == 2 and (rows > 1 or len(set(table.values[0])) > 1):
        yield from edge_readings(table, options)
    if 1 in (rows, columns):
        yield "vector", lambda: dense_state(table, options)
    elif rows == columns:
        yield "density", lambda: dense_state(table, density)
    if rows > 1 and columns > 1 and (options.kind == "vector" or not whole):
        real = not np.any(table.values.imag)
        indexed = not whole and columns <= 2 + real and _is_indexed(table)
        if indexed and (rows > 2 or columns > 2 or _is_unit(table.values[:, 1])):
            rest = table.mapped(lambda a: a[:, 1:])
            read = dense_state if columns == 2 else _two_columns
            note = ["its first column is taken to number the rows"]
            yield "vector", lambda: noted(read(rest, vector), note)
        elif real and columns == 2:
            yield "vector", lambda: _two_columns(table, vector)
    if (bits and columns % 2 == 0) or options.kind == "check-matrix":
        yield "check-matrix", lambda: from_check_matrix(table, options)
    if options.kind == "interleaved":
        yield "interleaved", lambda: from_check_matrix(table, options, interleaved=True)


def _is_unit(column: Array) -> bool:
    return bool(abs(np.linalg.norm(column) - 1) < 0.01 and np.abs(column).max() < 1)


def _is_likely(kind: str, outcome: Outcome, table: Table) -> bool:
    """Return True if a reading is plausible enough to make another one ambiguous."""
    if isinstance(outcome, StabilizerState):
        return kind != "check-matrix" or len(outcome.generators) == len(table.values)
    if isinstance(outcome, NotNormalisedError) and kind == "density":
        return bool(np.linalg.eigvalsh(table.values.astype(complex))[0] > -1e-9)
    if isinstance(outcome, NotNormalisedError):
        return 1 in table.values.shape
    return isinstance(outcome, DenseState)


def _choose(
    found: dict[str, Outcome], table: Table, options: Options
) -> tuple[str, State]:
    likely = {k: each for k, each in found.items() if _is_likely(k, each, table)}
    dense = {k: each for k, each in likely.items() if isinstance(each, DenseState)}
    if dense and (options.normalize or not table.integers):
        likely = dict(dense)
    if len(likely) > 1:
        errors = [e for e in likely.values() if isinstance(e, NotNormalisedError)]
        remark = "".join(f" (as it stands, {error})" for error in errors[:1])
        if "counted-edges" in likely:
            remark += f" (if {table.names[0]} counts the vertices and the edges)"
        raise AmbiguityError.between(list(likely), remark)
    for kind, outcome in (likely or found).items():
        if not isinstance(outcome, InputError):
            return kind, outcome
    failures = {k: e for k, e in (likely or found).items() if isinstance(e, InputError)}
    first, *others = failures.values()
    # Rescaling a reading that is unlikely anyway would give the wrong state.
    if isinstance(first, LimitError) or all(
        isinstance(e, NotNormalisedError) for e in others
    ):
        raise first
    texts = (f"as {k}, {getattr(e, 'fact', e)}" for k, e in failures.items())
    raise InputError("; ".join(texts))


def named_halves(name: str) -> list[str]:
    """Return "x" for each hx in a file's name, and "z" for each hz."""
    return _HALF_NAME.findall(name.lower())


def check_not_half(name: str) -> None:
    """Refuse a matrix of bits whose file is named as the X or the Z checks alone."""
    if len(named_halves(name)) == 1:
        raise InputError(
            f"its name suggests one kind of check: {HALF_OF_CSS}, or else say "
            + reading_option("kind")
        )


def _interleaved(table: Table, options: Options) -> State | None:
    try:
        return from_check_matrix(table, options, interleaved=True)
    except InputError:
        return None


def table_state(table: Table, options: Options, name: str = "") -> State:
    """Read a table as the one kind of state it can be. ``name`` is the file's name."""
    if table.values.ndim != 2 or not table.values.size:
        return dense_state(table, options)
    if options.kind is None and name.lower().endswith(_EDGE_SUFFIXES):
        options = replace(options, kind="graph")
    open_bits = options.kind is None and is_bits(table)
    if open_bits:
        check_not_half(name)
    elif options.kind is None and table.values.shape[1] == 2 and is_whole(table):
        check_not_tally(table.values)
    try:
        if not (found := outcomes(_readings(table, options), options)):
            rows, columns = table.values.shape
            wanted = f"the kind {options.kind}" if options.kind else "any kind of state"
            raise InputError(f"these {rows} x {columns} numbers do not fit {wanted}")
        kind, state = _choose(found, table, options)
    except InputError as error:
        if not open_bits or table.values.shape[1] < 3:
            raise
        if not isinstance(error, AmbiguityError) and len(set(table.values.shape)) > 1:
            check_not_shots(table.values)
        advice = [str(error), HALF_OF_CSS]
        if table.values.shape[1] % 2:
            advice.append(
                "if a column holds signs, keep just the rows of the stabilizers, and "
                "write each as X | Z | sign"
            )
        if not isinstance(error, AmbiguityError) and _interleaved(table, options):
            other = reading_option("kind", "interleaved")
            advice.append(f"{other} reads it as x0 z0 x1 z1 ...")
        error.args = ("; ".join(advice),)
        raise
    if not open_bits or kind != "check-matrix":
        return state
    check_not_shots(table.values)
    if _interleaved(table, options) not in (None, state):
        guess = (
            "its columns are read as [X | Z], but are valid as x0 z0 x1 z1 ... too; "
            f"{reading_option('kind', 'check-matrix')} or "
            f"{reading_option('kind', 'interleaved')} settles it"
        )
        return noted(state, [Guess(guess)])
    return state


def array_state(values: Array, options: Options, name: str = "") -> State:
    """Read an array of any kind, such as that of an ``.npy`` file."""
    table = Table.of(values)
    if values.dtype.kind == "c" and options.kind is None:
        return dense_state(table, options)
    return table_state(table, options, name)
