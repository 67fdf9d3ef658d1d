"""Hold arrays of numbers as a ``Table``, and read them as dense states."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any

import numpy as np

from generator.errors import InputError
from generator.readers.limits import check_shape
from generator.readers.measurements import may_be_counts
from generator.readers.notes import Guess, noted
from generator.readers.options import Options
from generator.spelling import reading_option
from generator.states.dense import (
    DenseState,
    NotNormalisedError,
    from_matrix,
    from_vector,
    reverse_qubits,
)
from generator.states.precision import Array, Digits, Shown


def _unit(array: Array) -> Any:
    """Return the imaginary unit: SymPy's for an array of SymPy numbers, or else 1j."""
    return import_module("sympy").I if array.dtype == object else 1j


@dataclass(frozen=True)
class Table:
    """An array of numbers, with what is known from the way it was written."""

    values: Array
    names: Sequence[str] = ()  # where each row came from
    shown: Shown = None  # None unless it was text
    integers: bool = False  # written with no point, exponent, fraction or i
    written: Callable[[], Array] | None = None  # gives the entries in SymPy
    notes: tuple[str, ...] = ()  # on how one half of a CSS code was read
    either_way: bool = False  # its format leaves open which axis is the rows

    @staticmethod
    def of(values: Any) -> "Table":
        """Return the table of an array that was not text. Floats keep their dtype."""
        if values.dtype.kind not in "biufc":
            raise InputError(
                f"expected numbers, not {values.size} values of type {values.dtype}"
            )
        rows = range(len(values) if values.ndim == 2 else 0)
        integers = values.dtype.kind in "biu"
        numbers = values.astype(float) if integers else values
        return Table(numbers, [f"row {k + 1}" for k in rows], integers=integers)

    def exact(self) -> Array:
        """Return the entries as SymPy's numbers."""
        from generator.states.exact import as_exact

        entries = self.written() if self.written else self.values
        exact = np.array([as_exact(v) for v in entries.flat], dtype=object)
        return exact.reshape(entries.shape)

    def mapped(self, change: Callable[[Array], Array]) -> "Table":
        """Return the table with ``change`` applied to its float and exact entries."""
        return replace(
            self, values=change(self.values), written=lambda: change(self.exact())
        )

    def paired(self) -> "Table":
        """Return complex entries, taking the last axis as real and imaginary part."""
        table = self.mapped(lambda a: a[..., 0] + _unit(a) * a[..., 1])
        if isinstance(self.shown, Digits):
            return replace(table, shown=replace(self.shown, imaginary=True))
        return table


def from_sparse(matrix: Any) -> Array:
    """Check the size and indices of a SciPy sparse matrix, and return it dense."""
    check_shape(matrix.shape)
    if hasattr(matrix, "check_format"):  # toarray trusts the indices
        matrix.check_format(full_check=True)
    return np.asarray(matrix.toarray())


def check_qubit_factors(dimensions: Sequence[int]) -> None:
    """Refuse a space of several subsystems that are not all qubits."""
    if len(dimensions) > 1 and set(dimensions) != {2}:
        raise InputError(
            f"the subsystems have dimensions {list(dimensions)}, not all 2"
        )


def _other_meaning(vector: Array, options: Options) -> str | None:
    """Return a phrase on what else a vector whose norm is not 1 may be, or None."""
    vector = vector.astype(complex)
    if abs(np.linalg.norm(vector) - 1) < 0.01:
        return None
    side = round(len(vector) ** 0.5)
    if np.abs(vector - np.abs(vector)).max() == 0 and abs(vector.sum() - 1) < 0.01:
        return "its entries add up to 1, as probabilities do, which fix no state"
    if options.kind != "vector" and may_be_counts(vector):
        return (
            "its entries look like measurement counts, which fix no state; "
            f"{reading_option('kind', 'vector')} says that they are amplitudes"
        )
    if side**2 == len(vector):
        matrix = vector.reshape(side, side)
        if abs(np.trace(matrix) - 1) < 0.01 and np.allclose(matrix, matrix.conj().T):
            return "it may be a density matrix, which needs each row on its own line"
    return None


def _vector_state(table: Table, options: Options) -> DenseState:
    try:
        state = from_vector(
            table.values, normalize=options.normalize, shown=table.shown
        )
    except NotNormalisedError as error:
        if meaning := _other_meaning(table.values, options):
            raise NotNormalisedError(error.fact, meaning) from None
        raise
    if options.normalize and options.kind is None:
        # Whoever rescales an array of whole numbers has built it as amplitudes.
        own = replace(options, kind="vector") if table.shown is None else options
        meaning = _other_meaning(table.values, own)
        guess = f"it is rescaled as amplitudes, though {meaning}"
        return noted(state, [Guess(guess)] if meaning else [])
    return state


def dense_state(table: Table, options: Options) -> DenseState:
    """Read an array as a vector or a density matrix, by its shape."""
    shape = table.values.shape
    if len(shape) == 2 and 1 in shape and options.kind != "density":
        table = table.mapped(np.ravel)
    if table.values.ndim == 1 and options.kind != "density":
        state = _vector_state(table, options)
    elif table.values.ndim == 2 and options.kind != "vector":
        state = from_matrix(
            table.values, normalize=options.normalize, shown=table.shown
        )
    else:
        wanted = options.kind or "vector or density"
        raise InputError(f"an array of shape {shape} does not fit the kind {wanted}")
    options.exactly(state.n)
    if options.exact:
        from generator.states.exact import check_exact_qubits, exact_coordinates

        check_exact_qubits(state.n)
        exact = exact_coordinates(table.exact(), normalize=options.normalize)
        state = replace(state, exact=exact)
    return reverse_qubits(state) if options.little else state
