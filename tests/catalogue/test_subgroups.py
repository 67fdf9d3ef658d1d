"""Counts of subgroups, against a plain list of all their bases."""

from collections import Counter, defaultdict
from functools import cache
from itertools import permutations, product

import pytest

from generator import as_state
from generator.catalogue import degrees
from generator.catalogue.subgroups import LowWeightSubgroups, subgroup_counts
from generator.progress import silent
from tests import oracles


def class_sizes(code, size):
    """A class is known by the sums of basis words that vanish on each qubit."""
    patterns = defaultdict(set)
    for basis in permutations(oracles.unsigned_group(code), size):
        sums = []
        for picks in product((0, 1), repeat=size):
            total = [0] * len(basis[0])
            for pick, word in zip(picks, basis):
                total = [a ^ pick * b for a, b in zip(total, word)]
            sums.append(tuple(total))
        if len(set(sums)) == 2**size:
            kernels = (tuple(map(bool, qubit)) for qubit in zip(*sums))
            patterns[frozenset(sums)].add(tuple(sorted(kernels)))
    return sorted(Counter(map(frozenset, patterns.values())).values())


@pytest.mark.parametrize(("n", "k", "r"), [(5, 5, 3), (6, 4, 4), (4, 4, 4), (3, 2, 4)])
def test_counts_by_brute_force(rng, n, k, r):
    code = oracles.random_code(rng, n, k)
    group, other = (
        as_state(each).group for each in (code, oracles.scramble(rng, code, True))
    )
    expected = class_sizes(code, r - 1)
    assert sorted(subgroup_counts(group, r).values()) == expected
    assert subgroup_counts(other, r) == subgroup_counts(group, r)
    light = (LowWeightSubgroups(r, m).counts(group) for m in range(1, n + 1))
    assert sorted(count for each in light for count in each.values()) == expected


@pytest.mark.exhaustive
def test_two_states_of_eleven_qubits_need_degree_five(monkeypatch):
    """A separate count of all 2**33 triples of words found that degree 4 agrees."""
    # The search and the proof ask for the same counts, which take seconds.
    counts = cache(subgroup_counts)
    monkeypatch.setattr(degrees, "subgroup_counts", lambda group, r: counts(group, r))
    pair = [
        "XZZZIIIIIII ZXIIZIIIIZZ ZIXIIZIIIZZ ZIIXZZIIIII IZIZXIZZIIZ IIZZIXZIIZI "
        "IIIIZZXZIII IIIIZIZXZII IIIIIIIZXZZ IZZIIZIIZXI IZZIZIIIZIX",
        "XZIIZIZIIIZ ZXZZIIIIIII IZXZIIIIIZI IZZXIZIZZII ZIIIXZIIIZZ IIIZZXIIIZI "
        "ZIIIIIXZIZZ IIIZIIZXIZI IIIZIIIIXZZ IIZIZZZZZXI ZIIIZIZIZIX",
    ]
    found = degrees.symmetric_degree([tuple(code.split()) for code in pair], silent)
    assert found.degree == 5 and len(set(found.witness.values)) == 2
