"""Count the local unitary invariants in enough degrees to determine their series.

Rotations about Z multiply the coordinates by z**w, where the weight w has -1, 0, 0 or 1
for each qubit. By the Molien-Weyl formula, the series is the constant term in z of

    prod over qubits (1 - z_i)  /  prod over weights (1 - t z**w).

So d(n, r) is a signed sum, over v in {0, 1}**n, of the number of monomials of degree r
and weight -v. The exponents of those with weight 0 are the integer points of rP, where

    P = {m >= 0 : sum m_w = 1, sum m_w w = 0}.

Any other v is itself the weight of a coordinate. Multiplying by that coordinate gives
the integer points of (r + 1)P that lie off one face. By Ehrhart's theorem, d(n, r) is
therefore a quasi-polynomial for every r >= 0. Its degree is at most 4**n - n - 1, the
dimension of P, and any common denominator of the vertices of P is a period.

By Cramer's rule, a vertex's denominator divides n! times the volume of a simplex of
weights. That is at most 4 for one or two qubits, so 12 is a period. The series is then
a polynomial of degree below 12 (4**n - n), over (1 - t**12)**(4**n - n), and that many
coefficients determine it. Nothing is fitted.

On pure states the same holds with pairs of monomials, one in the amplitudes and one in
their conjugates. Then P has the dimension 2 (2**n - 1) - n, and up to three qubits the
volumes divide 12 again.
"""

from itertools import product
from typing import Any

MAX_UNITARY_QUBITS = 2
MAX_PURE_QUBITS = 3
MAX_PURE_DEGREE = 200  # the sums of squares stay far below 2**63
PERIOD = 12


def _divide(series: list[Any], weights: tuple[int, ...]) -> None:
    """Divide a series in t, of polynomials in z, by each 1 - t z**w."""
    from flint import fmpz_poly

    for weight in weights:
        power = fmpz_poly([0, 1]) ** weight
        for r in range(1, len(series)):
            series[r] += power * series[r - 1]


def unitary_dimensions(n: int, count: int) -> list[int]:
    """Return the dimensions of the degrees below ``count``, for one or two qubits.

    >>> unitary_dimensions(2, 7)
    [1, 1, 4, 6, 16, 23, 52]
    """
    from flint import fmpz_poly

    # The weights on the qubits before the last. Each is raised by 1, to keep the powers
    # of z positive, so the constant term of degree r stands at z**r.
    weights = {1: (1,), 2: (0, 1, 1, 2)}[n]
    monomials = [fmpz_poly(int(r == 0)) for r in range(count)]
    _divide(monomials, weights)
    # On the last qubit, factors of weight -1 match those of weight 1, or are one more.
    series = [
        (-1) ** r * monomials[r // 2] * monomials[r - r // 2] for r in range(count)
    ]
    _divide(series, 2 * weights)  # its factors of weight 0 are free
    return [int(term[r] - term[r + 1]) for r, term in enumerate(series)]


def pure_unitary_dimensions(n: int, count: int) -> list[int]:
    """Return the dimensions on pure states, of the degrees below ``count``.

    The polynomials of degree r in the amplitudes fall into multiplets, each with a spin
    for each qubit. An invariant pairs one of them with the conjugate of another of the
    same spins. So the dimension is the sum of the squares of the multiplicities.

    >>> pure_unitary_dimensions(3, 7)
    [1, 1, 4, 5, 12, 15, 30]
    """
    import numpy as np

    # An entry counts the monomials with so many ones on each qubit, less those with one
    # fewer. Up to r/2 ones, that is the multiplicity of a spin.
    size = count // 2 + 2
    start = np.zeros((size,) * n, dtype=np.int64)
    kets = list(product((0, 1), repeat=n))
    for ket in kets:
        start[ket] = (-1) ** sum(ket)
    tables = [start] * len(kets)  # each takes the amplitudes up to one more ket
    dimensions = []
    for r in range(count):
        dimensions.append(int(np.square(tables[-1][(slice(r // 2 + 1),) * n]).sum()))
        total = np.zeros_like(start)
        for k, ket in enumerate(kets):
            raised = tuple(slice(bit, None) for bit in ket)
            total[raised] += tables[k][tuple(slice(size - bit) for bit in ket)]
            tables[k] = total.copy()
    return dimensions
