"""Find symmetric forms that differ on two codes, with as few non-zero rows as possible.

A symmetric invariant with m non-zero rows counts tuples of stabilizers that together
act on m qubits. None of them has a weight above m, so the low-weight stabilizers give
its value however large the group is (``values/low_weight_tuples.py``).

In degree 2 that is the number of stabilizers of each weight. In the next few degrees,
the tuples of both codes are sorted by their rows, for m = 1, 2, ... in turn, until some
count differs. Only tuples in which each stabilizer overlaps the earlier ones are
listed, as the others are far more numerous.

Two codes can agree in all of that and still differ in their weight enumerators. Two of
the Chang graphs first do so at weight 9. ``enumerator_difference`` is for such pairs.
"""

from collections.abc import Iterator

from generator.algebra.basis import MAX_QUBITS
from generator.algebra.forms import Form
from generator.algebra.symmetric import symmetric_terms
from generator.attempts import attempt
from generator.codes.low_weight import LowWeight
from generator.codes.weights import (
    has_quick_trellis,
    trellis_in_reach,
    weight_enumerator,
)
from generator.costs import witnesses as costs
from generator.costs.budget import Budget
from generator.equivalence.witnesses.difference import Difference
from generator.states.group import Group
from generator.states.stabilizer import StabilizerState
from generator.values import histogram
from generator.values.low_weight_tuples import form_of, linked_tuples

WIDTH_STEP = 4  # the step in m, once no more stabilizers can be listed
SHORTLIST = 600  # differing forms, of which the one with the fewest terms is taken


def _weight_form(n: int, weight: int) -> Form:
    """Return the symmetric form that counts the stabilizers of one weight."""
    return Form(("00",) * (n - weight) + ("11",) * weight)


class LowWeightForms:
    """Finds forms that differ on two codes, by counting low-weight stabilizers."""

    def __init__(self, a: StabilizerState, b: StabilizerState, budget: Budget) -> None:
        self._n, self._budget = a.n, budget
        self._searches = [
            LowWeight(s.group, s.checks, budget.share(costs.LOW_WEIGHT)) for s in (a, b)
        ]

    def _words(self, most: int) -> list[list[int]]:
        return [search.up_to(most) for search in self._searches]

    def _weights(self) -> Iterator[Form]:
        for most in range(1, self._n + 1):
            ours, theirs = self._words(most)
            if len(ours) != len(theirs):
                yield _weight_form(self._n, most)
                return

    def _tuples(self, r: int) -> Iterator[Form]:
        budget = self._budget.share(costs.TUPLES)
        reach, words = 0, [list[int](), list[int]()]
        for m in range(1, self._n + 1):
            if reach == m - 1:
                with attempt(f"the stabilizers of weight {m}"):
                    words, reach = self._words(m), m
            widest = (r - 1) * (reach - 1) + 1
            if m > max(widest, reach):
                return
            # Stabilizers are listed up to weight `reach`. Past it, try only a few m.
            chosen = m in (reach, widest, self._n) or m % WIDTH_STEP == 0
            if any(words) and chosen:
                ours, theirs = (linked_tuples(w, self._n, r, m, budget) for w in words)
                keys = sorted(k for k in ours | theirs if ours[k] != theirs[k])
                forms = [form_of(key, self._n, r) for key in keys[:SHORTLIST]]
                if self._n <= MAX_QUBITS:  # the witness may go into a generated file
                    forms.sort(key=symmetric_terms)
                yield from forms[:1]

    def differing(self, r: int) -> Iterator[Form]:
        """Yield forms of degree r that differ. This may raise ``TooCostlyError``."""
        return self._weights() if r == 2 else self._tuples(r)


def _can_be_listed(group: Group) -> bool:
    return histogram.histogram_entries(group, 2) <= histogram.MAX_ENTRIES


def enumerator_in_reach(group: Group) -> bool:
    """Return True if a trellis or a list of the group gives its weight enumerator."""
    return _can_be_listed(group) or trellis_in_reach(group)


def _enumerator(group: Group) -> list[int]:
    if has_quick_trellis(group) or not _can_be_listed(group):
        return weight_enumerator(group)
    table = histogram.Histogram(group, 2, symmetric=True)
    return [table.value(_weight_form(group.n, w)) for w in range(group.n + 1)]


def enumerator_difference(a: Group, b: Group) -> Difference | None:
    """Return the form of the least weight at which the enumerators differ, or None."""
    for weight, (u, v) in enumerate(zip(_enumerator(a), _enumerator(b))):
        if u != v:
            return Difference(_weight_form(a.n, weight), (u, v))
    return None
