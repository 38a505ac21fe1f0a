"""The complete way: assign the variables in turn, and learn a lemma by BKR wherever one has no value left."""

from collections import defaultdict

from ..algebra.points import Point
from ..algebra.reals import Algebraic
from ..bkr.reasons import Lemma, Reason
from ..search.evaluation import OPEN
from ..search.goal import Goal, Model
from ..search.line import Line
from ..search.ordering import order_of


class Covering:
    """The search for one block in one order of its variables, with the lemmas that it has learnt."""

    def __init__(self, goal: Goal) -> None:
        self.goal, self.block, self.order = goal, goal.block, order_of(goal.block, goal.ring)
        # By the number of variables that need a value before the lemma's assumptions can be tested.
        self.learnt: defaultdict[int, list[Lemma]] = defaultdict(list)

    def attempt(self) -> Model | Lemma:
        return self.find(self.goal.origin)

    def find(self, point: Point) -> Model | Lemma:
        """Decide the block at a point that assigns its parameters."""
        found = self.descend(point, 0)
        return found if isinstance(found, Model) else found.as_lemma(self.block.number, False)

    def descend(self, point: Point, depth: int) -> Model | Reason:
        """Extend a point that assigns the first `depth` variables to a model, or say why there is none."""
        goal, body = self.goal, self.block.body
        goal.ring.budget.spend(40 + depth + 2 * len(self.learnt[depth]))
        if point.assigned or not self.order:
            evaluation = goal.evaluation(point)
            truth = evaluation.truth(body)
            goal.ring.budget.charge(1.5 * evaluation.visits)
            if truth is not OPEN:
                reason = evaluation.explain(body)
                return Model(point, reason) if truth is True else reason
        for lemma in self.learnt[depth]:
            if lemma.reason.holds_at(point):
                return lemma.as_reason()
        variable, line = self.order[depth], Line()
        for value in line.samples():
            sample = point.extend(variable, value)
            found = self.descend(sample, depth + 1)
            if isinstance(found, Model):
                # In one variable polynomials are not factored, so a rational root may still be among the points.
                is_plain = not goal.ring.single or not isinstance(value, Algebraic)
                return found if is_plain else self._rational_model(point, line) or found
            # A reason that does not depend on this variable rules out all its values: jump back.
            if not found.mentions(variable):
                return found
            line.settle(sample, found)
        builder = goal.builder(variable, point)
        builder.refute(line.cover())
        lemma = builder.lemma(self.block.number, False)
        while depth and not lemma.reason.mentions(self.order[depth - 1]):
            depth -= 1
        self.learnt[depth].append(lemma)
        return lemma.as_reason()

    def _rational_model(self, point: Point, line: Line) -> Model | None:
        for value in line.samples():
            rational = value.rational() if isinstance(value, Algebraic) else value
            if rational is not None and isinstance(found := self.descend(point.extend(0, rational), 1), Model):
                return found
        return None
