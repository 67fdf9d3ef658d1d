"""Each limit of the manual, from both sides.

Work that would be slow is stopped as soon as it starts. Where even that is slow, the
limit is checked against the manual, and then lowered to the size of a small case.
"""

from functools import partial
from importlib import import_module

import numpy as np
import pytest
import stim

from generator import (
    LimitError,
    as_state,
    build_basis,
    canonicalise,
    compare,
    dimension,
    evaluate,
    fundamental_forms,
    molien_series,
    pauli_symbols,
    read_state,
)
from tests import oracles


class StartedError(Exception):
    pass


def stop(*arguments, **options):
    raise StartedError


def accepted(work):
    try:
        work()
    except StartedError:
        return True
    except LimitError:
        return False
    return True


def zeros(n, k):
    return as_state([f"Z{i}" for i in range(k)], qubits=n)


@pytest.mark.parametrize(
    ("largest", "work"),
    [
        (15, lambda n: build_basis(select=["/".join(["00"] * n)])),
        (128, lambda r: build_basis(select=["0" * r])),
        (5, lambda n: molien_series(n, progress=stop)),
        (2, lambda n: molien_series(n, unitary=True, progress=stop)),
        (8, pauli_symbols),
        (12, lambda n: as_state(np.eye(1, 2**n)[0])),
        (1024, lambda n: zeros(n, 1)),
        (
            10_000_000,
            lambda k: as_state(stim.Circuit(f"REPEAT {k} {{\nX 0\n}}")),
        ),
    ],
)
def test_sizes(largest, work):
    assert accepted(lambda: work(largest)) and not accepted(lambda: work(largest + 1))


@pytest.mark.parametrize(
    ("largest", "command"),
    [
        (10_000, "list --r 1 --n {}"),
        (128, "list --n 1 --r {}"),
    ],
)
def test_commands(cli, largest, command):
    assert [cli(command.format(largest + k)).status for k in (0, 1)] == [0, 2]


def test_counting_far_on_either_side_of_its_limit():
    # Degree 40 has 37,338 partitions, and degree 80 has over 15 million.
    assert accepted(lambda: dimension(2, 40, unitary=True, progress=stop))
    assert not accepted(lambda: dimension(2, 80, unitary=True, progress=stop))


def test_cells_and_labels(cli, monkeypatch):
    monkeypatch.setattr(
        "generator.algebra.rings.groups.form_labels", lambda *a, **k: iter([])
    )
    # Degree 2 has 2**n labels, and 2**39 < 10**12 < 2**40.
    assert [cli(f"list --n {n} --r 2").status for n in (39, 40)] == [0, 2]
    assert [cli(f"count --n 1-{n} --r 1-2").status for n in (5000, 5001)] == [0, 2]


@pytest.mark.parametrize(("r", "last"), [(2, 62), (3, 27), (4, 16), (5, 11), (6, 8)])
def test_a_whole_degree_on_stabilizers(monkeypatch, r, last):
    monkeypatch.setattr("generator.values.histogram.Histogram", stop)
    for n, factor in ((last, 1), (last + 1, 30)):
        k = max(k for k in range(n) if factor * (n + 8) * 2 ** (k * (r - 1)) <= 5e8)
        assert accepted(partial(evaluate, zeros(n, k), r, nonzero=True))
        with pytest.raises(LimitError):
            evaluate(zeros(n, k + 1), r, nonzero=True)


# Published dimensions, and counts that follow from the definitions: (3, 3) has 24 forms
# and 541 monomials, and 123/123 has 6 * 6 terms.
@pytest.mark.parametrize(
    ("name", "stated", "needed", "work"),
    [
        ("algebra.building.MAX_FORMS", "500,000", 24, lambda: build_basis(3, 3)),
        (
            "algebra.building.MAX_MONOMIALS",
            "2,000,000",
            541,
            lambda: build_basis(3, 3, form="expanded"),
        ),
        (
            "algebra.fundamental.MAX_FORMS",
            "60,000",
            24,
            lambda: fundamental_forms(3, 3),
        ),
        (
            "values.routes.MAX_FORMS",
            "500,000",
            24,
            lambda: evaluate([1] + [0] * 7, 3),
        ),
        (
            "values.routes.MAX_TERMS",
            "3 billion",
            36,
            lambda: evaluate([1, 0, 0, 0], select=["123/123"]),
        ),
        ("values.routes.MAX_VALUES", "5 million", 24, lambda: evaluate(["XXX"], 3)),
        (
            "values.limits.MAX_ROWS",
            "50 million",
            4,
            lambda: evaluate([1, 0, 0, 0], select=["00/11"], symmetric=True),
        ),
        ("readers.limits.MAX_BYTES", "300 MB", 5, lambda: read_state("bell")),
    ],
)
def test_amounts(monkeypatch, root, tmp_path, name, stated, needed, work):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bell").write_text("XX,ZZ")
    module, constant = f"generator.{name}".rsplit(".", 1)
    number, _, unit = stated.replace(",", "").partition(" ")
    scale = {"": 1, "MB": 10**6, "million": 10**6, "billion": 10**9}[unit]
    assert getattr(import_module(module), constant) == int(number) * scale
    assert stated in (root / "docs" / "commands.md").read_text("utf-8")
    for limit in (needed, needed - 1):
        monkeypatch.setattr(f"generator.{name}", limit)
        assert accepted(work) == (limit == needed)


@pytest.mark.parametrize(
    ("name", "work"),
    [
        ("algebra.fundamental.MAX_CUTS", lambda: fundamental_forms(2, 4)),
        ("algebra.fundamental.MAX_ENTRIES", lambda: fundamental_forms(2, 4)),
        ("algebra.dimensions.MAX_STEPS", lambda: dimension(2, 4)),
        ("algebra.dimensions.MAX_DIGITS", lambda: dimension(9, 4)),
        (
            "algebra.canonical.MAX_CANDIDATES",
            lambda: canonicalise("1122/1212/1221/0011", symmetric=True),
        ),
        ("costs.dense.SEARCH", lambda: compare([1, 0], [0, 1])),
        (
            "costs.codes.MAX_SIFTING",
            lambda: evaluate(oracles.ghz(30), select=["/".join(["123"] * 30)]),
        ),
    ],
)
def test_estimated_steps(monkeypatch, name, work):
    assert accepted(work)
    monkeypatch.setattr(f"generator.{name}", 0)
    monkeypatch.setattr("generator.equivalence.witnesses.search.MAX_DEGREE", 2)
    with pytest.raises(LimitError):
        work()


def test_show_prints_2000_monomials(cli):
    # A row 11 on each of n qubits gives 3**n monomials: 729, then 2,187.
    shown = ["left out" not in cli("show", "/".join(["11"] * n)).out for n in (6, 7)]
    assert shown == [True, False]
