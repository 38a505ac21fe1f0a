"""Spatial branch and bound on each case of the formula. It wins on bounded variables, if no inequality is tight."""

from ..algebra.points import Point
from ..algebra.polynomials import Polynomial
from ..bkr.conditions import Literals
from ..bkr.reasons import Lemma
from .boxes.tree import Tree
from .by_cases import ByCases
from .goal import Goal, Way

# Past this many variables, even one relaxation takes too long.
MOST_VARIABLES = 20


def way_for(goal: Goal) -> Way | None:
    return Branching(goal) if goal.block.body.variables.bit_count() <= MOST_VARIABLES else None


class Branching(ByCases):
    """Keeps the search tree of the last case, so that a turn goes on where the one before it stopped."""

    def __init__(self, goal: Goal) -> None:
        super().__init__(goal)
        self.trees: dict[frozenset[tuple[Polynomial, int]], Tree] = {}

    def decide(self, case: Literals) -> Point | Lemma | None:
        key = frozenset(case.items())
        if key not in self.trees:
            self.trees = {key: Tree(case, self.goal.ring, self.goal.block.number)}
        return self.trees[key].search()
