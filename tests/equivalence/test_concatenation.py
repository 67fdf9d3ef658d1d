"""--permute on concatenated codes."""

import logging
from math import factorial

import pytest

from generator import classify, compare, symmetries
from generator.equivalence.stabilizer import stages
from generator.errors import TooCostlyError
from tests import oracles
from tests.equivalence.families import (
    BARE,
    FIVE,
    FOUR,
    STEANE,
    concatenated,
    reed_muller,
    tower,
)

# The five-qubit and Steane codes have groups of orders 360 and 1008, and each allows
# all six logical gates. That leaves 60 and 168 for each block, times the outer group.
ORDERS = {
    "Steane in Steane": (tower(STEANE, STEANE), 1008 * 168**7),
    "five in Steane": (tower(STEANE, FIVE), 1008 * 60**7),
    "Steane in five": (tower(FIVE, STEANE), 360 * 168**5),
    "three levels": (tower(FIVE, FIVE, FIVE), 360 * 60**30),
    # The outer group is 3-transitive, so two unlike qubits leave a twentieth of it.
    "unlike blocks": (
        concatenated(FIVE, [FIVE, BARE, STEANE, STEANE, STEANE]),
        360 // 20 * 60 * 168**3,
    ),
    # The [[15,1,3]] code has GL(4, 2) and 2**5 local gates, of which half act as the
    # logical S. So the Steane code keeps its 168 permutations, and two of its gates.
    "two logical gates": (
        tower(STEANE, reed_muller(4, 1, 2, punctured=True)),
        2 * 168 * (2**4 * 20_160) ** 7,
    ),
    # No outer stabilizer of weight 12 is listed: those of weight 2 have the same group.
    "GHZ": (tower(oracles.ghz(12), STEANE), 2**11 * factorial(12) * 168**12),
}


@pytest.mark.parametrize("name", ORDERS)
def test_orders(rng, name):
    code, order = ORDERS[name]
    group = symmetries(oracles.shuffled(rng, code, dense=True), permute=True)
    assert (group.order, group.complete) == (order, True)


def test_inner_codes_are_used_even_if_the_group_can_be_listed(rng, caplog):
    code = oracles.shuffled(rng, tower(FOUR, FIVE), dense=True)
    with caplog.at_level(logging.INFO, "generator"):
        assert symmetries(code, permute=True).order == 144 * 60**4
    assert "outer code" in caplog.text


def test_copies_and_near_copies(rng):
    """Three qubits of the Steane code are on a line of the Fano plane, or are not."""
    checks = [[q for q in range(7) if word[q] == "X"] for word in STEANE]
    line = set(range(7)) - set(next(filter(None, checks)))
    triangle = [*sorted(line)[:2], min(set(range(7)) - line)]
    codes = [
        concatenated(STEANE, [FIVE if q in chosen else STEANE for q in range(7)])
        for chosen in (line, triangle, line, triangle)
    ]
    codes = [oracles.shuffled(rng, code, dense=True) for code in codes]
    assert classify(codes, permute=True) == [[0, 2], [1, 3]]
    assert compare(codes[0], codes[2], permute=True)


def test_inner_codes_with_only_cyclic_logical_gates(rng):
    """Such a code has a handedness, so it matters if one block is mirrored.

    The inner group has order 42, or 14 for each logical gate. Of the five-qubit code's
    360 symmetries, half have only cyclic gates, and a fifth of those fix a given qubit.
    """
    inner = ["ZYXYYIY", "IXIIYXX", "ZIYIZYI", "ZZZIXYZ", "IZXXZXX", "XZIYIZI"]
    mirrored = [
        word[0].translate(str.maketrans("XZ", "ZX")) + word[1:] for word in FIVE
    ]
    codes = [
        oracles.shuffled(rng, tower(outer, inner), dense=True)
        for outer in (FIVE, mirrored, FIVE)
    ]
    orders = [symmetries(code, permute=True).order for code in codes[:2]]
    assert orders == [180 * 14**5, 36 * 14**5]
    assert classify(codes, permute=True) == [[0, 2], [1]]


def random_concatenation(rng):
    """On at most 16 qubits, with inner codes of one or two logical qubits."""
    choices = [FIVE, FOUR, BARE, oracles.random_code(rng, 5, 4, depth=30)]
    choices += [oracles.random_code(rng, 5, 3, depth=30), ["XXXX", "ZZZZ", "XYZI"]]
    inners = [choices[k] for k in rng.integers(len(choices), size=3)]
    n = sum(len(c[0].lstrip("+-")) - len(c) if c else 1 for c in inners)
    outer = oracles.random_code(rng, n, n - int(rng.integers(2)))
    return concatenated(outer, inners)


def test_small_codes_against_their_whole_groups(rng, monkeypatch, caplog):
    """The other route lists every stabilizer, and hands the graph to bliss."""
    codes = [random_concatenation(rng) for _ in range(30)]
    orders = [symmetries(code, permute=True).order for code in codes]
    codes += [oracles.shuffled(rng, code, dense=True) for code in codes]
    classes = classify(codes, permute=True)
    monkeypatch.setattr("generator.equivalence.stabilizer.parts.MAX_LISTED", 0)
    monkeypatch.setattr(
        "generator.equivalence.stabilizer.blocks.MAX_LISTED_IN_BLOCK", 4
    )
    with caplog.at_level(logging.INFO, "generator"):
        assert [symmetries(c, permute=True).order for c in codes[30:]] == orders
    assert ",2]]" in caplog.text and ",1]]" in caplog.text
    assert classify(codes, permute=True) == classes


def test_an_outer_code_out_of_reach_leaves_the_plain_search(rng, monkeypatch):
    def refuse(*_):
        raise TooCostlyError("refused")

    monkeypatch.setattr(stages, "outer_code", refuse)
    monkeypatch.setattr("generator.equivalence.stabilizer.parts.MAX_LISTED", 0)
    code = tower(oracles.ghz(3), FIVE)
    a, b = (oracles.shuffled(rng, code, dense=True) for _ in range(2))
    group = symmetries(a, permute=True)
    assert (group.order, group.complete) == (24 * 60**3, True)
    assert compare(a, b, permute=True)
