"""``evaluate``, which reads a state and computes its invariants or quantities."""

import warnings
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

from generator.algebra.complete import all_degrees, wants_all
from generator.algebra.degrees import Degrees
from generator.algebra.qubits import check_qubits
from generator.algebra.rings.choice import ring_of
from generator.algebra.selection import Selection, choose_labels
from generator.algebra.unitary.sums import refuse_known_zeros
from generator.errors import InputError, InputWarning, caller_level
from generator.formulas.definitions import Asked, Definitions, wants_quantities
from generator.progress import Progress, silent
from generator.readers.conversion import as_state, symbolic_entries
from generator.spelling import option
from generator.states.dense import DenseState
from generator.states.marginals import kept_coordinates, marginal
from generator.states.stabilizer import StabilizerState
from generator.values.quantities import Held, ask_of_input, is_mixed, quantity_values
from generator.values.routes import label_values, plain_values
from generator.values.selections import Value as Value

MAX_EXACT_FORMS = 50_000


def on_state(
    held: Held,
    asked: Asked,
    *,
    nonzero: bool = False,
    exact: bool = False,
    no_limit: bool,
    progress: Progress = silent,
) -> dict[str, Any]:
    """Return the values of some quantities."""
    of_labels = partial(label_values, held, no_limit=no_limit, progress=progress)
    return quantity_values(
        held, asked, of_labels, nonzero=nonzero, exact=exact, no_limit=no_limit
    )


def check_forms_request(r: object, select: object, fundamental: bool) -> None:
    """Raise InputError unless r or a selection is given.

    A selection cannot be combined with ``fundamental``.
    """
    degree, forms = option("r", ...), option("select", ...)
    if r is None and select is None:
        named = f"{option('quantity', ...)} or {option('define', ...)}"
        raise InputError(f"give {degree}, or choose forms with {forms}, or {named}")
    if fundamental and select is not None:
        raise InputError(
            f"{option('fundamental')} goes with {degree}, not with {forms}"
        )


def _read(
    value: Any, exact: bool, on: Iterable[int] | None
) -> tuple[int, Sequence[int], Held]:
    """Return the number of qubits, those that are kept, and the state of those."""
    if (entries := symbolic_entries(value)) is not None:
        from generator.states.exact import exact_coordinates

        x = exact_coordinates(entries)
        n = len(x).bit_length() // 2
        kept = range(n) if on is None else check_qubits(on, n)
        return n, kept, tuple(kept_coordinates(x, kept))
    state = as_state(value, exact=exact)
    n = state.n
    kept = range(n) if on is None else check_qubits(on, n)
    state = marginal(state, kept)
    if not exact or not isinstance(state, DenseState):
        return n, kept, state
    if state.exact is None:
        raise InputError("this state holds only floats; read it with exact=True")
    return n, kept, state.exact


def _warn_of_mixed_state(reduced: bool) -> None:
    warnings.warn(
        f"the state{' of the chosen qubits' * reduced} is mixed. Its values are right, "
        f"but {option('pure')} leaves out invariants that can tell mixed states apart",
        InputWarning,
        stacklevel=caller_level(),
    )


def evaluate(
    state: Any,
    r: Degrees | None = None,
    *,
    select: Selection | None = None,
    quantity: str | Iterable[str] | None = None,
    define: Definitions | None = None,
    cut: int | Iterable[int] | None = None,
    on: Iterable[int] | None = None,
    fundamental: bool = False,
    symmetric: bool = False,
    unitary: bool = False,
    pure: bool = False,
    nonzero: bool = False,
    exact: bool = False,
    no_limit: bool = False,
    progress: Progress = silent,
) -> dict[str, Any]:
    """Return the values of invariants on a state or code.

    Parameters
    ----------
    state
        Anything that ``as_state`` takes.
    r
        A degree, or several, such as ``3``, ``"1-6"`` or ``[2, 4]``. With
        ``fundamental``, ``"all"`` gives every generator, where the last degree is
        known.
    select
        Labels, forms or diagrams, in place of whole degrees.
    quantity
        In place of forms, any of ``"purity"``, ``"magic"``, ``"sectors"``,
        ``"moments"``, ``"pt_moments"``, ``"det_pt"``, ``"tangle"`` and ``"kempe"``.
        Most give several keys, which docs/quantities.md lists.
    define
        Quantities of your own: a dict from a name to a formula such as
        ``"det(pt(rho, 1))"``, to a SymPy polynomial, or to a result of ``decompose``.
    cut
        The qubits that ``"pt_moments"`` transposes, numbered as in the state.
    on
        The qubits to keep, counted from 0. Labels have a row for each, in this order,
        and formulas number them from 0.
    fundamental
        Keep only the minimal generators of each degree.
    symmetric
        Sum each form over the permutations of the qubits.
    unitary
        Give the local unitary invariants, whose labels are diagrams. A selected label
        with letters needs no such option.
    pure
        Take only the invariants that are independent on pure states. A mixed state
        gets a warning.
    nonzero
        Leave out the values that are 0, or that the input's rounding could explain.
    exact
        Give SymPy's numbers for a dense state, and for the quantities of a code.
    no_limit
        Lift the limits on time and memory.
    progress
        Wraps long loops, as ``tqdm.tqdm`` does.

    Returns
    -------
    dict
        Each label with its value: an integer for stabilizer input, a float for a dense
        state, and a closed form for an array with SymPy symbols. A quantity has its
        name as its key, and may be a float for stabilizer input too.

    Examples
    --------
    >>> evaluate(["XX", "ZZ"], 2)
    {'00/00': 1, '00/11': 0, '11/00': 0, '11/11': 3}
    >>> evaluate([1, 0, 0, 0], select=["11/00"])
    {'11/00': 1.0}
    >>> evaluate(["XX", "ZZ"], "2-4", unitary=True, fundamental=True, nonzero=True)
    {'aa/aa': 3, 'aaa/aaa': -6, 'aabb/abab': 3}
    >>> evaluate("(|001> + |010> + |100>)/sqrt(3)", select=["11/11/11"], exact=True)
    {'11/11/11': 11/3}
    >>> evaluate(["XXX", "ZZI", "IZZ"], quantity="purity", on=[0, 2])
    {'purity': 0.5, 'renyi_entropy': 1.0}
    >>> evaluate(["XX", "ZZ"], define={"witness": "det(pt(rho, 1))"})
    {'witness': -0.0625}
    """
    size, kept, held = _read(state, exact, on)
    n = len(kept)
    if pure and is_mixed(held):
        _warn_of_mixed_state(n < size)
    if wants_quantities(r, select, quantity, define, cut, fundamental):
        asked = ask_of_input(quantity, define, cut, size, kept, unitary, no_limit)
        options = {"nonzero": nonzero, "exact": exact, "no_limit": no_limit}
        return on_state(held, asked, **options, progress=progress)
    check_forms_request(r, select, fundamental)
    ring = ring_of(symmetric=symmetric, unitary=unitary, pure=pure)
    if wants_all(n, r, ring, fundamental=fundamental):
        r = all_degrees(ring, n, progress)
    _, degrees, labels = choose_labels(n, r, select, ring.group)
    refuse_known_zeros(labels or (), symmetric)
    if fundamental:
        labels = list(ring.generators(n, degrees, no_limit, progress))
    if isinstance(held, DenseState | StabilizerState):
        return plain_values(held, degrees, labels, ring, nonzero, no_limit, progress)
    if labels is None:
        limit = None if no_limit else MAX_EXACT_FORMS
        advice = f"use {option('select', ...)}, or pass {option('no_limit')}"
        ring.plain.dimensions.checked_total(n, degrees, limit, advice=advice)
        labels = list(ring.basis(n, degrees, no_limit, progress))
    values = label_values(held, labels, symmetric, no_limit, progress)
    return {label: v for label, v in values.items() if v != 0 or not nonzero}
