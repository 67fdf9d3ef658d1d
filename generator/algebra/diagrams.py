"""Diagrams: the labels of local unitary invariants.

A local unitary rotates each qubit's (X, Y, Z), and all that rotations preserve is built
from Kronecker's delta and at most one Levi-Civita symbol. So a *diagram* is a matrix
like a form, with a row for each qubit and a column for each factor, that holds 0 for I
and letters for summed indices. In a row, a letter that stands twice is a delta, and one
that stands three times is an epsilon, in the order of the columns. ``aabb/abab`` is the
sum of x_ac x_ad x_bc x_bd. Unlike a form's digits, two letters may take the same value.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_lowercase

from generator.algebra.fields import conform
from generator.algebra.forms import Form
from generator.display import latex
from generator.display.reprs import short_repr
from generator.errors import InputError, excerpt
from generator.spelling import option

LETTERS = ascii_lowercase
SAME_AS_FORMS = 3  # up to this degree a row has one letter, so each form is a diagram
_IN_LETTERS = str.maketrans("123", "aaa")

Rows = tuple[str, ...]


def _fault(rows: Rows) -> str | None:
    """Return the reason why the rows are not a diagram, or None if they are one."""
    if not rows or not rows[0] or "".join(rows).strip("0" + LETTERS):
        return "write rows of 0 and the letters a to z, joined by '/', as in aabb/abab"
    if len(set(map(len, rows))) > 1:
        return "its rows differ in length"
    for qubit, row in enumerate(rows):
        counts = sorted(Counter(row.replace("0", "")).values())
        if counts and (set(counts[:-1]) - {2} or counts[-1] not in (2, 3)):
            return (
                f"in row {qubit}, each letter must stand twice, or one of them three "
                "times, as in aabb/abab; a form has digits, as in 011/101"
            )
    return None


@dataclass(frozen=True, order=True, slots=True)
class Diagram:
    """A contraction of indices: a row for each qubit, a column for each factor.

    In a row, 0 stands for I and a letter for a sum over X, Y and Z. Each letter stands
    twice, or one of them three times, for an epsilon in the order of the columns.

    >>> diagram = Diagram.parse("aabb/abab")
    >>> diagram.n, diagram.r, diagram.rows
    (2, 4, ('aabb', 'abab'))
    """

    rows: tuple[str, ...]

    def __post_init__(self) -> None:
        if isinstance(self.rows, str):
            raise InputError(
                "Diagram takes a tuple of rows; Diagram.parse reads a label"
            )
        conform(self)
        if fault := _fault(self.rows):
            raise InputError(f"bad label {excerpt(self.label)}: {fault}")

    @staticmethod
    def parse(label: "str | Diagram") -> "Diagram":
        """Read a label.

        Parameters
        ----------
        label
            Rows of 0 and letters, joined by ``/``. A diagram is returned as it is.

        Returns
        -------
        Diagram
            The diagram with those rows.

        Examples
        --------
        >>> Diagram.parse("0aa/a0a")
        Diagram(rows=('0aa', 'a0a'))
        """
        if isinstance(label, Diagram):
            return label
        if not isinstance(label, str):
            raise InputError(f"a label is a string, not {type(label).__name__}")
        return Diagram(tuple(label.split("/")))

    @property
    def n(self) -> int:
        """The number of qubits."""
        return len(self.rows)

    @property
    def r(self) -> int:
        """The degree."""
        return len(self.rows[0])

    @property
    def label(self) -> str:
        """The rows, joined by ``/``."""
        return "/".join(self.rows)

    def __str__(self) -> str:
        return self.label

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        size = rf"\quad n = {self.n},\; r = {self.r}"
        return latex.formula(latex.matrix(self.rows) + size)


Labelled = Form | Diagram  # what a label stands for


def has_letters(label: str | Labelled) -> bool:
    """Return True for a Diagram, or for text in a-z, 0 and / that has a letter."""
    if not isinstance(label, str):
        return isinstance(label, Diagram)
    return bool(re.search("[a-z]", label)) and not re.search("[^0a-z/]", label)


def is_trace_power(label: str) -> bool:
    """Return True if a label is all zeros. It is then both a form and a diagram."""
    return not label.strip("0/")


def parse_label(label: str | Labelled) -> Labelled:
    """Return a Diagram if the label has letters, and a Form otherwise.

    >>> parse_label("0aa"), parse_label("00")
    (Diagram(rows=('0aa',)), Form(rows=('00',)))
    """
    if isinstance(label, Diagram):
        return label
    if isinstance(label, str) and has_letters(label):
        return Diagram.parse(label)
    if isinstance(label, str) and re.fullmatch("(?=.*[a-z])[0-3a-z/]+", label):
        raise InputError(
            f"bad label {excerpt(label)}: write a form in the digits 0 to 3, such as "
            "011/101, or a diagram in 0 and letters, such as 0aa/a0a"
        )
    return Form.parse(label)


def parse_diagram(label: str | Labelled) -> Diagram:
    """Return the Diagram of a label. Raise InputError for a form that is not all 0."""
    if isinstance(form := parse_label(label), Diagram):
        return form
    if not is_trace_power(form.label):
        raise InputError(
            f"{excerpt(form.label)} is the label of a local Clifford invariant, and "
            f"{option('unitary')} takes diagrams, such as 0aa/a0a"
        )
    return Diagram(form.rows)


def degree_of(label: str) -> int:
    """Return the degree of a label, which is the length of its rows."""
    return len(label.partition("/")[0])


def initial(label: str | Labelled) -> str:
    """Return the first letter of an invariant's name: u for a diagram, p for a form."""
    return "u" if has_letters(label) else "p"


def code_name(letter: str, label: str) -> str:
    """Return the name that a label has in generated code and in formulas.

    >>> code_name("p", "011/101")
    'p_011_101'
    """
    return f"{letter}_{label.replace('/', '_')}"


def in_letters(label: str) -> str:
    """Return the diagram label that equals a least form of degree 3 or less.

    The translation keeps the order of the labels.

    >>> in_letters("011/101/123")
    '0aa/a0a/aaa'
    """
    return label.translate(_IN_LETTERS)


def epsilon_columns(row: str) -> list[tuple[int, ...]]:
    """Return the three columns of each epsilon of a row."""
    triples = [k for k in dict.fromkeys(row) if k != "0" and row.count(k) == 3]
    return [tuple([j for j, k in enumerate(row) if k == each]) for each in triples]


def order_sign(a: int | str, b: int | str, c: int | str) -> int:
    """Return the sign of the permutation that sorts three different things."""
    return -1 if ((a > b) + (a > c) + (b > c)) % 2 else 1  # type: ignore[operator]


def touched_rows(label: Labelled) -> Rows:
    """Return the rows of a form or a diagram that are not all zeros."""
    return tuple([row for row in label.rows if row.strip("0")])


def padded(rows: Rows, qubits: Sequence[int], n: int, r: int) -> Rows:
    """Return n rows of length r, with ``rows`` on ``qubits`` and zeros elsewhere.

    >>> padded(("aa", "aa"), (0, 2), 3, 3)
    ('0aa', '000', '0aa')
    """
    own = dict(zip(qubits, rows))
    return tuple([own.get(qubit, "").rjust(r, "0") for qubit in range(n)])


def supports(rows: Rows) -> list[str]:
    """Return each column's support: P on qubits where it has an index, I elsewhere.

    >>> supports(("0aa", "a0a"))
    ['IP', 'PI', 'PP']
    """
    return ["".join(["I" if k == "0" else "P" for k in each]) for each in zip(*rows)]
