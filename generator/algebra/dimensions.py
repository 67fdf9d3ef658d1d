"""Count the invariants by character theory, without listing any forms.

There are two exact sums. One is over the partitions of r, and is quick for small r.
Molien's is over the classes of a finite group, and is quick for small n. Each is out of
reach where the other is needed, so the steps of both are estimated before one starts.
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
from generator.errors import LimitError, TooCostlyError
from generator.log import as_detail, explain
from generator.progress import Progress, silent

MAX_DIGITS = 100_000
MAX_STEPS = 200_000_000  # operations on short integers; that many take about 9 s
_QUICK_STEPS = 3_000_000  # past this, a refusal gives the dimension only roughly
_SHORT_DIGITS = 300  # an operation costs one more step for each 300 digits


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
    """Return the cycle type of a power of a permutation."""
    return tuple(k // gcd(k, exponent) for k in cycles for _ in range(gcd(k, exponent)))


@dataclass(frozen=True)
class Dimensions:
    """Counts the invariants of one ring.

    ``mean`` averages a character over the group of one qubit, and so chooses that
    group.
    """

    mean: Mean
    symmetric: bool = False

    _copies: ClassVar[int] = 2  # of the amplitudes, in each factor that is permuted

    def _permutations(self, r: int) -> Iterable[tuple[Cycles, int]]:
        """Return the cycle types of the permutations of the factors, with counts."""
        for cycles in _partitions(r, r):
            centraliser = prod(k**m * factorial(m) for k, m in Counter(cycles).items())
            yield cycles, factorial(r) // centraliser

    def _cycle_types(self, r: int) -> int:
        """Return the number of items that ``_permutations`` gives."""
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

    def _steps_of_both(self, n: int, r: int) -> tuple[float, float]:
        """Estimate the steps of the sum over partitions, and of Molien's sum."""
        digits = log_dimension(n, r)
        if digits > MAX_DIGITS or max(n, r) > MAX_STEPS:
            return inf, inf  # at once, since the formulas could overflow a float
        length = 1 + digits / _SHORT_DIGITS
        # Each cycle type needs a character, and its n-th power or symmetric power.
        power = n * min(n, r) * (length + 3) if self.symmetric else length**1.6
        types = self._cycle_types(min(r, 120))  # 120 is past any limit
        return types * (60 + 6 * r + power), self._molien_steps(n, r, length)

    def _molien_steps(self, n: int, r: int, length: float) -> float:
        if self.mean is not cube_mean or (self.symmetric and n > 20):
            return inf
        # Each class of the group needs Newton's identities up to degree r.
        classes = 4 * 2.2 ** n if self.symmetric else (n + 1) ** 2
        period = group_period(n, self.symmetric)
        return classes * (min(r, period) + 6) * (r + 2 * n) * length

    def steps(self, n: int, r: int) -> float:
        """Estimate how many steps ``at`` takes."""
        n, r = check_size(n, r)
        return 0 if r == 1 else min(self._steps_of_both(n, r))

    def at(self, n: int, r: int, progress: Progress = silent) -> int:
        """Return the dimension of degree r on n qubits, by the quicker sum."""
        n, r = check_size(n, r)
        if r == 1:
            return 1  # only the trace, at any n
        by_partitions, by_molien = self._steps_of_both(n, r)
        if min(by_partitions, by_molien) > MAX_STEPS:
            raise TooCostlyError(
                f"counting at n = {spell(n)}, r = {spell(r)} is past the limit of "
                f"{MAX_STEPS:,} steps and {MAX_DIGITS:,} digits; the plain basis there "
                f"has about {rough(log_dimension(n, r))} invariants"
            )
        if by_partitions <= by_molien:
            explain(f"counting at n = {n}, r = {r}: a sum over partitions")
            return self.by_partitions(n, r, progress)
        explain(f"counting at n = {n}, r = {r}: Molien's sum")
        return self.by_molien(n, r, progress)

    @as_detail()
    def checked(
        self, n: int, r: int, limit: int | None, *, advice: str, overhead: int = 0
    ) -> int:
        """Return the dimension, or refuse quickly if it is over ``limit``.

        The refusal estimates the output as a label and ``overhead`` bytes an invariant.
        """
        n, r = check_size(n, r)
        if self.steps(n, r) < _QUICK_STEPS:
            count = self.at(n, r)
            if limit is None or count <= limit:
                return count
            log_count, amount = log10(count), spell(count)
        else:
            log_count = log_dimension(n, r)  # of the plain basis, an upper bound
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
        """Return the total dimension of some ascending degrees, as ``checked`` does.

        The limit applies to each degree and to the total.
        """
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
    """Counts the invariants of pure states.

    The r kets are permuted among themselves, and so are the r bras.
    """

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

    def _molien_steps(self, n: int, r: int, length: float) -> float:
        if self.mean is cube_mean:  # the period is twice as long, and traces have signs
            return 4 * super()._molien_steps(n, r, length)
        small = n <= molien_weyl.MAX_PURE_QUBITS and r <= molien_weyl.MAX_PURE_DEGREE
        return _QUICK_STEPS if small and not self.symmetric else inf


ALL_FORMS = Dimensions(cube_mean)
