"""Symmetries of codes that have many generators, each on a few qubits."""

import json
from dataclasses import asdict
from math import factorial

import networkx as nx
import pytest
import stim

from generator import VerificationError, as_state, symmetries
from generator.cli import symmetries as command
from generator.codes.logical import logical_basis
from generator.equivalence.operation import Operation
from generator.equivalence.stabilizer import local_moves
from generator.equivalence.stabilizer.encoding import Encoding
from tests import oracles


def reduced(words):
    tableau = stim.Tableau.from_stabilizers(words, allow_underconstrained=True)
    return tableau.to_stabilizers(canonicalize=True)


def test_twins_need_no_system_for_the_whole_code(rng, monkeypatch):
    monkeypatch.setattr("generator.equivalence.stabilizer.local_moves.SMALL_CODE", 0)
    monkeypatch.delattr("generator.equivalence.symmetry.matched_operation")
    tree = nx.star_graph(3)
    tree.add_edges_from([(1, 4), (1, 5), (1, 6), (2, 7), (7, 8)])
    for code in (oracles.graph_generators(tree), oracles.ghz(7)):
        code = oracles.scramble(rng, code, permute=True)
        words, group = list(map(stim.PauliString, code)), symmetries(code, permute=True)
        for each in group.generators:
            images = [word.after(each.to_stim()) for word in words]
            assert reduced(images) == reduced(words)
    assert group.order == 2**6 * factorial(7)


def test_qubits_that_are_no_twins_get_no_gates(monkeypatch):
    monkeypatch.setattr("generator.equivalence.stabilizer.local_moves.SMALL_CODE", 0)
    path = as_state(oracles.graph_generators(nx.path_graph(6))).group
    assert local_moves.nearby_gates(path, (0, 1, 3, 2, 4, 5)) is None
    assert local_moves.nearby_gates(path, (1, 0, 2, 3, 4, 5)) is not None


@pytest.mark.parametrize(
    "gates",
    [("SS", "", "", ""), ("H", "", "", ""), ("S", "S", "", "")],
    ids=["a sign", "a word outside", "a logical factor"],
)
def test_a_false_symmetry_is_caught(gates):
    code = as_state(["XXXX", "ZZZZ"])
    with pytest.raises(VerificationError):
        Encoding(code, logical_basis(code)).checked_action(Operation(gates, range(4)))


def test_json_is_refused_only_past_its_limit(cli, tmp_path, monkeypatch):
    (tmp_path / "code").write_text(
        "ZZZ"
    )  # 3 generators, each with 4 words of 2 letters
    expected = json.dumps(asdict(symmetries(["ZZZ"]))) + "\n"
    monkeypatch.setattr(command, "MAX_JSON_LETTERS", 24)
    assert cli("symmetries code --json").out == expected
    monkeypatch.setattr(command, "MAX_JSON_LETTERS", 23)
    refusal = cli("symmetries code --json")
    assert (refusal.status, refusal.out) == (
        2,
        "",
    ) and "leave out --json" in refusal.err
    assert cli("symmetries code --json --no-limit").out == expected
