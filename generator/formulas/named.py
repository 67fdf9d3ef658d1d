"""The built-in quantities of ``--quantity``, each defined by ordinary formulas."""

from collections.abc import Callable
from typing import NamedTuple

from generator.errors import InputError


class Named(NamedTuple):
    """One built-in quantity, which may give several values, each under its own key.

    ``formulas`` takes the number of qubits, and the qubits of the cut as text. It
    returns the formula of each key. ``derived`` lists further keys, whose values are
    not polynomials. ``qubits`` is the number of qubits that the quantity needs, or None
    for any number.
    """

    meaning: str
    source: str
    formulas: Callable[[int, str], dict[str, str]]
    derived: tuple[str, ...] = ()
    qubits: int | None = None


# Users often ask for these, but they are not polynomials. Each has a way out.
_NOT_POLYNOMIALS = {
    "negativity": "det_pt and pt_moments can show that it is above zero",
    "concurrence": "on a pure state of two qubits, its square is 4*det(rho(0))",
}


def refuse_non_polynomial(name: str) -> None:
    """Raise InputError for a well-known quantity that is not a polynomial."""
    if advice := _NOT_POLYNOMIALS.get(name.lower()):
        raise InputError(f"the {name.lower()} is not a polynomial; {advice}")


def _of_weight(weight: int, n: int, power: int) -> str:
    """Return the sum of x_w**power over the Pauli strings w of one weight."""
    name = "p" + f"_{'0' * power}" * (n - weight) + f"_{'1' * power}" * weight
    return f"sym({name})" if 0 < weight < n else name


def _magic(n: int, cut: str) -> dict[str, str]:
    fourths = " + ".join(_of_weight(k, n, 4) for k in range(n + 1))
    return {"stabilizer_purity": f"({fourths})/{2**n}"}


def _pt_moments(n: int, cut: str) -> dict[str, str]:
    p2, p3 = (f"tr(pt(rho, {cut})**{k})" for k in (2, 3))
    return {"pt_moment_2": p2, "pt_moment_3": p3, "p3_ppt": f"{p2}**2 - {p3}"}


_R = "rho(0, 1)*flip(rho(0, 1))"

NAMED = {
    "purity": Named(
        "Tr rho^2, which is 1 only for pure states",
        "Brydges and others, arXiv:1806.05747",
        lambda n, cut: {"purity": "tr(rho**2)"},
        derived=("renyi_entropy",),
    ),
    "magic": Named(
        "the sum of x_w^4 over 2^n, which gives the stabilizer Renyi entropy",
        "Leone, Oliviero and Hamma, arXiv:2106.12587",
        _magic,
        derived=("stabilizer_entropy",),
    ),
    "sectors": Named(
        "the sector lengths, which add up x_w^2 over the Pauli strings of each weight",
        "Wyderka and Guehne, arXiv:1905.06928",
        lambda n, cut: {f"sector_{k}": _of_weight(k, n, 2) for k in range(n + 1)},
    ),
    "moments": Named(
        "Tr rho^k for k from 2 to 4, which give the Renyi entropies",
        "Ekert and others, arXiv:quant-ph/0203016",
        lambda n, cut: {f"moment_{k}": f"tr(rho**{k})" for k in (2, 3, 4)},
    ),
    "pt_moments": Named(
        "the moments p2 and p3 of the partial transpose, and p2^2 - p3, which is "
        "positive only for entangled states",
        "Elben and others, arXiv:2007.06305",
        _pt_moments,
    ),
    "det_pt": Named(
        "the determinant of the partial transpose of two qubits, which is negative "
        "exactly for entangled states",
        "Augusiak, Demianowicz and Horodecki, arXiv:quant-ph/0604109",
        lambda n, cut: {"det_pt": f"det(pt(rho, {cut}))"},
        qubits=2,
    ),
    "tangle": Named(
        "the square of the three-tangle of a pure state, which is 1 on GHZ and 0 on W; "
        "on mixed states it is not the convex roof",
        "Coffman, Kundu and Wootters, arXiv:quant-ph/9907047",
        lambda n, cut: {"tangle_squared": f"8*(tr({_R})**2 - tr(({_R})**2))"},
        derived=("tangle",),
        qubits=3,
    ),
    "kempe": Named(
        "Kempe's invariant of three qubits, which on pure states is the same for any "
        "pair of them",
        "Kempe, arXiv:quant-ph/9902036",
        lambda n, cut: {"kempe": "tr(pt(rho(0, 1), 1)**3)"},
        qubits=3,
    ),
}
WITH_A_CUT = ("pt_moments", "det_pt")
# On states and on counts, these are sums of powers, which need no formula.
PURITIES = {
    "purity": ("purity", "renyi_entropy"),
    "magic": ("stabilizer_purity", "stabilizer_entropy"),
}
