"""Evaluate quantities on a state: formulas, purities, and what follows from them.

In floats, a formula is evaluated by products of matrices. For exact values, its traces
are written as sums of forms, which are then evaluated like any other forms.
"""

import warnings
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from math import inf, isfinite, log2, sqrt
from typing import Any

import numpy as np

from generator.algebra.diagrams import Labelled
from generator.algebra.forms import Form
from generator.algebra.qubits import check_qubits
from generator.errors import InputWarning, LimitError, caller_level
from generator.formulas.definitions import (
    Asked,
    Definitions,
    ask,
    check_definitions,
    check_quantities,
)
from generator.formulas.expansion import Value
from generator.formulas.formula import Formula, about
from generator.formulas.rings import Forms, OnForms
from generator.formulas.tree import Node, fold, walk
from generator.log import explain
from generator.memo import Memo
from generator.spelling import option
from generator.states.dense import DenseState, State
from generator.states.stabilizer import StabilizerState
from generator.values.matrix_formulas import MatrixValues, Rounded, check_matrices
from generator.values.purities import exact_quantities, float_quantities, quantity_bound
from generator.values.rounding import ARITHMETIC, NEGLIGIBLE, error_bounds

NOT_THE_ROOF = (
    "tangle is only the formula for pure states: it is not the convex roof, and it "
    "can be positive without any entanglement"
)

# A value gets a warning if its bound is this many times that of the coordinates. In
# doubles, that is once it may be off by over 1e-9 and by over a millionth of its size.
_MAGNIFIED = 1e6
_COARSE = 1e-3  # more rounding than this does not excuse a mixed state

Held = State | Sequence[Any]  # a state, or its coordinates in SymPy
OfLabels = Callable[[list[Labelled], bool], dict[str, Any]]  # plain or symmetric


def ask_of_input(
    quantity: str | Iterable[str] | None,
    define: Definitions | None,
    cut: int | Iterable[int] | None,
    n: int,
    kept: Sequence[int],
    unitary: bool,
    no_limit: bool,
) -> Asked:
    """Read a request for quantities of the ``kept`` qubits of an input that has n."""
    names = check_quantities(quantity)
    texts = check_definitions(define, len(kept), no_limit)
    qubits = None if cut is None else check_qubits(cut, n, "cut")
    return ask(names, texts, kept, qubits, unitary=unitary, no_limit=no_limit)


def _label_values(trees: Sequence[Node], of_labels: OfLabels) -> dict[Node, Any]:
    """Evaluate together all the forms and diagrams that some formulas name."""
    found: dict[Node, Any] = {}
    for kind in ("label", "sym"):
        nodes = [node for tree in trees for node in walk(tree) if node.kind == kind]
        if labels := {node.value.label: node.value for node in nodes}:
            values = of_labels(list(labels.values()), kind == "sym")
            found |= {node: values[node.value.label] for node in nodes}
    return found


def _exactly(formula: Formula, known: dict[Node, Any], of_labels: OfLabels) -> Any:
    """Return the value of a formula, computed exactly from the values of its forms."""
    unlimited, expansion = OnForms(formula.n, no_limit=True), formula.expansion

    def total(forms: Forms) -> Any:
        labels: list[Labelled] = [Form(rows) for rows in forms if rows[0]]
        values = of_labels(labels, False) if labels else {}
        return sum(c * (values["/".join(k)] if k[0] else 1) for k, c in forms.items())

    def leaf(node: Node) -> Value:
        if node in known:
            return Value.of(unlimited, known[node])
        halves = expansion.halves(expansion.value(node))
        return Value.of(unlimited, *map(total, halves))

    return sum(fold(formula.invariant_tree, Memo(leaf).__getitem__).real.terms.values())


def _no_float() -> LimitError:
    return LimitError(f"no float holds its value; pass {option('exact')}")


def _plain(value: Fraction | int) -> int | float:
    """Return a code's value as an integer if it is one, since those can be long."""
    if value.denominator == 1:
        return int(value)
    if not -1000 < log2(abs(value.numerator)) - log2(value.denominator) < 1000:
        raise _no_float()
    return float(value)


def _in_floats(
    state: State, asked: Asked, of_labels: OfLabels, error: float, no_limit: bool
) -> dict[str, float]:
    """Return the values, with 0 for each that ``error`` in the x_w could explain."""
    trees = {key: each.invariant_tree for key, each in asked.formulas.items()}
    check_matrices(trees.values(), no_limit)
    known = _label_values(list(trees.values()), of_labels)
    bounds = {k: error_bounds(state, error, symmetric=k) for k in (False, True)}

    def of_label(node: Node) -> Rounded:
        value = float(known[node]) if abs(known[node]) < 1e300 else inf
        return Rounded(value, bounds[node.kind == "sym"](node.value))

    explain("evaluating the formulas by products of matrices")
    matrices, values = MatrixValues(state, error, of_label), {}
    for key, tree in trees.items():
        with about(key), np.errstate(all="ignore"):
            found = matrices.value(tree)
            value = float(found.value.real)
            if not (isfinite(value) and isfinite(found.error)):
                raise _no_float()
        if found.error > error * _MAGNIFIED * max(1, 1000 * abs(value)):
            warnings.warn(
                f"large terms cancel in {key}, so rounding may have moved it by "
                f"{found.error:.1g}; {option('exact')} does not round",
                InputWarning,
                stacklevel=caller_level(),
            )
        values[key] = value if abs(value) > found.error else 0.0
    return values


def _by_forms(asked: Asked, of_labels: OfLabels, exact: bool) -> dict[str, Any]:
    """Return the values in SymPy if ``exact``, and else as a code's plain numbers."""
    explain("evaluating the formulas exactly, through their forms")
    trees = [each.invariant_tree for each in asked.formulas.values()]
    known, values = _label_values(trees, of_labels), {}
    finish: Callable[[Any], Any] = _plain
    if exact:
        from generator.states.exact import simplified as finish
    for key, formula in asked.formulas.items():
        with about(key):
            values[key] = finish(_exactly(formula, known, of_labels))
    return values


def _purities(held: Held, keys: list[str], error: float, exact: bool) -> dict[str, Any]:
    """Return the purities and entropies, with 0 for each that ``error`` explains."""
    if isinstance(held, DenseState):
        explain("sums of powers of the Pauli coordinates")
        return {
            key: value if abs(value) > quantity_bound(held, key, error) else 0.0
            for key, value in float_quantities(held, keys).items()
        }
    if isinstance(held, StabilizerState):
        explain("the purities of a code follow from the size of its group")
        return (exact_quantities if exact else float_quantities)(held, keys)
    explain("exact sums of powers, since the coordinates are exact or hold symbols")
    return exact_quantities(held, keys)


def is_mixed(held: Held) -> bool:
    """Return True if the purity is further from 1 than rounding could explain."""
    if isinstance(held, StabilizerState):
        return len(held.generators) < held.n
    if isinstance(held, DenseState):
        purity = float_quantities(held, ["purity"])["purity"]
        error = min(held.error, _COARSE) + ARITHMETIC
        return abs(1 - purity) > quantity_bound(held, "purity", error)
    from generator.states.exact import simplified

    gap = simplified(exact_quantities(held, ["purity"])["purity"] - held[0] ** 2)
    return bool(abs(gap) > 1e-12 if gap.is_number and gap.is_Float else gap != 0)


def _tangle(held: Held, squared: Any) -> Any:
    """Return the tangle from its square, with a warning if the state is mixed.

    A negative square gives 0. It needs a matrix with a negative eigenvalue.
    """
    if is_mixed(held):
        warnings.warn(
            f"the state is mixed, so {NOT_THE_ROOF}",
            InputWarning,
            stacklevel=caller_level(),
        )
    if isinstance(squared, int | float):
        return sqrt(max(squared, 0))
    import sympy

    return sympy.S.Zero if squared.is_negative else sympy.sqrt(sympy.factor(squared))


def quantity_values(
    held: Held,
    asked: Asked,
    of_labels: OfLabels,
    *,
    nonzero: bool,
    exact: bool,
    no_limit: bool,
) -> dict[str, Any]:
    """Map each key to its value. A float that our rounding could explain becomes 0."""
    error = ARITHMETIC
    values: dict[str, Any] = {}
    if isinstance(held, DenseState) and nonzero:
        error = max(error, min(held.error, NEGLIGIBLE))
    exact = exact or not isinstance(held, DenseState | StabilizerState)
    nodes = (k for each in asked.formulas.values() for k in walk(each.invariant_tree))
    needs_floats = isinstance(held, DenseState) or any(k.is_matrix for k in nodes)
    if asked.formulas and (exact or not needs_floats):
        values |= _by_forms(asked, of_labels, exact)
    elif asked.formulas and isinstance(held, DenseState | StabilizerState):
        values |= _in_floats(held, asked, of_labels, error, no_limit)
    if asked.purities:
        values |= _purities(held, asked.purities, error, exact)
    if "tangle" in asked.names:
        values["tangle"] = _tangle(held, values["tangle_squared"])
    return {key: values[key] for key in asked.keys if values[key] != 0 or not nonzero}
