"""The extra proofs that ``verification`` runs for local unitary invariants.

H and the rotations about Z generate all rotations. A polynomial is unchanged by those
about Z exactly if their derivative, which takes X to Y, Y to -X and Z to 0, sends it to
zero. A diagram is a tensor product of its rows, so it is enough to check each row.

Different diagrams can share monomials, so their independence is proved by a rank. All
these checks are made in integers.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from itertools import permutations, product
from math import prod
from operator import not_
from typing import Any

from generator.algebra.diagrams import order_sign
from generator.algebra.forms import row_images
from generator.algebra.gates import gate_action, turn_action
from generator.algebra.invariant import Invariant, summands_of
from generator.algebra.ranks import independent
from generator.algebra.unitary.bases import block_of
from generator.algebra.unitary.sums import row_patterns
from generator.algebra.words import Monomial, shift
from generator.errors import VerificationError
from generator.progress import Progress

_Tensor = dict[tuple[int, ...], int]  # the non-zero entries, by their digits


def _row_tensor(row: str) -> _Tensor:
    """Return a row's tensor, computed from the definitions of delta and epsilon."""
    entries: dict[int, list[tuple[tuple[int, ...], int]]] = {
        1: [((0,), 1)],
        2: [((a, a), 1) for a in (1, 2, 3)],
        3: [(order, order_sign(*order)) for order in permutations((1, 2, 3))],
    }
    places = [[j] for j, k in enumerate(row) if k == "0"]
    places += [
        [j for j, k in enumerate(row) if k == letter]
        for letter in sorted(set(row) - {"0"})
    ]
    columns = [j for group in places for j in group]
    back = sorted(range(len(row)), key=columns.__getitem__)
    tensor = {}
    for choice in product(*(entries[len(group)] for group in places)):
        digits = [digit for values, _ in choice for digit in values]
        tensor[tuple([digits[k] for k in back])] = prod(sign for _, sign in choice)
    return tensor


def verify_row(row: str) -> None:
    """Prove that rotations fix a row's tensor, and that its patterns add up to it."""
    tensor, hadamard, turn = _row_tensor(row), gate_action("H"), turn_action()
    derivative: Counter[tuple[int, ...]] = Counter()
    for digits, entry in tensor.items():
        image, signs = zip(*map(hadamard.__getitem__, digits))
        if tensor.get(image) != entry * prod(signs):
            raise VerificationError(f"H changes the tensor of the row {row}")
        for j, (digit, sign) in enumerate(map(turn.__getitem__, digits)):
            if sign:
                derivative[(*digits[:j], digit, *digits[j + 1 :])] += sign * entry
    if any(derivative.values()):
        raise VerificationError(f"rotations about Z change the tensor of the row {row}")
    by_patterns = [
        (tuple(map(int, image)), sign * flip)
        for pattern, sign in row_patterns(row)
        for image, flip in row_images(pattern)
    ]
    if sorted(by_patterns) != sorted(tensor.items()):
        raise VerificationError(f"the forms of the row {row} do not add up to it")


def turned_qubit(
    terms: Mapping[Monomial, Any], n: int, is_zero: Callable[[Any], bool] = not_
) -> int | None:
    """Return the first qubit on which rotations about Z change a polynomial, if any."""
    turn = turn_action()
    for qubit in range(n):
        place = shift(qubit, n)
        derivative: Counter[Monomial] = Counter()
        for monomial, coefficient in terms.items():
            for j, factor in enumerate(monomial):
                old = factor >> place & 3
                new, sign = turn[old]
                if sign:
                    moved = [*monomial[:j], factor + (new - old << place)]
                    moved += monomial[j + 1 :]
                    derivative[tuple(sorted(moved))] += sign * coefficient
        if not all(map(is_zero, derivative.values())):
            return qubit
    return None


def require_unturned(terms: Mapping[Monomial, int], n: int) -> None:
    """Raise VerificationError if a rotation about Z on a qubit changes a polynomial."""
    if (qubit := turned_qubit(terms, n)) is not None:
        raise VerificationError(
            f"rotations about Z on qubit {qubit} change the polynomial"
        )


def verify_rotations(
    invariants: Iterable[Invariant], symmetric: bool, progress: Progress
) -> None:
    """Prove that all rotations fix invariants that the Cliffords are known to fix."""
    proved: set[str] = set()
    for each in progress(invariants, desc="verifying rotations"):
        try:
            for row in each.form.rows:
                if row not in proved:
                    verify_row(row)
                    proved.add(row)
            if each.summands != summands_of(each.form, symmetric):
                raise VerificationError("the summands are not those of its diagram")
            if each.polynomial is not None:
                require_unturned(dict(each.polynomial.terms), each.form.n)
        except VerificationError as error:
            raise VerificationError(f"{each.label}: {error}") from None


def verify_rank(
    invariants: Iterable[Invariant], symmetric: bool, progress: Progress
) -> None:
    """Prove that invariants are independent, from their coefficients on the forms."""
    blocks = defaultdict(list)
    for each in invariants:
        blocks[each.form.r, block_of(each.form.rows, symmetric=symmetric)].append(each)
    for block in progress(blocks.values(), desc="ranks"):
        pivots = independent([{form: c for c, form in k.summands} for k in block])
        if dependent := set(range(len(block))).difference(pivots):
            label = block[min(dependent)].label
            raise VerificationError(f"{label}: it depends on earlier invariants")
