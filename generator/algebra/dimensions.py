"""Dimensions by character theory, with no forms involved.

There are two exact sums. One is over the partitions of r, and is quick for small r.
Molien's is over the classes of a finite group, and is quick for small n.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations_with_replacement
from math import comb, factorial, gcd, inf, lcm, log10, prod
from typing import ClassVar

from generator.algebra import molien_weyl
from generator.algebra.characters import (
    Cycles,
    Mean,
    cube_mean,
    group_period,
    group_traces,
    pure_molien_sums,
    symmetric_powers,
)
from generator.algebra.sizes import check_size, log_dimension, rough, spell, spell_bytes
from generator.costs import counting as costs
from generator.costs.budget import explain_choice
from generator.costs.units import Cost, spell_limit
from generator.errors import LimitError, TooCostlyError
from generator.log import as_detail
from generator.progress import Progress, silent

MAX_DIGITS = 100_000


def _partitions(total: int, largest: int) -> Iterator[Cycles]:
    if total == 0:
        yield ()
    for first in range(min(total, largest), 0, -1):
        for rest in _partitions(total - first, first):
            yield (first, *rest)


@lru_cache
def _partition_count(total: int) -> int:
    ways = [1] + [0] * total
    for part in range(1, total + 1):
        for size in range(part, total + 1):
            ways[size] += ways[size - part]
    return ways[total]


def _power(cycles: Cycles, exponent: int) -> Cycles:
    """The cycle type of a power of a permutation."""
    return tuple(k // gcd(k, exponent) for k in cycles for _ in range(gcd(k, exponent)))


@dataclass(frozen=True)
class Dimensions:
    """Counts the invariants of one ring. ``mean`` stands for the group of a qubit."""

    mean: Mean
    symmetric: bool = False

    _copies: ClassVar[int] = 2  # of the amplitudes, in each factor that is permuted

    def _permutations(self, r: int) -> Iterable[tuple[Cycles, int]]:
        """Return the cycle types of the permutations of the factors, with counts."""
        for cycles in _partitions(r, r):
            centraliser = prod(k**m * factorial(m) for k, m in Counter(cycles).items())
            yield cycles, factorial(r) // centraliser

    def _cycle_types(self, r: int) -> int:
        """Return the length of ``_permutations``."""
        return _partition_count(r)

    def by_partitions(self, n: int, r: int, progress: Progress = silent) -> int:
        """Return the dimension as a mean over the permutations of the factors."""
        total = order = 0
        types = self._permutations(r)
        for cycles, count in progress(
            types, desc="summing", total=self._cycle_types(r)
        ):
            if self.symmetric:
                exponents = range(1, min(n, lcm(*cycles)) + 1)
                traces = [self.mean(_power(cycles, k), self._copies) for k in exponents]
                total += count * symmetric_powers(traces, n)[n]
            else:
                total += count * self.mean(cycles, self._copies) ** n
            order += count
        return total // order

    def by_molien(self, n: int, r: int, progress: Progress = silent) -> int:
        """Return the dimension as a mean over the group."""
        length = min(r, group_period(n, self.symmetric))
        group = group_traces(n, length, self.symmetric)
        classes = progress(group.items(), desc="summing")
        total = sum(w * symmetric_powers(list(t), r)[r] for t, w in classes)
        return total // group.total()

    def _costs(self, n: int, r: int) -> tuple[Cost, Cost]:
        """Return those of the sum over partitions and of Molien's sum."""
        digits, symmetric = log_dimension(n, r), self.symmetric
        if digits > MAX_DIGITS or max(n, r) > costs.MAX_COUNTING:
            return inf, inf  # at once, since the formulas could overflow a float
        types = self._cycle_types(min(r, 120))  # 120 is past any limit
        by_partitions = costs.by_partitions(types, n, r, digits, symmetric)
        return by_partitions, self._molien_cost(n, r, digits)

    def _molien_cost(self, n: int, r: int, digits: float) -> Cost:
        if self.mean is not cube_mean or (self.symmetric and n > 20):
            return inf
        period = group_period(n, self.symmetric)
        return costs.by_molien(period, n, r, digits, self.symmetric)

    def cost(self, n: int, r: int) -> Cost:
        """Return the estimated cost of ``at``."""
        n, r = check_size(n, r)
        return 0 if r == 1 else min(self._costs(n, r))

    def at(self, n: int, r: int, progress: Progress = silent) -> int:
        """Return the dimension of degree r on n qubits, by the quicker sum."""
        n, r = check_size(n, r)
        if r == 1:
            return 1  # only the trace, at any n
        by_partitions, by_molien = self._costs(n, r)
        if min(by_partitions, by_molien) > costs.MAX_COUNTING:
            raise TooCostlyError(
                f"counting at n = {spell(n)}, r = {spell(r)} is past "
                f"{spell_limit(costs.MAX_COUNTING)} and {MAX_DIGITS:,} digits; the "
                f"plain basis there has about {rough(log_dimension(n, r))} invariants"
            )
        estimates = {"a sum over partitions": by_partitions, "Molien's sum": by_molien}
        explain_choice(f"counting at n = {n}, r = {r}", estimates)
        method = self.by_partitions if by_partitions <= by_molien else self.by_molien
        return method(n, r, progress)

    @as_detail()
    def checked(
        self, n: int, r: int, limit: int | None, *, advice: str, overhead: int = 0
    ) -> int:
        """Return the dimension, or refuse quickly if it is over ``limit``.

        The refusal estimates the output as a label and ``overhead`` bytes an invariant.
        """
        n, r = check_size(n, r)
        if self.cost(n, r) < costs.QUICK_COUNTING:
            count = self.at(n, r)
            if limit is None or count <= limit:
                return count
            log_count, amount = log10(count), spell(count)
        else:
            log_count = log_dimension(n, r)  # that of all the forms
            if limit is None or log_count < log10(limit):
                return self.at(n, r)
            amount = f"{'about' if self == ALL_FORMS else 'up to'} {rough(log_count)}"
        size = spell_bytes(log_count + log10(n * (r + 1) + overhead))
        raise LimitError(
            f"n = {spell(n)}, r = {spell(r)} has {amount} invariants (about {size}), "
            f"over the limit of {limit:,}; {advice}"
        )

    def checked_total(
        self,
        n: int,
        degrees: Sequence[int],
        limit: int | None,
        *,
        advice: str,
        overhead: int = 0,
    ) -> int:
        """Do the same for some ascending degrees together."""
        total = 0
        for r in reversed(degrees):
            total += self.checked(n, r, limit, advice=advice, overhead=overhead)
            if limit is not None and total > limit:
                raise LimitError(
                    f"n = {n} has {spell(total)} invariants in the degrees from {r} "
                    f"on, over the limit of {limit:,}; {advice}"
                )
        return total


@dataclass(frozen=True)
class PureDimensions(Dimensions):
    """The same on pure states, where the r kets and the r bras are permuted apart."""

    _copies = 1

    def _permutations(self, r: int) -> Iterable[tuple[Cycles, int]]:
        pairs = combinations_with_replacement(super()._permutations(r), 2)
        for (kets, ket_count), (bras, bra_count) in pairs:
            cycles = tuple(sorted(kets + bras))
            yield cycles, ket_count * bra_count * (1 if kets == bras else 2)

    def _cycle_types(self, r: int) -> int:
        return comb(_partition_count(r) + 1, 2)

    def by_molien(self, n: int, r: int, progress: Progress = silent) -> int:
        if self.mean is cube_mean:
            return pure_molien_sums(n, [r], self.symmetric, progress)[0]
        return molien_weyl.pure_unitary_dimensions(n, r + 1)[r]

    def _molien_cost(self, n: int, r: int, digits: float) -> Cost:
        if self.mean is cube_mean:  # the period is twice as long, and traces have signs
            return 4 * super()._molien_cost(n, r, digits)
        small = n <= molien_weyl.MAX_PURE_QUBITS and r <= molien_weyl.MAX_PURE_DEGREE
        return costs.QUICK_COUNTING if small and not self.symmetric else inf


ALL_FORMS = Dimensions(cube_mean)
