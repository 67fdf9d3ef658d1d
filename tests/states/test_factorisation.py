"""The test for negative eigenvalues, which works a block at a time."""

import numpy as np
import pytest

from generator.states.matrices import _factorise
from tests import oracles


@pytest.mark.parametrize("block", [3, 4, 16])
def test_blocks_find_the_least_eigenvalue(rng, block):
    rho = oracles.random_density(rng, 4) - 0.01 * oracles.random_density(rng, 4)
    least = np.linalg.eigvalsh(rho)[0]
    _factorise(rho, -1.001 * least, block)
    with pytest.raises(np.linalg.LinAlgError):
        _factorise(rho, -0.999 * least, block)
