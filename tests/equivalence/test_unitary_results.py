"""How a verdict under local unitaries is held, shown and printed."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import expm

from generator import InputError, Witness, compare
from tests import oracles

PLUS, TURNED = np.array([[1, 1], [1, np.exp(1j * np.pi / 4)]]) / 2**0.5
IDENTITY = np.eye(3)


def saved(**states):
    for name, state in states.items():
        np.save(name, state)


def test_json_can_be_replayed(cli, rng):
    rho = oracles.random_density(rng, 2)
    sigma = oracles.conjugate(oracles.random_local_unitary(rng, 2), rho)
    saved(a=rho, b=sigma)
    run = cli("compare a.npy b.npy --unitary --json")
    data = json.loads(run.out)
    assert (run.status, data["gates"], data["permutation"]) == (0, None, [0, 1])
    unitaries = np.array(data["unitaries"]) @ [1, 1j]
    assert np.abs(oracles.conjugate(oracles.kron(unitaries), rho) - sigma).max() < 1e-14
    ours, theirs = (oracles.coordinates(k).reshape(4, 4)[1:, 1:] for k in (rho, sigma))
    first, second = np.array(data["rotations"])
    assert np.abs(first @ ours @ second.T - theirs).max() < 1e-14


def test_the_axis_the_angle_and_the_matrix_in_text(cli, rng):
    a, b = (oracles.random_vector(rng, 1) for _ in range(2))
    saved(a=a, b=b)
    table = cli("compare a.npy b.npy --unitary").out.partition("angle  U")[2]
    *axis, angle = map(float, re.findall(r"-?\d\.\d+", table)[:4])
    shown = np.reshape([complex(k) for k in table.split() if k.endswith("j")], (2, 2))
    generator = sum(m * oracles.PAULIS[letter] for m, letter in zip(axis, "XYZ"))
    assert np.allclose(expm(-0.5j * angle * generator), shown, atol=1e-5)
    assert abs(np.vdot(b, shown @ a)) == pytest.approx(1, abs=1e-5)


def test_statuses_notes_and_circuits(cli):
    saved(a=PLUS, b=TURNED, zero=[1, 0], mixed=np.eye(2) / 2)
    assert "--unitary" in cli("compare a.npy b.npy").err
    assert "--unitary" not in cli("compare a.npy mixed.npy").err
    run = cli("compare a.npy mixed.npy --unitary")
    assert run.status == 1 and "The invariant aa is 1 on the first" in run.out
    run = cli("compare a.npy b.npy --unitary --stim")
    assert (run.status, run.out) == (2, "") and "not by Clifford gates" in run.err
    assert cli("compare a.npy zero.npy --unitary --stim").out.startswith("H 0")


def test_a_plain_no_claims_no_more_than_it_proves(cli):
    # A rotation brings these within 0.001, though degree 2 rules out Clifford gates.
    across = sum(oracles.PAULIS[letter] for letter in "XYZ") * 0.301
    along = oracles.PAULIS["Z"] * 0.3 * 3**0.5
    saved(a=(np.eye(2) + along) / 2, b=(np.eye(2) + across) / 2)
    run = cli("compare a.npy b.npy --tol 0.0011")
    assert "invariant 11 " in run.out and "rules out" not in run.out
    assert cli("compare a.npy b.npy --tol 0.0011 --unitary").status == 0
    assert "rules out" in cli("compare a.npy b.npy --tol 0.0009").out


def test_in_a_notebook():
    shown = compare(PLUS, TURNED, unitary=True)._repr_latex_()
    assert (
        "0.9239 -0.3827i" in shown and "0.7854 about (0.0000, 0.0000, 1.0000)" in shown
    )
    assert "u^{" in compare(PLUS, np.eye(2) / 2, unitary=True)._repr_latex_()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"rotations": None}, "together"),
        ({"unitaries": [[[1, 0], [0]]]}, "2 x 2"),
        ({"rotations": [1j * IDENTITY]}, "3 x 3"),
        ({"rotations": [np.nan * IDENTITY]}, "size 1"),
        ({"unitaries": [np.eye(2) / 2]}, "unitary matrices"),
        ({"rotations": [IDENTITY]}, "what the unitaries do"),
        ({"rotations": [-IDENTITY], "unitaries": [np.eye(2)]}, "what the unitaries"),
        ({"gates": ["S"]}, "what the gates do"),
        ({"permutation": None}, "each qubit"),
        ({"equivalent": False, "permutation": None, "distance": None}, "no rotations"),
    ],
)
def test_false_certificates(change, message):
    result = compare(PLUS, TURNED, unitary=True)
    assert replace(result) == result and hash(replace(result)) == hash(result)
    with pytest.raises(InputError, match=message):
        replace(result, **change)


def test_a_diagram_as_a_witness():
    assert Witness("aabb/abab", 4, (0, 1), False, True).label == "aabb/abab"
    with pytest.raises(InputError, match="is zero"):
        Witness("000/aaa", 3, (0, 1), False, True)


def test_the_theorem_is_printed_beside_the_witness(cli, tmp_path):
    (tmp_path / "a").write_text("XXX,ZZI,IZZ")
    (tmp_path / "b").write_text("ZII,IZI,IIZ")
    run = cli("compare a b --unitary")
    assert "(Claudet and Perdrix, arXiv:2502.06566).\nThe invariant" in run.out
    data = json.loads(cli("compare a b --unitary --json").out)
    assert data["witness"]["degree"] == 2 and "19 qubits" in data["reason"]
