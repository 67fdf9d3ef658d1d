"""Write a diagram, or its symmetric sum, as an integer combination of forms.

In each term of a diagram's sum, some letters of a row have the same value and the
others differ. Each such pattern is a row of digits, and the terms with that pattern are
the row's signed sum. So the diagram is the sum of the forms that pick one pattern in
each row. Canonical forms are independent, so two diagrams have the same polynomial
exactly if they have the same combination.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import product
from math import comb, prod

from generator.algebra.canonical import least_rows, least_symmetric_rows
from generator.algebra.diagrams import (
    Diagram,
    Labelled,
    Rows,
    epsilon_columns,
    order_sign,
    touched_rows,
)
from generator.algebra.forms import Form
from generator.algebra.sizes import spell
from generator.algebra.symmetric import (
    image_count,
    refuse_if_known_zero,
    swapped_and_cycled,
    zero_error,
)
from generator.algebra.unitary.classes import least_diagram
from generator.attempts import attempt
from generator.errors import TooCostlyError, excerpt
from generator.spelling import option

MAX_DIGITS = 20_000_000  # in all the forms of one request, which take about a minute
_QUICK_DIGITS = MAX_DIGITS // 60

Combination = dict[Rows, int]  # the non-zero coefficients of canonical forms
Summands = tuple[tuple[int, Form], ...]


@lru_cache(maxsize=1 << 12)
def row_patterns(row: str) -> tuple[tuple[str, int], ...]:
    """Return the rows of digits, with signs, whose signed sums add up to a row.

    A row may have several epsilons here, as that of a product does.

    >>> row_patterns("abab")
    (('1111', 1), ('1212', 1))
    """
    patterns = [""]
    for j, letter in enumerate(row):
        earlier = [k for k in range(j) if row[k] == letter]
        if letter == "0":
            patterns = [head + "0" for head in patterns]
        elif earlier and row.count(letter) == 2:
            patterns = [head + head[earlier[0]] for head in patterns]
        else:  # digits first appear in ascending order, and an epsilon's all differ
            patterns = [
                head + digit
                for head in patterns
                for digit in "123"[: int(max(head + "0")) + 1]
                if all(head[k] != digit for k in earlier)
            ]
    triples = epsilon_columns(row)
    return tuple(
        (each, prod(order_sign(*(each[j] for j in triple)) for triple in triples))
        for each in patterns
    )


def row_pattern_count(letters: int) -> int:
    """Return the number of ``row_patterns`` of a row with that many letters."""
    pairs, has_epsilon = divmod(letters, 2)
    return int(3 ** (pairs - 1) if has_epsilon else (3**pairs + 3) // 6 or 1)


def row_term_count(letters: int) -> int:
    """Return the number of terms in the sum of a row with that many letters.

    Each delta gives a factor of 3, and an epsilon a factor of 6.
    """
    return int(3 ** (letters // 2) * (1 + letters % 2))


def pattern_count(rows: Rows) -> int:
    """Return the number of forms in a diagram's sum, before collecting like ones."""
    return prod(row_pattern_count(len(row) - row.count("0")) for row in rows)


def digit_count(rows: Rows) -> int:
    """Return the number of digits in the labels of the forms in a diagram's sum."""
    return pattern_count(rows) * len(rows) * len(rows[0])


def is_quick(rows: Rows) -> bool:
    """Return True if writing a diagram as a sum of forms takes a second or less."""
    return digit_count(rows) <= _QUICK_DIGITS


def image_digits(rows: Rows) -> int:
    """Return the cost in digits of listing one image, which is expanded twice."""
    return 2 * digit_count(rows)


def check_digits(digits: int, what: str, no_limit: bool) -> None:
    """Refuse sums of forms whose labels have too many digits together."""
    if digits > MAX_DIGITS and not no_limit:
        raise TooCostlyError(
            f"{what}, past the limit of {MAX_DIGITS:,} digits in their labels; "
            f"{option('no_limit')} lifts it"
        )


def _nonzero(sums: Counter[Rows]) -> Combination:
    return {rows: c for rows, c in sorted(sums.items()) if c}


@lru_cache(maxsize=1 << 17)
def _class_of(columns: tuple[str, ...]) -> tuple[Rows, int]:
    """Return the least form of a monomial, and its sign.

    The result is cached, because many diagrams share each monomial.
    """
    return least_rows(tuple(map("".join, zip(*columns))))[:2]


@lru_cache(maxsize=1 << 15)
def combination(rows: Rows) -> Combination:
    """Return a diagram's coefficients on the canonical forms, with no limit on cost.

    The result is cached, so the caller must not change it.

    >>> combination(("aabb",))
    {('1111',): 1, ('1122',): 1}
    """
    sums: Counter[Rows] = Counter()
    for choice in product(*map(row_patterns, rows)):
        patterns, signs = zip(*choice)
        least, sign = _class_of(tuple(sorted(map("".join, zip(*patterns)))))
        sums[least] += sign * prod(signs)
    return _nonzero(sums)


def summed(diagrams: Iterable[Rows]) -> Combination:
    """Return the coefficients of a sum of diagrams on the canonical forms."""
    sums: Counter[Rows] = Counter()
    for rows in diagrams:
        sums.update(combination(rows))
    return _nonzero(sums)


_least_symmetric = lru_cache(maxsize=1 << 16)(least_symmetric_rows)


def averaged(forms: Combination) -> Combination:
    """Average a combination of forms over the permutations of the qubits.

    In the result, each key is a least symmetric form and stands for its own average.
    """
    sums: Counter[Rows] = Counter()
    for rows, coefficient in forms.items():
        least, sign, _ = _least_symmetric(rows)
        sums[least] += sign * coefficient
    return _nonzero(sums)


def check_sums(diagrams: Sequence[Diagram], no_limit: bool) -> None:
    """Refuse diagrams that have too many forms together, before any is listed."""
    if diagrams:
        count = spell(sum(pattern_count(each.rows) for each in diagrams))
        what = f"{excerpt(diagrams[0].label)} is a sum"
        if diagrams[1:]:
            what = f"the {len(diagrams):,} diagrams are sums"
        digits = sum(digit_count(each.rows) for each in diagrams)
        check_digits(digits, f"{what} of {count} forms", no_limit)


def _checked_combination(diagram: Diagram, no_limit: bool) -> Combination:
    check_sums([diagram], no_limit)
    return combination(diagram.rows)


def zero_reason(
    diagram: Diagram, *, symmetric: bool, no_limit: bool = False
) -> str | None:
    """Return why a diagram's invariant is the zero polynomial, or None if it is not."""
    if not any(map(epsilon_columns, diagram.rows)):
        return None  # no signs, so nothing can cancel
    if not (forms := _checked_combination(diagram, no_limit)):
        return "the signs of its epsilons make its terms cancel"
    if symmetric and not averaged(forms):
        return "its images under permutations of the qubits cancel"
    return None


def require_nonzero(
    diagram: Diagram, *, symmetric: bool, no_limit: bool = False
) -> None:
    """Refuse a diagram whose invariant is the zero polynomial, and say why."""
    if reason := zero_reason(diagram, symmetric=symmetric, no_limit=no_limit):
        raise zero_error(diagram.label, reason)


def refuse_known_zeros(labels: Iterable[Labelled], symmetric: bool) -> None:
    """Refuse a form or a diagram that is zero, unless it would take long to tell."""
    for each in labels:
        if isinstance(each, Form):
            refuse_if_known_zero(each, symmetric=symmetric)
        elif is_quick(each.rows):
            with attempt("telling whether the diagram is zero"):
                require_nonzero(each, symmetric=symmetric)


def _fewest_images(forms: Combination) -> int:
    """Return a lower bound on the number of a polynomial's images, listing none.

    A permutation that fixes the polynomial takes each of its forms to one of its forms.
    So if a form has m images, and k of them occur in the polynomial, the polynomial has
    at least m / k images.
    """
    classes = Counter(_least_symmetric(rows)[0] for rows in forms)
    counts = (image_count(Form(rows)) // k for rows, k in classes.items())
    return max(counts, default=1)


@lru_cache(maxsize=1 << 12)
def images(diagram: Diagram, *, no_limit: bool = False) -> tuple[Diagram, ...]:
    """Return one diagram for each distinct polynomial that reordering the rows gives.

    The given diagram comes first.

    >>> [image.label for image in images(Diagram.parse("00/aa"))]
    ['00/aa', 'aa/00']
    """

    def check(count: int) -> None:
        what = f"{excerpt(diagram.label)} has at least {spell(count)} images"
        check_digits(count * image_digits(diagram.rows), what, no_limit)

    forms = _checked_combination(diagram, no_limit)
    if not no_limit:
        check(_fewest_images(forms))
    queue, seen = [diagram.rows], {tuple(forms.items())}
    for rows in queue:
        check(len(queue))
        for moved in swapped_and_cycled(rows):
            if (key := tuple(combination(moved).items())) not in seen:
                seen.add(key)
                queue.append(moved)
    return diagram, *map(Diagram, sorted(queue[1:]))


def least_image(diagram: Diagram, *, symmetric: bool) -> tuple[Diagram, int]:
    """Return the least equivalent diagram, and the sign that relates the two.

    With ``symmetric``, the qubits may be permuted too.
    """
    every = images(diagram) if symmetric else (diagram,)
    rows, sign = min(least_diagram(each.rows) for each in every)
    return Diagram(rows), sign


def diagram_image_count(diagram: Diagram, *, no_limit: bool = False) -> int:
    """Return the number of ``images``, from those of the non-zero rows alone."""
    forms = _checked_combination(diagram, no_limit)
    if len(forms) == 1:
        return image_count(Form(*forms))
    touched = touched_rows(diagram)
    own = images(Diagram(touched), no_limit=no_limit)
    return comb(diagram.n, len(touched)) * len(own)


def _summands(forms: Combination) -> Summands:
    return tuple((c, Form(rows)) for rows, c in forms.items())


def as_forms(
    diagram: Diagram, *, symmetric: bool = False, no_limit: bool = False
) -> Summands:
    """Return a diagram's invariant as a sum of plain canonical forms, in order."""
    if not symmetric:
        return _summands(_checked_combination(diagram, no_limit))
    return _summands(summed(each.rows for each in images(diagram, no_limit=no_limit)))


def as_symmetric_forms(diagram: Diagram, *, no_limit: bool = False) -> Summands:
    """Return a diagram's symmetric invariant as a sum of those of forms."""
    means = averaged(_checked_combination(diagram, no_limit))
    count = diagram_image_count(diagram, no_limit=no_limit) if means else 0
    # Each symmetric invariant is its mean times its number of images.
    return _summands(
        {rows: count * c // image_count(Form(rows)) for rows, c in means.items()}
    )
