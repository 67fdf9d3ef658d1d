"""The matrices that commute with every local Clifford on r copies."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, product
from math import log10, prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from generator.algebra.fields import conform, require_fields, unchecked
from generator.algebra.forms import Form, is_admissible, row_images
from generator.algebra.orbits import orbit_rows
from generator.algebra.sizes import (
    check_positive,
    check_size,
    orbit_count,
    spell,
    spell_bytes,
)
from generator.algebra.words import TO_LETTERS, pauli_entries, word_index
from generator.display import latex
from generator.display.reprs import short_repr
from generator.errors import InputError, LimitError, excerpt

MAX_WORDS = 2_000_000
MAX_MATRIX_QUBITS = 12
MAX_BITS = 1_000_000


@dataclass(frozen=True)
class Orbit:
    """The relabellings of one admissible row: an element of the paper's O_r.

    ``row`` is the least of them. ``zeros`` has the positions of its 0s, and
    ``partition`` those of its 1s, 2s and 3s.
    """

    row: str
    zeros: frozenset[int]
    partition: tuple[frozenset[int], ...]  # of 1, 2 and 3; parts may be empty

    def __post_init__(self) -> None:
        conform(self)
        Form((self.row,))  # refuses a row that is not admissible
        least, _ = min(row_images(self.row))
        require_fields(self, "this orbit", row=least, **_places(self.row))

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        zeros, *parts = (
            rf"\{{{latex.members(places)}\}}"
            for places in (self.zeros, *self.partition)
        )
        return latex.formula(
            latex.text("the orbit of ") + latex.typed(self.row),
            latex.text("zeros at ")
            + zeros
            + latex.text(", partition ")
            + r",\, ".join(parts),
        )


def _places(row: str) -> dict[str, Any]:
    """Return the fields of an ``Orbit`` that follow from its row."""
    zeros, *parts = (
        frozenset(j for j, digit in enumerate(row) if digit == each) for each in "0123"
    )
    return {"zeros": zeros, "partition": tuple(parts)}


@dataclass(frozen=True)
class SupportSets:
    """The sets of qubits of Theorem 3.

    ``single[j]`` has the qubits where column j is I, and ``pair[j, k]`` those where
    columns j and k agree.
    """

    single: tuple[frozenset[int], ...]
    pair: dict[tuple[int, int], frozenset[int]]

    def __post_init__(self) -> None:
        conform(self)
        r = len(self.single)
        if not r or self.pair.keys() != set(combinations(range(r), 2)):
            raise InputError("give a set for each column j, and for each pair j < k")
        qubits = frozenset().union(*self.single, *self.pair.values())
        # If the numbers leave a gap, the range has a qubit that is in no set.
        for qubit in sorted(qubits.union(range(len(qubits) or 1))):
            if qubit < 0 or not self._has_row(qubit):
                raise InputError(f"no form has these sets: look at qubit {qubit}")

    def _has_row(self, qubit: int) -> bool:
        """Return True if some admissible row puts the qubit in exactly its sets."""
        row, unused = "", iter("123")
        for k, zeros in enumerate(self.single):
            equal = [row[j] for j in range(k) if qubit in self.pair[j, k]]
            row += "0" if qubit in zeros else equal[0] if equal else next(unused, "?")
        return (
            "?" not in row
            and is_admissible(row)
            and all((row[j] == "0") == (qubit in s) for j, s in enumerate(self.single))
            and all(
                (row[j] == row[k]) == (qubit in s) for (j, k), s in self.pair.items()
            )
        )

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        pairs = ((f"{j},{k}", qubits) for (j, k), qubits in self.pair.items())
        lines = []
        for sets, count in (enumerate(self.single), len(self.single)), (
            pairs,
            len(self.pair),
        ):
            items = (rf"\omega^{{({j})}} = \{{{latex.members(s)}\}}" for j, s in sets)
            lines += latex.listing(items, count, lines=3)
        return latex.formula(*lines)


def orbits(r: int) -> list[Orbit]:
    """Return the orbits O_r of admissible rows under relabelling.

    Parameters
    ----------
    r
        The length of a row, up to 11.

    Returns
    -------
    list of Orbit
        The orbits, in the order of their least rows.

    References
    ----------
    .. [1] M. Van den Nest, J. Dehaene and B. De Moor, "The invariants of the local
       Clifford group", arXiv:quant-ph/0410035, Theorem 1.

    Examples
    --------
    >>> [orbit.row for orbit in orbits(3)]
    ['000', '011', '101', '110', '123']
    """
    return [unchecked(Orbit, row=row, **_places(row)) for row in orbit_rows(r)]


def commutant_dimension(n: int, r: int) -> int:
    """Return the dimension of the commutant of the local Clifford group on r copies.

    Parameters
    ----------
    n
        The number of qubits.
    r
        The number of copies.

    Returns
    -------
    int
        The number of the matrices A_gamma, which are a basis of it.

    References
    ----------
    .. [1] M. Van den Nest, J. Dehaene and B. De Moor, "The invariants of the local
       Clifford group", arXiv:quant-ph/0410035, Theorem 2.

    Examples
    --------
    >>> commutant_dimension(2, 4)
    225
    """
    n, r = check_size(n, r)
    if 2 * n * (r - 1) > MAX_BITS:
        raise LimitError(f"that dimension has more than {MAX_BITS:,} bits, the limit")
    return int(orbit_count(r) ** n)


def commutant_basis(n: int, r: int) -> Iterator[Form]:
    """Stream a basis of the commutant of the local Clifford group on r copies.

    Parameters
    ----------
    n
        The number of qubits.
    r
        The number of copies, up to 11.

    Returns
    -------
    iterator of Form
        One form for each A_gamma: every n-tuple of orbits.

    References
    ----------
    .. [1] M. Van den Nest, J. Dehaene and B. De Moor, "The invariants of the local
       Clifford group", arXiv:quant-ph/0410035, Theorem 2.

    Examples
    --------
    >>> [form.label for form in commutant_basis(2, 2)]
    ['00/00', '00/11', '11/00', '11/11']
    """
    commutant_dimension(n, r)
    return map(Form, product(orbit_rows(r), repeat=check_positive("n", n)))


def pauli_sum(form: str | Form) -> dict[str, int]:
    """Return the matrix A_gamma, or A_Gamma for one row, as a sum of Pauli strings.

    Parameters
    ----------
    form
        A ``Form``, or its label, such as ``"011/101"``.

    Returns
    -------
    dict
        Each Pauli string with its sign. A string lists the first copy's qubits, then
        the second's, and so on.

    References
    ----------
    .. [1] M. Van den Nest, J. Dehaene and B. De Moor, "The invariants of the local
       Clifford group", arXiv:quant-ph/0410035, Theorem 2, with the signs that
       docs/mathematics.md adds.

    Examples
    --------
    >>> pauli_sum("11/00")
    {'XIXI': 1, 'YIYI': 1, 'ZIZI': 1}
    """
    form = Form.parse(form)
    if form.relabellings > MAX_WORDS:
        raise LimitError(
            f"{excerpt(form.label)} has {spell(form.relabellings)} Pauli strings, "
            f"over the limit of {MAX_WORDS:,}"
        )
    terms = {}
    for choice in product(*map(row_images, form.rows)):
        rows, signs = zip(*choice)
        terms["".join(map("".join, zip(*rows))).translate(TO_LETTERS)] = prod(signs)
    return terms


def commutant_matrix(form: str | Form) -> NDArray[np.complex128]:
    """Return the matrix A_gamma on r copies of n qubits.

    Parameters
    ----------
    form
        A ``Form`` or its label, with n * r up to 12.

    Returns
    -------
    numpy.ndarray
        The complex matrix of ``pauli_sum``. Its entries are exact.

    References
    ----------
    .. [1] M. Van den Nest, J. Dehaene and B. De Moor, "The invariants of the local
       Clifford group", arXiv:quant-ph/0410035, Theorem 2, with the signs that
       docs/mathematics.md adds.

    Examples
    --------
    >>> commutant_matrix("11").real.astype(int).tolist()
    [[1, 0, 0, 0], [0, -1, 2, 0], [0, 2, -1, 0], [0, 0, 0, 1]]
    """
    form = Form.parse(form)
    qubits = form.n * form.r
    if qubits > MAX_MATRIX_QUBITS:
        raise LimitError(
            f"the matrix of {excerpt(form.label)} is 2^{qubits} x 2^{qubits} "
            f"({spell_bytes((qubits + 2) * log10(4))}), over the limit of "
            f"2^{MAX_MATRIX_QUBITS} rows; pauli_sum gives it as Pauli strings"
        )
    matrix = np.zeros((2**qubits, 2**qubits), dtype=np.complex128)
    for word, sign in pauli_sum(form).items():
        rows, columns, powers = np.array(pauli_entries(word_index(word), qubits)).T
        matrix[rows, columns] += sign * np.array([1, 1j, -1, -1j])[powers]
    return matrix


def support_sets(form: str | Form) -> SupportSets:
    """Return the sets omega^(j) and omega^(jk) of a form.

    Parameters
    ----------
    form
        A ``Form``, or its label, such as ``"011/101"``.

    Returns
    -------
    SupportSets
        The qubits where column j is I, and those where columns j and k agree. Qubits
        and columns count from 0.

    References
    ----------
    .. [1] M. Van den Nest, J. Dehaene and B. De Moor, "The invariants of the local
       Clifford group", arXiv:quant-ph/0410035, Theorem 3.

    Examples
    --------
    >>> support_sets("00/11")
    SupportSets(single=(frozenset({0}), frozenset({0})), pair={(0, 1): frozenset({0, 1})})
    """  # noqa: E501
    form = Form.parse(form)
    rows = list(enumerate(form.rows))
    return unchecked(
        SupportSets,
        single=tuple(
            frozenset(i for i, row in rows if row[j] == "0") for j in range(form.r)
        ),
        pair={
            (j, k): frozenset(i for i, row in rows if row[j] == row[k])
            for j, k in combinations(range(form.r), 2)
        },
    )
