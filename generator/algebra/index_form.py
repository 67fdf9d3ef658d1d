"""Write an invariant in *index form*, as one sum over indices in X, Y, Z.

This takes one line, however many monomials the invariant has.
"""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, count
from typing import NamedTuple

from generator.algebra.diagrams import Diagram, Labelled, epsilon_columns, parse_label
from generator.algebra.forms import is_odd

# Left out: letters with another meaning here (i, n, p, r, x) or that look like digits.
_LETTERS = "abcdefghjkmqstuvw"

Indices = tuple[str, ...]


@dataclass(frozen=True)
class IndexForm:
    """The parts of a sum over indices in {X, Y, Z}, from which it can be printed."""

    distinct: tuple[Indices, ...]  # indices of an even row, which must differ
    epsilons: tuple[Indices, ...]  # indices of an odd row
    factors: tuple[tuple[Indices, int], ...]  # each x's subscripts, and its power
    summed: bool

    @property
    def conditions(self) -> list[Indices]:
        """The inequalities as chains to print, such as a != b != c != a."""
        return [(*row, row[0]) if len(row) == 3 else row for row in self.distinct]


class _Row(NamedTuple):
    """A row with a key for each of its indices."""

    columns: Indices  # the key of each column, or 0 for I
    keys: Indices  # in the order in which they are named
    epsilon: Indices


@lru_cache(maxsize=1 << 12)  # a large basis has few different rows
def _keyed(row: str, is_diagram: bool) -> _Row:
    columns, epsilon = list(row), []
    if is_diagram:
        for place, j in enumerate(chain(*epsilon_columns(row))):
            columns[j] += str(place)
            epsilon.append(columns[j])
    elif is_odd(row):
        epsilon = ["1", "2", "3"]
    return _Row(tuple(columns), tuple(sorted(set(columns) - {"0"})), tuple(epsilon))


def _names(keys: list[Indices]) -> list[dict[str, str]]:
    """Return a name for each index of each row, with numbers if the letters run out."""
    if sum(map(len, keys)) <= len(_LETTERS):
        letters = iter(_LETTERS)
        return [dict(zip(row, letters)) for row in keys]
    if max(map(len, keys)) <= len(_LETTERS):
        return [
            {key: f"{letter}{qubit}" for key, letter in zip(row, _LETTERS)}
            for qubit, row in enumerate(keys)
        ]
    numbers = count(1)
    return [{key: f"a{next(numbers)}" for key in row} for row in keys]


def index_parts(form: Labelled) -> IndexForm:
    """Return the parts of the index form of a form or a diagram.

    Each different non-zero digit or letter of a row gets its own index. A letter that
    stands three times gets three, for its epsilon.
    """
    is_diagram = isinstance(form, Diagram)
    rows = [_keyed(row, is_diagram) for row in form.rows]
    names = _names([row.keys for row in rows])
    distinct, epsilons, subscripts = [], [], []
    for row, own in zip(rows, names):
        subscripts.append([own.get(key, "I") for key in row.columns])
        if row.epsilon:
            epsilons.append(tuple([own[key] for key in row.epsilon]))
        elif len(own) > 1 and not is_diagram:
            distinct.append(tuple(own.values()))
    return IndexForm(
        distinct=tuple(distinct),
        epsilons=tuple(epsilons),
        factors=tuple(Counter(zip(*subscripts)).items()),
        summed=any(names),
    )


def index_form(form: str | Labelled, *, symmetric: bool = False) -> str:
    """Return an invariant as a one-line formula, however many monomials it has.

    Parameters
    ----------
    form
        A ``Form``, a ``Diagram``, or a label, such as ``"011/101"``.
    symmetric
        Wrap it in ``Sym[...]``, the sum of its distinct images under permutations of
        the qubits.

    Returns
    -------
    str
        A sum in which every lower-case index runs over X, Y and Z, and ``eps`` is the
        Levi-Civita symbol.

    Examples
    --------
    >>> index_form("123/123")
    'sum eps_abc eps_def x_ad x_be x_cf'
    >>> index_form("1122")
    'sum_{a!=b} x_a^2 x_b^2'
    >>> index_form("aabb/abab")
    'sum x_ac x_ad x_bc x_bd'
    """
    parts = index_parts(parse_label(form))
    pieces = []
    if parts.summed:
        conditions = ", ".join(map("!=".join, parts.conditions))
        pieces.append(f"sum_{{{conditions}}}" if conditions else "sum")
    pieces += [f"eps_{''.join(row)}" for row in parts.epsilons]
    pieces += [
        f"x_{''.join(indices)}" + (f"^{power}" if power > 1 else "")
        for indices, power in parts.factors
    ]
    text = " ".join(pieces)
    return f"Sym[{text}]" if symmetric else text
