"""The log names each stage and each choice, and does not grow with the input."""

import logging

import pytest

import generator
from generator import LimitError
from generator.equivalence import comparison
from generator.errors import TooCostlyError

BELL, PRODUCT = ["XX", "ZZ"], ["ZI", "IZ"]


@pytest.fixture
def logged(caplog):
    def run(function, *arguments, **options):
        caplog.clear()
        with caplog.at_level(logging.INFO, "generator"):
            function(*arguments, **options)
        return "\n".join(caplog.messages)

    return run


def test_the_main_job_logs_its_stages_in_order(logged, tmp_path):
    log = logged(generator.generate, 1, 2, out=tmp_path, formats="python")
    stages = "listing expanding verifying factoring composing reading writing"
    places = list(map(log.index, stages.split()))
    assert places == sorted(places)
    assert "invariants: 2, monomials: 4" in log  # x_I^2, and x_X^2 + x_Y^2 + x_Z^2
    assert "back lc_n1_r2.py exactly" in logged(generator.check, tmp_path.iterdir())


def test_a_choice_comes_with_its_reason(logged, tmp_path, monkeypatch):
    large = "/".join(["1122"] * 6)  # 6^6 / 2 monomials
    log = logged(generator.build_basis, select=[large])
    assert "23,328; keeping them as compact sums, as that is over 20,000" in log
    assert "sums, as asked" in logged(generator.build_basis, 1, 2, form="compact")
    monkeypatch.setattr("generator.promises.EXACT_MONOMIALS", 3)
    log = logged(generator.generate, 1, 2, out=tmp_path, formats="python,json")
    assert ".py at a random point" in log and ".json exactly" in log


def test_formats_and_routes(logged):
    assert "as an edge list" in logged(generator.as_state, "0-1 1-2")
    assert "GF(2)" in logged(generator.compare, BELL, PRODUCT)
    assert "dense" in logged(generator.compare, BELL, [0.6, 0, 0, 0.8])
    assert "canonical form" in logged(generator.classify, [BELL], permute=True)


def test_loops_do_not_flood(logged):
    few, many = (logged(generator.classify, ["XX,ZZ", "ZI,IZ"] * k) for k in (1, 20))
    assert many == few.replace("2 of the 2", "40 of the 40")
    assert len(logged(generator.census, 4, degrees=True).splitlines()) < 8


def test_only_a_costly_method_gives_way(logged, monkeypatch):
    def failing(error):
        def find_operation(*arguments, **options):
            raise error("too long")

        monkeypatch.setattr(comparison, "find_operation", find_operation)

    failing(TooCostlyError)
    log = logged(generator.compare, BELL, PRODUCT)
    assert "gave up the search for gates: too long" in log
    failing(LimitError)
    for permute in (False, True):
        with pytest.raises(LimitError, match=r"^too long$"):
            generator.compare(BELL, PRODUCT, permute=permute)
