"""The warning for outcomes that depend on the settings of other qubits."""

from generator.estimates.bit_order import signalling
from generator.states.measured import Measurements
from tests import oracles
from tests.estimates import simulation


def measured(counts):
    rows = [
        (["IXYZ".index(letter) for letter in setting], list(map(int, bits)), count)
        for setting, outcomes in counts.items()
        for bits, count in outcomes.items()
    ]
    return Measurements(*zip(*rows))


def turned(data):
    return Measurements(data.bases, data.outcomes[:, ::-1], data.counts)


def warning(data, qubits=None, reversed_outcomes=False):
    qubits = range(data.n) if qubits is None else qubits
    return signalling(data, qubits, reversed_outcomes=reversed_outcomes)


def test_a_reversed_w_state_is_caught(rng):
    data = measured(simulation.sample(rng, simulation.table(oracles.w_state(3)), 100))
    assert warning(data) is None
    assert "use reversed_outcomes=True" in warning(turned(data))
