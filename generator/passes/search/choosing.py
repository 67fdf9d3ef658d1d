"""Choose a way to compute each piece, so that the total cost is low.

The module ``catalogue`` defines pieces and ways. A *user* of a piece is another piece
whose way reads it. The first choice divides the cost of each piece among the number of
users that it is likely to have. Then each piece in use is taken out and put back in its
cheapest way, given the rest. A few rounds of this correct the guessed numbers of users.
Logic circuits are mapped to gates by the same method: A. Mishchenko, S. Chatterjee and
R. Brayton, "Improvements to technology mapping for LUT-based FPGAs", IEEE Trans. CAD
(2007), cited from memory.
"""

from collections import Counter
from math import isqrt
from operator import attrgetter

from generator.passes.search.catalogue import Piece, Way

_ROUNDS = 4
_SWEEPS = 2
_UNIT = 1024  # shares are whole numbers of 1/1024, so every machine chooses alike


class _Choice:
    """A way for each piece, and the number of users that each piece then has."""

    def __init__(self, pieces: list[Piece], likely_users: dict[Piece, int]) -> None:
        self.ways: dict[Piece, Way] = {}
        self.users = dict.fromkeys(pieces, 0)
        shares: dict[Piece, int] = {}
        for piece in pieces:
            ways = list(piece.ways.values())
            costs = [
                _UNIT * way.operations + sum(map(shares.__getitem__, way.operands))
                for way in ways
            ]
            self.ways[piece] = ways[costs.index(min(costs))]
            shares[piece] = min(costs) * _UNIT // likely_users[piece]

    def use(self, way: Way) -> int:
        """Use a way, and return the operations that this adds."""
        added, users = way.operations, self.users
        for operand in way.operands:
            users[operand] += 1
            if users[operand] == 1:
                added += self.use(self.ways[operand])
        return added

    def drop(self, way: Way) -> int:
        """Stop using a way, and return the operations that this saves."""
        saved, users = way.operations, self.users
        for operand in way.operands:
            users[operand] -= 1
            if users[operand] == 0:
                saved += self.drop(self.ways[operand])
        return saved

    def improve(self, piece: Piece) -> int:
        """Give a piece in use its cheapest way, and return the operations saved."""
        least = before = self.drop(self.ways[piece])
        for way in piece.ways.values():
            if way.operations < least:
                self.use(way)
                if (cost := self.drop(way)) < least:
                    least, self.ways[piece] = cost, way
        return before - self.use(self.ways[piece])


def choose(wanted: list[Piece]) -> dict[Piece, Way]:
    """Return a way for each wanted piece, and for all that those ways read."""
    possible_users, pieces = Counter(wanted), list(wanted)
    for piece in pieces:
        for operand in dict.fromkeys(k for way in piece.ways for k in way):
            pieces += [operand] * (operand not in possible_users)
            possible_users[operand] += 1
    pieces.sort(key=attrgetter("order"))
    likely_users = {k: isqrt(possible_users[k] * _UNIT**2) for k in pieces}
    results = []
    for _ in range(_ROUNDS):
        choice, total = _Choice(pieces, likely_users), 0
        for piece in wanted:
            choice.users[piece] += 1
            total += choice.use(choice.ways[piece])
        for piece in pieces * _SWEEPS:
            if choice.users[piece]:
                total -= choice.improve(piece)
        results.append((total, choice.ways))
        for piece, users in choice.users.items():
            likely_users[piece] = (likely_users[piece] + _UNIT * max(users, 1)) // 2
    return min(results, key=lambda result: result[0])[1]
