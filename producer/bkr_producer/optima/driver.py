"""The anytime loop that closes the gap between the best point and the best bound.

Each round explores for points, tries for the exact optimum, challenges the best point by the tolerance, and proves a
looser bound, so that a run that meets its limit has an answer. Each task gets a counted amount of work, which doubles
from round to round.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from flint import fmpq

from ..algebra.budget import Exhausted
from ..answers.tolerance import Tolerance
from .decimals import shortest_decimal
from .findings import Exact, Example, Means, Refutation

# In the units of `Budget`. Small problems are solved exactly before any numerical library is loaded.
FIRST_EXACT, FIRST_ROUND = 100_000, 500_000
# The work for each task, in rounds' worths. Exact answers get less and less of it.
EXPLORING, CLOSING, NARROWING = 2, 4, 1
# So many better points in a row are taken for bad luck. After them the challenges grow bolder, by this factor each.
PATIENCE, BOLDER = 2, 16
# Until the tolerance is met, each bound leaves this share of the gap. Without a bound, each try is this much looser.
NARROWER, LOOSER = fmpq(1, 10), 100


class Driver:
    """Holds the best example, the best refutation and any exact optimum. `report` is called as they change."""

    def __init__(self, means: Means, tolerance: Tolerance, report: Callable[["Driver"], None]) -> None:
        self.means, self.tolerance, self.report = means, tolerance, report
        self.example: Example | None = None
        self.refutation: Refutation | None = None
        self.exact: Exact | None = None
        self.surprises = 0  # how many challenges in a row have found a better point

    def run(self) -> None:
        """Go on until the optimum is exact or enclosed within the tolerance."""
        self._repeat(self.means.solve, FIRST_EXACT)
        rounds = 0
        while not self.is_done():
            work = FIRST_ROUND << rounds
            is_insisting = self.example is not None and not self.tolerance.at(self.example.cost)
            self._repeat(self.means.explore, EXPLORING * work, times=1)
            self._repeat(self.means.solve, work * (CLOSING if is_insisting else 1))
            self._repeat(self._close, CLOSING * work)
            self._repeat(partial(self._narrow, rounds), NARROWING * work)
            rounds += 1

    def is_done(self) -> bool:
        """Whether the optimum is exact or enclosed within the tolerance."""
        gap = self._gap()
        return bool(self.exact) or bool(
            self.example and gap is not None and gap <= self.tolerance.at(self.example.cost)
        )

    def _gap(self) -> fmpq | None:
        """The best example's cost less the proved bound, if there are both."""
        if self.example and self.refutation and self.refutation.cost is not None:
            return self.example.cost - self.refutation.cost
        return None

    def _repeat(
        self, task: Callable[[], Exact | Example | Refutation | None], work: float, times: float = math.inf
    ) -> None:
        """Take what the task finds, until it finds nothing or the work is spent."""
        with suppress(Exhausted), self.means.budget.limited(work):
            while times and not self.is_done() and (found := task()):
                times -= 1
                self._take(found)
                self.report(self)
                self.means.budget.spend(0)
        # A report from before the work moved to a supervised process has reached nobody.
        self.report(self)

    def _take(self, found: Exact | Example | Refutation) -> None:
        """Record a finding. A refutation of every point means that the problem is infeasible."""
        if isinstance(found, Exact):
            self.exact = found
        elif isinstance(found, Example):
            self.example = found if self.example is None or found.cost < self.example.cost else self.example
        elif found.cost is None:
            self.exact = Exact("infeasible", None, None, found.answer)
        else:
            self.refutation = found

    def _width(self, example: Example) -> fmpq:
        """The gap to aim at. With a tolerance of 0 it is the default one, since bounds are still worth having."""
        return self.tolerance.at(example.cost) or Tolerance().at(example.cost)

    def _close(self) -> Example | Refutation | None:
        """Challenge the best point by the tolerance; or by more, if that has often found a better one."""
        if self.example is None:
            return self.means.challenge(None)
        width, gap = self._width(self.example), self._gap()
        if gap is not None and gap <= width:
            return None
        stride = width * BOLDER ** max(self.surprises - PATIENCE, 0)
        found = self._challenge(self.example, stride if gap is None else max(min(stride, gap * 2 / 3), width))
        self.surprises = self.surprises + 1 if isinstance(found, Example) else 0
        return found

    def _narrow(self, rounds: int) -> Example | Refutation | None:
        """Challenge by a looser bound than the tolerance asks for, to have one in case a limit ends the search."""
        if self.example is None:
            return None
        cost, width, gap = self.example.cost, self._width(self.example), self._gap()
        if gap is None:
            return self._challenge(self.example, max(max(abs(cost), fmpq(1)) * LOOSER**rounds, width))
        return self._challenge(self.example, max(gap * NARROWER, 2 * width)) if gap > 2 * width else None

    def _challenge(self, example: Example, stride: fmpq) -> Example | Refutation:
        """Ask for a point that beats the example by between half the stride and all of it."""
        return self.means.challenge(shortest_decimal(example.cost - stride, example.cost - stride / 2))
