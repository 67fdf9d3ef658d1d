import pytest

from generator.estimates import resampling


@pytest.fixture
def few_resamples(monkeypatch):
    """For tests that make many estimates, and need no precise errors."""
    monkeypatch.setattr(resampling, "MOST_RESAMPLES", 32)
