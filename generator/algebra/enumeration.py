"""List the forms of the basis in ascending order, building each one row by row.

The basis has one invariant for each class of forms that is not zero (Theorem 5 of the
paper, with the sign of ``forms``). Without its last row, a canonical form is still
canonical. So extending canonical prefixes meets each class exactly once, in ascending
order, and no list of the classes seen is needed.

A *prefix* is the first few rows of a form. Its equal columns make a *block*, and an
*automorphism* is a permutation of the blocks that relabellings of the rows can undo.
The next row must be sorted within each block, and no automorphism, with any
relabelling, may turn it into a smaller row. That depends only on the block sizes and
the automorphisms, so the possible rows are found once for all prefixes that share
these. A last row is dropped if it leaves an automorphism of sign -1, since the
invariant is then zero.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, groupby
from typing import NamedTuple

from generator.algebra.canonical import sign_if_symmetric_least
from generator.algebra.degrees import spell_degrees
from generator.algebra.forms import RELABELLINGS, is_odd, relabel
from generator.log import explain

_CACHED_ROWS = 500_000
_ALL = tuple(range(len(RELABELLINGS)))

_Labels = Callable[[int, int], Iterator[str]]  # from n and r
_Split = tuple[str, ...]  # a row, as one sorted piece of digits for each block
_Match = tuple[tuple[int, ...], int, int]  # block order, relabelling, sign


class _Prefix(NamedTuple):
    sizes: tuple[int, ...]
    automorphisms: frozenset[tuple[tuple[int, ...], int]]  # block order, sign


@lru_cache(maxsize=1 << 16)
def _relabelled(piece: str) -> tuple[str, ...]:
    return tuple("".join(sorted(relabel(piece, which))) for which in _ALL)


@lru_cache(maxsize=1 << 10)
def _pieces(
    size: int, tied: tuple[int, ...], parity: int | None
) -> list[tuple[str, int, tuple[int, ...]]]:
    """Return the ways to fill one block of a row with digits, in ascending order.

    ``tied`` lists the relabellings that leave the row's earlier blocks unchanged, and
    none of them may make the filling smaller. Each filling comes with the XOR of its
    digits, which must equal ``parity`` if that is given, and with the tied relabellings
    that leave it unchanged too.
    """
    sources = [[RELABELLINGS[k][0].index(digit) for digit in "123"] for k in tied]
    pieces = []
    for zeros in range(size, -1, -1):
        for ones in range(size - zeros, -1, -1):
            for twos in range(size - zeros - ones, -1, -1):
                counts = (zeros, ones, twos, size - zeros - ones - twos)
                xor = ones % 2 ^ twos % 2 * 2 ^ counts[3] % 2 * 3
                if parity is not None and xor != parity:
                    continue
                images = [
                    (zeros, counts[a], counts[b], counts[c]) for a, b, c in sources
                ]
                if max(images) == counts:
                    text = "".join(d * count for d, count in zip("0123", counts))
                    ties = tuple(k for k, im in zip(tied, images) if im == counts)
                    pieces.append((text, xor, ties))
    return pieces


def _splits(
    sizes: tuple[int, ...],
    head: _Split = (),
    xor: int = 0,
    tied: tuple[int, ...] = _ALL,
) -> Iterator[_Split]:
    """Yield the rows whose digits XOR to 0 and that no relabelling makes smaller."""
    if len(sizes) == 1:
        for text, _, _ in _pieces(sizes[0], tied, xor):
            yield (*head, text)
    else:
        for text, part, ties in _pieces(sizes[0], tied, None):
            yield from _splits(sizes[1:], (*head, text), xor ^ part, ties)


def _matches(prefix: _Prefix, split: _Split) -> list[_Match] | None:
    """Return the symmetries that fix a next row, or None if one makes it smaller."""
    odd = is_odd("".join(split))
    target = list(split)
    matches = []
    for which, variant in enumerate(zip(*map(_relabelled, split))):
        for order, sign in prefix.automorphisms:
            if variant[order[0]] > split[0]:
                continue
            image = [variant[block] for block in order]
            if image < target:
                return None
            if image == target:
                flip = RELABELLINGS[which][1] if odd else 1
                matches.append((order, which, sign * flip))
    return matches


def _extend(split: _Split, matches: list[_Match]) -> _Prefix:
    blocks = [(b, d) for b, piece in enumerate(split) for d in "0123" if d in piece]
    place = {block: k for k, block in enumerate(blocks)}
    automorphisms = frozenset(
        (
            tuple(
                place[order[b], "0123"[RELABELLINGS[which][0].index(d)]]
                for b, d in blocks
            ),
            sign,
        )
        for order, which, sign in matches
    )
    return _Prefix(tuple(split[b].count(d) for b, d in blocks), automorphisms)


class _Extensions:
    """The rows that may follow each prefix, in a cache of bounded size."""

    def __init__(self) -> None:
        self._inner: dict[_Prefix, list[tuple[str, _Prefix]]] = {}
        self._last: dict[_Prefix, list[str]] = {}
        self._shared: dict[_Prefix, _Prefix] = {}
        self._rows = 0

    def _make_room(self, rows: int) -> None:
        self._rows += rows
        if self._rows > _CACHED_ROWS:
            self._inner, self._last, self._shared = {}, {}, {}
            self._rows = rows

    def inner(self, prefix: _Prefix) -> list[tuple[str, _Prefix]]:
        if prefix not in self._inner:
            rows = []
            for split in _splits(prefix.sizes):
                if matches := _matches(prefix, split):
                    longer = _extend(split, matches)
                    longer = self._shared.setdefault(longer, longer)
                    rows.append(("".join(split), longer))
            self._make_room(len(rows))
            self._inner[prefix] = rows
        return self._inner[prefix]

    def last(self, prefix: _Prefix) -> list[str]:
        """Return the possible last rows: those with no automorphism of sign -1."""
        if prefix not in self._last:
            rows = [
                "".join(split)
                for split in _splits(prefix.sizes)
                if (matches := _matches(prefix, split))
                and all(sign > 0 for _, _, sign in matches)
            ]
            self._make_room(len(rows))
            self._last[prefix] = rows
        return self._last[prefix]


def _batches(n: int, r: int, keep: Callable[[str], bool]) -> Iterator[list[str]]:
    """Yield the labels in lists that share all rows but the last.

    A prefix is extended only if ``keep`` is true of its label.
    """
    extensions = _Extensions()
    stack = [("", _Prefix((r,), frozenset({((0,), 1)})))]
    while stack:
        head, prefix = stack.pop()
        if len(head) == (n - 1) * (r + 1):
            yield [head + row for row in extensions.last(prefix)]
        else:
            stack += [
                (f"{head}{row}/", longer)
                for row, longer in reversed(extensions.inner(prefix))
                if keep(head + row)
            ]


def _symmetric_sign(label: str) -> int | None:
    return sign_if_symmetric_least(tuple(label.split("/")))


def _by_rows(n: int, r: int) -> Iterator[str]:
    return chain.from_iterable(_batches(n, r, lambda _: True))


def _by_weights(n: int, r: int) -> Iterator[str]:
    zeros, weights = "0" * r, range(n + 1 if r == 2 else 1)
    return ("/".join([zeros] * (n - w) + ["11"] * w) for w in weights)


def _by_row_counts(n: int, r: int) -> Iterator[str]:
    from generator.algebra.orbit_counts import symmetric_labels

    return symmetric_labels(n, r)


def _by_least_rows(n: int, r: int) -> Iterator[str]:
    # The first rows of a least label are least among their own permutations too.
    batches = _batches(n, r, lambda head: _symmetric_sign(head) is not None)
    return filter(_symmetric_sign, chain.from_iterable(batches))


def _method(n: int, r: int, symmetric: bool) -> tuple[_Labels, str]:
    """Return the function that lists one degree, and its description for the log."""
    if not symmetric:
        return _by_rows, "a qubit at a time, keeping the least form of each class"
    if r <= 2:  # a search is slow at large n
        return _by_weights, "by weight, which alone matters up to degree 2"
    # Past degree 5 the columns have too many orders to try them all. On up to four
    # qubits, the search below is over before NumPy could be imported.
    if r <= 5 and n > 4:
        return _by_row_counts, "by counting the rows of each kind, as the kinds are few"
    return _by_least_rows, "a qubit at a time, dropping those that a permutation lowers"


def form_labels(n: int, degrees: Sequence[int], symmetric: bool) -> Iterator[str]:
    """Stream the labels of some degrees, by degree and then ascending."""
    methods = {each: _method(n, each, symmetric) for each in degrees}
    for (_, how), run in groupby(degrees, methods.__getitem__):
        explain(f"listing the forms of degree {spell_degrees(list(run))} {how}")
    return chain.from_iterable(how(n, each) for each, (how, _) in methods.items())
