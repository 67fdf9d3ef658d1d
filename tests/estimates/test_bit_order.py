"""The warning for outcomes that depend on the settings of other qubits."""

import re
from itertools import product
from math import comb, exp, log, prod

import numpy as np
import pytest

from generator.estimates.bit_order import signalling
from generator.estimates.bit_order_bounds import outlier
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


def sampled(rng, state, shots=100, settings=None, readout=None):
    table = simulation.table(state, settings, readout)
    return measured(simulation.sample(rng, table, shots))


def noise(rng, n, shots):
    """The bases and outcomes of shadows of the maximally mixed state."""
    return rng.integers(1, 4, (shots, n)), rng.integers(0, 2, (shots, n))


def one_check(rng, n, support, shots):
    """Shadows of the state whose only stabilizer is Z on the support."""
    bases, outcomes = noise(rng, n, shots)
    fits = (bases[:, support] == 3).all(axis=1)
    outcomes[fits, support[0]] = outcomes[fits][:, support[1:]].sum(axis=1) % 2
    return Measurements(bases, outcomes, np.ones(shots, dtype=int))


def biased(counts, letter_of, qubit, every=2):
    """A share of a qubit's 1s read as 0, when the qubit ``letter_of`` is in X."""
    changed = {setting: dict(outcomes) for setting, outcomes in counts.items()}
    for setting, outcomes in counts.items():
        for bits, count in outcomes.items():
            if setting[letter_of] == "X" and bits[qubit] == "1":
                read = bits[:qubit] + "0" + bits[qubit + 1 :]
                changed[setting][bits] -= count // every
                changed[setting][read] = changed[setting].get(read, 0) + count // every
    return changed


STATES = {
    "product": lambda rng: np.kron([1, 0], oracles.random_vector(rng, 1)),
    "w": lambda rng: oracles.w_state(3),
    "mixed": lambda rng: oracles.random_density(rng, 3),
    "ghz": lambda rng: oracles.code_density(oracles.ghz(3)),
    "cluster": lambda rng: oracles.code_density(["XZII", "ZXZI", "IZXZ", "IIZX"]),
    "bell pairs": lambda rng: np.kron([1, 0, 0, 1], [1, 0, 0, 1]) / 2,
    "weight 3": lambda rng: oracles.code_density(["XYZI"]),
}


@pytest.mark.parametrize("name", STATES)
def test_reversal_is_caught_at_100_shots_a_setting(rng, name):
    data = sampled(rng, STATES[name](rng))
    assert warning(data) is None
    assert warning(turned(data)).endswith("use `reversed_outcomes=True`")


@pytest.mark.parametrize(
    "n, support, used",
    [
        (7, [0, 1, 2, 3], [3]),  # a small file is searched whole
        (30, [20], [3, 12]),  # and a large one qubit by qubit
        (100, [3, 40, 77], [77, 3, 40]),
        (12, [9, 10], [1, 2]),  # reversal would pass this check off as theirs
        (11, [4, 5, 6, 7], [4, 5, 6, 7]),
        (10, [0, 1, 2, 3, 4], range(5)),
        (9, [0, 1, 2, 5], range(7)),
    ],
)
def test_reversal_is_caught_in_shadows_of_one_check(rng, n, support, used):
    data = turned(one_check(rng, n, support, 60 * 3 ** len(support)))
    assert warning(data, used).endswith("use `reversed_outcomes=True`")


def test_adjacent_qubits_are_tried_when_many_are_in_use(rng, monkeypatch):
    monkeypatch.setattr("generator.estimates.bit_order.MAX_CHOICES", 1)
    data = turned(one_check(rng, 10, [2, 3, 4], 2000))
    assert "reversed_outcomes" in warning(data, range(7))


def test_the_warning_says_what_depends_on_what_and_how_strongly():
    # Qubit 0 is +1 in Z nine times in ten. All else is a fair coin.
    fair = dict.fromkeys(["00", "01", "10", "11"], 25)
    up = {"00": 45, "01": 45, "10": 5, "11": 5}
    counts = {s: up if s[0] == "Z" else fair for s in simulation.all_settings(2)}
    # Three strata of 300 shots, each with 110 of -1, of which 10 are in 100 with Z.
    variance = 3 * 100 * 200 * 110 * 190 / (300**2 * 299)
    assert round((110 - 30) / variance**0.5) == 12
    assert warning(turned(measured(counts))) == (
        "the outcomes of qubit 1 depend on the setting of qubit 0: they average "
        "+0.80 when it is Z and +0.00 otherwise, 12 standard errors apart. The "
        "outcomes seem to run in the opposite order to the settings. Choose "
        "`endian=` for the order of the settings alone, and use "
        "`reversed_outcomes=True`"
    )
    text = warning(turned(measured(counts)), reversed_outcomes=True)
    assert text.endswith("drop `reversed_outcomes=True`")


def test_the_warning_names_the_settings_of_a_product(rng):
    text = warning(turned(sampled(rng, oracles.code_density(["-XYZI"]))))
    assert text.startswith(
        "the outcomes of qubits 1, 2 and 3 depend on the setting of qubit 0: with "
        "qubits 1 and 2 in YZ, their product averages -1.00 when it is X and "
    )


def test_crosstalk_is_not_put_down_to_the_order(rng):
    counts = simulation.sample(rng, simulation.table(np.eye(8) / 8), 400)
    text = warning(measured(biased(counts, letter_of=1, qubit=0)))
    assert text.startswith("the outcomes of qubit 0 depend on the setting of qubit 1")
    assert "drift" in text and "reversed" not in text and "order" not in text


def test_crosstalk_counts_only_on_the_qubits_in_use(rng):
    bases, outcomes = noise(rng, 100, 1000)
    outcomes[bases[:, 41] == 1, 40] = 0
    data = Measurements(bases, outcomes, np.ones(1000, dtype=int))
    assert "qubit 40 depend on the setting of qubit 41" in warning(data, [3, 40])
    assert "drift" in warning(data, [40])  # though reversal would move it out of use
    assert warning(data, [3]) is None


def test_drift_in_one_setting_is_found_in_a_product(rng):
    counts = simulation.sample(rng, simulation.table(np.eye(16) / 16), 60)
    counts["XZYY"] = {
        bits: 8 for bits in simulation.all_outcomes(4) if bits[0] == bits[1]
    }
    text = warning(measured(counts))
    assert "qubits 0 and 1 depend on the settings of qubits 2 and 3" in text
    assert "in XZ, their product averages +1.00 when those are YY" in text
    assert "drift" in text


def test_reversal_with_slight_crosstalk_points_to_the_order(rng):
    counts = simulation.sample(rng, simulation.table(oracles.w_state(3)), 10**5)
    text = warning(turned(measured(biased(counts, letter_of=1, qubit=0, every=30))))
    assert "Check the bit order" in text and "reversed_outcomes" not in text


def test_a_small_difference_is_printed_with_enough_digits():
    shots = 2 * 10**14
    counts = {
        "ZX": {"00": shots + shots // 10**5, "10": shots - shots // 10**5},
        "ZZ": {"00": shots, "10": shots},
    }
    means = re.findall(r"[+-]0\.\d+", warning(measured(counts)))
    assert sorted(map(float, means)) == [0, 1e-5]


def test_neither_order_nor_repeats_of_rows_matter(rng):
    data = turned(sampled(rng, oracles.code_density(oracles.ghz(3))))
    rows = rng.permutation(np.repeat(np.arange(len(data.counts)), data.counts))
    shots = Measurements(data.bases[rows], data.outcomes[rows], np.ones_like(rows))
    assert warning(shots, [2, 0, 1]) == warning(data) is not None


def test_reversals_that_leave_no_trace_are_not_reported(rng):
    assert warning(turned(sampled(rng, np.array([1, 0, 0, 1]) / 2**0.5))) is None
    state = oracles.random_vector(rng, 3)
    assert warning(turned(sampled(rng, state, 10**6, ["XXX", "YYY", "ZZZ"]))) is None


def test_honest_data_pass(rng):
    for n in (1, 2, 2, 3, 3):
        zero = np.eye(2**n)[0]
        stabilizer = oracles.code_density(oracles.random_code(rng, n, n))
        for state in (zero, stabilizer, oracles.random_density(rng, n)):
            readout = [tuple(10 ** rng.uniform(-5, -1, 2)) for _ in range(n)]
            table = simulation.table(state, readout=readout)
            unequal = (10 ** rng.uniform(0, 6, len(table))).astype(int)
            some = unequal * (rng.permutation(len(table)) % 3 > 0)
            for shots in (1, 5, 10**6, unequal, some):
                assert warning(measured(simulation.sample(rng, table, shots))) is None


def test_settings_that_go_together_are_no_dependence(rng):
    # Qubit 2 is mostly in Z when qubit 0 is, so its setting does predict that outcome.
    settings, shots = ["ZXZ", "ZXX", "XXZ", "XXX"], [5000, 50, 50, 5000]
    assert warning(sampled(rng, np.eye(8)[0], shots, settings)) is None


@pytest.mark.parametrize(
    "strata",  # the sizes of two groups, and the odd shots in both together
    [
        [(20, 20, 20)],
        [(3, 1000, 4)],
        [(30, 900, 465)],
        [(1, 1, 1)] * 7,
        [(4, 9, 3), (2, 50, 49), (6, 3, 5), (1, 0, 1)],
    ],
)
def test_the_surprise_bounds_the_exact_chance_closely(strata):
    first, second, odd_shots = np.array(strata).T
    ranges = [range(max(0, k - b), min(a, k) + 1) for a, b, k in strata]
    results = []
    for drawn in product(*ranges):
        odd = np.stack([drawn, odd_shots - drawn], axis=1).astype(float)[None]
        found = outlier(np.stack([first, second], axis=1) - odd, odd)
        chance = prod(
            comb(a, j) * comb(b, k - j) / comb(a + b, k)
            for (a, b, k), j in zip(strata, drawn)
        )
        results.append((found.surprise, chance))
    for surprise, _ in results:
        tail = sum(chance for other, chance in results if other >= surprise - 1e-9)
        assert tail <= exp(-surprise)
    surprise, chance = max(results)
    assert surprise + log(4) > -log(chance) / 2
