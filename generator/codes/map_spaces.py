"""Spaces of local maps, such as all those that take some Pauli strings into a group.

Each qubit's map has four unknown bits, and each string gives linear equations in them.
That is the system of Van den Nest, Dehaene and De Moor, "An efficient algorithm to
recognize local Clifford equivalence of graph states" (arXiv:quant-ph/0405023).
``relabellings`` looks for its invertible solutions.

A point of a space has one hexadecimal digit for each qubit, qubit 0 first. Its low two
bits are the image of X, and its high two the image of Y. Where the strings have only
one letter on a qubit, only that letter's image matters, and it is kept in the low bits.
"""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import xor

from generator.algebra.forms import rows_of
from generator.codes.local_maps import LocalMap
from generator.states.gf2 import Affine, kernel
from generator.states.group import Group, digits, low_bits

_ALL_LETTERS = "123"
_FEW_COLUMNS = 32
_X_IMAGES, _Y_IMAGES = (
    {ord(f"{k:x}"): str((k >> shift) & 3) for k in range(16)} for shift in (0, 2)
)


def _rank(row: str) -> int:
    """Return the dimension of the span of a row's digits: 0, 1 or 2."""
    return min(2, len(set(row) - {"0"}))


def _local_map(point: int, n: int) -> LocalMap:
    text = f"{point:0{n}x}"
    return LocalMap(n, *(int(text.translate(t), 4) for t in (_X_IMAGES, _Y_IMAGES)))


@dataclass(frozen=True)
class MapSpace:
    """An affine space of local maps. Those of qubit i act on the digits of row i."""

    rows: Sequence[str]
    points: Affine

    @cached_property
    def ranks(self) -> list[int]:
        """For each qubit, the number of images that a point holds: 0, 1 or 2."""
        return list(map(_rank, self.rows))

    def map_at(self, point: int) -> LocalMap:
        """Return the ``LocalMap`` that a point of the space stands for.

        On a qubit whose row has only one letter, the map swaps it with its image.
        """
        n = len(self.rows)
        held = _local_map(point, n)
        if min(self.ranks) == 2:
            return held
        x = y = 0
        for row, rank, images in zip(self.rows, self.ranks, held.images()):
            order = list(images)
            if rank < 2:
                order, letter, image = [0, 1, 2, 3], int(max(row, default=0)), images[1]
                order[letter], order[image] = image, letter
            x, y = 4 * x + order[1], 4 * y + order[2]
        return LocalMap(n, x, y)


def _solutions(rows: Sequence[str], ranks: Sequence[int], group: Group) -> Affine:
    n = group.n
    # While solving, the images of X and of Y are two words side by side.
    basis = [
        bit << (2 * (n - 1 - qubit) + 2 * n * half)
        for qubit in range(n)
        for half in range(ranks[qubit])
        for bit in (1, 2)
    ]
    plain = [
        row if rank == 2 else row.replace("2", "1").replace("3", "1")
        for row, rank in zip(rows, ranks)
    ]
    low = low_bits(n)
    columns = list(dict.fromkeys(int("".join(column), 4) for column in zip(*plain)))
    if len(columns) > _FEW_COLUMNS:
        # Sums of many columns say nothing new, but shrink the basis much sooner.
        chance = random.Random(0)
        some = (chance.sample(columns, len(columns) // 2) for _ in range(8))
        columns = [reduce(xor, each) for each in some] + columns
    for column in columns:
        # As in calling a LocalMap, but with the masks made once for the whole basis.
        with_x, with_y = 3 * (column & low), 3 * ((column >> 1) & low)
        images = (((v & with_x) ^ ((v >> 2 * n) & with_y), v) for v in basis)
        basis = kernel((word and group.reduce(word), v) for word, v in images)
    halves = (divmod(v, 4**n) for v in basis)
    return Affine(
        0, [int(digits(x, n), 16) | (int(digits(y, n), 16) << 2) for y, x in halves]
    )


def maps_into(rows: Sequence[str], group: Group) -> MapSpace:
    """Return the maps, invertible or not, that put all columns of rows in a group."""
    return MapSpace(rows, _solutions(rows, list(map(_rank, rows)), group))


def maps_keeping(group: Group) -> MapSpace:
    """Return the space of local maps that take a group into itself.

    Each map is defined on all three letters, even where the group lacks some.
    """
    points = _solutions(rows_of(group.basis, group.n), [2] * group.n, group)
    return MapSpace([_ALL_LETTERS] * group.n, points)


def maps_undoing(group: Group, moves: dict[int, int]) -> MapSpace | None:
    """Return the local maps that restore a group after some qubits are permuted.

    ``moves`` takes each of those qubits to its new place. The maps act on those qubits
    alone, in the order of ``moves``. Return None if there is no such map.
    """
    n, size = group.n, len(moves)
    # The image of a word's part on these qubits must equal that part, up to the group.
    parts = [list(map(int, digits(w, size))) for w in group.on(list(moves)).basis]

    def residues(words: Sequence[int]) -> int:
        return sum(group.reduce(word) << (2 * n * k) for k, word in enumerate(words))

    def at(qubit: int, digit: int) -> int:
        return digit << 2 * (n - 1 - qubit)

    units = {bit: _local_map(bit, 1) for bit in (1, 2, 4, 8)}
    unknowns = [
        (
            residues([at(place, unit(part[j])) for part in parts]),
            bit << 4 * (size - 1 - j),
        )
        for j, place in enumerate(moves.values())
        for bit, unit in units.items()
    ]
    target = residues([sum(map(at, moves, part)) for part in parts])
    points = Affine.preimage(target, unknowns)
    return points and MapSpace([_ALL_LETTERS] * size, points)
