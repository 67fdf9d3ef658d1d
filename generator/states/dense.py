"""State vectors and density matrices, checked and turned into Pauli coordinates."""

from collections.abc import Callable
from dataclasses import InitVar, dataclass, field, replace
from math import inf
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from generator.algebra.fields import conform, set_fields
from generator.algebra.sizes import check_positive
from generator.display import latex
from generator.display.reprs import short_repr
from generator.errors import InputError, LimitError
from generator.spelling import reading_option
from generator.states.matrices import density_matrix, negativity, pauli_transform
from generator.states.notebook import expansion_lines, heading
from generator.states.precision import (
    DOUBLE,
    Array,
    Rounding,
    Shown,
    dtype_rounding,
    roundings,
)
from generator.states.stabilizer import StabilizerState, product_phase
from generator.states.suspicion import Suspicion, suspect, suspect_matrix

MAX_QUBITS = 12

Floats = NDArray[np.float64]


class NotNormalisedError(InputError):
    """The input would be a state if it were rescaled."""

    def __init__(self, fact: str, advice: str | None = None) -> None:
        advice = advice or f"{reading_option('normalize', True)} rescales it"
        super().__init__(f"{fact}; {advice}")
        self.fact = fact

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return InputError, (str(self),)  # pickled from a worker process


class _Passed(NamedTuple):
    """Fields of a ``DenseState`` that have passed its checks together."""

    x: Floats
    exact: tuple[Any, ...] | None = None
    suspicion: Suspicion | None = None


@dataclass(frozen=True, eq=False)
class DenseState:
    """A state, held as its 4**n Pauli coordinates ``x``. See also ``as_state``.

    ``error`` bounds how far the rounding of the input can have moved any coordinate,
    and ``noise`` is the part of that which the floating-point type alone explains.
    ``notes`` holds remarks on how the input was read, and ``exact`` holds x in SymPy's
    numbers if it was read with that option. ``x`` is a copy, and cannot be written to.
    """

    n: int
    x: Floats = field(repr=False)
    error: float
    source: str
    notes: tuple[str, ...] = ()
    noise: float = 0.0
    exact: tuple[Any, ...] | None = field(default=None, repr=False)
    # `dataclasses.replace` copies this, so unchanged fields are not checked again.
    _passed: InitVar[_Passed | None] = field(default=None, kw_only=True)

    def __post_init__(self, passed: _Passed | None) -> None:
        conform(self, "n", "error", "source", "notes", "noise")
        n = check_dense_qubits(check_positive("n", self.n))
        for name, value in (("error", self.error), ("noise", self.noise)):
            if not 0 <= value < inf:
                raise InputError(f"{name} must be finite and not negative, not {value}")
        if not passed or passed.x is not self.x or len(passed.x) != 4**n:
            read = _from_given(self.x, n, self.error, self.noise)
            notes = self.notes + tuple(k for k in read.notes if k not in self.notes)
            set_fields(self, x=read.x, error=read.error, notes=notes, noise=read.noise)
            passed = _Passed(read.x, suspicion=read.suspicion)
        if self.exact is not None and self.exact is not passed.exact:
            from generator.states.exact import matching

            conform(self, "exact")
            set_fields(self, exact=matching(self.exact, self.x, self.noise))
        self.x.flags.writeable = False
        set_fields(self, _passed=passed._replace(exact=self.exact))

    @property
    def suspicion(self) -> Suspicion | None:
        """A sign of more rounding than ``error`` allows for, or None if there is none.

        ``compare`` warns if that rounding could explain why two states differ.
        """
        passed: _Passed | None = vars(self).get("_passed")
        found = passed.suspicion if passed and self.exact is None else None
        return found if found and found.error > self.error else None

    def __setstate__(self, values: dict[str, Any]) -> None:
        set_fields(self, **values)
        self.x.flags.writeable = False  # a pickle or a deep copy forgets this

    def __str__(self) -> str:
        return f"{self.source}, {self.n} qubit{'s' * (self.n != 1)}"

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        expansion = expansion_lines(self.x, self.n)
        return latex.formula(*heading(str(self), self.notes), *expansion)


State = DenseState | StabilizerState


def check_dense_qubits(n: int) -> int:
    """Return n, or raise LimitError if a dense state on n qubits is too large."""
    if n > MAX_QUBITS:
        raise LimitError(
            f"a dense state on {n} qubits has 4^{n} coordinates; the limit is "
            f"{MAX_QUBITS} qubits, and stabilizer input goes further"
        )
    return n


def _place(index: Any) -> str:
    if len(index) == 1:
        return f"entry {index[0] + 1}"
    return f"row {index[0] + 1}, column {index[1] + 1}"


def _qubits(values: Array, what: str) -> int:
    size = len(values)
    if size < 2 or size & (size - 1):
        raise InputError(f"the {what} has size {size}, which is not 2, 4, 8, 16, ...")
    n = check_dense_qubits(size.bit_length() - 1)
    if not np.isfinite(values).all():
        index = np.argwhere(~np.isfinite(values))[0]
        raise InputError(f"{_place(index)} of the {what} is NaN or infinite")
    if not 1e-100 < np.abs(values).max() < 1e100:
        raise InputError(f"the {what} is zero, or too small or large to be a state")
    return n


def _not_normalised(what: str, value: float) -> NotNormalisedError:
    shown = f"{value:.6g}" if abs(value - 1) > 1e-4 else f"{value:.15g}"
    return NotNormalisedError(f"{what} {shown}, not 1")


def _rescaled(what: str, value: float) -> tuple[str, ...]:
    return (f"rescaled from {what} {value:.6g}",) if abs(value - 1) > 1e-5 else ()


def _slack(rounding: Rounding) -> float:
    """Return how far a norm or trace may be from 1 without any rounded digits.

    The errors of a simulation add up, so this is more than an entry's error.
    """
    return 1e-9 if rounding.relative <= DOUBLE else max(1e-5, rounding.relative)


def _choose_rounding(
    values: Array,
    shown: Shown,
    size: float,
    reach: Callable[[Array], tuple[float, float]],
) -> tuple[Rounding, bool]:
    """Return an input's rounding, and whether it explains a norm or trace of ``size``.

    ``reach`` gives the least and the largest size that errors in the entries allow.
    """
    rejected: list[Rounding] = []
    for rounding in roundings(values, shown, size):
        least, most = reach(np.broadcast_to(rounding.entries, values.shape))
        slack = _slack(rounding)
        if shown is None and not rejected:  # exact only if it is normalised that well
            slack = rounding.relative
        if least - slack <= 1 <= most + slack:
            return rounding, True
        rejected.append(rounding)
    return rejected[0], False


def from_vector(values: Array, *, normalize: bool, shown: Shown = None) -> DenseState:
    """Check a vector of amplitudes, qubit 0 first, and return its state."""
    psi = np.asarray(values, dtype=np.complex128)
    n = _qubits(psi, "vector")
    sizes, norm = np.abs(psi), float(np.linalg.norm(psi))

    def reach(errors: Array) -> tuple[float, float]:
        least, most = np.linalg.norm([(sizes - errors).clip(0), sizes + errors], axis=1)
        return least, most

    rounding, explained = _choose_rounding(values, shown, norm, reach)
    if not explained and not normalize:
        raise _not_normalised("the vector has norm", norm)
    # A coordinate moves by at most twice the sine of the angle that the vector turns
    # through. An error in the largest entry does little but rescale it.
    top = int(sizes.argmax())
    leverage = np.linalg.norm(np.delete(sizes, top)) / norm

    def error_for(rounding: Rounding) -> float:
        errors = np.broadcast_to(rounding.entries, sizes.shape)
        across = min(
            np.linalg.norm(errors),
            errors[top] * leverage + np.linalg.norm(np.delete(errors, top)),
        )
        true_norm = max(reach(errors)[0], norm / 9) if normalize else 1.0
        drift = min(abs(norm - 1), _slack(rounding)) * explained
        return float(2 * (across / true_norm + rounding.relative) + drift)

    psi = psi / norm
    x, error = pauli_transform(np.outer(psi, psi.conj())), error_for(rounding)
    notes, noise = _rescaled("norm", norm), 2 * dtype_rounding(values).relative
    passed = _Passed(x, suspicion=suspect(values, norm, error_for))
    return DenseState(n, x, error, "state vector", notes, noise, _passed=passed)


def _check_hermitian(rho: Array, values: Array, shown: Shown) -> None:
    trace, gaps = float(np.trace(rho).real), np.abs(rho - rho.conj().T)
    for rounding in roundings(values, shown, trace):
        errors = np.broadcast_to(rounding.entries, rho.shape)
        # Mirror entries round alike, so coarse decimals excuse only a last digit.
        excess = gaps - np.minimum(errors + errors.T, 0.002 * abs(trace))
        if excess.max() <= _slack(rounding) * np.abs(rho).max():
            return
    i, j = np.unravel_index(np.argmax(excess), rho.shape)
    raise InputError(
        f"the matrix is not Hermitian: {_place((i, j))} is {rho[i, j]:.6g}, but "
        f"{_place((j, i))} is {rho[j, i]:.6g}"
    )


def from_matrix(values: Array, *, normalize: bool, shown: Shown = None) -> DenseState:
    """Check a density matrix, qubit 0 first, and return its state."""
    rho = np.asarray(values, dtype=np.complex128)
    if rho.shape != (len(rho),) * 2:
        raise InputError(f"a density matrix is square, not of shape {rho.shape}")
    n = _qubits(rho, "matrix")
    _check_hermitian(rho, values, shown)
    trace, diagonal = float(np.trace(rho).real), np.abs(np.diagonal(rho))
    if trace <= 1e-12 * np.abs(rho).max():
        raise InputError(f"the matrix has trace {trace:.6g}, so it is no state")

    def reach(errors: Array) -> tuple[float, float]:
        own = np.diagonal(errors)
        return trace - np.minimum(own, diagonal).sum(), trace + own.sum()

    rounding, explained = _choose_rounding(values, shown, trace, reach)
    rho = (rho + rho.conj().T) / (2 * trace)
    negative = negativity(rho, _slack(rounding))
    if not explained and not normalize:
        raise _not_normalised("the matrix has trace", trace)
    notes = _rescaled("trace", trace) + negative

    def error_for(rounding: Rounding) -> float:
        # Each x_w adds one entry from every row, and rescaling adds the trace's error.
        errors = np.broadcast_to(rounding.entries, rho.shape)
        rescaling = np.trace(errors) if normalize else abs(trace - 1)
        summed = float(errors.max(axis=1).sum() + rescaling)
        return summed / trace + 2 * rounding.relative

    x, error = pauli_transform(rho), error_for(rounding)
    noise = 2 * dtype_rounding(values).relative
    passed = _Passed(x, suspicion=suspect_matrix(values, x, trace, error_for))
    return DenseState(n, x, error, "density matrix", notes, noise, _passed=passed)


def from_coordinates(
    x: Floats, error: float, noise: float, *, normalize: bool
) -> DenseState:
    """Check Pauli coordinates, each good to ``error``, and return their state."""
    trace = float(x[0])
    if not 1e-100 < trace < 1e100 or np.abs(x).max() > 1.5 * trace:
        raise InputError("its values are no expectation values, which lie from -1 to 1")
    negative = negativity(density_matrix(x / trace), 1e-9)
    if abs(trace - 1) > min(error, 0.01) + 1e-9 and not normalize:
        raise _not_normalised("the identity has the value", trace)
    notes = _rescaled("trace", trace) + negative
    rescaling = 1 if trace == 1 else 2 / trace

    def error_for(rounding: Rounding) -> float:
        return rescaling * (float(rounding.entries) + max(noise, 2 * rounding.relative))

    suspicion = suspect(x[1:], trace, error_for)
    n, x, source = len(x).bit_length() // 2, x / trace, "expectation values"
    passed = _Passed(x, suspicion=suspicion)
    return DenseState(n, x, rescaling * error, source, notes, noise, _passed=passed)


def _from_given(given: Any, n: int, error: float, noise: float) -> DenseState:
    """Check the coordinates that a caller gives to the constructor, and copy them."""
    try:
        values = np.asarray(given)
        values = values.astype(complex) if values.dtype == object else values
    except (TypeError, ValueError, OverflowError):
        raise InputError("x must be a list of numbers") from None
    if values.shape != (4**n,):
        raise InputError(
            f"x must hold 4^{n} = {4**n} Pauli coordinates, but has the shape "
            f"{values.shape}; as_state reads vectors and matrices"
        )
    if values.dtype.kind not in "biufc" or not np.isfinite(values).all():
        raise InputError("x must hold finite numbers")
    if np.abs(values.imag).max() > 1e-9:
        raise InputError("x must be real, as the coordinates of a state are")
    if (relative := dtype_rounding(values).relative) > DOUBLE:
        error, noise = max(error, 2 * relative), max(noise, 2 * relative)
    try:
        return from_coordinates(
            values.real.astype(float), error, noise, normalize=False
        )
    except InputError as fault:  # the constructor has no option to normalize
        raise InputError(f"x is no state: {getattr(fault, 'fact', fault)}") from None


def to_dense(state: State) -> DenseState:
    """Return a state as a ``DenseState``. A code has ±1 on its group, 0 elsewhere."""
    if isinstance(state, DenseState):
        return state
    n = check_dense_qubits(state.n)
    signs = {0: 1}
    for text, word in zip(state.generators, state.group.basis):
        own = -1 if text[0] == "-" else 1
        signs |= {
            other ^ word: sign * own * (1 - product_phase(other, word, n))
            for other, sign in signs.items()
        }
    x = np.zeros(4**n)
    x[list(signs)] = list(signs.values())
    return DenseState(n, x, 0.0, "stabilizers", _passed=_Passed(x))


def rearranged(
    state: DenseState, x: Floats, exact: tuple[Any, ...] | None = None
) -> DenseState:
    """Return the state with the new coordinates ``x``, without checking them.

    They must come from a map that sends states to states, such as a permutation of the
    qubits.
    """
    passed = _Passed(x, exact, state.suspicion)
    return replace(state, x=x, exact=exact, _passed=passed)


def reverse_qubits(state: DenseState) -> DenseState:
    """Return the state with its qubits in the opposite order."""

    def turned(x: Any) -> Any:
        return np.asarray(x).reshape((4,) * state.n).transpose().ravel()

    exact = state.exact and tuple(turned(state.exact))
    return rearranged(state, turned(state.x), exact)
