"""Logical operators of a code."""

from dataclasses import dataclass

from generator.states.group import eliminate
from generator.states.stabilizer import StabilizerState

_X_BITS, _Z_BITS = str.maketrans("IXYZ", "0110"), str.maketrans("IXYZ", "0011")


@dataclass(frozen=True)
class Logicals:
    """A signed word for the X and for the Z of each logical qubit."""

    x: tuple[str, ...]
    z: tuple[str, ...]


def _vector(letters: str) -> int:
    """The X bits and then the Z bits, in which a CSS code keeps the two apart."""
    return int(letters.translate(_X_BITS) + letters.translate(_Z_BITS), 2)


def _swapped(vector: int, n: int) -> int:
    return vector >> n | vector % (1 << n) << n


def _spelt(vector: int, n: int) -> str:
    text = f"{vector:0{2 * n}b}"
    return "+" + "".join("IZXY"[int(x + z, 2)] for x, z in zip(text[:n], text[n:]))


def logical_basis(code: StabilizerState) -> Logicals:
    """A basis that depends on the code alone, and for a CSS code is CSS too."""
    n = code.n
    rows, _ = eliminate((_vector(each[1:]), 0) for each in code.generators)
    checks = [vector for vector, _ in rows.values()]
    texts = [f"{_swapped(vector, n):0{2 * n}b}"[::-1] for vector in checks]
    columns = map("".join, zip(*texts)) if texts else ["0"] * 2 * n
    _, commuting = eliminate((int(c, 2), 1 << k) for k, c in enumerate(columns))
    whole, _ = eliminate((vector, 0) for vector in [*checks, *commuting])
    left = [whole[top][0] for top in sorted(whole.keys() - rows.keys(), reverse=True)]
    pairs = []
    while left:
        x = left.pop(0)
        against_x = _swapped(x, n)
        z = left.pop(
            next(k for k, v in enumerate(left) if (v & against_x).bit_count() % 2)
        )
        against_z = _swapped(z, n)
        left = [
            v
            ^ x * ((v & against_z).bit_count() % 2)
            ^ z * ((v & against_x).bit_count() % 2)
            for v in left
        ]
        pairs.append((_spelt(x, n), _spelt(z, n)))
    return Logicals(tuple(x for x, _ in pairs), tuple(z for _, z in pairs))
