"""A portfolio of the ways: they run in turn, and in each round each may do twice the work of the round before.

Work is counted, not timed, so that the same input gives the same certificate.
"""

from collections import deque
from collections.abc import Iterator
from importlib import import_module

from ..algebra.budget import Exhausted
from ..bkr.reasons import Lemma
from ..formulas.nodes import QUANTIFIER_COST
from .covering import Covering
from .goal import Goal, Model, Way

# Covering gets this much work to itself, which is enough for most problems. In the units of `Budget`.
FIRST_TURN = 30_000
# The modules of the other ways, each with the round in which it joins and its share of a round's work.
Shortcuts = dict[str, tuple[int, float]]
SHORTCUTS: Shortcuts = {
    "inequalities": (1, 2.0),
    "linearisation": (1, 1.0),
    "descent": (3, 1.0),
    "branching": (3, 2.0),
}
# A portfolio of its own runs within this share.
NESTING_SHARE = 16.0


class Portfolio:
    """The schedule for one goal. It survives an `Exhausted` of the caller's own budget, and then carries on."""

    def __init__(self, goal: Goal, covering: Covering, shortcuts: Shortcuts) -> None:
        self.goal, self.covering, self.shortcuts = goal, covering, shortcuts
        self.budget = goal.ring.budget
        self.shares: dict[Way, float] = {}
        self.round = 0
        self.waiting: deque[tuple[Way, float]] = deque([(covering, FIRST_TURN)])

    def attempt(self) -> Model | Lemma:
        """What the first way to succeed finds. If all shortcuts give up, covering runs to its end."""
        while self.waiting or self._next_round():
            way, work = self.waiting[0]
            left = self.budget.left
            try:
                with self.budget.limited(work):
                    found = way.attempt()
            except Exhausted:
                if left < work:
                    self.waiting[0] = way, work - max(left, 0)
                    raise
            else:
                if found:
                    return found
                del self.shares[way]
            self.waiting.popleft()
        return self.covering.attempt()

    def _next_round(self) -> bool:
        """Queue a turn for each way that is still at work. False once only covering is left."""
        self.round += 1
        self.shares.update((way, share) for way, share in self._newcomers() if way)
        if not self.shares and all(first <= self.round for first, _ in self.shortcuts.values()):
            return False
        # Covering mostly wins with a few variables, and seldom with many.
        own_share = min(max(36 / (len(self.covering.order) or 1), 0.3), 4)
        for way, share in [*self.shares.items(), (self.covering, own_share)]:
            self.waiting.append((way, share * (FIRST_TURN << self.round)))
        return True

    def _newcomers(self) -> Iterator[tuple[Way | None, float]]:
        """The ways that join in this round, with their shares. They are imported late, as most runs need none."""
        if self.goal.block.body.cost < QUANTIFIER_COST:
            for name, (first, share) in self.shortcuts.items():
                if first == self.round:
                    yield import_module(f".{name}", __package__).way_for(self.goal), share
        elif self.round == 1:
            from . import nesting

            yield nesting.way_for(self.goal, self.covering.host), NESTING_SHARE
