"""Forms, their labels, and the sign rule.

Write the Pauli strings of a monomial as the columns of a matrix, with 0, 1, 2, 3 for
I, X, Y, Z. That is a *form*: a row for each qubit, and a column for each factor. The
monomial x_IX x_XI x_XX has the rows 011 and 101, and so the label ``011/101``.

A form's invariant is its monomial summed over the local Cliffords, one row at a time.
The Pauli gates cancel it unless the row is *admissible*: 1, 2 and 3 occur all an even
or all an odd number of times. The other gates *relabel* the row by a permutation of
1, 2, 3, and an odd row takes the sign of that permutation.

The construction is that of Van den Nest, Dehaene and De Moor, "The invariants of the
local Clifford group" (arXiv:quant-ph/0410035), which lacks that sign.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from math import prod

from generator.algebra.fields import conform, conformed
from generator.algebra.sizes import check_positive
from generator.display import latex
from generator.display.reprs import short_repr
from generator.errors import InputError, excerpt

# The permutations of 1, 2, 3 as the images of "0123", each with its sign. The first
# three are the rotations, which alone reach every image of a row with one digit.
RELABELLINGS = (
    ("0123", 1),
    ("0231", 1),
    ("0312", 1),
    ("0132", -1),
    ("0213", -1),
    ("0321", -1),
)
_TRANSLATIONS = [str.maketrans("0123", image) for image, _ in RELABELLINGS]


def relabel(row: str, which: int) -> str:
    """Apply ``RELABELLINGS[which]`` to a row."""
    return row.translate(_TRANSLATIONS[which])


def is_admissible(row: str) -> bool:
    """Return True if a row's counts of 1, 2 and 3 are all even or all odd."""
    return row.count("1") % 2 == row.count("2") % 2 == row.count("3") % 2


def is_odd(row: str) -> bool:
    """Return True if an admissible row has odd counts, and so carries signs."""
    return row.count("1") % 2 == 1


@lru_cache(maxsize=1 << 16)
def row_images(row: str) -> tuple[tuple[str, int], ...]:
    """Return an admissible row's distinct relabellings and their signs, itself first.

    >>> row_images("011")
    (('011', 1), ('022', 1), ('033', 1))
    >>> dict(row_images("123"))["213"]
    -1
    """
    odd = is_odd(row)
    images = {
        relabel(row, which): sign if odd else 1
        for which, (_, sign) in enumerate(RELABELLINGS)
    }
    return tuple(images.items())


@lru_cache(maxsize=1 << 16)
def row_phase(row: str) -> int:
    """Return the k for which the Paulis of an admissible row multiply to i**k."""
    power = total = 0
    for digit in map(int, row):
        if total and digit and total != digit:
            power += 1 if (digit - total) % 3 == 1 else 3  # XY = iZ and YX = -iZ
        total ^= digit
    return power % 4


def _check_matrix(rows: tuple[str, ...]) -> None:
    if rows and rows[0] and not "".join(rows).strip("0123"):
        if len(set(map(len, rows))) == 1:
            return
        cause = "its rows differ in length"
    else:
        cause = "write rows of the digits 0 to 3, joined by '/', such as 011/101/123"
    raise InputError(f"bad label {excerpt('/'.join(rows))}: {cause}")


@dataclass(frozen=True, order=True, slots=True)
class Form:
    """An admissible matrix of digits: a row for each qubit, a column for each factor.

    >>> form = Form.parse("011/101/123")
    >>> form.n, form.r, form.rows
    (3, 3, ('011', '101', '123'))
    """

    rows: tuple[str, ...]

    def __post_init__(self) -> None:
        # Enumeration makes millions of forms, so a tuple skips the slow conversion.
        if type(self.rows) is not tuple:
            if isinstance(self.rows, str):
                raise InputError("Form takes a tuple of rows; Form.parse reads a label")
            conform(self)
        try:
            _check_matrix(self.rows)
        except TypeError:
            conform(self)  # names the row that is no string
            raise
        for qubit, row in enumerate(self.rows):
            if not is_admissible(row):
                raise InputError(
                    f"bad label {excerpt(self.label)}: row {qubit} is not admissible; "
                    "its counts of 1, 2 and 3 must be all even or all odd"
                )

    @staticmethod
    def parse(label: "str | Form") -> "Form":
        """Read a label.

        Parameters
        ----------
        label
            Rows of the digits 0 to 3, joined by ``/``. A form is returned as it is.

        Returns
        -------
        Form
            The form with those rows.

        Examples
        --------
        >>> Form.parse("011/101")
        Form(rows=('011', '101'))
        """
        if isinstance(label, Form):
            return label
        if not isinstance(label, str):
            raise InputError(
                f"the label of a form is a string, not {type(label).__name__}"
            )
        return Form(tuple(label.split("/")))

    @staticmethod
    def from_columns(columns: Iterable[int], n: int) -> "Form":
        """Return the form of a monomial.

        Parameters
        ----------
        columns
            For each factor, the position of its Pauli string in ``x``.
        n
            The number of qubits.

        Returns
        -------
        Form
            The form with these columns, in this order.

        Examples
        --------
        >>> Form.from_columns([6, 6], 2).label  # x_XY squared
        '11/22'
        """
        n = check_positive("n", n)
        columns = conformed(columns, tuple[int, ...], "columns")
        for k, column in enumerate(columns):
            if column >> 2 * n:  # also true of a negative number
                raise InputError(f"column {k} is not from 0 to 4^{n} - 1")
        return Form(rows_of(columns, n))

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

    @property
    def columns(self) -> tuple[int, ...]:
        """For each column, the position of its Pauli string in ``x``."""
        return tuple(int("".join(column), 4) for column in zip(*self.rows))

    @property
    def relabellings(self) -> int:
        """The number of terms in the signed sum, before like terms are collected."""
        return prod(len(row_images(row)) for row in self.rows)

    @property
    def phase(self) -> int:
        """The k for which the Pauli strings of the columns multiply to i**k."""
        return sum(map(row_phase, self.rows)) % 4

    def __str__(self) -> str:
        return self.label

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        size = rf"\quad n = {self.n},\; r = {self.r}"
        return latex.formula(latex.matrix(self.rows) + size)


def touched_qubits(form: Form) -> tuple[int, ...]:
    """Return the qubits on which a form's row is not all zeros.

    >>> touched_qubits(Form.parse("011/000/101"))
    (0, 2)
    """
    return tuple([qubit for qubit, row in enumerate(form.rows) if row.strip("0")])


def rows_of(columns: tuple[int, ...], n: int) -> tuple[str, ...]:
    """Return the rows of the form whose columns have these positions in ``x``."""
    return tuple(
        "".join(["0123"[column >> place & 3] for column in columns])
        for place in range(2 * n - 2, -1, -2)
    )


def is_normal_form(form: str | Form) -> bool:
    """Test the paper's Definition 4, which several forms of one class can meet.

    Parameters
    ----------
    form
        A ``Form``, or its label, such as ``"011/101"``.

    Returns
    -------
    bool
        True if it is a normal form. A row that is not admissible gives False.

    References
    ----------
    .. [1] M. Van den Nest, J. Dehaene and B. De Moor, "The invariants of the local
       Clifford group", arXiv:quant-ph/0410035, Definition 4.

    Examples
    --------
    >>> is_normal_form("011/101/123"), is_normal_form("110"), is_normal_form("012")
    (True, False, False)
    """
    rows = tuple(form.split("/")) if isinstance(form, str) else Form.parse(form).rows
    _check_matrix(rows)
    columns = list(zip(*rows))
    if any(a > b for a, b in pairwise(columns)) or not all(map(is_admissible, rows)):
        return False
    for i in range(len(rows)):
        heads = [column[: i + 1] for column in columns]
        prefixes = sorted({head[:-1] for head in heads})
        u1, u2, u3 = ([heads.count((*m, digit)) for m in prefixes] for digit in "123")
        if not u3 <= u2 <= u1:
            return False
    return True
