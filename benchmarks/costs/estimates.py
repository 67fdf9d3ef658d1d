"""Estimates from measurements, each large enough to take the fewest resamples."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.costs import Case, estimated
from generator import enumerate_forms, estimate, measurements
from generator.costs import estimates as costs
from generator.estimates.plan import Plan, size_of
from generator.estimates.readout import outcome_values
from generator.estimates.shapes import shape_of
from generator.states.measured import merged
from generator.values.routes import dense_terms


def cases() -> Iterator[Case]:
    rng = np.random.default_rng(0)
    for n, r, shots in ((8, 2, 500_000), (5, 3, 20_000), (3, 5, 5000), (2, 8, 5000)):
        data = measurements(
            bits=rng.integers(2, size=(shots, n)),
            recipes=rng.integers(3, size=(shots, n)),
        )
        _, *forms = enumerate_forms(n, r)  # the first is the identity
        plan = Plan(list(map(shape_of, forms)), outcome_values(None, n))
        _, cost = size_of(plan, len(merged(data, plan.used)[0].counts))
        name, work = f"Estimate, degree {r} on {n} qubits", partial(estimate, data, r)
        yield name, estimated(cost, work)
        if r > 2:
            rough = costs.roughly(dense_terms(n, r), r)
            yield f"{name}, before the plan", estimated(rough, work)
