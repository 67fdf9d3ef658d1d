"""States from Python objects: arrays, text, and the objects of other libraries."""

import os
import sys
from collections.abc import Mapping, Sequence, Set
from dataclasses import replace
from functools import cache
from importlib import import_module
from os import PathLike
from pkgutil import iter_modules
from types import ModuleType
from typing import Any, cast

import numpy as np

from generator.errors import InputError, excerpt
from generator.readers import objects
from generator.readers.arrays import Table, dense_state, from_sparse
from generator.readers.basis_labels import BASIS_LABEL, NUMPY_KEYS, labelled_vector
from generator.readers.coordinates import from_expectations
from generator.readers.counts.objects import holds_measurements
from generator.readers.foreign import own_errors, reworded
from generator.readers.loading import matrix_file, read_file
from generator.readers.measurements import MeasurementsError
from generator.readers.notes import Guess, announce, noted
from generator.readers.options import Options
from generator.readers.paulis import from_css, from_words
from generator.readers.readings import table_state
from generator.readers.records.assembly import record_state
from generator.readers.records.nested import nested_fields
from generator.readers.registry import read_source
from generator.readers.remarks import order_doubt
from generator.readers.source import Source
from generator.spelling import reading_option
from generator.states.dense import DenseState, State
from generator.states.precision import Array
from generator.states.stabilizer import StabilizerState


@cache
def _known() -> frozenset[str]:
    return frozenset(each.name for each in iter_modules(objects.__path__))


def _library(kind: type) -> ModuleType | None:
    """Return the module of ``readers.objects`` that reads a class, or None."""
    for base in kind.__mro__:
        if (package := str(base.__module__).partition(".")[0]) in _known():
            return import_module(f"{objects.__name__}.{package}")
    return None


def _is_array(value: Any) -> bool:
    """Return True if an object is a plain array, with no qubit order of its own."""
    if isinstance(value, Sequence | Set):
        return not isinstance(value, bytes | bytearray)
    return hasattr(value, "shape") and hasattr(value, "__array__")


def _table(value: Any) -> Table:
    if not _is_array(value) or getattr(value, "shape", None) == ():
        kind = type(value)
        name = f"{kind.__module__}.{kind.__name__}".removeprefix("builtins.")
        raise InputError(
            f"cannot read a {name} as a state; pass its vector, its matrix or its "
            f"Pauli strings, with their order of qubits as {reading_option('endian')}"
        )
    try:
        array = np.asarray(value)
        floats = array.astype(complex) if array.dtype.kind == "O" else None
    except (TypeError, ValueError, OverflowError, RuntimeError):
        if symbolic_entries(value) is not None:
            raise InputError("it has symbols, which only `evaluate` takes") from None
        raise InputError("expected numbers, in rows of equal length") from None
    if floats is None:
        return Table.of(array)
    return replace(Table.of(floats), written=lambda: array)  # fractions, or SymPy's


def symbolic_entries(value: Any) -> Array | None:
    """Return an array as SymPy expressions, or None if it has no symbols."""
    sympy = sys.modules.get("sympy")
    if not sympy or not isinstance(value, list | tuple | np.ndarray | sympy.MatrixBase):
        return None
    try:
        array = np.asarray(value)
        if array.dtype != object or not any(
            getattr(v, "free_symbols", None) for v in array.flat
        ):
            return None
        entries = [sympy.sympify(v, strict=True) for v in array.flat]
    except ValueError:
        return None
    return np.array(entries, dtype=object).reshape(array.shape)


def _from_text(text: str, options: Options) -> State:
    hint = f"to read the file {excerpt(text)}, pass a pathlib.Path"
    named = len(text) < 4096 and all(map(os.path.isfile, text.split("+")))
    try:
        [state] = read_source(Source(text), options)
    except InputError as error:
        if named:
            cause = "a string is read as the text of a state"
            raise InputError(f"{cause}; {hint}") from error
        raise
    return noted(state, [Guess(f"the string itself is read; {hint}")] * named)


def _is_single(value: Any) -> bool:
    return not isinstance(value, list | tuple | dict) and not getattr(value, "ndim", 0)


def _from_mapping(value: Mapping[str, Any], options: Options) -> State:
    labels = list(value)
    amplitudes = all(map(BASIS_LABEL.fullmatch, labels))
    if not amplitudes and not all(map(_is_single, value.values())):
        return record_state(nested_fields(dict(value)), options)
    table = replace(_table(list(value.values())), names=list(map(excerpt, labels)))
    if table.values.ndim != 1:
        raise InputError("a mapping from bit strings needs one amplitude for each")
    if not amplitudes:
        return from_expectations(labels, table, options)
    doubts = order_doubt(NUMPY_KEYS, options) if isinstance(labels[0], np.str_) else []
    return noted(labelled_vector(labels, table, options), doubts)


def _convert(value: Any, options: Options) -> State:
    if isinstance(value, str):
        return _from_text(value, options)
    if library := _library(type(value)):
        with own_errors(f"the {type(value).__name__} gives no state"):
            return cast(State, library.read(value, options))
    if isinstance(value, Mapping) and value and all(isinstance(k, str) for k in value):
        return _from_mapping(value, options)
    flat = isinstance(value, np.ndarray) and value.ndim == 1
    listed = list(value) if isinstance(value, list | tuple | Set) else []
    listed = list(value) if flat and value.dtype.kind in "OU" else listed
    if listed and all(isinstance(each, str) for each in listed):
        words = [each.strip().replace("\N{MINUS SIGN}", "-") for each in listed]
        return from_words(words, None, options)
    for library in filter(None, map(_library, set(map(type, listed)))):
        if hasattr(library, "read_list"):
            with own_errors("the list gives no state"):
                return cast(State, library.read_list(listed, options))
    table = _table(value)
    if options.kind is not None:
        return table_state(table, options)
    pairs = table.values.shape[1:] == (2,) and np.asarray(value).dtype.kind in "iu"
    advice = '; if these are the edges of a graph, pass {"edges": ...}'
    with reworded(after=advice if pairs else ""):
        return dense_state(table, options)


def as_state(
    value: Any,
    *,
    kind: str | None = None,
    qubits: int | None = None,
    endian: str | None = None,
    normalize: bool = False,
    count_from: int | None = None,
    exact: bool = False,
) -> State:
    """Check a state, and hold it in the form that the other functions use.

    Parameters
    ----------
    value
        A vector or density matrix, a list of Pauli strings, the text or the ``Path`` of
        a state file, or an object of Qiskit, QuTiP, Stim or another library.
    kind
        What it holds, where that is ambiguous: ``"vector"``, ``"density"``,
        ``"stabilizers"``, ``"check-matrix"``, ``"graph"`` or another kind of
        docs/states.md.
    qubits
        The number of qubits, where the input cannot show it.
    endian
        ``"little"`` if qubit 0 comes last, as in Qiskit, or else ``"big"``. It is for
        arrays and text, as objects know their own order.
    normalize
        Rescale a vector or matrix to norm or trace 1.
    count_from
        The number of the first qubit, 0 or 1, in edge lists and in Pauli strings such
        as ``X1 Z2``.
    exact
        Keep a dense state's numbers in SymPy too, for ``evaluate(exact=True)``.

    Returns
    -------
    DenseState or StabilizerState
        The state, with ``notes`` on how it was read. One of these is returned as it is.

    Examples
    --------
    >>> print(as_state(["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]))
    stabilizer code, 5 qubits, 4 generators
    >>> as_state(["XX", "-YY"]).generators
    ('-YY', '+XX')
    """
    options = Options(
        kind=kind,
        qubits=qubits,
        endian=endian,
        normalize=normalize,
        count_from=count_from,
        exact=exact,
    )
    if isinstance(value, DenseState | StabilizerState):
        return value
    if isinstance(value, PathLike):
        return read_file(value, options)[0]
    try:
        state = _convert(value, options)
    except InputError:
        if holds_measurements(value):
            raise MeasurementsError.of() from None
        raise
    announce([state])
    return state


def _checks(value: Any) -> Table:
    if isinstance(value, str | PathLike):
        return matrix_file(value)
    with own_errors("the checks are no matrix"):
        return (
            Table.of(from_sparse(value)) if hasattr(value, "tocoo") else _table(value)
        )


def css_code(hx: Any, hz: Any) -> StabilizerState:
    """Return the CSS code with the X checks ``hx`` and the Z checks ``hz``.

    Parameters
    ----------
    hx, hz
        The X checks and the Z checks, with a row for each check and a column for each
        qubit. Each is an array, a sparse matrix or the path of a file.

    Returns
    -------
    StabilizerState
        The code that those checks fix, each with the sign +.

    Examples
    --------
    >>> print(css_code([[1, 1, 1, 1]], [[1, 1, 0, 0], [0, 0, 1, 1]]))
    CSS code, 4 qubits, 3 generators
    """
    return from_css(_checks(hx), _checks(hz), Options())
