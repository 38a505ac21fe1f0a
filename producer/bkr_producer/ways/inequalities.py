"""Proving inequalities: each case of the formula loses its equations, and is refuted by sums of evident sign."""

from contextlib import suppress

from ..bkr.reasons import Lemma
from ..search.goal import Goal
from .clausal.cubes import Cube
from .clausal.search import Cases
from .positivity.cones import refute_by_cones
from .positivity.reduction import Reduction, Undecided

MOST_VARIABLES = 16


class Inequalities:
    def __init__(self, goal: Goal) -> None:
        self.goal = goal
        self.cases = Cases(goal)
        self.reduction = Reduction(self.cases)

    def attempt(self) -> Lemma | None:
        goal = self.goal
        while not isinstance(case := self.cases.next_case(), Cube):
            with suppress(Undecided):
                lemma = refute_by_cones(self.reduction.reduced(case), goal.ring, goal.block.number)
                if lemma is None:
                    return None
                self.cases.exclude_by(lemma)
        return self.cases.lemma(case)
