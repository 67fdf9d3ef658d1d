"""Find the least label of a form's class, with or without permuting the qubits.

Reordering a form's columns, or relabelling a row, changes its invariant by at most a
sign. The least label among those r! 6**n forms stands for the class. It replaces the
normal form of Definition 4 of the paper (see ``forms``), which is not unique.

The module ``least_labels`` explains the search. The candidates that are left after the
last row are the form's automorphisms. If they have both signs, the invariant equals its
own negative, and is zero.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from generator.algebra.fields import conform, unchecked
from generator.algebra.forms import Form, row_images
from generator.algebra.least_labels import (
    Candidates,
    Partition,
    Refined,
    before_any_row,
    fix_row,
    split,
)
from generator.display import latex
from generator.display.reprs import short_repr
from generator.errors import InputError, TooCostlyError, excerpt

MAX_CANDIDATES = 20_000
_MERGE_ABOVE = 128


@dataclass(frozen=True, slots=True)
class Canonical:
    """The least form of a class, and how a given form relates to it.

    The given form's polynomial is ``sign`` times that of ``form``, and ``sign`` is 0
    if both are zero. ``automorphisms`` counts the relabellings that only reorder the
    columns; it is the size of each coefficient of a non-zero polynomial.
    """

    form: Form
    sign: int
    automorphisms: int

    def __post_init__(self) -> None:
        conform(self)
        given = self.form.rows, abs(self.sign), self.automorphisms
        if given != (least := least_rows(self.form.rows)) and (
            given != least_symmetric_rows(self.form.rows)
        ):
            rows, sign, count = least
            raise InputError(
                f"the class of {excerpt(self.form.label)} has the least form "
                f"{excerpt('/'.join(rows))}, the sign {'1 or -1' if sign else 0} and "
                f"{count} automorphisms"
            )

    __repr__ = short_repr

    def _repr_latex_(self) -> str:
        sign = ("0", "+1", "-1")[self.sign]
        return latex.formula(
            latex.text("least form ") + latex.matrix(self.form.rows),
            latex.text("sign ")
            + rf"{{{sign}}},\; "
            + latex.counted(self.automorphisms, "automorphism"),
        )


@lru_cache(maxsize=1 << 14)
def _refine(partition: Partition, row: str) -> Refined:
    """Return the least text of a row, relabelled and sorted within each block.

    The second result has the finer partition and the sign for each relabelling that
    gives this text.
    """
    options = [
        (
            "".join(["".join(sorted([image[j] for j in b])) for b in partition]),
            image,
            sign,
        )
        for image, sign in row_images(row)
    ]
    least = min(options)[0]
    return least, tuple(
        (split(partition, image, "0123"), sign)
        for text, image, sign in options
        if text == least
    )


@lru_cache(maxsize=1 << 12)
def _step(candidates: Candidates, row: str) -> tuple[str, Candidates]:
    least, ties = fix_row(_refine, candidates, row)
    return least, tuple(ties)


def _merge(candidates: Candidates, rest: tuple[str, ...]) -> Candidates:
    """Merge candidates that agree on the rows in ``rest``, and add multiplicities."""
    tails = ["".join(column) for column in zip(*rest)]
    merged: dict[object, tuple[Partition, int, int]] = {}
    for partition, sign, multiplicity in candidates:
        key = (sign, *(tuple(sorted([tails[j] for j in b])) for b in partition))
        earlier = merged[key][2] if key in merged else 0
        merged[key] = (partition, sign, multiplicity + earlier)
    return tuple(merged.values())


def _check_ties(count: int, rows: tuple[str, ...]) -> None:
    # Each candidate costs time in proportion to the degree.
    if count * max(len(rows[0]), 10) > 10 * MAX_CANDIDATES:
        raise TooCostlyError(
            f"the form {excerpt('/'.join(rows))} has too many symmetries to bring to "
            f"canonical form: {count:,} orders of its columns tie"
        )


def least_rows(rows: tuple[str, ...]) -> tuple[tuple[str, ...], int, int]:
    """Return the least rows of a class, the sign and the number of automorphisms.

    This is ``canonicalise`` without the checks and the objects, for inner loops.
    """
    candidates = before_any_row(len(rows[0]))
    least = []
    for i, row in enumerate(rows):
        if len(candidates) > _MERGE_ABOVE:
            candidates = _merge(candidates, rows[i:])
            _check_ties(len(candidates), rows)
        text, candidates = _step(candidates, row)
        least.append(text)
    signs = {sign for _, sign, _ in candidates}
    return tuple(least), sum(signs), sum(m for _, _, m in candidates)


def _symmetric_search(rows: tuple[str, ...]) -> Iterator[tuple[str, int, int]]:
    """Yield each least row in turn, with the sign and the number of ways so far."""
    start = 1
    kinds: Counter[str] = Counter()
    for row in rows:
        image, sign = min(row_images(row))
        kinds[image] += 1
        start *= sign
    [(whole, _, _)] = before_any_row(len(rows[0]))
    candidates = {(whole, tuple(kinds.values()), start): 1}
    for _ in rows:
        _check_ties(len(candidates) * len(kinds) // 8, rows)
        options = [
            (_refine(partition, row), left, k, sign, ways)
            for (partition, left, sign), ways in candidates.items()
            for k, row in enumerate(kinds)
            if left[k]
        ]
        least = min([option[0][0] for option in options])
        candidates = {}
        for (text, refinements), left, k, sign, ways in options:
            if text == least:
                rest = (*left[:k], left[k] - 1, *left[k + 1 :])
                for partition, flip in refinements:
                    key = (partition, rest, sign * flip)
                    candidates[key] = candidates.get(key, 0) + ways * left[k]
        yield least, sum({key[2] for key in candidates}), sum(candidates.values())


def least_symmetric_rows(rows: tuple[str, ...]) -> tuple[tuple[str, ...], int, int]:
    """Return what ``least_rows`` does, but allow permutations of the rows too."""
    steps = list(_symmetric_search(rows))
    return tuple(text for text, _, _ in steps), steps[-1][1], steps[-1][2]


def sign_if_symmetric_least(rows: tuple[str, ...]) -> int | None:
    """Return the sign from ``least_symmetric_rows``, or None if rows are not least."""
    sign = None
    for row, step in zip(rows, _symmetric_search(rows)):
        least, sign, _ = step
        if least != row:
            return None
    return sign


def canonicalise(form: str | Form, *, symmetric: bool = False) -> Canonical:
    """Find the least label under column permutations and row relabellings.

    Parameters
    ----------
    form
        A ``Form``, or its label, such as ``"011/101"``.
    symmetric
        Allow permutations of the rows as well.

    Returns
    -------
    Canonical
        The least form, the sign between the two polynomials (0 if they vanish), and the
        number of automorphisms.

    Examples
    --------
    >>> result = canonicalise("123/213")
    >>> result.form.label, result.sign, result.automorphisms
    ('123/123', -1, 6)
    >>> canonicalise("123").sign
    0
    """
    search = least_symmetric_rows if symmetric else least_rows
    rows, sign, automorphisms = search(Form.parse(form).rows)
    return unchecked(Canonical, form=Form(rows), sign=sign, automorphisms=automorphisms)
