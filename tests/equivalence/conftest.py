import pytest

from generator.equivalence.witnesses import code_pair, dense_pair, search


@pytest.fixture
def no_whole_degrees(monkeypatch):
    """Return a function that keeps the search for a witness from whole degrees."""

    def forbid():
        for pair in (code_pair.CodePair, dense_pair.DensePair):
            monkeypatch.setattr(pair, "is_quick", lambda *_: False)

    return forbid


@pytest.fixture
def no_witness_search(monkeypatch, no_whole_degrees):
    """Put every method of the search for a witness out of reach."""
    no_whole_degrees()
    monkeypatch.setattr("generator.costs.witnesses.SEARCH", 1)
    monkeypatch.setattr(search, "enumerator_in_reach", lambda _: False)
