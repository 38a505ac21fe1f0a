"""An `exists` that is a conjunct of the body: search both blocks at once, under each case of the other conjuncts.

So `forall x. x > 0 -> forall y. ...` gets the same ways as if it had one quantifier.
"""

from flint import fmpq

from ..algebra.polynomials import indices
from ..bkr.reasons import Lemma
from ..formulas.nodes import Block, Quantified, conjuncts_of
from .clausal.cubes import Cube
from .clausal.search import Cases
from .goal import Goal, Model, Way


def way_for(goal: Goal) -> Way | None:
    inner = [part.block for part in conjuncts_of(goal.block.body) if isinstance(part, Quantified) and part.positive]
    return Nesting(goal, max(inner, key=lambda block: block.body.cost)) if inner else None


class Nesting:
    def __init__(self, goal: Goal, inner: Block) -> None:
        self.goal, self.inner = goal, inner
        self.cases = Cases(goal)

    def attempt(self) -> Model | Lemma | None:
        goal = self.goal
        while not isinstance(case := self.cases.next_case(), Cube):
            found = goal.find_given(self.inner, case)
            if isinstance(found, Model):
                return self._outer_model(found)
            if found.reason.pole:
                return None
            self.cases.exclude_by(Lemma(goal.block.number, False, found.as_reason()))
        return self.cases.lemma(case)

    def _outer_model(self, found: Model) -> Model | None:
        body = self.goal.block.body
        point = self.goal.point({v: found.point.values.get(v, fmpq(0)) for v in indices(body.variables)})
        return judged if isinstance(judged := self.goal.judge(point), Model) else None
