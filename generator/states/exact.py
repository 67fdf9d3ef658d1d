"""Pauli coordinates in SymPy, for exact numbers and for symbols."""

import warnings
from typing import Any

import numpy as np
import sympy

from generator.algebra.expressions import without_floats
from generator.errors import InputError, InputWarning, LimitError, excerpt
from generator.spelling import option, reading_option
from generator.states.precision import Array

MAX_QUBITS = 8
_MAX_OPERATIONS = 300  # in an expression that is still quick to simplify

Coordinates = tuple[Any, ...]


def simplified(value: Any) -> Any:
    """Return the expression expanded, and also simplified if it is small enough."""
    value = sympy.sympify(value, strict=True).expand()
    if value.is_Rational or value.count_ops() > _MAX_OPERATIONS:
        return value
    return sympy.simplify(value)


def as_exact(value: Any) -> Any:
    """Convert a number to SymPy. A float becomes the decimal that it prints as."""
    if isinstance(value, complex | np.complexfloating):
        return as_exact(value.real) + sympy.I * as_exact(value.imag)
    if isinstance(value, float | np.floating):
        return sympy.Rational(str(value))
    return without_floats(sympy.sympify(value, strict=True))


def check_exact_qubits(n: int) -> int:
    """Return n, or raise LimitError if exact values on n qubits would be too slow."""
    if n > MAX_QUBITS:
        raise LimitError(
            f"exact values take up to {MAX_QUBITS} qubits, not {n}; leave out "
            + option("exact")
        )
    return n


def _transform(rho: Array, i: Any = sympy.I) -> list[Any]:
    n = len(rho).bit_length() - 1
    axes = [axis for qubit in range(n) for axis in (qubit, n + qubit)]
    x = rho.reshape((2,) * 2 * n).transpose(axes)
    for qubit in range(n):
        a, b, c, d = x.reshape(4**qubit, 4, -1).transpose(1, 0, 2)
        x = np.stack([a + d, b + c, (b - c) * i, a - d], axis=1)
    return list(x.ravel())


def _of_fractions(entries: Array) -> list[Any] | None:
    """Return the coordinates if all entries are complex fractions, or else None.

    This is a fast path, since it needs no expanding of expressions.
    """
    field = sympy.QQ_I
    if any(v.has(sympy.Float) for v in entries.flat):
        return None
    try:
        rho = np.array(list(map(field.from_sympy, entries.flat)), dtype=object)
    except sympy.CoercionFailed:
        return None
    if entries.ndim == 1:
        rho = np.outer(rho, np.array([field(v.x, -v.y) for v in rho], dtype=object))
    x = _transform(rho.reshape(len(entries), -1), field(0, 1))
    return list(map(field.to_sympy, x))


def _real_part(value: Any) -> Any:
    """Drop the imaginary part that rounding can leave, unless there are symbols."""
    return sympy.re(value) if value.is_number and value.is_real is False else value


def normalised(x: list[Any], normalize: bool) -> Coordinates:
    """Simplify coordinates, and check that they are real and that the first is 1."""
    trace = _real_part(simplified(x[0]))
    if trace.free_symbols:
        warnings.warn(
            f"its trace or squared norm is {excerpt(str(trace))}, so the values hold "
            "where that is 1; give real symbols real=True",
            InputWarning,
            stacklevel=5,
        )
    elif normalize:
        x = [v * sympy.radsimp(1 / trace) for v in x] if trace != 1 else x
    elif not (trace.equals(1) or (trace.is_Float and abs(trace - 1) < 1e-9)):
        raise InputError(
            f"taken exactly, its trace or squared norm is {excerpt(str(trace))}, not "
            f"1: write entries such as 1/sqrt(3), drop {option('exact')}, or let "
            f"{reading_option('normalize', True)} rescale these"
        )
    known = {v: simplified(v) for v in set(x)}
    # A symbol may take just those values at which the matrix is Hermitian.
    if any(v.is_number and abs(complex(v).imag) > 1e-14 for v in known.values()):
        raise InputError("taken exactly, the matrix is not Hermitian")
    known = {v: _real_part(value) for v, value in known.items()}
    return tuple(known[v] for v in x)


def matching(exact: Coordinates, x: Array, noise: float) -> Coordinates:
    """Return ``exact`` in SymPy's numbers. Raise InputError unless it agrees with x."""
    if len(exact) != len(x):
        raise InputError(f"exact must hold {len(x)} values as x does, not {len(exact)}")
    try:
        numbers = {v: as_exact(v) for v in set(exact)}
        floats = {v: complex(number) for v, number in numbers.items()}
    except (TypeError, ValueError):
        raise InputError("exact must hold numbers, with no symbols") from None
    agree = np.abs(np.array([floats[v] for v in exact]) - x) <= noise + 1e-9
    if not agree.all():
        k = int(agree.argmin())
        raise InputError(
            f"exact[{k}] is {excerpt(str(exact[k]))}, but x[{k}] is {x[k]}"
        )
    return tuple(numbers[v] for v in exact)


def exact_coordinates(entries: Array, *, normalize: bool = False) -> Coordinates:
    """Return the Pauli coordinates of a vector or density matrix with SymPy entries."""
    if entries.ndim == 2 and 1 in entries.shape:
        entries = entries.ravel()
    size = len(entries)
    if entries.shape not in ((size,), (size, size)) or size < 2 or size & (size - 1):
        raise InputError(f"an array of shape {entries.shape} is no state of qubits")
    check_exact_qubits(size.bit_length() - 1)
    if any(v.has(sympy.nan, sympy.oo, -sympy.oo, sympy.zoo) for v in entries.flat):
        raise InputError("an entry is NaN or infinite")
    if x := _of_fractions(entries):
        return normalised(x, normalize)
    if entries.ndim == 1:
        entries = np.outer(entries, np.conjugate(entries))
    return normalised(_transform(entries), normalize)
