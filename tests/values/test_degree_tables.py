"""A whole degree at once gives what the definition gives form by form."""

from math import prod

import numpy as np
import pytest

from generator import enumerate_labels
from generator.equivalence.witnesses.dense_pair import dense_degree_is_quick
from generator.values.degree_tables import DegreeTable
from tests import oracles

SIZES = [(1, 9), (2, 4), (2, 6), (2, 7), (3, 2), (3, 5), (4, 3), (4, 4), (5, 3)]


@pytest.mark.parametrize("symmetric", [False, True])
@pytest.mark.parametrize(("n", "r"), SIZES)
def test_values_against_the_definition(rng, n, r, symmetric):
    table, x = DegreeTable(n, r, symmetric), rng.normal(size=4**n)
    assert table.labels == list(enumerate_labels(n, r, symmetric=symmetric))
    values, sizes = table.values(x), table.values(np.abs(x), signed=False)
    for k in rng.permutation(len(values))[: 3 if symmetric and n > 3 else 12]:
        label = table.labels[k]
        terms = (oracles.symmetric_terms if symmetric else oracles.terms)(label)
        products = [c * prod(x[list(monomial)]) for monomial, c in terms.items()]
        assert values[k] == pytest.approx(sum(products)), label
        assert sizes[k] == pytest.approx(sum(map(abs, products))), label


def test_the_whole_degrees_are_those_of_the_manual():
    highest = [
        max(r for r in range(2, 13) if dense_degree_is_quick(n, r))
        for n in range(1, 13)
    ]
    assert highest == [12, 12, 6, 5, 4, 3, 3, 2, 2, 2, 2, 2]
