"""Counting the work of a search as it is done, and stopping it at its allowance."""

from itertools import count
from math import inf

from generator.costs.units import MILLISECOND, Cost, spell_limit
from generator.errors import TooCostlyError
from generator.progress import Progress, silent


class Budget:
    """The work that a search may do. Its bar shows how much of that is spent."""

    def __init__(
        self, allowance: Cost, *, desc: str = "searching", progress: Progress = silent
    ) -> None:
        self._allowance, self._shown = allowance, 0
        self.spent: Cost = 0
        self._tick = allowance / 100 if allowance < inf else 10 * MILLISECOND
        total = 100 if allowance < inf else None
        self._bar = iter(progress(count(), desc=desc, total=total))

    @staticmethod
    def unless(
        no_limit: bool,
        allowance: Cost,
        *,
        desc: str = "searching",
        progress: Progress = silent,
    ) -> "Budget":
        """Return a budget with this allowance, or with none if ``no_limit`` is set."""
        return Budget(inf if no_limit else allowance, desc=desc, progress=progress)

    def __str__(self) -> str:
        return spell_limit(self._allowance)

    @property
    def left(self) -> Cost:
        """The work that may still be done."""
        return self._allowance - self.spent

    @property
    def unlimited(self) -> bool:
        """True if the user has lifted the limits."""
        return self._allowance == inf

    def spend(self, cost: Cost) -> None:
        """Count some work. Raise ``TooCostlyError`` once there has been too much."""
        self.spent += cost
        if self.spent > self._allowance:
            raise TooCostlyError(f"the search passed {self}")
        while self._shown * self._tick < self.spent:
            self._shown = next(self._bar) + 1

    def share(self, allowance: Cost) -> "Budget":
        """Return a smaller budget, whose spending counts against this one too."""
        return _Share(self, allowance)


class _Share(Budget):
    def __init__(self, whole: Budget, allowance: Cost) -> None:
        super().__init__(min(allowance, max(whole.left, 1)))
        self._whole = whole

    @property
    def left(self) -> Cost:
        return min(super().left, self._whole.left)

    def spend(self, cost: Cost) -> None:
        self._whole.spend(cost)
        super().spend(cost)
