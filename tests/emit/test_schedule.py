"""``evaluate``: its operations, its rounding, and each route through it."""

import ctypes
import os
import re
import subprocess
import sys
from fractions import Fraction
from math import prod

import numpy as np
import pytest

from generator import LimitError, build_basis, generate, render, verify
from tests import oracles
from tests.emit.running import expected, library, pointer

THE_21 = {"n": 2, "r": "1-9", "unitary": True, "fundamental": True}


def counted(function, size):
    """The additions and multiplications that a function really does."""
    done = []

    class Number:
        def __add__(self, other):
            done.append(other)
            return self

        __sub__ = __mul__ = __rmul__ = __add__

        def __neg__(self):
            return self

    function([Number()] * size)
    return len(done)


@pytest.mark.exhaustive
@pytest.mark.parametrize(
    ("options", "most"),
    [
        ({"n": 3, "r": 4}, 5800),
        ({"n": 2, "r": 6}, 1750),
        (THE_21, 370),
        # FORM 4.3 at its level O2 takes one more than these, on the whole set.
        ({"n": 3, "r": 3}, 1182),
        ({"n": 2, "r": 5, "bare": True}, 874),
        ({"n": 3, "r": 4, "symmetric": True}, 8270),
    ],
    ids=str,
)
def test_the_operations_and_the_rounding(tmp_path, load, rng, options, most):
    made = generate(**options, formats="python", out=tmp_path)
    module, n = load(made.paths[0]), made.basis.n
    assert counted(module.evaluate, 4**n) <= most
    # Every coordinate of a state is at most 1, and these have many near that.
    for psi in (oracles.random_vector(rng, n), np.ones(2**n) / 2 ** (n / 2)):
        x = oracles.coordinates(oracles.projector(psi)).tolist()
        exact = [
            sum(c * prod(Fraction(x[k]) for k in m) for m, c in each.polynomial.terms)
            for each in made.basis
        ]
        assert max(abs(a - b) for a, b in zip(module.evaluate(x), exact)) < 2e-13


def test_the_search_can_be_turned_off_and_on(cli, tmp_path, load):
    counts = {}
    for k, flags in enumerate(["-q", "--no-optimize", "--form compact --optimize"]):
        assert (
            cli(f"--n 2 --r 5 --format python --out . --name m{k} {flags}").status == 0
        )
        counts[flags] = counted(load(tmp_path / f"m{k}.py").evaluate, 16)
    assert counts["-q"] < 0.7 * counts["--no-optimize"]
    assert counts["--form compact --optimize"] <= counts["-q"] + 2


def test_past_its_limit_the_search_is_refused():
    verified = verify(build_basis(select=["/".join(["1122"] * 9)]))
    with pytest.raises(LimitError, match=r"2,000,000 monomials.*no_limit"):
        render(verified, optimize=True)


def test_a_polynomial_is_written_twice_only_to_save_work(root):
    text = (root / "generated" / "lc_n3_r3.py").read_text()
    assert "x_XXX" not in text[text.index("\nLABELS") :]
    verified = verify(build_basis(3, 3))
    assert "SCHEDULE" not in render(verified, formats="c", bare=True)["lc_n3_r3.c"]


def test_the_bytes_do_not_depend_on_hashing(tmp_path, root):
    texts = set()
    for seed in "12":
        command = [sys.executable, "-m", "generator", "--n", "2", "--r", "5", "-q"]
        environment = {**os.environ, "PYTHONHASHSEED": seed, "PYTHONPATH": str(root)}
        paths = subprocess.check_output(command, cwd=tmp_path, env=environment).split()
        texts.add(b"".join((tmp_path / k.decode()).read_bytes() for k in paths))
    assert len(texts) == 1


FEW = ["1122/0000/0000/1212/0000/0000", "1122/0000/0000/1122/0000/0000"]
ROUTES = {
    "forms": {"n": 3, "r": "1-3"},
    "searched": {"n": 2, "r": "4-5"},
    "compact": {"n": 2, "r": 5, "form": "compact", "optimize": True},
    "symmetric": {"n": 2, "r": 5, "symmetric": True},
    "bare": {"n": 2, "r": 5, "bare": True},
    "diagrams": {"n": 3, "r": 3, "unitary": True},
    "compact diagrams": {**THE_21, "r": "1-6", "form": "compact", "optimize": True},
    "few coordinates": {"select": FEW},
    "few and bare": {"select": FEW, "bare": True},
    "twins": {
        "select": ["0011/1122", "1100/2211", "1122/0011", "0011/1212"],
        "bare": True,
    },
}


@pytest.mark.exhaustive
@pytest.mark.parametrize("large", [False, True])
@pytest.mark.parametrize("route", ROUTES)
def test_each_route_is_exact(tmp_path, load, need, rng, monkeypatch, route, large):
    if large:
        monkeypatch.setattr("generator.lowering.plan.WHOLE_MONOMIALS", 0)
        monkeypatch.setattr("generator.lowering.plan._ROUTINE_OPERATIONS", 200)
    made = generate(**ROUTES[route], name="lc", formats="python,c", out=tmp_path)
    basis, module = made.basis, load(made.paths[0])
    x = rng.integers(-5, 6, size=(11, 4**basis.n))
    values = [expected(basis, each) for each in x]
    thirds = module.evaluate([Fraction(int(k), 3) for k in x[0]])
    assert [v * 3**each.form.r for v, each in zip(thirds, basis)] == values[0]
    assert np.transpose(module.evaluate(x.T)).tolist() == values

    need("gcc")
    x = x.astype(float)
    for flags in (["-O1", "-march=native"], ["-DLC_NO_VECTORS"], []):
        c, out = library(made.paths[2], "gcc", *flags), np.zeros((11, len(basis)))
        c.lc_evaluate(pointer(x), pointer(out))
        assert out[0].tolist() == values[0]
        if "bare" not in ROUTES[route]:
            c.lc_evaluate_batch(ctypes.c_size_t(11), pointer(x), pointer(out))
            assert out.tolist() == values


@pytest.mark.parametrize("ending", ["py", "c"])
def test_the_fixed_text_is_one_section_at_the_end(root, ending):
    fixed = set()
    for name in ("lc_n2_r4", "lc_n2_r1to6_fundamental"):
        text = (root / "generated" / f"{name}.{ending}").read_text()
        _, after = text.split("Fixed text, to the end of the file")
        fixed.add(re.sub(r"\s+", " ", re.sub(name, "", after, flags=re.IGNORECASE)))
    assert len(fixed) == 1


@pytest.mark.parametrize("form", ["expanded", "compact"])
def test_every_name_in_c_has_the_prefix(tmp_path, need, form):
    need("gcc")
    generate(2, 4, unitary=True, form=form, name="lu", formats="c", out=tmp_path)
    text = "".join((tmp_path / name).read_text() for name in ("lu.c", "lu.h"))
    assert all(
        k.startswith("LU_") for k in re.findall(r"#(?:define|undef) (\w+)", text)
    )
    own = "".join(f"#define {k} 1e-12\n" for k in ("EPS", "EACH", "TENSOR", "CONTRACT"))
    (tmp_path / "one.c").write_text(f'{own}#include "lu.c"\ndouble lu_eps = EPS;\n')
    subprocess.run(["gcc", "-Werror", "-c", "one.c"], cwd=tmp_path, check=True)
    symbols = subprocess.check_output(
        ["nm", "--defined-only", "one.o"], cwd=tmp_path, text=True
    )
    # A static local of a function has a number after its name.
    assert all(
        k.lstrip("_").startswith("lu_") or "." in k for k in symbols.split()[2::3]
    )


def test_a_sum_of_squares_is_never_minus_zero(root, load):
    module = load(root / "generated" / "lc_n2_r4.py")
    values = module.invariants([1.0, 0.0, 0.0, 0.0])
    assert {str(value) for value in values.values()} == {"0.0", "1.0"}


def test_c_that_cannot_hold_a_schedule_says_so(cli, monkeypatch):
    monkeypatch.setattr("generator.lowering.plan.WHOLE_MONOMIALS", 0)
    result = cli("--n 6 --r 2 --form compact --optimize --format c -q")
    assert result.status == 0 and "gets no schedule" in result.err
