"""Test whether outcomes depend on other qubits' settings, as reversed outcomes do.

The product of the outcomes of some qubits has a mean that depends on their settings
alone. So among the shots that agree on those settings, the ones with a given setting of
other qubits must look like the rest. Two families of such comparisons are made.

- **Mirrors.** In reversed outcomes, the column of qubit q holds the outcomes of its
  mirror n - 1 - q. A product then follows the settings of the mirrors, and ignores the
  other settings, so the evidence adds up over those. Products of many qubits are
  needed, since the outcome of one qubit of a stabilizer state is often a fair coin.
  In a file of up to eight qubits, all are tried. In a larger one, each single qubit is,
  and the products of the qubits in use and of their mirrors. If more than six are in
  use, a product comes from at most four mirror pairs.
- **Neighbours.** Drift and crosstalk follow no such pattern. The outcomes of one or two
  qubits in use are set against the setting of each qubit nearby, and of all at once.

Each family has half of ``FALSE_ALARMS``, which its comparisons share equally. The
bounds hold for any state, readout errors and settings, if the shots are independent.

Some reversals leave no trace. A product over qubits that are their own mirror image
does not change, so a Bell pair gives the same counts either way. A mean that is the
same for X, Y and Z does not show which qubit it came from. And if no two settings agree
on some qubits and differ on their mirrors, as with XXX, YYY and ZZZ, nothing can be
compared.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from math import ceil, comb, log, log10
from string import ascii_lowercase
from typing import NamedTuple

import numpy as np

from generator.algebra.sizes import named_qubits
from generator.estimates.bit_order_bounds import Outlier, outlier
from generator.spelling import option
from generator.states.dense import Floats
from generator.states.measured import Measurements, with_rows

FALSE_ALARMS = 1e-3  # at most this share of faultless data sets gets a warning
WINDOW = 8  # qubits tabulated together; their settings and outcomes fill 6**8 cells
FEW_QUBITS = 6  # the most qubits in a product; with their mirrors, 3**12 settings
MAX_CHOICES = 70  # past so many choices of k mirror pairs, only adjacent ones are tried
MUCH_WEAKER = 4  # a ratio of surprises, so about half as many standard errors

Qubits = tuple[int, ...]


class Comparison(NamedTuple):
    """A test of whether the product of the outcomes of ``qubits`` follows ``others``.

    It compares shots with different settings of the qubits ``others``. The evidence is
    added up over the settings of ``pooled``, which are some of ``qubits``. Each setting
    of the rest of ``qubits`` is judged separately.
    """

    qubits: Qubits
    others: Qubits
    pooled: Qubits = ()

    @property
    def apart(self) -> Qubits:
        return _without(self.qubits, self.pooled)


Family = dict[Qubits, list[Comparison]]  # by the window that holds their qubits


class Finding(NamedTuple):
    comparison: Comparison
    outlier: Outlier


def _without(qubits: Qubits, dropped: Qubits) -> Qubits:
    return tuple(q for q in qubits if q not in dropped)


def _subsets(qubits: Qubits) -> Iterator[Qubits]:
    for size in range(1, len(qubits) + 1):
        yield from combinations(qubits, size)


def _mirrors(qubits: Qubits, n: int) -> Qubits:
    return tuple(n - 1 - q for q in reversed(qubits))


def _with_mirrors(qubits: Qubits, n: int) -> Qubits:
    return tuple(sorted({*qubits, *_mirrors(qubits, n)}))


def _searched(used: Qubits, n: int) -> Iterator[Qubits]:
    """Yield the sets of qubits whose subsets are all tested against their mirrors."""
    # Reversal is a fault of the whole file, and may show best on a qubit not in use.
    if n <= WINDOW:
        yield tuple(range(n))
        return
    yield from ((q,) for q in range(n))
    if len(used) <= FEW_QUBITS:
        yield used
        return
    pairs = sorted({min(q, n - 1 - q) for q in used})
    for k in range(1, WINDOW // 2 + 1):
        if comb(len(pairs), k) <= MAX_CHOICES:
            choices = list(combinations(pairs, k))
        else:
            choices = [tuple(pairs[i : i + k]) for i in range(len(pairs) - k + 1)]
        for choice in choices:
            yield tuple(q for q in _with_mirrors(choice, n) if q in used)


def _against_mirrors(used: Qubits, n: int) -> Family:
    products = {each for qubits in _searched(used, n) for each in _subsets(qubits)}
    family: Family = defaultdict(list)
    for qubits in sorted(products | {_mirrors(each, n) for each in products}):
        window = _with_mirrors(qubits, n)
        if others := _without(window, qubits):
            family[window].append(Comparison(qubits, others, _mirrors(others, n)))
    return family


def _against_neighbours(used: Qubits, n: int) -> Family:
    family: Family = defaultdict(list)
    for q in used:
        start = max(0, min(q - WINDOW // 2, n - WINDOW))
        window = tuple(range(start, min(start + WINDOW, n)))
        for qubits in [(q,), *((q, p) for p in window if p > q and p in used)]:
            others = _without(window, qubits)
            family[window] += [Comparison(qubits, (other,)) for other in others]
            if len(others) > 1:
                family[window].append(Comparison(qubits, others))
    return {window: each for window, each in family.items() if each}


def _followed(comparison: Comparison, n: int) -> Family:
    """Return the comparison of the same outcomes and settings after a reversal.

    Reversal may move a dependence to qubits that the other families do not test. This
    comparison keeps that from passing for a cure.
    """
    qubits = _mirrors(comparison.qubits, n)
    others = _without(comparison.others, qubits)
    return {qubits + others: [Comparison(qubits, others)]} if others else {}


def _tallies(
    data: Measurements, window: Qubits, products: list[Qubits]
) -> dict[Qubits, Floats]:
    """Count the even and odd shots of each product, by the setting of ``window``."""
    # A shot is filed under the parities of some factors, as few as give each product.
    read = sorted(set().union(*products))
    if len(products) < len(read):
        factors, masks = products, [[2**k] for k in range(len(products))]
    else:
        factors = [(q,) for q in read]
        masks = [[sum(2 ** read.index(q) for q in qubits)] for qubits in products]
    cells = np.zeros(len(data.counts), dtype=np.uint32)
    for q in window:
        cells *= 3
        cells += data.bases[:, q] - 1
    for factor in reversed(factors):  # so that factors[k] is bit k
        cells *= 2
        for q in factor:
            cells ^= data.outcomes[:, q]
    settings, outcomes = 3 ** len(window), 2 ** len(factors)
    counts = np.bincount(cells, data.counts, settings * outcomes).reshape(settings, -1)
    is_odd = np.bitwise_count(np.arange(outcomes) & np.array(masks)) % 2
    shots, shape = counts.sum(axis=1), (2,) + (3,) * len(window)
    return {
        qubits: np.stack([shots - odd, odd]).reshape(shape)
        for qubits, odd in zip(products, is_odd.astype(float) @ counts.T)
    }


def _findings(data: Measurements, family: Family) -> Iterator[Finding]:
    for window, comparisons in family.items():
        tallies = _tallies(data, window, sorted({each.qubits for each in comparisons}))
        axis = dict(zip(window, ascii_lowercase))
        for each in comparisons:
            parts = (each.apart, each.pooled, each.others)
            kept = "".join(axis[q] for part in parts for q in part)
            summed = f"...{''.join(axis.values())}->...{kept}"
            counts = np.einsum(summed, tallies[each.qubits])
            even, odd = counts.reshape(2, *(3 ** len(part) for part in parts))
            if found := outlier(even, odd):
                yield Finding(each, found)


def _failure(data: Measurements, families: Sequence[Family]) -> Finding | None:
    """Return the strongest finding that chance cannot explain, or None."""
    failures = []
    for family in families:
        findings = list(_findings(data, family))
        shares = len(families) * len(findings)
        failures += [
            each
            for each in findings
            if each.outlier.surprise > log(shares / FALSE_ALARMS)
        ]
    return max(failures, key=lambda each: each.outlier.surprise, default=None)


def _setting(qubits: Qubits, index: int) -> str:
    return "".join("XYZ"[k] for k in np.unravel_index(index, (3,) * len(qubits)))


def _described(finding: Finding) -> str:
    comparison, found = finding
    qubits, others, apart = comparison.qubits, comparison.others, comparison.apart
    digits = max(2, 1 + ceil(-log10(abs(found.mean - found.mean_of_rest))))
    subject = "their product averages" if len(qubits) > 1 else "they average"
    if apart:
        subject = (
            f"with {named_qubits(apart)} in {_setting(apart, found.table)}, {subject}"
        )
    settings, they_are = "setting", "it is"
    if len(others) > 1:
        settings, they_are = "settings", "those are"
    return (
        f"the outcomes of {named_qubits(qubits)} depend on the {settings} of "
        f"{named_qubits(others)}: {subject} {found.mean:+z.{digits}f} when {they_are} "
        f"{_setting(others, found.group)} and {found.mean_of_rest:+z.{digits}f} "
        f"otherwise, {found.standard_errors:,.0f} standard errors apart"
    )


def signalling(
    data: Measurements,
    qubits: Sequence[int],
    *,
    reversed_outcomes: bool,
    explained: bool = False,
) -> str | None:
    """Return a warning if outcomes depend on the settings of other qubits, or None.

    ``data`` is the whole file, and ``qubits`` are those that the request uses.
    ``reversed_outcomes`` says that the user has reversed the outcomes already.
    ``explained`` says that another warning names the causes that reversal cannot mend.
    """
    used = tuple(sorted({int(q) for q in qubits}))
    families = _against_mirrors(used, data.n), _against_neighbours(used, data.n)
    if not (finding := _failure(data, families)):
        return None
    turned = with_rows(data, data.bases, data.outcomes[:, ::-1], data.counts)
    followed = _followed(finding.comparison, data.n)
    if not (left := _failure(turned, families) or _failure(turned, [followed])):
        advice = (
            "The outcomes seem to run in the opposite order to the settings. Choose "
            f"{option('endian', ...)} for the order of the settings alone, and "
            f"{'drop' if reversed_outcomes else 'use'} {option('reversed_outcomes')}"
        )
    elif MUCH_WEAKER * left.outlier.surprise < finding.outlier.surprise:
        advice = (
            "Check the bit order: the opposite one explains most of this. The cause of "
            "the rest may be drift or crosstalk"
        )
    elif explained:
        return None
    else:
        advice = "The cause may be drift or crosstalk, which the errors do not cover"
    return f"{_described(finding)}. {advice}"
