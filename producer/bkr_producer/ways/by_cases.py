"""The frame of a way that is a theory solver in the sense of CDCL(T): it decides conjunctions, and no more."""

from abc import ABC, abstractmethod
from contextlib import suppress

from flint import fmpq

from ..algebra.points import Point
from ..algebra.polynomials import indices
from ..bkr.conditions import Literals
from ..bkr.reasons import Lemma
from .cdcl.cubes import Cube
from .cdcl.search import Cases
from .goal import Goal, Model
from .positivity.reduction import Undecided


class ByCases(ABC):
    """Clause learning proposes *cases*: conjunctions that make the body true, and that linear arithmetic allows."""

    def __init__(self, goal: Goal) -> None:
        self.goal, self.cases = goal, Cases(goal)

    @abstractmethod
    def decide(self, case: Literals) -> Point | Lemma | None:
        """A point that satisfies the case, a lemma that some of its literals contradict each other, or None."""

    def attempt(self) -> Model | Lemma | None:
        """A model from the first case that has a point, or the refutation of all cases. None once one stays open."""
        while not isinstance(case := self.cases.next_case(), Cube):
            with suppress(Undecided):
                found = self.decide(case)
                if not isinstance(found, Lemma):
                    return self._model(found) if found else None
                self.cases.exclude_by(found)
        return self.cases.lemma(case)

    def _model(self, point: Point) -> Model | None:
        """The point as a model, with 0 for each variable that the case leaves free."""
        for variable in indices(self.goal.block.body.variables & ~point.assigned):
            point = point.extend(variable, fmpq(0))
        return judged if isinstance(judged := self.goal.judge(point), Model) else None
