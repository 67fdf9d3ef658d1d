"""The action of local Cliffords on unsigned Pauli strings: a 2 x 2 matrix per qubit.

Over GF(2), six of the sixteen matrices are invertible. They permute X, Y and Z, and
come from gates. The other ten come from no gate. They are admitted because "this map
takes one group into another" is then a linear condition.
"""

from dataclasses import dataclass

from generator.states.group import Group, digits, low_bits


@dataclass(frozen=True)
class LocalMap:
    """A linear map of each qubit's digits, held as the images of X...X and of Y...Y.

    >>> hadamard = LocalMap(1, x=3, y=2)
    >>> hadamard.images(), hadamard @ hadamard == LocalMap.identity(1)
    ([(0, 3, 2, 1)], True)
    """

    n: int
    x: int
    y: int

    @staticmethod
    def identity(n: int) -> "LocalMap":
        return LocalMap(n, low_bits(n), 2 * low_bits(n))

    def __call__(self, word: int) -> int:
        # Z is the product of X and Y. Times 3, a digit's low bit covers the digit.
        low = low_bits(self.n)
        with_x, with_y = 3 * (word & low), 3 * ((word >> 1) & low)
        return (self.x & with_x) ^ (self.y & with_y)

    def __add__(self, other: "LocalMap") -> "LocalMap":
        return LocalMap(self.n, self.x ^ other.x, self.y ^ other.y)

    def __matmul__(self, other: "LocalMap") -> "LocalMap":
        """Return the map that applies ``other`` first and then this one."""
        return LocalMap(self.n, self(other.x), self(other.y))

    def idempotent(self) -> "LocalMap":
        """Return the sixth power, a projection that is I where this is invertible."""
        cube = self @ self @ self
        return cube @ cube

    def is_invertible_on(self, qubit: int) -> bool:
        x, y = ((word >> 2 * (self.n - 1 - qubit)) & 3 for word in (self.x, self.y))
        return 0 != x != y != 0

    def image_of(self, group: Group) -> Group:
        return Group.span(self.n, map(self, group.basis))

    def images(self) -> list[tuple[int, int, int, int]]:
        """Return, for each qubit, the images of the digits 0 to 3."""
        xs, ys = (map(int, digits(word, self.n)) for word in (self.x, self.y))
        return [(0, x, y, x ^ y) for x, y in zip(xs, ys)]
