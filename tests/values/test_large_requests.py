"""Whole degrees whose answer is regular, however large the group or the basis."""

from itertools import islice

import pytest

from generator import enumerate_labels, evaluate
from generator.algebra import enumeration, orbit_counts
from tests import oracles


@pytest.mark.parametrize("symmetric", [False, True])
def test_degree_one_lists_no_group(symmetric):
    trace = "/".join("0" * 70)
    assert evaluate(oracles.ghz(70), 1, symmetric=symmetric) == {trace: 1}
    assert evaluate(oracles.ghz(70), select=[trace], symmetric=symmetric) == {trace: 1}


@pytest.mark.parametrize(("n", "r"), [(1, 5), (3, 3), (9, 3), (5, 4), (3, 5)])
def test_counts_of_orbits_give_the_labels_of_the_search(monkeypatch, n, r):
    monkeypatch.setattr(enumeration, "_by_row_counts", enumeration._by_least_rows)
    monkeypatch.setattr(orbit_counts, "_BLOCK", 7)
    searched = list(enumerate_labels(n, r, symmetric=True))
    assert list(orbit_counts.symmetric_labels(n, r)) == searched


def test_symmetric_degree_three_on_many_qubits():
    values = evaluate(["X" * 30, "Z" * 30], 3, symmetric=True)
    assert {label: value for label, value in values.items() if value} == {
        "/".join([row] * 30): v for row, v in (("000", 1), ("011", 3), ("123", -6))
    }


def test_counts_past_one_byte():
    short = ["000/" * 292 + label for label in enumerate_labels(8, 3, symmetric=True)]
    assert list(islice(enumerate_labels(300, 3, symmetric=True), len(short))) == short
