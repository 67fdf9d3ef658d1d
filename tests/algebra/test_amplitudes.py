"""Invariants as polynomials in the amplitudes, against their values on vectors."""

import numpy as np
import pytest
import sympy

from generator import InputError, LimitError, expand
from tests import oracles, unitary_oracles


@pytest.mark.parametrize(
    "label", ["0", "111112223", "11/11", "011/101/123", "0123/1023", "0aaa/a0aa/abab"]
)
def test_amplitudes(rng, label):
    n = label.count("/") + 1
    psi = [1, 1j] @ rng.integers(-3, 4, (2, 2**n))
    x = np.rint(oracles.coordinates(oracles.projector(psi))).astype(int).astype(object)
    numbers = [int(k.real) + sympy.I * int(k.imag) for k in psi]
    values = dict(zip(sympy.symbols(f"psi_0:{2**n}"), numbers))
    found = expand(label).to_sympy(variables="psi").xreplace(values)
    assert sympy.expand(found) == unitary_oracles.label_at(label, x[None])[0]


def test_amplitudes_that_are_too_many():
    with pytest.raises(LimitError, match="degree 6 on three qubits"):
        expand("/".join(["1122"] * 5)).to_sympy(variables="psi")
    with pytest.raises(InputError, match="'x', 'rho' or 'psi'"):
        expand("11").to_sympy(variables="phi")
