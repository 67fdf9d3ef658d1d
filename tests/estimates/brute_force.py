"""The estimates by their definition, which visits every tuple of shots."""

from fractions import Fraction
from itertools import permutations
from math import prod

from tests import oracles


def shots_of(counts):
    return [
        (setting, outcome)
        for setting, tally in counts.items()
        for outcome, count in tally.items()
        for _ in range(count)
    ]


def counts_of(shots):
    counts = {}
    for setting, outcome in shots:
        tally = counts.setdefault(setting, {})
        tally[outcome] = tally.get(outcome, 0) + 1
    return counts


def fits(setting, string):
    return all(letter in ("I", basis) for letter, basis in zip(string, setting))


def parity(outcome, string, readout=None):
    pairs = readout or [(0, 0)] * len(string)
    return prod(
        (
            Fraction(1 - 2 * int(bit) - e1 + e0) / (1 - e0 - e1)
            if readout
            else 1 - 2 * int(bit)
        )
        for bit, letter, (e0, e1) in zip(outcome, string, pairs)
        if letter != "I"
    )


def tuple_sums(shots, strings, readout=None):
    """The sum of the products over the tuples that fit, and their number."""
    values = [
        {
            t: parity(o, string, readout)
            for t, (s, o) in enumerate(shots)
            if fits(s, string)
        }
        for string in strings
    ]

    def extend(k, taken):
        if k == len(values):
            return 1, 1
        total = number = 0
        for shot, value in values[k].items():
            if shot not in taken:
                products, tuples = extend(k + 1, (*taken, shot))
                total, number = total + value * products, number + tuples
        return total, number

    return extend(0, ())


def monomials(label, symmetric=False):
    """Each monomial of an invariant as its Pauli strings, with its coefficient."""
    names = oracles.words(label.count("/") + 1)
    terms = oracles.symmetric_terms(label) if symmetric else oracles.terms(label)
    return [([names[k] for k in monomial], c) for monomial, c in terms.items()]


def given_settings(counts, label, readout=None, symmetric=False):
    """The estimate for any list of settings, or None if a monomial has no tuple."""
    shots, total = shots_of(counts), 0
    for strings, coefficient in monomials(label, symmetric):
        products, tuples = tuple_sums(shots, strings, readout)
        if not tuples:
            return None
        total += coefficient * Fraction(products) / tuples
    return float(total)


def shadow_statistic(shots, label):
    """The mean, over tuples of distinct shots, of the products of their snapshots."""

    def snapshot(shot, string):
        weight = len(string) - string.count("I")
        return fits(shot[0], string) * 3**weight * parity(shot[1], string)

    tuples = list(permutations(shots, len(label.split("/")[0])))
    return sum(
        coefficient * prod(map(snapshot, chosen, strings))
        for strings, coefficient in monomials(label)
        for chosen in tuples
    ) / len(tuples)
