"""The routes to selected forms, and the limits that they meet before any work."""

import logging
from math import comb, inf

import networkx as nx
import pytest

from generator import Form, LimitError, evaluate
from generator.codes.relabellings import count_relabellings
from generator.costs import codes as costs
from generator.costs.budget import Budget
from generator.values import histogram
from generator.values.spans import spanning_form
from tests import oracles


def padded(rows, n):
    return "/".join([*rows, *["0" * len(rows[0])] * (n - len(rows))])


@pytest.mark.parametrize("symmetric", [False, True])
def test_dependent_columns_against_matrices(rng, symmetric):
    lowered = 0
    for _ in range(40):
        n = int(rng.integers(2, 5))
        code = oracles.random_code(rng, n, int(rng.integers(1, n + 1)), depth=n)
        group = sorted(oracles.unsigned_group(code))
        numbers = [int("".join(map(str, word)), 4) for word in group]
        columns = rng.choice(numbers, int(rng.integers(3, 8))).tolist()
        last = 0
        for column in columns:
            last ^= column
        form = Form.from_columns([*columns, last], n)
        lowered += spanning_form(form).r < form.r
        x = oracles.coordinates(oracles.code_density(code))
        value = evaluate(code, select=[form], symmetric=symmetric)[form.label]
        assert value == round(oracles.value(form.label, x, symmetric)) != 0
    assert lowered > 30


def test_a_padded_label_costs_no_more_than_its_core():
    label = padded(["0000011", "0000101", "0000110"], 200)
    code = oracles.graph_generators(nx.disjoint_union_all([nx.star_graph(4)] * 40))
    assert evaluate(code, select=[label], symmetric=True) == {label: 40 * comb(5, 3)}


def test_a_wide_trellis_gives_way_to_the_list_of_words(rng, monkeypatch):
    monkeypatch.setattr("generator.codes.weights.QUICK_PATHS", 0)
    monkeypatch.setattr("generator.codes.weights.MAX_PATHS", 0)
    code = oracles.random_code(rng, 30, 8)
    weights = [30 - word.count(0) for word in oracles.unsigned_group(code)]
    values = evaluate(code, 2, symmetric=True)
    assert list(values.values()) == [weights.count(w) for w in range(31)]


def test_images_are_weighed_by_their_rows(monkeypatch):
    monkeypatch.setattr(histogram, "MAX_ENTRIES", 0)
    label = padded(["011", "011", "101"], 4)  # 12 images
    monkeypatch.setattr("generator.values.limits.MAX_ROWS", 48)
    assert evaluate(oracles.ghz(4), select=[label], symmetric=True) == {label: 0}
    monkeypatch.setattr("generator.values.limits.MAX_ROWS", 47)
    with pytest.raises(LimitError, match=r"48 rows.*no_limit=True"):
        evaluate(oracles.ghz(4), select=[label], symmetric=True)


def test_the_first_images_tell_what_all_would_take(monkeypatch):
    monkeypatch.setattr(histogram, "MAX_ENTRIES", 0)

    def priced(rows, group, budget):
        """Each system takes a quarter of what one may take."""
        budget.spend(costs.MAX_SIFTING / 4)
        return count_relabellings(rows, group, Budget(inf))

    monkeypatch.setattr("generator.values.selections.count_relabellings", priced)
    monkeypatch.setattr(costs, "MAX_IMAGE_SYSTEMS", 4 * costs.MAX_SIFTING)
    label = padded(["011", "101", "110"], 6)
    with pytest.raises(LimitError, match=r"its 20 images need about.*no_limit=True"):
        evaluate(oracles.ghz(6), select=[label], symmetric=True)
    values = evaluate(oracles.ghz(6), select=[label], symmetric=True, no_limit=True)
    assert values == {label: comb(6, 3)}


def test_the_histogram_takes_over_from_a_system_with_too_many_solutions(
    rng, monkeypatch, caplog
):
    monkeypatch.setattr(costs, "MAX_SIFTING", 1)
    caplog.set_level(logging.INFO, "generator")
    code, label = oracles.random_code(rng, 20, 16), "/".join(["11"] * 20)
    full = sum(0 not in word for word in oracles.unsigned_group(code))
    assert evaluate(code, select=[label]) == {label: full} and full
    assert "gave up linear systems" in caplog.text


def test_long_terms_count_for_more(rng):
    with pytest.raises(LimitError, match="no_limit=True"):
        evaluate(oracles.random_vector(rng, 11), select=["/".join(["12" * 200] * 11)])


def test_orders_of_the_rows_give_the_sum_of_the_images(rng):
    rho = oracles.random_density(rng, 3)
    x, values = oracles.coordinates(rho), evaluate(rho, 5, symmetric=True)
    expected = {label: oracles.value(label, x, symmetric=True) for label in values}
    assert len(values) == 264 and values == pytest.approx(expected, abs=1e-12)
