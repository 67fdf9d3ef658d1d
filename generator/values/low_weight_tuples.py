"""Evaluate symmetric invariants on a large code, from its low-weight stabilizers.

On a stabilizer group, an invariant of degree r counts the tuples of r stabilizers, with
the product I, whose rows fall into given orbits. A symmetric one forgets the order of
the rows. If only m rows are not zero, then no stabilizer of such a tuple has a weight
above m, and the rest of the group need never be seen.

The last stabilizer is the product of the others, so r - 1 are chosen, one at a time.
Each choice looks at all candidates at once, and keeps those with which the tuple stays
on m qubits. When one form is wanted, the rows so far must also match its first columns.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from generator.algebra.forms import Form
from generator.algebra.orbits import orbit_rows
from generator.codes.low_weight import LowWeight
from generator.costs import codes as costs
from generator.costs.budget import Budget
from generator.states.group import digit_matrix, weight
from generator.values.histogram import head_orbits, symmetric_value

_Rows = NDArray[np.uint8]  # for each tuple, its sorted row orbits on m qubits
_Prefix = tuple[NDArray[np.intp], NDArray[np.intp]]  # qubits, and their rows so far
_Choice = Callable[[int, _Rows, NDArray[np.intp]], NDArray[np.bool_]]


def _tuples(
    words: Sequence[int], n: int, r: int, m: int, choose: _Choice, budget: Budget
) -> Iterator[_Rows]:
    """Yield the sorted row orbits of the tuples of r - 1 words on at most m qubits.

    At each step, ``choose`` says which next words to keep. It is given the number of
    words, the row orbits with each candidate, and the number of qubits that each
    candidate shares with the earlier words.
    """
    letters = digit_matrix(words, n).T.copy()
    weights = np.count_nonzero(letters, axis=0)

    def extend(
        size: int, qubits: NDArray[np.intp], heads: NDArray[np.intp]
    ) -> tuple[_Rows, NDArray[np.intp]]:
        """Return the row orbits with each next word that is kept, and its index."""
        budget.spend(costs.overlapping(len(words), len(qubits)))
        inside = np.count_nonzero(letters[qubits], axis=0)
        near = np.flatnonzero(weights - inside <= m - len(qubits))
        budget.spend(costs.sorting_rows(len(near), m))
        longer = np.zeros((len(near), m), dtype=np.intp)
        longer[:, : len(qubits)] = 4 * heads + letters[qubits][:, near].T
        # Outside the earlier words, every letter gives a row of the same orbit.
        outside = (weights - inside)[near, None]
        longer[:, len(qubits) :] = np.arange(m - len(qubits)) < outside
        rows = np.sort(head_orbits(size + 1)[longer], axis=1)
        kept = choose(size, rows, inside[near])
        return rows[kept], near[kept]

    def grow(size: int, prefixes: Iterable[_Prefix]) -> Iterator[_Prefix]:
        for qubits, heads in prefixes:
            for k in extend(size, qubits, heads)[1].tolist():
                whole = letters[:, k].astype(np.intp)
                whole[qubits] += 4 * heads
                yield np.flatnonzero(whole), whole[whole != 0]

    # A recursive closure would be a cycle, and keep the words in memory.
    prefixes: Iterable[_Prefix] = [(np.zeros(0, np.intp), np.zeros(0, np.intp))]
    for size in range(1, r - 1):
        prefixes = grow(size, prefixes)
    return (extend(r - 1, *prefix)[0] for prefix in prefixes)


def symmetric_sum(form: Form, low_weight: LowWeight, budget: Budget) -> int:
    """Return the value of a form's symmetric invariant."""
    n, r = form.n, form.r
    # The heaviest column is the product of the others, so it need not be listed.
    columns = sorted(form.columns, key=lambda column: weight(column, n))[:-1]
    weights = {weight(column, n) for column in columns}
    words = [w for w in [0, *low_weight.up_to(max(weights))] if weight(w, n) in weights]
    digits = digit_matrix(columns, n).astype(np.intp)
    digits = digits[:, digits.any(axis=0)]
    heads, wanted = np.zeros(digits.shape[1], dtype=np.intp), []
    for size, column in enumerate(digits, start=1):
        heads = 4 * heads + column
        wanted.append(np.sort(head_orbits(size + 1)[heads]))

    def choose(size: int, rows: _Rows, _: NDArray[np.intp]) -> NDArray[np.bool_]:
        return np.asarray((rows == wanted[size - 1]).all(axis=1))

    found = _tuples(words, n, r, len(heads), choose, budget)
    return symmetric_value(form, sum(map(len, found)))


def linked_tuples(
    words: Sequence[int], n: int, r: int, m: int, budget: Budget
) -> Counter[bytes]:
    """Count the tuples on at most m qubits, by their sorted row orbits.

    A tuple counts only if each word after the first overlaps an earlier one.
    """

    def choose(size: int, _: _Rows, overlaps: NDArray[np.intp]) -> NDArray[np.bool_]:
        return overlaps >= min(size - 1, 1)

    counts: Counter[bytes] = Counter()
    for rows in _tuples(words, n, r, m, choose, budget):
        budget.spend(costs.tallying(len(rows)))
        counts.update(rows.view(f"V{m}").ravel().tolist())
    return counts


def form_of(key: bytes, n: int, r: int) -> Form:
    """Return the form that a key of ``linked_tuples`` stands for."""
    rows = orbit_rows(r)
    return Form(tuple(rows[orbit] for orbit in key.rjust(n, b"\0")))
