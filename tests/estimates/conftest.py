import pytest

from generator.costs import estimates as costs


@pytest.fixture
def few_resamples(monkeypatch):
    """For tests that make many estimates, and need no precise errors."""
    monkeypatch.setattr(costs, "MOST_RESAMPLES", 32)
