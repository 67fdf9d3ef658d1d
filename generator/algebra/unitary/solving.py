"""Write a local unitary invariant, given as a sum of forms, in basis diagrams.

Each diagram is a combination of forms with its own supports. So the forms fall into
blocks by their supports, and each block is one small linear system.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from generator.algebra.diagrams import SAME_AS_FORMS, Rows, in_letters, padded
from generator.algebra.ranks import independent
from generator.algebra.unitary.bases import block_of, choose_diagrams
from generator.algebra.unitary.sums import combination
from generator.errors import VerificationError
from generator.memo import Memo
from generator.progress import Progress

_Blocks = dict[object, list[Rows]]


def _solve(
    forms: Mapping[Rows, Any], diagrams: list[Rows], is_zero: Callable[[Any], bool]
) -> dict[Rows, Any]:
    """Return the coefficients of independent diagrams that add up to some forms.

    Only the matrix goes to FLINT, since the coefficients may hold symbols.
    """
    from flint import fmpq_mat

    columns = list(map(combination, diagrams))
    every = sorted(set(forms).union(*columns))
    matrix = [[column.get(rows, 0) for column in columns] for rows in every]
    pivots = independent([dict(enumerate(line)) for line in matrix])
    inverse = fmpq_mat([matrix[k] for k in pivots]).inv().tolist()
    known = [(j, forms[every[k]]) for j, k in enumerate(pivots) if every[k] in forms]
    solution = [
        sum(c * Fraction(int(line[j].p), int(line[j].q)) for j, c in known if line[j])
        for line in inverse
    ]
    for rows, line in zip(every, matrix):
        total = sum(k * c for k, c in zip(line, solution) if k)
        if not is_zero(total - forms.get(rows, 0)):
            raise VerificationError("the diagrams do not add up to the forms")
    return {rows: c for rows, c in zip(diagrams, solution) if not is_zero(c)}


def _core(rows: Rows) -> tuple[Rows, tuple[int, ...]]:
    """Return a canonical form without zero rows and columns, and the qubits kept."""
    qubits = tuple([qubit for qubit, row in enumerate(rows) if row.strip("0")])
    width = max(len(row.lstrip("0")) for row in rows)
    return tuple([rows[qubit][-width:] for qubit in qubits]), qubits


def in_diagrams(
    forms: Mapping[Rows, Any],
    is_zero: Callable[[Any], bool],
    no_limit: bool,
    progress: Progress,
) -> dict[Rows, Any]:
    """Return the coefficients on the basis of diagrams, from those on canonical forms.

    Zero rows and columns do not change which diagrams the basis takes. So a formula on
    a few qubits out of many needs only the basis of those few.
    """

    def basis(size: tuple[int, int]) -> _Blocks:
        found: _Blocks = defaultdict(list)
        for each in choose_diagrams(size[0], size[1:], False, no_limit, progress):
            found[block_of(each.rows, symmetric=False)].append(each.rows)
        return found

    result: dict[Rows, Any] = {}
    blocks: defaultdict[Any, dict[Rows, Any]] = defaultdict(dict)
    for rows, coefficient in forms.items():
        core, qubits = _core(rows)
        if not core or len(core[0]) <= SAME_AS_FORMS:
            result[tuple(map(in_letters, rows))] = coefficient
        else:
            place = len(rows), len(rows[0]), qubits
            blocks[place, block_of(core, symmetric=False)][core] = coefficient
    bases = Memo(basis)
    # The largest block comes first, so that a refusal comes early.
    for key in sorted(blocks, key=lambda key: (-len(key[0][2]), -len(key[1]))):
        (n, r, qubits), supports = key
        diagrams = bases[len(qubits), len(supports)][supports]
        for core, coefficient in _solve(blocks[key], diagrams, is_zero).items():
            result[padded(core, qubits, n, r)] = coefficient
    return result
