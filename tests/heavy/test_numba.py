"""Bare files under Numba, which the extra ``gradients`` installs."""

import numba
import numpy as np

from generator import generate
from tests import oracles


def test_njit_takes_the_functions_as_they_are(tmp_path, load, rng):
    made = generate(2, "1-3", bare=True, formats="python", out=tmp_path)
    lc = load(made.paths[0])
    evaluate, named = numba.njit(lc.evaluate), numba.njit(lc.p_123_123)
    for x in (
        np.array(lc.pauli_coordinates(oracles.random_density(rng, 2))),
        rng.integers(-9999, 9999, size=16, dtype=np.int32),
    ):
        values = [oracles.value(label, x.tolist()) for label in lc.LABELS]
        assert np.allclose(evaluate(x), values) and np.isclose(named(x), values[-1])
